#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| espalier::internals::exercise_journal(bytes));
