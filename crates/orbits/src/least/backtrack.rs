//! A search for the least word that keeps ties, and skips the repeats of a branch.
//!
//! Two leaves with the same word differ by an automorphism. The search then goes back to where
//! their paths parted, and from then on tries only one child from each orbit of the automorphisms
//! that fix the path. Take `0101` under `D4`. The first cell may come from cell 0 or 2. Under 0,
//! both directions give `0101`, which yields a mirror. The first leaf under 2 yields the half turn,
//! and the second is skipped. Along the best path the orbits have 2 and 2 children: the stabiliser
//! has 4.

use std::cmp::Ordering;

use num_bigint::BigUint;
use perm::Partition;

use crate::Error;

/// Automorphisms of an abandoned best leaf are dropped once they hold this many images.
const KEPT_IMAGES: usize = 1 << 23;

/// The point that a child moves into place, and whatever else its space needs to enter it.
pub(super) type Child = (u32, u32);

/// The cosets of a group as a tree, whose paths spell the images of one array.
pub(super) trait Space {
    /// Writes what all images share, and tells whether that can still be least.
    fn start(&mut self, word: &mut Word) -> bool;

    /// Adds the children that might be least, the likeliest first. Returns false at a leaf.
    fn children(&mut self, word: &Word, children: &mut Vec<Child>) -> Result<bool, Error>;

    /// Goes down, and tells whether that can still be least. Either way, `leave` follows.
    fn enter(&mut self, child: Child, word: &mut Word) -> bool;

    fn leave(&mut self);

    /// At a leaf, the point that goes to each place.
    fn sources(&self, sources: &mut Vec<u32>);
}

/// The least word so far, and how far the current path has spelled it.
#[derive(Clone, Default)]
pub(super) struct Word {
    pub(super) least: Vec<u64>,
    at: usize,
    is_lowered: bool,
}

impl Word {
    /// Spells on, unless that makes the word greater.
    #[inline]
    pub(super) fn extend(&mut self, mut letters: impl Iterator<Item = u64>) -> bool {
        letters.all(|letter| {
            match self.least.get(self.at).map_or(Ordering::Less, |least| letter.cmp(least)) {
                Ordering::Greater => return false,
                Ordering::Equal => {}
                Ordering::Less => {
                    self.least.truncate(self.at);
                    self.least.push(letter);
                    self.is_lowered = true;
                }
            }
            self.at += 1;
            true
        })
    }

    /// Whether a whole word is no greater.
    pub(super) fn admits(&self, whole: &[u64]) -> bool {
        self.least.is_empty() || *whole <= *self.least
    }
}

#[derive(Clone)]
struct Level {
    /// Its children start here, and run to the next level's.
    first: usize,
    next: usize,
    at: usize,
    /// The orbits of the children under the first `merged` automorphisms, if any fixes the path.
    orbits: Option<Partition>,
    merged: usize,
}

/// The result of a search, and buffers for the next.
#[derive(Clone, Default)]
pub(super) struct Backtrack {
    /// It may be set beforehand, as a word to match or beat.
    pub(super) word: Word,
    /// The sources of the least leaf.
    pub(super) best: Vec<u32>,
    pub(super) automorphisms: Vec<Vec<u32>>,
    /// The sizes of the orbits along its path.
    orbit_sizes: Vec<usize>,
    best_path: Vec<usize>,
    levels: Vec<Level>,
    children: Vec<Child>,
    scratch: Vec<u32>,
}

