//! CSS modules, as css-loader has them: local names, `composes`, `@value`, `:export` and `:import`.

use std::ops::Range;

use cssparser::Token as Kind;

use super::scan::{Place, Scanner};
use super::{Hole, Piece};
use crate::compile::{RequestId, Role};
use crate::options::ScopeMode;
use crate::text::{FxIndexMap, FxIndexSet};

#[derive(Default)]
pub struct Names {
    /// Each with what it composes.
    pub locals: FxIndexMap<String, Vec<Piece>>,
    pub(super) globals: FxIndexSet<String>,
    pub(super) exports: FxIndexMap<String, Vec<Piece>>,
    /// What `@value` and `:import` make a word stand for.
    values: FxIndexMap<String, Vec<Piece>>,
    /// Local names that are composed, with their tokens.
    composed: Vec<(String, usize)>,
}

/// Each value may be twice as long as the one before.
const MAX_VALUE_PIECES: usize = 10_000;

const ANIMATION_KEYWORDS: &str = "none normal reverse alternate alternate-reverse forwards backwards both infinite \
    paused running linear ease ease-in ease-out ease-in-out step-start step-end auto initial inherit unset revert \
    revert-layer important";

impl Scanner<'_, '_> {
    pub fn has_scopes(&self) -> bool {
        self.options.mode.is_some_and(|mode| mode != ScopeMode::Icss)
    }

    fn is_local_by_default(&self, place: Place) -> bool {
        matches!(self.options.mode, Some(ScopeMode::Local | ScopeMode::Pure)) && !place.is_global
    }

    /// For `:global` or `:local` at `index`, with or without parentheses: whether it is the latter.
    fn switch_at(&self, index: usize) -> Option<bool> {
        let (Kind::Ident(name) | Kind::Function(name)) = &self.tokens[index].kind else { return None };
        ["global", "local"].iter().position(|word| name.eq_ignore_ascii_case(word)).map(|position| position == 1)
    }

    pub fn scoped_rule(&mut self, head: Range<usize>, block: usize, place: Place) {
        let tokens = self.tokens;
        let (head, end) = (tokens.trimmed(head), tokens[block].next);
        let inner = Place { is_nested: true, is_in_style_rule: true, classes: &[], ..place };
        let is_pseudo = head.len() > 1 && tokens[head.start].kind == Kind::Colon;
        match tokens.text(head.clone()) {
            ":export" => self.interface_rule(head.start, block, None),
            _ if is_pseudo && tokens.is_function(head.start + 1, "import") => {
                let source = tokens.text(tokens.inside(head.start + 1)).trim_matches(['"', '\'']);
                let request = self.module_request(source, head.start);
                self.interface_rule(head.start, block, Some(request));
            }
            _ if !self.has_scopes() => self.items(tokens.inside(block), inner),
            switch @ (":global" | ":local") => {
                let inner = Place { is_global: switch == ":global", is_in_style_rule: place.is_in_style_rule, ..inner };
                if place.is_in_style_rule {
                    self.replace(head, vec![Piece::Text("&".to_owned())]);
                } else {
                    self.remove(head.start..block + 1);
                    self.remove(end - 1..end);
                }
                self.items(tokens.inside(block), inner);
            }
            _ => {
                let classes = self.selectors(head, place);
                self.items(tokens.inside(block), Place { classes: &classes, ..inner });
            }
        }
    }

    /// Returns the classes, if each selector is one local class and no more.
    pub fn selectors(&mut self, list: Range<usize>, place: Place) -> Vec<String> {
        let tokens = self.tokens;
        let mut classes = Some(Vec::new());
        for selector in tokens.split_at_commas(list).into_iter().map(|selector| tokens.trimmed(selector)) {
            let mut found = Vec::new();
            self.selector(selector.clone(), self.is_local_by_default(place), &mut found);
            let text = tokens.text(selector.clone());
            if self.options.mode == Some(ScopeMode::Pure) && found.is_empty() && !place.is_in_style_rule {
                self.error(selector.start, format!("The selector {text} has no local class or id, so it is not pure"));
            }
            let length = if text.starts_with(":local(") { 5 } else { 2 };
            match (&mut classes, found.pop()) {
                (Some(classes), Some(only)) if selector.len() == length && found.is_empty() => classes.push(only),
                _ => classes = None,
            }
        }
        classes.unwrap_or_default()
    }

