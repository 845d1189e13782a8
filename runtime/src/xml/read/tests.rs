//! Documents as the events that they give, on both paths.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{Debug, Write};

use super::{Budget, Next, Path, Reader, read_document};
use crate::associated::EmbeddedPdv;
use crate::codec::Context;
use crate::x693::decode::document;
use crate::x693::{Exer, Xer};
use crate::{
    Any, Asn1Type, BitString, Error, ErrorKind, GeneralizedTime, Ia5String, Options, Result, Rules,
    Utf8String,
};

/// Writes `(name attribute=value|content)`, with namespace names in braces.
fn trace(reader: &mut Reader<'_>, out: &mut String) -> Result<()> {
    let spell = |name: super::Name<'_>| {
        let uri = name.namespace.map(|uri| format!("{{{uri}}}")).unwrap_or_default();
        uri + str::from_utf8(name.local).unwrap()
    };
    let mut open = Vec::new();
    loop {
        if reader.peek()? == Next::Start {
            write!(out, "({}", spell(reader.next_name()?.unwrap())).unwrap();
            open.push(reader.enter()?);
            for attribute in reader.attributes() {
                write!(out, " {}={}", spell(reader.name_of(attribute)), attribute.value).unwrap();
            }
            out.push('|');
        } else {
            reader.close(open.pop().unwrap())?;
            out.push(')');
        }
        if open.is_empty() {
            return Ok(());
        }
        out.push_str(&reader.characters()?);
    }
}

fn events_by(path: Path, input: &[u8]) -> Result<(String, usize)> {
    let mut out = String::new();
    let length =
        read_document(input, &Options::new(), &mut Budget::default(), path, &mut |mut reader| {
            out.clear();
            trace(&mut reader, &mut out).map(|()| reader.offset())
        })?;
    Ok((out, length))
}

fn events(input: impl AsRef<[u8]>) -> Result<String> {
    let input = input.as_ref();
    let result = events_by(Path::Literal, input);
    assert_eq!(result, events_by(Path::General, input));
    let (events, length) = result?;
    if length < input.len() { Err(Error::new(ErrorKind::TrailingData, "")) } else { Ok(events) }
}

fn utf16(text: &str, octets: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(octets).collect()
}

const WELL_FORMED: &[(&str, &str)] = &[
    ("<a/>", "(a|)"),
    (
        "<?xml version='1.0' standalone='yes'?>\
         <!DOCTYPE a [<!ENTITY % p SYSTEM 'p'>%p;<!ATTLIST a b CDATA 'c'>]><a/>",
        "(a b=c|)",
    ),
    ("<?xml\tversion = '1.0' standalone='yes' ?><!--c--> <?p?><_é ></_é >", "(_é|)"),
    ("<a>x<!--c-->y<?p i?><![CDATA[<&\r\n]]]]>&lt;&#x1F600;&#13;]></a>", "(a|xy<&\n]]<😀\r]>)"),
    ("<a>1\r\n2\r3\n\t\u{FFFD}</a>", "(a|1\n2\n3\n\t\u{FFFD})"),
    ("<a b='1\t2\r\n3&#10;' c=\">'\"/>", "(a b=1 2 3\n c=>'|)"),
    ("<a xmlns='u' b=''><c/><d xmlns=''><e/></d><f/></a>", "({u}a b=|({u}c|)(d|(e|))({u}f|))"),
    (
        "<p:a p:b='1' b='2' xmlns:p='u'><p:c xmlns:p='v'/><p:d/></p:a>",
        "({u}a {u}b=1 b=2|({v}c|)({u}d|))",
    ),
    ("<a xml:lang='en'/>", "(a {http://www.w3.org/XML/1998/namespace}lang=en|)"),
    ("<!DOCTYPE a SYSTEM 'never-opened.dtd'><a/>", "(a|)"),
    (
        "<!DOCTYPE a [<!ENTITY e '<b>&f;</b>'><!ENTITY f '&#38;#60;&#13;'><!ENTITY f 'x'>]><a>&e;&e;</a>",
        "(a|(b|<\r)(b|<\r))",
    ),
    (
        "<!DOCTYPE a [<!ENTITY e '<![CDATA[<&#13;&#10;\r\n]]>'>]><a>&e;<![CDATA[\r\n]]></a>",
        "(a|<\r\n\n\n)",
    ),
    ("<!DOCTYPE a [<!ENTITY e ']]'>]><a b='&e;\"'>&e;></a>", "(a b=]]\"|]]>)"),
    ("<!DOCTYPE a [<!ENTITY % p '<!ENTITY e \"x\">'> %p; <!--]>--><?p ]>?>]><a>&e;</a>", "(a|x)"),
    (
        "<!DOCTYPE a [<!ELEMENT a (b, (c | d)*)?><!ELEMENT b (#PCDATA | c)*><!NOTATION n PUBLIC 'n'>\
         <!ATTLIST a xmlns CDATA #FIXED 'u' b NMTOKENS #IMPLIED c (x | y) 'x' d CDATA '>'>]>\
         <a b=' 1  2 ' d=''/>",
        "({u}a b=1 2 d= c=x|)",
    ),
];

