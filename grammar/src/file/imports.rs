//! Reads IMPORTS, so that an error costs only the entry that it is in.

use std::ops::Range;

use super::FileParser;
use crate::{
    SyntaxError,
    ast::{Import, Module, ValueKind},
    repair::ignored,
    syntax::Rule,
};

impl FileParser<'_> {
    pub(super) fn imports(&mut self, module: &mut Module) {
        if self.word(self.next) != "IMPORTS" {
            return;
        }
        self.import_list(Rule::imports, module);
        while self.word(self.next - 1) == ";" && self.matches(Rule::import, self.next) {
            if !self.is_repaired(self.next - 1) {
                let message = "expected another import, found `;`";
                let error = SyntaxError::unexpected(self.span(self.next - 1), message)
                    .with_help("IMPORTS has one semicolon, after its last module");
                self.repaired(error, ignored(";"));
            }
            self.import_list(Rule::more_imports, module);
        }
    }

    fn import_list(&mut self, rule: Rule, module: &mut Module) {
        let first = self.next;
        let list = self.symbol_list(rule, |reader, node| reader.imports(node));
        module.imports_broken |= list.is_none();
        module.imports.extend(list.unwrap_or_else(|| self.sound_imports(first..self.next)));
    }

    /// The entries that can be read among the `tokens` of a broken list.
    fn sound_imports(&mut self, tokens: Range<usize>) -> Vec<Import> {
        let (mut imports, mut index) = (Vec::new(), tokens.start);
        while index < tokens.end {
            let window = self.span(index).to(self.span(tokens.end - 1));
            let Some(budget) = self.reader.repair_budget.checked_sub(window.range().len()) else {
                break;
            };
            self.reader.repair_budget = budget;
            let reach = match self.reader.read(Rule::import, window, &|it, node| it.import(node)) {
                Ok((mut import, end)) => {
                    // A name just before the fault may be a symbol of the broken entry.
                    let next = self.reader.source.token_at(end);
                    if self.word(next) != ";" && !self.matches(Rule::import, next) {
                        import.identifier.take_if(|it| !matches!(it.kind, ValueKind::Block(_)));
                    }
                    imports.push(import);
                    end
                }
                Err(error) => error.span.start,
            };
            index = self.reader.source.token_at(reach).max(index + 1);
            // The name of a module is no symbol of the next entry.
            index += usize::from(self.word(index - 1) == "FROM");
        }
        imports
    }
}
