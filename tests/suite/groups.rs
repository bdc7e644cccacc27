//! Groups from generators, against plain enumeration.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use num_bigint::BigUint;
use perm::{Perm, PermGroup, Structure};
use polya::{CycleIndex, Formula};

use crate::support::{closure, group, random_group, random_perm, seeded};

/// The group's generators alone, relabelled.
fn bare(text: &str) -> PermGroup {
    let named = group(text);
    let relabel = random_perm(named.degree() as usize, &mut seeded(3));
    let generators = named
        .generators()
        .unwrap()
        .generators()
        .iter()
        .map(|g| relabel.inverse().then(g).then(&relabel));
    PermGroup::new(relabel.degree(), generators).unwrap()
}

#[test]
fn chains_and_walks_equal_enumeration() {
    let mut random = seeded(3);
    let mut checked = 0;
    while checked < 300 {
        let group = random_group(18, &mut random);
        if group.order().unwrap() > 6000u32.into() {
            continue;
        }
        checked += 1;
        let elements = BTreeSet::from_iter(closure(&group));
        assert_eq!(group.order().unwrap(), elements.len().into());
        assert_eq!(BTreeSet::from_iter(group.elements().unwrap().iter()), elements);
        let types = elements
            .iter()
            .map(Perm::cycle_type)
            .counts()
            .into_iter()
            .map(|(cycles, n)| (cycles, BigUint::from(n)));
        assert_eq!(group.cycle_types().unwrap(), BTreeMap::from_iter(types));
        for perm in [random_perm(group.degree(), &mut random), elements.last().unwrap().clone()] {
            assert_eq!(group.contains(&perm).unwrap(), elements.contains(&perm));
        }
        for orbit in group.orbits() {
            assert_eq!(
                orbit,
                elements.iter().map(|g| g.image(orbit[0])).sorted().dedup().collect_vec()
            );
        }
    }
}

#[test]
fn recognised_structure_equals_the_walk() {
    let mut random = seeded(4);
    for _ in 0..60 {
        let group = random_group(24, &mut random);
        assert_eq!(
            Formula::from_group(&group).unwrap().index().unwrap(),
            CycleIndex::new(group.cycle_types().unwrap()).unwrap()
        );
    }
}

#[test]
fn giants_sums_and_wreaths_are_recognised() {
    assert!(matches!(bare("S30").structure(), Ok(Structure::Symmetric)));
    assert!(matches!(bare("A30").structure(), Ok(Structure::Alternating)));
    for text in ["S30", "A30", "S20+A15+E2", "wreath(S12,C2)", "wreath(A5,S6)"] {
        assert_eq!(
            Formula::from_group(&bare(text)).unwrap().index().unwrap(),
            group(text).cycle_index().unwrap(),
            "{text}"
        );
    }
    // Each generator moves both orbits, and yet they are independent.
    let (first, second) = (bare("S13"), bare("A12"));
    let joined = first.generators().iter().zip(second.generators()).map(|(a, b)| a.beside(b));
    assert_eq!(
        Formula::from_group(&PermGroup::new(25, joined).unwrap()).unwrap().index().unwrap(),
        group("S13+A12").cycle_index().unwrap()
    );
}

#[test]
fn random_elements_are_uniform() {
    let group = bare("D5xC2");
    let mut random = seeded(5);
    let counts = (0..4000)
        .map(|_| group.random_element(|n| rand::RngExt::random_range(&mut random, 0..n)).unwrap())
        .counts();
    assert_eq!(counts.len(), 20);
    assert!(counts.values().all(|count| (140..260).contains(count)), "{counts:?}");
}

#[test]
fn products_read_left_to_right_and_text_counts_from_one() {
    let (a, b) = (Perm::from_cycles(3, [[0, 1]]).unwrap(), Perm::from_cycles(3, [[1, 2]]).unwrap());
    assert_eq!((a.then(&b).image(0), a.then(&b).to_string().as_str()), (2, "(1,3,2)"));
    assert_eq!(Perm::from_images([0, 0]), Err(perm::Error::RepeatedPoint(0)));
    assert_eq!(
        bare("C6").assume_order(12u32.into()).elements().err(),
        Some(perm::Error::WrongOrder)
    );
}
