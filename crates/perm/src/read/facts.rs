//! What a text states about its group, and the check of the group against that.

use itertools::Itertools;
use num_bigint::BigUint;

use super::forms::ELEMENT_HEADS;
use super::tokens::{Kind, Token};
use super::written::fault;
use crate::{Error, PermGroup};

/// Words that are followed by the number of points.
const DEGREE_WORDS: [&str; 4] = ["cardinality", "degree", "points", "permutationgroup"];
/// Words that are followed by the order. "size" is GAP's word for it, but SymPy's for the degree.
const ORDER_WORDS: [&str; 4] = ["order", "grpsize", "aut", "size"];
/// Labels of lists that are no generators.
const OTHER_LISTS: [&str; 10] = [
    "orbits",
    "orbit",
    "base",
    "shape",
    "blocks",
    "edges",
    "partition",
    "labels",
    "sizes",
    "domain",
];

/// A value, with the line that states it.
pub(super) type Stated<T> = (T, usize);

#[derive(Default)]
pub(super) struct Facts {
    pub(super) degree: Option<Stated<u64>>,
    /// As text, because nauty rounds large orders.
    pub(super) orders: Vec<Stated<String>>,
    /// The orbits on points.
    pub(super) orbits: Option<Stated<u64>>,
    pub(super) generators: Option<Stated<u64>>,
    /// The lines of lists that were passed over.
    pub(super) skipped: Vec<usize>,
}

impl Facts {
    /// Reads a sequence of tokens, which are the arguments of `head`, and all within it.
    pub(super) fn read(&mut self, tokens: &[Token], head: &str) -> Result<(), Error> {
        if let Some(first) = tokens.first().filter(|_| head == "permgroup") {
            // Maple puts the degree first.
            first.number().into_iter().for_each(|degree| self.state_degree(degree, first));
        }
        let significant = tokens.iter().filter(|token| !token.is_sign(":=<|")).collect_vec();
        for (at, token) in significant.iter().enumerate().filter(|(_, token)| !token.used.get()) {
            let word = |place: Option<usize>| {
                place.and_then(|place| significant.get(place)).map_or("", |token| token.word())
            };
            let before = |steps| word(at.checked_sub(steps));
            if let Some(bracket) = token.bracket() {
                if OTHER_LISTS.contains(&before(1)) && bracket.open != '(' || before(1) == "shape" {
                    self.pass_over(significant[at - 1], token)?;
                } else {
                    self.read(&bracket.items, &bracket.head)?;
                }
            }
            // A number that another follows is the start of a row.
            let is_row = significant.get(at + 1).is_some_and(|next| next.is_numeric());
            // Magma follows the order with its factors.
            if !token.is_numeric() || is_row && before(1) != "order" {
                continue;
            }
            let (after, stated) = (word(Some(at + 1)), token.number().map(|n| (n, token.line)));
            let is_size = before(1) == "size" && ELEMENT_HEADS.contains(&head);
            let of_one_element = before(2) == "of"
                && (before(3).starts_with("element") || before(3).starts_with("generator"));
            if let Some((degree, _)) =
                stated.filter(|_| is_size || DEGREE_WORDS.contains(&before(1)))
            {
                self.state_degree(degree, token);
                // The words would otherwise pass for a damaged point.
                let label = tokens.iter().filter(|t| t.word() == before(1) || t.is_sign("="));
                label.filter(|_| !head.is_empty()).for_each(Token::account);
            } else if ORDER_WORDS.contains(&before(1)) && !of_one_element {
                self.state_order(token, &significant[at + 1..]);
            } else if let Some((degree, _)) = stated.filter(|_| after == "points") {
                self.state_degree(degree, token);
            } else if stated.is_some()
                && (matches!(after, "orbit" | "orbits") || before(1) == "orbits")
            {
                self.orbits = stated;
                token.account();
            } else if stated.is_some()
                && (after.starts_with("generator")
                    || matches!(after, "gen" | "gens")
                    || before(1) == "generators")
            {
                self.generators = stated;
                token.account();
            }
        }
        Ok(())
    }

    fn state_degree(&mut self, degree: u64, token: &Token) {
        self.degree = self.degree.max(Some((degree, token.line)));
        token.account();
    }

    fn state_order(&mut self, token: &Token, after: &[&Token]) {
        let rest = after.iter().take_while(|next| next.is_numeric() || next.is_sign("^!/"));
        let rest = rest.collect_vec();
        // Sage writes "order 4!/2", which the name of the group says as well.
        if rest.iter().all(|next| !next.is_sign("!"))
            && !rest.first().is_some_and(|next| next.is_sign("^"))
        {
            let text = match &token.kind {
                Kind::BadNumber(text) => text.trim_end_matches('.').to_owned(),
                // The tokens hold 1.2e3 as 1200, so its width tells a rounded order.
                _ => token.number().map_or(String::new(), |n| {
                    if n.to_string().len() == token.width {
                        n.to_string()
                    } else {
                        format!("{n}e0")
                    }
                }),
            };
            self.orders.push((text, token.line));
            rest.into_iter().chain([&token]).for_each(|token| token.account());
        }
    }

    /// A list that is no generator. Sage's `domain` states the points.
    fn pass_over(&mut self, label: &Token, list: &Token) -> Result<(), Error> {
        if label.word() == "domain" {
            let items = list.bracket().into_iter().flat_map(|list| &list.items);
            let points = items.filter(|t| !t.is_sign(",") && !t.starts_line()).map(Token::number);
            let points = points.sorted().collect_vec();
            if !points.iter().zip(1..).all(|(&point, place)| point == Some(place)) {
                return Err(fault(
                    list.line,
                    "a domain must be the points from 1 up; renumber them",
                ));
            }
            self.state_degree(points.len() as u64, list);
        } else {
            self.skipped.push(list.line);
        }
        label.account();
        list.account();
        Ok(())
    }

    /// Whether they could tell two readings of the generators apart.
    pub(super) fn identify_the_group(&self) -> bool {
        !self.orders.is_empty() || self.generators.is_some()
    }

    /// Fails unless the group, read from so many `written` generators, is as stated.
    pub(super) fn check(&self, group: &PermGroup, written: usize) -> Result<(), Error> {
        let differs = |line, stated: String, found: String| {
            let cause = format!(
                "the text states {stated}, but what was read has {found}; is some of it missing?"
            );
            Err(fault(line, cause))
        };
        let distinct = group.generators().iter().unique().count();
        if let Some((stated, line)) = self.generators
            && ![written, distinct].contains(&(stated as usize))
        {
            return differs(line, format!("{stated} generators"), written.to_string());
        }
        for (stated, line) in &self.orders {
            let order = group.order()?;
            if !is_order(stated, &order) {
                return differs(*line, format!("order {stated}"), format!("order {order}"));
            }
        }
        match (self.orbits, group.orbits().len() as u64) {
            (Some((stated, line)), found) if stated != found => {
                differs(line, format!("{stated} orbits on the points"), found.to_string())
            }
            _ => Ok(()),
        }
    }
}

/// Whether the text is this order, or with an exponent is this order rounded.
fn is_order(text: &str, order: &BigUint) -> bool {
    let digits = order.to_string();
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return text == digits };
    let agree = || {
        let lead: f64 = format!("0.{}", &digits[..digits.len().min(17)]).parse().ok()?;
        let shift = exponent.parse::<i32>().ok()?.checked_sub(digits.len().try_into().ok()?)?;
        let stated = mantissa.parse::<f64>().ok()? * 10f64.powi(shift);
        Some((stated / lead - 1.0).abs() < 1e-5)
    };
    agree().unwrap_or(false)
}
