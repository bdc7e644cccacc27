//! Independent routes to one answer agree.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};
use num_bigint::{BigInt, BigUint};
use perm::{Perm, PermGroup};
use polya::{Counter, CycleIndex, Decimal, Formula, Selection};
use symmetry::Options;
use toroid::{Axis, Family, PointGroup, Product, theorem_1, theorem_2};

use crate::support::{closure, group};

fn index_by_enumeration(group: &PermGroup) -> CycleIndex {
    CycleIndex::new(closure(group).iter().map(|element| (element.cycle_type(), 1u32.into())))
        .unwrap()
}

/// The closed form, the walk and, for small groups, the elements one by one.
fn check_index(text: &str) {
    let named = group(text);
    let closed = named.cycle_index().unwrap();
    let written = named.generators().unwrap();
    let bare = PermGroup::new(written.degree(), written.generators().to_vec()).unwrap();
    assert_eq!(
        (written.order().unwrap(), named.degree()),
        (closed.order().clone(), closed.degree()),
        "{text}"
    );
    assert_eq!(CycleIndex::new(bare.cycle_types().unwrap()).unwrap(), closed, "{text}");
    assert_eq!(Formula::from_group(&bare).unwrap().index().unwrap(), closed, "{text}");
    if *closed.order() < 3000u32.into() {
        assert_eq!(index_by_enumeration(&bare), closed, "{text}");
    }
}

fn axes(most: u64) -> Vec<String> {
    iproduct!("CDFESA".chars(), 0..=most).map(|(letter, n)| format!("{letter}{n}")).collect()
}

#[test]
fn theorems_equal_indices_and_elements() {
    for (m, n) in iproduct!(1..=12, 1..=12) {
        let expected = [theorem_1(m, n).unwrap(), theorem_2(m, n).unwrap().total().unwrap()];
        for (family, expected) in [Family::Cyclic, Family::Dihedral].into_iter().zip(expected) {
            let product = Product::new([Axis::new(family, m), Axis::new(family, n)]);
            assert_eq!(product.formula().unwrap().index().unwrap().count(2).unwrap(), expected);
            assert_eq!(index_by_enumeration(&product.group().unwrap()).count(2).unwrap(), expected);
        }
    }
    let square = Product::new([Axis::new(Family::Dihedral, 5); 2]).transposed().unwrap();
    assert_eq!(
        square.formula().unwrap().index().unwrap(),
        index_by_enumeration(&square.group().unwrap())
    );
}

#[test]
fn families_and_products() {
    axes(11).iter().for_each(|axis| check_index(axis));
    for (a, b) in iproduct!(axes(4), axes(4)) {
        for text in [format!("{a}x{b}"), format!("{a}+{b}"), format!("wreath({a},{b})")] {
            check_index(&text);
        }
    }
}

#[test]
fn transposed_axes() {
    axes(6).iter().for_each(|a| check_index(&format!("{a}x{a} --transpose")));
    for a in axes(4) {
        for text in [
            format!("{a}x{a}x{a}"),
            format!("{a}xD3x{a}"),
            format!("C2x{a}xC2x{a}"),
            format!("pairs({a}x{a})"),
        ] {
            check_index(&format!("{text} --transpose"));
        }
    }
    (0..=7).for_each(|n| check_index(&format!("hypercube({n})")));
    check_index("C3xC3xC3xC3 --transpose");
}

#[test]
fn induced_actions() {
    for base in
        axes(7).into_iter().chain(["C12", "D3xC4", "C3+C4+E1", "cube.edges.full"].map(String::from))
    {
        check_index(&format!("pairs({base})"));
        check_index(&format!("arcs({base})"));
        (0..=8).for_each(|r| check_index(&format!("subsets({base},{r})")));
        (0..=3).for_each(|r| check_index(&format!("tuples({base},{r})")));
    }
    [
        "pairs(pairs(S4))",
        "cube.faces x C3",
        "wreath(S3,pairs(S4))",
        "wreath(wreath(C2,C3),S3)+A5",
        "(C2+C3)xD4",
    ]
    .into_iter()
    .for_each(check_index);
}

#[test]
fn points_are_numbered_lexicographically() {
    let turn = Perm::from_images([3, 0, 4, 1, 2]).unwrap();
    let base = PermGroup::new(5, [turn.clone()]).unwrap();
    let check = |objects: Vec<Vec<usize>>, is_set: bool, induced: PermGroup| {
        for (object, image) in objects.iter().zip(induced.generators()[0].iter()) {
            let moved = object.iter().map(|&point| turn.image(point));
            assert_eq!(
                objects[image],
                if is_set { moved.sorted().collect_vec() } else { moved.collect() }
            );
        }
    };
    (1..5).for_each(|r| check((0..5).combinations(r).collect(), true, base.on_subsets(r).unwrap()));
    check((0..5).permutations(2).collect(), false, base.on_arcs().unwrap());
    check(
        (0..3).map(|_| 0..5).multi_cartesian_product().collect(),
        false,
        base.on_tuples(3).unwrap(),
    );
}

