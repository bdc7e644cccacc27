//! Collects the orbits that a search finds into batches, and keeps those whose stabilisers meet the
//! condition.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use polya::statement::Condition;

use super::Layout;
use crate::canon::Canon;
use crate::size::Large;
use crate::{Colour, Error, Orbits};

/// Some consecutive orbits of a listing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Batch {
    /// How many there are.
    pub len: usize,
    /// A record of each one's least array.
    pub records: Vec<u8>,
    /// The size of each, if sizes were asked for. One past 64 bits stands as `u64::MAX`.
    pub sizes: Vec<u64>,
    pub(crate) large: Large,
}

impl Batch {
    /// The size of one orbit, however large, if there is such an orbit and sizes were asked for.
    pub fn exact_size(&self, place: usize) -> Option<BigUint> {
        self.large.get(place).cloned().or_else(|| self.sizes.get(place).map(|&size| size.into()))
    }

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
    orbits: Orbits,
    /// Its order, where that fits.
    order: u64,
    layout: Arc<Layout>,
    sizes: bool,
    condition: Condition,
    /// The orders of the stabilisers that the condition might admit, and whether it admits 1.
    stabilisers: RangeInclusive<u64>,
    admits_the_trivial: bool,
    relabels: bool,
    canon: Canon,
    batch: Batch,
    /// The orbits met, filtered out or not.
    met: u64,
}

impl Sink {
    pub(super) fn new(
        orbits: &Orbits,
        layout: Layout,
        sizes: bool,
        condition: &Condition,
        relabels: bool,
    ) -> Result<Self, Error> {
        let order = orbits.order().to_u64().unwrap_or(u64::MAX);
        let least = condition.max_size.map_or(1, |size| order.div_ceil(size.max(1)));
        Ok(Self {
            orbits: orbits.clone(),
            order,
            layout: Arc::new(layout),
            sizes,
            condition: condition.clone(),
            stabilisers: least..=if condition.aperiodic { 1 } else { u64::MAX },
            admits_the_trivial: condition
                .admits_the_trivial(orbits.action().group().degree(), orbits.order())?,
            relabels,
            canon: Canon::default(),
            batch: Batch::default(),
            met: 0,
        })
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
        !self.relabels && (self.sizes || !self.condition.is_empty())
    }

    /// Whether the order of such a stabiliser is all that must be known of it.
    #[inline]
    pub(crate) fn judges_by_order(&self, stabiliser: u64) -> bool {
        stabiliser == 1 || !self.condition.looks_at_elements()
    }

    /// Meets so many orbits that are judged by the order of their stabilisers, and tells whether to
    /// write their records.
    #[inline]
    pub(crate) fn admit(&mut self, orbits: usize, stabiliser: u64) -> bool {
        self.met += orbits as u64;
        if !if stabiliser == 1 {
            self.admits_the_trivial
        } else {
            self.stabilisers.contains(&stabiliser)
        } {
            return false;
        }
        self.batch.len += orbits;
        if self.sizes {
            self.batch.sizes.resize(self.batch.len, self.order / stabiliser);
        }
        true
    }

    pub(crate) fn records(&mut self) -> (&Layout, &mut Vec<u8>) {
        (&self.layout, &mut self.batch.records)
    }

    /// Meets the least array of the search's group. The stabiliser's order matters only if
    /// stabilisers are needed.
    pub(crate) fn least_member(&mut self, least: &[Colour], stabiliser: u64) -> Result<(), Error> {
        if self.relabels || !self.judges_by_order(stabiliser) {
            return self.any_member(least);
        }
        if self.admit(1, stabiliser) {
            self.layout.write(least, &mut self.batch.records);
        }
        Ok(())
    }

    pub(crate) fn any_member(&mut self, array: &[Colour]) -> Result<(), Error> {
        self.member_with(array, None)
    }

    /// Meets an array, unless its stabiliser has another order than the one given.
    pub(crate) fn member_with(
        &mut self,
        array: &[Colour],
        order: Option<usize>,
    ) -> Result<(), Error> {
        self.canon.find(&self.orbits, array, self.condition.has_characters())?;
        let is_kept = match self.canon.tabled_stabiliser() {
            _ if order.is_some_and(|order| self.canon.stabiliser() != order.into()) => false,
            Some(stabiliser) if self.judges_by_order(stabiliser) => self.admit(1, stabiliser),
            _ => {
                // A class of stabilisers has been judged as a whole.
                let is_kept =
                    order.is_some() || self.canon.meets(&self.orbits, array, &self.condition)?;
                self.met += 1;
                self.batch.len += usize::from(is_kept);
                if is_kept && self.sizes {
                    self.batch
                        .large
                        .push(&mut self.batch.sizes, self.orbits.order() / self.canon.stabiliser());
                }
                is_kept
            }
        };
        if is_kept {
            self.layout.write(self.canon.least(), &mut self.batch.records);
        }
        Ok(())
    }
}
