//! A self-running story for a manager: what planning alone costs, what votes reach, and who pays whom.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;

use super::kinds::{Cursor, Draw, PlanContext};
use super::look::row;
use super::paint::{Bar, Paint, cells, centered, split_bottom, split_top};
use super::scene::KeyHint;
use super::{Action, Look, Scene, Step};
use crate::colony::Budget;
use crate::game::wording::MoneyFormat;
use crate::game::{Background, Notifier, Rules};
use crate::negotiation::{Case, Mechanism, Money, Outcome, PartyId, Terms, Violation, solve, transfers};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Slide {
    Structure,
    Alone,
    Votes,
    Compensation,
    Payments,
    Summary,
}

/// What the story is about: the same baseline, negotiated by veto and with compensation.
struct Story<P> {
    votes: Outcome<P>,
    paid: Outcome<P>,
}

/// What a slide says: one large amount with its caption, some bars, and a sentence.
struct Content {
    title: &'static str,
    amount: Money,
    caption: String,
    bars: Vec<Bar>,
    moral: String,
}

pub struct Demo<K: Draw> {
    case: Arc<Case<K>>,
    first_plan: K::Plan,
    story: Background<Result<Story<K::Plan>, Violation>>,
    slides: &'static [Slide],
    current: usize,
    /// How long the slide has been shown, not counting pauses, as of `last_look`.
    shown: Duration,
    last_look: Instant,
    is_paused: bool,
}

impl<K: Draw> Demo<K> {
    const SLIDE: Duration = Duration::from_secs(30);
    /// Bars and figures take this long to grow.
    const GROWTH: Duration = Duration::from_millis(1_200);
    /// The time between frames while the bars grow, and while only the slide's gauge moves.
    const GROWTH_FRAME: Duration = Duration::from_millis(40);
    const GAUGE_FRAME: Duration = Duration::from_millis(500);
    /// After a longer gap the program was suspended, and nobody saw the slide.
    const LONGEST_STEP: Duration = Duration::from_secs(1);

    pub fn new(case: Arc<Case<K>>, rules: Rules, notifier: &Notifier) -> Self {
        let (searched, is_shared) = (Arc::clone(&case), case.parties.len() > 1);
        let story = Background::start(notifier, rules.seed, rules.budget_or(0), move |run| {
            // The same searches as `solve`, so that a printed page shows the same figures.
            let negotiate = |mechanism: Mechanism| {
                let terms = Terms { mechanism, ..rules.terms };
                let run = match rules.budget_or(searched.model.default_effort(terms)) {
                    Budget::Effort(plans) => run.capped(plans),
                    Budget::Time(_) => run.part(0, 0.5),
                };
                solve(&searched, terms, &run)
            };
            let mut paid = negotiate(Mechanism::Compensation)?;
            if !is_shared {
                // A sole planner's yardstick is the plan that takes no search.
                paid.alone = searched.price(searched.model.first_plan())?;
            }
            let votes = if is_shared { negotiate(Mechanism::Veto)? } else { paid.clone() };
            Ok(Story { votes: Outcome { alone: paid.alone.clone(), ..votes }, paid })
        });
        let slides: &[Slide] = match is_shared {
            true => {
                &[Slide::Structure, Slide::Alone, Slide::Votes, Slide::Compensation, Slide::Payments, Slide::Summary]
            }
            false => &[Slide::Structure, Slide::Alone, Slide::Summary],
        };
        Self {
            first_plan: case.model.first_plan(),
            case,
            story,
            slides,
            current: 0,
            shown: Duration::ZERO,
            last_look: Instant::now(),
            is_paused: false,
        }
    }

    fn is_running(&self) -> bool {
        !self.is_paused
            && self.story.result().is_some()
            && (self.current + 1 < self.slides.len() || self.shown < Self::GROWTH)
    }

    /// How far bars and figures have grown, from 0 to 1.
    fn growth(&self) -> f64 {
        if self.is_paused { 1.0 } else { 1.0 - (1.0 - self.shown.div_duration_f64(Self::GROWTH).min(1.0)).powi(3) }
    }

