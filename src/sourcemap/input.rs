//! Follows a map through the map of the text that it points into.

use std::path::Path;

use swc_sourcemap::{DecodedMap, SourceMap};

use super::{NO_NAME, NO_SOURCE, Source, TextMap};
use crate::text::lines::Position;
use crate::text::{js, paths};

/// Moves the positions of `map` back through a step that changed its one source.
pub fn follow(map: &mut TextMap, step_json: &str) -> Result<(), String> {
    trace(map, &decode(step_json)?, |_| Some(0));
    Ok(())
}

fn decode(json: &str) -> Result<SourceMap, String> {
    match swc_sourcemap::decode_slice(json.as_bytes()).map_err(|error| error.to_string())? {
        DecodedMap::Regular(input) => Ok(input),
        DecodedMap::Index(index) => index.flatten().map_err(|error| error.to_string()),
        DecodedMap::Hermes(_) => Err("Hermes maps are not supported".to_owned()),
    }
}

/// Makes `map` point at the sources of `input_json`, whose relative paths start at `folder`.
pub fn compose(map: &mut TextMap, input_json: &str, folder: &Path, with_content: bool) -> Result<(), String> {
    let input = decode(input_json)?;
    let own_id = map.sources.first().map(|source| source.id.clone()).unwrap_or_default();
    let sources = input.sources().zip(0..).map(|(name, index)| Source {
        id: match name.as_str() {
            "" => own_id.clone(),
            name if name.contains("://") || !folder.is_absolute() => name.to_owned(),
            name => paths::join(folder, name).to_string_lossy().into_owned(),
        },
        content_json: input.get_source_contents(index).filter(|_| with_content).map(|text| js::quote(text).into()),
    });
    map.sources = sources.collect();
    trace(map, &input, |source| (source < input.get_source_count()).then_some(source));
    Ok(())
}

fn trace(map: &mut TextMap, input: &SourceMap, source_for: impl Fn(u32) -> Option<u32>) {
    let own_names = map.names.len() as u32;
    map.names.extend(input.names().map(|name| name.as_str().into()));
    for mapping in map.mappings.iter_mut().filter(|mapping| mapping.source != NO_SOURCE) {
        let Position { line, column } = mapping.original;
        let token = input.lookup_token(line, column).filter(|token| token.get_dst_line() == line);
        let token = token.filter(|token| token.has_source());
        let Some((source, token)) = token.and_then(|token| Some((source_for(token.get_src_id())?, token))) else {
            (mapping.source, mapping.name) = (NO_SOURCE, NO_NAME);
            continue;
        };
        mapping.source = source;
        mapping.original = Position { line: token.get_src_line(), column: token.get_src_col() };
        if token.has_name() && token.get_dst_col() == column {
            mapping.name = own_names + token.get_name_id();
        }
    }
}
