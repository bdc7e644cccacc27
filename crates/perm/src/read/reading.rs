//! Settles the first point and the degree, and builds the group that tokens describe.

use itertools::Itertools;

use super::facts::Facts;
use super::forms::{self, Document};
use super::named::{self, Named};
use super::tokens::{Token, unaccounted};
use super::written::{Written, fault};
use super::{doubts, dreadnaut};
use crate::error::checked_degree;
use crate::{Error, Perm, PermGroup};

/// A group that was read from text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generators {
    /// The group.
    pub group: PermGroup,
    /// The degree is only the largest point named, and some lower point is never named.
    pub degree_is_a_guess: bool,
    /// What was skipped, and which reading was taken where two are plausible.
    pub notes: Vec<String>,
    /// The text states the order or the number of generators, and the group agrees.
    pub(super) is_confirmed: bool,
}

/// What the caller says of the points.
#[derive(Clone, Copy, Default)]
pub(super) struct Given {
    pub(super) degree: Option<usize>,
    pub(super) zero_based: bool,
}

/// "line 3", or "lines 3, 4 and 20 more".
pub(super) fn listed(lines: Vec<usize>) -> String {
    const SHOWN: usize = 6;
    let lines = lines.into_iter().sorted().dedup().collect_vec();
    let more = lines.len().checked_sub(SHOWN + 1).map(|more| format!(" and {} more", more + 1));
    let plural = if lines.len() > 1 { "s" } else { "" };
    format!("line{plural} {}{}", lines.iter().take(SHOWN).format(", "), more.unwrap_or_default())
}

/// `skipped` holds the lines that are already known to be passed over.
pub(super) fn read(
    mut tokens: Vec<Token>,
    mut skipped: Vec<usize>,
    given: Given,
) -> Result<Generators, Error> {
    let (mut facts, mut notes) = (Facts::default(), Vec::new());
    let report = dreadnaut::take(&mut tokens, &mut facts)?;
    if let Some(parent) = named::take_parent(&mut tokens) {
        let line = parent.first().map_or(1, |token| token.line);
        match parent_degree(parent) {
            Some(degree) => facts.degree = Some((degree, line)),
            None => notes.push(format!(
                "line {line}: skipped the parent group, whose number of points is not plain"
            )),
        }
    }
    facts.read(&tokens, "")?;
    let named = named::read(&tokens, facts.degree.map(|(degree, _)| degree))?;
    let mut document = forms::read(&tokens)?;
    notes.append(&mut document.notes);
    notes.extend(doubts::cycles_without_commas(&mut document));
    unaccounted(&tokens, &mut skipped);
    skipped.append(&mut facts.skipped);
    if !skipped.is_empty() {
        notes.push(format!("{}: skipped numbers that belong to no generator", listed(skipped)));
    }
    // A group that is named beside generators is one that they lie in.
    let within = named.iter().filter(|named| !named.skips_points());
    facts.degree = facts.degree.or(within.map(|named| (named.degree(), named.line)).max());
    if let Some((given, (stated, line))) = given.degree.zip(facts.degree)
        && given as u64 != stated
    {
        notes.push(format!(
            "line {line}: the text states {stated} points, but `degree` gives {given}"
        ));
    }
    facts.orbits = facts.orbits.filter(|_| given.degree.is_none());

    let mut read = if document.generators.is_empty() && !named.is_empty() {
        of_names(&named, given.degree.or(facts.degree.map(|(degree, _)| degree as usize)))?
    } else {
        if document.generators.is_empty() && !facts.orders.iter().any(|(order, _)| order == "1") {
            let cause = "found no generators; write cycles such as (1,2,3)(4,5), or one row of images for each";
            return Err(fault(1, cause));
        }
        of_generators(&document, &facts, report.as_ref(), given)?
    };
    let is_subgroup = tokens.iter().any(|token| token.word() == "sub" || token.is_sign("!"));
    for named in named.iter().filter(|_| !is_subgroup && !document.generators.is_empty()) {
        if named.group(named.degree() as usize)?.order()? != read.group.order()? {
            notes.push(format!(
                "line {}: skipped this group, and read the smaller one that the generators make",
                named.line
            ));
        }
    }
    facts.check(&read.group, document.generators.len())?;
    read.is_confirmed = facts.identify_the_group();
    read.notes.splice(..0, notes);
    Ok(read)
}

fn parent_degree(parent: Vec<Token>) -> Option<u64> {
    let mut facts = Facts::default();
    facts.read(&parent, "").ok()?;
    if let Some((degree, _)) = facts.degree {
        return Some(degree);
    }
    let parent = read(parent, Vec::new(), Given::default()).ok()?;
    Some(parent.group.degree() as u64)
}

fn of_names(named: &[Named], degree: Option<usize>) -> Result<Generators, Error> {
    let points = degree.unwrap_or(named[0].degree() as usize);
    let points = checked_degree(points as u128, 2).map_err(|limit| fault(named[0].line, limit))?;
    let group = named[0].group(points)?;
    for other in &named[1..] {
        if other.group(points)?.generators() != group.generators() {
            return Err(second_group(other.line));
        }
    }
    let degree_is_a_guess = degree.is_none() && named[0].skips_points();
    Ok(Generators { group, degree_is_a_guess, notes: Vec::new(), is_confirmed: false })
}

