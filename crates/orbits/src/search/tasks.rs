//! Cuts a search tree into shards, and a shard into tasks whose output is small.

use std::ops::RangeInclusive;

use super::{Cursor, Tree};
use crate::Error;

/// Each shard is made of many subtrees, which evens out their sizes.
const PIECES_PER_SHARD: RangeInclusive<u64> = 32..=512;
/// Every shard walks past the pieces of all the others, about a million a second. So past this
/// many in all, shards get fewer.
const PIECES: u64 = 1 << 19;
/// No subtree of more arrays than this goes to one shard, however large the listing.
const LARGEST_PIECE: f64 = 1e15;
/// A task is handed on after this many nodes, full or not, so that output starts soon.
const PATIENCE: usize = 4096;

/// The paths to the subtrees of one task.
pub(crate) type Task = Vec<Vec<u64>>;

pub(crate) struct Tasks<T> {
    cursor: Cursor<T>,
    at_root: bool,
    task_arrays: f64,
    piece_arrays: f64,
    /// This shard, from 0, and the number of shards.
    shard: (u64, u64),
    pieces_seen: u64,
    /// The depth of the piece that the cursor is in.
    piece_depth: Option<usize>,
}

impl<T: Tree> Tasks<T> {
    pub(crate) fn new(tree: T, order: f64, task_arrays: f64, shard: (u64, u64)) -> Self {
        let piece_arrays = match shard {
            (_, 1) => f64::INFINITY,
            (_, shards) => {
                let each =
                    (PIECES / shards).clamp(*PIECES_PER_SHARD.start(), *PIECES_PER_SHARD.end());
                (tree.arrays_below() / order / shards as f64 / each as f64).min(LARGEST_PIECE)
            }
        };
        Self {
            cursor: Cursor::new(tree),
            at_root: true,
            task_arrays,
            piece_arrays,
            shard,
            pieces_seen: 0,
            piece_depth: None,
        }
    }

    /// Deals pieces by the golden ratio, which no pattern in the tree keeps step with.
    fn next_piece_is_ours(&mut self) -> bool {
        let fraction = self.pieces_seen.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.pieces_seen += 1;
        (u128::from(fraction) * u128::from(self.shard.1)) >> 64 == u128::from(self.shard.0)
    }
}

impl<T: Tree> Iterator for Tasks<T> {
    type Item = Result<Task, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut task, mut arrays) = (Task::new(), 0.0);
        for _ in 0..PATIENCE {
            if !std::mem::take(&mut self.at_root) {
                match self.cursor.advance(0) {
                    Ok(true) => {}
                    Ok(false) if task.is_empty() => return None,
                    // After an interruption the cursor goes on where it stopped.
                    Ok(false) | Err(Error::Count(polya::Error::Interrupted(_))) => break,
                    Err(error) => return Some(Err(error)),
                }
            }
            let (depth, below, is_leaf) = (
                self.cursor.path.len(),
                self.cursor.tree.arrays_below(),
                self.cursor.tree.is_leaf(),
            );
            self.piece_depth = self.piece_depth.filter(|&piece| piece < depth);
            if self.piece_depth.is_none() && (is_leaf || below <= self.piece_arrays) {
                if !self.next_piece_is_ours() {
                    self.cursor.skip_subtree();
                    continue;
                }
                self.piece_depth = Some(depth);
            }
            if self.piece_depth.is_some() && (is_leaf || below <= self.task_arrays) {
                task.push(self.cursor.path.clone());
                self.cursor.skip_subtree();
                arrays += below;
                if arrays >= self.task_arrays {
                    break;
                }
            }
        }
        Some(Ok(task))
    }
}
