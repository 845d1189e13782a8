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

/// Has `convert` stream one file or standard stream into another. If a stream fails, that is the
/// error, whatever `convert` has made of it.
pub(super) fn filter(
    input: Option<&Path>,
    output: Option<&Path>,
    convert: impl Fn(&mut dyn Read, &mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let (input, output) = (named_file(input), named_file(output));
    let unreadable = |error| Error::io("read", input.unwrap_or("standard input".as_ref()), error);
    let stream: Box<dyn Read> = match input {
        Some(path) => Box::new(fs::File::open(path).map_err(unreadable)?),
        None => Box::new(io::stdin().lock()),
    };
    let (mut source, mut fault) = (Watched { stream, failure: None }, None);
    let mut fill = |stream: &mut dyn Write| {
        let mut sink = Watched { stream, failure: None };
        let result = convert(&mut source, &mut sink);
        sink.failure.map_or(Ok(()), Err)?;
        fault = source.failure.take().map(unreadable).or(result.err());
        if fault.is_some() { Err(io::ErrorKind::Other.into()) } else { sink.stream.flush() }
    };
    let written = match output {
        Some(path) => output::write_with(path, &mut |file| fill(file))
            .map_err(|error| Error::io("write", path, error)),
        None => match fill(&mut io::stdout().lock()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.map_err(|error| Error::io("write to", "standard output", error)),
        },
    };
    fault.map_or(written, Err)
}

/// A stream that keeps its failure.
struct Watched<S> {
    stream: S,
    failure: Option<io::Error>,
}

impl<S> Watched<S> {
    fn watch<T>(&mut self, act: impl FnOnce(&mut S) -> io::Result<T>) -> io::Result<T> {
        act(&mut self.stream).map_err(|error| {
            let kind = error.kind();
            self.failure = Some(error).filter(|_| kind != io::ErrorKind::Interrupted);
            kind.into()
        })
    }
}

impl<S: Read> Read for Watched<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.watch(|stream| stream.read(buffer))
    }
}

impl<S: Write> Write for Watched<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.watch(|stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.watch(S::flush)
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
