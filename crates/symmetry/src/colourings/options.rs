//! The options on colours, and the rules by which they combine.

use itertools::Itertools;
use num_traits::Zero;
use polya::{BigUint, Selection};
use toroid::Tile;

use crate::{Error, Group};

/// What the colours are, how they may be interchanged, and which colourings are wanted.
///
/// Each method is the command's option of that name. With none, there are two colours.
#[derive(Clone, Debug, Default)]
pub struct Options {
    colours: Option<u64>,
    exactly: bool,
    ones: Option<u64>,
    content: Option<Vec<u64>>,
    pub(super) modulus: Option<BigUint>,
    pub(super) weights: Option<Vec<i64>>,
    swap: bool,
    colour_group: Option<Group>,
    pub(super) aperiodic: bool,
    tiles: Option<Vec<Tile>>,
}

/// How symmetries act on the colours.
#[derive(Clone, Debug)]
pub(super) enum Palette {
    Fixed,
    Swapped,
    Group(Group),
    Tiles(Vec<Tile>),
}

impl Options {
    /// Two colours, and every colouring.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of colours.
    pub fn colours(self, colours: impl Into<Option<u64>>) -> Self {
        Self { colours: colours.into(), ..self }
    }

    /// Whether every colour must be used.
    pub fn exactly(self, exactly: bool) -> Self {
        Self { exactly, ..self }
    }

    /// Two colours, with so many cells of colour 1.
    pub fn ones(self, ones: impl Into<Option<u64>>) -> Self {
        Self { ones: ones.into(), ..self }
    }

    /// So many cells of each colour.
    pub fn content(self, content: impl Into<Option<Vec<u64>>>) -> Self {
        Self { content: content.into(), ..self }
    }

    /// Counts are reduced modulo this.
    pub fn modulus(self, modulus: impl Into<Option<BigUint>>) -> Self {
        Self { modulus: modulus.into(), ..self }
    }

    /// A weight for each colour; a breakdown then goes by total weight.
    pub fn weights(self, weights: impl Into<Option<Vec<i64>>>) -> Self {
        Self { weights: weights.into(), ..self }
    }

    /// Whether every permutation of the colours is a symmetry.
    pub fn swap(self, swap: bool) -> Self {
        Self { swap, ..self }
    }

    /// A group of symmetries of the colours, which are its points.
    pub fn colour_group(self, colour_group: impl Into<Option<Group>>) -> Self {
        Self { colour_group: colour_group.into(), ..self }
    }

    /// Whether only colourings that no symmetry but the identity fixes are wanted.
    pub fn aperiodic(self, aperiodic: bool) -> Self {
        Self { aperiodic, ..self }
    }

    /// Tiles that turn with the array. The colours are their orientations.
    pub fn tiles(self, tiles: impl Into<Option<Vec<Tile>>>) -> Self {
        Self { tiles: tiles.into(), ..self }
    }

    /// Fails on a pair of options that cannot be combined.
    pub(super) fn check(&self) -> Result<(), Error> {
        let (swap, group, tiles) = (
            ("`swap`", self.swap),
            ("`colour_group`", self.colour_group.is_some()),
            ("`tiles`", self.tiles.is_some()),
        );
        let (ones, content) =
            (("`ones`", self.ones.is_some()), ("`content`", self.content.is_some()));
        let weights = ("`weights`", self.weights.is_some());
        let exclusive = [(swap, group), (swap, tiles), (group, tiles), (ones, content)];
        let with_weights = [swap, group, tiles, ones, content, ("`exactly`", self.exactly)]
            .map(|other| (weights, other));
        if let Some(((first, _), (second, _))) =
            exclusive.into_iter().chain(with_weights).find(|(a, b)| a.1 && b.1)
        {
            return Err(Error::Options(format!("{first} cannot be combined with {second}")));
        }
        if self.modulus.as_ref().is_some_and(Zero::is_zero) {
            return Err(Error::Options("`modulus` must be 1 or more, not 0".into()));
        }
        Ok(())
    }

    /// The number of colours, on which all options that imply one must agree.
    pub(super) fn colour_count(&self) -> Result<u64, Error> {
        let orientations =
            |tiles: &Vec<Tile>| tiles.iter().map(|tile| tile.orientations().len() as u64).sum();
        let implied = [
            ("`colours`", self.colours),
            ("`ones`", self.ones.map(|_| 2)),
            ("`content`", self.content.as_ref().map(|content| content.len() as u64)),
            ("`weights`", self.weights.as_ref().map(|weights| weights.len() as u64)),
            ("`colour_group`", self.colour_group.as_ref().map(Group::degree)),
            ("`tiles`", self.tiles.as_ref().map(orientations)),
        ];
        let implied = implied
            .into_iter()
            .filter_map(|(option, colours)| Some((option, colours?)))
            .collect_vec();
        match implied.iter().tuple_windows().find(|(a, b)| a.1 != b.1) {
            Some(((first, a), (second, b))) => Err(Error::Options(format!(
                "{first} is for {a} colours, but {second} is for {b}; they must be for the same number"
            ))),
            None => Ok(implied.first().map_or(2, |&(_, colours)| colours)),
        }
    }

    pub(super) fn selection(&self, degree: u64) -> Result<Selection, Error> {
        let all = Selection::all().with_exactly(self.exactly);
        Ok(match (self.ones, &self.content) {
            (Some(ones), _) => {
                let too_many = || {
                    Error::Options(format!("`ones` is {ones}, but there are only {degree} points"))
                };
                all.with_content(vec![degree.checked_sub(ones).ok_or_else(too_many)?, ones])
            }
            (None, Some(content)) => all.with_content(content.clone()),
            (None, None) => all,
        })
    }

    pub(super) fn palette(&self) -> Palette {
        match (&self.colour_group, &self.tiles) {
            (Some(group), _) => Palette::Group(group.clone()),
            (_, Some(tiles)) => Palette::Tiles(tiles.clone()),
            _ if self.swap => Palette::Swapped,
            _ => Palette::Fixed,
        }
    }

    /// The option that fixes the content, if one does.
    pub(super) fn content_option(&self) -> Option<&'static str> {
        self.ones.map(|_| "`ones`").or(self.content.as_ref().map(|_| "`content`"))
    }
}
