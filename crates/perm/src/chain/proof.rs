//! The proof that a chain is complete: at each level, the group below is the whole stabiliser of
//! the base point. Three tests show that, and the cheapest is taken.

use std::sync::Arc;

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::Chain;
use crate::partition::orbit_numbers;
use crate::{Error, Perm};

/// Below this many images in all, starting a thread costs more than it saves.
const WORTH_A_THREAD: usize = 1 << 14;
/// A change of base costs about as much as sifting this many elements.
const SIFTS_PER_BASE_CHANGE: usize = 60;
/// The most images that the test by tuples holds.
const TUPLE_IMAGES: usize = 1 << 26;

impl Chain {
    /// Completes the chain of the group that `generators` generate.
    pub(super) fn prove(&mut self, generators: &[Arc<Perm>]) -> Result<(), Error> {
        if self.is_closed_on_tuples(generators)? {
            return Ok(());
        }
        let mut unproved = self.levels.len();
        while let Some(level) = unproved.checked_sub(1) {
            let generators =
                if level == 0 { generators.to_vec() } else { self.generators_from(level) };
            let suborbits = self.suborbits(level);
            let base_changes = suborbits.len() + self.levels[level].generators.len();
            let sifts = self.levels[level].tree.len() * generators.len();
            let is_closed =
                || generators.iter().all(|g| self.levels[level].tree.is_closed_under(g));
            let stranger = match base_changes * SIFTS_PER_BASE_CHANGE < sifts && is_closed() {
                true => self.stranger_by_suborbits(level, &suborbits)?,
                false => self.stranger_by_schreier(level, &generators)?,
            };
            let changed = stranger.map(|perm| self.absorb(perm, level)).transpose()?.flatten();
            unproved = changed.map_or(level, |changed| changed + 1);
        }
        Ok(())
    }

