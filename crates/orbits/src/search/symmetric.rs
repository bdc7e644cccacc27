//! The search by classes of stabiliser, so that time follows the output however rare it is.
//!
//! The first step chooses a class. The others colour the blocks of its subgroup, keeping the least
//! under its normaliser, and a leaf is dropped if it has more symmetry. For the half turn of `C4`
//! the blocks are `13|24`. Of `00`, `01` and `11`, only `01`, which is the array `0101`, is kept.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use perm::PermGroup;
use polya::statement::{Blocks, Problem, Tracker};
use work::cached;

use super::Tree;
use crate::list::Sink;
use crate::table::Table;
use crate::{Colour, Error};

struct Class {
    order: usize,
    blocks: Blocks,
    tracker: Tracker,
    shares: Vec<f64>,
    /// Elements of the normaliser, each with the cell that it brings to each block's first.
    rivals: Vec<(u32, Vec<u32>)>,
}

struct Classes {
    table: Arc<Table>,
    problem: Problem,
    /// The classes to list, each with its orbits if they can be counted.
    wanted: Vec<(usize, Option<BigUint>, OnceLock<Arc<Class>>)>,
}

#[derive(Clone)]
pub(crate) struct Symmetric {
    classes: Arc<Classes>,
    chosen: Option<(Arc<Class>, Tracker)>,
    /// The blocks that are coloured.
    depth: usize,
}

impl Classes {
    fn class(&self, number: usize) -> Result<Class, Error> {
        let (table, action, lattice) =
            (&*self.table, self.problem.keeping(), self.problem.lattice()?);
        let blocks = Blocks::new(action, &lattice.spanning(number));
        let block_of = |cell: u32, element: usize| {
            blocks.block_of[table.column(cell as usize)[element] as usize]
        };
        let keeps_blocks = |&element: &usize| {
            blocks
                .cells
                .iter()
                .all(|cells| cells.iter().map(|&cell| block_of(cell, element)).all_equal())
        };
        let generators =
            if table.moves_colours() { lattice.generators(number)? } else { Vec::new() };
        let subgroup = PermGroup::new(action.group().degree(), generators)?;
        let (mut rivals, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for element in (0..table.order()).filter(keeps_blocks) {
            work::checkpoint()?;
            let firsts = blocks.cells.iter().map(|cells| cells[0]);
            let is_rival = if table.moves_colours() {
                let g = table.elements.get(element);
                let conjugates = subgroup
                    .generators()
                    .iter()
                    .map(|h| subgroup.contains(&g.inverse().then(h).then(&g)));
                conjugates.process_results(|mut members| members.all(|is_member| is_member))?
            } else {
                seen.insert(firsts.clone().map(|cell| block_of(cell, element)).collect_vec())
            };
            rivals.extend((is_rival && element > 0).then(|| {
                (element as u32, firsts.map(|cell| table.column(cell as usize)[element]).collect())
            }));
        }
        let tracker = Tracker::new(self.problem.filter(), table.colours(), blocks.cells.concat());
        Ok(Class {
            order: lattice.order(number),
            shares: tracker.shares_that_keep_the_rules(),
            blocks,
            tracker,
            rivals,
        })
    }
}

impl Symmetric {
    pub(crate) fn new(table: Arc<Table>, problem: &Problem) -> Result<Self, Error> {
        let lattice = problem.lattice()?;
        let meeting =
            lattice.meeting(&problem.filter().condition, &problem.whole().group().order()?)?;
        let counts = match problem.orbits_by_class(lattice, false) {
            Err(error) if error.is_limit() => None,
            counts => Some(counts?),
        };
        let classes = meeting.into_iter().positions(|meets| meets).map(|class| {
            (class, counts.as_ref().map(|counts| counts[class].clone()), OnceLock::new())
        });
        let wanted =
            classes.filter(|(_, count, _)| !count.as_ref().is_some_and(Zero::is_zero)).collect();
        Ok(Self {
            classes: Arc::new(Classes { table, problem: problem.clone(), wanted }),
            chosen: None,
            depth: 0,
        })
    }

    /// How many orbits it will meet.
    pub(crate) fn orbits(&self) -> Option<BigUint> {
        self.classes.wanted.iter().map(|(_, count, _)| count.clone()).sum()
    }
}

impl Tree for Symmetric {
    fn steps(&self) -> Range<u64> {
        let Classes { table, wanted, .. } = &*self.classes;
        0..(if self.chosen.is_some() { table.colours() } else { wanted.len() }) as u64
    }

    fn push(&mut self, step: u64) -> Result<bool, Error> {
        let Some((class, tracker)) = &mut self.chosen else {
            let (number, _, class) = &self.classes.wanted[step as usize];
            let class = cached(class, || self.classes.class(*number).map(Arc::new))?;
            self.chosen = Some((Arc::clone(class), class.tracker.clone()));
            return Ok(true);
        };
        let (blocks, table, before) = (&class.blocks, &*self.classes.table, tracker.coloured());
        let (cells, start) = (&blocks.cells[self.depth], step as u32);
        let fits = blocks.start(cells[0], start).is_some()
            && cells.iter().all(|&cell| tracker.push(blocks.colour(cell, start) as Colour));
        let beats = |(element, sources): &(u32, Vec<u32>)| {
            let known = sources[..=self.depth]
                .iter()
                .take_while(|&&source| blocks.block_of[source as usize] as usize <= self.depth);
            let images =
                known.map(|&source| table.restore(*element, tracker.cells()[source as usize]));
            let mut pairs =
                images.zip(blocks.cells.iter().map(|cells| tracker.cells()[cells[0] as usize]));
            pairs.find(|(image, own)| image != own).is_some_and(|(image, own)| image < own)
        };
        let possible = fits && !class.rivals.iter().any(beats);
        if possible {
            self.depth += 1
        } else {
            (before..tracker.coloured()).for_each(|_| tracker.pop())
        }
        Ok(possible)
    }

    fn pop(&mut self) {
        match (&mut self.chosen, self.depth.checked_sub(1)) {
            (Some((class, tracker)), Some(depth)) => {
                class.blocks.cells[depth].iter().for_each(|_| tracker.pop());
                self.depth = depth;
            }
            _ => self.chosen = None,
        }
    }

    fn is_leaf(&self) -> bool {
        self.chosen.as_ref().is_some_and(|(class, _)| self.depth == class.blocks.cells.len())
    }

    fn arrays_below(&self) -> f64 {
        let Some((class, tracker)) = &self.chosen else {
            return self.orbits().and_then(|orbits| orbits.to_f64()).unwrap_or(1e100).min(1e100);
        };
        let free = (self.depth..class.blocks.cells.len())
            .take(400)
            .map(|_| self.classes.table.colours() as f64)
            .product::<f64>();
        free.min(tracker.ways(&class.shares))
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        self.chosen
            .as_ref()
            .map_or(Ok(()), |(class, tracker)| sink.member_with(tracker.cells(), Some(class.order)))
    }
}
