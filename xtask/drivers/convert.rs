//! Answers as `asn1c-rs convert` does, through the code generated for each conformance case.

use std::error::Error;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

use asn1c_rs_runtime::Options;

const LENIENT: &str = "--lenient";
const PERMISSIVE: &str = "--permissive";

struct Case {
    schema: &'static str,
    type_name: &'static str,
    /// Whether `compile` refuses the schema without `--permissive`.
    is_flawed: bool,
    convert: fn(&str, &str, &[u8], &Options) -> Result<Vec<u8>, asn1c_rs_runtime::Error>,
}

macro_rules! cases {
    ($rules:tt $($module:ident $type_name:literal $is_flawed:literal $type:ty;)*) => {
        $(
            #[allow(dead_code, reason = "a case uses one of its types")]
            mod $module {
                include!(concat!(stringify!($module), ".rs"));
            }
        )*

        const CASES: &[Case] = &[$(Case {
            schema: include_str!(concat!(stringify!($module), ".asn")),
            type_name: $type_name,
            is_flawed: $is_flawed,
            convert: converter!($rules $type),
        },)*];
    };
}

macro_rules! converter {
    ([$($rules:ident)*] $type:ty) => {
        |from, to, input, options| {
            let value: $type = match from {
                $(stringify!($rules) => asn1c_rs_runtime::$rules::from_slice_with(input, options)?,)*
                _ => panic!("no rules are named {from}"),
            };
            // `Debug` is the one way to the faults in CONTAINING strings that works for every type.
            if format!("{value:?}").contains("Options::accept_") {
                eprintln!("warning: some contents have a fault that {LENIENT} accepts");
            }
            let encoded = match to {
                $(stringify!($rules) => asn1c_rs_runtime::$rules::to_vec_lossy_with(&value, options)?,)*
                _ => panic!("no rules are named {to}"),
            };
            encoded.dropped.iter().for_each(|it| eprintln!("warning: left out of the output: {it}"));
            Ok(encoded.bytes)
        }
    };
}

include!("cases.rs");

/// Status 1 means that the data is refused, so a fault of this program must not end with it.
fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("{error}");
        ExitCode::from(2)
    })
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    let option = |name| env::args().skip_while(|it| it != name).nth(1).ok_or(format!("no {name}"));
    let (schema, type_name) = (fs::read_to_string(option("-s")?)?, option("-t")?);
    let case = CASES.iter().find(|case| case.schema == schema && case.type_name == type_name);
    let case = case.ok_or("no case has this schema and type")?;
    if case.is_flawed && !env::args().any(|it| it == PERMISSIVE) {
        eprintln!("the code for this case is generated only with {PERMISSIVE}");
        return Ok(ExitCode::from(1));
    }
    let convert = case.convert;
    let mut input = Vec::new();
    io::stdin().read_to_end(&mut input)?;
    let lenient = env::args().any(|it| it == LENIENT);
    let options = if lenient { Options::lenient() } else { Options::new() };
    match convert(&option("--from")?, &option("--to")?, &input, &options) {
        Ok(output) => io::stdout().write_all(&output)?,
        Err(error) => {
            eprintln!("{error}");
            if error.option().is_some_and(|option| !option.starts_with("max_")) {
                eprintln!("{LENIENT} accepts this");
            }
            return Ok(ExitCode::from(1));
        }
    }
    Ok(ExitCode::SUCCESS)
}
