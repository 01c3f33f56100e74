//! What a format must say of itself.

use super::cursor::Cursor;
use crate::input::damage::Cause;

/// The rules of one format.
pub trait Grammar: Send {
    /// Reads to the end of the cursor's bytes.
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause>;
    /// The input has ended.
    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause>;
}
