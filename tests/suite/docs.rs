//! The examples in the docs are run, and must print what the docs show.

use std::path::PathBuf;

use crate::support::{command, root};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")]);
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// Standard error and then standard output.
fn run(arguments: &str) -> String {
    let output = command(arguments).current_dir(root()).output().unwrap();
    String::from_utf8([output.stderr, output.stdout].concat()).unwrap()
}

/// In a `console` block, a last line of `...` stands for the rest of the output, and `> file`
/// means that the file holds it.
#[test]
fn console_blocks() {
    let mut examples = 0;
    for (path, page) in pages() {
        let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
        for example in blocks.flat_map(|block| block.split("\n$ polya ").skip(1)) {
            let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
            let (arguments, shown) = match line.split_once(" > ") {
                Some((arguments, file)) => {
                    (arguments, std::fs::read_to_string(root().join(file)).unwrap())
                }
                None => (line, format!("{shown}\n")),
            };
            let output = run(arguments);
            let agrees = shown
                .strip_suffix("...\n")
                .map_or(output == shown, |start| output.starts_with(start));
            assert!(agrees, "{}: polya {line} printed\n{output}", path.display());
            examples += 1;
        }
    }
    assert!(examples > 20);
}

#[test]
fn cookbook() {
    let page = std::fs::read_to_string(root().join("docs/cookbook.md")).unwrap();
    let rows: Vec<Vec<&str>> = page
        .lines()
        .filter(|line| line.starts_with("| A"))
        .map(|line| line.split('|').map(str::trim).collect())
        .collect();
    assert!(rows.len() > 25);
    for row in rows {
        let bfile = run(&format!(
            "{} --format bfile",
            row[3].trim_matches('`').trim_start_matches("polya ")
        ));
        let terms: Vec<&str> = bfile
            .lines()
            .filter(|line| !line.starts_with("note:"))
            .filter_map(|line| line.split(' ').nth(1))
            .collect();
        assert_eq!(terms.join(", "), row[4], "{}", row[1]);
    }
}

#[test]
fn links_lead_somewhere() {
    for (path, page) in pages() {
        for target in page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|target| !target.contains([':', ' ']))
        {
            assert!(path.with_file_name(target).exists(), "{}: {target}", path.display());
        }
    }
}
