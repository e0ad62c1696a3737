//! A seat's view as JSON.

use serde_json::{Value, json};

use super::kinds::Script;
use crate::game::wording::{plain_text, talk};
use crate::game::{ConcernView, Heard, ProposalView, RoundView, SeatView, Talk, letter};
use crate::negotiation::{Author, Money, PartyId};

/// The version of the lines' format. Fields may be added within one.
const FORMAT: u32 = 1;

pub fn line<K: Script>(view: &SeatView<K>, phase: &str, news: Vec<Value>) -> Value {
    let ballot = view.ballot().filter(|_| phase == "ballot");
    let proposals = ballot
        .into_iter()
        .flat_map(|ballot| ballot.proposals.iter().enumerate().map(move |entry| proposal(view, ballot, entry)));
    let standing = view.standing.as_ref().map(|standing| {
        json!({"cost": standing.cost.amount(), "payment": standing.payment.amount(), "plan": plan(view, &standing.plan)})
    });
    json!({
        "format": FORMAT,
        "phase": phase,
        "kind": K::NAME,
        "level": view.rules.level.name(),
        "mechanism": view.rules.terms.mechanism.name(),
        "seed": view.rules.seed,
        "party": id(view, view.me),
        "parties": view.parties.iter().map(|party| party.id.as_str()).collect::<Vec<&str>>(),
        "brief": view.role.brief,
        "work": view.model.work_of(view.me),
        "round": view.round,
        "rounds": view.rules.rounds,
        "score": view.score.amount(),
        "target": view.target().map(Money::amount),
        "moves_left": if phase == "ballot" { view.moves_left() } else { 0 },
        "audit_fee": view.full.as_ref().map(|full| full.audit_fee.amount()),
        "margin": view.stance.margin,
        "red_lines": view.red_lines.iter().map(|line| view.model.red_line_json(line)).collect::<Vec<Value>>(),
        "concerns": view.concerns().iter().map(|own| concern(view, own)).collect::<Vec<Value>>(),
        "alone_cost": view.alone.as_ref().map(|alone| alone.cost.amount()),
        "standing": standing,
        "proposals": proposals.collect::<Vec<Value>>(),
        "news": news,
    })
}

fn id<K: Script>(view: &SeatView<K>, party: PartyId) -> &str {
    &view.parties[party].id
}

/// With the ids of the seat's concerns that hold in it, as My plan shows them.
pub fn plan<K: Script>(view: &SeatView<K>, plan: &K::Plan) -> Value {
    let mut value = view.model.plan_json(plan);
    let held = view.concerns().iter().filter(|own| own.concern.holds(&*view.model, plan));
    value["keeps"] = held.map(|own| own.concern.id.as_str()).collect();
    value
}

fn concern<K: Script>(view: &SeatView<K>, own: &ConcernView<K::RedLine>) -> Value {
    let concern = &own.concern;
    json!({
        "id": concern.id,
        "text": view.model.concern_text(&concern.lines),
        "worth": concern.worth.amount(),
        "red_lines": concern.lines.iter().map(|line| view.model.red_line_json(line)).collect::<Vec<Value>>(),
        "holds": view.standing.as_ref().is_some_and(|standing| concern.holds(&*view.model, &standing.plan)),
        "told": own.is_told,
    })
}

fn proposal<K: Script>(
    view: &SeatView<K>,
    ballot: &RoundView<K::Plan>,
    (index, proposal): (usize, &ProposalView<K::Plan>),
) -> Value {
    json!({
        "id": letter(index),
        "from": match proposal.author {
            Author::Mediator => "mediator",
            Author::Offer(party) | Author::Counter(party) => id(view, party),
        },
        "title": proposal.headline,
        "gain": ballot.gain(&proposal.position).amount(),
        "even_gain": proposal.even_gain.amount(),
        "cost": proposal.position.cost.amount(),
        "payment": proposal.position.payment.amount(),
        "plan": plan(view, &proposal.position.plan),
    })
}

pub fn heard<K: Script>(view: &SeatView<K>, heard: &Heard) -> Value {
    let concern = heard.concern.as_ref().map(|concern| &concern.id);
    let mut value = match &heard.talk {
        Talk::Asked { by, party, proposal } => {
            json!({"type": "ask", "from": id(view, *by), "party": id(view, *party), "proposal": letter(*proposal)})
        }
        Talk::Answered { by, proposal, answer, .. } => json!({
            "type": "answer",
            "from": id(view, *by),
            "proposal": letter(*proposal),
            "would_sign": answer.would_sign,
            "needs": answer.need.map(Money::amount),
            "concern": concern,
        }),
        Talk::Told { by, charges, .. } => {
            json!({"type": "tell", "from": id(view, *by), "concern": concern, "charge": charges.iter().copied().sum::<Money>().amount()})
        }
        Talk::Audited { by, party, returned } => json!({
            "type": "audit",
            "from": id(view, *by),
            "party": id(view, *party),
            "padded": returned.is_some(),
            "returned": returned.map(Money::amount),
        }),
        Talk::Rumour { about } => json!({"type": "rumour", "party": id(view, *about)}),
    };
    value["round"] = heard.round.into();
    value["text"] = plain_text(&talk::sentence(view, heard)).into();
    value
}

/// The result of the closed round at `index`.
pub fn result<K: Script>(view: &SeatView<K>, index: usize) -> Value {
    let round = &view.rounds[index];
    let mut vetoes = Vec::new();
    for place in 0..round.proposals.len() {
        for party in round.vetoers(place) {
            let Some(cast) = &round.votes[party] else { continue };
            let (reason, needs) = (cast.vote.replies[place].words(), cast.vote.lack(place).map(Money::amount));
            vetoes.push(json!({"proposal": letter(place), "party": id(view, party), "reason": reason, "needs": needs}));
        }
    }
    let outcome = round.winner.map_or("no agreement".to_owned(), |winner| format!("{} is agreed", letter(winner)));
    json!({
        "type": "result",
        "agreed": round.winner.map(letter),
        "gain": round.gain(round.after()).amount(),
        "vetoes": vetoes,
        "round": index + 1,
        "text": format!("Round {}: {outcome}.", index + 1),
    })
}
