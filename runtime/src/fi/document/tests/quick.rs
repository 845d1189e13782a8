//! Records whose names come again, so that the quick paths meet them, and meet their faults.

use super::*;

const P: Name<'_> = Name::new("p", "urn:p", "a");
const B: Name<'_> = Name::local("b");

fn records() -> Vec<Event<'static>> {
    use Event::*;
    let record = [
        Start(B),
        Attribute { name: A, value: "v" },
        Attribute {
            name: B,
            value: "a value that is too long to enter the table, with all the words it has",
        },
        Namespace { prefix: "p", uri: "urn:p" },
        Start(P),
        Attribute { name: P, value: "" },
        Start(P),
        Text("t"),
        End(P),
        End(P),
        Start(A),
        Attribute { name: A, value: "\u{E9}" },
        End(A),
        Text("a text that is too long to enter the table"),
        End(B),
    ];
    rooted(record.repeat(4))
}

/// [`read`] holds the quick path to the events and errors of the general one.
#[test]
fn the_paths_of_the_reader_agree_on_every_changed_bit_and_limit() {
    let (events, options) = (records(), Options::new());
    let bytes = write(&Header::default(), &events, &options).unwrap();
    assert_eq!(read(&bytes, &options), Ok(events.iter().map(describe).collect()));
    let refused = (0..bytes.len() * 8).filter(|bit| {
        let mut changed = bytes.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        read(&changed, &options).is_err()
    });
    assert!(refused.count() > bytes.len());
    let limited =
        |max_expansion| Options { max_expansion, max_index_expansion: 0, ..Options::new() };
    let outcomes: Vec<_> = (0..150).map(|limit| read(&bytes, &limited(limit)).is_ok()).collect();
    assert!(outcomes.is_sorted() && outcomes.contains(&false) && outcomes.contains(&true));
}

#[test]
fn a_changed_event_is_refused_or_read_back() {
    let (events, options) = (records(), Options::new());
    for at in 0..events.len() {
        for &event in &events[..16] {
            for end in [at, at + 1] {
                let changed = [&events[..at], &[event], &events[end..]].concat();
                if let Ok(bytes) = write(&Header::default(), &changed, &options) {
                    assert_eq!(read(&bytes, &options), Ok(changed.iter().map(describe).collect()));
                }
            }
        }
    }
}

#[test]
fn names_that_are_many_or_long_are_not_confused() {
    let locals: Vec<_> = (0..600).map(|at| format!("n{at}{}", "x".repeat(at % 7 * 50))).collect();
    let children = locals.iter().map(|local| Name::local(local)).flat_map(|name| {
        [Event::Start(name), Event::Attribute { name, value: "" }, Event::End(name)]
    });
    let (events, options) = (rooted(children.collect::<Vec<_>>().repeat(3)), Options::new());
    let bytes = write(&Header::default(), &events, &options).unwrap();
    assert_eq!(read(&bytes, &options), Ok(events.iter().map(describe).collect()));
}

#[test]
fn every_octet_of_a_string_is_checked() {
    for length in 0..50 {
        assert!(legal::is_plain(&alloc::vec![b' '; length]));
        for (at, octet) in (0..length).flat_map(|at| [(at, 0x1F), (at, 0x80)]) {
            let mut octets = alloc::vec![0x7F; length];
            octets[at] = octet;
            assert!(!legal::is_plain(&octets), "{octet:02X} at {at} of {length}");
        }
    }
}

const _: () = {
    const fn is_send<T: Send>() {}
    is_send::<(Reader<'_>, Writer<'_>)>();
    #[cfg(feature = "std")]
    is_send::<(Reader<'_, std::fs::File>, Writer<'_, std::fs::File>)>();
};
