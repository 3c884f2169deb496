//! From a file's segments to its final code, name and source map.

use std::path::Path;

use super::sheet::Segment;
use super::{Emitter, OutputChunk};
use crate::compile;
use crate::diagnostic::{self, Diagnostics};
use crate::options::{Devtool, MapPlacement};
use crate::sourcemap::{EncodedMappings, Mapping, MappingsWriter, NO_NAME, NO_SOURCE, inline_map_comment, map_json};
use crate::text::rope::Rope;
use crate::text::{FxIndexSet, js, paths};

/// As in webpack.
const HASH_LENGTH: usize = 20;

/// Where a file goes.
pub struct Destination<'d> {
    pub template: &'d str,
    pub id: &'d str,
    pub name: Option<&'d str>,
}

/// A finished file, and what others need to refer to it.
pub struct Finished {
    pub chunk: OutputChunk,
    /// From the output folder, with any query that the template has.
    pub url: String,
}

/// Text that stays as it is, outside what the minifier sees.
#[derive(Default)]
pub struct Margins {
    pub top: String,
    pub bottom: String,
}

impl Destination<'_> {
    /// Returns the file name and the query.
    fn fill(&self, hash: &str) -> (String, String) {
        let fill = |template: &str| {
            let mut pieces = template.split('[');
            let mut name = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                match piece.split_once(']') {
                    Some(("name", rest)) => name.extend([self.name.unwrap_or(self.id), rest]),
                    Some(("id", rest)) => name.extend([self.id, rest]),
                    Some((placeholder, rest)) => {
                        let length = placeholder
                            .split_once(':')
                            .and_then(|(_, length)| length.parse().ok())
                            .unwrap_or(HASH_LENGTH);
                        name.extend([&hash[..length.min(hash.len())], rest]);
                    }
                    None => name.extend(["[", piece]),
                }
            }
            name
        };
        let (file, query) = self.template.split_at(self.template.find('?').unwrap_or(self.template.len()));
        (fill(file).trim_start_matches("./").to_owned(), fill(query))
    }

    /// The folder that the file will be in. Any hash in it is left out, which leaves its depth the same.
    pub fn folder(&self, root: &Path) -> std::path::PathBuf {
        paths::join(&paths::join(root, self.fill("0").0), "..")
    }
}

