//! A contact sheet of arrays, in SVG.

use std::collections::BTreeMap;
use std::fmt::Write;

use itertools::Itertools;
use orbits::{Colour, Listing, Orbit};
use polya::{Action, BigUint};
use work::Limit;

use super::{CELLS, Drawing, document};
use crate::{Colourings, Error};

const COLOURS: Limit = Limit::new("colours in a picture", 100);
const WIDTH: usize = 760;
const MARGIN: usize = 14;
const LINE: usize = 18;

/// Arrays drawn side by side and grouped by content. It prints as an SVG document.
pub struct Sheet {
    action: Action,
    cells: Drawing,
    has_tiles: bool,
    title: String,
    sizes: bool,
    by_content: BTreeMap<Vec<u64>, Vec<Orbit>>,
    len: u64,
}

impl Colourings {
    /// An empty sheet for these arrays, which shows each orbit's size if `sizes` is true.
    pub fn sheet(&self, sizes: bool) -> Result<Sheet, Error> {
        let action = self.orbits()?.action().clone();
        COLOURS.check(self.colours())?;
        let cells = Drawing::new(self.group(), action.colours(), self.tiles(), 1.0)?;
        Ok(Sheet {
            action,
            cells,
            has_tiles: self.tiles().is_some(),
            title: self.group().name().to_owned(),
            sizes,
            by_content: BTreeMap::new(),
            len: 0,
        })
    }
}

impl Sheet {
    /// Fails if so many arrays would pass the limit on cells in a picture.
    pub fn check_room(&self, arrays: impl Into<BigUint>) -> Result<(), Error> {
        Ok(CELLS.check(arrays.into() * self.action.degree().max(4))?)
    }

    /// Adds one array. Fails if it is malformed, or past the limit on cells.
    pub fn add(&mut self, orbit: Orbit) -> Result<(), Error> {
        self.check_room(self.len + 1)?;
        let colours = self.action.colours();
        let count = |colour| orbit.least.iter().filter(|&&c| c == colour as Colour).count() as u64;
        let content = (0..colours).map(count).collect_vec();
        polya::Selection::all()
            .with_content(content.clone())
            .is_possible(self.action.degree() as u64, colours as u64)?;
        let key = self.action.least_content(&content)?.into_iter().skip(1).collect();
        self.by_content.entry(key).or_default().push(orbit);
        self.len += 1;
        Ok(())
    }

    /// Adds a whole listing, in sorted order. Fails at once if it cannot fit.
    pub fn add_listing(&mut self, listing: &Listing) -> Result<(), Error> {
        self.check_room(listing.expected_len().unwrap_or_default())?;
        listing.clone().sorted(false).iter()?.try_for_each(|orbit| self.add(orbit?))?;
        self.by_content.values_mut().for_each(|orbits| orbits.sort());
        Ok(())
    }

    fn heading(&self, key: &[u64], arrays: usize) -> String {
        let rest = self.action.degree() as u64 - key.iter().sum::<u64>();
        let content = match key {
            [1] if !self.has_tiles => "1 one".to_owned(),
            [ones] if !self.has_tiles => format!("{ones} ones"),
            _ => format!("content {}", [rest].iter().chain(key).join(",")),
        };
        format!("{content}: {arrays}")
    }
}

impl std::fmt::Display for Sheet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (array_width, array_height) = self.cells.extent();
        let label_width = if self.sizes {
            7 * self
                .by_content
                .values()
                .flatten()
                .map(|o| o.exact_size().to_string().len())
                .max()
                .unwrap_or(0)
        } else {
            0
        };
        let step = array_width.max(label_width) + MARGIN;
        let row_height = array_height + MARGIN + if self.sizes { LINE - 6 } else { 0 };
        let page = WIDTH.max(step + MARGIN);
        let each_row = (page - MARGIN) / step;

        // Small groups share a line, each under its own heading.
        let mut body = String::new();
        let (mut x, mut y, mut bottom, mut right) = (MARGIN, MARGIN, MARGIN, MARGIN);
        for (key, orbits) in &self.by_content {
            let heading = self.heading(key, orbits.len());
            let width = (step * orbits.len().min(each_row)).max(7 * heading.len() + MARGIN);
            if x + width > page && x > MARGIN {
                (x, y) = (MARGIN, bottom);
            }
            writeln!(body, r#"<text x="{x}" y="{}">{heading}</text>"#, y + LINE - 7)?;
            for (place, orbit) in orbits.iter().enumerate() {
                let (left, top) =
                    (x + place % each_row * step, y + LINE + place / each_row * row_height);
                write!(body, r#"<g class="array" transform="translate({left} {top})">"#)?;
                self.cells.draw(&orbit.least, &mut body)?;
                if self.sizes {
                    write!(
                        body,
                        r##"<text y="{}" fill="#666" font-size="10">{}</text>"##,
                        array_height + 12,
                        orbit.exact_size()
                    )?;
                }
                body.push_str("</g>\n");
                bottom = bottom.max(top + row_height);
            }
            right = right.max(x + width);
            x += width + MARGIN;
        }
        f.write_str(&document(&self.title, (right, bottom), &self.cells.definitions(), &body))
    }
}
