//! The rules as they are typed, turned into patterns and bounds that are closed under the symmetry.

mod lists;
mod pattern;

use itertools::Itertools;
use perm::Perm;
use polya::statement::{Bound, Mark, Rules};
use work::Limit;

use crate::notation::cursor::Cursor;
use crate::{Error, Group};
use pattern::Pattern;

const RULE_COLOURS: Limit = Limit::new("colours under rules", 4096);

const ALLOW_HINT: &str = "name cells and then their colours, as in 1..4=0,1";
const QUOTA_HINT: &str = "name cells and then a number, a range or * for each of the `colours`, as in 1..5=3,2 or rows=*,1";

/// The cells under a pattern, for each place where it lies.
type Places = Box<dyn Iterator<Item = Vec<u32>>>;

#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Proper,
    Apart(Vec<u64>),
    Forbid(String),
    Allow(String),
    Quota(String),
    Ones((i64, i64)),
    Total((i64, i64)),
}

/// What the rules are about.
pub(crate) struct Setting<'a> {
    pub(crate) group: &'a Group,
    pub(crate) colours: u64,
    pub(crate) weights: Option<&'a [i64]>,
    /// Each generator on the cells and on the colours; if it is given `false`, on no cells.
    pub(crate) generators: &'a dyn Fn(bool) -> Result<Vec<(Perm, Perm)>, Error>,
}

impl Rule {
    fn option(&self) -> &'static str {
        match self {
            Self::Proper => "`proper`",
            Self::Apart(_) => "`apart`",
            Self::Forbid(_) => "`forbid`",
            Self::Allow(_) => "`allow`",
            Self::Quota(_) => "`quota`",
            Self::Ones(_) => "`ones`",
            Self::Total(_) => "`total`",
        }
    }

    fn shown(&self) -> String {
        match self {
            Self::Forbid(text) | Self::Allow(text) | Self::Quota(text) => {
                format!("{} {text}", self.option())
            }
            _ => self.option().to_owned(),
        }
    }
}

