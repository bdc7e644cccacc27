//! The least image of an array by a backtrack search, for a group of any order.
//!
//! One search, [`backtrack`], goes through one of three spaces: a [`matrix`] whose lines can be
//! sorted, or a stabiliser chain by its [`cells`] or by the array's [`marks`].

mod backtrack;
mod cells;
mod descent;
mod marks;
mod matrix;
mod split;

use std::cmp::Ordering;
use std::sync::OnceLock;

use itertools::Itertools;
use num_bigint::BigUint;
use perm::{Perm, PermGroup, Rung};
use polya::Action;
use work::cached;

pub(crate) use matrix::Grid;

use crate::Error;
use crate::majority::majority;
use backtrack::Backtrack;
use cells::{Cells, Names};
use descent::Descent;
use marks::{Chain, Marks};
use matrix::Matrix;
use split::Split;

/// Here colours are wider than elsewhere, to leave room for a blank that no symmetry moves.
pub(crate) type Shade = u32;

#[derive(Debug)]
pub(crate) struct Searcher {
    action: Action,
    split: Split,
    /// The set of each renamed colour.
    set_of: Vec<u32>,
    by_cells: OnceLock<Chain>,
    by_slices: OnceLock<Chain>,
}

/// Room to search in.
#[derive(Clone, Default)]
pub(crate) struct Buffers {
    backtrack: Backtrack,
    matrix: matrix::Buffers,
    variant: Vec<Shade>,
}

/// What a search finds.
#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) least: Vec<Shade>,
    /// It takes the array to the least.
    pub(crate) element: Perm,
    pub(crate) stabiliser: BigUint,
    /// They generate the array's stabiliser, if they were asked for.
    pub(crate) generators: Vec<Perm>,
}

/// Where a search went, which says what its points are.
#[derive(Clone, Copy)]
enum Route {
    Matrix(Grid),
    Chain { offset: usize },
}

fn apply(element: &Perm, array: &[Shade], image: &mut Vec<Shade>) {
    image.resize(array.len(), 0);
    for (to, &colour) in element.iter().zip(array) {
        let point = array.len() + colour as usize;
        image[to] = if point < element.degree() {
            (element.image(point) - array.len()) as Shade
        } else {
            colour
        };
    }
}

fn perm_of(images: &[u32]) -> Result<Perm, Error> {
    Ok(Perm::from_images(images.iter().map(|&image| image as usize))?)
}

/// The ground, if the array is best seen as marks on one.
fn ground(array: &[Shade]) -> Option<Shade> {
    let ground = majority(array)?;
    let marks = array.iter().filter(|&&colour| colour != ground).count();
    (marks <= 64 && 3 * marks <= array.len()
        || 8 * marks <= array.len() && marks * array.len() <= 20_000_000)
        .then_some(ground)
}

impl Searcher {
    pub(crate) fn new(action: &Action) -> Result<Self, Error> {
        let split = Split::new(action)?;
        let mut set_of = vec![0; split.renamed.iter().map(Vec::len).sum()];
        (0..)
            .zip(&split.renamed)
            .for_each(|(number, set)| set.iter().for_each(|&colour| set_of[colour] = number));
        Ok(Self {
            action: action.clone(),
            split,
            set_of,
            by_cells: OnceLock::new(),
            by_slices: OnceLock::new(),
        })
    }

    /// The matrix whose lines are sorted, and the number of variants beside.
    pub(crate) fn grid(&self) -> Option<(Grid, usize)> {
        self.split.grid.map(|grid| (grid, self.split.variants.len()))
    }

    /// The chain of the symmetries that change no colour, with the cells in order as its base.
    pub(crate) fn rungs(&self) -> Result<&[Rung], Error> {
        Ok(&self.chain(false)?.rungs)
    }

    fn chain(&self, by_slices: bool) -> Result<&Chain, Error> {
        match by_slices && self.split.cells.recipe().is_some() {
            true => cached(&self.by_slices, || Chain::of_slices(&self.split.cells)),
            false => cached(&self.by_cells, || Chain::of_cells(&self.split.cells)),
        }
    }

    /// Searches one variant, which is in the buffers, against the best array so far.
    fn search(
        &self,
        best: Option<&[Shade]>,
        only_tests: bool,
        own: &mut Buffers,
    ) -> Result<(Ordering, Route), Error> {
        let (Buffers { backtrack, matrix, variant }, split) = (own, &self.split);
        let word = &mut backtrack.word.least;
        word.clear();
        if let Some(grid) = split.grid {
            best.into_iter().for_each(|best| grid.spread(best, word));
            grid.spread(variant, &mut matrix.entries);
            return Ok((
                backtrack.run(&mut Matrix { grid, own: matrix }, only_tests)?,
                Route::Matrix(grid),
            ));
        }
        let is_plain = split.renamed.is_empty() && !split.cells.generators().is_empty();
        // Marks that go early prune by themselves.
        if let Some(ground) = is_plain.then(|| ground(variant)).flatten() {
            let chain = self.chain(variant.iter().any(|&colour| colour > ground))?;
            best.into_iter().for_each(|best| marks::word_of(best, ground, chain.offset, word));
            return Ok((
                backtrack.run(&mut Marks::new(chain, variant, ground), only_tests)?,
                Route::Chain { offset: chain.offset },
            ));
        }
        word.extend(best.into_iter().flatten().map(|&colour| u64::from(colour)));
        let descent = Descent::new(self.rungs()?, variant.len());
        let mut cells = Cells { descent, array: variant, names: self.names(), named: Vec::new() };
        Ok((backtrack.run(&mut cells, only_tests)?, Route::Chain { offset: 0 }))
    }

