//! The coset walk: sums a class function over a group without listing its elements.
//!
//! A coset `Hg` holds the elements that agree with `g` on the points that `H` fixes. Those points
//! form closed cycles of `g` and one open path, which ends at a point `p`. The stabiliser `K` of
//! `p` in `H` conjugates the coset to itself, so of the possible images of `p` it is enough to
//! follow one from each orbit of `K`, weighted by that orbit's size.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::chain::Chain;
use crate::partition::orbit_numbers;
use crate::{Error, Perm};

/// Cosets up to this size are listed outright.
const SMALL_ORDER: usize = 8;
/// The walk is cut into about this many pieces, whatever the number of threads.
const PIECES: usize = 128;
/// Stabilisers are remembered until they hold about this many images.
const REMEMBERED_IMAGES: usize = 10_000_000;
/// Progress is told in this many parts of the order.
const SHARES: u64 = 1 << 40;

/// A pointwise stabiliser. Many cosets share one, so it remembers its own stabilisers.
struct Subgroup {
    chain: Chain,
    order: BigUint,
    orbit_of_point: Vec<u32>,
    orbits: Vec<Orbit>,
    /// Every element, if there are few.
    elements: Vec<Perm>,
}

struct Orbit {
    first: usize,
    size: usize,
    split: OnceLock<Arc<Split>>,
}

/// A subgroup as cosets of the stabiliser of one point.
struct Split {
    /// The subgroup's chain with that point first.
    chain: Chain,
    stabiliser: Subgroup,
}

impl Subgroup {
    fn new(chain: Chain) -> Self {
        let order = chain.order();
        let (mut orbit_of_point, mut orbits) = (Vec::new(), Vec::<Orbit>::new());
        let small = order.to_usize().filter(|&order| order <= SMALL_ORDER);
        if small != Some(1) {
            orbit_of_point = orbit_numbers(chain.degree(), &chain.generators_from(0));
        }
        for (point, &orbit) in orbit_of_point.iter().enumerate() {
            match orbits.get_mut(orbit as usize) {
                Some(orbit) => orbit.size += 1,
                None => orbits.push(Orbit { first: point, size: 1, split: OnceLock::new() }),
            }
        }
        let elements = (0..small.unwrap_or(0)).map(|n| chain.numbered_element(n)).collect();
        Self { chain, order, orbit_of_point, orbits, elements }
    }

    fn orbit(&self, point: usize) -> Option<&Orbit> {
        self.orbit_of_point.get(point).map(|&orbit| &self.orbits[orbit as usize])
    }

    fn orbit_size(&self, point: usize) -> usize {
        self.orbit(point).map_or(1, |orbit| orbit.size)
    }
}

/// A coset whose open end is the first base point of `split`.
struct Fork {
    split: Arc<Split>,
    representative: Perm,
    weight: BigUint,
}

/// The elements of a fork that send the open end where the transversal of `node` leads.
struct Branch {
    fork: Arc<Fork>,
    node: usize,
}

type Tally<K> = FxHashMap<K, (Perm, BigUint)>;

struct Walk<'a, F> {
    key: &'a F,
    order: BigUint,
    remembered: AtomicUsize,
    meter: work::Meter,
}

pub(crate) fn classes<K: Ord + Hash + Send, F: Fn(&Perm) -> K + Sync>(
    chain: &Chain,
    key: &F,
) -> Result<Vec<(K, Perm, BigUint)>, Error> {
    let meter = work::Meter::start("tallying the group", Some(SHARES));
    let walk = Walk { key, order: chain.order(), remembered: AtomicUsize::new(0), meter };
    let mut tally = Tally::default();
    let (group, identity) = (Subgroup::new(chain.clone()), Perm::identity(chain.degree()));
    let mut pieces = VecDeque::from(walk.enter(&group, identity, None, 1u32.into(), &mut tally)?);
    while pieces.len() < PIECES {
        let Some(branch) = pieces.pop_front() else { break };
        pieces.extend(walk.follow(&branch, &mut tally)?);
    }
    let tallies = work::fold(pieces.make_contiguous(), Tally::default, |tally, piece| {
        let mut pending = walk.follow(piece, tally)?;
        while let Some(branch) = pending.pop() {
            pending.extend(walk.follow(&branch, tally)?);
        }
        Ok::<(), Error>(())
    })?;
    for (key, (element, weight)) in tallies.into_iter().flatten() {
        record(&mut tally, key, element, &weight);
    }
    let mut classes: Vec<_> =
        tally.into_iter().map(|(key, (g, weight))| (key, g, weight)).collect();
    classes.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let total: BigUint = classes.iter().map(|(_, _, weight)| weight).sum();
    assert_eq!(total, walk.order, "the coset walk must count every element once");
    Ok(classes)
}

