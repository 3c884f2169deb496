//! Follows a map through the map of the text that it points into.

use std::path::Path;

use swc_sourcemap::DecodedMap;

use super::{NO_NAME, NO_SOURCE, Source, TextMap};
use crate::text::lines::Position;
use crate::text::{js, paths};

/// Makes `map` point at the sources of `input_json`, whose relative paths start at `folder`.
pub fn compose(map: &mut TextMap, input_json: &str, folder: &Path, with_content: bool) -> Result<(), String> {
    let input = match swc_sourcemap::decode_slice(input_json.as_bytes()).map_err(|error| error.to_string())? {
        DecodedMap::Regular(input) => input,
        DecodedMap::Index(index) => index.flatten().map_err(|error| error.to_string())?,
        DecodedMap::Hermes(_) => return Err("Hermes maps are not supported".to_owned()),
    };
    let own_names = map.names.len() as u32;
    map.names.extend(input.names().map(|name| name.as_str().into()));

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

    for mapping in map.mappings.iter_mut().filter(|mapping| mapping.source != NO_SOURCE) {
        let Position { line, column } = mapping.original;
        let token = input.lookup_token(line, column).filter(|token| token.get_dst_line() == line);
        let Some(token) = token.filter(|token| (token.get_src_id() as usize) < map.sources.len()) else {
            (mapping.source, mapping.name) = (NO_SOURCE, NO_NAME);
            continue;
        };
        mapping.source = token.get_src_id();
        mapping.original = Position { line: token.get_src_line(), column: token.get_src_col() };
        if token.has_name() && token.get_dst_col() == column {
            mapping.name = own_names + token.get_name_id();
        }
    }
    Ok(())
}
