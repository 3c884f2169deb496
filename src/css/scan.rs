//! Walks the rules of a source, and notes its requests as edits to the text.

use std::ops::Range;

use cssparser::Token as Kind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Names;
use super::tokens::Tokens;
use super::{Hole, Piece};
use crate::compile::{Request, RequestId, RequestKind, Role};
use crate::diagnostic::{Code, Diagnostic, Problem};
use crate::options::ScopeMode;
use crate::text::{magic_comment, paths};

/// In one selector list, prelude or declaration.
const MAX_ITEM_TOKENS: usize = 20_000;
pub const MAX_SELECTORS: usize = 100_000;

pub struct ScanOptions<'o> {
    /// For a CSS module.
    pub mode: Option<ScopeMode>,
    /// The at-rules that the whole file goes inside.
    pub wrappers: &'o [String],
    pub follows_urls: bool,
    pub follows_imports: bool,
    /// Warn of what browsers would skip, rather than fail.
    pub is_lenient: bool,
    /// URLs to leave as they are written, in either role.
    pub skipped: &'o FxHashSet<String>,
}

#[derive(Default)]
pub struct Scan {
    /// Ranges of the source, which do not overlap, and what replaces each.
    pub(super) edits: Vec<(Range<usize>, Vec<Piece>)>,
    pub(super) external_imports: Vec<String>,
    pub requests: Vec<Request>,
    /// Each URL that was followed, as written, and whether by `@import`.
    pub urls: Vec<(String, bool)>,
    pub names: Names,
    pub(super) warnings: Vec<Problem>,
    /// Something in it would take lightningcss too long, or too much stack.
    pub(super) is_too_intricate: bool,
    /// Where nested rules come to more selectors than could be written out.
    pub(super) multiplies_at: Option<u32>,
}

pub(super) struct Scanner<'a, 's> {
    pub tokens: &'a Tokens<'s>,
    pub options: &'a ScanOptions<'a>,
    pub scan: Scan,
    pub errors: Vec<Problem>,
    /// `@layer` statements that no `@import` has followed yet.
    layer_statements: Vec<Range<usize>>,
    known_requests: FxHashMap<(String, Role), RequestId>,
}

/// What encloses a list of rules and declarations.
#[derive(Clone, Copy, Default)]
pub(super) struct Place<'p> {
    pub is_nested: bool,
    pub is_in_style_rule: bool,
    pub is_in_keyframes: bool,
    /// How many times longer its selectors get if nesting is lowered, less one.
    pub growth: usize,
    /// Inside `:global { … }`.
    pub is_global: bool,
    /// The local classes that are all that the rule selects.
    pub classes: &'p [String],
}

pub fn scan(source: &str, options: &ScanOptions) -> Result<Scan, Vec<Problem>> {
    let tokens = Tokens::read(source).map_err(|problem| vec![problem])?;
    let (scan, errors, layer_statements, known_requests) = Default::default();
    let mut scanner = Scanner { tokens: &tokens, options, scan, errors, layer_statements, known_requests };
    scanner.scan.is_too_intricate = tokens.have_deep_arithmetic();
    scanner.items(tokens.all(), Place::default());
    let is_map_link =
        |&index: &usize| matches!(tokens[index].kind, Kind::Comment(text) if text.starts_with("# sourceMappingURL="));
    tokens.all().filter(is_map_link).for_each(|index| scanner.remove(index..index + 1));
    scanner.check_compositions();
    scanner.scan.edits.sort_by_key(|(span, _)| span.start);
    if scanner.errors.is_empty() { Ok(scanner.scan) } else { Err(scanner.errors) }
}

impl Scanner<'_, '_> {
    pub fn replace(&mut self, range: Range<usize>, pieces: Vec<Piece>) {
        self.scan.edits.push((self.tokens.span(range), pieces));
    }

    pub fn remove(&mut self, range: Range<usize>) {
        self.replace(range, Vec::new());
    }

    pub fn error(&mut self, token: usize, message: impl Into<String>) {
        self.errors.push(Diagnostic::new(Code::SyntaxError, message).at(self.tokens[token].span.start as u32));
    }

    pub fn request(&mut self, specifier: &str, role: Role, token: usize) -> RequestId {
        let requests = &mut self.scan.requests;
        *self.known_requests.entry((specifier.to_owned(), role.clone())).or_insert_with(|| {
            let request = Request::new(specifier.into(), RequestKind::Import, self.tokens[token].span.start as u32);
            // `/logo.png` may well be meant for the server.
            requests.push(Request { is_optional: role == Role::Url && specifier.starts_with('/'), role, ..request });
            requests.len() as RequestId - 1
        })
    }

