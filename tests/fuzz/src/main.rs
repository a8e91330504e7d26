//! `cargo xtask fuzz` builds this with coverage, and runs it.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((extension, text)) = String::from_utf8_lossy(bytes).split_once('\n') {
        ide::Dialect::from_extension(extension).into_iter().for_each(|it| fuzz::exercise(it, text));
    }
});
