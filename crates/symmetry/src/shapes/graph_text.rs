//! Graphs as people save them: graph6, or one edge to a line.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{GRAPH_EDGES, GRAPH_VERTICES};
use super::{Frame, graph6, undirected};
use crate::Error;

/// What the two columns of an edge list are often called.
const HEADINGS: [&str; 19] = [
    "source",
    "target",
    "from",
    "to",
    "src",
    "dst",
    "dest",
    "destination",
    "start",
    "end",
    "head",
    "tail",
    "node",
    "vertex",
    "u",
    "v",
    "i",
    "j",
    "id",
];

struct Line {
    number: usize,
    fields: Vec<String>,
}

fn fault(line: usize, cause: impl std::fmt::Display) -> Error {
    Error::Graph(format!("line {line}: {cause}"))
}

/// The graph in a text. What was skipped or assumed goes into `notes`.
pub(crate) fn read_graph(text: &str, notes: &mut Vec<String>) -> Result<Frame, Error> {
    let is_comment = |line: &str| {
        line.starts_with(['#', '%']) || line.starts_with("//") || line.starts_with("```")
    };
    let lines = text
        .split(if text.contains('\n') { '\n' } else { '\r' })
        .map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}'));
    let lines = (1..)
        .zip(lines)
        .filter(|(_, line)| !line.trim_matches([',', ';']).is_empty() && !is_comment(line))
        .collect_vec();
    GRAPH_EDGES.check(lines.len().saturating_sub(GRAPH_VERTICES.most as usize))?;
    if let Some(frame) = as_graph6(&lines, notes)? {
        return Ok(frame);
    }
    let mut lines: Vec<Line> =
        lines.iter().map(|&(number, line)| fields(number, line)).try_collect()?;
    as_plain_list(&mut lines);
    while let Some(what) = preamble(&lines, notes) {
        notes.push(format!("line {} is skipped as {what}", lines.remove(0).number));
    }
    as_edges(&lines, notes)
}

fn as_graph6(lines: &[(usize, &str)], notes: &mut Vec<String>) -> Result<Option<Frame>, Error> {
    let is_word = |line: &str| !line.contains([' ', '\t', ',', ';', '-', '"']);
    let (title, (number, code)) = match lines {
        [] => return Err(Error::Graph("expected graph6 or a list of edges, found nothing".into())),
        [only] if is_word(only.1) => (None, *only),
        [title, only]
            if graph6::read(only.1).is_some()
                && graph6::read(title.1).is_none()
                && (only.1.len() > 1 || is_word(title.1)) =>
        {
            (Some(title.0), *only)
        }
        [_, (second, _), ..] if lines.iter().all(|(_, line)| is_word(line)) => {
            return Err(fault(*second, "expected one graph in graph6, or two vertices to a line"));
        }
        _ => return Ok(None),
    };
    if code.starts_with([':', '&'])
        || code.starts_with(">>sparse6")
        || code.starts_with(">>digraph6")
    {
        return Err(fault(number, "this is sparse6 or digraph6; nauty's copyg -g writes graph6"));
    }
    let (vertices, bits) = graph6::read(code).ok_or_else(|| {
        fault(number, "this is no edge, and as graph6 it has a wrong length or a wrong character")
    })?;
    notes.extend(title.map(|title| format!("line {title} is skipped as a title")));
    GRAPH_VERTICES.check(vertices)?;
    let edges = graph6::pairs(vertices).zip(bits).filter_map(|(pair, bit)| bit.then_some(pair));
    let edges = edges.take(GRAPH_EDGES.most as usize + 1).collect_vec();
    GRAPH_EDGES.check(edges.len())?;
    Frame::graph((0..vertices).map(|vertex| vertex.to_string()).collect(), edges).map(Some)
}

