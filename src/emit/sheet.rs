//! One file's worth of planned code, and its way to text.

use std::path::Path;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Emitter;
use super::code::{Code, Slot, helper};
use super::fills::Fills;
use super::names::{Census, Names};
use super::render::Visible;
use super::scope::{Item, Scope};
use crate::chunk::{ChunkId, GroupId};
use crate::graph::ModuleId;
use crate::sourcemap::{EncodedMappings, Mapping};
use crate::text::rope::Piece;
use crate::text::{FxIndexMap, FxIndexSet, Name};

pub enum Block<'s> {
    Code(Code),
    Runtime(Fills<'s>),
    /// An item of the table of factories, with its key.
    Factory(&'s Scope<'s>),
    Main(&'s Scope<'s>),
    /// A factory that is as the last build wrote it.
    Kept(GroupId),
}

/// A stretch of a file's text.
#[derive(Clone, Default)]
pub struct Segment {
    pub text: Piece,
    pub module: Option<ModuleId>,
    pub mappings: Option<Box<EncodedMappings>>,
    /// Kept instead of `mappings` when the text is still to be minified as a whole.
    pub raw_mappings: Vec<Mapping>,
}

impl From<String> for Segment {
    fn from(text: String) -> Self {
        Self { text: Piece::Own(text), ..Self::default() }
    }
}

/// What some code expects its file to declare.
#[derive(Clone, Default)]
pub struct Needs {
    pub helpers: FxIndexSet<Name>,
    /// With the names used of each.
    pub externals: FxIndexMap<ModuleId, Vec<Option<Name>>>,
}

impl Needs {
    pub fn add_code(&mut self, code: &Code) {
        code.slots.iter().for_each(|(_, slot)| self.add(slot));
    }

    fn add(&mut self, slot: &Slot) {
        match slot {
            Slot::Helper(name) if !self.helpers.contains(name) => _ = self.helpers.insert(name.clone()),
            Slot::External(module, name) => {
                let names = self.externals.entry(*module).or_default();
                names.extend((!names.contains(name)).then(|| name.clone()));
            }
            _ => {}
        }
    }
}

/// The blocks of one file, once its variables have names.
struct Sheet<'s> {
    emitter: &'s Emitter<'s>,
    blocks: &'s [Block<'s>],
    folder: &'s Path,
    file: Names<'s>,
    /// Those names, as text.
    taken: FxHashSet<String>,
    top_level_names: OnceLock<Vec<String>>,
}

impl Sheet<'_> {
    fn render(&self, block: &Block) -> Vec<Segment> {
        let emitter = self.emitter;
        let outermost = Visible { emitter, file: &self.file, scope: &Names::default() };
        match block {
            Block::Code(code) => vec![outermost.text(code).into()],
            Block::Runtime(fills) => vec![emitter.render_module(fills, outermost, false).0.into()],
            Block::Main(scope) => self.scope(scope, true),
            Block::Factory(scope) => {
                let mut segments = self.scope(scope, false);
                if let Some(devtool) = emitter.options.devtool.filter(|devtool| devtool.eval) {
                    segments = vec![emitter.wrap_in_eval(segments, devtool, self.folder)];
                }
                let key = scope.group.map(|group| emitter.table_key(emitter.layout.groups[group].root));
                segments.insert(0, code!(emitter.style, key, ": ").text.into());
                segments
            }
            Block::Kept(_) => unreachable!("it is not written again"),
        }
    }

    fn scope(&self, scope: &Scope, is_main: bool) -> Vec<Segment> {
        let emitter = self.emitter;
        let mut census = emitter.scope_census(scope.group, is_main);
        emitter.count_scope(&mut census, scope);
        // The top level encloses the factories and the runtime, so it must not hide their globals.
        for other in self.blocks.iter().take_while(|_| is_main) {
            match other {
                Block::Runtime(fills) => census.avoid_globals(fills),
                Block::Factory(factory) => factory.modules().for_each(|fills| census.avoid_globals(fills)),
                _ => {}
            }
        }
        let names = emitter.assign_names(census, &self.taken);
        if is_main && emitter.memory.is_some() {
            _ = self.top_level_names.set(names.texts().collect());
        }
        emitter.render_scope(scope, Visible { emitter, file: &self.file, scope: &names }, is_main)
    }
}

impl<'s> Block<'s> {
    fn is_factory(&self) -> bool {
        matches!(self, Self::Factory(_) | Self::Kept(_))
    }

    fn scope(&self) -> Option<&'s Scope<'s>> {
        if let Self::Factory(scope) | Self::Main(scope) = self { Some(scope) } else { None }
    }
}

