//! A filter restated on blocks, and cut into pieces that share no rule.

use itertools::Itertools;
use perm::{CycleType, Partition};

use super::Blocks;
use crate::Error;
use crate::count::deal::Share;
use crate::filter::{Bound, Filter};

/// A block that has a choice to make.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) block: usize,
    pub(super) size: u64,
    /// The starts that no rule bans outright. An *option* is a place in this list.
    pub(super) starts: Vec<u32>,
}

/// A bound, with what each option of each variable adds. The least option adds 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sum {
    /// If its value is wanted, its place in the key.
    pub(super) reported: Option<usize>,
    pub(super) terms: Vec<(u32, Vec<u64>)>,
    pub(super) range: (u64, u64),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Puzzle {
    pub(super) variables: Vec<Variable>,
    /// Variables with options, by rising variable; at least two in each.
    pub(super) patterns: Vec<Vec<(u32, u32)>>,
    pub(super) sums: Vec<Sum>,
}

/// The pieces, and the key of the colouring in which each variable adds least. There are none if no
/// colouring is fixed. `report` has the weights of each sum that goes into the key.
pub(super) fn pieces(
    blocks: &Blocks,
    filter: &Filter,
    colours: usize,
    report: &[Vec<i64>],
) -> Option<(Vec<Puzzle>, Vec<i64>)> {
    let mut puzzle = Puzzle::with_patterns(blocks, filter)?;
    let (content, used) = filter.selection_bounds(colours);
    for bound in content.iter().chain(&used).chain(filter.rules.bounds()) {
        puzzle.add(blocks, bound, None)?;
    }
    let open = |weights: &Vec<i64>| Bound {
        cells: None,
        weights: weights.clone(),
        range: (-Bound::OPEN, Bound::OPEN),
    };
    let key = report
        .iter()
        .enumerate()
        .map(|(place, weights)| puzzle.add(blocks, &open(weights), Some(place)));
    let key = key.collect::<Option<_>>()?;
    puzzle.sums.sort_unstable();
    puzzle.sums.dedup();
    Some((puzzle.split(), key))
}

impl Puzzle {
    fn with_patterns(blocks: &Blocks, filter: &Filter) -> Option<Self> {
        let variable = |block: usize| Variable {
            block,
            size: blocks.cells[block].len() as u64,
            starts: blocks.starts(block).collect(),
        };
        let mut variables = (0..blocks.cells.len()).map(variable).collect_vec();
        let mut patterns = Vec::new();
        for marks in filter.rules.patterns() {
            let choices = marks.iter().map(|&(cell, colour)| {
                Some((blocks.block_of[cell as usize], blocks.start(cell, colour)?))
            });
            let Some(mut choices) = choices.collect::<Option<Vec<_>>>() else { continue };
            choices.sort_unstable();
            choices.dedup();
            match choices[..] {
                [] => return None,
                [(block, start)] => variables[block as usize].starts.retain(|&own| own != start),
                _ if choices.iter().tuple_windows().all(|(a, b)| a.0 != b.0) => {
                    patterns.push(choices)
                }
                _ => {}
            }
        }
        let as_option = |(block, start): (u32, u32)| {
            Some((block, variables[block as usize].starts.binary_search(&start).ok()? as u32))
        };
        let patterns = patterns.into_iter().sorted_unstable().dedup();
        let patterns =
            patterns.filter_map(|choices| choices.into_iter().map(as_option).collect()).collect();
        variables.iter().all(|variable| !variable.starts.is_empty()).then_some(Self {
            variables,
            patterns,
            sums: Vec::new(),
        })
    }

    /// Returns the least value of the bound's sum, unless no value is in its range.
    fn add(&mut self, blocks: &Blocks, bound: &Bound, reported: Option<usize>) -> Option<i64> {
        let by_block = bound
            .cells(blocks.block_of.len())
            .map(|cell| (blocks.block_of[cell], cell as u32))
            .sorted_unstable()
            .collect_vec();
        let (mut terms, mut least, mut span) = (Vec::new(), 0, 0);
        for cells in by_block.chunk_by(|a, b| a.0 == b.0) {
            let value = |&start: &u32| {
                cells
                    .iter()
                    .map(|&(_, cell)| bound.weights[blocks.colour(cell, start) as usize])
                    .sum()
            };
            let values: Vec<i64> =
                self.variables[cells[0].0 as usize].starts.iter().map(value).collect();
            let (low, high) = values.iter().copied().minmax().into_option()?;
            (least, span) = (least + low, span + high - low);
            terms.extend(
                (low < high).then(|| {
                    (cells[0].0, values.iter().map(|value| value.abs_diff(low)).collect())
                }),
            );
        }
        let range = ((bound.range.0 - least).max(0), (bound.range.1 - least).min(span));
        if !terms.is_empty() && (reported.is_some() || range != (0, span)) {
            self.sums.push(Sum { reported, terms, range: (range.0 as u64, range.1.max(0) as u64) });
        }
        (range.0 <= range.1).then_some(least)
    }

