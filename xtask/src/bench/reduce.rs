//! Cuts a published set of modules down to what some messages need, for all compilers alike.
//!
//! It serves sets whose modules all have automatic tags, and in which a name means one thing.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use asn1c_rs_grammar::ast::{
    Addition, AssignmentKind, ConstraintKind, Member, Presence, Type, TypeKind,
};
use asn1c_rs_grammar::{FileId, parse};

use crate::project;

/// The assignments of a set of modules, by name.
pub(super) struct Assignments(BTreeMap<String, Assignment>);

struct Assignment {
    module: String,
    text: String,
    /// The parts of the text that may be replaced, each before those inside it.
    parts: Vec<(Range<usize>, Part)>,
}

enum Part {
    /// The type of the component or alternative with this name.
    Member(String),
    /// A CONTAINING constraint.
    Contents,
}

/// The names and keywords in `text`.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric() && character != '-')
}

impl Assignments {
    pub(super) fn read(folder: &Path) -> Result<Self> {
        let mut assignments = BTreeMap::new();
        for file in project::list(folder)? {
            let text = project::read(&file)?;
            let parsed = parse(FileId(0), &text);
            ensure!(parsed.errors.is_empty(), "{} has syntax errors", file.display());
            for module in &parsed.modules {
                for assignment in &module.assignments {
                    let span = assignment.span.range();
                    let (module, text) = (module.name.text.clone(), text[span.clone()].to_owned());
                    let mut kept = Assignment { module, text, parts: Vec::new() };
                    if let AssignmentKind::Type(ty) = &assignment.kind {
                        kept.find_parts(ty, span.start, assignment.parameters.is_empty());
                    }
                    assignments.entry(assignment.name.text.clone()).or_insert(kept);
                }
            }
        }
        Ok(Self(assignments))
    }

    /// Puts the assignment `text` in the place of the one with its name.
    pub(super) fn replace(&mut self, text: &str) {
        if let Some(assignment) = words(text).next().and_then(|name| self.0.get_mut(name)) {
            (assignment.text, assignment.parts) = (text.to_owned(), Vec::new());
        }
    }

    /// The modules with `roots` and all that they refer to. A member that is not `used` keeps its
    /// place, and so its bits in PER, but becomes a NULL. A CONTAINING string becomes a plain one,
    /// since no peer decodes its contents.
    pub(super) fn modules(&self, roots: &[&str], used: impl Fn(&str) -> bool) -> String {
        let mut pending: Vec<String> = roots.iter().map(|&root| root.to_owned()).collect();
        let (mut seen, mut bodies) = (BTreeSet::new(), BTreeMap::<_, String>::new());
        while let Some(name) = pending.pop() {
            if let Some(assignment) = self.0.get(&name).filter(|_| seen.insert(name.clone())) {
                let text = assignment.reduced(&used);
                pending.extend(words(&text).map(str::to_owned));
                *bodies.entry(&assignment.module).or_default() += &text;
            }
        }
        bodies.iter().map(|(name, body)| self.module(name, body)).collect()
    }

    /// The module `name`, which imports what `body` takes from the others.
    fn module(&self, name: &str, body: &str) -> String {
        let mut imports = BTreeMap::<_, Vec<_>>::new();
        for word in BTreeSet::from_iter(words(body)) {
            if let Some(assignment) = self.0.get(word).filter(|it| it.module != name) {
                imports.entry(&assignment.module).or_default().push(word);
            }
        }
        let imports: String = (imports.iter())
            .map(|(module, names)| format!("{} FROM {module}\n", names.join(", ")))
            .collect();
        let imports = if imports.is_empty() { imports } else { format!("IMPORTS {imports};\n") };
        format!("{name} DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{imports}{body}END\n")
    }
}

impl Assignment {
    /// The text of the assignment starts at `start` in its file.
    fn find_parts(&mut self, ty: &Type, start: usize, with_members: bool) {
        let within = |span: Range<usize>| span.start - start..span.end - start;
        match &ty.kind {
            TypeKind::Sequence(body) | TypeKind::Choice(body) => {
                let additions = body.additions.iter().flat_map(|addition| match addition {
                    Addition::Member(member) => std::slice::from_ref(member),
                    Addition::Group { members, .. } => members,
                });
                for member in body.root.iter().chain(additions).chain(&body.trailing_root) {
                    let Member::Component(member) = member else { continue };
                    if let Some(name) = &member.name
                        && with_members
                        && !matches!(member.presence, Presence::Default(_))
                    {
                        let part = Part::Member(name.text.clone());
                        self.parts.push((within(member.ty.span.range()), part));
                    }
                    self.find_parts(&member.ty, start, with_members);
                }
            }
            TypeKind::SequenceOf(item) => self.find_parts(&item.ty, start, with_members),
            _ => {}
        }
        for constraint in &ty.constraints {
            if matches!(constraint.kind, ConstraintKind::Contents { .. }) {
                self.parts.push((within(constraint.span.range()), Part::Contents));
            }
        }
    }

    /// The text with its parts replaced, and without comments.
    fn reduced(&self, used: impl Fn(&str) -> bool) -> String {
        let (mut text, mut copied) = (String::new(), 0);
        for (span, part) in &self.parts {
            let replacement = match part {
                _ if span.start < copied => continue,
                Part::Member(name) if used(name) => continue,
                Part::Member(_) => "NULL",
                Part::Contents => "",
            };
            text.extend([&self.text[copied..span.start], replacement]);
            copied = span.end;
        }
        text += &self.text[copied..];
        text.lines().flat_map(|line| line.split("--").step_by(2).chain(["\n"])).collect()
    }
}
