//! The cheapest way to cut sorted values into k runs.
//!
//! With a price on every run, one pass finds the best runs whatever their number. The least cost is convex in that
//! number, so some price makes k the best, and a few passes find it. The time hardly depends on k.

/// Runs that are the best of their number.
struct Runs {
    /// Where each starts, and then where the last ends.
    edges: Vec<usize>,
    cost: f64,
}

impl Runs {
    fn count(&self) -> usize {
        self.edges.len() - 1
    }
}

/// The cost of any run, from running totals of weights, weighted values and weighted squares.
pub struct RunCosts {
    values: Vec<f64>,
    totals: Vec<[f64; 3]>,
    squared: bool,
}

impl RunCosts {
    /// `sample` has distinct rising values, with their weights.
    #[inline(never)]
    pub fn new(sample: &[(f64, f64)], squared: bool) -> Self {
        let center = sample[sample.len() / 2].0;
        let mut totals = vec![[0.0; 3]];
        for (index, &(value, weight)) in sample.iter().enumerate() {
            let ([weights, sum, squares], x) = (totals[index], value - center);
            totals.push([weights + weight, sum + weight * x, squares + weight * x * x]);
        }
        Self { values: sample.iter().map(|&(value, _)| value - center).collect(), totals, squared }
    }

    #[inline(never)]
    fn of(&self, start: usize, end: usize) -> f64 {
        let (from, to) = (self.totals[start], self.totals[end]);
        if self.squared {
            // A run whose weight is lost in the running total costs next to nothing.
            return if to[0] > from[0] { to[2] - from[2] - (to[1] - from[1]).powi(2) / (to[0] - from[0]) } else { 0.0 };
        }
        let (half, guess) = ((from[0] + to[0]) / 2.0, (start + end - 1) / 2);
        let median = match self.totals[guess][0] <= half && half <= self.totals[guess + 1][0] {
            true => guess,
            false => start + self.totals[start + 1..end].partition_point(|total| total[0] < half),
        };
        let below = self.totals[median];
        2.0 * (self.values[median] * (below[0] - half) - below[1]) + from[1] + to[1]
    }

    /// Where each but the first of the best `k` runs starts. There must be more than `k` values.
    #[inline(never)]
    pub fn cuts(&self, k: usize) -> Vec<usize> {
        let length = self.values.len();
        let mut fewer = Runs { edges: vec![0, length], cost: self.of(0, length) };
        let mut more = Runs { edges: (0..=length).collect(), cost: 0.0 };
        // In smooth data, the price of a number of runs falls as this power of it.
        let power = if self.squared { 3 } else { 2 };
        let mut guess = Some(4.0 * fewer.cost / (k as f64).powi(power));
        while fewer.count() < k {
            // At the price that makes the two equally good, either some number between them is better, or all tie.
            let even = (fewer.cost - more.cost) / (more.count() - fewer.count()) as f64;
            let price = guess.unwrap_or(even);
            let found = self.at_price(price);
            if found.count() <= fewer.count() || found.count() >= more.count() {
                if guess.take().is_none() {
                    break;
                }
                continue;
            }
            guess = guess.map(|_| price * (found.count() as f64 / k as f64).powi(power));
            let side = if found.count() <= k { &mut fewer } else { &mut more };
            *side = found;
        }
        // Where a run of `more` lies within one of `fewer`, the first can hand over to the second at no loss.
        let (few, many, extra) = (&fewer.edges, &more.edges, k - fewer.count());
        let run = (0..fewer.count()).find(|&run| extra == 0 || many[run + extra + 1] <= few[run + 1]).unwrap_or(0);
        [&many[1..=run + extra], &few[run + 1..fewer.count()]].concat()
    }

    /// The runs with the least sum of costs and prices.
    #[inline(never)]
    fn at_price(&self, price: f64) -> Runs {
        let length = self.values.len();
        // For each end, the least sum up to it, and where its last run starts.
        let (mut least, mut starts) = (vec![0.0; length + 1], vec![0; length + 1]);
        // From `head` on: starts that will be the best, each with the end from which it is.
        let (mut queue, mut head) = (vec![(0, 1)], 0);
        for end in 1..=length {
            while queue.get(head + 1).is_some_and(|&(_, since)| since <= end) {
                head += 1;
            }
            starts[end] = queue[head].0;
            least[end] = least[starts[end]] + self.of(starts[end], end) + price;
            if end < length {
                self.enqueue(end, &least, &mut queue, head);
            }
        }
        let (mut edges, mut cost, mut end) = (vec![length], 0.0, length);
        while end > 0 {
            cost += self.of(starts[end], end);
            end = starts[end];
            edges.push(end);
        }
        edges.reverse();
        Runs { edges, cost }
    }

    /// Once a later start beats an earlier one, it does so for all later ends too.
    #[inline(never)]
    fn enqueue(&self, start: usize, least: &[f64], queue: &mut Vec<(usize, usize)>, head: usize) {
        let length = self.values.len();
        let beats = |rival: usize, end: usize| least[start] + self.of(start, end) < least[rival] + self.of(rival, end);
        let mut won = length + 1;
        while let Some(&(rival, since)) = queue[head..].last() {
            let mut lost = since.max(start + 1);
            if beats(rival, lost) {
                queue.pop();
                won = lost;
                continue;
            }
            if won > length && !beats(rival, length) {
                return;
            }
            // The turn is most often near that of the last start, so the steps from there begin short.
            let (is_from_above, mut step) = (won <= length, 1);
            won = won.min(length);
            while won - lost > 1 {
                step = step.min((won - lost) / 2);
                let end = if is_from_above { won - step } else { lost + step };
                *(if beats(rival, end) { &mut won } else { &mut lost }) = end;
                step *= 2;
            }
            break;
        }
        queue.push((start, won));
    }
}
