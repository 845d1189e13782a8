//! The names of style 2, and the options that change names and rows.

use std::collections::BTreeSet;

use crate::Builder;

const BASE: &str = "Base DEFINITIONS AUTOMATIC TAGS ::= BEGIN
    IE ::= CLASS { &id INTEGER UNIQUE, &Value }
    IE-Field {IE : Set} ::= SEQUENCE { id IE.&id ({Set}), value IE.&Value ({Set}{@id}) }
    IE-List {IE : Set} ::= SEQUENCE OF IE-Field {{Set}}
    Maybe {T} ::= CHOICE { no NULL, yes T }
    END";

/// Capitals in angle brackets mark where a test adds to it.
const USER: &str = "User DEFINITIONS AUTOMATIC TAGS ::= BEGIN
    IMPORTS IE, IE-List{}, Maybe{} FROM Base;
    <TYPE>
    Message ::= SEQUENCE {
        ies IE-List {{IEs}}, later IE-List {{Later}}, own IE-List {{ <INLINE> ping }},
        config Maybe {Config}, speed ENUMERATED { slow, fast }, voice ENUMERATED { supported } }
    IEs IE ::= { <ROW> { &id id-count, &Value Count } | ping, ... }
    Later IE ::= { ... <FIRST> }
    ping IE ::= { &id 2, &Value NULL }
    Count ::= INTEGER (0..9)
    Config ::= SEQUENCE { level INTEGER { off(0) } (0..3) DEFAULT off }
    Id ::= INTEGER (0..99)
    id-count Id ::= 1
    END";

fn builder(additions: &[(&str, &str)]) -> Builder {
    let mut user = USER.to_owned();
    for mark in ["<TYPE>", "<INLINE>", "<ROW>", "<FIRST>"] {
        user = user.replace(mark, additions.iter().find(|it| it.0 == mark).map_or("", |it| it.1));
    }
    Builder::new().style(2).deny_warnings(true).source("base.asn", BASE).source("user.asn", user)
}

/// The path of each public item, field, variant and method, with the types that they have.
fn names(builder: &Builder) -> BTreeSet<String> {
    let (mut names, mut module, mut item) = (BTreeSet::new(), "", String::new());
    let rust = builder.generate().unwrap();
    let mut is_definition = true;
    for line in rust
        .lines()
        .filter(|line| !line.trim().starts_with(['/', '#', '}']) || line.contains("end here"))
    {
        let words: Vec<_> = line.split([' ', '(', ';']).filter(|it| !it.is_empty()).collect();
        match (line.len() - line.trim_start().len(), &words[..]) {
            (0, ["pub", "mod", name, ..]) => (module, is_definition) = (name, true),
            (4, ["//", ..]) => is_definition = false,
            _ if !is_definition => {}
            (4, ["pub", "use", _, "as", name] | ["pub", _, name, ..] | ["impl", name, "{"]) => {
                item = format!("{module}::{}", name.trim_end_matches(':'));
                names.insert(item.clone());
            }
            (8, [first, ..]) if *first == "pub" || first.starts_with(char::is_uppercase) => {
                names.insert(format!("{item}: {}", line.trim()));
            }
            _ => {}
        }
    }
    names
}

#[test]
fn these_are_the_names() {
    insta::assert_snapshot!(Vec::from_iter(names(&builder(&[]))).join("\n"));
}

#[test]
fn adding_a_row_a_type_or_a_module_renames_nothing() {
    let other = "Another DEFINITIONS AUTOMATIC TAGS ::= BEGIN
        IMPORTS IE, IE-List{}, Maybe{} FROM Base ping FROM User;
        Config ::= BOOLEAN
        IEs IE ::= { ping }
        T ::= SEQUENCE { a Maybe {Config}, b IE-List {{IEs}}, c IE-List {{ ping, ... }} }
        END";
    let first_type = "A ::= SEQUENCE { a ENUMERATED { supported }, b Maybe {Count} }";
    let changed = [
        builder(&[("<ROW>", "{ &id 3, &Value Count } | { &id 4, &Value NULL } |")]),
        builder(&[("<FIRST>", ", { &id 3, &Value Count }")]),
        builder(&[("<INLINE>", "{ &id -3, &Value Count } |")]),
        builder(&[("<TYPE>", first_type)]),
        builder(&[]).source("another.asn", other),
    ];
    let before = names(&builder(&[]));
    for builder in changed {
        let after = names(&builder);
        assert_eq!(Vec::from_iter(before.difference(&after)), [""; 0]);
        assert!(after.len() > before.len());
    }
    // An equal enumeration takes the definition over, and the old name stands for it.
    let twin = builder(&[("<TYPE>", "A ::= SEQUENCE { a ENUMERATED { slow, fast } }")]);
    assert!(twin.generate().unwrap().contains("pub use self::AA as MessageSpeed;"));
}

