//! Which modules a callback or a plugin's hook wants to see: Rollup's `filter`.

use std::path::Path;
use std::sync::OnceLock;

use regex::bytes::{Regex, RegexBuilder};

use super::field::{Field, Keys};
use super::pattern::Pattern;
use crate::text::paths;

#[derive(Clone, Default)]
pub struct Filter {
    include: Vec<Pattern>,
    exclude: Vec<Pattern>,
}

/// What a string in a filter means.
#[derive(Clone, Copy)]
enum Strings<'p> {
    /// Globs that start at this folder if they are relative. Those for specifiers have none.
    Globs(Option<&'p Path>),
    Substrings,
}

impl Filter {
    pub fn accepts(&self, id: &str) -> bool {
        self.accepts_text(&paths::with_slashes(id))
    }

    fn accepts_text(&self, text: &str) -> bool {
        let any_matches = |patterns: &[Pattern]| patterns.iter().any(|pattern| pattern.matches(text));
        (self.include.is_empty() || any_matches(&self.include)) && !any_matches(&self.exclude)
    }

    /// Reads a callback: a function, or `{ filter, handler }`.
    pub(super) fn read_callback(hook: Field, glob_base: Option<&Path>) -> Option<Self> {
        if hook.as_function().is_some() {
            return Some(Self::default());
        }
        if hook.get("handler").as_function().is_none() {
            return hook.reject("a function or { filter, handler }");
        }
        let filter = hook.object(Keys::only("filter handler order")).get("filter").object(Keys::only("id"));
        Some(Self::read(filter.get("id"), Strings::Globs(glob_base)))
    }

    fn read(filter: Field, strings: Strings) -> Self {
        let patterns = |list: Field| list.one_or_many().iter().filter_map(|item| read_pattern(item, strings)).collect();
        if !filter.is_object() {
            return Self { include: patterns(filter), exclude: Vec::new() };
        }
        let filter = filter.object(Keys::only("include exclude"));
        Self { include: patterns(filter.get("include")), exclude: patterns(filter.get("exclude")) }
    }
}

fn read_pattern(field: &Field, strings: Strings) -> Option<Pattern> {
    let Some(text) = field.value.as_str() else {
        return field.as_regexp().or_else(|| field.reject("a RegExp or a glob"));
    };
    Some(match strings {
        Strings::Substrings => Pattern::Substring(text.to_owned()),
        Strings::Globs(Some(base)) if !text.starts_with("**") && paths::starts_from_folder(text) => {
            let steps = text.split_inclusive('/').take_while(|step| matches!(*step, "./" | "../")).map(str::len).sum();
            let folder = paths::join(base, &text[..steps]);
            let escape = |c| ["*?[]{}!\\".contains(c).then_some('\\'), Some(c)];
            let folder: String =
                paths::with_slashes(&folder.to_string_lossy()).chars().flat_map(escape).flatten().collect();
            Pattern::Glob(format!("{}/{}", folder.trim_end_matches('/'), &text[steps..]))
        }
        Strings::Globs(_) if Path::new(text).is_absolute() => Pattern::Glob(paths::with_slashes(text).into_owned()),
        Strings::Globs(_) => Pattern::Glob(text.to_owned()),
    })
}

/// The filters of all the plugins that have one kind of hook.
#[derive(Clone, Default)]
pub struct HookFilters {
    id: FilterSet,
    code: FilterSet,
}

impl HookFilters {
    pub(super) fn read(hooks: &Field, glob_base: Option<&Path>) -> Self {
        let read = |key, strings| FilterSet {
            filters: hooks.one_or_many().iter().map(|hook| Filter::read(hook.get(key), strings)).collect(),
            sieve: OnceLock::new(),
        };
        Self { id: read("id", Strings::Globs(glob_base)), code: read("code", Strings::Substrings) }
    }

    /// The indices of the hooks that take this id.
    pub fn accepting(&self, id: &str) -> Vec<usize> {
        self.id.accepting(0..self.id.filters.len(), &paths::with_slashes(id)).collect()
    }

    pub fn any_accepts_code(&self, hooks: &[usize], code: &str) -> bool {
        self.code.accepting(hooks.iter().copied(), code).next().is_some()
    }
}

#[derive(Clone, Default)]
struct FilterSet {
    filters: Vec<Filter>,
    /// Matches whatever any `include` could. One pass of it turns down most texts, however many plugins there are.
    sieve: OnceLock<Option<Sieve>>,
}

#[derive(Clone)]
struct Sieve {
    regex: Regex,
    /// By filter: whether it takes only what the sieve matches.
    covers: Vec<bool>,
}

impl FilterSet {
    fn accepting(&self, candidates: impl Iterator<Item = usize>, text: &str) -> impl Iterator<Item = usize> {
        let sieve = self.sieve.get_or_init(|| self.make_sieve()).as_ref();
        let mut misses = None;
        candidates.filter(move |&index| {
            let is_sieved = sieve.is_some_and(|sieve| {
                sieve.covers[index]
                    && *misses.get_or_insert_with(|| !sieve.regex.is_match(text.as_bytes()) && text.is_ascii())
            });
            !is_sieved && self.filters[index].accepts_text(text)
        })
    }

    fn make_sieve(&self) -> Option<Sieve> {
        let outline = |filter: &Filter| {
            let outlines: Vec<_> = filter.include.iter().map(Pattern::outline).collect::<Option<_>>()?;
            (!outlines.is_empty()).then(|| outlines.join("|"))
        };
        let outlines: Vec<_> = self.filters.iter().map(outline).collect();
        let covers: Vec<_> = outlines.iter().map(Option::is_some).collect();
        let source = Some(outlines.into_iter().flatten().collect::<Vec<_>>().join("|"));
        let regex = RegexBuilder::new(&source.filter(|_| covers.contains(&true))?).unicode(false).build().ok()?;
        Some(Sieve { regex, covers })
    }
}
