//! The check that this runtime has all that some generated code needs.

/// Generated code starts with this, and gives the revision of `__private` that it is written for. A
/// revision only adds to the one before it, and then gets an arm here.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_revision {
    (1) => {};
    (2) => {};
    (3) => {};
    ($($later:tt)*) => {
        ::core::compile_error!(
            "this code needs a later asn1c-rs-runtime: use the version of the asn1c-rs that wrote it"
        );
    };
}

/// ```
/// asn1c_rs_runtime::__require_revision!(1);
/// ```
///
/// ```compile_fail
/// asn1c_rs_runtime::__require_revision!(1000);
/// ```
#[cfg(doctest)]
struct OnlyKnownRevisionsPass;
