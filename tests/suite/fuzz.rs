//! Seeded mutation of valid input: every reader answers or fails, and none panics.
//!
//! `POLYA_FUZZ_ROUNDS` and `POLYA_FUZZ_SEED` make it a longer or another run.

use rand::RngExt;
use rand::seq::IndexedRandom;
use symmetry::{Notation, Options};

use crate::support::{Random, data, group, read_data, seeded};

const PIECES: [&str; 41] = [
    "..",
    "=",
    "*",
    "a",
    "rows",
    ".edges",
    "dual(",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    "\n",
    "\\\n",
    " ",
    "   ",
    "0",
    "1",
    "2",
    "7",
    "-1",
    "18446744073709551615",
    "1e9",
    "1.0e+00",
    ".",
    "x",
    "+",
    "×",
    "\"",
    ":",
    "/",
    "S3",
    "pairs(",
    "wreath(C2,",
    "Permutation(",
    "size=",
    "\u{0}",
    "é",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn mutate(text: &str, random: &mut Random) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..random.random_range(1..4) {
        let start = random.random_range(0..=chars.len());
        let end = chars.len().min(start + random.random_range(0..3));
        let piece = if random.random_bool(0.7) { PIECES.choose(random).unwrap() } else { "" };
        chars.splice(start..end, piece.chars());
    }
    chars.into_iter().collect()
}

/// `accepts` returns whether the text was valid. Both outcomes must occur.
fn fuzz(seeds: &[String], accepts: impl Fn(&str) -> bool) {
    let (rounds, mut random) =
        (setting("POLYA_FUZZ_ROUNDS", 3000), seeded(setting("POLYA_FUZZ_SEED", 0)));
    let mut accepted = 0;
    for _ in 0..rounds {
        let text = mutate(seeds.choose(&mut random).unwrap(), &mut random);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| accepts(&text)));
        accepted += u64::from(outcome.unwrap_or_else(|_| panic!("a panic on {text:?}")));
    }
    assert!(0 < accepted && accepted < rounds);
}

#[test]
fn notation() {
    let seeds = [
        "D3xC4xS2",
        "pairs(S4)+cube.faces.full",
        "wreath([(1,2)],A4)",
        "subsets(D_{6},3)",
        "torus(3,3,p6m)",
        "(1,2,3),(1,2)",
        "tuples(hypercube(2),2)",
        "truncated(dual(prism(3))).faces.edges.full",
        "PSL(2,7)+M11",
        "rectified(polygon(3)).edges x hypercube(2).edges",
    ];
    fuzz(&seeds.map(String::from), |text| {
        let Ok(named) = text.parse::<symmetry::Group>() else { return false };
        assert_eq!(group(named.name()).degree(), named.degree());
        let options = Options::new().colours(1).modulus(polya::BigUint::from(7u32));
        // With one colour there is one orbit, whatever the group.
        named.degree() > 30 || named.colourings(&options).unwrap().count().unwrap() == 1u32.into()
    });
}

#[test]
fn generators() {
    let mut files: Vec<_> = std::fs::read_dir(data("groups/forms"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    files.sort();
    let seeds: Vec<String> =
        files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    fuzz(&seeds, |text| perm::read_generators(text, None, false).is_ok());
}

#[test]
fn stored_indices() {
    fuzz(&[read_data("index-v1.json")], |text| {
        let read = Notation::new().file("index", text).parse("pairs(@index)");
        read.and_then(|named| {
            named
                .colourings(&Options::new().colours(3))?
                .breakdown::<polya::Decimal>()?
                .try_for_each(|row| row.map(drop))
        })
        .is_ok()
    });
}

#[test]
fn arrays() {
    let colourings = group("C2xC3").colourings(&Options::new().colours(3)).unwrap();
    let text = colourings.array_text().unwrap();
    fuzz(&["120/001", "[[1,2,0],[0,0,1]]", "1 2 0 0 0 1"].map(String::from), |typed| {
        text.read(typed).map(|array| colourings.canon(&array).unwrap()).is_ok()
    });
}

#[test]
fn rules() {
    let seeds =
        ["1./.1", "aa/a2", "1,2,6=1a1", "rows=*,1,0..", "1..3,5=0,2", "all=..2,*,1", "columns=1."];
    let ring = group("D2xC3");
    fuzz(&seeds.map(String::from), |text| {
        let rules = [Options::forbid, Options::allow, Options::quota]
            .map(|rule| rule(Options::new().colours(3), text));
        let valid = rules.iter().filter_map(|options| ring.colourings(options).ok());
        let agreeing = valid.inspect(|own| {
            assert_eq!(
                own.count().unwrap(),
                own.list().unwrap().iter().unwrap().count().into(),
                "{text}"
            )
        });
        agreeing.count() > 0
    });
}

#[test]
fn graphs() {
    let seeds = [
        "IheA@GUAo\n",
        "from,to\na,b\nb,\"c d\"\n",
        "4 3\n1 2\n2 3 {}\n3 4\n",
        "p edge 3 1\ne 1 2\n",
        "1-2\n2-3\n",
    ];
    fuzz(&seeds.map(String::from), |text| {
        let read = Notation::new().file("g", text).parse("graph(@g).vertices.edges");
        read.and_then(|graph| graph.picture()).is_ok()
    });
}

#[test]
fn arrays_in_other_forms() {
    for (name, seeds) in [
        ("pairs(S4)", ["C~", "0110/1000/1001/0010", "RRGBBR"]),
        ("hypercube(3)", ["0xe8", "96", "aabbabab"]),
    ] {
        let colourings = group(name).colourings(&Options::new()).unwrap();
        fuzz(&seeds.map(String::from), |text| {
            let typed = symmetry::Reader::new(&colourings, false).unwrap().read(text);
            typed.map(|typed| typed.colourings.canon(&typed.array).unwrap()).is_ok()
        });
    }
}
