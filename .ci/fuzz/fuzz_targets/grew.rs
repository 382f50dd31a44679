#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| espalier::internals::exercise_grew(text));
