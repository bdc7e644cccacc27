//! Cycle indices weighted by a character, in closed form for rings, rows and planes.
//!
//! The turns of order d of a ring all have one cycle type, and a character's values on them add up
//! to Ramanujan's sum. So in sector 1 of `C4` the index is (x1^4 - x2^2)/4, which counts 3 states.

use num_bigint::{BigInt, BigUint};
use perm::CycleType;
use rustc_hash::FxHashMap;
use toroid::{Axis, Family};

use crate::Error;
use crate::expression::Expression;

/// A weight for each cycle type, and what their sum is divided by.
pub(crate) type Index = (Vec<(CycleType, BigInt)>, BigUint);

/// Where the values of the character come from.
pub(crate) enum Twist<'a> {
    /// Each mirror has this value, and each rotation 1.
    Mirrors(i8),
    /// These are still to be used, one for each generator.
    Sector(std::slice::Iter<'a, i64>),
}

impl Expression {
    /// `None` if there is no closed form, or the values make no character.
    pub(crate) fn twisted(&self, twist: &mut Twist<'_>) -> Result<Option<Index>, Error> {
        match (self, &*twist, self.plane()) {
            _ if self.degree()? == 0 => Ok(None),
            (_, &Twist::Mirrors(sign), Ok(plane)) => {
                let types = plane.signed_types()?;
                let order = types.iter().map(|(_, shifts, _)| BigUint::from(*shifts)).sum();
                let term = |(cycles, shifts, is_mirror)| {
                    (cycles, BigInt::from(shifts) * if is_mirror { sign } else { 1 })
                };
                Ok(Some((types.into_iter().map(term).collect(), order)))
            }
            (Self::Named(axis), ..) => of_axis(*axis, twist),
            (Self::Product(axes, interchangeable), ..) if interchangeable.is_empty() => {
                let mut all: Index = (vec![(CycleType::identity(1), 1.into())], 1u32.into());
                for axis in axes {
                    let Some((own, order)) = axis.twisted(twist)? else { return Ok(None) };
                    let mut terms = FxHashMap::<CycleType, BigInt>::default();
                    for ((a, x), (b, y)) in itertools::iproduct!(&all.0, &own) {
                        work::checkpoint()?;
                        *terms.entry(a.product(b)?).or_default() += x * y;
                    }
                    all = (terms.into_iter().collect(), all.1 * order);
                }
                Ok(Some(all))
            }
            _ => Ok(None),
        }
    }

    /// Whether [`twisted`](Self::twisted) meets a mirror, where it has a closed form.
    pub(crate) fn has_axis_mirror(&self) -> Result<bool, Error> {
        Ok(match (self, self.plane()) {
            (_, Ok(plane)) => plane.signed_types()?.iter().any(|&(_, _, is_mirror)| is_mirror),
            (Self::Named(axis), _) => matches!(axis.family(), Family::Dihedral | Family::Reversal),
            (Self::Product(axes, _), _) => {
                axes.iter().any(|axis| axis.has_axis_mirror().unwrap_or(false))
            }
            _ => false,
        })
    }
}

fn of_axis(axis: Axis, twist: &mut Twist<'_>) -> Result<Option<Index>, Error> {
    let n = axis.degree();
    let (turns, mut flips) = match axis.family() {
        Family::Cyclic => (n, false),
        Family::Dihedral => (n, true),
        Family::Reversal => (1, true),
        Family::Trivial => (1, false),
        _ => return Ok(None),
    };
    axis.formula()?;
    let (q, sign) = match twist {
        Twist::Mirrors(sign) => (0, i64::from(*sign)),
        Twist::Sector(values) => {
            // On so few points the reversal is no generator of its own.
            flips &= n > turns.min(2);
            let mut next =
                |is_generator: bool| if is_generator { values.next().copied() } else { Some(0) };
            let Some((q, parity)) = next(turns > 1).zip(next(flips)) else { return Ok(None) };
            (q.rem_euclid(turns as i64) as u64, 1 - 2 * parity.rem_euclid(2))
        }
    };
    if flips && !(2 * q).is_multiple_of(turns) {
        return Ok(None);
    }
    // Over the divisors of d, the sums add up to d if d divides q, and otherwise to 0.
    let mut sums: Vec<(u64, i64)> = Vec::new();
    let mut divisors = polya::divisors_with_totients(turns)?;
    divisors.sort_unstable();
    for (d, _) in divisors {
        let smaller: i64 =
            sums.iter().filter(|(e, _)| d.is_multiple_of(*e)).map(|(_, sum)| sum).sum();
        sums.push((d, if q.is_multiple_of(d) { d as i64 } else { 0 } - smaller));
    }
    let mut terms = Vec::new();
    for (d, sum) in sums.into_iter().filter(|&(_, sum)| sum != 0) {
        terms.push((CycleType::new([(d, n / d)])?, sum.into()));
    }
    if flips {
        let mirror = |fixed: u64| CycleType::new([(1, fixed), (2, (n - fixed) / 2)]);
        let through_beads = if turns.is_multiple_of(2) { turns as i64 / 2 } else { 0 };
        terms.push((mirror(n % 2)?, (sign * (turns as i64 - through_beads)).into()));
        if through_beads > 0 {
            terms.push((mirror(2)?, (sign * through_beads * if q == 0 { 1 } else { -1 }).into()));
        }
    }
    Ok(Some((terms, BigUint::from(turns) << u8::from(flips))))
}
