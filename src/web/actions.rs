//! Turns a form into a seat's commands. The game decides whether they are allowed.

use std::time::Instant;

use super::address::{Address, Fields, Screen};
use super::guest::Guest;
use crate::game::wording::offer::{self, Start};
use crate::game::wording::{ballot, concerns, delegate, room};
use crate::game::{BALLOT_CHANGED, MESSAGE_INTERVAL, Marks, Move, OfferDraft, QuickReply, SeatCommand, SeatView};
use crate::negotiation::{Mechanism, Money, PartyId, Reply, Stance, Violation, refuse};
use crate::script::Script;

const UNREADABLE: &str = "That form could not be read; please try again.";
const OUT_OF_DATE: &str = "That page was out of date, so this changed nothing.";
const BALLOT_CLOSED: &str = "That ballot has closed, so this changed nothing.";
const NOTHING_MARKED: &str = "Nothing is marked yet. Approve or veto at least one proposal.";

/// The parts of a stamp that must still hold: the seat in this play for every form, also the ballot for a mark, also
/// its revision for a vote, and also the moves left for a move.
const SAME_SEAT: usize = 1;
const SAME_BALLOT: usize = 2;
const SAME_REVISION: usize = 3;
const SAME_MOVES: usize = 4;

/// One form from one guest.
struct Action<'a, K: Script> {
    guest: &'a mut Guest<K>,
    view: SeatView<K>,
    fields: &'a Fields,
    /// The page that it was sent from, and then the one to go to.
    address: Address,
}

/// Returns the page to show next. A refusal changes nothing, and that page says why.
pub fn carry_out<K: Script>(guest: &mut Guest<K>, address: Address, fields: &Fields) -> Address {
    let view = guest.refresh();
    guest.notice = None;
    let mut action = Action { guest, view, fields, address };
    let outcome = action.run();
    let Action { guest, address, .. } = action;
    // A vote may have closed the round, which clears the notices of that round.
    guest.refresh();
    match outcome {
        Ok(None) => {}
        Ok(Some(notice)) | Err(Violation(notice)) => guest.tell(notice),
    }
    address
}

/// What to tell the guest, if anything.
type Outcome = Result<Option<String>, Violation>;

fn read<T>(value: Option<T>) -> Result<T, Violation> {
    value.ok_or_else(|| Violation(UNREADABLE.to_owned()))
}

/// So many numbers, with spaces between them.
fn numbers<const N: usize>(text: &str) -> Result<[usize; N], Violation> {
    let numbers: Option<Vec<usize>> = text.split(' ').map(|number| number.parse().ok()).collect();
    read(numbers.and_then(|numbers| numbers.try_into().ok()))
}

