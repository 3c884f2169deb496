//! The `define` option and ProvidePlugin: global expressions and what replaces them.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::{DUMMY_SP, Span};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith};

use super::parse::parse_expression;
use super::{ast, erase};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::text::{Name, js};

#[derive(Default)]
pub struct Defines {
    /// By the last name of their path, so that most expressions are turned down at once.
    by_last_name: FxHashMap<Name, Vec<Define>>,
    roots: FxHashSet<Name>,
    /// The paths of functions whose calls are left out. `*` stands for any property.
    dropped: Vec<Vec<Name>>,
}

type IsGlobal<'f> = &'f dyn Fn(&Ident) -> bool;

pub struct Define {
    path: Vec<Name>,
    is_typeof: bool,
    pub replacement: Replacement,
}

pub enum Replacement {
    /// With every name in it, none of which the bundle may declare.
    Value(Box<Expr>, Vec<Name>),
    /// A request, and the properties to read from what it gives.
    Provided(Vec<String>),
}

impl Defines {
    pub fn parse(values: &[(String, String)], provided: &[(String, Vec<String>)]) -> Result<Self, Diagnostics> {
        let mut defines = Self::default();
        let provided = provided.iter().map(|(key, path)| (key, Ok(Replacement::Provided(path.clone()))));
        let all = provided.chain(values.iter().map(|(key, text)| (key, parse_value(key, text))));
        let errors: Vec<_> =
            all.filter_map(|(key, value)| value.and_then(|value| defines.add(key, value)).err()).collect();
        if errors.is_empty() { Ok(defines) } else { Err(errors) }
    }

    fn add(&mut self, key: &str, replacement: Replacement) -> Result<(), Diagnostic> {
        let operand = key.strip_prefix("typeof ");
        let path: Vec<Name> = operand.unwrap_or(key).trim().split('.').map(Name::from).collect();
        if !js::is_identifier_name(&path[0])
            || path.iter().any(|name| name.is_empty() || name.contains([' ', '[', '(']))
        {
            return Err(invalid(key, "must have a key such as DEBUG, process.env.API or typeof window"));
        }
        self.roots.insert(path[0].clone());
        let similar = self.by_last_name.entry(path[path.len() - 1].clone()).or_default();
        similar.insert(0, Define { path, is_typeof: operand.is_some(), replacement });
        Ok(())
    }

    pub fn dropping(mut self, functions: &[String]) -> Self {
        self.dropped = functions.iter().map(|function| function.split('.').map(Name::from).collect()).collect();
        self.roots.extend(self.dropped.iter().map(|path| path[0].clone()));
        self
    }

    pub fn drops_calls_of(&self, callee: &Expr, is_global: IsGlobal) -> bool {
        self.dropped.iter().any(|path| spells(callee, path, is_global))
    }

    pub fn has_root(&self, global: &Name) -> bool {
        self.roots.contains(global)
    }

    pub fn find(&self, expr: &Expr, is_global: IsGlobal) -> Option<&Define> {
        let (expr, is_typeof) = match expr {
            Expr::Unary(UnaryExpr { op: UnaryOp::TypeOf, arg, .. }) => (&**arg, true),
            expr => (expr, false),
        };
        let last_name = expr.as_ident().map(|ident| &ident.sym).or_else(|| Some(split_member(expr)?.1))?;
        self.by_last_name
            .get(last_name)?
            .iter()
            .find(|define| define.is_typeof == is_typeof && spells(expr, &define.path, is_global))
    }

    /// What `object.name` is defined as.
    pub fn find_member(&self, object: &Expr, name: &Name, is_global: IsGlobal) -> Option<&Define> {
        let is_match =
            |define: &&Define| !define.is_typeof && spells(object, &define.path[..define.path.len() - 1], is_global);
        self.by_last_name.get(name)?.iter().find(is_match)
    }
}

fn invalid(key: &str, problem: &str) -> Diagnostic {
    Diagnostic::new(Code::InvalidConfig, format!("config.define{} {problem}", js::member(key)))
}

fn parse_value(key: &str, text: &str) -> Result<Replacement, Diagnostic> {
    let mut value = parse_expression(text).map_err(|reason| {
        invalid(key, &format!("must be the source text of an expression, but is {}: {reason}", js::quote(text)))
            .hint("For a string, use JSON.stringify(value).")
    })?;
    let mut detach = Detach(Vec::new());
    value.visit_mut_with(&mut detach);
    Ok(Replacement::Value(Box::new(value), detach.0))
}

fn split_member(expr: &Expr) -> Option<(&Expr, &Name)> {
    let member = expr.as_member().or_else(|| expr.as_opt_chain()?.base.as_member())?;
    Some((&member.obj, ast::property_name(&member.prop)?))
}

fn spells(expr: &Expr, path: &[Name], is_global: IsGlobal) -> bool {
    match (expr, path) {
        (Expr::Ident(ident), [name]) => ident.sym == *name && is_global(ident),
        (Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::ImportMeta, .. }), [import, meta]) => {
            import == "import" && meta == "meta"
        }
        (_, [object_path @ .., last]) => split_member(expr)
            .is_some_and(|(object, name)| (name == last || last == "*") && spells(object, object_path, is_global)),
        (_, []) => false,
    }
}

/// Readies a value for use in any module, and collects its names.
struct Detach(Vec<Name>);

impl VisitMut for Detach {
    fn visit_mut_span(&mut self, span: &mut Span) {
        *span = DUMMY_SP;
    }

    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        erase::unwrap(expr);
        expr.visit_mut_children_with(self);
    }

    fn visit_mut_ident(&mut self, ident: &mut Ident) {
        ident.span = DUMMY_SP;
        self.0.push(ident.sym.clone());
    }
}
