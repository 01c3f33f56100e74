//! A regular file that is read, and not mapped.

use std::fs::File;
use std::io::{self, Read};

use super::damage::Cause;

/// Its end is an error if the file has become shorter than it was.
pub struct RegularFile {
    pub file: File,
    pub first_size: u64,
}

impl Read for RegularFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        if count == 0 && self.file.metadata()?.len() < self.first_size {
            return Err(io::Error::other(Cause::Shrunk.to_string()));
        }
        Ok(count)
    }
}
