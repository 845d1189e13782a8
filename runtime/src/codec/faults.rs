//! Telling a program which faults its options have let pass, and where they are.
//!
//! Only an error on its way up gathers a path and an offset, so that sound input pays for neither.
//! A first reading therefore only counts the faults. To place one, the input is read again, and
//! that fault is made an error.

use alloc::vec::Vec;

use super::Context;
use crate::options::Leniency;
use crate::{Error, ErrorKind, Options, Result};

/// The faults in the encoding of one value that [`Options`] let pass.
///
/// ```
/// use asn1c_rs_runtime::{Options, ber};
///
/// let input = [0x30, 0x07, 0x02, 0x01, 0x05, 0x02, 0x02, 0x00, 0x07];
/// let (numbers, faults) = ber::from_slice_with_faults::<Vec<u8>>(&input, &Options::lenient())?;
/// assert_eq!(numbers, [5, 7]);
/// assert_eq!(faults.listed[0].option(), Some("accept_padded_integers"));
/// assert_eq!(faults.listed[0].offset(), Some(5));
/// assert_eq!(faults.listed[0].path(), "SEQUENCE_OF[1]");
/// # Ok::<(), asn1c_rs_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Faults {
    /// The error that each fault would have been, in the order in which they were met.
    /// [`Error::option`] gives its kind. Each kind has at most [`Options::max_listed_faults`].
    pub listed: Vec<Error>,
    /// For each option that let more faults pass than are listed, its name and how many more.
    pub unlisted: Vec<(&'static str, usize)>,
}

/// The faults that one reading has let pass.
#[derive(Debug)]
pub(super) struct FaultLog {
    /// [`Self::note`]. As a pointer, it is linked only into a program that makes a log.
    pub(super) note: fn(&mut Self, Leniency, Error) -> Result<()>,
    /// How many have been met, with those in attempts that were given up.
    met: usize,
    /// The number and the kind of each that counts.
    passed: Vec<(usize, Leniency)>,
    /// The number of the fault that is to be an error.
    wanted: Option<usize>,
    /// The kind of that error, once it is on its way.
    found: Option<ErrorKind>,
}

impl FaultLog {
    fn new(wanted: Option<usize>) -> Self {
        Self { note: Self::note, met: 0, passed: Vec::new(), wanted, found: None }
    }

    /// Notes a fault, and fails if it is the one that is wanted.
    fn note(&mut self, leniency: Leniency, fault: Error) -> Result<()> {
        let fault = fault.accepted_by(leniency.option());
        if self.wanted == Some(self.met) {
            self.found = Some(fault.kind());
            // Nothing on the way up tries to get past a limit.
            return Err(fault.with_kind(ErrorKind::Limit));
        }
        self.passed.push((self.met, leniency));
        self.met += 1;
        Ok(())
    }
}

impl Context {
    /// How many faults have been let pass, if they are being counted.
    #[inline]
    pub(crate) fn fault_count(&self) -> usize {
        self.faults.as_ref().map_or(0, |log| log.passed.len())
    }

    /// Forgets the faults after the first `count`, which were in an attempt that is given up.
    #[inline]
    pub(crate) fn forget_faults_after(&mut self, count: usize) {
        if let Some(log) = &mut *self.faults {
            log.passed.truncate(count);
        }
    }
}

/// Gives what `decode` reads with `options`, and the faults that it lets pass. `decode` must read
/// the same input each time that it is called.
pub fn decode_with_faults<T>(
    options: &Options,
    decode: &mut dyn FnMut(&mut Context) -> Result<T>,
) -> Result<(T, Faults)> {
    let mut read = |wanted| {
        let mut context = Context::new(options);
        *context.faults = Some(FaultLog::new(wanted).into());
        (
            decode(&mut context),
            context.faults.take().map_or_else(|| FaultLog::new(None), |log| *log),
        )
    };
    let (value, log) = read(None);
    let (value, mut faults) = (value?, Faults::default());
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for (number, leniency) in log.passed {
        if tally(&mut counts, leniency.option()) <= options.max_listed_faults
            && let (Err(fault), FaultLog { found: Some(kind), .. }) = read(Some(number))
        {
            faults.listed.push(fault.with_kind(kind).in_whole_input());
        } else {
            tally(&mut faults.unlisted, leniency.option());
        }
    }
    Ok((value, faults))
}

/// Adds one to the count for `option`, and gives that count.
fn tally(counts: &mut Vec<(&'static str, usize)>, option: &'static str) -> usize {
    match counts.iter_mut().find(|(name, _)| *name == option) {
        Some((_, count)) => {
            *count += 1;
            *count
        }
        None => {
            counts.push((option, 1));
            1
        }
    }
}
