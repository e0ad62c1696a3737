//! Systems that have Ctrl-C, and no job control.

use std::io;

pub struct EndSignals;

impl EndSignals {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub async fn next(&mut self) {
        tokio::signal::ctrl_c().await.ok();
    }
}

pub struct JobControl;

impl JobControl {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub async fn next_request(&mut self) {
        std::future::pending().await
    }

    pub fn stop_process(&self) -> io::Result<()> {
        Ok(())
    }

    pub fn stop_job(&self) -> io::Result<()> {
        Ok(())
    }
}
