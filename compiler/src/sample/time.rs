//! Times, dates and durations.

use asn1c_rs_runtime::__private::iso8601::{TimeValue, Zone};
use asn1c_rs_runtime::__private::{Comparison, TextKind, TimePart};
use asn1c_rs_runtime::Rules;

use super::Draw;
use super::demands::Demands;
use super::random::Random;
use crate::model::{Bounds, Rule};

/// The letters of a duration's units, in the order of their component indexes.
const UNITS: [char; 7] = ['Y', 'M', 'W', 'D', 'H', 'M', 'S'];
const WEEKS: usize = 2;
const HOURS: usize = 4;

/// The property settings of a time (X.680 38.2). The first for a property counts.
struct Settings<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Settings<'a> {
    /// `demanded`, then a random setting of each property but Midnight.
    fn new(demanded: impl Iterator<Item = &'a str>, random: &mut Random) -> Self {
        let pairs = demanded.flat_map(str::split_ascii_whitespace);
        let mut settings: Vec<_> = pairs.filter_map(|pair| pair.split_once('=')).collect();
        settings.extend([
            ("Basic", random.among(["Date", "Time", "Date-Time", "Interval", "Rec-Interval"])),
            ("Date", random.among(["C", "Y", "YM", "YMD", "YMD", "YD", "YW", "YWD"])),
            ("Year", random.among(["Basic", "Basic", "Basic", "Proleptic", "Negative", "L5"])),
            ("Time", random.among(["H", "HM", "HMS", "HMS", "HF1", "HMF2", "HMSF3"])),
            ("Local-or-UTC", random.among(["L", "Z", "LD"])),
            ("Interval-type", random.among(["SE", "D", "SD", "DE"])),
            ("SE-point", random.among(["Date", "Time", "Date-Time"])),
            ("Recurrence", random.among(["Unlimited", "R1", "R3"])),
        ]);
        Self(settings)
    }

    fn get(&self, property: &str) -> &'a str {
        self.0.iter().find(|(name, _)| *name == property).map_or("", |(_, setting)| setting)
    }

    fn point(&self, form: &str, random: &mut Random) -> String {
        match form {
            "Date" => self.date(random),
            "Time" => self.time(random),
            _ => format!("{}T{}", self.date(random), self.time(random)),
        }
    }

    fn date(&self, random: &mut Random) -> String {
        let mut year = match self.get("Year") {
            "Basic" => random.between(1582, 9999).to_string(),
            "Proleptic" => format!("{:04}", random.between(0, 1581)),
            "Negative" => format!("-{:04}", random.between(1, 9999)),
            long => {
                let rest = random.digits(count_after(long, 'L').saturating_sub(1));
                format!("{}{}{rest}", random.among(['+', '-']), random.between(1, 9))
            }
        };
        let (month, week) = (random.between(1, 12), random.between(1, 53));
        match self.get("Date") {
            "C" => {
                year.truncate(year.len() - 2);
                year + "C"
            }
            "Y" => year,
            "YM" => format!("{year}-{month:02}"),
            "YD" => format!("{year}-{:03}", random.between(1, 366)),
            "YW" => format!("{year}-W{week:02}"),
            "YWD" => format!("{year}-W{week:02}-{}", random.between(1, 7)),
            _ => format!("{year}-{month:02}-{:02}", random.between(1, 31)),
        }
    }

    fn time(&self, random: &mut Random) -> String {
        let form = self.get("Time");
        let digits = count_after(form, 'F');
        let (units, fraction) = match self.get("Midnight") {
            "Start" if random.one_in(8) => ([0, 0, 0], "0".repeat(digits)),
            "End" if random.one_in(8) => ([24, 0, 0], "0".repeat(digits)),
            _ => ([23, 59, 59].map(|most| random.between(0, most)), random.digits(digits)),
        };
        let count = form.find('F').unwrap_or(form.len());
        let units: Vec<_> = units.iter().take(count).map(|unit| format!("{unit:02}")).collect();
        let point = if digits == 0 { "" } else { random.among([".", ".", ","]) };
        let zone = match self.get("Local-or-UTC") {
            "L" => "",
            "Z" => "Z",
            _ => random.among(["+01", "-08", "+01:00", "+05:30", "-03:30", "+14:00"]),
        };
        format!("{}{point}{fraction}{zone}", units.join(":"))
    }
}

/// The number in a setting such as `HMSF3`. More digits than this are of no use to anyone.
fn count_after(setting: &str, letter: char) -> usize {
    let count = setting.split_once(letter).and_then(|(_, count)| count.parse().ok());
    count.unwrap_or(0).min(1 << 16)
}

