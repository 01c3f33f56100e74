//! `-o` never harms an input, and leaves a file only if it is whole.

use predicates::str::contains;

use crate::Folder;

#[test]
fn output_is_packed_as_its_name_ends() {
    let folder = Folder::new();
    let record = format!(">long\n{}\n", "ACGTTGCA".repeat(30_000));
    let signatures: [(_, &[u8]); _] = [
        ("fa", b">"),
        ("gz", b"\x1F\x8B"),
        ("zst", b"\x28\xB5"),
        ("xz", b"\xFD7z"),
        ("bz2", b"BZh"),
    ];
    for (ending, signature) in signatures {
        folder.run(&format!("filter CGTT -o kept.{ending}"), record.clone()).success().stdout("");
        assert!(folder.read(&format!("kept.{ending}")).starts_with(signature));
        folder.run(&format!("filter CGTT kept.{ending}"), "").success().stdout(record.clone());
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("patterns", "AC\n");
    std::fs::hard_link(folder.path().join("a.fa"), folder.path().join("link.fa")).unwrap();
    for output in ["a.fa", "./a.fa", "link.fa", "patterns"] {
        let before = folder.read(output);
        folder
            .run(&format!("search -f patterns b.fa a.fa -o {output}"), "")
            .code(2)
            .stderr(contains("would overwrite"));
        assert_eq!(folder.read(output), before);
    }
}

#[test]
fn a_failed_run_leaves_the_folder_as_it_was() {
    let folder = Folder::new();
    folder.write("old", "earlier results");
    for output in ["old", "new"] {
        folder
            .run(&format!("search AC a.fa - -o {output}"), "@cut\nAC")
            .code(2)
            .stderr(contains("not written"));
    }
    assert_eq!(folder.read("old"), b"earlier results");
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Folder::new()
        .run("search AC a.fa -o /dev/full", "")
        .code(2)
        .stderr(contains("cannot write to /dev/full"));
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_followed() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("target", folder.path().join("link")).unwrap();
    folder.run("search AC a.fa -o link", "").success();
    assert_eq!(folder.read("target"), b"a\t2\n");
    assert!(folder.path().join("link").is_symlink());
}

#[cfg(unix)]
#[test]
fn a_log_behind_standard_error_is_appended_to() {
    let folder = Folder::new();
    folder.write("log", "earlier\n");
    let log = std::fs::File::options().append(true).open(folder.path().join("log")).unwrap();
    let mut command = std::process::Command::new(crate::BINARY);
    command.args(["search", "AC", "a.fa", "-o", "/dev/stderr"]).current_dir(folder.path());
    assert!(command.stderr(log).status().unwrap().success());
    assert_eq!(folder.read("log"), b"earlier\na\t2\n");
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_no_partial_file() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let files = || folder.path().read_dir().unwrap().count();
    let mut command = Command::new(crate::BINARY);
    command.args(["search", "AC", "-o", "hits"]).current_dir(folder.path());
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    while files() == 2 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!((child.wait().unwrap().signal(), files()), (Some(15), 2));
}
