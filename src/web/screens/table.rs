//! The table: the ballot or the search, the seat's own standing with its chart, and who else is there.

use super::talk;
use crate::game::wording::{Control, MoneyFormat, Tone, ballot, offer, results, room};
use crate::game::{GainCurve, Phase, RoundView, SeatView, Snapshot, TableStatus, letter};
use crate::negotiation::{Kind, PartyId, Reply, Rule, capitalised};
use crate::web::address::Address;
use crate::web::blocks::{Block, Button, Card, Phrase, Section, label};
use crate::web::chart::{LineChart, Series};

pub fn sections<K: Kind>(view: &SeatView<K>, table: &TableStatus, search: &Snapshot) -> Vec<Section> {
    let mut sections = Vec::new();
    match view.ballot() {
        Some(round) => {
            sections.extend(talk::heard(view));
            sections.push(Section::new("Proposals", proposals(view, round)));
            if view.must_vote() && !round.proposals.is_empty() {
                sections.push(hint(view, round));
            }
        }
        None if view.phase == Phase::Over => {
            sections.push(Section::new("Finished", vec![Block::lines(room::books_shut(view))]))
        }
        None if table.is_waiting => sections.push(Section::new("Proposals", vec![Block::line(ballot::NOT_STARTED)])),
        None => {
            let progress = Block::Progress((100.0 * search.progress) as u32);
            sections.push(Section::new("Proposals", vec![Block::line(ballot::activity(view.phase)), progress]));
        }
    }
    // While there is nothing to vote on, the chart is what there is to see.
    let chart = chart(view).map(|chart| Section::new(GainCurve::TITLE, vec![chart]));
    sections.extend(chart.map(|chart| if view.ballot().is_some() { chart.aside() } else { chart }));
    let figures = ballot::standing(view).into_iter().map(|(label, figure)| (label.to_owned(), figure.into()));
    let seat = |party: PartyId| (view.name(party).to_owned(), ballot::presence(view, Some(table), party).into());
    sections.extend(
        [
            Section::new("You", vec![Block::Figures(figures.collect())]),
            Section::new("At the table", vec![Block::Figures(view.others().map(seat).collect())]),
            Section::new("Last round", vec![Block::lines(results::of_last_round(view))]),
        ]
        .map(Section::aside),
    );
    sections
}

fn proposals<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>) -> Vec<Block> {
    let mut blocks = Vec::new();
    if round.proposals.is_empty() {
        blocks.push(Block::lines(ballot::nothing_found()));
    }
    let cards = (0..round.proposals.len()).map(|index| card(view, round, index)).collect();
    let missing = match (round.proposals.is_empty(), view.must_vote()) {
        (true, true) => String::new(),
        _ => format!("{}.", capitalised(&ballot::missing(view, &round.marks.approved))),
    };
    let submit = view.must_vote().then(|| Button::new(label(Control::Confirm), "vote").main());
    blocks.push(Block::Ballot(cards, missing, submit));
    blocks
}

fn card<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, index: usize) -> Card {
    let (proposal, mark) = (&round.proposals[index], round.marks.approved[index]);
    let gain = MoneyFormat::for_seat(view).gain(round.gain(&proposal.position));
    // The first part repeats the letter.
    let mut lines = vec![Phrase::from(ballot::description(view, round, index).split_off(1))];
    if ballot::touches_concern(view, round, index) {
        lines.push(
            Tone::Warning.words("It changes a concern of yours, which this gain leaves out. See the plan.").into(),
        );
    }
    let cast = round.votes[view.me].as_ref().map(|cast| cast.vote.replies[index].is_yes());
    let is_fixed = !view.must_vote() || proposal.advice == Some(Reply::RedLine);
    let offer = Button::new(label(Control::Counter), format!("draft {index}"))
        .spoken(format!("plan {} on your terms", letter(index)));
    Card {
        letter: letter(index),
        title: proposal.headline.clone(),
        origin: ballot::origin(view, proposal.author).into(),
        gain: Phrase(vec![Tone::Muted.words("you gain "), gain]),
        lines,
        plan: Address::plan(index),
        offer: (offer::why_no_move(view).is_none() && view.has_payments()).then_some(offer),
        mark,
        fixed_mark: is_fixed.then(|| ballot::mark(proposal, cast).map(Phrase::from).unwrap_or_default()),
        rank: round.marks.rank_of(index).filter(|_| view.rules.terms.rule == Rule::Borda),
    }
}

fn hint<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>) -> Section {
    let line = |index: usize| {
        let (verdict, reason) = ballot::advice(view, round, index);
        Phrase(vec![
            Tone::Plain.words(format!("{}: ", letter(index))).strong(),
            verdict,
            Tone::Plain.words(format!(" {reason}")),
        ])
    };
    let blocks =
        vec![Block::lines((0..round.proposals.len()).map(line)), Block::lines(ballot::advice_on_whole(view, round))];
    Section::new(format!("Hint: {}", ballot::HINT_TITLE.to_lowercase()), blocks).folded()
}

fn chart<K: Kind>(view: &SeatView<K>) -> Option<Block> {
    let GainCurve { agreement, offers, drafts, target } = GainCurve::of(view)?;
    let level = target.filter(|&(_, is_in_sight)| is_in_sight).map(|(target, _)| target.amount());
    let letters = offers.into_iter().enumerate().map(|(index, point)| (letter(index), point)).collect();
    let now = MoneyFormat::for_seat(view).signed(view.gain(view.standing.as_ref()?));
    let legend = format!(
        "Line: agreed. Dots: drafts. Letters: on offer.{}",
        if level.is_some() { " Dashes: your target." } else { "" }
    );
    let series = Series { line: agreement, specks: drafts, letters, level };
    Some(Block::Chart(LineChart::new(
        &series,
        view.rules.rounds,
        format!("Round by round. It stands at {now}."),
        legend,
    )))
}
