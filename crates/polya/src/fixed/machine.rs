//! A puzzle as a machine that reads one variable at a time.
//!
//! A state has a bit for each *remainder*, which is what a begun pattern still lacks, and a field
//! for each open sum. Take three cells in a row, with `11` forbidden. After `1` the remainder "cell
//! 2 is 1" is set. Colour 1 then ends the walk, and colour 0 clears the bit, so `10` merges with
//! `00`.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::puzzle::Puzzle;

/// What one option does. Options that do the same share one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    /// The remainders that it completes.
    fatal: Vec<u64>,
    /// The remainders of the patterns that it begins.
    begun: Vec<u64>,
    /// Remainders that it shortens, as the bits before and after.
    shortened: Vec<(u32, u32)>,
    /// What it adds to each of the step's fields.
    added: Vec<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Field {
    word: usize,
    shift: u32,
    /// The range for the whole sum.
    range: (u64, u64),
    /// The most that later variables add.
    later: u64,
    is_reported: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) variable: usize,
    /// The remainders that wait for a later variable.
    kept: Vec<u64>,
    fields: Vec<Field>,
    /// Each effect, with the options that have it.
    pub(super) effects: Vec<(Effect, Vec<usize>)>,
}

#[derive(Clone, Debug)]
pub(super) struct Machine {
    pub(super) steps: Vec<Step>,
    /// The words in a state.
    pub(super) words: usize,
    field_mask: u64,
    /// The reported sums, each with its place in the key.
    reported: Vec<(usize, Field)>,
}

struct Remainder {
    /// The step and the option that it waits for.
    waits: (usize, u32),
    rest: Option<usize>,
    /// The first step that can leave it.
    born: usize,
}

/// Gives each span of steps a slot, using a slot again from the step at which its span ends.
/// Returns the slots, and how many there are.
fn slots(spans: &[(usize, usize)]) -> (Vec<u32>, usize) {
    let (mut slots, mut free, mut count) = (vec![0; spans.len()], Vec::new(), 0);
    let mut ending = (0..spans.len()).sorted_by_key(|&span| spans[span].1).peekable();
    for span in (0..spans.len()).sorted_by_key(|&span| spans[span].0) {
        while let Some(ended) = ending.next_if(|&other| spans[other].1 <= spans[span].0) {
            free.push(slots[ended]);
        }
        slots[span] = free.pop().unwrap_or(count);
        count = count.max(slots[span] + 1);
    }
    (slots, count as usize)
}

fn set(bits: &mut [u64], bit: u32) {
    bits[bit as usize / 64] |= 1 << (bit % 64);
}

impl Machine {
    pub(super) fn new(puzzle: &Puzzle, order: &[u32]) -> Self {
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(own, &variable)| place[variable as usize] = own);
        let (mut remainders, mut numbers) = (Vec::<Remainder>::new(), FxHashMap::default());
        let mut beginnings = vec![Vec::new(); order.len()];
        for pattern in &puzzle.patterns {
            let choices = pattern
                .iter()
                .map(|&(variable, option)| (place[variable as usize], option))
                .sorted_unstable()
                .collect_vec();
            let mut rest = None;
            for (&waits, &(born, _)) in choices.iter().rev().tuple_windows() {
                let number = *numbers.entry((waits, rest)).or_insert(remainders.len());
                remainders.extend((number == remainders.len()).then_some(Remainder {
                    waits,
                    rest,
                    born,
                }));
                remainders[number].born = remainders[number].born.min(born);
                rest = Some(number);
            }
            beginnings[choices[0].0].extend(rest.map(|rest| (choices[0].1, rest)));
        }
        let (bits, bit_count) =
            slots(&remainders.iter().map(|own| (own.born, own.waits.0)).collect_vec());
        let bit_words = bit_count.div_ceil(64);

