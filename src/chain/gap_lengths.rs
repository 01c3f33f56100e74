//! How many combinations give each gap each length.
//!
//! An edge lies on as many as the paths to its one end, times the paths from its other. Summed by
//! length, that is a cross-correlation.

use super::correlation::{Correlation, Weight};
use super::counter::Counter;
use super::graph::Graph;
use super::occurrence::{Occurrence, mirror};
use super::shape::Shape;

/// For each total cost, the paths that reach the ends of one string, in order of position.
type Paths = Vec<Vec<Weight>>;

/// The paths on the two sides of each gap of a graph.
pub struct GapLengths {
    shape: Shape,
    /// The paths to each end before the gap, with at most each cost.
    heads: Vec<Paths>,
    /// The paths from each start after it, with just each cost. Positions are the last of the gap.
    tails: Vec<Paths>,
}

impl GapLengths {
    /// No node of `graph` may be removed.
    pub fn new(graph: &Graph) -> Self {
        let (shape, last) = (graph.shape().clone(), graph.shape().last());
        let heads = count_paths(
            &shape,
            |string| graph.occurrences(string).collect(),
            |cost| cost..shape.levels(),
        );
        let mirrored = |string: usize| {
            let layer = graph.occurrences(last - string).rev().map(|x| x.mirrored(last));
            let mut layer: Vec<_> = layer.collect();
            layer.sort_by_key(|x| x.end);
            layer
        };
        let mut tails = count_paths(&shape.mirrored(), mirrored, |cost| cost..cost + 1);
        tails.reverse();
        for row in tails.iter_mut().flatten() {
            row.reverse();
            row.iter_mut().for_each(|weight| weight.position = mirror(weight.position) - 1);
        }
        Self { shape, heads, tails }
    }

    /// About how many multiplications [`Self::list`] takes.
    pub fn steps(&self) -> u64 {
        let steps = self.correlations().map(|(_, correlation)| Method::best(&correlation).1);
        steps.fold(0, u64::saturating_add)
    }

    /// Calls `add` with a gap, a length and a number of combinations, which for each gap and length
    /// sum to all that have it. Numbers stop at [`TOO_MANY`](super::TOO_MANY).
    pub fn list(&self, mut add: impl FnMut(usize, u64, u128)) {
        for (gap, correlation) in self.correlations() {
            if Method::best(&correlation).0 == Method::Transform {
                correlation.run(|length, count| add(gap, length, count));
                continue;
            }
            for (tail, heads) in edges(&correlation) {
                for head in heads {
                    add(gap, tail.position - head.position, product(head.count, tail.count));
                }
            }
        }
    }

    fn correlations(&self) -> impl Iterator<Item = (usize, Correlation<'_>)> {
        self.shape.gaps.iter().enumerate().flat_map(|(index, gap)| {
            let sides = self.heads[index].iter().rev().zip(&self.tails[index]);
            sides.map(move |(earlier, later)| {
                (index, Correlation { earlier, later, nearest: gap.min, furthest: gap.max })
            })
        })
    }
}

#[derive(PartialEq, Eq)]
enum Method {
    EachEdge,
    Transform,
}

impl Method {
    /// With its steps.
    fn best(correlation: &Correlation<'_>) -> (Self, u64) {
        let each = edges(correlation).map(|(_, heads)| heads.len() as u64).sum();
        // Counting the steps of a transform is not worth it for a few edges a node.
        let is_dense = each > 64 * correlation.later.len() as u64;
        match is_dense.then(|| correlation.steps()).filter(|&steps| steps < each) {
            Some(steps) => (Self::Transform, steps),
            None => (Self::EachEdge, each),
        }
    }
}

/// Each later weight, with the earlier ones at a distance that matters.
fn edges<'a>(correlation: &Correlation<'a>) -> impl Iterator<Item = (Weight, &'a [Weight])> {
    let &Correlation { earlier, later, nearest, furthest } = correlation;
    let mut within = 0..0;
    later.iter().map(move |&tail| {
        let lies = |index: usize, distance: u64| {
            earlier.get(index).is_some_and(|head| head.position + distance <= tail.position)
        };
        while lies(within.end, nearest) {
            within.end += 1;
        }
        while lies(within.start, furthest + 1) {
            within.start += 1;
        }
        (tail, &earlier[within.clone()])
    })
}

/// The paths to each string but the last. A path adds to the `rows` of its cost.
fn count_paths(
    shape: &Shape,
    layer: impl Fn(usize) -> Vec<Occurrence>,
    rows: impl Fn(usize) -> std::ops::Range<usize>,
) -> Vec<Paths> {
    let mut counter = Counter::new(shape);
    let count = |string| {
        let mut paths: Paths = vec![Vec::new(); shape.levels()];
        for x in layer(string) {
            counter.admit_by_cost(x, |cost, count| {
                for row in &mut paths[rows(cost)] {
                    match row.last_mut().filter(|last| last.position == x.end) {
                        Some(last) => last.count = last.count.saturating_add(count),
                        None => row.push(Weight { position: x.end, count }),
                    }
                }
            });
        }
        paths
    };
    (0..shape.last()).map(count).collect()
}

/// Most counts fit in 64 bits, where a product needs no check.
#[inline]
fn product(one: u128, other: u128) -> u128 {
    match (u64::try_from(one), u64::try_from(other)) {
        (Ok(one), Ok(other)) => u128::from(one) * u128::from(other),
        _ => one.saturating_mul(other),
    }
}
