//! The files that the notation names with `@`.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use work::Limit;

use crate::Error;

const FILE_BYTES: Limit = Limit::new("bytes read from a file", 256 << 20);
/// Generators are held as tokens, which take far more room than their text.
const GENERATOR_BYTES: Limit = Limit::new("bytes of generators", 32 << 20);
const MAX_NAME_BYTES: usize = 4096;

/// The file name at the start of `text`. Names may hold spaces, commas and brackets, so it is the
/// longest that exists, and otherwise the shortest.
pub(super) fn name_at(text: &str, is_supplied: impl Fn(&str) -> bool) -> &str {
    let ends =
        text.match_indices(|c: char| c.is_whitespace() || ",)+*×".contains(c)).map(|(at, _)| at);
    let names: Vec<&str> = ends.chain([text.len()]).map(|end| &text[..end]).collect();
    let mut likely = names.iter().rev().filter(|name| name.len() <= MAX_NAME_BYTES);
    let supplied = likely.clone().find(|name| is_supplied(name));
    supplied.or_else(|| likely.find(|name| Path::new(name).exists())).unwrap_or(&names[0])
}

/// How messages refer to a file.
pub(super) fn shown(name: &str) -> String {
    if name == "-" { "standard input" } else { name }.to_owned()
}

pub(super) fn read(name: &str) -> Result<Arc<str>, Error> {
    let mut bytes = Vec::new();
    let outcome = match name {
        "-" => std::io::stdin().take(FILE_BYTES.most + 1).read_to_end(&mut bytes),
        _ => std::fs::File::open(name)
            .and_then(|file| file.take(FILE_BYTES.most + 1).read_to_end(&mut bytes)),
    };
    outcome.map_err(|source| Error::Unreadable { name: shown(name), source })?;
    FILE_BYTES.check(bytes.len())?;
    Ok(perm::decode(&bytes).into())
}

/// The JSON in the text, if it is meant as a cycle index. A title line may come before it.
pub(super) fn index_json(text: &str) -> Result<Option<&str>, Error> {
    let json = text.find('{').map(|start| &text[start..]);
    let json = json.filter(|json| {
        ["\"terms\"", "\"format\"", "polya-cycle-index"].iter().any(|mark| json.contains(mark))
    });
    if json.is_none() {
        GENERATOR_BYTES.check(text.len())?;
    }
    Ok(json)
}
