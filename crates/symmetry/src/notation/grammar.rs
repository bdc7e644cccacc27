//! The grammar: a sum of products of atoms.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use polya::CycleIndex;
use toroid::{Axis, Family, Plane, Surface};

use super::cursor::Cursor;
use super::numbers::{self, SIZE_HINT};
use super::{Notation, hints, source};
use crate::expression::Expression;
use crate::group::Sources;
use crate::{Error, Group};

pub(super) const MAX_NESTING: usize = 64;
const MAX_ATOMS: usize = 1000;

const FAMILIES: [(char, Family); 7] = [
    ('C', Family::Cyclic),
    ('D', Family::Dihedral),
    ('F', Family::Reversal),
    ('E', Family::Trivial),
    ('S', Family::Symmetric),
    ('A', Family::Alternating),
    ('Z', Family::Cyclic),
];
/// Other programs' names for the families, the longer first.
const FAMILY_WORDS: [(&str, char); 6] = [
    ("symmetricgroup", 'S'),
    ("alternatinggroup", 'A'),
    ("cyclicpermutationgroup", 'C'),
    ("cyclicgroup", 'C'),
    ("sym", 'S'),
    ("alt", 'A'),
];
const CALLS: [&str; 9] =
    ["pairs", "arcs", "subsets", "tuples", "wreath", "hypercube", "torus", "cylinder", "grid"];
/// Other programs' words, after which the generator reader takes over.
const FOREIGN: [&str; 5] = ["group", "subgroup", "permutation", "permgroup", "cycles"];

pub(super) const GROUP_HINT: &str = "a group is C, D, F, E, S or A with a number of points, as in D8xD8; or generators, \
    as in '(1,2,3),(1,2)' or @file; or a construction, as in 'pairs(S5)', 'torus(4,4,p4m)' or cube.faces";
const JOIN_HINT: &str =
    "join groups with x, for the axes of an array, or with +, to set them side by side";
const CALL_HINT: &str = "write pairs(G), arcs(G), subsets(G,r), tuples(G,r), wreath(G,H), hypercube(n), or \
    torus(m,n,P) and likewise cylinder and grid; square brackets keep generators together, as in wreath([(1,2)],[(1,2,3)])";
pub(super) const SIMPLER_HINT: &str =
    "write the group more simply, or give its generators in a file";

/// An expression with its tidied notation.
pub(super) struct Part {
    pub(super) expression: Expression,
    pub(super) name: String,
}

pub(super) struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    notation: &'a Notation,
    pub(super) sources: Sources,
    nesting: usize,
    atoms: usize,
    transposed: bool,
    has_generators: bool,
    used_variables: BTreeSet<char>,
}

pub(super) fn parse(text: &str, notation: &Notation) -> Result<Group, Error> {
    if hints::names_a_crystal(text) {
        return Err(Error::Options(hints::crystal(text.trim())));
    }
    let (sources, used_variables) = Default::default();
    let cursor = Cursor::new(text);
    let mut parser = Parser {
        cursor,
        notation,
        sources,
        nesting: 0,
        atoms: 0,
        transposed: false,
        has_generators: false,
        used_variables,
    };
    let Part { expression, mut name } = parser.sum()?;
    if parser.cursor.peek().is_some() {
        return Err(parser.cursor.expected("the end of the group", JOIN_HINT));
    }
    if notation.transpose && !parser.transposed {
        let hint = "`transpose` lets equal axes trade places, as in D4xD4; on a torus or grid use cm, cmm or p4m";
        return Err(
            cursor.fault(format!("`transpose` needs two equal axes, and {name} has none"), hint)
        );
    }
    if !parser.has_generators && (notation.degree.is_some() || notation.zero_based) {
        let option = if notation.zero_based { "`zero_based`" } else { "`degree`" };
        return Err(Error::Options(format!(
            "{option} applies to generators, and {name} is not given by any"
        )));
    }
    let mut variables = notation.variables.keys();
    if let Some(idle) = variables.find(|&&name| {
        name != 'k' && !notation.spare.contains(&name) && !parser.used_variables.contains(&name)
    }) {
        return Err(Error::Options(format!(
            "the variable {idle} has a range, but {} does not use it",
            text.trim()
        )));
    }
    if notation.transpose {
        name.push_str(" --transpose");
    }
    Group::new(expression, name, parser.sources)
}

