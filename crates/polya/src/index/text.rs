//! A cycle index as a formula for other programs, and for print.

use std::fmt;

use itertools::Itertools;
use num_traits::One;

use super::CycleIndex;

impl CycleIndex {
    fn sum(&self, times: &'static str, power: fn(u64, u64) -> String) -> impl fmt::Display {
        self.terms.iter().format_with(" + ", move |(cycles, elements), write| {
            let shown = !elements.is_one() || cycles.cycles().is_empty();
            let powers = cycles.cycles().iter().map(|&(length, count)| power(length, count));
            write(&shown.then(|| elements.to_string()).into_iter().chain(powers).format(times))
        })
    }

    /// The index in LaTeX, for math mode.
    pub fn to_latex(&self) -> String {
        let sum = self.sum(" ", |length, count| match count {
            1 => format!("x_{{{length}}}"),
            _ => format!("x_{{{length}}}^{{{count}}}"),
        });
        match self.order.is_one() {
            true => sum.to_string(),
            false => format!("\\frac{{1}}{{{}}}\\left({sum}\\right)", self.order),
        }
    }
}

impl fmt::Display for CycleIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sum = self.sum("*", |length, count| match count {
            1 => format!("x{length}"),
            _ => format!("x{length}^{count}"),
        });
        if self.order.is_one() { write!(f, "{sum}") } else { write!(f, "({sum})/{}", self.order) }
    }
}
