//! The annealer's temperatures, and how they cool.
//!
//! A temperature is the size of loss that the parties are asked to concede. The mediator knows no
//! cost, so it finds the scale by trial: a temperature rises when moves are refused and falls when
//! they pass. Each subject of a move, such as an item, has its own, because costs can lie five orders
//! of magnitude apart.

use super::params::annealing::{
    ACCEPTANCE_RATE, COOLING_STEP, CORRECTION_HALF_LIFE, FINAL_HEAT, FIRST_CORRECTION, LEAST_TEMPERATURE,
    MOST_TEMPERATURE, ONE_SCALE, PULL_ACROSS_SCALES, PULL_WITHIN_ONE_SCALE,
};

/// One temperature per subject.
#[derive(Debug, Clone)]
pub struct Temperatures {
    levels: Vec<f64>,
    /// How many answers each level rests on.
    answers: Vec<u32>,
    typical: f64,
}

impl Temperatures {
    /// Temperatures that have yet to be calibrated.
    pub fn new(subjects: usize) -> Self {
        Self { levels: vec![1.0; subjects], answers: vec![0; subjects], typical: 1.0 }
    }

    /// Temperatures at which no loss passes.
    pub fn frozen(subjects: usize) -> Self {
        Self { levels: vec![0.0; subjects], ..Self::new(subjects) }
    }

    #[inline]
    pub fn of(&self, subject: usize) -> f64 {
        self.levels[subject]
    }

    /// The geometric mean of the calibrated temperatures.
    pub fn typical(&self) -> f64 {
        self.typical
    }

    /// Corrects a subject's temperature after an answer.
    pub fn correct(&mut self, subject: usize, passed: bool) {
        let answers = &mut self.answers[subject];
        *answers = answers.saturating_add(1);
        let step = FIRST_CORRECTION / (1.0 + f64::from(*answers) / CORRECTION_HALF_LIFE);
        let error = ACCEPTANCE_RATE - if passed { 1.0 } else { 0.0 };
        let level = &mut self.levels[subject];
        *level = (*level * (step * error).exp()).clamp(LEAST_TEMPERATURE, MOST_TEMPERATURE);
    }

    /// Ends the calibration: draws the temperatures towards the typical one, which also stands in
    /// for subjects that were never asked about.
    pub fn smooth(&mut self) {
        let heard = self.levels.iter().zip(&self.answers).filter(|&(_, &answers)| answers > 0);
        let logs: Vec<f64> = heard.map(|(level, _)| level.ln()).collect();
        let count = logs.len().max(1) as f64;
        let centre = logs.iter().sum::<f64>() / count;
        let spread = (logs.iter().map(|log| (log - centre).powi(2)).sum::<f64>() / count).sqrt();
        let pull = if spread < ONE_SCALE { PULL_WITHIN_ONE_SCALE } else { PULL_ACROSS_SCALES };
        self.typical = centre.exp();
        for (level, &answers) in self.levels.iter_mut().zip(&self.answers) {
            *level = if answers > 0 { self.typical.clamp(*level / pull, *level * pull) } else { self.typical };
        }
    }
}

/// A cooling schedule: geometric, and then down to nothing.
#[derive(Debug, Clone, Copy)]
pub struct Cooling {
    first_heat: f64,
    until: f64,
    next_step: f64,
    heat: f64,
}

impl Cooling {
    /// Starts at `heat` times the temperatures, and concedes nothing from the share `until` of the budget on.
    pub const fn new(heat: f64, until: f64) -> Self {
        Self { first_heat: heat, until, next_step: COOLING_STEP, heat }
    }

    /// The factor on the temperatures once the share `progress` of the budget is spent.
    #[inline]
    pub fn heat(&mut self, progress: f64) -> f64 {
        if progress >= self.next_step {
            self.next_step = progress + COOLING_STEP;
            let way = progress / self.until;
            let whole_fall = (FINAL_HEAT / self.first_heat).min(1.0);
            self.heat = if way < 1.0 { self.first_heat * whole_fall.powf(way) } else { 0.0 };
        }
        self.heat
    }
}
