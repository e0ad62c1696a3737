//! A workshop under way: several tables, who is connected to them, and the clocks that keep them moving.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::door::Door;
use super::pace::Pace;
use super::state::Opening;
use super::{Command, Debrief, Game, HostedTable, Journal, Rules, Saved, Session, Timing, Workshop};
use crate::negotiation::{Case, Kind, Mechanism, PartyId};
use crate::scenario::{Fault, Scenario};

/// How late a timer can be, against how often an idle host wakes.
const TICK: Duration = Duration::from_millis(100);
/// After a longer one the machine has slept, and nobody has had that time.
const LONGEST_TICK: Duration = Duration::from_secs(1);
/// Without a facilitator to end it, a table that everybody has left keeps the books shut for this long.
const DESERTED_FOR_GOOD: Duration = Duration::from_secs(600);

pub(super) struct State<K: Kind> {
    pub workshop: Workshop,
    pub door: Door,
    /// Why one of those two could not be saved.
    pub warning: Option<String>,
    pub tables: Vec<HostedTable<K>>,
    /// The tables' results in the plays that are over.
    earlier: Vec<Vec<Debrief>>,
    rules: Rules,
    timing: Timing,
    is_paused: bool,
    /// Whether the facilitator has opened them, in the play that is under way.
    are_books_open: bool,
    connections: u64,
}

pub struct Room<K: Kind> {
    pub case: Arc<Case<K>>,
    pub folder: PathBuf,
    scenario: Scenario,
    /// All tables share it.
    pace: Pace,
    /// Without a facilitator, a table starts when its first player arrives.
    is_headless: bool,
    state: Mutex<State<K>>,
}