#[test]
fn solids_have_the_textbook_indices() {
    let index = |text: &str| group(text).cycle_index().unwrap().to_string();
    assert_eq!(index("cube.faces"), "(x1^6 + 3*x1^2*x2^2 + 6*x1^2*x4 + 6*x2^3 + 8*x3^2)/24");
    assert_eq!(index("icosahedron.faces"), "(x1^20 + 20*x1^2*x3^6 + 15*x2^10 + 24*x5^4)/60");
    assert_eq!(index("dodecahedron.edges"), "(x1^30 + 15*x1^2*x2^14 + 20*x3^10 + 24*x5^6)/60");
    assert_eq!(index("cube.vertices.full"), index("hypercube(3)"));
    assert_eq!(index("octahedron.vertices.full"), index("wreath(S2,S3)"));
    assert_eq!(index("tetrahedron.edges.full"), index("pairs(S4)"));
    let solids = [
        ("tetrahedron", [4, 6, 4], 12u32),
        ("cube", [8, 12, 6], 24),
        ("octahedron", [6, 12, 8], 24),
        ("dodecahedron", [20, 30, 12], 60),
        ("icosahedron", [12, 30, 20], 60),
    ];
    for (solid, sizes, order) in solids {
        for ((part, size), (suffix, factor)) in iproduct!(
            ["vertices", "edges", "faces"].into_iter().zip(sizes),
            [("", 1), (".full", 2)]
        ) {
            let named = group(&format!("{solid}.{part}{suffix}"));
            assert_eq!((named.degree(), named.order().unwrap()), (size, (order * factor).into()));
            check_index(named.name());
        }
    }
}

#[test]
fn plane_groups() {
    let mut checked = 0;
    for (surface, symmetry, m, n) in
        iproduct!(["torus", "cylinder", "grid"], PointGroup::ALL, 0..=12, 0..=12)
    {
        let text = format!("{surface}({m},{n},{symmetry})");
        if (m == n || m.max(n) <= 6) && text.parse::<symmetry::Group>().is_ok() {
            check_index(&text);
            checked += 1;
        }
        assert_eq!(
            group(&format!("torus({m},{n},pmm)")).cycle_index().unwrap(),
            group(&format!("D{m}xD{n}")).cycle_index().unwrap()
        );
    }
    assert_eq!(checked, 3 * 4 * 55 + (9 + 4) * 13);
}

/// Burnside's sum as it is written, in `BigUint` alone.
fn plain_count(index: &CycleIndex, colours: u64) -> BigUint {
    let fixed = index.terms().map(|term| {
        term.elements() * BigUint::from(colours).pow(term.cycle_type().cycle_count() as u32)
    });
    fixed.sum::<BigUint>() / index.order()
}

#[test]
fn large_counts_equal_plain_powers() {
    for (text, colours) in [
        ("D300xD300", 3),
        ("C9973xD12", 2),
        ("D60xD60", u64::MAX),
        ("S13xC720", 10),
        ("E70000", 1000),
    ] {
        let named = group(text);
        let expected = plain_count(&named.cycle_index().unwrap(), colours);
        let colourings = named.colourings(&Options::new().colours(colours)).unwrap();
        assert_eq!(colourings.count().unwrap(), expected, "{text}");
        assert_eq!(
            colourings.count_as::<Decimal>().unwrap().to_string(),
            expected.to_string(),
            "{text}"
        );
    }
}

#[test]
fn following_a_formula_equals_its_written_index() {
    let texts = [
        "S28",
        "A28",
        "S14xA15",
        "S18+S19",
        "wreath(S5,S9)",
        "wreath(C2,A19)",
        "pairs(S27)",
        "arcs(A26)",
        "tuples(S26,2)",
        "S27xD6",
        "wreath(S27,C1)xC2+C3",
        "wreath(C3,S26)+E1",
    ];
    for text in texts {
        let named = group(text);
        let Ok(index) = group(text).cycle_index() else {
            // Too many terms to write: the wreath is a multiset of 26 of the 4 necklaces.
            assert_eq!(
                named.colourings(&Options::new()).unwrap().count().unwrap(),
                (2u32 * 3654).into()
            );
            continue;
        };
        let written = Formula::from(index.clone());
        for (swap, exactly) in [(false, false), (false, true), (true, false)] {
            let counter = if swap {
                Counter::with_swaps(written.clone(), 3)
            } else {
                Counter::new(written.clone(), 3)
            };
            let expected = counter.count(&Selection::all().with_exactly(exactly)).unwrap();
            assert!(swap || exactly || expected == plain_count(&index, 3), "{text}");
            let options = Options::new().colours(3).swap(swap).exactly(exactly);
            assert_eq!(named.colourings(&options).unwrap().count().unwrap(), expected, "{text}");
            assert_eq!(
                named.colourings(&options.modulus(BigUint::from(720u32))).unwrap().count().unwrap(),
                expected % 720u32,
                "{text}"
            );
        }
    }
}

