//! Holds a whole listing, to give it back by content and then by value.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use polya::{Action, BigUint};
use rustc_hash::FxHashMap;

use super::{Batch, Layout};
use crate::error::SORTED_BYTES;
use crate::{Colour, Error};

/// The colours used after colour 0, with their counts. It sorts as the rows of a breakdown do.
type Content = Vec<(Reverse<Colour>, u64)>;

const BATCH_BYTES: usize = 1 << 18;

pub(super) struct Sorter {
    action: Action,
    /// What each orbit is held as: its colours, with the most significant byte first, then its
    /// size.
    colour_bytes: usize,
    buckets: Vec<Vec<u8>>,
    by_content: BTreeMap<Content, usize>,
    /// The bucket of each content met, which is that of the first content equivalent to it.
    bucket_of: FxHashMap<Content, usize>,
    /// The sizes met, which entries name by their place.
    sizes: Vec<BigUint>,
    places: FxHashMap<BigUint, u32>,
    held: u64,
}

impl Sorter {
    pub(super) fn new(action: Action) -> Self {
        let colour_bytes = Layout::raw(1, action.colours()).width();
        Self {
            action,
            colour_bytes,
            buckets: Vec::new(),
            by_content: BTreeMap::new(),
            bucket_of: FxHashMap::default(),
            sizes: Vec::new(),
            places: FxHashMap::default(),
            held: 0,
        }
    }

    pub(super) fn entry_bytes(&self) -> usize {
        self.action.degree() * self.colour_bytes + size_of::<u32>()
    }

    /// Takes a batch in the raw layout.
    pub(super) fn hold(&mut self, batch: &Batch) -> Result<(), Error> {
        let raw = Layout::raw(self.action.degree(), self.action.colours());
        let (mut counts, mut content) = (vec![0; self.action.colours()], Content::new());
        for (place, (record, _)) in batch.iter().enumerate() {
            content.clear();
            for colour in raw.read(record).filter(|&colour| colour > 0) {
                content.extend((counts[usize::from(colour)] == 0).then_some((Reverse(colour), 0)));
                counts[usize::from(colour)] += 1;
            }
            content.sort_unstable_by_key(|&(Reverse(colour), _)| colour);
            content.iter_mut().for_each(|(Reverse(colour), count)| {
                *count = std::mem::take(&mut counts[usize::from(*colour)])
            });
            let bucket = self.bucket(&content)?;
            let bucket = &mut self.buckets[bucket];
            bucket.extend(record.chunks(self.colour_bytes).flat_map(|colour| colour.iter().rev()));
            let size = self
                .places
                .entry(batch.exact_size(place).unwrap_or_default())
                .or_insert_with_key(|size| {
                    self.sizes.push(size.clone());
                    self.sizes.len() as u32 - 1
                });
            bucket.extend(size.to_le_bytes());
        }
        self.held += (batch.len * self.entry_bytes()) as u64;
        Ok(SORTED_BYTES.check(self.held)?)
    }

    fn bucket(&mut self, content: &Content) -> Result<usize, Error> {
        if let Some(&bucket) = self.bucket_of.get(content) {
            return Ok(bucket);
        }
        let mut first = content.clone();
        if self.action.moves_colours() {
            let mut counts = vec![0; self.action.colours()];
            content
                .iter()
                .for_each(|&(Reverse(colour), count)| counts[usize::from(colour)] = count);
            counts[0] = self.action.degree() as u64 - counts.iter().sum::<u64>();
            let least = self.action.least_content(&counts)?.into_iter().enumerate().skip(1);
            first = least
                .filter(|&(_, count)| count > 0)
                .map(|(colour, count)| (Reverse(colour as Colour), count))
                .collect();
        }
        // The two keys and the bucket itself.
        self.held += 200 + 32 * content.len() as u64;
        let bucket = *self.by_content.entry(first).or_insert(self.buckets.len());
        self.buckets.resize_with(self.buckets.len().max(bucket + 1), Vec::new);
        self.bucket_of.insert(content.clone(), bucket);
        Ok(bucket)
    }

    pub(super) fn into_batches(
        mut self,
        layout: Layout,
        sizes: bool,
    ) -> impl Iterator<Item = Batch> + Send {
        let (entry_bytes, colour_bytes) = (self.entry_bytes(), self.colour_bytes);
        let (each, known) =
            (BATCH_BYTES / entry_bytes + 1, std::sync::Arc::new(std::mem::take(&mut self.sizes)));
        std::mem::take(&mut self.by_content).into_values().flat_map(move |bucket| {
            let (entries, layout) = (std::mem::take(&mut self.buckets[bucket]), layout.clone());
            let known = known.clone();
            let mut order = (0..(entries.len() / entry_bytes) as u32).collect_vec();
            order.sort_unstable_by_key(|&entry| {
                &entries[entry as usize * entry_bytes..][..entry_bytes]
            });
            (0..order.len()).step_by(each).map(move |first| {
                let (mut batch, mut array) = (Batch::default(), Vec::new());
                for &entry in order[first..].iter().take(each) {
                    let entry = &entries[entry as usize * entry_bytes..][..entry_bytes];
                    let (colours, size) =
                        entry.split_last_chunk().expect("an entry ends with its size");
                    array.clear();
                    array.extend(colours.chunks(colour_bytes).map(|bytes| {
                        bytes.iter().fold(0, |c: Colour, &b| c << 8 | Colour::from(b))
                    }));
                    layout.write(&array, &mut batch.records);
                    if sizes {
                        batch.large.push(
                            &mut batch.sizes,
                            known[u32::from_le_bytes(*size) as usize].clone(),
                        );
                    }
                    batch.len += 1;
                }
                batch
            })
        })
    }
}
