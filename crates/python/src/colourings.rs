//! A group with its colours, and the questions that are put to it.

use pyo3::prelude::*;
use symmetry::{BigUint, Colour, Error, Listing, Options, Tile};

use crate::arrays::{Batches, Lumping, Packed, unpack};
use crate::call::{Threads, call, raised};
use crate::group::Group;

const BREAKDOWN_BYTES: work::Limit =
    work::Limit::new("bytes of a breakdown held in Python", 1 << 30);

/// The keywords that every method takes, already checked for type.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Keywords {
    colours: Option<u64>,
    exactly: bool,
    ones: Option<u64>,
    content: Option<Vec<u64>>,
    modulus: Option<BigUint>,
    weights: Option<Vec<i64>>,
    swap: bool,
    colour_group: Option<Py<Group>>,
    aperiodic: bool,
    tiles: Option<Vec<String>>,
    threads: Threads,
}

/// `sorted`, `max_size` and `shard`.
type Narrowing = (bool, Option<u64>, (u64, u64));

#[pyclass(frozen, module = "polya._native")]
pub(crate) struct Colourings {
    colourings: symmetry::Colourings,
    threads: Threads,
}

impl Colourings {
    fn listing(&self, (sorted, max_size, (shard, shards)): Narrowing) -> Result<Listing, Error> {
        Ok(self
            .colourings
            .list()?
            .sizes(true)
            .sorted(sorted)
            .max_size(max_size)
            .shard(shard, shards))
    }
}

#[pymethods]
impl Colourings {
    #[new]
    fn new(group: &Group, keywords: Keywords) -> PyResult<Self> {
        let tiles = keywords
            .tiles
            .map(|names| names.iter().map(|name| name.parse()).collect::<Result<Vec<Tile>, _>>());
        let options = Options::new()
            .colours(keywords.colours)
            .exactly(keywords.exactly)
            .ones(keywords.ones)
            .content(keywords.content)
            .modulus(keywords.modulus)
            .weights(keywords.weights)
            .swap(keywords.swap)
            .colour_group(keywords.colour_group.map(|group| group.get().0.clone()))
            .aperiodic(keywords.aperiodic)
            .tiles(tiles.transpose().map_err(raised)?);
        Ok(Self {
            colourings: group.0.colourings(&options).map_err(raised)?,
            threads: keywords.threads,
        })
    }

    fn colours(&self) -> u64 {
        self.colourings.colours()
    }

    fn count(&self, py: Python<'_>) -> PyResult<BigUint> {
        call(py, self.threads, || self.colourings.count())
    }

    fn breakdown(&self, py: Python<'_>) -> PyResult<Vec<(Vec<i64>, BigUint)>> {
        call(py, self.threads, || {
            let (mut rows, mut bytes) = (Vec::new(), 0);
            for row in self.colourings.breakdown::<BigUint>()? {
                let row = row?;
                bytes += 200 + 16 * row.key.len() as u64 + row.orbits.bits() / 8;
                BREAKDOWN_BYTES.check(bytes)?;
                rows.push((row.key, row.orbits));
            }
            Ok(rows)
        })
    }

    fn batches(&self, py: Python<'_>, narrowing: Narrowing) -> PyResult<Batches> {
        call(py, self.threads, || Batches::new(&self.listing(narrowing)?))
    }

    fn lumping(&self, py: Python<'_>) -> PyResult<Lumping> {
        call(py, self.threads, || Ok(Lumping(symmetry::Lumping::new(&self.colourings.list()?)?)))
    }

    fn sample(&self, py: Python<'_>, number: usize, seed: u64) -> PyResult<Packed> {
        call(py, self.threads, || {
            self.colourings.samples(seed)?.take(number).map(|orbit| Ok(orbit?)).collect()
        })
    }

    fn canon(&self, py: Python<'_>, cells: &[u8], len: usize) -> PyResult<Packed> {
        call(py, self.threads, || {
            unpack(cells, len).map(|array| self.colourings.canon(&array?)).collect()
        })
    }

    fn symmetry_between(
        &self,
        py: Python<'_>,
        start: Vec<Colour>,
        end: Vec<Colour>,
    ) -> PyResult<Option<(Vec<usize>, Vec<usize>)>> {
        let symmetry = call(py, self.threads, || self.colourings.symmetry_between(&start, &end))?;
        Ok(symmetry.map(|(cells, colours)| (cells.iter().collect(), colours.iter().collect())))
    }

    fn read(&self, py: Python<'_>, text: &str) -> PyResult<Vec<Colour>> {
        call(py, self.threads, || self.colourings.array_text()?.read(text))
    }

    fn write(&self, py: Python<'_>, array: Vec<Colour>) -> PyResult<String> {
        call(py, self.threads, || Ok(self.colourings.array_text()?.to_text(&array)))
    }

    fn picture(&self, py: Python<'_>, cells: &[u8], len: usize, sizes: bool) -> PyResult<String> {
        call(py, self.threads, || {
            let mut sheet = self.colourings.sheet(sizes)?;
            sheet.check_room(len)?;
            for array in unpack(cells, len) {
                let array = array?;
                let mut orbit = self.colourings.canon(&array)?;
                orbit.least = array;
                sheet.add(orbit)?;
            }
            Ok(sheet.to_string())
        })
    }

    fn listing_picture(
        &self,
        py: Python<'_>,
        narrowing: Narrowing,
        sizes: bool,
    ) -> PyResult<String> {
        call(py, self.threads, || {
            let mut sheet = self.colourings.sheet(sizes)?;
            sheet.add_listing(&self.listing(narrowing)?)?;
            Ok(sheet.to_string())
        })
    }
}
