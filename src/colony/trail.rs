//! A table of pheromone values.

/// Pheromone on a rectangle of choices. What a row and a column mean is up to the scenario kind.
#[derive(Debug, Clone)]
pub struct Trail {
    columns: usize,
    values: Vec<f32>,
}

impl Trail {
    pub fn new(rows: usize, columns: usize, level: f64) -> Self {
        Self { columns, values: vec![level as f32; rows * columns] }
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> f64 {
        f64::from(self.values[row * self.columns + column])
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.columns..][..self.columns]
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, level: f64) {
        self.values[row * self.columns + column] = level as f32;
    }

    /// Adds pheromone to one choice.
    #[inline]
    pub fn deposit(&mut self, row: usize, column: usize, amount: f64) {
        self.values[row * self.columns + column] += amount as f32;
    }

    /// Lets the share `rate` of every value evaporate.
    pub fn evaporate(&mut self, rate: f64) {
        let kept = (1.0 - rate) as f32;
        // The floor keeps values out of the subnormal range, where arithmetic is slow.
        self.values.iter_mut().for_each(|value| *value = (*value * kept).max(1e-30));
    }

    /// Keeps every value within the bounds of a max-min ant system (Stützle and Hoos, 2000).
    pub fn clamp(&mut self, least: f64, most: f64) {
        self.values.iter_mut().for_each(|value| *value = value.clamp(least as f32, most as f32));
    }
}
