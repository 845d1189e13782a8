//! What style 2 promises, on its frozen output and on what the compiler writes now.

use asn1c_rs::workbench::Schema;
use asn1c_rs_runtime::{Asn1Type, Result, Rules, aper, der, exer};

#[expect(unreachable_pub)]
#[allow(clippy::all, reason = "it cannot be changed to suit later lints")]
mod frozen {
    include!("../../frozen/style-2.rs");
}

/// One program, which must work with both.
macro_rules! promises {
    ($($name:ident: $root:path;)*) => {$(
        mod $name {
            use $root as root;
            include!("style_2/promises.rs");
        }
    )*};
}

promises! {
    as_released: super::frozen;
    as_generated_now: asn1c_rs_tests::style_2;
}

/// Each codec costs build time, so these stand for the binary, the packed and the textual rules.
const RULES: [Rules; 3] = [Rules::Der, Rules::Aper, Rules::Exer];

fn relay<T: Asn1Type>(rules: Rules, octets: &[u8]) -> Result<Vec<u8>> {
    match rules {
        Rules::Der => der::to_vec(&der::from_slice::<T>(octets)?),
        Rules::Aper => aper::to_vec(&aper::from_slice::<T>(octets)?),
        _ => exer::to_vec(&exer::from_slice::<T>(octets)?),
    }
}

/// Other tests hold style 1 to the same octets.
#[test]
fn samples_have_the_octets_that_convert_gives() {
    macro_rules! relays {
        ($($name:literal $path:path,)*) => {{
            use asn1c_rs_tests::style_2::*;
            [$(($name, relay::<$path> as fn(Rules, &[u8]) -> Result<Vec<u8>>)),*]
        }};
    }
    let schema = Schema::load(asn1c_rs_tests::STYLE_2_SCHEMAS).unwrap();
    let (types, mut bench, mut count) = (schema.types_in_style(2), schema.workbench(), 0);
    for (ty, (name, relay)) in types.iter().zip(asn1c_rs_tests::each_type_in_style_2!(relays)) {
        assert_eq!(ty.name, name);
        for (rules, seed) in RULES.into_iter().cycle().zip(0..18) {
            let Some(value) = bench.sample(ty, rules, seed) else { continue };
            let octets = bench.encode(ty, rules, &value).unwrap();
            assert_eq!(relay(rules, &octets), Ok(octets), "{name} in {rules}, seed {seed}");
            count += 1;
        }
    }
    assert!(count > 1000, "only {count} samples");
}
