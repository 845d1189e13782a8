//! The rules of X.680 49 to 51 and X.682 11 that a constraint can break and still have a meaning.

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, ConstraintKind};
use asn1c_rs_runtime::__private::TextKind;

use super::context::Context;
use super::resolver::Resolver;
use super::types::core;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Elements, ElementsKind, Subtype, TypeId};

impl Resolver<'_> {
    pub(super) fn irregular_constraint(
        &mut self,
        span: Span,
        message: impl Into<String>,
        label: &str,
    ) {
        self.report(Diagnostic::new(Code::IrregularConstraint, message, span, label));
    }

    /// Checks `subtype`, which `written` gives on `parent`.
    pub(super) fn check_regular_subtype(
        &mut self,
        written: &ast::Constraint,
        subtype: &Subtype,
        parent: TypeId,
        at: Context,
    ) {
        // The marker may be in an inner constraint, or in braces that are parsed only on demand.
        if written.exception.is_some()
            && self.environments[at.environment.0].dummies.is_empty()
            && !self.source_text(written.span).contains("...")
        {
            let message = "an exception needs an extension marker or a dummy (X.680 49.6)";
            self.irregular_constraint(written.span, message, "has neither");
        }
        if let Some(kind) = self.text_kind(parent) {
            for elements in std::iter::once(&subtype.root).chain(&subtype.additions) {
                self.check_text_elements(elements, kind, false);
            }
        }
    }

    fn check_text_elements(&mut self, elements: &Elements, kind: TextKind, is_in_from: bool) {
        use ElementsKind::{Except, From, Intersection, Pattern, Range, Settings, Size, Union};
        use TextKind::{
            General, GeneralizedTime, Graphic, ObjectDescriptor, Teletex, UtcTime, Videotex,
        };
        let what = match (&elements.kind, kind) {
            (Union(parts) | Intersection(parts), _) => {
                return parts.iter().for_each(|it| self.check_text_elements(it, kind, is_in_from));
            }
            (Except(kept, excluded), _) => {
                self.check_text_elements(kept, kind, is_in_from);
                return self.check_text_elements(excluded, kind, is_in_from);
            }
            (Settings(list), _) => return self.check_settings(list, elements.span),
            (Size(_), UtcTime | GeneralizedTime) => "SIZE",
            (From(_), UtcTime | GeneralizedTime) => "FROM",
            (From(inner), _) => return self.check_text_elements(&inner.root, kind, true),
            (Pattern(_), UtcTime | GeneralizedTime | ObjectDescriptor) => "PATTERN",
            (Range(..), Teletex | Videotex | Graphic | General | ObjectDescriptor)
                if is_in_from =>
            {
                "a range of characters"
            }
            _ => return,
        };
        let message = format!("{what} is not defined for {} (X.680 table 11)", kind.name());
        self.irregular_constraint(elements.span, message, "applied all the same");
    }

    /// X.680 51.10.6 and table 13.
    fn check_settings(&mut self, list: &str, span: Span) {
        let pairs = || list.split_whitespace().filter_map(|pair| pair.split_once('='));
        let Some((_, basic)) = pairs().find(|&(name, _)| name == "Basic") else { return };
        let is_prohibited = |name| match name {
            "Time" | "Local-or-UTC" | "Midnight" => basic == "Date",
            "Date" | "Year" => basic == "Time",
            "Interval-type" | "SE-point" => matches!(basic, "Date" | "Time" | "Date-Time"),
            "Recurrence" => matches!(basic, "Date" | "Time" | "Date-Time" | "Interval"),
            _ => false,
        };
        if let Some((name, _)) = pairs().find(|&(name, _)| is_prohibited(name)) {
            let message = format!("`{name}` cannot be set with `Basic={basic}` (X.680 table 13)");
            self.irregular_constraint(span, message, "that setting has no effect");
        }
    }

    /// Reports `constraint`, which is written on `id`, if that has contents already (X.682 11.3).
    pub(super) fn check_not_after_contents(&mut self, id: TypeId, constraint: &ast::Constraint) {
        let all = self.nodes[id.0].written.map_or(&[][..], |ty| &core(ty).constraints);
        let follows = all.iter().any(|it| {
            matches!(it.kind, ConstraintKind::Contents { .. }) && it.span < constraint.span
        });
        if follows || self.contained_type(id).is_some() {
            let message = "no constraint can follow a contents constraint (X.682 11.3)";
            self.irregular_constraint(constraint.span, message, "write it before the contents");
        }
    }
}
