//! Text: every byte is a letter of one record.

use super::cursor::Cursor;
use super::grammar::Grammar;
use crate::input::damage::Cause;

#[derive(Default)]
pub struct Text {
    is_open: bool,
}

impl Grammar for Text {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        if !self.is_open && cursor.peek().is_some() {
            self.is_open = true;
            cursor.open_unnamed();
        }
        cursor.copy_bytes();
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        if self.is_open {
            cursor.close();
        }
        Ok(())
    }
}
