//! All that is decided about the Rust before any of it is written.
//!
//! [`layout`] and [`boxing`] decide which nodes become Rust items, what they are called and where a
//! `Box` goes; [`foreign`] and [`extras`] apply the options.

pub(super) mod boxing;
pub(super) mod extras;
pub(super) mod foreign;
pub(super) mod layout;
pub(super) mod names;
mod needs;
mod paths;
