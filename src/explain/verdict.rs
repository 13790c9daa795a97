//! A verdict in a word or two, and a loss in a sentence.

use crate::judge::{Cause, Judgement, Verdict};

/// The text for a legend or a table.
pub fn label(judgement: Judgement) -> String {
    match (judgement.verdict, judgement.exponent) {
        (Verdict::Undecided, _) => "undecided".into(),
        (Verdict::RoundOff, _) => "round-off".into(),
        (Verdict::Bounded, _) => "bounded".into(),
        (Verdict::Growing, Some(exponent)) => format!("slope {exponent:.2}"),
        (Verdict::Growing, None) => "growing".into(),
        (Verdict::Exponential, _) => "exponential".into(),
        (Verdict::Lost, Some(exponent)) => format!("slope {exponent:.1}, lost"),
        (Verdict::Lost, None) => "lost".into(),
    }
}

/// What happened, and what would help. It is `None` where the run's own failure says so.
/// The orientation is −1 where the motion grows as H falls.
pub fn loss(cause: Cause, orientation: f64, is_adaptive: bool) -> Option<String> {
    let (what, effect) = match cause {
        Cause::Ended => return None,
        Cause::Outlived => {
            return Some("the true motion has reached infinity, so later steps follow no solution".into());
        }
        Cause::Gained | Cause::Drained => {
            let has_risen = (cause == Cause::Gained) == (orientation > 0.0);
            let what = match has_risen {
                true => "it has gained so much energy that it follows another motion",
                false => "it has lost so much energy that it follows another motion",
            };
            (what, "would put that off, and may prevent it")
        }
        Cause::Escaped => {
            ("it has escaped, while the true motion is bounded", "would put that off, and may prevent it")
        }
        Cause::LeftPath => (
            "it has left the true path, by as much as the size of the motion",
            "or a higher order would keep it on that path for longer",
        ),
        Cause::Chaos => (
            "its error grew exponentially, as any error does in a chaotic or unstable motion",
            "would delay that, and cannot prevent it",
        ),
    };
    Some(format!("{what}. A smaller {} {effect}", if is_adaptive { "tolerance" } else { "step" }))
}
