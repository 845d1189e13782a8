//! XML as others write it: every sender's option, and what is said of faults.

use std::fmt::Debug;
use std::io::Read;

use asn1c_rs_runtime::{Asn1Type, ErrorKind, Options, Real, cxer, exer, xer};
use asn1c_rs_tests::basic_input::{Enclosures, Forms, Growing, Picks};
use asn1c_rs_tests::extended_input::{Bag, Derived, Everything, Evolving, Runs};

fn canonical<T: Asn1Type>(value: &T) -> String {
    String::from_utf8(cxer::to_vec(value).unwrap()).unwrap()
}

/// Checks the value of each document, by its CXER without the outer tags.
#[track_caller]
fn assert_reads<T: Asn1Type + PartialEq + Debug>(cases: &[(&str, &str)]) {
    for (xml, expected) in cases {
        let value: T = exer::from_slice(xml.as_bytes()).unwrap_or_else(|it| panic!("{xml}: {it}"));
        assert_eq!(canonical(&value), format!("<{0}>{expected}</{0}>", T::TYPE.name), "{xml}");
        assert_eq!(exer::from_slice(&exer::to_vec(&value).unwrap()), Ok(value), "{xml}");
        for length in 0..xml.len() {
            let error = exer::from_prefix::<T>(&xml.as_bytes()[..length]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Incomplete, "{}: {error}", &xml[..length]);
        }
    }
}

#[test]
fn basic_xer_takes_every_form_of_a_value() {
    for (written, expected) in [
        ("<text>t</text> <count> 12 </count>", "<count>12</count><text>t</text>"),
        ("<flags>1 010</flags>", "<flags>101</flags>"),
        ("<ratio> -12.5e+1 </ratio>", "<ratio>-1.25E2</ratio>"),
        ("<ratio><MINUS-INFINITY></MINUS-INFINITY></ratio>", "<ratio><MINUS-INFINITY/></ratio>"),
        ("<oid>iso.member-body.us(840)</oid>", "<oid>1.2.840</oid>"),
        ("<data>c a\nF</data>", "<data>CAF0</data>"),
        ("<text> <nul/> <esc/>&#9;</text>", "<text> <nul/> <esc/>\t</text>"),
        (
            "<inner> <Growing><mood><calm/></mood></Growing> </inner>",
            "<inner><Growing><mood><calm/></mood><last>1</last></Growing></inner>",
        ),
    ] {
        let value: Forms = xer::from_slice(format!("<Forms>{written}</Forms>").as_bytes()).unwrap();
        assert_eq!(canonical(&value), format!("<Forms>{expected}</Forms>"));
    }
    let value: Forms = xer::from_slice(b"<Forms><float>0.75</float></Forms>").unwrap();
    assert_eq!(value.float, Some(Real::from(0.75)));
}

#[test]
fn the_items_of_a_value_list_have_no_element_even_if_they_have_an_identifier() {
    let xml = "<Picks><one/><two><true/></two></Picks>";
    assert_eq!(canonical(&xer::from_slice::<Picks>(xml.as_bytes()).unwrap()), xml);
}

#[test]
fn basic_xer_refuses_what_only_instructions_allow() {
    for written in [
        "<count>+1</count>",
        "<count>01</count>",
        "<count>dozen</count>",
        "<count><dozen/></count>",
        "<flags><run/></flags>",
        "<count a='1'>1</count>",
        "<count xmlns='u'>1</count>",
        "<count>1</count><count>1</count>",
        "<ratio>INF</ratio>",
        "<ratio>1e-05</ratio>",
        "<flags>run</flags>",
        "<text><b/></text>",
        "<other/>",
        "text",
    ] {
        let result = xer::from_slice::<Forms>(format!("<Forms>{written}</Forms>").as_bytes());
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Malformed, "{written}");
    }
}

#[test]
fn unknown_extensions_are_passed_on() {
    let xml = "<Growing><mood><wild/></mood><pick><two>2</two></pick><new><a/> b</new>\
               <last>3</last></Growing>";
    let value: Growing = xer::from_slice(xml.as_bytes()).unwrap();
    assert_eq!(xer::to_vec(&value).unwrap(), xml.as_bytes());
    assert_eq!(cxer::from_slice(xml.as_bytes()), Ok(value));

    let xml = r#"<Evolving id="1" new="&lt;"><size>2</size><more/></Evolving>"#;
    let value: Evolving = exer::from_slice(xml.as_bytes()).unwrap();
    assert_eq!(exer::from_slice(&exer::to_vec(&value).unwrap()), Ok(value));
}

