//! The cost function against plans priced by another program, and what a move costs in time.

use std::collections::BTreeMap;
use std::time::Instant;

use super::chain_data::{class, load};
use super::{Bench, Failure, Reference, mean, peak_memory};
use crate::chain::{Chain, Order, Plan};
use crate::colony::{Budget, Run};
use crate::negotiation::{Case, Kind, Mechanism, Terms, solve};
use crate::report::{Cell, Sheet};
use crate::scenario::{Fault, read_text};

/// The effort for the plan that is timed: enough to make it a typical one.
const PLAN_EFFORT: u64 = 100_000;
/// The moves timed for each item. More of them weigh the search's set-up less, and take longer.
const MOVES_PER_ITEM: u64 = 800;
/// The length of the solve after which peak memory is read.
const GROWTH_SECONDS: f64 = 2.0;

pub fn run(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let rows = class(bench, "large")?;
    let mut priced = Sheet::new("Plans priced by another program", ["Instance", "Published", "Ours"]);
    let mut times: Vec<[f64; 4]> = Vec::new();
    for row in &rows {
        let case = load(row, 5)?;
        if let Some((published, plan)) = priced_plan(bench, row, &case.model)? {
            priced.push([row.text("file").into(), Cell::Fixed(published, 2), case.price(plan)?.total.into()]);
        }
        times.push(microseconds(bench, &case)?);
        (bench.log)(format!("{}: {:.2?} microseconds", row.text("file"), times[times.len() - 1]));
    }
    let geometric = |column: usize| mean(times.iter().map(|row| row[column].ln())).exp();
    let mut speed = Sheet::new("Time per plan on one core, geometric means", ["Step", "Microseconds", "Times faster"]);
    let steps = ["Whole plan, by the search", "Whole plan, by the checker", "A veto move", "A compensation move"];
    for (column, step) in steps.into_iter().enumerate() {
        speed.push([step.into(), Cell::Fixed(geometric(column), 3), Cell::Fixed(geometric(0) / geometric(column), 1)]);
    }
    let mut sheets = vec![priced, speed];
    if let Some(row) = rows.last() {
        sheets.push(growth(bench, &load(row, 5)?, row)?);
    }
    Ok(sheets)
}

/// The time to price a whole plan in two ways, and to make and price a move of each mechanism.
fn microseconds(bench: &Bench<'_>, case: &Case<Chain>) -> Result<[f64; 4], Failure> {
    const REPEATS: u32 = 20;
    let plan = case.plan_alone(&Run::new(bench.seed, Budget::Effort(PLAN_EFFORT)))?.plan;
    let start = Instant::now();
    for _ in 0..REPEATS {
        std::hint::black_box(case.price(Plan::clone(&plan))?);
    }
    let checker = (start.elapsed() / REPEATS).as_secs_f64() * 1e6;
    let whole = case.model.time_whole_plan(&plan, case.honest_delegates(Mechanism::Veto, &plan), REPEATS);
    let veto = per_move(bench, case, Mechanism::Veto, &case.model.first_plan())?;
    Ok([whole.as_secs_f64() * 1e6, checker, veto, per_move(bench, case, Mechanism::Compensation, &plan)?])
}

/// Microseconds per evaluated plan of a whole search on one core, its set-up included.
fn per_move(bench: &Bench<'_>, case: &Case<Chain>, mechanism: Mechanism, plan: &Plan) -> Result<f64, Failure> {
    let run = Run::new(bench.seed, Budget::Effort(MOVES_PER_ITEM * case.model.items.len() as u64));
    let start = Instant::now();
    case.improve(Terms { colony: mechanism == Mechanism::Veto, ..Terms::of(mechanism) }, plan, &run)?;
    Ok(start.elapsed().as_secs_f64() * 1e6 / run.evaluations() as f64)
}

/// An instance against ten copies of it side by side. Peak memory only rises, so the small one goes first.
fn growth(bench: &Bench<'_>, case: &Case<Chain>, row: &Reference) -> Result<Sheet, Failure> {
    let title = format!("Growth: {} and ten copies of it", row.text("file"));
    let mut sheet = Sheet::new(title, ["Items", "Periods", "Microseconds per move", "Peak MB"]);
    let mut measure = |case: &Case<Chain>| -> Result<(), Failure> {
        let outcome = solve(case, Terms::of(Mechanism::Compensation), &bench.timed(GROWTH_SECONDS))?;
        let time = per_move(bench, case, Mechanism::Compensation, &outcome.alone.plan)?;
        let memory = peak_memory().map_or(Cell::Empty, |megabytes| Cell::Fixed(megabytes, 0));
        sheet.push([case.model.items.len().into(), case.model.periods.into(), Cell::Fixed(time, 3), memory]);
        Ok(())
    };
    measure(case)?;
    measure(&super::chain_data::load_copies(row, 10)?)?;
    Ok(sheet)
}

/// Reads `priced-plans/NAME.sol` if it exists: a total, and a row of release flags per item. An
/// item's first need always gets an order, and each later flag starts a new one.
fn priced_plan(bench: &Bench<'_>, row: &Reference, chain: &Chain) -> Result<Option<(f64, Plan)>, Fault> {
    let path = bench.folder.join("priced-plans").join(row.path().with_extension("sol").file_name().unwrap_or_default());
    if !path.exists() {
        return Ok(None);
    }
    let text = read_text(&path)?;
    let lines: Vec<&str> = text.lines().collect();
    let damaged =
        || Fault::new(path.display(), "this is not a total with one row of flags per item", "use an unchanged file");
    let total = lines.get(1).and_then(|line| line.rsplit(' ').next()?.parse().ok()).ok_or_else(damaged)?;
    let mut plan = Plan { orders: vec![Vec::new(); chain.items.len()] };
    for id in chain.item_ids() {
        let item = &chain.items[id];
        let flags = item.id.parse::<usize>().ok().and_then(|number| lines.get(number + 2)).ok_or_else(damaged)?;
        let (mut lots, mut order) = (BTreeMap::<i32, f64>::new(), None);
        for (period, need) in (1 - item.lead_time as i32..).zip(chain.flow(&plan, id).needs) {
            let is_flagged = period >= 1 && flags.as_bytes().get(period as usize - 1) == Some(&b'1');
            let starts_order = if order.is_some() { is_flagged } else { need > 0.0 };
            if starts_order {
                order = Some(period);
            }
            if need > 0.0
                && let Some(order) = order
            {
                *lots.entry(order).or_default() += need;
            }
        }
        plan.orders[id] = lots.into_iter().map(Order::from).collect();
    }
    Ok(Some((total, plan)))
}
