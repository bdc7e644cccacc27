//! The one way to state and check a limit.

/// A bound on one size.
///
/// ```
/// const POINTS: work::Limit = work::Limit::new("points", 100);
/// assert!(POINTS.check(100).is_ok() && POINTS.check(101).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// What is measured.
    pub what: &'static str,
    /// The largest size accepted.
    pub most: u64,
    /// What to do instead, with its punctuation; may be empty.
    pub advice: &'static str,
}

/// A size that is past its limit. Each crate's error takes it in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exceeded {
    /// The limit.
    pub limit: Limit,
    /// The size; it saturates.
    pub asked: u128,
}

impl Limit {
    /// A limit with no advice.
    pub const fn new(what: &'static str, most: u64) -> Self {
        Self { what, most, advice: "" }
    }

    /// The same limit, with advice that follows the message.
    pub const fn advising(self, advice: &'static str) -> Self {
        Self { advice, ..self }
    }

    /// Fails if the size is past the limit.
    pub fn check(self, asked: impl TryInto<u128>) -> Result<(), Exceeded> {
        let asked = asked.try_into().unwrap_or(u128::MAX);
        if asked > self.most.into() { Err(Exceeded { limit: self, asked }) } else { Ok(()) }
    }

    /// Estimates of size may use floating point; counts never do.
    pub fn check_estimate(self, estimate: f64) -> Result<(), Exceeded> {
        self.check(estimate as u128)
    }
}
