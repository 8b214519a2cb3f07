//! The regions of a partition, ready for a canvas.

use crate::error::{Error, Result};
use crate::view::raster::{self, Style};
use js_sys::Uint32Array;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

#[wasm_bindgen(typescript_custom_section)]
const _: &str = "export interface Plane { labelsAt(positions: Float64Array): Uint32Array | Int32Array | undefined }";

#[wasm_bindgen]
extern "C" {
    /// See `pkg-template/plot/partition/regions.ts`. Like a family's callbacks, it returns `undefined` on failure.
    #[wasm_bindgen(typescript_type = "Plane")]
    pub type Plane;

    #[wasm_bindgen(method, js_name = labelsAt)]
    fn labels_at(this: &Plane, positions: &[f64]) -> Option<Uint32Array>;
}

/// `colors` holds RGB bytes: the border's, those of a place without a cluster, then each cluster's.
#[wasm_bindgen(js_name = paintRegions)]
pub fn paint_regions(
    plane: &Plane,
    width: u32,
    height: u32,
    colors: &[u8],
    border_width: f64,
    pixel_ratio: f64,
) -> std::result::Result<ImageData, JsValue> {
    let &[border, blank, ref fills @ ..] = colors.as_chunks().0 else {
        return Err(Error::invalid_option("The regions need colours.").into());
    };
    let mut classify = |positions: &[f64]| -> Result<Vec<u32>> {
        let labels = plane.labels_at(positions).filter(|labels| labels.length() as usize == positions.len() / 2);
        Ok(labels.ok_or_else(Error::callback_failed)?.to_vec())
    };
    let style = Style { fills, blank, border, border_width, pixel_ratio };
    let bytes = raster::paint(width as usize, height as usize, &style, &mut classify)?;
    // An image made from a slice is a view of the engine's memory, so the bytes are copied out first.
    let pixels = js_sys::Uint8ClampedArray::from(&bytes[..]);
    ImageData::new_with_js_u8_clamped_array(&pixels, width)
}
