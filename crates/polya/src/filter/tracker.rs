//! Keeps an array within a filter as it grows cell by cell.

use std::sync::Arc;

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Filter, Rules, Stock};

/// Random descents that go into an estimate, if the array is short.
const PROBES: usize = 400;
/// The most cells that those descents colour between them.
const PROBED_CELLS: usize = 200_000;

/// A bound that a cell counts towards.
#[derive(Clone, Copy)]
struct Share {
    bound: u32,
    /// The range that the sum must lie in after this cell, given what the later ones can add.
    range: (i64, i64),
}

/// The rules, filed by the place at which each can be judged.
#[derive(Default)]
struct Schedule {
    order: Vec<u32>,
    /// By place: the patterns that end there, as the last colour and the pattern's number.
    patterns: Vec<Vec<(u32, u32)>>,
    shares: Vec<Vec<Share>>,
    is_impossible: bool,
}

/// An array under construction. A push costs about the rules that name its cell.
#[derive(Clone)]
pub struct Tracker {
    rules: Arc<Rules>,
    schedule: Arc<Schedule>,
    stock: Stock,
    colours: usize,
    cells: Vec<u16>,
    len: usize,
    sums: Vec<i64>,
}

impl Tracker {
    /// For an array whose cells will be coloured in this order.
    pub fn new(filter: &Filter, colours: usize, order: Vec<u32>) -> Self {
        let (rules, degree) = (Arc::clone(&filter.rules), order.len());
        let mut place = vec![0; degree];
        order.iter().enumerate().for_each(|(own, &cell)| place[cell as usize] = own);
        let lists = if rules.is_empty() { 0 } else { degree };
        let mut schedule = Schedule {
            order,
            patterns: vec![Vec::new(); lists],
            shares: vec![Vec::new(); lists],
            is_impossible: false,
        };
        let mut banned = vec![Vec::new(); lists];
        for (number, pattern) in (0..).zip(rules.patterns()) {
            let Some(&(cell, colour)) =
                pattern.iter().max_by_key(|&&(cell, _)| place[cell as usize])
            else {
                schedule.is_impossible = true;
                continue;
            };
            schedule.patterns[place[cell as usize]].push((colour, number));
            banned[cell as usize].extend((pattern.len() == 1).then_some(colour as usize));
        }
        schedule.patterns.iter_mut().for_each(|patterns| patterns.sort_unstable());
        for (number, bound) in (0..).zip(rules.bounds()) {
            let mut range = bound.range;
            for cell in bound.cells(degree).sorted_by_key(|&cell| std::cmp::Reverse(place[cell])) {
                schedule.shares[place[cell]].push(Share { bound: number, range });
                let allowed =
                    (0..colours).filter(|colour| banned[cell].binary_search(colour).is_err());
                let (least, most) = allowed
                    .map(|colour| bound.weights[colour])
                    .minmax()
                    .into_option()
                    .unwrap_or((0, 0));
                range = (range.0 - most, range.1 - least);
            }
            schedule.is_impossible |= !(range.0..=range.1).contains(&0);
        }
        let (stock, sums) = (Stock::new(&filter.selection, colours), vec![0; rules.bounds().len()]);
        Self {
            rules,
            schedule: Arc::new(schedule),
            stock,
            colours,
            cells: vec![0; degree],
            len: 0,
            sums,
        }
    }

    /// Whether the rules fail before any cell is coloured.
    pub fn is_impossible(&self) -> bool {
        self.schedule.is_impossible
    }

    /// Colours the next cell, unless that breaks a rule or leaves no way to keep one.
    #[inline]
    pub fn push(&mut self, colour: u16) -> bool {
        self.cells[self.schedule.order[self.len] as usize] = colour;
        let allowed =
            self.keeps_rules(colour) && self.stock.take(colour, self.cells.len() - self.len - 1);
        if allowed {
            self.add(colour, 1);
            self.len += 1;
        }
        allowed
    }

