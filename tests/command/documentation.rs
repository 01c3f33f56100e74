//! Every command in a `console` block of the docs prints what the docs say.
#![cfg(unix)]

use std::path::Path;

use assert_cmd::Command;

use crate::{BINARY, Folder};

#[test]
fn the_docs_show_real_output() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Folder::new();
    std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in
        pages.chain([root.join("README.md")]).filter(|page| page.extension() == Some("md".as_ref()))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks =
            text.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let example = example.replace("\\\n", "");
            let (command, expected) = example.split_once('\n').unwrap_or((&example, ""));
            let script =
                format!("exec 2>&1; {}", command.replace("cargo run --release -q --", "vlg"));
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &path)
                .current_dir(folder.path())
                .output();
            let printed = String::from_utf8(output.unwrap().stdout).unwrap();
            assert_eq!(printed.trim_end(), expected.trim_end(), "{}: {command}", page.display());
            commands += 1;
        }
    }
    assert!(commands >= 15, "only {commands} commands were found");
}
