//! The helpers that a bundle needs, compiled like any module and cut down to those that it uses.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use super::Emitter;
use super::code::Slot;
use super::fills::Fills;
use super::references::Expression;
use super::runtime_source::source_for;
use crate::chunk::Loading;
use crate::compile::{self, AwaitStyle, CompileOptions, CompiledModule, HoleFlags, SourceFile};
use crate::diagnostic::{self, Diagnostics};
use crate::options::{Options, Platform};
use crate::pool;
use crate::text::{self, FxIndexSet, Name, js};

/// The object through which other files reach the helpers.
pub const SHARED: &str = "__runtime";

/// What a bundle that takes hot updates provides to them, whether or not it uses these itself. An update that needs
/// any other helper has the page reloaded.
pub const FOR_UPDATES: &str = "__acceptStyle __addStyle __baseUrl __commonJsNamespace __context __cssUrl __enter __export \
    __fileUrl __forward __global __import __importCommonJs __importMeta __install __interop __later __link __markEs \
    __name __namespace __notFound __onReplace __provide __refreshRegistrar __refreshSignature __register __require \
    __requireEs __requireOnce __run __settings __toNamespace __viteHot __webpackHot __workerOptions";

pub struct Runtime {
    code: Arc<CompiledModule>,
    live_parts: Vec<bool>,
}

/// The property of `SHARED` that holds a helper.
pub fn shared_name(helper: &str) -> String {
    js::member(helper.strip_prefix("__").unwrap_or(helper))
}

impl Emitter<'_> {
    /// `own` are the helpers that the file itself uses, and `shared` those that it provides to others.
    /// `to_root` leads from its folder to the output folder.
    pub(super) fn compile_runtime(
        &self,
        own: &FxIndexSet<Name>,
        shared: &FxIndexSet<Name>,
        to_root: &str,
    ) -> Result<Runtime, Diagnostics> {
        let names: FxHashSet<_> = own.iter().chain(shared).map(Name::as_str).collect();
        let mut entries: Vec<_> = shared.iter().map(|name| format!("{}: {name}", &shared_name(name)[1..])).collect();
        entries.sort();
        let additions = format!("{}\nvar {SHARED} = {{ {} }};", compile::helper_sources(&names), entries.join(", "));
        let code = compiled(&(source_for(names) + "\n" + &additions), self.options, &self.runtime_constants(to_root))?;

        let mut live_parts = vec![false; code.parts.len()];
        let mut pending: Vec<_> =
            (0..).zip(&code.symbols).filter(|(_, symbol)| own.contains(&symbol.name)).map(|(id, _)| id).collect();
        while let Some(symbol) = pending.pop() {
            for part in
                code.parts_declaring(symbol).filter(|&part| !std::mem::replace(&mut live_parts[part as usize], true))
            {
                pending.extend(code.holes_of(&code.parts[part as usize]).iter().map(|hole| hole.symbol));
            }
        }
        Ok(Runtime { code, live_parts })
    }

    /// Tells apart the builds of two servers that one page may use.
    pub(super) fn hot_name(&self) -> String {
        let Options { context, entries, .. } = self.options;
        let name = || text::hash(format!("{}{:?}", context.display(), entries[0].specifiers))[..8].to_owned();
        if self.options.is_hot() { name() } else { String::new() }
    }

    fn runtime_constants(&self, to_root: &str) -> Vec<(String, String)> {
        let options = self.options;
        let text = |text: Option<&str>| text.map_or_else(|| "null".to_owned(), js::quote);
        let loading = match self.layout.loading {
            Loading::Import => "import",
            Loading::Require => "require",
            Loading::Script => "script",
            Loading::Amd | Loading::System => "other",
        };
        let is_hot = options.is_hot();
        let entries: Vec<_> =
            self.graph.entries.iter().flatten().filter(|_| is_hot).map(|&entry| self.key(entry)).collect();
        let has_lazy_css = is_hot || self.layout.lazy_styles.values().any(|styles| !styles.is_empty());
        let constants = [
            ("__HAS_GENERATORS", options.target.syntax.has_generators().to_string()),
            ("__HAS_ASYNC", (is_hot || self.linked.is_async.contains(&true)).to_string()),
            ("__IS_HOT", is_hot.to_string()),
            ("__HOT_NAME", js::quote(&self.hot_name())),
            ("__HOT_ENTRIES", format!("[{}]", entries.join(", "))),
            (
                "__HAS_CHUNKS",
                (has_lazy_css || self.layout.lazy_chunks.values().any(|chunks| !chunks.is_empty())).to_string(),
            ),
            ("__HAS_LAZY_CSS", has_lazy_css.to_string()),
            ("__LOADING", js::quote(loading)),
            ("__IS_NODE", (options.target.platform == Platform::Node).to_string()),
            ("__REQUIRE", "require".to_owned()),
            ("__IS_LIBRARY", options.output.exposes_exports().to_string()),
            ("__PUBLIC_PATH", text(options.output.public_path.as_deref())),
            ("__TO_ROOT", js::quote(to_root)),
            ("__CROSS_ORIGIN", text(options.output.cross_origin)),
            ("__IMPORT_META", "import.meta".to_owned()),
            ("__IMPORT", "function (url) { return import(url); }".to_owned()),
        ];
        constants.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }
}

