//! A set of keys of equal length, numbered in the order of their arrival.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

#[derive(Debug)]
pub(crate) struct Keys {
    words: usize,
    keys: Vec<u64>,
    numbers: HashTable<u32>,
}

#[inline]
fn hash(key: &[u64]) -> u64 {
    key.iter().fold(0, |hash: u64, &word| FxBuildHasher.hash_one(hash.rotate_left(29) ^ word))
}

impl Keys {
    pub(crate) fn new(words: usize) -> Self {
        Self { words, keys: Vec::new(), numbers: HashTable::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.len() * (8 * self.words + 8)
    }

    pub(crate) fn clear(&mut self) {
        self.keys.clear();
        self.numbers.clear();
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> &[u64] {
        &self.keys[number * self.words..][..self.words]
    }

    /// The key's number, which is the old length if it is new.
    #[inline]
    pub(crate) fn insert(&mut self, key: &[u64]) -> usize {
        let (next, keys, words) = (self.len() as u32, &self.keys, self.words);
        let stored = |&number: &u32| &keys[number as usize * words..][..words];
        let is_same = |number: &u32| stored(number).iter().zip(key).all(|(a, b)| a == b);
        match self.numbers.entry(hash(key), is_same, |number| hash(stored(number))) {
            Entry::Occupied(entry) => *entry.get() as usize,
            Entry::Vacant(entry) => {
                entry.insert(next);
                self.keys.extend_from_slice(key);
                next as usize
            }
        }
    }
}