/// Splits at the first kind of separator that stands outside quotes.
fn fields(number: usize, line: &str) -> Result<Line, Error> {
    let line = line.trim_end_matches([',', ';']);
    let bracketed = line.strip_prefix(['(', '[']).and_then(|line| line.strip_suffix([')', ']']));
    let line = bracketed.filter(|inner| !inner.contains([')', ']'])).unwrap_or(line);
    let mut marked = Vec::new();
    let (mut is_quoted, mut depth) = (false, 0usize);
    for c in line.chars() {
        is_quoted ^= c == '"';
        depth += usize::from(!is_quoted && "([{".contains(c));
        if c == '#'
            && !is_quoted
            && marked.last().is_some_and(|&(last, _): &(char, bool)| last.is_whitespace())
        {
            break;
        }
        marked.push((c, !is_quoted && depth == 0));
        depth -= usize::from(!is_quoted && depth > 0 && ")]}".contains(c));
    }
    if is_quoted {
        return Err(fault(number, "a quotation mark is never closed"));
    }
    let separator = ['\t', ';', ',', '|']
        .into_iter()
        .find(|&sign| marked.contains(&(sign, true)))
        .unwrap_or(' ');
    let fields = marked
        .split(|&mark| mark == (separator, true))
        .map(|field| field.iter().map(|&(c, _)| c).collect::<String>());
    let fields = fields
        .map(|field| field.trim().to_owned())
        .filter(|field| !["", "-", "--", "{}"].contains(&field.as_str()))
        .collect_vec();
    if fields.iter().any(|field| field == "->") {
        return Err(fault(number, "this edge has a direction, and graphs here have none"));
    }
    Ok(Line { number, fields })
}

/// Rewrites DIMACS, and edges written as `1-2`.
fn as_plain_list(lines: &mut Vec<Line>) {
    lines.retain(|line| !line.fields.is_empty());
    let is_dimacs = lines.iter().all(|line| ["c", "p", "e"].contains(&line.fields[0].as_str()));
    let stated = lines.iter().find_map(|line| match &line.fields[..] {
        [p, _, vertices, _] if p == "p" && is_dimacs => {
            Some((line.number, vertices.parse::<u64>().ok()?))
        }
        _ => None,
    });
    if let Some((number, vertices)) = stated {
        lines.retain_mut(|line| line.fields.remove(0) == "e" && !line.fields.is_empty());
        let all = 1..=vertices.min(GRAPH_VERTICES.most + 1);
        lines.extend(all.map(|vertex| Line { number, fields: vec![vertex.to_string()] }));
    }
    let ends = |field: &str| {
        field.split('-').filter(|end| !end.is_empty()).map(str::to_owned).collect_vec()
    };
    if lines.iter().skip(1).all(|line| line.fields.len() == 1) {
        for line in lines
            .iter_mut()
            .filter(|line| !line.fields[0].starts_with('"') && ends(&line.fields[0]).len() == 2)
        {
            line.fields = ends(&line.fields[0]);
        }
    }
}

fn unquoted(field: &str) -> String {
    let inner = field.strip_prefix('"').and_then(|field| field.strip_suffix('"'));
    inner.map_or(field.to_owned(), |inner| inner.replace("\"\"", "\""))
}

