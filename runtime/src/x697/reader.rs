//! Finds the way about a tape: which member is which component, and what must be kept.

use alloc::vec::Vec;
use core::num::NonZeroUsize;

use super::printer::Printer;
use super::tape::{Sort, Tape, Token};
use crate::codec::{Coded, Context, Pick};
use crate::descriptor::{Field, Kind, Shape, Ty};
use crate::options::Leniency;
use crate::{Any, Error, Extensions, Result, Rules, Unknown};

pub(super) struct Reader<'a, 'c> {
    pub(super) tape: Tape<'a>,
    pub(super) context: &'c mut Context,
    /// The index of the value to read next.
    pub(super) at: usize,
    /// For each field of each record that is being read, the index of its value.
    pub(super) slots: Vec<Option<NonZeroUsize>>,
}

/// How far a SEQUENCE or SET has been read.
#[derive(Clone, Copy)]
pub(super) struct Record {
    object: usize,
    /// Where its fields start among the reader's slots.
    first_slot: usize,
    /// The first field that has not been offered.
    next: usize,
    has_unknown: bool,
}

impl<'a, 'c> Reader<'a, 'c> {
    #[inline]
    pub(super) fn new(tape: Tape<'a>, context: &'c mut Context) -> Self {
        Self { tape, context, at: 0, slots: Vec::with_capacity(32) }
    }

