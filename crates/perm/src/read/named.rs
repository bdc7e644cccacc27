//! Groups that a text names, such as `Sym(4)`, and the parent of a subgroup.

use itertools::Itertools;

use super::tokens::{Bracket, Kind, RANGE, Token};
use super::written::fault;
use crate::error::checked_degree;
use crate::{Error, Perm, PermGroup};

type Family = fn(usize) -> Result<PermGroup, Error>;

fn family(name: &str) -> Option<Family> {
    Some(match name.trim_end_matches("group").trim_end_matches("permutation") {
        "sym" | "symmetric" => PermGroup::symmetric,
        "alt" | "alternating" => PermGroup::alternating,
        "cyclic" => PermGroup::cyclic,
        _ => return None,
    })
}

/// A family's group on some of the points, which count from 1.
pub(super) struct Named {
    family: Family,
    points: Vec<u64>,
    pub(super) line: usize,
}

impl Named {
    fn new(family: Family, first: u64, last: u64, line: usize) -> Result<Self, Error> {
        checked_degree(last.into(), 2).map_err(|limit| fault(line, limit))?;
        Ok(Self { family, points: (first..=last).collect(), line })
    }

    pub(super) fn degree(&self) -> u64 {
        self.points.iter().copied().max().unwrap_or(0)
    }

    pub(super) fn skips_points(&self) -> bool {
        self.degree() != self.points.len() as u64
    }

    pub(super) fn group(&self, degree: usize) -> Result<PermGroup, Error> {
        let own = (self.family)(self.points.len())?;
        let place = |point: &usize| (self.points[*point] as usize).wrapping_sub(1);
        let moved = |g: &Perm| {
            Perm::from_cycles(degree, g.cycles().iter().map(|c| c.iter().map(place).collect_vec()))
        };
        let generators: Result<Vec<_>, _> = own.generators().iter().map(moved).collect();
        let cause = format!("the points of this group must be distinct, and from 1 to {degree}");
        let generators = generators.map_err(|_| fault(self.line, cause))?;
        Ok(PermGroup::new(degree, generators)?.with_known_order(own.known_order()))
    }
}

/// Every group that stands outside the brackets, as a call or in Sage's or Magma's words.
pub(super) fn read(tokens: &[Token], degree: Option<u64>) -> Result<Vec<Named>, Error> {
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if let Some((call, family)) = token.bracket().and_then(|b| Some((b, family(&b.head)?))) {
            found.push(of_call(family, call, token.line)?);
            token.account();
        } else if !token.word().is_empty()
            && tokens.get(at + 1).is_some_and(|next| next.word() == "group")
        {
            let rest = tokens[at..].split(Token::starts_line).next().unwrap_or_default();
            found.extend(of_words(rest, degree)?);
        }
    }
    Ok(found)
}

fn of_call(family: Family, call: &Bracket, line: usize) -> Result<Named, Error> {
    let significant = |token: &&Token| !token.starts_line() && !token.is_sign(",");
    let arguments = call.items.iter().filter(significant).filter(|t| t.word() != "ispermgroup");
    let unreadable =
        || fault(line, format!("'{}' takes a number of points, or a list of them", call.head));
    let only = arguments.exactly_one().map_err(|_| unreadable())?;
    let Some(list) = only.bracket() else {
        return Named::new(family, 1, only.number().ok_or_else(unreadable)?, line);
    };
    let items = list.items.iter().filter(significant).collect_vec();
    match items.iter().map(|token| &token.kind).collect_vec()[..] {
        [&Kind::Number(first), Kind::Separator(RANGE), &Kind::Number(last)] => {
            Named::new(family, first, last, line)
        }
        _ => {
            let points = items.iter().map(|token| token.number()).collect::<Option<_>>();
            Ok(Named { family, points: points.ok_or_else(unreadable)?, line })
        }
    }
}

/// "Symmetric group of order 4! as a permutation group", or "... on a set of cardinality 4".
fn of_words(line: &[Token], degree: Option<u64>) -> Result<Option<Named>, Error> {
    let says = |word: &str| line.iter().any(|token| token.word() == word);
    let name = line[0].word();
    let at = line.iter().position(|token| token.word() == "order").filter(|_| says("permutation"));
    let number = at.and_then(|at| line.get(at + 1)?.number());
    let is_factorial = line.iter().any(|token| token.is_sign("!"));
    let (family, points) = match (name, number) {
        ("dihedral", Some(order @ 6..)) => (Some(PermGroup::dihedral as Family), Some(order / 2)),
        ("cyclic", Some(_)) => (family(name), number),
        ("symmetric" | "alternating", Some(_)) if is_factorial => (family(name), number),
        ("symmetric" | "alternating", _) if says("cardinality") || says("degree") => {
            (family(name), degree)
        }
        _ => (None, None),
    };
    let Some((family, points)) = family.zip(points) else { return Ok(None) };
    line.iter().filter(|token| token.is_numeric()).for_each(Token::account);
    Named::new(family, 1, points, line[0].line).map(Some)
}

/// Takes out the parent in Sage's "Subgroup generated by [..] of (..)" or GAP's `Subgroup(..,
/// [..])`.
pub(super) fn take_parent(tokens: &mut Vec<Token>) -> Option<Vec<Token>> {
    for token in tokens.iter_mut() {
        if let Kind::Bracket(call) = &mut token.kind
            && &*call.head == "subgroup"
            && let Some(comma) = call.items.iter().position(|item| item.is_sign(","))
        {
            return Some(call.items.drain(..=comma).collect());
        }
    }
    let start = tokens.iter().position(|token| token.word() == "subgroup")?;
    let is_parent = |(of, next): (&Token, &Token)| {
        of.word() == "of"
            && next.bracket().is_some_and(|b| b.items.iter().any(|t| t.word().ends_with("group")))
    };
    let at = start + 1 + tokens[start..].iter().tuple_windows().position(is_parent)?;
    match tokens.remove(at).kind {
        Kind::Bracket(parent) => Some(parent.items),
        _ => None,
    }
}
