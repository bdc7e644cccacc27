//! Arrays as records of bytes.

use crate::{Colour, Error};

/// How a listing writes each array: a record of fixed width, in which each cell's colour is added
/// to one byte of a template. So `0` in the template gives digits, and zero bytes give raw colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    template: Vec<u8>,
    places: Vec<usize>,
    /// The byte after each place takes the colour's upper byte.
    wide: bool,
}

impl Layout {
    /// A template, with the byte for each cell. For at most 256 colours.
    ///
    /// Fails unless the places rise and lie within the template.
    pub fn new(template: Vec<u8>, places: Vec<usize>) -> Result<Self, Error> {
        let valid = places.iter().chain([&template.len()]).is_sorted_by(|a, b| a < b);
        if valid { Ok(Self { template, places, wide: false }) } else { Err(Error::InvalidLayout) }
    }

    /// The colours alone: one byte each, or past 256 colours two, the lower first.
    pub fn raw(degree: usize, colours: usize) -> Self {
        let size = if colours > 256 { 2 } else { 1 };
        Self {
            template: vec![0; size * degree],
            places: (0..degree).map(|cell| size * cell).collect(),
            wide: size == 2,
        }
    }

    /// No bytes at all, for a listing that is only counted.
    pub fn none() -> Self {
        Self::raw(0, 0)
    }

    /// The bytes in a record.
    pub fn width(&self) -> usize {
        self.template.len()
    }

    pub(crate) fn template(&self) -> &[u8] {
        &self.template
    }

    /// Where the bytes of the cells from this one on begin.
    pub(crate) fn start_of(&self, cell: usize) -> usize {
        self.places.get(cell).copied().unwrap_or(self.width())
    }

    pub(crate) fn suits(&self, degree: usize, colours: usize) -> bool {
        self.places.is_empty() || self.places.len() == degree && (self.wide || colours <= 256)
    }

    /// Adds the colours of the cells from `first_cell` on to a record.
    #[inline]
    pub(crate) fn add(&self, record: &mut [u8], first_cell: usize, colours: &[Colour]) {
        for (&place, colour) in self.places.iter().skip(first_cell).zip(colours) {
            let [low, high] = colour.to_le_bytes();
            record[place] = record[place].wrapping_add(low);
            if self.wide {
                record[place + 1] = high;
            }
        }
    }

    /// Appends the record of an array. Cells beyond the layout's are left out.
    pub fn write(&self, array: &[Colour], records: &mut Vec<u8>) {
        let start = records.len();
        records.extend_from_slice(&self.template);
        self.add(&mut records[start..], 0, array);
    }

    /// Appends the record of an array that is 0 but for some cells.
    #[inline]
    pub(crate) fn write_marks(
        &self,
        marks: impl Iterator<Item = (usize, Colour)>,
        records: &mut Vec<u8>,
    ) {
        let start = records.len();
        records.extend_from_slice(&self.template);
        marks.for_each(|(cell, colour)| self.add(&mut records[start..], cell, &[colour]));
    }

    /// The colours in a record. Panics if it is shorter than the width.
    pub fn read<'a>(&'a self, record: &'a [u8]) -> impl Iterator<Item = Colour> + 'a {
        self.places.iter().map(|&place| {
            let high = if self.wide { record[place + 1] } else { 0 };
            Colour::from_le_bytes([record[place].wrapping_sub(self.template[place]), high])
        })
    }
}
