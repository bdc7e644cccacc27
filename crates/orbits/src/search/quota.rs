//! Keeps a growing array within a selection.

use polya::Selection;

use crate::Colour;

#[derive(Clone)]
pub(crate) struct Quota {
    selection: Selection,
    used: Vec<u64>,
    /// The colours that must yet appear.
    missing: usize,
}

impl Quota {
    pub(crate) fn new(selection: &Selection, colours: usize) -> Self {
        let missing = if selection.exactly() { colours } else { 0 };
        Self { selection: selection.clone(), used: vec![0; colours], missing }
    }

    /// Uses a colour once, unless that leaves no way to fill the `remaining` cells.
    #[inline]
    pub(crate) fn take(&mut self, colour: Colour, remaining: usize) -> bool {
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

    #[inline]
    pub(crate) fn give_back(&mut self, colour: Colour) {
        self.used[usize::from(colour)] -= 1;
        self.missing += usize::from(self.is_missing(colour.into()));
    }

    /// The cells of this colour still to come, if the content is fixed.
    #[inline]
    pub(crate) fn left(&self, colour: usize) -> Option<u64> {
        self.selection.content().map(|content| content[colour] - self.used[colour])
    }

    #[inline]
    pub(crate) fn is_missing(&self, colour: usize) -> bool {
        self.selection.exactly() && self.used[colour] == 0
    }

    pub(crate) fn is_free(&self) -> bool {
        self.missing == 0 && self.selection.content().is_none()
    }

    /// At most how many ways there are to fill so many cells, with any colour but `except`.
    pub(crate) fn ways(&self, cells: usize, except: Option<Colour>) -> f64 {
        let colours =
            (0..self.used.len()).filter(|&colour| Some(colour) != except.map(usize::from));
        if self.selection.content().is_none() {
            return product(std::iter::repeat_n(
                (self.used.len() - usize::from(except.is_some())) as f64,
                cells,
            ));
        }
        let copies = colours.flat_map(|colour| 1..=self.left(colour).unwrap_or(0));
        product(copies.zip(1..).map(|(copy, cell): (u64, u64)| cell as f64 / copy as f64))
    }
}

/// A product of factors from 1 up, which stops once it is too large to matter.
pub(super) fn product(mut factors: impl Iterator<Item = f64>) -> f64 {
    factors
        .try_fold(1.0, |product, factor| Some(product * factor).filter(|&product| product < 1e100))
        .unwrap_or(1e100)
}
