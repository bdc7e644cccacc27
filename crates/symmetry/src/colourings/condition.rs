//! The options on an array's stabiliser, as one condition and, where there is one, a closed form.

use std::sync::Arc;

use itertools::Itertools;
use num_traits::ToPrimitive;
use perm::{Perm, PermGroup};
use polya::Counter;
use polya::statement::{Character, Condition};
use rustc_hash::FxHashSet;
use work::Limit;
use work::cached;

use super::Colourings;
use super::options::Palette;
use crate::geometry::Twist;
use crate::{Error, Group};

const AVOIDED: Limit = Limit::new(
    "points times elements of the subgroup for `primitive` and its conjugates",
    200_000_000,
);
const GENERATOR_ORDER: Limit = Limit::new("order of a generator in a sector", 10u64.pow(18));

#[derive(Clone, Debug, Default)]
pub(super) struct Wanted {
    pub(super) aperiodic: bool,
    pub(super) max_size: Option<u64>,
    pub(super) chiral: bool,
    pub(super) achiral: bool,
    pub(super) sector: Option<Vec<i64>>,
    pub(super) primitive: Option<Group>,
}

impl Wanted {
    /// The options that are given.
    pub(super) fn options(&self) -> Vec<&'static str> {
        let given = [
            ("`aperiodic`", self.aperiodic),
            ("`max_size`", self.max_size.is_some()),
            ("`chiral`", self.chiral),
            ("`achiral`", self.achiral),
            ("`sector`", self.sector.is_some()),
            ("`primitive`", self.primitive.is_some()),
        ];
        given.into_iter().filter(|&(_, is_given)| is_given).map(|(option, _)| option).collect()
    }
}

impl Colourings {
    /// Fails if the group has no mirrors, sector or subgroup as asked.
    pub(super) fn check_condition(&self) -> Result<(), Error> {
        let wanted = &self.options.wanted;
        let names_elements = wanted.chiral
            || wanted.achiral
            || wanted.sector.is_some()
            || wanted.primitive.is_some();
        if names_elements && self.closed_form()?.is_none() {
            self.condition()?;
        }
        Ok(())
    }

    pub(super) fn condition(&self) -> Result<&Condition, Error> {
        cached(&self.condition, || {
            let wanted = &self.options.wanted;
            let mirrors = (wanted.chiral || wanted.achiral).then(|| self.mirrors()).transpose()?;
            let sector = wanted.sector.as_ref().map(|values| self.sector(values)).transpose()?;
            let avoided =
                wanted.primitive.as_ref().map(|subgroup| self.avoided(subgroup)).transpose()?;
            Ok(Condition {
                aperiodic: wanted.aperiodic,
                max_size: wanted.max_size,
                avoided: Arc::new(avoided.unwrap_or_default()),
                within: sector
                    .into_iter()
                    .chain(mirrors.clone().filter(|_| wanted.chiral))
                    .collect(),
                not_within: mirrors.filter(|_| wanted.achiral),
            })
        })
    }

