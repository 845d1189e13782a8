//! XML through Fast Infoset and back.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{decode, encode};
use crate::fi::document::{Event, ExternalId, Header, Name, Writer};
use crate::{ErrorKind, Options, Result};

fn printed(binary: &[u8]) -> Result<String> {
    let mut xml = Vec::new();
    decode(binary, &mut xml, &Options::new())?;
    Ok(String::from_utf8(xml).unwrap().split_once('\n').unwrap().1.trim_end().into())
}

fn round_trip(xml: impl AsRef<[u8]>) -> Result<String> {
    let mut binary = Vec::new();
    encode(xml.as_ref(), &mut binary, &Options::new())?;
    Ok(printed(&binary).unwrap())
}

#[test]
fn every_item_comes_back() {
    for xml in [
        "<!--a-->\n<?p?>\n<a>x<![CDATA[<&]]><!----><?p q ?></a>\n<!--z-->",
        "<p:a xmlns:p=\"u\" xmlns=\"v\" p:b=\"&#9;&#10;&#13;&quot;\"><c xmlns=\"\">&#13;]]&gt;</c></p:a>",
        "<!--a-->\n<!DOCTYPE a PUBLIC \"p\" 's\"' [<!NOTATION n PUBLIC \"n\">\
         <!ENTITY u SYSTEM \"u\" NDATA n><?p q?><!ENTITY e SYSTEM \"e\">]>\n<?r?>\n<a>&e;&f;&e;</a>",
    ] {
        assert_eq!(round_trip(xml).as_deref(), Ok(xml));
    }
}

#[test]
fn the_internal_subset_is_applied() {
    let xml =
        "<!DOCTYPE a [<!ENTITY e '<b>&#13;<!--c--></b>'><!ATTLIST b xmlns CDATA 'u'>]><a>&e;</a>";
    assert_eq!(round_trip(xml).unwrap(), "<!DOCTYPE a>\n<a><b xmlns=\"u\">&#13;<!--c--></b></a>");
    let level = |at: usize| format!("<!ENTITY e{} '{}'>", at + 1, format!("&e{at};").repeat(10));
    let (levels, long) = ((0..12).map(level).collect::<String>(), "x".repeat(10_000));
    let bomb = format!("<!DOCTYPE a [<!ENTITY e0 '{long}'>{levels}]><a>&e12;</a>");
    assert_eq!(round_trip(bomb).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_edge_of_the_window_may_fall_anywhere() {
    let tail = "\r\n𝄞&amp;]]<b c='é'/><![CDATA[\r\n]]]><!--\r\n--></a>";
    for shift in 0..tail.len() {
        let filler = "x".repeat((1 << 16) - "<a>".len() - shift);
        let expected = format!("<a>{filler}\n𝄞&amp;]]<b c=\"é\"/><![CDATA[\n]]]><!--\n--></a>");
        assert!(round_trip(format!("<a>{filler}{tail}")) == Ok(expected), "{shift}");
        let error = round_trip(format!("<a>{filler}\r\n\r\né]]></a>")).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(3), Some(2)), "{shift}");
    }
    let long = round_trip(format!("<a><![CDATA[{}]]></a>", "]\r\n".repeat(99_999))).unwrap();
    assert!(
        long.replace("]]><![CDATA[", "") == format!("<a><![CDATA[{}]]></a>", "]\n".repeat(99_999))
    );
}

#[test]
fn encodings_are_read() {
    let wide: Vec<u8> = "\u{FEFF}<a>𝄞</a>".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(round_trip(wide).unwrap(), "<a>𝄞</a>");
    let windows = b"<?xml version='1.0' encoding='windows-1252'?><a>\x80</a>";
    assert_eq!(round_trip(windows).unwrap(), "<a>€</a>");
    assert_eq!(round_trip(b"<a>\xFF</a>").unwrap_err().offset(), Some(3));
}

#[test]
fn ill_formed_xml_is_refused_with_its_place() {
    for xml in [
        "",
        "<a>",
        "<a></b>",
        "<a/><a/>",
        "<a/>x",
        "<a/><!--",
        "<p:a/>",
        "<a b='' b=''/>",
        "<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>",
        "<a>&e;</a>",
        "<a>&</a>",
        "<a><!-- -- --></a>",
        "<a><![CDATA[\u{1}]]></a>",
        "<!DOCTYPE a><!DOCTYPE a><a/>",
        "<a/><!DOCTYPE a>",
        "<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>",
        "<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>",
        "<!DOCTYPE a SYSTEM 's' [<!ENTITY e SYSTEM 'e' NDATA n>]><a>&e;</a>",
        "<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 's'><a>&e;</a>",
    ] {
        assert_eq!(round_trip(xml).expect_err(xml).line(), Some(1), "{xml}");
    }
}

#[test]
fn decoded_text_cannot_break_out() {
    let print = |prolog: &[Event<'_>], content: &[Event<'_>]| {
        let (mut binary, name) = (Vec::new(), Name::local("a"));
        let mut writer = Writer::new(&mut binary, &Header::default(), &Options::new()).unwrap();
        for event in [prolog, &[Event::Start(name)], content, &[Event::End(name)]].concat() {
            writer.event(event).unwrap();
        }
        writer.finish().unwrap();
        printed(&binary).map_err(|error| error.kind())
    };
    assert_eq!(
        print(&[], &[Event::Text("]]"), Event::Text(">"), Event::Cdata("]]>\r")]).unwrap(),
        "<a>]]&gt;<![CDATA[]]]]><![CDATA[>]]>&#13;</a>"
    );
    let id = |system, public| ExternalId { system, public };
    for id in [id("'\"", ""), id("s", "\""), id("", "p")] {
        let prolog = [Event::StartDoctype(id), Event::EndDoctype];
        assert_eq!(print(&prolog, &[]), Err(ErrorKind::Inexpressible), "{id:?}");
    }
    for event in [
        Event::Comment("\r"),
        Event::Instruction { target: "p", content: " q" },
        Event::EntityReference { name: "e", id: id("", "") },
        Event::EntityReference { name: "lt", id: id("s", "") },
    ] {
        assert_eq!(print(&[], &[event]), Err(ErrorKind::Inexpressible), "{event:?}");
    }
}

#[test]
fn a_long_namespace_name_cannot_be_used_without_limit() {
    let (uri, uses) = ("u".repeat(100_000), 0..1000);
    let attributes: String = uses.clone().map(|at| format!(" p:a{at}=''")).collect();
    for xml in [
        format!("<a xmlns='{uri}'>{}</a>", "<b/>".repeat(uses.end)),
        format!("<a xmlns:p='{uri}'{attributes}/>"),
    ] {
        let error = round_trip(xml).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.message().contains("max_index_expansion"), "{error}");
    }
}

#[test]
fn an_entity_that_comes_too_late_passes_a_limit() {
    let xml = format!("<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>{}&e;</a>", "x".repeat(200));
    let (mut binary, mut options) = (Vec::new(), Options::new());
    encode(xml.as_bytes(), &mut binary, &options).unwrap();
    options.max_expansion = 100;
    let error = decode(binary.as_slice(), Vec::new(), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().contains("max_expansion"), "{error}");
}
