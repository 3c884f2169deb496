//! Plays through the evaluation of the modules, and warns of each import that is certain to be read
//! before it has a value. Reads behind a condition are left alone, so harmless cycles stay silent.

use rustc_hash::FxHashSet;

use super::bindings::{Bindings, Target};
use super::cycles::Cycles;
use crate::compile::{Declaration, Hole, HoleFlags, PartId, Request, RequestKind, SymbolFlags, SymbolId, SymbolKind};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::graph::{Graph, ModuleId};
use crate::text::{self, lines::LineIndex};

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    /// Its imports are running.
    Waiting,
    /// At this part.
    Running(PartId),
    Done,
}

enum Step<'g> {
    Import(ModuleId),
    Hole(PartId, &'g Hole),
}

struct Player<'a> {
    graph: &'a Graph,
    bindings: &'a Bindings<'a>,
    cycles: Cycles,
    states: Vec<State>,
    /// The modules being evaluated, outermost first.
    path: Vec<ModuleId>,
    called: FxHashSet<(ModuleId, SymbolId)>,
    reported: FxHashSet<(ModuleId, SymbolId)>,
    warnings: Diagnostics,
}

pub fn find(graph: &Graph, bindings: &Bindings, cycles: Cycles) -> Diagnostics {
    if cycles.iter().all(Option::is_none) {
        return Vec::new();
    }
    let (called, reported, path, warnings) = Default::default();
    let mut player = Player {
        graph,
        bindings,
        cycles,
        states: vec![State::New; graph.modules.len()],
        path,
        called,
        reported,
        warnings,
    };
    let later = graph
        .modules
        .iter()
        .flat_map(|module| module.edges())
        .filter(|(request, _)| request.kind != RequestKind::Import);
    for start in graph.entries.iter().flatten().copied().chain(later.map(|(_, target)| target)) {
        player.evaluate(start);
    }
    player.warnings
}

impl<'a> Player<'a> {
    fn steps(&self, id: ModuleId) -> impl Iterator<Item = Step<'a>> + use<'a> {
        let module = self.graph.module(id);
        // Outside a cycle, all that matters is which modules it starts.
        let has_steps = self.cycles[id as usize].is_some() || !module.requires.is_empty();
        let parts = (0..).zip(&module.code.parts).take_while(move |_| has_steps);
        let holes = parts.flat_map(|(index, part)| module.code.holes_of(part).iter().map(move |hole| (index, hole)));
        let eager =
            holes.filter(|(_, hole)| hole.flags.contains(HoleFlags::EAGER)).map(|(part, hole)| Step::Hole(part, hole));
        module.imported().map(Step::Import).chain(eager)
    }

    fn evaluate(&mut self, start: ModuleId) {
        let mut stack = Vec::new();
        let mut next = Some(start);
        loop {
            if let Some(entered) = next.take().filter(|&id| self.states[id as usize] == State::New) {
                self.states[entered as usize] = State::Waiting;
                self.path.push(entered);
                stack.push(self.steps(entered));
            }
            let (Some(steps), Some(&id)) = (stack.last_mut(), self.path.last()) else { return };
            match steps.next() {
                Some(Step::Import(target)) => next = Some(target),
                Some(Step::Hole(part, hole)) => {
                    self.states[id as usize] = State::Running(part);
                    next = self.reach(id, hole);
                }
                None => {
                    self.states[id as usize] = State::Done;
                    self.path.pop();
                    stack.pop();
                }
            }
        }
    }

    /// Checks a hole that is reached now. Returns the module that it requires.
    fn reach(&mut self, id: ModuleId, hole: &'a Hole) -> Option<ModuleId> {
        let module = self.graph.module(id);
        if let SymbolKind::Request(index) = module.code.symbol(hole.symbol).kind {
            let request = &module.code.requests[index as usize];
            let target = module.target(index).filter(|_| request.kind == RequestKind::Require)?;
            self.check_require(id, request, target);
            return Some(target);
        }
        if self.cycles[id as usize].is_some() {
            self.check_reads(id, hole);
        }
        None
    }

