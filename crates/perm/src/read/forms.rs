//! Decides which brackets are cycles, which are lists of images, and where each generator ends.

use itertools::Itertools;

use super::tokens::{Bracket, Kind, Token};
use super::{fault, rows};
use crate::Error;

/// Words that are followed by the number of points.
const DEGREE_WORDS: [&str; 5] = ["cardinality", "degree", "points", "size", "permutationgroup"];
/// Calls whose argument is one permutation.
const ELEMENT_HEADS: [&str; 5] =
    ["permutation", "cycle", "cycles", "permutationgroupelement", "perm"];

pub(super) enum Form {
    Cycles(Vec<Vec<u64>>),
    Images(Vec<u64>),
}

/// One generator, with the points numbered as in the text.
pub(super) struct Written {
    pub(super) form: Form,
    pub(super) line: usize,
}

impl Written {
    pub(super) fn points(&self) -> impl Iterator<Item = u64> + '_ {
        let lists = match &self.form {
            Form::Cycles(cycles) => cycles.as_slice(),
            Form::Images(images) => std::slice::from_ref(images),
        };
        lists.iter().flatten().copied()
    }
}

#[derive(Default)]
pub(super) struct Document {
    pub(super) generators: Vec<Written>,
    /// The number of points, where the text states it.
    pub(super) degree: Option<u64>,
    /// The cycles are SymPy's or dreadnaut's.
    pub(super) zero_based: bool,
    /// The text is SymPy's, which names the last point even if it is fixed.
    pub(super) names_its_last_point: bool,
    /// Lists of images may stop before the last points, as Mathematica's and GAP's do.
    pub(super) ragged: bool,
    magma: bool,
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
}

impl Place<'_> {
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
    let mut document = Document::default();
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

pub(super) fn not_a_point(token: &Token) -> Error {
    let text = match &token.kind {
        Kind::BadNumber(text) | Kind::Word(text) => text.chars().take(30).collect(),
        Kind::Separator(c) => c.to_string(),
        _ => "a bracket".to_owned(),
    };
    fault(
        token.line,
        format!("expected a point, which is a whole number from 0 or 1, found '{text}'"),
    )
}

fn without_lines(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    tokens.iter().filter(|token| !matches!(token.kind, Kind::Line(_)))
}

fn bracket_of(token: &Token) -> Option<&Bracket> {
    if let Kind::Bracket(bracket) = &token.kind { Some(bracket) } else { None }
}

/// The numbers in a bracket that holds points; `None` for other brackets and for prose.
fn points(bracket: &Bracket, place: Place<'_>) -> Result<Option<Vec<u64>>, Error> {
    let items = without_lines(&bracket.items).collect_vec();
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
    let keyword = items.iter().position(|token| token.kind == Kind::Word("size".into()));
    let point = |token: &&Token| match token.kind {
        Kind::Number(point) => Some(Ok(point)),
        Kind::Separator(',' | ';') => None,
        _ => Some(Err(not_a_point(token))),
    };
    items[..keyword.unwrap_or(items.len())].iter().filter_map(point).try_collect().map(Some)
}

impl Document {
    /// Notes what the words say of the degree and of the program that wrote them.
    fn read_words(&mut self, tokens: &[Token], place: Place<'_>) {
        let significant =
            tokens.iter().filter(|token| !matches!(token.kind, Kind::Separator(':' | '=' | '<')));
        let kinds = significant.map(|token| &token.kind).collect_vec();
        for (at, kind) in kinds.iter().enumerate() {
            let Kind::Word(word) = kind else { continue };
            self.zero_based |= matches!(&**word, "grpsize" | "maxlev");
            self.magma |= &**word == "cardinality";
            let Some(Kind::Number(number)) = kinds.get(at + 1) else { continue };
            self.zero_based |= &**word == "level"
                && kinds[at..].iter().take(9).any(|k| **k == Kind::Word("fixed".into()));
            // "size" is SymPy's word for the degree, but GAP's for the order.
            if DEGREE_WORDS.contains(&&**word) && (place.element || &**word != "size") {
                self.degree = self.degree.max(Some(*number));
            }
        }
    }

