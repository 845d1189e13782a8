//! Standard input, output and error, and the files that stand in for them.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;
use std::{env, fs};

use crate::report::Style;
use crate::{Error, output};

/// The file that an argument names. Without one, or with `-`, a standard stream is meant.
pub(super) fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

/// Reads all of a file, or of standard input.
pub(super) fn read(path: Option<&Path>) -> Result<Vec<u8>, Error> {
    if let Some(path) = named_file(path) {
        return fs::read(path).map_err(|error| Error::io("read", path, error));
    }
    let mut bytes = Vec::new();
    let read = io::stdin().read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| Error::io("read", "standard input", error))
}

/// Writes to a file, or to standard output. A reader that has left wants no more, and no complaint.
pub(super) fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), Error> {
    if let Some(path) = named_file(path) {
        return output::write(path, bytes);
    }
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io("write to", "standard output", error))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(super) fn tell(message: impl Display) {
    let mut stderr = BufWriter::new(io::stderr().lock());
    let _ = write!(stderr, "{message}").and_then(|()| stderr.flush());
}

/// The style that suits standard error.
pub(super) fn style() -> Style {
    let refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|value| value == "dumb");
    if io::stderr().is_terminal() && !refused { Style::Coloured } else { Style::Plain }
}
