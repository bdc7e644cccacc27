//! Matrices and graphs under whole symmetric groups, where a sort decides the columns.
//!
//! The columns form an ordered partition, and each chosen row splits its parts by colour. In
//! `110/100/011` the least first row is `001`, from `100`, which leaves the parts `{2,3}{1}`.
//! Within those, `110` gives `01|1` and `011` gives `11|0`, so `110` is second. Only equal rows
//! branch.

use std::cmp::Ordering;

use itertools::Itertools;
use perm::{Objects, Perm};

use super::backtrack::{Child, Space, Word};
use crate::Error;

/// How the cells lie in a matrix, and what may be reordered.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) sorts_rows: bool,
    pub(crate) sorts_columns: bool,
    /// If rows and columns are the same vertices: what the cells are.
    pub(crate) graph: Option<Objects>,
}

impl Grid {
    /// The row and the column of each cell.
    pub(crate) fn cells(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(move |row| {
            let first = if self.graph == Some(Objects::Subsets(2)) { row + 1 } else { 0 };
            let columns = (first..self.columns)
                .filter(move |&column| self.graph != Some(Objects::Arcs) || column != row);
            columns.map(move |column| (row, column))
        })
    }

    /// The whole matrix. A graph's missing diagonal is 0.
    pub(super) fn spread<T: From<u32> + Clone>(self, array: &[u32], entries: &mut Vec<T>) {
        entries.clear();
        if self.graph.is_none() {
            return entries.extend(array.iter().map(|&colour| colour.into()));
        }
        entries.resize(self.rows * self.columns, 0.into());
        for ((row, column), &colour) in self.cells().zip(array) {
            entries[row * self.columns + column] = colour.into();
            if self.graph == Some(Objects::Subsets(2)) {
                entries[column * self.columns + row] = colour.into();
            }
        }
    }

    /// What a permutation of the rows, and then of any separate columns, does to the cells.
    pub(super) fn on_cells(self, lines: &Perm) -> Result<Perm, Error> {
        let image = |(row, column)| {
            lines.image(row) * self.columns + lines.image(self.rows + column) - self.rows
        };
        Ok(match self.graph {
            Some(objects) => objects.induce(lines),
            None => Perm::from_images(self.cells().map(image))?,
        })
    }
}

/// Room to search in.
#[derive(Clone, Default)]
pub(super) struct Buffers {
    pub(super) entries: Vec<u32>,
    /// For each depth, the columns in order. Each has the place where its part starts above it.
    columns: Vec<u64>,
    chosen: Vec<u32>,
    is_chosen: Vec<bool>,
    keys: Vec<u64>,
    least_keys: Vec<u64>,
}

pub(super) struct Matrix<'a> {
    pub(super) grid: Grid,
    pub(super) own: &'a mut Buffers,
}

impl Matrix<'_> {
    fn row(&self, row: usize) -> &[u32] {
        &self.own.entries[row * self.grid.columns..][..self.grid.columns]
    }

    /// Sorts the columns by their part and then by a row's colour, in the three fields of a key.
    fn sort_by(&mut self, row: u32) {
        let (grid, own) = (self.grid, &mut *self.own);
        let (entries, depth) =
            (&own.entries[row as usize * grid.columns..], own.chosen.len() as u64);
        own.keys.clear();
        own.keys.extend(own.columns[own.columns.len() - grid.columns..].iter().map(|&place| {
            let (part, column) = (place >> 44, place & 0xF_FFFF);
            // A graph's vertex leaves its part, to stand before it.
            let part =
                part + u64::from(grid.graph.is_some() && part == depth && column != u64::from(row));
            part << 44 | u64::from(entries[column as usize]) << 20 | column
        }));
        if grid.sorts_columns {
            own.keys.sort_unstable();
        }
    }

    /// Whether swapping two rows, or two vertices, changes nothing.
    fn are_twins(&self, a: usize, b: usize) -> bool {
        if self.grid.graph.is_none() {
            return self.row(a) == self.row(b);
        }
        let swapped = |vertex| {
            if vertex == a {
                b
            } else if vertex == b {
                a
            } else {
                vertex
            }
        };
        (0..self.grid.rows).all(|v| {
            self.row(a)[v] == self.row(b)[swapped(v)] && self.row(v)[a] == self.row(swapped(v))[b]
        })
    }

    /// The sets of rows, and of columns after them, that may be permuted freely. The search never
    /// tells them apart. In a least order, equal lines are neighbours.
    pub(super) fn twins(&self, sources: &[u32]) -> Vec<Vec<usize>> {
        let lines = sources.iter().map(|&line| line as usize).collect_vec();
        let (rows, columns) = lines.split_at(self.grid.rows);
        let mut sets: Vec<Vec<usize>> = Vec::new();
        for &row in rows.iter().filter(|_| self.grid.sorts_rows) {
            let asked = if self.grid.graph.is_some() { sets.len() } else { 1 };
            match sets.iter_mut().rev().take(asked).find(|set| self.are_twins(set[0], row)) {
                Some(set) => set.push(row),
                None => sets.push(vec![row]),
            }
        }
        let are_equal = |a: &usize, b: &usize| {
            rows.iter().all(|&row| self.row(row)[a - rows.len()] == self.row(row)[b - rows.len()])
        };
        sets.extend(
            columns.chunk_by(are_equal).filter(|_| self.grid.sorts_columns).map(<[usize]>::to_vec),
        );
        sets
    }
}

