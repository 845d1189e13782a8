//! Diagnostics for programs to read, one on each line.

use std::fmt::{self, Display};

use serde_json::{Value, json};

use super::{Place, Report, printable, remedy};
use crate::diagnostic::Label;
use crate::terminal;

impl Report {
    /// One JSON object for each diagnostic. Lines and columns count from 1, columns in
    /// characters, and the end is just past the span.
    pub(crate) fn json(&self) -> impl Display {
        fmt::from_fn(|f| {
            self.diagnostics.iter().try_for_each(|diagnostic| {
                let mut object = self.json_label(&diagnostic.primary);
                object["severity"] = self.policy.severity(diagnostic).name().into();
                object["code"] = diagnostic.code.name().into();
                object["message"] = diagnostic.message.as_str().into();
                object["help"] = remedy(diagnostic).into();
                object["related"] =
                    diagnostic.related.iter().map(|it| self.json_label(it)).collect();
                if !diagnostic.rules.is_empty() {
                    object["rules"] = diagnostic.rules.iter().map(|rules| rules.name()).collect();
                }
                writeln!(f, "{}", terminal::json(&object.to_string()))
            })
        })
    }

    fn json_label(&self, label: &Label) -> Value {
        let Place { file, start, end } = self.place(label.span);
        json!({
            "file": file,
            "line": start.line + 1,
            "column": start.column + 1,
            "end_line": end.line + 1,
            "end_column": end.column + 1,
            "label": label.text,
        })
    }

    /// The workflow commands that make GitHub Actions annotate the lines.
    pub(crate) fn github(&self) -> impl Display {
        fmt::from_fn(|f| {
            self.diagnostics.iter().try_for_each(|diagnostic| {
                let Place { file, start, end } = self.place(diagnostic.primary.span);
                let severity = self.policy.severity(diagnostic).name();
                let file = file_property(file);
                let (line, end_line) = (start.line + 1, end.line + 1);
                write!(f, "::{severity} file={file},line={line},endLine={end_line}")?;
                // Columns are allowed only within one line, and the end is inclusive.
                if line == end_line {
                    let column = start.column + 1;
                    write!(f, ",col={column},endColumn={}", end.column.max(column))?;
                }
                write!(f, ",title={}::{}", diagnostic.code.name(), escape(&diagnostic.message))?;
                for Label { span, text } in &diagnostic.related {
                    write!(f, "%0A{}", escape(&format!("{}: {text}", self.place(*span))))?;
                }
                writeln!(f, "%0Ahelp: {}", escape(remedy(diagnostic)))
            })
        })
    }
}

/// GitHub matches a path with the repository's as text: with `/`, and with no `./` before it.
fn file_property(file: &str) -> String {
    let file = file.replace(std::path::MAIN_SEPARATOR, "/");
    escape(file.trim_start_matches("./")).replace(':', "%3A").replace(',', "%2C")
}

fn escape(text: &str) -> String {
    printable(text).replace('%', "%25")
}
