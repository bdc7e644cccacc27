//! What people type when they mean something else, and the way to what they mean.

use itertools::Itertools;

use super::cursor::Cursor;
use crate::Error;
use crate::expression::Expression;
use crate::shapes::PARTS;

/// For sizes with no letters, as in `3x3`.
pub(super) fn bare_sizes(start: Cursor<'_>) -> Error {
    let hint = "put a letter before each number: C allows shifts round a ring, D reflections too, F only reversal";
    let sizes =
        start.rest().split(['x', 'X', '×', '*']).map(|size| size.trim().parse::<u64>().ok());
    let Some((Some(rows), Some(columns))) = sizes.collect_tuple() else {
        return start.expected("a group", hint);
    };
    let symmetry = if rows == columns { "p4m" } else { "pmm" };
    let cause = format!(
        "expected a group: a plain grid that turns and flips is 'grid({rows},{columns},{symmetry})', \
         and a torus is C{rows}xC{columns}, or D{rows}xD{columns} with reflections"
    );
    start.fault(cause, hint)
}

/// For an abstract group in place of a plane group, as in `grid(3,3,C4)`.
pub(super) fn plane_group(mut start: Cursor<'_>) -> String {
    let meant =
        match start.take_while(char::is_alphanumeric).to_uppercase().replace('Z', "C").as_str() {
            name @ ("C1" | "C2" | "C3" | "C4" | "C6") => name.replace('C', "p"),
            "D1" | "CS" => "pm".into(),
            "D2" | "C2V" | "V4" => "pmm".into(),
            "D3" | "C3V" => "p3m1 or p31m".into(),
            "D4" | "D8" | "C4V" => "p4m".into(),
            "D6" | "C6V" => "p6m".into(),
            _ => return String::new(),
        };
    format!("; that symmetry is called {meant} here")
}

/// For Schoenflies's names, such as `Oh` and `D6h`, whose letters are no variables here.
pub(super) fn point_group(start: Cursor<'_>, is_variable: impl Fn(char) -> bool) -> Option<Error> {
    let word = start.clone().take_while(|c| (c.is_alphanumeric() || c == '_') && !"xX".contains(c));
    let name = word.to_lowercase().replace('_', "");
    let digits = name.trim_matches(char::is_alphabetic);
    let n = digits.parse::<u64>().ok().filter(|_| !name.ends_with(&is_variable));
    let body = match (name.replace(digits, if digits.is_empty() { "" } else { "n" }).as_str(), n) {
        ("t", _) => "tetrahedron.vertices".into(),
        ("td" | "th", _) => "tetrahedron.vertices.full".into(),
        ("o", _) => "cube.faces".into(),
        ("oh", _) => "cube.faces.full or octahedron.vertices.full".into(),
        ("i", _) => "icosahedron.vertices".into(),
        ("ih", _) => {
            "icosahedron.vertices.full, or truncated(icosahedron).vertices.full for C60".into()
        }
        ("dnh", Some(n @ 3..)) => {
            format!("prism({n}).vertices.full, or polygon({n}).vertices.full for a flat ring")
        }
        ("dnd", Some(n @ 3..)) => format!("antiprism({n}).vertices.full"),
        ("cnv", Some(n @ 3..)) => format!("pyramid({n}).vertices.full"),
        ("cnh" | "cnv" | "dnh" | "dnd", Some(_)) => {
            "prism(n).vertices.full or pyramid(n).vertices.full, or a rectangle's grid(m,n,pmm)"
                .into()
        }
        _ => return None,
    };
    let hint = "name a body and the parts that are coloured, or give generators on your own sites";
    Some(start.fault(
        format!("{word} is a point group, which does not say what it moves; try {body}"),
        hint,
    ))
}

/// For a sum such as `cube.faces+cube.vertices`.
pub(super) fn parts_of_one_body<'a>(
    parts: impl Iterator<Item = (&'a Expression, &'a String)>,
) -> Option<String> {
    let split = |(expression, name): (&Expression, &String)| {
        let (Expression::Shape(_) | Expression::Hypercube(_)) = expression else {
            return None;
        };
        let start = PARTS.iter().filter_map(|own| name.rfind(&format!(".{own}"))).min();
        let (body, rest) = name.split_at(start.unwrap_or(name.len()));
        let rest = if rest.is_empty() { ".vertices" } else { rest };
        Some((body.to_owned(), rest.replace(".full", ""), rest.ends_with(".full")))
    };
    let bodies = parts.filter_map(split).collect_vec();
    let ((body, first, full), (_, second, _)) =
        bodies.iter().tuple_combinations().find(|(a, b)| a.0 == b.0 && a.1 != b.1)?;
    let full = if *full { ".full" } else { "" };
    Some(format!(
        "the parts of a sum move independently; to move them together, write {body}{first}{second}{full}"
    ))
}

/// For a crystal, which holds no generators.
pub(super) fn other_file(name: &str, text: &str) -> Result<(), Error> {
    if !text.contains("_cell_length_a") {
        return Ok(());
    }
    Err(Error::Options(crystal(name)))
}

pub(super) fn crystal(name: &str) -> String {
    format!(
        "{name} is a crystal structure: run polya-crystal count {name}, from the Python package polya-orbits[crystal]"
    )
}

/// Whether the whole notation is the name of a structure's file.
pub(super) fn names_a_crystal(text: &str) -> bool {
    let name = text.trim().to_lowercase();
    !name.starts_with('@')
        && [".cif", ".vasp", ".extxyz", "poscar", "contcar"].iter().any(|end| name.ends_with(end))
}