    fn selector(&mut self, range: Range<usize>, is_local_at_first: bool, found: &mut Vec<String>) {
        let (tokens, mut is_local) = (self.tokens, is_local_at_first);
        for index in tokens.outermost(range.clone()) {
            let before = |steps| index.checked_sub(steps).filter(|&at| at >= range.start).map(|at| &tokens[at].kind);
            let (end, switch) = (tokens[index].next, self.switch_at(index).filter(|_| before(1) == Some(&Kind::Colon)));
            match (&tokens[index].kind, switch) {
                (Kind::Function(_), Some(is_local)) => {
                    self.remove(index - 1..index + 1);
                    self.remove(end - 1..end);
                    self.selector(tokens.inside(index), is_local, found);
                }
                (_, Some(switch)) => {
                    is_local = switch;
                    self.remove(index - 1..end);
                }
                (Kind::Comma, _) => is_local = is_local_at_first,
                (Kind::Function(_) | Kind::ParenthesisBlock, _) => self.selector(tokens.inside(index), is_local, found),
                (Kind::Ident(name), _) if before(1) == Some(&Kind::Delim('.')) => {
                    found.extend(self.name(index..end, "", name, is_local))
                }
                (Kind::IDHash(name), _) => found.extend(self.name(index..end, "#", name, is_local)),
                (Kind::Ident(_), _) if before(1) != Some(&Kind::Colon) => self.substitute_values(index..end),
                _ => {}
            }
        }
    }

    /// Returns the name if it is local.
    fn name(&mut self, range: Range<usize>, sigil: &str, name: &str, is_local: bool) -> Option<String> {
        let names = &mut self.scan.names;
        let (pieces, local) = match names.values.get(name) {
            Some(value) => (value.clone(), None),
            None if is_local => {
                names.locals.entry(name.to_owned()).or_default();
                (vec![Piece::Local(name.to_owned())], Some(name.to_owned()))
            }
            None => {
                names.globals.insert(name.to_owned());
                return None;
            }
        };
        self.replace(range, [Piece::Text(sigil.to_owned())].into_iter().chain(pieces).collect());
        local
    }

    /// Returns whether the declaration is one that names things.
    pub fn scoped_declaration(&mut self, head: Range<usize>, whole: Range<usize>, place: Place) -> bool {
        let tokens = self.tokens;
        let property = tokens.ident(head.start).unwrap_or_default().to_ascii_lowercase();
        let Some(colon) = tokens.outermost(head.clone()).nth(1) else { return false };
        match property.rsplit_once("animation") {
            Some(("" | "-webkit-" | "-moz-" | "-o-" | "-ms-", suffix @ ("" | "-name"))) => {
                self.animation_names(colon + 1..head.end, place, suffix == "-name")
            }
            _ if matches!(&*property, "composes" | "compose-with") => {
                self.remove(whole);
                if place.classes.is_empty() {
                    self.error(head.start, "composes works only in a rule that selects single local classes");
                }
                tokens.split_at_commas(colon + 1..head.end).into_iter().for_each(|list| self.compose(list, place));
            }
            _ => return false,
        }
        true
    }

    /// With `has_only_names`, a word such as `linear` is a name too.
    pub fn animation_names(&mut self, value: Range<usize>, place: Place, has_only_names: bool) {
        let tokens = self.tokens;
        let keywords = if has_only_names {
            "none initial inherit unset revert revert-layer important"
        } else {
            ANIMATION_KEYWORDS
        };
        for index in tokens.outermost(value.clone()) {
            let end = tokens[index].next;
            match (&tokens[index].kind, self.switch_at(index)) {
                (Kind::Function(_), Some(is_local)) => {
                    let start = index - usize::from(index > value.start && tokens[index - 1].kind == Kind::Colon);
                    let inner = tokens.trimmed(tokens.inside(index));
                    self.remove(start..index + 1);
                    self.remove(end - 1..end);
                    self.name(inner.clone(), "", tokens.text(inner), is_local);
                }
                (Kind::Function(_), None) => self.substitute_values(index..end),
                (Kind::Ident(name), _) if !keywords.split(' ').any(|keyword| name.eq_ignore_ascii_case(keyword)) => {
                    self.name(index..end, "", name, self.is_local_by_default(place));
                }
                _ => {}
            }
        }
    }

    /// `a b`, `a from global`, `global(a)` or `a b from "./other.css"`
    fn compose(&mut self, list: Range<usize>, place: Place) {
        let tokens = self.tokens;
        let (words, source) = self.split_at_from(list);
        let request = source.filter(|&index| tokens.ident(index) != Some("global")).map(|index| self.source_at(index));
        for index in tokens.outermost(words) {
            let pieces = match (tokens.ident(index).map(str::to_owned), request) {
                _ if tokens.is_function(index, "global") => vec![Piece::Text(tokens.text(tokens.inside(index)).into())],
                (Some(name), Some(request)) => vec![Piece::Hole(Hole::Export(request, name))],
                (Some(name), None) if source.is_some() => vec![Piece::Text(name)],
                (Some(name), None) if let Some(value) = self.scan.names.values.get(&name) => value.clone(),
                (Some(name), None) => {
                    self.scan.names.composed.push((name.clone(), index));
                    vec![Piece::Local(name)]
                }
                (None, _) => return self.error(index, "composes takes the names of classes"),
            };
            place.classes.iter().for_each(|class| self.scan.names.locals[class].extend(pieces.iter().cloned()));
        }
    }

