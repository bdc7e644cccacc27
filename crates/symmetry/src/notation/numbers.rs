//! Numbers, which in a table may be variables, their multiples, and sums of those.

use std::collections::BTreeSet;

use super::Notation;
use super::cursor::Cursor;
use crate::Error;

pub(super) const SIZE_HINT: &str = "a size is a whole number from 0, as in D3";
const RANGE_HINT: &str =
    "only a table has variables, each with a range, as in: polya table DmxDn m=1..8 n=1..8";
const LIMIT_HINT: &str = "an axis has at most 10^12 points, and a group 10^18";

type Values<'a> = &'a mut dyn FnMut(char) -> Option<u64>;

fn is_variable(c: char) -> bool {
    c.is_ascii_alphabetic() && !"xX".contains(c)
}

/// Reads `3`, `n` or `2n`; and with `sums`, `2*n` and `2n+m-1`.
pub(super) fn read(cursor: &mut Cursor<'_>, sums: bool, values: Values<'_>) -> Result<i128, Error> {
    let start = *cursor;
    let mut total = i128::from(term(cursor, sums, values)?);
    while let Some(sign) = cursor.eat(if sums { "+-" } else { "" }) {
        total += i128::from(term(cursor, sums, values)?) * if sign == '+' { 1 } else { -1 };
    }
    if total > u64::MAX.into() {
        Err(start.fault("this number is past the limit", LIMIT_HINT))
    } else {
        Ok(total)
    }
}

fn term(cursor: &mut Cursor<'_>, sums: bool, values: Values<'_>) -> Result<u64, Error> {
    let start = *cursor;
    let digit = |c: char| {
        c.to_digit(10).or_else(|| ('₀'..='₉').contains(&c).then(|| c as u32 - '₀' as u32))
    };
    let digits = cursor.take_while(|c| digit(c).is_some());
    let mut value = match digits {
        "" => Some(1),
        _ => digits
            .chars()
            .filter_map(digit)
            .try_fold(0u64, |n, digit| n.checked_mul(10)?.checked_add(digit.into())),
    };
    let mut after = *cursor;
    after.eat(if sums && !digits.is_empty() { "*" } else { "" });
    let name = after.peek().filter(|&c| is_variable(c)).map(|c| c.to_ascii_lowercase());
    match name.map(|name| (name, values(name))) {
        Some((_, Some(factor))) => {
            after.take(1);
            (*cursor, value) = (after, value.and_then(|value| value.checked_mul(factor)));
        }
        Some((name, None)) if digits.is_empty() || sums => {
            return Err(after.fault(format!("the variable {name} has no range"), RANGE_HINT));
        }
        _ if digits.is_empty() => return Err(start.expected("a size", SIZE_HINT)),
        _ => {}
    }
    value.ok_or_else(|| start.fault("this number is past the limit", LIMIT_HINT))
}

impl Notation {
    /// An option's value with each sum of variables worked out, and the variables that it used.
    #[doc(hidden)]
    pub fn substitute(&self, text: &str) -> Result<(String, BTreeSet<char>), Error> {
        let (mut plain, mut used) = (String::new(), BTreeSet::new());
        let is_within = |c: char| c.is_ascii_alphanumeric() || "+-*".contains(c);
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let length = rest.find(|c| is_within(c) != is_within(first)).unwrap_or(rest.len());
            let (run, after) = rest.split_at(length);
            rest = after;
            if !Self::has_variable(run) {
                plain.push_str(run);
                continue;
            }
            let sum = if run.starts_with('-') { format!("0{run}") } else { run.to_owned() };
            let mut cursor = Cursor::new(&sum);
            let value = read(&mut cursor, true, &mut |name| {
                used.insert(name);
                self.variables.get(&name).copied()
            })?;
            if cursor.peek().is_some() {
                return Err(cursor.expected(
                    "+ or -",
                    "write a variable, a multiple of one, or a sum, as in 2n+1",
                ));
            }
            plain.push_str(&value.to_string());
        }
        Ok((plain, used))
    }

    /// Whether an option's value has a letter that stands alone.
    #[doc(hidden)]
    pub fn has_variable(text: &str) -> bool {
        text.split(|c: char| !c.is_alphabetic())
            .any(|word| word.len() == 1 && word.chars().all(is_variable))
    }
}
