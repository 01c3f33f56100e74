//! Pattern files as editors and spreadsheets save them. Files that open now must always open.

use vlg::{Options, Pattern, Searcher};

fn read(content: &[u8]) -> Result<Vec<String>, String> {
    let patterns = Pattern::from_file("panel", content).map_err(|error| error.to_string())?;
    let searcher =
        Searcher::new(patterns, Options::default()).map_err(|error| error.to_string())?;
    let describe = |pattern: &Pattern| {
        format!("{}={}", pattern.name().escape_ascii(), pattern.text().escape_ascii())
    };
    Ok(searcher.patterns().iter().map(describe).collect())
}

#[test]
fn each_form_reads_as_the_clean_one() {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        "\u{FEFF}one\tAC<1,2>GT\r\ntwo\tCT\r\n".encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let forms: [&[u8]; _] = [
        b"one\tAC<1,2>GT\ntwo\tCT\n",
        b"\xEF\xBB\xBF# panel\r\n\r\none\tAC<1,2>GT\r\n\t\r\ntwo\tCT",
        b"one\tAC<1,2>GT\rtwo\tCT\r",
        b" one \t AC<1,2>GT \t\t\ntwo\tCT\xC2\xA0\n",
        b"Name\tPattern\none\t\"AC<1,2>GT\"\n\"two\"\t\"CT\"\n",
        b">one the first\nAC<1,2>\nGT\n>two\nCT\n",
        b"CC   notes\n//\nID   A; PATTERN.\nAC   one;\nPA   AC<1,2>\nPA   GT\n//\nID   M; MATRIX.\nAC   m;\n//\nID   B; PATTERN.\nAC   two;\nPA   CT\n//\n",
        b"one,AC<1,2>GT\ntwo,CT\n",
        b"\xEF\xBB\xBFName;Pattern\r\none;AC<1,2>GT\r\n;\r\n\"two\";\"CT\"\r\n",
        b"My panel,,\n\nNotes,Sequence,ID\n\"first, of two\",AC<1,2>GT,one\n,CT,two\n",
        b"one\tAC<1,2>GT\ta note\ntwo\tCT\tanother\n",
        b"name   pattern\none    AC<1,2>GT\ntwo    CT\n",
        b"```tsv\none\tAC<1,2>GT\ntwo\tCT\n```\n",
        &utf16(u16::to_le_bytes),
        &utf16(u16::to_be_bytes),
    ];
    for form in forms {
        assert_eq!(read(form).unwrap(), ["one=AC<1,2>GT", "two=CT"], "{}", form.escape_ascii());
    }
    assert_eq!(read(b"AC<1,2>GT\n").unwrap(), ["AC<1,2>GT=AC<1,2>GT"]);
}

#[test]
fn an_error_names_the_file_the_line_and_the_cause() {
    let cases: [(&[u8], &str); _] = [
        (b"one\tAC\n\ntwo\tAC<3,2>GT\n", "panel, line 3: bad pattern"),
        (b"one,AC\ntwo,\"CT\nthree,GG\n", "panel, line 2: "),
        (b"one\tAC\ntwo\t\n", "panel, line 2: this name has no pattern"),
        (b"# nothing\n", "panel, line 1: the file holds no patterns"),
        (b"PK\x03\x04\0\0", "panel, line 1: this is not a text file"),
        (
            b"ID   A; PATTERN.\nAC   one;\nPA   C-x(2)-\n",
            "panel, line 1: the file ends inside this entry",
        ),
    ];
    for (content, expected) in cases {
        let error = read(content).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn the_skip_flag_of_prosite_is_read() {
    let entry = |flag| {
        format!("ID   A; PATTERN.\nAC   PS1;\nPA   N-{{P}}.\nCC   /TAXO-RANGE=??E?V; {flag}\n//\n")
    };
    let patterns =
        Pattern::from_file("prosite.dat", (entry("/SKIP-FLAG=TRUE;") + &entry("")).as_bytes())
            .unwrap();
    assert_eq!(patterns.iter().map(Pattern::is_frequent).collect::<Vec<_>>(), [true, false]);
}
