//! A quantity's smallest and largest value in each bin of logarithmic time, so that memory does not grow with a run.

use crate::numeric::real::Pair;

/// The bits of a tick below its exponent and first four binary digits: sixteen bins to a doubling of time.
const WITHIN_BIN: u64 = (1 << 48) - 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    /// Of the last step in it.
    pub tick: f64,
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    pub bins: Vec<Bin>,
}

fn last_in_bin(tick: f64) -> f64 {
    f64::from_bits(tick.to_bits() | WITHIN_BIN)
}

impl History {
    /// The values must be finite.
    pub fn record(&mut self, mut ticks: &[f64], mut values: &[f64]) {
        while let Some(&first) = ticks.first() {
            let end = last_in_bin(first);
            let count = ticks.partition_point(|&tick| tick <= end);
            let ([low, high], tick) = (extremes(&values[..count]), ticks[count - 1]);
            match self.bins.last_mut() {
                Some(bin) if last_in_bin(bin.tick) == end => {
                    *bin = Bin { tick, low: low.min(bin.low), high: high.max(bin.high) }
                }
                _ => self.bins.push(Bin { tick, low, high }),
            }
            (ticks, values) = (&ticks[count..], &values[count..]);
        }
    }

    /// Each bin's time and largest value, after `convert`.
    pub fn peaks(&self, h: f64, convert: &dyn Fn(f64) -> f64) -> Vec<[f64; 2]> {
        self.bins.iter().map(|bin| [bin.tick * h, convert(bin.high.max(-bin.low))]).collect()
    }

    /// A path through both extremes of every bin.
    pub fn envelope(&self, h: f64) -> Vec<[f64; 2]> {
        let mut path: Vec<[f64; 2]> =
            self.bins.iter().flat_map(|bin| [[bin.tick * h, bin.low], [bin.tick * h, bin.high]]).collect();
        path.dedup();
        path
    }

    /// The largest value, or zero.
    pub fn highest(&self) -> f64 {
        self.bins.iter().fold(0.0, |highest, bin| bin.high.max(highest))
    }

    pub fn largest_magnitude(&self) -> f64 {
        self.bins.iter().fold(self.highest(), |largest, bin| largest.max(-bin.low))
    }
}

/// The least and greatest of some finite values.
pub fn extremes(values: &[f64]) -> [f64; 2] {
    let (mut low, mut high) = (Pair::splat(f64::INFINITY), Pair::splat(f64::NEG_INFINITY));
    let (fours, rest) = values.as_chunks::<4>();
    for four in fours {
        let (a, b) = (Pair::from_array([four[0], four[1]]), Pair::from_array([four[2], four[3]]));
        (low, high) = (low.fast_min(a.fast_min(b)), high.fast_max(a.fast_max(b)));
    }
    for &value in rest {
        (low, high) = (low.fast_min(value.into()), high.fast_max(value.into()));
    }
    let ([low_a, low_b], [high_a, high_b]) = (low.to_array(), high.to_array());
    [low_a.min(low_b) + 0.0, high_a.max(high_b) + 0.0]
}
