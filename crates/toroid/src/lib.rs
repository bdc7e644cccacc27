//! The symmetries of arrays: one group per axis, the plane groups on a torus, cylinder or grid,
//! and tiles that turn with the array. Cells are numbered row by row.
//!
//! ```
//! use toroid::{Axis, Family, Product};
//!
//! let ring = Axis::new(Family::Dihedral, 8);
//! let index = Product::new([ring, ring]).formula()?.index()?;
//! assert_eq!(index.count(2)?, 72057630729710704u64.into());
//! assert_eq!(index.count(2)?, toroid::theorem_2(8, 8)?.total()?);
//! # Ok::<(), toroid::Error>(())
//! ```

mod affine;
mod axis;
mod error;
mod plane;
mod point_group;
mod theorems;
mod tile;

pub use axis::{Axis, Family, Product, equal_axes};
pub use error::Error;
pub use plane::{Plane, Surface};
pub use point_group::PointGroup;
pub use theorems::{Parts, theorem_1, theorem_2};
pub use tile::Tile;
