//! The reporters that are at work in the current record. One is made when its query first has an
//! occurrence, and rests once that is out of reach, so thousands of patterns cost only what occurs.

use super::margins::Margins;
use super::outbox::{Outbox, Post};
use super::{Reporter, Round, Task};
use crate::chain::{self, Occurrence};
use crate::pattern::Query;

struct Track {
    reporter: Box<dyn Reporter>,
    margins: Option<Margins>,
    wraps: bool,
    first_length: u64,
    last_opening_string: u32,
    reach: u64,
    /// The end of its latest occurrence, unless it is at rest.
    latest: Option<u64>,
}

/// `reporter` as a visitor. On a circle of `circle` letters, matches start in the first lap.
fn visitor(
    reporter: &mut dyn Reporter,
    first_length: u64,
    circle: u64,
    mut post: Post<'_>,
) -> impl FnMut(Occurrence) {
    move |x| {
        if x.string > 0 || chain::start(x.end, first_length) <= circle {
            reporter.visit(x, post.reborrow());
        }
    }
}

pub struct Tracks<'a> {
    queries: &'a [Query],
    task: Task,
    tracks: Vec<Option<Box<Track>>>,
    at_work: Vec<u32>,
    /// For each query, the last string whose occurrences matter now. At rest, only a start can.
    last_awaited: Vec<u32>,
    /// The length of a circular record, while its start is read a second time.
    pub circle: Option<u64>,
}

impl<'a> Tracks<'a> {
    pub fn new(queries: &'a [Query], task: Task) -> Self {
        let tracks = queries.iter().map(|_| None).collect();
        let last_awaited = queries.iter().map(|query| task.last_opening_string(query)).collect();
        Self { queries, task, tracks, last_awaited, at_work: Vec::new(), circle: None }
    }

    pub fn are_at_rest(&self) -> bool {
        self.at_work.is_empty()
    }

    #[inline]
    pub fn visit(&mut self, number: u32, x: Occurrence, outbox: &mut Outbox) {
        if x.string as u32 > self.last_awaited[number as usize] {
            return;
        }
        let track = self.tracks[number as usize]
            .get_or_insert_with(|| Track::new(&self.queries[number as usize], self.task));
        if self.circle.is_some() && !track.wraps {
            return;
        }
        if track.latest.replace(x.end).is_none() {
            self.at_work.push(number);
            self.last_awaited[number as usize] = u32::MAX;
        }
        let circle = self.circle.unwrap_or(u64::MAX);
        let mut visit =
            visitor(&mut *track.reporter, track.first_length, circle, outbox.post(number));
        if let Some(margins) = &mut track.margins {
            margins.precede(x, &mut visit);
        }
        visit(x);
    }

    /// Runs a round. Returns the earliest horizon, and the most that one reporter holds.
    ///
    /// In the last round, `known` counts the letters read a second time too.
    pub fn advance(&mut self, round: Round, outbox: &mut Outbox) -> (u64, usize) {
        let (mut horizon, mut held) = (u64::MAX, 0);
        for &number in &self.at_work {
            let Some(track) = &mut self.tracks[number as usize] else { continue };
            let length = self.circle.unwrap_or(round.known);
            let round = if track.wraps {
                Round { circle: self.circle, ..round }
            } else {
                Round { known: length, ..round }
            };
            if let Some(margins) = &mut track.margins {
                let circle = self.circle.unwrap_or(u64::MAX);
                let mut visit =
                    visitor(&mut *track.reporter, track.first_length, circle, outbox.post(number));
                margins.advance(round.known, &mut visit);
                margins.at_end(length).filter(|_| round.is_last).into_iter().for_each(visit);
            }
            horizon = horizon.min(track.reporter.advance(round, outbox.post(number)));
            held = held.max(track.reporter.held());
        }
        (horizon, held)
    }

    pub fn reporter(&mut self, number: u32) -> Option<&mut (dyn Reporter + 'static)> {
        self.tracks[number as usize].as_mut().map(|track| &mut *track.reporter)
    }

    /// Rests the reporters whose rows all lie before `delivered`; at a record's end, that is all.
    pub fn rest(&mut self, delivered: u64) {
        self.at_work.retain(|&number| {
            let Some(track) = &mut self.tracks[number as usize] else { return false };
            let last_row =
                if track.wraps { u64::MAX - 1 } else { track.latest.unwrap_or(0) + track.reach };
            if last_row < delivered {
                track.reporter.clear();
                track.margins.iter_mut().for_each(Margins::clear);
                track.latest = None;
                self.last_awaited[number as usize] = track.last_opening_string;
            }
            track.latest.is_some()
        });
    }
}

impl Track {
    #[cold]
    fn new(query: &Query, task: Task) -> Box<Self> {
        let task = task.of(query);
        Box::new(Self {
            reporter: task.reporter(query),
            margins: query.motif.has_margins().then(|| Margins::new(query)),
            wraps: task.wraps,
            first_length: query.shape.lengths[0],
            last_opening_string: task.last_opening_string(query),
            reach: query.shape.reach(),
            latest: None,
        })
    }
}