impl<K: Kind> Room<K> {
    /// Opens the workshop in `folder`: its last play where there are journals, else a first one
    /// under `rules`. Also returns notices on what was read.
    pub fn open(
        (scenario, case): (&Scenario, &Arc<Case<K>>),
        (workshop, folder): (Workshop, PathBuf),
        mut rules: Rules,
        timing: Timing,
        is_headless: bool,
    ) -> Result<(Arc<Self>, Vec<String>), Fault> {
        if workshop.codes.iter().any(|codes| codes.len() != case.parties.len()) {
            return Err(Fault::new(
                folder.display(),
                "its codes do not fit its scenario",
                "start a new workshop with --new",
            ));
        }
        let (mut plays, mut notices) = (Workshop::journals(&folder), Vec::new());
        let last = plays.pop().unwrap_or_default();
        let debrief = |path: &PathBuf| Ok(Saved::read(path)?.game(case)?.open_books());
        let earlier = plays
            .iter()
            .map(|play| play.iter().filter_map(|path| debrief(path).transpose()).collect())
            .collect::<Result<_, Fault>>()?;
        let mut resumed = Vec::new();
        for table in 0..workshop.codes.len() {
            let path = Workshop::journal(&folder, plays.len(), table);
            if !last.contains(&path) {
                resumed.push(None);
                continue;
            }
            let saved = Saved::claim(&path)?;
            if saved.was_torn {
                notices.push(format!("{}: {}", path.display(), Saved::TORN));
            }
            rules = saved.rules;
            resumed.push(Some((saved.game(case)?, saved.into_journal())));
        }
        // A facilitator starts all tables together, so one that is still empty is waiting for a player.
        let is_under_way = !is_headless && resumed.iter().flatten().any(|(game, _)| !game.rounds.is_empty());
        let door = Door::open(&folder)
            .map_err(|error| Fault::new("host", format!("there are no random numbers: {error}"), "try again"))?;
        let (tables, warning) = (Vec::new(), None);
        let state = State {
            workshop,
            door,
            warning,
            tables,
            earlier,
            rules,
            timing,
            is_paused: false,
            are_books_open: false,
            connections: 0,
        };
        let room = Self {
            case: Arc::clone(case),
            folder,
            scenario: scenario.clone(),
            pace: timing.pace.into(),
            is_headless,
            state: Mutex::new(state),
        };
        let (mut state, mut lock_warning, opening) = (room.state(), None, Opening::<K>::default());
        for (number, resumed) in resumed.into_iter().enumerate() {
            let (game, journal) = resumed.unwrap_or_else(|| room.new_game(&state, number));
            lock_warning = lock_warning.or(journal.lock_warning());
            state.tables.push(HostedTable::open(game.sharing(&opening), journal, room.pace.clone(), is_under_way));
        }
        drop(state);
        notices.extend(lock_warning.map(str::to_owned));
        Ok((Arc::new(room), notices))
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State<K>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the room, and shows everybody.
    pub(super) fn update<T>(&self, change: impl FnOnce(&mut State<K>) -> T) -> T {
        let mut state = self.state();
        let result = change(&mut state);
        let is_paused = state.is_paused;
        for table in &state.tables {
            table.seat_arrivals();
            table.session.hold(!table.has_started || is_paused || !table.is_attended());
        }
        result
    }

    fn new_game(&self, state: &State<K>, table: usize) -> (Game<K>, Journal) {
        let path = Workshop::journal(&self.folder, state.earlier.len(), table);
        (Game::new(Arc::clone(&self.case), state.rules), Journal::for_table(path, &self.scenario, state.rules))
    }

    pub fn tables(&self) -> Vec<HostedTable<K>> {
        self.state().tables.clone()
    }

    pub fn table(&self, table: usize) -> HostedTable<K> {
        self.state().tables[table].clone()
    }

    pub fn rules(&self) -> Rules {
        self.state().rules
    }

    pub fn is_paused(&self) -> bool {
        self.state().is_paused
    }

    pub fn timer(&self) -> Option<Duration> {
        self.state().timing.timer
    }

    pub fn grace(&self) -> Duration {
        self.state().timing.grace
    }

    /// The time that a table has left for its open ballot.
    pub fn time_left(&self, table: &HostedTable<K>) -> Option<Duration> {
        table.ballot.and(self.timer()).map(|timer| timer.saturating_sub(table.elapsed))
    }

    pub fn is_over(&self) -> bool {
        self.tables().iter().all(HostedTable::is_over)
    }

    /// Something that the facilitator should know, such as a full disk.
    pub fn warning(&self) -> Option<String> {
        let state = self.state();
        state.tables.iter().find_map(|table| table.session.warning()).or(state.warning.clone())
    }

    /// Whether those who are through may see their table's books. All tables play on the same figures.
    pub fn are_books_open(&self) -> bool {
        let state = self.state();
        state.are_books_open || self.is_everybody_through(&state)
    }

    fn is_everybody_through(&self, state: &State<K>) -> bool {
        let is_given_up = |table: &HostedTable<K>| self.is_headless && table.deserted >= DESERTED_FOR_GOOD;
        state.tables.iter().any(HostedTable::is_over)
            && state.tables.iter().all(|table| table.is_over() || !table.is_attended() || is_given_up(table))
    }

    pub fn open_books(&self) {
        self.update(|state| state.are_books_open = true);
    }

    /// The results of one table in the plays before the present one.
    pub fn earlier_of(&self, table: usize) -> Vec<Debrief> {
        self.state().earlier.iter().filter_map(|tables| tables.get(table).cloned()).collect()
    }

    /// The number of the play that is under way, from 0.
    pub fn play(&self) -> usize {
        self.state().earlier.len()
    }

    /// The results of every play in which all tables are through, by table.
    pub fn results(&self) -> Vec<Vec<Debrief>> {
        let state = self.state();
        let latest: Option<Vec<Debrief>> =
            state.tables.iter().map(|table| table.session.inspect(Game::debrief)).collect();
        state.earlier.iter().cloned().chain(latest).collect()
    }

    /// Gives a seat to a new connection, in place of any older one. Returns the connection's number.
    pub fn connect(&self, table: usize, seat: PartyId) -> u64 {
        self.update(|state| {
            state.connections += 1;
            let table = &mut state.tables[table];
            (table.seats[seat].connection, table.seats[seat].away) = (Some(state.connections), Duration::ZERO);
            table.has_started |= self.is_headless;
            state.connections
        })
    }

    pub fn disconnect(&self, table: usize, seat: PartyId, connection: u64) {
        self.update(|state| {
            let table = &mut state.tables[table];
            if table.seats[seat].connection.take_if(|holder| *holder == connection).is_some() && !table.has_started {
                table.leave_to_bot(seat);
            }
        });
    }

    pub fn start(&self) {
        self.update(|state| state.tables.iter_mut().for_each(|table| table.has_started = true));
    }

    /// While paused, no clock runs and no new round's search starts.
    pub fn pause(&self, is_paused: bool) {
        self.update(|state| state.is_paused = is_paused);
    }

    /// A ballot that is open gets the whole of the new time.
    pub fn set_timer(&self, timer: Option<Duration>) {
        self.update(|state| {
            state.timing.timer = timer;
            state.tables.iter_mut().for_each(|table| table.elapsed = Duration::ZERO);
        });
    }

    /// Casts the missing votes of a table, as when time is up.
    pub fn close_ballot(&self, table: usize) {
        self.table(table).time_out(|_| true);
    }

    /// Gives a seat to a bot, or lets its person have it back.
    pub fn hand_over(&self, table: usize, seat: PartyId) {
        self.update(|state| {
            let table = &mut state.tables[table];
            table.seats[seat].is_handed_over ^= true;
            if table.seats[seat].is_handed_over {
                table.leave_to_bot(seat);
            }
        });
    }

    /// Ends every table's game, which leads to the debrief.
    pub fn end(&self) {
        self.update(|state| {
            state.is_paused = false;
            for table in &mut state.tables {
                table.has_started = true;
                table.session.send(Command::End).ok();
            }
        });
    }

    /// Once all tables are through, plays the scenario again with the same seats.
    pub fn play_again(&self, mechanism: Mechanism) {
        if !self.is_over() {
            return;
        }
        let Some(results) = self.results().pop() else { return };
        self.update(|state| {
            state.earlier.push(results);
            (state.rules.terms.mechanism, state.are_books_open) = (mechanism, false);
            state.rules.play = state.earlier.len() as u64;
            if !state.rules.level.is_basic() {
                // The debrief has shown everybody the last deal.
                state.rules.seed = state.rules.seed.wrapping_add(1);
            }
            let opening = Opening::<K>::default();
            for number in 0..state.tables.len() {
                let (game, journal) = self.new_game(state, number);
                let game = game.sharing(&opening);
                let table = &mut state.tables[number];
                table.session =
                    Session::open(game, Some(Box::new(journal)), self.pace.clone(), table.session.notifier.clone());
                (table.has_started, table.has_debrief) = (false, false);
                table.seats.iter_mut().for_each(|seat| seat.results_read = None);
            }
        });
    }

    /// Lets some time pass. A table at which nobody is connected waits for as long as it takes.
    pub fn tick(&self, passed: Duration) {
        let mut state = self.state();
        let (timing, is_paused) = (state.timing, state.is_paused);
        let (attended, empty): (Vec<_>, Vec<_>) = state.tables.iter().partition(|table| table.is_attended());
        let has_people = |table: &&HostedTable<K>| !table.session.inspect(Game::people).is_empty();
        let are_all_through = attended.iter().any(has_people) && attended.iter().all(|table| table.is_over());
        if are_all_through && !self.is_headless && !is_paused {
            // The debrief need not wait for tables that nobody came to. One that has ended refuses this.
            for table in empty {
                table.session.send(Command::End).ok();
            }
        }
        for table in &mut state.tables {
            table.follow_ballot(timing.timer);
            if !is_paused {
                table.pass_time(passed, timing);
            }
        }
        // A table that starts later shuts the books again, but not for those who have seen them.
        if self.is_everybody_through(&state) {
            for table in state.tables.iter_mut().filter(|table| !table.has_debrief && table.is_over()) {
                table.has_debrief = true;
                table.session.notifier.notify();
            }
        }
    }

    /// Keeps the clocks going for as long as the room exists.
    pub fn keep_time(self: &Arc<Self>) {
        let room = Arc::downgrade(self);
        tokio::spawn(async move {
            loop {
                let start = Instant::now();
                tokio::time::sleep(TICK).await;
                let Some(room) = room.upgrade() else { return };

                room.tick(start.elapsed().min(LONGEST_TICK));
            }
        });
    }
}
