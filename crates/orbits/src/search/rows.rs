//! The search a row at a time, for binary matrices and graphs under whole symmetric groups.
//!
//! A beginning is kept if no order of its rows and columns makes it less. So after `011`, the next
//! row may be `011`, `101` or `111`: `110` is not sorted within the columns `1|23`, and `100` would
//! have been a better first row. A graph's missing edges count as present. The last cells are not
//! searched, but tested together by [`Ties`].

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use itertools::Itertools;
use perm::Objects;
use polya::statement::{Problem, Tracker};

use super::Tree;
use super::ties::{Endings, Family, MOST_COLUMNS, MOST_ROWS, Row, Ties, Variable};
use crate::least::Grid;
use crate::list::{Layout, Sink};
use crate::{Colour, Error, Orbits};

struct Fixed {
    grid: Grid,
    level: Level,
    /// The row and the column of each cell.
    cells: Vec<(usize, usize)>,
    /// The cells that each step colours. The rest are the ending.
    runs: Vec<Range<usize>>,
    variables: Vec<Variable>,
    /// By ending: the end of its record.
    records: Vec<Vec<u8>>,
    is_filtered: bool,
    shares: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct Rows {
    fixed: Arc<Fixed>,
    tracker: Tracker,
    depth: usize,
    /// Cells that are not yet coloured are 0.
    rows: Vec<Row>,
    ties: Ties,
    record: Vec<u8>,
}

impl Fixed {
    fn first_of_ending(&self) -> usize {
        self.runs.last().map_or(0, |run| run.end)
    }

    /// Flips the cells of a run that have a one in `bits`.
    fn flip(&self, rows: &mut [Row], run: Range<usize>, bits: u64) {
        for cell in crate::lanes::set_bits(bits).map(|bit| run.end - 1 - bit) {
            let (row, column) = self.cells[cell];
            rows[row] ^= 1 << (self.grid.columns - 1 - column);
            if self.grid.graph.is_some() {
                rows[column] ^= 1 << (self.grid.columns - 1 - row);
            }
        }
    }
}

fn colours(bits: u64, cells: usize) -> impl Iterator<Item = Colour> {
    (0..cells).rev().map(move |bit| (bits >> bit & 1) as Colour)
}

impl Rows {
    /// The shape, if this search serves the group. Ties are not pruned by automorphisms, so it
    /// takes only sizes at which the most symmetric arrays have few.
    pub(crate) fn grid(orbits: &Orbits) -> Result<Option<Grid>, Error> {
        let suits = |&(grid, variants): &(Grid, usize)| {
            let is_small = match grid.graph {
                None => {
                    grid.rows <= MOST_ROWS
                        && grid.columns <= MOST_COLUMNS
                        && grid.rows.min(grid.columns) <= 8
                }
                Some(objects) => objects == Objects::Subsets(2) && (4..=12).contains(&grid.rows),
            };
            is_small && variants == 1 && grid.sorts_rows && grid.sorts_columns
        };
        let is_binary = orbits.action().colours() == 2 && orbits.order().bits() <= 64;
        Ok(if is_binary {
            orbits.searcher()?.grid().filter(suits).map(|(grid, _)| grid)
        } else {
            None
        })
    }

    pub(crate) fn new(orbits: &Orbits, problem: &Problem, layout: &Layout) -> Result<Self, Error> {
        let grid = Self::grid(orbits)?.expect("the plan has asked");
        let cells = grid.cells().collect_vec();
        let (ending, varying) =
            if grid.graph.is_some() { (6, 4) } else { (grid.columns.min(7), 1) };
        let first = cells.len() - ending;
        let by_row = (0..first).chunk_by(|&cell| cells[cell].0);
        let runs = by_row
            .into_iter()
            .filter_map(|(_, run)| run.minmax().into_option())
            .map(|(start, last)| start..last + 1)
            .collect();
        let record = |bits| {
            let mut record = layout.template().to_vec();
            layout.add(&mut record, first, &colours(bits, ending).collect_vec());
            record.split_off(layout.start_of(first))
        };
        let (tracker, filter) = (problem.tracker(), problem.filter());
        let mut fixed = Fixed {
            grid,
            level: orbits.0.level,
            cells,
            runs,
            variables: Vec::new(),
            records: (0..1 << ending).map(record).collect(),
            is_filtered: !filter.rules.is_empty() || filter.selection != polya::Selection::all(),
            shares: tracker.shares_that_keep_the_rules(),
        };
        let ones = |row: usize, bits| {
            let mut rows = vec![0; grid.rows];
            fixed.flip(&mut rows, first..first + ending, bits);
            rows[row]
        };
        fixed.variables = (grid.rows - varying..grid.rows)
            .map(|row| Variable::new((0..1 << ending).map(|bits| ones(row, bits)).collect()))
            .collect();
        Ok(Self {
            fixed: Arc::new(fixed),
            tracker,
            depth: 0,
            rows: vec![0; grid.rows],
            ties: Ties::default(),
            record: Vec::new(),
        })
    }

    /// Whether the rows so far can begin a least array.
    fn is_least(&mut self) -> bool {
        let (fixed, mut rows) = (&*self.fixed, [0; MOST_ROWS]);
        let (grid, is_graph) = (fixed.grid, fixed.grid.graph.is_some());
        // A matrix's last row is tested with its endings.
        if !is_graph && self.depth == grid.rows {
            return true;
        }
        rows[..grid.rows].copy_from_slice(&self.rows);
        for (vertex, row) in
            rows.iter_mut().enumerate().take(if is_graph { grid.rows } else { 0 }).skip(self.depth)
        {
            *row |= ((1 << (grid.rows - self.depth)) - 1) ^ (1 << (grid.rows - 1 - vertex));
        }
        let family = Family {
            grid,
            rows: &rows[..if is_graph { grid.rows } else { self.depth }],
            variables: &[],
        };
        dispatch!(fixed.level, _ => self.ties.least(&family, 1)) == 1
    }

