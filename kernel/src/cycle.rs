//! Places on a cycle.

/// The same bits as `value.rem_euclid(period)` for a finite period above 0, without the general remainder and the
/// 128-bit division that it would bring into the wasm.
#[inline(never)]
pub fn wrapped(value: f64, period: f64) -> f64 {
    if !(value.is_finite() && period.is_finite() && period > 0.0) {
        return f64::NAN;
    }
    // Long division in base 2. Each subtraction is exact, since the rest is less than twice the step.
    let (mut rest, mut step) = (value.abs(), period);
    while 2.0 * step <= rest {
        step *= 2.0;
    }
    while rest >= period {
        if rest >= step {
            rest -= step;
        }
        step /= 2.0;
    }
    if value < 0.0 && rest > 0.0 { period - rest } else { rest.copysign(value) }
}
