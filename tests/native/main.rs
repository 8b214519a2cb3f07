//! The crate as a Rust program uses it.
#![cfg(not(target_arch = "wasm32"))]

mod data;
mod fits;
mod options;
mod saved;
