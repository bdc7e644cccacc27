//! Many arrays at once, as bytes.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple};
use symmetry::{Batch, BigUint, Colour, Error, Listing, Orbit};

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
#[derive(Clone, Default)]
pub(crate) struct Packed {
    cells: Vec<u8>,
    sizes: Vec<u64>,
    /// The places and values of the sizes that NumPy's signed integers do not hold.
    large: Vec<(usize, BigUint)>,
}

impl FromIterator<Orbit> for Packed {
    fn from_iter<I: IntoIterator<Item = Orbit>>(orbits: I) -> Self {
        let mut packed = Self::default();
        orbits.into_iter().for_each(|orbit| packed.push(&orbit));
        packed
    }
}

impl Packed {
    fn push(&mut self, orbit: &Orbit) {
        self.cells.extend(orbit.least.iter().flat_map(|colour| colour.to_le_bytes()));
        self.large.extend(is_large(orbit.size).then(|| (self.sizes.len(), orbit.exact_size())));
        self.sizes.push(orbit.size);
    }
}

fn is_large(size: u64) -> bool {
    size >> 63 == 1
}

impl<'py> IntoPyObject<'py> for Packed {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        byte_arrays(py, &self)
    }
}

fn byte_arrays<'py>(
    py: Python<'py>,
    Packed { cells, sizes, large }: &Packed,
) -> PyResult<Bound<'py, PyTuple>> {
    let sizes = PyByteArray::new_with(py, 8 * sizes.len(), |bytes| {
        for (bytes, size) in bytes.as_chunks_mut().0.iter_mut().zip(sizes) {
            *bytes = size.to_le_bytes();
        }
        Ok(())
    })?;
    (PyByteArray::new(py, cells), sizes, large.clone()).into_pyobject(py)
}

type Source = Box<dyn Iterator<Item = Result<Batch, Error>> + Send>;

/// Each call from Python costs a thread, so batches that come quickly are joined up to this size.
const WORTH_A_CALL: (usize, Duration) = (1 << 18, Duration::from_millis(2));

/// A listing under way.
#[pyclass(frozen, module = "polya._native")]
pub(crate) struct Batches(Mutex<Reader>);

struct Reader {
    source: Source,
    /// The number of the batch in `latest`, from 0.
    number: u64,
    latest: Arc<Packed>,
}

impl Reader {
    fn gather(&mut self, number: u64) -> Result<Arc<Packed>, Error> {
        if number != self.number {
            (self.number, self.latest) = (number, Arc::default());
        }
        let start = Instant::now();
        while let Some(batch) = self.source.next().transpose()? {
            let latest = Arc::make_mut(&mut self.latest);
            // One quick pass tells that there is none, as is usual.
            let has_large = is_large(batch.sizes.iter().fold(0, |all, size| all | size));
            let large = batch
                .sizes
                .iter()
                .enumerate()
                .take_while(|_| has_large)
                .filter(|&(_, &size)| is_large(size));
            let first = latest.sizes.len();
            latest.large.extend(
                large.filter_map(|(place, _)| Some((first + place, batch.exact_size(place)?))),
            );
            if latest.sizes.is_empty() {
                (latest.cells, latest.sizes) = (batch.records, batch.sizes);
            } else {
                latest.cells.extend(batch.records);
                latest.sizes.extend(batch.sizes);
            }
            let enough = latest.cells.len() >= WORTH_A_CALL.0 || start.elapsed() >= WORTH_A_CALL.1;
            if enough && !latest.sizes.is_empty() {
                break;
            }
        }
        Ok(Arc::clone(&self.latest))
    }
}

impl Batches {
    pub(crate) fn new(listing: &Listing) -> Result<Self, Error> {
        let batches = listing.batches(listing.raw_layout(), |batch| batch)?.map(|batch| Ok(batch?));
        let (source, latest) = (Box::new(batches), Arc::default());
        Ok(Self(Mutex::new(Reader { source, number: 0, latest })))
    }
}

#[pymethods]
impl Batches {
    /// The batch after the `received` ones. Ctrl-C can strike before Python has stored a batch,
    /// so the latest is kept, and asking again gives its orbits again.
    fn after<'py>(&self, py: Python<'py>, received: u64) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let reader = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let batch = call(py, None, || reader().gather(received))?;
        (!batch.sizes.is_empty()).then(|| byte_arrays(py, &batch)).transpose()
    }
}

#[pyclass(frozen, module = "polya._native")]
pub(crate) struct Lumping(pub(crate) symmetry::Lumping);

#[pymethods]
impl Lumping {
    fn orbits(&self, py: Python<'_>) -> Packed {
        py.detach(|| (0..self.0.len()).map(|number| self.0.orbit(number)).collect())
    }

    fn numbers(&self, py: Python<'_>, cells: &[u8], len: usize) -> PyResult<Vec<usize>> {
        call(py, None, || unpack(cells, len).map(|array| Ok(self.0.number(&array?)?)).collect())
    }
}