impl<K: Script> Action<'_, K> {
    fn run(&mut self) -> Outcome {
        let (fields, action) = (self.fields, read(self.fields.text("do"))?);
        let (verb, object) = action.split_once(' ').unwrap_or((action, ""));
        let party = || read(fields.parsed("party").map(PartyId));
        if !self.is_current(SAME_SEAT) {
            return refuse(OUT_OF_DATE);
        }
        match verb {
            "read" => self.go_on(read(object.parse().ok())?),
            "mark" => self.mark().map(|_| None),
            "rank" => self.rank(numbers(object)?),
            "vote" => self.vote(),
            "edit" => self.edit(&read(serde_json::from_str(object).ok())?),
            "red-line" | "lift" => self.red_line(&read(serde_json::from_str(object).ok())?, verb == "lift"),
            "rework" => self.rework(object),
            "undo" => {
                self.guest.undo();
                Ok(None)
            }
            "draft" => self.start_offer(read(object.parse().ok())?),
            "figure" | "meet" | "propose" => self.work_on_offer(verb),
            "ask" => {
                self.talk(SeatCommand::Move(Move::Ask { party: party()?, proposal: read(fields.parsed("proposal"))? }))
            }
            "tell" => self.talk(SeatCommand::Move(Move::Tell(read(fields.parsed("concern"))?))),
            "audit" => self.talk(SeatCommand::Move(Move::Audit(party()?))),
            "reply" => self.reply(numbers(object)?),
            "instruct" => self.instruct(),
            "say" => self.say(read(fields.text("text"))?),
            _ => refuse(UNREADABLE),
        }
    }

    fn send(&self, command: SeatCommand<K>) -> Outcome {
        self.guest.handle.send(command).map(|()| None)
    }

    /// Whether the form's page and the game agree in the first `parts` of their stamps.
    fn is_current(&self, parts: usize) -> bool {
        let (sent, own) = (self.fields.text("stamp").unwrap_or_default(), self.guest.stamp(&self.view));
        sent.split('/').take(parts).eq(own.split('/').take(parts))
    }

    /// `results` are those that the guest's page knew of.
    fn go_on(&mut self, results: usize) -> Outcome {
        let results = results.min(self.view.closed_rounds().len());
        (self.guest.results_read, self.address) = (self.guest.results_read.max(Some(results)), Address::default());
        Ok(None)
    }

    fn marks(&self) -> Result<Marks, Violation> {
        match self.view.ballot() {
            Some(ballot) if self.is_current(SAME_BALLOT) => Ok(ballot.marks.clone()),
            _ => refuse(BALLOT_CLOSED),
        }
    }

    fn store(&self, marks: Marks) -> Outcome {
        let is_new = self.view.ballot().is_some_and(|ballot| ballot.marks != marks);
        if is_new { self.send(SeatCommand::Mark { round: self.view.round, marks }) } else { Ok(None) }
    }

    /// A proposal that the form does not mention keeps its mark.
    fn mark(&self) -> Result<Marks, Violation> {
        let mut marks = self.marks()?;
        for (index, mark) in marks.approved.iter_mut().enumerate() {
            *mark = self.fields.text(&format!("mark-{index}")).map(|answer| answer == "yes").or(*mark);
        }
        self.store(marks.clone())?;
        Ok(marks)
    }

    fn rank(&self, [proposal, rank]: [usize; 2]) -> Outcome {
        let mut marks = self.marks()?;
        marks.ranking.remove(read(marks.rank_of(proposal))?);
        marks.ranking.insert(rank.min(marks.ranking.len()), proposal);
        self.store(marks)
    }

    fn vote(&self) -> Outcome {
        let marks = self.mark()?;
        if !self.is_current(SAME_REVISION) {
            return refuse(BALLOT_CHANGED);
        }
        let proposals = self.view.ballot().map_or(&[][..], |ballot| &ballot.proposals);
        if marks.is_blank() && proposals.iter().any(|proposal| proposal.advice != Some(Reply::RedLine)) {
            return refuse(NOTHING_MARKED);
        }
        let (approved, ranks) = marks.as_vote();
        self.send(SeatCommand::Vote { round: self.view.round, approved, ranks })
    }

    fn red_line(&self, spot: &K::Spot, lifts: bool) -> Outcome {
        let line = self.view.model.red_line_at(spot)?;
        if self.view.red_lines.contains(&line) != lifts {
            return Ok(None);
        }
        let notice = delegate::red_line_toggled(&self.view, &line);
        self.send(SeatCommand::RedLine(line)).and(Ok(Some(notice)))
    }

    fn edit(&mut self, spot: &K::Spot) -> Outcome {
        let (view, proposal) = (&self.view, self.address.proposal);
        if !self.is_current(SAME_BALLOT) {
            return refuse(BALLOT_CHANGED);
        }
        let plan = view.model.edited_at(&read(self.guest.shown(view, proposal))?.0, spot, view.me)?;
        // On a phone the costs are out of sight while the plan's rows are in it.
        let notice = match view.model.check(&plan) {
            Ok(()) => ballot::crossed_red_line(view, &plan).or_else(|| offer::cost_of_edit(view, &plan, proposal)),
            Err(violation) => Some(offer::impossible(&violation)),
        };
        self.guest.edit(view, proposal, plan);
        Ok(notice)
    }

    /// `wanted` are places among the seat's concerns, with commas between them.
    fn rework(&mut self, wanted: &str) -> Outcome {
        let (view, proposal) = (&self.view, self.address.proposal);
        let place = |text: &str| read(text.parse().ok().filter(|&index: &usize| index < view.concerns().len()));
        let wanted = wanted.split(',').map(place).collect::<Result<Vec<usize>, Violation>>()?;
        let (plan, _) = read(self.guest.shown(view, proposal))?;
        view.model.check(&plan).map_err(|violation| Violation(concerns::undo_first(&violation)))?;
        let Some(reworked) = view.reworked(&plan, &wanted) else { return refuse(concerns::NO_REWORK) };
        self.guest.edit(view, proposal, reworked);
        Ok(Some(concerns::reworked(view, &wanted, None)))
    }

    fn start_offer(&mut self, proposal: usize) -> Outcome {
        if self.address.screen != Screen::Plan {
            // The ballot shows the proposal as it is, so that is what is offered from there.
            self.guest.drop_edits();
        }
        let (plan, _) = read(self.guest.shown(&self.view, proposal))?;
        let notice = match offer::start(&self.view, &plan, proposal) {
            Start::Draft(draft) => {
                (self.guest.draft, self.address) =
                    (Some(draft), Address { screen: Screen::Offer, proposal, part: None });
                return Ok(None);
            }
            Start::Mended(plan) => {
                self.guest.edit(&self.view, proposal, plan);
                offer::MENDED
            }
            Start::EditFirst => offer::EDIT_FIRST,
            Start::Refused(reason) => return refuse(reason),
        };
        self.address = Address::plan(proposal);
        Ok(Some(notice.to_owned()))
    }

    fn amount(&self, name: &str) -> Result<Money, Violation> {
        let amount = self.fields.parsed(name).filter(|amount: &f64| amount.abs() <= Money::MOST);
        amount.map(Money::round).ok_or_else(|| Violation("Please give each amount as a number.".to_owned()))
    }

    /// Sets a draft to what the form showed, and then to what was typed. So a changed extra comes out of the gain
    /// once, however often the form is sent.
    fn fill_in(&self, draft: &mut OfferDraft<K>) -> Result<(), Violation> {
        if !self.view.has_payments() {
            return Ok(());
        }
        for other in 0..draft.extras.len() {
            draft.set_extra(other, self.amount(&format!("extra-{other}-shown"))?);
        }
        draft.set_gain(self.amount("gain")?);
        for other in 0..draft.extras.len() {
            draft.set_extra(other, self.amount(&format!("extra-{other}"))?);
        }
        Ok(())
    }

    fn work_on_offer(&mut self, verb: &str) -> Outcome {
        let (Some(mut draft), true) = (self.guest.draft.clone(), self.is_current(SAME_MOVES)) else {
            return refuse(BALLOT_CHANGED);
        };
        self.fill_in(&mut draft)?;
        if verb == "meet" {
            draft.meet_answers(&self.view);
        }
        let command = draft.command(&self.view);
        self.guest.draft = Some(draft);
        if verb != "propose" {
            return Ok(None);
        }
        self.send(command)?;
        self.guest.drop_edits();
        (self.guest.draft, self.address) = (None, Address::default());
        let index = self.view.ballot().map_or(0, |ballot| ballot.proposals.len());
        Ok(Some(offer::offered(&self.guest.handle.view(), index).to_owned()))
    }

    fn talk(&self, command: SeatCommand<K>) -> Outcome {
        if self.is_current(SAME_MOVES) { self.send(command) } else { refuse(BALLOT_CHANGED) }
    }

    /// It names its question, since another may have come before it meanwhile.
    fn reply(&self, [reply, party, proposal]: [usize; 3]) -> Outcome {
        if self.view.full.as_ref().and_then(|full| full.question) != Some((PartyId(party), proposal)) {
            return refuse(OUT_OF_DATE);
        }
        self.talk(SeatCommand::Reply(*read(QuickReply::ALL.get(reply))?))
    }

    fn instruct(&self) -> Outcome {
        let (stance, mechanism) = (self.view.stance, self.view.rules.terms.mechanism);
        let most = if mechanism == Mechanism::Concession { Stance::MOST_GIVE } else { Stance::MOST_MARGIN };
        let Some(percent) = self.fields.parsed("percent").filter(|&percent: &u32| percent <= most) else {
            return refuse(format!("Give a whole percentage from 0 to {most}."));
        };
        let stance = match mechanism {
            Mechanism::Veto => return refuse(UNREADABLE),
            Mechanism::Concession => Stance { give: Some(percent), ..stance },
            Mechanism::Compensation => Stance { margin: percent, ..stance },
        };
        if stance != self.view.stance {
            self.send(SeatCommand::Instruct(stance))?;
        }
        Ok(Some(delegate::INSTRUCTED.to_owned()))
    }

    fn say(&mut self, text: &str) -> Outcome {
        if self.guest.last_message.is_some_and(|last| last.elapsed() < MESSAGE_INTERVAL) {
            return refuse(room::TOO_MANY_MESSAGES);
        }
        if text.trim().is_empty() {
            return Ok(None);
        }
        self.guest.last_message = Some(Instant::now());
        self.send(SeatCommand::Say(text.to_owned()))
    }
}