    /// Each item as its head, any block, and the whole with its semicolon.
    pub fn split_items(&self, range: Range<usize>) -> Vec<(Range<usize>, Option<usize>, Range<usize>)> {
        let (tokens, mut items, mut first) = (self.tokens, Vec::new(), None);
        for index in tokens.outermost(range.clone()) {
            let start = *first.get_or_insert(index);
            let is_custom_property = tokens.ident(start).is_some_and(|name| name.starts_with("--"));
            let is_block = tokens[index].kind == Kind::CurlyBracketBlock && !is_custom_property;
            if is_block || tokens[index].kind == Kind::Semicolon {
                items.push((start..index, is_block.then_some(index), start..tokens[index].next));
                first = None;
            }
        }
        items.extend(first.map(|start| (start..range.end, None, start..range.end)));
        items
    }

    pub fn items(&mut self, range: Range<usize>, place: Place) {
        let tokens = self.tokens;
        for (head, block, whole) in self.split_items(range) {
            self.scan.is_too_intricate |= head.len() > MAX_ITEM_TOKENS;
            let place = if block.is_some() { self.inside_rule(head.clone(), place) } else { place };
            let is_ignored = self.is_ignored(head.start);
            match (&tokens[head.start].kind, block) {
                (Kind::AtKeyword(name), _) => {
                    let prelude = head.start + 1..head.end;
                    match (&*name.to_ascii_lowercase(), block) {
                        ("import", None) if !place.is_nested => self.import(prelude, whole, is_ignored),
                        ("charset", None) => self.remove(whole),
                        ("layer", None) if !place.is_nested => self.layer_statements.push(whole),
                        ("value", None) if self.has_scopes() => self.value_rule(prelude, whole),
                        (name, block) => self.at_rule(name, prelude, block, place),
                    }
                }
                (_, Some(block)) if self.options.mode.is_some() && !place.is_in_keyframes => {
                    self.scoped_rule(head, block, place)
                }
                (_, Some(block)) => self.items(tokens.inside(block), Place { is_nested: true, ..place }),
                (_, None) if head.is_empty() => self.remove(whole),
                (_, None) if !place.is_nested || !self.is_declaration(head.clone()) => self.skip_invalid(whole, place),
                (_, None) if is_ignored => {}
                (_, None) if self.has_scopes() && self.scoped_declaration(head.clone(), whole, place) => {}
                (_, None) => self.value(head.start + 1..head.end),
            }
        }
    }

