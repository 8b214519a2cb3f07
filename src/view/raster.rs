//! The picture of a partition of the plane, for any distance.
//!
//! Only the borders need many samples. A coarse grid is labelled first, and a square is quartered again and again while
//! its corners disagree. The last such squares are smaller than a pixel, and a smooth line is drawn through them.

use crate::error::Result;

pub type Rgb = [u8; 3];

/// The side of the first squares, in CSS pixels. A sliver of a region that is thinner may be missed.
const COARSEST: f64 = 4.0;
/// How often a square is quartered, which leaves a quarter of a CSS pixel.
const DEPTH: usize = 4;
/// Borders that are everywhere, as those of a noisy distance, are not followed past this many squares.
const MOST_SQUARES: usize = 150_000;

pub struct Style<'a> {
    /// For each cluster.
    pub fills: &'a [Rgb],
    /// For a place that has no cluster.
    pub blank: Rgb,
    pub border: Rgb,
    /// In CSS pixels.
    pub border_width: f64,
    pub pixel_ratio: f64,
}

/// Gives the cluster at each of the positions, which are pairs of x and y in pixels.
pub type Classify<'a> = &'a mut dyn FnMut(&[f64]) -> Result<Vec<u32>>;

/// The labels are those of the corners: top left, top right, bottom left, bottom right.
struct Square {
    x: f64,
    y: f64,
    labels: [u32; 4],
}

impl Square {
    fn is_mixed(&self) -> bool {
        self.labels.iter().any(|&label| label != self.labels[0])
    }
}

/// The RGBA bytes of the regions and their borders, row by row.
pub fn paint(width: usize, height: usize, style: &Style, classify: Classify) -> Result<Vec<u8>> {
    let mut image = Image { width, height, pixels: vec![[0; 4]; width * height] };
    let mut side = COARSEST * style.pixel_ratio;
    let mut squares = grid(width, height, side, classify)?;
    for depth in 0..=DEPTH {
        for square in &squares {
            image.fill(square, side, *style.fills.get(square.labels[0] as usize).unwrap_or(&style.blank));
        }
        squares.retain(Square::is_mixed);
        if depth == DEPTH || squares.is_empty() || squares.len() > MOST_SQUARES {
            break;
        }
        side /= 2.0;
        squares = quarter(&squares, side, classify)?;
    }
    image.trace(&squares, side, style);
    Ok(image.pixels.into_flattened())
}

fn grid(width: usize, height: usize, side: f64, classify: Classify) -> Result<Vec<Square>> {
    let [across, down] = [width, height].map(|length| (length as f64 / side) as usize + 2);
    let position = |corner: usize| [(corner % across) as f64 * side, (corner / across) as f64 * side];
    let labels = classify(&(0..across * down).flat_map(position).collect::<Vec<_>>())?;
    let square = |corner: usize| {
        let [x, y] = position(corner);
        Square { x, y, labels: [0, 1, across, across + 1].map(|step| labels[corner + step]) }
    };
    Ok((0..across * (down - 1)).filter(|corner| corner % across != across - 1).map(square).collect())
}

/// The four quarters of each square, whose sides are `half` long.
fn quarter(squares: &[Square], half: f64, classify: Classify) -> Result<Vec<Square>> {
    const NEW_CORNERS: [(f64, f64); 5] = [(1.0, 0.0), (0.0, 1.0), (1.0, 1.0), (2.0, 1.0), (1.0, 2.0)];
    let mut positions = Vec::with_capacity(squares.len() * 10);
    for square in squares {
        for (across, down) in NEW_CORNERS {
            positions.extend([square.x + across * half, square.y + down * half]);
        }
    }
    let labels = classify(&positions)?;
    let mut quarters = Vec::with_capacity(squares.len() * 4);
    for (square, &[top, left, middle, right, bottom]) in squares.iter().zip(labels.as_chunks().0) {
        let Square { x, y, labels: [top_left, top_right, bottom_left, bottom_right] } = *square;
        quarters.extend([
            Square { x, y, labels: [top_left, top, left, middle] },
            Square { x: x + half, y, labels: [top, top_right, middle, right] },
            Square { x, y: y + half, labels: [left, middle, bottom_left, bottom] },
            Square { x: x + half, y: y + half, labels: [middle, right, bottom, bottom_right] },
        ]);
    }
    Ok(quarters)
}

