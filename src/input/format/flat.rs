//! Flat files: GenBank, EMBL and UniProt. A keyword at the start of a line opens a record, another
//! opens its sequence, and `//` closes it.

use super::cursor::Cursor;
use super::grammar::Grammar;
use crate::alphabet::Alphabet;
use crate::input::damage::Cause;
use crate::warning::Warning;

/// How much of a record's first line is kept.
const LONGEST_FIRST_LINE: usize = 1 << 10;

pub struct Keywords {
    record: &'static [u8],
    /// The same, for messages.
    quoted: &'static str,
    sequence: &'static [u8],
    /// It lists the records that hold the letters.
    contigs: &'static [u8],
}

pub const GENBANK: Keywords =
    Keywords { record: b"LOCUS", quoted: "'LOCUS'", sequence: b"ORIGIN", contigs: b"CONTIG" };
pub const EMBL: Keywords =
    Keywords { record: b"ID", quoted: "'ID'", sequence: b"SQ", contigs: b"CO" };

/// What the first line of a record says of its letters: `5000 bp`, or `12 AA.`
#[derive(Clone, Copy)]
pub struct Declaration {
    pub alphabet: Alphabet,
    length: u64,
}

impl Declaration {
    pub fn in_line(line: &[u8]) -> Option<Self> {
        let words: Vec<_> =
            line.split(|byte| b" \t;.".contains(byte)).filter(|word| !word.is_empty()).collect();
        words.array_windows().rev().find_map(|[length, unit]| {
            let alphabet = match &unit.to_ascii_lowercase()[..] {
                b"bp" => Alphabet::Dna,
                b"aa" => Alphabet::Protein,
                _ => return None,
            };
            Some(Self { alphabet, length: str::from_utf8(length).ok()?.parse().ok()? })
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FlatState {
    Between,
    /// In the first word of a line.
    Keyword,
    Name,
    /// In the rest of the first line.
    Declaration,
    /// In a line of annotation.
    Remark,
    /// In the line that opens the sequence.
    SequenceRemark,
    Letters,
    /// In the line that starts with `//`.
    Closing,
}

pub struct Flat {
    keywords: &'static Keywords,
    state: FlatState,
    keyword: Vec<u8>,
    record: FlatRecord,
    /// The alphabet of the first record that declares one.
    alphabet: Option<Alphabet>,
}

#[derive(Default)]
struct FlatRecord {
    is_named: bool,
    first_line: Vec<u8>,
    has_contigs: bool,
    letters: u64,
}

impl Flat {
    pub fn new(keywords: &'static Keywords) -> Self {
        Self {
            keywords,
            state: FlatState::Between,
            keyword: Vec::new(),
            record: FlatRecord::default(),
            alphabet: None,
        }
    }

    /// Takes one step. Returns the next state, or `None` once the bytes have run out.
    fn step(&mut self, cursor: &mut Cursor<'_>) -> Result<Option<FlatState>, Cause> {
        Ok(match self.state {
            FlatState::Between => cursor.skip_invisible()?.map(|_| {
                cursor.open();
                self.record = FlatRecord::default();
                FlatState::Keyword
            }),
            FlatState::Keyword => match cursor.peek() {
                Some(byte) if byte.is_ascii_whitespace() || self.keyword.len() > 16 => {
                    Some(self.after_keyword()?)
                }
                Some(byte) => {
                    self.keyword.push(byte);
                    cursor.advance();
                    Some(if self.keyword == b"//" {
                        self.after_keyword()?
                    } else {
                        FlatState::Keyword
                    })
                }
                None => None,
            },
            FlatState::Name => cursor.read_name()?.then(|| {
                cursor.trim_name(b';');
                cursor.end_name();
                FlatState::Declaration
            }),
            FlatState::Declaration => cursor
                .read_to_line_end(&mut self.record.first_line, LONGEST_FIRST_LINE)
                .then_some(FlatState::Remark),
            FlatState::Remark => cursor.skip_to_line_end().then(|| {
                cursor.advance();
                FlatState::Keyword
            }),
            FlatState::SequenceRemark => cursor.skip_to_line_end().then_some(FlatState::Letters),
            FlatState::Letters => match cursor.copy_letters(&mut self.record.letters)? {
                Some(b'/') => Some(FlatState::Closing),
                Some(byte) => return Err(Cause::Stray(byte)),
                None => None,
            },
            FlatState::Closing => self.read_closing(cursor)?,
        })
    }

    fn after_keyword(&mut self) -> Result<FlatState, Cause> {
        let state = match (&self.keyword[..], self.record.is_named) {
            (keyword, false) if keyword == self.keywords.record => FlatState::Name,
            (_, false) => {
                return Err(Cause::NoRecords(self.keywords.quoted));
            }
            (keyword, true) if keyword == self.keywords.record => return Err(Cause::Unclosed),
            (keyword, true) if keyword == self.keywords.sequence => FlatState::SequenceRemark,
            (b"//", true) => FlatState::Closing,
            _ => FlatState::Remark,
        };
        self.record.is_named = true;
        self.record.has_contigs |= self.keyword == self.keywords.contigs;
        self.keyword.clear();
        Ok(state)
    }

    /// The record's bytes run to the end of the line, unless `cat` put the next record on it.
    fn read_closing(&mut self, cursor: &mut Cursor<'_>) -> Result<Option<FlatState>, Cause> {
        if self.record.has_contigs && self.record.letters == 0 {
            return Err(Cause::OnlyContigs);
        }
        let Some(byte) = cursor.peek() else { return Ok(None) };
        let is_part = matches!(byte, b'/' | b' ' | b'\t' | b'\r' | b'\n');
        if is_part {
            cursor.advance();
        }
        if is_part && byte != b'\n' {
            return Ok(Some(FlatState::Closing));
        }
        self.close(cursor);
        Ok(Some(FlatState::Between))
    }

    /// Closes the record, and holds it to what it declared.
    fn close(&mut self, cursor: &mut Cursor<'_>) {
        cursor.close();
        let Some(Declaration { alphabet, length }) = Declaration::in_line(&self.record.first_line)
        else {
            return;
        };
        let found = self.record.letters;
        if length != found {
            cursor.warn(|record| Warning::WrongLength { record, declared: length, found });
        }
        // Where all records differ from the search, that is what the user asked for.
        if *self.alphabet.get_or_insert(alphabet) != alphabet && cursor.alphabet() != Some(alphabet)
        {
            cursor.warn(|record| Warning::MixedAlphabets { record, declared: alphabet });
        }
    }
}

impl Grammar for Flat {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        while let Some(state) = self.step(cursor)? {
            self.state = state;
        }
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        match self.state {
            FlatState::Between => {}
            FlatState::Closing => self.close(cursor),
            _ => return Err(Cause::Unfinished("its '//'")),
        }
        Ok(())
    }
}
