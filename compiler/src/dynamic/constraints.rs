//! Constraints and rules as the runtime's descriptors, which last as long as the process.

use asn1c_rs_runtime::__private::{
    Alphabet, Bound, Bounds, Constraints, Pattern, Predefined, Rule,
};
use asn1c_rs_runtime::Integer;

use crate::model;

pub(super) fn constraints(constraints: &model::Constraints) -> &'static Constraints {
    if *constraints == model::Constraints::default() {
        return &Constraints::NONE;
    }
    leak(Constraints {
        permitted: bounds(&constraints.permitted),
        per: bounds(&constraints.per),
        per_extensible: constraints.per_extensible,
        oer: bounds(&constraints.oer),
        per_alphabet: constraints.per_alphabet.as_deref().map(slice),
        real: constraints.real,
        time: leak(constraints.time),
        predefined: constraints.predefined.as_ref().map(|predefined| match predefined {
            model::Predefined::Fixed => &Predefined::Fixed,
            model::Predefined::Syntaxes(r#abstract, transfer) => {
                leak(Predefined::Syntaxes(slice(r#abstract), slice(transfer)))
            }
        }),
        rule: constraints.rule.as_ref().map(rule),
    })
}

pub(super) fn rule(rule: &model::Rule) -> &'static Rule {
    leak(convert(rule))
}

fn convert(source: &model::Rule) -> Rule {
    use model::Rule as Model;
    let each = |rules: &[Model]| &*rules.iter().map(convert).collect::<Vec<_>>().leak();
    let ranges = |set: &model::Ranges| &*set.parts().iter().map(bounds).collect::<Vec<_>>().leak();
    match source {
        Model::All(rules) => Rule::All(each(rules)),
        Model::Any(rules) => Rule::Any(each(rules)),
        Model::Not(inner) => Rule::Not(rule(inner)),
        Model::Each(inner) => Rule::Each(rule(inner)),
        Model::Component(index, inner) => Rule::Component(*index, rule(inner)),
        Model::Present(index) => Rule::Present(*index),
        Model::Item(index, inner) => Rule::Item(*index, rule(inner)),
        Model::Count(least, inner) => Rule::Count(*least, rule(inner)),
        Model::Boolean(value) => Rule::Boolean(*value),
        Model::Enumerated(name, number) => Rule::Enumerated(text(name), *number),
        Model::Integer(values) => Rule::Integer(ranges(values)),
        Model::Size(sizes) => Rule::Size(ranges(sizes)),
        Model::Alphabet(set) => Rule::Alphabet(leak(Alphabet::new(set.characters().leak()))),
        Model::Bits(bits) => Rule::Bits(slice(bits.as_bytes()), bits.len()),
        Model::Octets(octets) => Rule::Octets(slice(octets)),
        Model::Identifier(dotted, contents) => Rule::Identifier(text(dotted), slice(contents)),
        Model::Text(value) => Rule::Text(text(value)),
        Model::Pattern(pattern) => Rule::Pattern(leak(Pattern {
            source: text(&pattern.source),
            runs: slice(&pattern.runs),
            table: slice(&pattern.table),
            accepting: slice(&pattern.accepting),
        })),
        Model::Real(comparison, other) => Rule::Real(*comparison, leak(other.clone())),
        Model::RealParts(base, parts) => Rule::RealParts(*base, leak(parts.each_ref().map(bounds))),
        Model::Time(comparison, other) => Rule::Time(*comparison, text(other)),
        Model::Settings(list) => Rule::Settings(text(list)),
        Model::Property(name) => Rule::Property(name),
    }
}

fn bounds(bounds: &model::Bounds) -> Bounds {
    let end = |end: &Integer| {
        end.to_i128().map_or_else(|| Bound::Wide(slice(&end.to_signed_bytes_be())), Bound::At)
    };
    let [min, max] = [&bounds.min, &bounds.max].map(|it| it.as_ref().map_or(Bound::None, end));
    Bounds { min, max }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn slice<T: Clone>(items: &[T]) -> &'static [T] {
    items.to_vec().leak()
}

fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}
