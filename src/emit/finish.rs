//! From a file's segments to its final code, name and source map.

use std::path::Path;

use super::sheet::Segment;
use super::{Emitter, OutputChunk};
use crate::chunk::{FileName, Layout};
use crate::compile;
use crate::diagnostic::{self, Diagnostics};
use crate::options::{Devtool, MapPlacement};
use crate::sourcemap::{EncodedMappings, Mapping, MappingsWriter, NO_NAME, NO_SOURCE, data_url, map_json};
use crate::text::rope::Rope;
use crate::text::{FxIndexMap, FxIndexSet, js, paths, template};

/// Where a file goes.
pub struct Destination<'d> {
    template: &'d str,
    id: &'d str,
    name: Option<&'d str>,
    /// The number in the placeholder that stands for its hash, if that is left to plugins.
    placeholder: Option<usize>,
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

/// Rollup's, which plugins know: `!~{001}~`.
fn placeholder(number: usize, hash_length: usize) -> String {
    let digits = (0..3).rev().map(|place| {
        b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$"[(number >> (6 * place)) & 63] as char
    });
    format!("!~{{{:0>width$}}}~", digits.collect::<String>(), width = hash_length.saturating_sub(5))
}

pub fn url_of(file_name: &str, query: &str) -> String {
    paths::url_path(file_name).replace("!~%7B", "!~{").replace("%7D~", "}~") + query
}

impl<'d> Destination<'d> {
    pub fn of(file: &'d FileName) -> Self {
        let template = file.template.value().map_or("", String::as_str);
        Self { template, id: &file.id, name: file.name.as_deref(), placeholder: None }
    }

    /// Returns the file name and the query.
    pub fn fill(&self, hash: &str) -> (String, String) {
        let fill = |part| {
            template::fill(part, |word| match (word, template::hash_length(word), self.placeholder) {
                ("name", ..) => Some(self.name.unwrap_or(self.id).into()),
                ("id", ..) => Some(self.id.into()),
                (_, length, Some(number)) => Some(placeholder(number, length?).into()),
                (_, length, None) => Some(hash[..length?.min(hash.len())].into()),
            })
        };
        let (file, query) = paths::split_query(self.template);
        (fill(file).trim_start_matches("./").to_owned(), fill(query))
    }

    /// Each with the length of the hash that it stands for.
    fn placeholders(&self) -> FxIndexMap<String, usize> {
        let mut found = FxIndexMap::default();
        template::fill(self.template, |word| {
            let length = template::hash_length(word)?;
            found.insert(placeholder(self.placeholder?, length), length);
            None
        });
        found
    }

    /// From the folder of the file to `root`: empty, or such as `../`.
    pub fn to_root(&self, root: &Path) -> String {
        let path = paths::relative(&self.folder(root), root);
        if path.is_empty() { path } else { path + "/" }
    }

    /// The folder that the file will be in. Any hash in it is left out, which leaves its depth the same.
    pub fn folder(&self, root: &Path) -> std::path::PathBuf {
        paths::join(&paths::join(root, self.fill("0").0), "..")
    }
}

impl<'a> Emitter<'a> {
    /// The runtimes are numbered after the chunks.
    pub(super) fn destination(&self, number: usize) -> Destination<'a> {
        let Layout { chunks, runtimes, .. } = self.layout;
        let file = chunks.get(number).map_or_else(|| &runtimes[number - chunks.len()], |chunk| &chunk.file);
        let placeholder = self.surroundings.defers_hashes.then_some(self.surroundings.first_placeholder + number);
        Destination { placeholder, ..Destination::of(file) }
    }

    pub(super) fn hash_for(&self, destination: &Destination, content: &Rope) -> String {
        match () {
            _ if !destination.template.contains("hash") => String::new(),
            // A page has to find the same file again after an update.
            _ if self.options.is_hot() => crate::text::hash(destination.id),
            _ => content.hash(),
        }
    }

    /// For code that is in no file.
    pub(super) fn join_with_inline_map(&self, mut segments: Vec<Segment>) -> String {
        let mut code: String = segments.iter().map(|segment| segment.text.as_str()).collect();
        if let Some(devtool) = self.options.devtool.filter(|devtool| !devtool.eval) {
            let map = self.inline_map(&mut segments, "", &self.options.output.folder, devtool);
            code.extend(["\n", &map, "\n"]);
        }
        code
    }

    fn inline_map(&self, segments: &mut [Segment], file: &str, folder: &Path, devtool: Devtool) -> String {
        let maps: Vec<_> =
            segments.iter().filter_map(|segment| segment.module).map(|id| &self.graph.module(id).code.map).collect();
        let mut mappings = MappingsWriter::default();
        self.join_mappings(segments, &mut mappings);
        format!("//# sourceMappingURL={}", data_url(&map_json(&maps, mappings, file, folder, devtool.sources_content)))
    }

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
        let (mut rendered, mut start) = (Vec::with_capacity(modules.len()), margins.top.len());
        for segment in &segments {
            rendered.extend(segment.module.map(|module| (module, start..start + segment.text.len())));
            start += segment.text.len();
        }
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
        code.extend(segments.into_iter().map(|segment| segment.text));
        code.end_line();
        code.push(margins.bottom);

        let (file_name, query) = destination.fill(&self.hash_for(destination, &code));
        let base_name = file_name.rsplit('/').next().unwrap_or_default();
        let folder = paths::join(&paths::join(&self.options.output.folder, &file_name), "..");
        let map = devtool.map(|devtool| map_json(&maps, mappings, base_name, &folder, devtool.sources_content));
        match (devtool.and_then(|devtool| devtool.map).filter(|_| !self.surroundings.defers_hashes), &map) {
            (Some(MapPlacement::Linked), _) => {
                code.push(format!("//# sourceMappingURL={}.map\n", paths::url_path(base_name)))
            }
            (Some(MapPlacement::Inline), Some(map)) => code.push(format!("//# sourceMappingURL={}\n", data_url(map))),
            _ => {}
        }
        let url = url_of(&file_name, &query);
        Ok(Finished {
            chunk: OutputChunk {
                file_name,
                query,
                name: destination.name.unwrap_or(destination.id).to_owned(),
                is_named: destination.name.is_some(),
                has_map: map.is_some(),
                placeholders: destination.placeholders(),
                rendered,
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
    pub(super) fn wrap_in_eval(&self, mut segments: Vec<Segment>, devtool: Devtool, folder: &Path) -> Segment {
        segments.insert(0, "(".to_owned().into());
        segments.push(")\n".to_owned().into());
        let mut source: String = segments.iter().map(|segment| segment.text.as_str()).collect();
        let id = segments.iter().find_map(|segment| segment.module);
        if let Some(module) = id.map(|id| self.graph.module(id)) {
            source.extend(["//# sourceURL=rsbundle:///", &paths::url_path(&module.name), "\n"]);
            if devtool.map.is_some() {
                source.push_str(&self.inline_map(&mut segments, &module.name, folder, devtool));
            }
        }
        Segment { module: id, ..format!("eval({})", js::quote(&source)).into() }
    }
}
