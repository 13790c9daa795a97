//! Why a run ended early, and what would help.

use crate::step::StepFailure;
use crate::text::{readable, readable_to};
use crate::trajectory::Trajectory;
use crate::trajectory::failure::Failure;

const SMALLER_STEP: &str = "a smaller step may help";

/// The cause and any advice, as a clause. It is `None` unless the trajectory has ended early.
pub fn reason(trajectory: &Trajectory) -> Option<String> {
    let failure = trajectory.failure.as_ref()?;
    let has_typed_step_size = trajectory.is_step_controlled() && trajectory.problem().typed_step_size.is_some();
    let advice = match failure {
        Failure::BlowUp { .. } => "no method can go further",
        Failure::Singular { is_avoidable: true, .. } => "the true motion goes on, so a smaller step may help",
        Failure::Step(StepFailure::Stages) if has_typed_step_size => {
            "a smaller step may help, or a step rule that varies less"
        }
        Failure::NotFinite
        | Failure::StateTooLarge
        | Failure::Step(
            StepFailure::Stages | StepFailure::NegativeDensity | StepFailure::Projection | StepFailure::Part(_),
        ) => SMALLER_STEP,
        _ => return Some(cause(failure, "it")),
    };
    Some(format!("{}; {advice}", cause(failure, "it")))
}

/// The cause alone. `subject` stands for the run, where the clause needs a word for it.
pub fn cause(failure: &Failure, subject: &str) -> String {
    match failure {
        Failure::BlowUp { t } => format!("the true motion reaches infinity at about t = {}", readable_to(*t, 3)),
        Failure::Singular { singularity, .. } => format!("{subject} met {}", singularity.0),
        Failure::BadStepSize { g, is_ahead } => {
            let place = if *is_ahead { "just ahead" } else { "there" };
            let value = if g.is_finite() { format!("is {}", readable(*g)) } else { "has no finite value".into() };
            format!("the step rule g must be positive and finite, and {place} it {value}")
        }
        Failure::NotFinite => "the state left the finite numbers".into(),
        Failure::MotionTooLarge => "the motion grew too large to measure".into(),
        Failure::StateTooLarge => "the state grew too large to measure".into(),
        Failure::Step(failure) => step_cause(*failure).into(),
    }
}

fn step_cause(failure: StepFailure) -> &'static str {
    match failure {
        StepFailure::Stages | StepFailure::Paused => "the stage equations could not be solved",
        StepFailure::Tolerance => "the step shrank to nothing without meeting the tolerance",
        StepFailure::StepUnderflow => {
            "the time stopped advancing, as the step rule g does not stay positive and finite"
        }
        StepFailure::TooManySteps => {
            "the step rule g became so small along its path that it took 100 times the steps that h asks for"
        }
        StepFailure::StepTooLong => {
            "the step rule g grew so large along its path that the next step would be longer than the run"
        }
        StepFailure::NegativeDensity => "the step rule g changed too much within one step",
        StepFailure::Projection => "no state with H = H₀ was found along ∇H",
        StepFailure::Part(why) => why,
    }
}
