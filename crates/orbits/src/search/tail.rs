//! The last cells of an array, in all their colourings at once, with one bit for each *ending*.
//!
//! Endings that add the same to every exact sum share a block, so a fixed content looks at no
//! ending that it cannot use. With two ones to place in three cells, the block is `011`, `101`,
//! `110`, and "the first cell is 1" is the mask 0, 1, 1.

use itertools::Itertools;
use polya::statement::{Bound, Filter, Mark, Tracker};
use rustc_hash::FxHashMap;

use crate::list::Layout;
use crate::{Colour, Error};

/// Larger blocks take longer to write out, which only a very long listing repays.
const BLOCK_LIMITS: (usize, usize) = (2048, 8192);
const MOST_ENDINGS: usize = 1 << 16;
const MOST_CELLS: usize = 48;
const MOST_BYTES: usize = 12 << 20;

/// The bits of 256 endings.
pub(super) type Chunk = [u64; 4];

#[derive(Default)]
pub(super) struct Block {
    pub(super) len: usize,
    pub(super) all: Vec<Chunk>,
    /// By cell and colour: the endings that have it.
    pub(super) masks: Vec<Chunk>,
    /// By loose bound: each sum, with the endings that add it.
    sums: Vec<Vec<(i64, Vec<Chunk>)>>,
    /// The endings, end to end, as colours and as the ends of records.
    pub(super) colours: Vec<Colour>,
    pub(super) records: Vec<u8>,
}

/// Where a tracker keeps a bound's sum.
#[derive(Clone, Copy)]
enum Source {
    Content(usize),
    Used(usize),
    Rule(usize),
}

pub(super) struct Tail {
    /// Its first cell.
    pub(super) first: usize,
    colours: usize,
    exact: Vec<(Source, i64)>,
    loose: Vec<(Source, (i64, i64))>,
    /// The patterns that end here and begin earlier.
    crossing: Vec<(Vec<Mark>, Vec<Mark>)>,
    blocks: FxHashMap<Vec<i64>, Block>,
}

/// An ending, with what it adds to each bound.
type Ending = (Vec<Colour>, Vec<i64>);

fn bounds(filter: &Filter, colours: usize) -> Vec<(Source, Bound)> {
    let (content, used) = filter.selection_bounds(colours);
    let content = (0..).map(Source::Content).zip(content);
    let used = (0..).map(Source::Used).zip(used);
    let rules = filter
        .rules
        .bounds()
        .iter()
        .enumerate()
        .map(|(number, bound)| (Source::Rule(number), bound.clone()));
    content.chain(used).chain(rules).collect()
}

fn key(bounds: &[(Source, Bound)], sums: &[i64]) -> Vec<i64> {
    bounds
        .iter()
        .zip(sums)
        .filter(|((_, bound), _)| bound.range.0 == bound.range.1)
        .map(|(_, &sum)| sum)
        .collect()
}

/// The endings that begin one cell earlier and break no rule by themselves, in rising order.
fn longer(
    endings: &[Ending],
    cell: usize,
    colours: usize,
    filter: &Filter,
    bounds: &[(Source, Bound)],
) -> Vec<Ending> {
    let patterns = filter.rules.patterns();
    let from = |cell: usize| {
        patterns
            .partition_point(|pattern| pattern.first().is_none_or(|mark| (mark.0 as usize) < cell))
    };
    let (patterns, mut longer) = (&patterns[from(cell)..from(cell + 1)], Vec::new());
    let reach = |(_, bound): &(Source, Bound)| {
        let (earlier, has_cell) = bound.cells.as_ref().map_or((cell, true), |cells| {
            cells
                .binary_search(&(cell as u32))
                .map_or_else(|place| (place, false), |place| (place, true))
        });
        let (low, high) = bound.weights.iter().copied().minmax().into_option().unwrap_or((0, 0));
        (has_cell, bound.range.0 - high * earlier as i64..=bound.range.1 - low * earlier as i64)
    };
    let reaches = bounds.iter().map(reach).collect_vec();
    for (colour, (rest, sums)) in (0..colours).cartesian_product(endings) {
        let ending = [&[colour as Colour], &rest[..]].concat();
        let added = bounds
            .iter()
            .zip(&reaches)
            .map(|((_, bound), reach)| if reach.0 { bound.weights[colour] } else { 0 });
        let sums = sums.iter().zip(added).map(|(sum, added)| sum + added).collect_vec();
        let occurs = |pattern: &Vec<Mark>| {
            pattern.iter().all(|&(at, colour)| u32::from(ending[at as usize - cell]) == colour)
        };
        if sums.iter().zip(&reaches).all(|(sum, reach)| reach.1.contains(sum))
            && !patterns.iter().any(occurs)
        {
            longer.push((ending, sums));
        }
    }
    longer
}

