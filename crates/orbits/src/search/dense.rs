//! The search for arrays that fit a machine word, read as numbers in base K.
//!
//! For each symmetry, image minus array is a sum of one term for each cell. Its greatest possible
//! value is the symmetry's slack, and each colour chosen loses some of it. An array is least if no
//! slack ends below zero. The slacks are vector lanes. The last few cells are not searched: for
//! each symmetry the endings are sorted by their loss, so one look-up gives all that survive.
//!
//! Take the reversal of three binary cells. The array is 4a + 2b + c and its image 4c + 2b + a, so
//! the difference is 3c - 3a and the slack starts at 3. Choosing a = 1 loses 3, and so does c = 0.
//! After `1`, the slack is 0, and only the endings `01` and `11` are free: `100` and `110` are out.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch, i64x8, prelude::*};
use itertools::Itertools;

use polya::Action;
use polya::statement::Stock;

use super::Tree;
use crate::lanes::{at_most, set_bits, subtract_all};
use crate::list::{Layout, Sink};
use crate::table::Table;
use crate::{Colour, Error};

const MOST_ENDINGS: usize = 256;
/// Losses are searched in two steps, each over this many.
const FAN: usize = 16;
const MOST_TABLE_BYTES: usize = 32 << 20;
/// Records are assembled in pieces of this many bytes.
const PIECE: usize = 64;

/// One bit for each ending.
type Endings = [u64; MOST_ENDINGS / 64];
type Fan = [[i64; 8]; FAN / 8];

struct Tables {
    level: Level,
    colours: usize,
    /// The cells that are searched; the others make the ending.
    searched: usize,
    /// The order, rounded up to whole vectors with lanes that never lose.
    lanes: usize,
    /// By cell, colour and symmetry.
    losses: Vec<i64>,
    /// By symmetry: the greatest loss of an ending.
    worst: Vec<i64>,
    /// By symmetry: the last loss of each fan, then the fans of rising losses.
    fans: Vec<Fan>,
    fans_each: usize,
    /// By symmetry and rank: the endings with the least losses.
    survivors: Vec<Endings>,
    endings: Vec<Vec<Colour>>,
    /// By colour and count: the endings that have the colour so often.
    with_count: Vec<Vec<Endings>>,
    /// By ending: what it adds to a record.
    ending_pieces: Vec<[u8; PIECE]>,
}

#[derive(Clone)]
pub(crate) struct Dense {
    tables: Arc<Tables>,
    stock: Stock,
    cells: Vec<Colour>,
    /// By depth and symmetry.
    slack: Vec<i64>,
    record: Vec<u8>,
    /// Room for the sieve's findings, kept from leaf to leaf.
    fixed: Vec<Endings>,
}

fn table_bytes(action: &Action, order: usize, endings: usize) -> usize {
    let each = 8 * action.degree() * (action.colours() + 1)
        + 8 * (FAN + endings.next_multiple_of(FAN))
        + size_of::<Endings>() * (endings + 1);
    each * order
}

impl Dense {
    pub(crate) fn fits(action: &Action, order: usize) -> bool {
        let arrays = (action.colours() as u64).checked_pow(action.degree() as u32);
        arrays.is_some_and(|arrays| arrays <= 1 << 61)
            && table_bytes(action, order, 1) <= MOST_TABLE_BYTES
    }

    pub(crate) fn new(table: &Table, stock: Stock, layout: &Layout) -> Self {
        let (degree, colours, order) = (table.degree(), table.colours(), table.order());
        let lanes = order.next_multiple_of(8);
        // Sorting the endings must not cost more than the listing that it speeds up.
        let worth = (stock.ways(degree, None) / (order * order) as f64)
            .clamp(FAN as f64, MOST_ENDINGS as f64) as usize;
        let pays = |cells: &usize| {
            colours.checked_pow(*cells as u32).is_some_and(|n| {
                n <= worth && table_bytes(&table.action, order, n) <= MOST_TABLE_BYTES
            })
        };
        let searched = degree - (1..=degree.min(8)).take_while(pays).count();

        let value = |cell: usize, colour: Colour| {
            (colours as i64).pow((degree - 1 - cell) as u32) * i64::from(colour)
        };
        let (mut slack, mut losses) =
            (vec![0; lanes * (searched + 1)], vec![0; degree * colours * lanes]);
        slack[order..lanes].fill(i64::MAX);
        for cell in 0..degree {
            for (element, &image) in table.column(cell).iter().enumerate() {
                let gain = |c: usize| {
                    value(image as usize, table.recolour(element as u32, c as Colour))
                        - value(cell, c as Colour)
                };
                let best = (0..colours).map(gain).max().unwrap_or(0);
                slack[element] += best;
                (0..colours).for_each(|colour| {
                    losses[(cell * colours + colour) * lanes + element] = best - gain(colour)
                });
            }
        }

        let endings = (searched..degree)
            .map(|_| (0..colours).map(|c| c as Colour))
            .multi_cartesian_product()
            .collect_vec();
        let mut tables = Tables {
            level: table.level,
            colours,
            searched,
            lanes,
            losses,
            worst: vec![0; lanes],
            fans: Vec::new(),
            fans_each: 1 + endings.len().div_ceil(FAN),
            survivors: Vec::with_capacity(order * (endings.len() + 1)),
            with_count: (0..colours).map(|colour| by_count(&endings, colour as Colour)).collect(),
            ending_pieces: endings
                .iter()
                .flat_map(|ending| pieces(layout, searched, ending))
                .collect(),
            endings,
        };
        (0..order).for_each(|element| tables.sort_endings(element));
        let mut record = layout.template().to_vec();
        record.resize(record.len().max(1).next_multiple_of(PIECE), 0);
        Self {
            tables: Arc::new(tables),
            stock,
            cells: Vec::new(),
            slack,
            record,
            fixed: Vec::new(),
        }
    }