#[test]
fn well_formed_documents_give_their_infoset() {
    for (document, expected) in WELL_FORMED {
        assert_eq!(events(document).as_deref(), Ok(*expected), "{document}");
        let marked = format!("\u{FEFF}{document}\n<!--end-->");
        let (big, little) = (utf16(&marked, u16::to_be_bytes), utf16(&marked, u16::to_le_bytes));
        for input in [marked.into_bytes(), big, little] {
            assert_eq!(events(input).as_deref(), Ok(*expected), "{document}");
        }
    }
}

#[test]
fn a_document_that_is_cut_off_is_incomplete() {
    for (document, _) in WELL_FORMED {
        let wide = utf16(&format!("\u{FEFF}{document}"), u16::to_le_bytes);
        for input in [document.as_bytes(), &wide] {
            for length in 0..input.len() {
                let kind = events(&input[..length]).map_err(|error| error.kind());
                assert_eq!(kind, Err(ErrorKind::Incomplete), "{document} at {length}");
            }
        }
    }
}

#[test]
fn ill_formed_documents_are_refused() {
    let documents = [
        "x<a/>",
        "</a>",
        "<a></b>",
        "<a></a b>",
        "<1/>",
        "<:a/>",
        "<a:/>",
        "<a:b:c/>",
        "<a b/>",
        "<a b=1/>",
        "<a b='<'/>",
        "<a b='1'c='2'/>",
        "<a b='' b=''/>",
        "<a :b=''/>",
        "<a b='&'/>",
        "<a>&</a>",
        "<a>&e;</a>",
        "<a>&#0;</a>",
        "<a>&#xD800;</a>",
        "<a>&#+65;</a>",
        "<a>]]></a>",
        "<a>\u{1}</a>",
        "<a>\u{FFFE}</a>",
        "<a b='\u{FFFF}'/>",
        "<a><!-- -- --></a>",
        "<a><?xml v?></a>",
        "<a><?XML?></a>",
        "<a><?p\"?></a>",
        "<a><!DOCTYPE a></a>",
        "<![CDATA[]]><a/>",
        " <?xml version='1.0'?><a/>",
        "<?xml version='2.0'?><a/>",
        "<?xml encoding='UTF-8'?><a/>",
        "<?xml version='1.0' encoding='EBCDIC'?><a/>",
        "<p:a/>",
        "<a p:b=''/>",
        "<a><b xmlns:p='u'/><p:c/></a>",
        "<a xmlns:p=''/>",
        "<a xmlns:xml='u'/>",
        "<a xmlns:xmlns='u'/>",
        "<a xmlns='u' xmlns='v'/>",
        "<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>",
        "<!DOCTYPE a><!DOCTYPE a><a/>",
        "<!DOCTYPE a [x]><a/>",
        "<!DOCTYPE a [<!ELEMENT a (b|c,d)>]><a/>",
        "<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>",
        "<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>",
        "<!DOCTYPE a [<!ENTITY e '</a><a>'>]><a>&e;</a>",
        "<!DOCTYPE a [<!ENTITY e '<b'>]><a>&e;/></a>",
        "<!DOCTYPE a [<!ENTITY e '&#60;'>]><a b='&e;'/>",
        "<!DOCTYPE a [<!ENTITY e SYSTEM 'never-opened'>]><a>&e;</a>",
        "<!DOCTYPE a [%unread;<!ENTITY e 'x'>]><a>&e;</a>",
    ];
    for document in documents {
        let error = events(document).expect_err(document);
        assert_eq!(error.kind(), ErrorKind::Malformed, "{document}: {error}");
        assert!(error.line().is_some(), "{document}: {error}");
    }
}

