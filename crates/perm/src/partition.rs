//! Partitions of the points.

use crate::Perm;

/// Numbers each point's orbit, in the order of the orbits' least points.
pub fn orbit_numbers<P: std::borrow::Borrow<Perm>>(degree: usize, generators: &[P]) -> Vec<u32> {
    let mut numbers = vec![u32::MAX; degree];
    let (mut orbits, mut pending) = (0, Vec::new());
    for start in 0..degree {
        if numbers[start] == u32::MAX {
            numbers[start] = orbits;
            pending.push(start);
            while let Some(point) = pending.pop() {
                for image in generators.iter().map(|generator| generator.borrow().image(point)) {
                    if std::mem::replace(&mut numbers[image], orbits) == u32::MAX {
                        pending.push(image);
                    }
                }
            }
            orbits += 1;
        }
    }
    numbers
}

/// Disjoint sets of points, each led by its least.
#[derive(Clone, Debug)]
pub struct Partition(Vec<usize>);

impl Partition {
    /// Every point apart.
    pub fn new(degree: usize) -> Self {
        Self((0..degree).collect())
    }

    /// The least point of its set.
    pub fn leader(&mut self, mut point: usize) -> usize {
        while self.0[point] != point {
            self.0[point] = self.0[self.0[point]];
            point = self.0[point];
        }
        point
    }

    /// Whether the two points were apart.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }

    /// The sets, by their least points.
    pub fn parts(mut self) -> Vec<Vec<usize>> {
        let mut parts = vec![Vec::new(); self.0.len()];
        (0..parts.len()).for_each(|point| parts[self.leader(point)].push(point));
        parts.retain(|part| !part.is_empty());
        parts
    }
}
