//! Constraints on TIME and its subtypes (X.680 51.10 to 51.13).

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::__private::iso8601::Property;
use asn1c_rs_runtime::__private::{TextKind, TimePart, compare_times};

use super::algebra::{Estimate, natural_numbers};
use super::elements::{Lowering, comparisons, integer_range, is_empty_range};
use super::set::Set;
use super::time_form::visible_settings;
use crate::diagnostic::Code;
use crate::model::{Endpoint, Rule, Value};

impl Lowering<'_, '_> {
    /// A value that lacks a property passes its setting. But `EXCEPT (SETTINGS "Midnight=End")` is
    /// published to mean that one midnight, so an exclusion takes only values that have them all.
    pub(super) fn settings(&mut self, list: &str, span: Span) -> Set {
        let properties = match properties(list) {
            Ok(properties) => properties,
            Err(message) => {
                return self.fault(Code::InvalidSettings, message, span, "not settings");
            }
        };
        let possible = Rule::Settings(list.split_whitespace().collect::<Vec<_>>().join(" ").into());
        let had = properties.into_iter().filter(|&property| property != Property::Basic);
        let had = had.map(|property| Rule::Property(property.name()));
        Set::new(Estimate { certain: Rule::all(had.chain([possible.clone()])), possible })
            .seen_as(visible_settings(list))
    }

    /// A range of points, of durations or of numbers of recurrences.
    pub(super) fn time_range(&mut self, ends: [&Endpoint; 2], span: Span) -> Set {
        if ends.iter().any(|end| matches!(end.value, Some(Value::Integer(_))))
            && let Some(counts) = integer_range(ends, &natural_numbers())
        {
            if counts.is_empty() {
                return self.empty_range(span);
            }
            const COUNT: usize = TimePart::Recurrences as usize;
            let limited = counts.max.is_some().then_some(Rule::Present(COUNT));
            let counted = Rule::component(COUNT, Rule::integer(counts.into()));
            let recurs = Rule::Property(Property::Recurrence.name());
            return Set::exact(Rule::all([limited.unwrap_or(recurs), counted]));
        }
        let times = ends.map(|end| match &end.value {
            Some(Value::Text(time)) => Some(time.as_str()),
            _ => None,
        });
        let order = times[0].zip(times[1]).and_then(|(low, high)| compare_times(low, high));
        match order {
            Some(order) if is_empty_range(ends, order) => self.empty_range(span),
            None if ends.iter().all(|end| end.value.is_some()) => {
                let message = "the ends of this range do not have the same form".to_owned();
                self.fault(Code::InvalidEndpoint, message, span, "cannot be compared")
            }
            _ => {
                let ends = comparisons(ends).into_iter().zip(times);
                let rules = ends.filter_map(|(how, time)| Some(Rule::Time(how, time?.into())));
                Set::exact(Rule::all(rules))
            }
        }
    }
}

/// The values of TIME that `kind` has.
pub(super) fn useful_type(kind: TextKind) -> Set {
    kind.settings().map_or_else(Set::everything, |(list, _)| {
        Set::exact(Rule::Settings(list.into())).seen_as(visible_settings(list))
    })
}

/// The properties that a list sets, or what is wrong with it.
fn properties(list: &str) -> Result<Vec<Property>, String> {
    let mut properties = Vec::new();
    for pair in list.split_whitespace() {
        let (name, setting) = pair.split_once('=').unwrap_or((pair, ""));
        let Some(property) = Property::from_name(name) else {
            return Err(format!("times have no property `{}`", name.escape_debug()));
        };
        if !is_setting(property, setting) {
            return Err(format!("`{}` is not a setting of `{name}`", setting.escape_debug()));
        }
        if properties.contains(&property) {
            return Err(format!("`{name}` is set twice"));
        }
        properties.push(property);
    }
    if properties.is_empty() {
        Err("this list sets no property".to_owned())
    } else {
        Ok(properties)
    }
}

/// X.680 table 6.
fn is_setting(property: Property, setting: &str) -> bool {
    let word = setting.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let (words, numbered, least): (&[_], &[_], u64) = match property {
        Property::Basic => (&["Date", "Time", "Date-Time", "Interval", "Rec-Interval"], &[], 0),
        Property::Date => (&["C", "Y", "YM", "YMD", "YD", "YW", "YWD"], &[], 0),
        Property::Year => (&["Basic", "Proleptic", "Negative"], &["L"], 5),
        Property::Time => (&["H", "HM", "HMS"], &["HF", "HMF", "HMSF"], 1),
        Property::LocalOrUtc => (&["L", "Z", "LD"], &[], 0),
        Property::IntervalType => (&["SE", "D", "SD", "DE"], &[], 0),
        Property::SePoint => (&["Date", "Time", "Date-Time"], &[], 0),
        Property::Recurrence => (&["Unlimited"], &["R"], 1),
        Property::Midnight => (&["Start", "End"], &[], 0),
    };
    let number = setting.strip_prefix(word).filter(|digits| !digits.starts_with('0'));
    let number = number.and_then(|digits| digits.parse::<u64>().ok());
    words.contains(&setting) || numbered.contains(&word) && number.is_some_and(|n| n >= least)
}