#[test]
fn unknown_content_counts_towards_the_depth() {
    let nested = "<a>".repeat(100_000);
    let xml = format!("<Growing><mood><calm/></mood>{nested}");
    let error = xer::from_slice_with::<Growing>(xml.as_bytes(), &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn canonical_xer_points_at_the_first_difference() {
    for (xml, offset) in [
        ("<Forms></Forms>", 6),
        ("<?xml version=\"1.0\"?><Forms/>", 1),
        ("<Forms><data>Ca</data></Forms>", 14),
        ("<Forms><text/><count>1</count></Forms>", 8),
    ] {
        let error = cxer::from_slice::<Forms>(xml.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotCanonical, "{xml}");
        assert_eq!(error.offset(), Some(offset), "{xml}: {error}");
    }
    let xml = b"<Growing><mood><calm/></mood><new></new><last>1</last></Growing>";
    assert_eq!(cxer::from_slice::<Growing>(xml).unwrap_err().kind(), ErrorKind::NotCanonical);
}

#[test]
fn an_error_has_its_line_column_and_path() {
    let xml = "<Forms>\r\n <inner><!--é--><Growing>\n  <mod/></Growing></inner></Forms>";
    assert_eq!(
        xer::from_slice::<Forms>(xml.as_bytes()).unwrap_err().to_string(),
        "malformed encoding at offset 38 (line 3, column 3) in Forms.inner.mood: \
         expected <mood>, found <mod>"
    );
    let xml =
        "<!DOCTYPE Forms [<!ENTITY e 'x'>]>\n<Forms><text>&e;&e;</text><count>&f;</count></Forms>";
    let error = xer::from_slice::<Forms>(xml.as_bytes()).unwrap_err();
    assert_eq!((error.line(), error.column(), &*error.path()), (Some(2), Some(34), "Forms.count"));
}

#[test]
fn a_stream_is_read_one_document_at_a_time() {
    let second = b"<?xml version='1.0' encoding='ISO-8859-1'?><Forms/><!--\xE9-->";
    let stream = [&b"<Forms/>\n"[..], second, b"<Forms>\xFF"].concat();
    let (_, rest) = xer::from_prefix::<Forms>(&stream).unwrap();
    assert!(rest.starts_with(second));
    assert_eq!(xer::from_prefix::<Forms>(rest).unwrap().1, b"<Forms>\xFF");
    let error = xer::from_slice::<Forms>(b"<Forms/>\n<Forms/>").unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::TrailingData, Some(2)));
}

#[test]
fn embed_values_use_order_and_use_nil_combine() {
    assert_reads::<Everything>(&[
        (
            "<Everything id='+01'>x<c>1</c><!--c--><a>2</a> </Everything>",
            "<texts><UTF8String>x</UTF8String><UTF8String/><UTF8String> </UTF8String></texts>\
             <order><c/><a/></order><id>1</id><body><a>2</a><c><true/></c></body>",
        ),
        ("<Everything xmlns:i='urn:c' i:nil='1' id='1' i:other=''/>", "<texts/><order/><id>1</id>"),
    ]);
    for xml in [
        "<Everything id='1'><c>1</c></Everything>",
        "<Everything id='1'><a>1</a><c>1</c><a>1</a></Everything>",
        "<Everything id='1' other=''><a>1</a><c>1</c></Everything>",
        "<Everything xmlns:i='urn:c' i:nil='true' id='1'>x</Everything>",
    ] {
        let error = exer::from_slice::<Everything>(xml.as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Malformed, "{xml}");
    }
}

#[test]
fn the_type_attribute_reaches_into_a_union() {
    let typed = |name, rest| format!("<Derived xmlns:i='urn:c' i:type='{name}'{rest}</Derived>");
    assert_reads::<Derived>(&[
        (&typed("later", ">0"), "<flag><false/></flag>"),
        (&typed("number", ">12"), "<number><large>12</large></number>"),
        (&typed("word", ">1"), "<number><word>1</word></number>"),
        (
            &typed("pair", " key='i:k'><values xmlns:i='urn:other'> 1&#10;10 x</values>"),
            "<pair><key><uri>urn:c</uri><name>k</name></key>\
             <values><small>1</small><large>10</large><word><x/></word></values></pair>",
        ),
    ]);
}

#[test]
fn untagged_content_is_shared_out() {
    assert_reads::<Runs>(&[
        ("<Runs><end/></Runs>", "<runs/><end/>"),
        (
            "<Runs><head>1</head><head>2</head><tail>3</tail><end/></Runs>",
            "<runs><SEQUENCE><head>1</head></SEQUENCE>\
             <SEQUENCE><head>2</head><tail>3</tail></SEQUENCE></runs><end/>",
        ),
    ]);
    assert_reads::<Bag>(&[
        ("<Bag id='1'><name><!--c--></name></Bag>", "<id>1</id><name>nobody</name><items/>"),
        (
            "<Bag id='1'><item>2</item><name> </name></Bag>",
            "<id>1</id><name> </name><items><item>2</item></items>",
        ),
    ]);
}

#[test]
fn the_documents_in_one_input_share_a_budget() {
    let long = "x".repeat(1000);
    let dtd = format!("<!DOCTYPE Growing [<!ENTITY e '{long}'>");
    let growing = |attributes: &str, new: &str| {
        format!("<Growing{attributes}><mood><calm/></mood>{new}</Growing>")
    };
    let mut options = Options::new();
    options.max_expansion = 250_000;
    for inner in [
        format!("{dtd}]>{}", growing("", &format!("<new>{}</new>", "&e;".repeat(200)))),
        // One that is refused has spent all the same.
        format!("{dtd}<!ATTLIST a b CDATA '{}'>?", "&e;".repeat(200)),
        growing(&format!(" xmlns:p='{long}'"), &"<p:a/>".repeat(300)),
    ] {
        let digits: String = inner.bytes().map(|octet| format!("{octet:02X}")).collect();
        let read = |count| {
            let items = format!("<OCTET_STRING>{digits}</OCTET_STRING>").repeat(count);
            let xml = format!("<Enclosures>{items}</Enclosures>");
            xer::from_slice_with::<Enclosures>(xml.as_bytes(), &options)
        };
        assert!(read(1).is_ok());
        let error = read(3).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.message().contains("max_expansion"), "{error}");
    }
}

#[test]
fn a_stream_in_utf16_may_arrive_in_any_two_parts() {
    let text = "\u{FEFF}<Forms/>\r\n<!--\u{2D00}--> <?p?><?xml version='1.0'?><Forms/>\n\u{FEFF}<Forms/>\n";
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let stream: Vec<u8> = text.encode_utf16().flat_map(order).collect();
        for at in 0..stream.len() {
            let (first, rest) = stream.split_at(at);
            let records: Result<Vec<Forms>, _> = xer::records(first.chain(rest)).collect();
            assert_eq!(records.map(|records| records.len()), Ok(3), "cut at {at}");
        }
    }
}
