//! A cycle index as a formula for other programs, and for print.

use std::fmt;

use itertools::Itertools;
use num_traits::One;

use super::CycleIndex;

/// PARI and SymPy recurse on each `+`, and give up past about 3,000 terms in a row. A longer sum
/// than this is bracketed.
const LONGEST_PLAIN_SUM: usize = 2000;
/// The terms, or brackets, within one bracket.
const BRACKET: usize = 200;

impl CycleIndex {
    /// The terms between plus signs. Brackets enclose each run of one of the `runs` lengths.
    fn sum(
        &self,
        times: &'static str,
        power: fn(u64, u64) -> String,
        runs: &'static [usize],
    ) -> impl fmt::Display {
        let len = self.terms.len();
        self.terms.iter().enumerate().format_with(
            " + ",
            move |(place, (cycles, elements)), write| {
                let ends_at = |place: usize| {
                    runs.iter().filter(move |&&run| {
                        run < len && (place.is_multiple_of(run) || place == len)
                    })
                };
                ends_at(place).try_for_each(|_| write(&'('))?;
                let shown = !elements.is_one() || cycles.cycles().is_empty();
                let powers = cycles.cycles().iter().map(|&(length, count)| power(length, count));
                write(
                    &shown.then(|| elements.to_string()).into_iter().chain(powers).format(times),
                )?;
                ends_at(place + 1).try_for_each(|_| write(&')'))
            },
        )
    }

    /// The index in LaTeX, for math mode.
    pub fn to_latex(&self) -> String {
        let sum = self.sum(
            " ",
            |length, count| match count {
                1 => format!("x_{{{length}}}"),
                _ => format!("x_{{{length}}}^{{{count}}}"),
            },
            &[],
        );
        match self.order.is_one() {
            true => sum.to_string(),
            false => format!("\\frac{{1}}{{{}}}\\left({sum}\\right)", self.order),
        }
    }
}

impl fmt::Display for CycleIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs: &[usize] =
            if self.terms.len() > LONGEST_PLAIN_SUM { &[BRACKET, BRACKET * BRACKET] } else { &[] };
        let sum = self.sum(
            "*",
            |length, count| match count {
                1 => format!("x{length}"),
                _ => format!("x{length}^{count}"),
            },
            runs,
        );
        if self.order.is_one() { write!(f, "{sum}") } else { write!(f, "({sum})/{}", self.order) }
    }
}
