//! Arrays and counts in other forms: letters, graph6, matrices, truth tables and polynomials.

use itertools::Itertools;
use num_bigint::BigInt;
use symmetry::{BigUint, Options};

use crate::support::{command, group, polya, polya_with};

#[test]
fn canon_answers_in_the_form_that_it_is_given() {
    for (arguments, answer) in [
        ("C4 RRGB", "BRRG"),
        ("D2xD2 ab/bb --sizes", "ab/bb 4"),
        ("C4 --swap RRGB", "BBGR"),
        ("pairs(S4) C_", "C@"),
        ("pairs(S3) 011/100/100", "001/001/110"),
        ("arcs(S2) [[0,1],[0,0]]", "00/10"),
        ("hypercube(3) --swap 0xe8", "0x17"),
        ("hypercube(4) 8000", "0x0001"),
        ("hypercube(2) 0110 --format hex", "0x6"),
        ("pairs(S4) C_ --format text", "000001"),
    ] {
        assert_eq!(polya(&format!("canon {arguments}")).trim(), answer, "{arguments}");
    }
    for arguments in [
        "C4 -k 2 RGBB",
        "C4 -k 3 --apart 1 RBRB",
        "pairs(S3) 010/000/000",
        "pairs(S5) C_",
        "hypercube(2) 0x10",
    ] {
        command(&format!("canon {arguments}")).assert().code(2);
    }
}

#[test]
fn standard_input_tells_titles_from_letters_and_joins_rows() {
    assert_eq!(polya_with("canon C5", "array\n10000\n"), "00001\n");
    assert_eq!(polya_with("canon C5", "array\nbaaaa\n"), "array\naaaab\n");
    assert_eq!(polya_with("canon S2xS3", "1 1 0\n0 0 0\n\n111\n100\n"), "000/011\n001/111\n");
    assert_eq!(
        polya_with("canon pairs(S4)", "[[0 1 0 0]\n [1 0 0 0]\n [0 0 0 0]\n [0 0 0 0]]\n"),
        "0000/0000/0001/0010\n"
    );
    command("canon S2xS3").write_stdin("110\n").assert().code(2);
    command("canon C5").write_stdin("10000\ntotal\n").assert().code(2);
}

#[test]
fn listings_in_other_forms_read_back() {
    for (name, format) in [("pairs(S5)", "graph6"), ("hypercube(3)", "hex")] {
        let listed = polya(&format!("list {name} --format {format}"));
        assert_eq!(
            polya_with(&format!("canon {name} --format text"), listed),
            polya(&format!("list {name}"))
        );
    }
    let large = polya("sample pairs(S70) --seed 1 --format graph6");
    assert_eq!(polya_with("canon pairs(S70)", large.clone()), large);
}

#[test]
fn sizes_past_64_bits_are_exact() {
    let identity =
        (0..21).map(|row| (0..21).map(|column| u8::from(row == column)).join("")).join("/");
    let factorial = format!(" {}\n", (1..=21u32).product::<BigUint>());
    assert!(polya(&format!("canon S21xS21 --sizes {identity}")).ends_with(&factorial));
    let content = ["1"; 21].join(",");
    assert!(polya(&format!("list S21 --sizes --content {content}")).ends_with(&factorial));
    assert!(polya(&format!("sample S21 --sizes --content {content}")).ends_with(&factorial));
}

#[test]
fn a_polynomial_gives_every_count() {
    let plain = Options::new;
    for (name, options) in [
        ("E0", plain()),
        ("S70", plain()),
        ("pairs(S5)", plain()),
        ("wreath(S3,C4)", plain()),
        ("D6", plain().chiral(true)),
        ("D2", plain().chiral(true)),
        ("C12", plain().aperiodic(true)),
        ("cube.faces.full", plain().max_size(6)),
        ("C3xC4", plain().sector(vec![1, 2])),
    ] {
        let polynomial = group(name).colourings(&options).unwrap().polynomial().unwrap();
        for k in 0..5u64 {
            let sum: BigInt = polynomial
                .terms
                .iter()
                .map(|(exponent, weight)| weight * BigInt::from(k).pow(*exponent as u32))
                .sum();
            let count =
                group(name).colourings(&options.clone().colours(k)).unwrap().count().unwrap();
            assert_eq!(sum, (count * &polynomial.denominator).into(), "{name} at {k}");
        }
    }
    assert_eq!(polya("count C6 -k k --aperiodic"), "(k^6 - k^3 - k^2 + k)/6\n");
    assert_eq!(polya("count D2 -k k --chiral"), "0\n");
}

#[test]
fn tables_take_variables_in_options() {
    for (table, single) in [
        ("C(2n) --ones n n=3", "C6 --ones 3"),
        ("C(2*n+m-1) -k m+1 n=2 m=2", "C5 -k 3"),
        ("C3n --content n,n,n n=2", "C6 --content 2,2,2"),
        ("C6 --ones 1..j j=2", "C6 --ones 1..2"),
        ("pairs(Sn) --quota 1..n-1=*,3 n=6", "pairs(S6) --quota 1..5=*,3"),
        ("C6 --weights -1,0,1 --total -t t=2", "C6 --weights -1,0,1 --total -2"),
        ("C6 --colour-group Cq q=3", "C6 --colour-group C3"),
        ("Dn --forbid 1,n=aa -k 2k k=2 n=5", "D5 -k 4 --proper"),
    ] {
        let row = polya(&format!("table {table} --format csv"));
        assert_eq!(row.rsplit(',').next().unwrap(), polya(&format!("count {single}")), "{table}");
    }
}

#[test]
fn json_echoes_only_the_options_given() {
    let json = polya("count D6 --apart 1 --ones 1..2 --forbid 000000 --achiral --format json");
    let expected = r#"{"group":"D6","colours":2,"ones":"1..2","apart":[1],"forbid":["000000"],"achiral":true,"count":"3"}"#;
    assert_eq!(json.trim(), expected);
}
