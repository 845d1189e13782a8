//! A decoder must be able to tell components apart by their tags (X.680 25.6, 25.7, 27.3, 29.3).

use std::collections::HashMap;

use asn1c_rs_runtime::__private::Tag;

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Component, Kind, Presence, Record, Schema};
use crate::resolve::passes::tags::{Nesting, outer_tag};

pub(super) fn check(
    schema: &Schema,
    nesting: &Nesting,
    kind: &Kind,
    record: &Record,
    found: &mut Vec<Diagnostic>,
) {
    let mut members: Vec<_> =
        record.components.iter().map(|it| Member::new(schema, nesting, it)).collect();
    if let Some(point) = record.insertion_point {
        members.insert(point.min(members.len()), Member::INSERTION_POINT);
    }
    if let Kind::Sequence(_) = kind {
        check_optional_runs(members.iter(), found);
        if record.insertion_point.is_some() {
            check_optional_runs(members.iter().filter(|it| !it.is_addition()), found);
            check_trailing_root(&members, found);
        }
    } else {
        let mut rivals = Rivals::default();
        for member in &members {
            found.extend(rivals.clash(member));
            rivals.add(member);
        }
        check_addition_order(&members, found);
    }
}

/// Components that may be left out differ from one another and from the next one (25.6).
fn check_optional_runs<'a>(
    series: impl Iterator<Item = &'a Member<'a>>,
    found: &mut Vec<Diagnostic>,
) {
    let mut rivals = Rivals::default();
    for member in series {
        found.extend(rivals.clash(member));
        if member.is_optional() {
            rivals.add(member);
        } else {
            rivals = Rivals::default();
        }
    }
}

/// Every addition differs from the root components after it, up to the first required one (25.7).
fn check_trailing_root(members: &[Member<'_>], found: &mut Vec<Diagnostic>) {
    let mut rivals = Rivals::default();
    for member in members.iter().skip_while(|it| !it.is_addition()) {
        if member.is_addition() {
            rivals.add(member);
            continue;
        }
        found.extend(rivals.clash(member));
        if !member.is_optional() {
            break;
        }
    }
}

/// The additions of a SET or CHOICE come in the canonical order of their tags (27.3, 29.3).
fn check_addition_order(members: &[Member<'_>], found: &mut Vec<Diagnostic>) {
    let additions = members.iter().filter(|it| it.is_addition());
    let tagged = additions.filter_map(|it| Some((it.component?, *it.tags.first()?)));
    let mut pairs = tagged.clone().zip(tagged.skip(1));
    if let Some(((earlier, greater), (later, smaller))) = pairs.find(|(a, b)| a.1 > b.1) {
        let message =
            format!("the addition `{}` has a smaller tag than the one before it", later.name);
        found.push(
            Diagnostic::new(Code::AdditionOrder, message, later.span, format!("has {smaller}"))
                .related(earlier.span, format!("has {greater}")),
        );
    }
}

/// A component, or the element that X.680 52.7 imagines at the insertion point.
struct Member<'a> {
    component: Option<&'a Component>,
    tags: &'a [Tag],
    any_tag: bool,
    /// Whether a later version can give it a tag that is not known yet.
    later_tags: bool,
}

impl<'a> Member<'a> {
    const INSERTION_POINT: Self =
        Self { component: None, tags: &[], any_tag: false, later_tags: true };

    fn new(schema: &'a Schema, nesting: &Nesting, component: &'a Component) -> Self {
        let tags = &schema[component.ty].tags;
        let reach = nesting.reach(component.ty);
        let silent =
            Self { component: Some(component), later_tags: false, ..Self::INSERTION_POINT };
        if outer_tag(tags).is_some() {
            Self { tags: tags.wrappers.get(..1).unwrap_or(tags.own.as_slice()), ..silent }
        } else if reach.faulty {
            silent
        } else {
            let (any_tag, later_tags) = (reach.any_tag, reach.later_tags);
            Self { tags: &tags.alternatives, any_tag, later_tags, ..silent }
        }
    }

    fn is_addition(&self) -> bool {
        self.component.is_none_or(|it| it.addition.is_some())
    }

    fn is_optional(&self) -> bool {
        self.component.is_some_and(|it| !matches!(it.presence, Presence::Required))
    }

    /// False for a type that has a diagnostic already.
    fn is_known(&self) -> bool {
        self.any_tag || self.later_tags || !self.tags.is_empty()
    }

    fn name(&self) -> String {
        self.component.map_or("a later addition".to_owned(), |it| format!("`{}`", it.name))
    }
}

/// The members that could stand at one place of an encoding.
#[derive(Default)]
struct Rivals<'a> {
    by_tag: HashMap<Tag, &'a Member<'a>>,
    first: Option<&'a Member<'a>>,
    any_tag: Option<&'a Member<'a>>,
    later_tags: Option<&'a Member<'a>>,
}

impl<'a> Rivals<'a> {
    fn add(&mut self, member: &'a Member<'a>) {
        for &tag in member.tags {
            self.by_tag.entry(tag).or_insert(member);
        }
        self.first = self.first.or(member.is_known().then_some(member));
        self.any_tag = self.any_tag.or(member.any_tag.then_some(member));
        self.later_tags = self.later_tags.or(member.later_tags.then_some(member));
    }

    fn clash(&self, member: &Member<'_>) -> Option<Diagnostic> {
        if let Some((tag, rival)) = member.tags.iter().find_map(|it| self.by_tag.get_key_value(it))
        {
            let label = format!("can start with {tag}");
            let reason = format!("both can have the tag {tag}");
            return report(Code::TagClash, &reason, (member, &label), (rival, &label));
        }
        let open = "can start with any tag";
        let other = "can stand in the same place";
        let reason = "an open type can have any tag";
        if let Some(rival) = self.first.filter(|_| member.any_tag) {
            return report(Code::AmbiguousOpenType, reason, (member, open), (rival, other));
        }
        if let Some(rival) = self.any_tag.filter(|_| member.is_known()) {
            return report(Code::AmbiguousOpenType, reason, (rival, open), (member, other));
        }
        let rival = self.later_tags.filter(|_| member.later_tags)?;
        let label = "an extensible CHOICE without a tag";
        let reason = "an unknown tag could belong to either";
        report(Code::AmbiguousExtension, reason, (member, label), (rival, label))
    }
}

/// A diagnostic on two members, each with its label.
fn report(
    code: Code,
    reason: &str,
    primary: (&Member<'_>, &str),
    related: (&Member<'_>, &str),
) -> Option<Diagnostic> {
    let mut labels = [primary, related]
        .into_iter()
        .filter_map(|(member, label)| Some((member.component?.span, label)));
    let (span, label) = labels.next()?;
    let (first, second) = (related.0.name(), primary.0.name());
    let message = format!("{first} and {second} cannot be told apart: {reason}");
    let diagnostic = Diagnostic::new(code, message, span, label);
    match labels.next() {
        // Two that one COMPONENTS OF brings in are reported where they are written.
        Some((other, _)) if other == span => None,
        Some((other, label)) => Some(diagnostic.related(other, label)),
        None => Some(diagnostic),
    }
}
