//! Splits text into numbers, words and nested brackets, leaving out prompts and comments.

use std::cell::Cell;

use super::written::fault;
use crate::Error;

/// The sign that stands for the two dots of a range.
pub(super) const RANGE: char = '‥';
const MAX_NESTING: usize = 32;
const PROMPTS: [&str; 7] = ["gap>", "brk>", "sage:", "....:", ">>>", "...", ">"];

#[derive(Debug, PartialEq)]
pub(super) enum Kind {
    Number(u64),
    /// Something that starts like a number but is no point: negative, fractional or enormous.
    BadNumber(Box<str>),
    /// A word, in lower case.
    Word(Box<str>),
    /// A comma or a semicolon, or a sign such as `=` that separates like one.
    Separator(char),
    /// The start of a line, with its indentation.
    Line(usize),
    Bracket(Box<Bracket>),
}

#[derive(Debug, PartialEq)]
pub(super) struct Bracket {
    pub(super) open: char,
    /// The word that touches the bracket, as in `Group(`; else empty.
    pub(super) head: Box<str>,
    pub(super) items: Vec<Token>,
}

#[derive(Debug, PartialEq)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) line: usize,
    /// The characters in a number, leading zeros too.
    pub(super) width: usize,
    /// Whether some part of the reader has accounted for it.
    pub(super) used: Cell<bool>,
}

impl Token {
    fn new(kind: Kind, line: usize, width: usize) -> Self {
        Self { kind, line, width, used: Cell::new(false) }
    }

    pub(super) fn bracket(&self) -> Option<&Bracket> {
        if let Kind::Bracket(bracket) = &self.kind { Some(bracket) } else { None }
    }

    pub(super) fn number(&self) -> Option<u64> {
        if let Kind::Number(number) = self.kind { Some(number) } else { None }
    }

    /// The word, or the empty text.
    pub(super) fn word(&self) -> &str {
        if let Kind::Word(word) = &self.kind { word } else { "" }
    }

    pub(super) fn is_numeric(&self) -> bool {
        matches!(self.kind, Kind::Number(_) | Kind::BadNumber(_))
    }

    pub(super) fn is_sign(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Separator(sign) if signs.contains(sign))
    }

    pub(super) fn starts_line(&self) -> bool {
        matches!(self.kind, Kind::Line(_))
    }

    /// Marks it as accounted for, with all that it holds.
    pub(super) fn account(&self) {
        self.used.set(true);
        self.bracket().iter().flat_map(|bracket| &bracket.items).for_each(Self::account);
    }

    pub(super) fn not_a_point(&self) -> Error {
        let text = match &self.kind {
            Kind::BadNumber(text) | Kind::Word(text) => text.chars().take(30).collect(),
            Kind::Separator(c) => c.to_string(),
            _ => "a bracket".to_owned(),
        };
        let is_flip = text.starts_with(['-', '\u{2212}']);
        let advice = if is_flip {
            "; if it is QuSpin's spin flip, -(s+1), leave that out and use `swap`"
        } else {
            ""
        };
        let cause = format!(
            "expected a point, which is a whole number from 0 or 1, found '{text}'{advice}"
        );
        fault(self.line, cause)
    }
}

/// The lines with a number that nothing has accounted for.
pub(super) fn unaccounted(tokens: &[Token], lines: &mut Vec<usize>) {
    for token in tokens.iter().filter(|token| !token.used.get()) {
        lines.extend(token.is_numeric().then_some(token.line));
        token.bracket().into_iter().for_each(|bracket| unaccounted(&bracket.items, lines));
    }
}

#[derive(Default)]
struct Nest {
    items: Vec<Token>,
    /// The lines whose comments hold a cycle or a row.
    hidden: Vec<usize>,
    /// Each open bracket, with its line and the items before it.
    open: Vec<(Bracket, usize)>,
}

/// The tokens of decoded text, and the lines whose comments look like generators. The `joined`
/// lines, in rising order, go on with the line before.
pub(super) fn read(text: &str, joined: &[usize]) -> Result<(Vec<Token>, Vec<usize>), Error> {
    let mut nest = Nest::default();
    let mut lines = text.lines().zip(1..);
    while let Some((line, number)) = lines.next() {
        let mut whole = without_prompt(line).to_owned();
        // GAP ends a line with a backslash where it breaks a number.
        while let Some(start) = whole.trim_end().strip_suffix('\\') {
            whole.truncate(start.len());
            whole.push_str(lines.next().map_or("", |(line, _)| line));
        }
        if joined.binary_search(&number).is_err() {
            let indent = whole.len() - whole.trim_start().len();
            nest.items.push(Token::new(Kind::Line(indent), number, 0));
        }
        nest.read_line(whole.trim_start(), number)?;
    }
    match nest.open.last() {
        Some((bracket, line)) => {
            Err(fault(*line, format!("this '{}' is never closed", bracket.open)))
        }
        None => Ok((nest.items, nest.hidden)),
    }
}

fn without_prompt(line: &str) -> &str {
    let start = line.trim_start();
    let after = |prompt: &str| {
        start
            .get(..prompt.len())
            .filter(|s| s.eq_ignore_ascii_case(prompt))
            .map(|s| &start[s.len()..])
    };
    let notebook = after("in[").or_else(|| after("in [")).or_else(|| after("out["));
    let notebook = notebook.and_then(|rest| Some(rest.split_once(']')?.1));
    // Three dots before a comma or a line's end are NumPy leaving rows out, and no prompt.
    let prompt = PROMPTS
        .into_iter()
        .find_map(after)
        .filter(|rest| !matches!(rest.trim(), "," | "") || !start.starts_with("..."));
    notebook.or(prompt).unwrap_or(line)
}

