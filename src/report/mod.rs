//! Results out: one document, written as text, JSON or a file.

mod chain;
mod chain_stock;
mod chain_surplus;
mod chart;
mod comparison;
mod document;
mod games;
mod haulage;
mod html;
mod line;
mod numbers;
mod outcome;
mod role_cards;
mod save;
mod sheet;
mod split;
mod spreadsheet;
mod svg;
mod template;
mod text;
mod tour;

pub use chain_surplus::surplus;
pub use chart::Chart;
pub use comparison::{difference, of_comparison, of_frontier, side_by_side, verdict};
pub use document::Report;
pub use games::of_games;
pub use line::present_solution;
pub use outcome::{Present, of_outcome, of_plan, of_search};
pub use role_cards::role_cards;
pub use save::{back_up, save};
pub use sheet::{Cell, Sheet};
pub use spreadsheet::workbook;
pub use template::template;
pub use text::table;
pub use tour::present_tour;
