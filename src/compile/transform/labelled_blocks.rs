//! Where swc makes a function of a loop's body, it takes a jump out of a labelled block for one out of the loop. So
//! such a block becomes a loop itself, and the jumps that it would capture name their targets:
//!   for (…) m: { break }  →  jump1: for (…) m: do { break jump1 } while (false)

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::compile::{HELPER_PREFIX, ast};

#[derive(Default)]
pub struct LabelledBlocks {
    /// The statements around this one that a jump can lead out of, innermost last.
    targets: Vec<Target>,
}

struct Target {
    kind: Kind,
    label: Option<Ident>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Loop,
    Switch,
    Block,
}

fn kind_of(statement: &Stmt) -> Kind {
    match statement {
        Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_) | Stmt::While(_) | Stmt::DoWhile(_) => Kind::Loop,
        Stmt::Switch(_) => Kind::Switch,
        Stmt::Labeled(inner) if kind_of(&inner.body) == Kind::Loop => Kind::Loop,
        _ => Kind::Block,
    }
}

impl LabelledBlocks {
    /// Returns the label that the jumps inside use for `statement`.
    fn enter(&mut self, statement: &mut Stmt, kind: Kind, label: Option<Ident>) -> Option<Ident> {
        self.targets.push(Target { kind, label });
        statement.visit_mut_children_with(self);
        self.targets.pop()?.label
    }

    /// For a bare jump, if a loop that is not in the source may come to lie in its way.
    fn label_for(&mut self, is_target: fn(Kind) -> bool) -> Option<Ident> {
        let index = self.targets.iter().rposition(|target| is_target(target.kind))?;
        let made_up = || Ident::new_no_ctxt(format!("{HELPER_PREFIX}jump{index}").into(), DUMMY_SP);
        // Even a switch becomes such a loop, if it turns out to need a label.
        (index + 1 < self.targets.len()).then(|| self.targets[index].label.get_or_insert_with(made_up).clone())
    }

    fn visit_labelled(&mut self, labelled: &mut LabeledStmt) {
        match (kind_of(&labelled.body), &mut *labelled.body) {
            (Kind::Loop, Stmt::Labeled(inner)) => self.visit_labelled(inner),
            (Kind::Block, body) => {
                self.targets.push(Target { kind: Kind::Block, label: None });
                body.visit_mut_with(self);
                self.targets.pop();
                run_once(body);
            }
            (kind, body) => {
                self.enter(body, kind, Some(labelled.label.clone()));
                if kind == Kind::Switch {
                    run_once(body);
                }
            }
        }
    }
}

fn run_once(statement: &mut Stmt) {
    let body = Box::new(ast::block(vec![std::mem::take(statement)]));
    *statement = DoWhileStmt { span: DUMMY_SP, test: Box::new(ast::boolean(false, DUMMY_SP)), body }.into();
}

impl VisitMut for LabelledBlocks {
    noop_visit_mut_type!();

    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        match (kind_of(statement), &mut *statement) {
            (_, Stmt::Labeled(labelled)) if !labelled.body.is_decl() => self.visit_labelled(labelled),
            (_, Stmt::Break(BreakStmt { label: label @ None, .. })) => {
                *label = self.label_for(|kind| kind != Kind::Block)
            }
            (_, Stmt::Continue(ContinueStmt { label: label @ None, .. })) => {
                *label = self.label_for(|kind| kind == Kind::Loop)
            }
            (Kind::Block, _) => statement.visit_mut_children_with(self),
            (kind, _) => {
                let Some(label) = self.enter(statement, kind, None) else { return };
                if kind == Kind::Switch {
                    run_once(statement);
                }
                *statement = LabeledStmt { span: DUMMY_SP, label, body: Box::new(std::mem::take(statement)) }.into();
            }
        }
    }
}