    fn names(&self) -> Names<'_> {
        Names::new(&self.split.renamed, &self.set_of)
    }

    /// Whether no symmetry makes the array less.
    pub(crate) fn is_least(&self, array: &[Shade], own: &mut Buffers) -> Result<bool, Error> {
        for variant in &self.split.variants {
            apply(variant, array, &mut own.variant);
            if self.search(Some(array), true, own)?.0 == Ordering::Less {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// After an array has proved to be least: whether each cell is the first of its orbit under the
    /// array's stabiliser, if the search went along a chain and so knows.
    pub(crate) fn leading_cells(&self, own: &Buffers) -> Option<Vec<bool>> {
        let split = &self.split;
        (split.grid.is_none() && split.variants.len() == 1 && split.renamed.is_empty())
            .then_some(())?;
        let (degree, backtrack) = (self.action.degree(), &own.backtrack);
        let (offset, mut orbits) = (backtrack.best.len() - degree, perm::Partition::new(degree));
        for images in &backtrack.automorphisms {
            images[offset..]
                .iter()
                .enumerate()
                .for_each(|(cell, &image)| _ = orbits.join(cell, image as usize - offset));
        }
        Some((0..degree).map(|cell| orbits.leader(cell) == cell).collect())
    }

    /// The symmetry that moves a route's points so, and renames an array's colours as they then
    /// first occur.
    fn element(&self, route: Route, points: Perm, array: &[Shade]) -> Result<Perm, Error> {
        let cells = match route {
            Route::Matrix(grid) => grid.on_cells(&points)?,
            Route::Chain { offset } => {
                Perm::from_images(points.iter().skip(offset).map(|point| point - offset))?
            }
        };
        let (mut names, colours) = (self.names(), self.action.group().degree() - array.len());
        if !self.set_of.is_empty() {
            cells.inverse().iter().for_each(|source| _ = names.name(array[source]));
        }
        Ok(cells.beside(&Perm::from_images(
            (0..colours as Shade).map(|colour| names.name(colour) as usize),
        )?))
    }

    /// The stabiliser's part that the last search went through: its order, and perhaps generators.
    fn stabiliser(
        &self,
        route: Route,
        own: &mut Buffers,
        to_least: Option<&Perm>,
    ) -> Result<(BigUint, Vec<Perm>), Error> {
        let Buffers { backtrack, matrix, variant } = own;
        let (twins, mut unused) = match route {
            Route::Matrix(grid) => {
                (Matrix { grid, own: matrix }.twins(&backtrack.best), Vec::new())
            }
            Route::Chain { .. } => (Vec::new(), self.split.renamed.clone()),
        };
        unused
            .iter_mut()
            .for_each(|set| set.retain(|&colour| !variant.contains(&(colour as Shade))));
        let factors = twins.iter().chain(&unused).flat_map(|set| 2..=set.len());
        let order = factors
            .map(BigUint::from)
            .tree_reduce(|a, b| a * b)
            .map_or(backtrack.order(), |free| free * backtrack.order());
        let Some(to_least) = to_least else { return Ok((order, Vec::new())) };

        // Each automorphism, followed by the way to the least array, is another way there.
        let (way, back) = (perm_of(&backtrack.best)?.inverse(), to_least.inverse());
        let mut moves: Vec<Perm> =
            backtrack.automorphisms.iter().map(|images| perm_of(images)).try_collect()?;
        moves.extend_from_slice(PermGroup::young(way.degree(), &twins)?.generators());
        let other_way = |points: &Perm| {
            Ok::<_, Error>(self.element(route, points.then(&way), variant)?.then(&back))
        };
        let mut generators: Vec<Perm> = moves.iter().map(other_way).try_collect()?;
        let renamings = PermGroup::young(self.set_of.len(), &unused)?;
        generators.extend(
            renamings
                .generators()
                .iter()
                .map(|renaming| Perm::identity(variant.len()).beside(renaming)),
        );
        Ok((order, generators))
    }

    pub(crate) fn find(
        &self,
        array: &[Shade],
        with_generators: bool,
        own: &mut Buffers,
    ) -> Result<Found, Error> {
        let (mut best, mut ties) = (None::<Found>, 0usize);
        for variant in &self.split.variants {
            apply(variant, array, &mut own.variant);
            let (order, route) =
                self.search(best.as_ref().map(|best| &best.least[..]), false, own)?;
            let element =
                || self.element(route, perm_of(&own.backtrack.best)?.inverse(), &own.variant);
            match (order, &mut best) {
                (Ordering::Greater, _) => {}
                (Ordering::Equal, Some(best)) => {
                    ties += 1;
                    if with_generators {
                        best.generators
                            .push(variant.then(&element()?).then(&best.element.inverse()));
                    }
                }
                _ => {
                    let (element, mut least) = (element()?, Vec::new());
                    apply(&element, &own.variant, &mut least);
                    let (stabiliser, generators) =
                        self.stabiliser(route, own, with_generators.then_some(&element))?;
                    let generators = generators
                        .iter()
                        .map(|g| variant.then(g).then(&variant.inverse()))
                        .collect();
                    (best, ties) = (
                        Some(Found {
                            least,
                            element: variant.then(&element),
                            stabiliser,
                            generators,
                        }),
                        1,
                    );
                }
            }
        }
        let best = best.expect("the first variant has nothing to beat");
        Ok(Found { stabiliser: best.stabiliser * ties, ..best })
    }
}
