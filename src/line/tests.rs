//! Small random lines against exhaustive search.

use proptest::prelude::*;

use super::constraints::{Constraint, Constraints, Window};
use super::moves::Assignment;
use super::problem::Problem;
use super::{Algorithm, Balance, Goal, Layout, Ledger, Leg, Line, Place, Task, TaskId, Time};
use crate::colony::{Budget, Run, Sampling, stream};
use crate::negotiation::{Case, Mechanism, PartyId};
use crate::testing::{assert_promises_kept, case_of, cases, negotiated};

/// A tenth of a time unit, of which all task times are multiples.
const TICK: i64 = Time::PER_UNIT / 10;

/// A line of either layout, with a cycle time as its goal. It can have a pinned task, which may leave no balance.
fn line(seed: u64, count: usize, has_parties: bool, has_pin: bool) -> Line {
    let mut rng = stream(seed);
    let task = |number: usize| Task {
        time: Time(TICK * (1 + rng.below(12)) as i64),
        after: TaskId::all(number).filter(|_| rng.chance(0.4)).collect(),
        party: has_parties.then(|| PartyId(rng.below(2))),
        strain: rng.below(5) as f64,
        ..Task::default()
    };
    let mut tasks: Vec<Task> = (0..count).map(task).collect();
    let pinned = &mut tasks[rng.below(count)];
    (pinned.pinned, pinned.today) = (has_pin, has_pin.then_some(Place { station: rng.below(3), leg: Leg::Front }));
    let goal = Goal::FewestStations(Time(TICK * (12 + rng.below(12)) as i64));
    Line::new(Layout::ALL[rng.below(2)], goal, tasks, has_parties)
}

/// The line's own goal, and the two others.
fn goals(line: &Line, stations: usize) -> [Line; 3] {
    let goals = [line.goal, Goal::ShortestCycle(stations), Goal::BestEfficiency(stations, stations + 2)];
    goals.map(|goal| line.with(line.layout, goal))
}

/// Two crews and the plant.
fn crews(seed: u64, count: usize, has_pin: bool) -> Case<Line> {
    let mut rng = stream(!seed);
    let ledger = |party: PartyId| Ledger::new(party, [12, 30, 20, 6, 15].map(|most| rng.below(most) as f64));
    case_of(line(seed, count, true, has_pin), PartyId::all(3).map(ledger).collect())
}

/// Rules of every sort that a [`Constraint`] can state, drawn at random. They may leave no balance.
#[derive(Debug, Clone)]
struct AnyRules {
    windows: Vec<Window>,
    /// Tasks that must share a station, and tasks that must not.
    together: Option<[usize; 2]>,
    apart: Vec<[usize; 2]>,
}

impl AnyRules {
    /// No window starts after this station.
    const LATEST_FIRST: usize = 2;

    fn draw(seed: u64, count: usize) -> Self {
        let mut rng = stream(!seed);
        let window = |_| {
            let first = rng.below(Self::LATEST_FIRST + 1);
            let last = first + rng.below(4);
            rng.pick(&[
                (Window::ANY, 12),
                (Window { first, last }, 1),
                (Window { first, last: usize::MAX }, 1),
                (Window { first: 0, last }, 1),
            ])
        };
        let windows = (0..count).map(window).collect();
        let (has_together, conflicts) = (rng.chance(0.6), rng.below(3));
        let mut pair = || {
            let one = rng.below(count);
            [one, (one + 1 + rng.below(count - 1)) % count]
        };
        Self { windows, together: has_together.then(&mut pair), apart: (0..conflicts).map(|_| pair()).collect() }
    }

    fn hold_for(&self, places: &[Place]) -> bool {
        let share = |&[one, other]: &[usize; 2]| places[one].station == places[other].station;
        places.iter().zip(&self.windows).all(|(place, window)| (window.first..=window.last).contains(&place.station))
            && self.together.iter().all(share)
            && !self.apart.iter().any(share)
    }

    fn on<'a>(&self, line: &'a Line) -> Problem<'a> {
        Problem::new(line, Constraints::new(line.tasks.len(), vec![Box::new(self.clone())]))
    }
}

