//! From a graph to files: one bundle for the entries, and one for each worker that they start.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Output, Stopwatch};
use crate::chunk;
use crate::compile::{ChunkName, Request, RequestKind, SymbolKind};
use crate::diagnostic::{self, Code, Diagnostic, Diagnostics};
use crate::emit::{self, FileUrl, OutputFiles, Surroundings};
use crate::graph::{Context, Graph, ModuleId};
use crate::link::{self, Linked};
use crate::options::Options;

/// What the bundles of one build have in common.
struct Bundles<'b> {
    context: &'b Context,
    surroundings: Surroundings,
    /// The workers that are being made, outermost first.
    open: Vec<ModuleId>,
    of_workers: OutputFiles,
    warnings: Diagnostics,
}

/// Hands the output to `receive` before taking the time to free all that led to it.
pub async fn generate(
    context: &Context,
    options: &Options,
    graph: &Graph,
    (defers_hashes, file_urls): (bool, FxHashMap<String, FileUrl>),
    stopwatch: &mut Stopwatch,
    receive: impl FnOnce(Output, &mut Stopwatch),
) -> Result<(), Diagnostics> {
    let surroundings = Surroundings { defers_hashes, file_urls, ..Surroundings::default() };
    let (open, of_workers, warnings) = Default::default();
    let mut bundles = Bundles { context, surroundings, open, of_workers, warnings };
    let linked = link::link(graph, options)?;
    bundles.make_workers(graph, &linked, options).await?;
    let layout = chunk::lay_out(graph, &linked, options, &context.hooks).await?;
    stopwatch.time.link = stopwatch.lap();
    let Bundles { surroundings, of_workers, warnings, .. } = bundles;
    emit::emit(graph, &linked, &layout, options, &context.compile_options, &surroundings, |mut files| {
        files.append(of_workers);
        stopwatch.time.emit = stopwatch.lap();
        let warnings = diagnostic::sorted([&warnings[..], &graph.warnings, &linked.warnings].concat());
        receive(Output::new(files, warnings, graph, &linked, options), stopwatch);
    })
}

impl Bundles<'_> {
    async fn make_workers(&mut self, graph: &Graph, linked: &Linked<'_>, options: &Options) -> Result<(), Diagnostics> {
        for (importer, request, root) in live_workers(graph, linked) {
            if self.surroundings.worker_urls.contains_key(&root) || self.open.last() == Some(&root) {
                continue;
            }
            if self.open.contains(&root) {
                let error = Diagnostic::new(Code::UnsupportedSyntax, "This starts a worker that has started this one");
                let hint = "Each would need the other's file name. Pass one the URL in a message.";
                return Err(graph.module(importer).locate(vec![error.hint(hint).at(request.at)]));
            }
            let name = match &request.chunk_name {
                Some(ChunkName::Given(name)) => chunk::safe_name(name),
                _ => chunk::worker_name(&graph.module(root).name, options),
            };
            Box::pin(self.make_worker(graph, root, &options.for_worker(name))).await?;
        }
        Ok(())
    }

    async fn make_worker(&mut self, all: &Graph, root: ModuleId, options: &Options) -> Result<(), Diagnostics> {
        let (errors, warnings) = Default::default();
        let graph = Graph { modules: Arc::clone(&all.modules), entries: vec![vec![root]], errors, warnings };
        let linked = link::link(&graph, options)?;
        self.open.push(root);
        self.make_workers(&graph, &linked, options).await?;
        self.open.pop();
        let layout = chunk::lay_out(&graph, &linked, options, &self.context.hooks).await?;
        let mut files = OutputFiles::default();
        emit::emit(&graph, &linked, &layout, options, &self.context.compile_options, &self.surroundings, |own| {
            files = own
        })?;
        let entry = &mut files.chunks[0];
        entry.is_entry = false;
        self.surroundings.worker_urls.insert(root, entry.url());
        self.surroundings.first_placeholder += layout.chunks.len() + layout.runtimes.len();
        self.of_workers.append(files);
        self.warnings.extend(linked.warnings);
        Ok(())
    }
}

/// Each with the module that asks for it.
fn live_workers<'g>(graph: &'g Graph, linked: &Linked) -> Vec<(ModuleId, &'g Request, ModuleId)> {
    let is_worker = |request: &Request| request.kind == RequestKind::Worker;
    let mut found = Vec::new();
    for (id, module) in (0..).zip(graph.modules.iter()).filter(|(_, module)| module.code.requests.iter().any(is_worker))
    {
        for (symbol, _) in
            module.code.symbols.iter().zip(&linked.live[id as usize].symbols).filter(|(_, is_live)| **is_live)
        {
            if let SymbolKind::Request(index) = symbol.kind
                && let request = &module.code.requests[index as usize]
                && is_worker(request)
            {
                found.extend(module.target(index).map(|root| (id, request, root)));
            }
        }
    }
    found
}