fn mask(len: usize, has: impl Fn(usize) -> bool) -> Vec<Chunk> {
    let mut mask = vec![Chunk::default(); len.div_ceil(256)];
    (0..len).for_each(|ending| {
        mask.as_flattened_mut()[ending / 64] |= u64::from(has(ending)) << (ending % 64)
    });
    mask
}

impl Tail {
    /// The longest tail of at most `most` endings that is within the limits.
    pub(super) fn new(
        filter: &Filter,
        degree: usize,
        colours: usize,
        layout: &Layout,
        most: usize,
    ) -> Result<Self, Error> {
        let (most, largest_block) =
            (most.min(MOST_ENDINGS), (most / 512).clamp(BLOCK_LIMITS.0, BLOCK_LIMITS.1));
        let mut bounds =
            if colours <= most.min(256) { bounds(filter, colours) } else { Vec::new() };
        let reach = degree.saturating_sub(MOST_CELLS) as u32;
        bounds.retain(|(_, bound)| {
            bound.cells.as_ref().is_none_or(|cells| cells.last().is_some_and(|&last| last >= reach))
        });
        let (mut first, mut endings) = (degree, vec![(Vec::new(), vec![0; bounds.len()])]);
        while colours <= most.min(256)
            && degree - first < MOST_CELLS.min(degree / 2)
            && endings.len() * colours * (bounds.len() + 8) <= MOST_BYTES
        {
            work::checkpoint()?;
            let longer = longer(&endings, first - 1, colours, filter, &bounds);
            let blocks = longer.iter().map(|(_, sums)| key(&bounds, sums)).counts();
            let bytes = blocks.len() * (degree - first + 1) * colours * size_of::<Chunk>()
                + longer.len() * (8 * bounds.len() + 3 * (degree - first));
            if longer.len() > most
                || bytes > MOST_BYTES
                || blocks.values().any(|&len| len > largest_block)
            {
                break;
            }
            (first, endings) = (first - 1, longer);
        }
        let (mut exact, mut loose) = (Vec::new(), Vec::new());
        for &(source, Bound { range, .. }) in &bounds {
            if range.0 == range.1 {
                exact.push((source, range.0))
            } else {
                loose.push((source, range))
            }
        }
        let block = |endings: Vec<Ending>| {
            let len = endings.len();
            let marks = (0..degree - first).cartesian_product(0..colours);
            let by_sum = |bound: usize| {
                let sums = endings.iter().map(|(_, sums)| sums[bound]).sorted_unstable().dedup();
                sums.map(|sum| (sum, mask(len, |ending| endings[ending].1[bound] == sum))).collect()
            };
            let (mut records, mut record) = (Vec::new(), layout.template().to_vec());
            let start = layout.start_of(first);
            for (ending, _) in &endings {
                record[start..].copy_from_slice(&layout.template()[start..]);
                layout.add(&mut record, first, ending);
                records.extend_from_slice(&record[start..]);
            }
            Block {
                len,
                all: mask(len, |_| true),
                masks: marks
                    .flat_map(|(cell, colour)| {
                        mask(len, |ending| usize::from(endings[ending].0[cell]) == colour)
                    })
                    .collect(),
                sums: bounds
                    .iter()
                    .positions(|(_, bound)| bound.range.0 != bound.range.1)
                    .map(by_sum)
                    .collect(),
                colours: endings.iter().flat_map(|(ending, _)| ending).copied().collect(),
                records,
            }
        };
        let blocks = endings.into_iter().into_group_map_by(|(_, sums)| key(&bounds, sums));
        let split = |pattern: &Vec<Mark>| {
            pattern.iter().partition::<Vec<Mark>, _>(|mark| (mark.0 as usize) < first)
        };
        let crossing = filter
            .rules
            .patterns()
            .iter()
            .map(split)
            .filter(|(early, late)| !early.is_empty() && !late.is_empty())
            .collect();
        Ok(Self {
            first,
            colours,
            exact,
            loose,
            crossing,
            blocks: blocks.into_iter().map(|(key, endings)| (key, block(endings))).collect(),
        })
    }

