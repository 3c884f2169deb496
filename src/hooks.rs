//! Questions that a build asks of JavaScript. `lib/protocol.d.ts` describes each, and its answer.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::sync::oneshot;

use crate::diagnostic::{Code, Diagnostic};
use crate::pool;

/// So many questions are worth waking JavaScript for, however busy the pool is.
const FULL_BATCH: usize = 64;

#[derive(Serialize)]
#[serde(tag = "hook", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Question<'a> {
    Call {
        index: usize,
        arguments: Value,
    },
    ResolveId {
        specifier: &'a str,
        importer: Option<&'a str>,
        kind: &'a str,
    },
    Load {
        id: &'a str,
    },
    External {
        index: usize,
        request: &'a str,
        context: &'a str,
        issuer: &'a str,
        kind: &'a str,
    },
    PluginResolve {
        specifier: &'a str,
        importer: Option<&'a str>,
        kind: &'a str,
        attributes: Option<&'a str>,
        resolve_dynamic_import: Vec<usize>,
        resolve_id: Vec<usize>,
    },
    PluginLoad {
        id: &'a str,
        code: Option<&'a str>,
        is_entry: bool,
        attributes: Option<&'a str>,
        load: Vec<usize>,
        transform: Vec<usize>,
    },
    Plan {
        effects: &'a [u32],
        inline: Option<&'a InlineLoaders>,
        dependency: &'a str,
        extension: &'a str,
        path: &'a str,
        query: &'a str,
        issuer: &'a str,
    },
    HotUpdate {
        update: Value,
    },
    RunLoaders {
        chain: u32,
        path: &'a str,
        suffix: &'a str,
        code: Option<&'a str>,
        map: Option<&'a str>,
    },
}

/// The `a!b!` of a request.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct InlineLoaders {
    pub prefix: String,
    pub folder: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Answer<T> {
    Value(T),
    Error(Diagnostic),
}

#[derive(Default)]
struct Queue {
    tickets: u32,
    /// Each question is JSON already, which spares the JavaScript thread that work.
    unread: Vec<(u32, String)>,
    waiting: FxHashMap<u32, oneshot::Sender<String>>,
    staged: FxHashMap<u32, Vec<u8>>,
}

impl Queue {
    fn ticket(&mut self) -> u32 {
        self.tickets = self.tickets.wrapping_add(1);
        self.tickets
    }
}

/// Questions gather here while JavaScript or the pool is busy, so that they cross in batches.
pub struct Hooks {
    queue: Mutex<Queue>,
    is_closed: AtomicBool,
    /// Tells the JavaScript thread that there are questions to take.
    wake: Arc<dyn Fn() + Send + Sync>,
}

impl Hooks {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self { queue: Mutex::default(), is_closed: AtomicBool::new(false), wake: Arc::new(wake) }
    }

    pub fn ask<T: DeserializeOwned>(
        &self,
        question: &Question,
    ) -> impl Future<Output = Result<T, Diagnostic>> + use<T> {
        let (sender, receiver) = oneshot::channel();
        match self.enqueue(serde_json::to_string(question).unwrap_or_default(), sender) {
            1 => {
                let wake = self.wake.clone();
                pool::when_short_of_work(move || wake());
            }
            FULL_BATCH => (self.wake)(),
            _ => {}
        }
        async {
            match serde_json::from_str(&receiver.await.map_err(|_| aborted())?) {
                Ok(Answer::Value(value)) => Ok(value),
                Ok(Answer::Error(error)) => Err(error),
                Err(error) => {
                    Err(Diagnostic::new(Code::CallbackResult, format!("A callback's result cannot be read: {error}")))
                }
            }
        }
    }

    /// Calls a function of the config. `arguments` is an array.
    pub async fn call(&self, index: usize, arguments: Value) -> Result<Value, Diagnostic> {
        self.ask(&Question::Call { index, arguments }).await
    }

    /// Likewise, for a function whose result is taken as a condition.
    pub async fn test(&self, index: usize, arguments: Value) -> Result<bool, Diagnostic> {
        let result = self.call(index, arguments).await?;
        Ok(!(result.is_null() || result == false || result == 0 || result == ""))
    }

    /// Returns the size of its batch so far.
    fn enqueue(&self, question: String, sender: oneshot::Sender<String>) -> usize {
        let mut queue = self.queue();
        if self.is_closed() {
            return 0;
        }
        let ticket = queue.ticket();
        queue.waiting.insert(ticket, sender);
        queue.unread.push((ticket, question));
        queue.unread.len()
    }

    pub fn take_questions(&self) -> Vec<(u32, String)> {
        std::mem::take(&mut self.queue().unread)
    }

    pub fn answer(&self, ticket: u32, json: String) {
        let sender = self.queue().waiting.remove(&ticket);
        if let Some(sender) = sender {
            _ = sender.send(json);
        }
    }

    /// Holds bytes, which JSON cannot carry, until an answer or a command names them.
    pub fn stage(&self, bytes: Vec<u8>) -> u32 {
        let mut queue = self.queue();
        let ticket = queue.ticket();
        queue.staged.insert(ticket, bytes);
        ticket
    }

    pub fn take_staged(&self, ticket: u32) -> Result<Vec<u8>, Diagnostic> {
        self.queue().staged.remove(&ticket).ok_or_else(aborted)
    }

    /// Stops the build: every open and later question fails.
    pub fn close(&self) {
        self.is_closed.store(true, Ordering::Release);
        let open = std::mem::take(&mut *self.queue());
        drop(open);
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Acquire)
    }

    fn queue(&self) -> std::sync::MutexGuard<'_, Queue> {
        pool::lock(&self.queue)
    }
}

pub fn aborted() -> Diagnostic {
    Diagnostic::new(Code::Aborted, "The build was aborted")
}
