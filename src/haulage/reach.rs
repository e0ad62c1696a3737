//! Which depots can serve a load, and why none can.

use super::{Haulage, Load, LoadId, PlaceId};
use crate::negotiation::{PartyId, quantity};

impl Haulage {
    /// Who carries a load when everybody plans alone: its owner or, if it is out of their reach, the nearest
    /// depot that can serve it.
    pub(super) fn natural_carrier(&self, load: LoadId) -> Option<PartyId> {
        let able = self.depots().filter(|&depot| self.can_serve(depot, load));
        let rank = |depot: PlaceId| {
            (self.places[depot].depot != Some(self.loads[load].party), self.distance(depot, self.loads[load].from))
        };
        let ranked = able.map(|depot| (rank(depot), self.places[depot].depot));
        ranked.min_by(|a, b| a.0.0.cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)))?.1
    }

    /// One warning for each load that its owner could not carry alone.
    pub fn reach_warnings(&self) -> Vec<String> {
        let warning = |id: LoadId| {
            let (load, carrier) = (&self.loads[id], self.natural_carrier(id)?);
            (carrier != load.party).then(|| {
                format!(
                    "{}: out of its owner's reach, so planning alone gives it to {}",
                    load.id, self.carriers[carrier]
                )
            })
        };
        self.load_ids().filter_map(warning).collect()
    }

    /// Why no truck could carry a load even on its own, and what would help; `None` if one could.
    pub fn why_unservable(&self, id: LoadId) -> Option<(String, &'static str)> {
        if self.depots().any(|depot| self.can_serve(depot, id)) {
            return None;
        }
        let &Load { from, to, earliest, latest, .. } = &self.loads[id];
        let time = |from, to| self.distance(from, to) / self.speed;
        let least = |figure: &dyn Fn(PlaceId) -> f64| self.depots().map(figure).fold(f64::INFINITY, f64::min);
        let drive = time(from, to);
        let delivery = |depot| time(depot, from).max(earliest) + drive;
        let (arrival, trip, home) = (
            least(&delivery),
            least(&|depot| time(depot, from) + drive + time(to, depot)),
            least(&|depot| delivery(depot) + time(to, depot)),
        );
        Some(if self.depots().next().is_none() {
            ("there is no depot".to_owned(), "give a place `depot = \"PARTY\"`")
        } else if earliest + drive > latest {
            (
                format!(
                    "the drive takes {}, and its window is only {} long",
                    quantity(drive),
                    quantity(latest - earliest)
                ),
                "widen the window",
            )
        } else if arrival > latest {
            (
                format!("from the nearest depot it is delivered at {}, after its latest time", quantity(arrival)),
                "allow a later delivery, or add a depot",
            )
        } else if trip > self.max_away {
            (
                format!("the shortest round trip takes {}, more than `max_away`", quantity(trip)),
                "raise `max_away`, or add a depot",
            )
        } else if home > self.horizon {
            (format!("a truck would be home at {} at best, after the horizon", quantity(home)), "lengthen the horizon")
        } else {
            (
                "no one depot keeps to its window, `max_away` and the horizon together".to_owned(),
                "widen the window, or add a depot",
            )
        })
    }
}
