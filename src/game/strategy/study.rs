//! Plays many deals of one scenario, from each seat and by each strategy.

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::attentive::{Attentive, Mind};
use super::player::Player;
use super::recipe::Recipe;
use crate::colony::{Unwatched, Watcher};
use crate::game::{Game, Rules};
use crate::negotiation::{Case, Kind, Level, Money, PartyId, Violation};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Strategy {
    Recipe(Recipe),
    Attentive(Attentive),
}

/// One game.
#[derive(Debug, Clone)]
pub struct Trial {
    pub seed: u64,
    pub seat: PartyId,
    pub strategy: Strategy,
    pub score: Money,
    pub target: Money,
    /// The saving that the deal holds, that for each party, and the group's cost of planning alone.
    pub saving: Money,
    pub even_share: Money,
    pub cost_alone: Money,
    /// The seat's change in cost under the last agreement.
    pub change: Money,
    pub slowest_answer: Duration,
}

impl Trial {
    pub fn reaches_target(&self) -> bool {
        self.score >= self.target
    }

    /// Scores of different deals and scenarios compare in this unit.
    pub fn in_even_shares(&self) -> f64 {
        self.score.share_of(self.even_share)
    }
}

/// Games in the order of their deals and seats.
#[derive(Debug, Default)]
pub struct Study {
    pub trials: Vec<Trial>,
}

impl Study {
    /// The effort for each search at which many games take seconds.
    pub const EFFORT: u64 = 60_000;

    /// The deals have the seed of `rules` and those after it.
    pub fn run<K: Kind>(
        case: &Arc<Case<K>>,
        rules: Rules,
        (deals, seats): (usize, &[PartyId]),
        strategies: &[Strategy],
    ) -> Result<Self, Violation> {
        let watcher: Arc<dyn Watcher> = Arc::new(Unwatched);
        let mut trials = Vec::new();
        for deal in 0..deals as u64 {
            let mut dealt =
                Game::new(Arc::clone(case), Rules { level: Level::Full, seed: rules.seed.wrapping_add(deal), ..rules });
            if let Some(job) = dealt.job() {
                dealt.record(job.run(Arc::clone(&watcher), |_, _| ())?)?;
            }
            let games: Vec<(PartyId, Strategy)> =
                seats.iter().flat_map(|&seat| strategies.iter().map(move |&strategy| (seat, strategy))).collect();
            let played =
                games.into_par_iter().with_max_len(1).map(|(seat, strategy)| play(&dealt, seat, strategy, &watcher));
            trials.extend(played.collect::<Result<Vec<Trial>, Violation>>()?);
        }
        Ok(Self { trials })
    }

    pub fn of(&self, strategy: Strategy) -> impl Iterator<Item = &Trial> + Clone {
        self.trials.iter().filter(move |trial| trial.strategy == strategy)
    }

    /// The share of some games that reach their targets.
    pub fn success<'a>(trials: impl Iterator<Item = &'a Trial>) -> f64 {
        Self::mean(trials, |trial| f64::from(u8::from(trial.reaches_target())))
    }

    pub fn mean<'a>(trials: impl Iterator<Item = &'a Trial>, figure: impl Fn(&Trial) -> f64) -> f64 {
        let figures: Vec<f64> = trials.map(figure).collect();
        figures.iter().sum::<f64>() / figures.len().max(1) as f64
    }
}

fn play<K: Kind>(
    dealt: &Game<K>,
    seat: PartyId,
    strategy: Strategy,
    watcher: &Arc<dyn Watcher>,
) -> Result<Trial, Violation> {
    let mut game = dealt.afresh(&[seat]);
    let (mut mind, mut slowest_answer) = (None, Duration::ZERO);
    if let Strategy::Recipe(recipe) = strategy {
        recipe.brief(&mut Player::new(&mut game, seat))?;
    }
    while game.advance(watcher)? {
        let mut player = Player::new(&mut game, seat);
        match strategy {
            Strategy::Recipe(recipe) => recipe.play_round(&mut player)?,
            Strategy::Attentive(style) => {
                mind.get_or_insert_with(|| Mind::new(style, dealt.case.parties.len())).play_round(&mut player)?
            }
        }
        slowest_answer = slowest_answer.max(player.slowest_answer);
    }
    let (Some(setup), Some(baseline), Some(standing)) = (&game.setup, &game.baseline, game.standing()) else {
        return Err(Violation("the deal was never made".to_owned()));
    };
    Ok(Trial {
        seed: game.rules.seed,
        seat,
        strategy,
        score: game.score(seat),
        target: setup.hands[seat].target,
        saving: setup.saving,
        even_share: setup.even_share,
        cost_alone: baseline.alone.total,
        change: standing.priced.costs[seat] - baseline.alone.costs[seat],
        slowest_answer,
    })
}
