//! Values that keep their encoding: what a schema does not describe, and strings that hold one.

mod any;
mod containing;
mod original;
mod unknown;

pub use self::any::Any;
pub use self::containing::Containing;
pub(crate) use self::containing::Encoding;
pub use self::original::Original;
pub use self::unknown::{Extensions, Unknown};
pub(crate) use unknown::ItemBy;
