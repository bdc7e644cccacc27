//! Values that others have published.

use itertools::Itertools;
use num_rational::BigRational;
use toroid::{theorem_1, theorem_2};

use crate::support::{polya, read_data};

fn check_counts(file: &str) {
    let text = read_data(file);
    assert!(text.lines().count() > 20);
    for row in text.lines().skip(1) {
        let (source, arguments, count) = row.split('\t').collect_tuple().unwrap();
        assert_eq!(polya(&format!("count {arguments}")).trim(), count, "{source}: {arguments}");
    }
}

#[test]
fn oeis_arrays() {
    check_counts("expected/arrays.tsv");
}

#[test]
fn oeis_groups() {
    check_counts("expected/groups.tsv");
}

#[test]
fn oeis_tilings() {
    check_counts("expected/tilings.tsv");
}

#[test]
fn single_problems() {
    check_counts("expected/problems.tsv");
}

#[test]
fn rules() {
    check_counts("expected/rules.tsv");
}

#[test]
fn stabilisers() {
    check_counts("expected/stabilisers.tsv");
}

#[test]
fn shapes() {
    check_counts("expected/shapes.tsv");
}

#[test]
fn listings_under_large_groups() {
    for row in read_data("expected/listings.tsv").lines().skip(1) {
        let (source, arguments, count) = row.split('\t').collect_tuple().unwrap();
        assert_eq!(
            polya(&format!("list {arguments}")).lines().count().to_string(),
            count,
            "{source}: {arguments}"
        );
    }
}

#[test]
fn tables_of_marks() {
    for row in read_data("expected/sizes.tsv").lines().skip(1) {
        let (arguments, types, sizes) = row.split('\t').collect_tuple().unwrap();
        assert_eq!(polya(&format!("breakdown {arguments} --by size")).lines().join(";"), sizes);
        assert_eq!(
            polya(&format!("breakdown {arguments} --by symmetry")).lines().count().to_string(),
            types
        );
    }
}

#[test]
fn the_paper_s_tables() {
    for group in ["CmxCn", "DmxDn"] {
        let table = read_data(&format!("expected/table-{group}.csv"));
        assert_eq!(polya(&format!("table {group} m=1..8 n=1..8 --format csv")), table);
        for row in table.lines().skip(1) {
            let (m, n, count) =
                row.split(',').map(|field| field.parse::<u64>().unwrap()).collect_tuple().unwrap();
            let by_theorem =
                if group == "CmxCn" { theorem_1(m, n) } else { theorem_2(m, n).unwrap().total() };
            assert_eq!(by_theorem.unwrap(), count.into());
        }
    }
}

#[test]
fn the_paper_s_orbits() {
    for group in ["C3xC3", "D3xD3"] {
        assert_eq!(
            polya(&format!("list {group} --sorted")),
            read_data(&format!("expected/orbits-{group}.txt"))
        );
    }
}

#[test]
fn the_four_parts() {
    let parts = |m, n| {
        let b = theorem_2(m, n).unwrap();
        [b.rotations, b.row_reflections, b.column_reflections, b.double_reflections]
            .iter()
            .map(BigRational::to_string)
            .join(" ")
    };
    assert_eq!(parts(1, 2), "3/4 3/4 3/4 3/4");
    assert_eq!(parts(4, 6), "174900 5722 2440 1792");
}

#[test]
fn small_breakdowns() {
    let orbits = |arguments: &str| {
        polya(arguments).lines().filter_map(|line| line.split(' ').next_back()).join(" ")
    };
    assert_eq!(orbits("breakdown C3xC3"), "1 1 4 12 14 14 12 4 1 1");
    assert_eq!(orbits("breakdown D3xD3"), "1 1 3 6 7 7 6 3 1 1");
    assert!(polya("breakdown C3 --weights 0..5").contains("\n10 7\n"));
    assert!(polya("breakdown (1,2) --degree 3 --weights 0..3").contains("\n3 6\n"));
}

#[test]
fn generator_files() {
    for row in read_data("groups/expected.tsv").lines().skip(1) {
        let (file, degree, order, terms, count) = row.split('\t').collect_tuple().unwrap();
        let index =
            polya::CycleIndex::from_json(&polya(&format!("index @groups/{file} --format json")))
                .unwrap();
        let found = [
            index.degree().to_string(),
            index.order().to_string(),
            index.terms().len().to_string(),
            index.count(2).unwrap().to_string(),
        ];
        assert_eq!(found, [degree, order, terms, count], "{file}");
    }
}
