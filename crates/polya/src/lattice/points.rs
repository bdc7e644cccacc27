//! Partitions of the cells or, where colours move, of the pairs of a cell and a colour.

use itertools::Itertools;
use perm::Perm;

use crate::Action;

/// The number of each point's block. Blocks are numbered as they first occur.
pub(super) type Labels = Vec<u16>;

/// Room to work in, for partitions of so many points.
pub(super) struct Points {
    pub(super) count: usize,
    on_marks: bool,
    parents: Vec<u16>,
    pub(super) labels: Labels,
    pub(super) packed: Vec<u64>,
}

impl Points {
    pub(super) fn new(action: &Action) -> Self {
        let on_marks = action.moves_colours();
        let count = action.degree() * if on_marks { action.colours() } else { 1 };
        Self { count, on_marks, parents: Vec::new(), labels: Vec::new(), packed: Vec::new() }
    }

    pub(super) fn images(&self, action: &Action, element: &Perm) -> Vec<u16> {
        match self.on_marks {
            true => action.on_marks(element).map(|point| point as u16).collect(),
            false => element.iter().take(self.count).map(|point| point as u16).collect(),
        }
    }

    /// Labels of a byte each halve the memory.
    fn per_word(&self) -> usize {
        if self.count <= 256 { 8 } else { 4 }
    }

    pub(super) fn words(&self) -> usize {
        self.count.div_ceil(self.per_word())
    }

    pub(super) fn pack(&mut self) {
        self.packed.clear();
        self.labels.resize(self.words() * self.per_word(), 0);
        match self.per_word() {
            8 => self.packed.extend(
                self.labels
                    .as_chunks::<8>()
                    .0
                    .iter()
                    .map(|word| u64::from_le_bytes(word.map(|label| label as u8))),
            ),
            _ => {
                self.packed.extend(self.labels.as_chunks::<4>().0.iter().map(|word| {
                    word.iter().rev().fold(0, |all, &label| all << 16 | u64::from(label))
                }))
            }
        }
        self.labels.truncate(self.count);
    }

    pub(super) fn unpack(&self, packed: &[u64], labels: &mut Labels) {
        labels.clear();
        match self.per_word() {
            8 => packed.iter().for_each(|word| labels.extend(word.to_le_bytes().map(u16::from))),
            _ => packed.iter().for_each(|word| {
                labels.extend([0, 16, 32, 48].map(|shift| (word >> shift) as u16))
            }),
        }
        labels.truncate(self.count);
    }

    /// Forms the finest partition that is coarser than `labels`, of so many blocks, and that a
    /// permutation keeps.
    pub(super) fn join(&mut self, labels: &[u16], blocks: usize, images: &[u16]) {
        self.parents.clear();
        self.parents.extend((0..blocks).map(|block| block as u16));
        let parents = &mut self.parents[..];
        for (&label, &image) in labels.iter().zip(images) {
            let (mut a, mut b) =
                (parents[usize::from(label)], parents[usize::from(labels[usize::from(image)])]);
            // Each block's parent is an earlier one, so the later of the two always climbs.
            while a != b {
                let (early, late) = (a.min(b), usize::from(a.max(b)));
                let above = parents[late];
                parents[late] = early.min(above);
                (a, b) = (early, if usize::from(above) == late { early } else { above });
            }
        }
        let mut next = 0;
        for block in 0..blocks {
            let parent = usize::from(parents[block]);
            parents[block] = if parent == block { next } else { parents[parent] };
            next = next.wrapping_add((parent == block).into());
        }
        self.labels.clear();
        self.labels.extend(labels.iter().map(|&label| parents[usize::from(label)]));
        self.pack();
    }

    /// Forms the image of a partition under the permutation whose inverse is given.
    pub(super) fn conjugate(&mut self, labels: &[u16], blocks: usize, sources: &[u16]) {
        self.parents.clear();
        self.parents.resize(blocks, u16::MAX);
        let mut next = 0u16;
        self.labels.clear();
        self.labels.extend(sources.iter().map(|&source| {
            let label = &mut self.parents[usize::from(labels[usize::from(source)])];
            let is_new = *label == u16::MAX;
            *label = if is_new { next } else { *label };
            next = next.wrapping_add(is_new.into());
            *label
        }));
        self.pack();
    }

    pub(super) fn finest(&mut self) {
        self.labels = (0..self.count).map(|point| point as u16).collect_vec();
        self.pack();
    }
}
