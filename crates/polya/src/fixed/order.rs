//! The order in which to settle the variables. The cost follows the widest cut, so this matters
//! more than anything else.

use itertools::Itertools;

use super::puzzle::Puzzle;

/// Up to so many steps, looking for a better order costs more than it saves.
const CHEAP: f64 = 2e4;
/// Past so many variables, so does trying several.
const MANY: usize = 5000;

pub(super) struct Choice {
    pub(super) order: Vec<u32>,
    /// An upper estimate of the states that it leads through.
    pub(super) states: f64,
    /// The same for the variables in their own order.
    pub(super) own_states: f64,
}

pub(super) fn choose(puzzle: &Puzzle) -> Choice {
    let count = puzzle.variables.len();
    let mut neighbours = vec![Vec::new(); count];
    for (a, b) in puzzle
        .patterns
        .iter()
        .flat_map(|pattern| pattern.iter().map(|choice| choice.0).tuple_combinations())
    {
        neighbours[a as usize].push(b);
        neighbours[b as usize].push(a);
    }
    for own in &mut neighbours {
        own.sort_unstable();
        own.dedup();
    }
    let priced = |order: Vec<u32>| {
        let cost = cost(puzzle, &neighbours, &order);
        (order, cost)
    };
    let mut best = priced((0..count as u32).collect());
    let own_states = best.1;
    let is_graph = !puzzle.patterns.is_empty() && count <= MANY;
    for (start, habit) in [0, count / 2, count / 3, count - 1].into_iter().cartesian_product(0..3) {
        // One try costs about the variables times the cut.
        if is_graph && best.1 > CHEAP.max(200.0 * count as f64) {
            let other = priced(greedy(&neighbours, start, habit));
            best = if other.1 < best.1 { other } else { best };
        }
    }
    Choice { order: best.0, states: best.1, own_states }
}

/// The sum over the cuts of the ways to settle what the two sides share.
fn cost(puzzle: &Puzzle, neighbours: &[Vec<u32>], order: &[u32]) -> f64 {
    let mut place = vec![0; order.len()];
    order.iter().enumerate().for_each(|(own, &variable)| place[variable as usize] = own);
    let mut changes = vec![0.0; order.len()];
    let mut open = |first: usize, last: usize, ways: f64| {
        changes[first] += ways.log2();
        changes[last] -= ways.log2();
    };
    for (number, own) in neighbours.iter().enumerate() {
        let last = own.iter().map(|&other| place[other as usize]).fold(place[number], usize::max);
        open(place[number], last, puzzle.variables[number].starts.len() as f64);
    }
    for sum in &puzzle.sums {
        if let Some((first, last)) =
            sum.terms.iter().map(|term| place[term.0 as usize]).minmax().into_option()
        {
            open(first, last, (sum.range.1 as f64 + 1.0).min((sum.terms.len() as f64).exp2()));
        }
    }
    let bits = changes.iter().scan(0.0, |bits: &mut f64, change| {
        *bits += change;
        Some(bits.min(900.0))
    });
    bits.map(f64::exp2).sum()
}

/// Always the variable that widens the cut least. `habit` settles ties.
fn greedy(neighbours: &[Vec<u32>], start: usize, habit: usize) -> Vec<u32> {
    let mut open = neighbours.iter().map(Vec::len).collect_vec();
    let (mut placed, mut seen) = (vec![false; open.len()], vec![false; open.len()]);
    let (mut order, mut border) = (Vec::new(), Vec::new());
    while order.len() < open.len() {
        if border.is_empty() {
            border.extend((start..open.len()).chain(0..start).find(|&variable| !seen[variable]));
            seen[border[0]] = true;
        }
        let score = |&at: &usize| {
            let variable = border[at];
            let closed = neighbours[variable]
                .iter()
                .filter(|&&other| placed[other as usize] && open[other as usize] == 1);
            let widening = i64::from(open[variable] > 0) - closed.count() as i64;
            [
                (widening, 0, at),
                (widening, open[variable], border.len() - at),
                (widening, open[variable], at),
            ][habit]
        };
        let variable = border.remove((0..border.len()).min_by_key(score).unwrap_or(0));
        placed[variable] = true;
        order.push(variable as u32);
        for &other in &neighbours[variable] {
            open[other as usize] -= 1;
            border.extend(
                (!std::mem::replace(&mut seen[other as usize], true)).then_some(other as usize),
            );
        }
    }
    order
}
