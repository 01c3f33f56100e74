//! The best path through a network, among the occurrences in a stretch of text.

use super::network::Network;
use super::occurrence::{Occurrence, Quality, Range};
use super::ranked_list::RankedList;
use super::start_lists::Prefer;

/// A path, by the occurrence that it has reached. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    quality: Quality,
    /// Tells equal paths apart by where that occurrence ends.
    preference: u64,
    /// Its last four gaps, the latest first. They differ only where strings vary in length.
    gaps: [u64; 4],
    index: usize,
}

/// The best path that starts at the position `start`, and ends at `end` if that is given. Among
/// equals it takes the earlier or the later string before each, from the last back.
///
/// `occurrences` are in order of their ends, each after those that can lead to it.
pub fn best_path(
    network: &Network,
    occurrences: &[Occurrence],
    start: u64,
    end: Option<u64>,
    prefer: Prefer,
) -> Vec<Occurrence> {
    let mut lists = vec![RankedList::<Label>::default(); network.links.len()];
    let (mut befores, mut best) = (vec![None; occurrences.len()], None::<Label>);
    for (index, &x) in occurrences.iter().enumerate() {
        let (string, earliest) =
            (&network.strings[x.string], network.earliest_start(x.string, x.end));
        let opens = string.is_first && x.start == start;
        let befores_here =
            string.incoming.iter().filter_map(|&link| lists[link].label_at(x.start, earliest));
        let before = befores_here.min().filter(|_| !opens);
        let quality = before.map_or(x.quality(), |before| before.quality.plus(x.quality()));
        if before.is_none() && !opens || quality.cost > network.budget {
            continue;
        }
        befores[index] = before.map(|before| before.index);
        let gaps =
            before.map_or([0; 4], |Label { gaps: [first, second, third, _], index, .. }| {
                [x.start - 1 - occurrences[index].end, first, second, third]
            });
        let label = Label { quality, preference: prefer.turn(x.end), gaps, index };
        for &link in &string.outgoing {
            lists[link].append(Range::after(x.end, network.links[link].gap), label);
        }
        if string.is_last && end.is_none_or(|end| end == x.end) {
            let label = Label { preference: 0, ..label };
            best = Some(best.map_or(label, |best| best.min(label)));
        }
    }
    let indices = std::iter::successors(best.map(|best| best.index), |&index| befores[index]);
    let mut path: Vec<_> = indices.map(|index| occurrences[index]).collect();
    path.reverse();
    path
}
