//! Listings at sizes past brute force, and the command's array formats.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use itertools::Itertools;
use num_bigint::BigUint;
use symmetry::{Lumping, Options};

use crate::support::{command, group, polya, polya_with};

const JOBS: [&str; 10] = [
    "D4xD5",
    "D4xD5 --ones 9",
    "D3xC4 -k 3 --exactly",
    "D9xD9 --ones 4",
    "D6xD6 --content 1,32,3",
    "D9xD9 --ones 78 --swap",
    "D5xD6 --max-size 30",
    "C5 -k 11",
    "torus(3,3,p4m) --tiles truchet",
    "D4xD5 --swap --ones 8",
];

#[test]
fn threads_and_vector_widths_give_the_same_bytes() {
    for job in JOBS {
        let expected = polya(&format!("list {job} --sizes --threads 1"));
        for (threads, width) in [(2, ""), (5, "avx2"), (3, "baseline")] {
            let output = command(&format!("list {job} --sizes --threads {threads}"))
                .env("POLYA_SIMD", width)
                .output()
                .unwrap();
            assert!(output.stdout == expected.as_bytes(), "{job} on {threads} threads, {width}");
        }
        let arrays =
            expected.lines().map(|line| format!("{}\n", line.split(' ').next().unwrap())).join("");
        assert!(polya(&format!("list {job}")) == arrays, "{job}");
        assert!(
            polya_with(&format!("canon {} --sizes", job.replace("--max-size 30", "")), arrays)
                == expected,
            "{job}"
        );
    }
}

#[test]
fn shards_partition_the_list() {
    for job in JOBS {
        let shards =
            (1..=7).map(|shard| polya(&format!("list {job} --shard {shard}/7"))).collect_vec();
        let whole = polya(&format!("list {job}"));
        assert!(
            shards.iter().flat_map(|shard| shard.lines()).sorted().eq(whole.lines().sorted()),
            "{job}"
        );
    }
    let lengths = (1..=8)
        .map(|shard| polya(&format!("list D5xD5 --shard {shard}/8")).lines().count())
        .collect_vec();
    assert!(lengths.iter().all(|&length| length < 340_880 / 8 * 5 / 4), "{lengths:?}");
}

#[test]
fn sizes_sum_to_the_number_of_arrays() {
    let total = |job: &str| {
        polya(&format!("list {job} --sizes"))
            .lines()
            .map(|line| line.split(' ').nth(1).unwrap().parse::<u64>().unwrap())
            .sum::<u64>()
    };
    assert_eq!(total("D4xD5"), 1 << 20);
    assert_eq!(total("pairs(S7)"), 1 << 21);
    assert_eq!(total("C2 -k 300"), 300 * 300);
    assert_eq!(total("@groups/fcc-32.txt --ones 6"), 906_192);
    assert_eq!(total("D16xD16 --ones 3"), 2_763_520);
}

#[test]
fn max_size_keeps_the_small_orbits_and_prunes_large_arrays() {
    let small = |line: &&str| line.split(' ').nth(1).unwrap().parse::<u64>().unwrap() <= 20;
    itertools::assert_equal(
        polya("list D4xD5 --sizes").lines().filter(small),
        polya("list D4xD5 --sizes --max-size 20").lines(),
    );
    // Two constant arrays, stripes either way, and the chessboard.
    assert_eq!(polya("list D8xD8 --max-size 2").lines().count(), 5);
}

#[test]
fn a_closed_pipe_is_quiet() {
    for job in [
        "list D8xD8",
        "list D20xD20",
        "list D100xD100",
        "breakdown D200xD200",
        "sample C9 -n 1000000000",
    ] {
        let mut child = Command::new(env!("CARGO_BIN_EXE_polya"))
            .args(job.split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        assert_eq!(
            BufReader::new(child.stdout.take().unwrap()).lines().take(3).count(),
            3,
            "{job}"
        );
        let mut errors = String::new();
        child.stderr.take().unwrap().read_to_string(&mut errors).unwrap();
        assert_eq!((child.wait().unwrap().code(), errors.as_str()), (Some(0), ""), "{job}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_status_1() {
    for job in [
        "list D3xD3",
        "list D4xD5",
        "count D8xD8",
        "index D3xD3 --format json",
        "completions bash",
        "--help",
    ] {
        let full = std::fs::File::create("/dev/full").unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_polya"))
            .args(job.split(' '))
            .stdout(full)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1), "{job}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"), "{job}");
    }
}

