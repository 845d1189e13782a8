//! Module headers, EXPORTS, IMPORTS and assignments.

use super::{Reader, value::text};
use crate::{
    DepartureKind, SyntaxError,
    ast::*,
    explain::quote,
    syntax::{Node, Result, Rule},
};

impl Module {
    /// A module of which only the name is known yet.
    pub(crate) fn named(name: Name) -> Self {
        Self {
            span: name.span,
            name,
            oid: None,
            iri: None,
            encoding_default: None,
            tag_default: TagDefault::default(),
            extensibility_implied: false,
            exports: None,
            imports: Vec::new(),
            imports_broken: false,
            assignments: Vec::new(),
            control_sections: Vec::new(),
            doc: None,
        }
    }
}

impl<'t> Reader<'t> {
    pub(crate) fn header(&mut self, node: &Node<'t>) -> Result<Module> {
        let mut parts = node.children();
        let mut module = Module::named(parts.required()?.name());
        module.doc = self.source.doc(module.name.span);
        for part in parts {
            match part.rule() {
                Rule::definitive_oid => module.oid = Some(self.oid(&part)?),
                Rule::cstring => {
                    let iri = module.iri.insert(text(&part));
                    if !iri.text.starts_with('/') {
                        self.depart(DepartureKind::IriWithoutSlash, iri.span);
                    }
                }
                Rule::encoding_default => {
                    module.encoding_default = Some(part.children().required()?.name())
                }
                Rule::tag_default => {
                    module.tag_default = match part.children().required()?.rule() {
                        Rule::IMPLICIT => TagDefault::Implicit,
                        Rule::AUTOMATIC => TagDefault::Automatic,
                        _ => TagDefault::Explicit,
                    }
                }
                Rule::IMPLIED => module.extensibility_implied = true,
                _ => {}
            }
        }
        Ok(module)
    }

    pub(crate) fn exports(&mut self, node: &Node<'t>) -> Result<Option<Vec<Name>>> {
        node.children().seek(Rule::ALL).is_none().then(|| self.symbols(node)).transpose()
    }

    pub(crate) fn imports(&mut self, node: &Node<'t>) -> Result<Vec<Import>> {
        node.children().only(Rule::import).map(|import| self.import(&import)).collect()
    }

    pub(crate) fn import(&mut self, node: &Node<'t>) -> Result<Import> {
        let symbols = self.symbols(node)?;
        let mut parts = node.children();
        let module = parts.expect(Rule::module_name)?.name();
        let (mut identifier, mut selection) = (None, None);
        for part in parts {
            match part.rule() {
                Rule::SUCCESSORS => selection = Some(ImportSelection::Successors),
                Rule::DESCENDANTS => selection = Some(ImportSelection::Descendants),
                Rule::block | Rule::value_reference => identifier = Some(self.atom(&part)?),
                _ => {}
            }
        }
        Ok(Import { symbols, module, identifier, selection, span: node.span() })
    }

    fn symbols(&mut self, node: &Node<'t>) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        for symbol in node.children().only(Rule::symbol) {
            let name = symbol.children().required()?;
            match name.rule() {
                Rule::redefinable_type => self.depart(DepartureKind::BuiltinImported, name.span()),
                _ => names.push(name.name()),
            }
        }
        Ok(names)
    }

    /// Reads an assignment, unless it redefines a built-in type.
    pub(crate) fn assignment(&mut self, node: &Node<'t>) -> Result<Option<Assignment>> {
        let mut parts = node.children();
        let name = parts.required()?;
        if name.rule() == Rule::redefinable_type {
            self.depart(DepartureKind::BuiltinDefined, name.span());
            return Ok(None);
        }
        let list = parts.accept(Rule::parameters);
        let parameters = list.iter().flat_map(|list| list.children().only(Rule::parameter));
        let parameters =
            parameters.map(|parameter| self.parameter(&parameter)).collect::<Result<_>>()?;
        let governor = parts.accept(Rule::ty).map(|ty| self.ty(&ty)).transpose()?;
        parts.eat(Rule::assign);
        let right = parts.required()?;
        let kind = match (governor, right.rule()) {
            (Some(governor), Rule::block) => AssignmentKind::Set { governor, block: right.block() },
            (Some(governor), _) => {
                AssignmentKind::Value { governor, value: self.lone_value(&right)? }
            }
            (None, Rule::class) => AssignmentKind::Class(self.class(&right)?),
            (None, Rule::xml_value) => xml_value(&right)?,
            (None, _) => AssignmentKind::Type(self.ty(&right)?),
        };
        let span = node.span();
        Ok(Some(Assignment {
            name: name.name(),
            parameters,
            kind,
            doc: self.source.doc(span),
            span,
        }))
    }

    fn parameter(&mut self, node: &Node<'t>) -> Result<Parameter> {
        let mut parts = node.children();
        let governor = parts.accept(Rule::ty).map(|ty| self.ty(&ty)).transpose()?;
        Ok(Parameter { governor, name: parts.expect(Rule::dummy)?.name() })
    }
}

fn xml_value(node: &Node<'_>) -> Result<AssignmentKind> {
    let mut parts = node.children();
    let root = parts.required()?.name();
    if let Some(end_tag) = parts.seek(Rule::xml_end_tag)
        && end_tag.children().required()?.text() != root.text
    {
        let message = format!(
            "expected the end tag of {}, found {}",
            quote(&root.text),
            quote(end_tag.text())
        );
        return Err(SyntaxError::unexpected(end_tag.span(), message));
    }
    Ok(AssignmentKind::XmlValue { root, xml: node.span() })
}