fn second_group(line: usize) -> Error {
    fault(line, "a second, different group starts here; give one")
}

fn of_generators(
    document: &Document,
    facts: &Facts,
    report: Option<&dreadnaut::Report>,
    given: Given,
) -> Result<Generators, Error> {
    let (written, mut notes) = (&document.generators, Vec::new());
    let has_zero = written.iter().any(|generator| generator.points().any(|point| point == 0));
    let is_settled = given.zero_based || has_zero;
    let row_length = common_row_length(document, has_zero)?;
    let stated =
        given.degree.map(|degree| degree as u64).or(facts.degree.map(|(degree, _)| degree));
    let stated = stated.or(row_length);
    let build = |cycles_from_zero: bool| {
        let first_of =
            |g: &Written| u64::from(!(is_settled || cycles_from_zero && g.images().is_none()));
        let widest = written.iter().map(|g| (g.needs(first_of(g)), g.line)).max();
        let (needed, line) = widest.unwrap_or((0, 1));
        let on = |points: u64| {
            let degree =
                checked_degree(points.into(), written.len()).map_err(|limit| fault(line, limit))?;
            let perms: Vec<Perm> =
                written.iter().map(|g| g.permutation(first_of(g), degree)).try_collect()?;
            check_one_group(written, &perms)?;
            PermGroup::new(degree, perms)
        };
        let group = on(stated.unwrap_or(needed))?;
        // Orbits beyond those of the points that are named are fixed points after the last.
        let unnamed = facts.orbits.filter(|_| stated.is_none()).and_then(|(orbits, _)| {
            orbits.checked_sub(group.orbits().len() as u64).filter(|&more| more > 0)
        });
        unnamed.map_or(Ok(group), |more| on(needed.saturating_add(more)))
    };
    let group = match report.map(|report| report.origin) {
        None => build(document.zero_based)?,
        Some(Some(origin)) => build(origin == 0)?,
        Some(None) if is_settled || row_length.is_some() || written.is_empty() => build(true)?,
        // No 0 occurs: either that point is fixed, or dreadnaut was told to count from 1.
        Some(None) => match build(true) {
            Ok(group)
                if facts.orbits.is_none_or(|(orbits, _)| orbits == group.orbits().len() as u64) =>
            {
                notes.push("read points that count from 0, as dreadnaut's do; if they count from 1, put $=1 on a first line".to_owned());
                group
            }
            _ => build(false)?,
        },
    };
    let degree = group.degree();
    notes.extend(doubts::cycles_or_rows(document, degree, has_zero));
    if !is_settled && !document.zero_based && report.is_none() {
        notes.extend(doubts::sympy_or_textbook(document, degree));
    }
    let named = written.iter().flat_map(Written::points).unique().count();
    let is_known = stated.is_some()
        || document.names_its_last_point
        || report.is_some() && facts.orbits.is_some();
    Ok(Generators {
        group,
        degree_is_a_guess: !is_known && named < degree,
        notes,
        is_confirmed: false,
    })
}

/// A session may show one group several times, but two groups are no question that can be answered.
fn check_one_group(written: &[Written], perms: &[Perm]) -> Result<(), Error> {
    let in_calls = written.iter().zip(perms).filter(|(generator, _)| generator.group > 0);
    let calls = in_calls.into_group_map_by(|(generator, _)| generator.group);
    for call in calls.values().sorted_by_key(|call| std::cmp::Reverse(call[0].0.group)) {
        let others =
            written.iter().zip(perms).filter(|(g, _)| g.group != call[0].0.group && g.group > 0);
        let group =
            PermGroup::new(call[0].1.degree(), call.iter().map(|(_, perm)| (*perm).clone()))?;
        for (other, perm) in others {
            if !group.generators().contains(perm) && !group.contains(perm)? {
                return Err(second_group(other.line.max(call[0].0.line)));
            }
        }
    }
    Ok(())
}

/// The length of the rows of images, unless they may differ.
fn common_row_length(document: &Document, has_zero: bool) -> Result<Option<u64>, Error> {
    let rows = document.generators.iter().filter_map(|g| Some((g.images()?, g.line))).collect_vec();
    let Some(&(first, first_line)) = rows.first().filter(|_| !document.ragged) else {
        return Ok(None);
    };
    let Some((row, line)) = rows.iter().find(|(row, _)| row.len() != first.len()) else {
        return Ok(Some(first.len() as u64));
    };
    // GAP's lists of images count from 1, and stop at the last point that moves.
    let stops_early = |(row, _): &(&[u64], usize)| row.last() != Some(&(row.len() as u64));
    if document.in_bare_list && !has_zero && rows.iter().all(stops_early) {
        return Ok(None);
    }
    let (found, expected) = (row.len(), first.len());
    Err(fault(
        *line,
        format!("this row has {found} images, but the row on line {first_line} has {expected}"),
    ))
}
