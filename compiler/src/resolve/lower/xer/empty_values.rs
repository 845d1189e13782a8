//! The values of DEFAULT-FOR-EMPTY (X.693 23.1).

use std::collections::HashMap;
use std::sync::Arc;

use asn1c_rs_grammar::ast;

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstructionKind, Keyword, Kind, Presence, TypeId, Value, WrittenValue};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

/// The value of the last DEFAULT-FOR-EMPTY that is assigned to each node.
pub(super) type EmptyValues<'a> = HashMap<TypeId, (&'a ast::Value, Context)>;

impl<'a> Resolver<'a> {
    /// Reads the value of the DEFAULT-FOR-EMPTY of `id`, if it has one that a type can govern.
    pub(super) fn read_empty_value(&mut self, id: TypeId, values: &EmptyValues<'a>) -> Option<()> {
        let instructions = &self.schema[id].xer.instructions;
        let index =
            instructions.iter().position(|it| it.kind.keyword() == Keyword::DefaultForEmpty)?;
        let owner = instructions[index].inherited_from.unwrap_or(id);
        let &(written, context) = values.get(&owner)?;
        let governor = self.content_type(id)?;
        let value = self.checked_value(written, governor, context)?;
        if self.schema.character_data(governor, &value).is_none()
            && !value.any_part(&|part| *part == Value::Error)
        {
            let message = "this value of DEFAULT-FOR-EMPTY cannot be written as text alone";
            let error =
                Diagnostic::new(Code::InvalidInstruction, message, written.span, "unsupported");
            self.report(
                error.help(
                    "Choose a value that needs no encoding, and whose namespace name is a URI.",
                ),
            );
        }
        let value = Arc::new(WrittenValue { value, span: written.span });
        self.schema[id].xer.instructions[index].kind =
            InstructionKind::DefaultForEmpty(governor, value);
        Some(())
    }

    /// The type whose character data is the content of `id` (X.693 23.1.5).
    fn content_type(&mut self, id: TypeId) -> Option<TypeId> {
        self.known_base(id)?;
        let schema = &self.schema;
        let has = |id: TypeId, keyword| schema[id].xer.has(keyword);
        let content = match schema.base_kind(id) {
            Kind::Sequence(record) if has(id, Keyword::EmbedValues) => {
                let Kind::SequenceOf(list) = schema.base_kind(record.components.first()?.ty) else {
                    return None;
                };
                list.item
            }
            Kind::Sequence(record) if !has(id, Keyword::UseQName) => {
                let is_nillable = has(id, Keyword::UseNil);
                let content = record.components.iter().rfind(|it| match is_nillable {
                    true => {
                        matches!(it.presence, Presence::Optional) && !has(it.ty, Keyword::Attribute)
                    }
                    false => has(it.ty, Keyword::Untagged) && schema.is_character_encodable(it.ty),
                });
                content?.ty
            }
            _ => id,
        };
        schema.is_character_encodable(content).then_some(content)
    }
}