impl Constraint for AnyRules {
    fn window(&self, task: usize) -> Window {
        self.windows[task]
    }

    fn partners(&self, task: usize) -> Vec<usize> {
        self.together.iter().filter(|pair| pair[0] == task).map(|pair| pair[1]).collect()
    }

    fn has_conflicts(&self, task: usize) -> bool {
        self.apart.iter().any(|pair| pair.contains(&task))
    }

    fn may_share(&self, task: usize, other: usize) -> bool {
        !self.apart.contains(&[task, other]) && !self.apart.contains(&[other, task])
    }
}

/// Whether `accepts` takes any balance of so many stations. Only those before a pinned task may be empty.
fn any_balance(line: &Line, stations: usize, cycle: Time, accepts: &mut dyn FnMut(&[Place]) -> bool) -> bool {
    let held_open = line.tasks.iter().filter_map(|task| task.today).map(|pin| pin.station).max().unwrap_or(0);
    any_balance_with_gaps(line, held_open, stations, cycle, accepts)
}

/// The same where the first `held_open` stations may be empty.
fn any_balance_with_gaps(
    line: &Line,
    held_open: usize,
    stations: usize,
    cycle: Time,
    accepts: &mut dyn FnMut(&[Place]) -> bool,
) -> bool {
    fn place(
        line: &Line,
        held_open: usize,
        room: &mut [i64],
        places: &mut Vec<Place>,
        accepts: &mut dyn FnMut(&[Place]) -> bool,
    ) -> bool {
        let stations = room.len();
        let empty = (held_open..stations).filter(|&station| places.iter().all(|place| place.station != station));
        if empty.count() > line.tasks.len() - places.len() {
            return false;
        }
        let Some(task) = line.tasks.get(places.len()) else { return accepts(places) };
        let turn = |place: Place| if place.leg == Leg::Front { place.station } else { 2 * stations - place.station };
        let legs = if line.layout == Layout::U { &Leg::ALL[..] } else { &[Leg::Front] };
        legs.iter().flat_map(|&leg| (0..stations).map(move |station| Place { station, leg })).any(|here| {
            let is_allowed = room[here.station] >= task.time.0
                && task.today.is_none_or(|pin| pin.station == here.station)
                && task.after.iter().all(|&first| turn(places[first]) <= turn(here));
            room[here.station] -= task.time.0;
            places.push(here);
            let is_found = is_allowed && place(line, held_open, room, places, accepts);
            places.pop();
            room[here.station] += task.time.0;
            is_found
        })
    }
    cycle.times(stations) >= line.total_time()
        && place(line, held_open, &mut vec![cycle.0; stations], &mut Vec::new(), accepts)
}

/// The best value of the line's goal; `None` if there is no balance.
fn optimum(line: &Line) -> Option<i64> {
    let fewest =
        |most: usize, cycle: Time| (1..=most).find(|&stations| any_balance(line, stations, cycle, &mut |_| true));
    let shortest = |most: usize| {
        let cycles: Vec<i64> = (line.longest_time().0..=line.total_time().0).step_by(TICK as usize).collect();
        cycles.get(cycles.partition_point(|&cycle| fewest(most, Time(cycle)).is_none())).copied()
    };
    match line.goal {
        Goal::FewestStations(cycle) => fewest(line.tasks.len() + 2, cycle).map(|stations| stations as i64),
        Goal::ShortestCycle(most) => shortest(most),
        Goal::BestEfficiency(least, most) => {
            (least..=most).filter_map(|stations| Some(shortest(stations)? * stations as i64)).min()
        }
    }
}