impl Backtrack {
    /// How the least leaf compares with the word that was set. If `only_tests`, the search ends as
    /// soon as it is known to be less.
    pub(super) fn run(
        &mut self,
        space: &mut impl Space,
        only_tests: bool,
    ) -> Result<Ordering, Error> {
        (self.word.at, self.word.is_lowered) = (0, false);
        self.automorphisms.clear();
        self.levels.clear();
        self.children.clear();
        let (mut outcome, mut on_best_path) = (Ordering::Greater, 0);
        let mut is_open = space.start(&mut self.word);
        loop {
            if only_tests && self.word.is_lowered {
                return Ok(Ordering::Less);
            }
            let first = self.children.len();
            if is_open && space.children(&self.word, &mut self.children)? {
                self.levels.push(Level {
                    first,
                    next: first,
                    at: self.word.at,
                    orbits: None,
                    merged: 0,
                });
            } else {
                if is_open && (self.word.is_lowered || outcome == Ordering::Greater) {
                    let is_lowered = std::mem::take(&mut self.word.is_lowered);
                    outcome = if is_lowered { Ordering::Less } else { Ordering::Equal };
                    self.take_as_best(space);
                    on_best_path = self.levels.len();
                } else if is_open {
                    self.add_automorphism(space);
                    for level in self.levels.drain(on_best_path..).rev() {
                        self.children.truncate(level.first);
                        space.leave();
                    }
                }
                if self.levels.is_empty() {
                    return Ok(outcome);
                }
                space.leave();
            }
            let child = loop {
                if let Some(child) = self.next_child() {
                    break child;
                }
                if on_best_path == self.levels.len() {
                    on_best_path -= 1;
                    self.measure_best_orbit();
                }
                self.children.truncate(self.levels.pop().map_or(0, |level| level.first));
                if self.levels.is_empty() {
                    return Ok(outcome);
                }
                space.leave();
            };
            work::checkpoint()?;
            is_open = space.enter(child, &mut self.word);
        }
    }

    /// The order of the group that the automorphisms generate.
    pub(super) fn order(&self) -> BigUint {
        self.orbit_sizes.iter().copied().product()
    }

    fn take_as_best(&mut self, space: &impl Space) {
        space.sources(&mut self.best);
        self.orbit_sizes.clear();
        self.best_path.clear();
        self.best_path.extend(self.levels.iter().map(|level| level.next - 1 - level.first));
        if self.automorphisms.len() * self.best.len() > KEPT_IMAGES {
            self.automorphisms.clear();
            self.levels.iter_mut().for_each(|level| (level.orbits, level.merged) = (None, 0));
        }
    }

    fn add_automorphism(&mut self, space: &impl Space) {
        space.sources(&mut self.scratch);
        let mut images = vec![0; self.best.len()];
        self.best.iter().zip(&self.scratch).for_each(|(&from, &to)| images[from as usize] = to);
        self.automorphisms.push(images);
    }

    /// Brings the deepest level's orbits up to date.
    fn merge(&mut self) {
        let Some((level, above)) = self.levels.split_last_mut() else { return };
        let own = &self.children[level.first..];
        let path = above.iter().map(|level| self.children[level.next - 1].0);
        let fixes_path =
            |images: &&Vec<u32>| path.clone().all(|point| images[point as usize] == point);
        for images in self.automorphisms[level.merged..].iter().filter(fixes_path) {
            let orbits = level.orbits.get_or_insert_with(|| Partition::new(own.len()));
            self.scratch.resize(images.len(), 0);
            (0..).zip(own).for_each(|(place, child)| self.scratch[child.0 as usize] = place);
            for (place, child) in own.iter().enumerate() {
                orbits.join(place, self.scratch[images[child.0 as usize] as usize] as usize);
            }
        }
        level.merged = self.automorphisms.len();
    }

    fn next_child(&mut self) -> Option<Child> {
        let level = self.levels.last().filter(|level| level.next < self.children.len())?;
        if level.next > level.first {
            self.merge();
        }
        let level = self.levels.last_mut()?;
        self.word.at = level.at;
        while let Some(&child) = self.children.get(level.next) {
            let place = level.next - level.first;
            level.next += 1;
            if level.orbits.as_mut().is_none_or(|orbits| orbits.leader(place) == place) {
                return Some(child);
            }
        }
        None
    }

    fn measure_best_orbit(&mut self) {
        let depth = self.levels.len() - 1;
        let count = self.children.len() - self.levels[depth].first;
        if count > 1 {
            self.merge();
        }
        if let Some(orbits) = &mut self.levels[depth].orbits {
            let best = orbits.leader(self.best_path[depth]);
            self.orbit_sizes.push((0..count).filter(|&place| orbits.leader(place) == best).count());
        }
    }
}