impl Emitter<'_> {
    pub(super) fn finish(
        &self,
        mut segments: Vec<Segment>,
        mut margins: Margins,
        destination: &Destination,
    ) -> Result<Finished, Diagnostics> {
        let modules: Vec<_> = segments.iter().filter_map(|segment| segment.module).collect();
        let devtool = self.options.devtool.filter(|devtool| !devtool.eval);
        let maps: Vec<_> =
            modules.iter().map(|&module| &self.graph.module(module).code.map).filter(|_| devtool.is_some()).collect();
        let mut mappings = MappingsWriter::default();
        if self.compresses {
            let licences: FxIndexSet<_> =
                modules.iter().flat_map(|&module| &self.graph.module(module).code.legal_comments).collect();
            margins.top.extend(licences.into_iter().flat_map(|comment| [comment, "\n"]));
            segments = vec![self.compress(&mut segments)?];
            mappings.skip(&margins.top);
            segments[0].mappings.take().into_iter().for_each(|run| mappings.append(*run, 0, 0));
        } else if devtool.is_some() {
            mappings.skip(&margins.top);
            self.join_mappings(&mut segments, &mut mappings);
        }

        let mut code = Rope::default();
        code.push(margins.top);
        segments.into_iter().for_each(|segment| code.push(segment.text));
        code.end_line();
        code.push(margins.bottom);

        let hash = if destination.template.contains("hash") { code.hash() } else { String::new() };
        let (file_name, query) = destination.fill(&hash);
        let base_name = file_name.rsplit('/').next().unwrap_or_default();
        let folder = paths::join(&paths::join(&self.options.output.folder, &file_name), "..");
        let map = devtool.map(|devtool| map_json(&maps, mappings, base_name, &folder, devtool.sources_content));
        match (devtool.and_then(|devtool| devtool.map), &map) {
            (Some(MapPlacement::Linked), _) => {
                code.push(format!("//# sourceMappingURL={}.map\n", paths::url_path(base_name)))
            }
            (Some(MapPlacement::Inline), Some(map)) => code.push(inline_map_comment(map) + "\n"),
            _ => {}
        }
        let url = paths::url_path(&file_name) + &query;
        Ok(Finished {
            chunk: OutputChunk {
                file_name,
                name: destination.name.map(str::to_owned),
                code,
                map,
                ..OutputChunk::default()
            },
            url,
        })
    }

    /// Calls `visit` with each segment, and with where its module's sources and names start in the joined map.
    fn with_bases(&self, segments: &mut [Segment], mut visit: impl FnMut(&mut Segment, u32, u32)) {
        let (mut sources, mut names) = (0, 0);
        for segment in segments {
            visit(segment, sources, names);
            if let Some(module) = segment.module {
                sources += self.graph.module(module).code.map.sources.len() as u32;
                names += self.graph.module(module).code.map.names.len() as u32;
            }
        }
    }

    fn join_mappings(&self, segments: &mut [Segment], writer: &mut MappingsWriter) {
        self.with_bases(segments, |segment, sources, names| match segment.mappings.take() {
            Some(run) => writer.append(*run, sources, names),
            None => writer.skip(&segment.text),
        });
    }

    fn compress(&self, segments: &mut [Segment]) -> Result<Segment, Diagnostics> {
        let mut input = String::new();
        let mut known: Vec<Mapping> = Vec::new();
        let unmapped = |offset| Mapping { offset, source: NO_SOURCE, original: Default::default(), name: NO_NAME };
        self.with_bases(segments, |segment, sources, names| {
            let start = input.len() as u32;
            known.push(unmapped(start));
            // Saturating, since the largest value means "none".
            known.extend(segment.raw_mappings.iter().map(|mapping| Mapping {
                offset: start + mapping.offset,
                source: mapping.source.saturating_add(sources),
                name: mapping.name.saturating_add(names),
                ..*mapping
            }));
            input.push_str(&segment.text);
        });
        let compressed = compile::compress(&input, self.compile_options)
            .map_err(|problems| diagnostic::locate(problems, "output", &input))?;
        // Only the starts of tokens were mapped, so anything else has no better place than the token before it.
        let origin = |offset: u32| {
            known[..known.partition_point(|mapping| mapping.offset <= offset)]
                .last()
                .filter(|mapping| mapping.offset == offset || mapping.source == NO_SOURCE)
        };
        let mut origins: Vec<_> =
            compressed.origins.iter().filter_map(|&(position, offset)| Some((position, *origin(offset)?))).collect();
        origins.reverse();
        origins.dedup_by_key(|(position, _)| *position);
        let mappings = EncodedMappings::from_positions(&compressed.code, origins.into_iter().rev());
        Ok(Segment { mappings: Some(Box::new(mappings)), ..compressed.code.into() })
    }

    /// Makes a factory a string, which developer tools then show as a file of its own.
    pub(super) fn wrap_in_eval(&self, mut segments: Vec<Segment>, devtool: Devtool, folder: &Path) -> String {
        segments.insert(0, "(".to_owned().into());
        segments.push(")\n".to_owned().into());
        let mut source: String = segments.iter().map(|segment| segment.text.as_str()).collect();
        if let Some(module) = segments.iter().find_map(|segment| segment.module).map(|module| self.graph.module(module))
        {
            source.extend(["//# sourceURL=rsbundle:///", &paths::url_path(&module.name), "\n"]);
            if devtool.map.is_some() {
                let mut mappings = MappingsWriter::default();
                self.join_mappings(&mut segments, &mut mappings);
                source.push_str(&inline_map_comment(&map_json(
                    &[&module.code.map],
                    mappings,
                    &module.name,
                    folder,
                    devtool.sources_content,
                )));
            }
        }
        format!("eval({})", js::quote(&source))
    }
}
