//! Typos, one in each of some valid modules.

use fastrand::Rng;

/// Each replaces one occurrence of its first text in a definition.
const TYPOS: &[(&str, &str)] = &[
    ("INTEGER", "Integral"),
    ("BOOLEAN", "BOOLEAN BOOLEAN"),
    ("STRING", "STRNG"),
    ("..", "..."),
    ("(0", "(missing"),
    ("{", ""),
    ("}", ""),
    (")", ""),
    (",", ""),
    ("::=", ":="),
    ("OPTIONAL", "DEFAULT nothing"),
    ("SEQUENCE", "SEQUENCES"),
];

/// `modules`, which have a definition on each line, with one typo in each module.
pub(crate) fn damaged(modules: &str, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let damage = |module: &str| {
        let body = module.find('\n').unwrap_or_default();
        let typos = TYPOS.iter().flat_map(|&(from, to)| {
            module[body..].match_indices(from).map(move |(at, _)| (body + at, from, to))
        });
        let (at, from, to) = rng.choice(typos.collect::<Vec<_>>()).expect("a module is empty");
        [&module[..at], to, &module[at + from.len()..]].concat()
    };
    modules.split_inclusive("END\n").map(damage).collect()
}
