//! From a graph to files, reusing the last build's plan where edits have left it as it was.

use serde_json::{Value, json};

use super::reasons::Reasons;
use super::workers::Workers;
use super::{Output, Stopwatch};
use crate::chunk::{self, Layout};
use crate::compile::SymbolKind;
use crate::diagnostic::{self, Code, Diagnostic, Diagnostics};
use crate::emit::{self, Audience, Bundle, Memory, News, Published, Surroundings};
use crate::graph::{Context, Graph, Module, ModuleId};
use crate::hooks::Question;
use crate::link::{self, Linked};
use crate::options::Options;

/// What a watcher keeps from one build for the next.
#[derive(Default)]
pub struct History {
    /// While the graph is the one that it was made for, but for `edits`.
    plan: Option<Plan<'static>>,
    /// The modules that have been replaced since, as they were.
    edits: Vec<(ModuleId, Module)>,
    published: Published,
    /// The hashes of the scripts that can change only by a reload.
    fixed_scripts: Option<Vec<String>>,
}

/// All that is decided before the main bundle is written.
struct Plan<'g> {
    linked: Linked<'g>,
    layout: Layout,
    memory: Option<Memory>,
    others: Workers,
}

impl History {
    /// `None` says that the graph is a new one. Returns what is of no more use.
    pub fn note_edits(&mut self, edits: Option<Vec<(ModuleId, Module)>>) -> impl Send + use<> {
        let stale = self.plan.take_if(|_| edits.is_none());
        self.edits.extend(edits.into_iter().flatten());
        stale
    }

    /// The last plan, if the edits leave it as it is.
    fn revive<'g>(&mut self, graph: &'g Graph, options: &Options, wanted: &Surroundings) -> Option<Plan<'g>> {
        let edits = std::mem::take(&mut self.edits);
        let Plan { linked, layout, mut memory, others } = self.plan.take()?;
        let mut linked = linked.attached(graph);
        for (id, old) in &edits {
            let new = graph.module(*id);
            let keeps_layout = new.size == old.size || !chunk::depends_on_size(new, options);
            let keeps_names = memory.as_ref()?.keeps_names(&old.code, &new.code);
            if others.hold(*id) || !keeps_layout || !keeps_names || !linked.absorb_edit(graph, *id, old) {
                return None;
            }
        }
        memory.as_mut()?.edited = Some(edits.iter().filter_map(|(id, _)| layout.group_of[*id as usize]).collect());
        let has = &others.surroundings;
        (has.defers_hashes == wanted.defers_hashes && has.file_urls == wanted.file_urls).then_some(Plan {
            linked,
            layout,
            memory,
            others,
        })
    }
}

async fn plan<'g>(
    context: &Context,
    options: &'g Options,
    graph: &'g Graph,
    surroundings: Surroundings,
) -> Result<Plan<'g>, Diagnostics> {
    let linked = link::link(graph, options)?;
    if options.extras.has_plugins {
        check_file_urls(graph, &surroundings)?;
    }
    let mut others = Workers::new(surroundings, options.explains.then(|| Reasons::new(graph)));
    others.make_all(context, graph, &linked, options).await?;
    let layout = chunk::lay_out(graph, &linked, options, &context.hooks).await?;
    let memory = (options.is_incremental() && (options.is_hot() || !options.explains)).then(|| Memory::new(&layout));
    Ok(Plan { linked, layout, memory, others })
}

/// Hands the output to `receive` before taking the time to free all that led to it.
pub async fn generate(
    context: &Context,
    options: &Options,
    graph: &Graph,
    surroundings: Surroundings,
    mut history: History,
    mut stopwatch: Stopwatch,
    receive: impl FnOnce(Result<(Output, Stopwatch), Diagnostics>, History),
) {
    let revived = history.revive(graph, options, &surroundings).filter(|_| !options.explains);
    let Plan { linked, layout, memory, mut others } = match revived {
        Some(plan) => plan,
        None => match plan(context, options, graph, surroundings).await {
            Ok(plan) => plan,
            Err(errors) => return receive(Err(errors), history),
        },
    };
    stopwatch.time.link = stopwatch.lap();

    let tell = |news| {
        let update = if let News::Update(update) = news { json!(update) } else { Value::Null };
        // The question is on its way, and there is no answer to wait for.
        drop(context.hooks.ask::<Value>(&Question::HotUpdate { update }));
    };
    let audience = options.is_hot().then_some(Audience { published: &mut history.published, tell: &tell });
    let (compile_options, surroundings) = (&*context.compile_options, &others.surroundings);
    let bundle = Bundle {
        graph,
        linked: &linked,
        layout: &layout,
        options,
        compile_options,
        surroundings,
        memory: memory.as_ref(),
    };
    let (mut files, scopes) = match emit::emit(bundle, audience) {
        Ok(emitted) => emitted,
        Err(errors) => return receive(Err(errors), history),
    };
    let first_fixed = if options.is_hot() { files.chunks.len() } else { 0 };
    files.append(if memory.is_some() { others.files.clone() } else { std::mem::take(&mut others.files) });
    if options.extras.is_hot {
        let hashes: Vec<_> = files.chunks[first_fixed..].iter().map(|chunk| chunk.code.hash()).collect();
        if history.fixed_scripts.replace(hashes).is_some_and(|before| Some(before) != history.fixed_scripts) {
            tell(News::Reload);
        }
    }
    stopwatch.time.emit = stopwatch.lap();

    let warnings = diagnostic::sorted([&others.warnings[..], &graph.warnings, &linked.warnings].concat());
    let mut output = Output::new(files, warnings, graph, &linked, options);
    output.reasons = others.reasons.take().map(|mut reasons| {
        reasons.add_bundle(graph, &linked, options);
        reasons.into_json(context, graph, &output.files)
    });
    if memory.is_none() {
        return receive(Ok((output, stopwatch)), history);
    }
    drop(scopes);
    history.plan = Some(Plan { linked: linked.detached(), layout, memory, others });
    receive(Ok((output, stopwatch)), history);
}

fn check_file_urls(graph: &Graph, surroundings: &Surroundings) -> Result<(), Diagnostics> {
    let errors = graph.modules.iter().flat_map(|module| {
        let references = module.code.symbols.iter().filter(|symbol| matches!(symbol.kind, SymbolKind::FileUrl));
        let unknown = references.filter(|symbol| !surroundings.file_urls.contains_key(&*symbol.name)).map(|symbol| {
            let message = format!("No emitted file has the reference \"{}\", or it has no source yet", symbol.name);
            Diagnostic::new(Code::PluginError, message).at(symbol.at)
        });
        module.locate(unknown.collect())
    });
    Some(errors.collect::<Vec<_>>()).filter(|errors| !errors.is_empty()).map_or(Ok(()), Err)
}
