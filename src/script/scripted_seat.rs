//! Turns a program's commands into a seat's, and keeps track of what it has been told.

use std::sync::Arc;

use serde_json::{Value, json};

use super::kinds::{Script, position};
use super::request::Request;
use super::view;
use crate::game::{Command, Move, Offer, Phase, Position, SeatCommand, SeatHandle, SeatView, Session, letter};
use crate::negotiation::{Mechanism, Money, PartyId, Stance, Violation, refuse};

pub struct ScriptedSeat<K: Script> {
    /// Only for starting and ending the game.
    session: Arc<Session<K>>,
    seat: SeatHandle<K>,
    has_started: bool,
    /// How much of the talk, and how many results, have gone out as news.
    talk_told: usize,
    results_told: usize,
    /// What the last command adds to the next line.
    reply: Option<(&'static str, Value)>,
}

impl<K: Script> ScriptedSeat<K> {
    /// `session` must be held, with a person in the seat.
    pub fn new(session: Arc<Session<K>>, party: PartyId) -> Self {
        Self {
            seat: SeatHandle::new(&session, party),
            session,
            has_started: false,
            talk_told: 0,
            results_told: 0,
            reply: None,
        }
    }

    /// Waits until the seat has something to decide, or the game is over. Returns the line, and whether it is the last.
    pub async fn next_line(&mut self) -> Result<(Value, bool), Violation> {
        let mut changes = self.seat.subscribe();
        loop {
            let view = self.seat.view();
            let phase = match view.phase {
                _ if self.session.has_failed() => return refuse(view.warning.unwrap_or_default()),
                Phase::Over => Some("end"),
                Phase::Searching if !self.has_started => Some("briefing"),
                Phase::Voting if view.must_vote() => Some("ballot"),
                _ => None,
            };
            if let Some(phase) = phase {
                let mut line = view::line(&view, phase, self.news(&view));
                let warning = view.warning.map(|warning| ("warning", warning.into()));
                self.reply.take().into_iter().chain(warning).for_each(|(field, value)| line[field] = value);
                return Ok((line, phase == "end"));
            }
            // The sender lives in the session, which this holds.
            changes.changed().await.ok();
        }
    }

    /// In the order of the rounds, a round's talk before its result.
    fn news(&mut self, view: &SeatView<K>) -> Vec<Value> {
        let heard = view.full.as_ref().map_or(&[][..], |full| &full.heard);
        let talk = heard.iter().skip(self.talk_told).map(|heard| (heard.round, view::heard(view, heard)));
        let results =
            (self.results_told..view.closed_rounds().len()).map(|index| (index + 1, view::result(view, index)));
        let mut news: Vec<(usize, Value)> = talk.chain(results).collect();
        news.sort_by_key(|&(round, _)| round);
        (self.talk_told, self.results_told) = (heard.len(), view.closed_rounds().len());
        news.into_iter().map(|(_, item)| item).collect()
    }

    /// A command that is refused changes nothing, and the next line says why.
    pub fn take(&mut self, line: &[u8]) {
        let request = serde_json::from_slice(line).map_err(|error| Violation(format!("this is no command: {error}")));
        if let Err(violation) = request.and_then(|request| self.carry_out(request)) {
            self.refuse(violation.0);
        }
    }

    pub fn refuse(&mut self, reason: String) {
        self.reply = Some(("error", reason.into()));
    }

