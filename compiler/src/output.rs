//! Writing output files, so that nobody sees half of one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;
use crate::source::Source;

/// Refuses an `output` that is one of the files of the schema.
pub(crate) fn protect(sources: &[Source], output: &Path) -> Result<(), Error> {
    let Ok(output) = fs::canonicalize(output) else { return Ok(()) };
    let is_output = |name: &&String| fs::canonicalize(name).is_ok_and(|path| path == output);
    match sources.iter().map(|source| &source.name).find(is_output) {
        Some(name) if output.is_file() => Err(Error::usage(format!(
            "the output would replace {name}, which is part of the schema"
        ))),
        _ => Ok(()),
    }
}

/// Whether `path` is a file that holds exactly `contents`.
pub(crate) fn is_current(path: &Path, contents: &[u8]) -> bool {
    path.metadata().is_ok_and(|it| it.is_file() && it.len() == contents.len() as u64)
        && fs::read(path).is_ok_and(|old| old == contents)
}

/// Makes `path` hold `contents`. A file that does already keeps its time stamp, so that nothing is
/// rebuilt; any other is replaced in one step, or left as it was.
pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<(), Error> {
    if is_current(path, contents) {
        return Ok(());
    }
    write_with(path, &mut |file| file.write_all(contents))
        .map_err(|error| Error::io("write", path, error))
}

type Fill<'f> = &'f mut dyn FnMut(&mut File) -> io::Result<()>;

/// Replaces `path` in one step with what `fill` writes. If that fails, it is left as it was.
pub(crate) fn write_with(path: &Path, fill: Fill<'_>) -> io::Result<()> {
    match path.metadata() {
        // A device or a pipe is written to, never replaced.
        Ok(old) if !old.is_file() => fill(&mut File::create(path)?),
        // A symbolic link stays one.
        Ok(old) => replace(&fs::canonicalize(path)?, fill, Some(old.permissions())),
        Err(_) => replace(path, fill, None),
    }
}

// The tempfile crate would do this, at the cost of five more crates in every user's build script.
fn replace(path: &Path, fill: Fill<'_>, permissions: Option<fs::Permissions>) -> io::Result<()> {
    let (draft, mut file) = create_beside(path)?;
    let written = (permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions)))
        .and_then(|()| fill(&mut file));
    drop(file);
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft);
    })
}

fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = path.with_file_name(format!(".asn1c-rs-{}-{number}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            result => return Ok((draft, result?)),
        }
    }
}
