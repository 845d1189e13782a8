//! Constraints and rules as constant expressions.

use asn1c_rs_runtime::__private::{Comparison, RealForm, TimeForm, TimeRows};
use asn1c_rs_runtime::{Integer, Real};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::model::{Bounds, Constraints, Pattern, Predefined, Ranges, Rule};

/// An expression of the runtime's `Constraints`, unless there are none. `rt` is the path of the
/// runtime's private module.
pub(crate) fn constraints(c: &Constraints, rt: &TokenStream) -> Option<TokenStream> {
    // What a constructor gives, and then the fields that differ from it.
    let none = Bounds::default();
    let extensible = narrow(&c.per).filter(|_| c.per_extensible && c.permitted == none);
    let (start, [permitted, per, oer], per_extensible) = match &extensible {
        Some((min, max)) => (Some(quote!(extensible(#min, #max))), [&none, &c.per, &none], true),
        None if c.permitted == none || c.permitted != c.per => (None, [&none; 3], false),
        None => (Some(within(&c.permitted, rt)), [&c.permitted; 3], false),
    };
    let mut fields = Vec::new();
    for (name, own, given) in
        [("permitted", &c.permitted, permitted), ("per", &c.per, per), ("oer", &c.oer, oer)]
    {
        if own != given {
            let (name, own) = (format_ident!("{name}"), bounds(own, rt));
            fields.push(quote!(#name: #own));
        }
    }
    if c.per_extensible != per_extensible {
        fields.push(quote!(per_extensible: true));
    }
    if let Some(alphabet) = &c.per_alphabet {
        let alphabet = pairs(alphabet);
        fields.push(quote!(per_alphabet: ::core::option::Option::Some(#alphabet)));
    }
    if c.real != RealForm::Any {
        let form = format_ident!("{}", format!("{:?}", c.real));
        fields.push(quote!(real: #rt::RealForm::#form));
    }
    if c.time != TimeForm::ANY {
        let form = time_form(&c.time, rt);
        fields.push(quote!(time: &#form));
    }
    if let Some(predefined) = &c.predefined {
        let variant = match predefined {
            Predefined::Fixed => quote!(Fixed),
            Predefined::Syntaxes(r#abstract, transfer) => {
                let syntaxes = [r#abstract, transfer].map(|oid| Literal::byte_string(oid));
                quote!(Syntaxes(#(#syntaxes),*))
            }
        };
        fields.push(quote!(predefined: ::core::option::Option::Some(&#rt::Predefined::#variant)));
    }
    if let Some(own) = &c.rule {
        let own = rule(own, rt);
        fields.push(quote!(rule: ::core::option::Option::Some(&#own)));
    }
    if fields.is_empty() {
        return start.map(|start| quote!(#rt::Constraints::#start));
    }
    let start = start.unwrap_or_else(|| quote!(NONE));
    Some(quote!(#rt::Constraints { #(#fields,)* ..#rt::Constraints::#start }))
}

/// An expression of the runtime's `Rule`, for use in a constant.
pub(crate) fn rule(r: &Rule, rt: &TokenStream) -> TokenStream {
    let each = |rules: &[Rule]| {
        let rules = rules.iter().map(|r| rule(r, rt));
        quote!(&[#(#rules),*])
    };
    let one = |r: &Rule| {
        let r = rule(r, rt);
        quote!(&#r)
    };
    let count = |number: &usize| {
        let number = Literal::usize_unsuffixed(*number);
        quote!(#number)
    };
    let text = |text: &str| quote!(#text);
    let (variant, arguments) = match r {
        Rule::All(rules) => ("All", vec![each(rules)]),
        Rule::Any(rules) => ("Any", vec![each(rules)]),
        Rule::Not(r) => ("Not", vec![one(r)]),
        Rule::Each(r) => ("Each", vec![one(r)]),
        Rule::Component(index, r) => ("Component", vec![count(index), one(r)]),
        Rule::Present(index) => ("Present", vec![count(index)]),
        Rule::Item(index, r) => ("Item", vec![count(index), one(r)]),
        Rule::Count(least, r) => ("Count", vec![count(least), one(r)]),
        Rule::Boolean(value) => ("Boolean", vec![quote!(#value)]),
        Rule::Enumerated(name, value) => ("Enumerated", vec![text(name), number(*value)]),
        Rule::Integer(values) => ("Integer", vec![ranges(values, rt)]),
        Rule::Size(sizes) => ("Size", vec![ranges(sizes, rt)]),
        Rule::Alphabet(alphabet) => {
            let alphabet = pairs(&alphabet.characters());
            ("Alphabet", vec![quote!(&#rt::Alphabet::new(#alphabet))])
        }
        Rule::Bits(bits) => ("Bits", vec![octets(bits.as_bytes()), count(&bits.len())]),
        Rule::Octets(value) => ("Octets", vec![octets(value)]),
        Rule::Identifier(dotted, contents) => ("Identifier", vec![text(dotted), octets(contents)]),
        Rule::Text(value) => ("Text", vec![text(value)]),
        Rule::Pattern(automaton) => ("Pattern", vec![pattern(automaton, rt)]),
        Rule::Real(how, other) => ("Real", vec![comparison(*how, rt), real(other, rt)]),
        Rule::RealParts(base, parts) => {
            let parts = parts.iter().map(|part| bounds(part, rt));
            ("RealParts", vec![number(*base), quote!(&[#(#parts),*])])
        }
        Rule::Time(how, other) => ("Time", vec![comparison(*how, rt), text(other)]),
        Rule::Settings(list) => ("Settings", vec![text(list)]),
        Rule::Property(name) => ("Property", vec![text(name)]),
    };
    let variant = format_ident!("{variant}");
    quote!(#rt::Rule::#variant(#(#arguments),*))
}

fn time_form(form: &TimeForm, rt: &TokenStream) -> TokenStream {
    let [per, oer] = [form.per, form.oer].map(|rows| {
        let Some(TimeRows { main, date, time, digits }) = rows else {
            return quote!(::core::option::Option::None);
        };
        let ([main, date, time], digits) =
            ([main, date, time].map(number), Literal::usize_unsuffixed(digits));
        let rows = quote!(#rt::TimeRows { main: #main, date: #date, time: #time, digits: #digits });
        quote!(::core::option::Option::Some(#rows))
    });
    let digits = Literal::usize_unsuffixed(form.recurrence_digits);
    quote!(#rt::TimeForm { per: #per, oer: #oer, recurrence_digits: #digits })
}

fn number(number: impl Into<i128>) -> TokenStream {
    let number = Literal::i128_unsuffixed(number.into());
    quote!(#number)
}

fn octets(octets: &[u8]) -> TokenStream {
    let octets = octets.iter().map(|&octet| number(octet));
    quote!(&[#(#octets),*])
}

/// An end that fits `i128`.
fn narrow_end(end: Option<&Integer>) -> Option<TokenStream> {
    end?.to_i128().map(number)
}

fn narrow(bounds: &Bounds) -> Option<(TokenStream, TokenStream)> {
    narrow_end(bounds.min.as_ref()).zip(narrow_end(bounds.max.as_ref()))
}

/// The constructor of a range that every set of rules sees.
fn within(range: &Bounds, rt: &TokenStream) -> TokenStream {
    match (narrow(range), narrow_end(range.min.as_ref()), &range.max) {
        (Some((min, max)), ..) => quote!(range(#min, #max)),
        (_, Some(min), None) => quote!(at_least(#min)),
        _ => {
            let range = bounds(range, rt);
            quote!(within(#range))
        }
    }
}

fn bounds(bounds: &Bounds, rt: &TokenStream) -> TokenStream {
    if *bounds == Bounds::default() {
        return quote!(#rt::Bounds::ALL);
    }
    if let Some((min, max)) = narrow(bounds) {
        return quote!(#rt::Bounds::new(#min, #max));
    }
    let [min, max] = [&bounds.min, &bounds.max].map(|end| match (end, narrow_end(end.as_ref())) {
        (None, _) => quote!(#rt::Bound::None),
        (_, Some(end)) => quote!(#rt::Bound::At(#end)),
        (Some(end), None) => {
            let end = octets(&end.to_signed_bytes_be());
            quote!(#rt::Bound::Wide(#end))
        }
    });
    quote!(#rt::Bounds { min: #min, max: #max })
}

fn ranges(ranges: &Ranges, rt: &TokenStream) -> TokenStream {
    let parts = ranges.parts().iter().map(|part| bounds(part, rt));
    quote!(&[#(#parts),*])
}

fn pairs<T: Copy + Into<i128>>(pairs: &[(u32, T)]) -> TokenStream {
    let (left, right): (Vec<_>, Vec<_>) =
        pairs.iter().map(|&(a, b)| (number(a), number(b))).unzip();
    quote!(&[#((#left, #right)),*])
}

fn pattern(Pattern { source, runs, table, accepting }: &Pattern, rt: &TokenStream) -> TokenStream {
    let (runs, table) = (pairs(runs), table.iter().map(|&state| number(state)));
    quote!(&#rt::Pattern {
        source: #source,
        runs: #runs,
        table: &[#(#table),*],
        accepting: &[#(#accepting),*],
    })
}

fn comparison(comparison: Comparison, rt: &TokenStream) -> TokenStream {
    let variant = format_ident!("{}", format!("{comparison:?}"));
    quote!(#rt::Comparison::#variant)
}

/// A `Real` has a destructor, so only a `const` block gives a lasting reference to one.
fn real(real: &Real, rt: &TokenStream) -> TokenStream {
    let value = match real.parts() {
        Some((mantissa, 2, exponent)) => {
            let (mantissa, exponent) = (octets(&mantissa.to_signed_bytes_be()), number(exponent));
            quote!(binary_from_static(#mantissa, #exponent))
        }
        Some((mantissa, _, exponent)) => {
            let (negative, text) = (mantissa.is_negative(), mantissa.to_string());
            let (digits, exponent) = (text.trim_start_matches('-'), number(exponent));
            quote!(decimal_from_static(#negative, #digits, #exponent))
        }
        None if *real == Real::ZERO => quote!(ZERO),
        None if *real == Real::MINUS_ZERO => quote!(MINUS_ZERO),
        None if *real == Real::INFINITY => quote!(INFINITY),
        None if *real == Real::NEG_INFINITY => quote!(NEG_INFINITY),
        None => quote!(NAN),
    };
    quote!(const { &#rt::Real::#value })
}
