//! Applies a scan's edits, and runs the result through lightningcss.

use std::sync::{Arc, RwLock};

use lightningcss::error::{ErrorLocation, ParserError, SelectorError};
use lightningcss::rules::CssRule;
use lightningcss::stylesheet::{MinifyOptions, ParserFlags, ParserOptions, PrinterOptions, StyleSheet};
use lightningcss::targets::{Browsers, Features, Targets};
use parcel_sourcemap::{OriginalLocation, SourceMap};

use super::scan::{MAX_SELECTORS, Scan};
use super::{Hole, Piece, Stylesheet};
use crate::diagnostic::{Code, Diagnostic, Problem};
use crate::sourcemap::{Mapping, NO_NAME};
use crate::text::lines::{LineIndex, Position};
use crate::text::{FxIndexMap, FxIndexSet};

pub struct PrintOptions<'o> {
    pub wrappers: &'o [String],
    /// For each of the scan's local names, what it becomes.
    pub names: &'o [String],
    pub exports_globals: bool,
    pub browsers: Option<Browsers>,
    pub minify: bool,
    pub source_map: bool,
    /// Warn of a broken selector, rather than fail.
    pub is_lenient: bool,
}

/// Carries a hole through lightningcss, as a word that ends in its number and `__`.
const MARKER: &str = "__rsbundle-hole-";

/// The source with the edits made.
#[derive(Default)]
struct Edited {
    text: String,
    holes: Vec<Hole>,
    /// Where each stretch starts here, and its range in the source.
    stretches: Vec<(usize, std::ops::Range<usize>)>,
}

impl Edited {
    fn new(source: &str, scan: &Scan, options: &PrintOptions) -> Self {
        let mut edited = Self::default();
        edited.text.extend(options.wrappers.iter().flat_map(|wrapper| [wrapper, "{"]));
        let mut done = 0;
        for (span, pieces) in scan.edits.iter().chain([&(source.len()..source.len(), Vec::new())]) {
            if span.start < done {
                continue;
            }
            edited.stretches.push((edited.text.len(), done..span.start));
            edited.text.push_str(&source[done..span.start]);
            done = span.end;
            for piece in pieces {
                match piece {
                    Piece::Text(text) => edited.text.push_str(text),
                    Piece::Local(name) => {
                        _ = cssparser::serialize_identifier(local_name(scan, options, name), &mut edited.text)
                    }
                    Piece::Hole(hole) => {
                        edited.text.push_str(&format!("{MARKER}{}__", edited.holes.len()));
                        edited.holes.push(hole.clone());
                    }
                }
            }
        }
        edited.text.push_str(&"\n}".repeat(options.wrappers.len()));
        edited
    }

    fn source_offset(&self, offset: u32) -> u32 {
        let before = &self.stretches[..self.stretches.partition_point(|(start, _)| *start <= offset as usize)];
        before.last().map_or(0, |(start, range)| (range.start + offset as usize - start).min(range.end) as u32)
    }
}

fn local_name<'o>(scan: &Scan, options: &PrintOptions<'o>, name: &str) -> &'o str {
    scan.names.locals.get_index_of(name).map_or("", |index| &options.names[index])
}

