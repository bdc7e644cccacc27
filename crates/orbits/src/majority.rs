//! Boyer and Moore's vote.

/// The colour of more than half of the cells, if one has so many; otherwise any of their colours.
#[inline]
pub(crate) fn majority<C: Copy + Eq>(cells: &[C]) -> Option<C> {
    let vote = |(leader, lead): (C, usize), &colour: &C| match lead {
        0 => (colour, 1),
        _ => (leader, if colour == leader { lead + 1 } else { lead - 1 }),
    };
    Some(cells.iter().fold((*cells.first()?, 0), vote).0)
}
