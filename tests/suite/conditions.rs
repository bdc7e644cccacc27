//! Rules and conditions on the stabiliser, each against its plain meaning on every array.

use std::collections::BTreeMap;

use itertools::Itertools;
use perm::Perm;
use rand::RngExt;
use rand::seq::IndexedRandom;
use symmetry::{BigUint, Colour, Colourings, Options};

use crate::support::{Random, Symmetries, brute_force, closure, content_of, group, polya, seeded};

/// Whether an array keeps a rule as it was typed.
type Meaning = Box<dyn Fn(&[Colour]) -> bool>;

/// An array of two axes, each with its length and whether it is a ring.
type Sides = [(usize, bool); 2];

fn image(array: &[Colour], (g, h): &(Perm, Perm)) -> Vec<Colour> {
    g.inverse().iter().map(|from| h.image(array[from].into()) as Colour).collect()
}

/// The cells under a block of this size, wherever it can lie.
fn places(
    [(rows, down), (columns, across)]: Sides,
    height: usize,
    width: usize,
) -> Vec<Vec<usize>> {
    let corners = (0..rows).cartesian_product(0..columns);
    let fitting =
        corners.filter(|&(r, c)| (down || r + height <= rows) && (across || c + width <= columns));
    let cells = |(r, c): (usize, usize)| {
        (r..r + height)
            .cartesian_product(c..c + width)
            .map(|(r, c)| r % rows * columns + c % columns)
            .collect()
    };
    fitting.map(cells).collect()
}

fn random_rule(
    options: Options,
    sides: Sides,
    k: Colour,
    random: &mut Random,
) -> (Options, Meaning) {
    let (degree, colour) = (sides[0].0 * sides[1].0, random.random_range(0..k));
    let cells = (0..degree).filter(|&cell| cell == 1 || random.random_bool(0.3)).collect_vec();
    let named = cells.iter().map(|cell| cell + 1).join(",");
    let neighbours = [places(sides, 1, 2), places(sides, 2, 1)].concat();
    let least = random.random_range(0..3);
    let range = least..=least + random.random_range(0..3);
    let entries =
        (0..k)
            .map(|own| {
                if own == colour {
                    format!("{}..{}", range.start(), range.end())
                } else {
                    "*".into()
                }
            })
            .join(",");
    match random.random_range(0..8) {
        0 => (
            options.proper(true),
            Box::new(move |a| neighbours.iter().all(|pair| a[pair[0]] != a[pair[1]])),
        ),
        1 => (
            options.apart([colour.into()]),
            Box::new(move |a| {
                neighbours.iter().all(|pair| a[pair[0]] != colour || a[pair[1]] != colour)
            }),
        ),
        2 => {
            let others = (0..k).filter(|&own| own != colour).join(",");
            (
                options.allow(&format!("{named}={others}")),
                Box::new(move |a| cells.iter().all(|&cell| a[cell] != colour)),
            )
        }
        3 => {
            let sets = [
                (named, vec![cells]),
                ("all".into(), vec![(0..degree).collect()]),
                ("rows".into(), places(sides, 1, sides[1].0)),
            ];
            let (name, sets) = sets.choose(random).unwrap().clone();
            let holds = move |a: &[Colour]| {
                sets.iter().all(|set| {
                    range.contains(&set.iter().filter(|&&cell| a[cell] == colour).count())
                })
            };
            (options.quota(&format!("{name}={entries}")), Box::new(holds))
        }
        4 => {
            let (weights, range) = (
                move |own: Colour| i64::from(own) * i64::from(own) - 1,
                least as i64 - 3..=*range.end() as i64,
            );
            let options = options.weights((0..k).map(weights).collect_vec()).total(range.clone());
            (options, Box::new(move |a| range.contains(&a.iter().copied().map(weights).sum())))
        }
        _ => {
            let (height, width) = (random.random_range(1..3), random.random_range(2..4));
            let pattern =
                (0..height * width).map(|_| *b"0011.aab".choose(random).unwrap()).collect_vec();
            let text = pattern.chunks(width).map(String::from_utf8_lossy).join("/");
            let places = places(sides, height, width);
            let occurs = move |a: &[Colour], cells: &Vec<usize>| {
                let mut letters = BTreeMap::new();
                pattern.iter().zip(cells).all(|(&sign, &cell)| match sign {
                    b'.' => true,
                    b'a'.. => *letters.entry(sign).or_insert(a[cell]) == a[cell],
                    _ => Colour::from(sign - b'0') == a[cell],
                })
            };
            (options.forbid(&text), Box::new(move |a| !places.iter().any(|cells| occurs(a, cells))))
        }
    }
}

