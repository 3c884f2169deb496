//! The source map file.

use std::path::Path;

use super::{MappingsWriter, TextMap};
use crate::text::rope::Rope;
use crate::text::{js, paths};

/// `maps` give the sources and names, in the order in which `mappings` numbers them. `folder` is where the map goes.
pub fn map_json(maps: &[&TextMap], mappings: MappingsWriter, file: &str, folder: &Path, with_content: bool) -> Rope {
    let sources = || maps.iter().flat_map(|map| &map.sources);
    let list_sources = || {
        let mut relative = paths::Relative::to(folder);
        let names: Vec<_> = sources().map(|source| js::quote(&relative.of(&source.id))).collect();
        names.join(",")
    };
    let list_names = || {
        let mut list = String::new();
        for name in maps.iter().flat_map(|map| &map.names) {
            match name.bytes().all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\') {
                true => list.extend(["\"", name, "\","]),
                false => list.extend([&js::quote(name), ","]),
            }
        }
        list.pop();
        list
    };
    let (source_list, name_list) = rayon::join(list_sources, list_names);

    let mut json = Rope::default();
    json.push(format!("{{\"version\":3,\"file\":{},\"sources\":[", js::quote(file)));
    json.push(source_list);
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
    json.push(name_list);
    json.push("],\"mappings\":\"");
    json.push(mappings.finish());
    json.push("\"}");
    json
}

pub fn inline_map_comment(map: &Rope) -> String {
    let encoded = base64_simd::STANDARD.encode_to_string(map.join());
    format!("//# sourceMappingURL=data:application/json;charset=utf-8;base64,{encoded}")
}
