//! The dialogs of a game: a round's result, the delegate, the counter-proposal and the hint.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{Dialog, Play};
use crate::game::{Position, RoundView, letter};
use crate::negotiation::{Author, Mechanism, Money, Reply, Rule, Stance};
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Paint, height_of};
use crate::tui::{Action, Look};

/// A counter-proposal in the making. The player says what they want to gain, and the payment follows.
pub(super) struct CounterOffer<K: Draw> {
    pub plan: Arc<K::Plan>,
    name: String,
    cost: Money,
    pub payment: Money,
    /// The net cost under what stands, from which the gain is counted.
    net_now: Money,
    /// What one press of an arrow adds; zero where no money changes hands.
    step: Money,
    typed: String,
}

impl<K: Draw> CounterOffer<K> {
    pub fn new(
        plan: Arc<K::Plan>,
        name: String,
        cost: Money,
        base: &Position<K::Plan>,
        standing: &Position<K::Plan>,
        has_payments: bool,
    ) -> Self {
        let size = (standing.net_cost() - base.net_cost()).abs().max(standing.cost.scaled(0.005)).amount().max(0.1);
        let magnitude = 10f64.powf((size / 10.0).log10().floor());
        let step = [5.0, 2.0, 1.0]
            .into_iter()
            .map(|factor| factor * magnitude)
            .find(|&step| step <= size / 10.0)
            .unwrap_or(magnitude);
        let (payment, step) =
            if has_payments { (cost - base.net_cost(), Money::round(step)) } else { (Money::ZERO, Money::ZERO) };
        Self { plan, name, cost, payment, net_now: standing.net_cost(), step, typed: String::new() }
    }

    fn gain(&self) -> Money {
        self.net_now - self.cost + self.payment
    }

    pub fn nudge(&mut self, direction: isize) {
        self.payment += self.step.scaled(direction as f64);
        self.typed.clear();
    }

    /// Digits set the gain.
    pub fn type_in(&mut self, event: &Event) -> bool {
        match event.as_key_event().filter(|_| self.step > Money::ZERO).map(|key| key.code) {
            Some(KeyCode::Char(digit @ '0'..='9')) => self.typed.extend((self.typed.len() < 12).then_some(digit)),
            Some(KeyCode::Backspace) => drop(self.typed.pop()),
            _ => return false,
        }
        self.payment = Money::round(self.typed.parse().unwrap_or(0.0)) + self.cost - self.net_now;
        true
    }
}

impl<K: Draw> Play<K> {
    pub(super) fn draw_dialog(&self, paint: &mut Paint<'_>, area: Rect) {
        let look = paint.look;
        let (title, lines) = match &self.dialog {
            None | Some(Dialog::Briefing) => return,
            Some(Dialog::Result(index)) => {
                let round = &self.view.rounds[*index];
                let title =
                    round.winner.map_or("no agreement".to_owned(), |winner| format!("{} is agreed", letter(winner)));
                let full = self.result(look, round, true);
                let fits = height_of(&full, Paint::MESSAGE_WIDTH - 4) + 2 <= area.height;
                (format!("Round {}: {title}", index + 1), if fits { full } else { self.result(look, round, false) })
            }
            Some(Dialog::Delegate(stance)) => ("Your delegate".to_owned(), self.delegate(look, *stance)),
            Some(Dialog::Counter(offer)) => ("Your counter-proposal".to_owned(), self.counter(look, offer)),
            Some(Dialog::Message(prompt)) => (
                "Write to your table".to_owned(),
                self.talk(look, 8)
                    .into_iter()
                    .chain([prompt.line(look, usize::from(Paint::MESSAGE_WIDTH) - 6)])
                    .collect(),
            ),
            Some(Dialog::Hint) => ("How your numbers would vote".to_owned(), self.hint(look)),
            Some(Dialog::End) => (
                "End the negotiation?".to_owned(),
                vec![row!["What stands now becomes final, and the books are opened."]],
            ),
        };
        paint.message(area, &title, lines);
    }

