//! The lines that nauty and Traces print between and after their generators.

use super::facts::Facts;
use super::tokens::{Kind, Token};
use super::written::fault;
use crate::Error;

/// What dreadnaut's own lines say, beyond the facts.
pub(super) struct Report {
    /// The first point, if the text shows the command `$=`.
    pub(super) origin: Option<u64>,
}

/// If the text is dreadnaut's, takes out all but the generators and joins their wrapped lines.
pub(super) fn take(tokens: &mut Vec<Token>, facts: &mut Facts) -> Result<Option<Report>, Error> {
    let says = |line: &[Token], word: &str| line.iter().any(|token| token.word() == word);
    let is_level = |line: &[Token]| says(line, "level") && says(line, "fixed");
    let is_summary = |line: &[Token]| says(line, "grpsize") || says(line, "maxlev");
    if !tokens.split(Token::starts_line).any(|line| is_level(line) || is_summary(line)) {
        return Ok(None);
    }
    let mut lines: Vec<Vec<Token>> = Vec::new();
    for token in tokens.drain(..) {
        match lines.last_mut().filter(|_| !token.starts_line()) {
            Some(line) => line.push(token),
            None => lines.push(vec![token]),
        }
    }
    let (mut report, mut ended, mut level) = (Report { origin: None }, false, None);
    // The indentation of a generator's first line, while more of it may follow.
    let mut open: Option<usize> = None;
    for mut line in lines.into_iter().filter(|line| line.len() > 1) {
        let setting = |is_name: fn(&Token) -> bool| {
            let mut triples = line.windows(3);
            triples.find_map(|t| t[2].number().filter(|_| is_name(&t[0]) && t[1].is_sign("=")))
        };
        let (origin, degree) = (setting(|t| t.is_sign("$")), setting(|t| t.word() == "n"));
        let number = line[0].line;
        if ended && (is_level(&line) || is_summary(&line)) {
            return Err(fault(number, "a second run of dreadnaut starts here; give one group"));
        }
        if is_level(&line) {
            level = line.iter().find_map(Token::number).map(|level| (level, number));
            let orbits = line.windows(2).find(|pair| pair[1].word().starts_with("orbit"));
            facts.orbits = orbits.and_then(|pair| Some((pair[0].number()?, number)));
        } else if is_summary(&line) {
            facts.read(&line, "")?;
            (ended, level) = (true, None);
        } else if origin.is_some() || degree.is_some() {
            report.origin = origin.or(report.origin);
            facts.degree = degree.map(|degree| (degree, number)).or(facts.degree);
        } else if ended {
            let has_numbers = line.iter().any(|t| t.is_numeric() || t.bracket().is_some());
            facts.skipped.extend((has_numbers && !says(&line, "cpu")).then_some(number));
        } else {
            let indent = if let Kind::Line(indent) = line[0].kind { indent } else { 0 };
            if open.is_some_and(|first| indent >= first + 3) {
                line.remove(0);
            } else {
                open = Some(indent);
            }
            tokens.extend(line);
            continue;
        }
        open = None;
    }
    match level {
        Some((2.., line)) => {
            Err(fault(line, "dreadnaut's output stops before level 1; give all of it"))
        }
        _ => Ok(Some(report)),
    }
}