/// Keeps the least element of each key, so that the result does not depend on the threads.
fn record<K: Eq + Hash>(tally: &mut Tally<K>, key: K, element: Perm, weight: &BigUint) {
    match tally.entry(key) {
        Entry::Vacant(entry) => _ = entry.insert((element, weight.clone())),
        Entry::Occupied(entry) => {
            let (least, total) = entry.into_mut();
            *total += weight;
            if element < *least {
                *least = element;
            }
        }
    }
}

impl<K: Eq + Hash, F: Fn(&Perm) -> K> Walk<'_, F> {
    fn follow(&self, branch: &Branch, tally: &mut Tally<K>) -> Result<Vec<Branch>, Error> {
        let Fork { split, representative, weight } = &*branch.fork;
        let tree = split.chain.first_tree();
        let mut element = tree.transversal(branch.node);
        element.append(representative);
        let open_end = element.image(tree.root());
        let weight = weight * split.stabiliser.orbit_size(open_end);
        self.enter(&split.stabiliser, element, Some(open_end), weight, tally)
    }

    /// Tallies the coset of `element` if it is small, and otherwise returns its branches.
    fn enter(
        &self,
        group: &Subgroup,
        mut element: Perm,
        open_end: Option<usize>,
        weight: BigUint,
        tally: &mut Tally<K>,
    ) -> Result<Vec<Branch>, Error> {
        work::checkpoint()?;
        if !group.elements.is_empty() {
            for member in group.elements.iter().map(|member| member.then(&element)) {
                record(tally, (self.key)(&member), member, &weight);
            }
            let share = weight * &group.order * SHARES / &self.order;
            self.meter.advance(share.to_u64().unwrap_or(0));
            return Ok(Vec::new());
        }
        let moved_end = open_end.and_then(|start| {
            let rest = itertools::iterate(element.image(start), |&p| element.image(p));
            let mut cycle = std::iter::once(start).chain(rest.take_while(|&p| p != start));
            cycle.find(|&point| group.orbit_size(point) > 1)
        });
        let point = moved_end.unwrap_or(group.chain.first_tree().root());
        let split = self.split(group, point)?;
        let tree = split.chain.first_tree();
        // Conjugating the coset brings the open end to the base point, and spares a base change.
        if let Some(node) = tree.node(point) {
            tree.ascend(&mut element, node);
        }
        let leads = |node: &usize| {
            let image = element.image(tree.point(*node));
            split.stabiliser.orbit(image).is_none_or(|orbit| orbit.first == image)
        };
        let nodes: Vec<usize> = (0..tree.len()).filter(leads).collect();
        let fork = Arc::new(Fork { split, representative: element, weight });
        Ok(nodes.into_iter().map(|node| Branch { fork: Arc::clone(&fork), node }).collect())
    }

    /// The split of `group` at some point of the orbit of `point`.
    fn split(&self, group: &Subgroup, point: usize) -> Result<Arc<Split>, Error> {
        let orbit = &group.orbits[group.orbit_of_point[point] as usize];
        if let Some(split) = orbit.split.get() {
            return Ok(Arc::clone(split));
        }
        let chain = match group.chain.first_tree().node(point) {
            Some(_) => group.chain.clone(),
            None => group.chain.with_first_point(orbit.first)?,
        };
        let images = chain.degree() * (4 * chain.generators_from(0).len() + SMALL_ORDER);
        let split = Arc::new(Split { stabiliser: Subgroup::new(chain.stabiliser()), chain });
        if self.remembered.load(Relaxed) < REMEMBERED_IMAGES {
            self.remembered.fetch_add(images, Relaxed);
            _ = orbit.split.set(Arc::clone(&split));
        }
        Ok(split)
    }
}
