//! The screen titled Table: the ballot, the seat's own standing, and who else is there.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::Play;
use crate::game::{Phase, ProposalView, RoundView, letter};
use crate::negotiation::{Author, Mechanism, Money, PartyId, Reply, Rule, count, listed};
use crate::tui::kinds::Draw;
use crate::tui::look::{row, short};
use crate::tui::paint::{Grid, Paint, Plot, Series, Stroke, cells, right, split_right, split_top};
use crate::tui::{Action, Look};

impl<K: Draw> Play<K> {
    pub(super) fn draw_ballot(&self, paint: &mut Paint<'_>, area: Rect) {
        let proposals = cells(self.marks.len().max(self.view.rules.proposals));
        // A narrow window gives the ballot its whole width.
        let is_wide = area.width >= 110;
        let (top, bottom) =
            split_top(area, (proposals + if is_wide { 9 } else { 7 }).min(area.height.saturating_sub(6)));
        let (chart, side) = split_right(bottom, if is_wide { 34 } else { 30 });
        let (ballot, side) =
            if is_wide { (split_right(top, side.width).0, split_right(area, side.width).1) } else { (top, side) };
        match self.view.ballot() {
            Some(round) => self.draw_proposals(paint, ballot, round),
            None => self.draw_search(paint, ballot),
        }
        self.draw_gain_chart(paint, chart);
        let rest = self.draw_standing(paint, side);
        if rest.height >= 3 {
            self.draw_others(paint, rest);
        }
    }

