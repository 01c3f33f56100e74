//! Opening the next files while one is searched. A small compressed file is unpacked by a single
//! thread, so several are unpacked side by side.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, Scope};

use vlg::Input;

use super::request::is_standard_input;

/// For each of `files` in turn, its input, if that is ready to be searched. At most `threads` wait.
pub fn open<'scope>(
    scope: &'scope Scope<'scope, '_>,
    files: &'scope [PathBuf],
    threads: usize,
) -> impl Iterator<Item = Option<Input<'static>>> {
    let workers = threads.min(files.len());
    let start = |first: usize| -> Receiver<_> {
        let (sender, receiver) = mpsc::sync_channel(0);
        // Where there is no such thread, the files are opened in their turn.
        if workers > 1 {
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                files[first..].iter().step_by(workers).try_for_each(|path| {
                    // Opening a named pipe could wait for ever.
                    let is_file = !is_standard_input(path) && path.is_file();
                    let input = is_file.then(|| Input::open(path).ok()).flatten();
                    sender.send(input.map(Input::unpack_ahead)).ok()
                })
            });
        }
        receiver
    };
    let receivers: Vec<_> = (0..workers).map(start).collect();
    (0..files.len()).map(move |index| receivers[index % workers].recv().ok().flatten())
}
