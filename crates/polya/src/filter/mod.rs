//! Which colourings are wanted: a content, rules, and a condition on the stabiliser.

mod character;
mod condition;
mod rules;
mod stock;
mod tracker;

use std::sync::Arc;

pub use character::Character;
pub use condition::{Condition, Verdict};
pub use rules::{Bound, Mark, Rules};
pub use stock::Stock;
pub use tracker::Tracker;

use crate::Selection;

/// One half of a [`Problem`](crate::problem::Problem); the other is the symmetry.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    /// How often each colour is used.
    pub selection: Selection,
    /// They must be closed under the symmetry.
    pub rules: Arc<Rules>,
    /// What the stabiliser must be like.
    pub condition: Condition,
}

impl From<Selection> for Filter {
    fn from(selection: Selection) -> Self {
        Self { selection, ..Self::default() }
    }
}

impl Filter {
    /// The selection as bounds, by colour: those of its content, and those that every colour is
    /// used. Either list may be empty.
    pub fn selection_bounds(&self, colours: usize) -> (Vec<Bound>, Vec<Bound>) {
        let on = |colour, range| Bound::on_colour(None, colour, colours, range);
        let content = self.selection.content().into_iter().flatten().enumerate();
        let content = content.map(|(colour, &cells)| on(colour, (cells as i64, cells as i64)));
        let used = 0..if self.selection.exactly() { colours } else { 0 };
        (content.collect(), used.map(|colour| on(colour, (1, Bound::OPEN))).collect())
    }
}
