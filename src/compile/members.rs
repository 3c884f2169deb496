//! Finds objects that are only ever asked for named members, so that the rest of them can go:
//! the results of `require()` and `import()`, and a CommonJS module's own `exports`.

use rustc_hash::FxHashMap;
use swc_core::common::SyntaxContext;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use super::ast;
use super::commonjs::{self, OwnExports};
use super::module::*;
use super::scopes::VariableId;
use super::unit::Unit;
use crate::allocator::read_ahead;
use crate::text::Name;

/// Fills in `Request::members`, and returns how the module uses its own `exports`.
pub fn analyse(unit: &mut Unit, body: &[Stmt]) -> OwnExports {
    if unit.module.commonjs.is_none() && unit.module.requests.iter().all(|request| request.kind == RequestKind::Import)
    {
        return OwnExports::default();
    }
    let mut finder = Finder {
        unit,
        reads: Vec::new(),
        holders: Vec::new(),
        found: Vec::new(),
        own: OwnExports::default(),
        is_statement: false,
    };
    body.visit_with(&mut finder);
    let Finder { reads, holders, mut found, mut own, .. } = finder;

    let mut reads_by_holder: FxHashMap<_, Vec<_>> =
        holders.iter().map(|&(variable, _)| (variable, Vec::new())).collect();
    for (variable, member) in reads {
        reads_by_holder.entry(variable).and_modify(|reads| reads.push(member));
    }
    found.iter().for_each(|&(request, _)| unit.module.requests[request as usize].is_read_at_once = true);
    let has_dynamic_scope = unit.module.flags.contains(ModuleFlags::DYNAMIC_SCOPE);
    for (id, request) in holders {
        let (variable, reads) = (&unit.scopes.variables[id as usize], &reads_by_holder[&id]);
        unit.module.requests[request as usize].is_kept = variable.uses > 0 && variable.writes == 0;
        if variable.uses as usize == reads.len() && !has_dynamic_scope {
            found.push((request, reads.clone()));
        }
    }
    for (request, members) in found {
        unit.module.requests[request as usize].members = Some(members);
    }
    own.settle(unit);
    own
}

struct Finder<'u, 'a> {
    unit: &'u Unit<'a>,
    /// Each `variable.name` that is read.
    reads: Vec<(VariableId, MemberUse)>,
    /// Variables that start out as the result of a request.
    holders: Vec<(VariableId, RequestId)>,
    found: Vec<(RequestId, Vec<MemberUse>)>,
    own: OwnExports,
    /// The call or assignment about to be visited is a whole statement.
    is_statement: bool,
}

impl Finder<'_, '_> {
    /// The parameter of `import("x").then(…)` is not notable, and an early use was not known to be.
    fn must_enter(&self, function: SyntaxContext) -> bool {
        let seen = &self.unit.scopes.seen;
        !ast::is_ordinary(function) || seen.dynamic_import || seen.early_use
    }

    fn request_of_kind(&self, expr: &Expr, kind: RequestKind) -> Option<RequestId> {
        self.unit.request_at(expr).filter(|&request| self.unit.module.requests[request as usize].kind == kind)
    }

    /// The request whose exports `expr` evaluates to.
    fn exports_of(&self, expr: &Expr) -> Option<RequestId> {
        match expr {
            Expr::Await(wait) => self.request_of_kind(&wait.arg, RequestKind::DynamicImport),
            expr => self.request_of_kind(expr, RequestKind::Require),
        }
    }

    fn receive(&mut self, pattern: &Pat, request: RequestId) {
        match pattern {
            Pat::Ident(binding) => self.holders.push((ast::variable_of(binding), request)),
            Pat::Object(object) => {
                let member = |property: &ObjectPatProp| {
                    let name = match property {
                        ObjectPatProp::Assign(shorthand) => &shorthand.key.sym,
                        property => ast::key_name(&property.as_key_value()?.key)?,
                    };
                    Some(MemberUse { name: name.clone(), is_called: false })
                };
                self.found
                    .extend(object.props.iter().map(member).collect::<Option<_>>().map(|members| (request, members)));
            }
            _ => {}
        }
    }

    fn read(&mut self, object: &Expr, name: &Name, is_called: bool) {
        let member = MemberUse { name: name.clone(), is_called };
        if commonjs::is_exports(self.unit, object) {
            self.own.accounted_uses += 1;
            self.own.reads.push(member);
        } else if let Some(request) = self.exports_of(object) {
            self.found.push((request, vec![member]));
        } else if let Expr::Ident(variable) = object {
            self.reads.push((ast::variable_of(variable), member));
        } else {
            object.visit_with(self);
        }
    }

