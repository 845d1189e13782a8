//! IMPORTS and EXPORTS (X.680 13.9 to 13.20).

use asn1c_rs_grammar::ast;
use asn1c_rs_runtime::Integer;

use super::{IMPORT_STEPS, Lookup};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::ModuleId;
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;
use crate::resolve::lower::values::{CHARACTER_MODULE, named_character};

impl<'a> Resolver<'a> {
    /// The module that the `entry`th `FROM` of `module` names.
    pub(super) fn source(&mut self, module: ModuleId, entry: usize) -> Option<ModuleId> {
        if let Some(&known) = self.names.sources.get(&(module, entry)) {
            return known;
        }
        let import = &self.module_syntax(module).imports[entry];
        let namesakes = self.modules_named(&import.module.text);
        // The identifier may be a value from this very import, so the name alone decides for now.
        self.names.sources.insert((module, entry), namesakes.last().copied());
        let source = match namesakes[..] {
            [only] => Some(only),
            _ => self.source_by_oid(module, import, &namesakes),
        };
        self.names.sources.insert((module, entry), source);
        source
    }

    fn modules_named(&self, name: &str) -> Vec<ModuleId> {
        let namesakes = self.names.by_name.get(name).filter(|all| self.work(all.len()).is_some());
        namesakes.cloned().unwrap_or_default()
    }

    /// Chooses among several modules of one name, or finds one that has another name.
    fn source_by_oid(
        &mut self,
        module: ModuleId,
        import: &'a ast::Import,
        namesakes: &[ModuleId],
    ) -> Option<ModuleId> {
        let wanted = self.import_arcs(module, import);
        let candidates: Vec<_> = match namesakes {
            [] => self.module_ids().filter(|&it| it != module).collect(),
            _ => namesakes.to_vec(),
        };
        self.work(candidates.len())?;
        let selection = import.selection.filter(|_| !namesakes.is_empty());
        let accepted = candidates.into_iter().filter_map(|id| {
            let declared = self.names.scopes[id.0].oid.as_ref()?;
            accepts(wanted.as_ref()?, selection, declared).then_some((declared, id))
        });
        if let Some((_, id)) = accepted.max() {
            return Some(id);
        }
        match namesakes {
            [] if import.module.text == CHARACTER_MODULE => self.check_character_names(import),
            [] => self.report_missing_module(&import.module),
            _ => self.report_ambiguous_module(&import.module, namesakes),
        }
        None
    }

    fn import_arcs(&mut self, module: ModuleId, import: &'a ast::Import) -> Option<Vec<Integer>> {
        let identifier = import.identifier.as_ref()?;
        self.nested(identifier.span, |this| {
            this.module_arcs(identifier, Context::of_module(module))
        })
    }

    fn check_character_names(&mut self, import: &ast::Import) {
        if import.symbols.iter().any(|symbol| named_character(&symbol.text).is_none()) {
            self.report_missing_module(&import.module);
        }
    }

    fn report_missing_module(&mut self, name: &ast::Name) {
        let message = format!("module `{}` is not among the inputs", name.text);
        let error = Diagnostic::new(Code::MissingModule, message, name.span, "no such module");
        let mut error = self.with_suggestion(error, &name.text, self.names.by_name.keys().copied());
        let remedy = format!(
            "Pass the file that defines module `{}`, or its folder with `-I` (`Builder::include`).",
            name.text
        );
        error.help = Some(error.help.map_or(remedy.clone(), |guess| format!("{remedy} {guess}")));
        self.report(error);
    }

    fn report_ambiguous_module(&mut self, name: &ast::Name, namesakes: &[ModuleId]) {
        let message = format!("{} modules are called `{}`", namesakes.len(), name.text);
        let error = Diagnostic::new(Code::AmbiguousName, message, name.span, "ambiguous")
            .help("Import the module with the object identifier that it declares.");
        let error = (namesakes.iter())
            .fold(error, |error, &id| error.related(self.schema[id].span, "one of them"));
        self.report(error);
    }

