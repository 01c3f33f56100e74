//! Each kernel, at each level that the machine has, against a loop over bytes or bits.

use super::*;

fn each_level(mut check: impl FnMut(Kernels, &mut fastrand::Rng)) {
    for level in [CpuLevel::Portable, CpuLevel::Simd128, CpuLevel::Avx2, CpuLevel::Avx512] {
        let mut random = fastrand::Rng::with_seed(1);
        (0..200).for_each(|_| check(Kernels::new(level), &mut random));
    }
}

fn bit(lines: &[Line], index: usize) -> bool {
    lines[index / Line::BITS].0[index / 64 % 8] >> (index % 64) & 1 != 0
}

fn random_lines(count: usize, random: &mut fastrand::Rng) -> Vec<Line> {
    let mut word = || random.u64(..) >> random.u32(..64) & [0, u64::MAX][random.usize(..2)];
    (0..count).map(|_| Line([(); 8].map(|()| word()))).collect()
}

fn assert_copies_like_a_loop(kernels: Kernels, source: &[u8]) {
    let [mut expected, mut actual] = [(); 2].map(|()| vec![0; source.len() + SLACK]);
    let copied = letters::copy_by_bytes(source, &mut expected, b'\n', Copied::default());
    assert_eq!(kernels.copy_letters(source, &mut actual, b'\n'), copied);
    assert_eq!(actual[..copied.written], expected[..copied.written]);
}

#[test]
fn copying_keeps_letters_and_stops_at_any_other_byte() {
    each_level(|kernels, random| {
        let usual = |random: &mut fastrand::Rng| b"ACGTacgt~*?N\n\r 7"[random.usize(..16)];
        let source: Vec<u8> = (0..random.usize(..700))
            .map(|_| if random.u8(..) == 0 { random.u8(..) } else { usual(random) })
            .collect();
        assert_copies_like_a_loop(kernels, &source);
    });
}

#[test]
fn copying_lines_of_one_width_notices_each_that_differs() {
    each_level(|kernels, random| {
        let line = "A".repeat(random.usize(..140)) + ["\n", "\r\n"][random.usize(..2)];
        let mut source = line.repeat(12).into_bytes();
        let changed = random.usize(..source.len());
        source[changed] = b"\n\r >-\x7FC"[random.usize(..7)];
        assert_copies_like_a_loop(kernels, &source);
    });
}

#[test]
fn copying_plain_letters_notices_any_other_byte() {
    each_level(|kernels, random| {
        let mut source: Vec<_> =
            (0..random.usize(1..150)).map(|_| random.u8(b'A'..=b'~')).collect();
        let changed = random.usize(..source.len());
        source[changed] = [b'A', b'~', b'@', 0x7F, random.u8(..)][random.usize(..5)];
        let mut target = vec![0; source.len()];
        let is_plain = kernels.accelerate(
            #[inline(always)]
            || copy_plain_letters(&source, &mut target),
        );
        assert_eq!(is_plain, (b'A'..=b'~').contains(&source[changed]));
        assert_eq!(target, source);
    });
}

#[test]
fn listing_blanks_finds_every_byte_up_to_a_space() {
    each_level(|kernels, random| {
        let (source, mut blanks): (Vec<_>, _) =
            ((0..random.usize(..300)).map(|_| random.u8(..)).collect(), vec![]);
        kernels.list_blanks(&source, &mut blanks);
        assert!(
            blanks
                .into_iter()
                .eq((0..source.len() as u32).filter(|&index| source[index as usize] <= b' '))
        );
    });
}

#[test]
fn classifying_sets_the_bit_of_each_member() {
    each_level(|kernels, random| {
        let (classes, modulus) = (random.usize(1..=8), random.usize(2..300));
        let is_caseless = random.bool();
        let holds = |class: usize, byte: u8| match byte {
            _ if !is_caseless => usize::from(byte) % modulus == class,
            0x40..0x80 => usize::from(byte & 31) % modulus == class,
            _ => class == 1,
        };
        let letters: Vec<u8> = (0..random.usize(..=1024)).map(|_| random.u8(..)).collect();
        let mut planes = random_lines(2 * classes, random);
        kernels.classify(&letters, &Table::new(classes, holds), &mut planes, 2);
        for index in 0..1024 * classes {
            let expected = letters.get(index % 1024).is_some_and(|&byte| holds(index / 1024, byte));
            assert_eq!(bit(&planes, index), expected);
        }
    });
}

