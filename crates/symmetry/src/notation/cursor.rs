//! A place in the notation, and the smallest things that can be read there.

use crate::Error;

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// What is left to read, from its first visible character.
    pub(crate) fn rest(&self) -> &'a str {
        self.text[self.at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}')
    }

    /// Reads so many bytes of [`rest`](Self::rest).
    pub(crate) fn take(&mut self, bytes: usize) -> &'a str {
        let rest = self.rest();
        self.at = self.text.len() - rest.len() + bytes;
        &rest[..bytes]
    }

    pub(crate) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Reads the next character if it is one of these.
    pub(crate) fn eat(&mut self, choices: &str) -> Option<char> {
        self.peek().filter(|&c| choices.contains(c)).inspect(|c| _ = self.take(c.len_utf8()))
    }

    /// Reads one of the words, in any case, and gives its place among them.
    pub(crate) fn eat_word(&mut self, words: &[&str]) -> Option<usize> {
        let found = |word: &&str| {
            self.rest().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        words.iter().position(found).inspect(|&place| _ = self.take(words[place].len()))
    }

    pub(crate) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len()))
    }

    /// Reads up to the bracket that closes the first one to open, or to the end.
    pub(crate) fn take_bracketed(&mut self) -> &'a str {
        let mut depth = 0usize;
        let closes = |c: char| {
            depth += usize::from("([{".contains(c));
            ")]}".contains(c) && {
                depth = depth.saturating_sub(1);
                depth == 0
            }
        };
        self.take(self.rest().find(closes).map_or(self.rest().len(), |last| last + 1))
    }

    /// The text read since an earlier cursor.
    pub(crate) fn since(&self, earlier: Self) -> &'a str {
        self.text[earlier.at..self.at].trim()
    }

    pub(crate) fn expect(&mut self, sign: char, hint: &'static str) -> Result<(), Error> {
        self.eat(&sign.to_string())
            .map(drop)
            .ok_or_else(|| self.expected(&format!("'{sign}'"), hint))
    }

    pub(crate) fn expected(&self, what: &str, hint: &'static str) -> Error {
        let found = self.peek().map_or("the end".to_owned(), |c| format!("'{}'", c.escape_debug()));
        self.fault(format!("expected {what}, found {found}"), hint)
    }

    pub(crate) fn fault(&self, cause: impl ToString, hint: &'static str) -> Error {
        let position = self.text[..self.text.len() - self.rest().len()].chars().count();
        Error::Notation { text: self.text.to_owned(), position, cause: cause.to_string(), hint }
    }
}
