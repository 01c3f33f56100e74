//! The words that a matrix's sites can have in its most telling columns.

use super::profile::Profile;

/// The letters of the longest word. A table of longer ones outgrows the processor's cache.
pub const WORD_LENGTH: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// The [code](crate::vector::base_code) of each letter, the last in the lowest bits.
    pub codes: u16,
    /// What its letters fall short of the best.
    pub deficit: i32,
}

#[derive(Debug)]
pub struct Words {
    pub all: Vec<Word>,
    /// How many columns follow them.
    pub tail: usize,
}

impl Words {
    /// Those of `length` letters, unless they are more than `most`. They may start before the matrix.
    pub fn new(profile: &Profile, length: usize, most: usize) -> Option<Self> {
        debug_assert!(length <= WORD_LENGTH);
        let before = std::iter::repeat_n([0; 4], length.saturating_sub(profile.width()));
        let (columns, slack): (Vec<_>, _) =
            (before.chain(profile.deficits()).collect(), profile.slack());
        let telling = |window: &[[i32; 4]]| {
            window.as_flattened().iter().map(|&deficit| deficit.min(slack)).sum::<i32>()
        };
        let (tail, window) =
            columns.windows(length).rev().enumerate().max_by_key(|&(_, window)| telling(window))?;
        let mut all = vec![Word { codes: 0, deficit: 0 }];
        for deficits in window {
            let longer = |word: Word| {
                (0..).zip(deficits).map(move |(code, own)| Word {
                    codes: word.codes << 2 | code,
                    deficit: word.deficit + own,
                })
            };
            all = all.into_iter().flat_map(longer).filter(|word| word.deficit <= slack).collect();
            if all.len() > most {
                return None;
            }
        }
        Some(Self { all, tail })
    }
}
