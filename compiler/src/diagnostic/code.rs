//! The stable codes of diagnostics. `docs/diagnostics.md` is made from this table.

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    /// The schema is invalid.
    Error,
    /// The schema departs from the standard as published modules do: an error under `--strict`.
    Departure,
    /// The schema is valid, but may not do what its author meant.
    Warning,
}

macro_rules! codes {
    ($($variant:ident $name:literal $level:ident $meaning:literal $remedy:literal;)*) => {
        /// A kind of finding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Code {
            $(#[doc = $meaning] $variant,)*
        }

        impl Code {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The code as users see and type it.
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(crate) fn level(self) -> Level {
                match self { $(Self::$variant => Level::$level,)* }
            }

            /// What the code stands for.
            pub(crate) fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning,)* }
            }

            /// The remedy to show when a diagnostic has none of its own.
            pub(crate) fn remedy(self) -> &'static str {
                match self { $(Self::$variant => $remedy,)* }
            }
        }
    };
}

codes! {
    // Syntax
    Syntax "syntax" Error
        "The text is not ASN.1."
        "Compare this place with the published module.";

    // Modules and names

    // Types and values

    // Classes, objects and parameters

    // Constraints

    // Tags and structure
}
