//! Texts that can be read in two ways. Each function settles one, and returns a note on it.

use itertools::Itertools;

use super::forms::Document;
use super::written::Written;

/// `(1234),(13)` is the textbooks' way with fewer than ten points, but `(13)` may also name a
/// fixed point.
pub(super) fn cycles_without_commas(document: &mut Document) -> Option<String> {
    let is_packed = |g: &Written| {
        g.cycles().iter().all(|cycle| cycle.len() == 1) && g.widths.iter().any(|&width| width > 1)
    };
    let is_idle = |g: &&Written| g.images().is_none() && g.cycles().iter().all(|c| c.len() < 2);
    let (packed, others): (Vec<_>, Vec<_>) = document.generators.iter().partition(|g| is_packed(g));
    if document.zero_based || others.iter().flat_map(|g| g.points()).any(|point| point > 9) {
        return None;
    }
    let (line, number) = (packed.first()?.line, packed[0].points().max()?);
    let is_mixed = !others.iter().all(is_idle);
    let is_lone_pair = packed.iter().flat_map(|g| &g.widths).eq([&2]);
    if is_lone_pair && (is_mixed || !number.to_string().chars().all_unique()) {
        return Some(format!(
            "line {line}: read ({number}) as the fixed point {number}; for a cycle, put a comma between its points"
        ));
    }
    document.generators.iter_mut().filter(|g| is_packed(g)).for_each(Written::split_digits);
    (is_mixed || is_lone_pair).then(|| format!(
        "line {line}: read ({number}) as a cycle of single digits; for a fixed point, leave it out and give `degree`"
    ))
}

/// `[(0,1,2),(0,2,1)]` is Sage's way to write cycles, and Python's way to write rows of images.
pub(super) fn cycles_or_rows(document: &Document, degree: usize, has_zero: bool) -> Option<String> {
    let generators = &document.generators;
    let is_row = |g: &Written| matches!(g.cycles(), [only] if only.len() == degree) && g.group == 0;
    let moves_as_row = |g: &Written| !g.points().is_sorted();
    let plausible = (document.in_bare_list || has_zero) && !document.zero_based;
    (plausible && generators.iter().all(is_row) && generators.iter().any(moves_as_row)).then(|| {
        "read the round brackets as cycles; for rows of images, write square brackets".to_owned()
    })
}

/// SymPy prints `(5)(1 2)` for a permutation of six points that count from 0, and
/// `[[1, 2]]` as its cyclic form.
pub(super) fn sympy_or_textbook(document: &Document, degree: usize) -> Option<String> {
    let leads_with_last =
        |g: &Written| g.cycles().first().is_some_and(|c| c[..] == [degree as u64]);
    let generators = &document.generators;
    let is_printed =
        generators.iter().any(leads_with_last) && !generators.iter().any(|g| g.has_commas);
    (is_printed || document.in_bare_list && document.has_square_cycles).then(|| {
        format!(
            "read {degree} points that count from 1; SymPy's count from 0, which `zero_based` gives"
        )
    })
}
