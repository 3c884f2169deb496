//! Tests on paths and specifiers, run without calling into JavaScript.

use std::path::Path;
use std::sync::Arc;

use super::field::{Field, Keys};
use crate::text::paths;

#[derive(Clone)]
pub enum Pattern {
    /// With JavaScript's semantics.
    RegExp(Arc<regress::Regex>),
    Exact(String),
    Prefix(String),
    Glob(String),
}

impl Pattern {
    pub fn regexp(source: &str, flags: &str) -> Option<Self> {
        regress::Regex::with_flags(source, flags).ok().map(|regexp| Self::RegExp(Arc::new(regexp)))
    }

    pub fn matches(&self, text: &str) -> bool {
        match self {
            Self::RegExp(regexp) => regexp.find(text).is_some(),
            Self::Exact(exact) => text == exact,
            Self::Prefix(prefix) => text.starts_with(prefix),
            Self::Glob(glob) => fast_glob::glob_match(glob, text),
        }
    }
}

/// Which ids a callback wants to see: Rollup's `filter.id`.
#[derive(Default)]
pub struct Filter {
    include: Vec<Pattern>,
    exclude: Vec<Pattern>,
}

impl Filter {
    pub fn accepts(&self, id: &str) -> bool {
        let id = if cfg!(windows) { &id.replace('\\', "/") } else { id };
        let any_matches = |patterns: &[Pattern]| patterns.iter().any(|pattern| pattern.matches(id));
        (self.include.is_empty() || any_matches(&self.include)) && !any_matches(&self.exclude)
    }

    /// Reads a callback: a function, or `{ filter, handler }`. Relative globs start at `glob_base`;
    /// without one, as for specifiers, they are taken as they stand.
    pub(super) fn read_hook(hook: Field, glob_base: Option<&Path>) -> Option<Self> {
        if hook.as_function().is_some() {
            return Some(Self::default());
        }
        if hook.get("handler").as_function().is_none() {
            return hook.reject("a function or { filter, handler }");
        }
        let id = hook.object(Keys::only("filter handler order")).get("filter").object(Keys::only("id")).get("id");
        let patterns = |list: Field| list.one_or_many().iter().filter_map(|item| read_id(item, glob_base)).collect();
        if !id.is_object() {
            return Some(Self { include: patterns(id), exclude: Vec::new() });
        }
        let id = id.object(Keys::only("include exclude"));
        Some(Self { include: patterns(id.get("include")), exclude: patterns(id.get("exclude")) })
    }
}

fn read_id(field: &Field, glob_base: Option<&Path>) -> Option<Pattern> {
    let Some(glob) = field.value.as_str() else {
        return field.as_regexp().or_else(|| field.reject("a RegExp or a glob"));
    };
    Some(Pattern::Glob(match glob_base.filter(|_| !glob.starts_with("**")) {
        Some(base) => paths::join(base, glob).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
        None => glob.to_owned(),
    }))
}
