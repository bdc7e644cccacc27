//! Decides which brackets are cycles, which are lists of images, and where each generator ends.

use itertools::Itertools;

use super::rows;
use super::tokens::{Bracket, Kind, RANGE, Token};
use super::written::{Form, Written, fault};
use crate::Error;

/// Calls whose argument is one permutation.
pub(super) const ELEMENT_HEADS: [&str; 5] =
    ["permutation", "cycle", "cycles", "permutationgroupelement", "perm"];
/// Calls whose arguments generate a group.
const GROUP_HEADS: [&str; 7] = [
    "group",
    "permutationgroup",
    "permgroup",
    "groupwithgenerators",
    "groupbygenerators",
    "subgroup",
    "permutation_group",
];
/// Calls that leave their argument as it is.
const PLAIN_HEADS: [&str; 10] =
    ["", "array", "asarray", "tensor", "matrix", "list", "permlist", "print", "rec", "set"];
/// Parts of the names of calls that make another group of their arguments.
const DERIVING: [&str; 12] = [
    "product",
    "stabili",
    "normal",
    "central",
    "centre",
    "center",
    "derived",
    "commutator",
    "intersect",
    "action",
    "sylow",
    "conjugate",
];

#[derive(Default)]
pub(super) struct Document {
    pub(super) generators: Vec<Written>,
    /// The text is SymPy's, which counts from 0.
    pub(super) zero_based: bool,
    /// SymPy names the last point even if it is fixed.
    pub(super) names_its_last_point: bool,
    /// Lists of images may stop before the last points, as Mathematica's and GAP's do.
    pub(super) ragged: bool,
    /// Some generators stand in a list that no call is wrapped round.
    pub(super) in_bare_list: bool,
    pub(super) has_square_cycles: bool,
    pub(super) notes: Vec<String>,
    magma: bool,
    /// The groups that the text has begun.
    groups: usize,
    /// The names given to generators, as in `a := (1,2)`.
    names: Vec<String>,
}

/// What surrounds a sequence of tokens.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    bracket: Option<&'a Bracket>,
    /// How many plain `[` or `{` lists directly enclose it.
    lists: usize,
    /// It is the argument of a call that makes one permutation.
    element: bool,
    /// It is somewhere within a `PermutationGroup(`.
    in_group: bool,
    /// The number of the call that makes a group of it, from 1; else 0.
    group: usize,
}

/// Whether a bracket that has been given a name is a permutation or a list of them.
fn is_generators(bracket: &Bracket) -> bool {
    let head = &*bracket.head;
    PLAIN_HEADS.contains(&head) || ELEMENT_HEADS.contains(&head)
}

impl Place<'_> {
    /// Whether nothing but generators belongs here, so that a loose number is damage.
    fn holds_generators(&self) -> bool {
        self.lists > 0 || self.group > 0 || self.element
    }

    /// Whether the tokens are the cycles of one permutation, so that commas do not end it.
    fn is_one_element(&self) -> bool {
        self.lists >= 2 || self.element && self.lists == 1
    }
}

/// The state of the pass along one sequence of tokens.
#[derive(Default)]
struct Run {
    /// Commas stand between generators somewhere in the sequence.
    commas: bool,
    indent: usize,
    /// The indentation of the line where the unfinished generator began.
    began: Option<usize>,
    line_is_new: bool,
    in_prose: bool,
}

pub(super) fn read(tokens: &[Token]) -> Result<Document, Error> {
    let magma = tokens.iter().any(|token| token.word() == "cardinality");
    let mut document = Document { magma, ..Document::default() };
    document.read_sequence(tokens, Place::default())?;
    if document.generators.is_empty() {
        document.generators = rows::read(tokens)?;
    } else if let Some(line) = rows::first_bare_row(tokens) {
        return Err(fault(
            line,
            "a row of bare numbers stands among bracketed generators; use one form",
        ));
    }
    Ok(document)
}

/// The tokens that no other part of the reader has accounted for, without the starts of lines.
fn fresh(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    tokens.iter().filter(|token| !token.starts_line() && !token.used.get())
}

