//! The bundle of each worker, made from the same modules as the bundle that starts it.

use std::sync::Arc;

use super::reasons::Reasons;
use crate::chunk;
use crate::compile::{ChunkName, Request, RequestKind, Symbol, SymbolKind};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::emit::{self, Bundle, FileUrl, OutputFiles, Surroundings};
use crate::graph::{Context, Graph, ModuleId};
use crate::link::{self, Linked};
use crate::options::Options;

#[derive(Default)]
pub struct Workers {
    pub surroundings: Surroundings,
    /// Those that are being made, outermost first.
    open: Vec<ModuleId>,
    pub files: OutputFiles,
    pub warnings: Diagnostics,
    pub reasons: Option<Reasons>,
}

impl Workers {
    pub fn new(surroundings: Surroundings, reasons: Option<Reasons>) -> Self {
        Self { surroundings, reasons, ..Self::default() }
    }

    /// Whether any of their files comes from this module.
    pub fn hold(&self, id: ModuleId) -> bool {
        self.files.chunks.iter().any(|chunk| chunk.modules.contains(&id))
            || self.files.assets.iter().flat_map(|asset| &asset.modules).any(|(own, _)| *own == id)
    }

    pub async fn make_all(
        &mut self,
        context: &Context,
        graph: &Graph,
        linked: &Linked<'_>,
        options: &Options,
    ) -> Result<(), Diagnostics> {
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
            Box::pin(self.make(context, graph, root, &options.for_worker(name))).await?;
        }
        Ok(())
    }

    /// Those are named only after the workers are.
    fn refuse_emitted_chunks(&self, graph: &Graph, linked: &Linked) -> Result<(), Diagnostics> {
        let is_chunk = |symbol: &Symbol| {
            symbol.kind == SymbolKind::FileUrl
                && matches!(self.surroundings.file_urls.get(&*symbol.name), Some(FileUrl::Entry(_)))
        };
        for (module, live) in graph.modules.iter().zip(&linked.live).filter(|(_, live)| live.runs) {
            if let Some((symbol, _)) =
                module.code.symbols.iter().zip(&live.symbols).find(|(symbol, is_live)| **is_live && is_chunk(symbol))
            {
                let error =
                    Diagnostic::new(Code::PluginError, "A worker cannot refer to a chunk that a plugin has emitted");
                return Err(module.locate(vec![error.at(symbol.at)]));
            }
        }
        Ok(())
    }

    async fn make(
        &mut self,
        context: &Context,
        all: &Graph,
        root: ModuleId,
        options: &Options,
    ) -> Result<(), Diagnostics> {
        let (errors, warnings) = Default::default();
        let graph = Graph { modules: Arc::clone(&all.modules), entries: vec![vec![root]], errors, warnings };
        let linked = link::link(&graph, options)?;
        self.refuse_emitted_chunks(&graph, &linked)?;
        self.open.push(root);
        self.make_all(context, &graph, &linked, options).await?;
        self.open.pop();
        let layout = chunk::lay_out(&graph, &linked, options, &context.hooks).await?;
        let (compile_options, surroundings) = (&*context.compile_options, &self.surroundings);
        let bundle = Bundle {
            graph: &graph,
            linked: &linked,
            layout: &layout,
            options,
            compile_options,
            surroundings,
            memory: None,
        };
        let mut files = emit::emit(bundle, None)?.0;
        self.reasons.iter_mut().for_each(|reasons| reasons.add_bundle(&graph, &linked, options));
        let entry = &mut files.chunks[0];
        entry.is_entry = false;
        self.surroundings.worker_urls.insert(root, entry.url());
        self.surroundings.first_placeholder += layout.chunks.len() + layout.runtimes.len();
        self.files.append(files);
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
