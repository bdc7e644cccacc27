//! The search cell by cell, for any rules and any action whose columns are kept.
//!
//! Each symmetry's image is compared with the array as far as both are known. The symmetry then
//! waits at the cell that the comparison needs next, and drops out once its image is greater. On a
//! ring of four, after `01`, the turn by one has the greater image `1…` and drops out; the turn by
//! two waits for the third cell. The last cells are not searched: those that still wait are
//! compared on all the endings of a [`Tail`] at once.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use fearless_simd::dispatch;
use polya::statement::{Problem, Tracker};

use super::Tree;
use super::tail::{Block, Chunk, Tail, combine, is_empty};
use crate::lanes::set_bits;
use crate::list::{Layout, Sink};
use crate::table::Table;
use crate::{Colour, Error};

struct Fixed {
    table: Arc<Table>,
    /// By symmetry and cell: the cell whose colour the image has there.
    sources: Vec<u32>,
    tail: Tail,
    /// By depth: roughly the share of the ways to go on that keep the rules.
    shares: Vec<f64>,
    least_stabiliser: usize,
    /// By symmetry and cell: where it goes. Only a least stabiliser needs it.
    targets: Vec<u32>,
}

#[derive(Clone)]
pub(crate) struct Prefix {
    fixed: Arc<Fixed>,
    tracker: Tracker,
    /// By cell: symmetries, each with the place where its comparison stands. The last list has all
    /// that wait for the tail, or for nothing.
    waiting: Vec<Vec<(u32, u32)>>,
    /// The lists that were added to, in order.
    trail: Vec<u32>,
    /// By depth: the trail's length, and `unbroken`.
    marks: Vec<(usize, usize)>,
    /// If the stabiliser must be large: the symmetries, of which the first so many may yet fix the
    /// array.
    elements: Vec<u32>,
    unbroken: usize,
    sieve: Sieve,
}

/// Room to work in at a leaf.
#[derive(Clone, Default)]
struct Sieve {
    key: Vec<i64>,
    alive: Vec<Chunk>,
    /// The endings on which an image equals the array so far, once the `pending` masks are applied.
    equal: Vec<Chunk>,
    pending: Vec<usize>,
    spare: Vec<Chunk>,
    /// By ending: the symmetries that fix it, but for the identity. Empty if there are none.
    fixing: Vec<u32>,
    record: Vec<u8>,
}

impl Prefix {
    pub(crate) fn new(
        table: Arc<Table>,
        problem: &Problem,
        layout: &Layout,
        least_stabiliser: usize,
    ) -> Result<Self, Error> {
        let (degree, order, tracker) = (table.degree(), table.order(), problem.tracker());
        let (mut sources, prunes) = (vec![0; order * degree], least_stabiliser > 1);
        let mut targets = vec![0; if prunes { order * degree } else { 0 }];
        for cell in 0..degree {
            work::checkpoint()?;
            for (element, &source) in table.elements.images(cell).iter().enumerate() {
                sources[element * degree + cell] = source;
                targets
                    .get_mut(element * degree + source as usize)
                    .into_iter()
                    .for_each(|target| *target = cell as u32);
            }
        }
        // Writing out the endings must not cost more than the listing that it speeds up.
        let most = if prunes {
            1.0
        } else {
            problem.estimated_orbits()?.map_or(256.0, |orbits| (orbits / 64.0).max(16.0))
        };
        let tail = Tail::new(problem.filter(), degree, table.colours(), layout, most as usize)?;
        let mut waiting = vec![Vec::new(); tail.first + 1];
        (1..order).for_each(|element| {
            waiting[tail.first.min(sources[element * degree] as usize)].push((element as u32, 0))
        });
        Ok(Self {
            fixed: Arc::new(Fixed {
                table,
                sources,
                tail,
                shares: tracker.shares_that_keep_the_rules(),
                least_stabiliser,
                targets,
            }),
            tracker,
            waiting,
            trail: Vec::new(),
            marks: Vec::new(),
            elements: (0..if prunes { order as u32 } else { 0 }).collect(),
            unbroken: order,
            sieve: Sieve::default(),
        })
    }

