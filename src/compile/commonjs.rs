//! Recognises the ways in which a CommonJS module fills its `exports`.

use swc_core::ecma::ast::*;

use super::ast;
use super::module::*;
use super::unit::Unit;
use crate::text::{FxIndexSet, Name};

/// How a module uses its own exports object.
#[derive(Default)]
pub struct OwnExports {
    /// Uses of `module` and `exports` that let nothing but a named member out.
    pub accounted_uses: u32,
    pub reads: Vec<MemberUse>,
    /// Whether nothing else in the module can see the object.
    pub is_contained: bool,
    /// Whether `module.exports` is assigned an object literal anywhere.
    pub is_replaced: bool,
    /// Names that are assigned, each as often as that happens.
    pub assigned: Vec<Name>,
    reexports: Vec<RequestId>,
    forwarded: Option<RequestId>,
}

impl OwnExports {
    /// Returns whether the target of the assignment is accounted for. Unless it `is_statement`, its value goes somewhere.
    pub fn note_assignment(&mut self, unit: &Unit, assign: &AssignExpr, is_statement: bool) -> bool {
        let is_accounted = match Export::assigned_by(unit, assign) {
            Some(Export::Member(name, value)) => {
                // The `exports.a = exports.b = void 0` that compilers start with says nothing of the values.
                if !is_placeholder(value) {
                    self.assigned.push(name.clone());
                }
                true
            }
            Some(Export::Whole(Expr::Object(object))) => {
                self.is_replaced = true;
                let spreads = object.props.iter().filter_map(PropOrSpread::as_spread);
                self.reexports.extend(spreads.filter_map(|spread| unit.request_at(&spread.expr)));
                self.assigned
                    .extend(object.props.iter().filter_map(|property| Some(plain_property(property)?.clone())));
                is_statement && object.props.iter().all(|property| plain_property(property).is_some())
            }
            Some(Export::Whole(value)) => {
                let required = unit
                    .request_at(value)
                    .filter(|&request| unit.module.requests[request as usize].kind == RequestKind::Require);
                self.reexports.extend(required);
                self.forwarded = required.filter(|_| is_statement);
                false
            }
            _ => false,
        };
        self.accounted_uses += u32::from(is_accounted);
        is_accounted
    }

    pub fn note_call(&mut self, unit: &Unit, call: &CallExpr, is_statement: bool) {
        if let Some(Export::Defined(name, descriptor)) = Export::defined_by(unit, call) {
            self.assigned.push(name.clone());
            let is_blind = |getter: &Expr| ignores_this(unit, getter);
            let is_plain =
                ast::option(descriptor, "value").is_some() || ast::option(descriptor, "get").is_some_and(is_blind);
            self.accounted_uses += u32::from(is_statement && is_plain && ast::option(descriptor, "set").is_none());
        }
        // `__exportStar(require("./a"), exports)`, `Object.assign(exports, require("./a"))` and the like.
        if call.args.iter().any(|argument| is_exports(unit, &argument.expr)) {
            self.reexports.extend(call.args.iter().filter_map(|argument| unit.request_at(&argument.expr)));
        }
    }

    pub fn settle(&mut self, unit: &mut Unit) {
        let has_es_exports = unit.module.has_es_exports();
        let Some(commonjs) = &mut unit.module.commonjs else { return };
        let is_own = |symbol| symbol == Some(commonjs.module) || symbol == Some(commonjs.exports);
        let views = unit.scopes.variables.iter().filter(|variable| is_own(variable.symbol) || variable.name == "this");
        let uses: u32 = views.map(|variable| variable.uses + variable.writes - variable.probes).sum();

        self.is_contained =
            uses == self.accounted_uses && !has_es_exports && !unit.module.flags.contains(ModuleFlags::DYNAMIC_SCOPE);

        let is_only_use = uses == 1 && !has_es_exports && !unit.module.flags.contains(ModuleFlags::DYNAMIC_SCOPE);
        commonjs.forwards = self.forwarded.filter(|_| is_only_use);
        let names: FxIndexSet<_> = self.assigned.iter().chain(unit.module.exports.keys()).cloned().collect();
        if self.is_contained && !names.iter().any(|name| name == "__esModule") {
            commonjs.is_marked_es = Some(false);
        }
        commonjs.names = names.into_iter().collect();
        commonjs.reexports = std::mem::take(&mut self.reexports);
        commonjs.reexports.extend(&unit.module.stars);
    }
}

