//! Every search, at every vector width, against brute force.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use perm::{Perm, PermGroup};
use polya::statement::{Bound, Condition, Filter, Problem, Report, Rules};
use polya::{Action, Selection};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::plan::Method;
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
            let orbit = Orbit::new(array, members.len().into());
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

fn small_action(rng: &mut Xoshiro256PlusPlus) -> Action {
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

/// Matrices, graphs and many swapped colours have searches of their own.
fn random_action(rng: &mut Xoshiro256PlusPlus) -> Action {
    let (s, d) = (|n| PermGroup::symmetric(n).unwrap(), |n| PermGroup::dihedral(n).unwrap());
    let matrix =
        |axes: &[PermGroup], lists: &[Vec<usize>]| PermGroup::product(axes, lists).unwrap();
    let (cells, colours) = match rng.random_range(0..24) {
        0 | 1 => (matrix(&[s(rng.random_range(1..5)), s(rng.random_range(1..4))], &[]), 2),
        2 => (matrix(&[s(3), s(3)], &[vec![0, 1]]), 2),
        3 => (matrix(&[s(2), d(4)], &[]), 3),
        4 => (matrix(&[d(4), s(3)], &[]), 2),
        5 | 6 => (s(rng.random_range(3..6)).on_subsets(2).unwrap(), 2),
        7 => (s(4).on_subsets(2).unwrap(), 3),
        8 => (s(4).on_arcs().unwrap(), 2),
        9 => (s(3).on_tuples(2).unwrap(), 2),
        10 => return Action::independent(&d(4), &s(5)).unwrap(),
        11 => (matrix(&[s(2), s(2), s(3)], &[vec![0, 1]]), 2),
        _ => return small_action(rng),
    };
    match rng.random_bool(0.25) {
        true => Action::independent(&cells, &s(colours)).unwrap(),
        false => Action::plain(cells, colours),
    }
}

fn random_rules(action: &Action, rng: &mut Xoshiro256PlusPlus) -> Rules {
    let (degree, colours) = (action.degree() as u32, action.colours());
    let count =
        |rng: &mut Xoshiro256PlusPlus| if degree == 0 { 0 } else { rng.random_range(0..5) / 3 };
    let (mut patterns, mut bounds) = (Vec::new(), Vec::new());
    for _ in 0..count(rng) {
        let marks = 0..rng.random_range(1..4);
        patterns.push(
            marks
                .map(|_| (rng.random_range(0..degree), rng.random_range(0..colours as u32)))
                .collect(),
        );
    }
    for _ in 0..count(rng) {
        let cells =
            rng.random_bool(0.6).then(|| (0..degree).filter(|_| rng.random_bool(0.4)).collect());
        let weights = (0..colours).map(|_| rng.random_range(-1..2)).collect();
        let least = rng.random_range(-2..2);
        bounds.push(Bound { cells, weights, range: (least, least + rng.random_range(0..4)) });
    }
    let generators = action.group().generators().iter().map(|g| action.parts(g)).collect_vec();
    Rules::new(patterns, bounds, degree.into()).unwrap().closed(&generators).unwrap()
}

fn content_of(array: &[Colour], colours: usize) -> Vec<u64> {
    (0..colours as Colour)
        .map(|colour| array.iter().filter(|&&c| c == colour).count() as u64)
        .collect()
}

#[test]
fn every_method_and_width_equals_brute_force() {
    use Method::{Dense, Orderly, Prefix, Rows, Sparse, Symmetric};
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    for _ in 0..200 {
        let action = random_action(&mut rng);
        let (colours, all, order) =
            (action.colours(), brute_force(&action), action.group().order().unwrap());
        let content = content_of(all.keys().nth(rng.random_range(0..all.len())).unwrap(), colours);
        let (max_size, aperiodic) =
            (rng.random_bool(0.3).then(|| rng.random_range(0..20)), rng.random_bool(0.15));
        let rules = Arc::new(random_rules(&action, &mut rng));
        for selection in [
            Selection::all(),
            Selection::all().with_exactly(true),
            Selection::all().with_content(content),
        ] {
            let selected = |array: &[Colour]| {
                let content = content_of(array, colours);
                selection.content().is_none_or(|wanted| wanted == content)
                    && !(selection.exactly() && content.contains(&0))
                    && rules.hold(array)
            };
            let wanted = all.iter().filter(|(array, orbit)| {
                selected(array)
                    && max_size.is_none_or(|size| orbit.size <= size)
                    && (!aperiodic || orbit.exact_size() == order)
            });
            let wanted = wanted.map(|(_, orbit)| orbit.clone()).sorted().dedup().collect_vec();
            let condition = Condition { max_size, aperiodic, ..Condition::default() };
            let problem = Problem::new(
                &action,
                Filter { selection: selection.clone(), rules: rules.clone(), condition },
            )
            .unwrap();
            let counted: polya::BigUint =
                problem.tally(Report::Total, None).unwrap().into_values().sum();
            assert_eq!(counted, wanted.len().into(), "{problem:?}");
            for method in [Dense, Prefix, Sparse, Symmetric, Rows, Orderly] {
                let by_width = lanes::levels().into_iter().map(|(_, level)| {
                    let orbits = Orbits::with(
                        action.clone(),
                        level,
                        Some(!matches!(method, Rows | Orderly)),
                    )
                    .unwrap();
                    let listing = orbits.list_of(&problem).sizes(true);
                    let layout = listing.raw_layout();
                    let (batches, _) =
                        listing.start(layout.clone(), |batch| batch, Some(method)).unwrap();
                    let read = |(record, size): (&[u8], Option<u64>)| {
                        Orbit::new(layout.read(record).collect(), size.unwrap().into())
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
                    "{method:?} {:?} {action:?}",
                    problem.filter()
                );
            }
        }
    }
}

#[test]
fn the_table_and_the_search_equal_brute_force() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    for _ in 0..150 {
        let action = random_action(&mut rng);
        let all = brute_force(&action);
        let tables = lanes::levels().into_iter().map(|(_, level)| (level, true));
        for (level, by_table) in tables.chain([(lanes::chosen_level(), false)]) {
            let orbits = Orbits::with(action.clone(), level, Some(by_table)).unwrap();
            for ((array, orbit), (other, other_orbit)) in
                all.iter().tuple_windows().step_by(1 + all.len() / 300)
            {
                assert_eq!(orbits.canon(array).unwrap(), *orbit, "{by_table} {array:?} {action:?}");
                let moved = orbits
                    .symmetry_between(array, other)
                    .unwrap()
                    .map(|symmetry| apply(&symmetry, array));
                assert_eq!(moved.as_ref(), (orbit == other_orbit).then_some(other));
                let fixing = orbits.stabiliser(array).unwrap().generators().to_vec();
                assert!(fixing.iter().all(|g| apply(&action.parts(g), array) == *array));
                let generated =
                    PermGroup::new(action.group().degree(), fixing).unwrap().order().unwrap();
                assert_eq!(
                    generated * orbit.size,
                    action.group().order().unwrap(),
                    "{by_table} {array:?} {action:?}"
                );
            }
        }
    }
}

#[test]
fn groups_too_wide_for_a_table_agree_with_their_elements() {
    let degree = 6000;
    let orbits = Orbits::new(Action::plain(PermGroup::cyclic(degree).unwrap(), 2)).unwrap();
    assert!(!orbits.table().unwrap().keeps_columns());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(6);
    for (density, period) in [(0.5, degree), (0.001, degree), (0.999, degree), (0.5, 60)] {
        let array = (0..period)
            .map(|_| rng.random_bool(density).into())
            .collect::<Vec<Colour>>()
            .repeat(degree / period);
        let least = array.repeat(2).windows(degree).min().unwrap().to_vec();
        assert_eq!(orbits.canon(&array).unwrap(), Orbit::new(least, period.into()));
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
