//! Reads a file one part at a time, so that an error costs only the part that it is in.

mod imports;
mod macros;
mod recovery;
mod stray;

use std::collections::HashSet;

use crate::{
    Departure, FileId, MAX_ERRORS, MAX_NAME_LENGTH, Repair, Span, SyntaxError, SyntaxErrorKind,
    ast::{Assignment, AssignmentKind, ControlSection, Module, TargetedInstruction},
    outline::TokenKind,
    read::{PrefixDefault, Reader},
    syntax::{Node, Result, Rule},
};

/// What [`parse`] finds in a file.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    /// The modules, as far as they could be read.
    pub modules: Vec<Module>,
    /// The syntax errors in source order.
    pub errors: Vec<SyntaxError>,
    /// The further syntax errors that have cost nothing, since their meaning is evident.
    pub repairs: Vec<Repair>,
    /// The `::=` of each assignment that stands outside every module, and so is not read.
    pub stray_assignments: Vec<Span>,
    /// The tolerated departures from X.680 in source order, one for each occurrence.
    pub departures: Vec<Departure>,
}

/// Parses the modules of one file. After an error it goes on at the next assignment.
pub fn parse(file: FileId, text: &str) -> Parsed {
    let Ok(end) = u32::try_from(text.len()) else {
        return refused(Vec::new(), Span { file, start: 0, end: 0 }, "the file has 4 GiB or more");
    };
    let reader = Reader::new(text, Span { file, start: 0, end });
    let words = reader.source.outline.tokens.iter().filter(|token| token.kind == TokenKind::Word);
    if let Some(name) = words.map(|word| word.span).find(|it| it.range().len() > MAX_NAME_LENGTH) {
        return refused(
            Vec::new(),
            name,
            &format!("a name is longer than {MAX_NAME_LENGTH} bytes"),
        );
    }
    let mut parser = FileParser {
        reader,
        next: 0,
        errors: Vec::new(),
        stray_assignments: Vec::new(),
        macros: HashSet::new(),
    };
    parser.note_defined_macros();
    let mut modules = Vec::new();
    loop {
        modules.extend(parser.module());
        if let Some(last) = parser.errors.get(MAX_ERRORS).map(|error| error.span) {
            parser.errors.truncate(MAX_ERRORS);
            let message = format!("the file has more than {MAX_ERRORS} syntax errors");
            return refused(parser.errors, last, &message);
        }
        if parser.at_end() {
            break;
        }
    }
    let FileParser {
        mut errors,
        stray_assignments,
        reader: Reader { mut departures, repairs, .. },
        ..
    } = parser;
    errors.dedup_by_key(|error| error.span);
    departures.sort_by_key(|departure| departure.span);
    Parsed { modules, errors, repairs, stray_assignments, departures }
}

/// The outcome for a file that passes a limit at `span`, after `errors`.
fn refused(mut errors: Vec<SyntaxError>, span: Span, message: &str) -> Parsed {
    errors.push(SyntaxError {
        kind: SyntaxErrorKind::Limit,
        ..SyntaxError::unexpected(span, message)
    });
    Parsed { errors, ..Parsed::default() }
}

struct FileParser<'t> {
    reader: Reader<'t>,
    /// The index of the next token.
    next: usize,
    errors: Vec<SyntaxError>,
    stray_assignments: Vec<Span>,
    /// The names that may be macros.
    macros: HashSet<String>,
}

