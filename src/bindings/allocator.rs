//! The allocator that Rust's standard library uses, noting a failure, since the trap that follows one looks the same as any other.

use dlmalloc::Dlmalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::cell::UnsafeCell;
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

struct Noting(UnsafeCell<Dlmalloc>);

#[global_allocator]
static ALLOCATOR: Noting = Noting(UnsafeCell::new(Dlmalloc::new()));

#[cfg(target_feature = "atomics")]
compile_error!("The allocator has no lock, so the wasm cannot share its memory between threads.");

// SAFETY: without atomics, a wasm instance has one thread.
#[allow(unsafe_code)]
unsafe impl Sync for Noting {}

// SAFETY: each method passes its caller's promises on to dlmalloc, and returns the result or traps without unwinding.
// dlmalloc never calls the global allocator, so there is only one reference to it at a time.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Noting {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { (*self.0.get()).malloc(layout.size(), layout.align()) })
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { (*self.0.get()).calloc(layout.size(), layout.align()) })
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        noted(unsafe { (*self.0.get()).realloc(block, layout.size(), layout.align(), size) })
    }

    /// `c_free` needs no layout, which spares two thousand callers the code to work one out.
    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { (*self.0.get()).c_free(block) }
    }
}
