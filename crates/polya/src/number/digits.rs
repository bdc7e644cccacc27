//! Limbs of 18 decimal digits, as text.

const DIGITS: usize = 18;

/// The four digits of each number below 10,000.
static QUADS: [[u8; 4]; 10_000] = {
    let mut quads = [[0; 4]; 10_000];
    let mut n = 0;
    while n < quads.len() {
        quads[n] = [
            (n / 1000) as u8 + b'0',
            (n / 100 % 10) as u8 + b'0',
            (n / 10 % 10) as u8 + b'0',
            (n % 10) as u8 + b'0',
        ];
        n += 1;
    }
    quads
};

#[inline]
fn write_limb(limb: u64, text: &mut [u8; DIGITS]) {
    let (high, low) = (limb / 100_000_000, (limb % 100_000_000) as u32);
    let (top, middle) = ((high / 100_000_000) as usize, (high % 100_000_000) as u32);
    text[..2].copy_from_slice(&QUADS[top][2..]);
    for (eight, text) in [middle, low].into_iter().zip(text[2..].chunks_exact_mut(8)) {
        text[..4].copy_from_slice(&QUADS[eight as usize / 10_000]);
        text[4..].copy_from_slice(&QUADS[eight as usize % 10_000]);
    }
}

/// Appends the number whose limbs these are, least first and with no leading zero limb.
pub(super) fn append(limbs: &[u64], text: &mut Vec<u8>) {
    let (&top, rest) = limbs.split_last().unwrap_or((&0, &[]));
    let mut first = [0; DIGITS];
    write_limb(top, &mut first);
    text.extend_from_slice(&first[DIGITS - 1 - top.max(1).ilog10() as usize..]);
    let start = text.len();
    text.resize(start + DIGITS * rest.len(), 0);
    for (&limb, text) in rest.iter().rev().zip(text[start..].as_chunks_mut().0) {
        write_limb(limb, text);
    }
}
