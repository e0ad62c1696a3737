//! The debrief of games as a report, and a workshop's role cards.

use askama::Template;
use serde_json::{Value, json};

use super::outcome::{who_pays_whom, with_currency};
use super::{Cell, Chart, Report, Sheet};
use crate::game::{CastBy, Debrief, PartyResult, ProposalResult, letter};
use crate::negotiation::{Case, Kind, Money, PartyId, Reply, capitalised, listed};

/// One game, or the tables of each play of a workshop.
pub fn of_games(plays: &[Vec<Debrief>]) -> Report {
    let games: Vec<(usize, usize, &Debrief)> = (1..)
        .zip(plays)
        .flat_map(|(play, tables)| (1..).zip(tables).map(move |(table, books)| (play, table, books)))
        .collect();
    let Some(&(_, _, first)) = games.first() else { return Report::default() };
    let mut report = Report::about("debrief", &first.about, "debrief");
    let money = |amount: Money| with_currency(amount, &first.about.currency);
    let name = |&(play, table, books): &(usize, usize, &Debrief)| {
        let mechanism = books.rules.terms.mechanism.name();
        match (plays.len(), plays[play - 1].len()) {
            (1, 1) => capitalised(mechanism),
            (1, _) => format!("Table {table}"),
            (_, 1) => format!("Play {play}, {mechanism}"),
            _ => format!("Table {table}, {mechanism}"),
        }
    };
    let mut totals = Sheet::new("Totals", ["Game", "Alone", "Agreed", "Best known", "Saving", "Captured %"]);
    let mut parties = Sheet::new(
        "Parties",
        ["Game", "Party", "Played by", "Alone", "Agreed", "Payment", "Gain", "True change", "Claimed"],
    );
    let mut vetoes = Sheet::new(
        "Vetoes that cost the group",
        ["Game", "Round", "Proposal", "Vetoed by", "Forgone then", "Never made up"],
    );
    let mut votes = Sheet::new(
        "Votes",
        [
            "Game",
            "Round",
            "Proposal",
            "Headline",
            "Agreed",
            "Party",
            "Gain",
            "Vote",
            "Cast by",
            "Reason",
            "Alone",
            "Final cost",
            "Final payment",
            "Final gain",
        ],
    );
    let mut savings = Chart::new("What each game saved", ["Saving", "Possible"]);
    for game @ &(_, _, books) in &games {
        let label = name(game);
        report.summary.push(match books {
            _ if !books.had_people() && !books.proposals.is_empty() => {
                format!("{label}: Only bots played. {}", books.verdict(money))
            }
            _ if !books.had_people() => format!("{label}: Nobody played."),
            Debrief { is_over: true, .. } => format!("{label}: {}", books.verdict(money)),
            Debrief { is_over: false, .. } => format!("{label}: {} The game is not finished.", books.verdict(money)),
        });
        if !books.had_people() && books.proposals.is_empty() && games.len() > 1 {
            continue;
        }
        let captured = books.captured().map_or(Cell::Empty, |share| Cell::Number(Debrief::percent(share) as f64));
        totals.push([
            label.as_str().into(),
            books.alone.into(),
            books.agreed.into(),
            books.best.into(),
            Cell::Change(books.saving()),
            captured,
        ]);
        savings.push(&label, [books.saving().amount(), (books.alone - books.best).amount()]);
        for party in &books.parties {
            let claim =
                if books.rules.terms.mechanism.has_payments() { Cell::Change(party.claim) } else { Cell::Empty };
            let player = party.persona.map_or("a person".to_owned(), |persona| format!("a bot ({})", persona.name()));
            let words = [label.as_str(), &party.name, &player].map(Cell::from);
            let changes = [party.payment, party.gain(), party.true_change()].map(Cell::Change);
            parties
                .push(words.into_iter().chain([party.alone.into(), party.agreed.into()]).chain(changes).chain([claim]));
        }
        for result in books.costly_vetoes() {
            let (proposal, by) =
                (format!("{}  {}", letter(result.index), result.headline), listed(&books.names(&result.vetoers())));
            vetoes.push([
                label.as_str().into(),
                result.round.into(),
                proposal.into(),
                by.into(),
                result.forgone_then.into(),
                result.forgone_for_good.into(),
            ]);
        }
        for result in &books.proposals {
            for ((party, gain), (reply, by)) in books.parties.iter().zip(&result.gains).zip(&result.votes) {
                let about = [
                    letter(result.index).to_string().into(),
                    result.headline.as_str().into(),
                    if result.is_agreed { "yes" } else { "no" }.into(),
                ];
                let vote = [if reply.is_yes() { "approve" } else { "veto" }, by.name(), reply.words().unwrap_or("")]
                    .map(Cell::from);
                votes.push(
                    [label.as_str().into(), result.round.into()]
                        .into_iter()
                        .chain(about)
                        .chain([party.name.as_str().into(), Cell::Change(*gain)])
                        .chain(vote)
                        .chain([party.alone, party.agreed, party.payment, party.gain()].map(Cell::from)),
                );
            }
        }
    }
    report
        .put("games", games.iter().map(|&(play, table, books)| game_json(play, table, books)).collect::<Vec<Value>>());
    if let [(_, _, books)] = games[..] {
        let figures = [
            ("Planning alone", books.alone),
            ("Agreed", books.agreed),
            ("Best known", books.best),
            ("Saving", books.saving()),
        ];
        report.figures = figures.map(|(label, amount)| (label.to_owned(), money(amount))).into();
        report.summary.extend(who_pays_whom(
            &books.payments(),
            |party| books.parties[party].name.clone(),
            &books.about.currency,
        ));
        let mut course = Chart::new("The group's saving after each round", ["Saving"]);
        (1..)
            .zip(&books.totals_by_round[1..])
            .for_each(|(round, &total)| course.push(format!("Round {round}"), [(books.alone - total).amount()]));
        savings = course;
        // The game's name on every row would say nothing.
        for sheet in [&mut totals, &mut parties, &mut vetoes] {
            sheet.header.remove(0);
            sheet.rows.iter_mut().for_each(|row| drop(row.remove(0)));
        }
    }
    let mut gains = Chart::new(
        if games.len() > plays.len() {
            "Each party's gain, on average over the tables"
        } else {
            "Each party's gain over planning alone"
        },
        plays.iter().filter_map(|tables| Some(capitalised(tables.first()?.rules.terms.mechanism.name()))),
    );
    for party in &first.parties {
        let gain = |books: &Debrief| {
            books.parties.iter().find(|other| other.name == party.name).map_or(Money::ZERO, PartyResult::gain)
        };
        gains.push(&party.name, plays.iter().map(|tables| Debrief::mean(tables, gain).amount()));
    }
    report.charts = vec![gains, savings];
    report.sheets = [totals, parties, vetoes].into_iter().filter(|sheet| !sheet.rows.is_empty()).collect();
    report.details.push(votes);
    report
}

