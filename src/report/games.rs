//! The debrief of games as a report.

use serde_json::{Value, json};

use super::outcome::{who_pays_whom, with_currency};
use super::{Cell, Chart, Report, Sheet};
use crate::game::wording::debrief::player;
use crate::game::wording::plain_text;
use crate::game::wording::room::play_name;
use crate::game::{CastBy, Coaching, Debrief, PartyResult, ProposalResult, Turnout, letter};
use crate::negotiation::{Money, PartyId, Reply, capitalised, listed};

/// One game of a report. Plays and tables count from 1.
struct NamedGame<'a> {
    play: usize,
    table: usize,
    name: String,
    debrief: &'a Debrief,
}

/// One game, or the tables of each play of a workshop.
pub fn of_games(plays: &[Vec<Debrief>]) -> Report {
    let mut games = named_games(plays);
    let Some(first) = games.first().map(|game| game.debrief) else { return Report::default() };
    let mut report = Report::about("debrief", &first.about, "debrief");
    let currency = &first.about.currency;
    report.summary.extend(games.iter().map(|game| verdict(game, currency)));
    report.put("games", games.iter().map(game_json).collect::<Vec<Value>>());
    let is_single = games.len() == 1;
    if !is_single {
        games.retain(|game| game.debrief.turnout() != Turnout::Nobody);
    }
    report.sheets = vec![totals(&games), parties(&games), scores(&games), vetoes(&games)];
    report.sheets.retain(|sheet| !sheet.rows.is_empty());
    report.details.push(votes(&games));
    report.charts.push(gains(plays, &first.parties));
    if is_single {
        add_single_game(first, &mut report);
    } else {
        report.charts.push(savings(&games));
    }
    report
}

fn named_games(plays: &[Vec<Debrief>]) -> Vec<NamedGame<'_>> {
    let mut games = Vec::new();
    for (play, tables) in (1..).zip(plays) {
        for (table, debrief) in (1..).zip(tables) {
            let mechanism = debrief.rules.terms.mechanism.name();
            let name = match (plays.len(), tables.len()) {
                (1, 1) => capitalised(mechanism),
                (1, _) => format!("Table {table}"),
                (_, 1) => format!("Play {play}, {mechanism}"),
                _ => format!("Table {table}, {}", play_name(plays, play - 1)),
            };
            games.push(NamedGame { play, table, name, debrief });
        }
    }
    games
}

fn verdict(NamedGame { name, debrief, .. }: &NamedGame<'_>, currency: &str) -> String {
    let verdict = debrief.verdict(|amount: Money| with_currency(amount, currency));
    let mut sentences = vec![match debrief.turnout() {
        Turnout::Nobody => return format!("{name}: Nobody played."),
        Turnout::Bots => format!("{name}: Only bots played. {verdict}"),
        Turnout::Delegates => format!(
            "{name}: Every vote timed out, so delegates decided and no person did. Their plan changes the group's cost by {}.",
            with_currency(-debrief.saving(), currency)
        ),
        Turnout::People => format!("{name}: {verdict}"),
    }];
    if !debrief.rules.level.is_basic() && debrief.had_people() && debrief.has_agreement() {
        sentences.push(format!("In an average round it saved {}.", with_currency(debrief.scored_saving(), currency)));
    }
    if let ((timeouts @ 1.., votes), Turnout::People) = (debrief.timeouts(None), debrief.turnout()) {
        sentences.push(format!("Delegates cast {timeouts} of its {votes} votes, when time ran out."));
    }
    if let Some(dearest) = debrief.costly_vetoes().first() {
        let (round, vetoers) = (dearest.round, listed(&debrief.names(&dearest.vetoers())));
        sentences.push(match debrief.lost_to_vetoes() {
            Money::ZERO => "What vetoes cost was made up in later rounds.".to_owned(),
            lost => format!(
                "Vetoes cost {}: {vetoers} blocked a plan that much cheaper in round {round}.",
                with_currency(lost, currency)
            ),
        });
    }
    if !debrief.is_over {
        sentences.push("The game is not finished.".to_owned());
    }
    sentences.join(" ")
}

