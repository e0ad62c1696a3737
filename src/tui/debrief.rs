//! The debrief's pages, with open books.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::Look;
use super::look::row;
use super::paint::{Bar, Grid, Paint, Plot, Series, Stroke, cells, right, split_bottom, split_top};
use crate::game::wording::{MoneyFormat, Tone, ballot, debrief as wording};
use crate::game::{Debrief, PartyResult, ProposalResult};
use crate::negotiation::{Money, PartyId};

/// The rows that a page can scroll through.
pub fn rows(debrief: &Debrief, page: usize) -> usize {
    match page {
        0 => 1,
        1 | 2 => debrief.parties.len(),
        3 => debrief.costly_vetoes().len(),
        _ => debrief.proposals.len(),
    }
}

/// `me` is the seat that looks at it, if any.
pub fn draw(paint: &mut Paint<'_>, area: Rect, debrief: &Debrief, me: Option<PartyId>, page: usize, row: usize) {
    let area = paint.tabs(area, &wording::PAGES, page);
    draw_page(paint, area, debrief, me, page, row);
}

/// One page, without the tabs.
pub fn draw_page(paint: &mut Paint<'_>, area: Rect, debrief: &Debrief, me: Option<PartyId>, page: usize, row: usize) {
    let pages = Pages { debrief, me, row, look: paint.look, amounts: MoneyFormat::around(debrief.alone) };
    match page {
        0 => pages.summary(paint, area),
        1 => pages.gains(paint, area),
        2 => pages.claims(paint, area),
        3 => pages.vetoes(paint, area),
        _ => pages.ballots(paint, area),
    }
}

struct Pages<'a> {
    debrief: &'a Debrief,
    me: Option<PartyId>,
    row: usize,
    look: &'a Look,
    amounts: MoneyFormat,
}

