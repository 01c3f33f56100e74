//! The Aho-Corasick automaton, as a table with every failure link already followed.

use std::collections::VecDeque;

use crate::alphabet::Atoms;

/// How many parts of a text are scanned in step. One part alone would wait for each of its loads.
const LANES: usize = 8;
/// The steps that the lanes take before their states are looked through.
const SPRINT: usize = 128;
/// About as much of the table as stays in the processor's cache.
const BUSY_ENTRIES: usize = 64 << 10;
const ROOT: u32 = 0;
const NONE: u32 = u32::MAX;

/// An entry in a linked list of the keywords that end at a state.
#[derive(Clone, Copy, Debug)]
struct OutputLink {
    keyword: u32,
    next: u32,
}

/// The trie of the keywords.
pub struct Trie {
    atom_of: [u8; 256],
    atoms: usize,
    /// A row for each state, with a column for each atom. [`ROOT`] marks a missing child.
    children: Vec<u32>,
    first_output: Vec<u32>,
    outputs: Vec<OutputLink>,
    depth: usize,
}

impl Trie {
    pub fn new(atoms: &Atoms) -> Self {
        Self {
            atom_of: atoms.of_byte,
            atoms: atoms.len(),
            children: vec![ROOT; atoms.len()],
            first_output: vec![NONE],
            outputs: Vec::new(),
            depth: 0,
        }
    }

    /// Makes the atoms of `spelling`, which is not empty, an occurrence of `keyword`.
    pub fn insert(&mut self, spelling: &[u8], keyword: u32) {
        let mut state = ROOT as usize;
        for &atom in spelling {
            let edge = state * self.atoms + usize::from(atom);
            if self.children[edge] == ROOT {
                self.children[edge] = self.first_output.len() as u32;
                self.children.resize(self.children.len() + self.atoms, ROOT);
                self.first_output.push(NONE);
            }
            state = self.children[edge] as usize;
        }
        let next = std::mem::replace(&mut self.first_output[state], self.outputs.len() as u32);
        self.outputs.push(OutputLink { keyword, next });
        self.depth = self.depth.max(spelling.len());
    }

    pub fn build(mut self) -> AhoCorasick {
        let mut order = self.follow_failures();
        // The busy states near the root lie together, and the deeper ones along their keywords.
        let mut is_busy = vec![false; order.len()];
        order.truncate(BUSY_ENTRIES / self.atoms);
        order.iter().for_each(|&state| is_busy[state as usize] = true);
        order.extend((0..).zip(is_busy).filter(|&(_, is_busy)| !is_busy).map(|(state, _)| state));
        // Those with outputs go last.
        let accepting: Vec<_> =
            order.extract_if(.., |state| self.first_output[*state as usize] != NONE).collect();
        order.extend(accepting);
        let mut ids = vec![ROOT; order.len()];
        for (row, &state) in order.iter().enumerate() {
            ids[state as usize] = (row * self.atoms) as u32;
        }
        let rows =
            order.iter().map(|&state| &self.children[state as usize * self.atoms..][..self.atoms]);
        let mut transitions = Vec::with_capacity(self.children.len());
        rows.for_each(|row| transitions.extend(row.iter().map(|&next| ids[next as usize])));
        let first_output = order.iter().map(|&state| self.first_output[state as usize]);
        let first_output = first_output.filter(|&output| output != NONE);
        let first_output: Vec<_> =
            first_output.flat_map(|output| std::iter::repeat_n(output, self.atoms)).collect();
        AhoCorasick {
            atom_of: self.atom_of,
            atoms: self.atoms as u32,
            first_accepting: (transitions.len() - first_output.len()) as u32,
            transitions,
            first_output,
            outputs: self.outputs,
            depth: self.depth,
        }
    }

    /// Gives each state the missing edges and the outputs of its failure state: the longest proper
    /// suffix of it that is in the trie. Returns the states in breadth-first order.
    fn follow_failures(&mut self) -> Vec<u32> {
        let mut order = Vec::with_capacity(self.first_output.len());
        let mut queue = VecDeque::from([(ROOT, ROOT)]);
        while let Some((state, failure)) = queue.pop_front() {
            order.push(state);
            let (row, failure_row) = (state as usize * self.atoms, failure as usize * self.atoms);
            for atom in 0..self.atoms {
                let fallback = if state == ROOT { ROOT } else { self.children[failure_row + atom] };
                match self.children[row + atom] {
                    ROOT => self.children[row + atom] = fallback,
                    child => queue.push_back((child, fallback)),
                }
            }
            let inherited = self.first_output[failure as usize];
            let mut link = &mut self.first_output[state as usize];
            while *link != NONE {
                let output = *link as usize;
                link = &mut self.outputs[output].next;
            }
            *link = inherited;
        }
        order
    }
}

/// A state's id is the offset of its row in `transitions`, so a step is one add and one load.
#[derive(Debug)]
pub struct AhoCorasick {
    atom_of: [u8; 256],
    atoms: u32,
    transitions: Vec<u32>,
    /// States from this id on have outputs, so one comparison asks "anything to do?".
    first_accepting: u32,
    /// For each accepting state, at its id less the first.
    first_output: Vec<u32>,
    outputs: Vec<OutputLink>,
    /// The length of the longest keyword.
    depth: usize,
}

/// For each lane, the letters after which it was in an accepting state, with that state.
#[derive(Default)]
pub struct Lanes([Vec<(u32, u32)>; LANES]);