fn joined(parts: Vec<Part>, sign: &str, join: impl FnOnce(Vec<Expression>) -> Expression) -> Part {
    match parts.into_iter().exactly_one() {
        Ok(only) => only,
        Err(parts) => {
            let (names, expressions): (Vec<_>, Vec<_>) =
                parts.map(|part| (part.name, part.expression)).unzip();
            // A file's name runs on unless a space ends it.
            let sign = if names.iter().any(|name| name.starts_with('@')) {
                format!(" {sign} ")
            } else {
                sign.to_owned()
            };
            Part { name: names.join(&sign), expression: join(expressions) }
        }
    }
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<Part, Error> {
        if self.nesting == MAX_NESTING {
            return Err(self.cursor.fault(
                format!("the notation is nested more than {MAX_NESTING} deep"),
                SIMPLER_HINT,
            ));
        }
        self.nesting += 1;
        let mut parts = vec![self.product()?];
        while self.cursor.eat("+").is_some() {
            parts.push(self.product()?);
        }
        self.nesting -= 1;
        self.sources.notes.extend(hints::parts_of_one_body(
            parts.iter().map(|part| (&part.expression, &part.name)),
        ));
        Ok(joined(parts, "+", Expression::Sum))
    }

    fn product(&mut self) -> Result<Part, Error> {
        let mut axes = vec![self.atom()?];
        while self.cursor.eat("xX×*✕").is_some() || self.cursor.eat_word(&["\\times"]).is_some()
        {
            axes.push(self.atom()?);
        }
        let names = axes.iter().map(|axis| &axis.name).collect_vec();
        let interchangeable =
            self.notation.transpose.then(|| toroid::equal_axes(&names).ok()).flatten();
        self.transposed |= interchangeable.is_some();
        Ok(joined(axes, "x", |axes| Expression::Product(axes, interchangeable.unwrap_or_default())))
    }

    fn atom(&mut self) -> Result<Part, Error> {
        self.atoms += 1;
        if self.atoms > MAX_ATOMS {
            return Err(self
                .cursor
                .fault(format!("the notation has more than {MAX_ATOMS} parts"), SIMPLER_HINT));
        }
        let start = self.cursor;
        if self.cursor.eat("@").is_some() {
            return self.file();
        }
        if starts_a_cycle(self.cursor) {
            return self.cycles();
        }
        if self.cursor.eat("(").is_some() {
            let inner = self.sum()?;
            self.cursor.expect(')', JOIN_HINT)?;
            let is_compound =
                matches!(inner.expression, Expression::Sum(_) | Expression::Product(..));
            return Ok(Part {
                name: if is_compound { format!("({})", inner.name) } else { inner.name },
                ..inner
            });
        }
        if matches!(self.cursor.peek(), Some('[' | '{')) || self.cursor.eat_word(&FOREIGN).is_some()
        {
            self.cursor.take_bracketed();
            return self.inline_generators(start);
        }
        if let Some(word) = self.cursor.eat_word(&FAMILY_WORDS.map(|(word, _)| word)) {
            let mut argument = self.cursor;
            if argument.eat("(").is_some() && argument.eat_word(&["[", "ispermgroup"]).is_some() {
                self.cursor.take_bracketed();
                return self.inline_generators(start);
            }
            return self.member(FAMILY_WORDS[word].1);
        }
        if self.cursor.eat("<⟨").is_some() {
            let generators = self.cycles()?;
            self.cursor.eat(">⟩").ok_or_else(|| self.cursor.expected("'>'", GROUP_HINT))?;
            return Ok(generators);
        }
        if let Some(call) = self.cursor.eat_word(&CALLS) {
            return self.call(CALLS[call]);
        }
        if let Some(object) = self.object()? {
            return Ok(object);
        }
        if let Some(error) =
            hints::point_group(start, |letter| self.notation.variables.contains_key(&letter))
        {
            return Err(error);
        }
        self.family()
    }

    fn family(&mut self) -> Result<Part, Error> {
        let start = self.cursor;
        let letter = start.peek().map(|c| c.to_ascii_uppercase());
        let word = start.clone().take_while(|c| c.is_alphabetic() && !"xX".contains(c));
        let family =
            FAMILIES.into_iter().find(|&(own, _)| Some(own) == letter && word.chars().count() <= 2);
        let Some((letter, _)) = family else {
            return Err(match letter {
                Some('0'..='9') => hints::bare_sizes(start),
                _ if word.is_empty() => start.expected("a group", GROUP_HINT),
                _ => start.fault(
                    format!("unknown group '{}'", start.clone().take_while(char::is_alphanumeric)),
                    GROUP_HINT,
                ),
            });
        };
        self.cursor.take(1);
        self.member(letter)
    }

    /// The number of points that follows a family's name.
    fn member(&mut self, letter: char) -> Result<Part, Error> {
        let family = FAMILIES
            .into_iter()
            .find(|&(own, _)| own == letter)
            .map_or(Family::Cyclic, |(_, family)| family);
        let letter = if family == Family::Cyclic { 'C' } else { letter };
        self.cursor.eat("_");
        let bracket = self.cursor.eat("{([");
        let points = self.size(bracket.is_some())?;
        if let Some(open) = bracket {
            self.cursor.expect(
                match open {
                    '{' => '}',
                    '[' => ']',
                    _ => ')',
                },
                SIZE_HINT,
            )?;
        }
        Ok(Part {
            expression: Expression::Named(Axis::new(family, points)),
            name: format!("{letter}{points}"),
        })
    }

    /// A number among a call's arguments.
    pub(super) fn number(&mut self) -> Result<u64, Error> {
        self.size(true)
    }

    /// Outside brackets a `+` joins groups, so only within them is there a sum of numbers.
    fn size(&mut self, is_bracketed: bool) -> Result<u64, Error> {
        let start = self.cursor;
        let value = numbers::read(&mut self.cursor, is_bracketed, &mut |name| {
            self.used_variables.insert(name);
            self.notation.variables.get(&name).copied()
        })?;
        value.try_into().map_err(|_| start.fault(format!("this size comes to {value}"), SIZE_HINT))
    }

    fn call(&mut self, word: &str) -> Result<Part, Error> {
        self.cursor.expect('(', CALL_HINT)?;
        let (expression, arguments) = match word {
            "hypercube" => self.number().map(|n| (Expression::Hypercube(n), n.to_string()))?,
            "torus" => self.plane(Surface::Torus)?,
            "cylinder" => self.plane(Surface::Cylinder)?,
            "grid" => self.plane(Surface::Grid)?,
            _ => self.construction(word)?,
        };
        self.cursor.expect(')', CALL_HINT)?;
        let part = Part { expression, name: format!("{word}({arguments})") };
        match part.expression {
            Expression::Hypercube(n) => self.hypercube_parts(n, part),
            _ => Ok(part),
        }
    }

    fn construction(&mut self, word: &str) -> Result<(Expression, String), Error> {
        let Part { expression: base, name } = self.sum()?;
        match word {
            "pairs" => return Ok((Expression::Subsets(Box::new(base), 2), name)),
            "arcs" => return Ok((Expression::Arcs(Box::new(base)), name)),
            _ => self.cursor.expect(',', CALL_HINT)?,
        }
        if word == "wreath" {
            let outer = self.sum()?;
            return Ok((
                Expression::Wreath(Box::new([base, outer.expression])),
                format!("{name},{}", outer.name),
            ));
        }
        let r = self.number()?;
        let build = if word == "subsets" { Expression::Subsets } else { Expression::Tuples };
        Ok((build(Box::new(base), r), format!("{name},{r}")))
    }

    fn plane(&mut self, surface: Surface) -> Result<(Expression, String), Error> {
        let rows = self.number()?;
        self.cursor.expect(',', CALL_HINT)?;
        let columns = self.number()?;
        self.cursor.expect(',', CALL_HINT)?;
        let start = self.cursor;
        let fault = |error: toroid::Error| match error {
            toroid::Error::Count(limit) => limit.into(),
            error => start.fault(
                format!("{error}{}", hints::plane_group(start)),
                "P names the turns and mirrors, from p1 for none to p4m for all of a square's",
            ),
        };
        let symmetry = self.cursor.take_while(char::is_alphanumeric).parse().map_err(fault)?;
        let plane = Plane::new(surface, rows, columns, symmetry).map_err(fault)?;
        Ok((Expression::Plane(plane), format!("{rows},{columns},{symmetry}")))
    }

    /// Cycles run on, with or without commas, for as long as more cycles follow.
    fn cycles(&mut self) -> Result<Part, Error> {
        let start = self.cursor;
        let mut next = start;
        while starts_a_cycle(next) {
            next.take_bracketed();
            self.cursor = next;
            next.eat(",;");
        }
        self.inline_generators(start)
    }

    fn inline_generators(&mut self, start: Cursor<'_>) -> Result<Part, Error> {
        let text = self.cursor.since(start);
        let expression = self.generators(text, "the generators").map_err(|error| match error {
            perm::Error::Text { cause, .. } => start.fault(
                cause,
                "write each generator as disjoint cycles, as in '(1,2,3)(4,5),(1,2)'",
            ),
            other => other.into(),
        })?;
        // Not tidied: line breaks and indents can decide where a generator ends.
        Ok(Part { expression, name: text.trim().to_owned() })
    }

    fn generators(&mut self, text: &str, origin: &str) -> Result<Expression, perm::Error> {
        let read = perm::read_generators(text, self.notation.degree, self.notation.zero_based)?;
        self.has_generators = true;
        if read.degree_is_a_guess {
            let degree = read.group.degree();
            self.sources.notes.push(format!("assuming {degree} points for {origin}, though some are never named; `degree` states the number"));
        }
        self.sources.notes.extend(read.notes.iter().map(|note| format!("{origin}: {note}")));
        Ok(Expression::Generated(read.group))
    }

    /// The name and text of the file after an `@`.
    pub(super) fn file_text(&mut self) -> Result<(&'a str, Arc<str>), Error> {
        let start = self.cursor;
        let name = source::name_at(start.rest(), |name| self.notation.files.contains_key(name));
        if name.is_empty() {
            return Err(
                start.expected("a file name", "write @generators.txt, or @- for standard input")
            );
        }
        self.cursor.take(name.len());
        let text = match self.notation.files.get(name).or(self.sources.files.get(name)) {
            Some(text) => Arc::clone(text),
            None => source::read(name)?,
        };
        self.sources.files.insert(name.to_owned(), Arc::clone(&text));
        Ok((name, text))
    }

    fn file(&mut self) -> Result<Part, Error> {
        let (name, text) = self.file_text()?;
        hints::other_file(name, &text)?;
        let expression = match source::index_json(&text)? {
            Some(json) => CycleIndex::from_json(json).map(Expression::Stored).map_err(Error::from),
            None => self.generators(&text, &source::shown(name)).map_err(Error::from),
        };
        let expression = expression.map_err(|error| Error::InFile {
            name: source::shown(name),
            source: Box::new(error),
        })?;
        Ok(Part { expression, name: format!("@{name}") })
    }
}

/// A bracket holds a cycle, not a group, if a number or its end comes first.
fn starts_a_cycle(mut cursor: Cursor<'_>) -> bool {
    cursor.eat("(").is_some() && matches!(cursor.peek(), Some('0'..='9' | '-' | ')'))
}