/// What a report on one game has instead of a comparison.
fn add_single_game(debrief: &Debrief, report: &mut Report) {
    let currency = &debrief.about.currency;
    let figures = [
        ("Planning alone", debrief.alone),
        (debrief.outcome_name(), debrief.agreed),
        ("Best known", debrief.best),
        ("Saving", debrief.saving()),
    ];
    report.figures = figures.map(|(label, amount)| (label.to_owned(), with_currency(amount, currency))).into();
    report.summary.extend(who_pays_whom(&debrief.payments(), |party| debrief.parties[party].name.clone(), currency));
    let mut chart = Chart::new("The group's saving after each round", ["Saving"]);
    for (round, &total) in (1..).zip(&debrief.totals_by_round[1..]) {
        chart.push(format!("Round {round}"), [(debrief.alone - total).amount()]);
    }
    report.charts.push(chart);
    // The game's name on every row would say nothing.
    for sheet in &mut report.sheets {
        sheet.header.remove(0);
        for row in &mut sheet.rows {
            row.remove(0);
        }
    }
}

fn totals(games: &[NamedGame<'_>]) -> Sheet {
    let mut sheet = Sheet::new(
        "Totals",
        ["Game", "Alone", "Agreed", "Best known", "Saving", "Captured %", "Lost to vetoes", "Note"],
    );
    for NamedGame { name, debrief, .. } in games {
        let note = match debrief.turnout() {
            Turnout::Nobody => "nobody played",
            Turnout::Bots => "only bots",
            Turnout::Delegates => "every vote timed out",
            Turnout::People if !debrief.has_agreement() => "the starting plan stands",
            Turnout::People if debrief.saving() < Money::ZERO => "dearer than planning alone",
            Turnout::People => "",
        };
        let share = debrief.captured().filter(|_| note.is_empty());
        let captured = share.map_or(Cell::Empty, |share| Cell::Number(Debrief::percent(share) as f64));
        let agreed = if debrief.has_agreement() { debrief.agreed.into() } else { "nothing".into() };
        let (saving, lost) = (Cell::Change(debrief.saving()), debrief.lost_to_vetoes().into());
        sheet.push([
            name.as_str().into(),
            debrief.alone.into(),
            agreed,
            debrief.best.into(),
            saving,
            captured,
            lost,
            note.into(),
        ]);
    }
    sheet
}

fn parties(games: &[NamedGame<'_>]) -> Sheet {
    let header = ["Game", "Party", "Played by", "Alone", "In the end", "Payment", "Gain", "True change", "Claimed"];
    let mut sheet = Sheet::new("Parties", header);
    for NamedGame { name, debrief, .. } in games {
        let has_payments = debrief.rules.terms.mechanism.has_payments();
        for (seat, party) in PartyId::all(debrief.parties.len()).zip(&debrief.parties) {
            let player = match (party.persona, debrief.timeouts(Some(seat))) {
                (Some(persona), _) => format!("a bot ({})", persona.name()),
                (None, (0, _)) => plain_text(&player(debrief, party)),
                (None, (timeouts, votes)) if timeouts == votes => "a delegate (timed out)".to_owned(),
                (None, (timeouts, votes)) => format!("a person ({timeouts} of {votes} timed out)"),
            };
            let mut row = vec![name.as_str().into(), party.name.as_str().into(), player.into()];
            row.extend([party.alone, party.agreed].map(Cell::from));
            row.extend([party.payment, party.gain(), party.true_change()].map(Cell::Change));
            row.push(if has_payments { Cell::Change(party.claim) } else { Cell::Empty });
            sheet.push(row);
        }
    }
    sheet
}

/// Only games at the full level have rows.
fn scores(games: &[NamedGame<'_>]) -> Sheet {
    let header = ["Game", "Party", "Score", "Target", "Gain", "Concerns", "Charges", "Audits"];
    let mut sheet = Sheet::new("Scores", header)
        .with_note("Each figure is a mean over the rounds. The last four add up to the score.");
    for NamedGame { name, debrief, .. } in games {
        for party in &debrief.parties {
            let Some(Coaching { earnings, .. }) = &party.coaching else { continue };
            let target =
                party.target.filter(|_| debrief.rules.terms.mechanism.has_payments()).map_or(Cell::Empty, Cell::from);
            let parts = [earnings.gain, earnings.concerns.iter().copied().sum(), earnings.charges, earnings.audits];
            let head = [name.as_str().into(), party.name.as_str().into(), Cell::Change(party.score), target];
            sheet.push(head.into_iter().chain(parts.map(Cell::Change)));
        }
    }
    sheet
}

fn vetoes(games: &[NamedGame<'_>]) -> Sheet {
    let header = ["Game", "Round", "Proposal", "Vetoed by", "Forgone then", "Never made up"];
    let mut sheet = Sheet::new("Vetoes that cost the group", header);
    for NamedGame { name, debrief, .. } in games {
        for result in debrief.costly_vetoes() {
            sheet.push([
                name.as_str().into(),
                result.round.into(),
                format!("{}  {}", letter(result.index), result.headline).into(),
                listed(&debrief.names(&result.vetoers())).into(),
                result.forgone_then.into(),
                result.forgone_for_good.into(),
            ]);
        }
    }
    sheet
}

fn votes(games: &[NamedGame<'_>]) -> Sheet {
    let header = [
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
    ];
    let mut sheet = Sheet::new("Votes", header);
    for NamedGame { name, debrief, .. } in games {
        for result in &debrief.proposals {
            for ((party, gain), (reply, by)) in debrief.parties.iter().zip(&result.gains).zip(&result.votes) {
                sheet.push([
                    name.as_str().into(),
                    result.round.into(),
                    letter(result.index).to_string().into(),
                    result.headline.as_str().into(),
                    if result.is_agreed { "yes" } else { "no" }.into(),
                    party.name.as_str().into(),
                    Cell::Change(*gain),
                    if reply.is_yes() { "approve" } else { "veto" }.into(),
                    by.name().into(),
                    reply.words().unwrap_or("").into(),
                    party.alone.into(),
                    party.agreed.into(),
                    party.payment.into(),
                    party.gain().into(),
                ]);
            }
        }
    }
    sheet
}

fn savings(games: &[NamedGame<'_>]) -> Chart {
    let mut chart = Chart::new("What each game saved", ["Saving", "Possible"]);
    for NamedGame { name, debrief, .. } in games.iter().filter(|game| game.debrief.had_people()) {
        chart.push(name, [debrief.saving().amount(), (debrief.alone - debrief.best).amount()]);
    }
    chart
}

fn gains(plays: &[Vec<Debrief>], parties: &[PartyResult]) -> Chart {
    let title = if plays.iter().any(|tables| tables.len() > 1) {
        "Each party's gain, on average over the tables"
    } else {
        "Each party's gain over planning alone"
    };
    let name = |play: usize| if plays.len() > 1 { capitalised(&play_name(plays, play)) } else { "Gain".to_owned() };
    let mut chart = Chart::new(title, (0..plays.len()).map(name));
    for party in parties {
        let gain = |debrief: &Debrief| {
            debrief.parties.iter().find(|other| other.name == party.name).map_or(Money::ZERO, PartyResult::gain)
        };
        chart.push(&party.name, plays.iter().map(|tables| Debrief::mean(tables, gain).amount()));
    }
    chart
}

fn game_json(&NamedGame { play, table, debrief, .. }: &NamedGame<'_>) -> Value {
    let party = |party: &PartyResult| {
        json!({
            "id": party.id,
            "cost": party.agreed.amount(),
            "alone_cost": party.alone.amount(),
            "payment": party.payment.amount(),
            "score": party.score.amount(),
        })
    };
    let vote = |(party, (reply, by)): (&PartyResult, &(Reply, CastBy))| json!({"party": party.id, "approved": reply.is_yes(), "cast_by": by.name()});
    let proposal = |result: &ProposalResult| {
        let votes: Vec<Value> = debrief.parties.iter().zip(&result.votes).map(vote).collect();
        json!({"round": result.round, "total_cost": result.total.amount(), "agreed": result.is_agreed, "votes": votes})
    };
    json!({
        "play": play,
        "table": table,
        "mechanism": debrief.rules.terms.mechanism.name(),
        "level": debrief.rules.level.name(),
        "finished": debrief.is_over,
        "total_cost": debrief.agreed.amount(),
        "best_cost": debrief.best.amount(),
        "parties": debrief.parties.iter().map(party).collect::<Vec<Value>>(),
        "proposals": debrief.proposals.iter().map(proposal).collect::<Vec<Value>>(),
    })
}
