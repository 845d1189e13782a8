//! XML that needs a second look: rival names, and values with more than one spelling.

use std::fmt::Debug;

use asn1c_rs_runtime::{Asn1Type, ErrorKind, cxer, exer, fi, xer};
use asn1c_rs_tests::assert_xml;
use asn1c_rs_tests::manual::xer_rivals::{Either, Neighbours, Trailed};
use asn1c_rs_tests::modified_corners::*;
use asn1c_rs_tests::unmodified_corners::*;

fn document<T: Asn1Type>(content: &str) -> String {
    format!("<{0}>{content}</{0}>", T::TYPE.name)
}

#[track_caller]
fn basic<T: Asn1Type>(content: &str) -> T {
    xer::from_slice(document::<T>(content).as_bytes()).unwrap()
}

fn extended<T: Asn1Type>(content: &str) -> asn1c_rs_runtime::Result<T> {
    exer::from_slice(document::<T>(content).as_bytes())
}

/// Checks that the value with one content in BASIC-XER has the other in EXTENDED-XER.
#[track_caller]
fn corresponds<T: Asn1Type + PartialEq + Debug>(content: &str, instructed: &str) {
    assert_xml(basic::<T>(content), &document::<T>(instructed));
}

#[test]
fn any_element_is_refused_exactly_where_a_neighbour_would_take_it() {
    for presence in 0..12 {
        let tail = "<tail/>".repeat(presence % 2);
        let near = "<near/>".repeat(presence / 2 % 2);
        let items = "<item/>".repeat(presence / 4);
        for name in ["head", "tail", "item", "near", "other"] {
            let value: Neighbours = basic(&format!(
                "<group><head/>{tail}</group><pair>{items}</pair>{near}<rest>&lt;{name}/></rest>"
            ));
            let content = format!("<head/>{tail}{items}{near}<{name}/>");
            let reads_back = extended(&content).as_ref() == Ok(&value);
            assert_eq!(exer::to_vec(&value).is_ok(), reads_back, "{content}");
        }
    }
}

#[test]
fn a_name_goes_before_an_earlier_wildcard() {
    corresponds::<Either>("<known/>", "<known/>");
    corresponds::<Either>("<other>&lt;x/></other>", "<x/>");
    assert!(exer::to_vec(&basic::<Either>("<other>&lt;known/></other>")).is_err());
}

#[test]
fn an_untagged_list_ends_when_it_is_full() {
    let row = "<cell>1</cell><cell>2</cell>";
    corresponds::<Rows>(&format!("<SEQUENCE_OF>{row}</SEQUENCE_OF>").repeat(2), &row.repeat(2));
    assert!(extended::<Rows>(&format!("{row}<cell>3</cell>")).is_err());
}

#[test]
fn a_default_for_empty_keeps_its_alternative() {
    assert_eq!(extended::<Code>(""), Ok(basic("<text>39</text>")));
    corresponds::<Code>("<number>39</number>", "39");
}

#[test]
fn a_value_takes_another_spelling_where_its_usual_one_would_mislead() {
    corresponds::<Filled>("<list/><data/>", "<list> </list><data> </data>");
    corresponds::<Switches>("<level>1</level><flag><true/></flag><level>2</level>", "+01 true 2");
}

