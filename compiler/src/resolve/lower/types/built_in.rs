//! The built-in types that are written as a name, and INSTANCE OF.

use std::sync::LazyLock;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, SimpleType, TypeKind};
use asn1c_rs_runtime::__private::{Tag, TextKind};

use crate::model::{Component, Kind, ModuleId, Presence, Record, TagMode, TypeId, WrittenTag};
use crate::resolve::lower::classes::FieldType;
use crate::resolve::lower::context::{Context, Entity};
use crate::resolve::lower::names::Lookup;
use crate::resolve::lower::resolver::Resolver;

/// What XML calls an open type where it needs a name: X.680 gives it none.
pub(super) const OPEN_TYPE: &str = "OPEN_TYPE";

/// The fields that INSTANCE OF takes from its class.
static INSTANCE_FIELDS: LazyLock<[ast::Name; 2]> = LazyLock::new(|| {
    ["&id", "&Type"].map(|text| ast::Name { text: text.to_owned(), span: Span::default() })
});

/// The name of a built-in type in X.680 table 4, before `_` joins its words; else empty.
pub(super) fn type_name(kind: &TypeKind) -> &'static str {
    use SimpleType::{CharacterString, EmbeddedPdv, External};
    match kind {
        TypeKind::Simple(External | EmbeddedPdv | CharacterString)
        | TypeKind::Sequence(_)
        | TypeKind::InstanceOf(_) => "SEQUENCE",
        TypeKind::Simple(simple) => simple.name(),
        TypeKind::Integer(_) => "INTEGER",
        TypeKind::BitString(_) => "BIT STRING",
        TypeKind::Enumerated(_) => "ENUMERATED",
        TypeKind::Set(_) => "SET",
        TypeKind::Choice(_) => "CHOICE",
        TypeKind::SequenceOf(_) => "SEQUENCE OF",
        TypeKind::SetOf(_) => "SET OF",
        _ => "",
    }
}

impl<'a> Resolver<'a> {
    /// A type of the built-in module.
    pub(crate) fn built_in_type(&mut self, name: &str) -> Option<TypeId> {
        match self.plain_definition(self.assigned(ModuleId::BUILT_IN, name)?) {
            Entity::Type(ty) => Some(ty),
            _ => None,
        }
    }

    /// What the module means by the name of `simple`, if it predates that type and has its own.
    pub(crate) fn own_type(&mut self, simple: SimpleType, at: Context) -> Option<Entity> {
        use SimpleType::{Date, DateTime, Duration, OidIri, RelativeOidIri, Time, TimeOfDay};
        if !matches!(
            simple,
            Date | DateTime | Duration | OidIri | RelativeOidIri | Time | TimeOfDay
        ) {
            return None;
        }
        let Lookup::Assignment(id) = self.lookup_in(self.module_of(at), simple.name()) else {
            return None;
        };
        Some(self.plain_definition(id))
    }

    pub(super) fn simple_kind(&mut self, simple: SimpleType) -> Option<Kind> {
        let mut associated = |name| self.built_in_type(name).map(Kind::Reference);
        Some(Kind::Text(match simple {
            SimpleType::Boolean => return Some(Kind::Boolean),
            SimpleType::Null => return Some(Kind::Null),
            SimpleType::Real => return Some(Kind::Real),
            SimpleType::OctetString => return Some(Kind::OctetString),
            SimpleType::ObjectIdentifier => return Some(Kind::ObjectIdentifier),
            SimpleType::RelativeOid => return Some(Kind::RelativeOid),
            SimpleType::External => return associated("External"),
            SimpleType::EmbeddedPdv => return associated("EmbeddedPdv"),
            SimpleType::CharacterString => return associated("CharacterString"),
            SimpleType::OidIri => TextKind::OidIri,
            SimpleType::RelativeOidIri => TextKind::RelativeOidIri,
            SimpleType::Time => TextKind::Time,
            SimpleType::Date => TextKind::Date,
            SimpleType::TimeOfDay => TextKind::TimeOfDay,
            SimpleType::DateTime => TextKind::DateTime,
            SimpleType::Duration => TextKind::Duration,
            SimpleType::UtcTime => TextKind::UtcTime,
            SimpleType::GeneralizedTime => TextKind::GeneralizedTime,
            SimpleType::ObjectDescriptor => TextKind::ObjectDescriptor,
            SimpleType::BmpString => TextKind::Bmp,
            SimpleType::GeneralString => TextKind::General,
            SimpleType::GraphicString => TextKind::Graphic,
            SimpleType::Ia5String => TextKind::Ia5,
            SimpleType::Iso646String | SimpleType::VisibleString => TextKind::Visible,
            SimpleType::NumericString => TextKind::Numeric,
            SimpleType::PrintableString => TextKind::Printable,
            SimpleType::T61String | SimpleType::TeletexString => TextKind::Teletex,
            SimpleType::UniversalString => TextKind::Universal,
            SimpleType::Utf8String => TextKind::Utf8,
            SimpleType::VideotexString => TextKind::Videotex,
        }))
    }

    /// The associated type of INSTANCE OF (X.681 C.7).
    pub(super) fn instance_of(
        &mut self,
        id: TypeId,
        class: &'a ast::Reference,
        at: Context,
    ) -> Option<Record> {
        let span = class.span;
        let class = match self.reference(class, at) {
            Entity::Class(class) if INSTANCE_FIELDS.iter().all(|it| self.has_field(class, it)) => {
                class
            }
            found @ Entity::Class(_) => return self.wrong_kind(found, "TYPE-IDENTIFIER", span),
            other => return self.wrong_kind(other, "a class", span),
        };
        let mut record = Record::default();
        for (index, (name, field)) in ["type-id", "value"].iter().zip(&*INSTANCE_FIELDS).enumerate()
        {
            let ty = self.derived_node(Kind::Error, span, at.inside(id, index));
            let field = FieldType { class, path: std::slice::from_ref(field) };
            self.schema[ty].kind = self.field_kind(ty, field)?;
            let (name, presence) = (name.to_string(), Presence::Required);
            record.components.push(Component {
                name,
                ty,
                presence,
                addition: None,
                doc: None,
                span,
            });
        }
        let tag = |tag, mode| vec![WrittenTag { tag, mode, span }];
        self.schema[id].written_tags = tag(Tag::universal(8), TagMode::Implicit);
        self.schema[record.components.last()?.ty].written_tags =
            tag(Tag::context(0), TagMode::Explicit);
        Some(record)
    }
}
