//! Notation, generators and stored indices, as people write and save them.

use itertools::Itertools;
use perm::read_generators;

use crate::support::{command, data, group, polya, polya_with, read_data};

/// The degree and the generators that a text gives.
fn read(text: &str) -> String {
    let group =
        read_generators(text, None, false).unwrap_or_else(|error| panic!("{text}: {error}")).group;
    format!("{} {}", group.degree(), group.generators().iter().format(" "))
}

#[test]
fn every_form_however_it_is_saved() {
    let files = std::fs::read_dir(data("groups/forms"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect_vec();
    assert_eq!(files.len(), 13);
    for file in files {
        assert_eq!(polya(&format!("count '@{}'", file.display())), "158\n");
        let text = std::fs::read_to_string(&file).unwrap();
        let edits = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', "\n\n"),
            text.to_uppercase(),
            text.replace(' ', "\u{A0}"),
            format!("\u{FEFF}Généré le 3 mai 2024 (copie)\n\n{text}\n\n"),
        ];
        for edit in edits {
            let utf16 =
                |order: fn(u16) -> [u8; 2]| edit.encode_utf16().flat_map(order).collect_vec();
            for bytes in
                [edit.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
            {
                assert_eq!(read(&perm::decode(&bytes)), read(&text), "{edit}");
            }
        }
    }
}

#[test]
fn the_habits_of_each_program() {
    let cases = [
        ("Group([ (1,2)\n  (3,4), (1,3) ])", "4 (1,2)(3,4) (1,3)"),
        ("Group([ (1,1\\\n2) ])", "12 (1,12)"),
        ("Group(())", "0 "),
        ("a := (1,2,3);; b := (1,2);;", "3 (1,2,3) (1,2)"),
        ("(1,2)\n(3,4)", "4 (1,2) (3,4)"),
        ("(1 2)\n   (3 4)\n(1 3)\ngrpsize=8", "5 (2,3)(4,5) (2,4)"),
        ("(1 2)\nlevel 1:  2 orbits; 1 fixed; index 2", "3 (2,3)"),
        (
            "Permutation group acting on a set of cardinality 6\n    (1, 2)\n        (3, 4)\n    (1, 3)",
            "6 (1,2)(3,4) (1,3)",
        ),
        ("G := PermutationGroup< 5 | (1,2), (1,2,3) >;", "5 (1,2) (1,2,3)"),
        ("sub< Sym(5) | (1,2) >", "5 (1,2)"),
        ("Permutation(5)(0, 1)", "6 (1,2)"),
        ("Permutation(1, 2, 0)", "3 (1,2,3)"),
        ("Permutation(2, 1)", "3 (2,3)"),
        ("Permutation([1, 2, 0])", "3 (1,2,3)"),
        ("Permutation([1, 0, 2])", "3 (1,2)"),
        ("Permutation(1, 0, 2)", "3 (1,3,2)"),
        ("Permutation(1, 2, size=5)", "5 (2,3)"),
        ("Permutation([[1, 2], [3, 4]], size=6)", "6 (2,3)(4,5)"),
        ("[Permutation(3)(1, 2), Permutation(2, 3)]", "4 (2,3) (3,4)"),
        ("Permutation(1, 2)\nPermutation(3, 4)", "5 (2,3) (4,5)"),
        ("PermutationGroup([\n    (3)(1 2)])", "4 (2,3)"),
        ("PermutationGroup([(1,2),(3,4)])", "4 (1,2) (3,4)"),
        ("PermutationGroup([[(1,2),(3,4)]])", "4 (1,2)(3,4)"),
        ("PermutationGroup(['(1,2)(3,4)', '(1,3)'])", "4 (1,2)(3,4) (1,3)"),
        ("PermutationGroup[{Cycles[{{1, 2}, {3, 4}}], Cycles[{}]}]", "4 (1,2)(3,4)"),
        ("{\"degree\": 4, \"generators\": [[1, 0, 2, 3]]}", "4 (1,2)"),
        ("[[[1,2],[3,4]], [[1,3]]]", "4 (1,2)(3,4) (1,3)"),
        ("array([[1, 0, 2],\n       [0, 2, 1]], dtype=int32)", "3 (1,2) (2,3)"),
        ("a;b;c\n2;1;3\n;;\n1;3;2", "3 (1,2) (2,3)"),
        ("g1: 2 1 3\ng2: 1 3 2", "3 (1,2) (2,3)"),
        ("(1,2)(5)", "5 (1,2)"),
        ("# N/A or not\n\u{1B}[1;32m(1,2)\u{1B}[0m", "2 (1,2)"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text), expected, "{text}");
    }
}

#[test]
fn faults_name_their_line() {
    let cases = [
        ("(1,2)\n(3,4,3)", "line 2: point 3 is repeated"),
        ("0 1 2\n0 1 1", "line 2: point 1 is repeated"),
        ("1 2 3\n\n1 2 5", "line 3: this is no permutation"),
        ("1 2 3\n2 1", "line 2: this row has 2 images, but the row on line 1 has 3"),
        ("1 2 3 4\n2 x 3 4", "line 2: expected a point"),
        ("1 2 3\n2 1.5 3", "line 2: expected a point"),
        ("#N/A,2,0\n1,0,2", "line 1: expected a point"),
        ("1,0,2\n#DIV/0!,2,0", "line 2: expected a point"),
        ("[[\"n/a\", 2, 0], [1, 0, 2]]", "line 1: expected a point"),
        ("[[1 0 2]\n [nan 2 0]]", "line 2: expected a point"),
        ("[1 0 2 3]\n[nan 2 0 3]", "line 2: expected a point"),
        ("(1,-2)", "line 1: expected a point"),
        ("(1,a,3)", "line 1: expected a point"),
        ("Group([(1,2),\n(3,4", "line 2: this '(' is never closed"),
        ("(1,2,3)^2", "line 1: powers"),
        ("(1,2),(3,4)\n(5,6)", "line 2: commas separate"),
        ("(1,2)\n2 1 3", "line 2: a row of bare numbers"),
        ("[[0 1 2]\n ...\n [1 0 2]]", "line 2: "),
        ("DihedralGroup(8)", "line 1: 'dihedralgroup'"),
        (
            "(1,999999999999)",
            "line 1: points of a group written out as permutations: 999999999999 is past the limit",
        ),
        ("", "line 1: found no generators"),
    ];
    for (text, expected) in cases {
        let message = read_generators(text, None, false).expect_err(text).to_string();
        assert!(message.starts_with(expected), "{text}: {message}");
    }
}

#[test]
fn a_guessed_degree_is_noted() {
    let notes =
        |arguments: &str| String::from_utf8(command(arguments).output().unwrap().stderr).unwrap();
    assert!(notes("count (2,4)").starts_with("note: assuming 4 points"));
    assert_eq!([notes("count (2,4) --degree 5"), notes("count (1,2),(3,4)")], ["", ""]);
    assert_eq!(polya("count (1,2) --zero-based"), "6\n");
}

#[test]
fn notation_as_people_type_it() {
    for text in [
        "d8xd8",
        "D8 x D8",
        "D8×D8",
        "D_8 x D_{8}",
        "D8*D8",
        " D8XD8 ",
        "D(8) \\times D₈",
        "(D8)x(D8)",
    ] {
        assert_eq!(group(text).name(), "D8xD8");
    }
    let cases = [
        ("Pairs( s5 )", "pairs(S5)"),
        ("pairs((1,2,3,4,5),(1,2))", "pairs(S5)"),
        ("subsets((1,2,3,4),(1,2),2)", "pairs(S4)"),
        ("wreath([(1,2)],[(1,2,3)])", "wreath(C2,C3)"),
        ("Group((1,2,3))xC2", "C6"),
        ("C2+C3xC2", "C2+C6"),
        ("Torus(4, 4, P4MM)", "D4xD4 --transpose"),
    ];
    for (text, same) in cases {
        assert_eq!(
            group(text).cycle_index().unwrap(),
            group(same).cycle_index().unwrap(),
            "{text}"
        );
    }
}

#[test]
fn what_group_prints_reads_back() {
    for text in ["D3xD4", "E5", "C3+E2", "E0"] {
        assert_eq!(
            polya_with("index @-", polya(&format!("group {text}"))),
            polya(&format!("index {text}"))
        );
    }
}

#[test]
fn a_version_1_index_still_opens() {
    assert_eq!(polya("index D3xD3 --format json"), read_data("index-v1.json"));
    for job in [
        "count G -k 3 --swap",
        "breakdown G",
        "index G --format json",
        "count pairs(G) --ones 3",
        "table G k=1..3",
    ] {
        assert_eq!(
            polya(&job.replace('G', "@index-v1.json")),
            polya(&job.replace('G', "D3xD3")),
            "{job}"
        );
    }
}

#[test]
fn a_damaged_index_is_refused() {
    let cases = [
        ("\"version\":1", "\"version\":2", "version 2 is unknown"),
        ("polya-cycle-index", "other", "the format is \"other\""),
        (
            "\"elements\":\"6\",\"coefficient\":\"1/6\"",
            "\"elements\":\"7\"",
            "the terms hold 37 elements, but the order is 36",
        ),
        ("\"1/6\"", "\"1/7\"", "term 2: its coefficient is 1/7"),
        ("[[3,3]]", "[[3,2]]", "term 4: its cycles cover 6 points, but the degree is 9"),
        ("[[3,3]]", "[[1,9]]", "exactly one element must be the identity"),
        ("[[3,3]]", "[[1,3],[3,2]]", "no multiple of the order"),
        ("\"order\":\"36\"", "\"order\":\"0\"", "the order must be a positive"),
        ("]}\n", "", "line 1"),
    ];
    for (from, to, expected) in cases {
        let output = command("count @-")
            .write_stdin(read_data("index-v1.json").replace(from, to))
            .output()
            .unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains(expected), "{to}: {message}");
    }
}

#[test]
fn canon_skips_a_title_but_not_a_damaged_array() {
    let saved = "Arrays of 2024\n```\n1.000e+00,0E+00,0,1\n```\n";
    assert_eq!(polya_with("canon C4", saved), "0011\n");
    for damaged in ["NaN,1,0,0", "infinity,1,0,0", "#N/A,1,0,0", "#VALUE!,1,0,0"] {
        let output = command("canon C4").write_stdin(damaged).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains("line 1"), "{damaged}");
    }
}

#[test]
fn a_name_reads_back_as_its_group() {
    for (text, order) in [("(1,2)\n(3,4)", 4u32), ("(1,2) (3,4)", 2), ("(1,2,3),(1,\\\n2)", 6)] {
        assert_eq!(group(group(text).name()).order().unwrap(), order.into(), "{text}");
    }
}
