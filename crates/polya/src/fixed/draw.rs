//! A uniform walk through a machine: each step is weighed by the ways to finish after it.

use num_bigint::BigUint;
use num_traits::One;
use rand::rngs::ChaCha8Rng;

use super::machine::Machine;
use crate::Error;
use crate::error::DRAW_MEMORY;
use crate::keys::Keys;
use crate::sample::chance::{choose, pick};

const DEAD: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Walks {
    machine: Machine,
    /// By step, state and effect: the next state.
    successors: Vec<Vec<u32>>,
    /// By steps done and state: the ways to finish.
    finishes: Vec<Vec<BigUint>>,
    pub(super) bytes: usize,
}

impl Walks {
    /// It holds every state of every step.
    pub(super) fn new(machine: Machine) -> Result<Self, Error> {
        let (mut states, mut after) = (Keys::new(machine.words), vec![0; machine.words]);
        states.insert(&after);
        let (mut successors, mut bytes) = (Vec::new(), 0);
        for step in &machine.steps {
            let (mut next, mut leads) = (Keys::new(machine.words), Vec::new());
            for state in 0..states.len() {
                work::checkpoint()?;
                for (effect, _) in &step.effects {
                    let is_alive = machine.advance(step, effect, states.get(state), &mut after);
                    leads.push(if is_alive { next.insert(&after) as u32 } else { DEAD });
                }
                bytes += 4 * step.effects.len() + 48 + machine.steps.len() / 16;
                DRAW_MEMORY.check(bytes)?;
            }
            successors.push(leads);
            states = next;
        }
        let mut finishes = vec![vec![BigUint::one(); states.len()]];
        for (step, leads) in machine.steps.iter().zip(&successors).rev() {
            work::checkpoint()?;
            let later = &finishes[finishes.len() - 1];
            let ways = |leads: &[u32]| {
                let alive = leads.iter().zip(&step.effects).filter(|(lead, _)| **lead != DEAD);
                alive.map(|(&lead, (_, options))| &later[lead as usize] * options.len()).sum()
            };
            finishes.push(leads.chunks(step.effects.len()).map(ways).collect());
        }
        finishes.reverse();
        Ok(Self { machine, successors, finishes, bytes })
    }

    /// An option for each variable. There must be a walk.
    pub(super) fn draw(&self, rng: &mut ChaCha8Rng) -> Vec<usize> {
        let (mut options, mut state) = (vec![0; self.machine.steps.len()], 0);
        for (at, step) in self.machine.steps.iter().enumerate() {
            let leads = &self.successors[at][state * step.effects.len()..][..step.effects.len()];
            let ways = |(&lead, (_, options)): (&u32, &(_, Vec<usize>))| {
                self.finishes[at + 1]
                    .get(lead as usize)
                    .map_or_else(BigUint::default, |ways| ways * options.len())
            };
            let effect =
                choose(&leads.iter().zip(&step.effects).map(ways).collect::<Vec<_>>(), rng);
            options[step.variable] = pick(&step.effects[effect].1, rng);
            state = leads[effect] as usize;
        }
        options
    }
}
