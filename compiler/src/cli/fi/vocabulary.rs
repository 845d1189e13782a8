//! `--vocabulary URI=FILE`

use std::fs;
use std::path::PathBuf;

use asn1c_rs_runtime::Options;
use asn1c_rs_runtime::fi::document::{Name, Table, Vocabulary, VocabularyBuilder};

use crate::Error;

const TABLES: [(&str, Table); 10] = [
    ("prefix", Table::Prefix),
    ("namespace-name", Table::NamespaceName),
    ("local-name", Table::LocalName),
    ("other-ncname", Table::OtherNcName),
    ("other-uri", Table::OtherUri),
    ("attribute-value", Table::AttributeValue),
    ("chunk", Table::Chunk),
    ("other-string", Table::OtherString),
    ("alphabet", Table::Alphabet),
    ("algorithm", Table::Algorithm),
];

/// A vocabulary's name, and the file that defines it.
#[derive(Clone)]
pub(in crate::cli) struct Source {
    pub(in crate::cli) uri: String,
    file: PathBuf,
}

type Fault = Box<dyn std::error::Error>;

impl Source {
    /// Splits at the last `=`, since a URI is likelier to have one than a file name is.
    pub(in crate::cli) fn parse(argument: &str) -> Result<Self, &'static str> {
        let parts = argument.rsplit_once('=').filter(|it| !it.0.is_empty() && !it.1.is_empty());
        let (uri, file) = parts.ok_or("expected URI=FILE")?;
        Ok(Self { uri: uri.into(), file: file.into() })
    }

    pub(in crate::cli) fn load(&self) -> Result<Vocabulary, Error> {
        let contents =
            fs::read(&self.file).map_err(|error| Error::io("read", &self.file, error))?;
        self.define(&contents).map_err(|fault| {
            Error::input(format!("cannot take a vocabulary from {}: {fault}", self.file.display()))
        })
    }

    fn define(&self, contents: &[u8]) -> Result<Vocabulary, Fault> {
        let unmarked = contents.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(contents);
        if unmarked.first().is_some_and(u8::is_ascii_alphabetic) {
            self.read_table(str::from_utf8(unmarked)?)
        } else if is_fast_infoset(contents) {
            Ok(Vocabulary::from_document(contents, &Options::new())?)
        } else {
            Ok(Vocabulary::from_xml(contents, &Options::new())?)
        }
    }

    fn read_table(&self, table: &str) -> Result<Vocabulary, Fault> {
        let mut builder = Vocabulary::builder();
        for (row, line) in table.lines().zip(1..).filter(|(row, _)| !row.is_empty()) {
            self.read_row(row, &mut builder).map_err(|fault| format!("line {line}: {fault}"))?;
        }
        Ok(builder.build())
    }

    fn read_row(&self, row: &str, builder: &mut VocabularyBuilder) -> Result<(), Fault> {
        let (stated, index) = match *row.split('\t').collect::<Vec<_>>() {
            ["uri", uri] if uri == self.uri => return Ok(()),
            ["uri", uri] => return Err(format!("its URI is {uri}, not {}", self.uri).into()),
            ["element-name", stated, prefix, namespace, local] => {
                (stated, builder.push_element(Name::new(prefix, namespace, local))?)
            }
            ["attribute-name", stated, prefix, namespace, local] => {
                (stated, builder.push_attribute(Name::new(prefix, namespace, local))?)
            }
            [name, stated, entry] => {
                let table = TABLES.iter().find(|table| table.0 == name);
                let (_, table) = table.ok_or_else(|| format!("{name} is no table of strings"))?;
                (stated, builder.push(*table, entry)?)
            }
            _ => return Err("expected a table, an index and an entry, with tabs between".into()),
        };
        if stated.parse() != Ok(index) {
            return Err(format!("the next index of this table is {index}, not {stated}").into());
        }
        Ok(())
    }
}

/// Whether the identification of X.891 12.6 is at the start, or after an XML declaration.
fn is_fast_infoset(contents: &[u8]) -> bool {
    let declaration = contents.iter().position(|&octet| octet == b'>');
    let start = declaration.filter(|_| contents.starts_with(b"<?xml")).map_or(0, |end| end + 1);
    contents.get(start..).is_some_and(|rest| rest.starts_with(&[0xE0, 0]))
}
