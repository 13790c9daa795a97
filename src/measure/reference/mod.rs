//! A stand-in for the exact solution where there is no closed form. All runs of a comparison share one.
//!
//! Each run reads it through a [`Reference`] of its own, which holds one [segment](segment) of it. The latest segments
//! are cached. A run that has fallen behind those computes them again, to the same bits.

mod segment;
#[cfg(test)]
mod tests;

use crate::numeric::norm;
use crate::step::collocation::evaluate;
use crate::survey::Survey;
use segment::{ATTEMPTS_IN_SEGMENT, Segment};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

/// The cached segments times the entries of the state. That is about 4 MB, and many frames' worth of steps.
const CACHED_ENTRIES: usize = 1024;
/// A run may ask for this many steps of the reference for each of its own, which is enough for any step that
/// resolves the motion. It gets the second number at the start, and may save up that many, for a close encounter.
const STEPS_FOR_EACH: f64 = 64.0;
const SPARE_STEPS: f64 = 2048.0;
/// The reference is trusted while its own error is below this fraction of the error that it measures, or below the
/// second fraction of the state, where rounding hides both.
const TRUSTED_FRACTION: f64 = 0.01;
const ROUNDING_FRACTION: f64 = 1e-12;
/// At a close encounter its error is briefly far larger than before and after. So it ends only once it has been
/// untrusted for this fraction of a period. Meanwhile an error counts only if it is this many times the reference's own.
const BRIEFLY: f64 = 0.1;
const CLEARLY_LARGER: f64 = 10.0;

/// Why a reference cannot be used any further.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReferenceEnd {
    /// One of its steps could not be taken.
    Failed,
    /// The motion has magnified its rounding beyond 1 % of the error that it measures.
    Inaccurate,
    /// The run's steps are so much longer than the motion allows that it would take too long to keep up with them.
    TooCostly,
}

/// One run's place in the reference solution. A clone shares the cache, and goes on independently.
#[derive(Clone)]
pub struct Reference {
    survey: Rc<Survey>,
    cache: Rc<RefCell<VecDeque<Rc<Segment>>>>,
    segment: Rc<Segment>,
    piece: usize,
    /// The solution at the last time that was asked for. Its length is even.
    state: Vec<f64>,
    t: f64,
    /// The last time at which it was trusted: to measure the error, or once that has ended to show the path.
    trusted_at: f64,
    spare_steps: f64,
    largest_square: f64,
    floor: f64,
    /// Whether the motion has so far shown itself to be chaotic or unstable.
    pub is_sensitive: bool,
    /// The time from which it cannot measure this run's error, and why.
    pub ended: Option<(f64, ReferenceEnd)>,
    /// The time from which it does not even show the true path. Too inaccurate to measure a small error, it may still do that.
    pub lost_at: Option<f64>,
}

impl Reference {
    pub fn new(survey: &Rc<Survey>) -> Self {
        let (problem, mut state) = (&survey.problem, survey.problem.start.clone());
        state.resize(state.len().next_multiple_of(2), 0.0);
        Self {
            survey: survey.clone(),
            cache: Rc::default(),
            segment: Rc::new(Segment::empty(survey)),
            piece: 0,
            state,
            t: 0.0,
            trusted_at: 0.0,
            spare_steps: SPARE_STEPS,
            largest_square: 0.0,
            floor: ROUNDING_FRACTION * norm(&problem.layout.physical(&problem.state_scales())),
            is_sensitive: false,
            ended: None,
            lost_at: None,
        }
    }

    pub fn state(&self) -> Option<&[f64]> {
        self.ended.is_none().then(|| self.path())
    }

    /// The solution, to within a hundredth of the motion's size.
    pub fn path(&self) -> &[f64] {
        &self.state[..self.survey.problem.start.len()]
    }

    /// The squared error of `y` at a later time, for as long as the reference shows the true path.
    #[inline(always)]
    pub fn squared_error(&mut self, t: f64, y: &[f64]) -> Option<f64> {
        if self.lost_at.is_some() {
            return None;
        }
        let result = self.compare(t, y);
        if let Err(reason) = result {
            (self.ended, self.lost_at) = (self.ended.or(Some((self.t, reason))), Some(self.t));
        }
        result.ok()
    }

    #[inline(always)]
    fn compare(&mut self, t: f64, y: &[f64]) -> Result<f64, ReferenceEnd> {
        self.spare_steps += STEPS_FOR_EACH;
        let piece = loop {
            match self.segment.pieces.get(self.piece) {
                Some(piece) if t <= piece.start + piece.length => break piece,
                Some(_) => self.piece += 1,
                None => self.enter_next_segment()?,
            }
        };
        let (x, pairs) = (2.0 * (t - piece.start) / piece.length - 1.0, self.state.as_chunks_mut().0);
        let polynomials = &self.segment.polynomials[self.piece * pairs.len()..];
        for (pair, polynomials) in pairs.iter_mut().zip(polynomials) {
            *pair = evaluate(polynomials, x).to_array();
        }
        let square = self.survey.problem.layout.squared_distance(&self.state, y);
        if square > self.largest_square {
            self.largest_square = square;
        }
        self.is_sensitive = piece.is_sensitive;
        let measured = if self.ended.is_none() { self.largest_square.sqrt() } else { self.survey.scales().size };
        let is_trusted = piece.doubt <= TRUSTED_FRACTION * measured + self.floor;
        let has_lapsed = !is_trusted && t - self.trusted_at > BRIEFLY * self.survey.period();
        if !square.is_finite() || (has_lapsed && self.ended.is_some()) {
            return Err(ReferenceEnd::Inaccurate);
        }
        if has_lapsed {
            self.ended = Some((self.t, ReferenceEnd::Inaccurate));
        }
        (self.t, self.trusted_at) = (t, if is_trusted { t } else { self.trusted_at });
        Ok(if is_trusted || square.sqrt() > CLEARLY_LARGER * piece.doubt { square } else { 0.0 })
    }

    #[inline(never)]
    fn enter_next_segment(&mut self) -> Result<(), ReferenceEnd> {
        self.spare_steps = self.spare_steps.min(SPARE_STEPS) - ATTEMPTS_IN_SEGMENT as f64;
        if self.spare_steps < 0.0 {
            return Err(ReferenceEnd::TooCostly);
        }
        let (mut cache, number) = (self.cache.borrow_mut(), self.segment.number + 1);
        let cached = cache.iter().rev().find(|segment| segment.number == number).cloned();
        let next = match cached {
            Some(segment) => segment,
            None => {
                let segment = Rc::new(self.segment.next().ok_or(ReferenceEnd::Failed)?);
                // A run that is alone has nobody to keep it for.
                if Rc::strong_count(&self.cache) > 1 {
                    cache.push_back(segment.clone());
                }
                if cache.len() * self.state.len() > CACHED_ENTRIES {
                    cache.pop_front();
                }
                segment
            }
        };
        (self.segment, self.piece) = (next, 0);
        Ok(())
    }
}
