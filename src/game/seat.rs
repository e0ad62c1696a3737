//! A player's only way into a game.

use std::sync::Arc;

use tokio::sync::watch;

use super::{Command, Notifier, SeatCommand, SeatView, Session, Snapshot};
use crate::negotiation::{Kind, PartyId, Violation};

/// Yields one seat's view, and takes that seat's commands.
///
/// Whoever owns the [`Session`] hands one to a player's screens. Nothing leads from it back to the session or to
/// another seat, so pacing, ending and saving the game, and opening its books, stay with the owner.
pub struct SeatHandle<K: Kind> {
    session: Arc<Session<K>>,
    party: PartyId,
}

impl<K: Kind> SeatHandle<K> {
    /// `party` must be one of the game's.
    pub fn new(session: &Arc<Session<K>>, party: PartyId) -> Self {
        Self { session: Arc::clone(session), party }
    }

    pub fn view(&self) -> SeatView<K> {
        self.session.view(self.party)
    }

    /// What anybody may know about the search.
    pub fn search(&self) -> Snapshot {
        self.session.monitor.snapshot()
    }

    /// When this returns, what the command did is in the journal. A refused one changes nothing.
    pub fn send(&self, command: SeatCommand<K>) -> Result<(), Violation> {
        self.session.send(Command::From(self.party, command))
    }

    /// For work that the seat's screens do in the background, to have them redrawn.
    pub fn notifier(&self) -> Notifier {
        self.session.notifier.clone()
    }

    /// Wakes its holder when the view or the search may have changed.
    pub fn subscribe(&self) -> watch::Receiver<()> {
        self.session.notifier.subscribe()
    }
}

/// Two handles are equal if they are for the same seat of the same game.
impl<K: Kind> PartialEq for SeatHandle<K> {
    fn eq(&self, other: &Self) -> bool {
        self.party == other.party && Arc::ptr_eq(&self.session, &other.session)
    }
}
