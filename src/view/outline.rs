//! Outlines of a set of points in the plane.

use crate::data::statistics::sort;

pub type Point = (f64, f64);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ellipse {
    pub center: Point,
    /// Half the long axis, then half the short one.
    pub radii: (f64, f64),
    /// Of the long axis, in radians.
    pub angle: f64,
}

/// The corners, counter-clockwise from the leftmost, by Andrew's monotone chain.
pub fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    // Adding 0 turns -0, which would sort apart from it, into 0.
    points.iter_mut().for_each(|(x, y)| (*x, *y) = (*x + 0.0, *y + 0.0));
    sort(&mut points);
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let mut hull: Vec<Point> = Vec::new();
    for _lower_then_upper in 0..2 {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if !turns_left(a, b, point)) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

fn turns_left(a: Point, b: Point, c: Point) -> bool {
    (b.0 - a.0) * (c.1 - a.1) > (b.1 - a.1) * (c.0 - a.0)
}

/// The ellipse that holds the share `level` of a normal distribution with the points' mean and covariance.
pub fn confidence_ellipse(points: &[Point], level: f64) -> Option<Ellipse> {
    let (origin, count) = (*points.first()?, points.len() as f64);
    let offset = points.iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + (x - origin.0), sum.1 + (y - origin.1)));
    let center = (origin.0 + offset.0 / count, origin.1 + offset.1 / count);
    let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
    for (x, y) in points.iter().map(|(x, y)| (x - center.0, y - center.1)) {
        (xx, xy, yy) = (xx + x * x, xy + x * y, yy + y * y);
    }
    let (middle, half_gap) = ((xx + yy) / 2.0, ((xx - yy) / 2.0).hypot(xy));
    // The quantile of chi-square with two degrees of freedom.
    let squared_reach = -2.0 * (1.0 - level).ln();
    let radius = |scatter: f64| (squared_reach * scatter.max(0.0) / (count - 1.0).max(1.0)).sqrt();
    let radii = (radius(middle + half_gap), radius(middle - half_gap));
    Some(Ellipse { center, radii, angle: (2.0 * xy).atan2(xx - yy) / 2.0 })
}
