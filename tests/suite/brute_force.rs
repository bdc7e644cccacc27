//! Every option against brute force over all colourings.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};
use num_bigint::BigUint;
use perm::{Perm, PermGroup};
use polya::{Action, Counter, Selection};
use rand::RngExt;
use symmetry::{Group, Options, Tile};
use toroid::PointGroup;

use crate::support::{
    Symmetries, brute_force, closure, content_of, group, random_group, random_perm, seeded,
};

/// The first content that the symmetries make of an array's, without colour 0.
fn key_of(array: &[u16], symmetries: &Symmetries) -> Vec<i64> {
    let content = content_of(array, symmetries[0].1.degree() as u64);
    symmetries
        .iter()
        .map(|(_, h)| h.iter().skip(1).map(|colour| content[colour] as i64).collect_vec())
        .min()
        .unwrap()
}

/// Checks `count`, `breakdown` and `list`, alone and with each option that narrows them.
fn check(named: &Group, options: &Options, symmetries: &Symmetries) {
    let all = brute_force(symmetries);
    let colours = symmetries[0].1.degree() as u64;
    for (exactly, aperiodic) in iproduct!([false, true], [false, true]) {
        let options = options.clone().exactly(exactly).aperiodic(aperiodic);
        let context = format!("{} {options:?}", named.name());
        let wanted = all.iter().filter(|&(array, &size)| {
            !(exactly && content_of(array, colours).contains(&0)
                || aperiodic && size != symmetries.len() as u64)
        });
        let wanted = wanted
            .map(|(array, &size)| (key_of(array, symmetries), array.clone(), size))
            .sorted()
            .collect_vec();
        let count = |options: &Options| named.colourings(options).unwrap().count().unwrap();
        assert_eq!(count(&options), wanted.len().into(), "{context}");
        assert_eq!(
            count(&options.clone().modulus(BigUint::from(12u32))),
            (wanted.len() % 12).into(),
            "{context}"
        );

        let colourings = named.colourings(&options).unwrap();
        let listed = colourings.list().unwrap().sorted(true).iter().unwrap().map(Result::unwrap);
        itertools::assert_equal(
            listed.map(|orbit| (orbit.least, orbit.size)),
            wanted.iter().map(|(_, array, size)| (array.clone(), *size)),
        );

        let by_key: BTreeMap<_, BigUint> = wanted
            .iter()
            .map(|(key, ..)| key.clone())
            .counts()
            .into_iter()
            .map(|(key, n)| (key, n.into()))
            .collect();
        let rows = colourings.breakdown::<BigUint>().unwrap().map(Result::unwrap).collect_vec();
        assert!(rows.is_sorted_by(|a, b| a.key < b.key), "{context}");
        let rows = rows.into_iter().filter(|row| !aperiodic || row.orbits.bits() > 0);
        assert_eq!(BTreeMap::from_iter(rows.map(|row| (row.key, row.orbits))), by_key, "{context}");
        for (key, array, _) in wanted.iter().step_by(wanted.len() / 3 + 1) {
            let options = options.clone().content(content_of(array, colours));
            assert_eq!(count(&options), by_key[key], "{context} {array:?}");
            assert_eq!(
                BigUint::from(
                    named.colourings(&options).unwrap().list().unwrap().iter().unwrap().count()
                ),
                by_key[key]
            );
        }
    }
}

fn independent(cells: &Group, colours: &PermGroup) -> Symmetries {
    iproduct!(closure(cells.generators().unwrap()), closure(colours)).collect()
}

fn check_palettes(named: &Group, colours: usize) {
    let options = Options::new().colours(colours as u64);
    check(named, &options, &independent(named, &PermGroup::trivial(colours).unwrap()));
    check(
        named,
        &options.clone().swap(true),
        &independent(named, &PermGroup::symmetric(colours).unwrap()),
    );
    for text in [format!("C{colours}"), format!("F{colours}")] {
        let palette = group(&text);
        check(
            named,
            &options.clone().colour_group(palette.clone()),
            &independent(named, palette.generators().unwrap()),
        );
    }
}

