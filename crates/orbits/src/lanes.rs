//! Loops with one lane for each symmetry, compiled for every vector width and chosen at run time.

use fearless_simd::{Level, dispatch, i64x8, prelude::*, u32x16};

/// The widths that this machine offers, widest first.
pub(crate) fn levels() -> Vec<(&'static str, Level)> {
    let mut levels = vec![("widest", Level::new())];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(Level::new().as_avx2().map(|avx2| ("avx2", Level::Avx2(avx2))));
    levels.push(("baseline", Level::baseline()));
    levels
}

/// The widest, unless `POLYA_SIMD` names a narrower one.
pub(crate) fn chosen_level() -> Level {
    let wanted = std::env::var("POLYA_SIMD").unwrap_or_default();
    levels()
        .into_iter()
        .find(|(name, _)| wanted.eq_ignore_ascii_case(name))
        .map_or_else(Level::new, |(_, level)| level)
}

/// Sets `after` to `before - loss`, and tells whether no lane is negative.
pub(crate) fn subtract_all(level: Level, before: &[i64], loss: &[i64], after: &mut [i64]) -> bool {
    #[inline(always)]
    fn kernel(before: &[i64], loss: &[i64], after: &mut [i64]) -> bool {
        let mut signs = 0;
        for ((after, before), loss) in after.iter_mut().zip(before).zip(loss) {
            *after = before.wrapping_sub(*loss);
            signs |= *after;
        }
        signs >= 0
    }
    dispatch!(level, _ => kernel(before, loss, after))
}

/// Lowers each lane of `least` to that of `column`, and returns the greatest result.
pub(crate) fn lower_to(level: Level, least: &mut [u32], column: &[u32]) -> u32 {
    #[inline(always)]
    fn kernel(least: &mut [u32], column: &[u32]) -> u32 {
        let mut greatest = 0;
        for (least, &other) in least.iter_mut().zip(column) {
            *least = other.min(*least);
            greatest = greatest.max(*least);
        }
        greatest
    }
    dispatch!(level, _ => kernel(least, column))
}

/// Appends the lanes that hold `value`.
pub(crate) fn find_all(level: Level, lanes: &[u32], value: u32, found: &mut Vec<u32>) {
    #[inline(always)]
    fn kernel<S: Simd>(simd: S, lanes: &[u32], value: u32, found: &mut Vec<u32>) {
        let (vectors, rest) = lanes.as_chunks::<16>();
        for (vector, first) in vectors.iter().zip((0..).step_by(16)) {
            let equal = u32x16::from_slice(simd, vector).simd_eq(value).to_bitmask();
            for lane in set_bits(equal) {
                found.push(first + lane as u32);
            }
        }
        let first = (lanes.len() - rest.len()) as u32;
        found.extend(
            rest.iter().zip(first..).filter(|(lane, _)| **lane == value).map(|(_, place)| place),
        );
    }
    dispatch!(level, simd => kernel(simd, lanes, value, found))
}

/// One bit for each of eight lanes, set where `left <= right`.
#[inline(always)]
pub(crate) fn at_most<S: Simd>(simd: S, left: &[i64; 8], right: impl SimdInto<i64x8<S>, S>) -> u64 {
    i64x8::from_slice(simd, left).simd_le(right).to_bitmask()
}

/// The places of the set bits, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}
