//! Turns planned code into text, now that its variables have names.

use super::Emitter;
use super::code::{Code, Slot, helper};
use super::fills::Fills;
use super::names::{Label, Names};
use super::references::{Expression, Shape};
use crate::compile::{Hole, HoleFlags, Keyword, Part, SymbolFlags, SymbolId};
use crate::graph::ModuleId;
use crate::sourcemap::{Mapping, NO_NAME, NO_SOURCE};
use crate::text::js;

/// The names that are visible in one scope.
#[derive(Clone, Copy)]
pub struct Visible<'n> {
    pub(super) emitter: &'n Emitter<'n>,
    pub file: &'n Names<'n>,
    pub scope: &'n Names<'n>,
}

impl<'n> Visible<'n> {
    fn label(&self, slot: &Slot) -> &'n Label<'n> {
        match *slot {
            Slot::Local(module, symbol) => &self.scope.locals[self.emitter.local_index(module, symbol)],
            _ if slot.is_file_wide() => &self.file.others[slot],
            _ => &self.scope.others[slot],
        }
    }

    pub fn text(&self, code: &Code) -> String {
        let mut text = String::with_capacity(code.text.len() + code.slots.len() * 8);
        self.write(code, &mut text);
        text
    }

    fn write(&self, code: &Code, out: &mut String) {
        let mut done = 0;
        for (offset, slot) in &code.slots {
            out.push_str(&code.text[done..*offset as usize]);
            done = *offset as usize;
            let start = out.len();
            self.label(slot).write_to(out);
            // In an import or export clause, `a as a` is just `a`.
            let (before, name) = out.split_at(start);
            let exported = code.text[done..].strip_prefix(" as ").and_then(|rest| rest.strip_prefix(name));
            if let Some(rest) = exported.filter(|rest| rest.starts_with([',', ' ', '}'])) {
                done = code.text.len() - rest.len();
            } else if before
                .strip_suffix(" as ")
                .and_then(|before| before.strip_suffix(name))
                .is_some_and(|rest| rest.ends_with([' ', '{', ',']))
            {
                out.truncate(start - " as ".len());
            }
        }
        out.push_str(&code.text[done..]);
    }
}

/// The text of one module, with the mappings for it.
struct Writer<'w> {
    fills: &'w Fills<'w>,
    /// The text of each symbol's fill, end to end, and where each starts.
    texts: String,
    starts: Vec<u32>,
    space: &'static str,
    out: String,
    mappings: Vec<Mapping>,
    /// What is left of the current part.
    position: u32,
    pending_mappings: &'w [Mapping],
}

impl Emitter<'_> {
    pub(super) fn render_module(&self, fills: &Fills, names: Visible, is_labelled: bool) -> (String, Vec<Mapping>) {
        let (mut texts, mut starts, mut filled_size) =
            (String::with_capacity(fills.reads.len() * 16), Vec::with_capacity(fills.reads.len() + 1), 0);
        for fill in &fills.reads {
            let start = texts.len();
            starts.push(start as u32);
            let Some(fill) = fill else { continue };
            match &fill.expression {
                Expression::Variable(slot) => names.label(slot).write_to(&mut texts),
                Expression::Other(code, _) => names.write(code, &mut texts),
            }
            let parentheses = if matches!(fill.expression, Expression::Other(..)) { "(0, )".len() } else { 0 };
            filled_size += (texts.len() - start + parentheses) * fill.count as usize;
        }
        starts.push(texts.len() as u32);
        let (size, mapping_count) =
            fills.parts().fold((0, 0), |(size, count), part| (size + part.text.len(), count + part.mappings.len()));
        let mut writer = Writer {
            fills,
            texts,
            starts,
            space: if self.style.minify { "" } else { " " },
            out: String::with_capacity(
                size + filled_size
                    + fills.id.filter(|_| is_labelled).map_or(0, |id| self.graph.module(id).name.len() + 32),
            ),
            mappings: Vec::with_capacity(mapping_count),
            position: 0,
            pending_mappings: &[],
        };
        if size + filled_size > 0 {
            if let Some(id) = fills.id.filter(|_| is_labelled) {
                writer.out.extend(["\n// ", &js::comment_text(&self.graph.module(id).name), "\n"]);
            }

            writer.out.extend(
                fills.code.legal_comments.iter().filter(|_| !self.compresses).flat_map(|comment| [comment, "\n"]),
            );
        }

        let mut open_keyword = None;
        for part in fills.parts() {
            writer.part(part, part.keyword.filter(|_| self.style.minify && part.keyword == open_keyword), names);
            open_keyword = part.keyword;
            let declared = fills.code.holes_of(part).iter().filter(|hole| hole.flags.contains(HoleFlags::DECLARATION));
            for hole in declared
                .take_while(|_| !fills.kept_names.is_empty())
                .filter(|hole| fills.kept_names.binary_search(&hole.symbol).is_ok())
            {
                if let Some(restoration) = fills.id.and_then(|id| self.restore_name(id, hole.symbol, names)) {
                    let unmapped = Mapping {
                        offset: writer.out.len() as u32,
                        source: NO_SOURCE,
                        original: Default::default(),
                        name: NO_NAME,
                    };
                    writer.mappings.extend((mapping_count > 0).then_some(unmapped));
                    writer.out.push_str(&restoration);
                    open_keyword = None;
                }
            }
        }
        (writer.out, writer.mappings)
    }

    pub(super) fn restore_name(&self, module: ModuleId, id: SymbolId, names: Visible) -> Option<String> {
        let symbol = self.graph.module(module).code.symbol(id);
        let wanted = if symbol.flags.contains(SymbolFlags::DEFAULT) { "default" } else { &symbol.name };
        let slot = Slot::Local(module, id);
        (names.label(&slot).text() != wanted)
            .then(|| names.text(&code!(self.style, helper("__name"), "(", slot, ", ", js::quote(wanted), ");\n")))
    }
}

