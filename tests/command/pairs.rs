//! Paired reads in `vlg filter`, and the records that it rejects.

use predicates::str::contains;

use crate::Folder;

fn read(name: &str, letters: &str) -> String {
    format!("@{name}\n{letters}\n+\n{}\n", "I".repeat(letters.len()))
}

/// Of the pairs a to d, the first mate matches, the second, both and neither.
fn mates(names: &str, which: &[usize]) -> String {
    let mate = |name: char, mate: usize| {
        read(
            &format!("{name}/{mate}"),
            if ["ac", "bc"][mate - 1].contains(name) { "GAATTC" } else { "AAAAAA" },
        )
    };
    names.chars().flat_map(|name| which.iter().map(move |&which| mate(name, which))).collect()
}

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("r1.fq", mates("abcd", &[1]));
    folder.write("r2.fq", mates("abcd", &[2]).trim_end());
    folder
}

#[test]
fn pairs_stay_together() {
    let folder = folder();
    folder.run("filter --paired GAATTC r1.fq r2.fq", "").stdout(mates("abc", &[1, 2]));
    folder
        .run("filter --paired --mates both GAATTC", mates("abcd", &[1, 2]))
        .stdout(mates("c", &[1, 2]));
    folder.run("filter --paired -v -c GAATTC r1.fq r2.fq", "").stdout("1\n");
    folder.run("filter --paired --max-count 1 GAATTC r1.fq r2.fq", "").stdout(mates("a", &[1, 2]));
    folder.run("filter --paired -q CCC r1.fq r2.fq", "").code(1);
    folder
        .run("filter --paired -v GAATTC r1.fq r2.fq -o k1 -O k2 --rejected x1 --rejected2 x2", "")
        .success();
    let written =
        ["k1", "k2", "x1", "x2"].map(|name| String::from_utf8(folder.read(name)).unwrap());
    assert_eq!(
        written,
        [
            mates("d", &[1]),
            mates("d", &[2]).trim_end().into(),
            mates("abc", &[1]),
            mates("abc", &[2])
        ]
    );
}

#[test]
fn single_reads_can_be_rejected_too() {
    let folder = folder();
    folder.run("filter -c GAATTC r1.fq --rejected x", "").stdout("2\n");
    assert_eq!(folder.read("x"), mates("bd", &[1]).as_bytes());
    folder
        .run("filter GAATTC r1.fq -o y --rejected ./y", "")
        .code(2)
        .stderr(contains("its own file"));
    folder.run("filter GAATTC r1.fq --rejected r1.fq", "").code(2).stderr(contains("overwrite"));
}

#[test]
fn after_an_error_no_file_takes_its_name() {
    for (second, cause) in [
        (mates("abdc", &[2]), "record 'd/2' is not the mate of 'c/1'"),
        (mates("abc", &[2]), "r2.fq: it ends before the mate of record 'd/1'"),
        (mates("abcda", &[2]), "r1.fq: it ends before the mate of record 'a/2'"),
        (mates("abc", &[2]) + "@d/2\nAAAA\n+\nI", "r2.fq"),
    ] {
        let folder = folder();
        folder.write("r2.fq", second);
        folder
            .run("filter --paired GAATTC r1.fq r2.fq -o k1 -O k2 --rejected x", "")
            .code(2)
            .stderr(contains(cause));
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 4);
    }
}

#[cfg(unix)]
#[test]
fn one_program_may_write_both_pipes_in_turn() {
    use std::io::Write;

    let folder = Folder::new();
    let pipes = ["p1", "p2"].map(|name| folder.path().join(name));
    assert!(std::process::Command::new("mkfifo").args(&pipes).status().unwrap().success());
    let writer = std::thread::spawn(move || {
        let [second, first] = [1, 0].map(|mate| std::fs::File::create(&pipes[mate]).unwrap());
        // Each turn is more than the queue of one file holds at first.
        let turn = read("r", "GAATTC").repeat(300_000);
        for mut pipe in [&first, &second, &second, &first] {
            pipe.write_all(turn.as_bytes()).unwrap();
        }
    });
    folder.run("filter --paired -c GAATTC p1 p2", "").stdout("600000\n");
    writer.join().unwrap();
}
