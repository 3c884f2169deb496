//! The only code that knows napi. `lib/protocol.d.ts` documents its classes.

mod mailbox;
mod output;

use std::fmt::Write;
use std::sync::Arc;

use mailbox::Mailbox;
use napi::Env;
use napi::bindgen_prelude::{Function, ObjectFinalize};
use napi_derive::napi;
use output::Output;
use serde::Serialize;

use crate::hooks::Hooks;
use crate::{build, pool};

#[napi(custom_finalize)]
pub struct Session {
    mailbox: Arc<Mailbox>,
    session: Arc<build::Session>,
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

#[napi]
impl Session {
    #[napi(constructor)]
    pub fn new(config: String, extras: String, cwd: String) -> Self {
        // The pool's threads outlive a worker thread, with which Windows would unload their code.
        napi::bindgen_prelude::retain_current_module_for_unload_safety();
        let mailbox = Arc::new(Mailbox::default());
        let for_hooks = mailbox.clone();
        let hooks = Hooks::new(move || for_hooks.ring(None));
        Self { mailbox, session: Arc::new(build::Session::new(config, extras, cwd.into(), hooks)) }
    }

    #[napi(catch_unwind)]
    pub fn start(&self, ticket: u32, command: String, on_news: Option<Function<(), ()>>) -> napi::Result<()> {
        let make_bell =
            || on_news.map(|callback| callback.build_threadsafe_function().weak::<true>().build()).transpose();
        let mut courier = self.mailbox.expect(ticket, make_bell)?;
        pool::spawn(self.session.clone().run(command, move |outcome| courier.deliver(outcome)));
        Ok(())
    }

    #[napi]
    pub fn wait(&self) {
        self.mailbox.wait();
    }

    #[napi]
    pub fn news(&self) -> String {
        let outcomes = self.mailbox.take_outcomes().into_iter().map(|(ticket, outcome)| match outcome {
            Ok(value) => (ticket, format!("{{\"value\":{value}}}")),
            Err(errors) => (ticket, format!("{{\"errors\":{}}}", to_json(&errors))),
        });
        // After the mailbox has been marked as read, so that no question goes unannounced.
        let questions = self.session.hooks.take_questions();
        let mut news = String::new();
        for (opening, items) in [("{\"questions\":[", questions), ("],\"outcomes\":[", outcomes.collect())] {
            news.push_str(opening);
            for (index, (ticket, json)) in items.iter().enumerate() {
                _ = write!(news, "{}[{ticket},{json}]", if index > 0 { "," } else { "" });
            }
        }
        news + "]}"
    }

    #[napi]
    pub fn is_busy(&self) -> bool {
        pool::is_busy() || self.mailbox.is_unread()
    }

    #[napi]
    pub fn answer(&self, ticket: u32, json: String) {
        self.session.hooks.answer(ticket, json);
    }

    #[napi]
    pub fn stage(&self, bytes: &[u8]) -> u32 {
        self.session.hooks.stage(bytes.to_vec())
    }

    #[napi(catch_unwind)]
    pub fn accepting(&self, hook: String, id: String) -> Vec<u32> {
        let hooks = self.session.options().and_then(|options| options.extras.filters_of(&hook));
        hooks.iter().flat_map(|hooks| hooks.accepting(&id)).map(|index| index as u32).collect()
    }

    #[napi]
    pub fn modules(&self) -> String {
        to_json(&self.session.graph().as_deref().map(build::module_facts).unwrap_or_default())
    }

    #[napi]
    pub fn module_code(&self, index: u32) -> Option<String> {
        let graph = self.session.graph()?;
        graph.modules.get(index as usize).filter(|module| module.external.is_none()).map(|module| module.text())
    }

    #[napi]
    pub fn output(&self, env: Env) -> napi::Result<Output> {
        Output::new(&env, self.session.output())
    }

    #[napi]
    pub fn watched(&self, only_if_new: Option<bool>) -> String {
        let is_wanted = only_if_new != Some(true) || self.session.take_has_new_inputs();
        to_json(&is_wanted.then(|| self.session.watched()))
    }

    #[napi]
    pub fn progress(&self) -> String {
        self.session.progress().to_string()
    }

    #[napi]
    pub fn close(&self) {
        self.session.close();
    }
}

impl ObjectFinalize for Session {
    /// Also runs when a worker thread is ended in the middle of a build.
    fn finalize(self, _: Env) -> napi::Result<()> {
        self.session.close();
        self.mailbox.silence();
        Ok(())
    }
}
