//! The least images of dilute arrays that differ only in their last mark.
//!
//! On a ground of 0 the least image has its first mark as far right as can be. For each symmetry
//! the first image of the other marks is kept, so an array costs one pass over the group: on a ring
//! of six, `{0,2}` has the first images 0, 1, 2, 3, 0, 1, and the turn by three gives `000101`.

use std::cmp::{Ordering, Reverse};
use std::sync::Arc;

use fearless_simd::{Level, dispatch};

use crate::Colour;
use crate::table::Table;

/// Symmetries are looked through in blocks of so many.
const BLOCK: usize = 32;

#[derive(Clone)]
pub(super) struct Rightmost {
    level: Level,
    order: usize,
    /// By cell and symmetry: the image, plus 1. Each column is filled up to whole blocks with 0.
    columns: Arc<[u16]>,
    width: usize,
    /// All marks but the last, and by symmetry the first of their images.
    earlier: Vec<(usize, Colour)>,
    firsts: Vec<u16>,
    highest: Vec<u16>,
    best: Vec<(Reverse<u16>, Colour)>,
    image: Vec<(Reverse<u16>, Colour)>,
}

impl Rightmost {
    /// `None` if colours move or the table is too large.
    pub(super) fn new(table: &Table) -> Option<Self> {
        let width = table.order().next_multiple_of(BLOCK);
        (!table.moves_colours()
            && table.degree() < u16::MAX.into()
            && table.degree() * width <= 1 << 23)
            .then_some(())?;
        let column = |cell: usize| {
            let images = table.elements.images(cell).into_iter().map(|image| image as u16 + 1);
            images.chain(std::iter::repeat(0)).take(width)
        };
        let (earlier, highest, best, image) = Default::default();
        let columns = (0..table.degree()).flat_map(column).collect();
        Some(Self {
            level: table.level,
            order: table.order(),
            columns,
            width,
            earlier,
            firsts: vec![u16::MAX; width],
            highest,
            best,
            image,
        })
    }

    #[inline]
    pub(super) fn image(&self, element: u32, cell: usize) -> usize {
        usize::from(self.columns[cell.wrapping_mul(self.width).wrapping_add(element as usize)])
            .wrapping_sub(1)
    }

    /// Finds the least image of one mark or more, and returns the order of their stabiliser.
    pub(super) fn find(
        &mut self,
        mut marks: impl DoubleEndedIterator<Item = (usize, Colour)> + Clone,
    ) -> u64 {
        let Some(last) = marks.next_back() else { return self.order as u64 };
        let is_new = !marks.clone().eq(self.earlier.iter().copied());
        if is_new {
            self.earlier.clear();
            self.earlier.extend(marks);
        }
        dispatch!(self.level, _ => self.pass(last, is_new))
    }

    #[inline(always)]
    fn pass(&mut self, last: (usize, Colour), is_new: bool) -> u64 {
        let column = |cell: usize| &self.columns[cell * self.width..][..self.width];
        if is_new {
            self.firsts.fill(u16::MAX);
            for &(cell, _) in &self.earlier {
                self.firsts
                    .iter_mut()
                    .zip(column(cell))
                    .for_each(|(first, &image)| *first = image.min(*first));
            }
        }
        let blocks =
            self.firsts.as_chunks::<BLOCK>().0.iter().zip(column(last.0).as_chunks::<BLOCK>().0);
        self.highest.resize(self.width / BLOCK, 0);
        for (highest, (firsts, images)) in self.highest.iter_mut().zip(blocks.clone()) {
            *highest = (0..BLOCK).map(|lane| firsts[lane].min(images[lane])).fold(0, u16::max);
        }
        let (latest, mut ties) = (self.highest.iter().copied().fold(0, u16::max), 0);
        for (block, (firsts, images)) in
            blocks.enumerate().filter(|&(block, _)| self.highest[block] == latest)
        {
            let lanes = (0..BLOCK).fold(0u32, |lanes, lane| {
                lanes | u32::from(firsts[lane].min(images[lane]) == latest) << lane
            });
            for element in crate::lanes::set_bits(lanes.into()).map(|lane| block * BLOCK + lane) {
                self.image.clear();
                self.image.extend(
                    self.earlier
                        .iter()
                        .chain([&last])
                        .map(|&(cell, colour)| (Reverse(column(cell)[element]), colour)),
                );
                self.image.sort_unstable_by_key(|&(Reverse(cell), _)| cell);
                match if ties == 0 { Ordering::Less } else { self.image.cmp(&self.best) } {
                    Ordering::Greater => {}
                    Ordering::Equal => ties += 1,
                    Ordering::Less => {
                        std::mem::swap(&mut self.best, &mut self.image);
                        ties = 1;
                    }
                }
            }
        }
        ties
    }

    /// The marks of the image that was found.
    pub(super) fn marks(&self) -> impl Iterator<Item = (usize, Colour)> + '_ {
        self.best.iter().map(|&(Reverse(cell), colour)| (usize::from(cell) - 1, colour))
    }
}
