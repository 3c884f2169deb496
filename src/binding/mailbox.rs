//! How a build tells JavaScript that there is news. It never calls into JavaScript, and only rings: JavaScript then
//! comes for the questions and outcomes. `bundleSync` waits for the same ring instead.

use std::sync::{Arc, Condvar, Mutex};

use napi::Status;
use napi::threadsafe_function::{ThreadsafeFunction, ThreadsafeFunctionCallMode};

use crate::build::Outcome;
use crate::pool::{self, lock};

/// Weak: `lib/stall.js` decides when Node is kept alive.
pub type Bell = ThreadsafeFunction<(), (), (), Status, false, true>;

#[derive(Default)]
pub struct Mailbox {
    state: Mutex<State>,
    rung: Condvar,
}

#[derive(Default)]
struct State {
    is_unread: bool,
    running: usize,
    outcomes: Vec<(u32, Outcome)>,
    /// Holds on to its JavaScript session, so it goes with the last outcome.
    bell: Option<Bell>,
}

/// Makes sure that a command ends with one outcome, even if its task is lost.
pub struct Courier {
    mailbox: Option<Arc<Mailbox>>,
    ticket: u32,
}

impl Mailbox {
    pub fn expect(
        self: &Arc<Self>,
        ticket: u32,
        make_bell: impl FnOnce() -> napi::Result<Option<Bell>>,
    ) -> napi::Result<Courier> {
        let mut state = lock(&self.state);
        if state.bell.is_none() {
            state.bell = make_bell()?;
        }
        state.running += 1;
        Ok(Courier { mailbox: Some(self.clone()), ticket })
    }

    pub fn ring(&self, outcome: Option<(u32, Outcome)>) {
        let mut state = lock(&self.state);
        state.is_unread = true;
        state.running -= usize::from(outcome.is_some());
        state.outcomes.extend(outcome);
        state.bell.iter().for_each(|bell| _ = bell.call((), ThreadsafeFunctionCallMode::NonBlocking));
        if state.running == 0 {
            state.bell = None;
        }
        self.rung.notify_all();
    }

    pub fn wait(&self) {
        drop(self.rung.wait_while(lock(&self.state), |state| !state.is_unread));
    }

    pub fn take_outcomes(&self) -> Vec<(u32, Outcome)> {
        let mut state = lock(&self.state);
        state.is_unread = false;
        std::mem::take(&mut state.outcomes)
    }

    pub fn is_unread(&self) -> bool {
        lock(&self.state).is_unread
    }

    /// For when nobody is left to hear.
    pub fn silence(&self) {
        lock(&self.state).bell = None;
    }
}

impl Courier {
    pub fn deliver(&mut self, outcome: Outcome) {
        if let Some(mailbox) = self.mailbox.take() {
            mailbox.ring(Some((self.ticket, outcome)));
        }
    }
}

impl Drop for Courier {
    fn drop(&mut self) {
        self.deliver(Err(pool::internal_error("the build stopped").into()));
    }
}
