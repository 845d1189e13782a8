// A program against `frozen/style-2.asn`. It is included once for each output, which is `root`.

use asn1c_rs_runtime::{Any, Containing, MemberFaultKind, Options, Rules, Unknown, der};
use root::styled::{LetterIesValue as Value, *};
use root::styled_base::{FieldRow, Urgency};

fn fields() -> LetterIesList {
    [Value::OldCount(Count(1)), Value::NewCount(Count(2)), Value::Ping].try_into().unwrap()
}

#[test]
fn each_row_has_a_variant_and_fills_in_its_columns() {
    let octets = der::to_vec(&fields()).unwrap();
    let fields: LetterIesList = der::from_slice(&octets).unwrap();
    let marks: Vec<_> = fields.iter().map(|field| (field.id, field.urgency)).collect();
    assert_eq!(marks, [(1, Urgency::High), (2, Urgency::Low), (3, Urgency::Low)]);
    assert_eq!(fields[1].value, Some(Value::NewCount(Count(2))));
    assert_eq!(
        (fields.old_count(), fields.new_count()),
        (Ok(Some(&Count(1))), Ok(Some(&Count(2))))
    );
    assert_eq!((fields.ping(), fields.field_4()), (Ok(Some(&())), Ok(None)));

    let crossed = LetterIesField { id: 2, ..fields[0].clone() };
    assert!(der::to_vec(&crossed).is_err());
    assert!(LetterIesField::try_from(Value::Raw(Any::new(Rules::Der, [5, 0]))).is_err());
    assert_eq!(Letter::default_single().value, Some(Value::NewCount(Count(9))));
}

#[test]
fn columns_can_be_read() {
    let label = Some("old".parse().unwrap());
    let old = FieldRow { id: 1, urgency: Urgency::High, label, allowed: &[Urgency::High] };
    assert_eq!((Value::ROWS.len(), &Value::ROWS[0]), (5, &old));
    assert_eq!((Value::OldCount(Count(0)).row(), fields()[0].row()), (Some(&old), Some(&old)));
    assert_eq!(Value::ROWS[1].allowed, [Urgency::Low, Urgency::High]);
    assert_eq!(LetterIesField::new(5, Urgency::Low).row(), Some(&Value::ROWS[4]));
    assert_eq!(LetterIesField::new(6, Urgency::Low).row(), None);
}

#[test]
fn one_call_finds_every_fault_of_a_list() {
    use MemberFaultKind::*;

    let mut fields = fields();
    assert_eq!(fields.check(|row| row.id < 4), Ok(()));
    fields[0].urgency = Urgency::Low;
    fields.extend([2, 9, 9].map(|id| LetterIesField::new(id, Urgency::Low)));
    let faults = fields.check(|row| row.id == 4).unwrap_err();
    let found: Vec<_> = faults.iter().map(|it| (it.kind(), it.member(), it.row())).collect();
    let expected = [
        (WronglyMarked, Some(0), Some(0)),
        (Repeated, Some(3), Some(1)),
        (Repeated, Some(5), None),
        (Missing, None, Some(3)),
    ];
    assert_eq!(found, expected);
    assert_eq!(fields.new_count().unwrap_err().path(), "id-newCount");

    let stranger = Batch::from([Call::new(0, 7, Containing::from_octets([5, 0]))]);
    let faults = stranger.check(|_| false).unwrap_err();
    assert_eq!(faults.to_string(), "member 0 is in no row of the table");
}

#[test]
fn a_value_that_did_not_decode_is_not_taken_for_absent() {
    let call = Call::from_value(1, CallArgument::Ping).unwrap();
    assert_eq!(Batch::from([call]).ping(), Ok(Some(&())));
    let faulty =
        der::to_vec(&[Call::new(1, 3, Containing::from_octets([1, 1, 0]))].to_vec()).unwrap();
    let faulty: Batch = der::from_slice(&faulty).unwrap();
    assert!(faulty.ping().is_err());
    let fault = *faulty.check(|_| false).unwrap_err().iter().next().unwrap();
    assert_eq!((fault.kind(), fault.name()), (MemberFaultKind::BadValue, Some("field-ping")));

    let mismatched = b"\x30\x0C\x30\x0A\x80\x01\x01\x81\x01\x01\xA2\x02\x05\x00";
    let fields: LetterIesList = der::from_slice_with(mismatched, &Options::lenient()).unwrap();
    assert!(fields.old_count().is_err());
}

