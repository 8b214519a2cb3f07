//! The raster of regions, as `ImageData`.
