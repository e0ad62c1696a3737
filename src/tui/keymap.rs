//! Which key stands for which action.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::Action;
use crate::scenario::{Fault, Field, Fields};

const NAMED: [(&str, &str, KeyCode); 15] = [
    ("enter", "Enter", KeyCode::Enter),
    ("esc", "Esc", KeyCode::Esc),
    ("tab", "Tab", KeyCode::Tab),
    ("backtab", "Shift-Tab", KeyCode::BackTab),
    ("space", "Space", KeyCode::Char(' ')),
    ("backspace", "Backspace", KeyCode::Backspace),
    ("delete", "Delete", KeyCode::Delete),
    ("up", "↑", KeyCode::Up),
    ("down", "↓", KeyCode::Down),
    ("left", "←", KeyCode::Left),
    ("right", "→", KeyCode::Right),
    ("pageup", "PgUp", KeyCode::PageUp),
    ("pagedown", "PgDn", KeyCode::PageDown),
    ("home", "Home", KeyCode::Home),
    ("end", "End", KeyCode::End),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

impl Key {
    fn read(field: Field<'_>) -> Result<Self, Fault> {
        let text = field.text()?;
        let (modifiers, rest) = match text.split_once('-') {
            Some(("ctrl", rest)) => (KeyModifiers::CONTROL, rest),
            Some(("alt", rest)) => (KeyModifiers::ALT, rest),
            _ => (KeyModifiers::NONE, text.as_str()),
        };
        let function =
            rest.strip_prefix('f').and_then(|number| number.parse().ok()).filter(|number| (1..=12).contains(number));
        let named = NAMED.iter().find(|(name, ..)| name.eq_ignore_ascii_case(rest)).map(|&(.., code)| code);
        // With Ctrl held, a terminal sends the same for both cases.
        let letter = rest
            .parse()
            .ok()
            .map(|letter: char| if modifiers == KeyModifiers::CONTROL { letter.to_ascii_lowercase() } else { letter });
        let code = named.or(function.map(KeyCode::F)).or(letter.map(KeyCode::Char));
        match code {
            Some(KeyCode::Char('c' | 'z')) if modifiers == KeyModifiers::CONTROL => {
                Err(field.fault(format!("`{text}` belongs to the terminal"), "choose another key"))
            }
            Some(KeyCode::Char('i' | 'm' | '[')) if modifiers == KeyModifiers::CONTROL => {
                Err(field.fault(format!("terminals send `{text}` as Tab, Enter or Esc"), "choose another key"))
            }
            Some(code) => Ok(Self { code, modifiers }),
            None => Err(field
                .fault(format!("`{text}` is no key"), "write one character, or a name such as enter, f2 or ctrl-n")),
        }
    }

    fn label(self) -> String {
        let prefix = match self.modifiers {
            KeyModifiers::CONTROL => "Ctrl-",
            KeyModifiers::ALT => "Alt-",
            _ => "",
        };
        let named = NAMED.iter().find(|&&(.., code)| code == self.code).map(|&(_, label, _)| label.to_owned());
        format!("{prefix}{}", named.unwrap_or_else(|| self.code.to_string()))
    }
}

/// The modifiers that are not already in the character: Shift is, and so is AltGr, which Windows
/// reports as Ctrl and Alt together.
pub fn held(event: &KeyEvent) -> KeyModifiers {
    let held = event.modifiers - KeyModifiers::SHIFT;
    let is_alt_gr = event.code.as_char().is_some() && held == KeyModifiers::CONTROL | KeyModifiers::ALT;
    if is_alt_gr { KeyModifiers::NONE } else { held }
}

#[derive(Debug, Clone, Default)]
pub struct Keymap(Vec<(Key, Action)>);

impl Keymap {
    /// Replaces the keys of the actions that a `[keys]` table names. Two actions on one key is an error.
    pub fn patch(&mut self, table: &Fields<'_>) -> Result<(), Fault> {
        table.allow(&[&Action::ALL.iter().map(|action| action.name()).collect::<Vec<_>>()])?;
        self.0.retain(|(_, action)| table.get(action.name()).is_none());
        for &action in Action::ALL {
            for field in table.get(action.name()).map(Field::one_or_more).unwrap_or_default() {
                let key = Key::read(field)?;
                for newer in Action::SINCE_FIRST_RELEASE.into_iter().filter(|newer| table.get(newer.name()).is_none()) {
                    self.0.retain(|&binding| binding != (key, newer));
                }
                if let Some((_, other)) = self.0.iter().find(|&&(bound, other)| bound == key && other != action) {
                    let cause = format!("`{}` stands for both `{}` and `{}`", key.label(), other.name(), action.name());
                    return Err(field.fault(cause, format!("give `{}` another key as well", other.name())));
                }
                self.0.push((key, action));
            }
        }
        Ok(())
    }

    pub fn action(&self, event: &KeyEvent) -> Option<Action> {
        let key = Key { code: event.code, modifiers: held(event) };
        self.0.iter().find(|&&(bound, _)| bound == key).map(|&(_, action)| action)
    }

    /// The keys of an action as the screen writes them.
    pub fn labels(&self, action: Action) -> impl Iterator<Item = String> + '_ {
        self.0.iter().filter(move |&&(_, bound)| bound == action).map(|(key, _)| key.label())
    }
}
