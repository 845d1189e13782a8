//! Standard input, output and error, and the files that stand in for them.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs};

use crate::report::Style;
use crate::{Error, output};

/// The file that an argument names. Without one, or with `-`, a standard stream is meant.
pub(super) fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

/// Whether two arguments name one file, which need not exist yet.
pub(super) fn is_same_file(one: Option<&Path>, other: Option<&Path>) -> bool {
    let real = |path| {
        let path = named_file(path)?;
        fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok()
    };
    real(one).is_some_and(|one| Some(one) == real(other))
}

/// A file or standard input, which keeps its failure for [`Self::check`].
pub(super) struct Source {
    name: PathBuf,
    stream: Watched<Box<dyn Read>>,
    size: Option<u64>,
    counter: Rc<Cell<u64>>,
}

impl Source {
    pub(super) fn open(path: Option<&Path>) -> Result<Self, Error> {
        let path = named_file(path);
        let name = path.unwrap_or("standard input".as_ref()).to_owned();
        let (stream, size): (Box<dyn Read>, _) = match path {
            Some(path) => {
                let file = fs::File::open(path).map_err(|error| Error::io("read", path, error))?;
                let size = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
                (Box::new(file), size)
            }
            None => (Box::new(io::stdin()), None),
        };
        let counter = Rc::default();
        let stream = Box::new(Counted { stream, counter: Rc::clone(&counter) });
        Ok(Self { name, stream: Watched { stream, failure: None }, size, counter })
    }

    /// Reads from now on through what `wrap` makes of the stream.
    pub(super) fn through(
        mut self,
        wrap: impl FnOnce(Box<dyn Read>) -> io::Result<Box<dyn Read>>,
    ) -> Result<Self, Error> {
        self.stream.stream = wrap(self.stream.stream).map_err(|it| unreadable(&self.name, it))?;
        Ok(self)
    }

    /// The size of the file, if it is one.
    pub(super) fn size(&self) -> Option<u64> {
        self.size
    }

    /// How much of the file has been read, at any time.
    pub(super) fn counter(&self) -> Rc<Cell<u64>> {
        Rc::clone(&self.counter)
    }

    pub(super) fn read_all(mut self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        let read = self.stream.stream.read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| unreadable(&self.name, error))
    }

    /// Fails if a read has.
    pub(super) fn check(&mut self) -> Result<(), Error> {
        self.stream.failure.take().map_or(Ok(()), |error| Err(unreadable(&self.name, error)))
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer)
    }
}

fn unreadable(name: &Path, error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::InvalidData => {
            Error::input(format!("cannot read {}: {error}", name.display()))
        }
        _ => Error::io("read", name, error),
    }
}

struct Counted {
    stream: Box<dyn Read>,
    counter: Rc<Cell<u64>>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer).inspect(|&count| self.counter.update(|sum| sum + count as u64))
    }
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

/// A file or standard output that is being written.
pub(super) struct Sink<'s> {
    stream: Watched<&'s mut dyn Write>,
    pub(super) is_terminal: bool,
    /// Whether what has been written replaces the file even if an error follows.
    pub(super) keeps_part: bool,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Has `fill` write to a file, or to standard output. If the stream fails, that is the error,
/// whatever `fill` has made of it, except that a reader which has left ends the work quietly.
pub(super) fn produce(
    path: Option<&Path>,
    mut fill: impl FnMut(&mut Sink<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (path, mut fault) = (named_file(path), None);
    let mut run = |stream: &mut dyn Write, is_terminal| {
        let stream = Watched { stream, failure: None };
        let mut sink = Sink { stream, is_terminal, keeps_part: false };
        let result = fill(&mut sink);
        sink.stream.failure.map_or(Ok(()), Err)?;
        sink.stream.stream.flush()?;
        fault = result.err();
        if fault.is_none() || sink.keeps_part { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
    };
    let written = match path {
        Some(path) => output::write_with(path, &mut |file| {
            let is_terminal = file.is_terminal();
            run(file, is_terminal)
        }),
        None => run(&mut io::stdout().lock(), io::stdout().is_terminal()),
    };
    match (fault, written, path) {
        (Some(fault), ..) => Err(fault),
        (None, Ok(()), _) => Ok(()),
        (None, Err(error), _) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        (None, Err(error), Some(path)) => Err(Error::io("write", path, error)),
        (None, Err(error), None) => Err(Error::io("write to", "standard output", error)),
    }
}

/// Stops the work of [`produce`], which knows the name of the stream and reports that instead.
pub(super) fn unwritable(error: io::Error) -> Error {
    Error::io("write", "the output", error)
}

pub(super) fn binary_refused() -> Error {
    Error::usage("binary output would garble the terminal; use -o FILE or a pipe")
}

/// Has `convert` stream one file or standard stream into another. If a stream fails, that is the
/// error, whatever `convert` has made of it.
pub(super) fn filter(
    input: Option<&Path>,
    output: Option<&Path>,
    convert: impl Fn(&mut dyn Read, &mut Sink<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut source = Source::open(input)?;
    produce(output, |sink| {
        let result = convert(&mut source, sink);
        source.check().and(result)
    })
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
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_able = io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|it| it != "dumb");
    let is_wanted = !is_set("NO_COLOR") && (is_able || is_set("CLICOLOR_FORCE"));
    if is_wanted { Style::Coloured } else { Style::Plain }
}
