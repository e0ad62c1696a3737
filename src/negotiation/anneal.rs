//! Simulated annealing by the parties' answers, for every kind of plan.
//!
//! A kind supplies `propose`. It works out a random move on the draft and returns the move's
//! subject, whose temperature applies, or `None` if there is nothing to ask about.

use super::delegates::Acceptance;
use super::params::annealing::{MOST_CALIBRATION_SHARE, PENALTY_LOG_RANGE};
use super::search_state::{Draft, SearchState};
use super::temperature::{Cooling, Temperatures};
use crate::colony::{BudgetMeter, Rng, Run, Sampling};

/// The annealing loop. `try_move` gets the heat and the share of the budget that is spent, and says
/// whether its move passed.
#[inline]
pub fn cool_down(mut cooling: Cooling, run: &Run, mut try_move: impl FnMut(f64, f64) -> bool) {
    let mut meter = run.meter();
    while meter.is_running() {
        let progress = meter.progress();
        meter.spend(1);
        if try_move(cooling.heat(progress), progress) {
            meter.approve();
        }
    }
}

/// Moves the draft while the temperatures fall. As they do, the penalty on a broken constraint rises.
pub fn anneal<D: Draft>(
    state: &mut SearchState<D>,
    propose: impl Fn(&mut SearchState<D>, &mut Rng) -> Option<usize>,
    temperatures: &Temperatures,
    cooling: Cooling,
    run: &Run,
) {
    let mut rng = run.rng();
    let penalty = temperatures.typical() * (PENALTY_LOG_RANGE * (2.0 * rng.unit() - 1.0)).exp();
    cool_down(cooling, run, |heat, _| {
        let passed = propose(state, &mut rng).is_some_and(|subject| {
            let acceptance = Acceptance { temperature: heat * temperatures.of(subject), penalty: penalty / heat };
            state.put_to_vote(acceptance, &mut rng)
        });
        state.draft.withdraw();
        passed
    });
}

/// How temperatures are found.
pub struct Calibration {
    pub subjects: usize,
    pub moves: usize,
    /// Counts only moves that somebody minds, and takes none of them. This suits plans in which many
    /// moves cost nothing, and so would pass at any temperature.
    pub counts_losses_only: bool,
}

/// Finds the temperatures at which a fair share of the moves pass, by trying moves on a copy of the draft.
pub fn calibrate<D: Draft>(
    state: &SearchState<D>,
    propose: impl Fn(&mut SearchState<D>, &mut Rng) -> Option<usize>,
    calibration: Calibration,
    meter: &mut BudgetMeter,
    mut rng: Rng,
) -> Temperatures {
    let mut trial = state.clone();
    let mut temperatures = Temperatures::new(calibration.subjects);
    for _ in 0..calibration.moves {
        if meter.progress() > MOST_CALIBRATION_SHARE {
            break;
        }
        meter.spend(1);
        if let Some(subject) = propose(&mut trial, &mut rng) {
            let acceptance = Acceptance::unconstrained(temperatures.of(subject));
            if !calibration.counts_losses_only {
                temperatures.correct(subject, trial.put_to_vote(acceptance, &mut rng));
            } else if !trial.put_to_vote(Acceptance::unconstrained(0.0), &mut rng) {
                temperatures.correct(subject, trial.would_pass(acceptance, &mut rng));
            }
        }
        trial.draft.withdraw();
    }
    temperatures.smooth();
    temperatures
}
