//! TIME and the useful time types (X.696 29).
//!
//! The common subtypes have optimized encodings, which are series of integers. They lose the
//! spellings that [`crate::codec::time`] lists, and turn `-00:00` into `+00:00`. A value of any
//! other subtype is sent as its text.

use alloc::string::{String, ToString};

use crate::Result;
use crate::codec::time::{
    DAY, DurationTypes, MONTH, Source, Target, YEAR, difference, form, number, other_settings,
    presence,
};
use crate::codec::{Codec, Decoder, Encoder};
use crate::descriptor::{Constraints, Kind, TimeRows, Ty, Type};
use crate::value::iso8601::{Date, Interval, Point, TimeValue, Zone};
use crate::value::{Text, TextKind};

const OCTETS: Ty = &Type::new(Kind::OctetString);
const PREAMBLE: Ty = &number("preamble", &Constraints::range(0, 255));
const FRACTION: Ty = &number("fraction", &Constraints::at_least(0));
const ZONE: Ty = &number("minutes from UTC", &Constraints::range(-900, 900));
const DURATION: DurationTypes = DurationTypes {
    units: [&number("count of a unit", &Constraints::at_least(0)); 7],
    digits: &number("number of digits", &Constraints::at_least(0)),
    fraction: FRACTION,
};

pub(super) fn decode<D: Decoder>(decoder: &mut D, ty: Ty, kind: TextKind) -> Result<Text> {
    let Some(rows) = form(ty, kind).oer else {
        let text = decoder.octet_string(OCTETS)?;
        return decoder.context().text(kind, &text, text.len());
    };
    let is_canonical = <D::Codec as Codec>::RULES.is_canonical();
    let text = read(&mut Source(&mut |ty| decoder.integer(ty)), rows, is_canonical)?;
    decoder.context().text(kind, text.as_bytes(), text.len())
}

pub(super) fn encode(
    encoder: &mut impl Encoder,
    ty: Ty,
    kind: TextKind,
    text: &Text,
) -> Result<()> {
    match form(ty, kind).oer {
        Some(rows) => {
            write(&mut Target(&mut |ty, value| encoder.integer(ty, value)), rows, text.as_str())
        }
        None => encoder.octet_string(OCTETS, &text.as_bytes().into()),
    }
}

fn read(source: &mut Source<'_>, rows: TimeRows, is_canonical: bool) -> Result<String> {
    if rows.main == TimeRows::DURATION {
        let present = source.get(PREAMBLE)?;
        let duration = source.duration(present, &DURATION)?;
        // With its zero units left in, the caller finds that it is not canonical.
        return Ok(if is_canonical { duration } else { duration.canonical() }.to_string());
    }
    let mut text = String::new();
    if rows.date != 0 {
        let year = source.get(YEAR)?;
        let date = match rows.date_form() {
            1 => Date::Year(year),
            2 => Date::YearMonth(year, source.get(MONTH)?),
            _ => Date::YearMonthDay(year, source.get(MONTH)?, source.get(DAY)?),
        };
        text = date.to_string();
    }
    if rows.main == TimeRows::DATE_TIME {
        text.push('T');
    }
    if rows.time != 0 {
        text.push_str(&source.clock(rows, FRACTION)?.to_string());
        if rows.zone() == 2 {
            let offset: i16 = source.get(ZONE)?;
            text.push_str(&match is_canonical {
                true => Zone::Offset(offset).to_string(),
                false => difference(offset < 0, offset.unsigned_abs()),
            });
        }
    }
    Ok(text)
}

fn has_rows(point: &Point, rows: TimeRows) -> bool {
    let time = point.time().map(|time| (time.row(), time.fraction.len()));
    point.date().map(Date::form_index) == (rows.date != 0).then(|| rows.date_form())
        && time == (rows.time != 0).then_some((rows.time, rows.digits))
}

fn write(target: &mut Target<'_>, rows: TimeRows, text: &str) -> Result<()> {
    let point = match text.parse::<TimeValue>()?.canonical() {
        TimeValue::Point(point) if has_rows(&point, rows) => point,
        TimeValue::Interval(Interval::Duration(duration)) if rows.main == TimeRows::DURATION => {
            target.put(PREAMBLE, presence(&duration))?;
            return target.duration(&duration, &DURATION);
        }
        _ => return Err(other_settings()),
    };
    if let Some(date) = point.date() {
        target.put(YEAR, date.year())?;
        match *date {
            Date::Year(_) => {}
            Date::YearMonth(_, month) => target.put(MONTH, month)?,
            Date::YearMonthDay(_, month, day) => {
                target.put(MONTH, month)?;
                target.put(DAY, day)?;
            }
            _ => return Err(other_settings()),
        }
    }
    let Some(time) = point.time() else { return Ok(()) };
    target.clock(time, FRACTION)?;
    if let Zone::Offset(offset) = time.zone { target.put(ZONE, offset) } else { Ok(()) }
}
