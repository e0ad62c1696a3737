//! The Capacity screen of what-if planning and of a seat: a list, a chart, and the selected period explained.

mod chart;
mod draw;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::Action;
use super::scene::KeyHint;
use crate::colony::{Budget, Run};
use crate::game::{Background, Notifier, Rules};
use crate::whatif::capacity::{Analysis, Progress, Spot, VisiblePlan, trial_effort};

/// Somebody waits for solving again, so a longer time limit is cut to this.
const MOST_TIME: Duration = Duration::from_secs(1);

const HELP: &str = "The list has the machines, the stores and the items that may be late, the worst first. Each bar is \
    one period's load, stacked by item. What rises above the line is overtime or outside storage. Below, figures in \
    brackets are parts of the selected bar. Hours stand for the scenario's unit of time.";

pub struct CapacityScreen {
    notifier: Notifier,
    rules: Rules,
    analysis: Option<Arc<Analysis>>,
    selected: Spot,
    /// Until then the selection stays on the worst spot, whatever the plan.
    has_moved: bool,
    finished: BTreeMap<Spot, Progress>,
    search: Option<(Spot, Background<Progress>)>,
}

impl CapacityScreen {
    pub const NAME: &'static str = "Capacity";

    pub fn new(notifier: Notifier, rules: Rules) -> Self {
        let (selected, finished) = Default::default();
        Self { notifier, rules, analysis: None, selected, has_moved: false, finished, search: None }
    }

    /// Catches up with the plan and the search. Without a plan the screen is out of sight, and searches nothing.
    pub fn follow(&mut self, visible: Option<VisiblePlan>) {
        let Some(visible) = visible else { return self.call_off() };
        if !self.analysis.as_ref().is_some_and(|analysis| analysis.visible.is_same_as(&visible)) {
            self.show(Analysis::of(visible));
        }
        if let Some((spot, search)) = &self.search
            && let Some(&progress) = search.result()
        {
            if !search.monitor.is_cancelled() {
                self.finished.insert(*spot, progress);
            }
            self.search = None;
        }
        // The next search waits for the last to end, so that a key that is held down starts no crowd of them.
        match &self.search {
            Some((spot, _)) if *spot != self.selected => self.call_off(),
            Some(_) => {}
            None => self.start_search(),
        }
    }

    fn call_off(&self) {
        if let Some((_, search)) = &self.search
            && search.result().is_none()
            && !search.monitor.is_cancelled()
        {
            search.monitor.cancel();
        }
    }

    fn show(&mut self, new: Analysis) {
        let kept = match &self.analysis {
            Some(old) if self.has_moved => old.counterpart(self.selected.profile, &new),
            _ => None,
        };
        let period = self.selected.period.min(new.chain().periods - 1);
        self.selected = kept.map_or(new.worst_of(0), |profile| Spot { profile, period });
        self.analysis = Some(Arc::new(new));
        self.finished.clear();
        self.search = None;
    }

    fn start_search(&mut self) {
        let (Some(analysis), spot) = (self.analysis.clone(), self.selected) else { return };
        if self.progress(&analysis) != Progress::Running {
            return;
        }
        let budget = match self.rules.budget {
            Some(Budget::Time(time)) => Budget::Time(time.min(MOST_TIME)),
            budget => Budget::Effort(trial_effort(budget)),
        };
        let search = move |run: &Run| analysis.solve_again(&[spot], 1, run)[0];
        self.search = Some((spot, Background::start(&self.notifier, self.rules.seed, budget, search)));
    }

    fn progress(&self, analysis: &Analysis) -> Progress {
        match self.finished.get(&self.selected) {
            Some(&progress) => progress,
            None if analysis.is_worth_trying(self.selected) => Progress::Running,
            None => Progress::NotTried,
        }
    }

    pub fn act(&mut self, action: Action) {
        let (Some(analysis), before) = (&self.analysis, self.selected) else { return };
        let profile = action.row(before.profile, analysis.profiles.len());
        self.selected = if action == Action::Change {
            analysis.troubles().find(|&spot| spot > before).or(analysis.troubles().next()).unwrap_or(before)
        } else if profile != before.profile {
            analysis.worst_of(profile)
        } else {
            Spot { profile, period: action.column(before.period, analysis.chain().periods) }
        };
        self.has_moved |= self.selected != before;
    }

    pub fn key_hints(&self) -> Vec<KeyHint> {
        let Some(analysis) = &self.analysis else { return Vec::new() };
        let mut hints = vec![(Action::Left, "period")];
        if analysis.profiles.len() > 1 {
            hints.push((Action::Up, "choose"));
        }
        if analysis.troubles().next().is_some() {
            hints.push((Action::Change, "next problem"));
        }
        hints
    }

    pub fn explanation(&self) -> Vec<String> {
        let method = self.analysis.iter().map(|analysis| analysis.method());
        [HELP].into_iter().chain(method).map(str::to_owned).collect()
    }
}