/// The inventory by multiplying out polynomials, one cycle at a time.
fn plain_breakdown(index: &CycleIndex, weights: &[i64]) -> BTreeMap<i64, BigInt> {
    let mut total = BTreeMap::<i64, BigInt>::new();
    for term in index.terms() {
        let mut product = BTreeMap::from([(0, BigInt::from(term.elements().clone()))]);
        for length in term
            .cycle_type()
            .cycles()
            .iter()
            .flat_map(|&(l, c)| std::iter::repeat_n(l as i64, c as usize))
        {
            let mut next = BTreeMap::<i64, BigInt>::new();
            iproduct!(&product, weights).for_each(|((power, ways), weight)| {
                *next.entry(power + length * weight).or_default() += ways
            });
            product = next;
        }
        product.into_iter().for_each(|(power, ways)| *total.entry(power).or_default() += ways);
    }
    total
        .into_iter()
        .map(|(power, sum)| (power, sum / BigInt::from(index.order().clone())))
        .collect()
}

#[test]
fn weighted_breakdowns_equal_plain_polynomials() {
    let weights: [&[i64]; 7] =
        [&[0, 1], &[0, 1, 2, 3], &[-1, 1], &[0, 0, 1], &[5, 2, 2, 11, 5], &[7, 7], &[3]];
    for (text, weights) in iproduct!(["E0", "C1", "D6xD8", "pairs(S9)", "S14", "C4+C6+C9"], weights)
    {
        let named = group(text);
        let rows = named
            .colourings(&Options::new().weights(weights.to_vec()))
            .unwrap()
            .breakdown::<BigUint>()
            .unwrap();
        let found: BTreeMap<_, _> =
            rows.map(Result::unwrap).map(|row| (row.key[0], BigInt::from(row.orbits))).collect();
        assert_eq!(
            found,
            plain_breakdown(&named.cycle_index().unwrap(), weights),
            "{text} {weights:?}"
        );
    }
}

#[test]
fn long_breakdowns_equal_single_contents_and_sum_to_the_count() {
    let cases = [
        ("D96xD90", Options::new(), 701),
        ("C90xC90", Options::new().aperiodic(true), 450),
        ("D6xD6", Options::new().colours(4), 7),
        ("pairs(S8)", Options::new().colours(3), 1),
        ("D18xD16", Options::new().colours(3).exactly(true), 997),
        ("D30xD30", Options::new().swap(true), 25),
        ("D9xD7", Options::new().swap(true).exactly(true), 1),
        ("D4xD6", Options::new().colours(3).swap(true), 1),
    ];
    for ((text, options, step), threads) in iproduct!(cases, [1, 3]) {
        let named = group(text);
        let colourings = named.colourings(&options).unwrap();
        let rows = work::Job::new(std::num::NonZeroUsize::new(threads))
            .run(|| colourings.breakdown::<BigUint>().unwrap().map(Result::unwrap).collect_vec());
        assert_eq!(
            rows.iter().map(|row| &row.orbits).sum::<BigUint>(),
            colourings.count().unwrap(),
            "{text}"
        );
        for row in rows.iter().step_by(step) {
            let rest = named.degree() as i64 - row.key.iter().sum::<i64>();
            let content = [rest].iter().chain(&row.key).map(|&cells| cells as u64).collect_vec();
            assert_eq!(
                named.colourings(&options.clone().content(content)).unwrap().count().unwrap(),
                row.orbits,
                "{text} {:?}",
                row.key
            );
        }
    }
}

/// Released programs may hold these across threads and across `catch_unwind`.
#[test]
fn released_types_keep_their_auto_traits() {
    fn survives<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(
        value: T,
    ) -> bool {
        std::panic::catch_unwind(move || drop(value)).is_ok()
    }
    let colourings = crate::support::group("C4").colourings(&symmetry::Options::new()).unwrap();
    assert!(
        survives(colourings.list().unwrap())
            && survives(colourings.samples(0).unwrap())
            && survives(colourings)
    );
}
