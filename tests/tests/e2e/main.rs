//! Generated code and the runtime, together.

mod defaults;
mod fast_infoset;
mod faults;
mod frozen;
mod generated;
mod interface;
mod jer;
mod laws;
mod lenient;
mod limits;
mod mutations;
mod oer;
mod open_types;
mod options;
mod packed_times;
mod per;
mod properties;
mod records;
mod samples;
mod style_2;
mod support;
mod versions;
mod x690;
mod xml_corners;
mod xml_input;
mod xml_output;
