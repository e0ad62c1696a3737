//! The local terminal: entering and restoring it, reading keys, and signals.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use crossterm::event::{self, DisableBracketedPaste, EnableBracketedPaste, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, queue};
use tokio::sync::mpsc;

use super::App;
use crate::game::Notifier;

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
    let mut signals = Signals::new()?;
    let result = match enter() {
        Ok(()) => serve(&mut app, notifier, &mut signals).await,
        Err(error) => Err(error),
    };
    restore();
    result.map(|()| app.close())
}

async fn serve(app: &mut App, notifier: &Notifier, signals: &mut Signals) -> io::Result<()> {
    let (sender, mut events) = mpsc::channel(64);
    // Never joined: crossterm's reader can spin once the terminal has closed.
    std::thread::spawn(move || while event::read().is_ok_and(|event| sender.blocking_send(event).is_ok()) {});
    let mut notifier = notifier.subscribe();
    let mut watchdog = tokio::time::interval(Duration::from_secs(2));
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
            signal = signals.next() => match signal {
                Signal::End => break,
                Signal::Suspend => suspend(app)?,
            },
            event = events.recv() => match event {
                None => break,
                Some(Event::Key(key)) if is_ctrl_z(key) => suspend(app)?,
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

/// Hands the terminal back to the shell until the program is continued.
fn suspend(app: &mut App) -> io::Result<()> {
    restore();
    stop_job()?;
    app.forget_screen();
    enter()
}

/// Stops the whole job, as Ctrl-Z would: a script that runs the program must stop with it.
pub fn stop_job() -> io::Result<()> {
    #[cfg(unix)]
    rustix::process::kill_current_process_group(rustix::process::Signal::STOP)?;
    Ok(())
}

#[derive(PartialEq, Eq)]
pub enum Signal {
    End,
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has job control"))]
    Suspend,
}

/// The signals that the program answers itself.
#[cfg(unix)]
pub struct Signals([tokio::signal::unix::Signal; 5]);

#[cfg(unix)]
impl Signals {
    pub fn new() -> io::Result<Self> {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
        use tokio::signal::unix::{SignalKind, signal};
        let on = |number: i32| signal(SignalKind::from_raw(number));
        Ok(Self([on(SIGTERM)?, on(SIGHUP)?, on(SIGINT)?, on(SIGQUIT)?, on(SIGTSTP)?]))
    }

    pub async fn next(&mut self) -> Signal {
        let [terminate, hang_up, interrupt, quit, stop] = &mut self.0;
        tokio::select! {
            _ = terminate.recv() => Signal::End,
            _ = hang_up.recv() => Signal::End,
            _ = interrupt.recv() => Signal::End,
            _ = quit.recv() => Signal::End,
            _ = stop.recv() => Signal::Suspend,
        }
    }
}

#[cfg(not(unix))]
pub struct Signals;

#[cfg(not(unix))]
impl Signals {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub async fn next(&mut self) -> Signal {
        tokio::signal::ctrl_c().await.ok();
        Signal::End
    }
}
