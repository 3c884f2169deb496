//! The only code that knows napi. `lib/bundle.js` is its one user.
//!
//! A build runs on the pool and never calls into JavaScript. It only rings: JavaScript then comes
//! for its questions, or for its outcome. `bundleSync` waits for the same ring instead.

mod report;

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use napi::bindgen_prelude::{Function, ObjectFinalize};
use napi::threadsafe_function::{ThreadsafeFunction, ThreadsafeFunctionCallMode};
use napi::{Env, JsString, Status};
use napi_derive::napi;

use crate::build::{self, Job, Output};
use crate::diagnostic::Diagnostics;
use crate::hooks::Hooks;
use crate::pool;
use crate::text::rope::Rope;

type Bell = ThreadsafeFunction<(), (), (), Status, false>;

#[derive(Default)]
struct Mailbox {
    state: Mutex<State>,
    rung: Condvar,
}

#[derive(Default)]
struct State {
    has_news: bool,
    outcome: Option<Result<Output, Diagnostics>>,
    /// Keeps Node alive for as long as it is held, so it goes with the last ring.
    bell: Option<Bell>,
}

impl Mailbox {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ring(&self, outcome: Option<Result<Output, Diagnostics>>) {
        let mut state = self.state();
        state.has_news = true;
        state.bell.iter().for_each(|bell| _ = bell.call((), ThreadsafeFunctionCallMode::NonBlocking));
        if outcome.is_some() {
            (state.outcome, state.bell) = (outcome, None);
        }
        self.rung.notify_all();
    }
}

/// Makes sure that a build ends with an outcome, even if its task is lost to a panic.
struct Courier(Option<Arc<Mailbox>>);

impl Drop for Courier {
    fn drop(&mut self) {
        self.0.iter().for_each(|mailbox| mailbox.ring(Some(Err(pool::internal_error("the build stopped").into()))));
    }
}

#[napi(custom_finalize)]
pub struct Build {
    mailbox: Arc<Mailbox>,
    hooks: Arc<Hooks>,
    output: Option<Output>,
    /// What the garbage collector has been told that `output` weighs.
    weight: i64,
}

#[napi]
impl Build {
    /// Starts a build. Without `on_news`, the caller must `wait` for it.
    #[napi(constructor, catch_unwind)]
    pub fn new(config: String, cwd: String, on_news: Option<Function<(), ()>>) -> napi::Result<Self> {
        let mailbox = Arc::new(Mailbox::default());
        mailbox.state().bell = on_news.map(|callback| callback.build_threadsafe_function().build()).transpose()?;
        let for_hooks = mailbox.clone();
        let hooks = Arc::new(Hooks::new(move || for_hooks.ring(None)));
        let mut courier = Courier(Some(mailbox.clone()));
        let job = Job { config, cwd: cwd.into(), hooks: hooks.clone() };
        pool::spawn(build::run(job, move |outcome| {
            courier.0.take().into_iter().zip([outcome]).for_each(|(mailbox, outcome)| mailbox.ring(Some(outcome)))
        }));
        Ok(Self { mailbox, hooks, output: None, weight: 0 })
    }

    /// Blocks until there is news.
    #[napi]
    pub fn wait(&self) {
        let state = self.mailbox.rung.wait_while(self.mailbox.state(), |state| !state.has_news);
        state.unwrap_or_else(PoisonError::into_inner).has_news = false;
    }

    /// As JSON: `{ questions }` while the build runs, then `{ errors }` or `{ summary }`.
    #[napi(catch_unwind)]
    pub fn news(&mut self, env: Env) -> napi::Result<String> {
        let outcome = self.mailbox.state().outcome.take();
        let news = match outcome {
            None => serde_json::json!({ "questions": self.hooks.take_questions() }),
            Some(Err(errors)) => serde_json::json!({ "errors": errors }),
            Some(Ok(output)) => {
                self.weight = report::weight(&output);
                env.adjust_external_memory(self.weight)?;
                serde_json::json!({ "summary": report::summary(self.output.insert(output)) })
            }
        };
        Ok(news.to_string())
    }

    #[napi]
    pub fn answer(&self, ticket: u32, json: String) {
        self.hooks.answer(ticket, json);
    }

    #[napi]
    pub fn abort(&self) {
        self.hooks.close();
    }

    #[napi]
    pub fn code<'env>(&self, env: &'env Env, chunk: u32) -> napi::Result<Option<JsString<'env>>> {
        self.chunk_text(env, chunk, |chunk| Some(&chunk.code))
    }

    #[napi]
    pub fn map<'env>(&self, env: &'env Env, chunk: u32) -> napi::Result<Option<JsString<'env>>> {
        self.chunk_text(env, chunk, |chunk| chunk.map.as_ref())
    }

    /// As JSON.
    #[napi]
    pub fn stats(&self) -> Option<String> {
        self.output.as_ref().map(report::stats)
    }

    /// As JSON.
    #[napi]
    pub fn watch_files(&self) -> Option<String> {
        self.output.as_ref().map(report::watch_files)
    }

    /// Frees the output, once JavaScript has a copy of all of it.
    #[napi]
    pub fn release(&mut self, env: Env) -> napi::Result<()> {
        self.output = None;
        env.adjust_external_memory(-std::mem::take(&mut self.weight)).map(drop)
    }

    fn chunk_text<'env>(
        &self,
        env: &'env Env,
        chunk: u32,
        pick: fn(&crate::emit::OutputChunk) -> Option<&Rope>,
    ) -> napi::Result<Option<JsString<'env>>> {
        self.output
            .as_ref()
            .and_then(|output| pick(output.chunks.get(chunk as usize)?))
            .map(|text| env.create_string(text.join()))
            .transpose()
    }
}

impl ObjectFinalize for Build {
    /// Also runs when a worker thread is ended in the middle of a build.
    fn finalize(mut self, env: Env) -> napi::Result<()> {
        self.hooks.close();
        self.mailbox.state().bell = None;
        _ = self.release(env);
        Ok(())
    }
}
