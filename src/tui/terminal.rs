//! The local terminal: entering and restoring it, and reading its keys.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use crossterm::event::{self, DisableBracketedPaste, EnableBracketedPaste, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, queue};
use tokio::sync::mpsc;

use super::App;
use super::signals::{EndSignals, JobControl};
use crate::game::Notifier;

/// How often to look whether the terminal is still there: seldom enough that an idle screen costs nothing.
const WATCHDOG_PERIOD: Duration = Duration::from_secs(2);
/// The keys that may wait for the screen. Beyond that the reader waits, so none is lost.
const QUEUED_EVENTS: usize = 64;

static IS_ENTERED: AtomicBool = AtomicBool::new(false);

/// Whether there is a terminal to draw on and read from.
pub fn is_present() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// Writes what takes a terminal to a screen of its own.
pub fn write_entry(out: &mut impl Write) -> io::Result<()> {
    queue!(out, EnterAlternateScreen, cursor::Hide)?;
    // An old Windows console has no bracketed paste, and works without.
    queue!(out, EnableBracketedPaste).ok();
    out.flush()
}

/// Writes what undoes [`write_entry`].
pub fn write_exit(out: &mut impl Write) -> io::Result<()> {
    queue!(out, DisableBracketedPaste).ok();
    queue!(out, LeaveAlternateScreen, cursor::Show)?;
    out.flush()
}

fn enter() -> io::Result<()> {
    IS_ENTERED.store(true, SeqCst);
    terminal::enable_raw_mode()?;
    write_entry(&mut io::stdout())
}

/// Errors are ignored: the terminal may be gone.
fn restore() {
    if IS_ENTERED.swap(false, SeqCst) {
        write_exit(&mut io::stdout()).ok();
        terminal::disable_raw_mode().ok();
    }
}

/// Shows the app until it ends, and returns what it has to say afterwards.
pub async fn run(mut app: App, notifier: &Notifier) -> io::Result<Option<String>> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
        // A panic on a search thread would otherwise leave a screen that never moves.
        std::process::exit(1);
    }));
    let (end_signals, job_control) = (EndSignals::new()?, JobControl::new()?);
    let result = match enter() {
        Ok(()) => serve(&mut app, notifier, end_signals, job_control).await,
        Err(error) => Err(error),
    };
    restore();
    result.map(|()| app.close())
}

async fn serve(
    app: &mut App,
    notifier: &Notifier,
    mut end_signals: EndSignals,
    mut job_control: JobControl,
) -> io::Result<()> {
    let (sender, mut events) = mpsc::channel(QUEUED_EVENTS);
    // Never joined: crossterm's reader can spin once the terminal has closed.
    std::thread::spawn(move || while event::read().is_ok_and(|event| sender.blocking_send(event).is_ok()) {});
    let mut notifier = notifier.subscribe();
    let mut watchdog = tokio::time::interval(WATCHDOG_PERIOD);
    let mut is_stale = true;
    let is_ctrl_z = |key: KeyEvent| key.code == KeyCode::Char('z') && key.modifiers == KeyModifiers::CONTROL;
    while app.is_running() {
        if std::mem::replace(&mut is_stale, true) && events.is_empty() {
            notifier.mark_unchanged();
            app.refresh();
            let mut out = io::stdout().lock();
            out.write_all(&app.frame(terminal::size()?)).and_then(|()| out.flush())?;
        }
        let next_change = app.next_change();
        tokio::select! {
            biased;
            () = end_signals.next() => break,
            () = job_control.next_request() => suspend(app, || job_control.stop_process())?,
            event = events.recv() => match event {
                None => break,
                Some(Event::Key(key)) if is_ctrl_z(key) => suspend(app, || job_control.stop_job())?,
                Some(Event::Resize(..)) => app.forget_screen(),
                Some(event) => app.handle(&event),
            },
            _ = notifier.changed() => {}
            () = sleep_until(next_change) => {}
            // A terminal can close without a hang-up signal.
            _ = watchdog.tick() => if is_present() { is_stale = false } else { break },
        }
    }
    Ok(())
}

/// Waits for a moment, or for ever if there is none.
pub async fn sleep_until(moment: Option<std::time::Instant>) {
    match moment {
        Some(moment) => tokio::time::sleep_until(moment.into()).await,
        None => std::future::pending().await,
    }
}

/// Hands the terminal back for as long as `stop` keeps the program stopped.
fn suspend(app: &mut App, stop: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    restore();
    stop()?;
    app.forget_screen();
    enter()
}