    fn result(&self, look: &Look, round: &RoundView<K::Plan>, with_approvals: bool) -> Vec<Line<'static>> {
        let (view, amounts) = (&self.view, self.amounts());
        let total = look.gain(amounts, view.gain(round.after()));
        let mut lines = vec![match round.winner {
            Some(_) => row![
                "You gain ",
                look.gain(amounts, round.before.net_cost() - round.after().net_cost()),
                " by it, and now stand at ",
                total,
                " against planning alone."
            ],
            None => row!["Nothing changes. You stand at ", total, " against planning alone."],
        }];
        for (index, proposal) in round.proposals.iter().enumerate() {
            let verdict = match self.vetoers(round, index).is_empty() {
                true if round.winner == Some(index) => look.good("agreed").bold(),
                true => format!("passed too, but {}", self.why_another(round)).into(),
                false => look.bad("vetoed"),
            };
            lines.extend(with_approvals.then(Line::default));
            lines.push(row![format!("{}  {}: ", letter(index), proposal.headline), verdict]);
            lines.extend(
                self.replies(look, round, index, |is_yes| !is_yes || (with_approvals && round.winner == Some(index))),
            );
        }
        lines
    }

    /// Why, of several proposals that passed, the agreed one won.
    fn why_another(&self, round: &RoundView<K::Plan>) -> &'static str {
        let author = round.winner.map(|winner| round.proposals[winner].author);
        match (self.view.rules.terms.rule, author) {
            (Rule::Approval, Some(Author::Counter(_))) => "a counter-proposal comes first",
            (Rule::Approval, _) => "the first that passes wins",
            (Rule::Borda, _) => "another was ranked better",
            (Rule::Rawls, _) => "the Rawls rule chose another",
        }
    }

    fn delegate(&self, look: &Look, stance: Stance) -> Vec<Line<'static>> {
        let mechanism = self.view.rules.terms.mechanism;
        let setting = |label: &'static str, percent: u32| {
            [Span::raw(label)].into_iter().chain(look.dial(&format!("{percent}%"))).collect()
        };
        let mut lines = vec![
            row![
                "The colony asks millions of small questions. Your delegate answers them for you; only your \
                 own vote binds you."
            ],
            row![],
        ];
        match mechanism {
            Mechanism::Veto => lines.push(row![
                "It says yes to every change that does not raise your cost. Under this mechanism there is nothing to \
                 set."
            ]),
            Mechanism::Concession => lines.extend([
                setting("It may let your cost rise in a round by up to  ", stance.give.unwrap_or(0)),
                row![],
                row![
                    "Giving a little lets the search pass through a worse plan to a better one. At 0% it concedes \
                     nothing."
                ],
            ]),
            Mechanism::Compensation => {
                let claim = |difference: f64| format!("{:+.0}", stance.claim(Money::round(difference)));
                lines.extend([
                    setting("The margin that it adds to its prices  ", stance.margin),
                    row![],
                    row![format!(
                        "If a plan changes your cost by +100 it claims {}; by -100, {}. You pocket the difference.",
                        claim(100.0),
                        claim(-100.0)
                    )],
                    match stance.margin {
                        0 => row![look.good("Honest: every plan that saves money can be funded.")],
                        1..=30 => row![look.warning("A modest bluff: it can pay, at the price of some deals.")],
                        _ => row![look.bad("Greedy: few plans can be funded, and the others will baulk.")],
                    },
                ]);
            }
        }
        let red_lines: Vec<String> =
            self.view.red_lines.iter().map(|line| self.view.model.red_line_text(line)).collect();
        lines.push(row![]);
        lines.push(match red_lines.is_empty() {
            true => row![
                look.muted("You have no red lines. Draw them on My plan with "),
                look.key(Action::RedLine),
                look.muted(".")
            ],
            false => row![format!("Your red lines: {}.", red_lines.join("; "))],
        });
        lines
    }

    fn counter(&self, look: &Look, offer: &CounterOffer<K>) -> Vec<Line<'static>> {
        let (view, amounts) = (&self.view, self.amounts());
        let Some(now) = &view.standing else { return Vec::new() };
        let figure = |label: &str, amount: Money| row![format!("  {label:<22}{:>12}", amounts.signed(amount))];
        let mut lines = vec![
            row![format!("{}: ", offer.name).bold(), view.model.story(&now.plan, &offer.plan, view.me)],
            row![],
            figure("Change in your cost", offer.cost - now.cost),
        ];
        if view.rules.terms.mechanism.has_payments() {
            let gain = amounts.signed(offer.gain());
            let label = Span::raw(format!("  {:<width$}", "You gain", width = 31usize.saturating_sub(gain.len())));
            lines.extend([
                figure("Change in your payment", offer.payment - now.payment),
                [label].into_iter().chain(look.dial(&gain)).collect(),
                row![],
                row![
                    "Set your gain with ",
                    look.key(Action::Left),
                    look.key(Action::Right),
                    " or type it. The others share what is left."
                ],
                row![look.muted("A little more may pass. A greedy demand can sink the whole round.")],
            ]);
            lines.extend(
                (offer.gain() < Money::ZERO)
                    .then(|| row![look.bad("This would leave you worse off than you are now.")]),
            );
        }
        lines
    }

    /// The latest messages of the table.
    pub(super) fn talk(&self, look: &Look, most: usize) -> Vec<Line<'static>> {
        let latest = &self.view.messages[self.view.messages.len().saturating_sub(most)..];
        latest
            .iter()
            .map(|(party, text)| row![look.party(*party, self.view.name(*party)).bold(), format!(": {text}")])
            .collect()
    }

    fn hint(&self, look: &Look) -> Vec<Line<'static>> {
        let (amounts, Some(round)) = (self.amounts(), self.view.ballot()) else { return Vec::new() };
        let mut lines = Vec::new();
        for (index, proposal) in round.proposals.iter().enumerate() {
            let change = amounts.plain((round.before.net_cost() - proposal.position.net_cost()).abs());
            let advice = proposal.advice.unwrap_or(Reply::Vetoed);
            let reason = match advice {
                Reply::PaidEnough => format!("The payment leaves you {change} better off, with a fair share."),
                Reply::NoLoss => "It changes nothing for you, and may open the way to more.".to_owned(),
                Reply::Concedes => format!("It costs you {change}, which is within what you said you would give."),
                Reply::WorseOff => format!("It leaves you {change} worse off than now."),
                Reply::SmallShare => format!("You gain {change}, well under an even share of this saving."),
                Reply::NotWorthIt => format!("You gain {change}, which is little for so much change."),
                Reply::RedLine => "It crosses one of your red lines.".to_owned(),
                _ => format!("It leaves you {change} better off than now."),
            };
            let verdict = if advice.is_yes() { look.good("Approve. ") } else { look.bad("Veto.    ") };
            lines.push(row![format!("{}  ", letter(index)).bold(), verdict.bold(), reason]);
        }
        let acceptable =
            || (0..round.proposals.len()).filter(|&index| round.proposals[index].advice.is_some_and(Reply::is_yes));
        let best = acceptable().min_by_key(|&index| round.proposals[index].position.net_cost());
        lines.push(row![]);
        if let Some((first, best)) = acceptable().next().zip(best)
            && first != best
            && self.view.rules.terms.rule == Rule::Approval
            && !matches!(round.proposals[best].author, Author::Counter(_))
        {
            let (first, best) = (letter(first), letter(best));
            lines.push(row![format!(
                "{best} is best for you, but {first} wins if both pass. Approve only {best} to get it, at the risk of \
                 getting nothing."
            )]);
        }
        lines.push(row![look.muted("The hint knows only your own figures, not how the others will vote.")]);
        lines
    }
}
