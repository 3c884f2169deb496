//! Finds out which transforms a file needs, and what no transform can give its target.

use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use swc_ecma_preset_env::Feature;

use crate::allocator::read_ahead;
use crate::compile::ast::offset;
use crate::compile::erase;
use crate::compile::settings::SourceFile;
use crate::diagnostic::{Code, Diagnostic, Problem};
use crate::options::Syntax;

#[derive(Default)]
pub struct Needs {
    pub jsx: bool,
    /// A tag such as `<My-tag>`, which swc takes for a variable.
    pub hyphenated_tags: bool,
    /// TypeScript that is more than types: enums, namespaces and the like.
    pub typescript: bool,
    pub decorators: bool,
    pub accessors: bool,
    pub using: bool,
    pub lowering: bool,
    /// React components and hooks are to be registered, so that they can be replaced.
    pub refresh: bool,
}

impl Needs {
    pub fn of(body: &[ModuleItem], file: &SourceFile, syntax: &Syntax) -> Result<Self, Vec<Problem>> {
        let assigns_fields = !file.defines_class_fields();
        let mut finder = Finder { needs: Self::default(), syntax, assigns_fields, problems: Vec::new() };
        body.visit_with(&mut finder);
        let mut needs = finder.needs;
        // These transforms write modern syntax themselves.
        needs.lowering |=
            syntax.is_limited() && (needs.scopes() || (needs.jsx && !syntax.has(Feature::ObjectRestSpread)));
        if finder.problems.is_empty() { Ok(needs) } else { Err(finder.problems) }
    }

    /// Whether a transform will run that relies on swc's scope analysis.
    pub fn scopes(&self) -> bool {
        self.typescript || self.decorators || self.accessors || self.using || self.lowering || self.refresh
    }
}

struct Finder<'a> {
    needs: Needs,
    syntax: &'a Syntax,
    assigns_fields: bool,
    problems: Vec<Problem>,
}

impl Finder<'_> {
    fn uses(&mut self, feature: Feature) {
        self.needs.lowering = self.needs.lowering || (self.syntax.is_limited() && !self.syntax.has(feature));
    }

    fn uses_function(&mut self, is_async: bool, is_generator: bool) {
        match (is_async, is_generator) {
            (true, true) => self.uses(Feature::AsyncGeneratorFunctions),
            (true, false) => self.uses(Feature::AsyncToGenerator),
            (false, true) => self.uses(Feature::Regenerator),
            (false, false) => {}
        }
    }

    fn refuse(&mut self, span: Span, what: &str) {
        let error =
            Diagnostic::new(Code::UnsupportedSyntax, format!("{what} cannot be lowered to the configured target"));
        self.problems.push(error.hint("Raise target, or do without this syntax.").at(offset(span)));
    }
}

/// Visits a node after noting the feature that it stands for.
macro_rules! features {
    ($($method:ident($node:ty) => $feature:ident),* $(,)?) => {$(
        fn $method(&mut self, node: &$node) {
            self.uses(Feature::$feature);
            node.visit_children_with(self);
        }
    )*};
}

