//! The plan that needs no search.

use std::collections::BTreeMap;

use super::plan::tidy;
use super::{Chain, Order, Plan};
use crate::tolerance::{SEARCH_RELATIVE, SHORT_SUM};

impl Plan {
    /// Orders exactly what is short of the needs and the safety stock, as late as possible. Demand that
    /// may wait does so until its item can arrive, rather than make an order past due.
    pub fn lot_for_lot(chain: &Chain) -> Self {
        let mut orders: Vec<Vec<Order>> = Vec::with_capacity(chain.items.len());
        for (id, item) in chain.item_ids().zip(&chain.items) {
            // What comes in less what goes out, in the periods where anything does.
            let mut moves: BTreeMap<i32, f64> = BTreeMap::new();
            let mut total_need = item.peak_safety_stock();
            let outside = (1..).zip(item.demand.iter().copied()).chain([(1, item.owed)]);
            let inside = chain.users[id].iter().flat_map(|&(user, per_unit)| {
                orders[user].iter().map(move |order| (order.period, order.quantity * per_unit))
            });
            for (period, need) in outside.chain(inside).filter(|&(_, need)| need > 0.0) {
                *moves.entry(period).or_default() -= need;
                total_need += need;
            }
            for (period, &receipt) in (1..).zip(&item.receipts) {
                *moves.entry(period).or_default() += receipt;
            }
            // A safety stock can call for an order in a period in which nothing moves.
            for period in 1..=item.safety_stock.len() as i32 {
                moves.entry(period).or_default();
            }
            let waits_until = chain.first_arrival(id).min(chain.periods) as i32;
            if item.may_wait {
                moves.entry(waits_until).or_default();
            }
            let (mut stock, mut row) = (item.opening_stock, Vec::new());
            for (period, change) in moves {
                stock += change;
                if item.may_wait && period < waits_until {
                    continue;
                }
                let shortage = chain.safety_stock(id, period) - stock;
                if shortage > total_need * SEARCH_RELATIVE {
                    let quantity = tidy(item.lot_for(shortage), item.order_yield.order_for(total_need) * SHORT_SUM);
                    stock += item.order_yield.of(quantity);
                    row.push(Order { period: period - item.lead_time as i32, quantity });
                }
            }
            orders.push(row);
        }
        Self { orders }
    }
}
