//! The cyclic subgroups of a group whose elements can be numbered, and conjugation among them.

use itertools::Itertools;

use crate::{Elements, Error, Perm, PermGroup};

/// A group's cyclic subgroups, numbered from 0, the trivial one.
#[derive(Clone, Debug)]
pub struct CyclicSubgroups {
    /// The group.
    pub elements: Elements,
    /// For each subgroup, the number of an element that generates it.
    pub generators: Vec<usize>,
    /// The order of each.
    pub orders: Vec<usize>,
    /// How many elements generate each.
    pub weights: Vec<usize>,
    /// For each generator of the group, where conjugation by it sends each subgroup.
    pub conjugations: Vec<Vec<u32>>,
}

impl CyclicSubgroups {
    /// Only the images of a base are followed, so the time is the order times the base's length
    /// squared, whatever the degree.
    pub fn new(group: &PermGroup) -> Result<Self, Error> {
        let elements = group.elements()?;
        let base = elements.base();
        let mut subgroup_of = vec![u32::MAX; elements.order()];
        let (mut generators, mut orders, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        let (mut images, mut spent, mut powers) = (Vec::new(), Vec::new(), Vec::new());
        for element in 0..elements.order() {
            if subgroup_of[element] != u32::MAX {
                continue;
            }
            work::checkpoint()?;
            images.splice(.., base.iter().map(|&point| point as u32));
            powers.clear();
            while powers.last() != Some(&0) {
                images
                    .iter_mut()
                    .for_each(|point| *point = elements.image(element, *point as usize) as u32);
                spent.clone_from(&images);
                powers.push(elements.number_of(&mut spent));
            }
            let generating =
                (1..=powers.len()).filter(|&power| num_integer::gcd(power, powers.len()) == 1);
            let weight = generating
                .inspect(|power| subgroup_of[powers[power - 1]] = generators.len() as u32)
                .count();
            generators.push(element);
            orders.push(powers.len());
            weights.push(weight);
        }
        let conjugation = |by: &Perm| {
            let inverse = by.inverse();
            let conjugate = |&element: &usize| {
                let image =
                    |&point: &usize| by.image(elements.image(element, inverse.image(point))) as u32;
                subgroup_of[elements.number_of(&mut base.iter().map(image).collect_vec())]
            };
            work::checkpoint().map(|()| generators.iter().map(conjugate).collect())
        };
        let conjugations = group.generators().iter().map(conjugation).try_collect()?;
        Ok(Self { elements, generators, orders, weights, conjugations })
    }
}
