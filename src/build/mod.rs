//! Runs the stages, and writes the files.

mod generate;
mod output;
mod reasons;
mod session;
mod workers;
mod write;

use std::time::Instant;

pub use output::{File, Output, module_facts};
use serde::Serialize;
pub use session::{Outcome, Session};

/// In milliseconds.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Timings {
    load: f64,
    link: f64,
    emit: f64,
    write: f64,
    total: f64,
}

/// Measures one phase after another.
#[derive(Clone, Copy)]
struct Stopwatch {
    started: Instant,
    time: Timings,
}

impl Default for Stopwatch {
    fn default() -> Self {
        Self { started: Instant::now(), time: Timings::default() }
    }
}

impl Stopwatch {
    fn lap(&mut self) -> f64 {
        let before = std::mem::replace(&mut self.time.total, self.started.elapsed().as_secs_f64() * 1000.0);
        self.time.total - before
    }
}
