//! Permutations, cycle types, and permutation groups given by generators.
//!
//! Points count from 0, and from 1 only in text. Products read left to right: `a.then(&b)` applies
//! `a` first. A permutation has a stated degree, so the points that it fixes are never lost.
//!
//! ```
//! let read = perm::read_generators("(1,2,3,4), (1,3)", None, false)?;
//! let square = read.group;
//! assert_eq!(square.order()?, 8u32.into());
//! assert_eq!(square.cycle_types()?.len(), 4);
//! # Ok::<(), perm::Error>(())
//! ```

mod chain;
mod classes;
mod conjugacy;
mod copies;
mod cycle_type;
mod error;
mod group;
mod induced;
mod ladder;
mod objects;
mod partition;
mod permutation;
mod read;
mod schreier_tree;
mod structure;
mod walk;

pub use cycle_type::CycleType;
pub use error::Error;
pub use group::{Elements, PermGroup};
pub use permutation::Perm;
pub use read::{Generators, decode, read_generators};
pub use structure::Structure;

// For the crates above this one. These are no part of the promised interface.
#[doc(hidden)]
pub use {
    classes::Classes,
    conjugacy::CyclicSubgroups,
    group::Recipe,
    ladder::{Rung, ladder},
    objects::Objects,
    partition::{Partition, orbit_numbers},
};
