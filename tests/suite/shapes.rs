//! Bodies, graphs and matrix groups, and their pictures.

use itertools::Itertools;
use perm::PermGroup;
use rand::RngExt;
use symmetry::{BigUint, Group, Notation, Options};

use crate::support::{group, polya, seeded};

/// The order of what the generators generate, whatever is claimed.
fn proven_order(named: &Group) -> BigUint {
    let own = named.generators().unwrap();
    PermGroup::new(own.degree(), own.generators().to_vec()).unwrap().order().unwrap()
}

fn graph(text: &str, parts: &str) -> Result<Group, symmetry::Error> {
    Notation::new().file("g", text).parse(&format!("graph(@g){parts}"))
}

#[test]
fn bodies_have_their_parts_and_symmetries() {
    let bases = [
        ("tetrahedron", 12u32),
        ("cube", 24),
        ("dodecahedron", 60),
        ("prism(4)", 8),
        ("antiprism(5)", 10),
        ("antiprism(4)", 8),
        ("pyramid(3)", 3),
    ];
    for ((base, order), outer, inner) in
        itertools::iproduct!(bases, ["truncated", "rectified", "dual"], ["dual", "truncated"])
    {
        for body in
            [base.to_owned(), format!("{outer}({base})"), format!("{outer}({inner}({base}))")]
        {
            let [v, e, f] = ["vertices", "edges", "faces"]
                .map(|part| group(&format!("{body}.{part}")).degree());
            assert_eq!(v + f, e + 2, "{body}");
            assert_eq!(
                proven_order(&group(&format!("{body}.faces.vertices"))),
                order.into(),
                "{body}"
            );
            assert_eq!(
                proven_order(&group(&format!("{body}.edges.full"))),
                (2 * order).into(),
                "{body}"
            );
        }
    }
    for (name, same) in [
        ("rectified(tetrahedron).vertices", "dual(rectified(tetrahedron)).faces"),
        ("truncated(polygon(4)).vertices", "C4xE2"),
        ("dual(polygon(5)).edges.full", "D5"),
        ("rectified(cube).vertices.full", "cube.edges.full"),
    ] {
        assert_eq!(polya(&format!("index {name}")), polya(&format!("index {same}")), "{name}");
    }
}

#[test]
fn the_solids_keep_their_numbering() {
    assert!(polya("group cube.faces").ends_with("(2,3,4,5)\n(1,2,3)(4,5,6)\n"));
    assert!(polya("group cube.vertices").ends_with("(1,3,4,2)(5,7,8,6)\n(2,5,3)(4,6,7)\n"));
}

#[test]
fn neighbours_are_those_of_the_same_graph() {
    let count = |arguments: &str| polya(&format!("count {arguments} -k 4 --proper"));
    assert_eq!(count("cube.vertices.full"), count("hypercube(3)"));
    assert_eq!(count("cube.edges.full"), count("hypercube(3).edges"));
    assert_eq!(count("tetrahedron.edges.full"), count("pairs(S4)"));
    assert_eq!(count("prism(5).vertices.full"), count("D5xF2"));
    assert_eq!(count("graph(@groups/grid-3x4.csv)"), count("F3xF4"));
}

#[test]
fn matrix_and_mathieu_groups_have_their_orders() {
    for (name, n, q) in itertools::iproduct!(
        ["GL", "AGL", "PGL", "PSL"],
        1..=4,
        [2u64, 3, 4, 5, 7, 8, 9, 16, 25, 27]
    ) {
        if q.pow(n) < 800 {
            let named = group(&format!("{name}({n},{q})"));
            assert_eq!(proven_order(&named), named.order().unwrap(), "{}", named.name());
        }
    }
    // From the Atlas of Finite Groups.
    for (name, order) in [
        ("PSL(3,4)", 20160u32),
        ("M11", 7920),
        ("M12", 95040),
        ("M22", 443520),
        ("M23", 10200960),
        ("M24", 244823040),
    ] {
        assert_eq!(proven_order(&group(name)), order.into());
    }
}

#[test]
fn a_graph_s_automorphisms_are_its_stabiliser() {
    let check = |line: &str, n: u64| {
        let (code, size) = line.split_once(' ').unwrap();
        let (own, edges) = (graph(code, "").unwrap(), graph(code, ".edges").unwrap());
        assert_eq!(
            own.order().unwrap() * size.parse::<BigUint>().unwrap(),
            (1..=n).product::<BigUint>(),
            "{code}"
        );
        assert_eq!(
            (proven_order(&own), proven_order(&edges)),
            (own.order().unwrap(), edges.order().unwrap()),
            "{code}"
        );
    };
    for n in 1..=7 {
        polya(&format!("list pairs(S{n}) --format graph6 --sizes"))
            .lines()
            .for_each(|line| check(line, n));
    }
    polya("sample pairs(S14) --ones 9 -n 60 --seed 1 --format graph6 --sizes")
        .lines()
        .for_each(|line| check(line, 14));
    // A graph of several words to a row, with many automorphisms.
    let mut random = seeded(0);
    let tree =
        (1..150).map(|vertex| format!("{vertex} {}", random.random_range(0..vertex))).join("\n");
    let tree = graph(&tree, "").unwrap();
    assert_eq!(proven_order(&tree), tree.order().unwrap());
}

