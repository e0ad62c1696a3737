//! The figures of a bar chart, apart from how it is drawn.

#[derive(Debug, Clone, PartialEq)]
pub struct Chart {
    pub title: String,
    /// What each row's values stand for.
    pub series: Vec<String>,
    pub rows: Vec<(String, Vec<f64>)>,
    /// Whether a row's values add up to one bar, or stand side by side.
    pub is_stacked: bool,
}

impl Chart {
    pub fn new(title: impl Into<String>, series: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            title: title.into(),
            series: series.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            is_stacked: false,
        }
    }

    pub fn stacked(self) -> Self {
        Self { is_stacked: true, ..self }
    }

    pub fn push(&mut self, label: impl Into<String>, values: impl IntoIterator<Item = f64>) {
        self.rows.push((label.into(), values.into_iter().collect()));
    }
}