    /// For a small group on many points. Take the base, its images under each generator, and a
    /// point of each orbit. If that tuple has no more images than the base has, the stabiliser of
    /// the base is normal and fixes a point of each orbit, so it is trivial.
    fn is_closed_on_tuples(&self, generators: &[Arc<Perm>]) -> Result<bool, Error> {
        let base = self.trees().map(|tree| tree.root()).collect_vec();
        let moved = generators.iter().flat_map(|g| base.iter().map(|&point| g.image(point)));
        let orbits = orbit_numbers(self.degree, generators);
        let firsts = (0..self.degree).unique_by(|&point| orbits[point]);
        let firsts = firsts.filter(|&point| generators.iter().any(|g| g.image(point) != point));
        let tuple = base.iter().copied().chain(moved).chain(firsts).unique().collect_vec();
        let images = self.order().to_usize().and_then(|order| order.checked_mul(tuple.len()));
        let sifted = self.trees().map(|tree| tree.len()).sum::<usize>() * self.degree;
        if images.is_none_or(|images| images > TUPLE_IMAGES.min(sifted / 4)) {
            return Ok(false);
        }
        let columns = tuple.iter().map(|&point| self.images(point)).collect_vec();
        let mut on_base = Vec::new();
        for generator in generators {
            work::checkpoint()?;
            for element in 0..columns[0].len() {
                let image = |column: &Vec<u32>| generator.image(column[element] as usize) as u32;
                on_base.clear();
                on_base.extend(columns[..base.len()].iter().map(image));
                let product = self.number_of(&mut on_base);
                if product.is_none_or(|product| columns.iter().any(|c| c[product] != image(c))) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Sifts every Schreier generator of a level, and returns one that is no member.
    fn stranger_by_schreier(
        &self,
        level: usize,
        generators: &[Arc<Perm>],
    ) -> Result<Option<Perm>, Error> {
        let tree = &self.levels[level].tree;
        let nodes: Vec<usize> = (0..tree.len()).collect();
        let batches: Vec<_> = nodes.chunks(WORTH_A_THREAD.div_ceil(self.degree)).collect();
        let meter = work::Meter::start("proving the order", Some(batches.len() as u64));
        let strangers = work::fold(
            &batches,
            || None,
            |stranger, batch| {
                work::checkpoint()?;
                meter.advance(1);
                let mut unsifted = batch.iter().flat_map(|&node| {
                    let transversal = tree.transversal(node);
                    generators.iter().map(move |generator| (node, transversal.then(generator)))
                });
                if stranger.is_none() {
                    *stranger = unsifted.find_map(|(node, mut perm)| {
                        self.sift(&mut perm, level).map(|_| (node, perm))
                    });
                }
                Ok::<(), Error>(())
            },
        )?;
        // The first stranger, whichever thread met it, keeps the chain the same from run to run.
        Ok(strangers.into_iter().flatten().min().map(|(_, perm)| perm))
    }

    /// One point from each orbit that the group below has within a level's orbit.
    fn suborbits(&self, level: usize) -> Vec<usize> {
        let (tree, orbits) = (
            &self.levels[level].tree,
            orbit_numbers(self.degree, &self.generators_from(level + 1)),
        );
        (0..tree.len()).map(|node| tree.point(node)).unique_by(|&point| orbits[point]).collect()
    }

    /// Sims's test, in a few base changes. Let K be the group below, and give each point b of the
    /// orbit a coset K u(b). K is the whole stabiliser if every generator moves the cosets as it
    /// moves the points. For K that is so by construction, once each suborbit's stabiliser is
    /// seen to keep its coset. For another generator z it need only be tried on one point from
    /// each orbit of the part of K that z conjugates into K.
    fn stranger_by_suborbits(
        &self,
        level: usize,
        suborbits: &[usize],
    ) -> Result<Option<Perm>, Error> {
        let (tree, below) = (&self.levels[level].tree, self.below(level + 1));
        // The base point is the first suborbit, and K fixes it.
        let chains = work::map(&suborbits[1..], |&point| below.with_first_point(point))?;
        let find = |point: usize| {
            chains.iter().find_map(|chain| Some((chain, chain.first_tree().node(point)?)))
        };
        let to_first =
            |chain: &Self| tree.transversal(tree.node(chain.first_tree().root()).unwrap_or(0));
        let transversal = |point: usize| match find(point) {
            Some((chain, node)) => to_first(chain).then(&chain.first_tree().transversal(node)),
            None => Perm::identity(self.degree),
        };
        let conjugates = |generators: &[Arc<Perm>], by: &Perm| {
            let inverse = by.inverse();
            generators.iter().map(|g| inverse.then(g).then(by)).collect_vec()
        };
        let stranger = |members: Vec<Perm>| members.into_iter().find(|perm| !below.contains(perm));
        let found = work::map(&chains, |chain| {
            work::checkpoint().map(|()| {
                stranger(conjugates(&chain.generators_from(1), &to_first(chain).inverse()))
            })
        })?;
        if let Some(perm) = found.into_iter().flatten().next() {
            return Ok(Some(perm));
        }
        let found = work::map(&self.levels[level].generators, |z| {
            let Some((chain, node)) = find(z.inverse().image(tree.root())) else {
                return Ok(stranger(vec![Perm::clone(z)]));
            };
            let part = conjugates(&chain.generators_from(1), &chain.first_tree().transversal(node));
            let orbits = orbit_numbers(self.degree, &part);
            let part = part.into_iter().map(Arc::new).collect_vec();
            let mut found = stranger(conjugates(&part, z));
            for point in
                (0..tree.len()).map(|node| tree.point(node)).unique_by(|&point| orbits[point])
            {
                work::checkpoint()?;
                let schreier =
                    || transversal(point).then(z).then(&transversal(z.image(point)).inverse());
                found = found.or_else(|| stranger(vec![schreier()]));
            }
            Ok::<_, Error>(found)
        })?;
        Ok(found.into_iter().flatten().next())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PermGroup;

    /// Chains from the generators alone are mostly incomplete, which each test must notice.
    #[test]
    fn the_tests_agree_on_unfinished_chains() {
        let symmetric = |n| PermGroup::symmetric(n).unwrap();
        let ring = |n| PermGroup::dihedral(n).unwrap();
        let groups = [
            symmetric(6).on_subsets(2).unwrap(),
            symmetric(3).wreath(&ring(4)).unwrap(),
            PermGroup::product(&[ring(20), ring(20)], &[vec![0, 1]]).unwrap(),
            ring(300).sum(&ring(7)).unwrap(),
            ring(500),
            PermGroup::alternating(7).unwrap().on_arcs().unwrap(),
        ];
        let mut strangers = 0;
        for group in groups {
            let generators = group.generators().iter().cloned().map(Arc::new).collect_vec();
            let mut chain = Chain { degree: group.degree(), levels: Vec::new(), ordered: false };
            generators.iter().for_each(|g| _ = chain.absorb(Perm::clone(g), 0).unwrap());
            let mut unproved = chain.levels.len();
            while let Some(level) = unproved.checked_sub(1) {
                let is_complete = chain.order() == group.order().unwrap();
                assert!(is_complete || !chain.is_closed_on_tuples(&generators).unwrap());
                let plain =
                    chain.stranger_by_schreier(level, &chain.generators_from(level)).unwrap();
                // Sims's test needs a closed orbit, which an unfinished chain may lack.
                let tree = &chain.levels[level].tree;
                if chain.generators_from(level).iter().all(|g| tree.is_closed_under(g)) {
                    let fast = chain.stranger_by_suborbits(level, &chain.suborbits(level)).unwrap();
                    assert_eq!(fast.is_some(), plain.is_some());
                }
                strangers += usize::from(plain.is_some());
                let changed = plain.and_then(|perm| chain.absorb(perm, level).unwrap());
                unproved = changed.map_or(level, |changed| changed + 1);
            }
            assert_eq!(chain.order(), group.order().unwrap());
        }
        assert!(strangers > 5);
    }
}
