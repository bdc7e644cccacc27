//! The matrix groups over finite fields, and Mathieu's groups.

use itertools::Itertools;
use num_integer::Integer;
use perm::{Perm, PermGroup};
use polya::BigUint;
use work::Limit;

use crate::Error;

const VECTORS: Limit = Limit::new("vectors of a matrix group", 1 << 20);

/// The longer names first.
pub(crate) const MATRIX_GROUPS: [&str; 4] = ["AGL", "PGL", "PSL", "GL"];
pub(crate) const MATHIEU_GROUPS: [&str; 5] = ["M11", "M12", "M22", "M23", "M24"];

/// The prime of which q is a power, for a q within the limit.
pub(crate) fn characteristic(q: u64) -> Result<Option<usize>, Error> {
    VECTORS.check(q)?;
    let prime = (2..=q).find(|&p| q.is_multiple_of(p));
    Ok(prime.filter(|&p| p.pow(q.ilog(p)) == q).map(|p| p as usize))
}

/// An element is a polynomial, whose coefficients are its digits in the characteristic.
struct Field {
    prime: usize,
    /// Of a generator of the multiplicative group.
    powers: Vec<usize>,
    logarithms: Vec<usize>,
}

impl Field {
    /// Tries each value for x^d, until the powers of x run through all elements but 0.
    fn new(q: usize, prime: usize) -> Self {
        let mut field = Self { prime, powers: Vec::new(), logarithms: vec![0; q] };
        for top in (1..q).filter(|&top| !usize::is_multiple_of(top, prime)) {
            let times_x = |&a: &usize| {
                Some(field.combine(a * prime % q, a * prime / q, top)).filter(|&b| b != 1)
            };
            field.powers = std::iter::successors(Some(1), times_x).collect();
            if field.powers.len() == q - 1 {
                break;
            }
        }
        field.powers.iter().enumerate().for_each(|(power, &a)| field.logarithms[a] = power);
        field
    }

    /// a + times b, digit by digit.
    fn combine(&self, a: usize, times: usize, b: usize) -> usize {
        match (a, b) {
            (_, 0) => a,
            _ => {
                (a + times * b) % self.prime
                    + self.prime * self.combine(a / self.prime, times, b / self.prime)
            }
        }
    }

    /// a times a power of the generator.
    fn scaled(&self, a: usize, power: usize) -> usize {
        if a == 0 { 0 } else { self.powers[(self.logarithms[a] + power) % self.powers.len()] }
    }
}

/// One of [`MATRIX_GROUPS`], for n from 1. Vectors are in lexicographic order, and a projective
/// point is the vector whose first entry other than 0 is 1.
pub(crate) fn matrix_group(name: &str, n: u64, q: u64, prime: usize) -> Result<PermGroup, Error> {
    let is_projective = name.starts_with('P');
    VECTORS.check(u128::from(q).saturating_pow((n - u64::from(is_projective)).min(128) as u32))?;
    let (n, q) = (n as usize, q as usize);
    let (field, units) = (Field::new(q, prime), q - 1);
    let vector =
        |number: usize| (0..n as u32).rev().map(|place| number / q.pow(place) % q).collect_vec();
    let points = match is_projective {
        true => (0..n as u32).flat_map(|place| q.pow(place)..2 * q.pow(place)).collect_vec(),
        false => (0..q.pow(n as u32)).collect(),
    };
    let perm = |change: &dyn Fn(&mut [usize])| {
        Perm::from_images(points.iter().map(|&point| {
            let mut image = vector(point);
            change(&mut image);
            let lead = image
                .iter()
                .find(|&&a| a != 0 && is_projective)
                .map_or(0, |&a| field.logarithms[a]);
            let number =
                image.iter().fold(0, |number, &a| number * q + field.scaled(a, units - lead));
            points.partition_point(|&other| other < number)
        }))
    };
    let is_special = name == "PSL";
    let mut generators = vec![perm(&|v| {
        v[0] = field.scaled(v[0], 1);
        v[n - 1] = field.scaled(v[n - 1], if is_special { units - 1 } else { 0 });
    })?];
    if n > 1 {
        // With the sign, the cycle of coordinates has determinant 1.
        generators.push(perm(&|v| {
            v.rotate_left(1);
            v[0] = field.combine(0, if n.is_even() { prime - 1 } else { 1 }, v[0]);
        })?);
        for power in 0..=usize::from(is_special) {
            generators.push(perm(&|v| v[0] = field.combine(v[0], 1, field.scaled(v[1], power)))?);
        }
    }
    let size = BigUint::from(q).pow(n as u32);
    let mut order: BigUint = (0..n as u32).map(|rank| &size - BigUint::from(q).pow(rank)).product();
    if name == "AGL" {
        generators.push(perm(&|v| v[0] = field.combine(v[0], 1, 1))?);
        order *= size;
    } else if is_projective {
        order /= units * if is_special { n.gcd(&units) } else { 1 };
    }
    Ok(PermGroup::new(points.len(), generators.into_iter().unique())?.assume_order(order))
}

/// One of [`MATHIEU_GROUPS`], on Carmichael's generators, as in GAP.
pub(crate) fn mathieu_group(name: &str) -> Result<PermGroup, Error> {
    let ring = |first: usize, last: usize| format!("({})", (first..=last).join(","));
    let m11 = ring(1, 11) + ",(3,7,11,8)(4,10,5,6)";
    let m23 = ring(1, 23) + ",(3,17,10,7,9)(4,13,14,19,5)(8,18,11,12,23)(15,20,22,21,16)";
    let generators = match name {
        "M11" => m11,
        "M12" => m11 + ",(1,12)(2,11)(3,6)(4,8)(5,9)(7,10)",
        "M22" => {
            ring(1, 11)
                + &ring(12, 22)
                + ",(1,4,5,9,3)(2,8,10,7,6)(12,15,16,20,14)(13,19,21,18,17)"
                + ",(1,21)(2,10,8,6)(3,13,4,17)(5,19,9,18)(11,22)(12,14,16,20)"
        }
        "M23" => m23,
        _ => m23 + ",(1,24)(2,23)(3,12)(4,16)(5,18)(6,10)(7,20)(8,14)(9,21)(11,17)(13,22)(15,19)",
    };
    Ok(perm::read_generators(&generators, None, false)?.group)
}