    fn draw_search(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, snapshot) = (paint.look, &self.snapshot);
        let inner = paint.panel(area, "Proposals");
        let doing = match self.view.phase {
            _ if self.is_waiting_for_start() => "Waiting for the start…",
            _ if matches!(self.dialog, Some(super::Dialog::Result(_))) => return,
            Phase::Preparing => "Working out what everybody would do alone…",
            Phase::Searching | Phase::Voting => "The colony is searching for plans that suit everybody…",
            Phase::Reviewing | Phase::Over => "The negotiation is over. Opening the books to see what was possible…",
        };
        let tried = format!(
            "{} plans tried so far; {} this round",
            short(snapshot.evaluated as f64),
            count(self.view.drafts.len(), "draft")
        );
        let gauge = paint.gauge(snapshot.progress, usize::from(inner.width).min(50));
        let paused = if snapshot.is_paused { row![look.warning("Paused.")] } else { row![] };
        paint.lines(inner, [row![], row![doing], row![], gauge, row![look.muted(tried)], paused]);
    }

    /// Where a proposal comes from, in a word or two.
    pub(super) fn origin(&self, look: &Look, author: Author) -> Span<'static> {
        match author {
            Author::Mediator => "Mediator".into(),
            Author::Offer(party) | Author::Counter(party) => look.party(party, self.view.name(party)),
        }
    }

    /// How the seat has marked a proposal of the open ballot.
    pub(super) fn mark_of(&self, look: &Look, index: usize) -> Option<Span<'static>> {
        if self.view.ballot()?.proposals.get(index)?.advice == Some(Reply::RedLine) {
            return Some(look.bad("red line"));
        }
        self.marks.get(index)?.map(|is_approved| if is_approved { look.good("✓ yes") } else { look.bad("✗ veto") })
    }

    fn draw_proposals(&self, paint: &mut Paint<'_>, area: Rect, round: &RoundView<K::Plan>) {
        let (look, amounts, terms) = (paint.look, self.amounts(), self.view.rules.terms);
        let inner = paint.panel(area, "Proposals");
        let Some(proposal) = self.proposal() else {
            let advice = row![
                look.key(Action::Confirm),
                " goes on. You can also edit the plan on screen ",
                look.key(Action::Screen2),
                " and propose it, or give your delegate other instructions."
            ];
            paint.text(
                inner,
                [row![], row!["The colony found nothing this round that the parties could agree on."], row![], advice],
            );
            return;
        };
        let has_payments = terms.mechanism.has_payments();
        let line = |(index, proposal): (usize, &ProposalView<K::Plan>)| {
            let (now, then) = (&round.before, &proposal.position);
            let mut cells = vec![
                row![format!("{}  {}", letter(index), proposal.headline)],
                row![self.origin(look, proposal.author)],
            ];
            if has_payments {
                cells.extend([
                    right(amounts.signed(then.cost - now.cost)),
                    right(amounts.signed(then.payment - now.payment)),
                ]);
            }
            cells.push(right(look.gain(amounts, now.net_cost() - then.net_cost())));
            cells.push(row![self.mark_of(look, index).unwrap_or_else(|| look.muted("·     "))]);
            let rank = self.ranking.iter().position(|&other| other == index).filter(|_| terms.rule == Rule::Borda);
            cells.extend(rank.map(|rank| right((rank + 1).to_string())));
            cells
        };
        let mut header = vec!["", "From"];
        header.extend(["Cost", "Payment"].into_iter().filter(|_| has_payments));
        header.extend(["You gain", "Vote"]);
        header.extend((terms.rule == Rule::Borda).then_some("Rank"));
        let grid = Grid::new(&header, round.proposals.iter().enumerate().map(line).collect()).selected(self.selected);
        let rest = paint.grid(split_top(inner, inner.height.saturating_sub(4)).0, grid);
        let rest = Rect { height: inner.bottom() - rest.y, ..rest };
        let story = self.view.model.story(&round.before.plan, &proposal.position.plan, self.view.me);
        let lines = [row![format!("{}: ", letter(self.selected)).bold(), story, " ", self.terms_of(proposal, round)]];
        let spare = rest.height.saturating_sub(crate::tui::paint::height_of(&lines, rest.width));
        paint.text(split_top(rest, spare.min(1)).1, lines);
        let note = match self.must_vote() {
            true if self.marks.contains(&None) => "unmarked counts as not approved".to_owned(),
            true => "all marked".to_owned(),
            false => format!(
                "waiting for {}",
                listed(&self.view.awaited.iter().map(|&party| self.view.name(party)).collect::<Vec<_>>())
            ),
        };
        paint.edge_note(area, false, row![look.muted(note)]);
        paint.edge_note(area, true, row![look.muted("what would change for you")]);
    }

    /// A sentence on the money side of a proposal.
    fn terms_of(&self, proposal: &ProposalView<K::Plan>, round: &RoundView<K::Plan>) -> String {
        let (amounts, view) = (self.amounts(), &self.view);
        if proposal.advice == Some(Reply::RedLine) {
            return "It crosses your red line, so it counts as vetoed.".to_owned();
        }
        let (cost, payment) =
            (proposal.position.cost - round.before.cost, proposal.position.payment - round.before.payment);
        let costs = match cost.cmp(&Money::ZERO) {
            std::cmp::Ordering::Less => format!("You save {}", amounts.plain(-cost)),
            std::cmp::Ordering::Equal => "Your cost stays the same".to_owned(),
            std::cmp::Ordering::Greater => format!("It costs you {} more", amounts.plain(cost)),
        };
        if !view.rules.terms.mechanism.has_payments() {
            return format!("{costs}.");
        }
        let pays = if payment < Money::ZERO {
            format!("you pay {}", amounts.plain(-payment))
        } else {
            format!("you are paid {}", amounts.plain(payment))
        };
        let split = match proposal.author {
            Author::Mediator => "The mediator splits the saving even-handedly.".to_owned(),
            Author::Offer(party) => format!("{} keeps the largest share.", view.name(party)),
            Author::Counter(party) => format!("{} set the payment.", view.name(party)),
        };
        format!("{costs} and {pays}. {split}")
    }

    /// The seat's gain round by round, with the drafts around it.
    fn draw_gain_chart(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, &self.view);
        let inner = paint.panel(area, "Your gain over planning alone");
        let (Some(alone), Some(standing)) = (&view.alone, &view.standing) else { return };
        let start = view.rounds.first().map_or(standing, |round| &round.before);
        let mut agreement = vec![(0.0, view.gain(start).amount())];
        let (mut drafts, mut offers) = (Vec::new(), Vec::new());
        let mut scatter = |index: usize, costs: &[Money]| {
            let place = |number: usize| index as f64 + 0.05 + 0.8 * number as f64 / 24.0;
            drafts.extend(
                costs.iter().enumerate().map(|(number, &cost)| (place(number.min(24)), (alone.cost - cost).amount())),
            );
        };
        for (index, round) in view.rounds.iter().enumerate() {
            scatter(index, &round.drafts);
            let end = index as f64 + 1.0;
            agreement.push((end, view.gain(&round.before).amount()));
            agreement.push((end, view.gain(round.after()).amount()));
            offers.extend(
                round
                    .proposals
                    .iter()
                    .filter(|_| !round.is_closed)
                    .map(|proposal| (end, view.gain(&proposal.position).amount())),
            );
        }
        scatter(view.rounds.len(), &view.drafts);
        let last = view.rules.rounds as f64;
        let target = view.role.target.filter(|_| view.rules.terms.mechanism.has_payments());
        let ruler = |level: Money| (0..=24).map(move |step| (last * f64::from(step) / 24.0, level.amount()));
        let series = vec![
            Series { points: ruler(Money::ZERO).collect(), stroke: Stroke::Specks, style: look.theme.faint },
            Series {
                points: target.into_iter().flat_map(ruler).collect(),
                stroke: Stroke::Specks,
                style: Style::new().bold(),
            },
            Series { points: drafts, stroke: Stroke::Specks, style: look.theme.party(view.me) },
            Series { points: agreement, stroke: Stroke::Line, style: look.theme.good },
            Series { points: offers, stroke: Stroke::Dots, style: look.theme.warning },
        ];
        let x_labels = (1..=view.rules.rounds).map(|round| (round as f64, round.to_string()));
        let x_labels = [(0.0, "round".to_owned())].into_iter().chain(x_labels).collect();
        paint.plot(inner, &Plot { series, x_range: [0.0, last], x_labels, unit: "" });
        let target = if target.is_some() { "⠂⠂ target  " } else { "" }.bold();
        let legend = row![
            target,
            look.good("─ agreed"),
            "  ",
            look.warning("• on offer"),
            "  ",
            look.party(view.me, "⠡ drafts")
        ];
        paint.edge_note(area, false, legend);
    }

    /// Returns the room below.
    fn draw_standing(&self, paint: &mut Paint<'_>, area: Rect) -> Rect {
        let (look, view, amounts) = (paint.look, &self.view, self.amounts());
        let mechanism = view.rules.terms.mechanism;
        let mut rows: Vec<Vec<Line<'static>>> = Vec::new();
        let mut add = |label: &'static str, value: Span<'static>| rows.push(vec![row![label], right(value)]);
        if let Some((alone, standing)) = view.alone.as_ref().zip(view.standing.as_ref()) {
            add("Cost alone", amounts.plain(alone.cost).into());
            add("Cost now", amounts.plain(standing.cost).into());
            if mechanism.has_payments() {
                add(
                    if standing.payment < Money::ZERO { "You pay" } else { "You are paid" },
                    amounts.plain(standing.payment.abs()).into(),
                );
            }
            add("Gain so far", look.gain(amounts, view.gain(standing)));
        }
        if let Some(target) = view.role.target.filter(|_| mechanism.has_payments()) {
            add("Target", amounts.signed(target).into());
        }
        match mechanism {
            Mechanism::Veto => {}
            Mechanism::Concession => add("Delegate gives", format!("{}%", view.stance.give.unwrap_or(0)).into()),
            Mechanism::Compensation => add("Your margin", format!("{}%", view.stance.margin).into()),
        }
        if !view.red_lines.is_empty() {
            add("Red lines", view.red_lines.len().to_string().into());
        }
        let wanted = cells(rows.len()) + 2;
        let (top, rest) = split_top(area, if area.height < wanted + 3 { area.height } else { wanted });
        let inner = paint.panel(top, "You");
        paint.grid(inner, Grid::new(&[], rows));
        rest
    }

    fn draw_others(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, &self.view);
        let seat = |party: PartyId| {
            let state = match view.phase {
                _ if self.table.as_ref().is_some_and(|table| table.away.contains(&party)) => look.bad("dropped out"),
                Phase::Voting if view.awaited.contains(&party) => look.warning("deciding"),
                Phase::Voting if view.people.contains(&party) => look.good("voted"),
                Phase::Voting => look.muted("ready"),
                _ => look.muted(if view.people.contains(&party) { "person" } else { "bot" }),
            };
            vec![row![look.party(party, &view.parties[party].name)], right(state)]
        };
        let others: Vec<Vec<Line<'static>>> =
            PartyId::all(view.parties.len()).filter(|&party| party != view.me).map(seat).collect();
        let wanted = cells(others.len()) + 2;
        let (top, rest) = split_top(area, if area.height < wanted + 4 { area.height } else { wanted });
        let inner = paint.panel(top, "At the table");
        paint.grid(inner, Grid::new(&[], others));
        if rest.is_empty() {
            return;
        }
        let inner = paint.panel(rest, "Last round");
        let lines = view
            .closed_rounds()
            .last()
            .map_or_else(|| vec![row![look.muted("This is the first.")]], |round| self.verdicts(look, round));
        paint.text(inner, lines);
    }

    /// Who did not approve a proposal of a closed round.
    pub(super) fn vetoers(&self, round: &RoundView<K::Plan>, index: usize) -> Vec<&str> {
        let refuses =
            |&party: &PartyId| round.votes[party].as_ref().is_some_and(|cast| !cast.vote.replies[index].is_yes());
        PartyId::all(round.votes.len()).filter(refuses).map(|party| self.view.name(party)).collect()
    }

    fn verdicts(&self, look: &Look, round: &RoundView<K::Plan>) -> Vec<Line<'static>> {
        let verdict = |index: usize| match self.vetoers(round, index) {
            _ if round.winner == Some(index) => row![look.good(format!("{} was agreed.", letter(index)))],
            vetoers if vetoers.is_empty() => row![format!("{} passed too.", letter(index))],
            vetoers => row![format!("{} vetoed {}.", listed(&vetoers), letter(index))],
        };
        if round.proposals.is_empty() {
            vec![row!["No proposals."]]
        } else {
            (0..round.proposals.len()).map(verdict).collect()
        }
    }
}
