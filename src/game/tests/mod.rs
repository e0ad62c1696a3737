//! What the tests of games share, here and in the modules above.

mod full;
mod journals;
mod rooms;
mod scripted;
mod seats;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::colony::{Budget, Unwatched};
use crate::negotiation::{Case, Kind, Level, Mechanism, Money, PartyId, Terms};
use crate::scenario::{Load, Scenario, bundled, parse_case};

pub const ME: PartyId = PartyId(0);

pub fn case<K: Load>(name: &str) -> Arc<Case<K>> {
    Arc::new(parse_case(&bundled::find(name).unwrap().source()).unwrap())
}

pub fn rules(mechanism: Mechanism, seed: u64) -> Rules {
    Rules {
        terms: Terms::of(mechanism),
        level: Level::Basic,
        rounds: 8,
        proposals: 3,
        seed,
        play: 0,
        budget: Some(Budget::Effort(100_000)),
    }
}

pub fn seated<K: Kind>(case: &Arc<Case<K>>, rules: Rules, seat: PartyId) -> Game<K> {
    let mut game = Game::new(Arc::clone(case), rules);
    game.handle(Command::Seat { seat, person: true }).unwrap();
    game
}

/// Runs searches until a person has to vote or the game is over.
pub fn advance<K: Kind>(game: &mut Game<K>) {
    while let Some(job) = game.job() {
        game.record(job.run(Arc::new(Unwatched), |_, _| ()).unwrap()).unwrap();
    }
}

pub fn vote<K: Kind>(game: &mut Game<K>, seat: PartyId, approves: impl Fn(&ProposalView<K::Plan>) -> bool) {
    let view = game.view(seat);
    let approved: Vec<bool> = view.ballot().unwrap().proposals.iter().map(approves).collect();
    game.handle(Command::From(
        seat,
        SeatCommand::Vote { round: view.round, ranks: (0..approved.len()).collect(), approved },
    ))
    .unwrap();
}

/// A game of each kind, saved in the first format.
pub const CHAIN: &str = include_str!("../../../tests/formats/game-1-chain.jsonl");
pub const LINE: &str = include_str!("../../../tests/formats/game-1-line.jsonl");
pub const HAULAGE: &str = include_str!("../../../tests/formats/game-1-haulage.jsonl");
/// A game at the full level, in the second.
pub const FULL: &str = include_str!("../../../tests/formats/game-2-full.jsonl");

pub fn reopen<K: Load>(journal: &[u8]) -> Result<Game<K>, crate::scenario::Fault> {
    let saved = Saved::parse(Path::new("game"), journal.to_vec())?;
    saved.game(&Arc::new(parse_case(&saved.scenario.source)?))
}

/// A journal up to the ballot of a round.
pub fn until_ballot(journal: &str, round: usize) -> &str {
    let start = journal.match_indices("\n{\"tabled\"").nth(round - 1).unwrap().0 + 1;
    &journal[..=start + journal[start..].find('\n').unwrap()]
}

/// A workshop whose clocks move only by `tick`, with a grace of 30 seconds.
pub fn room<K: Load>(folder: &Path, name: &str, tables: usize, rounds: usize) -> Arc<Room<K>> {
    room_under(folder, name, tables, Rules { rounds, ..rules(Mechanism::Compensation, 1) })
}

pub fn room_under<K: Load>(folder: &Path, name: &str, tables: usize, rules: Rules) -> Arc<Room<K>> {
    let (scenario, case) = (Scenario::parse(bundled::find(name).unwrap().source()).unwrap(), case(name));
    let stored = (Workshop::new(tables, case.parties.len()).unwrap(), folder.to_owned());
    let timing = Timing { pace: Duration::ZERO, timer: None, grace: Duration::from_secs(30) };
    Room::open((&scenario, &case), stored, rules, timing, false).unwrap().0
}

pub async fn reach<K: Kind>(room: &Room<K>, table: usize, phase: Phase) {
    let session = room.table(table).session;
    let mut notifier = session.notifier.subscribe();
    while session.inspect(Game::phase) != phase {
        tokio::time::timeout(Duration::from_secs(60), notifier.changed()).await.unwrap().unwrap();
    }
}

/// Private figures and briefs as a screen would write them: the seat's own, and those that it must never see.
pub fn secrets<K: Kind>(game: &Game<K>, seat: PartyId) -> [Vec<String>; 2] {
    let alone = &game.baseline.as_ref().unwrap().alone;
    let deals = || game.rounds.iter().flat_map(|round| &round.proposals).map(|proposal| &proposal.deal);
    // Shorter figures turn up by chance.
    let written =
        |amounts: Vec<Money>| amounts.into_iter().map(|amount| format!("{amount:.0}")).filter(|text| text.len() > 5);
    let of = |party: PartyId| {
        let costs = deals().flat_map(|deal| [deal.priced.costs[party], deal.net_cost(party)]);
        let brief = game.case.roles[party].brief.chars().take(40).collect();
        written(costs.chain([alone.costs[party]]).collect()).chain([brief])
    };
    let totals = written(deals().map(|deal| deal.priced.total).chain([alone.total]).collect());
    // The parts of the seat's own costs are on its screens too, and one may equal another's figure by chance.
    let plans = deals().map(|deal| &deal.priced.plan).chain([&alone.plan]);
    let parts = plans.flat_map(|plan| game.case.model.statement(&game.case.ledgers[seat], plan));
    let own: Vec<String> = of(seat).chain(written(parts.map(|part| Money::round(part.1)).collect())).collect();
    let foreign = game.case.party_ids().flat_map(of).chain(totals).filter(|secret| !own.contains(secret)).collect();
    [own, foreign]
}
