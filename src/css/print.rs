//! Applies a scan's edits, has the result lowered, and cuts its holes out.

use lightningcss::targets::Browsers;

use super::lower::{Finding, FindingKind, Lowered, lower};
use super::scan::{MAX_SELECTORS, Scan};
use super::{Hole, Piece, Stylesheet};
use crate::diagnostic::{Code, Diagnostic, Problem};
use crate::sourcemap::{Mapping, NO_NAME};
use crate::text::lines::LineIndex;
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
    let source_offset = |position| edited.source_offset(lines.offset(position));
    let outcome = if scan.is_too_intricate { Err(Vec::new()) } else { lower(&edited.text, options) };
    let (mut errors, mut warnings) = (Vec::new(), scan.warnings.clone());
    for Finding { kind, message, at } in outcome.as_ref().err().into_iter().flatten() {
        match kind {
            FindingKind::BrokenSelector if !options.is_lenient => {
                errors.push(Diagnostic::new(Code::SyntaxError, message).at(source_offset(*at)))
            }
            // Another file's `@value` is not filled in yet.
            FindingKind::MediaQuery if edited.holes.iter().any(|hole| matches!(hole, Hole::Export(..))) => {}
            _ => {
                let message = format!("{message}. This file is left as it is written, with no lowering or minifying");
                warnings.push(Diagnostic::new(Code::CssWarning, message).at(source_offset(*at)));
            }
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    // A browser may know better than lightningcss does.
    let Lowered { text, origins } = outcome.unwrap_or_else(|_| Lowered::as_written(&edited.text));
    let mut stylesheet = Stylesheet { exports: exports(&scan, options), warnings, ..Stylesheet::default() };
    let mut source_lines = LineIndex::new(source);
    let mappings = origins.into_iter().filter(|_| options.source_map).map(|(offset, origin)| Mapping {
        offset,
        source: 0,
        original: source_lines.position(source_offset(origin)),
        name: NO_NAME,
    });
    cut_holes(&mut stylesheet, &text, &edited.holes, mappings);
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
