//! Assigns XER encoding instructions (X.693 13 to 15), and leaves the final ones in the model.
//!
//! It reports what only the syntax shows: targets, qualifying information (where it is forbidden or
//! required, and on which types), GLOBAL-DEFAULTS, and the prefixes that ELEMENT may not stand
//! beside. A later pass has the rules about final instructions.

mod assignment;
mod empty_values;
mod operands;
mod qualifiers;
mod sections;
mod targets;
