//! Saves an import's scenario and mapping, and goes on to what-if or a game.

use std::path::{Path, PathBuf};

use super::Review;
use super::answer::{Answer, Next};
use super::dialog::Dialog;
use crate::import::Choice;
use crate::report;
use crate::scenario::{Scenario, Source, extension, stem};
use crate::tui::Step;

impl Review {
    pub(super) fn ask_way_on(&mut self) {
        if self.import.finished().is_err() {
            (self.screen, self.rows[0]) = (super::Screen::Questions, 0);
            return self.notice = Some("Answer the questions marked ✗ first.".to_owned());
        }
        let game =
            if self.import.is_line() && self.import.scenario.as_ref().is_some_and(|scenario| scenario.parties() < 2) {
                ("Watch it being balanced", "the ants at work on your tasks")
            } else if self.is_flat() && !self.is_one_company() {
                ("Play a game", "with these settings there is nothing to win")
            } else {
                ("Play a game", "take one company's seat, and negotiate")
            };
        let entries = [
            (("Ask what if", "change a figure, and see the plan move"), Next::WhatIf),
            (game, Next::Game),
            (("Only save", "the scenario, and your answers as a mapping"), Next::Stay),
        ];
        let entries = entries.map(|((label, about), next)| (label.to_owned(), about.to_owned(), Answer::GoOn(next)));
        self.dialog = Some(Dialog::menu("Save and go on", "", entries.into(), 0));
    }

    pub(super) fn go_on(&mut self, next: Next) -> Result<Step, String> {
        if next == Next::Game && self.is_one_company() {
            self.ask_choice(Choice::SplitBy);
        } else if next == Next::Game && self.is_flat() {
            self.ask_about_flat_game();
        } else {
            return self.save(next);
        }
        Ok(Step::Stay)
    }

    /// Asks for a name, unless the user has given one and wants to go on.
    pub(super) fn save(&mut self, next: Next) -> Result<Step, String> {
        let name = self.targets.scenario.display().to_string();
        if self.saved.is_some() && next != Next::Stay {
            return self.save_as(&name, next);
        }
        let help = "The mapping is saved beside it. A file that either replaces is kept as .bak.";
        self.dialog = Some(Dialog::typed("Save the scenario as", help, &name, Answer::SaveAs(next)));
        Ok(Step::Stay)
    }

    pub(super) fn save_as(&mut self, name: &str, next: Next) -> Result<Step, String> {
        if name.is_empty() {
            return Err("type a file name".to_owned());
        }
        // The ending also keeps the scenario from replacing one of the tables.
        let path = if extension(Path::new(name)) == "toml" {
            PathBuf::from(name)
        } else {
            Path::new(name).with_added_extension("toml")
        };
        let mapping_path = self.targets.mapping_for(&path);
        let scenario = self.import.finished().map_err(|fault| fault.in_brief())?;
        let source = scenario
            .source
            .with(&[crate::scenario::Setting::new("name", crate::scenario::writer::quoted(&stem(&path)))])
            .map_err(|fault| fault.in_brief())?;
        for (path, text) in [(&path, &source.text), (&mapping_path, &self.import.full_mapping(&self.mapping).to_toml())]
        {
            let saved = report::back_up(path, text.as_bytes()).and_then(|_| report::save(path, text.as_bytes()));
            saved.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        self.notice = Some(format!("Saved as {} and {}.", path.display(), mapping_path.display()));
        let source = Source { name: path.display().to_string(), path: Some(path.clone()), ..source };
        (self.targets.scenario, self.targets.mapping, self.saved) = (path, mapping_path, Some(self.mapping.clone()));
        let scene = Scenario::parse(source).and_then(|scenario| match next {
            Next::WhatIf => self.launcher.workbench_on_top(&scenario).map(Step::Open),
            Next::Game => self.launcher.open(&scenario, &[]).map(Step::Open),
            Next::Stay => Ok(Step::Stay),
        });
        scene.map_err(|fault| fault.in_brief())
    }
}
