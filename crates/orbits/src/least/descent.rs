//! A path down a stabiliser chain, which names one coset.

use perm::{Perm, Rung};

/// Up to this degree each coset's element is written out. Past it, points are followed one by one.
const WRITTEN_DEGREE: usize = 256;

pub(super) struct Descent<'a> {
    pub(super) rungs: &'a [Rung],
    degree: usize,
    steps: Vec<u32>,
    /// For each depth, the source of each point.
    written: Vec<u32>,
}

impl<'a> Descent<'a> {
    pub(super) fn new(rungs: &'a [Rung], degree: usize) -> Self {
        let is_written = degree <= WRITTEN_DEGREE.max(16 * rungs.len());
        Self {
            rungs,
            degree,
            steps: Vec::new(),
            written: (0..if is_written { degree as u32 } else { 0 }).collect(),
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.steps.len()
    }

    /// The rung that comes next.
    pub(super) fn rung(&self) -> Option<&'a Rung> {
        self.rungs.get(self.steps.len())
    }

    /// The point that goes to a place.
    #[inline]
    pub(super) fn source(&self, place: usize) -> usize {
        match self.written.get(self.steps.len() * self.degree + place) {
            Some(&source) => source as usize,
            None => self
                .steps
                .iter()
                .zip(self.rungs)
                .rev()
                .fold(place, |point, (&step, rung)| rung.image(step as usize, point)),
        }
    }

    pub(super) fn enter(&mut self, step: u32) {
        let (rung, above) = (&self.rungs[self.steps.len()], self.steps.len() * self.degree);
        for place in 0..self.degree.min(self.written.len()) {
            self.written.push(self.written[above + rung.image(step as usize, place)]);
        }
        self.steps.push(step);
    }

    pub(super) fn leave(&mut self) {
        self.written.truncate(self.steps.len() * self.degree);
        self.steps.pop();
    }

    pub(super) fn sources(&self, sources: &mut Vec<u32>) {
        sources.clear();
        if !self.written.is_empty() {
            return sources.extend(&self.written[self.steps.len() * self.degree..]);
        }
        let mut element = Perm::identity(self.degree);
        self.steps
            .iter()
            .zip(self.rungs)
            .rev()
            .for_each(|(&step, rung)| rung.append(step as usize, &mut element));
        sources.extend(element.iter().map(|point| point as u32));
    }
}
