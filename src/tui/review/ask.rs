//! The questions that the import screen can ask, and what each answer does to the mapping.

use super::Review;
use super::answer::Answer;
use super::choices::{factor, parsed, set, values, wording, written};
use super::dialog::{Dialog, Entry};
use crate::import::mapping::{Conversion, ItemCosts, TableRule, amount};
use crate::import::{Choice, Examples, Key, Role, Subject};
use crate::negotiation::capitalised;
use crate::scenario::Model;
use crate::tui::Step;
use crate::tui::kinds::branches;

impl Review {
    /// Whether a holding rate is given, and some items have no unit cost to apply it to.
    fn needs_holding_amount(&self) -> bool {
        let refusals = &self.import.account.refusals;
        self.mapping.options.holding_rate.is_some()
            && refusals.iter().any(|refusal| refusal.subject == Subject::Choice(Choice::HoldingCost))
    }

    /// A choice's name and question, as the answers so far leave them.
    pub(super) fn wording(&self, choice: Choice) -> (&'static str, &'static str) {
        if choice == Choice::HoldingCost && self.needs_holding_amount() {
            return (
                "Cost of holding a unit, as an amount",
                "Some items have no unit cost, so your percentage gives them no holding cost. What does it cost to keep one unit of those for one period? Give an amount such as 0.5.",
            );
        }
        wording(choice)
    }

    pub(super) fn ask_choice(&mut self, choice: Choice) {
        let ((title, question), now) = (self.wording(choice), written(choice, &self.mapping.options));
        let entry = |&(name, meaning): &(&'static str, &str)| {
            (meaning.to_owned(), String::new(), Answer::Choose(choice, Some(name)))
        };
        self.dialog = Some(match values(choice) {
            [] => Dialog::typed(title, question, &now, Answer::Choose(choice, None)),
            values => Dialog::menu(
                title,
                question,
                values.iter().map(entry).collect(),
                values.iter().position(|(name, _)| *name == now).unwrap_or(0),
            ),
        });
    }

    pub(super) fn ask_role(&mut self, table: usize) {
        let Some(reading) = self.import.readings.get(table) else { return };
        let entry = |role: Role| {
            let rule = TableRule { role: Some(role), ..TableRule::for_sheet(&reading.sheet) };
            (capitalised(role.meaning()), role.example().to_owned(), Answer::Rule(Box::new(rule)))
        };
        let now = Role::ALL.iter().position(|&role| Some(role) == reading.role).unwrap_or(0);
        self.dialog =
            Some(Dialog::menu(&format!("What is {}?", reading.label()), "", Role::ALL.map(entry).into(), now));
    }

    pub(super) fn ask_key(&mut self, table: usize, position: usize) {
        let Some((reading, column)) =
            self.import.readings.get(table).and_then(|reading| Some((reading, reading.columns.get(position)?)))
        else {
            return;
        };
        let Some(role) = reading.role.filter(|&role| role != Role::Ignore) else { return self.ask_role(table) };
        let mut keys: Vec<Key> = [Key::Ignore].into_iter().chain(role.keys()).collect();
        // What the cells could be comes first.
        keys.sort_by_key(|&key| (key != Key::Ignore, !column.fits(key)));
        let entry = |&key: &Key| -> Entry {
            let rule =
                TableRule { columns: vec![(key, reading.name_of(column))], ..TableRule::for_sheet(&reading.sheet) };
            (capitalised(key.meaning()), key.name().to_owned(), Answer::Rule(Box::new(rule)))
        };
        let now = keys.iter().position(|&key| Some(key) == column.key).unwrap_or(0);
        let values: Examples =
            column.profile.samples.iter().map(|text| text.chars().take(30).collect::<String>()).collect();
        let help = if values.any() { format!("It holds {values}.") } else { "It is empty.".to_owned() };
        self.dialog =
            Some(Dialog::menu(&format!("What is {}?", column.title()), &help, keys.iter().map(entry).collect(), now));
    }

