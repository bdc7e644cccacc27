//! `polya._native`: the front door of the `symmetry` crate, for the Python package to wrap.
//!
//! Arrays cross as bytes, which NumPy wraps and unwraps without touching single cells.

#![cfg(feature = "bindings")]

mod arrays;
mod call;
mod colourings;
mod group;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::arrays::{Batches, Lumping};
    #[pymodule_export]
    use crate::colourings::Colourings;
    #[pymodule_export]
    use crate::group::{CycleIndex, Group};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// A bar for each key, in SVG.
    #[pyfunction]
    fn chart(
        title: &str,
        heading: &str,
        bars: Vec<(String, symmetry::BigUint)>,
    ) -> PyResult<String> {
        symmetry::bar_chart(title, heading, bars.into_iter().map(Ok)).map_err(crate::call::raised)
    }

    /// Runs the `polya` command, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, words: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| polya_cli::run(words))
    }
}