/// The numbers in a bracket that holds points; `None` for other brackets and for prose.
fn points(bracket: &Bracket, place: Place<'_>) -> Result<Option<Vec<u64>>, Error> {
    let items = fresh(&bracket.items).collect_vec();
    let count = |is: fn(&Kind) -> bool| items.iter().filter(|token| is(&token.kind)).count();
    let numbers = count(|kind| matches!(kind, Kind::Number(_) | Kind::BadNumber(_)));
    let words = count(|kind| matches!(kind, Kind::Word(_)));
    let listed = count(|kind| matches!(kind, Kind::Separator(','))) + 1 == numbers + words;
    let starts_with_word = matches!(items.first(), Some(Token { kind: Kind::Word(_), .. }));
    let wordy = numbers == 0 || !listed && words + usize::from(starts_with_word) >= numbers;
    // A list of generators holds no prose, so a word there is a damaged point.
    let is_listed_generator = place.lists > 0 && count(|kind| *kind == Kind::Separator(':')) == 0;
    let is_prose = words > 0 && wordy && !is_listed_generator;
    if is_prose && !ELEMENT_HEADS.contains(&&*bracket.head)
        || count(|kind| matches!(kind, Kind::Bracket(_))) > 0
    {
        return Ok(None);
    }
    let point = |token: &&Token| match token.kind {
        Kind::Number(point) => Some(Ok(point)),
        Kind::Separator(',' | ';') => None,
        _ => Some(Err(token.not_a_point())),
    };
    items.iter().filter_map(point).try_collect().map(Some)
}

impl Document {
    /// `Group(a, b)` stands for the generators above it only if it names each of them plainly.
    fn check_names(&self, bracket: &Bracket, line: usize) -> Result<(), Error> {
        let items = fresh(&bracket.items).collect_vec();
        let items = match items[..] {
            [only] => only.bracket().map_or(items, |list| fresh(&list.items).collect()),
            _ => items,
        };
        let words = items.iter().map(|token| token.word()).filter(|word| !word.is_empty());
        let words = words.collect_vec();
        let commas = items.iter().filter(|token| token.is_sign(",")).count();
        let brackets = items.iter().filter(|token| token.bracket().is_some()).count();
        let plain = words.len() <= commas + 1 && words.len() + commas + brackets == items.len();
        let all = self.names.iter().all(|name| words.contains(&name.as_str()));
        let known = words.iter().all(|word| self.names.iter().any(|name| name == word));
        if words.is_empty() || plain && all && known {
            return Ok(());
        }
        Err(fault(
            line,
            "names and products of generators are not worked out; write the cycles in full",
        ))
    }

    fn read_sequence(&mut self, tokens: &[Token], place: Place<'_>) -> Result<(), Error> {
        let is_cycle = |token: &Token| token.bracket().is_some_and(|b| b.open == '(');
        let commas = fresh(tokens)
            .tuple_windows()
            .any(|(a, b, c)| is_cycle(a) && b.kind == Kind::Separator(',') && is_cycle(c));
        let mut run = Run { commas, ..Run::default() };
        for (at, token) in tokens.iter().enumerate().filter(|(_, token)| !token.used.get()) {
            let is_label = tokens.get(at + 1).is_some_and(|next| next.is_sign(":="));
            match &token.kind {
                Kind::Line(indent) => {
                    (run.indent, run.line_is_new, run.in_prose) = (*indent, true, false)
                }
                Kind::Separator('^') if run.began.is_some() => {
                    return Err(fault(
                        token.line,
                        "powers and conjugates are not worked out; write the cycles in full",
                    ));
                }
                Kind::Separator('.' | '…' | RANGE | '<' | '«') if place.lists > 0 => {
                    return Err(left_out(token.line));
                }
                Kind::Separator('…' | RANGE) if !run.in_prose && !self.generators.is_empty() => {
                    return Err(left_out(token.line));
                }
                Kind::Separator(',') if place.is_one_element() => {}
                Kind::Separator(sign) => {
                    (run.began, run.in_prose) = (None, run.in_prose && !"=:".contains(*sign))
                }
                Kind::Number(_) | Kind::BadNumber(_) if !is_label && place.holds_generators() => {
                    return Err(fault(token.line, "this number stands in no cycle and no row"));
                }
                Kind::Word(_) | Kind::Number(_) | Kind::BadNumber(_) => {
                    let value = tokens[at + 1..].iter().find(|next| !next.is_sign(":="));
                    if is_label && value.and_then(Token::bracket).is_some_and(is_generators) {
                        token.account();
                        self.names.extend(place.bracket.is_none().then(|| token.word().to_owned()));
                    }
                    (run.began, run.in_prose) = (None, true)
                }
                Kind::Bracket(bracket) => {
                    if GROUP_HEADS.contains(&&*bracket.head) {
                        self.check_names(bracket, token.line)?;
                    }
                    match points(bracket, place)? {
                        Some(points) => {
                            self.read_points(token, bracket, points, place, &mut run)?
                        }
                        None => {
                            self.read_nested(bracket, token.line, place)?;
                            run.began = None;
                        }
                    }
                    run.line_is_new = false;
                }
            }
        }
        Ok(())
    }

