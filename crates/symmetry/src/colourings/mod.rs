//! A group together with its colours: the object that every question is put to.
//!
//! The options are interpreted here, once, into a symmetry and a filter. `plan` then picks the
//! route for each count.

mod breakdown;
mod condition;
mod contents;
mod counting;
mod listing;
mod options;
mod plan;

use std::sync::{Arc, OnceLock};

use orbits::Orbits;
use perm::{Perm, PermGroup};
use polya::statement::{Condition, Filter, Problem, Rules};
use polya::{Action, Selection};
use toroid::Tile;

pub use breakdown::{Rows, SymmetryType};
pub use counting::Polynomial;
pub use options::Options;
use work::cached;

use crate::expression::size;
use crate::rules::Setting;
use crate::{Error, Group};
use condition::Wanted;
use options::Palette;

/// The colourings of a group's points, up to symmetry. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Colourings {
    group: Group,
    options: Options,
    colours: u64,
    palette: Palette,
    selection: Selection,
    rules: Arc<Rules>,
    notes: Arc<[String]>,
    condition: Arc<OnceLock<Condition>>,
    shared: Arc<Shared>,
}

/// What needs generators, and so is found only on demand. It holds whatever the condition.
#[derive(Debug, Default)]
struct Shared {
    action: OnceLock<Action>,
    problem: OnceLock<Problem>,
    orbits: OnceLock<Orbits>,
}

impl Group {
    /// The colourings that the options describe. The time is linear in the rules and their images.
    ///
    /// Fails if the options contradict each other or the group, or a rule is malformed.
    pub fn colourings(&self, options: &Options) -> Result<Colourings, Error> {
        options.check()?;
        let (colours, palette, selection) = (
            options.colour_count()?.unwrap_or(2),
            options.palette(),
            options.selection(self.degree())?,
        );
        selection.is_possible(self.degree(), colours)?;
        if let Palette::Tiles(_) = palette {
            self.expression().plane()?;
        }
        let (rules, notes, condition, shared) = Default::default();
        let free = Colourings {
            group: self.clone(),
            options: options.clone(),
            colours,
            palette,
            selection,
            rules,
            notes,
            condition,
            shared,
        };
        let generators = |with_cells| free.generators(with_cells);
        let setting = Setting {
            group: self,
            colours,
            weights: options.weights.as_deref(),
            generators: &generators,
        };
        let mut notes = Vec::new();
        let rules = setting.compile(&options.rules, &mut notes)?;
        let colourings = Colourings { rules: Arc::new(rules), notes: notes.into(), ..free };
        colourings.check_condition()?;
        Ok(colourings)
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

    /// What the rules do that they may not seem to, for the user's eyes.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn tiles(&self) -> Option<&[Tile]> {
        if let Palette::Tiles(tiles) = &self.palette { Some(tiles) } else { None }
    }

    /// Whether it makes no difference which colour has which number.
    pub(crate) fn names_no_colour(&self) -> bool {
        let is_blind = |rule: &crate::rules::Rule| matches!(rule, crate::rules::Rule::Proper);
        matches!(self.palette, Palette::Fixed | Palette::Swapped)
            && self.selection.content().is_none()
            && self.options.rules.iter().all(is_blind)
    }

    /// The same in so many colours, unless the options state their number.
    pub(crate) fn with_colours(&self, colours: u64) -> Result<Option<Self>, Error> {
        let is_open = self.options.colour_count()?.is_none();
        is_open.then(|| self.group.colourings(&self.options.clone().colours(colours))).transpose()
    }

    /// The same with another condition on the stabiliser.
    fn wanting(&self, wanted: Wanted) -> Self {
        let mut other = Self { condition: Arc::default(), ..self.clone() };
        other.options.wanted = wanted;
        other
    }

    /// The group of the colours, where they move independently of the cells.
    fn colour_group(&self) -> Result<Option<PermGroup>, Error> {
        Ok(match &self.palette {
            Palette::Swapped => Some(PermGroup::symmetric(size(self.colours))?),
            Palette::Group(colours) => Some(colours.generators()?.clone()),
            Palette::Fixed | Palette::Tiles(_) => None,
        })
    }

    pub(crate) fn action(&self) -> Result<&Action, Error> {
        cached(&self.shared.action, || {
            Ok(match (self.tiles(), self.colour_group()?) {
                (Some(tiles), _) => self.group.expression().plane()?.tile_action(tiles)?,
                (_, Some(colours)) => Action::independent(self.group.generators()?, &colours)?,
                _ => Action::plain(self.group.generators()?.clone(), size(self.colours)),
            })
        })
    }

    /// Each generator on the cells and on the colours. Where the cells are not needed, the group
    /// may be one that has no generators to show.
    fn generators(&self, with_cells: bool) -> Result<Vec<(Perm, Perm)>, Error> {
        if with_cells || self.tiles().is_some() {
            let action = self.action()?;
            return Ok(action.group().generators().iter().map(|g| action.parts(g)).collect());
        }
        let colours = self.colour_group()?;
        Ok(colours
            .iter()
            .flat_map(PermGroup::generators)
            .map(|h| (Perm::identity(0), h.clone()))
            .collect())
    }

    /// The whole statement, for the routes that need generators.
    fn problem(&self) -> Result<Problem, Error> {
        let unconditional = cached(&self.shared.problem, || {
            let filter = Filter { rules: Arc::clone(&self.rules), ..self.selection.clone().into() };
            Ok::<_, Error>(Problem::new(self.action()?, filter)?)
        })?;
        Ok(unconditional.with_condition(self.condition()?.clone()))
    }

    /// No option is ever ignored, so one that means nothing to a job is an error.
    fn refuse(job: &str, option: Option<&str>) -> Result<(), Error> {
        option.map_or(Ok(()), |option| {
            Err(Error::Options(format!("{option} does not apply to {job}")))
        })
    }

    /// Weights that only a breakdown has a use for.
    fn weights_option(&self) -> Option<&'static str> {
        (self.options.weights.is_some() && !self.options.has_total()).then_some("`weights`")
    }
}