/// What the first line is, if it is no part of the graph.
fn preamble(lines: &[Line], notes: &mut Vec<String>) -> Option<&'static str> {
    let (first, rest) = lines.split_first()?;
    let names: FxHashSet<String> = rest
        .iter()
        .flat_map(|line| line.fields.iter().take(2))
        .map(|field| unquoted(field))
        .collect();
    let own = first.fields.iter().map(|field| unquoted(field)).collect_vec();
    let numbers = |names: &mut dyn Iterator<Item = &String>| {
        names.map(|name| name.parse::<u64>().ok()).collect::<Option<Vec<_>>>()
    };
    let others = numbers(&mut names.iter()).filter(|_| !rest.is_empty());
    if let (Some(sizes), Some(others)) = (numbers(&mut own.iter()), &others) {
        let is_sizes = sizes[0] == others.len() as u64
            && sizes.get(1).is_none_or(|&edges| edges == rest.len() as u64)
            && sizes.len() < 3;
        // As an edge it would leave a gap in the numbering, or be a loop.
        let highest = others.iter().chain(&sizes).max()?;
        let has_gaps = *highest > others.iter().chain(&sizes).unique().count() as u64;
        if is_sizes
            && (has_gaps
                || sizes.iter().all_equal() && rest.iter().all(|line| line.fields.len() > 1))
        {
            return Some("the size of the graph");
        }
        if is_sizes && sizes.len() == 2 {
            notes.push(format!(
                "line {} is read as an edge; if it is the size of the graph, put # before it",
                first.number
            ));
        }
        return None;
    }
    let is_new = own.iter().take(2).all(|name| !names.contains(name));
    let is_heading = |name: &String| {
        HEADINGS.contains(
            &name.to_lowercase().trim_end_matches(|c: char| c.is_ascii_digit() || "_ ".contains(c)),
        )
    };
    if is_new
        && own.len() > 1
        && own.iter().take(2).all(is_heading)
        && !names.iter().any(is_heading)
    {
        return Some("a header");
    }
    let next = rest.first()?;
    let is_declared = own.len() == 1 && first.fields[0].starts_with('"');
    let is_odd = others.is_some()
        || rest.iter().all(|line| line.fields.len() < own.len())
        || own.len() == 1 && next.fields.len() > 1
        || next.fields.len() > 1 && next.fields.iter().take(2).all(is_heading);
    if is_new
        && !is_declared
        && !is_odd
        && own.len() > 1
        && own
            .iter()
            .take(2)
            .all(|name| name.len() > names.iter().map(String::len).max().unwrap_or(0))
    {
        notes.push(format!(
            "line {} is read as an edge; if it is a title, put # before it",
            first.number
        ));
    }
    (is_new && is_odd && !is_declared).then_some("a title")
}

fn as_edges(lines: &[Line], notes: &mut Vec<String>) -> Result<Frame, Error> {
    let ends = |line: &Line| line.fields.iter().take(2).map(|field| unquoted(field)).collect_vec();
    let mut names = lines.iter().flat_map(ends).unique().collect_vec();
    GRAPH_VERTICES.check(names.len())?;
    if names.is_empty() {
        return Err(Error::Graph("found a header, but no edges".into()));
    }
    let declared = lines.iter().take_while(|line| line.fields.len() == 1).count();
    if declared < names.len() && names.iter().all(|name| name.parse::<i64>().is_ok()) {
        names.sort_by_key(|name| name.parse::<i64>().ok());
        let numbers = names.iter().filter_map(|name| name.parse::<i64>().ok());
        if let Some((before, _)) = numbers.tuple_windows().find(|&(a, b)| a.abs_diff(b) > 1) {
            notes.push(format!("no line names a vertex {}, so there is none; a vertex without edges needs a line of its own", before + 1));
        }
    }
    let numbers: FxHashMap<&String, usize> = names.iter().zip(0..).collect();
    let mut edges = Vec::new();
    for line in lines {
        let [from, to] = &ends(line)[..] else { continue };
        if from == to {
            return Err(fault(line.number, "this edge is a loop, and graphs here have none"));
        }
        // An adjacency list or matrix would otherwise lose most of its edges.
        let more = &line.fields[2..];
        if more.len() > 1
            || more.iter().any(|field| {
                field.parse::<f64>().is_err() && numbers.contains_key(&unquoted(field))
            })
        {
            return Err(fault(
                line.number,
                format!("expected the two ends of one edge, found {} fields", line.fields.len()),
            ));
        }
        edges.push(undirected([numbers[from], numbers[to]]));
    }
    if let Some(line) = lines.iter().find(|line| line.fields.len() > 2) {
        notes.push(format!(
            "the third column, as on line {}, is ignored: all edges count as alike",
            line.number
        ));
    }
    let ended: FxHashSet<&usize> = edges.iter().flatten().collect();
    let is_lone = |line: &&Line| {
        !line.fields[0].starts_with('"') && !ended.contains(&numbers[&ends(line)[0]])
    };
    if let Some(line) = lines.iter().find(is_lone) {
        notes.push(format!("a name alone, as on line {}, is a vertex with no edges", line.number));
    }
    let distinct = edges.iter().copied().unique().collect_vec();
    GRAPH_EDGES.check(distinct.len())?;
    if distinct.len() < edges.len() {
        notes.push(format!(
            "{} edges repeat others, in one direction or the other, and count once",
            edges.len() - distinct.len()
        ));
    }
    Frame::graph(names, distinct)
}
