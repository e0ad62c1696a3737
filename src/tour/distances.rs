//! Distances as `auto` reads them, and each city's nearest others.

use rayon::prelude::*;

use super::params::{MOST_STORED, MOST_STORED_GEOGRAPHIC, NEIGHBOURS};
use super::{Cities, Metric, edges};

pub struct Distances<'a> {
    cities: &'a Cities,
    /// Row by row; empty if there are too many cities.
    matrix: Vec<f64>,
    /// By city, the nearest first.
    pub near: Vec<Vec<usize>>,
}

impl<'a> Distances<'a> {
    pub fn new(cities: &'a Cities) -> Self {
        let count = cities.len();
        let most_stored = if cities.metric == Metric::Geographic { MOST_STORED_GEOGRAPHIC } else { MOST_STORED };
        let pairs = if count <= most_stored { count * count } else { 0 };
        let matrix = (0..pairs).into_par_iter().map(|pair| cities.distance(pair / count, pair % count)).collect();
        let mut distances = Self { cities, matrix, near: Vec::new() };
        distances.near = (0..count).into_par_iter().map(|city| distances.nearest(city)).collect();
        distances
    }

    fn nearest(&self, city: usize) -> Vec<usize> {
        let mut near: Vec<(f64, usize)> = Vec::with_capacity(NEIGHBOURS + 1);
        for other in (0..self.cities.len()).filter(|&other| other != city) {
            let distance = self.between(city, other);
            if near.len() < NEIGHBOURS || distance < near[NEIGHBOURS - 1].0 {
                near.insert(near.partition_point(|known| known.0 <= distance), (distance, other));
                near.truncate(NEIGHBOURS);
            }
        }
        near.into_iter().map(|(_, other)| other).collect()
    }

    #[inline]
    pub fn between(&self, from: usize, to: usize) -> f64 {
        if self.matrix.is_empty() { self.cities.distance(from, to) } else { self.matrix[from * self.cities.len() + to] }
    }

    /// The length of a round trip.
    pub fn around(&self, order: &[usize]) -> f64 {
        edges(order).map(|(from, to)| self.between(from, to)).sum()
    }
}
