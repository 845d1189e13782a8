//! Finding, reading and parsing the text of modules. The compiler reads schemas nowhere else.

mod encoding;
mod markers;
mod search;
mod text;

use std::collections::{HashSet, VecDeque};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use asn1c_rs_grammar::ast::TagDefault;
use asn1c_rs_grammar::{FileId, Parsed, Span};

use self::search::Search;
pub(crate) use self::text::{Position, SourceText};
use crate::Error;
use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::{Input, SetAside};

/// Where modules come from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inputs {
    /// Files, and folders that stand for their `.asn` and `.asn1` files.
    pub(crate) paths: Vec<PathBuf>,
    /// Names and texts.
    pub(crate) texts: Vec<(String, String)>,
    /// Folders to search for modules that are imported and not given.
    pub(crate) include: Vec<PathBuf>,
    /// Whether the modules are tagged as NCBI's tools tag them.
    pub(crate) explicit_member_tags: bool,
}

/// One file of a compilation.
#[derive(Debug)]
pub(crate) struct Source {
    /// What diagnostics call it.
    pub(crate) name: String,
    pub(crate) text: SourceText,
    pub(crate) parsed: Parsed,
    /// What has errors, and is left out by a permissive compilation.
    pub(crate) set_aside: SetAside,
}

impl Source {
    pub(crate) fn input(&self) -> Input<'_> {
        Input { text: self.text.as_str(), parsed: &self.parsed, set_aside: &self.set_aside }
    }
}

/// Reads and parses the inputs and all that they import; a [`FileId`] indexes the result.
///
/// Each file and folder that is read, or that fails to be, is added to `read`.
pub(crate) fn load(inputs: &Inputs, read: &mut Vec<PathBuf>) -> Result<Vec<Source>, Error> {
    let mut loader = Loader::default();
    for path in &inputs.paths {
        read.push(path.clone());
        if !path.is_dir() {
            loader.add_file(path)?;
            continue;
        }
        let mut files = files_in(path)?;
        files.retain(|file| has_asn1_extension(file));
        if files.is_empty() {
            return Err(Error::usage(format!("{} has no .asn or .asn1 file", path.display())));
        }
        for file in files {
            read.push(file.clone());
            loader.add_file(&file)?;
        }
    }
    for (name, text) in &inputs.texts {
        loader.add(loader.parse(name.clone(), SourceText::decode(text.clone().into_bytes()))?);
    }
    if loader.sources.is_empty() {
        return Err(Error::usage("no ASN.1 file is given"));
    }

    let mut search = Search::new(&inputs.include, read)?;
    while let Some(module) = loader.imported.pop_front() {
        // A module that is not found is the resolver's to report, and is not sought again.
        if !loader.modules.contains(&module) {
            search.load(&module, &mut loader, read)?;
            loader.modules.insert(module);
        }
    }
    if inputs.explicit_member_tags {
        tag_members_explicitly(&mut loader.sources);
    }
    Ok(loader.sources)
}

/// NCBI's `datatool` follows X.680 only in a module that says EXPLICIT TAGS or IMPLICIT TAGS.
fn tag_members_explicitly(sources: &mut [Source]) {
    for module in sources.iter_mut().flat_map(|source| &mut source.parsed.modules) {
        if matches!(module.tag_default, TagDefault::Unstated | TagDefault::Automatic) {
            module.tag_default = TagDefault::ExplicitMembers;
        }
    }
}

/// What there is to say about the bytes of the sources.
pub(crate) fn diagnostics(sources: &[Source]) -> impl Iterator<Item = Diagnostic> {
    sources.iter().zip(0..).flat_map(|(Source { text, .. }, file)| {
        let span = move |range: Range<usize>| {
            let (start, end) = (range.start.try_into().ok()?, range.end.try_into().ok()?);
            Some(Span { file: FileId(file), start, end })
        };
        let ambiguous = text.ambiguous().filter_map(span).map(|span| {
            let message = "the file is not UTF-8, so the characters of this value are not known";
            Diagnostic::new(Code::NotUtf8, message, span, "this depends on the code page")
        });
        let stray = text.stray_stops().filter_map(span).map(|span| {
            let message = "this `-- ASN1STOP` has no `-- ASN1START`";
            Diagnostic::new(Code::StrayMarker, message, span, "the text above is read as prose")
        });
        let skipped = text.skipped_notation().filter_map(move |(line, words)| {
            let message =
                format!("`{words}` looks like ASN.1, but is outside the `-- ASN1START` markers");
            Some(Diagnostic::new(Code::SkippedText, message, span(line)?, "this line is not read"))
        });
        ambiguous.chain(stray).chain(skipped)
    })
}

#[derive(Default)]
struct Loader {
    sources: Vec<Source>,
    /// The [`identity`] of each file among the sources.
    files: HashSet<PathBuf>,
    /// The modules that need no search.
    modules: HashSet<String>,
    imported: VecDeque<String>,
}

impl Loader {
    fn add_file(&mut self, path: &Path) -> Result<(), Error> {
        if self.files.insert(identity(path)) {
            self.add(self.parse(path.display().to_string(), read_text(path)?)?);
        }
        Ok(())
    }

    /// Parses a text as the next source.
    fn parse(&self, name: String, text: SourceText) -> Result<Source, Error> {
        let file = u32::try_from(self.sources.len()).map_err(|_| Error::usage("too many files"))?;
        let mut parsed = asn1c_rs_grammar::parse(FileId(file), text.as_str());
        for error in &mut parsed.errors {
            if let Some(note) = text.note_on_marker(error.span.range().start) {
                error.message += &format!(" ({note})");
            }
        }
        Ok(Source { name, text, parsed, set_aside: SetAside::default() })
    }

    fn add(&mut self, source: Source) {
        for module in &source.parsed.modules {
            self.modules.insert(module.name.text.clone());
            self.imported.extend(module.imports.iter().map(|it| it.module.text.clone()));
        }
        self.sources.push(source);
    }
}

/// The same for all paths to one file. A pipe has no canonical path, and stands for itself.
fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn read_text(path: &Path) -> Result<SourceText, Error> {
    fs::read(path).map(SourceText::decode).map_err(|error| Error::io("read", path, error))
}

/// What a folder holds besides folders and hidden files, by name.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let mut files: Vec<_> = (entries.map_err(|error| Error::io("read", folder, error))?.iter())
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .map(fs::DirEntry::path)
        .filter(|path| !path.is_dir())
        .collect();
    files.sort();
    Ok(files)
}

fn has_asn1_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("asn") || it.eq_ignore_ascii_case("asn1"))
}