#[test]
fn classifying_dna_notices_each_letter_that_is_no_base() {
    each_level(|kernels, random| {
        let (classes, stride) = (random.usize(1..=8), 2 * STRETCH + 3);
        let (entries, case) =
            ([(); 256].map(|()| random.u8(..)), [0x20, 0x20, 0][random.usize(..3)]);
        let holds = |class: usize, byte: u8| entries[usize::from(byte | case)] >> class & 1 != 0;
        let length = random.usize(1..=stride * Line::BITS);
        let mut letters: Vec<_> = (0..length).map(|_| b"ACGTacgt"[random.usize(..8)]).collect();
        for _ in 0..random.usize(..6) {
            let place = random.usize(..length) & [usize::MAX, !4095][random.usize(..2)];
            letters[place] ^= [1 << random.u32(..8), random.u8(..)][random.usize(..2)];
        }
        let mut planes = random_lines(stride * classes, random);
        kernels.classify(&letters, &Table::new(classes, holds), &mut planes, stride);
        for (class, plane) in planes.chunks(stride).enumerate() {
            for index in 0..stride * Line::BITS {
                let expected = letters.get(index).is_some_and(|&byte| holds(class, byte));
                assert_eq!(bit(plane, index), expected);
            }
        }
    });
}

#[test]
fn climbing_counts_the_mismatches_at_each_position() {
    each_level(|kernels, random| {
        // Four lines of letters, a line of the positions allowed, and one for each rung.
        let count = random.usize(2..9);
        let mut arena = random_lines(5 + count, random);
        let before = arena.clone();
        let letters: Vec<_> = (0..random.usize(..12))
            .map(|_| PlaneTerm(random.usize(..1024) & [usize::MAX, !63][random.usize(..2)]))
            .collect();
        let (first, second) = letters.split_at(random.usize(..=letters.len()));
        let mut rungs: Vec<_> = (5..5 + count).map(|target| Rung { source: 4, target }).collect();
        kernels.climb(&mut arena, &rungs, 1, first);
        rungs.iter_mut().for_each(|rung| rung.source = rung.target);
        let has_any = kernels.climb(&mut arena, &rungs, 1, second);
        for index in 0..Line::BITS {
            let missed = letters.iter().filter(|term| !bit(&before, term.0 + index)).count();
            for rung in 0..count {
                let expected = bit(&before[4..], index) && missed <= rung;
                assert_eq!(bit(&arena[5 + rung..], index), expected);
            }
        }
        assert_eq!(has_any, arena[4 + count] != Line::default());
    });
}

#[test]
fn climbing_one_line_leaves_the_positions_with_few_mismatches() {
    each_level(|kernels, random| {
        let mut planes = random_lines(4, random);
        let letters: Vec<_> =
            (0..random.usize(..12)).map(|_| PlaneTerm(random.usize(..1024))).collect();
        let (arena, terms) = (words(&mut planes), letters.iter().copied());
        let line = fearless_simd::dispatch!(kernels.token(), simd => climb_line::<_, 3>(simd, arena, terms));
        assert_ne!(line, Some(Line::default()));
        for index in 0..Line::BITS {
            let missed = letters.iter().filter(|term| !bit(&planes, term.0 + index)).count();
            assert_eq!(bit(&[line.unwrap_or_default()], index), missed <= 2);
        }
    });
}

#[test]
fn combining_ands_shifted_planes_and_ors_the_others() {
    each_level(|kernels, random| {
        let before = random_lines(4 * STRETCH + 1, random);
        let all: Vec<_> = (0..random.usize(..3)).map(|_| PlaneTerm(random.usize(..4096))).collect();
        let any: Vec<_> = (0..random.usize(..3)).map(|_| random.usize(..STRETCH)).collect();
        let (mut arena, target) = (before.clone(), 3 * STRETCH..4 * STRETCH);
        let occupied = kernels.combine(&mut arena, target.clone(), &all, &any);
        let result = &arena[target];
        for index in 0..STRETCH * Line::BITS {
            let in_all = !all.is_empty() && all.iter().all(|term| bit(&before, term.0 + index));
            let in_any = any.iter().any(|&line| bit(&before[line..], index));
            assert_eq!(bit(result, index), in_all || in_any);
        }
        assert_eq!(occupied, result != [Line::default(); STRETCH]);
    });
}

