//! Finds where GAP may have broken a long permutation between two cycles.
//!
//! GAP marks such a break in no way. But it pads the numbers of a permutation to one width, starts
//! each cycle at its least point, puts the cycles in that order, and breaks only a full line.

use rustc_hash::FxHashSet;

/// GAP's lines hold at least this many characters.
const NARROWEST: usize = 17;
/// The lengths of a full line at GAP's default width.
const USUAL: std::ops::RangeInclusive<usize> = 70..=80;

/// At that width, GAP breaks no line that would end before this column.
const FULL: usize = 77;

/// A line that may go on with the generator before it.
pub(super) struct Break {
    pub(super) line: usize,
    /// That is the likelier reading.
    pub(super) likely: bool,
}

/// The cycles that start on one line, with the lines that they run on to.
struct Run<'a> {
    line: usize,
    /// Each cycle's numbers, padding and all.
    cycles: Vec<Vec<&'a str>>,
    last_length: usize,
    /// The generator ends here, as a comma or other text shows.
    closed: bool,
    labelled: bool,
}

fn runs(text: &str) -> Vec<Run<'_>> {
    let (mut runs, mut depth) = (Vec::<Run<'_>>::new(), 0);
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        let start = if depth > 0 { 0 } else { line.find('(').unwrap_or(line.len()) };
        if depth == 0 {
            let labelled = !line[..start].trim().is_empty();
            runs.push(Run {
                line: number,
                cycles: Vec::new(),
                last_length: 0,
                closed: false,
                labelled,
            });
        }
        let Some(run) = runs.last_mut() else { continue };
        run.last_length = line.trim_end().len();
        for piece in line[start..].trim_end().split_inclusive(['(', ')', ',']) {
            let field = piece.trim_end_matches(['(', ')', ',']);
            if let Some(cycle) =
                run.cycles.last_mut().filter(|_| depth > 0 && !field.trim().is_empty())
            {
                cycle.push(field);
            }
            run.closed |= depth == 0 && piece != "(";
            if piece.ends_with('(') {
                run.cycles.push(Vec::new());
                depth = 1;
            } else if piece.ends_with(')') {
                depth = 0;
            }
        }
    }
    runs
}

/// The breaks, by rising line.
pub(super) fn breaks(text: &str) -> Vec<Break> {
    // In a list, commas end the generators.
    if text.contains('[') {
        return Vec::new();
    }
    let runs = runs(text);
    let point = |field: &str| field.trim().parse::<u64>().ok();
    let fields = || runs.iter().flat_map(|run| run.cycles.iter().flatten());
    let is_even = |run: &Run<'_>| {
        // A field that starts a line may be indented, so only a narrow one tells.
        let widest = run.cycles.iter().flatten().map(|field| field.trim().len()).max();
        run.cycles.iter().flatten().all(|field| Some(field.len()) >= widest)
    };
    if !runs.iter().all(is_even) || fields().any(|field| point(field).is_none_or(|p| p == 0)) {
        return Vec::new();
    }
    let padded = runs
        .iter()
        .flat_map(|run| &run.cycles)
        .any(|c| c.first().is_some_and(|f| f.starts_with(' ')));
    let lines = text
        .lines()
        .filter(|line| line.contains([',', ')']) && !line.contains(char::is_alphabetic));
    let longest = lines.clone().map(|line| line.trim_end().len()).max().unwrap_or(0).max(NARROWEST);
    let width = if USUAL.contains(&longest) { longest.max(FULL) } else { longest };
    let is_full = USUAL.contains(&longest)
        || lines.clone().any(|line| line.matches('(').count() != line.matches(')').count());

    let (mut breaks, mut moved, mut largest) = (Vec::new(), FxHashSet::default(), None);
    for (run, next) in runs.iter().zip(runs.iter().skip(1)) {
        moved.extend(run.cycles.iter().flatten().map(|field| point(field)));
        largest = largest.max(run.cycles.iter().flatten().filter_map(|field| point(field)).max());
        let goes_on = run.cycles.last().zip(next.cycles.first()).is_some_and(|(last, first)| {
            let room = 1 + first.iter().map(|field| field.len() + 1).sum::<usize>();
            let alike = last.first().zip(first.first());
            alike.is_some_and(|(a, b)| a.len() == b.len() && point(a) < point(b))
                && first.len() > 1
                && run.last_length + room >= width
                && !next.cycles.iter().flatten().any(|field| moved.contains(&point(field)))
        });
        if goes_on && !run.closed && !next.labelled {
            // The generators of a direct product follow one another; one permutation's cycles
            // mingle.
            let mingles = next.cycles[0].first().and_then(|field| point(field)) < largest;
            let likely = (padded || is_full) && (mingles || is_full || run.cycles.len() > 1);
            breaks.push(Break { line: next.line, likely });
        } else {
            moved.clear();
            largest = None;
        }
    }
    breaks
}
