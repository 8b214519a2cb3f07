//! Conversions to and from f64, four at a time. The compiler does not find wasm's instructions for them by itself.

#[cfg(target_feature = "simd128")]
mod lanes {
    use bytemuck::cast;
    use core::arch::wasm32::{
        f32x4_demote_f64x2_zero, f64x2_convert_low_i32x4, f64x2_promote_low_f32x4, i64x2_shuffle,
        u16x8_extend_low_u8x16, u32x4_extend_low_u16x8, u32x4_splat, v128,
    };

    #[inline(always)]
    fn halves(whole: v128) -> [v128; 2] {
        [whole, i64x2_shuffle::<1, 1>(whole, whole)]
    }

    #[inline(always)]
    pub fn from_singles(singles: [f32; 4]) -> [f64; 4] {
        let [low, high] = halves(cast(singles));
        cast([f64x2_promote_low_f32x4(low), f64x2_promote_low_f32x4(high)])
    }

    #[inline(always)]
    pub fn from_bytes(bytes: [u8; 4]) -> [f64; 4] {
        let [low, high] = halves(u32x4_extend_low_u16x8(u16x8_extend_low_u8x16(u32x4_splat(cast(bytes)))));
        cast([f64x2_convert_low_i32x4(low), f64x2_convert_low_i32x4(high)])
    }

    #[inline(always)]
    pub fn to_singles(doubles: [f64; 4]) -> [f32; 4] {
        let [low, high]: [v128; 2] = cast(doubles);
        cast(i64x2_shuffle::<0, 2>(f32x4_demote_f64x2_zero(low), f32x4_demote_f64x2_zero(high)))
    }
}

#[cfg(not(target_feature = "simd128"))]
mod lanes {
    pub fn from_singles(singles: [f32; 4]) -> [f64; 4] {
        singles.map(f64::from)
    }

    pub fn from_bytes(bytes: [u8; 4]) -> [f64; 4] {
        bytes.map(f64::from)
    }

    pub fn to_singles(doubles: [f64; 4]) -> [f32; 4] {
        doubles.map(|value| value as f32)
    }
}

pub use lanes::to_singles;

/// A type that cells can be held in.
pub trait Cell: Copy + Into<f64> {
    fn widen(four: [Self; 4]) -> [f64; 4];
}

impl Cell for f64 {
    #[inline(always)]
    fn widen(four: [Self; 4]) -> [f64; 4] {
        four
    }
}

impl Cell for f32 {
    #[inline(always)]
    fn widen(four: [Self; 4]) -> [f64; 4] {
        lanes::from_singles(four)
    }
}

impl Cell for u8 {
    #[inline(always)]
    fn widen(four: [Self; 4]) -> [f64; 4] {
        lanes::from_bytes(four)
    }
}
