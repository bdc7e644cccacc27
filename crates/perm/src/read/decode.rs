//! Turns the bytes of a file into text, however it was saved.

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and makes every line end
/// `\n` and every unusual space a plain one. A terminal's colour codes are dropped, and so is the
/// `#` of a spreadsheet's error value, which would make a damaged row pass for a comment.
///
/// The formats read here are ASCII apart from titles and comments, so bytes of another code page
/// become U+FFFD and need no guess.
pub fn decode(bytes: &[u8]) -> String {
    let units = |size: usize, big_endian: bool| {
        bytes.chunks(size).map(move |unit| {
            let shift_in = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
            if big_endian {
                unit.iter().fold(0, shift_in)
            } else {
                unit.iter().rev().fold(0, shift_in)
            }
        })
    };
    let utf32 = |big_endian| {
        units(4, big_endian)
            .map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let utf16 = |big_endian| {
        String::from_utf16_lossy(&Vec::from_iter(units(2, big_endian).map(|u| u as u16)))
    };
    let text: String = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(false),
        [0, 0, ..] => utf32(true),
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(false),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(true),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    let plain = |c: char| match c {
        '\u{FEFF}' | '\u{200B}' | '\u{1A}' => None,
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\n' | '\t' => Some(c),
        _ => Some(if c.is_whitespace() { ' ' } else { c }),
    };
    let text: String = text.replace("\r\n", "\n").chars().filter_map(plain).collect();
    let text = drop_marks(text, '\u{1B}', |rest| {
        rest.strip_prefix('[')?
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ';')
            .strip_prefix(['m', 'K'])
    });
    drop_marks(text, '#', |rest| {
        SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)).then_some(rest)
    })
}

const SPREADSHEET_ERRORS: [&str; 7] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"];

/// Drops each `mark` for which `keep` says what is to stay of the text after it.
fn drop_marks(text: String, mark: char, keep: impl Fn(&str) -> Option<&str>) -> String {
    if !text.contains(mark) {
        return text;
    }
    let mut pieces = text.split(mark);
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = keep(piece);
        kept.extend(rest.is_none().then_some(mark));
        kept.push_str(rest.unwrap_or(piece));
    }
    kept
}
