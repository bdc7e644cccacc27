//! Tests many binary matrices or graphs at once. They differ only in their last few cells, the
//! *ending*, so they share most of one search, which carries a set of endings as a mask.
//!
//! A row is a word whose highest bit is the first column, and a part of the columns is a mask. A
//! row that is sorted within the parts is known by its number of ones in each. So against `00|1`, a
//! row with no one in the first part ties if it has one in the second, and wins if it has none.

use crate::least::Grid;

pub(super) type Row = u16;
/// One bit for each ending.
pub(super) type Endings = u128;

pub(super) const MOST_ROWS: usize = 24;
pub(super) const MOST_COLUMNS: usize = Row::BITS as usize;

/// The ways in which the endings change one row.
pub(super) struct Variable {
    /// The columns that vary, which are among the last seven.
    columns: Row,
    /// By ending: the ones that it adds.
    pub(super) ones: Vec<Row>,
    /// By those ones: the endings that add them.
    adding: Vec<Endings>,
    /// By some of the columns, and a number: the endings that have fewer ones than that there.
    fewer: Vec<[Endings; 10]>,
}

impl Variable {
    pub(super) fn new(ones: Vec<Row>) -> Self {
        let columns = ones.iter().fold(0, |all, own| all | own);
        let set = |has: &dyn Fn(Row) -> bool| {
            ones.iter().rev().fold(0, |set: Endings, &own| set << 1 | Endings::from(has(own)))
        };
        let adding = (0..=columns).map(|added| set(&|own| own == added)).collect();
        let fewer = (0..=columns)
            .map(|part| {
                std::array::from_fn(|count| set(&|own| (own & part).count_ones() < count as u32))
            })
            .collect();
        Self { columns, ones, adding, fewer }
    }
}

#[derive(Clone, Copy)]
struct Parts {
    masks: [Row; MOST_COLUMNS],
    len: usize,
}

impl Parts {
    /// Whether each part's columns already stand where it does.
    #[inline(always)]
    fn are_in_place(&self) -> bool {
        self.masks[..self.len].windows(2).all(|pair| pair[0] & pair[0].wrapping_neg() > pair[1])
    }

    #[inline(always)]
    fn split(&self, row: Row, dropped: Row) -> Self {
        let (mut masks, mut len) = ([0; MOST_COLUMNS], 0);
        for &part in &self.masks[..self.len] {
            for piece in [part & !row & !dropped, part & row & !dropped] {
                masks[len % MOST_COLUMNS] =
                    if piece == 0 { masks[len % MOST_COLUMNS] } else { piece };
                len = len.wrapping_add(usize::from(piece != 0));
            }
        }
        Self { masks, len }
    }
}

/// A coset that ties so far.
#[derive(Clone, Copy)]
struct Node {
    endings: Endings,
    /// Of the columns not yet fixed: where they come from, and where they stand in the array.
    parts: Parts,
    unused: u32,
    depth: usize,
}

impl Node {
    /// With a row of this value put next.
    #[inline(always)]
    fn after(&self, family: &Family<'_>, row: usize, value: Row) -> Self {
        let parts = self.parts.split(value, family.bit(row));
        Self { endings: self.endings, parts, unused: self.unused ^ 1 << row, depth: self.depth + 1 }
    }
}

#[derive(Clone, Default)]
pub(super) struct Ties {
    pending: Vec<Node>,
    /// Ties by a row that varies. Each of its values needs a search of its own, so they wait until
    /// the shared search has struck out most endings.
    deferred: Vec<(Node, usize)>,
    /// For each way to order all rows, the endings that it fixes. Twins are never reordered.
    pub(super) fixing: Vec<Endings>,
    /// By row: each earlier row that is its twin under some endings, with those.
    pub(super) twins: Vec<(usize, usize, Endings)>,
}

/// Matrices that differ in their endings.
pub(super) struct Family<'a> {
    pub(super) grid: Grid,
    /// What all have. A graph's rows are whole, and its vertices are the columns.
    pub(super) rows: &'a [Row],
    /// For the last rows.
    pub(super) variables: &'a [Variable],
}