    /// The endings that the selection allows after these cells.
    fn allowed(&self) -> Endings {
        let mut allowed = self.tables.survivors[self.tables.endings.len()];
        for (colour, with_count) in self.tables.with_count.iter().enumerate() {
            if let Some(left) = self.stock.left(colour) {
                intersect(
                    &mut allowed,
                    with_count.get(left as usize).unwrap_or(&Endings::default()),
                );
            } else if self.stock.is_missing(colour) {
                intersect(&mut allowed, &with_count[0].map(|without| !without));
            }
        }
        allowed
    }
}

fn by_count(endings: &[Vec<Colour>], colour: Colour) -> Vec<Endings> {
    let mut by_count = vec![Endings::default(); endings[0].len() + 1];
    for (number, ending) in endings.iter().enumerate() {
        by_count[ending.iter().filter(|&&c| c == colour).count()][number / 64] |=
            1 << (number % 64);
    }
    by_count
}

fn pieces(layout: &Layout, first_cell: usize, ending: &[Colour]) -> Vec<[u8; PIECE]> {
    let mut pieces = vec![[0; PIECE]; layout.width().div_ceil(PIECE).max(1)];
    layout.add(pieces.as_flattened_mut(), first_cell, ending);
    pieces
}

#[inline(always)]
fn len(endings: &Endings) -> usize {
    endings.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
fn intersect(endings: &mut Endings, other: &Endings) {
    endings.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

#[inline(always)]
fn for_each_ending(endings: &Endings, mut visit: impl FnMut(usize)) {
    for (word, &bits) in endings.iter().enumerate() {
        for bit in set_bits(bits) {
            visit(64 * word + bit);
        }
    }
}

impl Tables {
    fn sort_endings(&mut self, element: usize) {
        let loss = |ending: &Vec<Colour>| {
            let cells = (self.searched..).zip(ending);
            cells
                .map(|(cell, &colour)| {
                    self.losses[(cell * self.colours + usize::from(colour)) * self.lanes + element]
                })
                .sum::<i64>()
        };
        let ranked = self.endings.iter().map(loss).zip(0usize..).sorted_unstable().collect_vec();
        let mut fans = vec![[[i64::MAX; 8]; FAN / 8]; self.fans_each];
        let mut survivors = Endings::default();
        self.survivors.push(survivors);
        for (rank, &(loss, ending)) in ranked.iter().enumerate() {
            fans[1 + rank / FAN].as_flattened_mut()[rank % FAN] = loss;
            // The last fan has no pivot, so that a search never runs past it.
            if rank % FAN == 0 && rank > 0 {
                fans[0].as_flattened_mut()[rank / FAN - 1] = ranked[rank - 1].0;
            }
            survivors[ending / 64] |= 1 << (ending % 64);
            self.survivors.push(survivors);
            self.worst[element] = loss;
        }
        self.fans.extend(fans);
    }

    /// The endings that cost a symmetry no more than `slack`.
    #[inline(always)]
    fn affordable<S: Simd>(&self, simd: S, element: usize, slack: i64) -> &Endings {
        let fans = &self.fans[element.wrapping_mul(self.fans_each)..];
        let fan = count_at_most(simd, &fans[0], slack);
        let rank = FAN * fan + count_at_most(simd, &fans[1 + fan], slack);
        &self.survivors[element.wrapping_mul(self.endings.len() + 1).wrapping_add(rank)]
    }

    /// Keeps the endings that make a least array. For each symmetry but the identity that fixes
    /// some of them, `fixed` gets those.
    #[inline(always)]
    fn sieve<S: Simd>(
        &self,
        simd: S,
        slack: &[i64],
        alive: &mut Endings,
        mut fixed: Option<&mut Vec<Endings>>,
    ) {
        let mut kept = *alive;
        for (block, (slacks, worsts)) in slack.chunks(64).zip(self.worst.chunks(64)).enumerate() {
            let mut at_risk = 0;
            for (vector, (slacks, worsts)) in
                slacks.as_chunks().0.iter().zip(worsts.as_chunks::<8>().0).enumerate()
            {
                at_risk |= at_most(simd, slacks, i64x8::from_slice(simd, worsts)) << (8 * vector);
            }
            for lane in set_bits(at_risk) {
                intersect(&mut kept, self.affordable(simd, 64 * block + lane, slacks[lane]));
            }
            if kept == Endings::default() {
                break;
            }
            let Some(fixed) = &mut fixed else { continue };
            // The identity is in the first lane.
            for lane in set_bits(at_risk & !u64::from(block == 0)) {
                let mut exact = self
                    .affordable(simd, 64 * block + lane, slacks[lane] - 1)
                    .map(|cheaper| !cheaper);
                intersect(&mut exact, &kept);
                if exact != Endings::default() {
                    fixed.push(exact);
                }
            }
        }
        *alive = kept;
    }

    /// Appends a record for each ending, by whole pieces and with no look at single cells.
    #[inline(always)]
    fn write(&self, record: &[u8], width: usize, alive: &Endings, records: &mut Vec<u8>) {
        let starts = record.as_chunks::<PIECE>().0;
        let mut at = records.len();
        records.resize(at + len(alive) * width + record.len(), 0);
        let out = records.as_mut_slice();
        for_each_ending(
            alive,
            #[inline(always)]
            |ending| {
                for (piece, start) in starts.iter().enumerate() {
                    let end =
                        &self.ending_pieces[ending.wrapping_mul(starts.len()).wrapping_add(piece)];
                    let sum: [u8; PIECE] =
                        std::array::from_fn(|byte| start[byte].wrapping_add(end[byte]));
                    out[at.wrapping_add(piece * PIECE)..][..PIECE].copy_from_slice(&sum);
                }
                at = at.wrapping_add(width);
            },
        );
        records.truncate(at);
    }
}

#[inline(always)]
fn count_at_most<S: Simd>(simd: S, [low, high]: &Fan, bound: i64) -> usize {
    (at_most(simd, low, bound) | at_most(simd, high, bound) << 8).count_ones() as usize
}

impl Tree for Dense {
    fn steps(&self) -> Range<u64> {
        0..self.tables.colours as u64
    }

    fn push(&mut self, colour: u64) -> Result<bool, Error> {
        let Tables { level, colours, searched, lanes, losses, endings, .. } = &*self.tables;
        let cell = self.cells.len();
        if !self.stock.take(colour as Colour, searched + endings[0].len() - cell - 1) {
            return Ok(false);
        }
        self.cells.push(colour as Colour);
        let (before, after) = self.slack[cell * lanes..(cell + 2) * lanes].split_at_mut(*lanes);
        let possible = subtract_all(
            *level,
            before,
            &losses[(cell * colours + colour as usize) * lanes..],
            after,
        );
        if !possible {
            self.pop();
        }
        Ok(possible)
    }

    fn pop(&mut self) {
        self.cells.pop().into_iter().for_each(|colour| self.stock.give_back(colour));
    }

    fn is_leaf(&self) -> bool {
        self.cells.len() == self.tables.searched
    }

    fn arrays_below(&self) -> f64 {
        self.stock
            .ways(self.tables.searched + self.tables.endings[0].len() - self.cells.len(), None)
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        let (tables, mut alive) = (&*self.tables, self.allowed());
        let slack = &self.slack[tables.searched * tables.lanes..];
        self.fixed.clear();
        let fixed = sink.needs_stabilisers().then_some(&mut self.fixed);
        dispatch!(tables.level, simd => tables.sieve(simd, slack, &mut alive, fixed));
        if alive == Endings::default() {
            return Ok(());
        }
        let mut doubtful = Vec::new();
        if sink.relabels() {
            for_each_ending(&std::mem::take(&mut alive), |ending| doubtful.push((ending, 1)));
        } else if !self.fixed.is_empty() {
            for_each_ending(&alive, |ending| {
                let others =
                    self.fixed.iter().filter(|fixed| fixed[ending / 64] >> (ending % 64) & 1 == 1);
                doubtful.push((ending, 1 + others.count() as u64));
            });
            if doubtful.iter().all(|&(_, stabiliser)| sink.judges_by_order(stabiliser)) {
                let refused =
                    doubtful.drain(..).filter(|&(_, stabiliser)| !sink.admit(1, stabiliser));
                refused.for_each(|(ending, _)| alive[ending / 64] ^= 1 << (ending % 64));
            }
        } else if !sink.admit(len(&alive), 1) {
            return Ok(());
        }
        if !doubtful.is_empty() {
            let array = |ending: usize| [&self.cells[..], &tables.endings[ending]].concat();
            return doubtful.into_iter().try_for_each(|(ending, stabiliser)| {
                sink.least_member(&array(ending), stabiliser)
            });
        }
        let (layout, records) = sink.records();
        self.record[..layout.width()].copy_from_slice(layout.template());
        layout.add(&mut self.record, 0, &self.cells);
        dispatch!(tables.level, _ => tables.write(&self.record, layout.width(), &alive, records));
        Ok(())
    }
}