#[test]
fn a_tie_is_a_warning_that_names_its_remedy() {
    let tied = builder(&[("<TYPE>", "MessageSpeed ::= BOOLEAN")]);
    let refusal = tied.generate().unwrap_err().to_string();
    assert!(
        refusal.contains("name-tie") && refusal.contains("User.Message.speed.Type"),
        "{refusal}"
    );
    assert!(tied.clone().style(1).generate().is_ok());
    let settled = names(&tied.rename("User.Message.speed.Type", "Pace"));
    assert!(settled.contains("user::Message: pub speed: Pace,"), "{settled:#?}");
}

#[test]
fn anything_can_be_renamed_in_both_styles() {
    let table = [
        ("User", "mine", "mine::Message"),
        ("Message", "Note", "user::NoteSpeed"),
        ("Message.speed", "type", "user::Message: pub r#type: MessageSpeed,"),
        ("Message.speed.slow", "Gentle", "user::MessageSpeed: Gentle,"),
        ("Config.level.off", "ZERO", "user::ConfigLevel: pub const ZERO: Self = Self(0);"),
        ("User.id-count", "COUNT", "user::COUNT"),
    ];
    for (style, (path, name, expected)) in
        [1, 2].into_iter().flat_map(|it| table.map(|row| (it, row)))
    {
        let names = names(&builder(&[]).style(style).rename(path, name));
        assert!(names.contains(expected), "{path} in style {style}: {names:#?}");
    }
    let row = builder(&[]).rename("IEs-Value.id-count", "Total").generate().unwrap();
    assert!(row.contains("Total(Count)") && row.contains("pub fn total(&self)"), "{row}");
}

#[test]
fn a_bad_option_says_what_is_wrong() {
    let table = [
        (builder(&[]).style(3), "there is no style 3"),
        (builder(&[]).rename("Mesage", "A"), "did you mean `Message`?"),
        (builder(&[]).rename("Message", "a b"), "that is no Rust name"),
        (
            builder(&[]).rename("Message", "A").rename("Count", "A"),
            "something beside it has that name",
        ),
        (builder(&[]).words(["a-b"]), "`a-b` is no word"),
        (builder(&[]).root("IEs.pong"), "did you mean `IEs.ping`?"),
    ];
    for (builder, expected) in table {
        let refusal = builder.generate().unwrap_err().to_string();
        assert!(refusal.contains(expected), "{refusal}");
    }
}

#[test]
fn a_root_keeps_the_constants_of_its_tables_and_can_name_rows() {
    for style in [1, 2] {
        let all_rows = names(&builder(&[]).style(style).root("Message"));
        assert!(all_rows.contains("user::ID_COUNT") && all_rows.contains("user::Count"));
        let one_row = names(&builder(&[]).style(style).root("Message").root("IEs.ping"));
        assert!(
            one_row.contains("user::Message") && !one_row.contains("user::Count"),
            "{one_row:#?}"
        );
    }
}

#[test]
fn rustdoc_has_constraints_defaults_and_rows() {
    let rust = builder(&[("<ROW>", "{ &id 3, &Value Count } |")]).style(1).generate().unwrap();
    let expected = [
        "/// The ASN.1 type `Count`. Constraint: `(0..9)`.",
        "/// `level`. Default: `off`.",
        "**Several rows share this variant**",
        "/// - `id-count`: `&id id-count`",
    ];
    for text in expected {
        assert!(rust.contains(text), "{text} is not in {rust}");
    }
}

#[test]
fn a_derived_default_honours_default_components() {
    let module = "M DEFINITIONS ::= BEGIN T ::= SEQUENCE { a INTEGER, b BOOLEAN DEFAULT TRUE } END";
    let rust = Builder::new().source("m.asn", module).derive("T", "Default").generate().unwrap();
    assert!(
        rust.contains("Self::new(Default::default())") && !rust.contains("derive(Default"),
        "{rust}"
    );
}