#[test]
fn interchangeable_branches_have_the_index_of_their_elements() {
    let mut random = seeded(1);
    for round in 0..200 {
        let size = random.random_range(2..6);
        let parents = (1..size).map(|vertex| random.random_range(0..vertex)).collect_vec();
        let branch = |first: usize| {
            (1..size)
                .map(|vertex| format!("{} {}\n", first + vertex, first + parents[vertex - 1]))
                .join("")
                + &format!("0 {first}\n")
        };
        let text = (0..random.random_range(2..6)).map(|copy| branch(1 + copy * size)).join("");
        let tree = graph(&text, ["", ".edges", ".vertices.edges"][round % 3]).unwrap();
        if tree.order().unwrap().bits() < 24 {
            let walked =
                polya::CycleIndex::new(tree.generators().unwrap().cycle_types().unwrap()).unwrap();
            assert_eq!(tree.cycle_index().unwrap(), walked, "{text}");
        }
    }
}

#[test]
fn edge_lists_read_as_people_save_them() {
    for text in [
        "0 1\n1 2\n2 3\n1 4",
        "Source,Target\r\n0,1\r\n1,2\r\n\r\n2,3\r\n1,4\r\n",
        "A small tree\n# edges\n0;1\n1;2\n2;3\n1;4",
        "5 4\n10 11\n11 12\n12 13\n11 14",
        "0 1 {}\n1 2 {}\n2 3 {}\n1 4 {}",
        "from\tto\nNew York\tb\nb\tc\nc\td\nb\te",
        "\"a, A\",b\nb,c\nc,d\nb,e",
        "c a tree\np edge 5 4\ne 1 2\ne 2 3\ne 3 4\ne 2 5",
        "0-1\n1-2\n2-3\n1-4",
        "(0, 1)\n(1, 2)\n(2, 3)\n(1, 4)",
        ">>graph6<<DhO\n",
    ] {
        let read = graph(text, "").unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(read.generators().unwrap().generators().iter().join(","), "(1,5)", "{text}");
    }
    for (text, cause) in [
        ("0 1\n1 1", "line 2: this edge is a loop"),
        ("IheA@GUA", "graph6"),
        ("Bw\nBg", "one graph"),
        ("a -> b", "direction"),
        ("0 1 1 0\n1 0 0 1", "4 fields"),
        ("", "nothing"),
    ] {
        assert!(graph(text, "").unwrap_err().to_string().contains(cause), "{text}");
    }
    assert!(graph("0 1 2.5\n1 2 1", "").unwrap().notes()[0].contains("third column"));
}

#[test]
fn a_sum_of_one_body_s_parts_gets_a_note() {
    assert!(group("cube.faces+cube.vertices").notes()[0].ends_with("write cube.faces.vertices"));
    assert!(group("cube.faces+cube.faces").notes().is_empty());
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text().map(str::to_owned))
        .collect()
}

#[test]
fn pictures_number_every_cell() {
    for name in [
        "C1",
        "D7",
        "S3",
        "D3xC4",
        "torus(3,3,p6)",
        "cube.faces.edges.vertices",
        "polygon(4).faces.edges",
        "pairs(S5)",
        "arcs(S3)",
        "hypercube(3)",
        "E0",
    ] {
        let svg = polya(&format!("group {name} --format svg"));
        let numbers =
            texts(&svg).iter().map(|text| text.parse::<u64>().unwrap()).sorted().collect_vec();
        assert_eq!(numbers, (1..=group(name).degree()).collect_vec(), "{name}");
        assert!(!svg.contains("NaN"), "{name}");
    }
    let hostile = graph("<script>,a&b\na&b,]]>", "").unwrap();
    assert!(
        texts(&hostile.picture().unwrap()).ends_with(&["<script>", "a&b", "]]>"].map(String::from))
    );
}

#[test]
fn a_chart_has_a_bar_for_each_row() {
    let chart = group("C4").colourings(&Options::new()).unwrap().chart().unwrap();
    assert_eq!(texts(&chart).join(" "), "ones orbits 0 1 1 1 2 2 3 1 4 1");
    assert_eq!(
        texts(&polya("breakdown C4 --by size --format svg")).join(" "),
        "size orbits 1 2 2 1 4 3"
    );
}