    fn read_sequence(&mut self, tokens: &[Token], place: Place<'_>) -> Result<(), Error> {
        self.read_words(tokens, place);
        let is_cycle = |token: &Token| bracket_of(token).is_some_and(|b| b.open == '(');
        let commas = without_lines(tokens)
            .tuple_windows()
            .any(|(a, b, c)| is_cycle(a) && b.kind == Kind::Separator(',') && is_cycle(c));
        let mut run = Run { commas, ..Run::default() };
        for token in tokens {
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
                Kind::Separator('.' | '…') if place.lists > 0 => {
                    return Err(fault(
                        token.line,
                        "some of the list is left out here; print it in full",
                    ));
                }
                Kind::Separator(',') if place.is_one_element() => {}
                Kind::Separator(sign) => {
                    (run.began, run.in_prose) = (None, run.in_prose && !"=:".contains(*sign))
                }
                Kind::Word(_) | Kind::Number(_) | Kind::BadNumber(_) => {
                    (run.began, run.in_prose) = (None, true)
                }
                Kind::Bracket(bracket) => {
                    match points(bracket, place)? {
                        Some(points) => {
                            self.read_points(bracket, points, token.line, place, &mut run)?
                        }
                        None => {
                            self.read_nested(bracket, place)?;
                            run.began = None;
                        }
                    }
                    run.line_is_new = false;
                }
            }
        }
        Ok(())
    }

    fn read_nested(&mut self, bracket: &Bracket, place: Place<'_>) -> Result<(), Error> {
        let head = &*bracket.head;
        let has_keys = bracket.items.iter().any(|token| token.kind == Kind::Separator(':'));
        let is_list = head.is_empty() && bracket.open != '(' && !has_keys;
        // SymPy's Permutation([[0, 1]]) counts from 0, and Sage's Permutation([(1, 2)]) from 1.
        let square = |b: &&Bracket| b.open == '[';
        let mut lists = bracket.items.iter().filter_map(bracket_of).filter(square);
        self.zero_based |= head == "permutation"
            && lists.any(|list| list.items.iter().filter_map(bracket_of).any(|b| square(&b)));
        let inside = Place {
            bracket: Some(bracket),
            lists: if is_list { place.lists + 1 } else { 0 },
            element: ELEMENT_HEADS.contains(&head) || is_list && place.element,
            in_group: place.in_group || head == "permutationgroup",
        };
        self.read_sequence(&bracket.items, inside)
    }

    fn read_points(
        &mut self,
        bracket: &Bracket,
        points: Vec<u64>,
        line: usize,
        place: Place<'_>,
        run: &mut Run,
    ) -> Result<(), Error> {
        let element = ELEMENT_HEADS.contains(&&*bracket.head);
        match (&*bracket.head, points.as_slice()) {
            ("sym", &[degree]) => self.degree = Some(degree),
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
            ("", [_]) if run.in_prose && run.began.is_none() && place.bracket.is_none() => {}
            _ if bracket.open != '(' && !place.is_one_element() => {
                self.ragged |=
                    bracket.open == '{' || place.bracket.is_some_and(|b| &*b.head == "permlist");
                self.generators.extend(
                    (!points.is_empty()).then_some(Written { form: Form::Images(points), line }),
                );
                run.began = None;
            }
            _ => {
                self.read_words(&bracket.items, Place { element, ..place });
                self.note_sympy(bracket, place, points.len());
                let continues = match run.began {
                    Some(began) if run.line_is_new && place.bracket.is_none() && !element => {
                        self.line_continues(run, began, line)?
                    }
                    began => began.is_some() && !element,
                };
                match self.generators.last_mut() {
                    Some(Written { form: Form::Cycles(cycles), .. }) if continues => {
                        cycles.push(points)
                    }
                    _ => {
                        self.generators.push(Written { form: Form::Cycles(vec![points]), line });
                        run.began = Some(run.indent);
                    }
                }
            }
        }
        Ok(())
    }

    /// SymPy writes `Permutation(0, 1)`, or a group whose cycles have spaces and no commas.
    fn note_sympy(&mut self, cycle: &Bracket, place: Place<'_>, points: usize) {
        let spaced =
            points > 1 && !cycle.items.iter().any(|token| token.kind == Kind::Separator(','));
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