proptest! {
    #![proptest_config(cases(96))]

    #[test]
    fn every_goal_agrees_with_exhaustive_search(seed: u64, count in 1..=8usize, stations in 1..=3usize, has_pin: bool) {
        for line in goals(&line(seed, count, false, has_pin), stations) {
            let solution = line.balance(Algorithm::AUTO, None, &Run::new(seed, Budget::Effort(20_000)));
            let found = solution.as_ref().map(|solution| line.goal.value(&solution.balance));
            prop_assert_eq!(found, optimum(&line), "{:?}", line.goal);
            solution.map_or(Ok(()), |solution| line.check_balance(&solution.balance))?;
        }
    }

    #[test]
    fn bounds_and_proofs_hold_under_any_constraint(seed: u64, count in 2..=6usize) {
        let (line, rules) = (line(seed, count, false, false), AnyRules::draw(seed, count));
        let Goal::FewestStations(cycle) = line.goal else { unreachable!() };
        let fits = |&stations: &usize| {
            any_balance_with_gaps(&line, AnyRules::LATEST_FIRST, stations, cycle, &mut |places| rules.hold_for(places))
        };
        let fewest = (1..=count + AnyRules::LATEST_FIRST).find(fits);
        for algorithm in Algorithm::all() {
            let effort = if algorithm == Algorithm::AUTO { 200_000 } else { 40 };
            let solution = algorithm.solve(&rules.on(&line), line.goal, None, &Run::new(seed, Budget::Effort(effort)));
            if algorithm == Algorithm::AUTO {
                prop_assert_eq!(solution.as_ref().map(|solution| solution.balance.stations.len()), fewest);
            }
            let Some(solution) = solution else { continue };
            line.check_balance(&solution.balance)?;
            prop_assert!(rules.hold_for(&solution.balance.places()), "{}", algorithm.name());
            prop_assert!(Some(solution.lower_bound as usize) <= fewest, "{}", algorithm.name());
        }
    }

    #[test]
    fn moves_keep_to_any_constraint(seed: u64, count in 2..=10usize) {
        let (line, rules) = (line(seed, count, false, false), AnyRules::draw(seed, count));
        let (problem, run) = (rules.on(&line), Run::new(seed, Budget::Effort(20_000)));
        let start = Algorithm::AUTO.solve(&problem, line.goal, None, &run);
        prop_assume!(start.is_some());
        let (start, mut rng) = (start.unwrap().balance, run.rng());
        let mut draft = Assignment::new(&problem, start.cycle.0, usize::MAX, &start.places());
        for _ in 0..300 {
            if draft.propose_move(rng.below(count), &mut rng) {
                draft.commit_move();
                let balance = Balance::of(start.cycle, &draft.places());
                line.check_balance(&balance)?;
                prop_assert!(rules.hold_for(&draft.places()));
                prop_assert_eq!(draft.stations(), balance.stations.len());
            }
        }
    }

    #[test]
    fn compensation_finds_the_cheapest_balance(seed: u64, count in 2..=6usize, has_pin: bool) {
        let case = crews(seed, count, has_pin);
        prop_assume!(optimum(&case.model).is_some());
        let agreed = negotiated(&case, Mechanism::Compensation, seed, 60_000).agreed;
        let (cycle, mut totals) = (agreed.plan.cycle, Vec::new());
        for stations in 1..=count + 2 {
            any_balance(&case.model, stations, cycle, &mut |places| {
                totals.push(case.price(Balance::of(cycle, places)).unwrap().total);
                false
            });
        }
        prop_assert_eq!(Some(agreed.total), totals.into_iter().min());
    }

    #[test]
    fn every_mechanism_keeps_its_promises(seed: u64, count in 1..20usize) {
        assert_promises_kept(&crews(seed, count, false), seed, 3_000);
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn every_method_gives_a_valid_balance_and_a_true_bound(seed: u64, count in 1..=8usize, stations in 1..=3usize) {
        for line in goals(&line(seed, count, false, false), stations) {
            let best = optimum(&line).unwrap();
            for algorithm in Algorithm::all() {
                let solution = line.balance(algorithm, None, &Run::new(seed, Budget::Effort(120))).unwrap();
                prop_assert_eq!(line.check_balance(&solution.balance), Ok(()), "{}", algorithm.name());
                prop_assert!(solution.lower_bound <= best, "{} under {:?}", algorithm.name(), line.goal);
            }
        }
    }
}
