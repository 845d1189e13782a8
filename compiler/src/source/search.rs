//! The search of include folders for a module, whatever its file is called.

use std::path::{Path, PathBuf};

use super::{Loader, SourceText, files_in, has_asn1_extension, identity, read_text};
use crate::Error;

/// A larger file is passed over unless its extension says that it is ASN.1.
const MAX_UNMARKED_SIZE: u64 = 16 << 20;

/// The files of each include folder. A file is read at most once, and parsed only if it may hold
/// a module that is wanted; the faults of the others are nobody's concern.
pub(super) struct Search {
    folders: Vec<Vec<Candidate>>,
}

struct Candidate {
    path: PathBuf,
    state: State,
}

enum State {
    Unread,
    /// The text, and the modules that it defines once it has been parsed.
    Read(SourceText, Option<Vec<String>>),
    /// Loaded already, or no ASN.1.
    Spent,
}

impl Search {
    pub(super) fn new(folders: &[PathBuf], read: &mut Vec<PathBuf>) -> Result<Self, Error> {
        read.extend_from_slice(folders);
        let candidates = |folder: &PathBuf| {
            let files = files_in(folder)?.into_iter();
            Ok(files.map(|path| Candidate { path, state: State::Unread }).collect())
        };
        Ok(Self { folders: folders.iter().map(candidates).collect::<Result<_, Error>>()? })
    }

    /// Adds the first file that defines `module`, if there is one. An earlier folder wins; within
    /// a folder, an ASN.1 extension does, and then the module's name on the file.
    pub(super) fn load(
        &mut self,
        module: &str,
        loader: &mut Loader,
        read: &mut Vec<PathBuf>,
    ) -> Result<(), Error> {
        for folder in &mut self.folders {
            let mut candidates: Vec<_> = folder.iter_mut().collect();
            candidates.sort_by_cached_key(|it| {
                (!has_asn1_extension(&it.path), it.path.file_stem() != Some(module.as_ref()))
            });
            for candidate in candidates {
                if let State::Unread = candidate.state {
                    candidate.state = State::read(&candidate.path, loader, read)?;
                }
                if candidate.load(module, loader)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

impl State {
    fn read(path: &Path, loader: &Loader, read: &mut Vec<PathBuf>) -> Result<Self, Error> {
        let marked = has_asn1_extension(path);
        let plausible =
            marked || path.metadata().is_ok_and(|it| it.is_file() && it.len() <= MAX_UNMARKED_SIZE);
        if !plausible || loader.files.contains(&identity(path)) {
            return Ok(Self::Spent);
        }
        read.push(path.to_owned());
        match read_text(path) {
            Ok(text) if text.as_str().contains("DEFINITIONS") => Ok(Self::Read(text, None)),
            Err(error) if marked => Err(error),
            _ => Ok(Self::Spent),
        }
    }
}

impl Candidate {
    /// Adds this file to `loader` if it defines `module`.
    fn load(&mut self, module: &str, loader: &mut Loader) -> Result<bool, Error> {
        let State::Read(text, modules) = &mut self.state else { return Ok(false) };
        let may_define = match modules {
            Some(modules) => modules.iter().any(|name| name == module),
            None => text.as_str().contains(module),
        };
        if !may_define {
            return Ok(false);
        }
        let mut source = loader.parse(self.path.display().to_string(), text.clone())?;
        let names = source.parsed.modules.iter().map(|it| it.name.text.clone());
        if !modules.insert(names.collect()).iter().any(|name| name == module) {
            return Ok(false);
        }
        // A module that is loaded already wins over another edition in this file.
        source.parsed.modules.retain(|it| !loader.modules.contains(&it.name.text));
        loader.files.insert(identity(&self.path));
        loader.add(source);
        self.state = State::Spent;
        Ok(true)
    }
}