#[test]
fn arrays_are_read_as_people_type_them() {
    let typed = [
        "110/000/000",
        "1 1 0 / 0 0 0 / 0 0 0",
        "[[1,1,0],[0,0,0],[0,0,0]]",
        "110000000",
        "110 000 000",
        "1,1,0,0,0,0,0,0,0",
        "[1 1 0; 0 0 0; 0 0 0]",
        "1;1;0;0;0;0;0;0;0",
        "[[1. 1. 0.] [0. 0. 0.] [0. 0. 0.]]",
    ];
    for array in typed {
        assert_eq!(polya(&format!("canon D3xD3 '{array}'")), "000/000/011\n", "{array}");
    }
    assert_eq!(polya("canon D3xD3 1 1 0 / 0 0 0 / 0 0 0"), "000/000/011\n");
    assert_eq!(polya("canon C2xC2xC2 10/00//00/00"), "00/00//00/01\n");
    assert_eq!(polya("canon C2xC2 -k 12 11,3/0,10"), "0,10/11,3\n");
    let saved = "\u{FEFF}My arrays\r\n\r\n110/000/000\r\n# none\r\n111/000/000";
    for bytes in
        [saved.as_bytes().to_vec(), saved.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        assert_eq!(polya_with("canon D3xD3 --sizes", bytes), "000/000/011 9\n000/000/111 3\n");
    }
}

#[test]
fn json_lines_and_pictures_are_well_formed() {
    assert_eq!(
        polya("list C2xC2 --ones 1 --format jsonl --sizes"),
        "{\"array\":[[0,0],[0,1]],\"size\":4}\n"
    );
    assert_eq!(polya("list C2 -k 11 --format jsonl").lines().last(), Some("{\"array\":[10,10]}"));
    let jobs = [
        ("list D3xD3", 36),
        ("list torus(2,2,p4m) --tiles truchet --sizes", 17),
        ("sample torus(4,4,p6m) -k 12 -n 5", 5),
        ("list E0", 1),
    ];
    for (job, arrays) in jobs {
        let svg = polya(&format!("{job} --format svg"));
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert_eq!(
            document.descendants().filter(|node| node.attribute("class") == Some("array")).count(),
            arrays,
            "{job}"
        );
    }
}

#[test]
fn a_file_name_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let name =
        folder.path().join(if cfg!(windows) { "a & b (1).txt" } else { "a <b> & \"c\" (1).txt" });
    std::fs::write(&name, "(1,2,3)").unwrap();
    let notation = format!("@{}", name.display());
    let svg = polya(&format!("list '{notation}' --format svg"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(
        document.descendants().find(|node| node.has_tag_name("title")).unwrap().text(),
        Some(notation.as_str())
    );
    let json: serde_json::Value =
        serde_json::from_str(&polya(&format!("count 'pairs({notation})' --format json"))).unwrap();
    assert_eq!(json["group"], format!("pairs({notation})"));
}

#[test]
fn lumping_numbers_every_array_and_keeps_detailed_balance() {
    let colourings = group("D3xD4").colourings(&Options::new()).unwrap();
    let lumping = Lumping::new(&colourings.list().unwrap()).unwrap();
    assert_eq!(BigUint::from(lumping.len()), colourings.count().unwrap());
    let members = (0..12)
        .map(|_| 0..2)
        .multi_cartesian_product()
        .map(|array| lumping.number(&array).unwrap())
        .counts();
    assert!(
        lumping.sizes().iter().enumerate().all(|(number, &size)| members[&number] as u64 == size)
    );
    let flips = lumping
        .matrix(|array, step| {
            (0..12).for_each(|cell| {
                step(&[&array[..cell], &[1 - array[cell]], &array[cell + 1..]].concat(), 1u64)
            })
        })
        .unwrap();
    for from in 0..lumping.len() {
        for (to, ways) in flips.row(from) {
            let (_, back) = flips.row(to).find(|&(column, _)| column == from).unwrap();
            assert_eq!(lumping.sizes()[from] * ways, lumping.sizes()[to] * back);
        }
    }
}
