//! A workshop's role cards.

use askama::Template;

use super::outcome::with_currency;
use super::{Links, Qr};
use crate::negotiation::{Case, Kind, Level, PartyId};

struct Card<'a> {
    table: usize,
    name: &'a str,
    brief: &'a str,
    target: Option<String>,
    command: String,
    code: &'a str,
    link: Option<(String, Option<Qr>)>,
}

#[derive(Template)]
#[template(path = "cards.html", config = "configs/askama.toml")]
struct Cards<'a> {
    title: &'a str,
    description: &'a str,
    cards: Vec<Card<'a>>,
    links: Option<&'a Links>,
}

/// A page to print and cut up. `command` has `CODE` in place of a seat's code. At the full level the
/// target comes with the deal, so the cards have none.
pub fn role_cards<K: Kind>(
    case: &Case<K>,
    level: Level,
    codes: &[Vec<String>],
    command: &str,
    links: Option<&Links>,
) -> Result<String, askama::Error> {
    let card = |table: usize, party: PartyId| Card {
        table: table + 1,
        name: &case.parties[party].name,
        brief: &case.roles[party].brief,
        target: case.roles[party]
            .target
            .filter(|_| level.is_basic())
            .map(|target| with_currency(target, &case.about.currency)),
        command: command.replace("CODE", &codes[table][party]),
        code: &codes[table][party],
        link: links.map(|links| links.join(&codes[table][party])).map(|link| (link.clone(), Qr::of(&link))),
    };
    let cards = (0..codes.len()).flat_map(|table| case.party_ids().map(move |party| card(table, party))).collect();
    Cards { title: &case.about.name, description: &case.about.description, cards, links }.render()
}
