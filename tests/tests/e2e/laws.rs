//! What must hold of any bytes at all, as any type in any rules. The fuzz targets assert it too.

use std::any::Any;
use std::fmt::Debug;

use asn1c_rs::workbench::{Schema, Type, Workbench};
use asn1c_rs_runtime::{Asn1Type, ErrorKind, Result, Rules};

use crate::support::{decode, encode};

/// A value of some generated type.
pub(crate) trait Value: Debug + Any {
    fn write(&self, rules: Rules) -> Result<Vec<u8>>;
    fn equals(&self, other: &dyn Value) -> bool;
}

impl<T: Asn1Type + Debug + PartialEq + 'static> Value for T {
    fn write(&self, rules: Rules) -> Result<Vec<u8>> {
        encode(rules, self)
    }

    fn equals(&self, other: &dyn Value) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

type Read = fn(Rules, &[u8]) -> Result<Box<dyn Value>>;

fn read<T: Asn1Type + Value>(rules: Rules, input: &[u8]) -> Result<Box<dyn Value>> {
    Ok(Box::new(decode::<T>(rules, input)?))
}

macro_rules! readers {
    ($($name:literal $module:ident::$type:ident,)*) => {
        &[$(($name, read::<asn1c_rs_tests::$module::$type>),)*]
    };
}

const READERS: &[(&str, Read)] = asn1c_rs_tests::each_type!(readers);

/// A type, both as generated code and as `convert` has it.
pub(crate) struct Subject {
    pub(crate) ty: Type,
    read: Read,
}

/// Every generated type, and a workbench for them.
pub(crate) fn subjects() -> (Vec<Subject>, Workbench<'static>) {
    let schema = Box::leak(Box::new(Schema::load(asn1c_rs_tests::SCHEMAS).unwrap()));
    let subjects = schema.types().into_iter().zip(READERS).map(|(ty, &(name, read))| {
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
        let (value, dynamic) = match ((self.read)(rules, input), bench.decode(&self.ty, rules, input)) {
            (Ok(value), Ok(dynamic)) => (value, dynamic),
            (Err(error), Err(_)) => {
                let offset = error.offset().ok_or_else(|| format!("no offset: {error}"))?;
                require!(offset <= input.len(), "an offset past the end: {error}");
                let text = error.to_string();
                require!(!text.contains(char::is_control), "a control character: {text:?}");
                return Ok(false);
            }
            (generated, dynamic) => {
                return Err(format!("generated code reads {generated:?}, and convert {dynamic:?}"));
            }
        };
        let written = value.write(rules).map_err(|error| format!("{error}: in {value:?}"))?;
        let shown = written.escape_ascii();
        if matches!(rules, Rules::Der | Rules::Cer | Rules::Cxer | Rules::Coer) {
            require!(written == input, "canonical input comes back as {shown}");
        }
        let converted = bench.encode(&self.ty, rules, &dynamic);
        require!(converted.as_ref() == Ok(&written), "convert does not write {shown}: {converted:?}");
        let again = (self.read)(rules, &written).map_err(|error| format!("{error}: in {shown}"))?;
        require!(again.equals(&*value), "{value:?} comes back as {again:?}, from {shown}");

        // Other rules may lack a form for the value, or respell it; but they read what they write.
        if let Ok(written) = value.write(other) {
            let error = (self.read)(other, &written).err();
            let error = error.filter(|error| error.kind() != ErrorKind::Limit);
            require!(error.is_none(), "{other} writes {}: {error:?}", written.escape_ascii());
        }
        Ok(true)
    }
}
