//! The output formats, which scripts depend on.

use serde_json::{Value, json};

use crate::support::polya;

fn parsed(arguments: &str) -> Value {
    serde_json::from_str(&polya(&format!("{arguments} --format json"))).unwrap()
}

#[test]
fn counts() {
    assert_eq!(
        parsed("count d8xd8"),
        json!({"group": "D8xD8", "colours": 2, "count": "72057630729710704"})
    );
    assert_eq!(
        parsed("count C4 --colors 3 --exactly --mod 5"),
        json!({"group": "C4", "colours": 3, "exactly": true, "mod": "5", "count": "4"})
    );
    for (arguments, count) in [
        ("E0 -k 0", 1),
        ("E0 --exactly", 0),
        ("D3 -k 0", 0),
        ("D1000000xD1000000 -k 1", 1),
        ("D8xD8 --mod 1", 0),
        ("C4 -k 1000 --swap", 7),
    ] {
        assert_eq!(polya(&format!("count {arguments}")), format!("{count}\n"), "{arguments}");
    }
    assert_eq!(polya("count torus(5,4,pmm) --tiles plain,plain"), polya("count D5xD4 -k 2"));
}

#[test]
fn breakdowns() {
    assert_eq!(polya("breakdown C2 -k 3"), "0 0 1\n0 1 1\n0 2 1\n1 0 1\n1 1 1\n2 0 1\n");
    assert_eq!(polya("breakdown C4 --swap --format csv"), "ones,count\n0,1\n1,1\n2,2\n");
    assert_eq!(polya("breakdown C3 -k 3 --exactly --format csv"), "colour1,colour2,count\n1,1,2\n");
    assert_eq!(polya("breakdown C2 --weights -1,1 --format csv"), "weight,count\n-2,1\n0,1\n2,1\n");
    assert_eq!(polya("breakdown E4 --mod 4"), "0 1\n1 0\n2 2\n3 0\n4 1\n");
    assert_eq!(
        parsed("breakdown C1")["rows"],
        json!([{"content": [1, 0], "count": "1"}, {"content": [0, 1], "count": "1"}])
    );
    assert_eq!(parsed("breakdown C1 --weights 4,4")["rows"], json!([{"weight": 4, "count": "2"}]));
}

#[test]
fn indices() {
    assert_eq!(polya("index D3xD3"), "(x1^9 + 6*x1^3*x2^3 + 9*x1*x2^4 + 8*x3^3 + 12*x3*x6)/36\n");
    assert_eq!([polya("index E0"), polya("index E2")], ["1\n", "x1^2\n"]);
    assert_eq!(
        polya("index C3 --format latex"),
        "\\frac{1}{3}\\left(x_{1}^{3} + 2 x_{3}\\right)\n"
    );
}

#[test]
fn tables() {
    let table = |format: &str| polya(&format!("table CmxCn m=1..2 n=2..4 --format {format}"));
    assert_eq!(table("text"), "m\\n  2   3   4\n  1  3   4   6\n  2  7  14  40\n");
    assert_eq!(
        table("markdown"),
        "| m \\ n | 2 | 3 | 4 |\n|---:|---:|---:|---:|\n| 1 | 3 | 4 | 6 |\n| 2 | 7 | 14 | 40 |\n"
    );
    assert_eq!(
        table("latex"),
        "\\begin{tabular}{r|rrr}\n$m \\backslash n$ & 2 & 3 & 4 \\\\\n\\hline\n1 & 3 & 4 & 6 \\\\\n2 & 7 & 14 & 40 \\\\\n\\end{tabular}\n"
    );
    assert_eq!(polya("table CmxC2 m=1..3 k=1..3 --format bfile"), "1 1\n2 3\n3 1\n4 6\n5 7\n6 1\n");
    assert_eq!(polya("table Cn n=0..3 --format bfile"), "0 1\n1 2\n2 3\n3 4\n");
    assert_eq!(polya("table Cn n=1,4 --ones 2"), "n  count\n1      0\n4      2\n");
    assert_eq!(polya("table C2 k=2..3 --colour-group Ck --format csv"), "k,count\n2,2\n3,2\n");
    assert_eq!(
        parsed("table CmxCn m=2 n=3 k=2"),
        json!({"group": "CmxCn", "variables": ["m", "n", "k"], "cells": [{"m": 2, "n": 3, "k": 2, "count": "14"}]})
    );
}

#[test]
fn help_and_completions() {
    let help = polya("--help");
    let examples: Vec<&str> =
        help.lines().filter_map(|line| line.strip_prefix("  polya ")?.split("  ").next()).collect();
    assert!(examples.len() >= 8 && examples.iter().all(|example| !polya(example).is_empty()));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(polya(&format!("completions {shell}")).contains("colour-group"));
    }
}