    /// Whether enough symmetries still agree with the newest cell.
    fn stays_symmetric(&mut self) -> bool {
        let (fixed, cells) = (&*self.fixed, &self.tracker.cells()[..self.tracker.coloured()]);
        let agrees = |element: u32, from: usize, to: usize| match (cells.get(from), cells.get(to)) {
            (Some(&from), Some(&to)) => fixed.table.restore(element, from) == to,
            _ => true,
        };
        self.unbroken = itertools::partition(&mut self.elements[..self.unbroken], |&element| {
            let (newest, at) =
                (cells.len() - 1, element as usize * fixed.table.degree() + cells.len() - 1);
            agrees(element, fixed.sources[at] as usize, newest)
                && agrees(element, newest, fixed.targets[at] as usize)
        });
        self.unbroken >= fixed.least_stabiliser
    }

    /// Whether no symmetry that waited for the newest cell gives a smaller array.
    fn stays_least(&mut self) -> bool {
        let (table, cells) = (&*self.fixed.table, &self.tracker.cells()[..self.tracker.coloured()]);
        let (woken, later) = self.waiting.split_at_mut(cells.len());
        'symmetries: for &(element, place) in &woken[cells.len() - 1] {
            let sources = &self.fixed.sources[(element as usize).wrapping_mul(table.degree())..]
                [..table.degree()];
            let mut place = place as usize;
            let needed = loop {
                let from = sources.get(place).map_or(place, |&from| from as usize);
                if from.max(place) >= cells.len() {
                    break from.max(place).min(self.fixed.tail.first);
                }
                match table.restore(element, cells[from]).cmp(&cells[place]) {
                    Ordering::Less => return false,
                    Ordering::Greater => continue 'symmetries,
                    Ordering::Equal => place += 1,
                }
            };
            later[needed - cells.len()].push((element, place as u32));
            self.trail.push(needed as u32);
        }
        true
    }
}

impl Sieve {
    /// Brings `equal` up to date, and tells whether any ending is left in it.
    #[inline(always)]
    fn settle(&mut self, block: &Block, is_begun: &mut bool) -> bool {
        let is_first = !std::mem::replace(is_begun, true);
        let mut any = Chunk::default();
        for (chunk, (equal, alive)) in self.equal.iter_mut().zip(&self.alive).enumerate() {
            let mut own = if is_first { *alive } else { *equal };
            if own != Chunk::default() {
                for &mask in &self.pending {
                    let more = &block.masks[mask.wrapping_add(chunk)];
                    own = std::array::from_fn(|word| own[word] & more[word]);
                }
            }
            (*equal, any) = (own, std::array::from_fn(|word| any[word] | own[word]));
        }
        self.pending.clear();
        any != Chunk::default()
    }

    /// Strikes out the endings that a symmetry makes less, and tells whether it fixes any: those in
    /// `equal`.
    #[inline(always)]
    fn compare(
        &mut self,
        fixed: &Fixed,
        block: &Block,
        cells: &[Colour],
        (element, place): (u32, u32),
    ) -> bool {
        let (table, tail, mut is_begun) = (&*fixed.table, &fixed.tail, false);
        let sources =
            &fixed.sources[(element as usize).wrapping_mul(table.degree())..][..table.degree()];
        let image_is = |from: u32, colour: Colour| {
            tail.having(block, from as usize, table.recolour(element, colour))
        };
        self.pending.clear();
        for (&from, &own) in
            sources[place as usize..].iter().zip(cells.get(place as usize..).unwrap_or(&[]))
        {
            let image = cells.get(from as usize).map(|&colour| table.restore(element, colour));
            if image.is_some_and(|image| image > own) {
                return false;
            }
            // Most symmetries drop out before any ending could be less, and so cost no mask.
            if image.map_or(own > 0, |image| image < own) && !self.settle(block, &mut is_begun) {
                return false;
            }
            match image {
                Some(image) if image == own => {}
                Some(_) => {
                    combine(&mut self.alive, &self.equal, |a, b| a & !b);
                    return false;
                }
                None => {
                    for lower in 0..own {
                        for ((alive, equal), less) in
                            self.alive.iter_mut().zip(&self.equal).zip(image_is(from, lower))
                        {
                            *alive = std::array::from_fn(|word| {
                                alive[word] & !(equal[word] & less[word])
                            });
                        }
                    }
                    self.pending.push(tail.mask_start(
                        block,
                        from as usize,
                        table.recolour(element, own),
                    ));
                }
            }
        }
        for (place, &from) in sources.iter().enumerate().skip(cells.len().max(place as usize)) {
            if !self.settle(block, &mut is_begun) {
                return false;
            }
            let known = cells.get(from as usize).map(|&colour| table.restore(element, colour));
            for word in 0..4 * block.all.len() {
                let (mut lower, mut less, mut same) = (0, 0, 0);
                for colour in (0..table.colours()).map(|colour| colour as Colour) {
                    let image = known.map_or_else(
                        || image_is(from, colour).as_flattened()[word],
                        |known| if known == colour { u64::MAX } else { 0 },
                    );
                    let own = tail.having(block, place, colour).as_flattened()[word];
                    (lower, less, same) = (lower | image, less | lower & own, same | image & own);
                }
                self.alive.as_flattened_mut()[word] &= !(less & self.equal.as_flattened()[word]);
                self.equal.as_flattened_mut()[word] &= same;
            }
        }
        self.settle(block, &mut is_begun)
    }

