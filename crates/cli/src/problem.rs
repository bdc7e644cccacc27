//! The options that every question shares, and what they become in the library.

use std::cell::RefCell;
use std::collections::BTreeSet;

use clap::Args;
use itertools::Itertools;
use serde_json::{Map, json};
use symmetry::{BigUint, Colourings, Group, Notation, Options, Tile};

use crate::failure::{Failure, note};
use crate::values::{self, Content, List, Span, Value, value};

#[derive(Args, Clone)]
pub(crate) struct GroupArgs {
    /// The group, such as D8xD8 or cube.faces
    #[arg(value_name = "GROUP")]
    pub(crate) text: String,
    /// Equal axes may also trade places
    #[arg(long, help_heading = "Groups")]
    transpose: bool,
    /// The number of points that generators act on
    #[arg(long, value_name = "N", value_parser = values::natural, allow_negative_numbers = true, help_heading = "Groups")]
    degree: Option<u64>,
    /// Generators count from 0
    #[arg(long, help_heading = "Groups")]
    zero_based: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Problem {
    #[command(flatten)]
    pub(crate) group: GroupArgs,
    /// Colours 0 to K-1 [default: 2]; in count, -k k gives a polynomial
    #[arg(short = 'k', long, alias = "colors", value_name = "K", value_parser = value(values::natural), allow_negative_numbers = true, help_heading = "Colours")]
    pub(crate) colours: Option<Value<u64>>,
    /// Every colour is used
    #[arg(long, help_heading = "Colours")]
    exactly: bool,
    /// Two colours, with J cells of colour 1; or a range, as in 2..5
    #[arg(long, value_name = "J", value_parser = value(values::ones), allow_negative_numbers = true, help_heading = "Colours")]
    ones: Vec<Value<Span<u64>>>,
    /// So many cells of each colour, as in 3,5,2
    #[arg(long, value_name = "COUNTS", value_parser = value(values::content), allow_hyphen_values = true, help_heading = "Colours")]
    content: Option<Value<Content>>,
    /// Colours are interchangeable
    #[arg(long, help_heading = "Colours")]
    swap: bool,
    /// A weight for each colour, as in 0,1,2 or 0..5, for breakdown or --total
    #[arg(long, value_parser = value(values::weights), allow_hyphen_values = true, help_heading = "More on colours")]
    pub(crate) weights: Option<Value<List<i64>>>,
    /// Colours are interchangeable as this group permutes them
    #[arg(long, alias = "color-group", value_name = "GROUP", help_heading = "More on colours")]
    colour_group: Option<String>,
    /// Cells hold tiles that turn with the array: plain, diagonal, bar, pinwheel, truchet, tee, zed, ell
    #[arg(long, value_parser = values::tiles, help_heading = "More on colours")]
    tiles: Option<List<Tile>>,
    /// Counts modulo M (count, breakdown, table)
    #[arg(long = "mod", value_name = "M", value_parser = value(values::modulus), allow_negative_numbers = true, help_heading = "More on colours")]
    modulus: Option<Value<BigUint>>,
    /// Neighbours differ
    #[arg(long, overrides_with = "proper", help_heading = "Rules")]
    proper: bool,
    /// No two neighbours share one of these colours, as in 1 or 1,2
    #[arg(long, value_name = "COLOURS", value_parser = value(values::colours), allow_negative_numbers = true, help_heading = "Rules")]
    apart: Vec<Value<List<u64>>>,
    /// This occurs nowhere, as in 11, 1./.1, aa/aa or 1,2,7=111
    #[arg(long, value_name = "PATTERN", allow_negative_numbers = true, help_heading = "Rules")]
    forbid: Vec<String>,
    /// These cells take only these colours, as in 1..4=0,1
    #[arg(long, value_name = "CELLS=COLOURS", help_heading = "Rules")]
    allow: Vec<String>,
    /// So many of these cells have each colour, as in 1..5=3,2 or rows=*,1
    #[arg(long, value_name = "CELLS=COUNTS", help_heading = "Rules")]
    quota: Vec<String>,
    /// The --weights of the cells add up to this, or lie in a range
    #[arg(long, value_name = "SUM", value_parser = value(values::total), allow_hyphen_values = true, help_heading = "Rules")]
    total: Vec<Value<Span<i64>>>,
    /// Only colourings that no symmetry but the identity fixes
    #[arg(long, help_heading = "Stabilisers")]
    aperiodic: bool,
    /// Only orbits of at most N arrays, the highly symmetric ones
    #[arg(long, value_name = "N", value_parser = value(values::natural), allow_negative_numbers = true, help_heading = "Stabilisers")]
    max_size: Option<Value<u64>>,
    /// Only orbits that no mirror fixes, each being one mirror pair
    #[arg(long, help_heading = "Stabilisers")]
    chiral: bool,
    /// Only orbits that some mirror fixes
    #[arg(long, help_heading = "Stabilisers")]
    achiral: bool,
    /// Only orbits with a state in this sector: one number for each generator, as in 1,2
    #[arg(long, value_name = "NUMBERS", value_parser = value(values::sector), allow_hyphen_values = true, help_heading = "Stabilisers")]
    sector: Option<Value<List<i64>>>,
    /// Only colourings that no element of this subgroup but the identity fixes
    #[arg(long, value_name = "GROUP", help_heading = "Stabilisers")]
    primitive: Option<String>,
}

/// Parses a group, and passes on what was assumed.
pub(crate) fn read_group(notation: &Notation, text: &str) -> Result<Group, Failure> {
    let group = notation.parse(text)?;
    group.notes().iter().for_each(note);
    Ok(group)
}

impl GroupArgs {
    pub(crate) fn notation(&self) -> Notation {
        let degree = self.degree.map(|degree| degree.try_into().unwrap_or(usize::MAX));
        Notation::new().transpose(self.transpose).degree(degree).zero_based(self.zero_based)
    }

