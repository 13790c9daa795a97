//! An axis's range and ticks. A logarithmic axis is a linear one in log₁₀, as plotters' own can hang.

use crate::text::{power_of_ten, readable};

#[derive(Clone, Default)]
pub struct Axis {
    pub label: String,
    pub logarithmic: bool,
    /// Taken from the data if absent.
    pub range: Option<[f64; 2]>,
}

impl Axis {
    pub fn log(label: &str) -> Self {
        Self { label: label.into(), logarithmic: true, range: None }
    }

    pub fn linear(label: &str) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn over(self, low: f64, high: f64) -> Self {
        Self { range: Some([low, high]), ..self }
    }

    /// Not finite for a value that has no place, such as zero on a logarithmic axis.
    pub fn place(&self, value: f64) -> f64 {
        if self.logarithmic { libm::log10(value) } else { value }
    }

    /// The range to show, given that of the placed data. `rounded` widens it to whole decades.
    pub fn span(&self, [low, high]: [f64; 2], rounded: bool) -> [f64; 2] {
        let [low, high] = match self.range {
            Some(range) => range.map(|end| self.place(end)),
            None if self.logarithmic && rounded => [(low - 0.05).floor(), (high + 0.05).ceil()],
            None => [low - 0.05 * (high - low), high + 0.05 * (high - low)],
        };
        let least = if self.logarithmic { 0.5 } else { 1e-2 * low.abs().max(high.abs()).max(1e-100) };
        let missing = 0.5 * (least - (high - low)).max(0.0);
        [low - missing, high + missing]
    }

    /// At most about `most` ticks, each with its label.
    pub fn ticks(&self, [low, high]: [f64; 2], most: f64) -> Vec<(f64, String)> {
        let wanted = (high - low) / most.max(2.0);
        let multiples = |step: f64| {
            (0..40)
                .map(move |n| ((low / step).ceil() + f64::from(n)) * step)
                .take_while(move |&x| x <= high + 1e-9 * step)
        };
        if !self.logarithmic {
            return multiples(round_step(wanted)).map(|x| (x, readable(x))).collect();
        }
        if high.floor() - low.ceil() < 1.0 {
            let values = (-1..=1).flat_map(|decade| {
                [1.0, 2.0, 5.0].map(|digit| digit * libm::pow(10.0, high.floor() + f64::from(decade)))
            });
            return values
                .map(|value| (self.place(value), readable(value)))
                .filter(|(x, _)| (low..=high).contains(x))
                .collect();
        }
        multiples(if wanted <= 4.0 { wanted.ceil() } else { round_step(wanted) })
            .map(|x| (x, power_of_ten(x as i32)))
            .collect()
    }
}

/// The least of 1, 2 or 5 times a power of ten that is not below `size`.
pub fn round_step(size: f64) -> f64 {
    let decade = libm::pow(10.0, libm::log10(size).floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|&step| step >= size).unwrap_or(10.0 * decade)
}
