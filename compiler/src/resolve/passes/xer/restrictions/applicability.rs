//! The types that each instruction applies to, and the instructions that it combines with.

use asn1c_rs_runtime::__private::TextKind;

use super::{Check, assignment, parts};
use crate::diagnostic::Code;
use crate::model::{Instruction, InstructionKind, Keyword, Kind, TypeId};

impl<'a> Check<'a> {
    /// The first final instruction of each keyword, but for one that is ignored (X.693 34.2.1).
    fn distinct_instructions(&self, id: TypeId) -> Vec<&'a Instruction> {
        let is_enumerated = matches!(self.schema.base_kind(id), Kind::Enumerated(_));
        let mut distinct: Vec<&Instruction> = Vec::new();
        for instruction in &self.schema[id].xer.instructions {
            let keyword = instruction.kind.keyword();
            if (keyword != Keyword::UseNumber || is_enumerated)
                && distinct.iter().all(|it| it.kind.keyword() != keyword)
            {
                distinct.push(instruction);
            }
        }
        distinct
    }

    pub(super) fn applicability(&mut self, id: TypeId) {
        let span = self.base_span(id);
        // These two depend on the others, so a fault in those comes first.
        let depends = |it: &&Instruction| {
            matches!(it.kind.keyword(), Keyword::Attribute | Keyword::DefaultForEmpty)
        };
        let mut instructions = self.distinct_instructions(id);
        instructions.sort_by_key(depends);
        let before = self.found.len();
        for instruction in instructions {
            let keyword = instruction.kind.keyword();
            if depends(&instruction) && self.found.len() > before {
                break;
            }
            if let Some(clause) = needs_modified_encodings(keyword)
                && instruction.inherited_from.is_none()
                && self.unmodified.contains(&self.schema[id].module)
            {
                let message = format!("{keyword} needs MODIFIED-ENCODINGS");
                // One finding serves all the targets of an instruction.
                let mut diagnostic =
                    super::fault(Code::NeedsModifiedEncodings, &message, clause, instruction, span);
                diagnostic.primary.span = instruction.span;
                self.found.push(diagnostic);
            } else if let Some((wanted, clause)) = self.unmet(id, keyword) {
                let message = format!("{keyword} applies only to {wanted}");
                let help = match (keyword, self.schema.base_kind(id)) {
                    (Keyword::Attribute, _) => self.way_to_text(id),
                    _ => Code::InapplicableInstruction.remedy(),
                };
                let other = (span, "this type is not such");
                self.report(
                    Code::InapplicableInstruction,
                    (&message, clause),
                    instruction,
                    other,
                    help,
                );
            }
        }
    }

    /// How to make `id` character-encodable.
    pub(super) fn way_to_text(&self, id: TypeId) -> &'static str {
        match self.schema.base_kind(id) {
            Kind::Boolean | Kind::Enumerated(_) => {
                "Assign TEXT to all of its values, or use GLOBAL-DEFAULTS MODIFIED-ENCODINGS."
            }
            Kind::SequenceOf(_) | Kind::SetOf(_) => "Assign LIST to the type.",
            Kind::Choice(_) => "Assign USE-UNION to the type.",
            _ => "Remove the instruction, or use a type whose values are plain text.",
        }
    }

    pub(super) fn is_utf8_string(&self, id: TypeId) -> bool {
        matches!(
            self.schema.base_kind(id),
            Kind::Text(TextKind::Utf8) | Kind::SetAside(_) | Kind::Error
        )
    }

    /// What `keyword` applies to and the clause that says so, if `id` is something else.
    fn unmet(&self, id: TypeId, keyword: Keyword) -> Option<(&'static str, &'static str)> {
        let kind = self.schema.base_kind(id);
        let is_list = matches!(kind, Kind::SequenceOf(_) | Kind::SetOf(_));
        let is_string = matches!(kind, Kind::Text(kind) if is_restricted_string(*kind));
        let is_sequence = matches!(kind, Kind::Sequence(_));
        let is_choice = matches!(kind, Kind::Choice(_));
        // Beside ANY-ELEMENT, the fault is the combination.
        let is_text = self.schema.is_character_encodable(id) || is_string;
        let (holds, wanted, clause) = match keyword {
            Keyword::AnyAttributes => (
                is_list && parts(self.schema, id).iter().all(|it| self.is_utf8_string(it.ty)),
                "a SEQUENCE OF or SET OF UTF8String",
                "18.2.1",
            ),
            Keyword::AnyElement => (self.is_utf8_string(id), "UTF8String", "19.2.1"),
            Keyword::Attribute => (is_text, "a type that is encoded without tags", "20.2.1"),
            Keyword::Base64 => {
                let is_octets = match kind {
                    Kind::Containing(it) => {
                        !matches!(self.schema.base_kind(it.string), Kind::BitString(_))
                    }
                    _ => matches!(kind, Kind::OctetString | Kind::Open(_)),
                };
                (
                    is_octets || is_string,
                    "OCTET STRING, a character string or an open type",
                    "21.2.1",
                )
            }
            Keyword::Decimal => (matches!(kind, Kind::Real), "REAL", "22.2.1"),
            Keyword::DefaultForEmpty => {
                (is_text || is_sequence, "a type whose content is character data", "23.2.2")
            }
            Keyword::EmbedValues => (is_sequence, "a SEQUENCE", "25.2.1"),
            Keyword::List => (is_list, "a SEQUENCE OF or SET OF", "27.2.1"),
            Keyword::Untagged => (
                is_text || !matches!(kind, Kind::Boolean | Kind::Enumerated(_)),
                "a type that has components, or is encoded without tags",
                "32.2.3",
            ),
            Keyword::UseNil => (is_sequence, "a SEQUENCE", "33.2.1"),
            Keyword::UseOrder => (is_sequence, "a SEQUENCE", "35.2.1"),
            Keyword::UseQName => (is_sequence, "a SEQUENCE", "36.2.1"),
            Keyword::UseType => (is_choice, "a CHOICE", "37.2.1"),
            Keyword::UseUnion => (is_choice, "a CHOICE", "38.2.1"),
            // X.694 12.3.1 assigns it to enumerations too.
            Keyword::Whitespace => (
                is_string || matches!(kind, Kind::Enumerated(_)),
                "a character string or an enumeration",
                "39.2.1",
            ),
            Keyword::Name
            | Keyword::Namespace
            | Keyword::PiOrComment
            | Keyword::Text
            | Keyword::UseNumber => return None,
        };
        (!holds).then_some((wanted, clause))
    }

    pub(super) fn combinations(&mut self, id: TypeId) {
        let instructions = self.distinct_instructions(id);
        for (index, later) in instructions.iter().enumerate() {
            let keyword = later.kind.keyword();
            let mut earlier = instructions.iter().take(index);
            if let Some(earlier) = earlier.find(|it| !combine(it.kind.keyword(), keyword)) {
                let other = earlier.kind.keyword();
                let message = format!("a type cannot have both {other} and {keyword}");
                let label = format!("{other} is assigned here");
                let help = format!("Remove one of them, or cancel one with NOT {other}.");
                let table = if self.schema[id].xer.modified { "15.5.1" } else { "15.5.2" };
                let other = (assignment(earlier), &*label);
                self.report(Code::InstructionClash, (&message, table), later, other, &help);
            }
        }
        if let Some(name) = self.get(id, Keyword::Name) {
            self.name_prefix(id, name);
        }
    }

    /// NAME is no prefix of a type whose other prefixes leave it without a name (X.693 28.2.5).
    fn name_prefix(&mut self, id: TypeId, name: &Instruction) {
        let is_prefix =
            |it: &&Instruction| it.source == super::Source::Prefix && it.inherited_from.is_none();
        let nameless = [Keyword::AnyAttributes, Keyword::AnyElement, Keyword::Untagged];
        let other = nameless.into_iter().filter_map(|it| self.get(id, it)).find(is_prefix);
        if let (Some(other), InstructionKind::Name(_), true) = (other, &name.kind, is_prefix(&name))
        {
            let message = format!("NAME and {} cannot both be prefixes", other.kind.keyword());
            let other = (other.span, "this leaves no name to change");
            self.report(Code::InstructionClash, (&message, "28.2.5"), name, other, "Remove NAME.");
        }
    }
}

