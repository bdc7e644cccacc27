//! Which colourings are wanted.

use crate::Error;

/// A condition on how often each colour is used.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    content: Option<Vec<u64>>,
    exactly: bool,
}

impl Selection {
    /// Every colouring.
    pub fn all() -> Self {
        Self::default()
    }

    /// Only those with so many cells of each colour. Where symmetries permute the colours, every
    /// content that they make of this one is included.
    pub fn with_content(self, content: Vec<u64>) -> Self {
        Self { content: Some(content), ..self }
    }

    /// Only those that use every colour, if `exactly` is true.
    pub fn with_exactly(self, exactly: bool) -> Self {
        Self { exactly, ..self }
    }

    /// The content, if it is fixed.
    pub fn content(&self) -> Option<&[u64]> {
        self.content.as_deref()
    }

    /// Whether every colour must be used.
    pub fn exactly(&self) -> bool {
        self.exactly
    }

    /// Whether any colouring of `degree` points meets the condition.
    ///
    /// Fails if the content has the wrong length or sum.
    pub fn is_possible(&self, degree: u64, colours: u64) -> Result<bool, Error> {
        let Some(content) = &self.content else {
            return Ok((colours > 0 || degree == 0) && (!self.exactly || colours <= degree));
        };
        let sum = content.iter().map(|&cells| u128::from(cells)).sum();
        if content.len() as u64 != colours {
            Err(Error::ColourCount { expected: colours, found: content.len() as u64 })
        } else if sum != u128::from(degree) {
            Err(Error::ContentSum { sum, degree })
        } else {
            Ok(!(self.exactly && content.contains(&0)))
        }
    }
}
