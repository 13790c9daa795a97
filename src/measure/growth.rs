//! How an error grows with time, from a fit to its running maximum.

use crate::numeric::fitted_slope;

/// A smaller exponent is no growth: over the fitted range it changes the error by less than a third.
const BOUNDED_BELOW: f64 = 0.12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Regime {
    Growing,
    Bounded,
    RoundOff,
    /// The error has reached the size of the solution. The exponent is that of its way there.
    Saturated,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    pub exponent: f64,
    pub regime: Regime,
}

pub fn running_maximum(peaks: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let raise = |highest: &mut f64, &[t, value]: &[f64; 2]| {
        *highest = highest.max(value);
        Some([t, *highest])
    };
    peaks.iter().scan(0.0, raise).collect()
}

impl Growth {
    /// Fits the last decade of time before the error passed `ceiling`. Rounding alone could cause an error of `floor`.
    pub fn fitted(peaks: &[[f64; 2]], floor: f64, ceiling: f64) -> Option<Self> {
        let curve = running_maximum(peaks);
        let (largest, below) = (curve.last()?[1], curve.partition_point(|point| point[1] < ceiling));
        let saturated = below < curve.len();
        let curve = &curve[..if below >= 4 { below } else { curve.len() }];
        let end = curve.last()?[0];
        let in_range = curve.iter().filter(|&&[t, value]| t >= 0.1 * end && value > 0.0);
        let points: Vec<[f64; 2]> = in_range.map(|point| point.map(libm::log)).collect();
        let exponent = if largest == 0.0 { 0.0 } else { fitted_slope(&points).filter(|_| points.len() >= 4)? };
        let regime = match () {
            () if largest <= floor => Regime::RoundOff,
            () if saturated && (below < 4 || largest < 100.0 * ceiling) => Regime::Saturated,
            () if exponent < BOUNDED_BELOW => Regime::Bounded,
            () => Regime::Growing,
        };
        Some(Self { exponent, regime })
    }

    pub fn label(self) -> String {
        match self.regime {
            Regime::Growing => format!("slope {:.2}", self.exponent),
            Regime::Bounded => "bounded".into(),
            Regime::RoundOff if self.exponent < BOUNDED_BELOW => "round-off".into(),
            Regime::RoundOff => format!("round-off, {:.2}", self.exponent),
            Regime::Saturated => format!("{:.2}, saturated", self.exponent.max(0.0)),
        }
    }
}