fn colours(keys: &[u64]) -> impl Iterator<Item = u64> {
    keys.iter().map(|key| key >> 20 & 0xFF_FFFF)
}

impl Space for Matrix<'_> {
    fn start(&mut self, _: &mut Word) -> bool {
        let (grid, own) = (self.grid, &mut *self.own);
        own.columns.clear();
        own.columns.extend(
            (0..grid.columns as u64)
                .map(|column| if grid.sorts_columns { column } else { column << 44 | column }),
        );
        own.chosen.clear();
        own.is_chosen.clear();
        own.is_chosen.resize(grid.rows, false);
        true
    }

    fn children(&mut self, _: &Word, children: &mut Vec<Child>) -> Result<bool, Error> {
        let (grid, depth, first) = (self.grid, self.own.chosen.len(), children.len());
        if !grid.sorts_rows {
            children.extend((depth < grid.rows).then_some((depth as u32, 0)));
            return Ok(depth < grid.rows);
        }
        for place in if grid.graph.is_some() { depth } else { 0 }..grid.rows {
            let row = match grid.graph.map(|_| self.own.columns[depth * grid.columns + place]) {
                Some(column) if column >> 44 != depth as u64 => break,
                Some(column) => column as usize & 0xF_FFFF,
                None if self.own.is_chosen[place] => continue,
                None => place,
            };
            let order = match children.get(first) {
                Some(&(least, _)) if !grid.sorts_columns => {
                    self.row(row).cmp(self.row(least as usize))
                }
                _ if !grid.sorts_columns => Ordering::Less,
                least => {
                    self.sort_by(row as u32);
                    least.map_or(Ordering::Less, |_| {
                        colours(&self.own.keys).cmp(colours(&self.own.least_keys))
                    })
                }
            };
            if order == Ordering::Less {
                std::mem::swap(&mut self.own.keys, &mut self.own.least_keys);
                children.truncate(first);
            }
            if order != Ordering::Greater
                && !children[first..].iter().any(|&(tie, _)| self.are_twins(tie as usize, row))
            {
                children.push((row as u32, 0));
            }
        }
        Ok(depth < grid.rows)
    }

    fn enter(&mut self, (row, _): Child, word: &mut Word) -> bool {
        self.sort_by(row);
        let own = &mut *self.own;
        own.chosen.push(row);
        own.is_chosen[row as usize] = true;
        let (mut part, mut last) = (0, u64::MAX);
        own.columns.extend((0..).zip(&own.keys).map(|(place, key)| {
            part = if std::mem::replace(&mut last, key >> 20) == key >> 20 { part } else { place };
            part << 44 | key & 0xF_FFFF
        }));
        word.extend(colours(&own.keys))
    }

    fn leave(&mut self) {
        self.own.columns.truncate(self.own.columns.len() - self.grid.columns);
        self.own.chosen.pop().into_iter().for_each(|row| self.own.is_chosen[row as usize] = false);
    }

    fn sources(&self, sources: &mut Vec<u32>) {
        sources.clone_from(&self.own.chosen);
        let columns = self.own.columns[self.grid.rows * self.grid.columns..]
            .iter()
            .filter(|_| self.grid.graph.is_none());
        sources.extend(columns.map(|&column| (column as u32 & 0xF_FFFF) + self.grid.rows as u32));
    }
}
