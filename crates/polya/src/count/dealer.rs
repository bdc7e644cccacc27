//! Breakdowns in many colours: all but the first and the last are dealt out, and one polynomial
//! covers those two.

use std::sync::Arc;

use super::Row;
use super::deal::{Share, deal_all};
use super::polynomial::{Polynomial, Signed};
use crate::arithmetic::Binomials;
use crate::{Error, Number};

pub(super) struct Dealer {
    whole: Polynomial,
    /// The fewest cells that a colour may have.
    least: u64,
    /// The cells given to colours 1, 2 and so on in the last task, and what each left.
    dealt: Vec<(u64, Arc<Signed>)>,
    binomials: Binomials,
}

impl Dealer {
    pub(super) fn new(whole: Polynomial, least: u64) -> Self {
        Self { whole, least, dealt: Vec::new(), binomials: Binomials::default() }
    }

    /// The rows in which the colours between the first and the last have these cells.
    pub(super) fn rows<N: Number>(&mut self, middle: &[u64]) -> Result<Vec<Row<N>>, Error> {
        let shared =
            self.dealt.iter().zip(middle).take_while(|((before, _), now)| before == *now).count();
        self.dealt.truncate(shared);
        for &cells in &middle[shared..] {
            let mut left = Arc::clone(self.left());
            if cells > 0 {
                let mut deal = |sign: usize| {
                    deal_all(left[sign].iter(), Share { cells, period: 1 }, &mut self.binomials)
                };
                left = Arc::new([deal(0)?, deal(1)?]);
            }
            self.dealt.push((cells, left));
        }
        let degree = self.whole.degree - middle.iter().sum::<u64>();
        let coefficients =
            Polynomial { terms: Arc::clone(self.left()), degree, ..self.whole.clone() }.whole()?;
        let row = |(last, orbits): (u64, N)| Row {
            key: middle.iter().chain([&last]).map(|&c| c as i64).collect(),
            orbits,
        };
        Ok((0..)
            .zip(coefficients)
            .filter(|(last, _)| (self.least..=degree - self.least).contains(last))
            .map(row)
            .collect())
    }

    fn left(&self) -> &Arc<Signed> {
        self.dealt.last().map_or(&self.whole.terms, |(_, left)| left)
    }
}
