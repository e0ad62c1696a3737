//! The page that the whole room may see. It has no figure until all tables are through.

use super::blocks::{Bar, Block, Phrase, Row, Section};
use super::page::Page;
use crate::game::wording::{Tone, Words, room as wording};
use crate::game::{Game, HostedTable, Room};
use crate::negotiation::{Kind, capitalised};
use crate::report::{Links, Qr};

/// More tables get a few letters each in place of a row.
const MOST_ROWS: usize = 16;

pub fn page<K: Kind>(room: &Room<K>, links: &Links) -> Page {
    let (tables, mechanism) = (room.tables(), room.rules().terms.mechanism);
    let sections = if room.is_over() {
        let bar = |wording::Saving { label, amount, figure, tone }: wording::Saving| Bar {
            label: label.into(),
            value: amount.amount(),
            figure: figure.into(),
            tone,
        };
        let (results, currency) = (room.results(), &room.case.about.currency);
        let title =
            format!("{}{}{currency}", wording::savings_title(&results), if currency.is_empty() { "" } else { ", in " });
        vec![Section::new(title, vec![Block::bars(wording::savings(&results).into_iter().map(bar))])]
    } else {
        let legend = Block::line(Tone::Muted.words(wording::SEAT_MARKS));
        let rule = Section::new(capitalised(mechanism.name()), vec![Block::line(mechanism.summary())]);
        vec![Section::new("Tables", vec![progress(room, &tables), legend]), rule, joining(room, links).aside()]
    };
    Page {
        title: format!("{} · projector", room.case.about.name),
        heading: room.case.about.name.as_str().into(),
        status: Tone::Warning.words(if room.is_paused() { "Paused" } else { "" }).into(),
        sections,
        is_live: true,
        is_waiting: true,
        is_projected: true,
        ..Page::default()
    }
}

fn progress<K: Kind>(room: &Room<K>, tables: &[HostedTable<K>]) -> Block {
    let numbered = (1..).zip(tables);
    if tables.len() > MOST_ROWS {
        let brief = |(number, table): (usize, &HostedTable<K>)| {
            let round = if table.is_over() {
                "end".to_owned()
            } else {
                format!("r{}", table.session.inspect(Game::round_number))
            };
            let words: Vec<Words> = [wording::seat_marks(table), vec![Tone::Plain.words(round)]].concat();
            (format!("T{number}"), Phrase(words))
        };
        return Block::Figures(numbered.map(brief).collect());
    }
    let row = |(number, table): (usize, &HostedTable<K>)| {
        let number = Tone::Plain.words(number.to_string()).strong().into();
        let agreements = table.session.inspect(Game::agreements).to_string().into();
        Row::of(vec![number, Phrase(wording::seat_marks(table)), wording::progress(room, table).into(), agreements])
    };
    Block::list(&["Table", "Seats", "State", "Agreed"], numbered.map(row).collect())
}

fn joining<K: Kind>(room: &Room<K>, links: &Links) -> Section {
    let large = |text: String| Tone::Accent.words(text).strong();
    let plain = |text: &str| Tone::Plain.words(text);
    let Some(code) = room.room_code() else {
        let lines = [plain("Scan the code on your card, or open"), large(links.to_string()), plain("and type it.")];
        return Section::new("Join with your card", vec![Block::lines(lines)]);
    };
    let mut blocks = Vec::from_iter(Qr::of(&links.join(&code)).map(Block::Qr));
    blocks.push(Block::lines([
        Phrase(vec![plain("or open "), plain(&links.to_string()).strong()]),
        Phrase(vec![plain("and type "), large(code)]),
    ]));
    Section::new("Scan to take a seat", blocks)
}
