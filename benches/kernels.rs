//! The kernels alone, on one tile in the processor's cache, at each level that the machine has.

use divan::Bencher;
use divan::counter::BytesCount;

// The kernels are private to the library, so their source is compiled in.
#[allow(dead_code, unused_imports)]
#[path = "../src/vector/mod.rs"]
mod vector;

use vector::{CpuLevel, Kernels, Line, PlaneTerm, SLACK, Table};

const LETTERS: usize = 32 << 10;
const LINES: usize = LETTERS / Line::BITS;
const STRIDE: usize = LINES + 1;

fn main() {
    divan::main();
}

fn levels() -> impl Iterator<Item = CpuLevel> {
    [CpuLevel::Portable, CpuLevel::Simd128, CpuLevel::Avx2, CpuLevel::Avx512]
        .into_iter()
        .filter(|&level| level <= CpuLevel::detect())
}

fn letters() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..LETTERS).map(|_| b"ACGT"[random.usize(..4)]).collect()
}

fn wrapped() -> Vec<u8> {
    letters().chunks(60).collect::<Vec<_>>().join(&b'\n')
}

fn bases() -> Table {
    Table::new(4, |class, byte| b"ACGT"[class] == byte.to_ascii_uppercase())
}

/// The planes of the four bases, then one that holds the ends of `ACG`, and a spare.
fn planes(kernels: Kernels) -> Vec<Line> {
    let mut arena = vec![Line::default(); 6 * STRIDE];
    kernels.classify(&letters(), &bases(), &mut arena, STRIDE);
    kernels.combine(&mut arena, 4 * STRIDE..4 * STRIDE + LINES, &string(3), &[]);
    arena
}

fn string(length: usize) -> Vec<PlaneTerm> {
    (0..length).map(|index| PlaneTerm(index % 4 * STRIDE * Line::BITS + index)).collect()
}

#[divan::bench(args = levels(), counter = BytesCount::new(LETTERS))]
fn copy_wrapped_letters(bencher: Bencher, level: CpuLevel) {
    let (kernels, source, mut target) =
        (Kernels::new(level), wrapped(), vec![0; 2 * LETTERS + SLACK]);
    bencher.bench_local(|| kernels.copy_letters(&source, &mut target, b'\n'));
}

#[divan::bench(args = levels(), counter = BytesCount::new(LETTERS))]
fn list_blanks(bencher: Bencher, level: CpuLevel) {
    let (kernels, source, mut blanks) = (Kernels::new(level), wrapped(), Vec::new());
    bencher.bench_local(|| {
        blanks.clear();
        kernels.list_blanks(&source, &mut blanks);
    });
}

#[divan::bench(args = levels(), counter = BytesCount::new(LETTERS))]
fn classify_four_bases(bencher: Bencher, level: CpuLevel) {
    let kernels = Kernels::new(level);
    let (letters, table, mut arena) = (letters(), bases(), planes(kernels));
    bencher.bench_local(|| kernels.classify(&letters, &table, &mut arena, STRIDE));
}

#[divan::bench(args = levels(), counter = BytesCount::new(LETTERS))]
fn combine_six_letters(bencher: Bencher, level: CpuLevel) {
    let kernels = Kernels::new(level);
    let (terms, mut arena) = (string(6), planes(kernels));
    bencher
        .bench_local(|| kernels.combine(&mut arena, 4 * STRIDE..4 * STRIDE + LINES, &terms, &[]));
}

#[divan::bench(args = levels(), counter = BytesCount::new(LETTERS))]
fn list_one_bit_in_64(bencher: Bencher, level: CpuLevel) {
    let kernels = Kernels::new(level);
    let (arena, mut ones) = (planes(kernels), Vec::new());
    bencher.bench_local(|| {
        ones.clear();
        kernels.list_ones(&arena[4 * STRIDE..][..LINES], &mut ones);
    });
}
