//! The options on colours, and the rules by which they combine.

use std::ops::{Bound, RangeBounds};

use itertools::Itertools;
use num_traits::Zero;
use polya::{BigUint, Selection};
use toroid::Tile;

use super::condition::Wanted;
use crate::rules::Rule;
use crate::{Error, Group};

/// What the colours are, how they may be interchanged, and which colourings are wanted.
///
/// Each method is the command's option of that name. With none, there are two colours. The
/// methods for rules add one each time that they are called.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) colours: Option<u64>,
    exactly: bool,
    ones: Option<u64>,
    content: Option<Vec<u64>>,
    pub(super) modulus: Option<BigUint>,
    pub(super) weights: Option<Vec<i64>>,
    swap: bool,
    colour_group: Option<Group>,
    tiles: Option<Vec<Tile>>,
    pub(super) rules: Vec<Rule>,
    pub(super) wanted: Wanted,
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
        Self { wanted: Wanted { aperiodic, ..self.wanted }, ..self }
    }

    /// Only orbits of at most so many arrays.
    pub fn max_size(self, max_size: impl Into<Option<u64>>) -> Self {
        Self { wanted: Wanted { max_size: max_size.into(), ..self.wanted }, ..self }
    }

    /// Whether only orbits that no mirror fixes are wanted. Each is one mirror pair.
    pub fn chiral(self, chiral: bool) -> Self {
        Self { wanted: Wanted { chiral, ..self.wanted }, ..self }
    }

    /// Whether only orbits that some mirror fixes are wanted.
    pub fn achiral(self, achiral: bool) -> Self {
        Self { wanted: Wanted { achiral, ..self.wanted }, ..self }
    }

    /// Only orbits that carry a state of this sector. There is a q for each of the group's
    /// generators and then the colour group's, and one of order r gets exp(2πi q/r).
    pub fn sector(self, sector: impl Into<Option<Vec<i64>>>) -> Self {
        Self { wanted: Wanted { sector: sector.into(), ..self.wanted }, ..self }
    }

    /// Only orbits in which no element of this subgroup, but the identity, fixes an array.
    pub fn primitive(self, subgroup: impl Into<Option<Group>>) -> Self {
        Self { wanted: Wanted { primitive: subgroup.into(), ..self.wanted }, ..self }
    }

    fn rule(mut self, rule: impl Into<Option<Rule>>) -> Self {
        self.rules.extend(rule.into());
        self
    }

    /// Whether neighbours must differ.
    pub fn proper(mut self, proper: bool) -> Self {
        self.rules.retain(|rule| !matches!(rule, Rule::Proper));
        self.rule(proper.then_some(Rule::Proper))
    }

    /// No two neighbours share one of these colours.
    pub fn apart(self, colours: impl IntoIterator<Item = u64>) -> Self {
        let colours = colours.into_iter().collect_vec();
        self.rule((!colours.is_empty()).then_some(Rule::Apart(colours)))
    }

    /// A pattern that occurs nowhere, such as `1./.1` or `1,2,7=111`.
    pub fn forbid(self, pattern: &str) -> Self {
        self.rule(Rule::Forbid(pattern.into()))
    }

    /// The only colours that some cells take, as in `1..4=0,1`.
    pub fn allow(self, rule: &str) -> Self {
        self.rule(Rule::Allow(rule.into()))
    }

    /// So many cells of each colour among some cells, as in `rows=*,1`.
    pub fn quota(self, rule: &str) -> Self {
        self.rule(Rule::Quota(rule.into()))
    }

    /// Two colours, and a range for the cells of colour 1.
    pub fn ones_between(self, range: impl RangeBounds<u64>) -> Self {
        self.rule(Rule::Ones(ends(range)))
    }

    /// The [`weights`](Self::weights) of the cells add up to a number in this range.
    pub fn total(self, range: impl RangeBounds<i64>) -> Self {
        self.rule(Rule::Total(ends(range)))
    }

    pub(super) fn has_total(&self) -> bool {
        self.rules.iter().any(|rule| matches!(rule, Rule::Total(_)))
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
        // Without a total, the weights are the key of a breakdown.
        let weights = ("`weights`", self.weights.is_some() && !self.has_total());
        let mirrors = (("`chiral`", self.wanted.chiral), ("`achiral`", self.wanted.achiral));
        let exclusive = [(swap, group), (swap, tiles), (group, tiles), (ones, content), mirrors];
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

    /// The number of colours, if some options imply one. They must agree.
    pub(super) fn colour_count(&self) -> Result<Option<u64>, Error> {
        let has_ones =
            self.ones.is_some() || self.rules.iter().any(|rule| matches!(rule, Rule::Ones(_)));
        let orientations =
            |tiles: &Vec<Tile>| tiles.iter().map(|tile| tile.orientations().len() as u64).sum();
        let implied = [
            ("`colours`", self.colours),
            ("`ones`", has_ones.then_some(2)),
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
            None => Ok(implied.first().map(|&(_, colours)| colours)),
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

/// The least and the greatest number in a range. No sum comes near the ends of an `i64`.
fn ends<T: Copy + Into<i128>>(range: impl RangeBounds<T>) -> (i64, i64) {
    let end = |bound: Bound<&T>, inwards: i128| {
        let end = match bound {
            Bound::Included(&end) => end.into(),
            Bound::Excluded(&end) => end.into() + inwards,
            Bound::Unbounded => -inwards * i128::MAX,
        };
        end.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    };
    (end(range.start_bound(), 1), end(range.end_bound(), -1))
}