#[test]
fn a_set_of_values_fills_in_its_only_one_and_is_checked() {
    let call = Call::from_value(1, CallArgument::Field6(Count(1))).unwrap();
    assert_eq!(call.urgency, Urgency::High);
    let faults = Batch::from([Call { urgency: Urgency::Low, ..call }]).check(|_| false);
    assert_eq!(faults.unwrap_err().to_string(), "member 0, FIELD-6, is not marked as its row says");
}

#[test]
fn other_shapes_of_member_work() {
    let mut attributes = LetterAttributes::try_from([Value::NewCount(Count(1))]).unwrap();
    assert_eq!((attributes.new_count(), attributes.ping()), (Ok(vec![&Count(1)]), Ok(vec![])));
    attributes.push(Value::Ping.try_into().unwrap());
    let pair = LetterIesPair::new(
        1,
        2,
        LetterIesPairLeft::OldCount(Count(1)),
        LetterIesPairRight::NewCount(Count(2)),
    );
    let later = LaterIesField {
        value: Some(LaterIesValue::Raw(Any::new(Rules::Der, [5, 0]))),
        ..LaterIesField::new(8, Urgency::Low)
    };
    let letter = Letter {
        later: Some([later].into()),
        attributes: Some(attributes),
        pair: Some(pair),
        inline: Some(LetterInlineList::try_from(vec![LetterInlineFieldValue::Ping]).unwrap()),
        change: Some(EitherLevel::Release),
        ..Letter::new(fields())
    };
    let outer = Letter::new([Value::Field4(letter.clone().into())].try_into().unwrap());
    let outer: Letter = der::from_slice(&der::to_vec(&outer).unwrap()).unwrap();
    assert_eq!(outer.protocol_ies.field_4(), Ok(Some(&letter)));
    assert_eq!(
        serde_json::from_str::<Letter>(&serde_json::to_string(&letter).unwrap()).unwrap(),
        letter
    );
}

#[test]
fn values_print_and_parse_by_name() {
    let unknown = Gain::UnknownExtension(Unknown::from_number(7));
    assert_eq!(format!("{} {} {unknown}", Gain::Db_6, Tuned(Gain::Db6)), "dB-6 dB6 7");
    assert_eq!(("dB9".parse(), "Db9".parse::<Gain>().ok()), (Ok(Gain::Db9), None));
    assert!([Gain::Db_6, Gain::Db6, Gain::Db9, unknown].is_sorted());
    assert_eq!(format!("{} {} {}", Level::FULL, Level(3), Wide::NONE), "full 3 none");
    assert_eq!(
        ["off", "3", "300", "x"].map(|it| it.parse().ok()),
        [Some(Level::OFF), Some(Level(3)), None, None]
    );
    let rights: Rights = "{ write, 5 }".parse().unwrap();
    assert_eq!((rights.write(), rights.to_string()), (true, "{write, 5}".to_owned()));
    assert_eq!(("{}".parse(), "read,".parse::<Rights>().ok()), (Ok(Rights::default()), None));
    let title = Title::DnsName("a.example".parse().unwrap());
    assert_eq!(
        (title.to_string().as_str(), Motto::Title(title).as_str()),
        ("a.example", Some("a.example"))
    );
    assert_eq!(format!("{rights:?} {:?}", Level::OFF), "Rights({write, 5}) Level(off)");
    assert_eq!(u16::from(Count(4)), 4);
    assert!(!format!("{:?}", Letter::new(fields())).contains("unknown_extensions"));
}

#[test]
fn equal_enumerations_are_one_type() {
    let abilities =
        Abilities { video: Some(Supported::Supported), ..Abilities::new(AbilitiesDown::Slow) };
    let swapped = Abilities { voice: abilities.video, up: abilities.down, ..abilities };
    assert_eq!(swapped.up, AbilitiesUp::Slow);
    assert_eq!(
        der::to_vec(&swapped).unwrap(),
        b"\x30\x0C\x80\x01\x00\x81\x01\x00\x82\x01\x00\x83\x01\x00"
    );
}