/// Some steps of every lane. With all at fixed offsets, the registers are free to hold the states.
struct Sprint {
    atom_of: [u8; 256],
    letters: [[u8; SPRINT]; LANES],
    /// The state after each step. A lane goes on from the last of its trail.
    trails: [[u32; SPRINT]; LANES],
}

impl Sprint {
    #[inline(never)]
    fn run(&mut self, transitions: &[u32]) {
        let mut states = self.trails.each_ref().map(|trail| trail[SPRINT - 1]);
        for step in 0..SPRINT {
            for (lane, state) in states.iter_mut().enumerate() {
                *state = next(transitions, &self.atom_of, *state, self.letters[lane][step]);
                self.trails[lane][step] = *state;
            }
        }
    }
}

#[inline(always)]
fn next(transitions: &[u32], atom_of: &[u8; 256], state: u32, byte: u8) -> u32 {
    transitions[(state + u32::from(atom_of[usize::from(byte)])) as usize]
}

impl AhoCorasick {
    /// Calls `report` with the index of the last letter and the keyword, for each occurrence in
    /// `text`, in order.
    pub fn scan(&self, text: &[u8], lanes: &mut Lanes, report: &mut impl FnMut(usize, u32)) {
        self.walk(text, |lane, first, states| {
            self.pick_accepting(states, first as u32, &mut lanes.0[lane])
        });
        for accepted in &mut lanes.0 {
            // Read in a loop of their own, the first outputs' cache misses overlap.
            accepted.iter_mut().for_each(|(_, state)| *state = self.first_output_of(*state));
            for (index, output) in accepted.drain(..) {
                self.report_outputs(index as usize, output, report);
            }
        }
    }

    /// For each state, what `mark` gives for the keywords that end there, ORed together.
    pub fn marks_of_states(&self, mark: impl Fn(u32) -> u8) -> Vec<u8> {
        let mut marks = vec![0; self.transitions.len()];
        for state in (self.first_accepting..marks.len() as u32).step_by(self.atoms as usize) {
            let output = self.first_output_of(state);
            self.report_outputs(0, output, &mut |_, keyword| {
                marks[state as usize] |= mark(keyword)
            });
        }
        marks
    }

    /// Calls `visit` with a lane, the index of a letter, and the states after the letters from that on.
    /// Each letter comes once, and the lanes have the text in order.
    pub fn walk(&self, text: &[u8], mut visit: impl FnMut(usize, usize, &[u32])) {
        let (mut state, mut walked) = (ROOT, 0);
        if text.len() >= 4 * LANES * self.depth.max(8) {
            (state, walked) = self.walk_lanes(text, &mut visit);
        }
        for (first, letters) in (walked..).step_by(SPRINT).zip(text[walked..].chunks(SPRINT)) {
            let mut trail = [ROOT; SPRINT];
            for (after, &byte) in trail.iter_mut().zip(letters) {
                state = next(&self.transitions, &self.atom_of, state, byte);
                *after = state;
            }
            visit(LANES - 1, first, &trail[..letters.len()]);
        }
    }

    /// Returns the last lane's state, and how many letters have been walked.
    fn walk_lanes(
        &self,
        text: &[u8],
        visit: &mut impl FnMut(usize, usize, &[u32]),
    ) -> (u32, usize) {
        // A lane starts early enough to be in the true state when its own part begins.
        let warm_up = self.depth.saturating_sub(1);
        let part = (text.len() - warm_up) / LANES;
        let mut sprint = Sprint {
            atom_of: self.atom_of,
            letters: [[0; SPRINT]; LANES],
            trails: [[ROOT; SPRINT]; LANES],
        };
        let mut last = ROOT;
        for first in (0..warm_up + part).step_by(SPRINT) {
            // The steps of the last sprint past `count` are taken on old letters, and dropped.
            let count = SPRINT.min(warm_up + part - first);
            for (lane, letters) in sprint.letters.iter_mut().enumerate() {
                letters[..count].copy_from_slice(&text[lane * part + first..][..count]);
            }
            sprint.run(&self.transitions);
            last = sprint.trails[LANES - 1][count - 1];
            for (lane, trail) in sprint.trails.iter().enumerate() {
                let skipped = if lane == 0 { 0 } else { warm_up.saturating_sub(first).min(count) };
                visit(lane, lane * part + first + skipped, &trail[skipped..count]);
            }
        }
        (last, warm_up + LANES * part)
    }

    /// Compares whole vectors of states at a time, so that no branch depends on a single letter.
    fn pick_accepting(&self, trail: &[u32], first: u32, accepted: &mut Vec<(u32, u32)>) {
        for (group, first) in trail.chunks(32).zip((first..).step_by(32)) {
            if group.iter().fold(false, |any, &state| any | (state >= self.first_accepting)) {
                let (mut picked, mut count) = ([(0, 0); 32], 0);
                for (&state, step) in group.iter().zip(first..) {
                    picked[count % 32] = (step, state);
                    count += usize::from(state >= self.first_accepting);
                }
                accepted.extend_from_slice(&picked[..count]);
            }
        }
    }

    #[inline]
    fn first_output_of(&self, accepting: u32) -> u32 {
        self.first_output[(accepting - self.first_accepting) as usize]
    }

    #[inline]
    fn report_outputs(&self, index: usize, mut output: u32, report: &mut impl FnMut(usize, u32)) {
        while let Some(&OutputLink { keyword, next }) = self.outputs.get(output as usize) {
            report(index, keyword);
            output = next;
        }
    }
}
