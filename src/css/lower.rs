//! The only code that has lightningcss read a stylesheet.

use std::sync::{Arc, RwLock};

use lightningcss::error::{Error, ParserError, SelectorError};
use lightningcss::rules::CssRule;
use lightningcss::stylesheet::{MinifyOptions, ParserFlags, ParserOptions, PrinterOptions, StyleSheet};
use lightningcss::targets::{Features, Targets};
use parcel_sourcemap::SourceMap;

use super::PrintOptions;
use crate::pool;
use crate::text::lines::Position;

pub struct Lowered {
    pub text: String,
    /// Offsets in `text`, each with the place that it comes from.
    pub origins: Vec<(u32, Position)>,
}

/// Why lightningcss has not taken a stylesheet.
pub struct Finding {
    pub kind: FindingKind,
    pub message: String,
    pub at: Position,
}

#[derive(PartialEq)]
pub enum FindingKind {
    /// No browser could read it either.
    BrokenSelector,
    MediaQuery,
    Other,
}

impl Lowered {
    pub fn as_written(text: &str) -> Self {
        let origins = line_starts(text).zip(0..).map(|(start, line)| (start as u32, Position { line, column: 0 }));
        Self { origins: origins.collect(), text: format!("{}\n", text.trim_end()) }
    }
}

fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1))
}

impl Finding {
    fn of(error: &Error<impl ToString>, kind: FindingKind) -> Self {
        let at = error.loc.as_ref().map(|at| Position { line: at.line, column: at.column.saturating_sub(1) });
        Self { kind, message: error.kind.to_string(), at: at.unwrap_or_default() }
    }

    fn other(error: Error<impl ToString>) -> Vec<Self> {
        vec![Self::of(&error, FindingKind::Other)]
    }
}

/// Fails on anything that it would have to leave out, since its recovery loses valid declarations too.
pub fn lower(text: &str, options: &PrintOptions) -> Result<Lowered, Vec<Finding>> {
    // It panics on some valid arithmetic, such as `abs(50%)`.
    pool::guard(|| run(text, options)).unwrap_or_else(|_| {
        let message = "lightningcss cannot work out one of the values here".to_owned();
        Err(vec![Finding { kind: FindingKind::Other, message, at: Position::default() }])
    })
}

fn run(text: &str, options: &PrintOptions) -> Result<Lowered, Vec<Finding>> {
    let recovered = Arc::new(RwLock::new(Vec::new()));
    let flags = ParserFlags::CUSTOM_MEDIA | ParserFlags::DEEP_SELECTOR_COMBINATOR;
    let parser = ParserOptions { error_recovery: true, warnings: Some(recovered.clone()), flags, ..Default::default() };
    let mut sheet = StyleSheet::parse(text, parser).map_err(Finding::other)?;
    let findings: Vec<_> = recovered.read().iter().flat_map(|errors| errors.iter().filter_map(classify)).collect();
    if !findings.is_empty() {
        return Err(findings);
    }

    // Left alone, the printer would turn `min-width` into the newer range syntax.
    let include = if options.browsers.is_none() { Features::MediaRangeSyntax } else { Features::empty() };
    let targets = Targets { browsers: options.browsers, include, ..Targets::default() };
    // Without browsers to go by, this would drop the prefixes and fallbacks that the author has put there.
    if options.browsers.is_some() {
        sheet.minify(MinifyOptions { targets, ..MinifyOptions::default() }).map_err(Finding::other)?;
    }
    sheet.rules.0.retain(|rule| !(options.minify && matches!(rule, CssRule::Style(style) if style.is_empty())));
    let mut map = options.source_map.then(|| SourceMap::new("/"));
    let printer = PrinterOptions { minify: options.minify, source_map: map.as_mut(), targets, ..Default::default() };
    let text = sheet.to_css(printer).map_err(Finding::other)?.code;

    // Its columns in the output count bytes.
    let starts: Vec<_> = line_starts(&text).collect();
    let origins = map.iter().flat_map(SourceMap::get_mappings).filter_map(|mapping| {
        let offset = *starts.get(mapping.generated_line as usize)? as u32 + mapping.generated_column;
        mapping.original.map(|at| (offset, Position { line: at.original_line, column: at.original_column }))
    });
    Ok(Lowered { origins: origins.collect(), text })
}

fn classify(error: &Error<ParserError>) -> Option<Finding> {
    use SelectorError::*;
    let kind = match error.kind {
        // These are kept as they are written.
        ParserError::AtRuleInvalid(_)
        | ParserError::SelectorError(UnsupportedPseudoClass(_) | UnsupportedPseudoElement(_)) => return None,
        ParserError::SelectorError(ClassNeedsIdent(_) | EmptySelector | DanglingCombinator) => {
            FindingKind::BrokenSelector
        }
        ParserError::InvalidMediaQuery => FindingKind::MediaQuery,
        _ => FindingKind::Other,
    };
    Some(Finding::of(error, kind))
}