/// A process that makes many small builds has only a few kinds of runtime.
fn compiled(
    source: &str,
    options: &Options,
    constants: &[(String, String)],
) -> Result<Arc<CompiledModule>, Diagnostics> {
    const KEPT: usize = 16;
    static RECENT: Mutex<VecDeque<(String, Arc<CompiledModule>)>> = Mutex::new(VecDeque::new());
    let options = CompileOptions::for_runtime(options, constants)?;
    let key = text::hash(format!("{source}{constants:?}{}", options.identity_for_runtime()));
    if let Some((_, known)) = pool::lock(&RECENT).iter().find(|(known, _)| *known == key) {
        return Ok(known.clone());
    }
    let mut code = compile::compile(&SourceFile::generated(source), &options)
        .map_err(|problems| diagnostic::locate(problems, "runtime", source))?;
    attach_statements(&mut code);
    let (code, mut recent) = (Arc::new(code), pool::lock(&RECENT));
    recent.push_front((key, code.clone()));
    recent.truncate(KEPT);
    Ok(code)
}

/// Some of swc's helpers set up a prototype after declaring a function. That belongs to the function.
fn attach_statements(code: &mut CompiledModule) {
    let mut owner = None;
    for (index, part) in (0..).zip(&code.parts) {
        match code.holes[part.holes.start as usize..part.holes.end as usize]
            .iter()
            .find(|hole| hole.flags.contains(HoleFlags::DECLARATION))
        {
            Some(declaration) => owner = Some(declaration.symbol),
            None => code.declarations.extend(owner.map(|owner| (owner, index))),
        }
    }
    code.declarations.sort_unstable();
}

impl Runtime {
    pub fn fills(&self) -> Fills<'_> {
        let mut fills = Fills::new(None, &self.code, &self.live_parts, AwaitStyle::Native);
        for hole in fills.holes() {
            fills.add_read(hole.symbol, || {
                Expression::Variable(Slot::Helper(self.code.symbol(hole.symbol).name.clone())).into()
            });
        }
        fills
    }

    pub fn globals(&self) -> &[Name] {
        &self.code.reserved
    }

    /// What an ES module for Node has to import for it.
    pub fn node_imports(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let mentions = |name| {
            self.fills()
                .parts()
                .any(|part| self.code.text[part.text.start as usize..part.text.end as usize].contains(name))
        };
        [("__nodeModule", "node:module"), ("__nodeUrl", "node:url")]
            .into_iter()
            .filter(move |&(name, _)| mentions(name))
    }
}
