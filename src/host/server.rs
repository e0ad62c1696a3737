//! The SSH side: a code as the user name opens one terminal session, and every other request is refused.

use std::sync::Arc;
use std::time::Duration;

use russh::keys::PrivateKey;
use russh::server::{Auth, ChannelOpenHandle, Config, Handler, Msg, Session};
use russh::{Channel, ChannelId, ChannelWriteHalf, MethodKind, MethodSet, Pty};
use tokio::net::TcpListener;
use tokio::sync::{mpsc, watch};

use super::gate::{Gate, Ticket};
use super::guest;
use crate::game::Bell;
use crate::tui::App;

/// From connecting to having a screen. It includes the time that a person takes to accept the host key.
const TIME_TO_JOIN: Duration = Duration::from_secs(120);
/// Packets of keys that wait for a guest's screen. More are dropped.
const QUEUE: usize = 64;

/// What stands behind the server.
pub trait Door: Send + Sync + 'static {
    fn knows(&self, code: &str) -> bool;

    /// The screens of a code's seat, and the bell that rings when they change.
    fn open(&self, code: &str) -> Option<(App, Bell)>;
}

/// Accepts guests until the future is dropped.
pub async fn serve(listener: TcpListener, key: PrivateKey, door: Arc<dyn Door>) {
    let config = Arc::new(Config {
        keys: vec![key],
        methods: MethodSet::from(&[MethodKind::None, MethodKind::Password][..]),
        max_auth_attempts: 3,
        auth_rejection_time: Duration::from_millis(200),
        inactivity_timeout: None,
        keepalive_interval: Some(Duration::from_secs(5)),
        keepalive_max: 3,
        window_size: 64 * 1024,
        ..Config::default()
    });
    let gate = Gate::default();
    loop {
        let Ok((socket, peer)) = listener.accept().await else {
            // Most likely out of file handles, which passes.
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        let Some(ticket) = gate.admit(peer.ip()) else { continue };
        // A second handle on the socket, by which a connection is cut whatever state it is in.
        let Ok((socket, cord)) = socket.set_nodelay(true).and_then(|()| socket.into_std()).and_then(|socket| {
            let cord = socket.try_clone()?;
            Ok((tokio::net::TcpStream::from_std(socket)?, cord))
        }) else {
            continue;
        };
        let (stage, mut watched) = watch::channel(Stage::Joining);
        let handler = Connection {
            door: Arc::clone(&door),
            ticket: Some(ticket),
            code: None,
            output: None,
            keys: None,
            size: watch::Sender::new(None),
            stage,
        };
        let config = Arc::clone(&config);
        tokio::spawn(async move {
            let talk = async { russh::server::run_stream(config, socket, handler).await?.await };
            let supervise = async {
                if tokio::time::timeout(TIME_TO_JOIN, watched.wait_for(|&stage| stage != Stage::Joining)).await.is_ok()
                {
                    watched.wait_for(|&stage| stage == Stage::Done).await.ok();
                    // The goodbye needs a moment to go out.
                    tokio::time::sleep(Duration::from_secs(2)).await;
                }
            };
            tokio::select! {
                _ = talk => {}
                () = supervise => {}
            }
            cord.shutdown(std::net::Shutdown::Both).ok();
        });
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Joining,
    Playing,
    Done,
}

struct Connection {
    door: Arc<dyn Door>,
    /// Held until the connection has a seat. After that, one connection per seat is the bound.
    ticket: Option<Ticket>,
    code: Option<String>,
    output: Option<ChannelWriteHalf<Msg>>,
    keys: Option<mpsc::Sender<Vec<u8>>>,
    size: watch::Sender<Option<(u16, u16)>>,
    stage: watch::Sender<Stage>,
}

impl Connection {
    async fn check(&mut self, user: &str) -> Result<Auth, russh::Error> {
        let is_right = self.door.knows(user);
        tokio::time::sleep(self.ticket.as_ref().map(|ticket| ticket.attempt(is_right)).unwrap_or_default()).await;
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

/// Forwarding of ports, agents and X11 is refused by russh's defaults.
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
        _: ChannelId,
        columns: u32,
        rows: u32,
        _: u32,
        _: u32,
        _: &mut Session,
    ) -> Result<(), Self::Error> {
        self.resize(columns, rows);
        Ok(())
    }

    /// The "shell" is the seat's screens.
    async fn shell_request(&mut self, channel: ChannelId, session: &mut Session) -> Result<(), Self::Error> {
        let Some(output) = self.output.take() else { return session.channel_failure(channel) };
        session.channel_success(channel)?;
        let has_terminal = self.size.borrow().is_some();
        let Some((app, bell)) = self.code.as_deref().filter(|_| has_terminal).and_then(|code| self.door.open(code))
        else {
            return self.turn_away(channel, "antmoot needs a terminal: join with ssh -t.\r\n", session);
        };
        let (keys, packets) = mpsc::channel(QUEUE);
        (self.keys, self.ticket) = (Some(keys), None);
        let (size, stage) = (self.size.subscribe(), self.stage.clone());
        stage.send_replace(Stage::Playing);
        tokio::spawn(async move {
            guest::attend(app, &bell, packets, size, &output).await;
            stage.send_replace(Stage::Done);
        });
        Ok(())
    }

    async fn data(&mut self, _: ChannelId, data: &[u8], _: &mut Session) -> Result<(), Self::Error> {
        self.keys.as_ref().map(|keys| keys.try_send(data.to_vec()));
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

    async fn subsystem_request(
        &mut self,
        channel: ChannelId,
        _: &str,
        session: &mut Session,
    ) -> Result<(), Self::Error> {
        session.channel_failure(channel)
    }
}
