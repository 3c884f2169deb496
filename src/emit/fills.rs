//! What goes into the holes of one module.

use rustc_hash::FxHashMap;

use super::Emitter;
use super::code::{Code, Slot};
use super::references::{Expression, Shape};
use crate::chunk::GroupId;
use crate::compile::{
    AwaitStyle, CompiledModule, Declaration, Hole, HoleFlags, Part, SymbolFlags, SymbolId, SymbolKind,
};
use crate::graph::ModuleId;
use crate::text::FxIndexMap;

pub struct Fills<'a> {
    /// `None` for the runtime.
    pub id: Option<ModuleId>,
    pub code: &'a CompiledModule,
    pub live_parts: &'a [bool],
    pub await_style: AwaitStyle,
    /// By symbol.
    pub reads: Vec<Option<Fill>>,
    /// The symbols whose fill is anything but a top-level variable of the same group.
    special: Vec<SymbolId>,
    /// For symbols that are assigned to, but are not just variables.
    pub writes: FxIndexMap<SymbolId, Code>,
    /// Members that are filled as their namespace where they are called.
    pub receivers: FxHashMap<SymbolId, SymbolId>,
    /// Variables whose value must get its `.name` back if they are renamed. Function declarations are not among them.
    pub kept_names: Vec<SymbolId>,
}

pub struct Fill {
    pub expression: Expression,
    /// How much of the text after the hole it stands for.
    pub skip: u32,
    /// Whether more of the member expression follows in the text.
    pub is_open: bool,
    pub count: u32,
}

impl<'a> Fills<'a> {
    pub fn new(
        id: Option<ModuleId>,
        code: &'a CompiledModule,
        live_parts: &'a [bool],
        await_style: AwaitStyle,
    ) -> Self {
        let reads = code.symbols.iter().map(|_| None).collect();
        Self {
            id,
            code,
            live_parts,
            await_style,
            reads,
            special: Vec::new(),
            writes: FxIndexMap::default(),
            receivers: FxHashMap::default(),
            kept_names: Vec::new(),
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = &'a Part> + use<'a> {
        let await_style = self.await_style;
        let live = self.code.parts.iter().zip(self.live_parts).filter_map(|(part, &is_live)| is_live.then_some(part));
        live.filter(move |part| part.only_for.is_none_or(|style| style == await_style))
    }

    pub fn holes(&self) -> impl Iterator<Item = &'a Hole> + use<'a> {
        let code = self.code;
        self.parts().flat_map(|part| code.holes_of(part))
    }

    pub fn add_read(&mut self, symbol: SymbolId, make: impl FnOnce() -> Fill) {
        let fill = self.reads[symbol as usize].get_or_insert_with(make);
        fill.count += 1;
        if fill.count == 1 && !matches!(fill.expression, Expression::Variable(Slot::Local(..))) {
            self.special.push(symbol);
        }
    }

    /// Each top-level variable that fills a hole by itself: how often, and for which symbol.
    pub fn plain_locals(&self) -> impl Iterator<Item = (&Slot, u32, SymbolId)> {
        (0..).zip(&self.reads).filter_map(|(symbol, fill)| match fill {
            Some(Fill { expression: Expression::Variable(slot @ Slot::Local(..)), count, .. }) => {
                Some((slot, *count, symbol))
            }
            _ => None,
        })
    }

    /// Likewise, every other mention of a variable.
    pub fn each_special_slot<'s>(&'s self, mut visit: impl FnMut(&'s Slot, u32, SymbolId)) {
        for (symbol, fill) in self.special_fills() {
            match &fill.expression {
                Expression::Variable(slot) => visit(slot, fill.count, symbol),
                Expression::Other(code, _) => code.slots.iter().for_each(|(_, slot)| visit(slot, fill.count, symbol)),
            }
        }
        self.writes.iter().for_each(|(symbol, code)| code.slots.iter().for_each(|(_, slot)| visit(slot, 1, *symbol)));
    }

    fn special_fills(&self) -> impl Iterator<Item = (SymbolId, &Fill)> {
        self.special.iter().filter_map(|&symbol| Some((symbol, self.reads[symbol as usize].as_ref()?)))
    }

    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        let reads = self.special_fills().filter_map(|(_, fill)| {
            if let Expression::Other(code, _) = &fill.expression { Some(&**code) } else { None }
        });
        reads.chain(self.writes.values())
    }
}

impl From<Expression> for Fill {
    fn from(expression: Expression) -> Self {
        Self { expression, skip: 0, is_open: false, count: 0 }
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn fill_module(&self, group: GroupId, id: ModuleId, await_style: AwaitStyle) -> Fills<'a> {
        let mut fills =
            Fills::new(Some(id), &self.graph.module(id).code, &self.linked.live[id as usize].parts, await_style);
        for hole in fills.holes() {
            let symbol = self.linked.bindings.symbol_at(id, hole);
            if symbol != hole.symbol {
                fills.receivers.insert(hole.symbol, symbol);
            }
            if hole.flags.contains(HoleFlags::WRITE) && !fills.writes.contains_key(&symbol) {
                fills.writes.extend(self.write_target(Some(group), id, symbol).map(|target| (symbol, target)));
            }
            fills.add_read(symbol, || self.fill(group, id, symbol));
        }
        fills.kept_names = self.kept_names(id, false).collect();
        fills
    }

    fn fill(&self, group: GroupId, id: ModuleId, symbol: SymbolId) -> Fill {
        let module = self.graph.module(id);
        match module.code.symbol(symbol).kind {
            SymbolKind::Helper => Expression::Variable(Slot::Helper(module.code.symbol(symbol).name.clone())).into(),
            SymbolKind::FileUrl => self.emitted_file_url(&module.code.symbol(symbol).name).into(),
            SymbolKind::OwnId => {
                Expression::Other(Box::new(code!(self.style, self.own_key(id))), Shape::Primary).into()
            }
            SymbolKind::Request(request) => {
                self.answer(id, &module.code.requests[request as usize], module.target(request)).into()
            }
            _ => {
                let binding = self.linked.bindings.of(id, symbol);
                Fill { skip: binding.skip, is_open: binding.members_left > 0, ..self.read(Some(group), binding).into() }
            }
        }
    }

    /// The function declarations, or the other variables, whose `.name` matters.
    pub(super) fn kept_names(&self, id: ModuleId, functions: bool) -> impl Iterator<Item = SymbolId> {
        let (code, live) = (&self.graph.module(id).code, &self.linked.live[id as usize]);
        let is_kept = move |&(index, symbol): &(SymbolId, &crate::compile::Symbol)| {
            symbol.flags.contains(SymbolFlags::NAMES_ITS_VALUE)
                && (symbol.flags.contains(SymbolFlags::KEEP_NAME) || live.named_symbols.contains(&index))
                && matches!(symbol.kind, SymbolKind::Local(Declaration::Function)) == functions
                && code.parts_declaring(index).any(|part| live.parts[part as usize])
        };
        (0..).zip(&code.symbols).filter(is_kept).map(|(index, _)| index)
    }
}