#[test]
fn small_arrays_with_every_palette() {
    for (a, b, m, n) in iproduct!("CD".chars(), "CDS".chars(), 0..=2, 1..=3) {
        (0..=if m * n > 4 { 3 } else { 4 })
            .for_each(|colours| check_palettes(&group(&format!("{a}{m}x{b}{n}")), colours));
    }
    for text in ["C3xC3", "D3xD3 --transpose", "C2xC2xC2", "C2xC4", "C12", "C2xC6", "F3xE3"] {
        check_palettes(&group(text), 2);
    }
}

#[test]
fn random_groups_with_every_palette() {
    let mut random = seeded(1);
    for _ in 0..25 {
        let colours = random.random_range(2..4);
        check_palettes(&random_group(12 - 2 * colours, &mut random).try_into().unwrap(), colours);
    }
}

/// A symmetry of the square as it moves a point (row, column) about the centre.
type Motion = fn([i64; 2]) -> [i64; 2];

fn motions(symmetry: &str) -> Vec<Motion> {
    let (mirror, flip, diagonal, quarter): (Motion, Motion, Motion, Motion) =
        (|[r, c]| [r, -c], |[r, c]| [-r, c], |[r, c]| [c, r], |[r, c]| [c, -r]);
    let (half, third): (Motion, Motion) = (|[r, c]| [-r, -c], |[r, c]| [-c, r - c]);
    match symmetry {
        "p1" => vec![],
        "p2" | "zed" => vec![half],
        "pm" | "tee" => vec![mirror],
        "pmm" | "bar" => vec![mirror, flip],
        "cm" | "truchet" => vec![diagonal],
        "cmm" | "diagonal" => vec![diagonal, half],
        "p4" | "pinwheel" => vec![quarter],
        "p4m" | "plain" => vec![quarter, mirror],
        "p3" => vec![third],
        "p3m1" => vec![third, |[r, c]| [c - r, c]],
        "p31m" => vec![third, |[r, c]| [r - c, -c]],
        "p6" => vec![|[r, c]| [r - c, r]],
        "p6m" => vec![|[r, c]| [r - c, r], diagonal],
        _ => vec![],
    }
}

/// The symmetries of a tiling from first principles: a tile is a figure of dots, and moves with the
/// plane.
fn tiling_symmetries(
    wraps: [bool; 2],
    sides: [i64; 2],
    moves: &[Motion],
    triangular: bool,
    tiles: &[Tile],
) -> Symmetries {
    let figure_of = |tile: &Tile| {
        let mut dots = vec![[1, 2]];
        (0..4).for_each(|_| {
            dots.extend(
                iproduct!(dots.clone(), motions(&tile.to_string()))
                    .map(|(dot, motion)| motion(dot)),
            )
        });
        dots.into_iter().unique().collect_vec()
    };
    let oriented = tiles.iter().enumerate().flat_map(|(kind, tile)| {
        let turn = |[[a, b], [c, d]]: [[i8; 2]; 2]| {
            figure_of(tile)
                .iter()
                .map(|&[r, k]| [[a, b], [c, d]].map(|[x, y]| i64::from(x) * r + i64::from(y) * k))
                .sorted()
                .collect_vec()
        };
        tile.orientations().into_iter().map(|map| (kind, turn(map))).collect_vec()
    });
    let figures = oriented.collect_vec();
    let cells = iproduct!(0..sides[0], 0..sides[1]).map(|(r, c)| [r, c]).collect_vec();
    let on_cells = |motion: &dyn Fn([i64; 2]) -> [i64; 2]| {
        let number = |[r, c]: [i64; 2]| {
            (r.rem_euclid(sides[0]) * sides[1] + c.rem_euclid(sides[1])) as usize
        };
        Perm::from_images(cells.iter().map(|&cell| number(motion(cell)))).unwrap()
    };
    let shifts = (0..2).filter(|&axis| wraps[axis]).map(|axis| {
        (on_cells(&|[r, c]| [r + 1 - axis as i64, c + axis as i64]), Perm::identity(figures.len()))
    });
    let turns = moves.iter().map(|&motion| {
        if triangular {
            return (on_cells(&motion), Perm::identity(figures.len()));
        }
        let about_centre = |cell: [i64; 2]| {
            let moved = motion([0, 1].map(|axis| 2 * cell[axis] + 1 - sides[axis]));
            [0, 1].map(|axis| (moved[axis] + sides[axis] - 1) / 2)
        };
        let image = |(kind, dots): &(usize, Vec<[i64; 2]>)| {
            let moved = (*kind, dots.iter().map(|&dot| motion(dot)).sorted().collect_vec());
            figures.iter().position(|figure| *figure == moved).unwrap()
        };
        (on_cells(&about_centre), Perm::from_images(figures.iter().map(image)).unwrap())
    });
    let action = Action::linked(cells.len(), figures.len(), shifts.chain(turns)).unwrap();
    closure(action.group()).iter().map(|element| action.parts(element)).collect()
}