    fn content(&self, look: &Look, story: &Story<K::Plan>) -> Content {
        let (case, Story { votes, paid }) = (&self.case, story);
        let (amounts, currency, is_shared) =
            (MoneyFormat::around(paid.alone.total), &case.about.currency, case.parties.len() > 1);
        let gain = |outcome: &Outcome<K::Plan>, party: PartyId| {
            outcome.alone.costs[party] - outcome.agreed.costs[party] + outcome.payments[party]
        };
        let bar = |label: Line<'static>, amount: Money, style: Style, text: String| Bar {
            label,
            value: amount.amount(),
            style,
            figure: row![text.bold()],
        };
        let name = |party: PartyId| row![look.party(party, &case.parties[party].name).bold()];
        let gains = |outcome: &Outcome<K::Plan>| -> Vec<Bar> {
            case.party_ids()
                .map(|party| {
                    bar(
                        name(party),
                        gain(outcome, party),
                        look.tone(gain(outcome, party)),
                        amounts.signed(gain(outcome, party)),
                    )
                })
                .collect()
        };
        let percent = |outcome: &Outcome<K::Plan>| {
            format!("{:.1}%", 100.0 * outcome.saving().abs().share_of(outcome.alone.total))
        };
        let against = |outcome: &Outcome<K::Plan>| match outcome.saving() < Money::ZERO {
            true => format!("lost: {} worse than planning alone", percent(outcome)),
            false => format!("saved: {} of the total", percent(outcome)),
        };
        let (title, amount, caption, bars, moral) = match self.slides[self.current] {
            Slide::Structure | Slide::Alone => {
                let bars = case.party_ids().map(|party| {
                    bar(
                        name(party),
                        paid.alone.costs[party],
                        look.theme.party(party),
                        amounts.plain(paid.alone.costs[party]),
                    )
                });
                let (title, moral) = match is_shared {
                    true => (
                        "This is what planning alone costs",
                        "Each does what suits itself, and the others live with it.",
                    ),
                    false => {
                        ("This is what the simplest plan costs", "It meets every need, and gives no thought to cost.")
                    }
                };
                (title, paid.alone.total, "in all".to_owned(), bars.collect(), moral.to_owned())
            }
            Slide::Votes => {
                let starts_worse = case.model.fallback(&paid.alone.plan) != *paid.alone.plan;
                let moral = match case.party_ids().filter(|&party| gain(votes, party) < Money::ZERO).count() {
                    losers @ 1.. if starts_worse => format!(
                        "Starting from a simple plan, any party can veto what costs it more. The search gets stuck, \
                         and {losers} of {} end worse off than alone.",
                        case.parties.len()
                    ),
                    _ => "Any party can veto what costs it more, so only changes that hurt nobody pass.".to_owned(),
                };
                ("Vetoes get this far", votes.saving(), against(votes), gains(votes), moral)
            }
            Slide::Compensation => {
                let title = if paid.saving() > Money::ZERO {
                    "With compensation, everyone gains"
                } else {
                    "Here there is nothing to gain"
                };
                let moral = match paid.agreed.plan == paid.alone.plan {
                    true => "No plan was found that is cheaper for all together.".to_owned(),
                    false => format!("The joint plan has {}.", case.model.gist(&paid.alone.plan, &paid.agreed.plan)),
                };
                (title, paid.saving(), against(paid), gains(paid), moral)
            }
            Slide::Payments => {
                let flows = transfers(&paid.payments);
                let flow = |&(payer, payee, amount): &(PartyId, PartyId, Money)| {
                    let label = name(payer).spans.into_iter().chain([" ▶ ".into()]).chain(name(payee).spans).collect();
                    bar(label, amount, look.theme.party(payer), amounts.plain(amount))
                };
                let rise = |party: PartyId| paid.agreed.costs[party] - paid.alone.costs[party];
                let moral = match case
                    .party_ids()
                    .max_by_key(|&party| rise(party))
                    .filter(|&party| rise(party) > Money::ZERO)
                {
                    Some(party) => format!(
                        "The cost of {} rises by {}. Those who save make that good, and all share the rest. Nobody \
                         opens their books.",
                        case.parties[party].name,
                        amounts.with_currency(rise(party), currency)
                    ),
                    None => "Those who save most pay the others, so that all gain alike. Nobody opens their books."
                        .to_owned(),
                };
                (
                    "Here is who pays whom",
                    flows.iter().map(|flow| flow.2).sum(),
                    "changes hands".to_owned(),
                    flows.iter().map(flow).collect(),
                    moral,
                )
            }
            Slide::Summary => {
                let total = |label: &'static str, total: Money, style: Style| {
                    bar(row![label.bold()], total, style, amounts.plain(total))
                };
                let mut bars = vec![total(
                    if is_shared { "Planning alone" } else { "Simplest plan" },
                    paid.alone.total,
                    look.theme.bad,
                )];
                if is_shared {
                    bars.push(total("By veto", votes.agreed.total, look.theme.warning));
                }
                bars.push(total(
                    if is_shared { "With compensation" } else { "Best plan found" },
                    paid.agreed.total,
                    look.theme.good,
                ));
                (
                    "What a better plan is worth",
                    paid.saving(),
                    against(paid),
                    bars,
                    "Every figure was worked out just now, from this scenario.".to_owned(),
                )
            }
        };
        Content { title, amount, caption, bars, moral }
    }

    fn draw_slide(&self, paint: &mut Paint<'_>, area: Rect, story: &Story<K::Plan>) {
        let (look, amounts, currency) =
            (paint.look, MoneyFormat::around(story.paid.alone.total), &self.case.about.currency);
        let Content { title, amount, caption, bars, moral } = self.content(look, story);
        let gap = u16::from(area.height >= 28);
        let area = centered(area, 96, 28);
        let (top, rest) = split_top(area, 3 + gap);
        paint.text(top, [row![], row![title.to_uppercase().bold()].centered()]);
        let style = if matches!(self.slides[self.current], Slide::Alone | Slide::Payments) {
            look.theme.accent
        } else {
            look.tone(amount)
        };
        let rest = paint.big(rest, &amounts.plain(amount.abs().scaled(self.growth())), style);
        let rest = paint.text(
            split_top(rest, gap).1,
            [row![format!("{currency} {caption}").trim().to_owned().bold()].centered(), row![]],
        );
        let (chart, foot) = split_bottom(rest, 2);
        let legend = match self.slides[self.current] {
            Slide::Votes | Slide::Compensation => "What each party gains",
            Slide::Alone => "What it costs each party",
            _ => "",
        };
        let (above, chart) = split_top(chart, u16::from(!legend.is_empty()));
        paint.line(above.inner(Margin::new(2, 0)), row![look.muted(legend)]);
        let spacing = 1 + usize::from(usize::from(chart.height) >= 2 * bars.len());
        let blank = || Bar { label: row![], value: 0.0, style: Style::new(), figure: row![] };
        paint.growing_bars(
            chart.inner(Margin::new(2, 0)),
            bars.into_iter().flat_map(|bar| [bar, blank()].into_iter().take(spacing)).collect(),
            self.growth(),
        );
        paint.text(foot, [row![moral].centered()]);
    }

    fn draw_structure(&self, paint: &mut Paint<'_>, area: Rect) {
        let case = &self.case;
        let plan = self
            .story
            .result()
            .and_then(|story| story.as_ref().ok())
            .map_or(&self.first_plan, |story| &story.paid.alone.plan);
        let title = format!("This is the {}", K::STRUCTURE).to_uppercase();
        let parties = if case.parties.len() > 1 {
            format!("{} parties with private costs; ", case.parties.len())
        } else {
            String::new()
        };
        let words = if case.about.description.is_empty() {
            format!("{parties}{}.", case.model.outline())
        } else {
            case.about.description.clone()
        };
        let (top, rest) = split_top(area, 4);
        paint.text(top, [row![], row![title.bold()].centered(), row![words].centered()]);
        // An onlooker has no seat, and the structure screen reads no ledger.
        let (me, cursor) = (PartyId(case.parties.len()), Cursor::default());
        let context = PlanContext {
            model: case.model.as_ref(),
            parties: &case.parties,
            me,
            ledger: &case.ledgers[0],
            red_lines: &[],
            concerns: &[],
            standing: plan,
            plan,
            cursor,
        };
        K::draw_structure(&context, paint, rest);
    }
}