    fn split(self) -> Vec<Self> {
        let mut linked = Partition::new(self.variables.len());
        let in_patterns = self
            .patterns
            .iter()
            .flat_map(|pattern| pattern.iter().map(|choice| choice.0).tuple_windows());
        let in_sums =
            self.sums.iter().flat_map(|sum| sum.terms.iter().map(|term| term.0).tuple_windows());
        in_patterns.chain(in_sums).for_each(|(a, b)| _ = linked.join(a as usize, b as usize));
        let (mut pieces, mut places) = (Vec::<Self>::new(), Vec::<(usize, u32)>::new());
        for (number, variable) in self.variables.into_iter().enumerate() {
            let piece = places.get(linked.leader(number)).map_or(pieces.len(), |&(piece, _)| piece);
            pieces.resize_with(pieces.len().max(piece + 1), Self::default);
            places.push((piece, pieces[piece].variables.len() as u32));
            pieces[piece].variables.push(variable);
        }
        for mut pattern in self.patterns {
            let piece = places[pattern[0].0 as usize].0;
            pattern.iter_mut().for_each(|choice| choice.0 = places[choice.0 as usize].1);
            pieces[piece].patterns.push(pattern);
        }
        for mut sum in self.sums {
            let piece = places[sum.terms[0].0 as usize].0;
            sum.terms.iter_mut().for_each(|term| term.0 = places[term.0 as usize].1);
            pieces[piece].sums.push(sum);
        }
        pieces
    }

    /// Whether no rule is left.
    pub(super) fn is_free(&self) -> bool {
        self.patterns.is_empty() && self.sums.is_empty()
    }

    /// If all that is asked is a content: its shares, and for each variable the option that puts it
    /// in each share. The shares are by rising size.
    pub(super) fn as_content(&self) -> Option<(Vec<Share>, Vec<Vec<usize>>)> {
        let is_exact = |sum: &Sum| {
            sum.range.0 == sum.range.1
                && sum.reported.is_none()
                && sum.terms.len() == self.variables.len()
        };
        if !self.patterns.is_empty() || !self.sums.iter().all(is_exact) {
            return None;
        }
        let mut cells = self.sums.iter().map(|sum| sum.range.0).collect_vec();
        let mut options = Vec::new();
        for (number, variable) in self.variables.iter().enumerate() {
            let adding = |sum: &Sum| {
                let (option, &value) = sum.terms[number]
                    .1
                    .iter()
                    .enumerate()
                    .filter(|(_, value)| **value > 0)
                    .exactly_one()
                    .ok()?;
                (value == variable.size).then_some(option)
            };
            let mut own: Vec<usize> = self.sums.iter().map(adding).collect::<Option<_>>()?;
            own.extend(
                (0..variable.starts.len()).filter(|option| !own.contains(option)).collect_vec(),
            );
            let is_alike =
                options.first().is_none_or(|first: &Vec<usize>| first.len() == own.len());
            (is_alike && own.len() == variable.starts.len() && own.len() <= cells.len() + 1)
                .then_some(())?;
            options.push(own);
        }
        let rest = self
            .variables
            .iter()
            .map(|variable| variable.size)
            .sum::<u64>()
            .checked_sub(cells.iter().sum())?;
        if options[0].len() > cells.len() {
            cells.push(rest);
        } else if rest > 0 {
            return None;
        }
        let order = (0..cells.len())
            .filter(|&share| cells[share] > 0)
            .sorted_by_key(|&share| cells[share])
            .collect_vec();
        let options =
            options.iter().map(|own| order.iter().map(|&share| own[share]).collect()).collect();
        Some((
            order.iter().map(|&share| Share { cells: cells[share], period: 1 }).collect(),
            options,
        ))
    }

    /// The sizes of the blocks.
    pub(super) fn cycle_type(&self) -> Result<CycleType, Error> {
        Ok(CycleType::new(self.variables.iter().map(|variable| (variable.size, 1)))?)
    }
}
