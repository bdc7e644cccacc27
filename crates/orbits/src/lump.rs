//! Numbers the orbits, and shrinks a symmetric transition rule to a matrix on them.

use std::ops::AddAssign;

use itertools::Itertools;

use crate::canon::Canon;
use crate::error::NUMBERED_BYTES;
use crate::size::Large;
use crate::{Colour, Error, Listing, Orbit, Orbits};

/// The orbits of a listing, numbered from 0 in its order.
///
/// ```
/// use orbits::{Lumping, Orbits};
/// use polya::{Action, Selection};
///
/// let ring = Orbits::new(Action::plain(perm::PermGroup::cyclic(3)?, 2))?;
/// let lumping = Lumping::new(&ring.list(Selection::all()))?;
/// // How many ways lead to each orbit by flipping one cell?
/// let flips = lumping.matrix(|array, step| {
///     for cell in 0..array.len() {
///         let mut next = array.to_vec();
///         next[cell] ^= 1;
///         step(&next, 1);
///     }
/// })?;
/// assert_eq!(flips.row(1).collect::<Vec<_>>(), [(0, &1), (2, &2)]);
/// # Ok::<(), orbits::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lumping {
    orbits: Orbits,
    /// The least arrays, end to end.
    arrays: Vec<Colour>,
    sizes: Vec<u64>,
    large: Large,
    /// The orbits' numbers, by the hash of their least arrays.
    numbers: hashbrown::HashTable<u32>,
}

/// A square matrix in compressed sparse rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SparseMatrix<W> {
    /// Where each row starts among the entries, and then their number.
    pub row_starts: Vec<usize>,
    /// Each entry's column, rising within a row.
    pub columns: Vec<usize>,
    /// Each entry's value.
    pub values: Vec<W>,
}

impl<W> SparseMatrix<W> {
    /// The columns and values of one row. Panics if there is no such row.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &W)> {
        (self.row_starts[row]..self.row_starts[row + 1])
            .map(|entry| (self.columns[entry], &self.values[entry]))
    }
}

fn hash(array: &[Colour]) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, array)
}

impl Lumping {
    /// Runs a listing and holds it, in two bytes a cell. Fails past the limit on bytes held.
    pub fn new(listing: &Listing) -> Result<Self, Error> {
        let orbits = listing.orbits().clone();
        let orbit_bytes = 2 * orbits.action().degree() + 16;
        let check = |len: num_bigint::BigUint| NUMBERED_BYTES.check(len * orbit_bytes);
        check(listing.expected_len().unwrap_or_default())?;
        let (mut arrays, mut sizes, mut large) = (Vec::new(), Vec::new(), Large::default());
        let layout = listing.raw_layout();
        for batch in listing.clone().sizes(true).batches(layout.clone(), |batch| batch)? {
            let batch = batch?;
            batch.iter().for_each(|(record, _)| arrays.extend(layout.read(record)));
            large.append(batch.large, sizes.len());
            sizes.extend(batch.sizes);
            check(sizes.len().into())?;
        }
        let mut lumping = Self { orbits, arrays, sizes, large, numbers: Default::default() };
        let mut numbers = hashbrown::HashTable::with_capacity(lumping.len());
        let hash_of = |&number: &u32| hash(lumping.least(number as usize));
        (0..lumping.len() as u32)
            .for_each(|number| _ = numbers.insert_unique(hash_of(&number), number, hash_of));
        lumping.numbers = numbers;
        Ok(lumping)
    }

    /// The number of orbits.
    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    /// Whether there are no orbits.
    pub fn is_empty(&self) -> bool {
        self.sizes.is_empty()
    }

    /// The least array of an orbit. Panics if there is no such orbit.
    pub fn least(&self, number: usize) -> &[Colour] {
        let degree = self.orbits.action().degree();
        &self.arrays[number * degree..][..degree]
    }

    /// One orbit, with its exact size. Panics if there is no such orbit.
    pub fn orbit(&self, number: usize) -> Orbit {
        Orbit::at(self.least(number).to_vec(), &self.sizes, &self.large, number)
    }

    /// The size of each orbit. One past 64 bits stands as `u64::MAX`; see [`orbit`](Self::orbit).
    pub fn sizes(&self) -> &[u64] {
        &self.sizes
    }

    /// The number of an array's orbit, at the cost of one [`Orbits::canon`]. Fails if the array is
    /// malformed or its orbit was not listed.
    pub fn number(&self, array: &[Colour]) -> Result<usize, Error> {
        self.number_with(array, &mut Canon::default())
    }

    fn number_with(&self, array: &[Colour], canon: &mut Canon) -> Result<usize, Error> {
        self.orbits.check(array)?;
        canon.find(&self.orbits, array, false)?;
        let found = self
            .numbers
            .find(hash(canon.least()), |&number| self.least(number as usize) == canon.least());
        found.map(|&number| number as usize).ok_or(Error::NotSelected)
    }

    /// The lumped matrix: entry (i, j) is the total weight from one array of orbit i into orbit j.
    ///
    /// `rule` gets a least array, and calls its second argument with each next array and its
    /// weight. It must respect the symmetry, which is not checked. Fails as
    /// [`number`](Self::number) does for a next array, and costs that much for each.
    pub fn matrix<W: AddAssign + Send>(
        &self,
        rule: impl Fn(&[Colour], &mut dyn FnMut(&[Colour], W)) + Sync,
    ) -> Result<SparseMatrix<W>, Error> {
        const ROWS_PER_TASK: usize = 256;
        let row = |number: usize, canon: &mut Canon| {
            work::checkpoint()?;
            let mut steps = Vec::new();
            rule(self.least(number), &mut |next, weight| {
                steps.push(self.number_with(next, canon).map(|to| (to, weight)))
            });
            let mut steps: Vec<(usize, W)> = steps.into_iter().try_collect()?;
            steps.sort_by_key(|&(to, _)| to);
            let merged = steps.into_iter().coalesce(|mut sum, next| {
                if sum.0 != next.0 {
                    return Err((sum, next));
                }
                sum.1 += next.1;
                Ok(sum)
            });
            Ok::<_, Error>(merged.collect_vec())
        };
        let tasks = work::map(&(0..self.len()).step_by(ROWS_PER_TASK).collect_vec(), |&first| {
            let mut canon = Canon::default();
            (first..self.len())
                .take(ROWS_PER_TASK)
                .map(|number| row(number, &mut canon))
                .collect::<Result<Vec<_>, _>>()
        })?;
        let mut matrix =
            SparseMatrix { row_starts: vec![0], columns: Vec::new(), values: Vec::new() };
        for row in tasks.into_iter().flatten() {
            for (column, value) in row {
                matrix.columns.push(column);
                matrix.values.push(value);
            }
            matrix.row_starts.push(matrix.columns.len());
        }
        Ok(matrix)
    }
}
