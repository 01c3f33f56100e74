//! Zones: the letters of a record at which an anchor lets a string lie.

use std::ops::Range;

use crate::boundary::Side;
use crate::input::Block;
use crate::lengths::Gap;
use crate::options::Report;
use crate::pattern::{Margin, Motif};

/// The letters of a short read, which is where anchors are used most.
const USUAL_RECORD: f64 = 150.0;

/// The letters that have so many others between them and one side of their record.
#[derive(Clone, Copy, Debug)]
pub struct Zone {
    pub side: Side,
    distances: Gap,
}

impl Zone {
    /// Where the last letter of `string` lies in any match, if an anchor bounds that.
    pub fn of(motif: &Motif, string: usize, report: Report) -> Option<Self> {
        let mut zones = Vec::new();
        if let Margin::Anchored(margin) = motif.before {
            let upto =
                margin.plus(motif.strings[0].lengths().into()).plus(motif.between(0, string));
            zones.push(Self { side: Side::Start, distances: upto }.earlier(1));
        }
        if let Margin::Anchored(margin) = motif.after {
            let rest = motif.between(string, motif.gaps.len());
            zones.push(Self { side: Side::End, distances: rest.plus(margin) });
        }

        zones.retain(|zone| {
            zone.distances.max < Gap::UNBOUNDED / 2 && !report.needs_every_occurrence()
        });
        zones.into_iter().min_by_key(|zone| zone.distances.width())
    }

    /// The letters that lie `count` before these.
    pub fn earlier(self, count: usize) -> Self {
        let (Gap { min, max }, count) = (self.distances, count as u64);
        let distances = match self.side {
            Side::Start => Gap { min: min.saturating_sub(count), max: max.saturating_sub(count) },
            Side::End => Gap { min: min + count, max: max + count },
        };
        Self { distances, ..self }
    }

    /// The least zone that holds both.
    pub fn hull(self, other: Self) -> Self {
        debug_assert_eq!(self.side, other.side);
        Self { distances: self.distances.hull(other.distances), ..self }
    }

    /// The share of all letters that it is likely to hold.
    pub fn share(self) -> f64 {
        (self.distances.width() as f64 / USUAL_RECORD).min(1.0)
    }

    /// Its letters among the indices `within` of `block`, and any that may prove to be.
    #[inline]
    pub fn ranges(self, block: &Block, within: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = block.pieces.partition_point(|piece| piece.letters.end <= within.start);
        let pieces = block.pieces.iter().enumerate().skip(first);
        let pieces = pieces.take_while(move |(_, piece)| piece.letters.start < within.end);
        let (near, far) = (self.distances.min as i64, self.distances.max as i64 + 1);
        let ranges = pieces.map(move |(number, piece)| {
            let Range { start, end } = piece.letters;
            let origin = start as i64 - if number == 0 { block.offset as i64 } else { 0 };
            let (low, high) = match self.side {
                Side::Start => (origin + near, origin + far),
                Side::End if piece.closes => (end as i64 - far, end as i64 - near),
                Side::End => (end as i64 - far, end as i64),
            };
            let (least, most) = (start.max(within.start) as i64, end.min(within.end) as i64);
            low.max(least).min(most) as usize..high.min(most).max(least) as usize
        });
        ranges.filter(|range| !range.is_empty())
    }
}
