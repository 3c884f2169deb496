//! Cuts a module into parts, and prints each.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::Spanned;
use swc_core::ecma::ast::*;

use super::commonjs::{self, Export, OwnExports};
use super::constant::truthiness;
use super::effects::Purity;
use super::module::*;
use super::print::Printer;
use super::unit::Unit;
use super::{ast, facts};
use crate::text::Name;

pub fn print_parts(unit: &mut Unit, body: Vec<Stmt>, own_exports: &OwnExports) {
    let mut statements = Vec::with_capacity(body.len());
    body.into_iter().for_each(|statement| flatten(statement, &mut statements));
    statements.iter().for_each(|statement| facts::note(unit, statement));

    unit.module.parts.reserve_exact(statements.len());
    let mut cutter = Cutter { printer: Printer::new(unit), own_exports, plain_functions: FxHashSet::default() };
    // Each is freed while printing has it in the cache.
    for statement in statements {
        let first = cutter.printer.unit.module.parts.len();
        cutter.statement(&statement);
        // One that a pass has made up, or joined from several, is placed by its first name.
        let CompiledModule { parts, holes, .. } = &mut cutter.printer.unit.module;
        for part in &mut parts[first..] {
            let first_hole = || {
                holes[part.holes.start as usize..part.holes.end as usize].iter().map(|hole| hole.at).find(|&at| at > 0)
            };
            part.at = ast::source_offset(statement.span()).or_else(first_hole).unwrap_or_default();
        }
    }
    cutter.printer.finish();
    keep_what_the_module_reads(&mut unit.module, own_exports);
}

/// One statement for each variable, and none for blocks that scope nothing.
fn flatten(statement: Stmt, statements: &mut Vec<Stmt>) {
    match statement {
        Stmt::Empty(_) => {}
        Stmt::Block(block) if !block.stmts.iter().any(ast::is_block_scoped) => {
            block.stmts.into_iter().for_each(|statement| flatten(statement, statements));
        }
        Stmt::Decl(Decl::Var(list)) if list.decls.len() > 1 => {
            let VarDecl { span, kind, decls, .. } = *list;
            statements.extend(
                decls.into_iter().map(|only| VarDecl { span, kind, decls: vec![only], ..VarDecl::default() }.into()),
            );
        }
        statement => statements.push(statement),
    }
}

struct Cutter<'u, 'a, 'o> {
    printer: Printer<'u, 'a>,
    own_exports: &'o OwnExports,
    /// Functions and classes that have no setters, so that adding a property to one runs nothing.
    plain_functions: FxHashSet<SymbolId>,
}

impl Cutter<'_, '_, '_> {
    fn statement(&mut self, statement: &Stmt) {
        let unit = &mut *self.printer.unit;
        if awaits(unit, statement) {
            for style in [AwaitStyle::Native, AwaitStyle::Yield] {
                self.printer.await_style = style;
                let part = self.printer.part(|printer| printer.statement(statement));
                self.printer.unit.module.parts[part as usize].only_for = Some(style);
            }
            self.printer.await_style = AwaitStyle::Native;
            return;
        }
        if let Some(export) = unit.module.commonjs.as_ref().and_then(|_| Export::made_by(unit, statement)) {
            return self.commonjs_export(statement, export);
        }
        self.plain_functions.extend(plain_function(unit, statement));
        let owner = self.decorated_function(statement);

        let part = self.printer.part(|printer| printer.top_level_statement(statement));
        match owner {
            // It matters only to those who use the function.
            Some((function, value)) => {
                self.printer.unit.module.declarations.push((function, part));
                self.judge(part, |purity| purity.expr(value));
            }
            None => self.judge(part, |purity| purity.statement(statement)),
        }
        let keyword = statement.as_decl().and_then(Decl::as_var).map(|list| match list.kind {
            VarDeclKind::Var => Keyword::Var,
            VarDeclKind::Let => Keyword::Let,
            VarDeclKind::Const => Keyword::Const,
        });
        self.printer.unit.module.parts[part as usize].keyword = keyword;
    }

    /// Parts have effects until `is_pure` finds otherwise.
    fn judge(&mut self, part: PartId, is_pure: impl FnOnce(&mut Purity) -> bool) {
        let mut purity = Purity::new(self.printer.unit);
        if is_pure(&mut purity) && !purity.unit.module.flags.contains(ModuleFlags::DYNAMIC_SCOPE) {
            let module = &mut purity.unit.module;
            module.parts[part as usize].has_effects = false;
            module.conditions.extend(purity.conditions.into_iter().map(|condition| (part, condition)));
        }
    }

    /// The function and the value in `Widget.defaults = value` or `Widget.prototype.draw = value`.
    fn decorated_function<'s>(&self, statement: &'s Stmt) -> Option<(SymbolId, &'s Expr)> {
        let assign = statement.as_expr()?.expr.as_assign().filter(|assign| assign.op == AssignOp::Assign)?;
        let target = assign.left.as_simple()?.as_member()?;
        if matches!(
            &**ast::property_name(&target.prop)?,
            "name" | "length" | "prototype" | "__proto__" | "caller" | "arguments"
        ) {
            return None;
        }
        let owner = ast::as_member(&target.obj)
            .filter(|(_, name)| *name == "prototype")
            .map_or(&*target.obj, |(owner, _)| owner);
        let function = self.printer.unit.symbol_of(owner.as_ident()?)?;
        self.plain_functions.contains(&function).then_some((function, &assign.right))
    }

    fn commonjs_export(&mut self, statement: &Stmt, export: Export) {
        let part = match export {
            Export::Whole(Expr::Object(object)) if self.own_exports.is_contained => {
                self.exports_object(statement, object)
            }
            _ => self.printer.part(|printer| printer.statement(statement)),
        };
        let unit = &*self.printer.unit;
        match export {
            Export::Whole(_) => self.update(|commonjs| commonjs.replaced_by = Some(part)),
            Export::Member(name, _) | Export::Defined(name, _) if name == "__esModule" => {
                let value = match export {
                    Export::Defined(_, descriptor) => ast::option(descriptor, "value"),
                    Export::Member(_, value) | Export::Whole(value) => Some(value),
                };
                let is_true = value.and_then(|value| truthiness(value, &unit.scopes)) == Some(true);
                if is_true && self.own_exports.is_contained && !self.own_exports.is_replaced {
                    self.update(|commonjs| commonjs.is_marked_es = Some(true));
                }
            }
            Export::Member(_, value) if commonjs::is_placeholder(value) => {}
            Export::Member(name, value) => {
                self.member(name, part, commonjs::ignores_this(unit, value), |purity| purity.expr(value))
            }
            Export::Defined(name, descriptor) => {
                let ignores_this =
                    ast::option(descriptor, "value").is_some_and(|value| commonjs::ignores_this(unit, value));
                self.member(name, part, ignores_this, |purity| purity.expr(descriptor));
            }
        }
    }

    /// `module.exports = {`, each property, and `};` are parts of their own. Returns the last.
    fn exports_object(&mut self, statement: &Stmt, object: &ObjectLit) -> PartId {
        self.printer.part(|printer| printer.open_exports_object(statement));
        for property in &object.props {
            let part = self.printer.part(|printer| printer.exports_property(property));
            let unit = &*self.printer.unit;
            let ignores_this = property.as_prop().is_some_and(|property| match &**property {
                Prop::Shorthand(ident) => commonjs::ignores_this(unit, &ident.clone().into()),
                Prop::KeyValue(pair) => commonjs::ignores_this(unit, &pair.value),
                property => property.as_method().is_some_and(|method| !ast::is_marked(method.function.ctxt)),
            });
            if let Some(name) = commonjs::plain_property(property) {
                self.member(name, part, ignores_this, |purity| purity.property(property));
            }
        }
        self.printer.part(Printer::close_exports_object)
    }

    fn member(&mut self, name: &Name, part: PartId, ignores_this: bool, is_pure: impl FnOnce(&mut Purity) -> bool) {
        self.update(|commonjs| commonjs.members.push(CommonJsMember { name: name.clone(), part, ignores_this }));
        if self.own_exports.is_contained {
            self.judge(part, is_pure);
        }
    }

    fn update(&mut self, change: impl FnOnce(&mut CommonJs)) {
        self.printer.unit.module.commonjs.as_deref_mut().map(change);
    }
}

