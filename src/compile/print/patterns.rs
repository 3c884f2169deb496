//! What stands to the left of `=`, and in parameter lists.

use swc_core::ecma::ast::*;

use super::{Level, Printer};
use crate::compile::module::HoleFlags;

impl Printer<'_, '_> {
    /// `access` says whether the pattern declares its names or writes to them.
    pub(super) fn pattern(&mut self, pattern: &Pat, access: HoleFlags) {
        match pattern {
            Pat::Ident(binding) => self.identifier(binding, access),
            Pat::Array(array) => self.array_pattern(array, access),
            Pat::Object(object) => self.object_pattern(object, access),
            Pat::Rest(rest) => self.rest(rest, access),
            Pat::Assign(assign) => {
                self.pattern(&assign.left, access);
                self.default_value(&assign.right);
            }
            // swc's pass for namespaces leaves a default value in this form.
            Pat::Expr(target)
                if let Some(assign) = target.as_assign()
                    && let Some(member) = assign.left.as_simple().and_then(|left| left.as_member()) =>
            {
                self.changed(&member.clone().into());
                self.default_value(&assign.right);
            }
            Pat::Expr(target) => self.changed(target),
            Pat::Invalid(_) => {}
        }
    }

    pub(super) fn assignment_target(&mut self, target: &AssignTarget) {
        match target {
            AssignTarget::Simple(SimpleAssignTarget::Ident(binding)) => self.identifier(binding, HoleFlags::WRITE),
            AssignTarget::Simple(SimpleAssignTarget::Member(member)) => self.property_access(member, Level::Postfix),
            AssignTarget::Simple(other) => self.expr(&Box::<Expr>::from(other.clone()), Level::Postfix),
            AssignTarget::Pat(AssignTargetPat::Array(array)) => self.array_pattern(array, HoleFlags::WRITE),
            AssignTarget::Pat(AssignTargetPat::Object(object)) => self.object_pattern(object, HoleFlags::WRITE),
            AssignTarget::Pat(AssignTargetPat::Invalid(_)) => {}
        }
    }

    /// Something that is assigned to, counted up or deleted. `ns.x` must stay a property here.
    pub(super) fn changed(&mut self, target: &Expr) {
        match target {
            Expr::Ident(ident) => self.identifier(ident, HoleFlags::WRITE),
            Expr::Member(member) => self.property_access(member, Level::Postfix),
            other => self.expr(other, Level::Exponent),
        }
    }

    fn array_pattern(&mut self, array: &ArrayPat, access: HoleFlags) {
        self.elements(&array.elems, |printer, element| printer.pattern(element, access));
    }

    fn object_pattern(&mut self, object: &ObjectPat, access: HoleFlags) {
        self.then_space("{");
        self.list(&object.props, |printer, property| match property {
            ObjectPatProp::KeyValue(KeyValuePatProp { key, value }) => {
                printer.key(key);
                printer.then_space(":");
                printer.pattern(value, access);
            }
            ObjectPatProp::Assign(shorthand) => {
                printer.shorthand(&shorthand.key, access);
                shorthand.value.iter().for_each(|value| printer.default_value(value));
            }
            ObjectPatProp::Rest(rest) => printer.rest(rest, access),
        });
        self.space();
        self.text("}");
    }

    fn rest(&mut self, rest: &RestPat, access: HoleFlags) {
        self.text("...");
        self.pattern(&rest.arg, access);
    }

    fn default_value(&mut self, value: &Expr) {
        self.spaced("=");
        self.conditionally(|printer| printer.expr(value, Level::Comma));
    }
}
