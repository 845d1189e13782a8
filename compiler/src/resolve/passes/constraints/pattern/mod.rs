//! Compiles a PATTERN to the table of a deterministic automaton.
//!
//! No regular expression library has the syntax of X.680, and the runtime that reads the table has
//! no dependencies.

mod syntax;

use std::collections::{BTreeSet, HashMap};

use self::syntax::{Expression, Names, WORD};
use crate::budget::Budget;
use crate::model::{Pattern, Ranges};

/// How deep groups may nest.
pub(super) const MAX_NESTING: usize = 64;
/// How many entries a table may have.
pub(super) const MAX_TABLE: usize = 1 << 16;
/// How many steps it may take to build one.
const MAX_WORK: usize = 1 << 22;

/// Why a pattern has no table.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// `at` counts characters from 1.
    Syntax {
        expected: &'static str,
        at: usize,
    },
    /// An unknown name in `\N{...}`.
    Name(String),
    TooLarge,
}

/// The steps that it takes come out of `budget`.
pub(super) fn compile(source: &str, names: Names<'_>, budget: &Budget) -> Result<Pattern, Fault> {
    let expression = syntax::parse(source, names)?;
    let mut graph = Graph { nodes: vec![Node::Accept], sets: HashMap::new(), work: 0 };
    let pattern = graph.add(&expression, 0).and_then(|start| graph.determinize(source, start));
    budget.spend(graph.work.min(MAX_WORK) * 2);
    pattern
}

/// A state of a nondeterministic automaton. The numbers are those of the states that follow.
enum Node {
    Accept,
    Read { set: usize, next: usize },
    WordBoundary(usize),
    Fork(Vec<usize>),
}

struct Graph {
    nodes: Vec<Node>,
    /// The distinct sets of characters, each with its number.
    sets: HashMap<Vec<(u32, u32)>, usize>,
    work: usize,
}

/// Characters that the pattern does not tell apart: for each set, whether they are in it.
type Class = Vec<bool>;

/// The first of some consecutive characters, and the number of their class.
type Run = (u32, u16);

impl Graph {
    fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.work += steps;
        if self.work > MAX_WORK || self.nodes.len() > MAX_TABLE {
            return Err(Fault::TooLarge);
        }
        Ok(())
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn number_of(&mut self, set: &Ranges) -> Result<usize, Fault> {
        self.spend(16 * set.parts().len())?;
        let next = self.sets.len();
        Ok(*self.sets.entry(set.characters()).or_insert(next))
    }

    /// Adds the states that match `expression` and go on to `next`, and returns the first.
    fn add(&mut self, expression: &Expression, next: usize) -> Result<usize, Fault> {
        self.spend(1)?;
        match expression {
            Expression::Set(set) => {
                let set = self.number_of(set)?;
                Ok(self.push(Node::Read { set, next }))
            }
            Expression::WordBoundary => Ok(self.push(Node::WordBoundary(next))),
            Expression::Sequence(parts) => {
                parts.iter().try_rfold(next, |next, part| self.add(part, next))
            }
            Expression::Choice(parts) => {
                let starts = parts.iter().map(|part| self.add(part, next));
                let fork = Node::Fork(starts.collect::<Result<_, _>>()?);
                Ok(self.push(fork))
            }
            Expression::Repeat { body, min, max } => {
                let optional = match max {
                    Some(max) => (*min..*max).try_fold(next, |rest, _| {
                        let start = self.add(body, rest)?;
                        Ok(self.push(Node::Fork(vec![start, next])))
                    })?,
                    None => {
                        let fork = self.push(Node::Fork(Vec::new()));
                        self.nodes[fork] = Node::Fork(vec![self.add(body, fork)?, next]);
                        fork
                    }
                };
                (0..*min).try_fold(optional, |rest, _| self.add(body, rest))
            }
        }
    }

    /// Divides the characters into classes.
    fn classes(&mut self) -> Result<(Vec<Class>, Vec<Run>), Fault> {
        let ends =
            self.sets.keys().flatten().flat_map(|&(first, last)| [first, last.wrapping_add(1)]);
        let starts: BTreeSet<u32> = ends.chain([0]).collect();
        self.spend(starts.len().saturating_mul(self.sets.len()))?;
        let (mut classes, mut runs) = (Interner::default(), Vec::new());
        for start in starts {
            let mut class = vec![false; self.sets.len()];
            for (set, &number) in &self.sets {
                let place = set.partition_point(|&(_, last)| last < start);
                class[number] = set.get(place).is_some_and(|&(first, _)| first <= start);
            }
            runs.push((start, classes.number_of(class)?));
        }
        Ok((classes.items, runs))
    }

    /// The states that `from` leads to without reading a character.
    fn closure(&mut self, from: &[usize], at_boundary: bool) -> Result<BTreeSet<usize>, Fault> {
        let (mut reached, mut pending) = (BTreeSet::new(), from.to_vec());
        while let Some(node) = pending.pop() {
            self.spend(1)?;
            match &self.nodes[node] {
                _ if !reached.insert(node) => {}
                Node::Fork(next) => pending.extend(next),
                Node::WordBoundary(next) if at_boundary => pending.push(*next),
                _ => {}
            }
        }
        Ok(reached)
    }

    /// The subset construction. A state also remembers whether it follows a word character.
    fn determinize(&mut self, source: &str, start: usize) -> Result<Pattern, Fault> {
        let has_boundary = self.nodes.iter().any(|node| matches!(node, Node::WordBoundary(_)));
        let word =
            has_boundary.then(|| self.number_of(&Ranges::of_characters(WORD))).transpose()?;
        let (classes, runs) = self.classes()?;
        let mut states = Interner::default();
        states.number_of((vec![start], false))?;
        let (mut table, mut accepting) = (Vec::new(), Vec::new());
        while let Some((nodes, after_word)) = states.items.get(accepting.len()).cloned() {
            let before_other = self.closure(&nodes, after_word)?;
            let before_word = self.closure(&nodes, !after_word)?;
            accepting.push(before_other.contains(&0));
            for class in &classes {
                let is_word = word.is_some_and(|word| class[word]);
                let reached = if is_word { &before_word } else { &before_other };
                self.spend(reached.len())?;
                let read = reached.iter().filter_map(|&node| match self.nodes[node] {
                    Node::Read { set, next } if class[set] => Some(next),
                    _ => None,
                });
                let next = read.collect::<BTreeSet<_>>().into_iter().collect();
                table.push(states.number_of((next, is_word))?);
            }
            if table.len() > MAX_TABLE {
                return Err(Fault::TooLarge);
            }
        }
        Ok(Pattern { source: source.to_owned(), runs, table, accepting })
    }
}

/// Numbers distinct items in the order of their first appearance.
#[derive(Default)]
struct Interner<T> {
    items: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T: Clone + Eq + std::hash::Hash> Interner<T> {
    fn number_of(&mut self, item: T) -> Result<u16, Fault> {
        let number = *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        });
        u16::try_from(number).map_err(|_| Fault::TooLarge)
    }
}
