//! Whether running a top-level statement can be observed. When in doubt, it can.

use swc_core::ecma::ast::*;

use super::ast;
use super::module::{Condition, Declaration, SymbolFlags, SymbolKind, Value};
use super::unit::Unit;

/// Checks pieces of one part. Each method returns whether its piece is pure, given `conditions`.
pub struct Purity<'u, 'a> {
    pub unit: &'u mut Unit<'a>,
    pub conditions: Vec<Condition>,
    /// Inside a class, its own name is already initialised.
    class_depth: u32,
}

pub fn is_surely_primitive(unit: &mut Unit, expr: &Expr) -> bool {
    let mut purity = Purity::new(unit);
    purity.primitive(expr) && purity.conditions.is_empty()
}

impl<'u, 'a> Purity<'u, 'a> {
    pub fn new(unit: &'u mut Unit<'a>) -> Self {
        Self { unit, conditions: Vec::new(), class_depth: 0 }
    }

    pub fn statement(&mut self, statement: &Stmt) -> bool {
        match statement {
            Stmt::Empty(_) | Stmt::Decl(Decl::Fn(_)) => true,
            Stmt::Expr(statement) => self.expr(&statement.expr),
            Stmt::Decl(Decl::Class(declaration)) => self.class(&declaration.class),
            Stmt::Decl(Decl::Var(list)) => list.decls.iter().all(|declarator| self.declarator(declarator)),
            Stmt::Block(block) => block.stmts.iter().all(|statement| self.statement(statement)),
            Stmt::If(branch) => {
                self.expr(&branch.test)
                    && self.statement(&branch.cons)
                    && branch.alt.iter().all(|alt| self.statement(alt))
            }
            _ => false,
        }
    }

    fn declarator(&mut self, declarator: &VarDeclarator) -> bool {
        let Some(value) = &declarator.init else { return true };
        match &declarator.name {
            Pat::Ident(_) => self.expr(value),
            // const { abs, min } = Math
            Pat::Object(pattern) => {
                let object = self.unit.scopes.global_name(value);
                object.is_some_and(is_standard_object)
                    && pattern.props.iter().all(|key| key.as_assign().is_some_and(|key| key.value.is_none()))
            }
            _ => false,
        }
    }

