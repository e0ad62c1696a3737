//! Numbers as reports store them.

use serde_json::Value;

/// Up to this size an `f64` holds whole numbers exactly.
const LARGEST_WHOLE: f64 = 1e15;

/// A whole number is written without decimals.
pub fn json_number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < LARGEST_WHOLE { (value as i64).into() } else { value.into() }
}

/// Without the noise that sums and differences leave in the last digits.
pub fn six_decimals(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
