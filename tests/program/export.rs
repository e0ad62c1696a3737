//! `antmoot solve --output FILE.lp` and `.mps`: what is written, when a search follows, and what is refused.

use crate::home::TempHome;

#[test]
fn a_program_is_written_without_a_search_unless_one_is_asked_for() {
    let home = TempHome::new();
    assert_eq!(home.run("solve bakery --output model.lp"), "");
    assert!(home.read("model.lp").contains("\nMinimize\n total_cost: "));
    assert!(home.json("solve bakery --output model.MPS")["total_cost"].is_number());
    assert!(home.read("model.MPS").ends_with("\nENDATA\n"));
}

#[test]
fn only_solve_writes_a_program_and_only_for_a_chain() {
    let home = TempHome::new();
    home.assert_refused("solve kettles --output model.lp", &["model.lp", "only a supply chain"]);
    home.assert_refused("frontier e-bikes --output model.mps", &["model.mps", "only `solve`"]);
    assert!(!home.path("model.lp").exists() && !home.path("model.mps").exists());
}
