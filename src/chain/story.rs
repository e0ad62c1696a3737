//! The difference between two plans in a planner's words, from public quantities alone.

use super::{Chain, ItemId, Order, Plan};
use crate::negotiation::{PartyId, count};
use crate::tolerance;

/// Enough to give each proposal of a ballot an item of its own.
const ITEMS_IN_TITLES: usize = 6;

/// How one item's orders differ.
struct Difference {
    item: ItemId,
    before: usize,
    after: usize,
    /// Orders that appear or go.
    moved: usize,
    /// Whether, on balance, production moves to later periods.
    is_later: bool,
}

impl Difference {
    /// The items whose orders differ, the most striking first: in number, then near the customer.
    fn list(chain: &Chain, from: &Plan, to: &Plan) -> Vec<Self> {
        let of = |item: ItemId| {
            let (old, new) = (&from.orders[item], &to.orders[item]);
            let gone = old.iter().filter(|order| to.quantity(item, order.period) == 0.0).count();
            let centre = |plan: &Plan| plan.orders[item].iter().map(|o| f64::from(o.period) * o.quantity).sum::<f64>();
            let (before, after) = (old.len(), new.len());
            Self { item, before, after, moved: 2 * gone + after - before, is_later: centre(to) > centre(from) }
        };
        let mut list: Vec<Self> =
            chain.item_ids().filter(|&item| !Order::are_alike(&from.orders[item], &to.orders[item])).map(of).collect();
        list.sort_by_key(|difference| {
            std::cmp::Reverse((difference.before.abs_diff(difference.after), difference.moved))
        });
        list
    }

    fn title(&self, chain: &Chain) -> String {
        let name = &chain.items[self.item].name;
        if self.before != self.after {
            format!("{name}: {}, not {}", count(self.after, "order"), self.before)
        } else if self.moved == 0 {
            format!("{name}: other lot sizes")
        } else {
            format!("{name} made {}", if self.is_later { "later" } else { "earlier" })
        }
    }

    fn phrase(&self, chain: &Chain) -> String {
        let name = &chain.items[self.item].name;
        if self.before != self.after {
            format!("{name} in {} instead of {}", count(self.after, "order"), self.before)
        } else if self.moved == 0 {
            format!("{name} in orders of other sizes")
        } else {
            format!("{name} made {}", if self.is_later { "later" } else { "earlier" })
        }
    }
}

pub fn titles(chain: &Chain, from: &Plan, to: &Plan, reader: Option<PartyId>) -> Vec<String> {
    let all = Difference::list(chain, from, to);
    let is_own = |difference: &&Difference| reader.is_none_or(|reader| chain.items[difference.item].party == reader);
    let own: Vec<&Difference> = all.iter().filter(is_own).collect();
    if own.is_empty() {
        return vec![
            "Your orders stay as they are".to_owned(),
            format!("Yours stay; others change {}", count(all.len(), "item")),
        ];
    }
    let mut titles: Vec<String> = own.iter().take(ITEMS_IN_TITLES).map(|difference| difference.title(chain)).collect();
    titles.push(format!("New orders for {}", count(own.len(), "item")));
    titles
}

pub fn gist(from: &Plan, to: &Plan) -> String {
    match [from, to].map(Plan::order_count) {
        [before, after] if after != before => format!("{} instead of {before}", count(after, "order")),
        _ => "as many orders, at other times".to_owned(),
    }
}

pub fn sentence(chain: &Chain, from: &Plan, to: &Plan, reader: PartyId) -> String {
    let all = Difference::list(chain, from, to);
    let Some(main) = all.first() else { return "The orders stay as they are.".to_owned() };
    let is_own = |difference: &&Difference| chain.items[difference.item].party == reader;
    let mut named: Vec<String> = all.iter().filter(is_own).take(2).map(|own| own.phrase(chain)).collect();
    if named.is_empty() {
        named.push(main.phrase(chain));
    }
    let mut text = named.join(", ");
    match all.len() - named.len() {
        0 => {}
        1 => text.push_str(", and 1 more item changes"),
        more => text.push_str(&format!(", and {more} more items change")),
    }
    let effects: Vec<String> = [stock_phrase(chain, from, to, reader), lateness_phrase(chain, from, to, reader)]
        .into_iter()
        .flatten()
        .collect();
    if !effects.is_empty() {
        format!("{text}; {}.", effects.join(", and "))
    } else if all.iter().any(|difference| is_own(&difference)) {
        format!("{text}.")
    } else {
        format!("{text}; your own orders and stock stay as they are.")
    }
}

/// Whether the reader's demand waits more or less. Each item counts by its share of its own total need.
fn lateness_phrase(chain: &Chain, from: &Plan, to: &Plan, reader: PartyId) -> Option<String> {
    let waiting = |plan: &Plan| -> f64 {
        let share = |item: ItemId| {
            let need = chain.flow(plan, item).needs.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            chain.backlog(plan, item).iter().sum::<f64>() / need
        };
        chain.items_of(reader).filter(|&item| chain.items[item].may_wait).map(share).sum()
    };
    let (before, after) = (waiting(from), waiting(to));
    let phrase = if (after - before).abs() <= tolerance::ABSOLUTE {
        return None;
    } else if before == 0.0 {
        "you deliver late"
    } else if after == 0.0 {
        "you deliver on time"
    } else if after > before {
        "your customers wait more"
    } else {
        "your customers wait less"
    };
    Some(phrase.to_owned())
}

/// Where the reader's stock rises or falls. Each item counts by its share of its own total need.
fn stock_phrase(chain: &Chain, from: &Plan, to: &Plan, reader: PartyId) -> Option<String> {
    let mut rise = vec![0.0; chain.periods];
    for item in chain.items_of(reader) {
        let (old, new) = (chain.held(from, item), chain.held(to, item));
        let need = chain.flow(from, item).needs.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for (period, rise) in rise.iter_mut().enumerate() {
            *rise += (new[period] - old[period]) / need;
        }
    }
    let sign = rise.iter().sum::<f64>().signum();
    let periods: Vec<usize> =
        (1..).zip(&rise).filter(|&(_, rise)| rise * sign > tolerance::ABSOLUTE).map(|(period, _)| period).collect();
    let (first, last, unit) = (periods.first()?, periods.last()?, &chain.period_name);
    let when = if first == last {
        format!("in {unit} {first}")
    } else if periods.len() == last - first + 1 {
        format!("in {unit}s {first} to {last}")
    } else {
        format!("between {unit}s {first} and {last}")
    };
    Some(format!("you hold {} stock {when}", if sign > 0.0 { "more" } else { "less" }))
}
