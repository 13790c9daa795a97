//! What the engine needs from the machine that it runs on.

pub mod clock;
#[cfg(feature = "web")]
pub mod linker;
pub mod resumable;
pub mod work;
