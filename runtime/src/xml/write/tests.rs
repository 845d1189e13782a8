//! The text that items give.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::{Name, Namespace, Sink, TextSink};

/// Runs steps: `p:a` starts an element, `/` ends one, `@p:a` is an attribute, and `t` is text. Each
/// prefix is that of the namespace with the same name.
fn written(steps: &str) -> String {
    let steps: &'static str = String::from(steps).leak();
    let name = |step| match str::split_once(step, ':') {
        Some((uri, local)) => Name { namespace: Some(Namespace { uri, prefix: Some(uri) }), local },
        None => Name::unqualified(step),
    };
    let (mut sink, mut open) = (TextSink::new(Vec::new(), 0), Vec::new());
    for step in steps.split(' ') {
        match step {
            "/" => sink.end(open.pop().unwrap()),
            "t" => sink.characters(b"t").unwrap(),
            _ if let Some(step) = step.strip_prefix('@') => {
                sink.attribute(name(step), b"").unwrap()
            }
            _ => {
                open.push(name(step));
                sink.start(name(step));
            }
        }
    }
    String::from_utf8(sink.finish()).unwrap().replace('"', "'")
}

#[test]
fn a_namespace_is_declared_wherever_it_is_not_in_scope() {
    let cases = [
        ("p:a p:b p:c t / p:d / / /", "<p:a xmlns:p='p'><p:b><p:c>t</p:c><p:d/></p:b></p:a>"),
        ("a p:b t / p:b t / /", "<a><p:b xmlns:p='p'>t</p:b><p:b xmlns:p='p'>t</p:b></a>"),
        ("p:a p:b c p:d t / / / /", "<p:a xmlns:p='p'><p:b><c><p:d>t</p:d></c></p:b></p:a>"),
        (
            "p:a p:b q:c t / / q:c t / /",
            "<p:a xmlns:p='p'><p:b><q:c xmlns:q='q'>t</q:c></p:b><q:c xmlns:q='q'>t</q:c></p:a>",
        ),
        (
            "p:a p:b @q:c t / q:d t / /",
            "<p:a xmlns:p='p'><p:b xmlns:q='q' q:c=''>t</p:b><q:d xmlns:q='q'>t</q:d></p:a>",
        ),
    ];
    for (steps, expected) in cases {
        assert_eq!(written(steps), expected);
    }
}

#[test]
fn a_prefix_may_have_any_length() {
    for p in (1..40).map(|length| "p".repeat(length)) {
        let expected = format!("<{p}:a xmlns:{p}='{p}'><{p}:b>t</{p}:b></{p}:a>");
        assert_eq!(written(&format!("{p}:a {p}:b t / /")), expected);
    }
}

#[test]
fn content_is_escaped_at_each_place() {
    let cases = [
        ('<', Some("&lt;")),
        ('>', Some("&gt;")),
        ('&', Some("&amp;")),
        ('\r', Some("&#13;")),
        ('\t', Some("\t")),
        ('\u{FFFD}', Some("\u{FFFD}")),
        ('\u{FFFE}', None),
        ('\x0B', None),
    ];
    for (character, escaped) in cases {
        for (before, after) in (0..36).flat_map(|before| [0, 5, 20].map(|after| (before, after))) {
            let (before, after) = ("a".repeat(before), "b".repeat(after));
            let mut sink = TextSink::new(vec![], 0);
            let result = sink.characters(format!("{before}{character}{after}").as_bytes());
            let expected = escaped.map(|escaped| format!("{before}{escaped}{after}"));
            assert_eq!(result.is_ok(), expected.is_some());
            assert_eq!(sink.finish(), expected.unwrap_or_default().as_bytes());
        }
    }
}
