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
    /// The same filter, whatever the stabiliser.
    pub fn unconditional(&self) -> Self {
        Self { condition: Condition::default(), ..self.clone() }
    }
}
