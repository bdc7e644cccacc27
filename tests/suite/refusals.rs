//! Bad input and jobs past a limit: status 2, no output, and a message that names the cause.

use crate::support::{command, polya};

fn refusal(arguments: &str, input: &str) -> String {
    let output = command(arguments).write_stdin(input).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2), "{arguments}: {message}");
    assert!(!input.is_empty() || output.stdout.is_empty(), "{arguments}");
    message
}

fn check(cases: &[(&str, &str)]) {
    for (arguments, expected) in cases {
        let message = refusal(arguments, "");
        assert!(message.contains(expected), "{arguments}: {message}");
    }
}

#[test]
fn the_place_is_marked_with_a_hint() {
    check(&[
        ("count D8x", "found the end\n  D8x\n     ^\nhint: "),
        ("count Q8", "unknown group 'Q8'\n  Q8\n  ^\nhint: "),
        ("count 8x8", "\n  8x8\n  ^\nhint: put a letter"),
        ("count D-3", "\n  D-3\n   ^\nhint: a size"),
        ("count D3 -k -3", "\n  count D3 -k -3\n              ^\nhint: "),
        ("count D3 -k", "\n  count D3 -k\n              ^\nhint: "),
        ("count D3 --mod 0", "\n  count D3 --mod 0\n                 ^\nhint: "),
        ("table DmxDn m=1..3", "the variable n has no range\n  DmxDn\n      ^\nhint: "),
        ("table Dm m", "the variable m has no range\n  table Dm m\n           ^\nhint: "),
        ("count D3xD4 --transpose", "two equal axes, and D3xD4 has none\n  D3xD4\n  ^\nhint: "),
        ("count cube", "hint: write cube.faces"),
        ("count wreath((1,2),(1,2,3))", "square brackets"),
    ]);
}

#[test]
fn jobs_past_a_limit() {
    check(&[
        ("count D1000000xD1000000", "--mod"),
        ("index S1000", "terms needed"),
        ("count C1000000000000000000000000000000", "past the limit"),
        ("count C10000000000000", "points on one axis"),
        ("count hypercube(99999999999)", "past the limit"),
        ("count wreath(S9,C99999999999)", "past the limit"),
        ("count pairs(S500)", "steps"),
        ("count S20000", "symmetric"),
        ("breakdown D3000xD3000", "bytes in the breakdown"),
        ("breakdown D8xD8 -k 30", "bytes in the breakdown"),
        ("table DmxDn m=1..100000 n=100000", "at m=100000, n=100000: digits"),
        ("list D6xD6 --sorted", "sorted listing"),
        ("list D5xD5 --format svg", "cells in a picture"),
        ("sample D9xD9 -n 99999 --format svg", "cells in a picture"),
        ("count D100xD100 --aperiodic", "lattice of stabilisers"),
        ("count D100xD100 -k 5 --proper", "widest cut"),
        ("count GL(30,2)", "vectors"),
        ("count prism(999999).faces", "edges of a body"),
    ]);
    assert_eq!(polya("count S1000 -k 3"), "501501\n");
    let nested = format!("count {}C2{}", "pairs(".repeat(10_000), ")".repeat(10_000));
    assert!(refusal(&nested, "").contains("nested more than 64 deep"));
    assert!(refusal("count @-", &"[".repeat(10_000)).contains("nested more than 32 deep"));
}

#[test]
fn options_that_do_not_fit() {
    check(&[
        ("count C10 --content 3,5", "the content sums to 8, but there are 10 points"),
        ("count C4 --ones 5", "--ones is 5, but there are only 4 points"),
        ("count C4 --ones 2 -k 3", "-k is for 3 colours, but --ones is for 2"),
        ("count C4 -k 3 --colour-group C4", "-k is for 3 colours, but --colour-group is for 4"),
        ("count C4 --swap --colour-group C2", "--swap cannot be combined with --colour-group"),
        ("breakdown C4 --weights 0,1 --swap", "--weights cannot be combined with --swap"),
        ("breakdown C4 --ones 2", "--ones does not apply"),
        ("count C4 --weights 0,1", "--weights does not apply"),
        ("list C4 --mod 5", "--mod does not apply"),
        ("list C4 --shard 0/4", "from 1 to N"),
        ("count C4 --degree 5", "--degree applies to generators"),
        ("count (1,7) --degree 5", "point 7 is past the degree, 5"),
        ("table Cn n=1..3 m=1..3", "does not use it"),
        ("count @missing.txt", "cannot read missing.txt"),
        ("count @-", "found no generators"),
        ("list @index-v1.json", "generators"),
        ("sample C3 -k 4 --exactly", "no array"),
        ("sample S4 --aperiodic", "no array"),
    ]);
}

