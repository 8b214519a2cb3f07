//! SIMD distance blocks.
