//! One build, from its config to its files.

mod write;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use serde::Serialize;

use crate::compile::CompileOptions;
use crate::diagnostic::{self, Diagnostics};
use crate::emit::{self, OutputChunk};
use crate::graph::{self, Context, Graph};
use crate::hooks::{self, Hooks};
use crate::options::Options;
use crate::resolve::Resolver;
use crate::{chunk, link, pool};

pub struct Job {
    pub config: String,
    pub cwd: PathBuf,
    pub hooks: Arc<Hooks>,
}

pub struct Output {
    pub chunks: Vec<OutputChunk>,
    pub warnings: Diagnostics,
    pub modules: Vec<ModuleFacts>,
    /// The `package.json` and `tsconfig.json` files that were read.
    pub settings_files: Vec<String>,
    pub time: Timings,
}

pub struct ModuleFacts {
    pub id: Arc<str>,
    pub name: Arc<str>,
    pub path_length: usize,
    pub size: usize,
    pub is_external: bool,
}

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
struct Stopwatch {
    started: Instant,
    time: Timings,
}

impl Stopwatch {
    fn lap(&mut self) -> f64 {
        let before = std::mem::replace(&mut self.time.total, self.started.elapsed().as_secs_f64() * 1000.0);
        self.time.total - before
    }
}

/// Calls `deliver` as soon as the outcome is known. Freeing all that led to it comes after that.
pub async fn run(job: Job, mut deliver: impl FnMut(Result<Output, Diagnostics>)) {
    let stopwatch = Stopwatch { started: Instant::now(), time: Timings::default() };
    let (context, warnings) = match pool::guard(|| prepare(job)).unwrap_or_else(|crash| Err(crash.into())) {
        Ok(prepared) => prepared,
        Err(errors) => return deliver(Err(errors)),
    };
    match graph::load(&context).await {
        Ok(graph) => pool::guard(|| generate(&context, &graph, warnings, stopwatch, &mut deliver))
            .unwrap_or_else(|crash| deliver(Err(crash.into()))),
        Err(errors) => deliver(Err(errors)),
    }
    drop(context);
    pool::tidy_up();
}

fn prepare(Job { config, cwd, hooks }: Job) -> Result<(Arc<Context>, Diagnostics), Diagnostics> {
    let config = serde_json::from_str(&config).map_err(|error| {
        diagnostic::Diagnostic::new(diagnostic::Code::InvalidConfig, format!("The config cannot be read: {error}"))
    })?;
    let (options, warnings) = Options::read(&config, &cwd)?;
    let compile_options = CompileOptions::new(&options)?;
    Ok((Arc::new(Context { resolver: Resolver::new(&options), options, compile_options, hooks }), warnings))
}

fn generate(
    context: &Context,
    graph: &Graph,
    warnings: Diagnostics,
    mut stopwatch: Stopwatch,
    deliver: impl FnOnce(Result<Output, Diagnostics>),
) {
    let options = &context.options;
    stopwatch.time.load = stopwatch.lap();
    let linked = match link::link(graph, options) {
        Ok(linked) => linked,
        Err(errors) => return deliver(Err(errors)),
    };
    let layout = chunk::lay_out(graph, &linked, options);
    stopwatch.time.link = stopwatch.lap();
    let conclude = |chunks: Vec<OutputChunk>| {
        stopwatch.time.emit = stopwatch.lap();
        if context.hooks.is_closed() {
            return Err(hooks::aborted().into());
        }
        let (written, modules) = rayon::join(
            || write::write(&chunks, graph, options),
            || graph.modules.iter().map(ModuleFacts::of).collect(),
        );
        stopwatch.time.write = stopwatch.lap();
        let warnings = diagnostic::sorted([&warnings[..], &graph.warnings, &linked.warnings].concat());
        written.map(|()| Output {
            chunks,
            warnings,
            modules,
            settings_files: context.resolver.files.settings_read(),
            time: stopwatch.time,
        })
    };
    emit::emit(graph, &linked, &layout, options, &context.compile_options, |chunks| deliver(chunks.and_then(conclude)));
}

impl ModuleFacts {
    fn of(module: &graph::Module) -> Self {
        let (path_length, size, is_external) = (module.path_length, module.size, module.external.is_some());
        Self { id: module.id.clone(), name: module.name.clone(), path_length, size, is_external }
    }
}
