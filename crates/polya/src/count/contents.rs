//! Every content of a number of cells, in the order of a breakdown.

/// Contents by rising counts of colours 1, 2 and so on. Colour 0 takes the rest.
pub(super) struct Contents {
    next: Option<Vec<u64>>,
    /// Every colour has at least this many cells.
    least: u64,
    /// Only contents whose counts rise from colour 1 on, with colour 0 the largest.
    rising: bool,
}

impl Contents {
    pub(super) fn new(cells: u64, colours: usize, least: u64, rising: bool) -> Self {
        let spare =
            cells.checked_sub(least * colours as u64).filter(|&spare| colours > 0 || spare == 0);
        let first = |spare: u64| {
            (0..colours).map(|colour| if colour == 0 { least + spare } else { least }).collect()
        };
        Self { next: spare.map(first), least, rising }
    }

    fn after(&self, content: &[u64]) -> Option<Vec<u64>> {
        // The cells of colour 0 and of the colours from the one that grows.
        let mut pool = *content.first()?;
        for colour in (1..content.len()).rev() {
            pool += content[colour];
            let grown = content[colour] + 1;
            let floor = if self.rising { grown } else { self.least };
            let later = (content.len() - colour - 1) as u64;
            if let Some(rest) = pool
                .checked_sub(floor.saturating_mul(later).saturating_add(grown))
                .filter(|&rest| rest >= floor)
            {
                let mut next = content.to_vec();
                next[colour + 1..].fill(floor);
                (next[0], next[colour]) = (rest, grown);
                return Some(next);
            }
        }
        None
    }
}

impl Iterator for Contents {
    type Item = Vec<u64>;

    fn next(&mut self) -> Option<Vec<u64>> {
        let content = self.next.take()?;
        self.next = self.after(&content);
        Some(content)
    }
}