    /// The endings of a block that give a cell a colour.
    #[inline(always)]
    pub(super) fn having<'a>(&self, block: &'a Block, cell: usize, colour: Colour) -> &'a [Chunk] {
        &block.masks[self.mask_start(block, cell, colour)..][..block.all.len()]
    }

    /// Where those lie among the block's masks.
    #[inline(always)]
    pub(super) fn mask_start(&self, block: &Block, cell: usize, colour: Colour) -> usize {
        let mask =
            cell.wrapping_sub(self.first).wrapping_mul(self.colours).wrapping_add(colour.into());
        mask.wrapping_mul(block.all.len())
    }

    /// The block that can follow the cells so far. `alive` gets its endings that keep the rules.
    #[inline(always)]
    pub(super) fn after(
        &self,
        tracker: &Tracker,
        key: &mut Vec<i64>,
        alive: &mut Vec<Chunk>,
        spare: &mut Vec<Chunk>,
    ) -> Option<&Block> {
        let stock = tracker.stock();
        let lacking = |source: Source, wanted: i64| match source {
            Source::Content(colour) => stock.left(colour).unwrap_or(0) as i64,
            Source::Used(colour) => wanted - i64::from(!stock.is_missing(colour)),
            Source::Rule(number) => wanted - tracker.sums()[number],
        };
        key.clear();
        key.extend(self.exact.iter().map(|&(source, wanted)| lacking(source, wanted)));
        let block = self.blocks.get(key)?;
        alive.clone_from(&block.all);
        for (&(source, (least, most)), sums) in self.loose.iter().zip(&block.sums) {
            let range = lacking(source, least)..=lacking(source, most);
            sums.iter()
                .filter(|(sum, _)| !range.contains(sum))
                .for_each(|(_, endings)| combine(alive, endings, |a, b| a & !b));
        }
        for (early, late) in &self.crossing {
            if early
                .iter()
                .all(|&(cell, colour)| u32::from(tracker.cells()[cell as usize]) == colour)
            {
                spare.clone_from(alive);
                late.iter().for_each(|&(cell, colour)| {
                    combine(spare, self.having(block, cell as usize, colour as Colour), |a, b| {
                        a & b
                    })
                });
                combine(alive, spare, |a, b| a & !b);
            }
        }
        Some(block)
    }
}

#[inline(always)]
pub(super) fn combine(mask: &mut [Chunk], other: &[Chunk], join: impl Fn(u64, u64) -> u64) {
    for (chunk, other) in mask.iter_mut().zip(other) {
        *chunk = std::array::from_fn(|word| join(chunk[word], other[word]));
    }
}

#[inline(always)]
pub(super) fn is_empty(mask: &[Chunk]) -> bool {
    mask.iter()
        .fold(Chunk::default(), |any, chunk| std::array::from_fn(|word| any[word] | chunk[word]))
        == Chunk::default()
}