    #[inline]
    fn keeps_rules(&self, colour: u16) -> bool {
        let Some(patterns) = self.schedule.patterns.get(self.len) else { return true };
        let first = patterns.partition_point(|&(last, _)| last < u32::from(colour));
        let mut ending =
            patterns[first..].iter().take_while(|&&(last, _)| last == u32::from(colour));
        let occurs = |&(_, number): &(u32, u32)| {
            let mut marks = self.rules.patterns()[number as usize].iter();
            marks.all(|&(cell, colour)| u32::from(self.cells[cell as usize]) == colour)
        };
        let fits = |share: &Share| {
            let bound = share.bound as usize;
            let sum = self.sums[bound] + self.rules.bounds()[bound].weights[usize::from(colour)];
            share.range.0 <= sum && sum <= share.range.1
        };
        self.schedule.shares[self.len].iter().all(fits) && !ending.any(occurs)
    }

    #[inline]
    fn add(&mut self, colour: u16, sign: i64) {
        for share in self.schedule.shares.get(self.len).into_iter().flatten() {
            let bound = share.bound as usize;
            self.sums[bound] += sign * self.rules.bounds()[bound].weights[usize::from(colour)];
        }
    }

    /// Takes back the last cell. Panics if there is none.
    #[inline]
    pub fn pop(&mut self) {
        self.len -= 1;
        let colour = self.cells[self.schedule.order[self.len] as usize];
        self.add(colour, -1);
        self.stock.give_back(colour);
    }

    /// How many cells are coloured.
    #[inline]
    pub fn coloured(&self) -> usize {
        self.len
    }

    /// The array. Cells that are not yet coloured hold anything.
    #[inline]
    pub fn cells(&self) -> &[u16] {
        &self.cells
    }

    /// The colours that are left.
    #[inline]
    pub fn stock(&self) -> &Stock {
        &self.stock
    }

    /// What each bound has added up to so far.
    pub fn sums(&self) -> &[i64] {
        &self.sums
    }

    /// Roughly the ways to go on, given the [shares](Self::shares_that_keep_the_rules).
    pub fn ways(&self, shares: &[f64]) -> f64 {
        let share = if shares[self.len] > 0.0 { shares[self.len] } else { 1.0 };
        (self.stock.ways(self.cells.len() - self.len, None) * share).max(1.0)
    }

    /// For each number of cells coloured, roughly the share of the stock's ways to go on that keep
    /// the rules. It is Knuth's estimate from seeded random descents, alike on every machine. The
    /// first is 0 if no descent came through.
    pub fn shares_that_keep_the_rules(&self) -> Vec<f64> {
        let degree = self.cells.len();
        if self.rules.is_empty() {
            return vec![1.0; degree + 1];
        }
        let (mut tracker, mut random) = (self.clone(), Xoshiro256PlusPlus::seed_from_u64(0));
        let mut reached = vec![0.0; degree + 1];
        for _ in 0..(PROBED_CELLS / (degree * self.colours + 1)).clamp(8, PROBES) {
            let mut share = 1.0;
            reached[0] += share;
            while tracker.len < degree {
                // With a content, a colour is as likely as it has cells left.
                let weight =
                    |tracker: &Self, colour: usize| tracker.stock.left(colour).unwrap_or(1);
                let all: u64 = (0..self.colours).map(|colour| weight(&tracker, colour)).sum();
                let mut fits =
                    |&colour: &usize| tracker.push(colour as u16).then(|| tracker.pop()).is_some();
                let open = (0..self.colours).filter(&mut fits).collect_vec();
                let kept: u64 = open.iter().map(|&colour| weight(&tracker, colour)).sum();
                if kept == 0 {
                    break;
                }
                let mut ticket = random.random_range(0..kept);
                let is_drawn = |&&colour: &&usize| {
                    ticket.checked_sub(weight(&tracker, colour)).map(|rest| ticket = rest).is_none()
                };
                let drawn = open.iter().find(is_drawn).map_or(0, |&colour| colour as u16);
                tracker.push(drawn);
                share = (share * kept as f64 / all as f64).max(f64::MIN_POSITIVE);
                reached[tracker.len] += share;
            }
            (0..tracker.len).for_each(|_| tracker.pop());
        }
        let deepest = reached.iter().copied().rfind(|&share| share > 0.0).unwrap_or(1.0);
        let mut shares =
            reached.iter().map(|&share| (deepest / share.max(deepest)).min(1.0)).collect_vec();
        shares[0] = reached[degree] / reached[0];
        shares
    }
}