impl<'a> Draw<'a, '_> {
    /// The caller refuses what the calendar lacks, such as 31 April.
    pub(super) fn time(&mut self, kind: TextKind, demands: &Demands) -> Option<String> {
        if matches!(kind, TextKind::UtcTime | TextKind::GeneralizedTime) {
            return Some(timestamp(kind, &mut self.random));
        }
        let text = self.iso_8601(kind, demands)?;
        if !matches!(self.rules, Rules::Uper | Rules::Aper | Rules::Oer) {
            return Some(text);
        }
        let has_width =
            |rule: &&Rule| matches!(rule, Rule::Settings(it) if it.contains("Recurrence="));
        let keeps_zeros = demands.rules.iter().any(has_width);
        let parts = text.split('/').map(|part| packed_spelling(part, keeps_zeros));
        Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
    }

    fn iso_8601(&mut self, kind: TextKind, demands: &Demands) -> Option<String> {
        let mut lists: Vec<&str> = kind.settings().map(|(list, _)| list).into_iter().collect();
        let mut ends = Vec::new();
        for rule in &demands.rules {
            match rule {
                Rule::Time(Comparison::Equal, only) => return Some(only.to_string()),
                Rule::Time(_, end) => ends.push(end),
                Rule::Settings(list) => lists.push(list),
                _ => {}
            }
        }
        if let Some(end) = self.random.pick(&ends) {
            return Some(neighbour(end, &mut self.random));
        }
        let settings = Settings::new(lists.into_iter(), &mut self.random);
        let recurrence = match (settings.get("Basic"), settings.get("Recurrence")) {
            ("Interval", _) => String::new(),
            ("Rec-Interval", "Unlimited") => "R/".to_owned(),
            ("Rec-Interval", digits) => {
                let digits = count_after(digits, 'R');
                let most = 10u64.saturating_pow(digits as u32) - 1;
                let count = self.part(demands, TimePart::Recurrences as usize, most)?;
                format!("R{count:0>digits$}/")
            }
            (form, _) => return Some(settings.point(form, &mut self.random)),
        };
        let mut points =
            [(); 2].map(|()| settings.point(settings.get("SE-point"), &mut self.random));
        points.sort();
        let [start, end] = points;
        Some(match settings.get("Interval-type") {
            "SE" => format!("{recurrence}{start}/{end}"),
            "SD" => format!("{recurrence}{start}/{}", self.duration(demands)?),
            "DE" => format!("{recurrence}{}/{end}", self.duration(demands)?),
            _ => recurrence + &self.duration(demands)?,
        })
    }

    fn duration(&mut self, demands: &Demands) -> Option<String> {
        let in_weeks = demands.presence(WEEKS).unwrap_or_else(|| self.random.one_in(8));
        let mut text = String::from("P");
        for (index, letter) in UNITS.into_iter().enumerate() {
            let by_chance =
                if in_weeks { index == WEEKS } else { index != WEEKS && self.random.one_in(2) };
            if demands.presence(index).unwrap_or(by_chance) {
                if index >= HOURS && !text.contains('T') {
                    text.push('T');
                }
                text += &format!("{}{letter}", self.part(demands, index, 1000)?);
            }
        }
        if demands.presence(TimePart::Fraction as usize).unwrap_or_else(|| self.random.one_in(5)) {
            let digits = self.part(demands, TimePart::FractionDigits as usize, 4)?;
            let digits = usize::from(digits.parse::<u8>().ok()?);
            let most = 10u64.saturating_pow(digits as u32) - 1;
            let value = self.part(demands, TimePart::FractionValue as usize, most)?;
            text.insert_str(text.len() - 1, &format!(".{value:0>digits$}"));
        }
        Some(text)
    }

    /// The digits of the part at `index`, which is at most `usual` unless something is demanded.
    fn part(&mut self, demands: &Demands, index: usize, usual: u64) -> Option<String> {
        let (mut own, demanded) = (Demands::default(), demands.of_component(index));
        own.bound(Bounds::between(0, if demanded.is_empty() { usual } else { u32::MAX.into() }));
        demanded.into_iter().for_each(|demand| own.add(demand, &mut self.random));
        Some(self.member(&own.numbers())?.to_string())
    }
}

/// A point, duration or recurrence as PER and OER give it back, since they send only its numbers.
fn packed_spelling(part: &str, keeps_zeros: bool) -> Option<String> {
    if let Some(count) = part.strip_prefix('R') {
        let count = count.parse::<u64>().ok().filter(|_| !keeps_zeros);
        return Some(count.map_or_else(|| part.to_owned(), |count| format!("R{count}")));
    }
    let value = part.parse::<TimeValue>().ok()?.canonical();
    let lacks_minutes = matches!(&value, TimeValue::Point(point)
        if point.time().is_some_and(|time| matches!(time.zone, Zone::Offset(it) if it % 60 == 0)));
    Some(format!("{value}{}", if lacks_minutes { ":00" } else { "" }))
}

/// `time` with up to two digits changed.
fn neighbour(time: &str, random: &mut Random) -> String {
    let mut text = time.to_owned();
    let places: Vec<_> = time.match_indices(|it: char| it.is_ascii_digit()).collect();
    for _ in 0..random.below(3) {
        if let Some(&(place, _)) = random.pick(&places) {
            text.replace_range(place..=place, &random.digits(1));
        }
    }
    text
}

fn timestamp(kind: TextKind, random: &mut Random) -> String {
    let is_utc = kind == TextKind::UtcTime;
    let mut text = match is_utc {
        true => format!("{:02}", random.between(0, 99)),
        false => format!("{:04}", random.between(1, 9999)),
    };
    let units = random.among([5, 5, 5, 5, 4, if is_utc { 4 } else { 3 }]);
    for (least, most) in [(1, 12), (1, 31), (0, 23), (0, 59), (0, 59)].into_iter().take(units) {
        text += &format!("{:02}", random.between(least, most));
    }
    if !is_utc && random.one_in(4) {
        let digits = random.between(1, 9);
        text += &format!("{}{}", random.among(['.', '.', ',']), random.digits(digits));
    }
    text + random.among(["Z", "Z", "Z", "Z", "+0530", "-0800", if is_utc { "Z" } else { "" }])
}