#[test]
fn bad_rules_are_marked() {
    check(&[
        ("count D4 --forbid 12", "--forbid: there is no colour 2 among the 2\n  12\n   ^"),
        ("count D4 --apart 1,5", "no colour 5 among the 2\n  1,5\n    ^"),
        ("count D4 --allow 1,9=0", "no cell 9 among the 4\n  1,9=0\n    ^"),
        ("count D4 --allow 0=0", "no cell 0"),
        ("count D4 --allow 1=0,2", "no colour 2"),
        ("count D4 --quota 1,1=1,1", "cell 1 is named twice"),
        ("count D4 --quota all=1,1,2", "each of the 2 colours, found 3\n  all=1,1,2\n          ^"),
        ("count D4 --quota rows=1,*", "two axes"),
        ("count D4 --quota 1..2", "expected '='"),
        ("count D4xD4 --forbid 11/1", "differ in length"),
        ("count D4 --forbid 1/1", "has 2 axes, but the array has 1"),
        ("count D4 --forbid 1?", "found '?'"),
        ("count D4 --forbid 1,2=1", "2 cells are named, but the pattern has 1"),
        ("count M11 --proper", "--forbid"),
        ("count D4 --total 0", "--total needs --weights"),
        ("count D4 --ones 3..2", "is empty"),
        ("count D4 --ones n", "the variable n has no range"),
        ("canon D4 --apart 1 0110", "the cells 2,3 may not have the colours 1,1"),
        ("canon D4 --ones 1..2 0111", "3 of all cells have colour 1, where it asks for at most 2"),
        ("sample D5 --proper", "no array"),
    ]);
}

#[test]
fn conditions_that_mean_nothing() {
    check(&[
        ("count C6 --chiral", "C6 has none"),
        ("count cube.faces --achiral", ".full"),
        ("count S4 --chiral", "not known which symmetries"),
        ("count D6 --chiral --achiral", "cannot be combined"),
        ("count D6 --sector 1,0", "generators 1 (order 6, value 1) and 2"),
        ("count C6 --swap --sector 1", "1 as `polya group` lists them, and then 1 for the colours"),
        ("count C6 --primitive D6", "subgroup"),
        ("count [[-1,-2,-3]]", "--swap"),
        ("count C4 -k k --swap", "polynomial"),
        ("count C4 -k k --proper", "polynomial"),
        ("canon D6 --chiral 000011", "--chiral"),
    ]);
}

#[test]
fn hints_lead_to_the_right_question() {
    check(&[
        ("count 3x3", "'grid(3,3,p4m)', and a torus is C3xC3"),
        ("count grid(3,3,C4)", "called p4 here"),
        ("count Oh", "cube.faces.full"),
        ("count D6h", "prism(6).vertices.full"),
        ("count C2v", "pyramid(n)"),
        ("count x.cif", "polya-crystal count x.cif"),
        ("count GL(2,6)", "6 is no prime power\n  GL(2,6)\n       ^"),
        ("count prism(2).faces", "from 3"),
        ("count cube.faces.faces", "named twice"),
        ("list D4 --format graph6", "pairs(G)"),
    ]);
}

#[test]
fn shapes_that_lack_a_symmetry() {
    check(&[
        ("count torus(3,4,p4)", "needs equal sides; it allows p1, p2, pm, pmm\n"),
        (
            "count cylinder(4,4,p4m)",
            "needs a torus or a grid with equal sides; it allows p1, p2, pm, pmm\n",
        ),
        (
            "count grid(4,4,p6)",
            "needs a torus with equal sides; it allows p1, p2, pm, pmm, cm, cmm, p4, p4m\n",
        ),
        ("count grid(4,4,pg)", "the names are p1, p2"),
        ("count D4xD4 --tiles blob", "the tiles are plain, diagonal"),
        ("count S4xS4 --tiles tee", "tiles need a geometry"),
        ("count torus(3,3,p3) --tiles tee", "allows only 'plain'"),
    ]);
}

#[test]
fn a_bad_array_names_its_line() {
    let cases = [
        ("110/000", "expected 9 cells (3 x 3), found 6"),
        ("1100/00/000", "expected 3 x 3 cells, found rows of 4, 2, 3"),
        ("110/020/000", "colour 2 is past the 2 colours"),
        ("1 1 0 0 0 0 0 0 10", "colour 10 is past"),
        ("110/0x0/000", "expected a colour"),
        ("111/000/000", "--ones asks for the content [7, 2], but the array has [6, 3]"),
    ];
    for (array, expected) in cases {
        let message = refusal("canon D3xD3 --ones 2", &format!("110/000/000\n\n{array}\n"));
        assert!(message.starts_with(&format!("error: line 3: {expected}")), "{message}");
    }
}
