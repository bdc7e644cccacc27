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

mod array_text;
mod colourings;
mod error;
mod expression;
mod group;
mod notation;
mod picture;
mod solids;
mod spelling;

pub use array_text::ArrayText;
pub use colourings::{Colourings, Options, Rows};
pub use error::Error;
pub use group::Group;
pub use notation::Notation;
pub use orbits::{Batch, Colour, Layout, Listing, Lumping, Orbit};
pub use picture::Sheet;
pub use polya::{BigUint, CycleIndex, Decimal, Number, Row};
pub use spelling::Spelling;
pub use toroid::Tile;