    pub fn check_compositions(&mut self) {
        for (name, token) in std::mem::take(&mut self.scan.names.composed) {
            if !self.scan.names.locals.contains_key(&name) {
                self.error(token, format!("composes names the class \"{name}\", which this file does not have"));
            }
        }
    }

    /// `… from source` gives the part before, and the token of the source.
    fn split_at_from(&self, range: Range<usize>) -> (Range<usize>, Option<usize>) {
        match self.tokens.outermost(range.clone()).collect::<Vec<_>>()[..] {
            [_, .., from, source] if self.tokens.ident(from) == Some("from") => (range.start..from, Some(source)),
            _ => (range, None),
        }
    }

    /// The request for a string, or for a value that is one.
    fn source_at(&mut self, index: usize) -> RequestId {
        let tokens = self.tokens;
        let value = tokens.ident(index).and_then(|name| self.scan.names.values.get(name));
        let source = match value.map(Vec::as_slice) {
            Some([Piece::Text(text)]) => text.trim_matches(['"', '\'']).to_owned(),
            _ => tokens.url(index).unwrap_or(tokens.text(index..index + 1)).to_owned(),
        };
        self.module_request(&source, index)
    }

    fn module_request(&mut self, specifier: &str, token: usize) -> RequestId {
        self.request(specifier, Role::Stylesheet(Box::default()), token)
    }

    /// `@value name: text`, or `@value a, b as c from "./other.css"`
    pub fn value_rule(&mut self, prelude: Range<usize>, whole: Range<usize>) {
        let tokens = self.tokens;
        self.remove(whole.clone());
        let mut defined = Vec::new();
        if let (list, Some(source)) = self.split_at_from(prelude.clone()) {
            let (request, list) = (self.source_at(source), tokens.trimmed(list));
            let is_in_parentheses = tokens[list.start].kind == Kind::ParenthesisBlock;
            for item in tokens.split_at_commas(if is_in_parentheses { tokens.inside(list.start) } else { list }) {
                let words: Vec<_> = tokens.outermost(item).filter_map(|index| tokens.ident(index)).collect();
                let value = |name: &&str| vec![Piece::Hole(Hole::Export(request, (*name).to_owned()))];
                defined.extend(words.last().copied().zip(words.first().map(value)));
            }
        } else {
            defined.extend(self.definition(prelude));
        }
        if defined.is_empty() {
            self.error(whole.start, "@value needs a name");
        }
        for (name, value) in defined {
            self.scan.names.values.insert(name.to_owned(), value.clone());
            self.scan.names.exports.insert(name.to_owned(), value);
        }
    }

    /// `:export { name: text }`, or with a request, `:import("…") { alias: name }`
    fn interface_rule(&mut self, start: usize, block: usize, request: Option<RequestId>) {
        let tokens = self.tokens;
        self.remove(start..tokens[block].next);
        for (head, ..) in self.split_items(tokens.inside(block)) {
            let Some((name, value)) = self.definition(head) else { continue };
            let names = &mut self.scan.names;
            match (request, value.as_slice()) {
                (Some(request), [Piece::Text(export)]) => {
                    names.values.insert(name.to_owned(), vec![Piece::Hole(Hole::Export(request, export.clone()))])
                }
                _ => names.exports.insert(name.to_owned(), value),
            };
        }
    }

    /// Replaces the words that stand for values.
    pub fn substitute_values(&mut self, range: Range<usize>) {
        for index in range {
            if let Some(value) = self.tokens.ident(index).and_then(|name| self.scan.names.values.get(name)) {
                self.replace(index..index + 1, value.clone());
            }
        }
    }
}

impl<'a> Scanner<'a, '_> {
    /// `name: text`, where the colon is optional.
    fn definition(&mut self, range: Range<usize>) -> Option<(&'a str, Vec<Piece>)> {
        let tokens = self.tokens;
        let mut parts = tokens.outermost(range.clone());
        let name = tokens.ident(parts.next()?)?;
        let start = parts.find(|&index| tokens[index].kind != Kind::Colon).unwrap_or(range.end);
        let mut pieces = Vec::new();
        let mut rest = tokens.trimmed(start..range.end);
        while let Some(index) = rest.next() {
            let is_url = matches!(tokens[index].kind, Kind::UnquotedUrl(_)) || tokens.is_function(index, "url");
            if let Some(url) = if is_url { self.url_pieces(index) } else { None } {
                pieces.extend(url);
                rest.start = tokens[index].next;
                continue;
            }
            if pieces.len() > MAX_VALUE_PIECES {
                self.error(index, "This value is made of too many others");
                return Some((name, Vec::new()));
            }
            let text = &tokens.source[tokens[index].span.clone()];
            match (tokens.ident(index).and_then(|word| self.scan.names.values.get(word)), pieces.last_mut()) {
                (Some(value), _) => pieces.extend(value.iter().cloned()),
                (None, Some(Piece::Text(before))) => before.push_str(text),
                (None, _) => pieces.push(Piece::Text(text.to_owned())),
            }
        }
        Some((name, pieces))
    }
}
