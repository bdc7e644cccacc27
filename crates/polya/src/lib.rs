//! Cycle indices, and exact counts of colourings up to symmetry.
//!
//! A [`CycleIndex`] lists a group's cycle types. A [`Formula`] describes an index without writing
//! it out, which lets groups such as `S100` be counted. A [`Counter`] substitutes into either.
//!
//! ```
//! use polya::{Counter, Formula, Selection};
//!
//! let bracelet = Formula::dihedral(6)?;
//! assert_eq!(bracelet.index()?.to_string(), "(x1^6 + 3*x1^2*x2^2 + 4*x2^3 + 2*x3^2 + 2*x6)/12");
//! let counter = Counter::new(bracelet, 3);
//! assert_eq!(counter.count(&Selection::all())?, 92u32.into());
//! assert_eq!(counter.count(&Selection::all().with_content(vec![2, 2, 2]))?, 11u32.into());
//! # Ok::<(), polya::Error>(())
//! ```

mod action;
mod arithmetic;
mod count;
mod error;
mod filter;
mod fixed;
mod formula;
mod index;
mod keys;
mod lattice;
mod number;
mod problem;
mod sample;
mod selection;

pub use action::Action;
pub use arithmetic::divisors_with_totients;
pub use count::{Breakdown, Counter, Row};
pub use error::Error;
pub use formula::Formula;
pub use index::{CycleIndex, Term};
pub use num_bigint::BigUint;
pub use num_rational::BigRational;
pub use number::{Decimal, Number};
pub use sample::Sampler;
pub use selection::Selection;

/// The statement of a problem, for the crates above this one. It is no part of the promised
/// interface.
#[doc(hidden)]
pub mod statement {
    pub use crate::filter::{
        Bound, Character, Condition, Filter, Mark, Rules, Stock, Tracker, Verdict,
    };
    pub use crate::fixed::{Blocks, Tally};
    pub use crate::lattice::Lattice;
    pub use crate::problem::{Problem, Report};
    pub use crate::sample::Chance;
}
