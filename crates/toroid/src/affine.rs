//! The cycle types of the maps x -> Ax + t of an array, for one matrix A and every shift t.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_integer::Integer;
use perm::CycleType;
use polya::divisors_with_totients;

use crate::Error;
use crate::point_group::Matrix;

/// One axis of a plane array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub(crate) points: u64,
    pub(crate) wraps: bool,
}

type Types = Vec<(CycleType, u64)>;

impl Side {
    fn shifts(self) -> u64 {
        if self.wraps { self.points } else { 1 }
    }

    /// The types of the shifts of this axis, each after a reversal if `reversed`.
    fn types(self, reversed: bool) -> Result<Types, Error> {
        let n = self.points;
        let mirror = |fixed: u64| CycleType::new([(1, fixed), (2, (n - fixed) / 2)]);
        if !reversed {
            let turns = divisors_with_totients(self.shifts())?.into_iter();
            return turns.map(|(d, phi)| Ok((CycleType::new([(d, n / d)])?, phi))).collect();
        }
        Ok(match self.wraps && n.is_even() {
            true => vec![(mirror(0)?, n / 2), (mirror(2)?, n / 2)],
            false => vec![(mirror(n % 2)?, self.shifts())],
        })
    }
}

/// Each type with its number of shifts. A matrix that mixes the axes needs equal sides.
pub(crate) fn coset_types(
    [rows, columns]: [Side; 2],
    [[a, b], [c, d]]: Matrix,
) -> Result<Types, Error> {
    if rows.points == 0 || columns.points == 0 {
        return Ok(vec![(CycleType::default(), 1)]);
    }
    if b == 0 && c == 0 {
        let mut types = BTreeMap::new();
        for ((down, x), (across, y)) in
            rows.types(a < 0)?.iter().cartesian_product(&columns.types(d < 0)?)
        {
            *types.entry(down.product(across)?).or_default() += x * y;
        }
        return Ok(types.into_iter().collect());
    }
    let (n, cells) = (rows.points, rows.points * rows.points);
    let with_fixed_points = |fixed: [(u64, u64); 4]| {
        let of_power = |power| fixed.iter().find(|&&(p, _)| p == power).map(|&(_, points)| points);
        CycleType::from_fixed_points(fixed.map(|(power, _)| power), of_power)
    };
    let (determinant, trace) = (a * d - b * c, a + d);
    match (determinant, trace) {
        // A turn by 120 degrees has gcd(n, 3) centres for one shift in gcd(n, 3), and else none.
        (1, -1) => {
            let centres = n.gcd(&3);
            let turn = |fixed: u64| CycleType::new([(1, fixed), (3, (cells - fixed) / 3)]);
            let centreless = (centres > 1).then(|| Ok((turn(0)?, cells - cells / centres)));
            [Ok((turn(centres)?, cells / centres))].into_iter().chain(centreless).collect()
        }
        // Turns by 60 degrees are all conjugate to the one about the origin.
        (1, 1) => Ok(vec![(
            with_fixed_points([(1, 1), (2, n.gcd(&3)), (3, n.gcd(&2).pow(2)), (6, cells)])?,
            cells,
        )]),
        // Every other mirror is a transposition in some basis, and so is a quarter turn but for a
        // reversal. Done twice, either moves each axis on its own.
        _ => {
            let twice = rows.types(determinant == 1)?.into_iter();
            twice
                .map(|(cycles, shifts)| Ok((cycles.on_rotated_axes(2)?, shifts * rows.shifts())))
                .collect()
        }
    }
}