    pub(crate) fn read(&self) -> Result<Group, Failure> {
        read_group(&self.notation(), &self.text)
    }
}

/// The values of a table's variables, for the options to use.
#[derive(Default)]
pub(crate) struct Scope {
    pub(crate) notation: Notation,
    pub(crate) used: RefCell<BTreeSet<char>>,
}

impl Scope {
    fn text(&self, text: &str) -> Result<String, Failure> {
        let (plain, used) = self.notation.substitute(text)?;
        self.used.borrow_mut().extend(used);
        Ok(plain)
    }

    fn get<T>(&self, value: &Value<T>) -> Result<T, Failure> {
        (value.parse)(&self.text(&value.text)?).map_err(Failure::Input)
    }

    fn optional<T>(&self, value: &Option<Value<T>>) -> Result<Option<T>, Failure> {
        value.as_ref().map(|value| self.get(value)).transpose()
    }

    /// Outside a table a letter is a fault in the rule, which the library marks.
    fn rule(&self, text: &str) -> String {
        self.text(text).unwrap_or_else(|_| text.to_owned())
    }
}

impl Problem {
    /// The groups that options name.
    pub(crate) fn other_groups(&self) -> impl Iterator<Item = &String> {
        self.colour_group.iter().chain(&self.primitive)
    }

    /// The one number of ones, if it is no range.
    pub(crate) fn fixed_ones(&self, scope: &Scope) -> Result<Option<u64>, Failure> {
        let spans: Vec<_> = self.ones.iter().map(|ones| scope.get(ones)).try_collect()?;
        let fixed = spans.iter().filter_map(|span| span.single()).at_most_one();
        fixed.map_err(|_| Failure::Input("--ones cannot be two numbers at once".into()))
    }