    fn inside_rule<'p>(&mut self, head: Range<usize>, place: Place<'p>) -> Place<'p> {
        let tokens = self.tokens;
        let count = |kind| head.clone().filter(|&index| tokens[index].kind == kind).count();
        let selectors = (place.growth + 1).saturating_mul((count(Kind::Comma) + 1).max(count(Kind::Delim('&'))));
        if selectors > MAX_SELECTORS && place.growth > 0 {
            self.scan.multiplies_at.get_or_insert(tokens[head.start].span.start as u32);
        }
        Place { growth: selectors - 1, ..place }
    }

    fn is_declaration(&self, range: Range<usize>) -> bool {
        let mut parts = self.tokens.outermost(range);
        parts.next().and_then(|name| self.tokens.ident(name)).is_some()
            && parts.next().is_some_and(|colon| self.tokens[colon].kind == Kind::Colon)
    }

    fn skip_invalid(&mut self, declaration: Range<usize>, place: Place) {
        let first = &self.tokens[declaration.start];
        let is_explorer_hack = first.kind == Kind::Delim('*');
        if is_explorer_hack || self.options.is_lenient {
            let warning = Diagnostic::new(Code::CssWarning, "Browsers skip this, so it is left out");
            self.scan.warnings.push(warning.at(first.span.start as u32));
        } else {
            let expected =
                if place.is_nested { "a declaration, such as color: red" } else { "a rule, such as a { … }" };
            self.error(declaration.start, format!("Expected {expected}"));
        }
        self.remove(declaration);
    }

    fn at_rule(&mut self, name: &str, prelude: Range<usize>, block: Option<usize>, place: Place) {
        let is_in_keyframes = name.ends_with("keyframes");
        match name {
            _ if is_in_keyframes && self.has_scopes() => self.animation_names(prelude, place, true),
            "scope" if self.has_scopes() => _ = self.selectors(prelude, place),
            "media" | "container" | "custom-media" => self.substitute_values(prelude),
            _ => {}
        }
        if let Some(block) = block {
            self.items(self.tokens.inside(block), Place { is_nested: true, is_in_keyframes, classes: &[], ..place });
        }
    }

    /// `@import url layer(name) supports(condition) media`
    fn import(&mut self, prelude: Range<usize>, whole: Range<usize>, is_ignored: bool) {
        let tokens = self.tokens;
        let mut parts = tokens.outermost(prelude.clone()).peekable();
        let Some((at, url)) = parts.next().and_then(|index| Some((index, tokens.url(index)?.trim()))) else {
            return self.error(whole.start, "@import needs a URL");
        };
        self.remove(whole.clone());
        if is_ignored || self.is_ignored(at) || !self.options.follows_imports || !self.follows(url, true) {
            // These stay ahead of it, and where they are too.
            let layers = self.layer_statements.iter().filter(|_| self.options.wrappers.is_empty());
            self.scan.external_imports.extend(layers.map(|statement| tokens.text(statement.clone()).to_owned()));
            let conditions = if parts.peek().is_none() { as_conditions(self.options.wrappers) } else { String::new() };
            return self.scan.external_imports.push(format!("{}{conditions};", tokens.text(whole.start..prelude.end)));
        }
        let arguments = |index| if tokens[index].next > index + 1 { tokens.text(tokens.inside(index)) } else { "" };
        let layer = parts.next_if(|&index| tokens.ident(index) == Some("layer") || tokens.is_function(index, "layer"));
        let supports = parts.next_if(|&index| tokens.is_function(index, "supports"));
        let own = [
            supports.map(|index| format!("@supports ({})", arguments(index))),
            parts.next().map(|index| format!("@media {}", tokens.text(index..prelude.end))),
            layer.map(|index| format!("@layer {}", arguments(index))),
        ];
        // Leaving out repeats ends a cycle of conditional imports.
        let outer = self.options.wrappers;
        let wrappers = outer.iter().cloned().chain(own.into_iter().flatten().filter(|own| !outer.contains(own)));
        // They settle the order of layers, so they must stay ahead of what is imported.
        for statement in std::mem::take(&mut self.layer_statements) {
            let opening: String = outer.iter().flat_map(|wrapper| [wrapper, "{"]).collect();
            let text = [&opening, tokens.text(statement.clone()), &"}".repeat(outer.len())].concat();
            self.request(&text, Role::Snippet, statement.start);
            self.remove(statement);
        }
        self.request(&paths::request_for_url(url), Role::Stylesheet(wrappers.collect()), at);
    }

    /// Whether `/* webpackIgnore: true */` stands before a token.
    fn is_ignored(&self, index: usize) -> bool {
        let says_so = |comment| magic_comment(comment, "webpackIgnore") == Some("true");
        let mut blanks = (0..index).rev().take_while(|&before| self.tokens.is_blank(before));
        blanks.any(|before| matches!(self.tokens[before].kind, Kind::Comment(text) if says_so(text)))
    }

    fn follows(&mut self, url: &str, is_import: bool) -> bool {
        let is_local = !url.is_empty() && !url.starts_with('#') && !paths::is_absolute_url(url);
        let follows = is_local && !self.options.skipped.contains(url);
        self.scan.urls.extend(follows.then(|| (url.to_owned(), is_import)));
        follows
    }

    /// What stands for the URL at `index`, if it is one to follow.
    pub fn url_pieces(&mut self, index: usize) -> Option<Vec<Piece>> {
        let url = self
            .tokens
            .url(index)
            .map(str::trim)
            .filter(|url| self.options.follows_urls && !self.is_ignored(index) && self.follows(url, false))?;
        // `font.eot?#iefix` and `icons.svg#home` name the same file as they would without.
        let (file, fragment) = url.split_at(url.find("?#").or_else(|| url.find('#')).unwrap_or(url.len()));
        let hole = Piece::Hole(Hole::Url(self.request(&paths::request_for_url(file), Role::Url, index)));
        let close = format!("{}\")", super::escape_string(fragment));
        Some(vec![Piece::Text("url(\"".to_owned()), hole, Piece::Text(close)])
    }

    /// Finds the URLs in the value of a declaration.
    pub fn value(&mut self, range: Range<usize>) {
        self.value_within(range, false);
    }

    fn value_within(&mut self, range: Range<usize>, strings_are_urls: bool) {
        let tokens = self.tokens;
        for index in tokens.outermost(range) {
            let whole = index..tokens[index].next;
            match (&tokens[index].kind, tokens.url(index)) {
                (Kind::QuotedString(_), _) if !strings_are_urls => {}
                (_, Some(_)) => self.url_pieces(index).into_iter().for_each(|url| self.replace(whole.clone(), url)),
                (Kind::Ident(_), _) => self.substitute_values(whole),
                (Kind::Function(name), _) => {
                    self.value_within(tokens.inside(index), name.to_ascii_lowercase().ends_with("image-set"))
                }
                _ if whole.len() > 1 => self.value(tokens.inside(index)),
                _ => {}
            }
        }
    }
}

/// The innermost of each kind of at-rule, as `@import` writes it.
fn as_conditions(wrappers: &[String]) -> String {
    let last = |keyword| wrappers.iter().rev().find_map(|wrapper| wrapper.strip_prefix(keyword));
    let layer =
        last("@layer ").map(|name| if name.is_empty() { " layer".to_owned() } else { format!(" layer({name})") });
    let supports = last("@supports ").map(|condition| format!(" supports{condition}"));
    [layer, supports, last("@media").map(str::to_owned)].into_iter().flatten().collect()
}
