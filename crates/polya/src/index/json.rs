//! The stored form of a cycle index: JSON, format version 1.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use perm::CycleType;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{CycleIndex, merged};
use crate::Error;
use crate::error::{ORDER_DIGITS, TERMS};

const FORMAT: &str = "polya-cycle-index";
const VERSION: u64 = 1;

/// What every version of the format starts with.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    format: String,
    version: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    group: Option<String>,
    degree: u64,
    order: String,
    terms: T,
}

#[derive(Serialize, Deserialize)]
struct StoredTerm {
    cycles: Vec<(u64, u64)>,
    elements: String,
    #[serde(default)]
    coefficient: Option<String>,
}

/// Writes the terms one by one, with no second copy of the index.
struct TermsOf<'a>(&'a CycleIndex);

impl Serialize for TermsOf<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.terms().map(|term| StoredTerm {
            cycles: term.cycle_type().cycles().to_vec(),
            elements: term.elements().to_string(),
            coefficient: Some(term.coefficient().to_string()),
        }))
    }
}

impl Serialize for CycleIndex {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (group, order) = (self.name.clone(), self.order.to_string());
        Stored {
            format: FORMAT.into(),
            version: VERSION,
            group,
            degree: self.degree,
            order,
            terms: TermsOf(self),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for CycleIndex {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        validate(Stored::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl CycleIndex {
    /// The index in the stored format, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("strings and integers always serialise")
    }

    /// Reads the stored format, and checks that the terms agree with the degree and the order.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{FEFF}');
        // A later version may have other fields, so its number is looked at first.
        let Header { format, version } = serde_json::from_str(text).map_err(invalid)?;
        check_version(&format, version)?;
        validate(serde_json::from_str(text).map_err(invalid)?)
    }
}

fn invalid(cause: impl ToString) -> Error {
    Error::InvalidIndex(cause.to_string())
}

fn check_version(format: &str, version: u64) -> Result<(), Error> {
    if !format.trim().eq_ignore_ascii_case(FORMAT) {
        return Err(invalid(format!("the format is \"{format}\", not \"{FORMAT}\"")));
    }
    if version != VERSION {
        return Err(invalid(format!(
            "version {version} is unknown; this release reads version {VERSION}"
        )));
    }
    Ok(())
}

fn positive(text: &str, what: &str) -> Result<BigUint, Error> {
    ORDER_DIGITS.check(text.len() as u64)?;
    let number = text.trim().parse().ok().filter(|number: &BigUint| !number.is_zero());
    number
        .ok_or_else(|| invalid(format!("{what} must be a positive whole number, found \"{text}\"")))
}

fn validate(stored: Stored<Vec<StoredTerm>>) -> Result<CycleIndex, Error> {
    check_version(&stored.format, stored.version)?;
    TERMS.check(stored.terms.len() as u64)?;
    let order = positive(&stored.order, "the order")?;
    let read = |(term, number)| read_term(term, number, stored.degree, &order);
    let terms = merged(stored.terms.into_iter().zip(1..).map(read))?;
    let sum: BigUint = terms.iter().map(|(_, elements)| elements).sum();
    if sum != order {
        return Err(invalid(format!("the terms hold {sum} elements, but the order is {order}")));
    }
    let index = CycleIndex::normalised(terms).ok().filter(|index| index.order == order);
    let index = index.ok_or_else(|| invalid("exactly one element must be the identity"))?;
    // Every group passes this test of Burnside's lemma: the mean number of fixed points is whole.
    let fixed: BigUint =
        index.terms.iter().map(|(cycles, elements)| elements * cycles.fixed_by_power(1)).sum();
    if !fixed.is_multiple_of(&order) {
        return Err(invalid(format!(
            "the elements fix {fixed} points in all, which is no multiple of the order, {order}"
        )));
    }
    Ok(CycleIndex { name: stored.group, ..index })
}

fn read_term(
    term: StoredTerm,
    number: usize,
    degree: u64,
    order: &BigUint,
) -> Result<(CycleType, BigUint), Error> {
    let fault = |cause: String| invalid(format!("term {number}: {cause}"));
    let cycles = CycleType::new(term.cycles).map_err(|error| fault(error.to_string()))?;
    if cycles.degree() != degree {
        return Err(fault(format!(
            "its cycles cover {} points, but the degree is {degree}",
            cycles.degree()
        )));
    }
    let elements = positive(&term.elements, &format!("term {number}: \"elements\""))?;
    if let Some(coefficient) = term.coefficient {
        let (above, below) = coefficient.split_once('/').unwrap_or((&coefficient, "1"));
        let what = format!("term {number}: each part of the coefficient");
        if positive(above, &what)? * order != positive(below, &what)? * &elements {
            return Err(fault(format!(
                "its coefficient is {coefficient}, but it holds {elements} of {order} elements"
            )));
        }
    }
    if let Some((length, _)) =
        cycles.cycles().iter().find(|&&(length, _)| !(order % length).is_zero())
    {
        return Err(fault(format!(
            "a cycle of length {length} cannot occur in a group of order {order}"
        )));
    }
    Ok((cycles, elements))
}
