//! The names of options in messages.

/// Each option as Rust, the command and Python spell it, where the rule does not give that.
const IRREGULAR: [[&str; 3]; 3] =
    [["colours", "-k", "colours"], ["modulus", "--mod", "mod"], ["ones_between", "--ones", "ones"]];
const REGULAR: [&str; 24] = [
    "achiral",
    "allow",
    "apart",
    "aperiodic",
    "by",
    "chiral",
    "colour_group",
    "content",
    "degree",
    "exactly",
    "forbid",
    "max_size",
    "ones",
    "proper",
    "quota",
    "sector",
    "sorted",
    "swap",
    "tiles",
    "total",
    "transpose",
    "weights",
    "zero_based",
    "primitive",
];

/// A front end's way to name options.
///
/// Errors and notes name an option as Rust does, in backticks.
///
/// ```
/// let message = symmetry::Spelling::Command.of("`colour_group` needs `colours`");
/// assert_eq!(message, "--colour-group needs -k");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// Flags, such as `--colour-group`.
    Command,
    /// Keywords, such as `colour_group`.
    Python,
}

impl Spelling {
    /// The message with each option spelled this way, in time linear in its length.
    pub fn of(self, message: impl ToString) -> String {
        let message = message.to_string();
        let (mut spelled, mut rest) = (String::new(), message.as_str());
        while let Some((before, after)) = rest.split_once('`') {
            let known =
                after.split_once('`').and_then(|(name, rest)| Some((self.name(name)?, rest)));
            let (name, after) = known.unwrap_or(("`".to_owned(), after));
            spelled.extend([before, &name]);
            rest = after;
        }
        spelled + rest
    }

    fn name(self, option: &str) -> Option<String> {
        let irregular = IRREGULAR.iter().find(|names| names[0] == option);
        match (self, irregular) {
            (Self::Command, Some(names)) => Some(names[1].to_owned()),
            (Self::Python, Some(names)) => Some(names[2].to_owned()),
            _ if !REGULAR.contains(&option) => None,
            (Self::Command, None) => Some(format!("--{}", option.replace('_', "-"))),
            (Self::Python, None) => Some(option.to_owned()),
        }
    }
}
