//! Seeded random documents.

use alloc::vec;

use super::*;
use crate::ErrorKind;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn name(&mut self) -> &'static str {
        self.pick(&["a", "b", "été", "a-name-of-more-than-sixteen-octets"])
    }

    fn text(&mut self) -> &'static str {
        self.pick(&[
            "t",
            "<&>",
            "\r\n",
            "\u{1F600}\u{FFFD}",
            "a text that is too long to enter a table",
        ])
    }

    fn id(&mut self) -> ExternalId<'static> {
        ExternalId { system: self.pick(&["", "s"]), public: self.pick(&["", "p"]) }
    }

    fn instruction(&mut self) -> Event<'static> {
        Event::Instruction { target: self.name(), content: self.pick(&["", "c"]) }
    }

    fn element(
        &mut self,
        mut uris: [&'static str; 2],
        depth: usize,
        out: &mut Vec<Event<'static>>,
    ) {
        for (prefix, uri) in ["", "p"].into_iter().zip(&mut uris) {
            if depth == 0 || self.below(4) == 0 {
                *uri = self.pick(&["urn:u", if prefix.is_empty() { "" } else { "urn:v" }]);
                out.push(Event::Namespace { prefix, uri });
            }
        }
        let (prefix, namespace) = self.pick(&[("", uris[0]), ("p", uris[1])]);
        let name = Name::new(prefix, namespace, self.name());
        out.push(Event::Start(name));
        for (prefix, uri) in
            [("", ""), ("p", uris[1]), ("xml", "http://www.w3.org/XML/1998/namespace")]
        {
            if self.below(3) == 0 {
                let (name, text) = (Name::new(prefix, uri, self.name()), self.text());
                out.push(Event::Attribute { name, value: self.pick(&["", text]) });
            }
        }
        for _ in 0..self.below(6 - depth) {
            match self.below(10) {
                0 | 1 => out.push(Event::Text(self.text())),
                2 => out.push(Event::Cdata(self.text())),
                3 => out.push(Event::Comment(self.text())),
                4 => out.push(self.instruction()),
                5 => out.push(Event::EntityReference { name: self.name(), id: self.id() }),
                _ => self.element(uris, depth + 1, out),
            }
        }
        out.push(Event::End(name));
    }

    fn events(&mut self) -> Vec<Event<'static>> {
        let mut events = vec![Event::Comment(""); self.below(2)];
        if self.below(2) == 0 {
            events.push(Event::StartDoctype(self.id()));
            events.extend(vec![self.instruction(); self.below(2)]);
            events.push(Event::EndDoctype);
        }
        self.element(["", ""], 0, &mut events);
        events.extend(vec![self.instruction(); self.below(2)]);
        events
    }

    fn vocabulary(&mut self) -> Vocabulary {
        let (events, mut builder) = (self.events(), Vocabulary::builder());
        if self.below(2) == 0 {
            let sample = write(&Header::default(), &events, &Options::new()).unwrap();
            return Vocabulary::from_document(&sample, &Options::new()).unwrap();
        }
        events.into_iter().for_each(|event| builder.learn(event).unwrap());
        builder.build()
    }

    fn document(&mut self) -> (Header, Vec<Event<'static>>, Options) {
        let mut options = Options::new();
        options.fi.set_utf16(self.below(3) == 0).set_indexing(Indexing::under(self.below(60)));
        if self.below(2) == 0 {
            options.fi.encode_with("urn:vocabulary", self.vocabulary());
        }
        let (name, public) = (String::from(self.name()), String::from(self.id().public));
        let notation = Notation {
            name: name.clone(),
            system: self.id().system.into(),
            public: public.clone(),
        };
        let entity = UnparsedEntity { name, system: "s".into(), public, notation: "n".into() };
        let datum = AdditionalData { uri: "urn:data".into(), octets: vec![0xFF] };
        let header = Header {
            declaration: Declaration::all().nth(self.below(12)),
            additional_data: vec![datum; self.below(3)],
            external_vocabulary: None,
            initial_vocabulary: (self.below(2) == 0).then(|| self.vocabulary()),
            notations: vec![notation; self.below(3)],
            unparsed_entities: vec![entity; self.below(3)],
            encoding: self.pick(&[None, Some("UTF-16")]).map(String::from),
            standalone: self.pick(&[None, Some(false), Some(true)]),
            version: self.pick(&[None, Some("1.0"), Some("1.1")]).map(String::from),
        };
        (header, self.events(), options)
    }
}

#[test]
fn documents_survive_a_round_trip() {
    let properties = |header: Header| {
        format!("{:?}", Header { external_vocabulary: None, initial_vocabulary: None, ..header })
    };
    let mut random = Random(1);
    for _ in 0..500 {
        let (header, events, options) = random.document();
        let bytes = write(&header, &events, &options).unwrap();
        assert_eq!(read(&bytes, &options), Ok(events.iter().map(describe).collect()));
        assert_eq!(
            properties(Reader::new(&bytes, &options).unwrap().header().clone()),
            properties(header)
        );
    }
}

#[test]
fn a_cut_is_incomplete_and_a_changed_octet_is_refused_or_well_formed() {
    let mut random = Random(2);
    for _ in 0..12 {
        let (header, events, options) = random.document();
        let bytes = write(&header, &events, &options).unwrap();
        for at in 0..bytes.len() {
            let error = read(&bytes[..at], &options).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (ErrorKind::Incomplete, Some(at)));

            let (mut changed, mut copy) = (bytes.clone(), Vec::new());
            changed[at] ^= 1 << random.below(8);
            let Ok(events) = read(&changed, &options) else { continue };
            let mut reader = Reader::new(&changed, &options).unwrap();
            let mut writer = Writer::new(&mut copy, reader.header(), &options).unwrap();
            while let Some(event) = reader.next_event().unwrap() {
                writer.event(event).unwrap();
            }
            writer.finish().unwrap();
            assert_eq!(read(&copy, &options), Ok(events));
        }
    }
}
