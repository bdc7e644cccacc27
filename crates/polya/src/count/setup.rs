//! The ways to say which symmetries a counter divides out.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::One;
use perm::{CycleType, Perm, PermGroup};

use super::{Counter, Palette, Part};
use crate::arithmetic::{factorial, factorise};
use crate::error::{POINTS, SIDE};
use crate::index::{Terms, exact_quotient, merged};
use crate::{Action, CycleIndex, Error, Formula};

impl Counter {
    /// The group moves the points, and each takes one of `colours` colours.
    pub fn new(cells: Formula, colours: u64) -> Self {
        let (degree, order) = (cells.degree(), cells.order().clone());
        let parts = vec![Part { cells, recolouring: None, weight: BigInt::one() }];
        Self { degree, colours, order, parts, palette: Palette::Fixed }
    }

    /// As [`new`](Self::new), but any permutation of the colours is a symmetry too (de Bruijn).
    pub fn with_swaps(cells: Formula, colours: u64) -> Self {
        Self { palette: Palette::Swapped, ..Self::new(cells, colours) }
    }

    /// As [`new`](Self::new), but the colours are the points of a group that permutes them.
    pub fn with_colour_group(cells: Formula, colours: &PermGroup) -> Result<Self, Error> {
        Ok(Self::with_colour_formula(cells, Formula::from_group(colours)?, Ok(colours.clone())))
    }

    /// As [`with_colour_group`](Self::with_colour_group), for a group whose index is known.
    #[doc(hidden)]
    pub fn with_colour_formula(
        cells: Formula,
        colours: Formula,
        generators: Result<PermGroup, Error>,
    ) -> Self {
        let (count, order) = (colours.degree(), colours.order());
        if order.bits() + 1 >= count && *order == factorial(count) {
            return Self::with_swaps(cells, count);
        }
        Self { palette: Palette::Independent(colours, generators), ..Self::new(cells, count) }
    }

    /// For any action that is given by generators.
    pub fn from_action(action: &Action) -> Result<Self, Error> {
        if action.group().degree() == action.degree() {
            return Ok(Self::new(Formula::from_group(action.group())?, action.colours() as u64));
        }
        let classes = action.group().classes(|element| {
            let (cells, colours) = action.parts(element);
            (cells.cycle_type(), colours)
        })?;
        let classes = classes.into_iter().map(|((cells, colours), _, size)| (cells, colours, size));
        Self::from_classes(&action.colour_group()?, classes)
    }

    /// For a linked action whose symmetries are known: so many have this type on the cells and
    /// this element of `colour_group` on the colours.
    ///
    /// Symmetries that move nothing are divided out. Fails if the degrees disagree or there is
    /// no identity.
    pub fn from_classes(
        colour_group: &PermGroup,
        classes: impl IntoIterator<Item = (CycleType, Perm, BigUint)>,
    ) -> Result<Self, Error> {
        let mut by_recolouring = BTreeMap::<Perm, Terms>::new();
        for (cells, recolouring, size) in classes {
            by_recolouring.entry(recolouring).or_default().push((cells, size));
        }
        let colours = colour_group.degree();
        let plain = by_recolouring.get(&Perm::identity(colours)).cloned().unwrap_or_default();
        let plain_size: BigUint = plain.iter().map(|(_, size)| size).sum();
        let plain = CycleIndex::new(plain)?;
        let (degree, kernel) = (plain.degree(), exact_quotient(&plain_size, plain.order())?);
        let mut parts = Vec::new();
        for (recolouring, terms) in by_recolouring {
            if recolouring.degree() != colours
                || terms.iter().any(|(cells, _)| cells.degree() != degree)
            {
                return Err(Error::InvalidIndex(
                    "its classes differ in their numbers of cells or colours".into(),
                ));
            }
            let terms = merged(terms.into_iter().map(Ok))?;
            let terms = terms
                .into_iter()
                .map(|(cells, size)| Ok::<_, Error>((cells, exact_quotient(&size, &kernel)?)));
            let cells = Formula::from(CycleIndex::part(degree, terms.try_collect()?));
            parts.push(Part { cells, recolouring: Some(recolouring), weight: BigInt::one() });
        }
        let order = parts.iter().map(|part| part.cells.order()).sum();
        let moves = !colour_group.generators().is_empty();
        let palette = if moves { Palette::Moved(colour_group.clone()) } else { Palette::Fixed };
        Ok(Self { degree, colours: colours as u64, order, parts, palette })
    }

    /// Counts the orbits of arrays that no shift along these cyclic axes fixes.
    ///
    /// This is Möbius inversion over the subgroups of the shifts. Where the prime p divides r of
    /// the sides, the subgroups of order p^j contribute (-1)^j p^(j(j-1)/2) [r choose j]_p, the
    /// coefficient of t^j in (1 - t)(1 - pt) ... (1 - p^(r-1) t).
    pub fn aperiodic(sides: &[u64], colours: u64) -> Result<Self, Error> {
        let degree = sides.iter().fold(1u128, |cells, &side| cells.saturating_mul(side.into()));
        POINTS.check(degree)?;
        sides.iter().try_for_each(|&side| SIDE.check(side))?;
        let degree = degree as u64;
        if degree == 0 {
            return Ok(Self::new(Formula::trivial(0)?, colours));
        }
        let mut by_order = BTreeMap::from([(1u64, BigInt::one())]);
        for (prime, rank) in
            sides.iter().flat_map(|&side| factorise(side)).map(|(prime, _)| prime).counts()
        {
            for step in 0..rank as u32 {
                for (order, moebius) in by_order.clone() {
                    *by_order.entry(order * prime).or_default() -= moebius * prime.pow(step);
                }
            }
        }
        let term = |(order, moebius)| {
            Ok::<_, Error>((CycleType::new([(order, degree / order)])?, moebius))
        };
        let terms: Vec<_> = by_order.into_iter().map(term).try_collect()?;
        Self::new(Formula::trivial(degree)?, colours).with_cell_terms(terms, degree.into())
    }

    /// The same colours, with a weighted sum over `order` in place of the mean over the symmetries
    /// of the cells. The colours must not be linked to those.
    #[doc(hidden)]
    pub fn with_cell_terms(
        self,
        terms: impl IntoIterator<Item = (CycleType, BigInt)>,
        order: BigUint,
    ) -> Result<Self, Error> {
        let terms = terms.into_iter().collect_vec();
        let part = |sign| {
            let signed = terms.iter().filter(|(_, weight)| weight.sign() == sign);
            let terms = merged(
                signed.map(|(cycles, weight)| Ok((cycles.clone(), weight.magnitude().clone()))),
            )?;
            let weight = BigInt::from_biguint(sign, BigUint::one());
            Ok::<_, Error>(Part {
                cells: CycleIndex::part(self.degree, terms).into(),
                recolouring: None,
                weight,
            })
        };
        Ok(Self { parts: vec![part(Sign::Plus)?, part(Sign::Minus)?], order, ..self })
    }
}