#[test]
fn qualified_instructions_rename_the_elements_of_values() {
    corresponds::<Renamed>(
        "<on><true/></on><colour><red/></colour>",
        "<on><yes/></on><colour><RED/></colour>",
    );
    assert_eq!(
        extended::<Renamed>("<count><DOZEN/></count><rights><RUN/> <READ/></rights>"),
        Ok(basic("<count>12</count><rights>101</rights>"))
    );
    corresponds::<Bell>("a<bel/>", r#"a<c:bel xmlns:c="urn:controls"/>"#);
    assert!(extended::<Bell>("a<bel/>").is_err());
}

#[test]
fn a_form_needs_the_instruction_that_gives_it() {
    for content in [
        "<on><true/></on>",
        "<on>false</on>",
        "<colour>red</colour>",
        "<count>dozen</count>",
        "<rights>run</rights>",
        "<ratio>INF</ratio>",
    ] {
        assert!(extended::<Renamed>(content).is_err(), "{content}");
    }
    assert!(extended::<Filled>("<list/><data>CA FE</data>").is_err());
}

#[test]
fn the_outermost_type_decides_the_control_namespace() {
    corresponds::<Host>("<guest/>", r#"<guest xmlns:asn1="urn:oid:2.1.5.2.0.1" asn1:nil="true"/>"#);
}

#[test]
fn the_items_of_a_value_list_keep_their_markup() {
    corresponds::<Remarked>("<true/><false/>", "<!--next--><true/><!--next--><false/>");
}

#[test]
fn canonical_xer_has_contents_only_as_an_element() {
    let error = cxer::from_slice::<Wrapped>(b"<Wrapped>020105</Wrapped>").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotCanonical);
    assert!(cxer::from_slice::<Wrapped>(b"<Wrapped><INTEGER>5</INTEGER></Wrapped>").is_ok());
}

/// Checks that the value of `xml` is written, as text and as Fast Infoset, so that it reads back.
#[track_caller]
fn survives<T: Asn1Type + PartialEq + Debug>(xml: &str) {
    let value: T = exer::from_slice(xml.as_bytes()).unwrap();
    assert_eq!(exer::from_slice(&exer::to_vec(&value).unwrap()).as_ref(), Ok(&value), "{xml}");
    assert_eq!(fi::from_slice(&fi::to_vec(&value).unwrap()), Ok(value), "{xml}");
}

#[test]
fn an_item_without_an_element_is_neither_read_nor_written() {
    corresponds::<Scattered>("<sparse><cell/></sparse><one/>", "<cell/><one/>");
    assert_eq!(extended::<Scattered>("<other/>").unwrap_err().kind(), ErrorKind::Malformed);
    let error = exer::to_vec(&basic::<Scattered>("<one/><sparse/>")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Inexpressible);
}

#[test]
fn a_whole_decimal_is_told_from_an_integer() {
    survives::<Priced>("<Priced price='1.0'/>");
    survives::<Priced>("<Priced price='-20.'/>");
}

#[test]
fn an_untagged_union_has_a_type_attribute_only_where_it_has_an_element() {
    let flag = r#"<Bare xmlns:c="urn:oid:2.1.5.2.0.1" c:type="flag">1</Bare>"#;
    let boxed = exer::from_slice::<Boxed>(flag.replace("Bare", "Boxed").as_bytes());
    assert_eq!(boxed, Ok(basic("<content><number>1</number></content>")));
    assert_eq!(exer::from_slice::<Bare>(flag.as_bytes()), Ok(basic("<flag><true/></flag>")));
}

#[test]
fn a_comment_is_not_content_for_default_for_empty() {
    corresponds::<Noted>("<data/>", "<!--c--> ");
}

#[test]
fn an_unknown_extension_may_have_a_name_that_the_xml_does_not_use() {
    survives::<Shuffled>("<Shuffled><order/><a/></Shuffled>");
    survives::<Hues>("<Hues><named><red/></named><worded>red</worded></Hues>");
    survives::<Hues>("<Hues><named><R/></named><worded><R/></worded></Hues>");
}

#[test]
fn the_prefixes_of_a_document_bind_no_word_of_what_is_passed_on() {
    survives::<Spaced>(r#"<p:Spaced xmlns:p="urn:s"><new a="ns1:x">s:y</new></p:Spaced>"#);
}

#[test]
fn a_kept_attribute_needs_a_namespace_name_that_its_format_can_hold() {
    let with = |uri| format!("<Spaced xmlns='urn:s' xmlns:p='{uri}' p:a='1'/>");
    survives::<Spaced>(&with("a b"));
    for uri in [" ", " a", "a&#9;"] {
        let error = exer::from_slice::<Spaced>(with(uri).as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Malformed, "{uri}");
    }
}

#[test]
fn untagged_is_ignored_on_a_document() {
    survives::<Sealed>("<Sealed>020105</Sealed>");
}

#[test]
fn an_alternative_that_has_an_element_leaves_the_others_no_rivals() {
    survives::<Trailed>("<Trailed><cell/><one/></Trailed>");
    assert!(
        exer::to_vec(&basic::<Trailed>("<first><sparse/></first><rest>&lt;one/></rest>")).is_err()
    );
}
