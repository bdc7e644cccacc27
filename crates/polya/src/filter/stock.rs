//! Keeps a growing array within a selection.

use crate::Selection;

/// The colours that are left to use.
#[derive(Clone, Debug)]
pub struct Stock {
    selection: Selection,
    used: Vec<u64>,
    /// The colours that must yet appear.
    missing: usize,
}

impl Stock {
    /// For an array with no cell coloured yet.
    pub fn new(selection: &Selection, colours: usize) -> Self {
        let missing = if selection.exactly() { colours } else { 0 };
        Self { selection: selection.clone(), used: vec![0; colours], missing }
    }

    /// Uses a colour once, unless that leaves no way to fill the `remaining` cells.
    #[inline]
    pub fn take(&mut self, colour: u16, remaining: usize) -> bool {
        let colour = usize::from(colour);
        let missing =
            self.missing - usize::from(self.selection.exactly() && self.used[colour] == 0);
        let allowed = missing <= remaining && self.left(colour) != Some(0);
        if allowed {
            self.used[colour] += 1;
            self.missing = missing;
        }
        allowed
    }

    /// Undoes [`take`](Self::take).
    #[inline]
    pub fn give_back(&mut self, colour: u16) {
        self.used[usize::from(colour)] -= 1;
        self.missing += usize::from(self.is_missing(colour.into()));
    }

    /// The cells of this colour still to come, if the content is fixed.
    #[inline]
    pub fn left(&self, colour: usize) -> Option<u64> {
        self.selection.content().map(|content| content[colour] - self.used[colour])
    }

    /// Whether the colour must yet appear.
    #[inline]
    pub fn is_missing(&self, colour: usize) -> bool {
        self.selection.exactly() && self.used[colour] == 0
    }

    /// At most how many ways there are to fill so many cells, with any colour but `except`.
    pub fn ways(&self, cells: usize, except: Option<u16>) -> f64 {
        let colours =
            (0..self.used.len()).filter(|&colour| Some(colour) != except.map(usize::from));
        if self.selection.content().is_none() {
            return product(std::iter::repeat_n(
                (self.used.len() - usize::from(except.is_some())) as f64,
                cells,
            ));
        }
        // The commonest colour takes the cells that the others leave.
        let left = |colour: usize| self.left(colour).unwrap_or(0);
        let commonest = colours.clone().max_by_key(|&colour| left(colour));
        let copies =
            colours.filter(|&colour| Some(colour) != commonest).flat_map(|colour| 1..=left(colour));
        product(
            copies
                .zip(commonest.map_or(0, left) + 1..)
                .map(|(copy, cell)| cell as f64 / copy as f64),
        )
    }
}

/// A product of factors from 1 up, which stops once it is too large to matter.
fn product(mut factors: impl Iterator<Item = f64>) -> f64 {
    factors
        .try_fold(1.0, |product, factor| Some(product * factor).filter(|&product| product < 1e100))
        .unwrap_or(1e100)
}