    /// Reads the value at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T: Coded>(&mut self, at: usize, ty: Ty) -> Result<T> {
        self.at = at;
        T::decode(self, ty).map_err(|error| self.place(error, at))
    }

    #[cold]
    pub(super) fn place(&self, error: Error, at: usize) -> Error {
        error.at(self.tape.token(at).start)
    }

    /// The token at `at`, which must be of `sort`.
    #[inline(always)]
    pub(super) fn require(&self, at: usize, sort: Sort, what: &str) -> Result<Token> {
        let token = self.tape.token(at);
        if token.sort == sort { Ok(token) } else { Err(self.tape.expected(&what, at)) }
    }

    /// The field that the name at `name` stands for. Most senders keep some order, so the search
    /// starts at `guess`.
    #[inline(always)]
    fn field_named(&self, name: usize, shape: &Shape, guess: usize) -> Option<usize> {
        let name = self.tape.string(self.tape.token(name));
        let is_named = |field: &Field| field.name.as_bytes() == &*name;
        let (earlier, later) = shape.fields.split_at_checked(guess)?;
        let found = later.iter().position(is_named).map(|index| guess + index);
        found.or_else(|| earlier.iter().position(is_named))
    }

    /// Matches the members of the next object with the fields of `shape` (X.697 27).
    pub(super) fn enter(&mut self, shape: &Shape) -> Result<Record> {
        let (object, first_slot) = (self.at, self.slots.len());
        let end = self.require(object, Sort::Object, "an object")?.end;
        self.slots.resize(first_slot + shape.fields.len(), None);
        let (mut name, mut guess, mut has_unknown) = (object + 1, 0, false);
        while name < end {
            if let Some(index) = self.field_named(name, shape, guess) {
                let slot = &mut self.slots[first_slot + index];
                if core::mem::replace(slot, NonZeroUsize::new(name + 1)).is_some() {
                    return Err(self.tape.repeated(name).in_field(shape.fields[index].name));
                }
                guess = index + 1;
            } else if shape.insertion_point.is_some() {
                has_unknown = true;
            } else {
                let fault = self.tape.expected(&"the name of a component", name);
                self.context.tolerate(Leniency::UndeclaredComponents, fault)?;
            }
            name = self.tape.after(name + 1);
        }
        Ok(Record { object, first_slot, next: 0, has_unknown })
    }

    /// The next field that has a member.
    #[inline]
    pub(super) fn next_member(&self, record: &mut Record, shape: &Shape) -> Option<usize> {
        let has_member = |index: &usize| self.slots[record.first_slot + index].is_some();
        let index = (record.next..shape.fields.len()).find(has_member)?;
        record.next = index + 1;
        Some(index)
    }

    /// Where the value of the field at `index` is. `null` stands for a component that is absent,
    /// unless it could be its value.
    #[inline]
    pub(super) fn member(&self, record: &Record, field: &Field, index: usize) -> Option<usize> {
        let at = self.slots[record.first_slot + index]?.get();
        let is_absent = !field.is_mandatory()
            && !matches!(field.ty.kind, Kind::Null | Kind::Open)
            && self.tape.token(at).sort == Sort::Null;
        (!is_absent).then_some(at)
    }

    #[inline]
    pub(super) fn leave(&mut self, record: Record, shape: &Shape) -> Result<Extensions> {
        self.slots.truncate(record.first_slot);
        if record.has_unknown {
            self.additions(record.object, shape)
        } else {
            Ok(Extensions::new())
        }
    }

    #[inline(never)]
    fn additions(&self, object: usize, shape: &Shape) -> Result<Extensions> {
        self.tape.require_distinct(self.tape.names(object))?;
        let unknown =
            self.tape.names(object).filter(|&at| self.field_named(at, shape, 0).is_none());
        unknown.map(|name| self.keep_member(name)).collect::<Result<_>>().map(Extensions::from_vec)
    }

    /// Finds the alternative that the next object has, and moves to its value (X.697 31).
    pub(super) fn pick(&mut self, shape: &Shape) -> Result<Pick> {
        let name = self.only_name("the name of an alternative")?;
        self.at = name + 1;
        match self.field_named(name, shape, 0) {
            Some(index) => Ok(Pick::Known(index)),
            None if shape.insertion_point.is_some() => self.keep_member(name).map(Pick::Unknown),
            None => Err(self.tape.expected(&"the name of an alternative", name)),
        }
    }

    /// Where the name is in the next object, which must have one member.
    fn only_name(&self, what: &str) -> Result<usize> {
        self.require(self.at, Sort::Object, "an object")?;
        let name = self.at + 1;
        self.require(name, Sort::Name, what)?;
        self.require(self.tape.after(name + 1), Sort::Close, "only one member")?;
        Ok(name)
    }

    /// Where the values are in the next object, which must have just the members `names`.
    pub(super) fn members<const N: usize>(&self, names: [&str; N]) -> Result<[usize; N]> {
        let mut found = [None; N];
        self.require(self.at, Sort::Object, "an object")?;
        for at in self.tape.names(self.at) {
            let name = self.tape.string(self.tape.token(at));
            let Some(index) = names.iter().position(|known| known.as_bytes() == &*name) else {
                return Err(self
                    .tape
                    .expected(&format_args!("\"{}\"", names.join("\" or \"")), at));
            };
            if found[index].replace(at + 1).is_some() {
                return Err(self.tape.repeated(at));
            }
        }
        match names.iter().zip(found).find(|(_, at)| at.is_none()) {
            Some((name, _)) => Err(Error::malformed(format_args!("\"{name}\" is missing"))),
            None => Ok(found.map(Option::unwrap_or_default)),
        }
    }

    /// Keeps the member whose name is at `name`, as an object of its own.
    fn keep_member(&self, name: usize) -> Result<Unknown> {
        let mut json = Printer::new(Vec::new(), 0);
        json.open(b'{');
        self.copy(&mut json, name, name + 1)?;
        json.close(b'}');
        Ok(Unknown::new(0, Any::decoded(Rules::Jer, json.output.into())))
    }

    /// Keeps the next value as text.
    pub(super) fn keep_value(&self) -> Result<Any> {
        let mut json = Printer::new(Vec::new(), 0);
        self.copy(&mut json, self.at, self.at)?;
        Ok(Any::decoded(Rules::Jer, json.output.into()))
    }

    /// Copies from the token at `first` to the end of the value at `value`.
    fn copy(&self, json: &mut Printer, first: usize, value: usize) -> Result<()> {
        let tokens = first..self.tape.after(value);
        let mut names =
            tokens.clone().map(|at| self.tape.token(at)).filter(|it| it.sort == Sort::Name);
        if names.any(|name| *self.tape.string(name) == *crate::codec::PLACEHOLDER.as_bytes()) {
            return Err(crate::codec::placeholder_in_input());
        }
        self.tape.require_distinct_names(tokens.clone())?;
        json.copy(&self.tape, tokens);
        Ok(())
    }
}