fn symmetries(name: &str, k: Colour, swap: bool) -> Symmetries {
    let renamings =
        (0..usize::from(k)).permutations(k.into()).take(if swap { usize::MAX } else { 1 });
    closure(group(name).generators().unwrap())
        .into_iter()
        .cartesian_product(renamings.map(|h| Perm::from_images(h).unwrap()).collect_vec())
        .collect()
}

/// Every way to ask must give these orbits.
fn check(
    colourings: &Colourings,
    all: &BTreeMap<Vec<Colour>, u64>,
    kept: &BTreeMap<Vec<Colour>, u64>,
    case: &str,
) {
    assert_eq!(colourings.count().unwrap(), kept.len().into(), "{case}");
    let listed = colourings
        .list()
        .unwrap()
        .iter()
        .unwrap()
        .map(|orbit| orbit.unwrap())
        .map(|orbit| (orbit.least, orbit.size));
    assert_eq!(listed.sorted().collect_vec(), kept.clone().into_iter().collect_vec(), "{case}");
    let sizes = kept
        .values()
        .counts()
        .into_iter()
        .sorted()
        .map(|(&size, orbits)| (size.into(), orbits.into()));
    assert_eq!(colourings.breakdown_by_size().unwrap(), sizes.collect_vec(), "{case}");
    for least in all.keys() {
        assert_eq!(colourings.canon(least).is_ok(), kept.contains_key(least), "{case}: {least:?}");
    }
    let drawn = colourings
        .samples(0)
        .ok()
        .and_then(|samples| samples.take(5).collect::<Result<Vec<_>, _>>().ok());
    assert_eq!(
        drawn.map(|orbits| orbits.iter().all(|orbit| kept.contains_key(&orbit.least))),
        (!kept.is_empty()).then_some(true),
        "{case}"
    );
    if let Ok(rows) = colourings.breakdown::<BigUint>() {
        assert_eq!(
            rows.map(|row| row.unwrap().orbits).sum::<BigUint>(),
            kept.len().into(),
            "{case}"
        );
    }
}

#[test]
fn random_rules() {
    let arrays = [
        ("D2xD3", [(2, true), (3, true)]),
        ("C3xF2", [(3, true), (2, false)]),
        ("E1xD6", [(1, false), (6, true)]),
        ("C1xC5", [(1, true), (5, true)]),
        ("S2xS3", [(2, false), (3, false)]),
        ("grid(3,3,p4)", [(3, false), (3, false)]),
        ("cylinder(2,4,pm)", [(2, false), (4, true)]),
        ("torus(3,3,p4m)", [(3, true), (3, true)]),
    ];
    let mut random = seeded(0);
    for ((name, sides), k, swap) in itertools::iproduct!(arrays, [2, 3], [false, true]) {
        let degree = sides[0].0 * sides[1].0;
        if k == 3 && degree > 6 {
            continue;
        }
        let symmetries = symmetries(name, k, swap);
        let all = brute_force(&symmetries);
        for _ in 0..30 {
            let (mut options, mut meanings) =
                (Options::new().colours(u64::from(k)).swap(swap), Vec::new());
            for _ in 0..random.random_range(1..3) {
                let meaning;
                (options, meaning) = random_rule(options, sides, k, &mut random);
                meanings.push(meaning);
            }
            let (exactly, max_size) = (
                random.random_bool(0.2),
                random.random_bool(0.2).then(|| random.random_range(1..20)),
            );
            let content = random.random_bool(0.2).then(|| {
                content_of(all.keys().collect_vec().choose(&mut random).unwrap(), k.into())
            });
            let options = options.exactly(exactly).max_size(max_size).content(content.clone());
            let mut kept = all.clone();
            kept.retain(|least, &mut size| {
                let mut images = symmetries.iter().map(|symmetry| image(least, symmetry));
                max_size.is_none_or(|most| size <= most)
                    && (!exactly || !content_of(least, k.into()).contains(&0))
                    && content.as_ref().is_none_or(|content| {
                        images.clone().any(|own| content_of(&own, k.into()) == *content)
                    })
                    && images.all(|own| meanings.iter().all(|meaning| meaning(&own)))
            });
            check(
                &group(name).colourings(&options).unwrap(),
                &all,
                &kept,
                &format!("{name} {options:?}"),
            );
        }
    }
}

