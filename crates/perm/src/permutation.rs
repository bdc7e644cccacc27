//! One permutation.

use std::fmt;

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;

use crate::error::checked_degree;
use crate::{CycleType, Error};

/// A permutation of the points `0..degree`. It prints as cycles that count from 1.
///
/// ```
/// let turn = perm::Perm::from_images([1, 2, 0])?;
/// let flip = perm::Perm::from_cycles(3, [[0, 1]])?;
/// assert_eq!(turn.then(&flip).to_string(), "(2,3)");
/// # Ok::<(), perm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Perm(Vec<u32>);

impl Perm {
    /// The permutation that sends each point to the image in its place.
    ///
    /// Fails if the images are not `0..degree` in some order, or pass the limit on points.
    pub fn from_images(images: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let images = images.into_iter();
        checked_degree(images.size_hint().0 as u128, 1)?;
        let images = images.collect_vec();
        check_distinct(images.iter().copied(), checked_degree(images.len() as u128, 1)?)?;
        Ok(Self(images.into_iter().map(|image| image as u32).collect()))
    }

    /// The product of disjoint cycles. Fails if a point is repeated or out of range.
    pub fn from_cycles<C: AsRef<[usize]>>(
        degree: usize,
        cycles: impl IntoIterator<Item = C>,
    ) -> Result<Self, Error> {
        let cycles = cycles.into_iter().collect_vec();
        let mut perm = Self::identity(checked_degree(degree as u128, 1)?);
        check_distinct(cycles.iter().flat_map(|cycle| cycle.as_ref()).copied(), degree)?;
        for cycle in &cycles {
            for (&from, &to) in cycle.as_ref().iter().circular_tuple_windows() {
                perm.0[from] = to as u32;
            }
        }
        Ok(perm)
    }

    /// The permutation that moves nothing.
    pub fn identity(degree: usize) -> Self {
        Self::trusted(0..degree)
    }

    /// For images that are a permutation by construction.
    pub(crate) fn trusted(images: impl IntoIterator<Item = usize>) -> Self {
        let perm = Self(images.into_iter().map(|image| image as u32).collect());
        debug_assert!(check_distinct(perm.iter(), perm.degree()).is_ok());
        perm
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// Where `point` goes. Panics if there is no such point.
    #[inline]
    pub fn image(&self, point: usize) -> usize {
        self.0[point] as usize
    }

    /// The images of the points, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.0.iter().map(|&image| image as usize)
    }

    /// This permutation followed by `next`. Panics if the degrees differ.
    pub fn then(&self, next: &Self) -> Self {
        assert_eq!(self.degree(), next.degree(), "degrees differ");
        let mut product = self.clone();
        product.append(next);
        product
    }

    pub(crate) fn append(&mut self, next: &Self) {
        next.map_points(&mut self.0);
    }

    pub(crate) fn map_points(&self, points: &mut [u32]) {
        let images = self.0.as_slice();
        for point in points {
            *point = images[*point as usize];
        }
    }

    /// The permutation that undoes this one.
    pub fn inverse(&self) -> Self {
        let mut images = vec![0; self.degree()];
        for (point, &image) in (0..).zip(&self.0) {
            images[image as usize] = point;
        }
        Self(images)
    }

    /// Whether no point moves.
    pub fn is_identity(&self) -> bool {
        self.0.iter().enumerate().fold(0, |moved, (point, &image)| moved | (point as u32 ^ image))
            == 0
    }

    /// The least power that is the identity.
    #[doc(hidden)]
    pub fn order(&self) -> BigUint {
        let lengths = self.cycle_type();
        lengths
            .cycles()
            .iter()
            .fold(1u32.into(), |order: BigUint, &(length, _)| order.lcm(&length.into()))
    }

    pub(crate) fn moved_points(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.degree()).filter(|&point| self.image(point) != point)
    }

    /// The cycles, fixed points too, each from its least point and in the order of those.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut cycles = Vec::new();
        self.trace(|start, length| {
            cycles.push(itertools::iterate(start, |&p| self.image(p)).take(length).collect());
        });
        cycles
    }

    /// How many cycles there are of each length.
    pub fn cycle_type(&self) -> CycleType {
        let mut cycles: Vec<(u64, u64)> = Vec::new();
        self.trace(|_, length| match cycles.iter_mut().find(|(l, _)| *l == length as u64) {
            Some((_, count)) => *count += 1,
            None => cycles.push((length as u64, 1)),
        });
        CycleType::trusted(cycles)
    }

    /// Reports the least point and the length of each cycle.
    #[inline]
    fn trace(&self, mut report: impl FnMut(usize, usize)) {
        let mut seen = vec![false; self.degree()];
        for start in 0..self.degree() {
            if !seen[start] {
                let (mut point, mut length) = (self.image(start), 1);
                while point != start {
                    seen[point] = true;
                    point = self.image(point);
                    length += 1;
                }
                report(start, length);
            }
        }
    }

    /// This permutation on the first points and `other` on further points.
    pub fn beside(&self, other: &Self) -> Self {
        Self::trusted(self.iter().chain(other.iter().map(|image| image + self.degree())))
    }

    /// Undoes [`beside`](Self::beside), if the first `degree` points stay among themselves.
    pub fn split(&self, degree: usize) -> Option<(Self, Self)> {
        let (first, rest) = self.0.split_at_checked(degree)?;
        let rest = rest.iter().map(|image| image.checked_sub(degree as u32));
        Some((Self(first.to_vec()), Self(rest.collect::<Option<_>>()?)))
    }
}

fn check_distinct(points: impl Iterator<Item = usize>, degree: usize) -> Result<(), Error> {
    let mut seen = vec![false; degree];
    for point in points {
        match seen.get_mut(point) {
            None => return Err(Error::PointOutOfRange { point: point as u64, degree }),
            Some(true) => return Err(Error::RepeatedPoint(point as u64)),
            Some(seen) => *seen = true,
        }
    }
    Ok(())
}

impl fmt::Display for Perm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_identity() {
            return f.write_str("()");
        }
        let mut moving = self.cycles().into_iter().filter(|cycle| cycle.len() > 1);
        moving.try_for_each(|cycle| write!(f, "({})", cycle.iter().map(|p| p + 1).format(",")))
    }
}
