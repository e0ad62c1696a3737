//! Assemblies that a plan makes beyond all need, because holding their parts would cost more.

use crate::chain::{Chain, ItemId, Plan};
use crate::negotiation::{Case, count, quantity};
use crate::tolerance;

/// One sentence on the assembly with the largest surplus. `None` if there is none.
pub fn surplus(case: &Case<Chain>, plan: &Plan) -> Option<String> {
    let chain = &case.model;
    let mut found = Vec::new();
    for id in chain.item_ids().filter(|&id| !chain.items[id].components.is_empty()) {
        let Some(spare) = unneeded(chain, plan, id) else { continue };
        let Some(reason) = reason(case, plan, id) else { continue };
        found.push((id, spare, reason));
    }
    let &(id, spare, reason) = found.iter().max_by(|one, other| one.1.total_cmp(&other.1))?;
    let made: f64 = plan.orders[id].iter().map(|order| order.quantity).sum();
    let others = match found.len() - 1 {
        0 => String::new(),
        more => format!(", and too much of {}", count(more, "other item")),
    };
    Some(format!(
        "The plan makes {} {} where {} would do{others}: it uses up spare parts, as {reason}.",
        quantity(made),
        chain.items[id].name,
        quantity(made - spare)
    ))
}

/// How much less of an item could be ordered, within its lot rules and its safety stock. `None` if nothing.
fn unneeded(chain: &Chain, plan: &Plan, id: ItemId) -> Option<f64> {
    let (item, orders) = (&chain.items[id], &plan.orders[id]);
    let stock = chain.flow(plan, id).stock;
    let mut cut = 0.0;
    // From the last order back, each gives up what is never used after it arrives.
    for order in orders.iter().rev() {
        let arrival = (order.period + item.lead_time as i32).max(1);
        let above_safety = |period: i32| stock[period as usize - 1] - chain.safety_stock(id, period);
        let lowest = (arrival..=chain.periods as i32).map(above_safety).fold(f64::INFINITY, f64::min);
        let shortage = item.order_yield.of(order.quantity + cut) - lowest;
        let noise = tolerance::PRINTED * order.quantity;
        if shortage <= noise {
            cut += order.quantity;
            continue;
        }
        let smallest = item.lot_for(shortage);
        if order.quantity - smallest > noise {
            cut += order.quantity - smallest;
        }
        break;
    }
    (cut > 0.0).then_some(cut)
}

/// Why spare parts cost less once they are built into this item. `None` if they do not.
fn reason(case: &Case<Chain>, plan: &Plan, id: ItemId) -> Option<&'static str> {
    let (chain, item) = (&case.model, &case.model.items[id]);
    let holding = |id: ItemId| {
        let rates = case.ledgers[chain.items[id].party].rates(id, chain.periods as i32);
        rates.map_or(0.0, |(_, holding)| holding)
    };
    let of_parts: f64 = item.components.iter().map(|&(part, quantity)| holding(part) * quantity).sum();
    let own = item.order_yield.of(holding(id));
    if own < of_parts * (1.0 - tolerance::PRINTED) {
        return Some("the assembly is cheaper to hold than they are");
    }
    let periods_left = chain.periods as f64 + 1.0 - f64::from(plan.orders[id].last()?.period);
    let periods_in_stock = periods_left - item.lead_time as f64;
    let is_cheaper = own * periods_in_stock < of_parts * periods_left * (1.0 - tolerance::PRINTED);
    is_cheaper.then_some("they cost nothing to hold during the assembly's lead time")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{Model, Scenario, Source};

    /// For a plan that makes 50 stools where 10 are sold.
    fn sentence(stool: &str) -> Option<String> {
        let text = format!(
            r#"format = 1
name = "Stools"
kind = "chain"
periods = 2
item = [
  {{ id = "stool", setup_cost = 9, demand = [10, 0], components = {{ leg = 3 }}, {stool} }},
  {{ id = "leg", setup_cost = 9, holding_cost = 1, opening_stock = 150 }},
]"#
        );
        let scenario = Scenario::parse(Source::from_text("stools.toml", text)).unwrap();
        let Model::Chain(case) = &scenario.model else { panic!() };
        surplus(case, &Plan { orders: vec![vec![(1, 50.0).into()], Vec::new()] })
    }

    #[test]
    fn a_surplus_is_named_unless_a_rule_forces_it() {
        assert!(sentence("holding_cost = 1").unwrap().contains("makes 50 stool where 10 would do"));
        assert!(sentence("holding_cost = 1, min_lot = 20").unwrap().contains("where 20 would do"));
        assert_eq!(sentence("holding_cost = 1, min_lot = 50"), None);
        assert_eq!(sentence("holding_cost = 1, safety_stock = 40"), None);
        assert_eq!(sentence("holding_cost = 4"), None);
    }
}