    /// Whether a row has a one before a zero in two columns that the earlier rows do not tell
    /// apart.
    fn is_unsorted(&self, bits: u64, cells: usize) -> bool {
        let told_apart =
            self.rows[..self.depth].iter().fold(0, |apart, row| apart | row ^ row >> 1);
        let lowest =
            self.fixed.grid.columns - 1 - self.fixed.cells[self.fixed.runs[self.depth].end - 1].1;
        (bits >> 1 & !bits & !(u64::from(told_apart) >> lowest)) & ((1 << (cells - 1)) - 1) != 0
    }

    /// The endings that the filter allows.
    fn allowed(&mut self, cells: usize) -> Endings {
        if cells == 0 || !self.fixed.is_filtered {
            return Endings::MAX >> (Endings::BITS - (1 << cells));
        }
        (0..2).fold(0, |allowed, colour| {
            if !self.tracker.push(colour) {
                return allowed;
            }
            let own = self.allowed(cells - 1) << (u32::from(colour) << (cells - 1));
            self.tracker.pop();
            allowed | own
        })
    }

    /// The order of the stabiliser of the last array tested that has this ending.
    fn stabiliser(&self, ending: usize) -> u64 {
        let (grid, has) = (self.fixed.grid, |endings: &Endings| endings >> ending & 1 == 1);
        let mut order = self.ties.fixing.iter().filter(|endings| has(endings)).count() as u64;
        let mut earlier_twins = [0; MOST_ROWS];
        for &(row, earlier, _) in self.ties.twins.iter().filter(|twins| has(&twins.2)) {
            earlier_twins[row] = earlier_twins[earlier] + 1;
        }
        order *= earlier_twins.iter().map(|twins| twins + 1).product::<u64>();
        if grid.graph.is_none() {
            let last = self.rows[grid.rows - 1] | ending as Row;
            let told_apart = self.rows[..grid.rows - 1]
                .iter()
                .chain([&last])
                .fold(0, |apart, row| apart | row ^ row >> 1);
            let mut alike = 1;
            for column in 0..grid.columns - 1 {
                alike = if told_apart >> column & 1 == 1 { 1 } else { alike + 1 };
                order *= alike;
            }
        }
        order
    }
}

impl Tree for Rows {
    fn steps(&self) -> Range<u64> {
        let (grid, cells) = (self.fixed.grid, self.fixed.runs[self.depth].len());
        let previous = self
            .depth
            .checked_sub(1)
            .filter(|_| grid.graph.is_none())
            .map_or(0, |row| self.rows[row]);
        u64::from(previous) >> (grid.columns - cells)..1 << cells
    }

    fn push(&mut self, bits: u64) -> Result<bool, Error> {
        let run = self.fixed.runs[self.depth].clone();
        if self.is_unsorted(bits, run.len()) {
            return Ok(false);
        }
        if !colours(bits, run.len()).all(|colour| self.tracker.push(colour)) {
            (run.start..self.tracker.coloured()).for_each(|_| self.tracker.pop());
            return Ok(false);
        }
        self.fixed.flip(&mut self.rows, run, bits);
        self.depth += 1;
        let possible = self.is_leaf() && self.fixed.grid.graph.is_some() || self.is_least();
        if !possible {
            self.pop();
        }
        Ok(possible)
    }

    fn pop(&mut self) {
        self.depth -= 1;
        let run = self.fixed.runs[self.depth].clone();
        let bits = self.tracker.cells()[run.clone()]
            .iter()
            .fold(0, |bits, &colour| bits << 1 | u64::from(colour));
        run.clone().for_each(|_| self.tracker.pop());
        self.fixed.flip(&mut self.rows, run, bits);
    }

    fn is_leaf(&self) -> bool {
        self.depth == self.fixed.runs.len()
    }

    fn arrays_below(&self) -> f64 {
        self.tracker.ways(&self.fixed.shares)
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        let (first, degree) = (self.fixed.first_of_ending(), self.fixed.cells.len());
        let allowed = self.allowed(degree - first);
        let fixed = &*self.fixed;
        let family = Family { grid: fixed.grid, rows: &self.rows, variables: &fixed.variables };
        let alive = dispatch!(fixed.level, _ => self.ties.least(&family, allowed));
        self.record.clear();
        let endings = [alive as u64, (alive >> 64) as u64].into_iter().enumerate();
        for ending in endings
            .flat_map(|(word, bits)| crate::lanes::set_bits(bits).map(move |bit| 64 * word + bit))
        {
            let stabiliser = if sink.needs_stabilisers() { self.stabiliser(ending) } else { 1 };
            let cells = &self.tracker.cells()[..first];
            if sink.relabels() || !sink.judges_by_order(stabiliser) {
                sink.any_member(
                    &cells
                        .iter()
                        .copied()
                        .chain(colours(ending as u64, degree - first))
                        .collect_vec(),
                )?;
            } else if sink.admit(1, stabiliser) {
                let (layout, records) = sink.records();
                if self.record.is_empty() {
                    layout.write(cells, &mut self.record);
                }
                records.extend_from_slice(&self.record[..layout.start_of(first)]);
                records.extend_from_slice(&fixed.records[ending]);
            }
        }
        Ok(())
    }
}
