//! The plans that the workbench compares: a quick answer first, and then a better one.

use std::sync::Arc;

use crate::colony::Run;
use crate::scenario::{Fault, Setting, Source};
use crate::whatif::{Column, Parameter, Vary, exchange_plans, parameters};

/// Shares of the quick answer's budget. The base is planned only once, so most goes to the variant. In an
/// exchange the columns try each other's plans, which keeps luck out of their difference.
const FIRST_BASE: f64 = 0.5;
const FIRST_VARIANT: f64 = 0.7;
const FIRST_EXCHANGE: f64 = 0.2;
/// Shares of the full budget. Base and variant get the same, so that neither looks better for a longer search.
const REFINE_COLUMN: f64 = 0.4;
const EXCHANGE_BETWEEN: f64 = 0.05;
const LAST_EXCHANGE: f64 = 0.15;

/// The base, the variants that were kept, and last the one being worked on.
pub struct Study<K: Vary> {
    pub columns: Vec<Column<K>>,
    /// The figures of the last column.
    pub parameters: Arc<[Parameter]>,
    /// Whether this is the quick first answer.
    pub is_provisional: bool,
}

impl<K: Vary> Study<K> {
    /// Plans the variant with `settings`, from the last plan.
    pub fn answer(mut columns: Vec<Column<K>>, base: &Source, settings: &[Setting], run: &Run) -> Result<Self, Fault> {
        if columns.is_empty() {
            columns = vec![Column::plan("Base", base, &[], None, &run.part(0, FIRST_BASE))?; 2];
        }
        let last = columns.pop();
        columns.push(Column::plan("Variant", base, settings, last.as_ref(), &run.part(1, FIRST_VARIANT))?);
        exchange_plans(&mut columns, &run.part(2, FIRST_EXCHANGE));
        let parameters = parameters(&columns[columns.len() - 1].source, K::SCHEMA)?.into();
        Ok(Self { columns, parameters, is_provisional: true })
    }

    /// Searches on, for the base as for the variant.
    pub fn refined(mut columns: Vec<Column<K>>, parameters: Arc<[Parameter]>, run: &Run) -> Self {
        let last = columns.len() - 1;
        columns[0].refine(&run.part(0, REFINE_COLUMN));
        exchange_plans(&mut columns, &run.part(1, EXCHANGE_BETWEEN));
        columns[last].refine(&run.part(2, REFINE_COLUMN));
        exchange_plans(&mut columns, &run.part(3, LAST_EXCHANGE));
        Self { columns, parameters, is_provisional: false }
    }
}