impl Setting<'_> {
    /// The rules with all their images. What the user may not expect goes into `notes`.
    pub(crate) fn compile(&self, rules: &[Rule], notes: &mut Vec<String>) -> Result<Rules, Error> {
        if !rules.is_empty() {
            RULE_COLOURS.check(self.colours)?;
        }
        let mut typed = Vec::new();
        for rule in rules {
            typed.push(self.as_typed(rule, notes).map_err(|error| match error {
                Error::Notation { text, position, cause, hint } => Error::Notation {
                    text,
                    position,
                    cause: format!("{}: {cause}", rule.option()),
                    hint,
                },
                other => other,
            })?);
        }
        let stated = self.reworded(typed.iter().cloned().fold(Rules::default(), Rules::and))?;
        let mut all = Rules::default();
        for (rule, typed) in rules.iter().zip(typed) {
            let generators = (self.generators)(!typed.are_on_contents())?;
            let closed = typed.closed(&generators)?;
            let is_local = !matches!(rule, Rule::Proper | Rule::Apart(_) | Rule::Forbid(_));
            if is_local && stated.clone().and(closed.clone()) != stated {
                notes.push(format!("{} also holds wherever a symmetry takes it, which makes it tighter than it was typed", rule.shown()));
            }
            all = all.and(closed);
        }
        Ok(all)
    }

    /// The rules, with each bound also said the other way up, as by the other of two colours.
    fn reworded(&self, rules: Rules) -> Result<Rules, Error> {
        let others = rules.bounds().iter().map(|bound| {
            let cells =
                bound.cells.as_ref().map_or(self.group.degree() as i64, |cells| cells.len() as i64);
            // Each weight w becomes the sum of the extremes less w.
            let extremes =
                bound.weights.iter().minmax().into_option().map_or(0, |(least, most)| least + most);
            let flipped = |end: i64| (extremes * cells).saturating_sub(end);
            let weights = bound.weights.iter().map(|weight| extremes - weight).collect();
            Bound {
                cells: bound.cells.clone(),
                weights,
                range: (flipped(bound.range.1), flipped(bound.range.0)),
            }
        });
        let others = Rules::new([], others.collect(), self.group.degree())?;
        Ok(rules.and(others))
    }

    fn as_typed(&self, rule: &Rule, notes: &mut Vec<String>) -> Result<Rules, Error> {
        let (degree, colours) = (self.group.degree(), self.colours as usize);
        let patterns = |patterns: &mut dyn Iterator<Item = Vec<Mark>>| {
            Ok(Rules::new(patterns, Vec::new(), degree)?)
        };
        let bounds = |bounds: Vec<Bound>| Ok(Rules::new([], bounds, degree)?);
        match rule {
            Rule::Proper => {
                let pair = Pattern::equal_pair();
                patterns(&mut self.neighbours()?.flat_map(|cells| pair.on(cells.to_vec(), colours)))
            }
            Rule::Apart(kept) => {
                if let Some(place) = kept.iter().position(|&colour| colour >= self.colours) {
                    let text = kept.iter().join(",");
                    let mut at = Cursor::new(&text);
                    at.take(kept[..place].iter().map(|colour| colour.to_string().len() + 1).sum());
                    return Err(lists::no_such_colour(at, kept[place], colours));
                }
                let marked = self.neighbours()?.cartesian_product(kept);
                patterns(
                    &mut marked
                        .map(|(cells, &colour)| cells.map(|cell| (cell, colour as u32)).to_vec()),
                )
            }
            Rule::Forbid(text) => {
                let (pattern, places) = self.forbidden(text, notes)?;
                patterns(&mut places.flat_map(|cells| pattern.on(cells, colours)))
            }
            Rule::Allow(text) => {
                let mut cursor = Cursor::new(text);
                let cells = self.listed_cells(&mut cursor)?.concat();
                let allowed = lists::colours(&mut cursor, colours, ALLOW_HINT)?;
                expect_end(cursor, ALLOW_HINT)?;
                let banned = (0..colours as u32).filter(|&colour| !allowed[colour as usize]);
                patterns(&mut cells.into_iter().cartesian_product(banned).map(|mark| vec![mark]))
            }
            Rule::Quota(text) => bounds(self.quota(text)?),
            Rule::Ones(range) => bounds(vec![self.counted(None, 1, *range)]),
            Rule::Total(range) => {
                let weights = self.weights.ok_or_else(|| {
                    Error::Options("`total` needs `weights`, one for each colour".into())
                })?;
                bounds(vec![Bound { cells: None, weights: weights.to_vec(), range: *range }])
            }
        }
    }

    /// A bound on the cells of one colour.
    fn counted(&self, cells: Option<Vec<u32>>, colour: usize, (least, most): (i64, i64)) -> Bound {
        let all = cells.as_ref().map_or(self.group.degree() as i64, |cells| cells.len() as i64);
        Bound::on_colour(cells, colour, self.colours as usize, (least.max(0), most.min(all)))
    }

    fn neighbours(&self) -> Result<impl Iterator<Item = [u32; 2]> + use<>, Error> {
        self.group.generators()?;
        let pairs = self.group.expression().neighbours()?.ok_or_else(|| {
            let hint = "name the cells that must differ with `forbid`, as in 1,2=aa; \
                arrays, bodies, pairs(G), hypercube(n) and graph(@file) have neighbours";
            Cursor::new(self.group.name()).fault("the cells of this group have no neighbours", hint)
        });
        Ok(pairs?.into_iter().map(|pair| pair.map(|cell| cell as u32)))
    }

    fn cell_sets(&self, cursor: &mut Cursor<'_>) -> Result<Option<Vec<Vec<u32>>>, Error> {
        lists::cell_sets(cursor, self.group.shape(), || self.group.generators().map(drop))
    }

    fn listed_cells(&self, cursor: &mut Cursor<'_>) -> Result<Vec<Vec<u32>>, Error> {
        let degree = self.group.generators()?.degree() as u32;
        Ok(self.cell_sets(cursor)?.unwrap_or_else(|| vec![(0..degree).collect()]))
    }

    /// A pattern, and the cells that it lies on.
    fn forbidden(&self, text: &str, notes: &mut Vec<String>) -> Result<(Pattern, Places), Error> {
        self.group.generators()?;
        let mut cursor = Cursor::new(text);
        let sets = text.contains('=').then(|| self.listed_cells(&mut cursor)).transpose()?;
        let (start, length) = (cursor, sets.as_ref().and_then(|sets| sets.first()).map(Vec::len));
        let pattern = Pattern::read(&mut cursor, self.colours as usize, length == Some(1))?;
        if let Some(digits) = pattern.doubt.as_ref().filter(|_| sets.is_none()) {
            notes.push(format!("`forbid` {text}: each digit is one cell; for the colour {digits}, put a comma after each cell"));
        }
        if let Some(length) = length.filter(|&length| length != pattern.cells()) {
            let cause =
                format!("{length} cells are named, but the pattern has {}", pattern.cells());
            return Err(start.fault(cause, pattern::HINT));
        }
        if let Some(sets) = sets {
            return Ok((pattern, Box::new(sets.into_iter())));
        }
        let (shape, expression) = (self.group.shape(), self.group.expression());
        if pattern.axes() > shape.len() {
            let cause = format!(
                "the pattern has {} axes, but the array has {}",
                pattern.axes(),
                shape.len()
            );
            return Err(start.fault(cause, pattern::HINT));
        }
        let mut places = pattern.places(shape, &expression.rings()).peekable();
        if places.peek().is_none() {
            notes.push(format!(
                "`forbid` {text} does not fit into the array, so it forbids nothing"
            ));
        } else if pattern.cells() > 1 && !expression.is_array() {
            notes.push(format!("`forbid` {text} lies along the cells as they are numbered; for neighbours use `apart` or `proper`"));
        }
        Ok((pattern, Box::new(places)))
    }

    fn quota(&self, text: &str) -> Result<Vec<Bound>, Error> {
        let mut cursor = Cursor::new(text);
        let sets = match self.cell_sets(&mut cursor)? {
            Some(sets) => {
                sets.into_iter().map(|set| Some(set.into_iter().sorted().collect_vec())).collect()
            }
            None => vec![None],
        };
        let (start, ranges) = (cursor, lists::ranges(&mut cursor, QUOTA_HINT)?);
        expect_end(cursor, QUOTA_HINT)?;
        if ranges.len() as u64 != self.colours {
            let at = ranges.get(self.colours as usize).map_or(start, |&(_, at)| at);
            let cause = format!(
                "expected an entry for each of the {} colours, found {}",
                self.colours,
                ranges.len()
            );
            return Err(at.fault(cause, QUOTA_HINT));
        }
        let end = |end: u64| end.try_into().unwrap_or(i64::MAX);
        let bounded = ranges.iter().enumerate().filter(|(_, (range, _))| *range != (None, None));
        let bound = |(cells, (colour, &((least, most), _))): (
            Option<Vec<u32>>,
            (usize, &(lists::Range, _)),
        )| {
            self.counted(cells, colour, (least.map_or(0, end), most.map_or(i64::MAX, end)))
        };
        Ok(sets.into_iter().cartesian_product(bounded).map(bound).collect())
    }
}

fn expect_end(cursor: Cursor<'_>, hint: &'static str) -> Result<(), Error> {
    cursor.peek().map_or(Ok(()), |_| Err(cursor.expected("a comma or the end", hint)))
}
