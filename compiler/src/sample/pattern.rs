//! Strings that match a PATTERN, by a walk through its automaton.

use std::collections::VecDeque;

use super::random::Random;
use super::text::Alphabet;
use crate::model::Pattern;

/// A match in `alphabet` whose length is near `size`.
pub(super) fn walk(
    pattern: &Pattern,
    alphabet: &Alphabet,
    size: usize,
    random: &mut Random,
) -> Option<String> {
    let classes = pattern.table.len().checked_div(pattern.accepting.len())?;
    let ends = pattern.runs.iter().skip(1).map(|&(next, _)| next - 1).chain([u32::MAX]);
    let runs = pattern.runs.iter().zip(ends);
    let runs: Vec<(usize, Alphabet)> = runs
        .map(|(&(first, class), last)| (class.into(), alphabet.within(&[(first, last)])))
        .filter(|(_, characters)| !characters.is_empty())
        .collect();
    let next = |state: usize, class: usize| usize::from(pattern.table[state * classes + class]);

    // How many characters each state is from a match.
    let mut sources = vec![Vec::new(); pattern.accepting.len()];
    for state in 0..pattern.accepting.len() {
        runs.iter().for_each(|(class, _)| sources[next(state, *class)].push(state));
    }
    let mut distances: Vec<_> = pattern.accepting.iter().map(|it| it.then_some(0)).collect();
    let mut queue: VecDeque<_> = (0..distances.len()).filter(|&it| pattern.accepting[it]).collect();
    while let Some(state) = queue.pop_front() {
        for &source in &sources[state] {
            if distances[source].is_none() {
                distances[source] = distances[state].map(|distance| distance + 1);
                queue.push_back(source);
            }
        }
    }

    let (mut text, mut state) = (String::new(), 0);
    for left in (0..size.max(distances[0]?)).rev() {
        let is_in_reach = |class| distances[next(state, class)].is_some_and(|it| it <= left);
        let steps: Vec<_> = runs.iter().filter(|(class, _)| is_in_reach(*class)).collect();
        let Some((class, characters)) = random.pick(&steps) else { break };
        text.push(characters.character(random)?);
        state = next(state, *class);
    }
    pattern.accepting[state].then_some(text)
}
