#![no_main]

#[path = "../../tests/any_input/survive.rs"]
mod survive;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| survive::survive("pprs", bytes));
