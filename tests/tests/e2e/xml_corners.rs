//! XML that needs a second look: rival names, and values with more than one spelling.

use std::fmt::Debug;

use asn1c_rs_runtime::{Asn1Type, ErrorKind, cxer, exer, xer};
use asn1c_rs_tests::assert_xml;
use asn1c_rs_tests::manual::xer_rivals::{Either, Neighbours};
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
