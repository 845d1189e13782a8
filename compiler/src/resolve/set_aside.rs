//! Gets past errors by leaving out the definitions that have them.
//!
//! The smallest part of the text that holds an error is set aside: an element of an object set, an
//! assignment, or a module whose header is broken. Then the modules are resolved again. Whatever
//! needs more of such a part than its name now has an error of its own, so the rounds go on until
//! there is none. Nothing is ever made from text that has an error, and no encoding is guessed.

use asn1c_rs_grammar::ast::{Assignment, AssignmentKind, Module};
use asn1c_rs_grammar::{FileId, Parsed, Span};

use super::Input;
use crate::diagnostic::{Code, Diagnostic, Recovery};

/// The text of one file that resolution leaves out, with any error in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct SetAside {
    /// In order, and none within another.
    spans: Vec<Span>,
}

impl SetAside {
    #[cfg(test)]
    pub(crate) const NOTHING: &Self = &Self { spans: Vec::new() };

    pub(crate) fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub(crate) fn contains(&self, span: Span) -> bool {
        let before = &self.spans[..self.spans.partition_point(|it| it.start <= span.start)];
        before.last().is_some_and(|&last| is_within(span, last))
    }

    pub(crate) fn add(&mut self, span: Span) {
        if !self.contains(span) {
            self.spans.retain(|&it| !is_within(it, span));
            self.spans.insert(self.spans.partition_point(|it| it.start < span.start), span);
        }
    }
}

fn is_within(inner: Span, outer: Span) -> bool {
    inner.file == outer.file && outer.start <= inner.start && inner.end <= outer.end
}

/// What gets past one error.
pub(crate) struct Remedy {
    /// The text to leave out.
    pub(crate) spans: Vec<Span>,
    pub(crate) recovery: Recovery,
}

/// Finds what to set aside for the errors of one round.
pub(crate) struct Blame<'a> {
    pub(crate) inputs: &'a [Input<'a>],
    /// The elements of object sets that the round has read.
    pub(crate) rows: &'a [Span],
}

impl<'a> Blame<'a> {
    /// `None` if nothing gets past `error`.
    pub(crate) fn remedy(&self, error: &Diagnostic) -> Option<Remedy> {
        let span = error.primary.span;
        let has_modules = self.inputs.iter().any(|input| !input.parsed.modules.is_empty());
        let input = self.input(span.file).filter(|_| has_modules && error.code != Code::Limit)?;
        let related = || error.related.iter().map(|label| label.span);
        let mut remedy = match self.module(span) {
            _ if error.code == Code::DuplicateModule => whole(self.module(related().next()?)?),
            None => outside_modules(input.parsed, span),
            Some(_) if let Some(unended) = unended_before(input, error) => {
                unparsed(unended, Span { end: span.start, ..span }, input.text)
            }
            Some(module) if is_in_header(module, span, input.text) => whole(module),
            Some(module) if is_in_control_section(module, span) => {
                related().find_map(|it| self.part(it)).unwrap_or_else(|| whole(module))
            }
            Some(module) if input.parsed.errors.iter().any(|it| it.span == span) => {
                unparsed(module, span, input.text)
            }
            Some(_) if let Some(part) = self.part(span) => part,
            // Outside the assignments, only the identifier of an imported module can need a value.
            Some(_) if error.code == Code::NeedsBroken => {
                ignored("the module is found by its name")
            }
            Some(_) => ignored("the import is ignored"),
        };
        if error.code == Code::DuplicateName {
            // Neither definition can be trusted to be the one that is meant.
            remedy.spans.extend(related().filter_map(|it| self.part(it)).flat_map(|it| it.spans));
        }
        remedy.spans.push(span);
        Some(remedy)
    }

    fn input(&self, file: FileId) -> Option<&'a Input<'a>> {
        self.inputs.get(file.0 as usize)
    }

    /// The module whose text `span` starts in.
    fn module(&self, span: Span) -> Option<&'a Module> {
        let modules = &self.input(span.file)?.parsed.modules;
        let last = modules.iter().rfind(|module| module.span.start <= span.start);
        last.filter(|module| span.start <= module.span.end)
    }

    /// The innermost row or assignment that holds `span`.
    fn part(&self, span: Span) -> Option<Remedy> {
        let module = self.module(span)?;
        let assignment = last_before(module, span).filter(|it| is_within(span, it.span))?;
        let rows = self.rows.iter().filter(|&&row| is_within(span, row));
        Some(match rows.min_by_key(|row| row.range().len()) {
            Some(&row) => {
                let what = format!("a row in `{}`", assignment.name.text);
                Remedy { spans: vec![row], recovery: Recovery::SetAside(what, vec![row]) }
            }
            None => definition(assignment),
        })
    }
}

