//! Recognises interchangeable copies from the generators alone, with no stabiliser chain.
//!
//! A sparse graph's generators mostly come in this form. If `(1,3)(2,4)` and `(3,5)(4,6)` each swap
//! two blocks and join all three as a tree, and `(1,2)` stays within one, the group is `S2` wreath
//! `S3`.

use itertools::Itertools;

use crate::partition::Partition;
use crate::{Error, Perm, PermGroup};

impl PermGroup {
    /// The group on one block and the number of blocks, if the generators show it. They must move
    /// every point, and must not fall into sets that move separate points.
    pub(crate) fn as_copies(&self) -> Result<Option<(Self, usize)>, Error> {
        let moved = |g: &Perm| g.moved_points().count();
        let size = self.generators().iter().map(moved).max().unwrap_or(0) / 2;
        let (swaps, within): (Vec<&Perm>, Vec<&Perm>) =
            self.generators().iter().unique().partition(|g| moved(g) >= 2 * size);
        let copies = swaps.len() + 1;
        if size * copies != self.degree() || !swaps.iter().all(|g| g.then(g).is_identity()) {
            return Ok(None);
        }
        let first = first_block(self.degree(), &swaps, &within);
        if first.len() != size {
            return Ok(None);
        }
        // Each point's block and its place there, as the swaps carry the first block along.
        let mut labels = vec![None; self.degree()];
        let (mut blocks, mut unused) = (vec![first], swaps);
        for number in 0..copies {
            let Some(block) = blocks.get(number).cloned() else { return Ok(None) };
            if block
                .iter()
                .enumerate()
                .any(|(place, &point)| labels[point].replace((number, place)).is_some())
            {
                return Ok(None);
            }
            for swap in
                unused.extract_if(.., |swap| block.iter().all(|&point| swap.image(point) != point))
            {
                blocks.push(block.iter().map(|&point| swap.image(point)).collect());
            }
        }
        let labels = labels.into_iter().flatten().collect_vec();
        let carried = |g: &&Perm| {
            let block = g.moved_points().map(|point| labels[point].0).all_equal_value().ok()?;
            Some(Perm::trusted(blocks[block].iter().map(|&point| labels[g.image(point)].1)))
        };
        let inner: Option<Vec<Perm>> = within.iter().map(carried).collect();
        inner.map(|inner| Ok((Self::new(size, inner.into_iter().unique())?, copies))).transpose()
    }
}

/// A guess at one block.
fn first_block(degree: usize, swaps: &[&Perm], within: &[&Perm]) -> Vec<usize> {
    let [swap] = swaps else {
        let moving = |point: usize| swaps.iter().map(move |swap| swap.image(point) != point);
        return (0..degree).filter(|&point| moving(point).eq(moving(0))).collect();
    };
    // Of two copies, either half of each piece will do.
    let mut pieces = Partition::new(degree);
    for (a, b) in within.iter().flat_map(|g| g.moved_points().tuple_windows()) {
        pieces.join(a, b);
        pieces.join(swap.image(a), swap.image(b));
    }
    (0..degree).filter(|&point| pieces.leader(point) < pieces.leader(swap.image(point))).collect()
}
