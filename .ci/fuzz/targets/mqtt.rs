#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lumabus::fuzz::mqtt(bytes);
});
