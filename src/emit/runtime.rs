//! The helpers that a bundle needs, compiled like any module and cut down to those that it uses.

use rustc_hash::FxHashSet;

use super::Emitter;
use super::code::Slot;
use super::fills::Fills;
use super::references::Expression;
use crate::chunk::Loading;
use crate::compile::{self, AwaitStyle, CompileOptions, CompiledModule, HoleFlags, SourceFile};
use crate::diagnostic::{self, Diagnostics};
use crate::options::Platform;
use crate::text::{FxIndexSet, Name, js};

/// Each may use those before it at its top level.
const SOURCES: [&str; 8] = [
    include_str!("../runtime/objects.js"),
    include_str!("../runtime/commonjs.js"),
    include_str!("../runtime/host.js"),
    include_str!("../runtime/amd.js"),
    include_str!("../runtime/modules.js"),
    include_str!("../runtime/await.js"),
    include_str!("../runtime/chunks.js"),
    include_str!("../runtime/styles.js"),
];

/// The object through which other files reach the helpers.
pub const SHARED: &str = "__runtime";

pub struct Runtime {
    code: CompiledModule,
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
        let source = format!(
            "{}{}\nvar {SHARED} = {{ {} }};",
            SOURCES.concat(),
            compile::helper_sources(&names),
            entries.join(", ")
        );
        let options = CompileOptions::for_runtime(self.options, &self.runtime_constants(to_root))?;
        let mut code = compile::compile(&SourceFile::generated(&source), &options)
            .map_err(|problems| diagnostic::locate(problems, "runtime", &source))?;
        attach_statements(&mut code);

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

    fn runtime_constants(&self, to_root: &str) -> Vec<(String, String)> {
        let options = self.options;
        let text = |text: Option<&str>| text.map_or_else(|| "null".to_owned(), js::quote);
        let loading = match self.layout.loading {
            Loading::Import => "import",
            Loading::Require => "require",
            Loading::Script => "script",
            Loading::Amd | Loading::System => "other",
        };
        let has_lazy_css = self.layout.lazy_styles.values().any(|styles| !styles.is_empty());
        let constants = [
            ("__HAS_GENERATORS", options.target.syntax.has_generators().to_string()),
            ("__HAS_ASYNC", self.linked.is_async.contains(&true).to_string()),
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
