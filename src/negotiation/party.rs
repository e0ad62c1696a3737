//! Who sits at the table.

use serde::{Deserialize, Serialize};

use super::Money;

/// Declares a position in a list as a type of its own, which indexes vectors and slices.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(
            Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
        )]
        #[serde(transparent)]
        pub struct $name(pub usize);

        impl $name {
            /// The ids of a list of this length.
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count).map(Self)
            }
        }

        $crate::negotiation::id_type!(@index $name, [T]);
        $crate::negotiation::id_type!(@index $name, Vec<T>);
    };
    (@index $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;
            fn index(&self, id: $name) -> &T {
                &self[id.0]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0]
            }
        }
    };
}
pub(crate) use id_type;

id_type!(
    /// A party's place at the table.
    PartyId
);

/// What everybody knows about a party.
#[derive(Debug, Clone, PartialEq)]
pub struct Party {
    pub id: String,
    pub name: String,
}

/// What only a party's own seat knows about its part in a game.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Role {
    pub brief: String,
    /// The gain over planning alone that the party is asked to bring home.
    pub target: Option<Money>,
    pub persona: Persona,
}

/// How a party behaves when nobody plays it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Persona {
    #[default]
    Honest,
    Tough,
    Generous,
    Bluffer,
}

impl Persona {
    pub const ALL: [Self; 4] = [Self::Honest, Self::Tough, Self::Generous, Self::Bluffer];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Honest => "honest",
            Self::Tough => "tough",
            Self::Generous => "generous",
            Self::Bluffer => "bluffer",
        }
    }
}
