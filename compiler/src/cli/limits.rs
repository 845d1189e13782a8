//! The flag that adjusts the runtime's limits.

use asn1c_rs_runtime::Options;
use clap::Args;

type Field = fn(&mut Options) -> &mut usize;

macro_rules! fields {
    ($($name:ident)*) => { &[$((stringify!($name), |options| &mut options.$name)),*] };
}

const FIELDS: &[(&str, Field)] = fields!(
    max_depth max_stack max_item_memory max_integer_size max_arc_size max_real_exponent
    max_real_digits max_empty_items max_expansion max_element_depth max_table_memory
    max_index_expansion
);

#[derive(Args)]
pub(super) struct Limits {
    /// Set a limit on the data by the name that its error gives, as in max_depth=200
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    limit: Vec<(Field, usize)>,
}

impl Limits {
    pub(super) fn apply(&self, options: &mut Options) {
        for (field, value) in &self.limit {
            *field(options) = *value;
        }
    }
}

fn setting(text: &str) -> Result<(Field, usize), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    let (_, field) = FIELDS.iter().find(|it| it.0 == name.replace('-', "_")).ok_or_else(|| {
        let names: Vec<_> = FIELDS.iter().map(|(name, _)| *name).collect();
        format!("the limits are {}", names.join(", "))
    })?;
    Ok((*field, value.parse().map_err(|_| "the value must be a whole number")?))
}

/// The text of a runtime error, with the flag for a limit in place of the library's option.
pub(super) fn with_flags(fault: &str) -> String {
    let fault = fault.replace("(Options::max_record_size)", "(--max-record-size)");
    fault.replace("(Options::max_", "(--limit max_")
}