impl<K: Draw> Scene for Demo<K> {
    fn act(&mut self, action: Action) -> Step {
        let next = match action {
            Action::Confirm | Action::Next => Action::Right.column(self.current, self.slides.len()),
            Action::Back => self.current.saturating_sub(1),
            _ => action.column(self.current, self.slides.len()),
        };
        self.is_paused ^= matches!(action, Action::Pause | Action::Change);
        if std::mem::replace(&mut self.current, next) != next {
            self.shown = Duration::ZERO;
        }
        self.last_look = Instant::now();
        Step::Stay
    }

    fn refresh(&mut self) {
        let passed = std::mem::replace(&mut self.last_look, Instant::now()).elapsed();
        if self.is_running() {
            self.shown += passed.min(Self::LONGEST_STEP);
        }
        if self.shown >= Self::SLIDE {
            (self.current, self.shown) = (self.current + 1, Duration::ZERO);
        }
    }

    fn next_change(&self) -> Option<Instant> {
        let wait = if self.shown < Self::GROWTH { Self::GROWTH_FRAME } else { Self::GAUGE_FRAME };
        self.is_running().then(|| Instant::now() + wait)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            (Action::Left, "back, next"),
            (Action::Pause, if self.is_paused { "go on" } else { "pause" }),
            (Action::Confirm, ""),
        ]
    }

    fn explanation(&self) -> Vec<String> {
        vec!["The story runs by itself, half a minute to a slide. Every party is an honest bot.".to_owned()]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let mut status = paint.gauge(self.shown.div_duration_f64(Self::SLIDE), 10);
        status.push_span(format!(
            " {} of {}{}",
            self.current + 1,
            self.slides.len(),
            if self.is_paused { " · paused" } else { "" }
        ));
        let area = paint.header(area, row![self.case.about.name.clone()], status);
        let mut say =
            |words: String| paint.line(split_top(area, cells(usize::from(area.height) / 2)).1, row![words].centered());
        match (self.slides[self.current], self.story.result()) {
            (_, Some(Err(violation))) => say(format!("There is no story to tell: {violation}.")),
            (Slide::Structure, _) => self.draw_structure(paint, area),
            (_, Some(Ok(story))) => self.draw_slide(paint, area, story),
            (_, None) => say("Working it out…".to_owned()),
        }
    }
}