#[test]
fn a_chiral_orbit_is_two_under_the_rotations() {
    let turns_of_prism = "(1,2,3)(4,5,6),(1,4)(2,6)(3,5)";
    for (full, rotations) in [
        ("D1", "C1"),
        ("D2", "C2"),
        ("D7", "C7"),
        ("F5", "E5"),
        ("D3xC3", "C3xC3"),
        ("D3xD4", "torus(3,4,p2)"),
        ("F3xF3 --transpose", "grid(3,3,p4)"),
        ("torus(3,3,p6m)", "torus(3,3,p6)"),
        ("torus(3,3,p31m)", "torus(3,3,p3)"),
        ("F2xF2xF2 --transpose", "cube.vertices"),
        ("hypercube(3)", "cube.vertices"),
        ("hypercube(3).edges", "cube.edges"),
        ("D3xF2xE1", turns_of_prism),
        ("prism(3).vertices.full", turns_of_prism),
        ("pairs(D5)", "pairs(C5)"),
        ("antiprism(4).faces.full", "antiprism(4).faces"),
        ("F1xC5", "C5"),
    ] {
        for options in ["-k 3", "-k 3 --swap", "-k 3 --exactly", "--ones 1..3", "--colour-group C3"]
        {
            let count = |name: &str, more: &str| {
                polya(&format!("count {name} {options} {more}")).trim().parse::<u64>().unwrap()
            };
            let (all, chiral) = (count(full, ""), count(full, "--chiral"));
            assert_eq!(
                (all + chiral, all - chiral),
                (count(rotations, ""), count(full, "--achiral")),
                "{full} {options}"
            );
        }
        let lines =
            |more: &str| format!("{}\n", polya(&format!("list {full} {more}")).lines().count());
        for condition in ["--chiral", "--achiral"] {
            assert_eq!(
                lines(condition),
                polya(&format!("count {full} {condition}")),
                "{full} {condition}"
            );
        }
    }
    let tilings = |arguments: &str| {
        polya(&format!("count {arguments} --tiles pinwheel,tee")).trim().parse::<u64>().unwrap()
    };
    assert_eq!(
        tilings("torus(2,2,p4m) --chiral"),
        tilings("torus(2,2,p4)") - tilings("torus(2,2,p4m)")
    );
}

