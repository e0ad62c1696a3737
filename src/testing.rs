//! What the unit tests share.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

/// A seeded property test of this many cases. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn it into a fuzzer.
pub fn cases(count: u32) -> Config {
    let usual = Config::default();
    let is_set = |name: &str| std::env::var_os(name).is_some();
    Config {
        cases: if is_set("PROPTEST_CASES") { usual.cases } else { count },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { usual.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        ..usual
    }
}

/// A valid text after a few slips: words replaced or inserted, lines repeated or lost, the end cut off.
pub fn damaged(text: &str) -> impl Strategy<Value = String> + use<> {
    const ODD: &str = "~0~1~2~-1~0.5~53~1e-15~1e15~1e308~nan~inf~99999999999999999999~1,800~31/12/9999~é~日本語~\"~'~\
        ,~;~.~:~=~*~%~[~]~{~<end>~EOF~ ~\n~\n\n~\t~\0~\u{1b}[2J";
    let text = text.to_owned();
    let slip = (0..10, any::<Index>(), any::<Index>(), select(ODD.split('~').collect::<Vec<&str>>()));
    prop::collection::vec(slip, 1..4).prop_map(move |slips| {
        slips.into_iter().fold(text.clone(), |text, (kind, here, there, odd)| {
            let mut parts: Vec<&str> = match kind {
                0 | 1 => text.split_inclusive('\n').collect(),
                _ => text
                    .split_inclusive(|letter: char| !letter.is_alphanumeric())
                    .flat_map(|part| <[&str; 2]>::from(part.split_at(part.floor_char_boundary(part.len() - 1))))
                    .filter(|part| !part.is_empty())
                    .collect(),
            };
            parts.push("");
            let figures: Vec<usize> = (0..parts.len()).filter(|&at| parts[at].parse::<u64>().is_ok()).collect();
            let (at, other) = (here.index(parts.len()), *there.get(&parts));
            match kind {
                0 => parts.insert(at, other),
                1 => parts[at] = "",
                2 => parts.truncate(at),
                3 => parts.insert(at, odd),
                4 => parts[at] = other,
                6.. if !figures.is_empty() => parts[*here.get(&figures)] = odd,
                _ => parts[at] = odd,
            }
            parts.concat()
        })
    })
}
