//! How a search is watched, paused and stopped from outside.

/// A trail shrunk for drawing: shares from 0 to 1, row by row.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct HeatMap {
    pub columns: usize,
    pub cells: Vec<f32>,
}

impl HeatMap {
    /// No screen has more rows or columns to spare than this.
    const MOST: usize = 160;

    /// Samples `share(row, column)`, skipping evenly where the table is larger than any screen.
    pub fn sample(rows: usize, columns: usize, share: impl Fn(usize, usize) -> f64) -> Self {
        let (height, width) = (rows.min(Self::MOST), columns.min(Self::MOST));
        let cells = (0..height * width)
            .map(|cell| share(cell / width * rows / height, cell % width * columns / width) as f32)
            .collect();
        Self { columns: width, cells }
    }

    pub fn rows(&self) -> usize {
        self.cells.len().checked_div(self.columns).unwrap_or(0)
    }
}

/// One of several competing groups of ants.
#[derive(Debug, Clone, PartialEq)]
pub struct Population {
    pub name: &'static str,
    pub ants: usize,
    /// Those among them who also read the rival's trail.
    pub spies: usize,
    /// Its best plan in public terms.
    pub best: String,
    pub is_leading: bool,
}

/// The public state of a colony at one moment. It holds no cost.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ColonyState {
    pub heat: HeatMap,
    /// From 0 (every choice equally likely) to 1 (the ants all walk one path).
    pub settled: f64,
    /// Where populations compete: each one's latest generation.
    pub populations: Vec<Population>,
    /// Where the search is for a path: the best so far, and the trail's strongest steps with their shares.
    pub path: Vec<usize>,
    pub steps: Vec<(usize, usize, f32)>,
}

impl ColonyState {
    /// The state of a search for a closed path. `levels` gives the pheromone from one node to others.
    pub fn of_paths(path: &[usize], levels: impl Fn(usize) -> Vec<(usize, f64)>) -> Self {
        let (mut steps, mut settled) = (Vec::new(), 0.0);
        for from in 0..path.len() {
            let mut levels = levels(from);
            let total: f64 = levels.iter().map(|level| level.1).sum();
            levels.sort_by(|a, b| b.1.total_cmp(&a.1));
            // On a settled trail each node has two strong steps: one in, one out.
            settled += levels.iter().take(2).map(|level| level.1 / total).sum::<f64>() / path.len() as f64;
            steps.extend(
                levels
                    .iter()
                    .take(5)
                    .map(|&(to, level)| (from, to, (level / total) as f32))
                    .filter(|step| step.2 > 0.04),
            );
        }
        Self { settled, path: path.to_vec(), steps, ..Self::default() }
    }
}

/// The outside of a running search.
pub trait Watcher: Send + Sync {
    /// Called every few hundred plans with the counts since the last call. It may block to pause
    /// the search, and returns false to stop it.
    fn proceed(&self, _evaluated: u64, _approved: u64) -> bool {
        true
    }

    /// Offers the colony's state. It is built only if `colony_state` is called.
    fn observe(&self, _pulse: &dyn Fn() -> ColonyState) {}
}

/// Lets a search run undisturbed.
pub struct Unwatched;

impl Watcher for Unwatched {}