struct Image {
    width: usize,
    height: usize,
    pixels: Vec<[u8; 4]>,
}

impl Image {
    fn fill(&mut self, square: &Square, side: f64, [red, green, blue]: Rgb) {
        let columns = centres_within(square.x, square.x + side, self.width);
        for row in centres_within(square.y, square.y + side, self.height) {
            self.pixels[row * self.width..][columns.clone()].fill([red, green, blue, u8::MAX]);
        }
    }

    /// Draws the border as the union of a small disc on each square, with soft edges.
    fn trace(&mut self, squares: &[Square], side: f64, style: &Style) {
        let reach = style.border_width * style.pixel_ratio / 2.0 + 0.5;
        let mut cover = vec![0_u8; self.pixels.len()];
        for square in squares {
            let (x, y) = (square.x + side / 2.0, square.y + side / 2.0);
            for row in centres_within(y - reach, y + reach, self.height) {
                for column in centres_within(x - reach, x + reach, self.width) {
                    let (across, down) = (column as f64 + 0.5 - x, row as f64 + 0.5 - y);
                    let share = reach - (across * across + down * down).sqrt();
                    let covered = &mut cover[row * self.width + column];
                    // The cast saturates at both ends.
                    *covered = (*covered).max((share * 255.0) as u8);
                }
            }
        }
        for (pixel, &covered) in self.pixels.iter_mut().zip(&cover).filter(|(_, covered)| **covered > 0) {
            let share = u32::from(covered);
            for (channel, &border) in pixel.iter_mut().zip(&style.border) {
                *channel = ((u32::from(*channel) * (255 - share) + u32::from(border) * share) / 255) as u8;
            }
        }
    }
}

/// The pixels, of `count`, whose centres lie from `start` to just before `end`.
fn centres_within(start: f64, end: f64, count: usize) -> std::ops::Range<usize> {
    let first_from = |edge: f64| ((edge - 0.5).ceil() as usize).min(count);
    first_from(start)..first_from(end)
}

#[cfg(test)]
mod tests {
    use super::*;

    const STYLE: Style = Style {
        fills: &[[200, 0, 0], [0, 0, 200]],
        blank: [9; 3],
        border: [255; 3],
        border_width: 1.0,
        pixel_ratio: 1.0,
    };

    fn radius(x: f64, y: f64) -> f64 {
        (x - 100.0).hypot(y - 70.0)
    }

    #[test]
    fn a_disc_is_painted_exactly_from_few_samples_at_any_pixel_ratio() {
        for pixel_ratio in [1.0, 1.25, 2.0, 3.0] {
            let mut samples = 0;
            let mut classify = |positions: &[f64]| {
                samples += positions.len() / 2;
                Ok(positions.chunks(2).map(|at| u32::from(radius(at[0], at[1]) < 50.0)).collect())
            };
            let bytes = paint(301, 203, &Style { pixel_ratio, ..STYLE }, &mut classify).unwrap();
            assert!(samples < 301 * 203 / 4, "{samples} samples");
            for (index, pixel) in bytes.chunks(4).enumerate() {
                let beyond = radius((index % 301) as f64 + 0.5, (index / 301) as f64 + 0.5) - 50.0;
                if beyond.abs() > pixel_ratio + 0.5 {
                    assert_eq!(pixel, if beyond < 0.0 { [0, 0, 200, 255] } else { [200, 0, 0, 255] });
                } else if beyond.abs() < 0.2 {
                    assert!(pixel[1] > 150, "no border at pixel {index}");
                }
            }
        }
    }

    #[test]
    fn a_place_without_a_cluster_is_blank() {
        let bytes = paint(3, 2, &STYLE, &mut |positions| Ok(vec![u32::MAX; positions.len() / 2])).unwrap();
        assert_eq!(bytes, [9, 9, 9, 255].repeat(6));
    }

    #[test]
    fn borders_everywhere_take_bounded_work() {
        let mut samples = 0_u32;
        let mut noise = |positions: &[f64]| {
            let mut next = || {
                samples += 1;
                samples.wrapping_mul(samples).wrapping_mul(2_654_435_761) >> 31
            };
            Ok(positions.chunks(2).map(|_| next()).collect())
        };
        paint(800, 600, &STYLE, &mut noise).unwrap();
        assert!(samples < 1_500_000, "{samples} samples");
    }
}
