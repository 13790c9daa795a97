//! Observers: each measures one thing about a trajectory, at every step and in constant memory.

pub mod departure;
pub mod energy;
pub mod global;
pub mod history;
pub mod lyapunov;
pub mod modified_energy;
pub mod path;
pub mod reading;
pub mod reference;
pub mod section;
pub mod trail;

use crate::setup::Setup;
use crate::setup::charts::Reading;
use crate::setup::methods::MethodChoice;
use crate::trajectory::Steps;
use dyn_clone::DynClone;
use std::any::Any;

/// A clone is a checkpoint. What it has measured may not depend on how the steps were split into blocks.
pub trait Observer: DynClone + Any {
    fn observe(&mut self, steps: &Steps);
}

dyn_clone::clone_trait_object!(Observer);

/// The observer that a chart of this reading needs, if the run does not have it already.
pub fn observer_of(reading: Reading, setup: &Setup, choice: &MethodChoice) -> Option<Box<dyn Observer>> {
    Some(match reading {
        Reading::Section => Box::new(section::Section::new(setup.survey.section().ok()?, section::MOST_POINTS)),
        Reading::Lyapunov => Box::new(lyapunov::Lyapunov::of(setup, choice)),
        _ => Box::new(reading::Readings::of(reading, setup)?),
    })
}
