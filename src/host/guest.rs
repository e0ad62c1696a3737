//! One guest's loop: keys in, frames out.

use std::time::{Duration, Instant};

use russh::ChannelWriteHalf;
use russh::server::Msg;
use tokio::sync::{mpsc, watch};

use super::keys::KeyReader;
use crate::game::Bell;
use crate::tui::App;
use crate::tui::terminal::{sleep_until, write_entry, write_exit};

/// An escape that nothing follows within this time is the Esc key.
const ESCAPE_WAIT: Duration = Duration::from_millis(40);
/// A client that takes no frame for this long is dropped.
const PATIENCE: Duration = Duration::from_secs(60);
/// The least time between two frames that no key asked for.
const FRAME: Duration = Duration::from_millis(80);
/// What each key costs its sender in time, and how many of one packet count. Nobody types that fast.
const KEY_TIME: Duration = Duration::from_millis(2);
const KEYS_PER_PACKET: usize = 200;

/// Shows a guest their screens until they leave. A frame is drawn only when the last has gone out,
/// so a slow client skips frames and holds up nobody else.
pub async fn attend(
    mut app: App,
    bell: &Bell,
    mut packets: mpsc::Receiver<Vec<u8>>,
    mut size: watch::Receiver<Option<(u16, u16)>>,
    output: &ChannelWriteHalf<Msg>,
) {
    let send = async |bytes: Vec<u8>| {
        bytes.is_empty() || matches!(tokio::time::timeout(PATIENCE, output.data_bytes(bytes)).await, Ok(Ok(())))
    };
    let (mut bell, mut reader, mut bytes) = (bell.listen(), KeyReader::default(), Vec::new());
    write_entry(&mut bytes).ok();
    let mut escape_due = None;
    loop {
        bell.mark_unchanged();
        app.refresh();
        if !app.is_running() {
            break;
        }
        let window = size.borrow_and_update().unwrap_or_default();
        bytes.extend(app.frame(window));
        if !send(std::mem::take(&mut bytes)).await {
            return;
        }
        let (drawn, next_change) = (Instant::now(), app.next_change());
        let ring = async {
            bell.changed().await.ok();
            sleep_until(Some(drawn + FRAME)).await;
        };
        tokio::select! {
            packet = packets.recv() => {
                let Some(packet) = packet else { return };
                for (number, event) in reader.read(&packet).iter().take(KEYS_PER_PACKET).enumerate() {
                    if number > 0 {
                        tokio::time::sleep(KEY_TIME).await;
                    }
                    app.handle(event);
                }
                escape_due = reader.holds_escape().then(|| Instant::now() + ESCAPE_WAIT);
                sleep_until(Some(drawn + KEY_TIME)).await;
            }
            () = sleep_until(escape_due) => {
                escape_due = None;
                reader.release_escape().inspect(|event| app.handle(event));
            }
            Ok(()) = size.changed() => {
                app.forget_screen();
                sleep_until(Some(drawn + FRAME)).await;
            }
            () = ring => {}
            () = sleep_until(next_change) => {}
        }
    }
    write_exit(&mut bytes).ok();
    bytes.extend(app.close().map(|words| format!("{words}\r\n")).unwrap_or_default().into_bytes());
    if send(bytes).await {
        tokio::time::timeout(PATIENCE, async { output.exit_status(0).await.and(output.close().await) }).await.ok();
    }
}