    /// The module that `qualifier.name` means in `module` (X.680 14.6).
    pub(super) fn qualifying_module(
        &mut self,
        module: ModuleId,
        qualifier: &ast::Name,
        name: &str,
    ) -> Option<ModuleId> {
        let scope = &self.names.scopes[module.0];
        let syntax = scope.syntax;
        self.work(syntax.imports.len())?;
        let is_from = |entry: &usize| syntax.imports[*entry].module.text == qualifier.text;
        let listing = scope.imports.get(name).and_then(|all| all.iter().copied().find(is_from));
        if listing.is_none() && syntax.name.text == qualifier.text {
            return Some(module);
        }
        if let Some(entry) = listing.or_else(|| (0..syntax.imports.len()).find(is_from)) {
            let source = self.source(module, entry)?;
            if listing.is_none() && !syntax.imports_broken && self.assigned(source, name).is_some()
            {
                let message = format!("`{name}` is not imported from `{}`", qualifier.text);
                let label = "found in that module";
                self.report(Diagnostic::new(Code::MissingImport, message, qualifier.span, label));
            }
            return Some(source);
        }
        let namesakes = self.modules_named(&qualifier.text);
        match namesakes[..] {
            [only] => {
                // A module without IMPORTS may refer to any other (X.680 13.17).
                if !syntax.imports.is_empty() && !syntax.imports_broken {
                    let message = format!("nothing is imported from `{}`", qualifier.text);
                    let label = "found by its name";
                    self.report(Diagnostic::new(
                        Code::MissingImport,
                        message,
                        qualifier.span,
                        label,
                    ));
                }
                return Some(only);
            }
            [] if syntax.imports_broken => {}
            [] => self.report_missing_module(qualifier),
            _ => self.report_ambiguous_module(qualifier, &namesakes),
        }
        None
    }

    pub(crate) fn check_imports_and_exports(&mut self, module: ModuleId) {
        let syntax = self.module_syntax(module);
        self.check_regular_module(syntax);
        for (entry, import) in syntax.imports.iter().enumerate() {
            if self.proceed(import.module.span).is_none() {
                return;
            }
            let Some(source) = self.source(module, entry) else { continue };
            self.check_import_oid(module, import, source);
            for symbol in &import.symbols {
                self.check_symbol(symbol, source);
            }
        }
        for name in syntax.exports.iter().flatten() {
            if self.lookup_in(module, &name.text) == Lookup::Undefined {
                let message = format!("`{}` is exported but not defined", name.text);
                self.report(Diagnostic::new(Code::UndefinedExport, message, name.span, "ignored"));
            }
        }
    }

    fn check_import_oid(&mut self, module: ModuleId, import: &'a ast::Import, source: ModuleId) {
        let wanted = self.import_arcs(module, import);
        let declared = &self.names.scopes[source.0].oid;
        if let (Some(wanted), Some(declared), Some(written)) =
            (wanted, declared, &import.identifier)
            && !accepts(&wanted, import.selection, declared)
        {
            let name = &import.module.text;
            let message = format!("module `{name}` has another object identifier");
            let asked = format!("asks for {}", dotted(&wanted));
            let warning = Diagnostic::new(Code::ModuleOidMismatch, message, written.span, asked)
                .related(self.schema[source].span, format!("declares {}", dotted(declared)));
            self.report(warning);
        }
    }

    fn check_symbol(&mut self, symbol: &ast::Name, source: ModuleId) {
        let name = symbol.text.as_str();
        match self.lookup_in(source, name) {
            Lookup::Undefined => {
                let error = self.undefined(symbol, source, Vec::new());
                return self.report(error);
            }
            Lookup::Lost if self.imports_in_a_circle(source, name) => {
                let message = format!("`{name}` is imported in a circle, and defined nowhere");
                let error =
                    Diagnostic::new(Code::UndefinedName, message, symbol.span, "not defined");
                return self.report(error);
            }
            _ => {}
        }
        let scope = &self.names.scopes[source.0];
        if scope.exports.as_ref().is_some_and(|exports| !exports.contains(name)) {
            let module = &self.schema[source];
            let message = format!("module `{}` does not export `{name}`", module.name);
            let finding = Diagnostic::new(Code::NotExported, message, symbol.span, "not exported")
                .related(module.span, "this module's EXPORTS leaves it out");
            self.report(finding);
        }
    }

    /// Whether the imports of `name` lead from `start` back to it.
    fn imports_in_a_circle(&mut self, start: ModuleId, name: &str) -> bool {
        let mut current = start;
        for _ in self.module_ids() {
            if self.work(IMPORT_STEPS).is_none() {
                break;
            }
            let entry = self.names.scopes[current.0].imports.get(name).and_then(|it| it.first());
            match entry.copied().and_then(|entry| self.source(current, entry)) {
                Some(next) if next == start => return true,
                Some(next) => current = next,
                None => break,
            }
        }
        false
    }
}

/// Whether an import of `wanted` takes the module that declares `declared` (X.680 13.16).
fn accepts(
    wanted: &[Integer],
    selection: Option<ast::ImportSelection>,
    declared: &[Integer],
) -> bool {
    match (selection, wanted.split_last(), declared.split_last()) {
        (Some(ast::ImportSelection::Descendants), ..) => declared.starts_with(wanted),
        (Some(ast::ImportSelection::Successors), Some((least, parent)), Some((last, rest))) => {
            parent == rest && last >= least
        }
        _ => wanted == declared,
    }
}

fn dotted(arcs: &[Integer]) -> String {
    arcs.iter().map(Integer::to_string).collect::<Vec<_>>().join(".")
}