impl Pages<'_> {
    fn parties(&self) -> impl Iterator<Item = (PartyId, &PartyResult)> {
        PartyId::all(self.debrief.parties.len()).zip(&self.debrief.parties)
    }

    fn name(&self, party: PartyId) -> Line<'static> {
        row![
            self.look.party(party, &self.debrief.parties[party].name),
            if self.me == Some(party) { " (you)" } else { "" }
        ]
    }

    fn summary(&self, paint: &mut Paint<'_>, area: Rect) {
        let (debrief, look, amounts) = (self.debrief, self.look, self.amounts);
        let (top, bottom) = split_top(area, 11);
        let inner = paint.panel(top, wording::SUMMARY_TITLE);
        let lines = look.lines(wording::outcome(debrief, self.me));
        let rest = paint.text(inner, lines.into_iter().chain([row![]]));
        let bar = |(label, total, tone): (&'static str, Money, Tone)| {
            let style = look.style(tone);
            let saving = debrief.alone - total;
            let note = if saving == Money::ZERO {
                String::new()
            } else {
                format!("  {:+.1}%", -100.0 * saving.share_of(debrief.alone))
            };
            Bar { label: row![label], value: total.amount(), style, figure: row![amounts.plain(total).bold(), note] }
        };
        let (title, rest) = split_top(rest, 1);
        paint.line(title, row![look.muted(wording::TOTALS_TITLE)]);
        paint.bars(rest, wording::totals(debrief).map(bar).into());

        let inner = paint.panel(bottom, "The group's saving, round by round");
        let saving = |total: Money| (debrief.alone - total).amount();
        let last = debrief.totals_by_round.len().max(2) as f64 - 1.0;
        let series = vec![
            Series { points: vec![(0.0, 0.0)], stroke: Stroke::Specks, style: look.theme.muted },
            Series {
                points: vec![(0.0, saving(debrief.best)), (last, saving(debrief.best))],
                stroke: Stroke::Line,
                style: look.theme.good,
            },
            Series {
                points: (0..).map(f64::from).zip(debrief.totals_by_round.iter().copied().map(saving)).collect(),
                stroke: Stroke::Line,
                style: look.theme.accent,
            },
        ];
        let x_labels = (0..debrief.totals_by_round.len())
            .map(|round| (round as f64, if round == 0 { "start".to_owned() } else { round.to_string() }))
            .collect();
        paint.plot(inner, &Plot { series, x_range: [0.0, last], x_labels, unit: "" });
        paint.edge_note(bottom, false, row![look.accent("─ agreed"), "  ", look.good("─ best known (the flat line)")]);
    }

    fn gains(&self, paint: &mut Paint<'_>, area: Rect) {
        let (debrief, look, amounts) = (self.debrief, self.look, self.amounts);
        let count = cells(debrief.parties.len());
        let (top, rest) = split_top(area, (count + 3).min(area.height * 2 / 5));
        let line = |(party, result): (PartyId, &PartyResult)| {
            let figures =
                [amounts.plain(result.alone), amounts.plain(result.agreed), amounts.signed(result.payment)].map(right);
            [self.name(party)].into_iter().chain(figures).chain([right(look.gain(amounts, result.gain()))]).collect()
        };
        let inner = paint.panel(top, "Everybody's books");
        let grid = Grid::new(&["", "Cost alone", "Cost agreed", "Payment", "Gain"], self.parties().map(line).collect());
        paint.grid(inner, grid.selected(self.row));

        let (middle, bottom) = split_top(rest, (count + 2).min(rest.height * 3 / 5));
        let bar = |(party, result): (PartyId, &PartyResult)| Bar {
            label: self.name(party),
            value: result.gain().amount(),
            style: look.theme.party(party),
            figure: row![look.gain(amounts, result.gain())],
        };
        let inner = paint.panel(middle, "Gain over planning alone");
        paint.bars(inner, self.parties().map(bar).collect());

        let inner = paint.panel(bottom, "Who pays whom");
        paint.lines(inner, look.lines(wording::payments(debrief)));
    }

    fn claims(&self, paint: &mut Paint<'_>, area: Rect) {
        let (debrief, look, amounts) = (self.debrief, self.look, self.amounts);
        let count = cells(debrief.parties.len());
        let (top, bottom) = split_bottom(area, (count + 2).min(area.height / 3));
        let inner = paint.panel(bottom, "Who they were");
        let persona = |(party, result)| vec![self.name(party), look.line(wording::player(debrief, result))];
        paint.grid(inner, Grid::new(&[], self.parties().map(persona).collect()).elastic(1).selected(self.row));

        let inner = paint.panel(top, "What the agreed plan does to each party's cost: true, and as claimed");
        if let Some(reason) = wording::why_no_claims(debrief) {
            paint.text(inner, [row![reason]]);
            return;
        }
        let pair = |(party, result): (PartyId, &PartyResult)| {
            [
                Bar {
                    label: self.name(party),
                    value: result.true_change().amount(),
                    style: look.theme.party(party),
                    figure: row![amounts.signed(result.true_change()), " true"],
                },
                Bar {
                    label: row![],
                    value: result.claim.amount(),
                    style: look.theme.muted,
                    figure: look.line(wording::claim(debrief, result)),
                },
            ]
        };
        let hidden = (self.row + 1).saturating_sub(usize::from(inner.height / 2));
        paint.bars(inner, self.parties().skip(hidden).flat_map(pair).collect());
    }

    fn vetoes(&self, paint: &mut Paint<'_>, area: Rect) {
        let (debrief, look) = (self.debrief, self.look);
        let inner = paint.panel(area, wording::VETOES_TITLE);
        let vetoes = debrief.costly_vetoes();
        if vetoes.is_empty() {
            paint.text(inner, [row![wording::NO_COSTLY_VETO]]);
            return;
        }
        let rest = paint.text(inner, [row![look.muted(wording::ABOUT_VETOES)], row![]]);
        let hidden = (self.row + 1).saturating_sub(usize::from(rest.height / 2));
        let longest = vetoes.iter().map(|proposal| proposal.forgone_then).max().unwrap_or_default();
        for (y, proposal) in (0..).step_by(2).zip(vetoes.into_iter().skip(hidden).take(usize::from(rest.height / 2))) {
            paint.line(split_top(rest, cells(y)).1, look.line(wording::veto(debrief, proposal, self.me)));
            let length =
                |amount: Money| (amount.share_of(longest) * f64::from(rest.width.saturating_sub(50))).ceil() as usize;
            let (lost, made_up) = (
                length(proposal.forgone_for_good),
                length(proposal.forgone_then).saturating_sub(length(proposal.forgone_for_good)),
            );
            let [cost, fate] = wording::cost_of_veto(debrief, proposal).map(|words| look.span(words));
            paint.put(
                rest,
                2,
                y + 1,
                row![look.bad("▇".repeat(lost)), look.warning("▒".repeat(made_up)), " ", cost, fate],
            );
        }
    }

    fn ballots(&self, paint: &mut Paint<'_>, area: Rect) {
        let (debrief, look, amounts) = (self.debrief, self.look, self.amounts);
        let line = |proposal: &ProposalResult| {
            let mark = |(party, (reply, _)): (PartyId, &(crate::negotiation::Reply, _))| {
                look.party(party, if reply.is_yes() { "✓" } else { "✗" })
            };
            vec![
                right(if proposal.index == 0 { proposal.round.to_string() } else { String::new() }),
                row![ballot::title(proposal.index, proposal.title_for(self.me))],
                right(amounts.signed(debrief.alone - proposal.total)),
                PartyId::all(proposal.votes.len()).zip(&proposal.votes).map(mark).collect(),
                row![look.good(if proposal.is_agreed { "agreed" } else { "" })],
            ]
        };
        let (list, foot) = split_bottom(area, 1);
        let inner = paint.panel(list, "Every ballot");
        let grid = Grid::new(&["Round", "", "Group saves", "Votes", ""], debrief.proposals.iter().map(line).collect());
        paint.grid(inner, grid.elastic(1).selected(self.row));
        let names = self.parties().flat_map(|(party, result)| [", ".into(), look.party(party, &result.name)]).skip(1);
        paint.edge_note(list, false, [look.muted("votes of ")].into_iter().chain(names).collect());
        if let Some(proposal) = debrief.proposals.get(self.row) {
            paint.line(foot, row![" ", wording::votes(debrief, proposal)]);
        }
    }
}
