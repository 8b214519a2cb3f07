//! The usual allocator, noting a failure, since the trap that follows one looks the same as any other.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use wasm_bindgen::prelude::*;

static FAILED: AtomicBool = AtomicBool::new(false);

#[wasm_bindgen(js_name = ranOutOfMemory)]
pub fn ran_out_of_memory() -> bool {
    FAILED.load(Relaxed)
}

/// By trapping here, the allocator never returns null, and the optimiser drops the test for it from a thousand callers.
fn noted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        FAILED.store(true, Relaxed);
        std::arch::wasm32::unreachable();
    }
    block
}

struct Noting;

#[global_allocator]
static ALLOCATOR: Noting = Noting;

// SAFETY: each method hands its arguments to `System` and returns its result, both unchanged, or traps without unwinding.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Noting {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { System.alloc(layout) })
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        noted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
