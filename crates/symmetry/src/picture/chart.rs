//! A breakdown as a bar chart.

use itertools::Itertools;
use num_traits::ToPrimitive;
use polya::{BigUint, Row};
use work::Limit;

use super::{document, escaped};
use crate::{Colourings, Error};

const BARS: Limit = Limit::new("bars in a chart", 10_000);
const LONGEST_BAR: usize = 420;
const LINE: usize = 16;
const LETTER: usize = 8;
/// A longer count is shown by its first digits; the bar's tooltip has them all.
const MOST_DIGITS: usize = 24;

impl Colourings {
    /// The [`breakdown`](Self::breakdown) as a bar chart in SVG. Fails past the limit on bars.
    pub fn chart(&self) -> Result<String, Error> {
        let is_whole = !self.is_by_weight() && self.colours() != 2;
        let bar = |Row { key, orbits, .. }: Row<BigUint>| {
            let rest = is_whole.then(|| self.group().degree() as i64 - key.iter().sum::<i64>());
            (rest.iter().chain(&key).join(","), orbits)
        };
        let heading = if is_whole {
            "content"
        } else if self.is_by_weight() {
            "weight"
        } else {
            "ones"
        };
        bar_chart(self.group().name(), heading, self.breakdown()?.map_ok(bar))
    }
}

/// One bar for each key, as long as its count. Fails past the limit on bars.
pub fn bar_chart(
    title: &str,
    heading: &str,
    rows: impl Iterator<Item = Result<(String, BigUint), Error>>,
) -> Result<String, Error> {
    let rows: Vec<_> = rows.take(BARS.most as usize + 1).try_collect()?;
    BARS.check(rows.len())?;
    let most =
        rows.iter().map(|(_, count)| count.clone()).max().unwrap_or_default().max(1u32.into());
    let left = LETTER
        * (2 + rows.iter().map(|(key, _)| key.len()).chain([heading.len()]).max().unwrap_or(0));
    let key = |line: usize, text: &str| {
        format!(
            r#"<text x="{}" y="{}" text-anchor="end">{}</text>"#,
            left - LETTER,
            LINE * line + 20,
            escaped(text)
        )
    };
    let mut body = format!(
        r#"<g font-weight="bold">{}<text x="{left}" y="20">orbits</text></g>"#,
        key(0, heading)
    );
    let mut right = left + 8 * LETTER;
    for ((label, count), line) in rows.iter().zip(1..) {
        let length =
            (count * LONGEST_BAR / &most).to_usize().unwrap_or(0).max((count.bits() > 0).into());
        let digits = count.to_string();
        let shown = match digits.len() {
            ..=MOST_DIGITS => digits.clone(),
            length => format!("{}.{}e{}", &digits[..1], &digits[1..4], length - 1),
        };
        body += &format!(
            r##"
{}<rect class="bar" x="{left}" y="{}" width="{length}" height="12" fill="#0072b2"><title>{digits}</title></rect><text x="{}" y="{}" fill="#444">{shown}</text>"##,
            key(line, label),
            LINE * line + 10,
            left + length + 5,
            LINE * line + 20
        );
        right = right.max(left + length + LETTER * (shown.len() + 2));
    }
    Ok(document(title, (right, LINE * rows.len() + 32), "", &body))
}
