//! Writes the CSS files.

use super::finish::Destination;
use super::{AssetContent, Emitter, OutputAsset};
use crate::chunk::StyleFile;
use crate::css::{self, Hole, Piece, Stylesheet};
use crate::graph::{AssetUrl, Module, ModuleId};
use crate::options::MapPlacement;
use crate::sourcemap::{EncodedMappings, Mapping, MappingsWriter, NO_NAME, data_url, map_json};
use crate::text::rope::Rope;
use crate::text::{FxIndexSet, paths};

/// Values refer to each other through so few files that this only ends loops.
const MAX_VALUE_DEPTH: u32 = 16;

pub struct FinishedStyle {
    pub asset: OutputAsset,
    pub map: Option<OutputAsset>,
    pub url: String,
    /// The assets that it refers to.
    pub targets: Vec<ModuleId>,
}

struct Filler<'f> {
    emitter: &'f Emitter<'f>,
    to_root: String,
    targets: Vec<ModuleId>,
}

impl Emitter<'_> {
    pub(super) fn style_file(&self, style: &StyleFile) -> FinishedStyle {
        let (output, destination) = (&self.options.output, Destination::of(&style.file));
        let modules = style.modules.iter().map(|&id| self.graph.module(id));
        let sheets: Vec<_> = modules.filter_map(|module| Some((module, module.extracted_css()?))).collect();
        let mut filler = Filler { emitter: self, to_root: destination.to_root(&output.folder), targets: Vec::new() };
        let texts: Vec<_> = sheets.iter().map(|(module, sheet)| filler.fill(module, sheet)).collect();

        let imports: FxIndexSet<_> = sheets.iter().flat_map(|(_, sheet)| &sheet.external_imports).collect();
        let is_ascii = texts.iter().map(|(text, _)| text).chain(imports.iter().copied()).all(|text| text.is_ascii());
        let mut head = String::from(if is_ascii { "" } else { "@charset \"UTF-8\";\n" });
        head.extend(imports.into_iter().flat_map(|rule| [rule, "\n"]));
        let devtool = self.options.devtool.filter(|devtool| devtool.map.is_some());
        let (mut code, mut mappings) = (Rope::default(), MappingsWriter::default());
        mappings.skip(&head);
        code.push(head);
        let modules = style.modules.iter().copied().zip(texts.iter().map(|(text, _)| text.len())).collect();
        let mut sources = 0;
        for ((text, own), (_, sheet)) in texts.into_iter().zip(&sheets) {
            if devtool.is_some() {
                mappings.append(EncodedMappings::new(&text, &own), sources, 0);
                sources += sheet.map.sources.len() as u32;
            }
            code.push(text);
        }
        code.end_line();

        let (file_name, query) = destination.fill(&self.hash_for(&destination, &code));
        let base_name = file_name.rsplit('/').next().unwrap_or_default();
        let maps: Vec<_> = sheets.iter().map(|(_, sheet)| &sheet.map).collect();
        let folder = destination.folder(&output.folder);
        let mut map = devtool.map(|devtool| map_json(&maps, mappings, base_name, &folder, devtool.sources_content));
        let map_url = match devtool.and_then(|devtool| devtool.map) {
            Some(MapPlacement::Linked) => Some(paths::url_path(base_name) + ".map"),
            Some(MapPlacement::Inline) => map.take().as_ref().map(data_url),
            _ => None,
        };
        map_url.into_iter().for_each(|url| code.push(format!("/*# sourceMappingURL={url} */\n")));
        let asset = |file_name, query, text| OutputAsset {
            file_name,
            query,
            content: AssetContent::Text(text),
            modules: Vec::new(),
        };
        FinishedStyle {
            url: paths::url_path(&file_name) + &query,
            map: map.map(|map| asset(format!("{file_name}.map"), String::new(), map)),
            asset: OutputAsset { modules, ..asset(file_name, query, code) },
            targets: filler.targets,
        }
    }
}

impl Filler<'_> {
    fn fill(&mut self, module: &Module, sheet: &Stylesheet) -> (String, Vec<Mapping>) {
        let (mut text, mut done) = (String::with_capacity(sheet.text.len()), 0);
        let mut mappings = Vec::with_capacity(sheet.map.mappings.len());
        let mut pending = sheet.map.mappings.iter().peekable();
        let holes = sheet.holes.iter().map(|(offset, hole)| (*offset, Some(hole)));
        for (offset, hole) in holes.chain([(sheet.text.len() as u32, None)]) {
            while let Some(mapping) = pending.next_if(|mapping| mapping.offset <= offset) {
                mappings.push(Mapping {
                    offset: text.len() as u32 + mapping.offset.saturating_sub(done),
                    name: NO_NAME,
                    ..*mapping
                });
            }
            text.push_str(&sheet.text[std::mem::replace(&mut done, offset) as usize..offset as usize]);
            hole.into_iter().for_each(|hole| self.write(module, hole, MAX_VALUE_DEPTH, &mut text));
        }
        (text, mappings)
    }

    fn write(&mut self, module: &Module, hole: &Hole, depth: u32, out: &mut String) {
        let (Hole::Url(request) | Hole::Export(request, _)) = *hole;
        let target = module.target(request).map(|id| self.emitter.graph.module(id));
        let Hole::Export(_, name) = hole else {
            self.targets.extend(module.target(request));
            let written = || module.code.requests[request as usize].specifier.replace("\0#", "%23");
            return out.push_str(&css::escape_string(&self.url(module, target).unwrap_or_else(written)));
        };
        let Some(target) = target.filter(|_| depth > 0) else { return };
        for piece in target.extracted_css().and_then(|sheet| sheet.exports.get(name)).into_iter().flatten() {
            match piece {
                Piece::Text(text) | Piece::Local(text) => out.push_str(text),
                Piece::Hole(hole) => self.write(target, hole, depth - 1, out),
            }
        }
    }

    fn url(&self, module: &Module, target: Option<&Module>) -> Option<String> {
        let own = module.notes.as_ref()?.public_path.as_ref();
        let public_path = own.or(self.emitter.options.output.public_path.as_ref()).filter(|path| *path != "auto");
        Some(match target?.notes.as_ref()?.url.as_ref()? {
            AssetUrl::Complete(url) => url.clone(),
            // The page's idea of a relative path is not the stylesheet's.
            AssetUrl::FromRoot(url)
                if own.is_none() && public_path.is_some_and(|path| matches!(&**path, "" | "./")) =>
            {
                format!("{}{url}", self.to_root)
            }
            AssetUrl::FromRoot(url) => format!("{}{url}", public_path.unwrap_or(&self.to_root)),
        })
    }
}
