//! Everything that a key can do. One table gives each action its name in the settings and its help.

macro_rules! actions {
    ($($variant:ident $name:literal $meaning:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Action { $($variant),* }

        impl Action {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its key in the `[keys]` table.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            /// What the help says about it.
            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning),* }
            }
        }
    };
}

actions! {
    Confirm "confirm" "Go on",
    Back "back" "Go back",
    Quit "quit" "Quit",
    Help "help" "This help",
    Up "up" "Move up",
    Down "down" "Move down",
    Left "left" "Move left",
    Right "right" "Move right",
    PageUp "page_up" "Move up a page",
    PageDown "page_down" "Move down a page",
    Screen1 "screen_1" "First screen",
    Screen2 "screen_2" "Second screen",
    Screen3 "screen_3" "Third screen",
    Screen4 "screen_4" "Fourth screen",
    Screen5 "screen_5" "Fifth screen",
    Screen6 "screen_6" "Sixth screen",
    Next "next" "Show the next one",
    Approve "approve" "Approve the proposal",
    Veto "veto" "Veto the proposal",
    More "more" "More",
    Less "less" "Less",
    Counter "counter" "Make a counter-proposal",
    Talk "talk" "Ask, offer, tell or audit",
    Rework "rework" "Rework the plan for a concern",
    Delegate "delegate" "Instruct your delegate",
    Hint "hint" "How your numbers would vote",
    Briefing "briefing" "Read your briefing",
    Change "change" "Change what is selected",
    RedLine "red_line" "Draw or lift a red line",
    Undo "undo" "Undo your last change",
    Find "find" "Find a figure",
    KeepVariant "keep_variant" "Keep the variant by name",
    Save "save" "Save to a file",
    Message "message" "Write to your table",
    CloseBallot "close_ballot" "Close the ballot now",
    Books "books" "Open the books",
    RoomCode "room_code" "Open or close the room's code",
    MoveGuest "move_guest" "Move the guest",
    RemoveGuest "remove_guest" "Remove the guest",
    Pause "pause" "Pause, or go on",
    Skip "skip" "Skip the wait",
    End "end" "End the negotiation",
}

impl Action {
    pub const SCREENS: [Self; 6] =
        [Self::Screen1, Self::Screen2, Self::Screen3, Self::Screen4, Self::Screen5, Self::Screen6];

    /// Settings that were written before these came may use their keys, and then keep them.
    pub const SINCE_FIRST_RELEASE: [Self; 7] =
        [Self::Screen6, Self::Talk, Self::Rework, Self::Books, Self::RoomCode, Self::MoveGuest, Self::RemoveGuest];

    /// Whether what it does depends on the screen, so that the screen's word for it says more than its meaning.
    pub fn is_general(self) -> bool {
        matches!(
            self,
            Self::Books
                | Self::Confirm
                | Self::Next
                | Self::Change
                | Self::Save
                | Self::Left
                | Self::Right
                | Self::More
                | Self::Less
        )
    }

    /// The action that goes the other way, and is offered with this one.
    pub fn partner(self) -> Option<Self> {
        match self {
            Self::Up => Some(Self::Down),
            Self::Left => Some(Self::Right),
            Self::More => Some(Self::Less),
            _ => None,
        }
    }

    /// The screen that it switches to, from 0.
    pub fn screen(self) -> Option<usize> {
        Self::SCREENS.iter().position(|&screen| screen == self)
    }

    /// Where it takes a selection among `count` rows.
    pub fn row(self, at: usize, count: usize) -> usize {
        let step = match self {
            Self::Up => -1,
            Self::Down => 1,
            Self::PageUp => -10,
            Self::PageDown => 10,
            _ => 0,
        };
        at.saturating_add_signed(step).min(count.saturating_sub(1))
    }

    /// -1 for left or less, 1 for right or more, else 0.
    pub fn sideways(self) -> isize {
        isize::from(matches!(self, Self::Right | Self::More)) - isize::from(matches!(self, Self::Left | Self::Less))
    }

    /// The option to the left or the right of the current one.
    pub fn among<T: Copy + PartialEq>(self, options: &[T], current: T) -> T {
        options[self.column(options.iter().position(|&option| option == current).unwrap_or(0), options.len())]
    }

    /// Where it takes a selection among `count` columns.
    pub fn column(self, at: usize, count: usize) -> usize {
        at.saturating_add_signed(self.sideways()).min(count.saturating_sub(1))
    }
}
