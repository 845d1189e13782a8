//! What stands for a definition that the compiler has set aside.

use core::convert::Infallible;

/// A type with no values. With the compiler's option `permissive`, a definition that has an error
/// becomes a newtype around this, and decoding one fails with [`ErrorKind::SetAside`](crate::ErrorKind).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NoValue(Infallible);