/// Whether `kind` is a restricted character string type, or is defined as one (X.680 41, 46 to 48).
pub(super) fn is_restricted_string(kind: TextKind) -> bool {
    use TextKind::*;
    !matches!(kind, Time | Date | TimeOfDay | DateTime | Duration | OidIri | RelativeOidIri)
}

/// The clause by which table 3 has `keyword` as not permitted.
fn needs_modified_encodings(keyword: Keyword) -> Option<&'static str> {
    Some(match keyword {
        Keyword::AnyAttributes => "18.2.12",
        Keyword::AnyElement => "19.2.10",
        Keyword::Decimal => "22.2.3",
        Keyword::DefaultForEmpty => "23.2.7",
        Keyword::EmbedValues => "25.2.8",
        Keyword::Namespace => "29.2.1",
        Keyword::Untagged => "32.2.5",
        Keyword::UseNil => "33.2.6",
        Keyword::UseOrder => "35.2.7",
        Keyword::UseQName => "36.2.3",
        Keyword::UseType => "37.2.4",
        Keyword::UseUnion => "38.2.7",
        _ => return None,
    })
}

/// Table 2. Among the instructions that table 3 permits, it says the same.
fn combine(a: Keyword, b: Keyword) -> bool {
    use Keyword::*;
    let permits = |a, b| match a {
        Name | Namespace => true,
        // These meet only on an enumeration.
        Whitespace if matches!(b, Text | UseNumber) => true,
        Base64 | Decimal | List | Text | UseNumber | UseQName | UseUnion | Whitespace => {
            matches!(b, Attribute | DefaultForEmpty | PiOrComment | Untagged)
        }
        EmbedValues | UseNil | UseOrder => {
            matches!(b, DefaultForEmpty | EmbedValues | PiOrComment | UseNil | UseOrder)
        }
        DefaultForEmpty | UseType => b == PiOrComment,
        AnyAttributes | AnyElement | Attribute | PiOrComment | Untagged => false,
    };
    permits(a, b) || permits(b, a)
}
