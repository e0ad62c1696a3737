//! The guests of the workshop benchmark. Each acts about once a second until the debrief, and times every action.

use std::io;
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use tokio::task::JoinSet;

use super::browser::{Browser, attribute};
use super::client::Client;
use crate::colony::{Rng, Sampling, stream};

/// A guest gives up on a game that does not end.
const LONGEST_GAME: Duration = Duration::from_secs(1_800);
/// A guest pauses for this long between actions, and up to the spread longer, so that the guests fall out of step.
const PAUSE_SECONDS: f64 = 0.5;
const PAUSE_SPREAD: f64 = 1.0;
/// Of vetoing the first proposal, so that the votes and the tables differ.
const VETO_CHANCE: f64 = 0.2;

#[derive(Default)]
pub struct Record {
    pub waits: Vec<Duration>,
    /// Each round in which it sent a vote, and whether that vetoed the first proposal. It approves all others.
    pub votes: Vec<(usize, bool)>,
}

async fn pause(rng: &mut Rng) {
    tokio::time::sleep(Duration::from_secs_f64(PAUSE_SECONDS + PAUSE_SPREAD * rng.unit())).await;
}

/// From the status, which is the first thing that names a round.
fn round_of(screen: &str) -> usize {
    screen.split_once("Round ").and_then(|(_, rest)| rest.split(' ').next()?.parse().ok()).unwrap_or(0)
}

/// With nothing to decide, it opens and closes the help.
pub async fn play_by_ssh(address: SocketAddr, code: &str, seed: u64) -> Result<Record, russh::Error> {
    let (mut client, mut rng, mut record) = (Client::join(address, code).await?, stream(seed), Record::default());
    let deadline = Instant::now() + LONGEST_GAME;
    let mut screen = client.wait(|screen| screen.contains("Round")).await?;
    while !screen.contains("Debrief") && Instant::now() < deadline {
        pause(&mut rng).await;
        let (round, has_help) = (round_of(&screen), screen.contains("This help"));
        let state = ["· briefing", "· result", "· your vote"].into_iter().find(|state| screen.contains(state));
        let keys = match state.filter(|_| !has_help) {
            Some("· your vote") => {
                let vetoes = rng.chance(VETO_CHANCE);
                record.votes.push((round, vetoes));
                if vetoes { "ajajakkv\r" } else { "ajaja\r" }
            }
            Some(_) => "\r",
            None => "?",
        };
        let is_answered = |screen: &str| match state.filter(|_| !has_help) {
            Some(state) => !screen.contains(state),
            None => screen.contains("This help") != has_help,
        };
        let start = Instant::now();
        client.press(keys).await?;
        screen = client.wait(is_answered).await?;
        record.waits.push(start.elapsed());
    }
    Ok(record)
}

/// With nothing to decide, it goes between its plan and the table. A second connection waits for news, as a page does.
pub async fn play_by_browser(address: SocketAddr, code: &str, seed: u64) -> io::Result<Record> {
    let (mut browser, mut rng, mut record) = (Browser::join(address, code).await?, stream(seed), Record::default());
    let (mut listener, mut listening) = (browser.second_tab(address), JoinSet::new());
    listening.spawn(async move { while listener.news().await.is_ok() {} });
    let (deadline, mut is_on_plan) = (Instant::now() + LONGEST_GAME, false);
    while !browser.page.contains("Debrief") && Instant::now() < deadline {
        pause(&mut rng).await;
        let (page, start) = (browser.page.clone(), Instant::now());
        if is_on_plan {
            browser.open("").await?;
            is_on_plan = false;
        } else if page.contains("value=\"read ") {
            browser.submit("", &format!("do=read+{}", attribute(&page, "value=\"read "))).await?;
        } else if !page.contains("value=\"vote\"") {
            browser.open("?screen=plan").await?;
            is_on_plan = true;
        } else if let Some(unmarked) =
            (0..page.matches("class=\"card\"").count()).find(|index| !is_marked(&page, *index))
        {
            let answer = if unmarked == 0 && rng.chance(VETO_CHANCE) { "no" } else { "yes" };
            browser.submit("", &format!("do=mark&mark-{unmarked}={answer}")).await?;
        } else {
            record.votes.push((round_of(&page), page.contains("name=\"mark-0\" value=\"no\" checked")));
            browser.submit("", "do=vote").await?;
        }
        record.waits.push(start.elapsed());
    }
    if listening.try_join_next().is_some() {
        return Err(io::Error::other("a request for news was refused"));
    }
    Ok(record)
}

fn is_marked(page: &str, index: usize) -> bool {
    ["yes", "no"].iter().any(|answer| page.contains(&format!("name=\"mark-{index}\" value=\"{answer}\" checked")))
}
