//! The parser, the resolver and the generator: what `check` accepts becomes Rust that parses.

#![no_main]

use asn1c_rs::Builder;

libfuzzer_sys::fuzz_target!(init: asn1c_rs_fuzz::seed_modules(), |text: &str| {
    match Builder::new().source("fuzz.asn", text).generate() {
        Ok(rust) => {
            assert!(!rust.contains("compile_error!") && !rust.contains("compile_error !"), "{rust}");
            syn::parse_file(&rust).map(drop).unwrap_or_else(|error| panic!("{error}\n{rust}"));
        }
        Err(error) => {
            let message = error.to_string();
            assert!(error.is_invalid_input(), "{message}");
            assert!(!message.contains(|it: char| it.is_control() && it != '\n'), "{message:?}");
        }
    }
});
