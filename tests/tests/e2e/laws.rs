//! What must hold of any bytes at all, as any type in any rules.

use std::any::Any;
use std::fmt::Debug;

use asn1c_rs::workbench::{Schema, Type, Workbench};
use asn1c_rs_runtime::{Asn1Type, ErrorKind, Result, Rules};

/// Some sets of rules.
pub(crate) trait Family: 'static {
    /// Which they are.
    const RULES: &[Rules];

    /// `from_slice` of one of them.
    fn decode<T: Asn1Type>(rules: Rules, input: &[u8]) -> Result<T>;

    /// `to_vec` of one of them.
    fn encode<T: Asn1Type>(rules: Rules, value: &T) -> Result<Vec<u8>>;
}

/// Defines a [`Family`].
#[macro_export]
macro_rules! family {
    ($name:ident: $($rules:ident $module:ident),*) => {
        struct $name;

        impl $crate::laws::Family for $name {
            const RULES: &[asn1c_rs_runtime::Rules] = &[$(asn1c_rs_runtime::Rules::$rules),*];

            fn decode<T: asn1c_rs_runtime::Asn1Type>(
                rules: asn1c_rs_runtime::Rules,
                input: &[u8],
            ) -> asn1c_rs_runtime::Result<T> {
                match rules {
                    $(asn1c_rs_runtime::Rules::$rules => asn1c_rs_runtime::$module::from_slice(input),)*
                    other => panic!("{other} is not of this family"),
                }
            }

            fn encode<T: asn1c_rs_runtime::Asn1Type>(
                rules: asn1c_rs_runtime::Rules,
                value: &T,
            ) -> asn1c_rs_runtime::Result<Vec<u8>> {
                match rules {
                    $(asn1c_rs_runtime::Rules::$rules => asn1c_rs_runtime::$module::to_vec(value),)*
                    other => panic!("{other} is not of this family"),
                }
            }
        }
    };
}

/// A value of some generated type, and its encoding in the rules that it was read with.
struct Decoded {
    value: Box<dyn Value>,
    written: Result<Vec<u8>>,
}

trait Value: Debug + Any {
    fn equals(&self, other: &dyn Value) -> bool;
}

impl<T: Debug + PartialEq + 'static> Value for T {
    fn equals(&self, other: &dyn Value) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

type Read = fn(Rules, &[u8]) -> Result<Decoded>;

fn read<F: Family, T: Asn1Type + Value>(rules: Rules, input: &[u8]) -> Result<Decoded> {
    let value = F::decode::<T>(rules, input)?;
    Ok(Decoded { written: F::encode(rules, &value), value: Box::new(value) })
}

/// A type, both as generated code and as `convert` has it.
pub(crate) struct Subject {
    pub(crate) ty: Type,
    read: Read,
}

/// Every generated type, and a workbench for them.
pub(crate) fn subjects<F: Family>() -> (Vec<Subject>, Workbench<'static>) {
    macro_rules! readers {
        ($($name:literal $module:ident::$type:ident,)*) => {
            &[$(($name, read::<F, asn1c_rs_tests::$module::$type>),)*]
        };
    }
    let readers: &[(&str, Read)] = asn1c_rs_tests::each_type!(readers);
    let schema = Box::leak(Box::new(Schema::load(asn1c_rs_tests::SCHEMAS).unwrap()));
    let subjects = schema.types().into_iter().zip(readers).map(|(ty, &(name, read))| {
        assert_eq!(ty.name, name);
        Subject { ty, read }
    });
    (subjects.collect(), schema.workbench())
}

macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*));
        }
    };
}

impl Subject {
    /// Whether `rules` accept `input`, or else the law that is broken. An accepted value is also
    /// taken through the `other` rules.
    pub(crate) fn judge(
        &self,
        bench: &mut Workbench,
        rules: Rules,
        other: Rules,
        input: &[u8],
    ) -> Result<bool, String> {
        let (Decoded { value, written }, dynamic) =
            match ((self.read)(rules, input), bench.decode(&self.ty, rules, input)) {
                (Ok(decoded), Ok(dynamic)) => (decoded, dynamic),
                (Err(error), Err(_)) => {
                    let offset = error.offset().ok_or_else(|| format!("no offset: {error}"))?;
                    require!(offset <= input.len(), "an offset past the end: {error}");
                    let text = error.to_string();
                    require!(!text.contains(char::is_control), "a control character: {text:?}");
                    return Ok(false);
                }
                (generated, dynamic) => {
                    let generated = generated.map(|it| it.value);
                    return Err(format!(
                        "generated code reads {generated:?}, and convert {dynamic:?}"
                    ));
                }
            };
        let written = written.map_err(|error| format!("{error}: in {value:?}"))?;
        let shown = written.escape_ascii();
        if matches!(rules, Rules::Der | Rules::Cer | Rules::Cxer | Rules::Coer) {
            require!(written == input, "canonical input comes back as {shown}");
        }
        let converted = bench.encode(&self.ty, rules, &dynamic);
        require!(
            converted.as_ref() == Ok(&written),
            "convert does not write {shown}: {converted:?}"
        );
        let again =
            (self.read)(rules, &written).map_err(|error| format!("{error}: in {shown}"))?.value;
        // PER respells times.
        let is_same = again.equals(&*value)
            || matches!(rules, Rules::Uper | Rules::Aper)
                && bench.decode(&self.ty, rules, &written).is_ok_and(|read| {
                    bench.meaning(&self.ty, &read) == bench.meaning(&self.ty, &dynamic)
                });
        require!(is_same, "{value:?} comes back as {again:?}, from {shown}");

        // Other rules may lack a form for the value, or respell it; but they read what they write.
        // Hexadecimal for an open type does not say its rules (X.693 8.5), so it is passed on unread.
        let has_hex = matches!(rules, Rules::Xer | Rules::Exer | Rules::Fi)
            && bench.has_part(&self.ty, &dynamic, |part| part.is_untyped());
        if !has_hex && let Ok(written) = bench.encode(&self.ty, other, &dynamic) {
            let error = bench.decode(&self.ty, other, &written).err();
            let error = error.filter(|error| error.kind() != ErrorKind::Limit);
            require!(error.is_none(), "{other} writes {}: {error:?}", written.escape_ascii());
        }
        Ok(true)
    }
}
