//! What the XER encoders write, and what they refuse to.

use std::fmt::Debug;

use asn1c_rs_runtime::{
    Any, Asn1Type, BitString, Containing, ErrorKind, Integer, ObjectIdentifier, OctetString,
    Options, Real, Rules, SetOf, Utf8String, cxer, der, exer, xer,
};
use asn1c_rs_tests::assert_xml;
use asn1c_rs_tests::manual::page_generated_code::{
    Envelope, Ping, Ping2, Setting, SettingValue, Speed,
};
use asn1c_rs_tests::xer_instructions::*;
use asn1c_rs_tests::xer_unmodified::Switch;

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

fn text(bytes: asn1c_rs_runtime::Result<Vec<u8>>) -> String {
    String::from_utf8(bytes.unwrap()).unwrap()
}

/// The value that has this content in BASIC-XER.
#[track_caller]
fn value<T: Asn1Type>(content: &str) -> T {
    xer::from_slice(format!("<{0}>{content}</{0}>", T::TYPE.name).as_bytes()).unwrap()
}

/// Checks the EXTENDED-XER of a [`value`], in which `XSI` stands for that declaration.
#[track_caller]
fn writes<T: Asn1Type + PartialEq + Debug>(content: &str, xml: &str) {
    assert_xml(value::<T>(content), &xml.replace("XSI", XSI));
    let indented = exer::to_vec_with(&value::<T>(content), &indented()).unwrap();
    assert_eq!(exer::from_slice::<T>(&indented), Ok(value(content)));
}

#[track_caller]
fn refuses<T: Asn1Type>(value: &T, path: &str, reason: &str) {
    let error = exer::to_vec(value).map(String::from_utf8).unwrap_err();
    assert!(error.path() == path && error.message().contains(reason), "{error}");
}

fn indented() -> Options {
    let mut options = Options::new();
    options.indent = 2;
    options
}

fn strings(items: &[&str]) -> String {
    items.iter().map(|item| format!("<UTF8String>{item}</UTF8String>")).collect()
}

#[test]
fn values_without_components() {
    assert_eq!(text(xer::to_vec(&i64::MIN)), "<INTEGER>-9223372036854775808</INTEGER>");
    assert_eq!(text(xer::to_vec(&u64::MAX)), "<INTEGER>18446744073709551615</INTEGER>");
    assert_eq!(text(xer::to_vec(&())), "<NULL/>");
    assert_eq!(text(xer::to_vec(&Real::from(-0.15625))), "<REAL>-1.5625E-1</REAL>");
    assert_eq!(text(xer::to_vec(&Real::NAN)), "<REAL><NOT-A-NUMBER/></REAL>");
    let bits: BitString = "1011000011".parse().unwrap();
    assert_eq!(text(xer::to_vec(&bits)), "<BIT_STRING>1011000011</BIT_STRING>");
    let oid: ObjectIdentifier = "2.25.18446744073709551616".parse().unwrap();
    assert_eq!(text(xer::to_vec(&oid)), format!("<OBJECT_IDENTIFIER>{oid}</OBJECT_IDENTIFIER>"));
    let octets = OctetString::from(vec![0x0A; 2000]);
    assert_eq!(
        text(xer::to_vec(&octets)),
        format!("<OCTET_STRING>{}</OCTET_STRING>", "0A".repeat(2000))
    );
}

#[test]
fn characters_are_escaped_or_refused() {
    let string = Utf8String::from("<&>\"\t\n\r\0\u{1F}]]>\u{FFFD}");
    let escaped = "&lt;&amp;&gt;\"\t\n&#13;<nul/><is1/>]]&gt;\u{FFFD}";
    assert_eq!(text(xer::to_vec(&string)), format!("<UTF8String>{escaped}</UTF8String>"));
    let canonical = format!("<UTF8String>{}</UTF8String>", escaped.replace("&#13;", "\r"));
    assert_eq!(text(cxer::to_vec(&string)), canonical);
    assert_eq!(cxer::from_slice::<Utf8String>(canonical.as_bytes()).unwrap(), string);
    refuses(&Utf8String::from("a\u{FFFF}"), "UTF8String", "U+FFFF");

    let parcel =
        |note: &str| Parcel { note: Some(note.into()), ..Parcel::new(1.into(), "".into()) };
    let xml =
        r#"<parcel id="1" fragile="false" note="&quot;'&lt;&#9;&#10;&#13;"><inside/></parcel>"#;
    assert_xml(parcel("\"'<\t\n\r"), xml);
    refuses(&parcel("\x07"), "Parcel.note", "U+0007");
}