#[test]
fn spreading_ors_the_bits_of_each_width() {
    each_level(|kernels, random| {
        // Three lines of the source, with few bits; two that are allowed; two of the target.
        let mut arena = random_lines(7, random);
        words(&mut arena[..3]).iter_mut().for_each(|word| *word &= 1 << random.u32(..64));
        let before = arena.clone();
        let width = random.usize(2..=64);
        let first = 64 * random.usize(..8) + random.usize(..=64 - width);
        let has_any = kernels.spread(&mut arena, 5..7, PlaneTerm(first), width, 3);
        for index in 0..2 * Line::BITS {
            let is_reached = (first..first + width).any(|source| bit(&before, source + index));
            assert_eq!(bit(&arena[5..], index), is_reached && bit(&before[3..], index));
        }
        assert_eq!(has_any, arena[5..] != [Line::default(); 2]);
    });
}

#[test]
fn listing_finds_every_set_bit() {
    each_level(|kernels, random| {
        let (plane, mut ones) = (random_lines(2 * STRETCH, random), Vec::new());
        kernels.list_ones(&plane, &mut ones);
        assert!(ones.into_iter().eq((0..8192).filter(|&index| bit(&plane, index as usize))));
    });
}

#[test]
fn sifting_edits_marks_the_ends_that_a_table_of_distances_does() {
    each_level(|kernels, random| {
        let edits = random.usize(..=MOST_SIFTED_EDITS);
        let string: Vec<_> = (0..random.usize(edits + 1..=LONGEST_SIFTED - edits))
            .map(|_| random.usize(..3))
            .collect();
        let mut text = Vec::new();
        while text.len() < 1024 {
            text.extend(string.iter().flat_map(|&letter| match random.usize(..12) {
                0 => vec![],
                1 => vec![letter, random.usize(..3)],
                _ => vec![letter],
            }));
        }
        // Three planes and the target, each of two lines after a line of zeros.
        let mut arena = vec![Line::default(); 12];
        for (index, letter) in text[..1024].iter().enumerate() {
            words(&mut arena)[8 * (3 * letter + 1) + index / 64] |= 1 << (index % 64);
        }
        let letters: Vec<_> = string.iter().map(|letter| 3 * letter + 1).collect();
        let has_any = kernels.sift_edits(&mut arena, 10..12, &letters, edits);
        let mut column: Vec<_> = (0..=string.len()).collect();
        for (index, letter) in text[..1024].iter().enumerate() {
            let before = column.clone();
            for row in 1..column.len() {
                let paired = before[row - 1] + usize::from(string[row - 1] != *letter);
                column[row] = paired.min(before[row] + 1).min(column[row - 1] + 1);
            }
            assert_eq!(bit(&arena[10..], index), column[string.len()] <= edits);
        }
        assert_eq!(has_any, arena[10..] != [Line::default(); 2]);
    });
}

#[test]
fn sifting_scores_sums_the_deficit_of_each_pair() {
    each_level(|kernels, random| {
        let letters: Vec<_> = (0..1024).map(|_| b"ACGTacgu"[random.usize(..8)]).collect();
        let pairs: Vec<_> = (0..random.usize(..9))
            .map(|_| ColumnPair {
                distance: random.usize(..100),
                deficits: [(); 16].map(|()| random.u8(..) >> random.u32(..4)),
            })
            .collect();
        let (mut codes, mut allowed, mut target) =
            (PairCodes::default(), random_lines(2, random), random_lines(2, random));
        kernels.code_pairs(&letters, 2, &mut codes);
        let has_any = kernels.sift_scores(&codes, &pairs, words(&mut allowed), words(&mut target));
        for index in 100..1024 {
            let deficit = |pair: &ColumnPair| {
                let last = index - pair.distance;
                u32::from(
                    pair.deficits[4 * base_code(letters[last - 1]) + base_code(letters[last])],
                )
            };
            assert_eq!(
                bit(&target, index),
                bit(&allowed, index) && pairs.iter().map(deficit).sum::<u32>() < 255
            );
        }
        assert_eq!(has_any, target != [Line::default(); 2]);
    });
}
