//! What JavaScript has made of plugins and rules. `Extras` in `lib/protocol.d.ts` describes it.

use std::path::Path;

use super::field::Field;
use super::filter::HookFilters;
use super::pattern::Pattern;
use super::rules::Rule;

#[derive(Clone)]
pub struct Extras {
    pub is_watching: bool,
    pub is_hot: bool,
    pub refreshes_react: bool,
    pub has_plugins: bool,
    /// webpack's `exportsPresence`: `None` is an error, `true` a warning, and `false` nothing.
    pub warns_of_missing_exports: Option<bool>,
    pub resolve_id: HookFilters,
    pub resolve_dynamic_import: HookFilters,
    pub load: HookFilters,
    pub transform: HookFilters,
    pub rules: Vec<Rule>,
    /// Pairs of an expression, and the request and properties that provide it.
    pub provide: Vec<(String, Vec<String>)>,
    /// Global functions whose calls are left out, such as `console.log` or `console.*`.
    pub drop_calls: Vec<String>,
    pub ignore: Vec<Ignore>,
    pub max_chunks: Option<usize>,
    pub minimize_css: Option<bool>,
    /// No output may replace one.
    pub config_files: Vec<String>,
}

#[derive(Clone)]
pub enum Ignore {
    Matching {
        request: Pattern,
        folder: Option<Pattern>,
    },
    /// The index of a JavaScript function.
    Ask(usize),
}

impl Extras {
    pub fn filters_of(&self, hook: &str) -> Option<&HookFilters> {
        match hook {
            "resolveId" => Some(&self.resolve_id),
            "resolveDynamicImport" => Some(&self.resolve_dynamic_import),
            "load" => Some(&self.load),
            "transform" => Some(&self.transform),
            _ => None,
        }
    }

    /// As in Rollup, the globs of filters start at the working directory.
    pub(super) fn read(extras: &Field, cwd: &Path) -> Self {
        let filters = |hook, base| HookFilters::read(&extras.get("hooks").get(hook).called(hook), base);
        let ignore = |rule: &Field| match rule.get("check").as_function() {
            Some(index) => Some(Ignore::Ask(index)),
            None => Some(Ignore::Matching {
                request: rule.get("request").as_regexp()?,
                folder: rule.get("folder").as_regexp(),
            }),
        };
        let provide = extras.get("provide").entries().into_iter().map(|(name, path)| (name.to_owned(), path.strings()));
        Self {
            is_watching: extras.value["isWatching"] == true,
            is_hot: extras.value["isHot"] == true,
            refreshes_react: extras.value["refreshesReact"] == true,
            warns_of_missing_exports: extras.get("warnsOfMissingExports").boolean(),
            has_plugins: extras.get("hooks").is_present(),
            drop_calls: extras.get("dropCalls").strings(),
            resolve_id: filters("resolveId", None),
            resolve_dynamic_import: filters("resolveDynamicImport", None),
            load: filters("load", Some(cwd)),
            transform: filters("transform", Some(cwd)),
            rules: Rule::read_all(&extras.get("rules")),
            provide: provide.filter(|(_, path)| !path.is_empty()).collect(),
            ignore: extras.get("ignore").one_or_many().iter().filter_map(ignore).collect(),
            max_chunks: extras.value["maxChunks"].as_u64().map(|count| count as usize),
            minimize_css: extras.get("minimizeCss").boolean(),
            config_files: extras.get("configFiles").strings(),
        }
    }
}
