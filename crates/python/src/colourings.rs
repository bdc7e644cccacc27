//! A group with its colours, and the questions that are put to it.

use std::ops::Bound;

use num_bigint::BigInt;
use perm::Perm;
use pyo3::prelude::*;
use symmetry::{BigUint, Colour, Error, Listing, Options, Reader, Spelling, Tile};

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
    ones_between: Option<(Option<u64>, Option<u64>)>,
    content: Option<Vec<u64>>,
    modulus: Option<BigUint>,
    weights: Option<Vec<i64>>,
    swap: bool,
    colour_group: Option<Py<Group>>,
    aperiodic: bool,
    tiles: Option<Vec<String>>,
    proper: bool,
    apart: Vec<u64>,
    forbid: Vec<String>,
    allow: Vec<String>,
    quota: Vec<String>,
    total: Option<(Option<i64>, Option<i64>)>,
    max_size: Option<u64>,
    chiral: bool,
    achiral: bool,
    sector: Option<Vec<i64>>,
    primitive: Option<Py<Group>>,
    threads: Threads,
}

fn bounds<T>((least, most): (Option<T>, Option<T>)) -> (Bound<T>, Bound<T>) {
    (
        least.map_or(Bound::Unbounded, Bound::Included),
        most.map_or(Bound::Unbounded, Bound::Included),
    )
}

pub(crate) fn images(generators: &[Perm]) -> Vec<Vec<usize>> {
    generators.iter().map(|generator| generator.iter().collect()).collect()
}

/// A stabiliser's order, the orbits, and its generators.
type SymmetryRow = (BigUint, BigUint, Vec<Vec<usize>>);

/// `sorted` and `shard`.
type Narrowing = (bool, (u64, u64));

#[pyclass(frozen, module = "polya._native")]
pub(crate) struct Colourings {
    colourings: symmetry::Colourings,
    threads: Threads,
}

impl Colourings {
    fn listing(&self, (sorted, (shard, shards)): Narrowing) -> Result<Listing, Error> {
        Ok(self.colourings.list()?.sizes(true).sorted(sorted).shard(shard, shards))
    }
}

#[pymethods]
impl Colourings {
    #[new]
    fn new(py: Python<'_>, group: &Group, keywords: Keywords) -> PyResult<Self> {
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
            .tiles(tiles.transpose().map_err(raised)?)
            .proper(keywords.proper)
            .apart(keywords.apart)
            .max_size(keywords.max_size)
            .chiral(keywords.chiral)
            .achiral(keywords.achiral)
            .sector(keywords.sector)
            .primitive(keywords.primitive.map(|group| group.get().0.clone()));
        let options =
            keywords.ones_between.map(bounds).into_iter().fold(options, Options::ones_between);
        let options = keywords.total.map(bounds).into_iter().fold(options, Options::total);
        let options = keywords.forbid.iter().map(String::as_str).fold(options, Options::forbid);
        let options = keywords.allow.iter().map(String::as_str).fold(options, Options::allow);
        let options = keywords.quota.iter().map(String::as_str).fold(options, Options::quota);
        let threads = keywords.threads;
        Ok(Self { colourings: call(py, threads, || group.0.colourings(&options))?, threads })
    }

    fn notes(&self) -> Vec<String> {
        self.colourings.notes().iter().map(|note| Spelling::Python.of(note)).collect()
    }

    fn polynomial(&self, py: Python<'_>) -> PyResult<(Vec<(u64, BigInt)>, BigUint)> {
        call(py, self.threads, || {
            self.colourings.polynomial().map(|count| (count.terms, count.denominator))
        })
    }

    fn by_size(&self, py: Python<'_>) -> PyResult<Vec<(BigUint, BigUint)>> {
        call(py, self.threads, || self.colourings.breakdown_by_size())
    }

    fn by_symmetry(&self, py: Python<'_>) -> PyResult<Vec<SymmetryRow>> {
        let types = call(py, self.threads, || self.colourings.breakdown_by_symmetry())?;
        Ok(types.into_iter().map(|row| (row.order, row.orbits, images(&row.generators))).collect())
    }

    /// The least array in the form of the text, and the orbit's size.
    fn canon_text(&self, py: Python<'_>, text: &str) -> PyResult<(String, BigUint)> {
        call(py, self.threads, || {
            let typed = Reader::new(&self.colourings, false)?.read(text)?;
            let orbit = typed.colourings.canon(&typed.array)?;
            let text = typed.text.map_or_else(|| self.colourings.array_text(), Ok)?;
            Ok((text.to_text(&orbit.least), orbit.exact_size()))
        })
    }

    /// The number of points, and the generators.
    fn stabiliser(&self, py: Python<'_>, array: Vec<Colour>) -> PyResult<(usize, Vec<Vec<usize>>)> {
        let group = call(py, self.threads, || self.colourings.stabiliser(&array))?;
        Ok((group.degree(), images(group.generators())))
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
        call(py, self.threads, || {
            // Each array would number its letters in its own way.
            match Reader::new(&self.colourings, false)?.read(text)? {
                typed if typed.has_letters() => self.colourings.array_text()?.read(text),
                typed => Ok(typed.array),
            }
        })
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
