//! What the unit tests share.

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
