//! The orbits themselves: listed, canonicalised and sampled.

use num_traits::Zero;
use orbits::{Colour, Listing, Orbit, Orbits, Samples};
use perm::{Perm, PermGroup};
use polya::{Action, Formula};

use super::Colourings;
use super::options::Palette;
use crate::Error;
use crate::expression::size;
use crate::group::cached;

impl Colourings {
    pub(crate) fn orbits(&self) -> Result<&Orbits, Error> {
        cached(&self.orbits, || {
            let colour_order = match &self.palette {
                Palette::Swapped => Formula::symmetric(self.colours)?.order().clone(),
                Palette::Group(colours) => colours.order()?,
                Palette::Fixed | Palette::Tiles(_) => 1u32.into(),
            };
            Orbits::check_order(&(self.group.order()? * colour_order))?;
            let action = match &self.palette {
                Palette::Fixed => {
                    Action::plain(self.group.generators()?.clone(), size(self.colours))
                }
                Palette::Swapped => Action::independent(
                    self.group.generators()?,
                    &PermGroup::symmetric(size(self.colours))?,
                )?,
                Palette::Group(colours) => {
                    Action::independent(self.group.generators()?, colours.generators()?)?
                }
                Palette::Tiles(tiles) => self.group.expression().plane()?.tile_action(tiles)?,
            };
            Ok(Orbits::new(action)?)
        })
    }

    fn orbits_for(&self, job: &str) -> Result<&Orbits, Error> {
        Self::refuse(
            job,
            self.weights_option().or(self.options.modulus.as_ref().map(|_| "`modulus`")),
        )?;
        self.orbits()
    }

    /// The least array of each orbit. A complete run checks its tally against the count.
    pub fn list(&self) -> Result<Listing, Error> {
        let listing = self.orbits_for("a listing")?.list(self.selection.clone());
        Ok(listing
            .expecting(self.counter()?.count(&self.selection)?)
            .aperiodic(self.options.aperiodic))
    }

    /// Endless orbits, each exactly uniform. Fails if there are none.
    pub fn samples(&self, seed: u64) -> Result<Samples, Error> {
        let orbits = self.orbits_for("a sample")?;
        if self.options.aperiodic
            && let Some(counter) = self.closed_form()?
            && counter.count(&self.selection)?.is_zero()
        {
            return Err(polya::Error::NoColourings.into());
        }
        Ok(orbits
            .samples(&self.selection, &self.counter()?.count(&self.selection)?, seed)?
            .aperiodic(self.options.aperiodic))
    }

    /// Fails if [`canon`](Self::canon) would for every array.
    pub fn check_canon(&self) -> Result<(), Error> {
        self.orbits_for("a least array").map(drop)
    }

    /// The orbit of an array. Fails if the array is malformed or the options rule it out.
    pub fn canon(&self, array: &[Colour]) -> Result<Orbit, Error> {
        self.check_canon()?;
        let orbits = self.orbits()?;
        let orbit = orbits.canon(array)?;
        if self.selection != polya::Selection::all() {
            let mut content = vec![0; size(self.colours)];
            array.iter().for_each(|&colour| content[usize::from(colour)] += 1);
            if let Some(missing) =
                content.iter().position(|&cells| cells == 0).filter(|_| self.selection.exactly())
            {
                return Err(Error::Array(format!(
                    "`exactly` asks for every colour, but the array has no {missing}"
                )));
            }
            if let Some((wanted, option)) =
                self.selection.content().zip(self.options.content_option())
                && orbits.action().least_content(wanted)?
                    != orbits.action().least_content(&content)?
            {
                return Err(Error::Array(format!(
                    "{option} asks for the content {wanted:?}, but the array has {content:?}"
                )));
            }
        }
        if self.options.aperiodic && orbits.action().group().order()? != orbit.size.into() {
            return Err(Error::Array(
                "`aperiodic` rules out the array, because a symmetry fixes it".into(),
            ));
        }
        Ok(orbit)
    }

    /// A symmetry (g, h) with `to[g(p)] = h(from[p])` for each cell p, if there is one.
    pub fn symmetry_between(
        &self,
        from: &[Colour],
        to: &[Colour],
    ) -> Result<Option<(Perm, Perm)>, Error> {
        self.canon(from)?;
        self.canon(to)?;
        Ok(self.orbits()?.symmetry_between(from, to)?)
    }
}