    /// A counter that needs no generators. It knows of no rule.
    pub(super) fn closed_form(&self) -> Result<Option<Counter>, Error> {
        let (wanted, expression) = (&self.options.wanted, self.group.expression());
        let twisted = |twist: &mut Twist<'_>| {
            if self.tiles().is_some() { Ok(None) } else { expression.twisted(twist) }
        };
        let index = match (&wanted.options()[..], &wanted.sector) {
            ([], _) => return self.plain_counter().map(Some),
            // Shifts turn no tile.
            (["`aperiodic`"], _) if matches!(self.palette, Palette::Fixed | Palette::Tiles(_)) => {
                return Ok(expression
                    .cyclic_sides()
                    .map(|sides| Counter::aperiodic(&sides, self.colours))
                    .transpose()?);
            }
            ([_], _) if (wanted.chiral || wanted.achiral) && expression.has_axis_mirror()? => {
                let chiral = twisted(&mut Twist::Mirrors(-1))?;
                let all = twisted(&mut Twist::Mirrors(1))?.filter(|_| wanted.achiral);
                chiral.map(|(terms, order)| match all {
                    Some((all, _)) => (
                        terms
                            .into_iter()
                            .map(|(cycles, weight)| (cycles, -weight))
                            .chain(all)
                            .collect(),
                        order,
                    ),
                    None => (terms, order),
                })
            }
            ([_], Some(values)) if matches!(self.palette, Palette::Fixed) => {
                let mut twist = Twist::Sector(values.iter());
                twisted(&mut twist)?
                    .filter(|_| matches!(twist, Twist::Sector(rest) if rest.len() == 0))
            }
            _ => None,
        };
        index
            .map(|(terms, order)| Ok(self.plain_counter()?.with_cell_terms(terms, order)?))
            .transpose()
    }

    fn plain_counter(&self) -> Result<Counter, Error> {
        let cells = || self.group.formula().cloned();
        Ok(match &self.palette {
            Palette::Fixed => Counter::new(cells()?, self.colours),
            Palette::Swapped => Counter::with_swaps(cells()?, self.colours),
            Palette::Group(colours) => {
                let generators =
                    colours.generators().cloned().map_err(|_| polya::Error::NoColourGenerators);
                Counter::with_colour_formula(cells()?, colours.formula()?.clone(), generators)
            }
            Palette::Tiles(tiles) => self.group.expression().plane()?.tile_counter(tiles)?,
        })
    }

    /// A permutation of the cells as an element that keeps each colour.
    fn lifted(&self, cells: &Perm) -> Result<Perm, Error> {
        Ok(cells.beside(&Perm::identity(self.action()?.group().degree() - cells.degree())))
    }

    /// The generators of an independent colour group, as elements that keep each cell.
    fn recolourings(&self) -> Result<Vec<Perm>, Error> {
        let (still, colours) = (Perm::identity(self.action()?.degree()), self.colour_group()?);
        Ok(colours.iter().flat_map(PermGroup::generators).map(|h| still.beside(h)).collect())
    }

    /// The character that is -1 on the mirrors.
    fn mirrors(&self) -> Result<Character, Error> {
        let (expression, name) = (self.group.expression(), self.group.name());
        let option = if self.options.wanted.chiral { "`chiral`" } else { "`achiral`" };
        let lacks = |why: &str| {
            Error::Options(format!(
                "{option} needs mirrors, and {why}; they come with D and F axes, `transpose`, plane groups \
                 such as p4m, hypercube(n), and bodies with .full"
            ))
        };
        let signed = match self.tiles() {
            Some(tiles) => expression.plane()?.signed_generators(tiles)?,
            None => {
                let signed = expression.signed_generators()?.ok_or_else(|| {
                    lacks(&format!(
                        "it is not known which symmetries of {name} reverse orientation"
                    ))
                })?;
                signed
                    .into_iter()
                    .map(|(g, is_mirror)| Ok::<_, Error>((self.lifted(&g)?, is_mirror)))
                    .try_collect()?
            }
        };
        if !signed.iter().any(|&(_, is_mirror)| is_mirror) {
            return Err(lacks(&format!("{name} has none")));
        }
        let values = signed.into_iter().chain(self.recolourings()?.into_iter().map(|h| (h, false)));
        let values = values.map(|(g, is_mirror)| (g, (is_mirror.into(), 2))).collect_vec();
        Ok(Character::new(self.action()?.group(), &values)?)
    }

    fn sector(&self, values: &[i64]) -> Result<Character, Error> {
        let (action, cells) = (self.action()?, self.group.generators()?);
        if self.tiles().is_some() && action.group().order()? != cells.order()? {
            return Err(Error::Options("`sector` names generators on the cells, but here a symmetry turns tiles and moves no cell".into()));
        }
        let with_tiles = |g: &Perm| {
            action.group().generators().iter().find(|own| action.parts(own).0 == *g).cloned()
        };
        let element = |g: &Perm| {
            with_tiles(g).filter(|_| self.tiles().is_some()).map_or_else(|| self.lifted(g), Ok)
        };
        let mut generators: Vec<Perm> = cells.generators().iter().map(element).try_collect()?;
        generators.extend(self.recolourings()?);
        if values.len() != generators.len() {
            let (own, all) = (cells.generators().len(), generators.len());
            let colours = if all > own {
                format!(", and then {} for the colours", all - own)
            } else {
                String::new()
            };
            return Err(Error::Options(format!(
                "`sector` has {} values, but it needs one for each generator: {own} as `polya group` lists them{colours}",
                values.len()
            )));
        }
        let turn = |(generator, &q): (Perm, &i64)| {
            GENERATOR_ORDER.check(generator.order())?;
            let order = generator.order().to_i64().unwrap_or(1);
            Ok::<_, Error>((generator, (q.rem_euclid(order) as u64, order as u64)))
        };
        let turns: Vec<_> = generators.into_iter().zip(values).map(turn).try_collect()?;
        let character = Character::new(action.group(), &turns)?;
        if character.is_consistent() {
            return Ok(character);
        }
        let at_odds = Character::at_odds(action.group().degree(), &turns)?;
        let named = at_odds.iter().map(|&place| {
            format!("{} (order {}, value {})", place + 1, turns[place].1.1, values[place])
        });
        Err(Error::Options(format!(
            "`sector` is no character: the values of generators {} contradict a relation between them",
            named.format(" and ")
        )))
    }

    /// The subgroup's elements of prime order, with their conjugates. One of those fixes any array
    /// of an orbit in which some element fixes some array.
    fn avoided(&self, subgroup: &Group) -> Result<FxHashSet<Perm>, Error> {
        let (group, own) = (self.action()?.group(), subgroup.generators()?);
        let mut is_within = subgroup.degree() == self.group.degree();
        for generator in own.generators() {
            is_within = is_within && group.contains(&self.lifted(generator)?)?;
        }
        if !is_within {
            return Err(Error::Options(format!(
                "`primitive` needs a subgroup on the same {} points that keeps the colours, and {} is none",
                self.group.degree(),
                subgroup.name()
            )));
        }
        AVOIDED.check(own.order()? * group.degree())?;
        let (mut avoided, mut unseen) = (FxHashSet::default(), Vec::new());
        let is_prime = |order: u64| {
            order > 1 && (2..=order.isqrt()).all(|factor| !order.is_multiple_of(factor))
        };
        for element in own.elements()?.iter().filter(|g| g.order().to_u64().is_some_and(is_prime)) {
            unseen.push(self.lifted(&element)?);
        }
        while let Some(element) = unseen.pop() {
            work::checkpoint()?;
            if !avoided.contains(&element) {
                unseen
                    .extend(group.generators().iter().map(|g| g.inverse().then(&element).then(g)));
                avoided.insert(element);
                AVOIDED.check(avoided.len() * group.degree())?;
            }
        }
        Ok(avoided)
    }
}
