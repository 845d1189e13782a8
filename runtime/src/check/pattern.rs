//! PATTERN constraints (X.680 51.9), as automata that the compiler builds.

/// A deterministic automaton. It starts in state 0.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    /// The regular expression.
    pub source: &'a str,
    /// For each run of characters that the pattern treats alike, in order: its first, and its class.
    pub runs: &'a [(u32, u16)],
    /// For each state, a row with the state that each class leads to.
    pub table: &'a [u16],
    /// For each state, whether a match can end in it.
    pub accepting: &'a [bool],
}

impl Pattern<'_> {
    /// Whether the whole of `text` matches.
    pub fn matches(&self, text: &str) -> bool {
        let classes = self.table.len().checked_div(self.accepting.len()).unwrap_or(0);
        let end = text.chars().try_fold(0, |state, character| {
            let after = self.runs.partition_point(|&(first, _)| first <= character.into());
            let &(_, class) = self.runs.get(after.checked_sub(1)?)?;
            self.table.get(state * classes + usize::from(class)).copied().map(usize::from)
        });
        end.and_then(|state| self.accepting.get(state)) == Some(&true)
    }
}