pub fn print(source: &str, scan: Scan, options: &PrintOptions) -> Result<Stylesheet, Vec<Problem>> {
    if let Some(at) = scan.multiplies_at.filter(|_| options.browsers.is_some()) {
        let error = Diagnostic::new(Code::LimitExceeded, "These nested rules are too many to write out for the target");
        return Err(vec![error.hint(format!("The limit is {MAX_SELECTORS} selectors for one rule.")).at(at)]);
    }
    let edited = Edited::new(source, &scan, options);
    let lines = LineIndex::new(&edited.text);
    let offset_of = |at: &Option<ErrorLocation>| {
        at.as_ref().map_or(0, |at| lines.offset(Position { line: at.line, column: at.column.saturating_sub(1) }))
    };
    let problem =
        |code, message: String, at: &_| Diagnostic::new(code, message).at(edited.source_offset(offset_of(at)));
    let failure = |message: String, at: &_| vec![problem(Code::SyntaxError, message, at)];

    let findings = Arc::new(RwLock::new(Vec::new()));
    let flags = ParserFlags::CUSTOM_MEDIA | ParserFlags::DEEP_SELECTOR_COMBINATOR;
    let parser = ParserOptions { error_recovery: true, warnings: Some(findings.clone()), flags, ..Default::default() };
    let mut sheet = StyleSheet::parse(if scan.is_too_intricate { "" } else { &edited.text }, parser)
        .map_err(|error| failure(error.kind.to_string(), &error.loc))?;
    let (mut errors, mut warnings, mut is_understood) = (Vec::new(), scan.warnings.clone(), !scan.is_too_intricate);
    for finding in findings.read().iter().flat_map(|findings| findings.iter()) {
        use SelectorError::*;
        let message = finding.kind.to_string();
        match &finding.kind {
            // lightningcss keeps these as they are written.
            ParserError::AtRuleInvalid(_)
            | ParserError::SelectorError(UnsupportedPseudoClass(_) | UnsupportedPseudoElement(_)) => {}
            ParserError::SelectorError(ClassNeedsIdent(_) | EmptySelector | DanglingCombinator)
                if !options.is_lenient =>
            {
                errors.push(problem(Code::SyntaxError, message, &finding.loc))
            }
            // Another file's `@value` is not filled in yet.
            ParserError::InvalidMediaQuery if edited.holes.iter().any(|hole| matches!(hole, Hole::Export(..))) => {
                is_understood = false
            }
            _ => {
                let message = format!("{message}. This file is left as it is written, with no lowering or minifying");
                warnings.push(problem(Code::CssWarning, message, &finding.loc));
                is_understood = false;
            }
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    let mut map = options.source_map.then(|| SourceMap::new("/"));
    let printed = if is_understood {
        // Left alone, the printer would turn `min-width` into the newer range syntax.
        let include = if options.browsers.is_none() { Features::MediaRangeSyntax } else { Features::empty() };
        let targets = Targets { browsers: options.browsers, include, ..Targets::default() };
        // Without browsers to go by, this would drop the prefixes and fallbacks that the author has put there.
        if options.browsers.is_some() {
            let minified = sheet.minify(MinifyOptions { targets, ..MinifyOptions::default() });
            minified.map_err(|error| failure(error.kind.to_string(), &error.loc))?;
        }
        sheet.rules.0.retain(|rule| !(options.minify && matches!(rule, CssRule::Style(style) if style.is_empty())));
        let printer =
            PrinterOptions { minify: options.minify, source_map: map.as_mut(), targets, ..Default::default() };
        sheet.to_css(printer).map_err(|error| failure(error.kind.to_string(), &error.loc))?.code
    } else {
        // Its recovery loses valid declarations too, and a browser may know better than it does.
        for line in 0..edited.text.lines().count() as u32 {
            map.iter_mut().for_each(|map| map.add_mapping(line, 0, Some(OriginalLocation::new(line, 0, 0, None))));
        }
        format!("{}\n", edited.text.trim_end())
    };

    let mut stylesheet = Stylesheet { exports: exports(&scan, options), warnings, ..Stylesheet::default() };
    let mut source_lines = LineIndex::new(source);
    let line_starts: Vec<_> = [0].into_iter().chain(printed.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let mappings = map.iter().flat_map(SourceMap::get_mappings).filter_map(|mapping| {
        let original = mapping.original?;
        let offset = lines.offset(Position { line: original.original_line, column: original.original_column });
        let generated = line_starts.get(mapping.generated_line as usize)? + mapping.generated_column as usize;
        let original = source_lines.position(edited.source_offset(offset));
        Some(Mapping { offset: generated as u32, source: 0, original, name: NO_NAME })
    });
    cut_holes(&mut stylesheet, &printed, &edited.holes, mappings);
    Ok(Stylesheet { requests: scan.requests, external_imports: scan.external_imports, ..stylesheet })
}

fn cut_holes(sheet: &mut Stylesheet, printed: &str, holes: &[Hole], mappings: impl Iterator<Item = Mapping>) {
    let mut mappings = mappings.peekable();
    let mut copy = |sheet: &mut Stylesheet, range: std::ops::Range<usize>| {
        while let Some(mapping) = mappings.next_if(|mapping| (mapping.offset as usize) < range.end) {
            let offset =
                sheet.text.len() + printed.floor_char_boundary(mapping.offset as usize).saturating_sub(range.start);
            sheet.map.mappings.push(Mapping { offset: offset as u32, ..mapping });
        }
        sheet.text.push_str(&printed[range]);
    };
    let mut done = 0;
    for (start, _) in printed.match_indices(MARKER) {
        let Some((number, rest)) = printed[start + MARKER.len()..].split_once("__").filter(|_| start >= done) else {
            continue;
        };
        let Some(hole) = number.parse().ok().and_then(|number: usize| holes.get(number)) else { continue };
        copy(sheet, done..start);
        done = printed.len() - rest.len();
        // The minifier drops the quotes that a marker can do without.
        let lacks_quotes = matches!(hole, Hole::Url(_)) && sheet.text.ends_with('(');
        sheet.text.extend(lacks_quotes.then_some('"'));
        sheet.holes.push((sheet.text.len() as u32, hole.clone()));
        if lacks_quotes {
            let end = done + rest.find(')').unwrap_or_default();
            copy(sheet, std::mem::replace(&mut done, end)..end);
            sheet.text.push('"');
        }
    }
    copy(sheet, done..printed.len());
}

fn exports(scan: &Scan, options: &PrintOptions) -> FxIndexMap<String, Vec<Piece>> {
    let names = &scan.names;
    let globals = names.globals.iter().filter(|_| options.exports_globals);
    let mut exports: FxIndexMap<_, _> = globals.map(|name| (name.clone(), vec![Piece::Text(name.clone())])).collect();
    exports.extend(names.exports.clone());
    for name in names.locals.keys() {
        let (mut pieces, mut seen) = (Vec::new(), FxIndexSet::default());
        let mut pending = vec![Piece::Local(name.clone())];
        while let Some(piece) = pending.pop() {
            let piece = match piece {
                Piece::Local(name) if !seen.insert(name.clone()) => continue,
                Piece::Local(name) => {
                    pending.extend(names.locals[&name].iter().rev().cloned());
                    Piece::Text(local_name(scan, options, &name).to_owned())
                }
                piece => piece,
            };
            pieces.extend((!pieces.is_empty()).then(|| Piece::Text(" ".to_owned())));
            pieces.push(piece);
        }
        exports.insert(name.clone(), pieces);
    }
    exports
}
