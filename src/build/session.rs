//! One config, what has been loaded for it, and the commands that JavaScript runs on that.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::{Value, json};

use super::generate::{History, generate};
use super::write::{self, FileToWrite};
use super::{Output, Stopwatch};
use crate::compile::CompileOptions;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::emit::{FileUrl, Surroundings};
use crate::graph::{self, Changes, Context, Earlier, Graph, Planner, Progress, Slots, Watched};
use crate::hooks::{self, Hooks};
use crate::options::{Entry, Options, OrFunction};
use crate::resolve::Resolver;
use crate::{link, pool};

/// `Commands` in `lib/protocol.d.ts` describes each.
#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Command {
    Prepare,
    Resolve {
        specifier: String,
        importer: Option<String>,
        kind: String,
    },
    Load {
        #[serde(default)]
        entries: Vec<ExtraEntry>,
        changes: Option<Changes>,
    },
    Generate {
        #[serde(default)]
        defers_hashes: bool,
        #[serde(default)]
        file_urls: FxHashMap<String, FileUrl>,
    },
    Write {
        files: Vec<FileToWrite>,
    },
    Build {
        changes: Option<Changes>,
    },
}

#[derive(Deserialize)]
struct ExtraEntry {
    name: String,
    specifier: String,
    importer: Option<String>,
    filename: String,
}

/// A value as JSON, or why there is none.
pub type Outcome = Result<String, Diagnostics>;

pub struct Session {
    /// The config and the extras, as JSON.
    input: (String, String),
    cwd: PathBuf,
    pub hooks: Arc<Hooks>,
    prepared: OnceLock<Result<Prepared, Diagnostics>>,
    progress: Arc<Progress>,
    phase: AtomicU8,
    state: Mutex<State>,
}

struct Prepared {
    options: Arc<Options>,
    compile_options: Arc<CompileOptions>,
    planner: Arc<Planner>,
    warnings: Diagnostics,
}

#[derive(Default)]
struct State {
    resolver: Option<Arc<Resolver>>,
    /// With the options that list all of its entries.
    graph: Option<(Arc<Graph>, Arc<Options>)>,
    /// The last load that had no errors, or else any, and the changes since.
    earlier: Option<Earlier>,
    /// The last load, if it is not that one.
    failed: Option<Arc<Slots>>,
    /// Whether `watched` would say anything new.
    has_new_inputs: bool,
    history: History,
    output: Option<Arc<Output>>,
    stopwatch: Stopwatch,
    written: write::Written,
}

const PHASES: [&str; 3] = ["load", "emit", "write"];

impl Session {
    pub fn new(config: String, extras: String, cwd: PathBuf, hooks: Hooks) -> Self {
        let (prepared, progress, phase, state) = Default::default();
        Self { input: (config, extras), cwd, hooks: Arc::new(hooks), prepared, progress, phase, state }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        pool::lock(&self.state)
    }

    /// Calls `deliver` as soon as the outcome is known. Freeing all that led to it comes after that.
    pub async fn run(self: Arc<Self>, command: String, mut deliver: impl FnMut(Outcome) + Send) {
        let done = pool::guard_task(self.perform(&command, &mut deliver)).await;
        if let Err(errors) = done.unwrap_or_else(|crash| Err(crash.into())) {
            deliver(Err(errors));
        }
        if self.hooks.is_closed() {
            self.close();
        }
    }

    async fn perform(&self, command: &str, deliver: &mut (impl FnMut(Outcome) + Send)) -> Result<(), Diagnostics> {
        let value = match read_json(command)? {
            Command::Prepare => self.prepared()?.options.settings(),
            Command::Resolve { specifier, importer, kind } => {
                graph::resolve_for_plugin(&self.context()?, &specifier, importer.as_deref(), &kind).await?
            }
            Command::Load { entries, changes } => self.load(entries, changes, true).await.map(|()| Value::Null)?,
            Command::Generate { defers_hashes, file_urls } => {
                return self
                    .generate(
                        Surroundings { defers_hashes, file_urls, ..Surroundings::default() },
                        |output| Ok(output.summary()),
                        deliver,
                    )
                    .await;
            }
            Command::Write { files } => {
                let output = self.output().ok_or_else(hooks::aborted)?;
                self.write(&output, &write::chosen_files(files, &output, &self.hooks)?).map(|()| Value::Null)?
            }
            Command::Build { changes } => {
                let options = &self.prepared()?.options;
                self.load(Vec::new(), changes, options.extras.is_watching).await?;
                let write =
                    |output: &Output| self.write(output, &write::all_files(output, options)).map(|()| output.summary());
                return self.generate(Default::default(), write, deliver).await;
            }
        };
        deliver(Ok(value.to_string()));
        Ok(())
    }