#[test]
fn declared_encodings_read_as_utf8_does() {
    let read = |name: &str, octets: &[u8]| {
        let head = format!("<?xml version='1.0' encoding='{name}'?>\r\n<a>");
        events([head.as_bytes(), octets, b"</a>"].concat())
    };
    assert_eq!(read("iso-8859-1", b"\xE9\x80").as_deref(), Ok("(a|é\u{80})"));
    assert_eq!(read("windows-1252", b"\xE9\x80").as_deref(), Ok("(a|é€)"));
    assert_eq!(read("latin1", &vec![0xE9; 200_000]).map(|events| events.len()), Ok(400_004));
    for (name, octets) in [("US-ASCII", b"x\xE9"), ("UTF-8", b"x\xE9"), ("latin1", b"\xE9\x01")] {
        let error = read(name, octets).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Malformed);
        assert_eq!((error.line(), error.column()), (Some(2), Some(5)), "{name}");
        assert_eq!(error.offset(), Some(name.len() + 39), "{name}");
    }
}

#[test]
fn any_code_page_is_read_as_far_as_it_is_ascii() {
    let read = |name: &str, text: &[u8]| {
        events(
            [format!("<?xml version='1.0' encoding='{name}'?><a>").as_bytes(), text, b"</a>"]
                .concat(),
        )
    };
    for name in ["KOI8-R", "Shift_JIS", "IBM437"] {
        assert_eq!(read(name, b"x&#233;").as_deref(), Ok("(a|xé)"), "{name}");
    }
    for name in ["UTF-16", "utf-7", "ISO-10646-UCS-4", "HZ-GB-2312"] {
        assert!(read(name, b"x").unwrap_err().message().contains(name));
    }
    let error = read("IBM437", b"x\x82").unwrap_err();
    assert_eq!(error.offset(), Some(43));
    assert_eq!(error.message().contains("`code-pages`"), !cfg!(feature = "code-pages"), "{error}");
}

#[test]
fn an_ill_formed_tag_says_what_is_wrong_and_where() {
    // The fault is at the caret.
    for (marked, reason) in [
        ("<a>1 <^ 2</a>", "write &lt;"),
        ("<a b^/>", "expected = after the attribute b, found '/'"),
        ("<a b=^1/>", "the value of b in quotes"),
        ("<a b='1'^c='2'/>", "expected white space"),
        ("<a b='1>^</a>", "' to end the value of b"),
        ("<a ^<b/>", "expected an attribute, > or />"),
        ("<a/^ >", "> after /"),
        ("<^a:b:c/>", "a:b:c is neither"),
        ("<a></a ^b>", "> after the name"),
        ("<a><!-- ^-- --></a>", "only its end"),
        ("<a><?^xml v?></a>", "starts a document"),
    ] {
        for document in [marked.into(), format!("<!DOCTYPE a>{marked}")] {
            let error = events(document.replace('^', "")).unwrap_err();
            assert!(error.message().contains(reason), "{document}: {error}");
            assert_eq!(error.offset(), document.find('^'), "{document}: {error}");
        }
    }
}