/// Drops a label such as Traces' `Gen #1:` or `Gen(A) #1:`, whose `#` starts no comment.
fn without_numbering(line: &str) -> &str {
    let rest = || {
        let (label, rest) = line.split_once('#')?;
        let (number, rest) = rest.split_once(':')?;
        let is_label = label.starts_with(char::is_alphabetic) && !label.contains([',', ':', '=']);
        let is_word = label.split_whitespace().count() == 1;
        (is_label && is_word && number.trim().parse::<u64>().is_ok()).then_some(rest)
    };
    rest().unwrap_or(line)
}

fn looks_like_a_generator(comment: &str) -> bool {
    let numbers = |text: &str| {
        let fields = text.split([' ', ',', ';', '\t']).filter(|field| !field.is_empty());
        fields.map(|field| field.parse::<u64>().map(|_| 1)).sum::<Result<usize, _>>().unwrap_or(0)
    };
    comment.split(['#', '%', '/', '(', ')', '[', ']', '{', '}']).any(|part| numbers(part) > 1)
}

/// Python's `**2`, or a raised digit or sign. Other stars are products or Markdown.
fn is_power(text: &str) -> bool {
    let exponent = |rest: &str| rest.trim_start().starts_with(|c: char| c.is_numeric() || c == '-');
    text.strip_prefix("**").is_some_and(exponent)
        || text.starts_with(['⁻', '¹', '²', '³', '⁴', '⁵'])
}

impl Nest {
    fn read_line(&mut self, text: &str, line: usize) -> Result<(), Error> {
        let (mut rest, mut head) = (without_numbering(text), None);
        while let Some(c) = rest.chars().next() {
            if c == '#' || c == '%' || rest.starts_with("//") {
                self.hidden.extend(looks_like_a_generator(rest).then_some(line));
                break;
            }
            let numeric = |c: char| c.is_ascii_digit();
            let after = &rest[c.len_utf8()..];
            let signed = matches!(c, '-' | '\u{2212}' | '.') && after.starts_with(numeric);
            let mut length = c.len_utf8();
            let touching = head.take();
            let kind = if numeric(c) || signed {
                length += number_length(&rest[length..]);
                Some(number(&rest[..length]))
            } else if c.is_alphabetic() {
                length =
                    rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
                let word: Box<str> = rest[..length].to_lowercase().into();
                head = Some(word.clone());
                Some(Kind::Word(word))
            } else if rest.starts_with("..") {
                length = rest.len() - rest.trim_start_matches('.').len();
                Some(Kind::Separator(if length == 2 { RANGE } else { '…' }))
            } else if is_power(rest) {
                Some(Kind::Separator('^'))
            } else {
                self.punctuation(c, touching, line)?
            };
            self.items.extend(kind.map(|kind| Token::new(kind, line, length)));
            rest = &rest[length..];
        }
        Ok(())
    }

    fn punctuation(
        &mut self,
        c: char,
        head: Option<Box<str>>,
        line: usize,
    ) -> Result<Option<Kind>, Error> {
        match c {
            '(' | '[' | '{' => {
                if self.open.len() == MAX_NESTING {
                    return Err(fault(
                        line,
                        format!("brackets are nested more than {MAX_NESTING} deep"),
                    ));
                }
                if head.is_some() {
                    self.items.pop();
                }
                let items = std::mem::take(&mut self.items);
                self.open.push((Bracket { open: c, head: head.unwrap_or_default(), items }, line));
            }
            ')' | ']' | '}' => {
                let matches = |(b, _): &mut (Bracket, usize)| {
                    matches!((b.open, c), ('(', ')') | ('[', ']') | ('{', '}'))
                };
                let (mut bracket, line) = self
                    .open
                    .pop_if(matches)
                    .ok_or_else(|| fault(line, format!("this '{c}' closes nothing")))?;
                std::mem::swap(&mut bracket.items, &mut self.items);
                self.items.push(Token::new(Kind::Bracket(Box::new(bracket)), line, 0));
            }
            ' ' | '\t' | '"' | '\'' | '‘' | '’' | '“' | '”' | '*' | '`' => {}
            '↪' => {
                let cause =
                    "SymPy's pretty printer has cut the lines into columns; use print(group)";
                return Err(fault(line, cause));
            }
            _ => return Ok(Some(Kind::Separator(c))),
        }
        Ok(None)
    }
}

/// The length of the rest of a number, with any letters that stick to it.
fn number_length(text: &str) -> usize {
    let mut previous = ' ';
    let ends = |c: char| {
        let exponent_sign = matches!(c, '+' | '-') && matches!(previous, 'e' | 'E');
        previous = c;
        !(c.is_alphanumeric() || c == '.' || exponent_sign)
    };
    let length = text.find(ends).unwrap_or(text.len());
    text[..length].find("..").unwrap_or(length)
}

/// NumPy writes whole numbers as `4.000e+00`. They are read digit by digit, with no rounding.
fn number(text: &str) -> Kind {
    let whole = || {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (before, after) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{before}{after}");
        let significant = digits.trim_end_matches('0');
        let zeros = (digits.len() - significant.len()) as i64 - after.len() as i64;
        let shift = i64::from(exponent.parse::<i32>().ok()?) + zeros;
        if significant.is_empty() {
            return Some(0);
        }
        significant.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(shift.try_into().ok()?)?)
    };
    text.parse().ok().or_else(whole).map_or_else(|| Kind::BadNumber(text.into()), Kind::Number)
}