    pub(crate) fn options(
        &self,
        scope: &Scope,
        read: impl Fn(&str) -> Result<Group, Failure>,
    ) -> Result<Options, Failure> {
        let mut options = Options::new()
            .colours(scope.optional(&self.colours)?)
            .exactly(self.exactly)
            .ones(self.fixed_ones(scope)?)
            .content(scope.optional(&self.content)?.map(|content| content.cells))
            .weights(scope.optional(&self.weights)?.map(|list| list.0))
            .swap(self.swap)
            .colour_group(self.colour_group.as_deref().map(&read).transpose()?)
            .tiles(self.tiles.clone().map(|list| list.0))
            .modulus(scope.optional(&self.modulus)?)
            .proper(self.proper)
            .aperiodic(self.aperiodic)
            .max_size(scope.optional(&self.max_size)?)
            .chiral(self.chiral)
            .achiral(self.achiral)
            .sector(scope.optional(&self.sector)?.map(|list| list.0))
            .primitive(self.primitive.as_deref().map(&read).transpose()?);
        for ones in &self.ones {
            options = Some(scope.get(ones)?)
                .filter(|span| span.single().is_none())
                .into_iter()
                .fold(options, |options, span| options.ones_between(span.bounds()));
        }
        for total in &self.total {
            options = options.total(scope.get(total)?.bounds());
        }
        for colours in &self.apart {
            options = options.apart(scope.get(colours)?.0);
        }
        for pattern in &self.forbid {
            // In the pattern itself a letter is a colour.
            let (cells, pattern) = pattern.split_at(pattern.find('=').unwrap_or(0));
            options = options.forbid(&(scope.rule(cells) + pattern));
        }
        let options =
            self.allow.iter().fold(options, |options, rule| options.allow(&scope.rule(rule)));
        Ok(self.quota.iter().fold(options, |options, rule| options.quota(&scope.rule(rule))))
    }

    /// Says how a doubtful option was read.
    pub(crate) fn note_doubts(&self, scope: &Scope) -> Result<(), Failure> {
        scope.optional(&self.content)?.iter().for_each(Content::note_ranges);
        Ok(())
    }

    pub(crate) fn read(&self) -> Result<Colourings, Failure> {
        let (group, scope) = (self.group.read()?, Scope::default());
        self.note_doubts(&scope)?;
        let colourings =
            group.colourings(&self.options(&scope, |text| read_group(&Notation::new(), text))?)?;
        colourings.notes().iter().for_each(note);
        Ok(colourings)
    }

    /// The start of a JSON object that says what was asked, ready for one more field.
    pub(crate) fn json(&self, group: &str, colours: Option<u64>) -> String {
        fn echo<T>(
            value: Option<&Value<T>>,
            shown: impl Fn(T) -> serde_json::Value,
        ) -> serde_json::Value {
            value.map_or(json!(null), |value| {
                (value.parse)(&value.text).map_or(json!(value.text), shown)
            })
        }
        fn spans<T: Copy + Into<serde_json::Value>>(
            values: &[Value<Span<T>>],
        ) -> serde_json::Value {
            let each = values.iter().map(|value| {
                echo(Some(value), |span| span.single().map_or(json!(value.text), Into::into))
            });
            each.exactly_one().unwrap_or_else(|several| several.collect())
        }
        let apart = self.apart.iter().flat_map(|colours| match (colours.parse)(&colours.text) {
            Ok(list) => list.0.into_iter().map(Into::into).collect(),
            Err(_) => vec![json!(colours.text)],
        });
        let fields = [
            ("group", json!(group)),
            (
                "colours",
                colours.map_or_else(|| echo(self.colours.as_ref(), Into::into), Into::into),
            ),
            ("exactly", json!(self.exactly)),
            ("ones", spans(&self.ones)),
            ("content", echo(self.content.as_ref(), |content| json!(content.cells))),
            ("weights", echo(self.weights.as_ref(), |list| json!(list.0))),
            ("swap", json!(self.swap)),
            ("colour_group", json!(self.colour_group)),
            (
                "tiles",
                json!(
                    self.tiles.as_ref().map(|list| list
                        .0
                        .iter()
                        .map(ToString::to_string)
                        .collect_vec())
                ),
            ),
            ("aperiodic", json!(self.aperiodic)),
            ("mod", echo(self.modulus.as_ref(), |modulus| json!(modulus.to_string()))),
            ("proper", json!(self.proper)),
            ("apart", apart.collect()),
            ("forbid", json!(self.forbid)),
            ("allow", json!(self.allow)),
            ("quota", json!(self.quota)),
            ("total", spans(&self.total)),
            ("max_size", echo(self.max_size.as_ref(), Into::into)),
            ("chiral", json!(self.chiral)),
            ("achiral", json!(self.achiral)),
            ("sector", echo(self.sector.as_ref(), |list| json!(list.0))),
            ("primitive", json!(self.primitive)),
        ];
        let given = fields
            .into_iter()
            .filter(|(_, value)| ![json!(null), json!(false), json!([])].contains(value));
        let mut text =
            json!(Map::from_iter(given.map(|(name, value)| (name.to_owned(), value)))).to_string();
        text.pop();
        text + ","
    }
}
