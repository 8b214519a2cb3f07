//! What the loader and the default seed need from an instance.

use std::sync::Mutex;
use wasm_bindgen::prelude::*;

static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);

/// A panic ends in a trap, which carries no message, so the message is kept for `takePanic`.
#[wasm_bindgen(js_name = recordPanics)]
pub fn record_panics() {
    std::panic::set_hook(Box::new(|panic| {
        if let Ok(mut last) = LAST_PANIC.try_lock() {
            *last = Some(panic.to_string());
        }
    }));
}

/// The message of the panic behind a trap.
#[wasm_bindgen(js_name = takePanic)]
pub fn take_panic() -> Option<String> {
    LAST_PANIC.try_lock().ok()?.take()
}

/// A release build sends every failed index check here. See `scripts/build/index-checks.ts`.
#[wasm_bindgen(js_name = failOnIndex, skip_typescript)]
pub fn fail_on_index() {
    panic!("an index is out of bounds; `npm run build:quick` makes a package that tells which");
}

/// How far the stack in linear memory reaches. It is the same after every call that returned in order.
#[wasm_bindgen(js_name = stackTop)]
pub fn stack_top() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// A seed for callers who give none.
#[cfg(feature = "full")]
#[wasm_bindgen(js_name = drawSeed)]
pub fn draw_seed() -> u32 {
    // The seed is no secret, so a runtime without Web Crypto may use any other source.
    getrandom::u32().unwrap_or_else(|_| (js_sys::Math::random() * f64::from(u32::MAX)) as u32)
}