    pub fn expr(&mut self, expr: &Expr) -> bool {
        match expr {
            Expr::Lit(_) | Expr::Fn(_) | Expr::Arrow(_) | Expr::This(_) | Expr::MetaProp(_) => true,
            Expr::Ident(ident) => self.read(ident),
            Expr::Class(class) => self.class(&class.class),
            Expr::Array(array) => self.arguments(array.elems.iter().flatten()),
            Expr::Object(object) => object.props.iter().all(|property| self.property(property)),
            Expr::Member(member) => self.member(member),
            Expr::Seq(sequence) => sequence.exprs.iter().all(|expr| self.expr(expr)),
            Expr::Cond(choice) => {
                self.expr(&choice.test)
                    && self.guarded(&choice.test, &choice.cons, true)
                    && self.guarded(&choice.test, &choice.alt, false)
            }
            Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, arg, .. }) if self.unit.scopes.global_name(arg).is_some() => {
                true
            }
            Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf | UnaryOp::Bang | UnaryOp::Void, arg, .. }) => self.expr(arg),
            Expr::Bin(BinExpr { op, left, right, .. }) => match op {
                BinaryOp::LogicalAnd | BinaryOp::LogicalOr => {
                    self.expr(left) && self.guarded(left, right, *op == BinaryOp::LogicalAnd)
                }
                BinaryOp::EqEq | BinaryOp::NotEq if !is_null(left) && !is_null(right) => self.primitive(expr),
                BinaryOp::EqEq
                | BinaryOp::NotEq
                | BinaryOp::EqEqEq
                | BinaryOp::NotEqEq
                | BinaryOp::NullishCoalescing => self.expr(left) && self.expr(right),
                _ => self.primitive(expr),
            },
            Expr::Unary(_) | Expr::Tpl(_) => self.primitive(expr),
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, ctxt, .. }) => {
                if ast::is_marked(*ctxt) || self.is_marked_function(callee) {
                    self.arguments(args)
                } else {
                    self.standard_call(callee, args)
                }
            }
            Expr::New(NewExpr { callee, args, ctxt, .. }) => {
                let arguments = args.as_deref().unwrap_or_default();
                if ast::is_marked(*ctxt) {
                    self.arguments(arguments)
                } else {
                    self.standard_constructor(callee, arguments)
                }
            }
            _ => false,
        }
    }

    /// Pure, and not an object, a symbol or a BigInt, so that operators on it neither call nor throw.
    fn primitive(&mut self, expr: &Expr) -> bool {
        match expr {
            Expr::Lit(literal) => !matches!(literal, Lit::Regex(_) | Lit::BigInt(_)),
            Expr::Tpl(template) => template.exprs.iter().all(|expr| self.primitive(expr)),
            Expr::Unary(UnaryExpr { op: UnaryOp::Minus | UnaryOp::Plus | UnaryOp::Tilde, arg, .. }) => {
                self.primitive(arg)
            }
            Expr::Unary(unary) => unary.op != UnaryOp::Delete && self.expr(expr),
            Expr::Bin(BinExpr { op, left, right, .. }) => {
                !matches!(op, BinaryOp::In | BinaryOp::InstanceOf) && self.primitive(right) && self.primitive(left)
            }
            Expr::Ident(ident) => match self.unit.symbol_of(ident) {
                Some(symbol) if self.unit.module.request_of(symbol).is_some() => {
                    self.assume(Condition::IsPrimitive(symbol))
                }
                Some(symbol) => {
                    matches!(self.unit.module.symbol(symbol).value, Value::Primitive(_)) && self.read(ident)
                }
                None => matches!(self.unit.scopes.global_name(expr), Some("undefined" | "NaN" | "Infinity")),
            },
            Expr::Member(member) => match self.unit.member_symbol(member) {
                Some(symbol) => self.assume(Condition::IsPrimitive(symbol)),
                None => self.standard_member(expr).is_some_and(|(object, name)| {
                    matches!(object, "Math" | "Number") && name.starts_with(|c: char| c.is_ascii_uppercase())
                }),
            },
            Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => {
                self.standard_member(callee).is_some_and(|(object, name)| object == "Math" && name != "random")
                    && self.primitives(args)
            }
            _ => false,
        }
    }

    fn assume(&mut self, condition: Condition) -> bool {
        self.conditions.push(condition);
        true
    }

    fn read(&self, ident: &Ident) -> bool {
        let variable = self.unit.scopes.variable(ident);
        match variable.declaration {
            Declaration::Global => is_standard_global(&ident.sym) || ident.sym == "this",
            _ if variable
                .symbol
                .is_some_and(|symbol| matches!(self.unit.module.symbol(symbol).kind, SymbolKind::Request(_))) =>
            {
                false
            }
            // Reading it before its declaration throws.
            Declaration::Let | Declaration::Const | Declaration::Class => {
                self.class_depth > 0 || ast::source_offset(ident.span).is_none_or(|at| at >= variable.at)
            }
            _ => true,
        }
    }

    /// `typeof x !== "undefined" && x` reads a global without risk.
    fn guarded(&mut self, test: &Expr, value: &Expr, when_truthy: bool) -> bool {
        let proves_defined = || {
            let BinExpr { op, left, right, .. } = test.as_bin()?;
            let (probe, kind) = if left.is_unary() { (left, right) } else { (right, left) };
            let probed = &probe.as_unary().filter(|probe| probe.op == UnaryOp::TypeOf)?.arg;
            let is_equal = match op {
                BinaryOp::EqEq | BinaryOp::EqEqEq => when_truthy,
                BinaryOp::NotEq | BinaryOp::NotEqEq => !when_truthy,
                _ => return None,
            };
            let scopes = &self.unit.scopes;
            Some(
                scopes.global_name(probed)? == scopes.global_name(value)?
                    && is_equal != (ast::string_value(kind)? == "undefined"),
            )
        };
        proves_defined() == Some(true) || self.expr(value)
    }

    fn member(&mut self, member: &MemberExpr) -> bool {
        if let Some(symbol) = self.unit.member_symbol(member) {
            return self.assume(Condition::MemberIsStatic(symbol));
        }
        let Some(name) = ast::property_name(&member.prop) else { return false };
        if let Expr::Ident(object) = &*member.obj
            && let Some(symbol) = self.unit.symbol_of(object).map(|symbol| self.unit.module.symbol(symbol))
        {
            let is_function = matches!(symbol.kind, SymbolKind::Local(Declaration::Function | Declaration::Class));
            let is_fixed = is_function && name == "prototype" && !symbol.flags.contains(SymbolFlags::REASSIGNED);
            return (is_fixed || matches!(symbol.value, Value::Enum(_))) && self.read(object);
        }
        // The prototypes of the other built-ins have getters that throw.
        let on_prototype = self
            .standard_member(&member.obj)
            .is_some_and(|path| matches!(path, ("Object" | "Array" | "String", "prototype")));
        on_prototype || self.unit.scopes.global_name(&member.obj).is_some_and(is_standard_object)
    }

    /// The two names of `Math.PI`.
    fn standard_member<'e>(&self, expr: &'e Expr) -> Option<(&'e str, &'e str)> {
        let (object, name) = ast::as_member(expr)?;
        Some((self.unit.scopes.global_name(object)?, name))
    }

    fn arguments<'e>(&mut self, arguments: impl IntoIterator<Item = &'e ExprOrSpread>) -> bool {
        arguments
            .into_iter()
            .all(|argument| (argument.spread.is_none() || argument.expr.is_array()) && self.expr(&argument.expr))
    }

    fn primitives(&mut self, arguments: &[ExprOrSpread]) -> bool {
        arguments.iter().all(|argument| argument.spread.is_none() && self.primitive(&argument.expr))
    }

    fn is_marked_function(&mut self, callee: &Expr) -> bool {
        let symbol = match callee {
            Expr::Ident(ident) => self.unit.symbol_of(ident),
            Expr::Member(member) => self.unit.member_symbol(member),
            _ => None,
        };
        symbol.is_some_and(|symbol| match self.unit.module.request_of(symbol) {
            Some(_) => self.assume(Condition::CallIsPure(symbol)),
            None => self.unit.module.symbol(symbol).flags.contains(SymbolFlags::NO_SIDE_EFFECTS),
        })
    }

    fn standard_call(&mut self, callee: &Expr, arguments: &[ExprOrSpread]) -> bool {
        let only = ast::argument(arguments, 0).filter(|_| arguments.len() == 1);
        match self.standard_member(callee).or_else(|| Some((self.unit.scopes.global_name(callee)?, ""))) {
            Some(("Symbol" | "String" | "Number" | "Boolean", "") | ("Symbol", "for") | ("Math", _)) => {
                self.primitives(arguments)
            }
            Some(("Object", "freeze" | "seal")) => {
                only.is_some_and(|value| (value.is_object() || value.is_array()) && self.expr(value))
            }
            Some(("Object", "create")) => only.is_some_and(is_null),
            _ => false,
        }
    }

    fn standard_constructor(&mut self, callee: &Expr, arguments: &[ExprOrSpread]) -> bool {
        let list = ast::argument(arguments, 0).and_then(Expr::as_array).filter(|_| arguments.len() == 1);
        match self.unit.scopes.global_name(callee) {
            Some("Set" | "Map" | "WeakSet" | "WeakMap" | "Object" | "Array" | "Date") if arguments.is_empty() => true,
            Some("Set") => list.is_some() && self.arguments(arguments),
            Some("Map") => {
                let is_pair = |item: &Option<ExprOrSpread>| {
                    item.as_ref().is_some_and(|item| item.spread.is_none() && item.expr.is_array())
                };
                list.is_some_and(|list| list.elems.iter().all(is_pair)) && self.arguments(arguments)
            }
            Some("Error" | "TypeError" | "RangeError") => self.primitives(arguments),
            Some(name) if name.ends_with("Array") && is_standard_object(name) => match arguments {
                [ExprOrSpread { spread: None, expr }] => {
                    matches!(&**expr, Expr::Lit(Lit::Num(length)) if length.value.fract() == 0.0 && length.value < 1e6)
                }
                _ => arguments.is_empty(),
            },
            _ => false,
        }
    }

    pub fn property(&mut self, property: &PropOrSpread) -> bool {
        let Some(property) = property.as_prop() else { return false };
        match &**property {
            Prop::Shorthand(ident) => self.read(ident),
            Prop::KeyValue(pair) => self.key(&pair.key) && self.expr(&pair.value),
            Prop::Getter(GetterProp { key, .. })
            | Prop::Setter(SetterProp { key, .. })
            | Prop::Method(MethodProp { key, .. }) => self.key(key),
            Prop::Assign(_) => false,
        }
    }

    fn key(&mut self, key: &PropName) -> bool {
        let PropName::Computed(computed) = key else { return true };
        let is_symbol = match computed.expr.as_ident().and_then(|ident| self.unit.symbol_of(ident)) {
            Some(symbol) if self.unit.module.request_of(symbol).is_some() => {
                return self.assume(Condition::IsKey(symbol));
            }
            Some(symbol) => matches!(self.unit.module.symbol(symbol).value, Value::Symbol),
            None => self.standard_member(&computed.expr).is_some_and(|(object, _)| object == "Symbol"),
        };
        is_symbol || self.primitive(&computed.expr)
    }

    fn class(&mut self, class: &Class) -> bool {
        if !class.super_class.iter().all(|parent| self.expr(parent)) {
            return false;
        }
        self.class_depth += 1;
        let is_pure = class.body.iter().all(|member| match member {
            ClassMember::Method(method) => self.key(&method.key),
            ClassMember::ClassProp(field) => {
                self.key(&field.key) && (!field.is_static || field.value.iter().all(|value| self.expr(value)))
            }
            ClassMember::PrivateProp(field) => !field.is_static || field.value.iter().all(|value| self.expr(value)),
            ClassMember::StaticBlock(block) => block.body.stmts.iter().all(|statement| self.statement(statement)),
            _ => true,
        });
        self.class_depth -= 1;
        is_pure
    }
}

fn is_null(expr: &Expr) -> bool {
    matches!(expr, Expr::Lit(Lit::Null(_)))
}

/// Built-ins whose own properties are plain data.
fn is_standard_object(name: &str) -> bool {
    #[rustfmt::skip]
    let is_known = matches!(
        name,
        "Array" | "ArrayBuffer" | "BigInt" | "Boolean" | "DataView" | "Date" | "Error" | "Float32Array" | "Float64Array"
            | "Function" | "Int8Array" | "Int16Array" | "Int32Array" | "JSON" | "Map" | "Math" | "Number" | "Object"
            | "Promise" | "Proxy" | "RangeError" | "Reflect" | "RegExp" | "Set" | "String" | "Symbol" | "SyntaxError"
            | "TypeError" | "Uint8Array" | "Uint8ClampedArray" | "Uint16Array" | "Uint32Array" | "WeakMap" | "WeakSet"
    );
    is_known
}

fn is_standard_global(name: &str) -> bool {
    is_standard_object(name)
        || matches!(
            name,
            "undefined"
                | "NaN"
                | "Infinity"
                | "globalThis"
                | "console"
                | "parseInt"
                | "parseFloat"
                | "isNaN"
                | "isFinite"
        )
}
