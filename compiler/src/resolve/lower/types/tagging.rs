//! Tags as they are written (X.680 31.2).

use asn1c_rs_grammar::ast::{self, TagClass, TypeKind};
use asn1c_rs_runtime::__private::{Class, Tag};

use super::layers;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{ModuleId, TagDefault, TagMode, WrittenTag};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

/// Whether `ty` is textually tagged (X.680 25.2).
pub(super) fn is_tagged(ty: &ast::Type) -> bool {
    layers(ty).any(|layer| matches!(layer.kind, TypeKind::Tagged(..)))
}

impl<'a> Resolver<'a> {
    pub(super) fn written_tags(&mut self, ty: &'a ast::Type, context: Context) -> Vec<WrittenTag> {
        let tags = layers(ty).filter_map(|layer| match &layer.kind {
            TypeKind::Tagged(tag, inner) => Some(self.written_tag(tag, inner, context)),
            _ => None,
        });
        tags.collect()
    }

    fn written_tag(&mut self, written: &'a ast::Tag, inner: &ast::Type, at: Context) -> WrittenTag {
        let (module, span) = (self.module_of(at), written.span);
        let class = match written.class {
            TagClass::Universal => Class::Universal,
            TagClass::Application => Class::Application,
            TagClass::Context => Class::Context,
            TagClass::Private => Class::Private,
        };
        if class == Class::Universal && module != ModuleId::BUILT_IN {
            let message = "UNIVERSAL tags are reserved for the built-in types";
            self.report(Diagnostic::new(
                Code::UniversalTag,
                message,
                span,
                "used as it is written",
            ));
        }
        if let Some(default) = &self.module_syntax(module).encoding_default
            && default.text != "TAG"
            && !self.source_text(span).contains(':')
        {
            let message = format!(
                "under {} INSTRUCTIONS a tag begins with `TAG:` (X.680 31.2.2)",
                default.text
            );
            let label = "tags without it are read as tags all the same";
            let warning = Diagnostic::new(Code::IrregularModule, message, default.span, label);
            self.report(warning.related(span, "one of them"));
        }
        let least = u32::from(class == Class::Universal);
        let tag = match self.bounded_number(&written.number, least..=u32::MAX, "a tag", at) {
            Some(number) => Tag::new(class, number),
            // A tag that its place makes unique, so that no clash follows from the fault.
            None => {
                self.lacks_numbers = true;
                Tag::private(u32::MAX - span.start)
            }
        };
        if written.mode == Some(ast::TagMode::Implicit) && self.is_dummy(inner, at) {
            let message = "IMPLICIT cannot apply to a dummy parameter";
            let label = "the actual type may have no tag to replace";
            self.report(Diagnostic::new(Code::ImplicitDummy, message, span, label));
        }
        let is_explicit = matches!(
            self.schema[module].tag_default,
            TagDefault::Explicit | TagDefault::ExplicitMembers
        );
        let mode = match written.mode {
            Some(ast::TagMode::Explicit) => TagMode::Explicit,
            Some(ast::TagMode::Implicit) => TagMode::Implicit,
            None if is_explicit || self.is_dummy(inner, at) => TagMode::Explicit,
            None => TagMode::ImplicitByDefault,
        };
        WrittenTag { tag, mode, span }
    }
}
