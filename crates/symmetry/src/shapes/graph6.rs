//! McKay's graph6: the number of vertices, and then a bit for each pair, six to a character.

use itertools::Itertools;

const FIRST: u8 = b'?';
const LONG: u8 = b'~';

/// The pairs of n vertices, in the format's order.
pub(crate) fn pairs(n: usize) -> impl Iterator<Item = [usize; 2]> {
    (1..n).flat_map(|later| (0..later).map(move |earlier| [earlier, later]))
}

/// The number of vertices and each pair's bit, if the text is one whole graph.
pub(crate) fn read(text: &str) -> Option<(usize, impl Iterator<Item = bool> + '_)> {
    let text = text.trim().trim_start_matches(">>graph6<<").as_bytes();
    text.iter().all(|byte| (FIRST..=LONG).contains(byte)).then_some(())?;
    let (size, bits) = match text {
        [LONG, rest @ ..] => rest.split_at_checked(3)?,
        _ => text.split_at_checked(1)?,
    };
    let n = size.iter().fold(0, |n, byte| n << 6 | usize::from(byte - FIRST));
    let pairs = n * n.saturating_sub(1) / 2;
    let bit = move |place: usize| (bits[place / 6] - FIRST) >> (5 - place % 6) & 1 == 1;
    let is_whole = bits.len() == pairs.div_ceil(6) && !(pairs..6 * bits.len()).any(bit);
    is_whole.then(|| (n, (0..pairs).map(bit)))
}

/// Appends a graph of fewer than 2^18 vertices.
pub(crate) fn write(n: usize, is_edge: impl Fn([usize; 2]) -> bool, text: &mut Vec<u8>) {
    match n {
        0..63 => text.push(FIRST + n as u8),
        _ => text.extend([63, n >> 12, n >> 6, n].map(|six| FIRST + (six & 63) as u8)),
    }
    let bits = pairs(n).map(is_edge).peekable();
    text.extend(bits.batching(|bits| {
        bits.peek()?;
        Some(FIRST + (0..6).fold(0, |six, _| six << 1 | u8::from(bits.next() == Some(true))))
    }));
}
