//! Samples are uniform over orbits.

use itertools::Itertools;
use symmetry::{Options, Tile};

use crate::support::{group, polya};

const DRAWS_EACH: usize = 60;

/// Whether Pearson's statistic is within about 4.5 standard deviations of what uniform draws give.
fn fits_uniform(counts: &[usize]) -> bool {
    let statistic: f64 = counts
        .iter()
        .map(|&count| (count as f64 - DRAWS_EACH as f64).powi(2) / DRAWS_EACH as f64)
        .sum();
    let freedom = counts.len() as f64 - 1.0;
    statistic < freedom + 4.5 * (2.0 * freedom).sqrt() + 5.0
}

#[test]
fn samples_fit_the_uniform_law_and_uniform_arrays_do_not() {
    let cases = [
        ("D3xD3", Options::new()),
        // The three involutions have one cycle type, but are not conjugate.
        ("C2xC2", Options::new().colours(3)),
        ("pairs(S5)", Options::new()),
        ("D3xD4", Options::new().ones(6)),
        ("D8", Options::new().content(vec![2, 2, 4])),
        ("C6", Options::new().colours(3).swap(true)),
        ("D6", Options::new().content(vec![2, 2, 2]).swap(true)),
        ("C8", Options::new().content(vec![2, 4, 2]).colour_group(group("C3"))),
        ("D5", Options::new().colours(3).exactly(true)),
        ("S8", Options::new().colours(7).exactly(true)),
        ("C7", Options::new().colours(6).exactly(true).swap(true)),
        ("torus(2,2,p4m)", Options::new().tiles(vec![Tile::Truchet])),
        ("C2xC4", Options::new().aperiodic(true)),
    ];
    for (seed, (text, options)) in cases.into_iter().enumerate() {
        let colourings = group(text).colourings(&options).unwrap();
        let orbits = colourings.list().unwrap().iter().unwrap().map(Result::unwrap).collect_vec();
        let draws = DRAWS_EACH * orbits.len();
        let drawn = colourings
            .samples(seed as u64)
            .unwrap()
            .take(draws)
            .map(|orbit| orbit.unwrap().least)
            .counts();
        let counts =
            orbits.iter().map(|orbit| drawn.get(&orbit.least).copied().unwrap_or(0)).collect_vec();
        assert_eq!(counts.iter().sum::<usize>(), draws, "{text}");
        assert!(fits_uniform(&counts), "{text} {options:?}: {counts:?}");
        if seed < 4 {
            let arrays: u64 = orbits.iter().map(|orbit| orbit.size).sum();
            assert!(
                !fits_uniform(
                    &orbits
                        .iter()
                        .map(|orbit| draws * orbit.size as usize / arrays as usize)
                        .collect_vec()
                ),
                "{text}"
            );
        }
    }
}

#[test]
fn a_seed_repeats_a_sample_where_listing_is_hopeless() {
    let sample = polya("sample D20xD20 -n 5 --seed 1 --ones 100");
    assert_eq!(sample.lines().filter(|line| line.matches('1').count() == 100).unique().count(), 5);
    assert_eq!(polya("sample D20xD20 -n 5 --seed 1 --ones 100 --threads 1"), sample);
    assert_ne!(polya("sample D20xD20 -n 5 --seed 2 --ones 100"), sample);
}