#[test]
fn sets_are_sorted_only_by_cxer() {
    let tally = Tally::new(2.into(), "kg".try_into().unwrap(), true);
    let (second, unit, first) = ("<second>2</second>", "<unit>kg</unit>", "<first><true/></first>");
    assert_eq!(text(xer::to_vec(&tally)), format!("<Tally>{second}{unit}{first}</Tally>"));
    assert_eq!(text(cxer::to_vec(&tally)), format!("<Tally>{first}{second}{unit}</Tally>"));
    assert_xml(tally, r#"<Tally unit="kg"><second>2</second><first>true</first></Tally>"#);

    let set: SetOf<Utf8String> = ["b", "", "a", "a!"].into_iter().map(Into::into).collect();
    let sorted = format!("<SET_OF><UTF8String/>{}</SET_OF>", strings(&["a!", "a", "b"]));
    assert_eq!(text(cxer::to_vec_with(&set, &indented())), sorted);
    assert!(text(xer::to_vec(&set)).starts_with("<SET_OF><UTF8String>b<"));
}

#[test]
fn open_types_and_contained_values() {
    let setting = Setting::new(3, false, SettingValue::Pace(Speed::Slow));
    let xml = "<Setting><id>3</id><urgent><false/></urgent><value><Speed><slow/></Speed></value></Setting>";
    assert_eq!(text(cxer::to_vec(&setting)), xml);
    let envelope = Envelope::new(Containing::new("SE".try_into().unwrap()));
    assert_xml(envelope, "<Envelope><letter><Country>SE</Country></letter></Envelope>");

    let raw =
        |rules, bytes: &[u8]| Setting::new(9, false, SettingValue::Raw(Any::new(rules, bytes)));
    let around = |inner| {
        format!("<Setting><id>9</id><urgent><false/></urgent><value>{inner}</value></Setting>")
    };
    assert_eq!(text(xer::to_vec(&raw(Rules::Der, &[5, 0]))), around("0500"));
    assert_eq!(text(xer::to_vec(&raw(Rules::Xer, b"<A> <b/></A>"))), around("<A> <b/></A>"));
    assert!(cxer::to_vec(&raw(Rules::Der, &[5, 0])).is_err());
    assert!(cxer::to_vec(&raw(Rules::Xer, b"<A> <b/></A>")).is_err());
    assert!(cxer::to_vec(&raw(Rules::Cxer, b"<A></A>")).is_err());
    assert_eq!(text(cxer::to_vec(&raw(Rules::Xer, b"<A>1</A>"))), around("<A>1</A>"));
    assert!(xer::to_vec(&raw(Rules::Exer, b"<A/>")).is_err());
    assert!(xer::to_vec(&raw(Rules::Xer, b"<A/></value>")).is_err());
}

#[test]
fn unknown_additions_are_relayed_or_reported() {
    let newer = Ping2 { urgent: Some(true), ..Ping2::new(7) };
    let xml = "<Ping><id>7</id><urgent><true/></urgent></Ping>";
    assert_eq!(text(xer::to_vec(&xer::from_slice::<Ping>(xml.as_bytes()).unwrap())), xml);

    let xml = r#"<Ping xmlns:ns1="urn:x" ns1:a="&lt;" b=""><id>7</id><urgent/></Ping>"#;
    assert_eq!(text(exer::to_vec(&exer::from_slice::<Ping>(xml.as_bytes()).unwrap())), xml);

    let binary: Ping = der::from_slice(&der::to_vec(&newer).unwrap()).unwrap();
    assert_eq!(xer::to_vec(&binary).unwrap_err().kind(), ErrorKind::Inexpressible);
    let asn1c_rs_runtime::Lossy { bytes, dropped, .. } = xer::to_vec_lossy(&binary).unwrap();
    assert_eq!((bytes.as_slice(), dropped.len()), (&b"<Ping><id>7</id></Ping>"[..], 1));
}

#[test]
fn indentation_stays_out_of_data() {
    let lists = vec![vec![], vec![Utf8String::from(" \x07")]];
    let xml = "<SEQUENCE_OF>\n  <SEQUENCE_OF/>\n  <SEQUENCE_OF>\n    <UTF8String> <bel/></UTF8String>\n  \
               </SEQUENCE_OF>\n</SEQUENCE_OF>\n";
    assert_eq!(text(xer::to_vec_with(&lists, &indented())), xml);
}

#[test]
fn attributes_and_lists() {
    writes::<Parcel>(
        "<id>1</id><contents>tea</contents><priority><routine/></priority>\
         <sizes><INTEGER>2</INTEGER><INTEGER>30</INTEGER></sizes><seal>FF</seal>\
         <weight>2.5</weight>",
        r#"<parcel id="1" fragile="false" priority="-1" sizes="2 30" seal="/w==" weight="2.5E0"><inside>tea</inside></parcel>"#,
    );
    writes::<Switch>(
        "<on><true/></on><mode><timed/></mode><history><false/><true/></history>\
         <planned><true/></planned><locked><false/></locked>",
        r#"<Switch on="true" mode="timed"><history>false true</history><planned><true/></planned><locked><false/></locked></Switch>"#,
    );
    let numbers = vec![1.into(), Integer::from(u64::MAX)];
    let limits = vec![Limit::Number(3), Limit::Word(LimitWord::Unbounded)];
    let series = Series::new(numbers, vec![], vec!["a&b".into(), "c".into()], limits);
    for word in ["", "a b", "a\n"] {
        let words = vec!["fine".into(), word.into()];
        refuses(&Series { words, ..series.clone() }, "Series.words[1]", "LIST");
    }
    assert_xml(
        series,
        "<Series><numbers>1 18446744073709551615</numbers><flags/><words>a&amp;b c</words>\
         <limits>3 unbounded</limits></Series>",
    );
}

#[test]
fn spellings() {
    let content = "<octets>00FF1020</octets><secret>é<bel/></secret><amount>1.5E3</amount>\
        <grade><very-high/></grade><agreed><true/></agreed><rights>11</rights><count>0</count>\
        <priority><urgent/></priority><line> a  b</line><token>a b</token>";
    writes::<Spellings>(
        content,
        "<Spellings><octets>AP8QIA==</octets><secret>w6kH</secret><amount>1500</amount>\
         <grade>Very high</grade><agreed>yes</agreed><rights>READ WRITE</rights><count>none</count>\
         <priority>7</priority><line> a  b</line><token>a b</token></Spellings>",
    );
    refuses(&Spellings { line: "a\tb".into(), ..value(content) }, "Spellings.line", "WHITESPACE");
    for token in [" a", "a ", "a  b", "a\nb"] {
        let spellings = Spellings { token: token.into(), ..value(content) };
        refuses(&spellings, "Spellings.token", "WHITESPACE");
    }
}

#[test]
fn namespaces_are_declared_where_they_are_needed() {
    writes::<Letter>(
        "<lang>en</lang><sender>A</sender><reader>B</reader><copy>C</copy><body/>",
        r#"<p:Letter xmlns:p="urn:example:post" xmlns:l="urn:example:language" l:lang="en"><p:sender>A</p:sender><ns1:reader xmlns:ns1="urn:example:people">B</ns1:reader><ns1:copy xmlns:ns1="urn:example:people">C</ns1:copy><body/></p:Letter>"#,
    );
    let name = |uri: &str, name: &str| QName { uri: Some(uri.into()), name: name.into() };
    let others = vec![name("urn:b", "y"), QName::new("z".into()), name("urn:c", "w")];
    assert_xml(
        Fault::new(name("urn:a&", "x"), name("http://www.w3.org/XML/1998/namespace", "id"), others),
        r#"<Fault xmlns:ns1="urn:a&amp;" code="ns1:x"><cause>xml:id</cause><others xmlns:ns2="urn:b" xmlns:ns3="urn:c">ns2:y z ns3:w</others></Fault>"#,
    );
    let many = (0..20).chain(0..20).map(|n| name(&format!("urn:{n}"), "n")).collect();
    let fault = Fault::new(name("urn:19", "x"), name("urn:3", "y"), many);
    assert_eq!(exer::from_slice(&exer::to_vec(&fault).unwrap()), Ok(fault));
    refuses(&name("urn:a", "a:b"), "QName", "colon");
    refuses(&name("", "a"), "QName", "namespace");
    refuses(&name("urn:\x01", "a"), "QName", "U+0001");
}

#[test]
fn untagged_content() {
    writes::<Basket>(
        "<items><item>tea</item><item>jam</item></items><payment><cash/></payment>\
         <stops><SEQUENCE><town>a</town></SEQUENCE><SEQUENCE><town>b</town><hours>2</hours></SEQUENCE></stops>\
         <total><currency>eur</currency><amount>0.05</amount></total>",
        r#"<Basket><item>tea</item><item>jam</item><cash/><town>a</town><town>b</town><hours>2</hours><total currency="eur">0.05</total></Basket>"#,
    );
    writes::<Album>(
        "<loose><stamp>1</stamp></loose><mounted><stamp>2</stamp></mounted>",
        "<Album><stamp>1</stamp><mounted><stamp>2</stamp></mounted></Album>",
    );
}

#[test]
fn empty_content_is_kept_for_the_default() {
    let content = |language, text| {
        format!(
            "<language>{language}</language><greeting><loud><true/></loud><text>{text}</text></greeting>"
        )
    };
    writes::<Preferences>(
        &content("en", "hi"),
        r#"<Preferences><language>en</language><greeting loud="true">hi</greeting></Preferences>"#,
    );
    refuses(&value::<Preferences>(&content("", "hi")), "Preferences.language", "DEFAULT-FOR-EMPTY");
    refuses(&value::<Preferences>(&content("en", "")), "Preferences.greeting", "DEFAULT-FOR-EMPTY");
}

#[test]
fn embedded_values() {
    let quote = format!(
        "<quote><texts>{}</texts><spans><bold>b</bold></spans></quote>",
        strings(&["1", "2"])
    );
    let content = |texts| {
        format!(
            "<texts>{}</texts><style>s</style><spans>{quote}<bold>c</bold></spans>",
            strings(texts)
        )
    };
    writes::<Paragraph>(
        &content(&["x&lt;", "", " z"]),
        r#"<Paragraph style="s">x&lt;<quote>1<bold>b</bold>2</quote><bold>c</bold> z</Paragraph>"#,
    );
    for texts in [&[][..], &["a", "b"], &["a", "b", "c", "d"]] {
        refuses(&value::<Paragraph>(&content(texts)), "Paragraph", "needs 3 texts");
    }
}

#[test]
fn order_and_nil() {
    let address =
        |order| format!("<order>{order}</order><kind>k</kind><street>S</street><town>T</town>");
    let xml = r#"<Address kind="k"><town>T</town><street>S</street></Address>"#;
    writes::<Address>(&address("<town/><street/>"), xml);
    refuses(&value::<Address>(&address("<town/>")), "Address", "lacks street");
    refuses(&value::<Address>(&address("<town/><town/>")), "Address", "town twice");
    refuses(&value::<Address>(&address("<town/><street/><zip/>")), "Address", "zip");

    writes::<Reading>("<unit>m</unit><value>3</value>", r#"<Reading unit="m">3</Reading>"#);
    writes::<Reading>("<unit>m</unit>", r#"<Reading unit="m" XSI xsi:nil="true"/>"#);

    let texts = strings(&["a", "b", "c"]);
    writes::<Form>(
        &format!(
            "<texts>{texts}</texts><order><age/><name/></order><id>1</id><content><name>n</name><age>9</age></content>"
        ),
        r#"<Form id="1">a<age>9</age>b<name>n</name>c</Form>"#,
    );
    writes::<Form>("<texts/><order/><id>1</id>", r#"<Form id="1" XSI xsi:nil="true"/>"#);
    refuses(&value::<Form>(&format!("<texts>{texts}</texts><order/><id>1</id>")), "Form", "nil");
}

#[test]
fn alternatives_can_be_told_apart() {
    let free = |text: &str| Label::Free(text.into());
    assert_xml(Label::Code(7), "<Label>7</Label>");
    assert_xml(Label::Grade(Grade::Low), "<Label>Low</Label>");
    assert_xml(
        Shelf::new(free("100"), free("7")),
        &format!(r#"<Shelf mark="100"><label {XSI} xsi:type="free">7</label></Shelf>"#),
    );
    refuses(&Shelf::new(free(" 07"), free("")), "Shelf.mark", "read as code");
    refuses(&Shelf::new(free("Low"), free("")), "Shelf.mark", "read as grade");

    writes::<Figure>("<point/>", "<Figure/>");
    writes::<Figure>(
        "<circle><filled><true/></filled><radius>2</radius></circle>",
        r#"<Figure xmlns:f="urn:example:figures" XSI xsi:type="f:circle" filled="true"><radius>2</radius></Figure>"#,
    );
    writes::<Figure>("<named><free>x</free></named>", r#"<Figure XSI xsi:type="named">x</Figure>"#);
    writes::<Figure>("<named><free>7</free></named>", r#"<Figure XSI xsi:type="free">7</Figure>"#);
}

#[test]
fn wildcards_are_checked() {
    let wrapper = |attributes: &[&str], payload: &str| {
        Wrapper::new(attributes.iter().map(|&text| text.into()).collect(), payload.into())
    };
    let payload = r#"<q:a xmlns:q="urn:example:payload" b='1'><!--c-->&lt;</q:a>"#;
    assert_eq!(
        text(exer::to_vec(&wrapper(&["urn:x?y='z' a='\"&#10;'", "id2=\"\""], payload))),
        format!(
            r#"<Wrapper xmlns:ns1="urn:x?y='z'" ns1:a="&quot;&#10;" id2="">{payload}</Wrapper>"#
        ),
    );
    for (attribute, reason) in [
        ("a", "expected an attribute"),
        ("a='<'", "well-formed"),
        ("a='&b;'", "well-formed"),
        ("p:a='1'", "colon"),
        ("id='1'", "another attribute"),
        ("first='2'", "another attribute"),
        ("xmlns='urn:x'", "as data"),
        ("http://www.w3.org/2001/XMLSchema-instance nil='true'", "as data"),
        ("urn:example:private a='1'", "excludes"),
    ] {
        refuses(&wrapper(&["first='1'", attribute], "<a/>"), "Wrapper.attributes[1]", reason);
    }
    for (payload, reason) in [
        ("", "well-formed"),
        ("<a>", "well-formed"),
        ("<a/><b/>", "well-formed"),
        ("<a/> ", "well-formed"),
        ("<a/><!--b-->", "well-formed"),
        ("<p:a/>", "well-formed"),
        ("<a b='1' b='2'/>", "well-formed"),
        ("<?xml version='1.0'?><a/>", "well-formed"),
        ("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", "well-formed"),
        ("<a xmlns='urn:other'/>", "excludes"),
    ] {
        refuses(&wrapper(&[], payload), "Wrapper.payload", reason);
    }
}

#[test]
fn comments_and_processing_instructions() {
    writes::<Annotated>(
        "<id>1</id><value>2</value>",
        r#"<?style plain?><Annotated id="1"><!--first--><value>2<!--metres--></value><?checked?><!--last--></Annotated>"#,
    );
}
