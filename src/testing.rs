//! What the unit tests share.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::colony::{Budget, Run};
use crate::negotiation::{About, Case, Kind, Mechanism, Money, Outcome, Party, Role, Terms, solve};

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

/// A scenario with one honest party per ledger.
pub fn case_of<K: Kind>(model: K, ledgers: Vec<K::Ledger>) -> Case<K> {
    let party = |number: usize| Party { id: format!("party-{number}"), name: format!("Party {number}") };
    Case {
        about: About::default(),
        model: Arc::new(model),
        parties: (0..ledgers.len()).map(party).collect(),
        roles: vec![Role::default(); ledgers.len()],
        ledgers: ledgers.into_iter().map(Arc::new).collect(),
    }
}

/// The end of a negotiation among honest parties. Its plans have passed the kind's checker.
pub fn negotiated<K: Kind>(case: &Case<K>, mechanism: Mechanism, seed: u64, effort: u64) -> Outcome<K::Plan> {
    solve(case, Terms::of(mechanism), &Run::new(seed, Budget::Effort(effort))).unwrap()
}

/// Negotiates under each mechanism, and asserts what that mechanism promises the parties.
pub fn assert_promises_kept<K: Kind>(case: &Case<K>, seed: u64, effort: u64) {
    for mechanism in Mechanism::ALL {
        let Outcome { alone, agreed, payments, .. } = negotiated(case, mechanism, seed, effort);
        let fallback = case.fallback(mechanism, &alone).unwrap();
        assert_eq!(payments.iter().copied().sum::<Money>(), Money::ZERO);
        assert!(mechanism.has_payments() || payments.iter().all(|&payment| payment == Money::ZERO));
        if mechanism == Mechanism::Concession {
            continue;
        }
        for party in case.party_ids() {
            let (net, before) = (agreed.costs[party] - payments[party], fallback.costs[party]);
            assert!(net <= before, "{mechanism:?}: {party:?} went from {before} to {net}");
        }
    }
}