    fn carry_out(&mut self, request: Request<K::Spot>) -> Result<(), Violation> {
        let view = self.seat.view();
        let mechanism = view.rules.terms.mechanism;
        let command = match request {
            Request::Start {} if self.has_started => return refuse("The game has started."),
            Request::Start {} => {
                self.has_started = true;
                self.session.hold(false);
                return Ok(());
            }
            Request::End {} => return self.session.send(Command::End),
            Request::Margin { .. } if !mechanism.has_payments() => return refuse("Only compensation has a margin."),
            Request::Margin { percent } => {
                SeatCommand::Instruct(Stance { margin: up_to(percent, Stance::MOST_MARGIN)?, ..view.stance })
            }
            Request::Give { .. } if mechanism != Mechanism::Concession => {
                return refuse("A delegate gives way only under concession.");
            }
            Request::Give { percent } => {
                SeatCommand::Instruct(Stance { give: Some(up_to(percent, Stance::MOST_GIVE)?), ..view.stance })
            }
            Request::RedLine { at } => SeatCommand::RedLine(view.model.red_line_at(&at)?),
            _ if !self.has_started => return refuse("Send `start` first."),
            Request::Vote { approve, ranks } => vote(&view, &approve, &ranks)?,
            Request::Try { proposal, edits, keep } => {
                let (_, base) = base(&view, proposal.as_deref())?;
                let plan = edited(&view, &base.plan, &edits, &keep)?;
                self.reply =
                    Some(("tried", json!({"cost": view.cost_of(&plan).amount(), "plan": view::plan(&view, &plan)})));
                return Ok(());
            }
            Request::Offer { proposal, edits, keep, gain, extra, even } => {
                let (index, start) = base(&view, proposal.as_deref())?;
                let plan = edited(&view, &start.plan, &edits, &keep)?;
                let mut extras = vec![Money::ZERO; view.parties.len()];
                for (id, &amount) in &extra {
                    extras[other_party(&view, id)?] = money(amount)?;
                }
                if (gain.is_some() || !extra.is_empty()) && !mechanism.has_payments() {
                    return refuse("No money changes hands under this mechanism.");
                }
                let payment = match gain {
                    Some(gain) => view.cost_of(&plan) - base(&view, None)?.1.net_cost() + money(gain)?,
                    None => start.payment - extras.iter().copied().sum(),
                };
                if view.rules.level.is_basic() && !extra.is_empty() {
                    return refuse("Only the full level has `extra`.");
                }
                if view.rules.level.is_basic() {
                    SeatCommand::Counter { plan, payment }
                } else {
                    SeatCommand::Move(Move::Offer(Offer {
                        plan,
                        payment,
                        base: if even { None } else { index },
                        extras,
                    }))
                }
            }
            Request::Ask { party, proposal } => SeatCommand::Move(Move::Ask {
                party: other_party(&view, &party)?,
                proposal: proposal_index(&view, &proposal)?,
            }),
            Request::Tell { concern } => SeatCommand::Move(Move::Tell(concern_index(&view, &concern)?)),
            Request::Audit { party } => SeatCommand::Move(Move::Audit(other_party(&view, &party)?)),
        };
        self.seat.send(command)
    }
}

fn up_to(percent: f64, most: u32) -> Result<u32, Violation> {
    if !(0.0..=f64::from(most)).contains(&percent) {
        return refuse(format!("Give a percentage from 0 to {most}."));
    }
    Ok(percent.round() as u32)
}

fn money(amount: f64) -> Result<Money, Violation> {
    if amount.abs() <= Money::MOST { Ok(Money::round(amount)) } else { refuse("That amount is too large.") }
}

fn other_party<K: Script>(view: &SeatView<K>, id: &str) -> Result<PartyId, Violation> {
    let party = PartyId(position("party", id, view.parties.iter().map(|party| party.id.as_str()))?);
    if party == view.me { refuse("Choose another party.") } else { Ok(party) }
}

fn concern_index<K: Script>(view: &SeatView<K>, id: &str) -> Result<usize, Violation> {
    if view.concerns().is_empty() {
        return refuse("You have no concerns.");
    }
    position("concern", id, view.concerns().iter().map(|own| own.concern.id.as_str()))
}

fn proposal_index<K: Script>(view: &SeatView<K>, id: &str) -> Result<usize, Violation> {
    let count = view.ballot().map_or(0, |ballot| ballot.proposals.len());
    (0..count)
        .find(|&index| id == letter(index).to_string())
        .ok_or_else(|| Violation(format!("The ballot has no proposal `{id}`.")))
}

/// A proposal with its place on the ballot, or what stands if none is named.
fn base<'a, K: Script>(
    view: &'a SeatView<K>,
    id: Option<&str>,
) -> Result<(Option<usize>, &'a Position<K::Plan>), Violation> {
    let Some(ballot) = view.ballot() else { return refuse("No ballot is open.") };
    let index = id.map(|id| proposal_index(view, id)).transpose()?;
    Ok((index, index.map_or(&ballot.before, |index| &ballot.proposals[index].position)))
}

/// A valid plan: `base` with the edits, and then reworked for some concerns.
fn edited<K: Script>(
    view: &SeatView<K>,
    base: &K::Plan,
    edits: &[K::Spot],
    keep: &[String],
) -> Result<K::Plan, Violation> {
    let mut plan = base.clone();
    for spot in edits {
        plan = view.model.edited_at(&plan, spot, view.me)?;
    }
    if let Err(violation) = view.model.check(&plan) {
        plan = view.mended(base, &plan).ok_or(violation)?;
    }
    let wanted = keep.iter().map(|id| concern_index(view, id)).collect::<Result<Vec<usize>, Violation>>()?;
    if wanted.is_empty() {
        return Ok(plan);
    }
    view.reworked(&plan, &wanted).ok_or_else(|| Violation("No plan near this one keeps that.".to_owned()))
}

fn vote<K: Script>(view: &SeatView<K>, approve: &[String], favourites: &[String]) -> Result<SeatCommand<K>, Violation> {
    let Some(ballot) = view.ballot() else { return refuse("No ballot is open.") };
    let indices =
        |ids: &[String]| ids.iter().map(|id| proposal_index(view, id)).collect::<Result<Vec<usize>, Violation>>();
    let (approve, favourites, count) = (indices(approve)?, indices(favourites)?, ballot.proposals.len());
    let order = |index: usize| {
        let place = favourites.iter().position(|&favourite| favourite == index).unwrap_or(favourites.len());
        (place, ballot.proposals[index].position.net_cost(), index)
    };
    let ranks = (0..count).map(|index| (0..count).filter(|&other| order(other) < order(index)).count()).collect();
    Ok(SeatCommand::Vote {
        round: view.round,
        approved: (0..count).map(|index| approve.contains(&index)).collect(),
        ranks,
    })
}
