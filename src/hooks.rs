//! Questions that a build asks of the user's callbacks.

use std::sync::Mutex;

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::sync::oneshot;

use crate::diagnostic::{Code, Diagnostic};

#[derive(Serialize)]
#[serde(tag = "hook", rename_all = "camelCase")]
pub enum Question {
    ResolveId {
        specifier: String,
        importer: Option<String>,
        kind: &'static str,
    },
    Load {
        id: String,
    },
    /// Calls the function at `index` of those in `externals`.
    External {
        index: usize,
        request: String,
        context: String,
        issuer: String,
        kind: &'static str,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ResolvedId {
    pub id: String,
    pub external: bool,
    pub module_side_effects: Option<bool>,
}

#[derive(Deserialize)]
pub struct Loaded {
    pub code: String,
    pub map: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Answer<T> {
    Value(T),
    Threw { message: String, cause: u32 },
    Invalid { message: String, hint: String },
}

#[derive(Default)]
struct Queue {
    asked: u32,
    unread: Vec<(u32, Question)>,
    waiting: FxHashMap<u32, oneshot::Sender<String>>,
    is_closed: bool,
}

/// Questions gather here while JavaScript is busy, so that they cross in batches.
pub struct Hooks {
    queue: Mutex<Queue>,
    /// Tells the JavaScript thread that there are questions to take.
    wake: Box<dyn Fn() + Send + Sync>,
}

impl Hooks {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self { queue: Mutex::default(), wake: Box::new(wake) }
    }

    pub async fn ask<T: DeserializeOwned>(&self, question: Question) -> Result<T, Diagnostic> {
        let (sender, receiver) = oneshot::channel();
        if self.enqueue(question, sender) {
            (self.wake)();
        }
        let json = receiver.await.map_err(|_| aborted())?;
        match serde_json::from_str(&json) {
            Ok(Answer::Value(value)) => Ok(value),
            Ok(Answer::Threw { message, cause }) => {
                Err(Diagnostic::new(Code::CallbackFailed, message).caused_by(Some(cause)))
            }
            Ok(Answer::Invalid { message, hint }) => Err(Diagnostic::new(Code::CallbackResult, message).hint(hint)),
            Err(error) => {
                Err(Diagnostic::new(Code::CallbackResult, format!("A callback's result cannot be read: {error}")))
            }
        }
    }

    /// Returns whether this question starts a new batch.
    fn enqueue(&self, question: Question, sender: oneshot::Sender<String>) -> bool {
        let mut queue = self.queue();
        if queue.is_closed {
            return false;
        }
        queue.asked += 1;
        let ticket = queue.asked;
        queue.waiting.insert(ticket, sender);
        queue.unread.push((ticket, question));
        queue.unread.len() == 1
    }

    pub fn take_questions(&self) -> Vec<(u32, Question)> {
        std::mem::take(&mut self.queue().unread)
    }

    pub fn answer(&self, ticket: u32, json: String) {
        let sender = self.queue().waiting.remove(&ticket);
        if let Some(sender) = sender {
            _ = sender.send(json);
        }
    }

    /// Stops the build: every open and later question fails.
    pub fn close(&self) {
        let open = std::mem::replace(&mut *self.queue(), Queue { is_closed: true, ..Queue::default() });
        drop(open);
    }

    pub fn is_closed(&self) -> bool {
        self.queue().is_closed
    }

    fn queue(&self) -> std::sync::MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }
}

pub fn aborted() -> Diagnostic {
    Diagnostic::new(Code::Aborted, "The build was aborted")
}
