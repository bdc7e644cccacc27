//! Splits text into numbers, words and nested brackets, leaving out prompts and comments.

use super::fault;
use crate::Error;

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
}

#[derive(Default)]
struct Nest {
    items: Vec<Token>,
    /// Each open bracket, with its line and the items before it.
    open: Vec<(Bracket, usize)>,
}

pub(super) fn read(text: &str) -> Result<Vec<Token>, Error> {
    let text = super::decode(text.as_bytes());
    let mut nest = Nest::default();
    let mut lines = text.lines().zip(1..);
    while let Some((line, number)) = lines.next() {
        let mut joined = without_prompt(line).to_owned();
        // GAP ends a line with a backslash where it breaks a number.
        while let Some(start) = joined.trim_end().strip_suffix('\\') {
            joined.truncate(start.len());
            joined.push_str(lines.next().map_or("", |(line, _)| line));
        }
        nest.read_line(&joined, number)?;
    }
    match nest.open.last() {
        Some((bracket, line)) => {
            Err(fault(*line, format!("this '{}' is never closed", bracket.open)))
        }
        None => Ok(nest.items),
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

impl Nest {
    fn read_line(&mut self, text: &str, line: usize) -> Result<(), Error> {
        let mut rest = text.trim_start();
        self.items.push(Token { kind: Kind::Line(text.len() - rest.len()), line });
        let mut head = None;
        while let Some(c) = rest.chars().next() {
            if c == '#' || c == '%' || rest.starts_with("//") {
                break;
            }
            let numeric = |c: char| c.is_ascii_digit();
            let signed =
                matches!(c, '-' | '\u{2212}' | '.') && rest[c.len_utf8()..].starts_with(numeric);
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
            } else {
                self.punctuation(c, touching, line)?
            };
            self.items.extend(kind.map(|kind| Token { kind, line }));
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
                self.items.push(Token { kind: Kind::Bracket(Box::new(bracket)), line });
            }
            ' ' | '\t' | '"' | '\'' | '‘' | '’' | '“' | '”' | '*' | '`' => {}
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
    text.find(ends).unwrap_or(text.len())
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
