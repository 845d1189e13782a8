//! XML value assignments (X.680 16.2). The runtime's decoder reads them, so they wait for a model
//! that is complete and has no errors.

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::{Options, Rules};

use crate::diagnostic::{Code, Diagnostic};
use crate::dynamic::{Codec, Linker};
use crate::model::{NamedValue, Schema, Type, Value, WrittenValue, Xer, XmlValue};

/// Moves each XML value assignment to the value assignments of its module.
pub(crate) fn read<'t>(
    schema: &mut Schema,
    text_at: &dyn Fn(Span) -> &'t str,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if diagnostics.iter().any(|found| found.is_fatal()) {
        return;
    }
    let modules = schema.modules.iter_mut().enumerate();
    let written: Vec<_> = modules
        .flat_map(|(index, module)| module.xml_values.drain(..).map(move |it| (index, it)))
        .collect();
    if written.is_empty() {
        return;
    }
    let decode = |linker: &mut Linker, &(_, XmlValue { ty, xml, .. }): &(usize, XmlValue)| {
        decode(linker.codec(ty), text_at(xml), xml)
    };
    let mut results: Vec<_> = without_instructions(schema, false, |linker| {
        written.iter().map(|it| decode(linker, it)).collect()
    });
    without_instructions(schema, true, |linker| {
        for (result, written) in results.iter_mut().zip(&written) {
            let Err((first, _)) = result else { continue };
            // Of two failures, the later is in the form that the author meant.
            match decode(linker, written) {
                Err((second, _)) if second.start <= first.start => {}
                better => *result = better,
            }
        }
    });
    for ((module, XmlValue { name, doc, ty, xml }), result) in written.into_iter().zip(results) {
        match result {
            Ok(value) => {
                let value = WrittenValue { value, span: xml };
                schema.modules[module].values.push(NamedValue { name, doc, ty, value });
            }
            Err((span, fault)) => {
                let message = format!("`{name}` is not a valid XML value: {fault}");
                let label = "does not fit the type";
                diagnostics.push(Diagnostic::new(Code::InvalidXmlValue, message, span, label));
            }
        }
    }
    for module in &mut schema.modules {
        module.values.sort_by_key(|named| named.value.span);
    }
}

/// Runs `read` with no instruction on any type, or only MODIFIED-ENCODINGS. Between them, the two
/// have the forms of XML value notation that BASIC-XER lacks, such as `true` (X.680 18.3).
fn without_instructions<T>(
    schema: &mut Schema,
    modified: bool,
    read: impl FnOnce(&mut Linker) -> T,
) -> T {
    let replace =
        |ty: &mut Type| std::mem::replace(&mut ty.xer, Xer { modified, ..Xer::default() });
    let own: Vec<_> = schema.types.iter_mut().map(replace).collect();
    let result = read(&mut Linker::new(schema));
    schema.types.iter_mut().zip(own).for_each(|(ty, xer)| ty.xer = xer);
    result
}

fn decode(codec: Codec, text: &str, span: Span) -> Result<Value, (Span, String)> {
    let value = codec.decode(Rules::Exer, text.as_bytes(), &Options::new()).map_err(|error| {
        let fault = match error.path().as_str() {
            "" => error.message().to_owned(),
            path => format!("in {path}, {}", error.message()),
        };
        (error.offset().and_then(|offset| token_at(text, offset, span)).unwrap_or(span), fault)
    })?;
    let is_unknown = |part: &Value| match part {
        Value::Record(_, extensions) => !extensions.is_empty(),
        other => matches!(other, Value::Unknown(_)),
    };
    if value.any_part(&is_unknown) {
        return Err((span, "it has an extension that its type does not define".to_owned()));
    }
    Ok(value)
}

/// The tag or character data that starts at `offset` in `text`, whose place is `whole`.
fn token_at(text: &str, offset: usize, whole: Span) -> Option<Span> {
    let rest = text.get(offset..)?;
    let length = if rest.starts_with('<') { rest.find('>')? + 1 } else { rest.find('<')? };
    let start = whole.start.checked_add(u32::try_from(offset).ok()?)?;
    Some(Span { start, end: start.checked_add(u32::try_from(length).ok()?)?, ..whole })
}
