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
    pub name: String,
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

/// Calls `deliver` as soon as the outcome is known. Freeing the graph comes after that.
pub async fn run(job: Job, deliver: impl FnOnce(Result<Output, Diagnostics>)) {
    let started = Instant::now();
    let (context, warnings) = match pool::guard(|| prepare(job)).unwrap_or_else(|crash| Err(crash.into())) {
        Ok(prepared) => prepared,
        Err(errors) => return deliver(Err(errors)),
    };
    let mut graph = match graph::load(&context).await {
        Ok(graph) => graph,
        Err(errors) => return deliver(Err(errors)),
    };
    let outcome = pool::guard(|| generate(&context, &graph, started)).unwrap_or_else(|crash| Err(crash.into()));
    deliver(outcome.map(|(chunks, link_warnings, time)| {
        let describe = |module: &mut graph::Module| ModuleFacts {
            id: module.id.clone(),
            name: std::mem::take(&mut module.name),
            path_length: module.path_length,
            size: module.size,
            is_external: module.external.is_some(),
        };
        let warnings = diagnostic::sorted([warnings, std::mem::take(&mut graph.warnings), link_warnings].concat());
        Output {
            chunks,
            warnings,
            modules: graph.modules.iter_mut().map(describe).collect(),
            settings_files: context.resolver.files.settings_read(),
            time,
        }
    }));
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
    started: Instant,
) -> Result<(Vec<OutputChunk>, Diagnostics, Timings), Diagnostics> {
    let options = &context.options;
    let mut time = Timings::default();
    let mut lap = || {
        let before = std::mem::replace(&mut time.total, started.elapsed().as_secs_f64() * 1000.0);
        time.total - before
    };
    let load = lap();
    let mut linked = link::link(graph, options)?;
    let layout = chunk::lay_out(graph, &linked, options);
    let link = lap();
    let chunks = emit::emit(graph, &linked, &layout, options, &context.compile_options)?;
    let emit = lap();
    if context.hooks.is_closed() {
        return Err(hooks::aborted().into());
    }
    write::write(&chunks, graph, options)?;
    let write = lap();
    Ok((chunks, std::mem::take(&mut linked.warnings), Timings { load, link, emit, write, ..time }))
}
