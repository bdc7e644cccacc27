//! A group together with its colours: the object that every question is put to.

mod counting;
mod listing;
mod options;

use std::sync::{Arc, OnceLock};

use orbits::Orbits;
use polya::Selection;
use toroid::Tile;

pub use counting::Rows;
pub use options::Options;

use crate::{Error, Group};
use options::Palette;

/// The colourings of a group's points, up to symmetry. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Colourings {
    group: Group,
    options: Options,
    colours: u64,
    palette: Palette,
    selection: Selection,
    orbits: Arc<OnceLock<Orbits>>,
}

impl Group {
    /// The colourings that the options describe. Fails if they contradict each other or the group.
    pub fn colourings(&self, options: &Options) -> Result<Colourings, Error> {
        options.check()?;
        let (colours, palette, selection) =
            (options.colour_count()?, options.palette(), options.selection(self.degree())?);
        selection.is_possible(self.degree(), colours)?;
        if let Palette::Tiles(_) = palette {
            self.expression().plane()?;
        }
        Ok(Colourings {
            group: self.clone(),
            options: options.clone(),
            colours,
            palette,
            selection,
            orbits: Arc::default(),
        })
    }
}

impl Colourings {
    /// The group.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The number of colours.
    pub fn colours(&self) -> u64 {
        self.colours
    }

    pub(crate) fn tiles(&self) -> Option<&[Tile]> {
        if let Palette::Tiles(tiles) = &self.palette { Some(tiles) } else { None }
    }

    /// No option is ever ignored, so one that means nothing to a job is an error.
    fn refuse(job: &str, option: Option<&str>) -> Result<(), Error> {
        option.map_or(Ok(()), |option| {
            Err(Error::Options(format!("{option} does not apply to {job}")))
        })
    }

    fn weights_option(&self) -> Option<&'static str> {
        self.options.weights.as_ref().map(|_| "`weights`")
    }
}
