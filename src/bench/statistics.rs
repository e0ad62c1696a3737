//! The measures that the suites report.

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// `values` must not be empty.
pub fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

/// A sample's mean with its standard error, and how far its 95% confidence interval reaches to either side.
pub struct MeanEstimate {
    pub centre: f64,
    pub error: f64,
    pub reach: f64,
}

impl MeanEstimate {
    pub fn of(sample: &[f64]) -> Self {
        let (centre, freedom) = (mean(sample.iter().copied()), sample.len() as f64 - 1.0);
        let error = (mean(sample.iter().map(|value| (value - centre).powi(2))) / freedom).sqrt();
        // The 97.5% point of Student's distribution, by its expansion around the normal one.
        let quantile = 1.959964 + 2.372272 / freedom + 2.822499 / freedom.powi(2) + 2.555850 / freedom.powi(3);
        Self { centre, error, reach: error * quantile }
    }
}

/// By how many percent `value` lies above `reference`.
pub fn gap(value: f64, reference: f64) -> f64 {
    100.0 * (value - reference) / reference
}

/// Whether a cost is the best known, or below it.
pub fn is_at_best(cost: f64, best: f64) -> bool {
    /// The reference values are rounded to the cent, and so is ours, so equal costs can differ by one.
    const ROUNDING_GAP: f64 = 0.0101;
    cost < best + ROUNDING_GAP
}

/// The most memory that the process has held, in MB, where the system tells.
pub fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse::<f64>().ok().map(|kilobytes| kilobytes / 1024.0)
}
