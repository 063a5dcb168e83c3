//! Whatever the bytes, the translator answers soon, without a panic, and a refusal says why.
#![no_main]

use alcc::translate::{Options, translate};
use alcc_runtime_c::Architecture;

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    // The length chooses the options, so that every input stays plain C.
    let chosen = |bit: usize| source.len() >> bit & 1 == 1;
    let options = Options {
        architecture: Architecture::HOST,
        clones: !chosen(6),
        clang: chosen(0),
        elide_pthread: chosen(1),
        remarks: chosen(2),
        interposable: chosen(3),
        gnu_inline: chosen(4),
        gnu_keywords: true,
        standard: if chosen(5) { 2023 } else { 2017 },
        prefix_maps: Vec::new(),
    };
    if let Err(errors) = translate(source, &options) {
        assert!(!errors.is_empty());
    }
});