impl Family<'_> {
    #[inline(always)]
    fn variable(&self, row: usize) -> Option<&Variable> {
        self.variables.get((row + self.variables.len()).wrapping_sub(self.rows.len()))
    }

    /// Each value of a row among some endings, with those that give it.
    #[inline(always)]
    fn values(&self, row: usize, mut endings: Endings) -> impl Iterator<Item = (Row, Endings)> {
        std::iter::from_fn(move || {
            let (ones, same) = match self.variable(row).filter(|_| endings != 0) {
                Some(variable) => {
                    let ones = variable.ones[endings.trailing_zeros() as usize];
                    (ones, endings & variable.adding[usize::from(ones)])
                }
                None => (0, endings),
            };
            endings &= !same;
            (same != 0).then(|| (self.rows[row] | ones, same))
        })
    }

    #[inline(always)]
    fn bit(&self, vertex: usize) -> Row {
        if self.grid.graph.is_some() { 1 << (self.grid.columns - 1 - vertex) } else { 0 }
    }

    /// The endings that give a row a one just before a zero, within some part that is in place.
    #[inline(always)]
    fn unsorted(&self, row: usize, parts: &Parts) -> Endings {
        let having = |column: Row| match self.variable(row) {
            Some(variable) if variable.columns & column != 0 => {
                !variable.fewer[usize::from(column)][1]
            }
            _ => Endings::from(self.rows[row] & column != 0).wrapping_neg(),
        };
        let followers = parts.masks[..parts.len].iter().fold(0, |all, part| all | part & part >> 1);
        crate::lanes::set_bits(followers.into())
            .fold(0, |all, bit| all | having(2 << bit) & !having(1 << bit))
    }

    /// The endings that make a row's ones in the parts less than those counts, and equal to them. A
    /// row that does not vary must be known to be equal.
    #[inline(always)]
    fn compare(
        &self,
        row: usize,
        parts: &Parts,
        counts: &[u32; MOST_COLUMNS],
        mut equal: Endings,
    ) -> (Endings, Endings) {
        let (known, parts) = (self.rows[row], parts.masks[..parts.len].iter().zip(counts));
        let Some(variable) = self.variable(row) else { return (0, equal) };
        let mut less = 0;
        for (part, &count) in parts {
            let Some(lacking) = count.checked_sub((known & part).count_ones()) else {
                return (less, 0);
            };
            let (fewer, lacking) =
                (&variable.fewer[usize::from(part & variable.columns)], lacking.min(8) as usize);
            less |= equal & fewer[lacking];
            equal &= fewer[lacking + 1] ^ fewer[lacking];
            if equal == 0 {
                break;
            }
        }
        (less, equal)
    }
}

/// Rows side by side, for vector lanes.
type Lanes = [Row; 16];

/// Which of some rows have fewer ones in the parts than those counts, and which equally many.
#[inline(always)]
fn compare_all(rows: &Lanes, parts: &Parts, counts: &[u32; MOST_COLUMNS]) -> (u32, u32) {
    let (mut less, mut equal): (Lanes, Lanes) = ([0; 16], std::array::from_fn(|lane| 1 << lane));
    for (&part, &count) in parts.masks[..parts.len].iter().zip(counts) {
        for lane in 0..16 {
            let (own, count) = ((rows[lane] & part).count_ones() as i16, count as i16);
            less[lane] |= equal[lane] & Row::from(own < count).wrapping_neg();
            equal[lane] &= Row::from(own == count).wrapping_neg();
        }
    }
    let all = |lanes: Lanes| u32::from(lanes.into_iter().fold(0, |all, bit| all | bit));
    (all(less), all(equal))
}

impl Ties {
    #[inline(always)]
    fn find_twins(&mut self, family: &Family<'_>, endings: Endings) {
        self.twins.clear();
        let varying = family.variables.iter().fold(0, |all, variable| all | variable.columns);
        for row in 1..family.rows.len() {
            // The rows of a least matrix rise, so there only neighbours can be equal.
            for earlier in if family.grid.graph.is_some() { 0 } else { row - 1 }..row {
                let others = !(family.bit(row) | family.bit(earlier));
                if (family.rows[row] ^ family.rows[earlier]) & others & !varying == 0 {
                    let mut alike = 0;
                    for (value, some) in family.values(earlier, endings) {
                        let (lacking, variable) =
                            ((value ^ family.rows[row]) & others, family.variable(row));
                        let with = |ones: Row| {
                            variable.map_or(if ones == 0 { some } else { 0 }, |variable| {
                                *variable.adding.get(usize::from(ones)).unwrap_or(&0)
                            })
                        };
                        alike |= some & (with(lacking) | with(lacking | family.bit(earlier)));
                    }
                    self.twins.extend((alike != 0).then_some((row, earlier, alike)));
                }
            }
        }
    }