fn game_json(play: usize, table: usize, books: &Debrief) -> Value {
    let party = |party: &PartyResult| {
        json!({
            "id": party.id,
            "cost": party.agreed.amount(),
            "alone_cost": party.alone.amount(),
            "payment": party.payment.amount(),
        })
    };
    let vote = |(party, (reply, by)): (PartyId, &(Reply, CastBy))| json!({"party": books.parties[party].id, "approved": reply.is_yes(), "cast_by": by.name()});
    let proposal = |result: &ProposalResult| {
        let votes: Vec<Value> = PartyId::all(result.votes.len()).zip(&result.votes).map(vote).collect();
        json!({"round": result.round, "total_cost": result.total.amount(), "agreed": result.is_agreed, "votes": votes})
    };
    json!({
        "play": play,
        "table": table,
        "mechanism": books.rules.terms.mechanism.name(),
        "finished": books.is_over,
        "total_cost": books.agreed.amount(),
        "best_cost": books.best.amount(),
        "parties": books.parties.iter().map(party).collect::<Vec<Value>>(),
        "proposals": books.proposals.iter().map(proposal).collect::<Vec<Value>>(),
    })
}

struct Card<'a> {
    table: usize,
    name: &'a str,
    brief: &'a str,
    target: Option<String>,
    command: String,
}

#[derive(Template)]
#[template(path = "cards.html", config = "configs/askama.toml")]
struct Cards<'a> {
    title: &'a str,
    description: &'a str,
    cards: Vec<Card<'a>>,
}

/// A page to print and cut up. `command` has `CODE` in place of a seat's code.
pub fn role_cards<K: Kind>(case: &Case<K>, codes: &[Vec<String>], command: &str) -> Result<String, askama::Error> {
    let card = |table: usize, party: PartyId| Card {
        table: table + 1,
        name: &case.parties[party].name,
        brief: &case.roles[party].brief,
        target: case.roles[party].target.map(|target| with_currency(target, &case.about.currency)),
        command: command.replace("CODE", &codes[table][party]),
    };
    let cards = (0..codes.len()).flat_map(|table| case.party_ids().map(move |party| card(table, party))).collect();
    Cards { title: &case.about.name, description: &case.about.description, cards }.render()
}