impl Writer<'_> {
    /// `shared_keyword` is that of the declaration before, which this one can continue.
    fn part(&mut self, part: &Part, shared_keyword: Option<Keyword>, names: Visible) {
        let code = self.fills.code;
        self.position = part.text.start;
        self.pending_mappings = &code.map.mappings[part.mappings.start as usize..part.mappings.end as usize];
        if let Some(keyword) = shared_keyword {
            self.out.pop();
            self.out.push(',');
            let length = keyword.as_str().len();
            self.skip(length as u32 + u32::from(code.text[self.position as usize + length..].starts_with(' ')));
        }
        for hole in code.holes_of(part) {
            self.copy_to(hole.offset);
            self.fill(hole, names);
        }
        self.copy_to(part.text.end);
    }

    /// Also copies the mappings at `end` itself, which are those of the hole there.
    #[inline]
    fn copy_to(&mut self, end: u32) {
        let shift = (self.out.len() as u32).wrapping_sub(self.position);
        while let [mapping, rest @ ..] = self.pending_mappings
            && mapping.offset <= end
        {
            self.mappings.push(Mapping { offset: mapping.offset.wrapping_add(shift), ..*mapping });
            self.pending_mappings = rest;
        }
        self.out.push_str(&self.fills.code.text[self.position as usize..end as usize]);
        self.position = end;
    }

    fn skip(&mut self, length: u32) {
        self.position += length;
        self.pending_mappings = &self.pending_mappings
            [self.pending_mappings.iter().take_while(|mapping| mapping.offset < self.position).count()..];
    }

    fn fill(&mut self, hole: &Hole, names: Visible) {
        let fills = self.fills;
        let is_callee = hole.flags.contains(HoleFlags::CALLEE);
        let receiver = if is_callee { fills.receivers.get(&hole.symbol).copied() } else { None };
        let symbol = receiver.unwrap_or(hole.symbol);
        let Some(fill) = &fills.reads[symbol as usize] else { return };
        let target = if hole.flags.contains(HoleFlags::WRITE) { fills.writes.get(&symbol) } else { None };
        let target = target.map(|target| names.text(target));
        let text = target
            .as_deref()
            .unwrap_or(&self.texts[self.starts[symbol as usize] as usize..self.starts[symbol as usize + 1] as usize]);

        if hole.flags.contains(HoleFlags::SHORTHAND) && *text != *fills.code.symbol(symbol).name {
            self.out.extend([&js::property_key(&fills.code.symbol(symbol).name), ":", self.space]);
        }
        let is_open = fill.is_open || receiver.is_some();
        let opening = match fill.expression {
            _ if target.is_some() => "",
            // A getter call would pass the exports object as `this`:
            //   greet()  →  (0, util.greet)()
            Expression::Other(_, Shape::Member) if is_callee && !is_open => {
                if self.space.is_empty() {
                    "(0,"
                } else {
                    "(0, "
                }
            }
            Expression::Other(_, Shape::Call) if hole.flags.contains(HoleFlags::IN_NEW) => "(",
            Expression::Other(_, Shape::Loose) if is_open || hole.flags.contains(HoleFlags::TIGHT) => "(",
            _ => "",
        };
        if opening.is_empty() {
            self.out.push_str(text);
        } else {
            self.out.extend([opening, text, ")"]);
        }
        self.skip(fill.skip);
    }
}