impl Visit for Finder<'_> {
    fn visit_ts_type(&mut self, _: &TsType) {}

    features! {
        visit_tpl(Tpl) => TemplateLiterals,
        visit_tagged_tpl(TaggedTpl) => BugfixTaggedTemplateCaching,
        visit_array_pat(ArrayPat) => Destructuring,
        visit_assign_pat(AssignPat) => Parameters,
        visit_rest_pat(RestPat) => Parameters,
        visit_spread_element(SpreadElement) => ObjectRestSpread,
        visit_opt_chain_expr(OptChainExpr) => OptionalChaining,
        visit_static_block(StaticBlock) => ClassStaticBlock,
        visit_private_method(PrivateMethod) => PrivateMethods,
        visit_super(Super) => ObjectSuper,
    }

    fn visit_jsx_element_name(&mut self, name: &JSXElementName) {
        let is_mistaken = |tag: &Ident| tag.sym.contains('-') && !tag.sym.as_bytes()[0].is_ascii_lowercase();
        self.needs.hyphenated_tags |= matches!(name, JSXElementName::Ident(tag) if is_mistaken(tag));
    }

    fn visit_decl(&mut self, declaration: &Decl) {
        if erase::is_type_only(declaration) {
            return;
        }
        self.needs.typescript |= matches!(declaration, Decl::TsEnum(_) | Decl::TsModule(_));
        declaration.visit_children_with(self);
    }

    fn visit_module_decl(&mut self, declaration: &ModuleDecl) {
        self.needs.typescript |=
            matches!(declaration, ModuleDecl::TsImportEquals(_) | ModuleDecl::TsExportAssignment(_));
        declaration.visit_children_with(self);
    }

    fn visit_class(&mut self, class: &Class) {
        self.uses(Feature::Classes);
        for constructor in class.body.iter().filter_map(ClassMember::as_constructor) {
            if constructor.params.iter().any(ParamOrTsParamProp::is_ts_param_prop) {
                let body = constructor.body.as_ref().map_or(&[][..], |body| &body.stmts);
                let is_simple = class.super_class.is_none() || erase::after_super_call(body).is_some();
                self.needs.typescript |= self.assigns_fields || !is_simple;
                self.uses(Feature::ClassProperties);
            }
        }
        class.visit_children_with(self);
    }

    fn visit_class_member(&mut self, member: &ClassMember) {
        match member {
            ClassMember::AutoAccessor(_) => self.needs.accessors = true,
            ClassMember::ClassProp(_) | ClassMember::PrivateProp(_) if !erase::is_type_only_member(member) => {
                self.needs.typescript |= self.assigns_fields;
                self.uses(Feature::ClassProperties);
            }
            _ => {}
        }
        member.visit_children_with(self);
    }

    fn visit_decorator(&mut self, decorator: &Decorator) {
        self.needs.decorators = true;
        decorator.visit_children_with(self);
    }

    fn visit_using_decl(&mut self, declaration: &UsingDecl) {
        self.needs.using = true;
        declaration.visit_children_with(self);
    }

    fn visit_var_decl(&mut self, declaration: &VarDecl) {
        if declaration.kind != VarDeclKind::Var {
            self.uses(Feature::BlockScoping);
        }
        declaration.visit_children_with(self);
    }

    fn visit_function(&mut self, function: &Function) {
        self.uses_function(function.is_async, function.is_generator);
        function.visit_children_with(self);
    }

    fn visit_for_of_stmt(&mut self, statement: &ForOfStmt) {
        self.uses(if statement.is_await { Feature::AsyncGeneratorFunctions } else { Feature::ForOf });
        statement.visit_children_with(self);
    }

    fn visit_catch_clause(&mut self, clause: &CatchClause) {
        if clause.param.is_none() {
            self.uses(Feature::OptionalCatchBinding);
        }
        clause.visit_children_with(self);
    }

    fn visit_object_pat(&mut self, pattern: &ObjectPat) {
        self.uses(Feature::Destructuring);
        if pattern.props.last().is_some_and(ObjectPatProp::is_rest) {
            self.uses(Feature::ObjectRestSpread);
        }
        pattern.visit_children_with(self);
    }

    fn visit_prop(&mut self, property: &Prop) {
        if matches!(property, Prop::Shorthand(_) | Prop::Method(_)) {
            self.uses(Feature::ShorthandProperties);
        }
        property.visit_children_with(self);
    }

    fn visit_prop_name(&mut self, key: &PropName) {
        if key.is_computed() {
            self.uses(Feature::ComputedProperties);
        }
        key.visit_children_with(self);
    }

    fn visit_expr_or_spread(&mut self, element: &ExprOrSpread) {
        if element.spread.is_some() {
            self.uses(Feature::Spread);
        }
        element.visit_children_with(self);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        read_ahead(expr);
        match expr {
            Expr::JSXElement(_) | Expr::JSXFragment(_) => self.needs.jsx = true,
            _ if !self.syntax.is_limited() => {}
            Expr::Arrow(arrow) => {
                self.uses(Feature::ArrowFunctions);
                self.uses_function(arrow.is_async, false);
            }
            Expr::Bin(BinExpr { op: BinaryOp::Exp, .. }) | Expr::Assign(AssignExpr { op: AssignOp::ExpAssign, .. }) => {
                self.uses(Feature::ExponentiationOperator);
            }
            Expr::Bin(BinExpr { op: BinaryOp::NullishCoalescing, .. }) => self.uses(Feature::NullishCoalescing),
            Expr::Assign(assign) if assign.op.may_short_circuit() => self.uses(Feature::LogicalAssignmentOperators),
            Expr::PrivateName(_) => self.uses(Feature::PrivatePropertyInObject),
            Expr::MetaProp(MetaPropExpr { kind: MetaPropKind::NewTarget, .. }) => self.uses(Feature::NewTarget),
            Expr::Lit(Lit::BigInt(literal)) if !self.syntax.has_bigint() => {
                self.refuse(literal.span, "A BigInt literal")
            }
            _ => {}
        }
        expr.visit_children_with(self);
    }
}