    fn callee(&mut self, callee: &Expr) {
        match ast::as_member(callee) {
            Some((object, name)) => self.read(object, name, true),
            None => callee.visit_with(self),
        }
    }

    /// Visits a member that is changed rather than read.
    fn target(&mut self, member: &MemberExpr) {
        member.visit_children_with(self);
    }

    /// `import("x").then(({ a }) => …)`
    fn then_callback(&mut self, call: &CallExpr) -> Option<()> {
        let (promise, _) = ast::as_member(call.callee.as_expr()?).filter(|(_, method)| *method == "then")?;
        let request = self.request_of_kind(promise, RequestKind::DynamicImport)?;
        let parameter = match ast::argument(&call.args, 0)? {
            Expr::Arrow(callback) => callback.params.first(),
            Expr::Fn(callback) if self.unit.scopes.find(&"arguments".into()).is_none() => {
                callback.function.params.first().map(|parameter| &parameter.pat)
            }
            _ => return None,
        };
        match parameter {
            Some(pattern) => self.receive(pattern, request),
            None => self.found.push((request, Vec::new())),
        }
        Some(())
    }
}

impl Visit for Finder<'_, '_> {
    noop_visit_type!();

    fn visit_function(&mut self, function: &Function) {
        if self.must_enter(function.ctxt) {
            function.visit_children_with(self);
        }
    }

    fn visit_arrow_expr(&mut self, arrow: &ArrowExpr) {
        if self.must_enter(arrow.ctxt) {
            arrow.visit_children_with(self);
        }
    }

    fn visit_member_expr(&mut self, member: &MemberExpr) {
        match ast::property_name(&member.prop) {
            Some(name) => self.read(&member.obj, name, false),
            None => member.visit_children_with(self),
        }
    }

    fn visit_call_expr(&mut self, call: &CallExpr) {
        self.then_callback(call);
        self.own.note_call(self.unit, call, std::mem::take(&mut self.is_statement));
        call.callee.as_expr().into_iter().for_each(|callee| self.callee(callee));
        call.args.visit_with(self);
    }

    fn visit_opt_call(&mut self, call: &OptCall) {
        match call.callee.as_opt_chain().and_then(|chain| chain.base.as_member()) {
            Some(member) => self.target(member),
            None => self.callee(&call.callee),
        }
        call.args.visit_with(self);
    }

    fn visit_tagged_tpl(&mut self, tagged: &TaggedTpl) {
        self.callee(&tagged.tag);
        tagged.tpl.visit_with(self);
    }

    fn visit_assign_expr(&mut self, assign: &AssignExpr) {
        let is_statement = std::mem::take(&mut self.is_statement);
        match assign.left.as_simple().and_then(SimpleAssignTarget::as_member) {
            Some(_) if self.own.note_assignment(self.unit, assign, is_statement) => {}
            Some(member) => self.target(member),
            None => assign.left.visit_with(self),
        }
        assign.right.visit_with(self);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        read_ahead(expr);
        match expr {
            Expr::Update(UpdateExpr { arg, .. }) | Expr::Unary(UnaryExpr { op: UnaryOp::Delete, arg, .. })
                if let Expr::Member(member) = &**arg =>
            {
                self.target(member);
            }
            expr => expr.visit_children_with(self),
        }
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern.as_expr().and_then(|target| target.as_member()) {
            Some(member) => self.target(member),
            None => pattern.visit_children_with(self),
        }
    }

    fn visit_var_declarator(&mut self, declarator: &VarDeclarator) {
        if let Some(request) = declarator.init.as_ref().and_then(|value| self.exports_of(value)) {
            self.receive(&declarator.name, request);
        }
        declarator.visit_children_with(self);
    }

    fn visit_expr_stmt(&mut self, statement: &ExprStmt) {
        let ignored = self
            .exports_of(&statement.expr)
            .or_else(|| self.request_of_kind(&statement.expr, RequestKind::DynamicImport));
        self.found.extend(ignored.map(|request| (request, Vec::new())));
        self.is_statement = matches!(*statement.expr, Expr::Assign(_) | Expr::Call(_));
        statement.visit_children_with(self);
    }
}
