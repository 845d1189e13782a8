//! The sets of rules of one standard, which share their code.

/// Declares a type for each of the [`Rules`](crate::Rules) that are named, and gives them all the
/// same methods of [`Codec`](super::Codec).
macro_rules! variants {
    (impl Codec $methods:tt) => {};
    (#[$doc:meta] $name:ident; $(#[$docs:meta] $others:ident;)* impl Codec { $($methods:tt)* }) => {
        #[$doc]
        #[derive(Debug)]
        pub enum $name {}

        impl $crate::codec::Codec for $name {
            const RULES: $crate::Rules = $crate::Rules::$name;

            $($methods)*
        }

        $crate::codec::variants! { $(#[$docs] $others;)* impl Codec { $($methods)* } }
    };
}

pub(crate) use variants;