fn awaits(unit: &Unit, statement: &Stmt) -> bool {
    use swc_core::ecma::visit::{Visit, VisitWith};
    struct Search(bool);
    impl Visit for Search {
        fn visit_function(&mut self, _: &Function) {}
        fn visit_constructor(&mut self, _: &Constructor) {}
        fn visit_arrow_expr(&mut self, _: &ArrowExpr) {}
        fn visit_await_expr(&mut self, _: &AwaitExpr) {
            self.0 = true;
        }
        fn visit_for_of_stmt(&mut self, statement: &ForOfStmt) {
            self.0 |= statement.is_await;
            statement.visit_children_with(self);
        }
    }
    let mut search = Search(false);
    if unit.module.flags.contains(ModuleFlags::TOP_LEVEL_AWAIT) {
        statement.visit_with(&mut search);
    }
    search.0
}

fn plain_function(unit: &Unit, statement: &Stmt) -> Option<SymbolId> {
    let is_plain_class = |class: &Class| {
        let is_accessor =
            |member: &ClassMember| member.as_method().is_some_and(|method| method.kind != MethodKind::Method);
        class.super_class.is_none() && !class.body.iter().any(is_accessor)
    };
    let ident = match statement.as_decl()? {
        Decl::Fn(declaration) if !declaration.function.is_async => &declaration.ident,
        Decl::Class(declaration) if is_plain_class(&declaration.class) => &declaration.ident,
        Decl::Var(list) if list.decls[0].init.as_ref()?.is_arrow() => list.decls[0].name.as_ident()?,
        _ => return None,
    };
    unit.symbol_of(ident).filter(|&symbol| !unit.module.symbol(symbol).flags.contains(SymbolFlags::REASSIGNED))
}

/// Members that the module reads itself always stay, and all do if one of those may look at the rest.
fn keep_what_the_module_reads(module: &mut CompiledModule, own_exports: &OwnExports) {
    let Some(commonjs) = &mut module.commonjs else { return };
    let mut unseen: FxHashMap<&Name, i32> = FxHashMap::default();
    own_exports.assigned.iter().for_each(|name| *unseen.entry(name).or_default() += 1);
    commonjs.members.iter().for_each(|member| _ = unseen.get_mut(&member.name).map(|count| *count -= 1));
    // A member that is also assigned somewhere deeper could be any function.
    commonjs.members.iter_mut().for_each(|member| member.ignores_this &= unseen.get(&member.name) == Some(&0));
    commonjs.members.sort_by(|a, b| a.name.cmp(&b.name));

    let reaches_all = own_exports.reads.iter().any(|read| commonjs.parts_for(read).is_none());
    let read_parts = own_exports.reads.iter().filter_map(|read| commonjs.parts_for(read)).flatten();
    for member in if reaches_all { commonjs.members.iter().collect() } else { read_parts.collect::<Vec<_>>() } {
        module.parts[member.part as usize].has_effects = true;
    }
}
