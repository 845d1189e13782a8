//! Follows `@` references to the components that identify an object (X.682 10.10).

use asn1c_rs_grammar::{Span, ast};

use super::{Key, Located, Written};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, TypeId};
use crate::resolve::lower::classes::FieldType;
use crate::resolve::lower::context::{Context, Place};
use crate::resolve::lower::resolver::Resolver;

impl<'a> Resolver<'a> {
    /// The places that textually enclose `context`, outermost first.
    pub(crate) fn enclosing(&self, context: Context) -> Vec<Place> {
        let within = |id: TypeId| self.nodes[id.0].context.within;
        let mut places: Vec<_> =
            std::iter::successors(context.within, |it| within(it.parent)).collect();
        places.reverse();
        places
    }

    pub(super) fn locate(&mut self, written: Written<'a>) -> Option<Located<'a>> {
        let way = self.enclosing(self.nodes[written.node.0].context);
        if way.iter().any(|place| matches!(self.schema[place.parent].kind, Kind::Error)) {
            return None;
        }
        let keys = match written.paths {
            Some(paths) => {
                let keys: Vec<_> =
                    paths.iter().map(|it| self.key(it, &way, written.field)).collect();
                keys.into_iter().collect::<Option<Vec<_>>>()?
            }
            None => {
                let ty = self.components(way.last()?.parent)?.first()?.ty;
                vec![Key {
                    way: self.enclosing(self.nodes[ty.0].context),
                    ty,
                    field: self.field_of(ty)?,
                }]
            }
        };
        let parting = |key: &Key| key.way.iter().zip(&way).take_while(|(a, b)| a == b).count();
        // No index leads into a list, so a record outside one cannot use a key inside it.
        let innermost = keys.iter().map(parting).max()?;
        let is_list = |place: &Place| self.components(place.parent).is_none();
        let first_usable = way.get(..innermost)?.iter().rposition(is_list).map_or(0, |it| it + 1);
        let keys: Vec<_> = keys.into_iter().filter(|key| parting(key) >= first_usable).collect();
        let depth = keys.iter().map(parting).min()?;
        let is_apart = |key: &Key| parting(key) < key.way.len().min(way.len());
        if !keys.iter().all(is_apart) {
            let message = "a type cannot be identified by itself";
            return self.fail(
                Code::InvalidRelation,
                message,
                written.span,
                "refers to what it constrains",
            );
        }
        let holder = *way.get(depth)?;
        if matches!(self.schema[holder.parent].kind, Kind::Choice(_)) {
            return self.untyped(written.span, "the identifier is another alternative of a CHOICE");
        }
        let paths = keys.iter().map(|key| key.way.iter().skip(depth).map(|it| it.index).collect());
        Some(Located { written, holder, paths: paths.collect(), keys })
    }

    pub(super) fn untyped<T>(&mut self, span: Span, reason: &str) -> Option<T> {
        self.fail(Code::UntypedRelation, reason, span, "values of this type stay encoded")
    }

    /// Follows an `@` reference from the type at the end of `way` (X.682 10.10).
    fn key(&mut self, path: &ast::AtPath, way: &[Place], field: FieldType) -> Option<Key<'a>> {
        let Some(start) = self.start_of(path, way) else {
            let message =
                format!("no enclosing type is where `{}` starts", self.excerpt(path.span));
            return self.fail(Code::InvalidRelation, message, path.span, "leads outside the type");
        };
        let start = self.tolerated_start(path, way, start);
        let mut ty = way[start].parent;
        let mut key_way = way[..start].to_vec();
        for name in &path.components {
            let mut parent = self.known_base(ty)?;
            // A path passes through a list only towards the item that holds the constraint.
            while let Some(&place) = way.get(key_way.len())
                && let Kind::SequenceOf(list) | Kind::SetOf(list) = &self.schema[parent].kind
                && place.parent == parent
            {
                key_way.push(place);
                parent = self.known_base(list.item)?;
            }
            let index;
            (index, ty) = self.component(parent, name)?;
            key_way.push(Place { parent, index });
        }
        self.known_base(ty)?;
        let Some(key_field) = self.field_of(ty) else {
            let class = self.class_name(field.class);
            let message =
                format!("`{}` is not a field of class `{class}`", self.excerpt(path.span));
            let error =
                Diagnostic::new(Code::InvalidRelation, message, path.span, "identifies no object");
            self.report(error.related(self.schema[ty].span, "its type"));
            return None;
        };
        self.check_class(key_field.class, field.class, path.span)?;
        self.relations.referenced.push((ty, path.span));
        Some(Key { way: key_way, ty, field: key_field })
    }

    /// The index in `way` of the record that `path` starts from.
    fn start_of(&self, path: &ast::AtPath, way: &[Place]) -> Option<usize> {
        let is_record = |place: &Place| self.components(place.parent).is_some();
        let Some(levels) = path.level.checked_sub(1) else { return way.iter().position(is_record) };
        let is_sequence_or_set =
            |it: &Place| matches!(self.schema[it.parent].kind, Kind::Sequence(_) | Kind::Set(_));
        let start = way.iter().rposition(is_sequence_or_set)?.checked_sub(levels)?;
        // Lists count as levels, though modules that count only records are understood too.
        way[..=start].iter().rposition(is_record)
    }

    /// `start`, or if that record lacks the first identifier of `path`, the innermost one that has it.
    fn tolerated_start(&mut self, path: &ast::AtPath, way: &[Place], start: usize) -> usize {
        let has_name = |place: &Place| {
            path.components
                .first()
                .is_some_and(|name| self.find_component(place.parent, &name.text).is_some())
        };
        let Some(other) = way.iter().rposition(has_name).filter(|_| !has_name(&way[start])) else {
            return start;
        };
        // An actual parameter can be taken for an outermost type.
        let found = way[other].parent;
        if path.level > 0 || self.nodes[found.0].description.is_none() {
            let message = format!(
                "`{}` starts from a type that lacks the component",
                self.excerpt(path.span)
            );
            let warning = Diagnostic::new(
                Code::RelationLevel,
                message,
                path.span,
                "taken from another enclosing type",
            );
            self.report(warning);
        }
        other
    }
}