    pub(super) fn ask_end_product(&mut self, table: usize) {
        let Some(reading) = self.import.readings.get(table) else { return };
        let help = format!("Which item is {} the bill of? Type it as the orders name it.", reading.label());
        self.dialog = Some(Dialog::typed(
            "End product",
            &help,
            "",
            Answer::EndProduct(Box::new(TableRule::for_sheet(&reading.sheet))),
        ));
    }

    pub(super) fn ask_conversion(&mut self, conversion: &Conversion) {
        let Conversion { item, unit, of, .. } = conversion;
        let help = format!(
            "How many {} are one {} of {}? A fraction such as 1/12 will do.",
            of.name,
            unit.name,
            item.as_deref().unwrap_or("any item")
        );
        self.dialog = Some(Dialog::typed("Units", &help, "", Answer::Conversion(Box::new(conversion.clone()))));
    }

    pub(super) fn ask_item_costs(&mut self, row: usize) {
        let Some(Model::Chain(case)) = self.import.scenario.as_ref().map(|scenario| &scenario.model) else { return };
        let Some(item) = branches(&case.model).get(row).map(|branch| &case.model.items[branch.item]) else { return };
        let help = "What does one order of it cost? Leave the line empty to keep what it has.";
        self.dialog = Some(Dialog::typed(&item.name, help, "", Answer::SetupCostOf(item.id.clone())));
    }

    fn set_item_cost(
        &mut self,
        id: &str,
        text: &str,
        field: fn(&mut ItemCosts) -> &mut Option<f64>,
    ) -> Result<(), String> {
        let Some(cost) = parsed(text, amount)? else { return Ok(()) };
        self.change(|mapping| {
            let position = mapping.items.iter().position(|item| item.id == id).unwrap_or_else(|| {
                mapping.items.push(ItemCosts { id: id.to_owned(), ..ItemCosts::default() });
                mapping.items.len() - 1
            });
            *field(&mut mapping.items[position]) = Some(cost);
        });
        Ok(())
    }

    /// Carries out an answer. The error says what is wrong with the typed text.
    pub(super) fn take(&mut self, answer: Answer, text: &str) -> Result<Step, String> {
        match answer {
            Answer::Nothing => {}
            Answer::Leave => return Ok(Step::Close),
            Answer::Rule(rule) => self.change(|mapping| mapping.tables.push(*rule)),
            Answer::Choose(Choice::HoldingCost, _) if text.ends_with('%') && self.needs_holding_amount() => {
                return Err("give an amount, without a percent sign".to_owned());
            }
            Answer::Choose(choice, value) => {
                let mut options = self.mapping.options.clone();
                set(choice, value.unwrap_or(text), &mut options)?;
                self.change(|mapping| mapping.options = options);
            }
            Answer::EndProduct(_) if text.is_empty() => return Err("type the item's id".to_owned()),
            Answer::EndProduct(rule) => self.change(|mapping| {
                mapping.tables.push(TableRule { values: vec![(Key::Parent, text.to_owned())], ..*rule })
            }),
            Answer::Conversion(conversion) => {
                let factor = factor(text).ok_or("give a number above 0, such as 12, 0.5 or 1/900")?;
                self.change(|mapping| mapping.conversions.push(Conversion { factor, ..*conversion }));
            }
            Answer::SetupCostOf(id) => {
                self.set_item_cost(&id, text, |costs| &mut costs.setup_cost)?;
                let help = "What does it cost to keep one unit of it for one period? Leave the line empty to keep what it has.";
                self.dialog = Some(Dialog::typed(&id, help, "", Answer::HoldingCostOf(id.clone())));
            }
            Answer::HoldingCostOf(id) => self.set_item_cost(&id, text, |costs| &mut costs.holding_cost)?,
            Answer::Ask(choice) => self.ask_choice(choice),
            Answer::LookForGame => self.look_for_a_game(),
            Answer::Save(next) => return self.save(next),
            Answer::GoOn(next) => return self.go_on(next),
            Answer::SaveAs(next) => return self.save_as(text, next),
        }
        Ok(Step::Stay)
    }
}