    #[inline(always)]
    fn run(
        &mut self,
        fixed: &Fixed,
        tracker: &Tracker,
        waiting: &[(u32, u32)],
        sink: &mut Sink,
    ) -> Result<(), Error> {
        let Some(block) =
            fixed.tail.after(tracker, &mut self.key, &mut self.alive, &mut self.spare)
        else {
            return Ok(());
        };
        let cells = &tracker.cells()[..fixed.tail.first];
        self.equal.resize(block.all.len(), Chunk::default());
        self.fixing.clear();
        for some in waiting.rchunks(16) {
            if is_empty(&self.alive) {
                return Ok(());
            }
            for &symmetry in some {
                if self.compare(fixed, block, cells, symmetry) && sink.needs_stabilisers() {
                    self.fixing.resize(block.len, 0);
                    endings(&self.equal).for_each(|ending| self.fixing[ending] += 1);
                }
            }
        }
        if sink.relabels() || !self.fixing.is_empty() {
            let (mut array, len) = (tracker.cells().to_vec(), tracker.cells().len() - cells.len());
            return endings(&self.alive).try_for_each(|ending| {
                array[cells.len()..].copy_from_slice(&block.colours[ending * len..][..len]);
                sink.least_member(
                    &array,
                    1 + self.fixing.get(ending).map_or(0, |&others| u64::from(others)),
                )
            });
        }
        let count: usize =
            self.alive.as_flattened().iter().map(|word| word.count_ones() as usize).sum();
        if count > 0 && sink.admit(count, 1) {
            let (layout, records) = sink.records();
            self.record.clear();
            layout.write(cells, &mut self.record);
            let (start, end) = self.record.split_at(layout.start_of(cells.len()));
            records.reserve(count * layout.width());
            for ending in endings(&self.alive).take_while(|_| layout.width() > 0) {
                records.extend_from_slice(start);
                records.extend_from_slice(
                    &block.records[ending.wrapping_mul(end.len())..][..end.len()],
                );
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn endings(mask: &[Chunk]) -> impl Iterator<Item = usize> {
    mask.as_flattened()
        .iter()
        .enumerate()
        .flat_map(|(word, &bits)| set_bits(bits).map(move |bit| word << 6 | bit))
}

impl Tree for Prefix {
    fn steps(&self) -> Range<u64> {
        0..self.fixed.table.colours() as u64
    }

    fn push(&mut self, colour: u64) -> Result<bool, Error> {
        if !self.tracker.push(colour as Colour) {
            return Ok(false);
        }
        self.marks.push((self.trail.len(), self.unbroken));
        let possible = (self.elements.is_empty() || self.stays_symmetric()) && self.stays_least();
        if !possible {
            self.pop();
        }
        Ok(possible)
    }

    fn pop(&mut self) {
        if let Some((trail, unbroken)) = self.marks.pop() {
            self.tracker.pop();
            self.trail.drain(trail..).for_each(|cell| _ = self.waiting[cell as usize].pop());
            self.unbroken = unbroken;
        }
    }

    fn is_leaf(&self) -> bool {
        self.tracker.coloured() == self.fixed.tail.first
    }

    fn arrays_below(&self) -> f64 {
        self.tracker.ways(&self.fixed.shares)
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        let waiting = &self.waiting[self.fixed.tail.first];
        dispatch!(self.fixed.table.level, _ => self.sieve.run(&self.fixed, &self.tracker, waiting, sink))
    }
}