#[test]
fn a_sector_holds_the_orbits_whose_stabilisers_have_no_phase() {
    const TURN: i64 = 60;
    for (name, swap) in itertools::iproduct!(
        ["C6", "D6", "D5", "D2", "F3", "C2xC4", "D4xF2", "F1xD3", "torus(2,2,p4)", "S4"],
        [false, true]
    ) {
        let (named, still) = (group(name), Perm::identity(2));
        let cells = named.generators().unwrap();
        let flip =
            swap.then(|| (Perm::identity(cells.degree()), Perm::from_images([1, 0]).unwrap()));
        let generators =
            cells.generators().iter().map(|g| (g.clone(), still.clone())).chain(flip).collect_vec();
        let orders = generators
            .iter()
            .map(|(g, h)| i64::try_from(g.beside(h).order()).unwrap())
            .collect_vec();
        let all = brute_force(&symmetries(name, 2, swap));
        for sector in orders.iter().map(|&order| -1..order - 1).multi_cartesian_product() {
            let mut phases = vec![((Perm::identity(cells.degree()), still.clone()), 0)];
            for next in 0.. {
                let Some(((g, h), phase)) = phases.get(next).cloned() else { break };
                for ((own, q), order) in generators.iter().zip(&sector).zip(&orders) {
                    let product = (
                        (g.then(&own.0), h.then(&own.1)),
                        (phase + q * TURN / order).rem_euclid(TURN),
                    );
                    phases.extend((!phases.contains(&product)).then_some(product));
                }
            }
            let colourings = named.colourings(&Options::new().swap(swap).sector(sector.clone()));
            assert_eq!(
                colourings.is_ok(),
                phases.iter().map(|(element, _)| element).all_unique(),
                "{name} {sector:?}"
            );
            let mut kept = all.clone();
            kept.retain(|least, _| {
                phases.iter().all(|(element, phase)| *phase == 0 || image(least, element) != *least)
            });
            colourings
                .iter()
                .for_each(|own| check(own, &all, &kept, &format!("{name} {swap} {sector:?}")));
        }
    }
}

#[test]
fn no_element_of_a_subgroup_fixes_a_primitive_orbit() {
    for (name, subgroup) in
        [("D8", "C8"), ("D6", "F6"), ("torus(3,3,p4m)", "C3xC3"), ("S2xD4", "E2xC4")]
    {
        let (symmetries, avoided) = (symmetries(name, 2, true), symmetries(subgroup, 2, false));
        let all = brute_force(&symmetries);
        let mut kept = all.clone();
        kept.retain(|least, _| {
            let mut images = symmetries.iter().map(|symmetry| image(least, symmetry));
            images.all(|own| avoided[1..].iter().all(|element| image(&own, element) != own))
        });
        check(
            &group(name).colourings(&Options::new().swap(true).primitive(group(subgroup))).unwrap(),
            &all,
            &kept,
            name,
        );
    }
}

#[test]
fn samples_are_uniform_under_rules_and_conditions() {
    for arguments in [
        "D3xD4 --apart 1",
        "D8 -k 3 --proper --swap",
        "D9 --chiral",
        "D8 --achiral",
        "C8 --ones 4 --sector 2",
        "D4xD4 --max-size 8",
        "S4xS4 --quota rows=*,1..2",
    ] {
        let orbits = polya(&format!("list {arguments}")).lines().count();
        let drawn = polya(&format!("sample {arguments} -n {} --seed 1", 200 * orbits));
        let counts = drawn.lines().counts();
        assert_eq!(counts.len(), orbits, "{arguments}");
        // That is five standard deviations.
        assert!(counts.values().all(|count| count.abs_diff(200) < 71), "{arguments}: {counts:?}");
    }
}

#[test]
fn generators_of_stabilisers_read_back() {
    for row in polya("breakdown D4xD4 --by symmetry").lines() {
        let (order, _, generators) = row.split(' ').collect_tuple().unwrap();
        assert!(
            polya(&format!("group {generators} --degree 16"))
                .contains(&format!("order: {order}\n")),
            "{row}"
        );
    }
    assert_eq!(polya("canon D5 --stabiliser --sizes 11000"), "00011 5 (1,2)(3,5)\n");
}

#[test]
fn a_tightened_rule_gets_a_note() {
    let notes =
        |name: &str, options: Options| group(name).colourings(&options).unwrap().notes().len();
    assert_eq!(notes("D4", Options::new().allow("1=0")), 1);
    assert_eq!(notes("D4", Options::new().allow("1,2=0").allow("3,4=0")), 0);
    assert_eq!(notes("D7", Options::new().swap(true).ones_between(2..=5)), 0);
    assert_eq!(notes("D8", Options::new().swap(true).ones_between(2..=5)), 1);
    assert_eq!(notes("F3", Options::new().forbid("1111")), 1);
}
