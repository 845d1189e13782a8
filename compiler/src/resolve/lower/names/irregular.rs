//! The rules of X.680 13 and 54 that a module can break and still be read.

use std::collections::HashSet;

use asn1c_rs_grammar::{Span, ast};

use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::lower::context::{AssignmentId, Context};
use crate::resolve::lower::resolver::Resolver;

impl Resolver<'_> {
    pub(crate) fn irregular_module(&mut self, span: Span, message: String, label: &str) {
        self.report(Diagnostic::new(Code::IrregularModule, message, span, label));
    }

    pub(super) fn check_regular_module(&mut self, module: &ast::Module) {
        for name in repeated(module.imports.iter().map(|import| &import.module)) {
            let message = format!("IMPORTS names `{}` twice (X.680 13.16 e)", name.text);
            self.irregular_module(name.span, message, "list its symbols before one FROM");
        }
        let references = || module.control_sections.iter().map(|section| &section.reference);
        for name in repeated(references()) {
            let message = format!("two control sections are for {} (X.680 54.2)", name.text);
            self.irregular_module(name.span, message, "join them");
        }
        for name in references().filter(|name| name.text == "TAG") {
            let message = "no control section can be for TAG (X.680 54.3)".to_owned();
            self.irregular_module(name.span, message, "ignored");
        }
    }

    /// Reports a plain `reference` to `id` if its module also imports the name (X.680 13.20).
    pub(crate) fn check_not_imported_too(
        &mut self,
        id: AssignmentId,
        reference: &ast::Reference,
        at: Context,
    ) {
        let name = &self.assignment(id).name;
        if reference.module.is_none()
            && id.module == self.module_of(at)
            && self.names.scopes[id.module.0].imports.contains_key(name.text.as_str())
        {
            let message = format!("`{}` is both imported and defined (X.680 13.20)", name.text);
            self.irregular_module(name.span, message, "this definition is used, not the import");
        }
    }
}

/// Those of `names` that are the same as an earlier one.
fn repeated<'n>(names: impl Iterator<Item = &'n ast::Name>) -> impl Iterator<Item = &'n ast::Name> {
    let mut seen = HashSet::new();
    names.filter(move |&name| !seen.insert(&name.text))
}
