//! Collects the orbits that a search finds into batches, and filters them by size.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Layout;
use crate::canon::Canon;
use crate::table::Table;
use crate::{Colour, Error};

/// Some consecutive orbits of a listing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Batch {
    /// How many there are.
    pub len: usize,
    /// A record of each one's least array.
    pub records: Vec<u8>,
    /// The size of each, if sizes were asked for.
    pub sizes: Vec<u64>,
}

impl Batch {
    /// The record of each orbit, with its size if sizes were asked for.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], Option<u64>)> {
        let width = self.records.len().checked_div(self.len).unwrap_or(0);
        (0..self.len).map(move |place| {
            (&self.records[place * width..][..width], self.sizes.get(place).copied())
        })
    }
}

#[derive(Clone)]
pub(crate) struct Sink {
    /// The whole group, of which the search may use only the part that keeps the content.
    table: Arc<Table>,
    layout: Arc<Layout>,
    sizes: bool,
    stabilisers: RangeInclusive<u32>,
    relabels: bool,
    canon: Canon,
    batch: Batch,
    /// The orbits met, filtered out or not.
    met: u64,
}

impl Sink {
    pub(super) fn new(
        table: Arc<Table>,
        layout: Layout,
        sizes: bool,
        stabilisers: RangeInclusive<u32>,
        relabels: bool,
    ) -> Self {
        let layout = Arc::new(layout);
        Self {
            table,
            layout,
            sizes,
            stabilisers,
            relabels,
            canon: Canon::default(),
            batch: Batch::default(),
            met: 0,
        }
    }

    /// The batch so far, and the orbits met for it.
    pub(super) fn take(&mut self) -> (Batch, u64) {
        (std::mem::take(&mut self.batch), std::mem::take(&mut self.met))
    }

    pub(super) fn reserve(&mut self, bytes: usize) {
        self.batch.records.reserve(bytes);
        if self.sizes {
            self.batch.sizes.reserve(bytes / self.layout.width().max(1));
        }
    }

    /// Whether the least array of the search's group may not be the least of the whole group.
    pub(crate) fn relabels(&self) -> bool {
        self.relabels
    }

    pub(crate) fn needs_stabilisers(&self) -> bool {
        !self.relabels && (self.sizes || self.stabilisers != (1..=u32::MAX))
    }

    /// Meets so many orbits whose stabilisers have this order, and tells whether to write their
    /// records.
    #[inline]
    pub(crate) fn admit(&mut self, orbits: usize, stabiliser: u32) -> bool {
        self.met += orbits as u64;
        if !self.stabilisers.contains(&stabiliser) {
            return false;
        }
        self.batch.len += orbits;
        if self.sizes {
            let size = self.table.order() as u32 / stabiliser;
            self.batch.sizes.resize(self.batch.len, size.into());
        }
        true
    }

    pub(crate) fn records(&mut self) -> (&Layout, &mut Vec<u8>) {
        (&self.layout, &mut self.batch.records)
    }

    pub(crate) fn least_member(&mut self, least: &[Colour], stabiliser: u32) {
        if self.admit(1, stabiliser) {
            self.layout.write(least, &mut self.batch.records);
        }
    }

    pub(crate) fn any_member(&mut self, array: &[Colour]) -> Result<(), Error> {
        self.canon.find(&self.table, array)?;
        if self.admit(1, self.canon.ties.len() as u32) {
            self.layout.write(&self.canon.least, &mut self.batch.records);
        }
        Ok(())
    }
}