    /// Checks one read, and if it is a call, the reads that the function is certain to make.
    fn check_reads(&mut self, id: ModuleId, hole: &'a Hole) {
        let mut pending = vec![(id, hole)];
        while let Some((reader, hole)) = pending.pop() {
            let binding = self.bindings.of(reader, hole.symbol);
            let Target::Local(owner, symbol) = binding.target else { continue };
            let code = &self.graph.module(owner).code;
            let SymbolKind::Local(declaration) = code.symbol(symbol).kind else { continue };
            if hole.flags.intersects(HoleFlags::DECLARATION | HoleFlags::WRITE) {
                continue;
            }
            let has_value = declaration == Declaration::Function
                || (declaration == Declaration::Var && !code.symbol(symbol).flags.contains(SymbolFlags::INITIALISED))
                || code.parts_declaring(symbol).next().is_none_or(|part| self.has_run(owner, part));
            // A module that reads its own variable too early needs no cycle for that.
            if !has_value && owner != id && self.reported.insert((owner, symbol)) {
                self.warn_of_read(reader, hole, owner, symbol, declaration);
            }
            let is_called = binding.is_direct() && hole.flags.intersects(HoleFlags::CALLEE | HoleFlags::CONSTRUCTED);
            if has_value && is_called && self.called.insert((owner, symbol)) {
                let holes = code.parts_declaring(symbol).flat_map(|part| code.holes_of(&code.parts[part as usize]));
                pending.extend(holes.filter(|hole| hole.flags.contains(HoleFlags::ON_CALL)).map(|hole| (owner, hole)));
            }
        }
    }

    fn has_run(&self, id: ModuleId, part: PartId) -> bool {
        match self.states[id as usize] {
            State::New | State::Waiting => false,
            State::Running(current) => part < current,
            State::Done => true,
        }
    }

    fn warn_of_read(
        &mut self,
        reader: ModuleId,
        hole: &Hole,
        owner: ModuleId,
        symbol: SymbolId,
        declaration: Declaration,
    ) {
        let declared = self.graph.module(owner).code.symbol(symbol);
        let name = if declared.flags.contains(SymbolFlags::DEFAULT) { "default" } else { &declared.name };
        let outcome = if declaration == Declaration::Var { "is still undefined" } else { "throws a ReferenceError" };
        let message = format!(
            "\"{name}\" is read here before it is initialised at {}, so it {outcome}",
            self.place(owner, declared.at)
        );
        let fixes = "Make it a function declaration, which is usable at once; defer the read until after the modules have run; \
            or cut the cycle by moving the named import to a module of its own.";
        self.warn(reader, hole.at, owner, message, fixes);
    }

    fn check_require(&mut self, id: ModuleId, request: &Request, target: ModuleId) {
        let State::Running(current) = self.states[target as usize] else { return };
        let module = self.graph.module(target);
        let Some(commonjs) = module.code.commonjs.as_ref().filter(|_| target != id) else { return };
        let place = |part: PartId| {
            self.place(
                target,
                module.code.holes_of(&module.code.parts[part as usize]).first().map_or(0, |hole| hole.at),
            )
        };
        let is_late = |name| commonjs.members_named(name).first().filter(|member| member.part >= current);
        let early_member = request
            .members
            .iter()
            .flatten()
            .filter(|_| request.is_read_at_once)
            .find_map(|member| is_late(&member.name));
        let is_used = request.is_kept || request.members.as_ref().is_some_and(|members| !members.is_empty());
        let message = match (early_member, commonjs.replaced_by.filter(|&part| part >= current && is_used)) {
            (Some(member), _) => format!(
                "\"{}\" is read here before it is assigned at {}, so it is still undefined",
                member.name,
                place(member.part)
            ),
            (None, Some(part)) => {
                format!("This gets an exports object that module.exports replaces later, at {}", place(part))
            }
            (None, None) => return,
        };
        let fixes = "Assign the exports before that module's require calls, which a function declaration allows; \
            defer the read by moving this require into the function that needs it; or cut the cycle.";
        self.warn(id, request.at, target, message, fixes);
    }

    fn place(&self, id: ModuleId, at: u32) -> String {
        let module = self.graph.module(id);
        format!("{}:{}", module.name, LineIndex::new(&module.text()).position(at).line + 1)
    }

    fn warn(&mut self, reader: ModuleId, at: u32, owner: ModuleId, message: String, fixes: &str) {
        let cycle = self.path.last().and_then(|&running| self.cycles[running as usize]);
        let start = self
            .path
            .iter()
            .position(|&id| id == owner)
            .or_else(|| self.path.iter().position(|&id| self.cycles[id as usize] == cycle));
        let members = &self.path[start.unwrap_or(0)..];
        let names: Vec<_> = members.iter().chain(members.first()).map(|&id| &*self.graph.module(id).name).collect();
        let warning =
            Diagnostic::new(Code::CycleEarlyRead, format!("{message}. The cycle: {}", text::chain(names))).hint(fixes);
        self.warnings.extend(self.graph.module(reader).locate(vec![warning.at(at)]));
    }
}