impl<'t> FileParser<'t> {
    fn word(&self, index: usize) -> &'t str {
        self.reader.source.token_text(index)
    }

    fn kind(&self, index: usize) -> TokenKind {
        self.reader.source.token(index).kind
    }

    fn span(&self, index: usize) -> Span {
        self.reader.source.token(index).span
    }

    /// From the token with this index to the last one consumed.
    fn span_from(&self, first: usize) -> Span {
        self.span(first).to(self.span(self.next.saturating_sub(1).max(first)))
    }

    fn at_end(&self) -> bool {
        self.kind(self.next) == TokenKind::End
    }

    /// Whether this token ends a list of assignments or instructions.
    fn ends_list(&self, index: usize) -> bool {
        self.kind(index) == TokenKind::End || matches!(self.word(index), "END" | "ENCODING-CONTROL")
    }

    /// Whether there is another assignment or instruction to read.
    fn list_goes_on(&self) -> bool {
        !self.ends_list(self.next) && self.errors.len() <= MAX_ERRORS
    }

    fn matches(&self, rule: Rule, index: usize) -> bool {
        self.reader.source.parse_at(rule, index).is_ok()
    }

    /// Consumes and reads a match of `rule`. On failure it consumes nothing.
    fn part<T>(
        &mut self,
        rule: Rule,
        read: impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T>,
    ) -> Result<T> {
        let window = self.reader.source.window_at(self.next);
        let (part, end) = self.reader.read_or_repair(rule, window, &read)?;
        self.advance_to(end);
        Ok(part)
    }

    fn advance_past(&mut self, node: &Node<'t>) {
        self.advance_to(node.span().end);
    }

    fn advance_to(&mut self, offset: u32) {
        self.next = self.reader.source.token_at(offset).max(self.next + 1);
    }

    fn module(&mut self) -> Option<Module> {
        let mut module = match self.part(Rule::module_header, |reader, node| reader.header(node)) {
            Ok(module) => {
                self.reader.prefix_default =
                    module.encoding_default.as_ref().map_or(PrefixDefault::Tag, PrefixDefault::of);
                module
            }
            Err(error) => {
                self.errors.push(error);
                self.reader.prefix_default = PrefixDefault::Unknown;
                self.recover_header()?
            }
        };
        self.skip_stray_marks(Rule::assignment);
        let exports_come_first = self.exports(&mut module);
        self.imports(&mut module);
        if !exports_come_first && self.word(self.next) == "EXPORTS" {
            let error =
                self.reader.source.expected(&[Rule::assignment], self.span(self.next).start);
            self.repaired(
                error.with_help("put EXPORTS before IMPORTS"),
                "it is read as if it came before IMPORTS",
            );
            self.exports(&mut module);
        }
        self.note_imported_macros(&module);
        self.assignments(&mut module);
        while self.word(self.next) == "ENCODING-CONTROL" {
            module.control_sections.extend(self.control_section());
        }
        if self.word(self.next) == "END" {
            self.next += 1;
        } else if self.kind(self.next.saturating_sub(1)) != TokenKind::OpenComment {
            self.errors.push(self.reader.source.expected(&[Rule::END], self.span(self.next).start));
        }
        module.span = module.span.to(self.span(self.next.saturating_sub(1)));
        self.skip_stray_marks(Rule::module_header);
        Some(module)
    }

    /// Reads EXPORTS, and says whether there are any.
    fn exports(&mut self, module: &mut Module) -> bool {
        let is_next = self.word(self.next) == "EXPORTS";
        if is_next {
            module.exports =
                self.symbol_list(Rule::exports, |reader, node| reader.exports(node)).flatten();
        }
        is_next
    }

    fn symbol_list<T>(
        &mut self,
        rule: Rule,
        read: impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T>,
    ) -> Option<T> {
        let list = self.part(rule, read).map_err(|error| self.errors.push(error)).ok();
        if list.is_none() {
            self.recover_symbol_list();
        }
        self.skip_stray_marks(Rule::assignment);
        list
    }

    fn assignments(&mut self, module: &mut Module) {
        while self.list_goes_on() {
            let first = self.next;
            let result = match self.macro_notation() {
                Some(result) => result.map(Some),
                None => self.part(Rule::whole_assignment, |reader, node| reader.assignment(node)),
            };
            match result {
                Ok(None) => {}
                Ok(Some(mut assignment)) => {
                    self.repair_identifier_value(&mut assignment);
                    module.assignments.push(assignment);
                }
                Err(_) if self.skip_rest_of_comment() => {}
                Err(_) if self.matches(Rule::module_header, first) => break,
                Err(error) => {
                    self.errors.push(error);
                    self.recover_assignment(first);

                    module.imports_broken |=
                        (first..self.next).any(|index| self.word(index) == "IMPORTS");
                    module.assignments.extend(self.skipped(first, AssignmentKind::Broken));
                }
            }
            self.skip_stray_marks(Rule::assignment);
        }
        drop_shadowing_fragments(&mut module.assignments);
    }

    /// The assignment that the tokens from `first` on were meant to be, if they begin with a name.
    fn skipped(&self, first: usize, kind: AssignmentKind) -> Option<Assignment> {
        let source = &self.reader.source;
        let name = source.parse(Rule::identifier, self.span(first));
        let name = name.or_else(|_| source.parse(Rule::type_name, self.span(first))).ok()?.name();
        Some(Assignment {
            name,
            parameters: Vec::new(),
            kind,
            doc: None,
            span: self.span_from(first),
        })
    }

    fn instruction(&mut self) -> Result<TargetedInstruction> {
        let node = self.reader.source.parse_unfenced(Rule::whole_xer_assignment, self.next)?;
        let instruction = self.reader.targeted_instruction(&node)?;
        self.advance_past(&node);
        Ok(instruction)
    }

    fn control_section(&mut self) -> Option<ControlSection> {
        let first = self.next;
        let reference = self.part(Rule::control_header, |_, header| {
            Ok(header.children().expect(Rule::encoding_reference)?.name())
        });
        let reference = reference.map_err(|error| self.errors.push(error)).ok();
        self.next = self.next.max(first + 1);
        let is_xer = reference.as_ref().is_some_and(|reference| reference.text == "XER");
        let mut xer = Vec::new();
        while self.list_goes_on() {
            if !is_xer {
                self.next += 1;
                continue;
            }
            match self.instruction() {
                Ok(instruction) => xer.push(instruction),
                Err(error) => {
                    self.recover_instruction(error.span);
                    self.errors.push(error);
                }
            }
        }
        Some(ControlSection { reference: reference?, xer, span: self.span_from(first) })
    }
}

/// Stray text may begin with a name that is defined elsewhere. It is no second definition.
fn drop_shadowing_fragments(assignments: &mut Vec<Assignment>) {
    let is_broken = |assignment: &Assignment| matches!(assignment.kind, AssignmentKind::Broken);
    if assignments.iter().any(is_broken) {
        let sound = assignments.iter().filter(|assignment| !is_broken(assignment));
        let mut names: HashSet<_> = sound.map(|assignment| assignment.name.text.clone()).collect();
        assignments.retain(|assignment| {
            !is_broken(assignment) || names.insert(assignment.name.text.clone())
        });
    }
}
