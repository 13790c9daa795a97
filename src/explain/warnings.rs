//! The limits on what a run's figures mean.

use super::{failure, verdict};
use crate::judge::outcome::{self, PathOutcome};
use crate::judge::{self, close_encounter::VariableStepTrial};
use crate::measure::lyapunov::Lyapunov;
use crate::measure::reference::ReferenceEnd;
use crate::method::modifier::Modifier;
use crate::method::{Coefficients, Method};
use crate::modified::NoExpansion;
use crate::run::Run;
use crate::setup::Setup;

/// An energy error this many times the round-off floor shows that a quadrature which should be exact is not.
const INEXACT_QUADRATURE: f64 = 30.0;

/// `time_text` writes a time as the reader should see it.
pub fn warnings(setup: &Setup, run: &Run, trial: &VariableStepTrial, time_text: &dyn Fn(f64) -> String) -> Vec<String> {
    let method = &trial.choice.method;
    let quadrature = has_inexact_quadrature(setup, method, run)
        .then(|| "This step is too large for the quadrature to be exact, so the energy is not conserved.".into());
    let reference = run.global.reference_end().map(|(t, end)| {
        let why = match end {
            ReferenceEnd::Failed => "the reference run could not go on",
            ReferenceEnd::Inaccurate => {
                "the reference cannot be trusted further, since two runs of it differ by more than 1 % of the error"
            }
            ReferenceEnd::TooCostly => {
                "the motion is so much faster than this step that the reference would take too long"
            }
        };
        format!("The global error ends at t = {}: {why}.", time_text(t))
    });
    let left_path = match outcome::path(run) {
        Some(PathOutcome::Left { t, .. }) => Some(t),
        _ => None,
    };
    let loss = judge::loss(run).and_then(|loss| {
        let account = format!(
            "It is lost by t = {}: {}.",
            time_text(loss.t),
            verdict::loss(loss.cause, setup.survey.scales().orientation, method.is_adaptive())?
        );
        let earlier =
            left_path.filter(|&t| t < loss.t).map(|t| format!(" It had left the true path by t = {}.", time_text(t)));
        Some(account + &earlier.unwrap_or_default())
    });
    let encounter = trial.remedy(run).map(|remedy| {
        format!(
            "Equal steps are too long for this motion’s close approach. Variable steps crowd there: try {}.",
            remedy.id
        )
    });
    let has_parasite = matches!(method.coefficients, Coefficients::GeneralLinear(_))
        && judge::energy(run).is_some_and(|energy| energy.loss.is_some());
    let parasite = has_parasite.then(|| {
        "A general linear method can also be lost to its parasitic solution, which a smaller step hardly delays. \
         A one-step method such as irk4 has none."
            .into()
    });
    let unmeasured = (run.trajectory.steps == 0 && run.trajectory.failure.is_some())
        .then(|| "Its first step failed, so no error was measured.".into());
    let way_back = run.reverse.as_ref().and_then(|back| {
        let (t, why) = (run.trajectory.time() + back.trajectory.time(), failure::reason(&back.trajectory)?);
        Some(format!("The way back stopped at t = {}: {why}.", time_text(t)))
    });
    let unmodified = run.modified.iter().find_map(|modified| modified.as_ref().err());
    let unmodified = unmodified.map(|&why| format!("It has no modified energy here: {}.", no_expansion(why)));
    let tangent = run.observer::<Lyapunov>().filter(|lyapunov| lyapunov.has_stopped).map(|lyapunov| {
        format!(
            "The Lyapunov exponent ends at t = {}: the derivative of the next step could not be found.",
            time_text(lyapunov.t)
        )
    });
    [quadrature, reference, loss, encounter, parasite, unmeasured, unmodified, tangent, way_back]
        .into_iter()
        .flatten()
        .collect()
}

fn has_inexact_quadrature(setup: &Setup, method: &Method, run: &Run) -> bool {
    method.card.energy_preserving
        && method.modifier != Some(Modifier::Projected)
        && setup.problem.system.is_canonical()
        && setup.options.stage_tolerance == 0.0
        && run.energy.as_ref().is_some_and(|energy| energy.largest() > INEXACT_QUADRATURE * energy.floor())
}

/// Why a method has no modified energy, as a clause.
pub fn no_expansion(why: NoExpansion) -> &'static str {
    match why {
        NoExpansion::ConservesEnergy => "it conserves H itself",
        NoExpansion::VariableSteps => "H̃ depends on h, and its steps vary",
        NoExpansion::Inconsistent => "its weights do not sum to 1, so it follows another system altogether",
        NoExpansion::GeneralLinear => {
            "a general linear method's invariant involves its extra inputs, and is not derived here"
        }
        NoExpansion::NotSymplectic => "it is not symplectic, so in general it follows no nearby Hamiltonian",
        NoExpansion::NotHamiltonian => "it is derived from Hamilton’s equations, and this system is not of that form",
        NoExpansion::TooLong => "this H is too long to differentiate so often",
        NoExpansion::NoSplitting => "it is derived only for a rule that amounts to kicks and drifts",
        NoExpansion::OtherSplit => "it is derived for kicks and drifts, and not for other parts",
        NoExpansion::NotSmooth => "the derivatives of H that it needs are not finite at the start",
    }
}
