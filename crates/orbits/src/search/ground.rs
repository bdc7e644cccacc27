//! The colour that most cells must have, as far as contents and quotas tell.

use itertools::Itertools;
use perm::orbit_numbers;
use polya::Action;
use polya::statement::Filter;

use crate::Colour;

/// An array is dilute if at most one cell in this many is marked.
const DILUTE: f64 = 5.0;

#[derive(Clone)]
pub(crate) struct Ground {
    /// For each cell. It is the same throughout an orbit.
    pub(crate) colours: Vec<Colour>,
    /// Roughly the most cells that have another colour.
    pub(crate) marks: f64,
    /// Whether every symmetry keeps it.
    pub(crate) is_fixed: bool,
}

impl Ground {
    pub(crate) fn new(action: &Action, filter: &Filter) -> Self {
        let (degree, count) = (action.degree(), action.colours());
        let orbits = orbit_numbers(action.group().degree(), action.group().generators());
        let content = filter.selection.content();
        let overall = (0..count)
            .map(|colour| content.map_or(1.0, |content| content[colour] as f64 / degree as f64))
            .collect_vec();
        // For the orbits that rules name, the greatest share of the cells that each colour can
        // have.
        let mut shares = rustc_hash::FxHashMap::<u32, Vec<f64>>::default();
        let mut lower = |cell: usize, colour: usize, share: f64| {
            let own = &mut shares.entry(orbits[cell]).or_insert_with(|| overall.clone())[colour];
            *own = share.min(*own);
        };
        for pattern in filter.rules.patterns().iter().filter(|pattern| pattern.len() == 1) {
            lower(pattern[0].0 as usize, pattern[0].1 as usize, 0.0);
        }
        for bound in filter.rules.bounds() {
            if let Ok((colour, 1)) =
                bound.weights.iter().enumerate().filter(|(_, weight)| **weight != 0).exactly_one()
            {
                let cells = bound.cells(degree).count() as f64;
                for cell in bound.cells(degree) {
                    lower(cell, colour, bound.range.1 as f64 / cells);
                    (0..count)
                        .filter(|&other| other != colour && bound.range.0 > 0)
                        .for_each(|other| lower(cell, other, 1.0 - bound.range.0 as f64 / cells));
                }
            }
        }
        let commonest = |shares: &[f64]| {
            let colour = shares.iter().position_max_by(|a, b| a.total_cmp(b)).unwrap_or(0);
            (
                colour as Colour,
                (shares.iter().sum::<f64>() - shares.get(colour).unwrap_or(&0.0)).min(1.0),
            )
        };
        let (usual, named) =
            (commonest(&overall), shares.iter().map(|(orbit, shares)| (orbit, commonest(shares))));
        let named: rustc_hash::FxHashMap<_, _> = named.collect();
        let (colours, marks): (Vec<Colour>, Vec<f64>) =
            orbits[..degree].iter().map(|orbit| *named.get(orbit).unwrap_or(&usual)).unzip();
        let is_fixed = |&colour: &Colour| {
            let point = degree + usize::from(colour);
            action
                .group()
                .generators()
                .iter()
                .all(|g| g.degree() <= point || g.image(point) == point)
        };
        Self { is_fixed: colours.iter().all(is_fixed), marks: marks.iter().sum(), colours }
    }

    pub(crate) fn is_dilute(&self) -> bool {
        self.is_fixed && DILUTE * self.marks <= self.colours.len() as f64 + 1e-6
    }
}
