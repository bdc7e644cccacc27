//! Counts the walks through a machine, merging equal states after each step.

use itertools::Itertools;
use num_bigint::BigUint;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use work::Limit;

use super::Tally;
use super::machine::{Machine, Step};
use crate::Error;
use crate::keys::Keys;

/// From so many bytes of states on, it is worth asking whether the job is hopeless.
const DOUBTFUL_BYTES: usize = 4 << 20;
/// If so many random walks all differ, there are some 10^8 states or more.
const WALKS: usize = 30_000;

/// A limit on the bytes of a cut, and how many layers like this one make up the cut.
type Room = (Limit, usize);

/// The states after some steps, each with the number of walks that reach it.
pub(super) struct Layer {
    states: Keys,
    /// The limbs of each number, the lowest first.
    ways: Vec<u64>,
    limbs: usize,
}

impl Layer {
    pub(super) fn new(words: usize) -> Self {
        Self { states: Keys::new(words), ways: Vec::new(), limbs: 1 }
    }

    /// Adds `times` times a number of no more limbs, and tells whether the sum fits.
    #[inline]
    pub(super) fn add(&mut self, state: &[u64], ways: &[u64], times: u64) -> bool {
        let start = self.states.insert(state) * self.limbs;
        if start == self.ways.len() {
            self.ways.extend(std::iter::repeat_n(0, self.limbs));
        }
        let mut carry = 0;
        for (limb, sum) in self.ways[start..][..self.limbs].iter_mut().enumerate() {
            let more = u128::from(ways.get(limb).copied().unwrap_or(0)) * u128::from(times);
            let total = more.wrapping_add((*sum).into()).wrapping_add(carry);
            (*sum, carry) = (total as u64, total >> 64);
        }
        carry == 0
    }

    fn ways(&self, number: usize) -> &[u64] {
        &self.ways[number * self.limbs..][..self.limbs]
    }

    fn bytes(&self) -> usize {
        self.states.bytes() + 8 * self.ways.len()
    }

    /// Fills `next`, and tells whether its numbers fit its limbs.
    fn advance(
        &self,
        machine: &Machine,
        step: &Step,
        next: &mut Self,
        (memory, copies): Room,
    ) -> Result<bool, Error> {
        next.states.clear();
        next.ways.clear();
        let (mut after, mut fits) = (vec![0; machine.words], true);
        for number in 0..self.states.len() {
            for (effect, options) in &step.effects {
                if machine.advance(step, effect, self.states.get(number), &mut after) {
                    fits &= next.add(&after, self.ways(number), options.len() as u64);
                }
            }
            if number % 256 == 0 {
                work::checkpoint()?;
                memory.check((self.bytes() + next.bytes()) * copies)?;
            }
        }
        Ok(fits)
    }
}

/// The walks that go on from `layer` after `done` steps, by a key of this length. The time is the
/// states times the options, summed over the steps.
pub(super) fn count(
    machine: &Machine,
    done: usize,
    layer: Layer,
    key_len: usize,
    memory: Limit,
) -> Result<Tally<BigUint>, Error> {
    let (steps, starts) = (&machine.steps[done..], layer.states.len());
    let from = |start: usize, steps: &[Step]| {
        let mut own = Layer { limbs: layer.limbs, ..Layer::new(machine.words) };
        own.add(layer.states.get(start), layer.ways(start), 1);
        run(machine, steps, own, (memory, starts))
    };
    // On a torus the first cut is remembered to the end. Walks from different starts then never
    // merge, so each start can have a thread, and a table that stays in the cache.
    let stay_apart = || {
        let halfway =
            |start: usize| from(start, &steps[..steps.len().min(2 * done).max(steps.len() / 3)]);
        let (mut first, second) = (halfway(0)?.states, halfway(1)?.states);
        let apart = first.len() + second.len();
        (0..second.len()).for_each(|state| _ = first.insert(second.get(state)));
        Ok::<_, Error>(first.len() == apart && second.len() > 0)
    };
    if starts < 2 || !stay_apart().unwrap_or(false) {
        return Ok(by_key(machine, &run(machine, steps, layer, (memory, 1))?, key_len));
    }
    let parts = work::map(&(0..starts).collect_vec(), |&start| {
        Ok::<_, Error>(by_key(machine, &from(start, steps)?, key_len))
    })?;
    let mut tally = Tally::new();
    parts.into_iter().flatten().for_each(|(key, ways)| *tally.entry(key).or_default() += ways);
    Ok(tally)
}

fn run(machine: &Machine, steps: &[Step], mut layer: Layer, room: Room) -> Result<Layer, Error> {
    let (mut next, mut is_probed) = (Layer::new(machine.words), false);
    for step in steps {
        if !is_probed && layer.bytes() > DOUBTFUL_BYTES {
            room.0.check_estimate(
                least_states(machine)? * (layer.bytes() / layer.states.len()) as f64,
            )?;
            is_probed = true;
        }
        next.limbs = layer.limbs;
        while !layer.advance(machine, step, &mut next, room)? {
            next.limbs += 1 + next.limbs / 8;
        }
        std::mem::swap(&mut layer, &mut next);
    }
    Ok(layer)
}

fn by_key(machine: &Machine, layer: &Layer, key_len: usize) -> Tally<BigUint> {
    let mut tally = Tally::new();
    for number in 0..layer.states.len() {
        let digits = layer.ways(number).iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        *tally.entry(machine.key(layer.states.get(number), key_len)).or_default() +=
            BigUint::new(digits.collect());
    }
    tally
}

/// By the birthday problem, random walks that all differ show that a cut has very many states.
fn least_states(machine: &Machine) -> Result<f64, Error> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let (mut walks, mut distinct) = (vec![0; WALKS * machine.words], Keys::new(machine.words));
    let (mut after, mut most) = (vec![0; machine.words], 0.0f64);
    for step in &machine.steps {
        work::checkpoint()?;
        let mut next = Vec::with_capacity(walks.len());
        distinct.clear();
        for walk in walks.chunks(machine.words) {
            let open = step
                .effects
                .iter()
                .filter(|(effect, _)| machine.advance(step, effect, walk, &mut after));
            if let Some((effect, _)) = open.collect_vec().choose(&mut random) {
                machine.advance(step, effect, walk, &mut after);
                distinct.insert(&after);
                next.extend_from_slice(&after);
            }
        }
        walks = next;
        let alive = walks.len() / machine.words;
        // With fewer states than this, some ten pairs would be expected to meet.
        most = most.max(if distinct.len() == alive { (alive * alive) as f64 / 20.0 } else { 0.0 });
        if alive < WALKS / 10 || most > (WALKS * WALKS / 40) as f64 {
            break;
        }
    }
    Ok(most)
}
