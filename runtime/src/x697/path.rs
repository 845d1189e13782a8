//! The field in which a text stops being JSON, which the parser cannot know.

use alloc::vec::Vec;

use super::tape::{Sort, Tape};
use crate::Error;
use crate::codec::{Outline, Outliner};
use crate::descriptor::{Kind, Ty};

enum Step {
    Field(&'static str),
    Item(usize),
}

/// Gives `error` the path of the values that `tape` leaves open, as far as the type has them.
#[cold]
pub(super) fn locate(error: Error, tape: &Tape, mut ty: Ty, mut outliner: Outliner) -> Error {
    let (mut steps, mut at) = (Vec::new(), 0);
    while is_open(tape, at)
        && let Some((child, index)) = unfinished_child(tape, at, error.offset().unwrap_or(0))
    {
        let is_array = tape.token(at).sort == Sort::Array;
        match (outliner(ty), ty.kind) {
            (Outline::Item(item, inner), Kind::SequenceOf | Kind::SetOf) if is_array => {
                steps.push(Step::Item(index));
                (ty, outliner) = (item.ty, inner);
            }
            (Outline::Item(item, inner), Kind::BitString | Kind::OctetString) if !is_array => {
                (ty, outliner) = (item.ty, inner);
            }
            (Outline::Fields(shape, inner), Kind::Sequence | Kind::Set | Kind::Choice)
                if !is_array =>
            {
                let name = tape.string(tape.token(child - 1));
                let mut fields = shape.fields.iter().zip(inner.iter().cycle());
                let found = fields.find(|(field, _)| field.name.as_bytes() == &*name);
                let Some((field, inner)) = found else { break };
                steps.push(Step::Field(field.name));
                (ty, outliner) = (field.ty, *inner);
            }
            _ => break,
        }
        at = child;
    }
    steps.into_iter().rfold(error, |error, step| match step {
        Step::Field(name) => error.in_field(name),
        Step::Item(index) => error.in_item(index),
    })
}

fn is_open(tape: &Tape, at: usize) -> bool {
    let token = tape.token(at);
    token.is_container() && token.end <= at
}

/// The index on the tape and among its siblings of the value in `parent` that has the `fault`.
fn unfinished_child(tape: &Tape, parent: usize, fault: usize) -> Option<(usize, usize)> {
    let (mut at, mut index) = (parent + 1, 0);
    while at < tape.tokens.len() && !is_open(tape, at) {
        (at, index) = (tape.after(at), index + 1);
    }
    let before = tape.token(at - 1);
    let is_due = match tape.token(parent).sort {
        Sort::Object => before.sort == Sort::Name,
        _ => index == 0 || tape.input.get(before.end..fault).is_some_and(|gap| gap.contains(&b',')),
    };
    is_due.then_some((at, index))
}
