//! Many arrays at once, as bytes.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple};
use symmetry::{Batch, Colour, Error, Listing, Orbit};

use crate::call::call;

/// Splits little-endian 16-bit cells into `len` arrays.
pub(crate) fn unpack(cells: &[u8], len: usize) -> impl Iterator<Item = Result<Vec<Colour>, Error>> {
    let width = cells.len().checked_div(len).unwrap_or(0);
    (0..len).map(move |place| {
        work::checkpoint()?;
        Ok(cells[place * width..][..width]
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(Colour::from_le_bytes)
            .collect())
    })
}

/// Arrays end to end, with one or two bytes a cell, and their orbits' sizes.
#[derive(Default)]
pub(crate) struct Packed {
    cells: Vec<u8>,
    sizes: Vec<u64>,
}

impl FromIterator<Orbit> for Packed {
    fn from_iter<I: IntoIterator<Item = Orbit>>(orbits: I) -> Self {
        let mut packed = Self::default();
        orbits.into_iter().for_each(|orbit| packed.push(&orbit.least, orbit.size));
        packed
    }
}

impl Packed {
    fn push(&mut self, array: &[Colour], size: u64) {
        self.cells.extend(array.iter().flat_map(|colour| colour.to_le_bytes()));
        self.sizes.push(size);
    }
}

impl<'py> IntoPyObject<'py> for Packed {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let sizes = PyByteArray::new_with(py, 8 * self.sizes.len(), |bytes| {
            bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(&self.sizes)
                .for_each(|(bytes, size)| *bytes = size.to_le_bytes());
            Ok(())
        })?;
        (PyByteArray::new(py, &self.cells), sizes).into_pyobject(py)
    }
}

type Source = Box<dyn Iterator<Item = Result<Batch, Error>> + Send>;

/// A listing under way. A batch waits in the second place until Python has it, so Ctrl-C loses none.
#[pyclass(frozen, module = "polya._native")]
pub(crate) struct Batches(Mutex<Source>, Mutex<std::collections::VecDeque<Batch>>);

impl Batches {
    pub(crate) fn new(listing: &Listing) -> Result<Self, Error> {
        let batches = listing.batches(listing.raw_layout(), |batch| batch)?.map(|batch| Ok(batch?));
        let filled = batches.filter(|batch| !matches!(batch, Ok(Batch { len: 0, .. })));
        Ok(Self(Mutex::new(Box::new(filled)), Mutex::default()))
    }
}

#[pymethods]
impl Batches {
    fn next(&self, py: Python<'_>) -> PyResult<Option<Packed>> {
        let waiting = || self.1.lock().unwrap_or_else(PoisonError::into_inner);
        call(py, None, || {
            let mut source = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let batch = source.next().transpose()?;
            waiting().extend(batch);
            Ok(())
        })?;
        Ok(waiting().pop_front().map(|batch| Packed { cells: batch.records, sizes: batch.sizes }))
    }
}

#[pyclass(frozen, module = "polya._native")]
pub(crate) struct Lumping(pub(crate) symmetry::Lumping);

#[pymethods]
impl Lumping {
    fn orbits(&self, py: Python<'_>) -> Packed {
        let mut packed = Packed::default();
        py.detach(|| {
            self.0
                .sizes()
                .iter()
                .enumerate()
                .for_each(|(number, &size)| packed.push(self.0.least(number), size))
        });
        packed
    }

    fn numbers(&self, py: Python<'_>, cells: &[u8], len: usize) -> PyResult<Vec<usize>> {
        call(py, None, || unpack(cells, len).map(|array| Ok(self.0.number(&array?)?)).collect())
    }
}
