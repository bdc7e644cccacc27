//! The orbits themselves: listed, canonicalised and sampled.

use itertools::Itertools;
use num_traits::Zero;
use orbits::{Colour, Listing, Orbit, Orbits, Samples};
use perm::{Perm, PermGroup};
use work::cached;

use super::Colourings;
use super::condition::Wanted;
use crate::Error;

impl Colourings {
    pub(crate) fn orbits(&self) -> Result<&Orbits, Error> {
        cached(&self.shared.orbits, || Ok(Orbits::new(self.action()?.clone())?))
    }

    fn orbits_for(&self, job: &str) -> Result<&Orbits, Error> {
        Self::refuse(
            job,
            self.weights_option().or(self.options.modulus.as_ref().map(|_| "`modulus`")),
        )?;
        self.orbits()
    }

    /// The least array of each orbit. The search prunes by the rules as it goes, and wherever a
    /// count is cheap a complete run checks its tally against that.
    pub fn list(&self) -> Result<Listing, Error> {
        let listing = self.orbits_for("a listing")?.list_of(&self.problem()?);
        Ok(self
            .wanting(Wanted::default())
            .quick_count()?
            .into_iter()
            .fold(listing, Listing::expecting))
    }

    /// Endless orbits, each exactly uniform. After one count, each costs about a
    /// [`canon`](Self::canon). Fails if there are none.
    pub fn samples(&self, seed: u64) -> Result<Samples, Error> {
        let (orbits, problem) = (self.orbits_for("a sample")?, self.problem()?);
        let (wanted, condition) = (&self.options.wanted, &problem.filter().condition);
        let is_cheap =
            !condition.is_empty() && (condition.is_by_elements() || self.closed_form()?.is_some());
        if is_cheap && self.quick_count()?.is_some_and(|count| count.is_zero()) {
            return Err(polya::Error::NoColourings.into());
        }
        let all = self.wanting(Wanted::default()).count_for_samples()?;
        let achiral = self.wanting(Wanted { achiral: true, ..Wanted::default() });
        let mirrored =
            (wanted.achiral && all.is_some()).then(|| achiral.summed(None)).transpose()?;
        Ok(orbits.samples_of(&problem, all, mirrored, seed)?)
    }

    /// Fails if [`canon`](Self::canon) would for every array.
    pub fn check_canon(&self) -> Result<(), Error> {
        self.orbits_for("a least array").map(drop)
    }

    /// The orbit of an array. The time is about the order for a small group; for a large one it
    /// depends on the array, and can be exponential.
    ///
    /// Fails if the array is malformed or the options rule it out.
    pub fn canon(&self, array: &[Colour]) -> Result<Orbit, Error> {
        let (orbit, holds) = self.orbits_for("a least array")?.judge(array, self.condition()?)?;
        self.check_content(array)?;
        self.check_rules(array)?;
        match &self.options.wanted.options()[..] {
            _ if holds => Ok(orbit),
            ["`aperiodic`"] => Err(Error::Array(
                "`aperiodic` rules out the array, because a symmetry fixes it".into(),
            )),
            options => Err(Error::Array(format!(
                "the array's symmetry does not meet {}; its orbit has {} arrays",
                options.join(" with "),
                orbit.exact_size()
            ))),
        }
    }

    fn check_content(&self, array: &[Colour]) -> Result<(), Error> {
        if self.selection == polya::Selection::all() {
            return Ok(());
        }
        let (content, action) = (self.content_of(array.iter().copied()), self.action()?);
        if let Some(missing) =
            content.iter().position(|&cells| cells == 0).filter(|_| self.selection.exactly())
        {
            return Err(Error::Array(format!(
                "`exactly` asks for every colour, but the array has no {missing}"
            )));
        }
        if let Some((wanted, option)) = self.selection.content().zip(self.options.content_option())
            && action.least_content(wanted)? != action.least_content(&content)?
        {
            return Err(Error::Array(format!(
                "{option} asks for the content {wanted:?}, but the array has {content:?}"
            )));
        }
        Ok(())
    }

    fn check_rules(&self, array: &[Colour]) -> Result<(), Error> {
        const SHOWN: usize = 30;
        let cells = |cells: &mut dyn ExactSizeIterator<Item = u32>| {
            let more = if cells.len() > SHOWN { ",..." } else { "" };
            cells.take(SHOWN).map(|cell| cell + 1).join(",") + more
        };
        if let Some(marks) = self.rules.broken_pattern(array) {
            let colours = marks.iter().take(SHOWN).map(|(_, colour)| colour).join(",");
            let cells = cells(&mut marks.iter().map(|&(cell, _)| cell));
            return Err(Error::Array(format!(
                "the array breaks a rule: the cells {cells} may not have the colours {colours}"
            )));
        }
        let Some((bound, sum)) = self.rules.broken_bound(array) else { return Ok(()) };
        let among = bound.cells.as_ref().map_or("all cells".into(), |own| {
            format!("the cells {}", cells(&mut own.iter().copied()))
        });
        let found = match bound
            .weights
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0)
            .exactly_one()
        {
            Ok((colour, 1)) => format!("{sum} of {among} have colour {colour}"),
            _ => format!("the weights of {among} add up to {sum}"),
        };
        let asked = if sum < bound.range.0 {
            format!("at least {}", bound.range.0)
        } else {
            format!("at most {}", bound.range.1)
        };
        Err(Error::Array(format!("the array breaks a rule: {found}, where it asks for {asked}")))
    }

    /// The symmetries that fix an array. If colours move, they are further points after the cells.
    /// It costs and fails as [`canon`](Self::canon).
    pub fn stabiliser(&self, array: &[Colour]) -> Result<PermGroup, Error> {
        self.canon(array)?;
        Ok(self.orbits()?.stabiliser(array)?)
    }

    /// A symmetry (g, h) with `to[g(p)] = h(from[p])` for each cell p, if there is one. It costs
    /// and fails as [`canon`](Self::canon).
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