#[test]
fn expansion_is_bounded() {
    let level = |at: usize| format!("<!ENTITY e{} '{}'>", at + 1, format!("&e{at};").repeat(10));
    let laughs: String = (0..12).map(level).collect();
    let long = "x".repeat(100_000);
    for document in [
        format!("<!DOCTYPE a [<!ENTITY e0 '<!--{long}-->'>{laughs}]><a>&e12;</a>"),
        format!("<!DOCTYPE a [<!ENTITY e0 '{long}'>{laughs}]><a b='&e12;'/>"),
        format!("<!DOCTYPE a [<!ATTLIST b c CDATA '{long}'>]><a>{}</a>", "<b/>".repeat(50)),
        format!("<a xmlns:p='{long}' xmlns:q='y{long}'>{}</a>", "<b p:c='' q:c=''/>".repeat(99)),
    ] {
        let mut options = Options::new();
        options.max_expansion = 300_000;
        let read = &mut |mut reader: Reader<'_>| reader.skip_element().map(|()| reader.offset());
        let error = read_document(
            document.as_bytes(),
            &options,
            &mut Budget::default(),
            Path::Literal,
            read,
        )
        .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

#[test]
fn a_captured_element_gains_the_declarations_in_scope() {
    let capture = |child: &str| {
        let document = format!("<p:r xmlns='d' xmlns:p='u' xmlns:q='&quot;'>{child}</p:r>");
        let mut captured = String::new();
        let read = &mut |mut reader: Reader<'_>| {
            reader.peek()?;
            let root = reader.enter()?;
            reader.peek()?;
            captured = reader.capture()?;
            reader.close(root).map(|()| reader.offset())
        };
        read_document(
            document.as_bytes(),
            &Options::new(),
            &mut Budget::default(),
            Path::Literal,
            read,
        )
        .unwrap();
        captured
    };
    let alone = "<a  xmlns='' xmlns:q='v'><!--c-->&#65;<b></b></a>";
    assert_eq!(capture(alone), alone);
    let (all, others) =
        (r#"xmlns="d" xmlns:p="u" xmlns:q="&quot;""#, r#"xmlns="d" xmlns:q="&quot;""#);
    assert_eq!(capture("<p:a/>"), format!("<p:a {all}/>"));
    assert_eq!(capture("<a>/x[-p:y]</a>"), format!("<a {all}>/x[-p:y]</a>"));
    assert_eq!(capture("<a list='x p'/>"), format!("<a {all} list='x p'/>"));
    // Here `p` only serves the enclosing tag.
    assert_eq!(capture("<a>up:x</a>"), format!("<a {others}>up:x</a>"));
}

/// Changes `seed` in many ways, and decodes each result on both paths.
fn assert_paths_agree<T: Asn1Type + PartialEq + Debug>(seed: &str) {
    const INSERTS: &[&str] = &[
        " ",
        "\r\n",
        "\t",
        "<",
        ">",
        "/",
        "&",
        "&amp;",
        "&#48;",
        "]]>",
        "]",
        "0",
        "-",
        "é",
        ":",
        "\u{FFFE}",
        "\u{1}",
        "<!--c-->",
        "<?p?>",
        "<![CDATA[1]]>",
        "<x/>",
        "<bel/>",
        " a='1'",
        " xmlns='u'",
        " xmlns=''",
        " xmlns:p='u'",
        "p:",
        "12345678901234567890",
    ];
    let mut state = 0x2545_F491_4F6C_DD1D_u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    };
    let mut accepted = 0;
    for _ in 0..2000 {
        let mut input = seed.as_bytes().to_vec();
        for _ in 0..below(3) {
            let at = below(input.len());
            match below(6) {
                0 => input[at] = below(256) as u8,
                1 => drop(input.remove(at)),
                _ => drop(input.splice(at..at, INSERTS[below(INSERTS.len())].bytes())),
            }
        }
        let [literal, general] = [Path::Literal, Path::General].map(|path| {
            let context = || Context::new(&Options::new());
            let basic = document::<Xer, T>(&input, &T::TYPE, &mut context(), Rules::Xer, path);
            let extended = document::<Exer, T>(&input, &T::TYPE, &mut context(), Rules::Exer, path);
            // Text that is not UTF-8 is found by the reader on one path, and by its type on the other.
            let is_utf8 = str::from_utf8(&input).is_ok();
            let fault = |it: Error| if is_utf8 { it.to_string() } else { it.kind().to_string() };
            [basic.map_err(fault), extended.map_err(fault)]
        });
        assert_eq!(literal, general, "{}", input.escape_ascii());
        accepted += usize::from(literal[0].is_ok() && input != seed.as_bytes());
    }
    assert!(accepted > 10, "only {accepted} changes to {seed} are valid");
}

#[test]
fn a_tag_without_a_prefix_is_in_the_default_namespace() {
    const URI: &str = "urn:a-name-longer-than-a-block:1";
    let is_opened = |declaration: &str, namespace| {
        let (document, options) = (format!("<a{declaration}><b>t</b></a>"), Options::new());
        let mut reader =
            Reader::new(document.as_bytes(), 0, &options, Path::Literal, Budget::default());
        reader.peek().and_then(|_| reader.enter()).unwrap();
        reader.open_literally(super::Name::new(namespace, "b")).is_some()
    };
    let declaration = format!(" xmlns='{URI}'");
    assert!(is_opened(&declaration, Some(URI)) && is_opened("", None));
    assert!(!is_opened(&declaration, None) && !is_opened("", Some(URI)));
    for other in [&URI.replace('1', "2"), &URI.replace("urn", "URN"), &URI[1..]] {
        assert!(!is_opened(&declaration, Some(other)), "{other}");
    }
}

#[test]
fn the_literal_path_decodes_as_the_general_one() {
    let list = |name: &str, items: &[&str]| {
        let items: String = items.iter().map(|item| format!("<{name}>{item}</{name}>")).collect();
        format!("<SEQUENCE_OF>{items}\n  <{name}>{}</{name}>\n</SEQUENCE_OF>", "1".repeat(14))
    };
    assert_paths_agree::<Vec<i64>>(&list("INTEGER", &["0", "-5", "999999999999999999"]));
    assert_paths_agree::<Vec<BitString>>(&list("BIT_STRING", &["", "101"]));
    assert_paths_agree::<Vec<GeneralizedTime>>(&list("GeneralizedTime", &["20240229120000Z"]));
    assert_paths_agree::<Vec<Any>>(&list("OPEN_TYPE", &["<a><b>t</b><c/></a>"]));
    assert_paths_agree::<Vec<Utf8String>>(&list("UTF8String", &["", "a", "ß\n> a longer text"]));
    let long = ["a long line\n".repeat(30), "ß".repeat(150)];
    assert_paths_agree::<Vec<Utf8String>>(&list("UTF8String", &[&long[0], &long[1]]));
    assert_paths_agree::<Vec<Ia5String>>(&list("IA5String", &[&long[0]]));
    assert_paths_agree::<Vec<bool>>("<SEQUENCE_OF><true/> <false></false></SEQUENCE_OF>");
    let name = <EmbeddedPdv as crate::codec::Coded>::TYPE.name;
    assert_paths_agree::<EmbeddedPdv>(&format!(
        "<{name}><identification><syntaxes><abstract>1.2</abstract>\n<transfer>2.1.1</transfer>\
         </syntaxes></identification><data-value>CAFE</data-value></{name}>"
    ));
}
