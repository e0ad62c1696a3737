//! Where the player is, and what to do next.

use super::text::{Control, Passage, Text, Tone, clock, plain, strong, text};
use crate::game::params::MOVES_PER_ROUND;
use crate::game::{Phase, Reading, SeatView, TableStatus};
use crate::negotiation::{Kind, Mechanism, Terms};

pub const BALLOT_HELP: &str = "A proposal's figures show what changes for you against what stands now. It passes only \
    if everybody approves; one that you leave unmarked counts as not approved. The mediator goes one step at a time, \
    so the chart can show drafts that are better than any proposal.";
pub const FULL_LEVEL_HELP: &str = "Every round counts: your score is the mean of your gain and your concerns over all \
    rounds. A proposal's gain is money only; My plan shows its effect on your concerns.";
pub const STRUCTURE_HELP: &str = "Everybody at the table knows what this screen shows. It holds no costs.";
pub const COLONY_HELP: &str = "Ants build plans by following pheromone, which gathers where agreed plans have gone \
    and evaporates elsewhere. Your delegate answers their small questions by your instructions.";
pub const HISTORY_HELP: &str =
    "Every proposal so far, what it would have changed for you, and who vetoed it. In a workshop, also every message.";
/// For a guest who is still reading when the ballot opens.
pub const TABLE_WAITS: &str = "A ballot is open, and your table waits for you.";

/// The scenario, and the player's party.
pub fn title<K: Kind>(view: &SeatView<K>) -> Text {
    text![view.about.name.as_str(), " · you are ", Tone::Party(view.me).words(&view.parties[view.me].name).strong()]
}

/// The round, what is going on in it, and the time left.
pub fn status<K: Kind>(
    view: &SeatView<K>,
    table: Option<&TableStatus>,
    reading: Option<Reading>,
    is_paused: bool,
) -> Text {
    let (round, state) = match (reading, view.phase) {
        (Some(Reading::Result(index)), _) => (index + 1, plain("result")),
        (_, Phase::Over) if table.is_some_and(|table| !table.are_books_open) => return text![strong("Finished")],
        (_, Phase::Over) => return text![strong("Debrief · open books")],
        (Some(Reading::Briefing), _) => (view.round, plain("briefing")),
        _ if table.is_some_and(|table| table.is_waiting) => (view.round, plain("not started")),
        (_, Phase::Voting) if view.must_vote() => (view.round, Tone::Accent.words("your vote")),
        (_, Phase::Voting) => (view.round, plain("waiting")),
        _ if is_paused => (view.round, Tone::Warning.words("paused")),
        (_, Phase::Reviewing) => (view.round, plain("closing")),
        (_, Phase::Preparing | Phase::Searching) => (view.round, plain("searching")),
    };
    let mut status = text![strong(format!("Round {round} of {}", view.rules.rounds)), " · ", state];
    if let Some(left) = table.and_then(|table| table.time_left) {
        status.push(Tone::Warning.words(format!(" {}", clock(left))).into());
    }
    status
}

/// Step by step in the first round, then one new idea a round. `marks` are the player's on the open ballot.
pub fn next_step<K: Kind>(view: &SeatView<K>, is_on_ballot: bool, marks: &[Option<bool>]) -> Option<Text> {
    let step = match view.closed_rounds().len() {
        _ if view.phase == Phase::Over => return None,
        played if view.full.is_some() && view.must_vote() => full_level_idea(view, played, is_on_ballot)?,
        0 if is_on_ballot => first_step(view, marks)?,
        0 => text![Control::BallotScreen, " takes you back to the Table."],
        played if is_on_ballot && view.must_vote() => new_idea(played, view.rules.terms.mechanism)?,
        _ => return None,
    };
    Some([text![Tone::Accent.words("Guide: ")], step].concat())
}

fn first_step<K: Kind>(view: &SeatView<K>, marks: &[Option<bool>]) -> Option<Text> {
    if view.phase != Phase::Voting {
        return Some(text![
            "The ants are drafting plans, and your delegate answers for you. Each dot in the chart \
             is a draft. Your turn comes next."
        ]);
    }
    if !view.must_vote() || marks.is_empty() {
        return None;
    }
    Some(if marks.iter().all(Option::is_none) {
        text![
            "Read each proposal with ",
            Control::PreviousProposal,
            Control::NextProposal,
            " and look at what you gain. Then ",
            Control::Approve,
            " approves it and ",
            Control::Veto,
            " vetoes it. It passes only if everybody approves."
        ]
    } else if marks.contains(&None) {
        text![
            "Go on to the others with ",
            Control::NextProposal,
            " and mark them too. Approving several is safer, but the winner may not be your favourite. Unsure? ",
            Control::Hint,
            " gives a hint."
        ]
    } else {
        text![
            Control::Confirm,
            " submits your votes. Want more than is on offer? ",
            Control::Counter,
            " makes a counter-proposal, and ",
            Control::PlanScreen,
            " shows the plan itself."
        ]
    })
}

/// One thing in each of the first rounds, until the player has made a move in it.
fn full_level_idea<K: Kind>(view: &SeatView<K>, rounds_played: usize, is_on_ballot: bool) -> Option<Text> {
    if view.moves_left() < MOVES_PER_ROUND {
        return None;
    }
    Some(match (rounds_played, is_on_ballot, view.has_payments()) {
        (0, true, _) => {
            text!["The gains leave out your concerns. ", Control::PlanScreen, " shows what each plan does to them."]
        }
        (0, false, _) => {
            text!["Rework a plan for a concern with ", Control::Rework, ", then offer it with ", Control::Counter, "."]
        }
        (1, true, true) => text![
            "Some would sign for less. Ask with ",
            Control::Talk,
            "; then ",
            Control::Counter,
            " and ",
            Control::MeetAnswers,
            " offer that."
        ],
        (1, true, false) => text!["Who is in the way, and why? Ask with ", Control::Talk, "."],
        (2, true, _) => {
            text!["A concern that you tell (", Control::Talk, ") is kept in every draft, but may cost you."]
        }
        (3, true, true) => text![
            "Audit (",
            Control::Talk,
            ") whoever seems to pad. You can pad too (",
            Control::Delegate,
            "), at your risk."
        ],
        _ => return None,
    })
}

fn new_idea(rounds_played: usize, mechanism: Mechanism) -> Option<Text> {
    Some(match (rounds_played, mechanism) {
        (1, Mechanism::Compensation) => {
            text!["The even share is not the limit: ", Control::Counter, " lets you ask for a little more."]
        }
        (2, Mechanism::Compensation) => {
            text!["Nobody can check your prices. ", Control::Delegate, " lets your delegate pad them."]
        }
        (2, Mechanism::Concession) => {
            text!["Stuck? ", Control::Delegate, " lets your delegate give more, to gain later."]
        }
        (1, _) | (3, Mechanism::Compensation) => text![
            "On screen ",
            Control::PlanScreen,
            " you can edit the plan, or draw a red line with ",
            Control::RedLine,
            "."
        ],
        _ => return None,
    })
}

/// The help on the mechanism, and on the voting rule.
pub fn terms_help(terms: Terms) -> [String; 2] {
    [format!("{} {}", terms.mechanism.summary(), terms.mechanism.reveals()), terms.rule.summary().to_owned()]
}

pub fn end_question() -> Passage {
    let lines = vec![text!["What stands now becomes final, and the books are opened."]];
    Passage { title: "End the negotiation?".to_owned(), lines }
}
