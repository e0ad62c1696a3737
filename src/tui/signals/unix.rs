//! Unix signals and job control.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use rustix::process::{self, kill_current_process_group};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use tokio::signal::unix::{Signal, SignalKind};

/// The signal with which the program stops itself. Like TSTP, and unlike STOP, the system discards it where
/// no shell could continue the job (an orphaned process group). TSTP itself will not do: it has our handler.
const STOP_UNDER_A_SHELL: process::Signal = process::Signal::TTIN;

fn listen(signal: i32) -> io::Result<Signal> {
    tokio::signal::unix::signal(SignalKind::from_raw(signal))
}

/// Waits for a signal, or for ever if it is not listened to.
async fn receive(listener: &mut Option<Signal>) {
    match listener {
        Some(listener) => listener.recv().await,
        None => std::future::pending().await,
    };
}

/// Whether the program was started with a signal ignored. `None` where the system does not tell, as only Linux does.
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u128::from_str_radix(digits.trim(), 16).ok()?;
    Some(ignored & (1 << (signal - 1)) != 0)
}

/// The signals that ask the program to end.
pub struct EndSignals {
    terminate: Signal,
    interrupt: Signal,
    quit: Signal,
    /// `None` under `nohup`, which a handler would undo.
    hang_up: Option<Signal>,
}

impl EndSignals {
    pub fn new() -> io::Result<Self> {
        // `nohup` never leaves the output on a terminal, which is the next best sign of it.
        let is_under_nohup = is_ignored(SIGHUP).unwrap_or_else(|| !io::stdout().is_terminal());
        let hang_up = if is_under_nohup { None } else { Some(listen(SIGHUP)?) };
        Ok(Self { terminate: listen(SIGTERM)?, interrupt: listen(SIGINT)?, quit: listen(SIGQUIT)?, hang_up })
    }

    pub async fn next(&mut self) {
        tokio::select! {
            _ = self.terminate.recv() => {}
            _ = self.interrupt.recv() => {}
            _ = self.quit.recv() => {}
            () = receive(&mut self.hang_up) => {}
        }
    }
}

/// Catches TSTP, so that a screen can hand the terminal back before the program stops.
pub struct JobControl {
    /// `None` if whoever started the program does not want it suspended.
    requests: Option<Signal>,
    /// TSTP or CONT, whichever came last.
    last_signal: Arc<AtomicUsize>,
}

impl JobControl {
    pub fn new() -> io::Result<Self> {
        let last_signal = Arc::default();
        if is_ignored(SIGTSTP) == Some(true) {
            return Ok(Self { requests: None, last_signal });
        }
        for signal in [SIGTSTP, SIGCONT] {
            signal_hook::flag::register_usize(signal, Arc::clone(&last_signal), signal as usize)?;
        }
        Ok(Self { requests: Some(listen(SIGTSTP)?), last_signal })
    }

    /// Waits for a TSTP from another process.
    pub async fn next_request(&mut self) {
        receive(&mut self.requests).await;
    }

    /// Answers a TSTP: stops this process alone, unless it has been told to continue since.
    pub fn stop_process(&self) -> io::Result<()> {
        if self.last_signal.load(SeqCst) == SIGTSTP as usize {
            signal_hook::low_level::raise(STOP_UNDER_A_SHELL.as_raw())?;
        }
        Ok(())
    }

    /// Answers Ctrl-Z: stops the whole job, since the shell waits for a script that runs the program, too.
    pub fn stop_job(&self) -> io::Result<()> {
        if self.requests.is_some() {
            kill_current_process_group(STOP_UNDER_A_SHELL)?;
        }
        Ok(())
    }
}
