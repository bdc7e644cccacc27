//! The identity's term outweighs all others, but the whole group acts on its colourings. So of the
//! ways to colour the first few cells, only one from each orbit of their stabiliser need go on.

use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::machine::Machine;
use super::puzzle::Puzzle;
use super::transfer::Layer;
use crate::{Action, Error};

const MOST_CELLS: usize = 32;
const MOST_COLOURINGS: usize = 50_000;
const MOST_ELEMENTS: usize = 200_000;

pub(super) struct Cut {
    /// The steps that are done, and the states after them.
    pub(super) done: usize,
    pub(super) layer: Layer,
    /// Roughly how many times fewer the states are.
    pub(super) gain: f64,
}

/// Each block must be one cell.
pub(super) fn start(
    machine: &Machine,
    puzzle: &Puzzle,
    action: &Action,
) -> Result<Option<Cut>, Error> {
    if action.group().order()?.to_usize().is_none_or(|order| order > MOST_ELEMENTS) {
        return Ok(None);
    }
    let elements = action.group().elements()?;
    let variables = machine
        .steps
        .iter()
        .take(MOST_CELLS)
        .map(|step| &puzzle.variables[step.variable])
        .collect_vec();
    let mut place = vec![usize::MAX; action.degree()];
    variables.iter().enumerate().for_each(|(own, variable)| place[variable.block] = own);

    // For each element, the latest place that it sends one of the cells so far to.
    let mut latest = vec![0; elements.order()];
    let mut colourings = vec![(Vec::<u32>::new(), vec![0; machine.words])];
    let mut best: Option<(usize, usize, Vec<usize>, Vec<_>)> = None;
    for (at, (step, variable)) in machine.steps.iter().zip(&variables).enumerate() {
        if colourings.len() * variable.starts.len() > 4 * MOST_COLOURINGS
            || 2 * at >= machine.steps.len()
        {
            break;
        }
        let mut next = Vec::new();
        for ((colours, state), (effect, options)) in
            colourings.iter().cartesian_product(&step.effects)
        {
            let mut after = vec![0; machine.words];
            if machine.advance(step, effect, state, &mut after) {
                next.extend(options.iter().map(|&option| {
                    ([colours, &[variable.starts[option]][..]].concat(), after.clone())
                }));
            }
        }
        colourings = next;
        for (latest, image) in latest.iter_mut().zip(elements.images(variable.block)) {
            *latest = place[image as usize].max(*latest);
        }
        let keeping = latest.iter().positions(|&latest| latest <= at).collect_vec();
        let gain = keeping.len().min(colourings.len());
        if gain > best.as_ref().map_or(1, |(gain, ..)| *gain) {
            best = Some((gain, at + 1, keeping, colourings.clone()));
        }
        // A row's symmetry is as much as a cut can be expected to have.
        if best.as_ref().is_some_and(|(gain, cells, ..)| {
            at >= 2 * cells && *gain >= 16 || *gain >= 2 * cells && *cells > 6
        }) {
            break;
        }
    }
    let Some((gain, cells, keeping, colourings)) = best else { return Ok(None) };
    let moves = keeping.iter().map(|&element| {
        let (on_cells, on_colours) = action.parts(&elements.get(element));
        (
            variables[..cells]
                .iter()
                .map(|variable| place[on_cells.image(variable.block)])
                .collect_vec(),
            on_colours,
        )
    });
    let moves = moves.unique().collect_vec();
    let mut unseen: FxHashSet<&[u32]> =
        colourings.iter().map(|(colours, _)| &colours[..]).collect();
    let (mut layer, mut image) = (Layer::new(machine.words), vec![0; cells]);
    for (colours, state) in &colourings {
        if unseen.contains(&colours[..]) {
            work::checkpoint()?;
            let size = moves.iter().filter(|(places, recolouring)| {
                places.iter().zip(colours).for_each(|(&to, &colour)| {
                    image[to] = recolouring.image(colour as usize) as u32
                });
                unseen.remove(&image[..])
            });
            layer.add(state, &[size.count() as u64], 1);
        }
    }
    Ok(Some(Cut { done: cells, layer, gain: gain as f64 }))
}
