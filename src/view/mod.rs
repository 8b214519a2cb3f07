//! Ways to look at a partition: projections, outlines and the raster of regions.