fn tile_sets() -> Vec<Vec<Tile>> {
    Tile::ALL
        .map(|tile| vec![tile])
        .into_iter()
        .chain([vec![Tile::Plain; 2], vec![Tile::Plain, Tile::Bar]])
        .collect()
}

fn is_small(sides: [i64; 2], tiles: &[Tile]) -> bool {
    let colours: usize = tiles.iter().map(|tile| tile.orientations().len()).sum();
    colours.pow((sides[0] * sides[1]) as u32) <= 4096
}

#[test]
fn every_surface_symmetry_and_tile() {
    let mut checked = 0;
    let surfaces = [("torus", [true, true]), ("cylinder", [false, true]), ("grid", [false, false])];
    for ((surface, wraps), symmetry, sides, tiles) in iproduct!(
        surfaces,
        PointGroup::ALL,
        [[1, 1], [1, 3], [2, 1], [2, 2], [2, 3], [3, 3]],
        tile_sets()
    ) {
        let Ok(named) = format!("{surface}({},{},{symmetry})", sides[0], sides[1]).parse::<Group>()
        else {
            continue;
        };
        let (options, triangular) =
            (Options::new().tiles(tiles.clone()), symmetry.to_string().contains(['3', '6']));
        if triangular && tiles.iter().any(|&tile| tile != Tile::Plain) {
            assert!(named.colourings(&options).and_then(|tilings| tilings.count()).is_err());
        } else if is_small(sides, &tiles) {
            check(
                &named,
                &options,
                &tiling_symmetries(
                    wraps,
                    sides,
                    &motions(&symmetry.to_string()),
                    triangular,
                    &tiles,
                ),
            );
            checked += 1;
        }
    }
    assert!(checked > 800, "{checked}");
}

#[test]
fn tiles_on_products_of_axes() {
    for (a, b, sides, tiles) in iproduct!(
        "CDFE".chars(),
        "CDFE".chars(),
        [[1, 3], [2, 2]],
        [Tile::Truchet, Tile::Tee, Tile::Pinwheel]
    ) {
        for transpose in [false, true]
            .into_iter()
            .filter(|&transpose| !transpose || a == b && sides[0] == sides[1])
        {
            let mirrors = [
                ("DF".contains(a), motions("pmm")[1]),
                ("DF".contains(b), motions("pm")[0]),
                (transpose, motions("cm")[0]),
            ];
            let moves = mirrors
                .into_iter()
                .filter_map(|(present, motion)| present.then_some(motion))
                .collect_vec();
            let named = group(&format!(
                "{a}{}x{b}{}{}",
                sides[0],
                sides[1],
                if transpose { " --transpose" } else { "" }
            ));
            check(
                &named,
                &Options::new().tiles(vec![tiles]),
                &tiling_symmetries(
                    [a, b].map(|c| "CD".contains(c)),
                    sides,
                    &moves,
                    false,
                    &[tiles],
                ),
            );
        }
    }
}

#[test]
fn any_linked_action() {
    let mut random = seeded(2);
    for _ in 0..40 {
        let (cells, colours) = (random_group(5, &mut random), random.random_range(1..5));
        let generators =
            cells.generators().iter().map(|g| (g.clone(), random_perm(colours, &mut random)));
        let action = Action::linked(cells.degree(), colours, generators).unwrap();
        let symmetries =
            closure(action.group()).iter().map(|element| action.parts(element)).collect();
        let counter = Counter::from_action(&action).unwrap();
        let orbits = brute_force(&symmetries);
        assert_eq!(counter.count(&Selection::all()).unwrap(), orbits.len().into());
        let by_key = orbits.keys().map(|array| key_of(array, &symmetries)).counts();
        counter
            .breakdown::<BigUint>(false)
            .unwrap()
            .map(Result::unwrap)
            .for_each(|row| assert_eq!(row.orbits, by_key[&row.key].into()));
    }
}