pub enum Export<'e> {
    /// `exports.name = value`
    Member(&'e Name, &'e Expr),
    /// `Object.defineProperty(exports, "name", descriptor)`
    Defined(&'e Name, &'e Expr),
    /// `module.exports = value`
    Whole(&'e Expr),
}

impl<'e> Export<'e> {
    pub fn made_by(unit: &Unit, statement: &'e Stmt) -> Option<Self> {
        match &*statement.as_expr()?.expr {
            Expr::Assign(assign) => Self::assigned_by(unit, assign),
            Expr::Call(call) => Self::defined_by(unit, call),
            _ => None,
        }
    }

    fn assigned_by(unit: &Unit, assign: &'e AssignExpr) -> Option<Self> {
        let target = assign.left.as_simple()?.as_member().filter(|_| assign.op == AssignOp::Assign)?;
        let name = ast::property_name(&target.prop).filter(|name| *name != "__proto__")?;
        if is_exports(unit, &target.obj) {
            return Some(Self::Member(name, &assign.right));
        }
        (name == "exports" && is_parameter(unit, &target.obj, |commonjs| commonjs.module))
            .then_some(Self::Whole(&assign.right))
    }

    fn defined_by(unit: &Unit, call: &'e CallExpr) -> Option<Self> {
        let (object, method) = ast::as_member(call.callee.as_expr()?)?;
        let argument = |index| ast::argument(&call.args, index);
        let is_definition = method == "defineProperty"
            && unit.scopes.global_name(object)? == "Object"
            && is_exports(unit, argument(0)?);
        is_definition.then_some(Self::Defined(ast::string_value(argument(1)?)?, argument(2)?))
    }
}

fn is_parameter(unit: &Unit, expr: &Expr, which: fn(&CommonJs) -> SymbolId) -> bool {
    let symbol = expr.as_ident().and_then(|ident| unit.symbol_of(ident));
    symbol.is_some() && symbol == unit.module.commonjs.as_deref().map(which)
}

/// `exports` or `module.exports`.
pub fn is_exports(unit: &Unit, expr: &Expr) -> bool {
    match ast::as_member(expr) {
        Some((object, name)) => name == "exports" && is_parameter(unit, object, |commonjs| commonjs.module),
        None => is_parameter(unit, expr, |commonjs| commonjs.exports),
    }
}

pub fn is_placeholder(value: &Expr) -> bool {
    match value {
        Expr::Assign(chained) => is_placeholder(&chained.right),
        value => value.as_unary().is_some_and(|unary| unary.op == UnaryOp::Void && unary.arg.is_lit()),
    }
}

/// The name of a property that holds a plain value or method.
pub fn plain_property(property: &PropOrSpread) -> Option<&Name> {
    match &**property.as_prop()? {
        Prop::Shorthand(ident) => Some(&ident.sym),
        Prop::KeyValue(KeyValueProp { key, .. }) | Prop::Method(MethodProp { key, .. }) => {
            ast::key_name(key).filter(|name| *name != "__proto__")
        }
        _ => None,
    }
}

/// Whether calling `value` as a method shows it nothing of its object.
pub fn ignores_this(unit: &Unit, value: &Expr) -> bool {
    match value {
        Expr::Arrow(_) | Expr::Class(_) | Expr::Lit(_) => true,
        Expr::Fn(value) => !ast::is_marked(value.function.ctxt),
        Expr::Ident(ident) => unit
            .symbol_of(ident)
            .is_some_and(|symbol| unit.module.symbol(symbol).flags.contains(SymbolFlags::IGNORES_THIS)),
        _ => false,
    }
}
