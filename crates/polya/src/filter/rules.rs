//! Every rule is one of two kinds: a pattern that must not occur, or a bound on a sum.

use std::hash::Hash;

use itertools::Itertools;
use perm::Perm;
use rustc_hash::FxHashSet;

use crate::Error;
use crate::error::{RULE_SIZE, TOTAL_WEIGHT};

/// A cell with a colour.
pub type Mark = (u32, u32);

/// The weights of some cells' colours must add up to a number in a range.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bound {
    /// In rising order; `None` is every cell, of however many.
    pub cells: Option<Vec<u32>>,
    /// One for each colour.
    pub weights: Vec<i64>,
    /// The least and the greatest sum.
    pub range: (i64, i64),
}

impl Bound {
    /// Sums stay well within this, so it stands for no bound.
    pub const OPEN: i64 = 2 * 10i64.pow(18);

    /// A bound on the cells of one colour.
    pub fn on_colour(
        cells: Option<Vec<u32>>,
        colour: usize,
        colours: usize,
        range: (i64, i64),
    ) -> Self {
        Self { cells, weights: (0..colours).map(|own| (own == colour).into()).collect(), range }
    }

    /// Its cells, of so many in all.
    pub fn cells(&self, degree: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let listed = self.cells.iter().flatten().map(|&cell| cell as usize);
        listed.chain(0..if self.cells.is_none() { degree } else { 0 })
    }

    /// Whether the range holds a sum.
    pub fn admits(&self, sum: i64) -> bool {
        (self.range.0..=self.range.1).contains(&sum)
    }
}

/// Rules on the arrays of one size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    /// Each is by rising cell, with no cell twice.
    patterns: Vec<Vec<Mark>>,
    bounds: Vec<Bound>,
}

impl Rules {
    /// Patterns that give a cell two colours cannot occur, and are dropped.
    ///
    /// Fails past the limits on the size of the rules, and on sums over so many cells.
    pub fn new(
        patterns: impl IntoIterator<Item = Vec<Mark>>,
        mut bounds: Vec<Bound>,
        degree: u64,
    ) -> Result<Self, Error> {
        let mut rules = Self::default();
        let mut size = 0;
        for mut pattern in patterns {
            size += pattern.len() + 4;
            RULE_SIZE.check(size)?;
            pattern.sort_unstable();
            pattern.dedup();
            let is_possible = pattern.iter().tuple_windows().all(|(a, b)| a.0 != b.0);
            rules.patterns.extend(is_possible.then_some(pattern));
        }
        for bound in &mut bounds {
            let heaviest = bound.weights.iter().map(|weight| weight.unsigned_abs()).max();
            TOTAL_WEIGHT.check(u128::from(heaviest.unwrap_or(0)) * u128::from(degree.max(1)))?;
            let open = |end: i64| end.clamp(-Bound::OPEN, Bound::OPEN);
            bound.range = (open(bound.range.0), open(bound.range.1));
            bound.cells = bound.cells.take().filter(|cells| cells.len() as u64 != degree);
        }
        rules.bounds = bounds;
        Ok(rules.tidied())
    }

    fn tidied(self) -> Self {
        let patterns = self.patterns.into_iter().sorted_unstable().dedup().collect();
        let mut bounds = self.bounds;
        bounds.sort_unstable();
        bounds.dedup_by(|next, kept| {
            let is_same_sum = (&next.cells, &next.weights) == (&kept.cells, &kept.weights);
            if is_same_sum {
                kept.range = (kept.range.0.max(next.range.0), kept.range.1.min(next.range.1));
            }
            is_same_sum
        });
        Self { patterns, bounds }
    }

    /// The rules of both.
    pub fn and(mut self, more: Self) -> Self {
        self.patterns.extend(more.patterns);
        self.bounds.extend(more.bounds);
        self.tidied()
    }

    /// The rules with all their images under generators, each given on the cells and on the
    /// colours. Rules that name no cell need only the second. The time is linear in the result.
    pub fn closed(self, generators: &[(Perm, Perm)]) -> Result<Self, Error> {
        let moved = |perm: &Perm, point: u32| perm.image(point as usize) as u32;
        let patterns = closure(self.patterns, generators, Vec::len, |pattern, (g, h)| {
            pattern
                .iter()
                .map(|&(cell, colour)| (moved(g, cell), moved(h, colour)))
                .sorted_unstable()
                .collect()
        })?;
        let size = |bound: &Bound| bound.weights.len() + bound.cells.as_ref().map_or(0, Vec::len);
        let bounds = closure(self.bounds, generators, size, |bound, (g, h)| Bound {
            cells: bound
                .cells
                .as_ref()
                .map(|cells| cells.iter().map(|&cell| moved(g, cell)).sorted_unstable().collect()),
            weights: h.inverse().iter().map(|from| bound.weights[from]).collect(),
            range: bound.range,
        })?;
        Ok(Self { patterns, bounds }.tidied())
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty() && self.bounds.is_empty()
    }

    /// Whether they name no cell, so that an array's content decides them.
    pub fn are_on_contents(&self) -> bool {
        self.patterns.is_empty() && self.bounds.iter().all(|bound| bound.cells.is_none())
    }

    /// The patterns.
    pub fn patterns(&self) -> &[Vec<Mark>] {
        &self.patterns
    }

    /// The bounds.
    pub fn bounds(&self) -> &[Bound] {
        &self.bounds
    }

    /// Whether the bounds that name no cell admit a content.
    pub fn admit(&self, content: &[u64]) -> bool {
        self.bounds.iter().filter(|bound| bound.cells.is_none()).all(|bound| {
            bound.admits(
                bound
                    .weights
                    .iter()
                    .zip(content)
                    .map(|(weight, &cells)| weight * cells as i64)
                    .sum(),
            )
        })
    }

    /// The first pattern that occurs in an array.
    pub fn broken_pattern(&self, array: &[u16]) -> Option<&[Mark]> {
        let occurs = |pattern: &&Vec<Mark>| {
            pattern.iter().all(|&(cell, colour)| u32::from(array[cell as usize]) == colour)
        };
        self.patterns.iter().find(occurs).map(Vec::as_slice)
    }

    /// The first bound that an array breaks, with its sum.
    pub fn broken_bound(&self, array: &[u16]) -> Option<(&Bound, i64)> {
        self.bounds.iter().find_map(|bound| {
            let sum =
                bound.cells(array.len()).map(|cell| bound.weights[usize::from(array[cell])]).sum();
            (!bound.admits(sum)).then_some((bound, sum))
        })
    }

    /// Whether an array keeps every rule, in time linear in their size.
    pub fn hold(&self, array: &[u16]) -> bool {
        self.broken_pattern(array).is_none() && self.broken_bound(array).is_none()
    }
}

fn closure<T: Clone + Eq + Hash, G>(
    mut all: Vec<T>,
    generators: &[G],
    size: impl Fn(&T) -> usize,
    image: impl Fn(&T, &G) -> T,
) -> Result<Vec<T>, Error> {
    let mut seen: FxHashSet<T> = all.iter().cloned().collect();
    let (mut next, mut total) = (0, 0);
    while next < all.len() {
        work::checkpoint()?;
        total += size(&all[next]) + 4;
        RULE_SIZE.check(total + (all.len() - next) * (size(&all[next]) + 4))?;
        for generator in generators {
            let moved = image(&all[next], generator);
            if !seen.contains(&moved) {
                seen.insert(moved.clone());
                all.push(moved);
            }
        }
        next += 1;
    }
    Ok(all)
}
