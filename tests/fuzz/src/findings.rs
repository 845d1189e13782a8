//! Sorts what a run finds by kind, and keeps the shortest input of each.

use std::collections::HashMap;
use std::fs;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Mutex;

/// A broken law.
pub struct Finding {
    /// The same for findings that are likely to have one cause.
    pub kind: String,
    pub detail: String,
}

static LAST_PANIC: Mutex<Option<Finding>> = Mutex::new(None);

/// The outcome of `work`, where a panic is a finding too.
pub fn catch<T>(work: impl FnOnce() -> Result<T, Finding>) -> Result<T, Finding> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(LAST_PANIC.lock().unwrap().take().expect("the hook has run")))
}

pub struct Findings {
    folder: PathBuf,
    executions: u64,
    /// For each kind, the execution that met it first, and the length of its shortest input.
    known: HashMap<String, (u64, usize)>,
}

impl Findings {
    /// This also takes panics away from libFuzzer, which would end the run.
    pub fn new(folder: PathBuf) -> Self {
        panic::set_hook(Box::new(|panic| {
            let place = panic.location().map(ToString::to_string).unwrap_or_default();
            let kind = format!("panic {}", place.rsplit("src/").next().unwrap_or_default());
            eprintln!("{panic:.300}");
            LAST_PANIC.lock().unwrap().get_or_insert(Finding { kind, detail: panic.to_string() });
        }));
        Self { folder, executions: 0, known: HashMap::new() }
    }

    /// Counts an execution. A finding is written as `KIND.input`, and described in `KIND.txt`.
    pub fn note(&mut self, input: &[u8], verdict: Result<(), Finding>) {
        self.executions += 1;
        let Err(Finding { kind, detail }) = verdict else { return };
        let name = kind.replace(|it: char| !it.is_ascii_alphanumeric(), "-");
        let (first, shortest) =
            self.known.entry(name.clone()).or_insert((self.executions, usize::MAX));
        if input.len() < *shortest {
            *shortest = input.len();
            let report = format!("{kind}: first at execution {first}\n{detail}\n");
            fs::write(self.folder.join(format!("{name}.txt")), report).unwrap();
            fs::write(self.folder.join(format!("{name}.input")), input).unwrap();
        }
    }
}
