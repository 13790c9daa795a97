//! Long work that can stop and go on later, so that it never holds up the page.
//!
//! Such work is written as an ordinary `async fn`, with `pause().await` wherever it may stop. Nothing runs in the
//! background: the work moves only while its owner calls [`Resumable::resume`]. A pause changes no result.

use std::pin::Pin;
use std::task::{Context, Poll, Waker};

pub struct Resumable<'a, T>(Pin<Box<dyn Future<Output = T> + 'a>>);

impl<'a, T> Resumable<'a, T> {
    pub fn new(work: impl Future<Output = T> + 'a) -> Self {
        Self(Box::pin(work))
    }

    /// Works up to the next pause, or else to the result. It must not be called again after that.
    pub fn resume(&mut self) -> Option<T> {
        match self.0.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        }
    }

    /// Works until the clock passes `deadline`.
    pub fn resume_until(&mut self, deadline: f64) -> Option<T> {
        loop {
            match self.resume() {
                None if super::clock::seconds() <= deadline => {}
                result => return result,
            }
        }
    }
}

pub async fn pause() {
    let mut has_paused = false;
    std::future::poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending })
        .await
}

/// Does all of the work at once.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = Resumable::new(work);
    loop {
        if let Some(result) = work.resume() {
            return result;
        }
    }
}
