//! Groups and cycle indices.

use std::collections::BTreeMap;

use pyo3::prelude::*;
use symmetry::{BigUint, Notation, Spelling};

use crate::call::{Threads, call, raised};

#[pyclass(frozen, module = "polya._native")]
pub(crate) struct Group(pub(crate) symmetry::Group);

#[pymethods]
impl Group {
    #[new]
    fn new(
        py: Python<'_>,
        text: &str,
        transpose: bool,
        degree: Option<usize>,
        zero_based: bool,
        files: BTreeMap<String, String>,
    ) -> PyResult<Self> {
        let notation = Notation::new().transpose(transpose).degree(degree).zero_based(zero_based);
        let notation =
            files.iter().fold(notation, |notation, (name, text)| notation.file(name, text));
        call(py, None, || notation.parse(text)).map(Self)
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn degree(&self) -> u64 {
        self.0.degree()
    }

    fn shape(&self) -> Vec<u64> {
        self.0.shape().to_vec()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().iter().map(|note| Spelling::Python.of(note)).collect()
    }

    fn files(&self) -> BTreeMap<&str, &str> {
        self.0.files().collect()
    }

    fn cell_names(&self) -> Vec<String> {
        self.0.cell_names()
    }

    fn picture(&self, py: Python<'_>) -> PyResult<String> {
        call(py, None, || self.0.picture())
    }

    fn order(&self, py: Python<'_>) -> PyResult<BigUint> {
        call(py, None, || self.0.order())
    }

    fn generators(&self, py: Python<'_>) -> PyResult<Vec<Vec<usize>>> {
        call(py, None, || Ok(crate::colourings::images(self.0.generators()?.generators())))
    }

    fn cycle_index(&self, py: Python<'_>, threads: Threads) -> PyResult<CycleIndex> {
        call(py, threads, || self.0.cycle_index()).map(CycleIndex)
    }
}

#[pyclass(frozen, eq, module = "polya._native")]
#[derive(PartialEq)]
pub(crate) struct CycleIndex(symmetry::CycleIndex);

#[pymethods]
impl CycleIndex {
    #[new]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        py.detach(|| symmetry::CycleIndex::from_json(text)).map(Self).map_err(raised)
    }

    fn degree(&self) -> u64 {
        self.0.degree()
    }

    fn order(&self) -> BigUint {
        self.0.order().clone()
    }

    fn terms(&self) -> Vec<(Vec<(u64, u64)>, BigUint)> {
        self.0
            .terms()
            .map(|term| (term.cycle_type().cycles().to_vec(), term.elements().clone()))
            .collect()
    }

    fn to_text(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_string())
    }

    fn to_latex(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_latex())
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_json())
    }
}