impl Emitter<'_> {
    /// `chunk` is the file that the blocks are all of, if they are.
    pub(super) fn needs_of(&self, blocks: &[Block], chunk: Option<ChunkId>) -> Needs {
        match self.memory.zip(chunk) {
            Some((memory, chunk)) if memory.edited.is_some() => memory.file(chunk).needs.clone(),
            Some((memory, chunk)) => {
                let needs = self.find_needs(blocks);
                memory.file(chunk).needs.clone_from(&needs);
                needs
            }
            None => self.find_needs(blocks),
        }
    }

    fn find_needs(&self, blocks: &[Block]) -> Needs {
        let mut needs = Needs::default();
        let scopes = || blocks.iter().filter_map(Block::scope);
        // Imports stand in the order in which the sources have them evaluated.
        for group in scopes().filter_map(|scope| scope.group) {
            let externals = self.layout.groups[group].dependencies().filter(|&module| self.external(module).is_some());
            externals.for_each(|module| _ = needs.externals.entry(module).or_default());
        }
        for scope in scopes() {
            scope.each_slot(|slot| needs.add(slot));
            if scope.restores_names() {
                needs.add(&helper("__name"));
            }
        }
        blocks.iter().for_each(|block| {
            if let Block::Code(code) = block {
                needs.add_code(code)
            }
        });
        needs
    }

    fn name_file<'s>(&'s self, blocks: &'s [Block], name_helper: &'s Code) -> Names<'s> {
        let mut census = self.file_census();
        for block in blocks {
            match block {
                Block::Code(code) => census.add_code(code, self),
                Block::Runtime(fills) => self.count_modules(&mut census, &[fills]),
                Block::Factory(scope) | Block::Main(scope) => {
                    self.count_scope(&mut census, scope);
                    if scope.restores_names() {
                        census.add_code(name_helper, self);
                    }
                }
                Block::Kept(_) => {}
            }
        }
        self.assign_names(census, &FxHashSet::default())
    }

    /// `folder` is where the file goes, which maps inside `eval` are relative to. The blocks are those of `chunk`, if any.
    pub(super) fn render(&self, blocks: &[Block], folder: &Path, chunk: Option<ChunkId>) -> Vec<Segment> {
        let memory = self.memory.zip(chunk);
        let mut kept = memory.map(|(memory, chunk)| std::mem::take(&mut *memory.file(chunk))).unwrap_or_default();
        let is_edit = memory.is_some_and(|(memory, _)| memory.edited.is_some());
        let name_helper = code!(self.style, helper("__name"));
        let old_names = std::mem::take(&mut kept.names);
        let file = if is_edit { Names::known(&old_names) } else { self.name_file(blocks, &name_helper) };
        let sheet = Sheet {
            emitter: self,
            blocks,
            folder,
            taken: file.texts().collect(),
            file,
            top_level_names: OnceLock::new(),
        };
        let render_block = |block: &Block| match block {
            Block::Kept(group) => kept.scopes[&Some(*group)].clone(),
            Block::Main(_) if is_edit => kept.scopes[&None].clone(),
            Block::Factory(_) | Block::Main(_) if memory.is_some() => for_keeping(sheet.render(block)),
            _ => sheet.render(block),
        };
        let rendered: Vec<_> = blocks.par_iter().map(render_block).collect();

        if let Some((memory, chunk)) = memory {
            for (block, segments) in blocks.iter().zip(&rendered) {
                let key = block.scope().map(|scope| scope.group.filter(|_| block.is_factory()));
                kept.scopes.extend(key.map(|key| (key, segments.clone())));
            }
            kept.names = sheet.file.others.iter().map(|(slot, label)| ((*slot).clone(), label.text())).collect();
            kept.top_level_names.extend(sheet.top_level_names.into_inner().into_iter().flatten());
            *memory.file(chunk) = kept;
        }
        let comma = Segment { text: Piece::Shared(code!(self.style, ",\n").text.into()), ..Segment::default() };
        let mut segments = Vec::with_capacity(rendered.iter().map(|own| own.len() + 1).sum::<usize>() + 2);
        for (index, own) in rendered.into_iter().enumerate() {
            let is_between_factories = index > 0 && blocks[index - 1..=index].iter().all(Block::is_factory);
            segments.extend(is_between_factories.then(|| comma.clone()));
            segments.extend(own);
        }
        segments
    }

    fn count_scope<'s>(&self, census: &mut Census<'s>, scope: &'s Scope) {
        self.count_modules(census, &scope.modules().collect::<Vec<_>>());
        scope.glue().for_each(|code| census.add_code(code, self));
    }

    fn render_scope(&self, scope: &Scope, names: Visible, is_main: bool) -> Vec<Segment> {
        let optimization = &self.options.optimization;
        let is_keyed_by_path = !is_main && optimization.named_ids && !optimization.concatenate;
        let render_item = |item: &Item| match item {
            Item::Code(code) => names.text(code).into(),
            Item::KeepName(module, symbol) => self.restore_name(*module, *symbol, names).unwrap_or_default().into(),
            Item::Module(fills) => {
                let (text, mappings) = self.render_module(fills, names, !self.style.minify && !is_keyed_by_path);
                let mut segment = Segment { module: fills.id.filter(|_| !text.is_empty()), ..text.into() };
                if self.compresses {
                    segment.raw_mappings = mappings;
                } else if self.options.devtool.is_some_and(|devtool| devtool.map.is_some()) {
                    segment.mappings = Some(Box::new(EncodedMappings::new(&segment.text, &mappings)));
                }
                segment
            }
            Item::Links | Item::Depend(_) => unreachable!("replaced when the scope was completed"),
        };
        scope.items.par_iter().with_min_len(8).map(render_item).collect()
    }
}

/// Makes segments cheap to copy at each rebuild: as few as can be, and with their text shared.
fn for_keeping(mut segments: Vec<Segment>) -> Vec<Segment> {
    segments.dedup_by(|next, last| match &mut last.text {
        Piece::Own(text) if next.module.is_none() && last.module.is_none() => {
            text.push_str(&next.text);
            last.mappings = None;
            true
        }
        _ => false,
    });
    segments.iter_mut().for_each(|segment| segment.text.share());
    segments
}
