//! Classes, and objects in the default syntax.

use super::Reader;
use crate::{
    ast::*,
    syntax::{Children, Node, Result, Rule},
};

impl<'t> Reader<'t> {
    pub(super) fn class(&mut self, node: &Node<'t>) -> Result<Class> {
        let fields = node.children().only(Rule::field_spec).map(|field| self.field_spec(&field));
        let mut parts = node.children();
        let syntax = parts.seek(Rule::SYNTAX).map(|_| syntax_items(parts));
        Ok(Class { fields: fields.collect::<Result<_>>()?, syntax, span: node.span() })
    }

    fn field_spec(&mut self, node: &Node<'t>) -> Result<FieldSpec> {
        let mut parts = node.children();
        let name = parts.required()?.name();
        let governor = if let Some(path) = parts.accept(Rule::field_path) {
            Some(FieldGovernor::Field(
                path.children().only(Rule::field_name).map(|field| field.name()).collect(),
            ))
        } else {
            parts.accept(Rule::ty).map(|ty| self.ty(&ty).map(FieldGovernor::Type)).transpose()?
        };
        let (unique, optional) = (parts.eat(Rule::UNIQUE), parts.eat(Rule::OPTIONAL));
        let default = parts.seek(Rule::term).map(|term| self.setting(&term)).transpose()?;
        let span = node.span();
        Ok(FieldSpec {
            name,
            governor,
            unique,
            optional,
            default,
            doc: self.source.doc(span),
            span,
        })
    }

    pub(crate) fn default_syntax(&mut self, node: &Node<'t>) -> Result<Vec<FieldSetting>> {
        let settings = node.children().only(Rule::field_setting).map(|field| {
            let mut parts = field.children();
            Ok(FieldSetting {
                name: parts.required()?.name(),
                setting: self.setting(&parts.required()?)?,
            })
        });
        settings.collect()
    }
}

fn syntax_items(parts: Children<'_>) -> Vec<SyntaxItem> {
    let items = parts.filter_map(|part| match part.rule() {
        Rule::literal | Rule::comma => Some(SyntaxItem::Literal(part.name())),
        Rule::field_name => Some(SyntaxItem::Field(part.name())),
        Rule::optional_group => {
            Some(SyntaxItem::Optional(syntax_items(part.children()), part.span()))
        }
        _ => None,
    });
    items.collect()
}