    #[inline(always)]
    fn next(&mut self, family: &Family<'_>, alive: Endings) -> Option<Node> {
        if let Some(node) = self.pending.pop() {
            return Some(node);
        }
        loop {
            let (tie, row) = self.deferred.last_mut()?;
            if let Some((value, endings)) = family.values(*row, tie.endings & alive).next() {
                tie.endings &= !endings;
                return Some(Node { endings, ..tie.after(family, *row, value) });
            }
            self.deferred.pop();
        }
    }

    /// Those of the endings that make a least array.
    #[inline(always)]
    pub(super) fn least(&mut self, family: &Family<'_>, mut alive: Endings) -> Endings {
        let (height, width, is_graph) =
            (family.rows.len(), family.grid.columns, family.grid.graph.is_some());
        self.find_twins(family, alive);
        let has_twin = self.twins.iter().fold(0u32, |rows, &(row, ..)| rows | 1 << row);
        let (mut lanes, fixed) =
            ([Lanes::default(); 2], (1u32 << (height - family.variables.len())) - 1);
        lanes.as_flattened_mut()[..height].copy_from_slice(family.rows);
        self.fixing.clear();
        self.pending.clear();
        self.deferred.clear();
        let parts = Parts {
            masks: std::array::from_fn(|part| {
                if part == 0 { Row::MAX >> (MOST_COLUMNS - width) } else { 0 }
            }),
            len: 1,
        };
        self.pending.push(Node { endings: alive, parts, unused: (1 << height) - 1, depth: 0 });
        while let Some(Node { endings, parts, unused, depth }) = self.next(family, alive) {
            let is_last = depth + 1 == height;
            if is_last && !is_graph && unused == 1 << depth && parts.are_in_place() {
                // The last row is compared with itself, so it need only be sorted.
                alive &= !(endings & family.unsorted(depth, &parts));
                self.fixing.push(endings);
                continue;
            }
            let choices = if is_graph {
                u32::from(parts.masks[0].reverse_bits() >> (MOST_COLUMNS - width))
            } else {
                unused
            };
            for (target, endings) in family.values(depth, endings & alive) {
                // The array's own row must be sorted within the places of these parts.
                let (mut counts, mut left) =
                    ([0; MOST_COLUMNS], (width - if is_graph { depth } else { 0 }) as u32);
                let mut is_sorted = true;
                for (place, (count, part)) in
                    counts.iter_mut().zip(&parts.masks[..parts.len]).enumerate()
                {
                    let size = part.count_ones();
                    left = left.wrapping_sub(size);
                    let piece = u32::from(target) >> left
                        & ((1 << (size - u32::from(is_graph && place == 0))) - 1);
                    is_sorted &= piece & (piece + 1) == 0;
                    *count = piece.count_ones();
                }
                let (mut less, mut equal) = compare_all(&lanes[0], &parts, &counts);
                if height > 16 {
                    let more = compare_all(&lanes[1], &parts, &counts);
                    (less, equal) = (less | more.0 << 16, equal | more.1 << 16);
                }
                if !is_sorted || less & choices & fixed != 0 {
                    alive &= !endings;
                    continue;
                }
                for row in crate::lanes::set_bits((choices & (equal | !fixed)).into()) {
                    let mut endings = endings & alive;
                    if has_twin >> row & 1 == 1 {
                        let waiting = self
                            .twins
                            .iter()
                            .filter(|&&(own, earlier, _)| own == row && unused >> earlier & 1 == 1);
                        waiting.for_each(|(.., alike)| endings &= !alike);
                    }
                    let (less, equal) = family.compare(row, &parts, &counts, endings);
                    alive &= !less;
                    if equal != 0 {
                        let tie = Node { endings: equal, parts, unused, depth };
                        match family.variable(row) {
                            _ if is_last => self.fixing.push(equal),
                            Some(_) => self.deferred.push((tie, row)),
                            None => self.pending.push(tie.after(family, row, family.rows[row])),
                        }
                    }
                }
            }
            if alive == 0 {
                break;
            }
        }
        alive
    }
}