    fn prepared(&self) -> Result<&Prepared, Diagnostics> {
        let prepare = || {
            let (options, warnings) = Options::read(&read_json(&self.input.0)?, &read_json(&self.input.1)?, &self.cwd)?;
            let (compile_options, planner) =
                (CompileOptions::new(&options)?.into(), Planner::new(&options.extras).into());
            Ok(Prepared { options: options.into(), compile_options, planner, warnings })
        };
        self.prepared.get_or_init(prepare).as_ref().map_err(Clone::clone)
    }

    fn context(&self) -> Result<Context, Diagnostics> {
        let Prepared { options, compile_options, planner, .. } = self.prepared()?;
        Ok(Context {
            resolver: self.state().resolver.get_or_insert_with(|| Arc::new(Resolver::new(options))).clone(),
            options: options.clone(),
            compile_options: compile_options.clone(),
            planner: planner.clone(),
            hooks: self.hooks.clone(),
            progress: self.progress.clone(),
        })
    }

    /// Forgets what the changes spoil wholesale.
    fn absorb(&self, changes: Option<Changes>) {
        let mut state = self.state();
        state.stopwatch = Stopwatch::default();
        if let Some(changes) = changes {
            let concern_settings = state.resolver.as_ref().is_some_and(|resolver| {
                changes.concern_settings(&resolver.files) || !resolver.files.failures().is_empty()
            });
            state.resolver.take_if(|_| concern_settings || !changes.moved.is_empty());
            state.earlier.take_if(|_| concern_settings);
            if let Some(earlier) = &mut state.earlier {
                earlier.add_changes(changes);
            }
        }
    }

    /// Returns whether replacing the edited modules has brought the graph up to date.
    async fn patch(&self, context: &Context, options: &Options) -> bool {
        let (mut earlier, (mut graph, old_options)) = {
            let mut state = self.state();
            let is_sound = |(graph, old): &(Arc<Graph>, Arc<Options>)| {
                graph.errors.is_empty()
                    && old.entries.iter().map(Entry::identity).eq(options.entries.iter().map(Entry::identity))
            };
            if !(options.is_incremental() && state.earlier.is_some() && state.graph.as_ref().is_some_and(is_sound)) {
                return false;
            }
            let Some(taken) = state.earlier.take().zip(state.graph.take()) else { return false };
            taken
        };
        let edits = graph::patch(context, &mut earlier, &mut graph).await;
        let (mut state, is_patched) = (self.state(), edits.is_some());
        (state.earlier, state.graph) = (Some(earlier), Some((graph, old_options)));
        pool::drop_later(state.history.note_edits(edits));
        state.stopwatch.time.load = state.stopwatch.lap();
        is_patched
    }

    async fn load(
        &self,
        extra: Vec<ExtraEntry>,
        changes: Option<Changes>,
        keeps_slots: bool,
    ) -> Result<(), Diagnostics> {
        self.phase.store(0, Ordering::Relaxed);
        [&self.progress.done, &self.progress.total].iter().for_each(|count| count.store(0, Ordering::Relaxed));
        self.absorb(changes);
        let context = Arc::new(self.context()?);
        let mut options = context.options.clone();
        for ExtraEntry { name, specifier, importer, filename } in extra {
            let entry = Entry {
                name,
                specifiers: vec![specifier],
                filename: Some(OrFunction::Value(filename)),
                importer,
                depend_on: Vec::new(),
            };
            Arc::make_mut(&mut options).entries.push(entry);
        }
        if self.patch(&context, &options).await {
            return Ok(());
        }
        self.state().has_new_inputs = true;
        let earlier = self.state().earlier.clone();
        let (graph, slots) = graph::load(&context, &options.entries, earlier).await?;

        let mut state = self.state();
        let has_failed = !graph.errors.is_empty();
        let superseded = (
            state.failed.take(),
            state.earlier.take_if(|_| !has_failed),
            state.graph.take(),
            state.history.note_edits(None),
        );
        match () {
            // Once the resolver has been replaced, nothing knows which settings the older modules rest on.
            _ if has_failed && state.earlier.as_ref().is_some_and(Earlier::keeps_locations) => {
                state.failed = Some(slots)
            }
            _ if has_failed || keeps_slots => state.earlier = Some(Earlier::new(slots)),
            _ => pool::drop_later(slots),
        }
        state.stopwatch.lap();
        state.stopwatch.time.load = state.stopwatch.time.total;
        let graph = state.graph.insert((Arc::new(graph), options.clone())).0.clone();
        drop(state);
        pool::drop_later(superseded);
        // Linking finds more errors to report with these.
        if has_failed { link::link(&graph, &options).map(drop) } else { Ok(()) }
    }

