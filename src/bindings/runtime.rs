//! What the loader and the default seed need from an instance.

use wasm_bindgen::prelude::*;

/// A seed for callers who give none.
#[wasm_bindgen(js_name = drawSeed)]
pub fn draw_seed() -> u32 {
    // The seed is no secret, so a runtime without Web Crypto may use any other source.
    getrandom::u32().unwrap_or_else(|_| (js_sys::Math::random() * f64::from(u32::MAX)) as u32)
}
