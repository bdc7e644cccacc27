//! The group as columns: for each point, its image under every element.

use std::borrow::Cow;
use std::sync::OnceLock;

use fearless_simd::Level;
use perm::Elements;
use polya::Action;

use crate::error::{MAX_ORDER, MAX_TABLE};
use crate::{Colour, Error};

#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) action: Action,
    pub(crate) elements: Elements,
    pub(crate) level: Level,
    /// Each cell's column, formed when first needed. Empty if they would not all fit.
    columns: Vec<OnceLock<Vec<u32>>>,
    /// For each colour, what each element makes of it. Empty if no colour moves.
    recoloured: Vec<Vec<Colour>>,
    /// For each colour, what each element's inverse makes of it. Empty if no colour moves.
    restored: Vec<Vec<Colour>>,
    /// For each colour, the least that it can become. Empty if no colour moves.
    lowest: Vec<Colour>,
}

impl Table {
    /// Whether a group of this order can be held.
    pub(crate) fn fits(action: &Action, order: usize) -> bool {
        let moving = if action.moves_colours() { action.colours() } else { 0 };
        order <= MAX_ORDER && (moving * order) as u64 <= 2 * MAX_TABLE
    }

    /// Whether the table of a group of this order would keep the images of every cell.
    pub(crate) fn has_room_for_columns(action: &Action, order: usize) -> bool {
        action.degree() as u64 * order as u64 <= MAX_TABLE
    }

    /// The group must fit.
    pub(crate) fn new(action: Action, level: Level) -> Result<Self, Error> {
        let elements = action.group().elements()?;
        let (degree, order) = (action.degree(), elements.order());
        let fits = Self::has_room_for_columns(&action, order);
        let moving = if action.moves_colours() { action.colours() } else { 0 };

        let column = |colour| {
            elements
                .images(degree + colour)
                .into_iter()
                .map(|point| (point - degree as u32) as Colour)
                .collect()
        };
        let recoloured: Vec<Vec<Colour>> = (0..moving).map(column).collect();
        let mut restored = vec![vec![0; order]; moving];
        for (colour, images) in recoloured.iter().enumerate() {
            images.iter().enumerate().for_each(|(element, &image)| {
                restored[usize::from(image)][element] = colour as Colour
            });
        }
        let lowest = recoloured.iter().filter_map(|images| images.iter().copied().min()).collect();
        let columns = vec![OnceLock::new(); if fits { degree } else { 0 }];
        Ok(Self { action, elements, level, columns, recoloured, restored, lowest })
    }

    pub(crate) fn degree(&self) -> usize {
        self.action.degree()
    }

    pub(crate) fn colours(&self) -> usize {
        self.action.colours()
    }

    pub(crate) fn order(&self) -> usize {
        self.elements.order()
    }

    pub(crate) fn keeps_columns(&self) -> bool {
        self.columns.len() == self.degree()
    }

    pub(crate) fn moves_colours(&self) -> bool {
        !self.recoloured.is_empty()
    }

    /// As [`column`](Self::column), if columns are kept.
    #[inline]
    pub(crate) fn kept_column(&self, cell: usize) -> Option<&[u32]> {
        self.columns.get(cell).map(|column| &column.get_or_init(|| self.elements.images(cell))[..])
    }

    /// Where each element sends `cell`.
    #[inline]
    pub(crate) fn column(&self, cell: usize) -> Cow<'_, [u32]> {
        self.kept_column(cell).map_or_else(|| Cow::Owned(self.elements.images(cell)), Cow::Borrowed)
    }

    #[inline]
    pub(crate) fn recolour(&self, element: u32, colour: Colour) -> Colour {
        self.recoloured.get(usize::from(colour)).map_or(colour, |images| images[element as usize])
    }

    #[inline]
    pub(crate) fn restore(&self, element: u32, colour: Colour) -> Colour {
        self.restored.get(usize::from(colour)).map_or(colour, |images| images[element as usize])
    }

    /// The least colour that a symmetry makes of this one.
    pub(crate) fn lowest(&self, colour: Colour) -> Colour {
        self.lowest.get(usize::from(colour)).copied().unwrap_or(colour)
    }
}
