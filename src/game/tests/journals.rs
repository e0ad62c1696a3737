//! Saved games: old ones, cut ones and damaged ones.

use proptest::prelude::*;

use super::*;
use crate::chain::Chain;
use crate::haulage::Haulage;
use crate::line::Line;

fn totals<K: Load>(journal: &str) -> Vec<String> {
    reopen::<K>(journal.as_bytes())
        .unwrap()
        .debrief()
        .unwrap()
        .totals_by_round
        .iter()
        .map(|total| format!("{total:?}"))
        .collect()
}

#[test]
fn games_of_the_first_format_open_whole() {
    insta::assert_debug_snapshot!([totals::<Chain>(CHAIN), totals::<Line>(LINE), totals::<Haulage>(HAULAGE)]);
}

#[test]
fn a_full_game_of_the_second_format_opens_with_its_deal_and_its_talk() {
    let game = reopen::<Line>(FULL.as_bytes()).unwrap();
    let view = game.view(ME);
    assert_eq!((view.score, view.target()), (Money::round(226.94), Some(Money::round(900.0))));
    assert_eq!(view.cost_of(&view.alone.as_ref().unwrap().plan), view.alone.unwrap().cost);
    assert_eq!(view.full.unwrap().heard.len(), 9);
}

#[test]
fn a_workshop_of_the_first_format_keeps_its_codes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/workshop-1");
    assert_eq!(Workshop::read(&folder).unwrap().seat("QRSTU23456"), Some((1, 0)));
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let newer = CHAIN.replacen("{\"format\":1", "{\"format\":3", 1);
    assert!(reopen::<Chain>(newer.as_bytes()).err().unwrap().in_brief().contains("newer format"));
}

#[test]
fn a_journal_cut_at_any_byte_keeps_every_whole_record() {
    let scenario = Scenario::parse(bundled::find("bakery").unwrap().source()).unwrap();
    let (folder, rules) =
        (tempfile::tempdir().unwrap(), Rules { rounds: 2, proposals: 1, ..rules(Mechanism::Compensation, 1) });
    let (path, case) = (folder.path().join("game"), case::<Chain>("bakery"));
    let (mut game, mut journal) =
        (Game::new(Arc::clone(&case), rules), Journal::create(path.clone(), &scenario, rules));
    while game.phase() != Phase::Over {
        let events = game.record(game.job().unwrap().run(Arc::new(Unwatched), |_, _| ()).unwrap()).unwrap();
        Recorder::<Chain>::record(&mut journal, &events).unwrap();
    }
    let bytes = std::fs::read(&path).unwrap();
    let header = bytes.iter().position(|&byte| byte == b'\n').unwrap();
    let mut votes = 0;
    for cut in 0..=bytes.len() {
        let Ok(saved) = Saved::parse(&path, bytes[..cut].to_vec()) else {
            assert!(cut <= header, "cut at {cut}");
            continue;
        };
        let whole = bytes[..cut].split_inclusive(|&byte| byte == b'\n').filter(|line| line.ends_with(b"\n"));
        votes = whole.filter(|line| line.starts_with(b"{\"voted\"")).count();
        assert_eq!(saved.was_torn, bytes[cut - 1] != b'\n');
        assert_eq!(saved.game(&case).unwrap().rounds.iter().flat_map(|round| &round.votes).flatten().count(), votes);
    }
    assert_eq!(votes, 4);
}

/// Whatever opens must also show, and go on.
fn try_out<K: Load>(journal: &[u8]) {
    if let Ok(mut game) = reopen::<K>(journal) {
        game.close_if_complete().ok();
        game.case.party_ids().for_each(|seat| drop(game.view(seat)));
        game.open_books();
        for seat in game.awaited() {
            game.handle(Command::TimeOut { seat }).ok();
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::cases(600))]
    #[test]
    fn a_damaged_journal_never_panics(
        kind in 0..4_usize,
        place in any::<prop::sample::Index>(),
        is_last in any::<bool>(),
        word in prop::sample::select(vec!["0", "1", "7", "99999", "-1", "1e308", "9223372036854775807", "null", "[]", ""]),
    ) {
        let text = [CHAIN, LINE, HAULAGE, FULL][kind];
        let is_digit = |letter: char| letter.is_ascii_digit();
        let digits = text.match_indices(is_digit).map(|found| found.0);
        let starts: Vec<usize> = digits.filter(|&at| !text[..at].ends_with(is_digit)).collect();
        let (before, rest) = text.split_at(*place.get(&starts));
        let rest = rest.trim_start_matches(is_digit);
        let rest = if is_last { rest.split_inclusive('\n').next().unwrap() } else { rest };
        [try_out::<Chain>, try_out::<Line>, try_out::<Haulage>, try_out::<Line>][kind](format!("{before}{word}{rest}").as_bytes());
    }
}
