//! The least array of an orbit and the array's stabiliser, by the table or by a search.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;
use perm::{Perm, PermGroup};
use polya::statement::{Condition, Verdict};

use crate::least::{Buffers, Found, Shade};
use crate::strike::Strike;
use crate::{Colour, Error, Orbit, Orbits};

impl Orbits {
    /// The orbit of an array. The time is about the order for a small group; for a large one it
    /// depends on the array, and can be exponential.
    ///
    /// Fails if the array has the wrong length or a colour that does not exist.
    pub fn canon(&self, array: &[Colour]) -> Result<Orbit, Error> {
        let canon = self.find(array, false)?;
        let size = self.order() / canon.stabiliser();
        Ok(Orbit::new(canon.strike.least, size))
    }

    /// A symmetry (g, h) that takes one array to another, so that `to[g(p)] = h(from[p])` for each
    /// cell p; `None` if they lie in different orbits. It costs and fails as
    /// [`canon`](Self::canon).
    pub fn symmetry_between(
        &self,
        from: &[Colour],
        to: &[Colour],
    ) -> Result<Option<(Perm, Perm)>, Error> {
        let (from, to) = (self.find(from, false)?, self.find(to, false)?);
        let element = from.element(self, 0)?.then(&to.element(self, 0)?.inverse());
        Ok((from.least() == to.least()).then(|| self.action().parts(&element)))
    }

    /// The elements of the action's group that fix an array. It costs a [`canon`](Self::canon), and
    /// fails as that does.
    pub fn stabiliser(&self, array: &[Colour]) -> Result<PermGroup, Error> {
        let canon = self.find(array, true)?;
        let (order, mut group) =
            (canon.stabiliser(), PermGroup::trivial(self.action().group().degree())?);
        if let Some(found) = canon.found {
            return Ok(PermGroup::new(group.degree(), found.generators.into_iter().unique())?
                .assume_order(order));
        }
        for element in canon.fixing(self)? {
            if group.order()? == order {
                break;
            }
            if !group.contains(&element)? {
                group = PermGroup::new(
                    group.degree(),
                    group.generators().iter().cloned().chain([element]),
                )?;
            }
        }
        Ok(group)
    }

    /// The orbit of an array, and whether its stabiliser meets a condition.
    #[doc(hidden)]
    pub fn judge(&self, array: &[Colour], condition: &Condition) -> Result<(Orbit, bool), Error> {
        let canon = self.find(array, condition.has_characters())?;
        let (size, holds) =
            (self.order() / canon.stabiliser(), canon.meets(self, array, condition)?);
        Ok((Orbit::new(canon.strike.least, size), holds))
    }

    fn find(&self, array: &[Colour], with_generators: bool) -> Result<Canon, Error> {
        self.check(array)?;
        let mut canon = Canon::default();
        canon.find(self, array, with_generators)?;
        Ok(canon)
    }

    pub(crate) fn check(&self, array: &[Colour]) -> Result<(), Error> {
        let (degree, colours) = (self.action().degree(), self.action().colours());
        if array.len() != degree {
            return Err(Error::CellCount { expected: degree, found: array.len() });
        }
        match array.iter().find(|&&colour| usize::from(colour) >= colours) {
            Some(&colour) => Err(Error::NoSuchColour { colour: colour.into(), colours }),
            None => Ok(()),
        }
    }
}

/// The latest result, and buffers for the next.
#[derive(Clone, Default)]
pub(crate) struct Canon {
    strike: Strike,
    /// If it was a search that found it.
    found: Option<Found>,
    buffers: Buffers,
}

impl Canon {
    pub(crate) fn find(
        &mut self,
        orbits: &Orbits,
        array: &[Colour],
        with_generators: bool,
    ) -> Result<(), Error> {
        self.found = None;
        if orbits.prefers_table() && self.strike.find(orbits.table()?, array)? {
            return Ok(());
        }
        let shades = array.iter().map(|&colour| Shade::from(colour)).collect_vec();
        let found = self.found.insert(orbits.searcher()?.find(
            &shades,
            with_generators,
            &mut self.buffers,
        )?);
        self.strike.least.clear();
        self.strike.least.extend(found.least.iter().map(|&shade| shade as Colour));
        Ok(())
    }

    pub(crate) fn least(&self) -> &[Colour] {
        &self.strike.least
    }

    /// The stabiliser's order.
    pub(crate) fn stabiliser(&self) -> BigUint {
        self.found.as_ref().map_or(self.strike.ties.len().into(), |found| found.stabiliser.clone())
    }

    /// The same, where a table found it.
    pub(crate) fn tabled_stabiliser(&self) -> Option<u64> {
        self.found.is_none().then_some(self.strike.ties.len() as u64)
    }

    /// An element that takes the array to the least; the table knows one for each tie.
    fn element(&self, orbits: &Orbits, tie: usize) -> Result<Perm, Error> {
        if let Some(found) = &self.found {
            return Ok(found.element.clone());
        }
        let element = orbits.table()?.elements.get(self.strike.ties[tie] as usize);
        Ok(if self.strike.by_inverse { element.inverse() } else { element })
    }

    /// Elements that generate the array's stabiliser, if generators were asked for.
    fn fixing<'a>(&'a self, orbits: &'a Orbits) -> Result<impl Iterator<Item = Perm> + 'a, Error> {
        let back = self.element(orbits, 0)?.inverse();
        let ties = 1..if self.found.is_some() { 0 } else { self.strike.ties.len() };
        let tabled = ties.filter_map(move |tie| Some(self.element(orbits, tie).ok()?.then(&back)));
        Ok(tabled.chain(self.found.iter().flat_map(|found| found.generators.iter().cloned())))
    }

    pub(crate) fn meets(
        &self,
        orbits: &Orbits,
        array: &[Colour],
        condition: &Condition,
    ) -> Result<bool, Error> {
        let (stabiliser, degree) = (self.stabiliser(), array.len());
        let fixes = |g: &Perm| {
            let renamed = |colour: usize| {
                if g.degree() > degree { g.image(degree + colour) - degree } else { colour }
            };
            g.iter()
                .zip(array)
                .all(|(to, &colour)| usize::from(array[to]) == renamed(colour.into()))
        };
        let mut verdict = Verdict {
            forbidden: !stabiliser.is_one() && condition.avoided.iter().any(fixes),
            required: false,
        };
        if condition.has_characters() {
            for element in
                self.fixing(orbits)?.chain([Perm::identity(orbits.action().group().degree())])
            {
                verdict = verdict | condition.verdict(&element)?;
            }
        }
        Ok(condition.holds(&stabiliser, orbits.order(), verdict))
    }
}
