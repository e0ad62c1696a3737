//! Why a command stopped, and the exit status that goes with it.

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use crate::negotiation::Violation;
use crate::scenario::{Fault, printable};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Bad input or usage: status 2.
    #[error(transparent)]
    Input(#[from] Fault),
    /// Anything else: status 1.
    #[error("error: {}", printable(.0))]
    Other(String),
    /// The reader of our output has gone, which is nobody's fault.
    #[error("the pipe is closed")]
    ClosedPipe,
}

impl Failure {
    pub fn exit_code(&self) -> ExitCode {
        match self {
            Self::ClosedPipe => ExitCode::SUCCESS,
            Self::Other(_) => ExitCode::FAILURE,
            Self::Input(_) => ExitCode::from(2),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::BrokenPipe { Self::ClosedPipe } else { Self::Other(error.to_string()) }
    }
}

impl From<Violation> for Failure {
    fn from(violation: Violation) -> Self {
        Self::Other(format!("no valid plan came out: {violation}"))
    }
}
