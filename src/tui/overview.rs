//! Games seen from above, with open books: one round of one table, or all tables against each other.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::look::row;
use super::paint::{Bar, Grid, Paint, cells, right, split_bottom, split_top};
use crate::game::wording::{MoneyFormat, room};
use crate::game::{CastBy, Debrief, ProposalResult, letter};
use crate::negotiation::{Author, Money, PartyId};

/// A round's proposals with what each would bring every party, the votes, and where everybody stood after it.
pub fn draw_round(paint: &mut Paint<'_>, area: Rect, debrief: &Debrief, round: usize, scroll: usize) {
    let (look, amounts) = (paint.look, MoneyFormat::around(debrief.alone));
    let parties = || PartyId::all(debrief.parties.len());
    let name = |party: PartyId| row![look.party(party, &debrief.parties[party].name)];
    let proposals: Vec<&ProposalResult> = debrief.proposals.iter().filter(|proposal| proposal.round == round).collect();
    let standing = debrief.proposals.iter().rfind(|proposal| proposal.is_agreed && proposal.round <= round);
    let (top, bottom) = split_bottom(area, (cells(debrief.parties.len()) + 2).min(area.height / 3));

    let inner = paint.panel(top, &format!("Round {round}: each party's gain over planning alone, and its vote"));
    let author = |proposal: &ProposalResult| match proposal.author {
        Author::Mediator => "the mediator",
        Author::Offer(party) | Author::Counter(party) => &debrief.parties[party].name,
    };
    let title = |proposal: &&ProposalResult| {
        row![
            format!("{}  ", letter(proposal.index)).bold(),
            proposal.headline.clone(),
            look.muted(format!(", from {}", author(proposal))),
            look.good(if proposal.is_agreed { "  ✓ agreed" } else { "" })
        ]
    };
    let (list, rest) = split_top(inner, cells(proposals.len().max(1)).min(inner.height / 3) + 1);
    let titles = if proposals.is_empty() { vec![row!["No proposals."]] } else { proposals.iter().map(title).collect() };
    paint.lines(split_bottom(list, 1).0, titles);
    let line = |party: PartyId| {
        let cell = |proposal: &&ProposalResult| {
            let mark = proposal
                .votes
                .get(party.0)
                .map_or(look.muted(" ·"), |(reply, _)| if reply.is_yes() { look.good(" ✓") } else { look.bad(" ✗") });
            right(row![amounts.signed(proposal.gains[party]), mark])
        };
        let by = proposals
            .first()
            .and_then(|proposal| proposal.votes.get(party.0))
            .map(|&(_, by)| if by == CastBy::Timeout { look.warning("timeout") } else { look.muted(by.name()) });
        [name(party)].into_iter().chain(proposals.iter().map(cell)).chain(by.map(Line::from)).collect()
    };
    let letters: Vec<String> = proposals.iter().map(|proposal| format!("{}  ", letter(proposal.index))).collect();
    let mut header = vec![""];
    header.extend(letters.iter().map(String::as_str));
    if proposals.first().is_some_and(|proposal| !proposal.votes.is_empty()) {
        header.push("Cast by");
    }
    let group = [row!["All together".bold()]]
        .into_iter()
        .chain(proposals.iter().map(|proposal| right(format!("{}  ", amounts.signed(debrief.alone - proposal.total)))))
        .collect();
    let hidden = scroll.min((debrief.parties.len() + 2).saturating_sub(rest.height.into()));
    if !proposals.is_empty() {
        paint.grid(
            Rect { width: rest.width.min(90), ..rest },
            Grid::new(&header, parties().map(line).chain([group]).skip(hidden).collect()),
        );
    }

    let inner = paint.panel(bottom, "What stands");
    let bar = |party: PartyId| {
        let gain = standing.map_or(debrief.parties[party].opening_gain, |proposal| proposal.gains[party]);
        Bar {
            label: name(party),
            value: gain.amount(),
            style: look.theme.party(party),
            figure: row![look.gain(amounts, gain)],
        }
    };
    paint.bars(inner, parties().skip(hidden).map(bar).collect());
}

/// The group's saving at each table in each play, and each party's gain on average.
pub fn draw_comparison(paint: &mut Paint<'_>, area: Rect, plays: &[Vec<Debrief>], scroll: usize) {
    let look = paint.look;
    let Some(first) = plays.iter().flatten().next() else { return };
    let amounts = MoneyFormat::around(first.alone);
    let (top, bottom) = split_bottom(area, (cells(first.parties.len()) + 4).min(area.height / 2));
    let inner = paint.panel(top, room::savings_title(plays));
    let bar = |room::Saving { label, amount, figure, tone }: room::Saving| Bar {
        label: row![label],
        value: amount.amount(),
        style: look.style(tone),
        figure: look.line(figure),
    };
    let mut bars: Vec<Bar> = room::savings(plays).into_iter().map(bar).collect();
    let hidden = scroll.min(bars.len().saturating_sub(inner.height.into()));
    if bars.len() > hidden + usize::from(inner.height) {
        paint.edge_note(top, false, row![look.key(super::Action::Down), " more"]);
    }
    bars.drain(1..=hidden.min(bars.len() - 1));
    paint.bars(inner, bars);

    let inner = paint.panel(
        bottom,
        if room::are_dealt(plays) {
            "Each party's score on each deal, on average over the tables"
        } else {
            "Each party's gain, on average over the tables"
        },
    );
    paint.edge_note(
        bottom,
        false,
        row![look.key(super::Action::Screen2), look.muted(" has each table's claims and vetoes")],
    );
    let mean =
        |tables: &[Debrief], gain: &dyn Fn(&Debrief) -> Money| right(look.gain(amounts, Debrief::mean(tables, gain)));
    let line = |party: PartyId| {
        let gains = plays.iter().map(|tables| mean(tables, &|debrief| debrief.parties[party].score));
        [row![look.party(party, &first.parties[party].name)]].into_iter().chain(gains).collect()
    };
    let group = [row!["All together".bold()]]
        .into_iter()
        .chain(
            plays.iter().map(|tables| mean(tables, &|debrief| debrief.parties.iter().map(|party| party.score).sum())),
        )
        .collect();
    let names: Vec<String> = (0..plays.len()).map(|play| room::play_name(plays, play)).collect();
    let header: Vec<&str> = [""].into_iter().chain(names.iter().map(String::as_str)).collect();
    paint.grid(
        Rect { width: inner.width.min(70), ..inner },
        Grid::new(&header, PartyId::all(first.parties.len()).map(line).chain([group]).collect()),
    );
}
