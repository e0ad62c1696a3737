//! The size of loss that the mediator asks the parties to concede.
//!
//! The mediator knows no cost, so it finds the scale by trial: while a search warms up, each
//! subject's allowance rises when its changes are refused and falls when they pass. After that all
//! allowances shrink together. Subjects (items, tasks) have their own, because their costs can lie
//! five orders of magnitude apart.

/// One allowance per subject.
#[derive(Debug, Clone)]
pub struct Allowance {
    levels: Vec<f64>,
    /// How many answers each level rests on. Early steps are large, to cross orders of magnitude.
    answers: Vec<u32>,
    typical: f64,
}

impl Allowance {
    /// The moves per subject that a warm-up tries, and the share of the budget that it may take.
    pub const TRIALS: usize = 300;
    pub const MOST_BUDGET: f64 = 0.1;
    /// The share of changes that pass at the level sought.
    const APPROVAL_RATE: f64 = 0.2;

    pub fn new(subjects: usize) -> Self {
        Self { levels: vec![1.0; subjects], answers: vec![0; subjects], typical: 1.0 }
    }

    #[inline]
    pub fn of(&self, subject: usize) -> f64 {
        self.levels[subject]
    }

    /// The geometric mean of the settled levels.
    pub fn typical(&self) -> f64 {
        self.typical
    }

    /// Corrects a subject's allowance after an answer.
    pub fn steer(&mut self, subject: usize, passed: bool) {
        let answers = &mut self.answers[subject];
        *answers = answers.saturating_add(1);
        let step = 2.0 / (1.0 + f64::from(*answers) / 40.0);
        let error = Self::APPROVAL_RATE - f64::from(u8::from(passed));
        let level = &mut self.levels[subject];
        *level = (*level * (step * error).exp()).clamp(1e-9, 1e15);
    }

    /// Ends the warm-up. Levels of about one scale are drawn together, since one allowance for all
    /// weighs everybody's losses alike; levels that lie far apart are left nearly as they are.
    pub fn settle(&mut self) {
        let heard = self.levels.iter().zip(&self.answers).filter(|&(_, &answers)| answers > 0);
        let logs: Vec<f64> = heard.map(|(level, _)| level.ln()).collect();
        let count = logs.len().max(1) as f64;
        let centre = logs.iter().sum::<f64>() / count;
        let spread = (logs.iter().map(|log| (log - centre).powi(2)).sum::<f64>() / count).sqrt();
        let pull = if spread < 1.6 { 3.0 } else { 1.3 };
        self.typical = centre.exp();
        for (level, &answers) in self.levels.iter_mut().zip(&self.answers) {
            *level = if answers > 0 { self.typical.clamp(*level / pull, *level * pull) } else { self.typical };
        }
    }
}

/// How the allowances shrink during one search: geometrically, and then to nothing.
#[derive(Debug, Clone, Copy)]
pub struct Cooling {
    heat: f64,
    until: f64,
    next_step: f64,
    factor: f64,
}

impl Cooling {
    /// The factor on the allowances just before they vanish.
    const COLD: f64 = 0.05;

    /// Starts at `heat` times the allowances, and concedes nothing from the share `until` of the budget on.
    pub fn new(heat: f64, until: f64) -> Self {
        Self { heat, until, next_step: 0.002, factor: heat }
    }

    /// The factor on the allowances once the share `progress` of the budget is spent.
    #[inline]
    pub fn factor(&mut self, progress: f64) -> f64 {
        if progress >= self.next_step {
            self.next_step = progress + 0.002;
            let way = progress / self.until;
            self.factor = if way < 1.0 { self.heat * (Self::COLD / self.heat).min(1.0).powf(way) } else { 0.0 };
        }
        self.factor
    }
}