    fn read_nested(
        &mut self,
        bracket: &Bracket,
        line: usize,
        place: Place<'_>,
    ) -> Result<(), Error> {
        let head = &*bracket.head;
        let has_keys = bracket.items.iter().any(|token| token.kind == Kind::Separator(':'));
        let is_list = head.is_empty() && bracket.open != '(' && !has_keys;
        // SymPy's Permutation([[0, 1]]) counts from 0, and Sage's Permutation([(1, 2)]) from 1.
        let square = |b: &&Bracket| b.open == '[';
        let mut lists = bracket.items.iter().filter_map(Token::bracket).filter(square);
        self.zero_based |= head == "permutation"
            && lists.any(|list| list.items.iter().filter_map(Token::bracket).any(|b| square(&b)));
        let is_group = GROUP_HEADS.contains(&head);
        self.groups += usize::from(is_group);
        self.in_bare_list |= is_list && place.bracket.is_none();
        let inside = Place {
            group: if is_group { self.groups } else { place.group },
            bracket: Some(bracket),
            lists: if is_list { place.lists + 1 } else { 0 },
            element: ELEMENT_HEADS.contains(&head) || is_list && place.element,
            in_group: place.in_group || head == "permutationgroup",
        };
        let before = self.generators.len();
        self.read_sequence(&bracket.items, inside)?;
        let is_known = is_group || ELEMENT_HEADS.contains(&head) || PLAIN_HEADS.contains(&head);
        if !is_known && !self.generators.is_empty() && DERIVING.iter().any(|w| head.contains(w)) {
            let cause = format!("'{head}' is not worked out; give the generators of its result");
            return Err(fault(line, cause));
        }
        if !is_known && self.generators.len() > before {
            self.notes.push(format!(
                "line {line}: skipped the call '{head}', and read the generators in it"
            ));
        }
        Ok(())
    }

    fn read_points(
        &mut self,
        token: &Token,
        bracket: &Bracket,
        points: Vec<u64>,
        place: Place<'_>,
        run: &mut Run,
    ) -> Result<(), Error> {
        let (element, line) = (ELEMENT_HEADS.contains(&&*bracket.head), token.line);
        let written = |form| Written { group: place.group, ..Written::new(form, line) };
        match (&*bracket.head, points.as_slice()) {
            (head, [_, ..]) if !head.is_empty() && !element => {
                return Err(fault(
                    line,
                    format!(
                        "'{head}' with these numbers is not a form of generators that can be read"
                    ),
                ));
            }
            (head, []) if !head.is_empty() && !element => {}
            // A lone number in brackets, as in "Table (2)", is no cycle.
            ("", [_]) if run.in_prose && run.began.is_none() && place.bracket.is_none() => {
                return Ok(());
            }
            _ if bracket.open != '(' && !place.is_one_element() => {
                self.ragged |=
                    bracket.open == '{' || place.bracket.is_some_and(|b| &*b.head == "permlist");
                self.generators.extend((!points.is_empty()).then(|| written(Form::Images(points))));
                run.began = None;
            }
            _ => {
                self.note_sympy(bracket, place, &points);
                self.has_square_cycles |= bracket.open == '[';
                let continues = match run.began {
                    Some(began) if run.line_is_new && place.bracket.is_none() && !element => {
                        self.line_continues(run, began, line)?
                    }
                    began => began.is_some() && !element,
                };
                if !continues {
                    self.generators.push(written(Form::Cycles(Vec::new())));
                    run.began = Some(run.indent);
                }
                let width = fresh(&bracket.items).next().map_or(0, |first| first.width);
                let has_commas = bracket.items.iter().any(|token| token.is_sign(","));
                if let Some(generator) = self.generators.last_mut() {
                    generator.push_cycle(points, width, has_commas);
                }
            }
        }
        token.account();
        Ok(())
    }

    /// SymPy writes `Permutation(0, 1)`, or a group whose cycles have spaces and no commas.
    fn note_sympy(&mut self, cycle: &Bracket, place: Place<'_>, points: &[u64]) {
        let is_identity = matches!(points, &[last] if last > 9) && self.generators.is_empty();
        let spaced = (points.len() > 1 || is_identity)
            && !cycle.items.iter().any(|token| token.kind == Kind::Separator(','));
        if matches!(&*cycle.head, "permutation" | "cycle") || place.in_group && spaced {
            (self.zero_based, self.names_its_last_point) = (true, true);
        }
    }

    /// Whether a line outside any bracket goes on with the generator before it.
    fn line_continues(&self, run: &Run, began: usize, line: usize) -> Result<bool, Error> {
        // Dreadnaut indents a continuation by three spaces, and Magma by more than its generators.
        let continues = run.indent == began + 3 || run.indent > began && (self.magma || run.commas);
        if run.commas && !continues {
            return Err(fault(
                line,
                "commas separate other generators, so this line may be a new one or go on with the last; end the line before with a comma, or indent this one",
            ));
        }
        Ok(continues)
    }
}

fn left_out(line: usize) -> Error {
    fault(line, "some of the list is left out here; print it in full")
}
