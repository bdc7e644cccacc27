//! Every search, at every vector width, against brute force.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use perm::{Perm, PermGroup};
use polya::{Action, Selection};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::start::Method;
use crate::table::Table;
use crate::{Colour, Orbit, Orbits, lanes};

fn apply((cells, colours): &(Perm, Perm), array: &[Colour]) -> Vec<Colour> {
    cells.inverse().iter().map(|from| colours.image(array[from].into()) as Colour).collect()
}

/// Each array's orbit, by following the generators.
fn brute_force(action: &Action) -> BTreeMap<Vec<Colour>, Orbit> {
    let mut orbits = BTreeMap::new();
    for array in
        (0..action.degree()).map(|_| 0..action.colours() as Colour).multi_cartesian_product()
    {
        if !orbits.contains_key(&array) {
            let members = action
                .group()
                .orbit(array.clone(), |array, g| apply(&action.parts(g), array))
                .unwrap();
            let orbit = Orbit { least: array, size: members.len() as u64 };
            orbits.extend(members.into_iter().map(|member| (member, orbit.clone())));
        }
    }
    orbits
}

fn random_perm(degree: usize, rng: &mut Xoshiro256PlusPlus) -> Perm {
    let mut points = (0..degree).collect_vec();
    points.shuffle(rng);
    let length = rng.random_range(2..5);
    Perm::from_cycles(degree, points.chunks_exact(length).filter(|_| rng.random_range(0..5) > 0))
        .unwrap()
}

fn random_action(rng: &mut Xoshiro256PlusPlus) -> Action {
    loop {
        let colours = rng.random_range(1..5);
        let degree = rng.random_range(0..[9, 12, 8, 6][colours - 1]);
        let cells = (0..rng.random_range(0..3)).map(|_| random_perm(degree, rng)).collect_vec();
        let action = match rng.random_range(0..3) {
            0 => Action::plain(PermGroup::new(degree, cells).unwrap(), colours),
            1 => Action::linked(
                degree,
                colours,
                cells.into_iter().map(|g| (g, random_perm(colours, rng))),
            )
            .unwrap(),
            _ => Action::independent(
                &PermGroup::new(degree, cells).unwrap(),
                &PermGroup::symmetric(colours).unwrap(),
            )
            .unwrap(),
        };
        if action.group().order().unwrap() < 400u32.into() {
            return action;
        }
    }
}

fn content_of(array: &[Colour], colours: usize) -> Vec<u64> {
    (0..colours as Colour)
        .map(|colour| array.iter().filter(|&&c| c == colour).count() as u64)
        .collect()
}

#[test]
fn every_method_and_width_equals_brute_force() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    for _ in 0..150 {
        let action = random_action(&mut rng);
        let (colours, all) = (action.colours(), brute_force(&action));
        let content = content_of(all.keys().nth(rng.random_range(0..all.len())).unwrap(), colours);
        let max_size = rng.random_bool(0.3).then(|| rng.random_range(0..20));
        for selection in [
            Selection::all(),
            Selection::all().with_exactly(true),
            Selection::all().with_content(content),
        ] {
            let selected = |array: &[Colour]| {
                let content = content_of(array, colours);
                selection.content().is_none_or(|wanted| wanted == content)
                    && !(selection.exactly() && content.contains(&0))
            };
            let wanted = all.iter().filter(|(array, orbit)| {
                selected(array) && max_size.is_none_or(|size| orbit.size <= size)
            });
            let wanted = wanted.map(|(_, orbit)| orbit.clone()).sorted().dedup().collect_vec();
            for method in [Method::Dense, Method::Prefix, Method::Sparse] {
                let by_width = lanes::levels().into_iter().map(|(_, level)| {
                    let orbits = Orbits(Arc::new(Table::new(action.clone(), level).unwrap()));
                    let listing = orbits.list(selection.clone()).sizes(true).max_size(max_size);
                    let layout = listing.raw_layout();
                    let batches =
                        listing.start(layout.clone(), |batch| batch, Some(method)).unwrap();
                    let read = |(record, size): (&[u8], Option<u64>)| Orbit {
                        least: layout.read(record).collect(),
                        size: size.unwrap(),
                    };
                    batches
                        .flat_map(|batch| batch.unwrap().0.iter().map(read).collect_vec())
                        .collect_vec()
                });
                let listed = by_width
                    .into_iter()
                    .all_equal_value()
                    .expect("every width gives the same order");
                assert_eq!(
                    listed.into_iter().sorted().collect_vec(),
                    wanted,
                    "{method:?} {selection:?} {action:?}"
                );
            }
        }
    }
}

#[test]
fn canon_and_the_symmetry_between_equal_brute_force() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    for _ in 0..150 {
        let action = random_action(&mut rng);
        let all = brute_force(&action);
        for (_, level) in lanes::levels() {
            let orbits = Orbits(Arc::new(Table::new(action.clone(), level).unwrap()));
            for ((array, orbit), (other, other_orbit)) in all.iter().tuple_windows() {
                assert_eq!(orbits.canon(array).unwrap(), *orbit, "{array:?} {action:?}");
                let moved = orbits
                    .symmetry_between(array, other)
                    .unwrap()
                    .map(|symmetry| apply(&symmetry, array));
                assert_eq!(moved.as_ref(), (orbit == other_orbit).then_some(other));
            }
        }
    }
}

#[test]
fn groups_too_wide_for_a_table_agree_with_their_elements() {
    let degree = 6000;
    let orbits = Orbits::new(Action::plain(PermGroup::cyclic(degree).unwrap(), 2)).unwrap();
    assert!(!orbits.0.keeps_columns());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(6);
    for (density, period) in [(0.5, degree), (0.001, degree), (0.999, degree), (0.5, 60)] {
        let array = (0..period)
            .map(|_| rng.random_bool(density).into())
            .collect::<Vec<Colour>>()
            .repeat(degree / period);
        let least = array.repeat(2).windows(degree).min().unwrap().to_vec();
        assert_eq!(orbits.canon(&array).unwrap(), Orbit { least, size: period as u64 });
    }
    let pairs = orbits.list(Selection::all().with_content(vec![degree as u64 - 2, 2]));
    assert_eq!(
        pairs.iter().unwrap().map(|orbit| orbit.unwrap().least).unique().count(),
        degree / 2
    );
}

#[test]
fn a_wrong_tally_is_an_error() {
    let orbits = Orbits::new(Action::plain(PermGroup::cyclic(4).unwrap(), 2)).unwrap();
    let last = orbits.list(Selection::all()).expecting(7u32.into()).iter().unwrap().last().unwrap();
    assert_eq!(last, Err(crate::Error::Tally { listed: 6, counted: 7u32.into() }));
}
