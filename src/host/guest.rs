//! One guest's loop: keys in, frames out.

use std::time::{Duration, Instant};

use russh::ChannelWriteHalf;
use russh::server::Msg;
use tokio::sync::{mpsc, watch};

use super::keys::KeyReader;

use crate::tui::App;
use crate::tui::terminal::{sleep_until, write_entry, write_exit};

/// A client that takes no frame for this long is dropped.
const SEND_TIMEOUT: Duration = Duration::from_secs(60);
/// The least time between two frames that no key asked for.
const FRAME: Duration = Duration::from_millis(80);
/// What each key costs its sender in time, and how many of one packet count. Nobody types that fast.
const KEY_TIME: Duration = Duration::from_millis(2);
const KEYS_PER_PACKET: usize = 200;

/// What a guest's loop waits for.
pub struct Inputs {
    pub packets: mpsc::Receiver<Vec<u8>>,
    pub size: watch::Receiver<Option<(u16, u16)>>,
    /// Turns true when the host ends.
    pub closing: watch::Receiver<bool>,
}

/// Shows a guest their screens until they leave. A frame is drawn only when the last has gone out,
/// so a slow client skips frames and holds up nobody else.
pub async fn serve(mut app: App, mut changes: watch::Receiver<()>, inputs: Inputs, output: &ChannelWriteHalf<Msg>) {
    let Inputs { mut packets, mut size, mut closing } = inputs;
    let send = async |bytes: Vec<u8>| {
        bytes.is_empty() || matches!(tokio::time::timeout(SEND_TIMEOUT, output.data_bytes(bytes)).await, Ok(Ok(())))
    };
    let (mut reader, mut bytes) = (KeyReader::default(), Vec::new());
    write_entry(&mut bytes).ok();
    let mut rest_due = None;
    let farewell = loop {
        changes.mark_unchanged();
        app.refresh();
        if !app.is_running() {
            break app.close();
        }
        let window = size.borrow_and_update().unwrap_or_default();
        bytes.extend(app.frame(window));
        if !send(std::mem::take(&mut bytes)).await {
            return;
        }
        let (drawn, next_change) = (Instant::now(), app.next_change());
        let change = async {
            changes.changed().await.ok();
            sleep_until(Some(drawn + FRAME)).await;
        };
        tokio::select! {
            // The rest of a key must come before the timer that gives up on it.
            biased;
            true = async { closing.wait_for(|&is_closing| is_closing).await.is_ok() } => {
                break Some("The host has stopped. If it starts again, join with the same code.".to_owned());
            }
            packet = packets.recv() => {
                let Some(packet) = packet else { return };
                for (number, event) in reader.read(&packet).iter().take(KEYS_PER_PACKET).enumerate() {
                    if number > 0 {
                        tokio::time::sleep(KEY_TIME).await;
                    }
                    app.handle(event);
                }
                rest_due = reader.timeout().map(|timeout| Instant::now() + timeout);
                sleep_until(Some(drawn + KEY_TIME)).await;
            }
            () = sleep_until(rest_due) => {
                rest_due = None;
                if let Some(event) = reader.give_up() {
                    app.handle(&event);
                }
            }
            Ok(()) = size.changed() => {
                app.forget_screen();
                sleep_until(Some(drawn + FRAME)).await;
            }
            () = change => {}
            () = sleep_until(next_change) => {}
        }
    };
    write_exit(&mut bytes).ok();
    bytes.extend(farewell.map(|words| format!("{words}\r\n")).unwrap_or_default().into_bytes());
    if send(bytes).await {
        tokio::time::timeout(SEND_TIMEOUT, async { output.exit_status(0).await.and(output.close().await) }).await.ok();
    }
}
