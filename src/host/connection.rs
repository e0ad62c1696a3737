//! One SSH connection: a code as the user name opens one terminal session, and every other request is refused.

use std::sync::Arc;

use russh::server::{Auth, ChannelOpenHandle, Handler, Msg, Session};
use russh::{Channel, ChannelId, ChannelWriteHalf, MethodKind, MethodSet, Pty, Sig};
use tokio::sync::{mpsc, watch};

use super::guest::{self, Inputs};
use super::throttle::Permit;

use crate::tui::App;

/// Packets of keys that wait for a guest's screen. More are dropped: waiting for room would also
/// hold up the client's window adjustments, and so the frames that make room.
const QUEUE: usize = 64;

/// Finds the seat that a code stands for.
pub trait SeatDirectory: Send + Sync + 'static {
    fn knows(&self, code: &str) -> bool;

    /// The screens of a code's seat, and what fires when they change.
    fn open(&self, code: &str) -> Option<(App, watch::Receiver<()>)>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Joining,
    Playing,
    Done,
}

pub struct Connection {
    seats: Arc<dyn SeatDirectory>,
    /// Held until the connection has a seat. After that, one connection per seat is the bound.
    permit: Option<Permit>,
    code: Option<String>,
    output: Option<ChannelWriteHalf<Msg>>,
    keys: Option<mpsc::Sender<Vec<u8>>>,
    size: watch::Sender<Option<(u16, u16)>>,
    stage: watch::Sender<Stage>,
    closing: watch::Receiver<bool>,
}

impl Connection {
    pub fn new(seats: Arc<dyn SeatDirectory>, permit: Permit, closing: watch::Receiver<bool>) -> Self {
        let (size, stage) = (watch::Sender::new(None), watch::Sender::new(Stage::Joining));
        Self { seats, permit: Some(permit), code: None, output: None, keys: None, size, stage, closing }
    }

    pub fn stage(&self) -> watch::Receiver<Stage> {
        self.stage.subscribe()
    }

    async fn check(&mut self, user: &str) -> Result<Auth, russh::Error> {
        let is_right = self.seats.knows(user);
        tokio::time::sleep(self.permit.as_ref().map(|permit| permit.attempt(is_right)).unwrap_or_default()).await;
        self.code = is_right.then(|| user.to_owned());
        // Offering only what no client tries twice spares a mistyped code the question for a password.
        let proceed_with_methods = Some(MethodSet::from(&[MethodKind::None][..]));
        Ok(if is_right { Auth::Accept } else { Auth::Reject { proceed_with_methods, partial_success: false } })
    }

    fn resize(&self, columns: u32, rows: u32) {
        let side =
            |length: u32, usual: u16| if length == 0 { usual } else { u16::try_from(length).unwrap_or(u16::MAX) };
        self.size.send_replace(Some((side(columns, 80), side(rows, 24))));
    }

    /// Says why there is no screen, and ends the session.
    fn turn_away(
        &mut self,
        channel: ChannelId,
        reason: &'static str,
        session: &mut Session,
    ) -> Result<(), russh::Error> {
        self.stage.send_replace(Stage::Done);
        session.data(channel, reason.as_bytes().to_vec())?;
        session.exit_status_request(channel, 1)?;
        session.close(channel)
    }
}

/// russh's defaults refuse to forward ports and agents, but leave other requests without an answer.
impl Handler for Connection {
    type Error = russh::Error;

    async fn auth_none(&mut self, user: &str) -> Result<Auth, Self::Error> {
        self.check(user).await
    }

    /// For clients that insist on sending a password. Any will do.
    async fn auth_password(&mut self, user: &str, _: &str) -> Result<Auth, Self::Error> {
        self.check(user).await
    }

    async fn channel_open_session(
        &mut self,
        channel: Channel<Msg>,
        reply: ChannelOpenHandle,
        _: &mut Session,
    ) -> Result<(), Self::Error> {
        if self.output.is_none() && self.keys.is_none() {
            // The reading half is dropped: left unread, it would stall the connection. Input comes through `data`.
            self.output = Some(channel.split().1);
            reply.accept().await;
        }
        Ok(())
    }

    async fn pty_request(
        &mut self,
        channel: ChannelId,
        _: &str,
        columns: u32,
        rows: u32,
        _: u32,
        _: u32,
        _: &[(Pty, u32)],
        session: &mut Session,
    ) -> Result<(), Self::Error> {
        self.resize(columns, rows);
        session.channel_success(channel)
    }

    async fn window_change_request(
        &mut self,
        channel: ChannelId,
        columns: u32,
        rows: u32,
        _: u32,
        _: u32,
        session: &mut Session,
    ) -> Result<(), Self::Error> {
        self.resize(columns, rows);
        session.channel_success(channel)
    }

    /// The "shell" is the seat's screens.
    async fn shell_request(&mut self, channel: ChannelId, session: &mut Session) -> Result<(), Self::Error> {
        let Some(output) = self.output.take() else { return session.channel_failure(channel) };
        session.channel_success(channel)?;
        let has_terminal = self.size.borrow().is_some();
        let screens = match &self.code {
            Some(code) if has_terminal => self.seats.open(code),
            _ => None,
        };
        let Some((app, changes)) = screens else {
            return self.turn_away(channel, "antmoot needs a terminal: join with ssh -t.\r\n", session);
        };
        let (keys, packets) = mpsc::channel(QUEUE);
        (self.keys, self.permit) = (Some(keys), None);
        let inputs = Inputs { packets, size: self.size.subscribe(), closing: self.closing.clone() };
        let stage = self.stage.clone();
        stage.send_replace(Stage::Playing);
        tokio::spawn(async move {
            // A task of its own, so that even a panic ends the connection.
            tokio::spawn(async move { guest::serve(app, changes, inputs, &output).await }).await.ok();
            stage.send_replace(Stage::Done);
        });
        Ok(())
    }

    async fn data(&mut self, _: ChannelId, data: &[u8], _: &mut Session) -> Result<(), Self::Error> {
        if let Some(keys) = &self.keys {
            keys.try_send(data.to_vec()).ok();
        }
        Ok(())
    }

    async fn channel_close(&mut self, _: ChannelId, _: &mut Session) -> Result<(), Self::Error> {
        self.keys = None;
        self.stage.send_replace(Stage::Done);
        Ok(())
    }

    async fn exec_request(&mut self, channel: ChannelId, _: &[u8], session: &mut Session) -> Result<(), Self::Error> {
        session.channel_failure(channel)
    }

    async fn env_request(
        &mut self,
        channel: ChannelId,
        _: &str,
        _: &str,
        session: &mut Session,
    ) -> Result<(), Self::Error> {
        session.channel_failure(channel)
    }

    async fn x11_request(
        &mut self,
        channel: ChannelId,
        _: bool,
        _: &str,
        _: &str,
        _: u32,
        session: &mut Session,
    ) -> Result<(), Self::Error> {
        session.channel_failure(channel)
    }

    async fn signal(&mut self, channel: ChannelId, _: Sig, session: &mut Session) -> Result<(), Self::Error> {
        session.channel_failure(channel)
    }

    async fn subsystem_request(
        &mut self,
        channel: ChannelId,
        _: &str,
        session: &mut Session,
    ) -> Result<(), Self::Error> {
        session.channel_failure(channel)
    }
}
