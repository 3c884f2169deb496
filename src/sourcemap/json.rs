//! The source map file.

use std::path::Path;

use rayon::prelude::*;

use super::{MappingsWriter, TextMap};
use crate::text::rope::Rope;
use crate::text::{js, paths};

/// `maps` give the sources and names, in the order in which `mappings` numbers them. `folder` is where the map goes.
pub fn map_json(maps: &[&TextMap], mappings: MappingsWriter, file: &str, folder: &Path, with_content: bool) -> Rope {
    let sources = || maps.iter().flat_map(|map| &map.sources);
    // Each item comes with a comma before it.
    let lists = |maps: &[&TextMap]| {
        let (mut sources, mut names) = (String::new(), String::new());
        let mut relative = paths::Relative::to(folder);
        for map in maps {
            map.sources.iter().for_each(|source| sources.extend([",", &js::quote(&relative.of(&source.id))]));
            for name in &map.names {
                match name.bytes().all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\') {
                    true => names.extend([",\"", name, "\""]),
                    false => names.extend([",", &js::quote(name)]),
                }
            }
        }
        (sources, names)
    };
    let (source_lists, name_lists) = maps.par_chunks(128).map(lists).unzip();

    let mut json = Rope::default();
    json.push(format!("{{\"version\":3,\"file\":{},\"sources\":[", js::quote(file)));
    push_lists(&mut json, source_lists);
    if with_content {
        json.push("],\"sourcesContent\":[");
        for (index, source) in sources().enumerate() {
            json.push(if index > 0 { "," } else { "" });
            match &source.content_json {
                Some(content) => json.push_shared(content),
                None => json.push("null"),
            }
        }
    }
    json.push("],\"names\":[");
    push_lists(&mut json, name_lists);
    json.push("],\"mappings\":\"");
    json.append(mappings.finish());
    json.push("\"}");
    json
}

fn push_lists(json: &mut Rope, mut lists: Vec<String>) {
    lists.iter_mut().find(|list| !list.is_empty()).map(|first| first.remove(0));
    lists.into_iter().for_each(|list| json.push(list));
}

pub fn data_url(map: &Rope) -> String {
    format!("data:application/json;charset=utf-8;base64,{}", base64_simd::STANDARD.encode_to_string(map.join()))
}
