//! Cities and the distances between them, as TSPLIB defines those (Reinelt, 1995, section 2).

use crate::negotiation::{About, Violation};

#[derive(Debug, Clone, PartialEq)]
pub enum Metric {
    /// Rounded to the nearest whole number, unless exact distances are asked for.
    Euclidean {
        is_exact: bool,
    },
    Ceiling,
    /// The pseudo-Euclidean distance of the att instances.
    Att,
    /// Latitudes and longitudes as degrees and minutes, on an ideal sphere.
    Geographic,
    /// Row by row, every pair.
    Explicit(Vec<f64>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Cities {
    pub about: About,
    pub metric: Metric,
    /// For an explicit matrix these serve only to draw it.
    pub points: Vec<[f64; 2]>,
}

impl Cities {
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// The same cities without TSPLIB's rounding, if their distances are plain Euclidean ones.
    pub fn with_exact_distances(&self) -> Option<Self> {
        matches!(self.metric, Metric::Euclidean { .. })
            .then(|| Self { metric: Metric::Euclidean { is_exact: true }, ..self.clone() })
    }

    pub fn is_rounded(&self) -> bool {
        match &self.metric {
            Metric::Explicit(weights) => weights.iter().all(|weight| weight.fract() == 0.0),
            metric => *metric != Metric::Euclidean { is_exact: true },
        }
    }

    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        let (a, b) = (self.points[from], self.points[to]);
        let squared = || (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2);
        match &self.metric {
            Metric::Euclidean { is_exact: true } => squared().sqrt(),
            Metric::Euclidean { is_exact: false } => (squared().sqrt() + 0.5) as i64 as f64,
            Metric::Ceiling => squared().sqrt().ceil(),
            Metric::Att => (squared() / 10.0).sqrt().ceil(),
            Metric::Geographic if from == to => 0.0,
            Metric::Geographic => geographic(a, b),
            Metric::Explicit(weights) => weights[from * self.len() + to],
        }
    }

    /// The plain checker: a tour's length, if it visits every city once.
    pub fn check(&self, tour: &[usize]) -> Result<f64, Violation> {
        let mut sorted = tour.to_vec();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..self.len()) {
            return Err(Violation("every city must be visited exactly once".to_owned()));
        }
        Ok(edges(tour).map(|(from, to)| self.distance(from, to)).sum())
    }

    /// Where to draw a city: east, then north.
    pub fn position(&self, city: usize) -> (f64, f64) {
        let [first, second] = self.points[city];
        if self.metric == Metric::Geographic { (second, first) } else { (first, second) }
    }
}

/// A round trip with its length.
#[derive(Debug, Clone)]
pub struct Tour {
    pub order: Vec<usize>,
    pub length: f64,
}

impl Tour {
    pub fn edges_both_ways(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        edges(&self.order).flat_map(|(from, to)| [(from, to), (to, from)])
    }
}

/// Each city of a tour with the next.
pub fn edges(tour: &[usize]) -> impl Iterator<Item = (usize, usize)> + '_ {
    tour.iter().copied().zip(tour.iter().copied().cycle().skip(1))
}

/// The published optima rest on this value of pi, and on degrees being cut off, not rounded.
fn geographic(from: [f64; 2], to: [f64; 2]) -> f64 {
    #[expect(clippy::approx_constant, reason = "TSPLIB prescribes these digits")]
    const PI: f64 = 3.141592;
    const RADIUS: f64 = 6378.388;
    let [[north, east], [other_north, other_east]] =
        [from, to].map(|point| point.map(|angle| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0));
    let across = (east - other_east).cos();
    let cosine = 0.5 * ((1.0 + across) * (north - other_north).cos() - (1.0 - across) * (north + other_north).cos());
    (RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0).trunc()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The corners of a rectangle of 3 by 4.
    fn rectangle() -> Cities {
        let points = vec![[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [0.0, 4.0]];
        Cities { about: About::default(), metric: Metric::Euclidean { is_exact: false }, points }
    }

    #[test]
    fn the_checker_measures_a_tour_with_its_way_back() {
        assert_eq!(rectangle().check(&[2, 3, 0, 1]), Ok(14.0));
        assert_eq!(rectangle().check(&[0, 2, 1, 3]), Ok(18.0));
    }

    #[test]
    fn the_checker_refuses_a_city_that_is_missing_repeated_or_unknown() {
        let tours: [&[usize]; 6] =
            [&[], &[0, 1, 2], &[0, 1, 2, 2], &[0, 1, 2, 3, 0], &[0, 1, 2, 4], &[0, 1, 2, 3, usize::MAX]];
        for tour in tours {
            let refusal = Violation("every city must be visited exactly once".to_owned());
            assert_eq!(rectangle().check(tour), Err(refusal), "{tour:?}");
        }
    }
}