fn ignored(assumption: &str) -> Remedy {
    Remedy { spans: Vec::new(), recovery: Recovery::Repaired(assumption.to_owned()) }
}

fn definition(assignment: &Assignment) -> Remedy {
    let what = format!("`{}`", assignment.name.text);
    Remedy {
        spans: vec![assignment.span],
        recovery: Recovery::SetAside(what, vec![assignment.span]),
    }
}

fn whole(module: &Module) -> Remedy {
    let what = format!("every definition of `{}`", module.name.text);
    let definitions = module.assignments.iter().map(|it| it.span).collect();
    Remedy { spans: vec![module.span], recovery: Recovery::SetAside(what, definitions) }
}

fn skipped_text() -> Remedy {
    Remedy { spans: Vec::new(), recovery: Recovery::Skipped }
}

/// The remedy for an error at `span`, in text that the parser has skipped up to the next module.
fn outside_modules(parsed: &Parsed, span: Span) -> Remedy {
    let modules_before = |at: Span| parsed.modules.partition_point(|it| it.span.start <= at.start);
    let strays = parsed.stray_assignments.iter().copied();
    let lost: Vec<_> = strays.filter(|&it| modules_before(it) == modules_before(span)).collect();
    if lost.is_empty() {
        return skipped_text();
    }
    let what = match parsed.modules[..modules_before(span)].last() {
        Some(module) => format!("every definition after the `END` of `{}`", module.name.text),
        None => "every definition outside a module".to_owned(),
    };
    Remedy { spans: Vec::new(), recovery: Recovery::SetAside(what, lost) }
}

/// The module that lacks its `END`, if `error` says so at the start of the next one.
fn unended_before<'a>(input: &Input<'a>, error: &Diagnostic) -> Option<&'a Module> {
    let at = error.primary.span.start;
    let [module, _] =
        input.parsed.modules.array_windows().find(|[_, next]| next.span.start == at)?;
    (error.code == Code::Syntax && !module.span.text(input.text).ends_with("END")).then_some(module)
}

fn last_before(module: &Module, span: Span) -> Option<&Assignment> {
    module.assignments[..module.assignments.partition_point(|it| it.span.start <= span.start)]
        .last()
}

/// The header says how every type of the module is tagged.
fn is_in_header(module: &Module, span: Span, text: &str) -> bool {
    !Span { end: span.start, ..module.span }.text(text).contains("BEGIN")
}

fn is_in_control_section(module: &Module, span: Span) -> bool {
    module.control_sections.first().is_some_and(|first| first.span.start <= span.start)
}

/// The remedy for a syntax error at `span`, for which the parser has skipped some text.
fn unparsed(module: &Module, span: Span, text: &str) -> Remedy {
    let earlier = module.assignments.iter().rev().skip_while(|it| it.span.start > span.start);
    let mut earlier = earlier.peekable();
    let is_broken = |it: &&Assignment| matches!(it.kind, AssignmentKind::Broken);
    // What is missing at the end of one assignment shows at the start of the next.
    earlier.next_if(|it| !is_broken(it) && span.start < it.span.end);
    let broken = earlier.next_if(is_broken);
    let skipped = broken.map_or(span, |it| it.span);
    // Text that is no assignment of its own may have been meant as part of the one before it.
    let continues = !skipped.text(text).contains("::=") && !starts_line(skipped, text);
    match (broken, earlier.next().filter(|_| continues)) {
        (_, Some(previous)) => {
            let mut remedy = definition(previous);
            remedy.spans.push(skipped);
            remedy
        }
        (Some(broken), None) => definition(broken),
        (None, None) if span.range().is_empty() => ignored("the module ends here"),
        (None, None) => skipped_text(),
    }
}

/// Whether `span` is in the first column, or at the end of the file.
fn starts_line(span: Span, text: &str) -> bool {
    let start = span.range().start;
    start >= text.len() || text.get(..start).is_some_and(|before| before.ends_with(['\n', '\r']))
}
