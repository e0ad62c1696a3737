//! An SSH client that plays a seat by reading its screen.

use std::net::SocketAddr;
use std::num::NonZeroU16;
use std::sync::Arc;
use std::time::Duration;

use russh::client::{self, Handle, Msg};
use russh::{Channel, ChannelMsg};

const COLUMNS: NonZeroU16 = NonZeroU16::new(100).unwrap();
const ROWS: NonZeroU16 = NonZeroU16::new(30).unwrap();

/// Trusts the host, which is this very process.
pub struct Trusting;

impl client::Handler for Trusting {
    type Error = russh::Error;

    async fn check_server_key(&mut self, _: &russh::keys::PublicKeyOrCertificate) -> Result<bool, Self::Error> {
        Ok(true)
    }
}

pub struct Client {
    _connection: Handle<Trusting>,
    channel: Channel<Msg>,
    terminal: vt100::Parser,
    /// Every screen that a packet has left, for tests to search.
    #[cfg(test)]
    pub history: String,
}

impl Client {
    /// How long a screen may take to appear before the client gives up.
    const PATIENCE: Duration = Duration::from_secs(60);

    /// Connects and gives a code.
    pub async fn connect(address: SocketAddr, code: &str) -> Result<Handle<Trusting>, russh::Error> {
        let config = client::Config { nodelay: true, ..client::Config::default() };
        let mut connection = client::connect(Arc::new(config), address, Trusting).await?;
        if connection.authenticate_none(code).await?.success() {
            Ok(connection)
        } else {
            Err(russh::Error::NotAuthenticated)
        }
    }

    /// Takes a seat.
    pub async fn join(address: SocketAddr, code: &str) -> Result<Self, russh::Error> {
        let connection = Self::connect(address, code).await?;
        let channel = connection.channel_open_session().await?;
        channel.request_pty(false, "xterm", COLUMNS.get().into(), ROWS.get().into(), 0, 0, &[]).await?;
        channel.request_shell(false).await?;
        Ok(Self {
            _connection: connection,
            channel,
            terminal: vt100::Parser::new(ROWS, COLUMNS, 0),
            #[cfg(test)]
            history: String::new(),
        })
    }

    pub async fn press(&self, keys: &str) -> Result<(), russh::Error> {
        self.channel.data(keys.as_bytes()).await
    }

    /// Reads until the screen meets a condition, and returns it.
    pub async fn wait(&mut self, holds: impl Fn(&str) -> bool) -> Result<String, russh::Error> {
        let deadline = tokio::time::Instant::now() + Self::PATIENCE;
        loop {
            let screen = self.terminal.screen().contents();
            #[cfg(test)]
            self.history.push_str(&screen);
            if holds(&screen) {
                return Ok(screen);
            }
            match tokio::time::timeout_at(deadline, self.channel.wait()).await? {
                Some(ChannelMsg::Data { data }) => self.terminal.process(&data),
                Some(_) => {}
                None => return Err(russh::Error::Disconnect),
            }
        }
    }
}
