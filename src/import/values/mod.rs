//! Numbers, dates and lengths of time as people and programs write them.

mod bucket;
mod dates;
mod durations;
mod ids;
mod numbers;
mod periods;

pub use bucket::Bucket;
pub use dates::{DateOrder, from_serial, week_start};
pub use durations::{Duration, TimeUnit};
pub use ids::{loose, parts_with_quantities, split_code, task_names};
pub use numbers::{Decimal, is_blank, split_unit};
pub use periods::{PeriodLabel, When, times_of_columns};