    async fn generate(
        &self,
        surroundings: Surroundings,
        conclude: impl FnOnce(&Output) -> Outcome + Send,
        deliver: &mut (impl FnMut(Outcome) + Send),
    ) -> Result<(), Diagnostics> {
        self.phase.store(1, Ordering::Relaxed);
        let (context, warnings) = (self.context()?, &self.prepared()?.warnings);
        let (graph, options) = self.state().graph.clone().ok_or_else(hooks::aborted)?;
        let mut stopwatch = self.state().stopwatch;
        // Plugins have had the time in between.
        stopwatch.lap();
        let history = std::mem::take(&mut self.state().history);
        let receive = |generated: Result<(Output, Stopwatch), Diagnostics>, history| {
            self.state().history = history;
            let (mut output, mut stopwatch) = match generated {
                Ok(generated) => generated,
                Err(errors) => return deliver(Err(errors)),
            };
            output.warnings.splice(..0, crate::diagnostic::sorted(warnings.clone()));
            output.other_inputs = context.resolver.files.settings_read();
            let outcome = conclude(&output);
            stopwatch.time.write = stopwatch.lap();
            output.time = stopwatch.time;
            let superseded = self.state().output.replace(Arc::new(output));
            deliver(outcome);
            drop(superseded);
        };
        generate(&context, &options, &graph, surroundings, history, stopwatch, receive).await;
        Ok(())
    }

    fn write(&self, output: &Output, files: &[write::File]) -> Result<(), Diagnostics> {
        if self.hooks.is_closed() {
            return Err(hooks::aborted().into());
        }
        self.phase.store(2, Ordering::Relaxed);
        let mut written = std::mem::take(&mut self.state().written);
        let outcome = write::write(files, output, &self.prepared()?.options, &mut written);
        self.state().written = written;
        outcome
    }

    pub fn options(&self) -> Option<&Options> {
        Some(&self.prepared.get()?.as_ref().ok()?.options)
    }

    pub fn graph(&self) -> Option<Arc<Graph>> {
        Some(self.state().graph.as_ref()?.0.clone())
    }

    pub fn output(&self) -> Option<Arc<Output>> {
        self.state().output.clone()
    }

    pub fn take_has_new_inputs(&self) -> bool {
        std::mem::take(&mut self.state().has_new_inputs)
    }

    pub fn watched(&self) -> Watched {
        let state = self.state();
        let mut watched = Watched::default();
        let mut slots = state.earlier.iter().map(|earlier| &earlier.slots).chain(&state.failed).peekable();
        if let Some((graph, _)) = state.graph.as_ref().filter(|_| slots.peek().is_none()) {
            watched.files.extend(graph.modules.iter().flat_map(graph::Module::inputs).map(str::to_owned));
        }
        slots.for_each(|slots| slots.add_watched(&mut watched));
        if let Some(Resolver { files, .. }) = state.resolver.as_deref() {
            watched.files.extend(files.settings_read());
            watched.folders.extend(files.folders_listed());
            watched.links.extend(files.links_followed());
            watched.missing.extend(files.missing());
        }
        for list in
            [&mut watched.files, &mut watched.folders, &mut watched.trees, &mut watched.links, &mut watched.missing]
        {
            list.sort_unstable();
            list.dedup();
        }
        watched
    }

    pub fn progress(&self) -> Value {
        let [done, total] = [&self.progress.done, &self.progress.total].map(|count| count.load(Ordering::Relaxed));
        json!({ "phase": PHASES[self.phase.load(Ordering::Relaxed) as usize], "done": done, "total": total })
    }

    /// Fails what is running, and frees what has been loaded.
    pub fn close(&self) {
        self.hooks.close();
        let state = std::mem::take(&mut *self.state());
        if state.resolver.is_some() {
            pool::drop_after_pause(state);
        }
    }
}

fn read_json<T: serde::de::DeserializeOwned>(json: &str) -> Result<T, Diagnostic> {
    serde_json::from_str(json)
        .map_err(|error| Diagnostic::new(Code::InvalidConfig, format!("The config cannot be read: {error}")))
}
