//! The styles of the screens. Colour never carries a meaning alone.

use ratatui::style::{Color, Modifier, Style};

use crate::negotiation::PartyId;
use crate::scenario::{Fault, Field, Fields};

#[derive(Debug, Clone, Default)]
pub struct Theme {
    pub accent: Style,
    pub muted: Style,
    /// For lines in a chart, where only a colour has an effect.
    pub faint: Style,
    pub border: Style,
    pub selected: Style,
    pub good: Style,
    pub bad: Style,
    pub warning: Style,
    parties: Vec<Style>,
}

impl Theme {
    /// Replaces the styles that a `[theme]` table names.
    pub fn patch(&mut self, table: &Fields<'_>) -> Result<(), Fault> {
        let styles = [
            ("accent", &mut self.accent),
            ("muted", &mut self.muted),
            ("faint", &mut self.faint),
            ("border", &mut self.border),
            ("selected", &mut self.selected),
            ("good", &mut self.good),
            ("bad", &mut self.bad),
            ("warning", &mut self.warning),
        ];
        table.allow(&[&styles.each_ref().map(|(name, _)| *name), &["parties"]])?;
        for (name, style) in styles {
            *style = table.optional(name, read_style)?.unwrap_or(*style);
        }
        if let Some(field) = table.get("parties") {
            self.parties = field.one_or_more().into_iter().map(read_style).collect::<Result<_, Fault>>()?;
        }
        Ok(())
    }

    pub fn party(&self, party: PartyId) -> Style {
        party.0.checked_rem(self.parties.len()).map_or(Style::new(), |index| self.parties[index])
    }
}

fn read_style(field: Field<'_>) -> Result<Style, Fault> {
    field.text()?.split_whitespace().try_fold(Style::new(), |style, word| {
        if let Some(modifier) = Modifier::from_name(&word.to_uppercase()) {
            return Ok(style.add_modifier(modifier));
        }
        word.parse::<Color>().map(|colour| style.fg(colour)).map_err(|_| {
            field.fault(
                format!("`{word}` is no colour or style"),
                "use a colour such as cyan or #3aa7a7, or bold, dim, italic, underlined or reversed",
            )
        })
    })
}
