//! Matrix files as they come, and damaged.

use vlg::Matrix;

const COUNTS: [[f64; 4]; 2] = [[10.0, 5.0, 5.0, 0.0], [0.0, 0.0, 2.5, 17.5]];
pub const FORMS: [&str; 7] = [
    ">M1 box\nA [ 10 0 ]\nC [ 5 0 ]\nG [5 2.5]\nT [ 0 17.5 ]\n",
    "\u{FEFF}# note\r> M1\tbox\rt | 0 17.5\ra | 10 0\rc | 5 0\rg | 5 2.5",
    ">M1 box\r\n0.5 0\r\n0.25 0\r\n0.25 0.125\r\n0 0.875\r\n",
    "MEME version 4\n\nALPHABET= ACGT\n\nstrands: + -\n\nBackground letter frequencies\nA 0.3 C 0.2 G 0.2 T 0.3\n\nMOTIF M1 box\nletter-probability matrix:\n 0.5 0.25 0.25 0\n 0 0 0.125 0.875\nURL none\n",
    "MEME version 5.5\n****\nMOTIF M1 box\twidth = 2 sites = 20\nlog-odds matrix: alength= 4 w= 2\n 1 2 -3 4\n 1 2 3 4\n---\nletter-probability matrix: alength= 4 w= 2 nsites= 20 E= 1.0e-003\n 0.5 0.25 0.25 0\n 0 0 0.125 0.875\n----\nTime 0.1 secs.\n",
    "VV  a header\nXX\n//\nAC  M1\nXX\nID  V$BOX_01\nNA  box\nPO  A  G  C  T\n01  10  5  5  0  A\n02  0  2.5  0  17.5  T\nXX\n//\n",
    ">AT\tbox(bZIP)/cells/Homer\t6.0\t-1e3\t0\n0.5\t0.25\t0.25\t0\n0\t0\t0.125\t0.875\n",
];

#[test]
fn every_format_gives_the_same_counts() {
    for form in FORMS {
        let matrices = Matrix::from_file("file", form.as_bytes()).unwrap();
        assert_eq!(
            (matrices.len(), matrices[0].name(), matrices[0].counts()),
            (1, "box", &COUNTS[..]),
            "{form}"
        );
        let twice = Matrix::from_file("file", format!("{form}\n{form}").as_bytes()).unwrap();
        assert_eq!(twice.len(), 2, "{form}");
    }
}

#[test]
fn damage_is_named_with_its_line_and_its_matrix() {
    let wide = format!(">M1\n{}", format!("{}\n", "1 ".repeat(101)).repeat(4));
    for (text, expected) in [
        (">M1\n1 2\n1 -2\n1 2\n1 2\n", "line 3: matrix 'M1': '-2' is not a count"),
        (">M1\n1 2\n1 nan\n1 2\n1 2\n", "line 3: matrix 'M1': 'nan' is not a count"),
        (">M1\n1 2\n1\n1 2\n1 2\n", "line 3: matrix 'M1': expected 2 numbers"),
        (">M1\nA [1 2]\nC [1 2]\nG [1 2]\n>M2\n", "line 1: matrix 'M1': expected one row for each"),
        (">M1\nA [1 2]\nC [1 2]\nG [1 2]\nT [1 2", "line 5: matrix 'M1': this row's '['"),
        (">M1\nA [1]\nC [1]\nD [1]\nE [1]\n", "line 4: matrix 'M1': its letters are not"),
        (
            "MEME version 4\nALPHABET= ACDEFGHIKLMNPQRSTVWY\nMOTIF M1\n",
            "line 2: matrix 'M1': its letters are not",
        ),
        (
            "MEME version 4\nMOTIF M1\nletter-probability matrix: w= 2\n1 0 0 0\n",
            "line 3: matrix 'M1': it declares 2",
        ),
        (
            "MEME version 4\nMOTIF M1\nletter-probability matrix:\n1 0 1 0\n",
            "line 4: matrix 'M1': these probabilities",
        ),
        (
            "AC M1\nP0 A C G T\n01 1 1 1 1\n03 1 1 1 1\n//\n",
            "line 4: matrix 'M1': the position before",
        ),
        ("AC M1\nP0 A C G T\n01 1 1 1 1\n", "line 3: matrix 'M1': the file ends inside"),
        (&wide, "limit of 100 positions"),
        ("name,motif\n", "line 1: expected matrices in the format"),
    ] {
        let error = Matrix::from_file("file", text.as_bytes()).unwrap_err().to_string();
        assert!(error.starts_with("file, ") && error.contains(expected), "{text}: {error}");
    }
}