        let terms = puzzle.sums.iter().map(|sum| {
            sum.terms
                .iter()
                .map(|(variable, values)| (place[*variable as usize], values))
                .sorted()
                .collect_vec()
        });
        let terms = terms.collect_vec();
        let spans = puzzle.sums.iter().zip(&terms).map(|(sum, terms)| {
            (
                terms[0].0,
                if sum.reported.is_some() { order.len() } else { terms[terms.len() - 1].0 + 1 },
            )
        });
        let (fields, field_count) = slots(&spans.collect_vec());
        let width =
            puzzle.sums.iter().map(|sum| 64 - sum.range.1.leading_zeros()).fold(1, u32::max);
        let words = (bit_words + field_count.div_ceil(64 / width as usize)).max(1);

        let (mut touched, mut reported) = (vec![Vec::new(); order.len()], Vec::new());
        for ((sum, terms), slot) in puzzle.sums.iter().zip(&terms).zip(fields) {
            let (word, shift) =
                (bit_words + (slot / (64 / width)) as usize, slot % (64 / width) * width);
            let mut field = Field {
                word,
                shift,
                range: sum.range,
                later: 0,
                is_reported: sum.reported.is_some(),
            };
            reported.extend(sum.reported.map(|place| (place, field)));
            for &(step, values) in terms.iter().rev() {
                touched[step].push((field, values));
                field.later += values.iter().max().unwrap_or(&0);
            }
        }
        let waiting = (0..remainders.len()).into_group_map_by(|&number| remainders[number].waits.0);
        let step = |(at, &variable): (usize, &u32)| {
            let empty = |option: usize| Effect {
                fatal: vec![0; words],
                begun: vec![0; words],
                shortened: Vec::new(),
                added: touched[at].iter().map(|(_, values)| values[option]).collect(),
            };
            let mut effects =
                (0..puzzle.variables[variable as usize].starts.len()).map(empty).collect_vec();
            let mut settled = vec![0; words];
            for &number in waiting.get(&at).into_iter().flatten() {
                let effect = &mut effects[remainders[number].waits.1 as usize];
                set(&mut settled, bits[number]);
                match remainders[number].rest {
                    Some(rest) => effect.shortened.push((bits[number], bits[rest])),
                    None => set(&mut effect.fatal, bits[number]),
                }
            }
            beginnings[at]
                .iter()
                .for_each(|&(option, rest)| set(&mut effects[option as usize].begun, bits[rest]));
            let alike = effects.into_iter().zip(0..).into_group_map();
            Step {
                variable: variable as usize,
                kept: settled.iter().map(|word| !word).collect(),
                fields: touched[at].iter().map(|&(field, _)| field).collect(),
                effects: alike
                    .into_iter()
                    .sorted_by_key(|(_, options): &(_, Vec<usize>)| options[0])
                    .collect(),
            }
        };
        let steps = order.iter().enumerate().map(step).collect();
        Self { steps, words, field_mask: u64::MAX >> (64 - width), reported }
    }

    /// Writes the state after an effect, and tells whether the rules can still be kept.
    #[inline]
    pub(super) fn advance(
        &self,
        step: &Step,
        effect: &Effect,
        before: &[u64],
        after: &mut [u64],
    ) -> bool {
        let mut completed = 0;
        for (word, (after, before)) in after.iter_mut().zip(before).enumerate() {
            completed |= before & effect.fatal[word];
            *after = before & step.kept[word] | effect.begun[word];
        }
        if completed != 0 {
            return false;
        }
        for &(from, to) in &effect.shortened {
            after[to as usize / 64] |= (before[from as usize / 64] >> (from % 64) & 1) << (to % 64);
        }
        step.fields.iter().zip(&effect.added).all(|(field, added)| {
            let old = after[field.word] >> field.shift & self.field_mask;
            let (sum, (least, most)) = (old + added, field.range);
            // Sums that can no longer fail are all alike.
            let is_safe = !field.is_reported && least <= sum && sum + field.later <= most;
            let new = if !is_safe {
                sum
            } else if field.later == 0 {
                0
            } else {
                least
            };
            after[field.word] ^= (old ^ new & self.field_mask) << field.shift;
            sum <= most && least <= sum + field.later
        })
    }

    /// What a last state adds to a key of this length.
    pub(super) fn key(&self, state: &[u64], len: usize) -> Vec<i64> {
        let mut key = vec![0; len];
        for (place, field) in &self.reported {
            key[*place] = (state[field.word] >> field.shift & self.field_mask) as i64;
        }
        key
    }
}
