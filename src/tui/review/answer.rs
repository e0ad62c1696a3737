//! What choosing an entry of a dialog, or typing into it, means.

use crate::import::Choice;
use crate::import::mapping::{Conversion, TableRule};

#[derive(Clone)]
pub enum Answer {
    Nothing,
    Leave,
    /// Something about one table.
    Rule(Box<TableRule>),
    /// The value of a choice from a list; without one, it is typed.
    Choose(Choice, Option<&'static str>),
    /// Opens the question for a choice.
    Ask(Choice),
    LookForGame,
    /// These are typed.
    EndProduct(Box<TableRule>),
    Conversion(Box<Conversion>),
    SetupCostOf(String),
    HoldingCostOf(String),
    GoOn(Next),
    /// Goes on, whatever speaks against it.
    Save(Next),
    SaveAs(Next),
}

/// Where to go after saving.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Next {
    WhatIf,
    Game,
    Stay,
}
