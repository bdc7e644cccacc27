//! Generators as the text numbers them, and the permutations that they stand for.

use itertools::Itertools;

use crate::{Error, Perm};

pub(super) fn fault(line: usize, cause: impl ToString) -> Error {
    Error::Text { line, cause: cause.to_string() }
}

pub(super) enum Form {
    Cycles(Vec<Vec<u64>>),
    Images(Vec<u64>),
}

/// One generator.
pub(super) struct Written {
    pub(super) form: Form,
    pub(super) line: usize,
    /// The number of the call that makes a group of it, from 1; else 0.
    pub(super) group: usize,
    /// The digits in the first number of each cycle.
    pub(super) widths: Vec<usize>,
    pub(super) has_commas: bool,
}

impl Written {
    pub(super) fn new(form: Form, line: usize) -> Self {
        Self { form, line, group: 0, widths: Vec::new(), has_commas: false }
    }

    pub(super) fn push_cycle(&mut self, points: Vec<u64>, width: usize, has_commas: bool) {
        if let Form::Cycles(cycles) = &mut self.form {
            cycles.push(points);
            self.widths.push(width);
            self.has_commas |= has_commas;
        }
    }

    /// The cycles; none for a row of images.
    pub(super) fn cycles(&self) -> &[Vec<u64>] {
        if let Form::Cycles(cycles) = &self.form { cycles } else { &[] }
    }

    /// The row of images, if it is one.
    pub(super) fn images(&self) -> Option<&[u64]> {
        if let Form::Images(images) = &self.form { Some(images) } else { None }
    }

    pub(super) fn points(&self) -> impl Iterator<Item = u64> + '_ {
        self.cycles().iter().flatten().chain(self.images().unwrap_or_default()).copied()
    }

    /// The fewest points that it can act on, if they count from `first`.
    pub(super) fn needs(&self, first: u64) -> u64 {
        let largest = || self.points().max().map_or(0, |point| point.saturating_add(1) - first);
        self.images().map_or_else(largest, |images| images.len() as u64)
    }

    /// Reads each lone number as a cycle of its digits.
    pub(super) fn split_digits(&mut self) {
        let Form::Cycles(cycles) = &mut self.form else { return };
        for (cycle, &width) in cycles.iter_mut().zip(&self.widths) {
            if let [number] = cycle[..] {
                let digits = format!("{number:0>0$}", width.min(20));
                *cycle = digits.bytes().map(|digit| u64::from(digit - b'0')).collect();
            }
        }
    }

    /// Builds the permutation. A fault names points as the text numbers them.
    pub(super) fn permutation(&self, first: u64, degree: usize) -> Result<Perm, Error> {
        let from_zero = |points: &[u64]| {
            points
                .iter()
                .map(|point| usize::try_from(point - first).unwrap_or(usize::MAX))
                .collect_vec()
        };
        let built = match &self.form {
            Form::Cycles(cycles) => {
                Perm::from_cycles(degree, cycles.iter().map(|cycle| from_zero(cycle)))
            }
            Form::Images(images) if images.len() > degree => {
                let cause =
                    format!("this row has {} images, but the degree is {degree}", images.len());
                return Err(fault(self.line, cause));
            }
            Form::Images(images) => Perm::from_images(from_zero(images))
                .map(|perm| perm.beside(&Perm::identity(degree - images.len()))),
        };
        let cause = |error| match (error, &self.form) {
            (Error::RepeatedPoint(point), _) => Error::RepeatedPoint(point + first).to_string(),
            (Error::PointOutOfRange { point, degree }, Form::Cycles(_)) => format!(
                "point {} is past the degree, {degree} (points count from {first})",
                point + first
            ),
            (Error::PointOutOfRange { point, degree }, Form::Images(_)) => format!(
                "this is no permutation: {degree} images that count from {first} cannot include {}",
                point + first
            ),
            (other, _) => other.to_string(),
        };
        built.map_err(|error| fault(self.line, cause(error)))
    }
}
