//! Group notation, and the one front door that the `polya` command and the Python package share.
//!
//! Text becomes a [`Group`]. With [`Options`] that becomes [`Colourings`], which are counted,
//! broken down, listed, canonicalised or sampled.
//!
//! ```
//! use symmetry::{Group, Options};
//!
//! let torus: Group = "D3xD3".parse()?;
//! let arrays = torus.colourings(&Options::new())?;
//! assert_eq!(arrays.count()?, 36u32.into());
//!
//! let text = arrays.array_text()?;
//! let orbit = arrays.canon(&text.read("110/000/000")?)?;
//! assert_eq!((text.to_text(&orbit.least).as_str(), orbit.size), ("000/000/011", 9));
//! # Ok::<(), symmetry::Error>(())
//! ```

mod classical;
mod colourings;
mod error;
mod expression;
mod geometry;
mod group;
mod notation;
mod picture;
mod rules;
mod shapes;
mod spelling;
mod text;

pub use colourings::{Colourings, Options, Polynomial, Rows, SymmetryType};
pub use error::Error;
pub use group::Group;
pub use notation::Notation;
pub use orbits::{Batch, Colour, Layout, Listing, Lumping, Orbit};
pub use picture::Sheet;
pub use polya::{BigUint, CycleIndex, Decimal, Number, Row};
pub use spelling::Spelling;
pub use text::ArrayText;
pub use toroid::Tile;

/// For the command and the Python package. It is no part of the promised interface.
#[doc(hidden)]
pub use {
    picture::bar_chart,
    text::{Reader, Typed},
};
