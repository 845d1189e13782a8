//! What the visible property settings of a time type mean for PER and OER.

/// The encodings that the property settings of a subtype of TIME select.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TimeForm {
    /// The rows that all values share. Without them, PER uses `MIXED-ENCODING` (X.691 32.11).
    pub per: Option<TimeRows>,
    /// The same but for the range of the year, where OER has an optimized encoding (X.696 29).
    pub oer: Option<TimeRows>,
    /// The least number of digits in a count of recurrences, which PER sends as a bare number.
    pub recurrence_digits: usize,
}

impl TimeForm {
    /// That of TIME itself.
    pub const ANY: Self = Self { per: None, oer: None, recurrence_digits: 0 };
}

/// Rows of X.691 table 2, which sorts times by their property settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TimeRows {
    /// That of the whole value, from 1 to 53.
    pub main: u8,
    /// That of its dates, from 1 to 14, or 0 if it has none.
    pub date: u8,
    /// That of its times of day, from 15 to 32, or 0 if it has none.
    pub time: u8,
    /// The number of digits in the fraction of those times.
    pub digits: usize,
}

impl TimeRows {
    /// The row of a date with a time of day.
    pub const DATE_TIME: u8 = 33;
    /// The first row of the intervals.
    pub const INTERVAL: u8 = 34;
    /// The row of a duration alone.
    pub const DURATION: u8 = 37;
    /// The first row of the recurring intervals, which are in the order of the others.
    pub const RECURRING: u8 = 44;

    /// The row of a date. `form` counts from 0 through C, Y, YM, YMD, YD, YW and YWD.
    pub const fn date_row(form: u8, is_beyond_four_digits: bool) -> u8 {
        1 + 2 * form + is_beyond_four_digits as u8
    }

    /// The row of a time of day. `units` counts from 0 through H, HM and HMS, and `zone` through
    /// L, Z and LD.
    pub const fn time_row(units: u8, has_fraction: bool, zone: u8) -> u8 {
        15 + 9 * has_fraction as u8 + 3 * units + zone
    }
}
