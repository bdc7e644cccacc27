//! The mean profit of a game on a torus, from its Markov chain lumped to orbits.
//!
//! At each turn a cell is chosen uniformly. With j of its four neighbours at 1, it becomes 1 and
//! wins a unit with probability `WIN[j]`; otherwise it becomes 0 and loses a unit.

use std::error::Error;

use symmetry::{Colour, Lumping, Notation, Options};

const WIN: [f64; 5] = [1.0 / 20.0, 3.0 / 20.0, 8.0 / 13.0, 3.0 / 4.0, 9.0 / 10.0];

/// The number of states of the lumped chain, and its mean profit per turn.
fn mean_profit(m: usize, n: usize) -> Result<(usize, f64), Box<dyn Error>> {
    let torus = Notation::new().transpose(m == n).parse(&format!("D{m}xD{n}"))?;
    let states = Lumping::new(&torus.colourings(&Options::new())?.list()?)?;
    let cells = m * n;
    let win = |array: &[Colour], cell: usize| {
        let at =
            |down: usize, right: usize| array[(cell / n + down) % m * n + (cell % n + right) % n];
        WIN[usize::from(at(1, 0) + at(m - 1, 0) + at(0, 1) + at(0, n - 1))]
    };
    let chain = states.matrix(|array, step| {
        let (mut next, mut stay) = (array.to_vec(), 1.0);
        for cell in 0..cells {
            let flip = if array[cell] == 0 { win(array, cell) } else { 1.0 - win(array, cell) }
                / cells as f64;
            next[cell] ^= 1;
            step(&next, flip);
            next[cell] ^= 1;
            stay -= flip;
        }
        step(array, stay);
    })?;

    // Gauss-Seidel on the balance equations: each state in turn hands on what it holds in excess.
    let mut visits = vec![1.0 / states.len() as f64; states.len()];
    let mut excess: Vec<f64> = visits.iter().map(|mass| -mass).collect();
    for (from, mass) in visits.iter().enumerate() {
        chain.row(from).for_each(|(to, p)| excess[to] += mass * p);
    }
    while excess.iter().map(|e| e.abs()).sum::<f64>() > 1e-13 {
        for from in 0..states.len() {
            let leaving: f64 = chain.row(from).filter(|&(to, _)| to != from).map(|(_, p)| p).sum();
            let more = excess[from] / leaving;
            visits[from] += more;
            excess[from] -= more;
            chain.row(from).for_each(|(to, p)| excess[to] += more * p);
        }
    }
    let profit = |state| {
        (0..cells).map(|cell| 2.0 * win(states.least(state), cell) - 1.0).sum::<f64>()
            / cells as f64
    };
    let total: f64 = visits.iter().enumerate().map(|(state, mass)| mass * profit(state)).sum();
    Ok((states.len(), total / visits.iter().sum::<f64>()))
}

fn main() -> Result<(), Box<dyn Error>> {
    for (m, n) in [(3, 3), (3, 4), (4, 4), (5, 5)] {
        let (states, profit) = mean_profit(m, n)?;
        println!("{m} x {n}: {states} states for {}, mean profit {profit:.9}", 1u64 << (m * n));
    }
    Ok(())
}

#[test]
fn the_lumped_chain_agrees_with_the_full_one() {
    for (m, n, unlumped) in [(3, 3, "-0.209606449"), (3, 4, "-0.218064834"), (4, 4, "-0.188908796")]
    {
        assert_eq!(format!("{:.9}", mean_profit(m, n).unwrap().1), unlumped);
    }
}
