//! References to XML value assignments (X.680 16.2).
//!
//! The runtime's decoder reads XML, and needs a complete model. So a reference can be followed only
//! if the value's type has no components, and is a whole model by itself.

use asn1c_rs_grammar::{Span, ast};

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, Module, ModuleId, Schema, Type, TypeId, XmlValue};
use crate::resolve::lower::context::{Context, Entity};
use crate::resolve::lower::resolver::Resolver;
use crate::resolve::passes;

impl Resolver<'_> {
    /// The value that `name` is assigned by the element `root`, which is at `xml`.
    pub(crate) fn xml_value(
        &mut self,
        name: &ast::Name,
        root: &ast::Name,
        xml: Span,
        at: Context,
    ) -> Option<Entity> {
        let ty = self.xml_root_type(root, at)?;
        let base = self.known_base(ty)?;
        self.finish_named_numbers(base, self.nodes[base.0].context);
        let kind = self.schema[base].kind.clone();
        if let Kind::Sequence(_)
        | Kind::Set(_)
        | Kind::Choice(_)
        | Kind::SequenceOf(_)
        | Kind::SetOf(_)
        | Kind::Open(_)
        | Kind::Containing(_) = kind
        {
            let message = format!("`{}` is an XML value with parts, and is referred to", name.text);
            let error = Diagnostic::new(Code::WrongKind, message, name.span, "an XML value");
            self.report(error.help("Assign it in basic value notation."));
            return None;
        }
        let value = XmlValue { name: name.text.clone(), doc: None, ty: TypeId(0), xml };
        let module = Module {
            types: Vec::new(),
            values: Vec::new(),
            xml_values: vec![value],
            ..self.schema[ModuleId::BUILT_IN].clone()
        };
        let node = Type { kind, module: ModuleId::BUILT_IN, ..self.schema[ty].clone() };
        let mut alone = Schema { modules: vec![module], types: vec![node], ..Schema::default() };
        let (text, mut faults) = (self.source_text(xml), Vec::new());
        passes::read_xml_values(&mut alone, &|_| text, &mut faults);
        faults.into_iter().for_each(|fault| self.report(fault));
        let read = alone.modules.pop()?.values.pop()?;
        Some(self.value_entity(ty, read.value.value))
    }
}
