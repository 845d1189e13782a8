//! The flags that say what a file has around its records.

use asn1c_rs_runtime::__private::Splitter;
use asn1c_rs_runtime::Framing;
use clap::{Args, ValueEnum};

#[derive(Args, Clone, Copy)]
#[group(id = "layout")]
pub(super) struct Layout {
    /// Read the headers of this kind of file
    #[arg(long, value_name = "KIND", ignore_case = true)]
    #[arg(conflicts_with_all = ["file_header", "record_header"])]
    framing: Option<Standard>,

    /// Skip this many octets at the start of the input
    #[arg(long, value_name = "OCTETS")]
    file_header: Option<usize>,

    /// Skip this many octets before each record
    #[arg(long, value_name = "OCTETS")]
    record_header: Option<usize>,

    /// The octets to skip between records [default: in ber, cer and der, those that cannot start one]
    #[arg(long, value_name = "OCTETS", ignore_case = true)]
    filler: Option<Filler>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Standard {
    /// A 3GPP file of charging data records
    Ts32297,
}

/// The octets that may lie between records.
#[derive(Clone, Copy, ValueEnum)]
enum Filler {
    None,
    #[value(name = "00")]
    Zeros,
    #[value(name = "ff")]
    Ones,
    Both,
}

impl Layout {
    pub(super) fn has_headers(self) -> bool {
        self.framing.is_some() || self.file_header.is_some() || self.record_header.is_some()
    }

    /// Where the first record starts, if the filler between records is left to be chosen.
    pub(super) fn start_of_plain_records(self) -> Option<usize> {
        let is_plain = self.framing.is_none() && self.record_header.unwrap_or(0) == 0;
        (is_plain && self.filler.is_none()).then(|| self.file_header.unwrap_or(0))
    }

    pub(super) fn apply(self, splitter: &mut Splitter) {
        splitter.set_framing(match self.framing {
            Some(Standard::Ts32297) => Framing::Ts32297,
            None => Framing::Fixed {
                file_header: self.file_header.unwrap_or(0),
                record_header: self.record_header.unwrap_or(0),
            },
        });
        splitter.set_filler(match self.filler {
            None => return,
            Some(Filler::None) => &[],
            Some(Filler::Zeros) => &[0x00],
            Some(Filler::Ones) => &[0xFF],
            Some(Filler::Both) => &[0x00, 0xFF],
        });
    }
}
