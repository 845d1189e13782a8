//! What an instruction asks for, once its operands are read.

use std::sync::Arc;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, XerInstructionKind as Written};

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstructionKind, Keyword, Namespace, NewName, Wildcard};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;
use crate::resolve::lower::values::definitive_arcs;

/// The effect of an instruction, before its target and qualifying information are known.
#[derive(Clone)]
pub(super) enum Change<'a> {
    Add(InstructionKind),
    Remove(Keyword),
    /// TEXT, with what follows AS.
    Text(Option<NewName>),
    /// The value waits for the final instructions, which say what governs it.
    DefaultForEmpty(&'a ast::Value, Context),
}

impl Change<'_> {
    pub(super) fn keyword(&self) -> Keyword {
        match self {
            Self::Add(kind) => kind.keyword(),
            Self::Remove(keyword) => *keyword,
            Self::Text(_) => Keyword::Text,
            Self::DefaultForEmpty(..) => Keyword::DefaultForEmpty,
        }
    }
}

/// ELEMENT is in the category of UNTAGGED. GLOBAL-DEFAULTS is not assigned to types.
fn keyword(written: &Written) -> Option<Keyword> {
    Some(match written {
        Written::AnyAttributes(_) => Keyword::AnyAttributes,
        Written::AnyElement(_) => Keyword::AnyElement,
        Written::Attribute => Keyword::Attribute,
        Written::Base64 => Keyword::Base64,
        Written::Decimal => Keyword::Decimal,
        Written::DefaultForEmpty(_) => Keyword::DefaultForEmpty,
        Written::Element | Written::Untagged => Keyword::Untagged,
        Written::EmbedValues => Keyword::EmbedValues,
        Written::List => Keyword::List,
        Written::Name(_) => Keyword::Name,
        Written::Namespace(_) => Keyword::Namespace,
        Written::PiOrComment(_) => Keyword::PiOrComment,
        Written::Text(_) => Keyword::Text,
        Written::UseNil => Keyword::UseNil,
        Written::UseNumber => Keyword::UseNumber,
        Written::UseOrder => Keyword::UseOrder,
        Written::UseQName => Keyword::UseQName,
        Written::UseType => Keyword::UseType,
        Written::UseUnion => Keyword::UseUnion,
        Written::Whitespace(_) => Keyword::Whitespace,
        Written::ModifiedEncodings | Written::ControlNamespace(_) => return None,
    })
}

pub(super) fn namespace(written: &ast::Namespace) -> Arc<Namespace> {
    let prefix = written.prefix.as_ref().map(|prefix| prefix.text.clone());
    Arc::new(Namespace { uri: written.uri.text.clone(), prefix })
}

fn wildcard(written: Option<&ast::NamespaceRestriction>) -> Arc<Wildcard> {
    let uris = written.into_iter().flat_map(|it| &it.uris);
    Arc::new(Wildcard {
        except: written.is_none_or(|it| it.except),
        uris: uris.map(|uri| uri.as_ref().map(|uri| uri.text.clone())).collect(),
    })
}

impl<'a> Resolver<'a> {
    pub(super) fn change(
        &mut self,
        written: &'a ast::XerInstruction,
        at: Context,
    ) -> Option<Change<'a>> {
        let span = written.span;
        let Some(keyword) = keyword(&written.kind) else {
            let message = "GLOBAL-DEFAULTS cannot be a prefix";
            return self.fail(Code::GlobalDefaults, message, span, "not in a control section");
        };
        Some(Change::Add(match &written.kind {
            Written::Element if written.negated => {
                let message = "ELEMENT is itself a negation, of UNTAGGED (X.693 13.3)";
                let error = Diagnostic::new(Code::InvalidInstruction, message, span, "negated");
                self.report(error.help("Write UNTAGGED."));
                return None;
            }
            Written::Element if !self.has_modified_encodings(at) => {
                let message = "ELEMENT needs MODIFIED-ENCODINGS (X.693 15.5.2)";
                return self.fail(Code::NeedsModifiedEncodings, message, span, "not permitted");
            }
            Written::Element => return Some(Change::Remove(keyword)),
            _ if written.negated => return Some(Change::Remove(keyword)),
            Written::DefaultForEmpty(value) => {
                return Some(Change::DefaultForEmpty(value.as_ref()?, at));
            }
            Written::Text(None) => return Some(Change::Text(None)),
            Written::Text(Some(name)) => return Some(Change::Text(Some(self.new_name(name, at)?))),
            Written::AnyAttributes(it) => InstructionKind::AnyAttributes(wildcard(it.as_ref())),
            Written::AnyElement(it) => InstructionKind::AnyElement(wildcard(it.as_ref())),
            Written::Name(name) => InstructionKind::Name(self.new_name(name.as_ref()?, at)?),
            Written::Namespace(Some(it)) => InstructionKind::Namespace(namespace(it)),
            Written::Namespace(None) => InstructionKind::Namespace(self.own_namespace(span, at)?),
            Written::PiOrComment(operands) => {
                let (text, position) = operands.as_ref()?;
                InstructionKind::PiOrComment(*position, self.string(text, at)?.into())
            }
            Written::Whitespace(action) => InstructionKind::Whitespace((*action)?),
            _ => InstructionKind::Plain(keyword),
        }))
    }

    fn has_modified_encodings(&self, at: Context) -> bool {
        let sections = &self.module_syntax(self.module_of(at)).control_sections;
        let mut written = sections.iter().flat_map(|section| &section.xer);
        written.any(|it| matches!(it.instruction.kind, Written::ModifiedEncodings))
    }

    fn new_name(&mut self, written: &'a ast::NewName, at: Context) -> Option<NewName> {
        Some(match written {
            ast::NewName::Value(value) => NewName::Given(self.string(value, at)?.into()),
            ast::NewName::Capitalized => NewName::Capitalized,
            ast::NewName::Uncapitalized => NewName::Uncapitalized,
            ast::NewName::Uppercased => NewName::Uppercased,
            ast::NewName::Lowercased => NewName::Lowercased,
        })
    }

    /// The namespace that a module's identifier gives it (X.693 29.1.5).
    fn own_namespace(&mut self, span: Span, at: Context) -> Option<Arc<Namespace>> {
        let module = self.module_syntax(self.module_of(at));
        let Ok(Some(arcs)) = definitive_arcs(module) else {
            let message = "NAMESPACE without AS needs the module's object identifier";
            let error = Diagnostic::new(Code::InvalidInstruction, message, span, "has no URI")
                .related(module.name.span, "has no object identifier")
                .help("Add `AS \"uri\"`, or give the module an object identifier.");
            self.report(error);
            return None;
        };
        let arcs: Vec<_> = arcs.iter().map(ToString::to_string).collect();
        // Namespaces in XML reserves these prefixes.
        let prefix = Some(module.name.text.clone())
            .filter(|name| !name.to_ascii_lowercase().starts_with("xml"));
        Some(Arc::new(Namespace { uri: format!("urn:oid:{}", arcs.join(".")), prefix }))
    }
}
