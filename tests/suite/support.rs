//! Helpers that the tests share.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use perm::{Perm, PermGroup};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use symmetry::{Colour, Group, Notation};

pub(crate) type Random = Xoshiro256PlusPlus;

pub(crate) fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub(crate) fn data(name: &str) -> PathBuf {
    root().join("tests/data").join(name)
}

pub(crate) fn read_data(name: &str) -> String {
    std::fs::read_to_string(data(name)).unwrap()
}

/// The command with these arguments, split as a shell would, in the data folder.
pub(crate) fn command(arguments: &str) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_polya"));
    command.args(shlex::split(arguments).unwrap()).current_dir(data(""));
    command
}

/// The output of a run that must succeed.
pub(crate) fn polya_with(arguments: &str, input: impl Into<Vec<u8>>) -> String {
    let output = command(arguments).write_stdin(input).output().unwrap();
    assert!(
        output.status.success(),
        "polya {arguments}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

pub(crate) fn polya(arguments: &str) -> String {
    polya_with(arguments, "")
}

/// A group in the notation, perhaps followed by ` --transpose`.
pub(crate) fn group(text: &str) -> Group {
    let bare = text.trim_end_matches(" --transpose");
    Notation::new().transpose(bare != text).parse(bare).unwrap_or_else(|error| panic!("{error}"))
}

/// Every element, by multiplying generators until nothing new comes.
pub(crate) fn closure(group: &PermGroup) -> Vec<Perm> {
    group
        .orbit(Perm::identity(group.degree()), |element, generator| element.then(generator))
        .unwrap()
}

pub(crate) fn random_perm(degree: usize, random: &mut Random) -> Perm {
    let mut images = (0..degree).collect_vec();
    images.shuffle(random);
    Perm::from_images(images).unwrap()
}

/// A subgroup of a sum of wreath products with some fixed points, relabelled. So it is often
/// intransitive or imprimitive.
pub(crate) fn random_group(most_points: usize, random: &mut Random) -> PermGroup {
    let mut ambient = PermGroup::trivial(random.random_range(0..2)).unwrap();
    for _ in 0..3 {
        let [inner, outer] =
            [5, 4].map(|bound| PermGroup::symmetric(random.random_range(1..bound)).unwrap());
        let larger = ambient.sum(&inner.wreath(&outer).unwrap()).unwrap();
        ambient = if larger.degree() <= most_points { larger } else { ambient };
    }
    let relabel = random_perm(ambient.degree(), random);
    let generator = |_| {
        relabel
            .inverse()
            .then(&ambient.random_element(|n| random.random_range(0..n)).unwrap())
            .then(&relabel)
    };
    PermGroup::new(ambient.degree(), (0..2).map(generator).collect_vec()).unwrap()
}

/// Symmetries as their actions on cells and on colours.
pub(crate) type Symmetries = Vec<(Perm, Perm)>;

/// The least array of each orbit with the orbit's size, by trying every symmetry on every array.
pub(crate) fn brute_force(symmetries: &Symmetries) -> BTreeMap<Vec<Colour>, u64> {
    let (cells, colours) = (symmetries[0].0.degree(), symmetries[0].1.degree());
    let mut orbits = BTreeMap::new();
    for array in (0..cells).map(|_| 0..colours as Colour).multi_cartesian_product() {
        let images = symmetries.iter().map(|(g, h)| {
            g.inverse().iter().map(|from| h.image(array[from].into()) as Colour).collect_vec()
        });
        if images.clone().all(|image| image >= array) {
            orbits.insert(array.clone(), images.unique().count() as u64);
        }
    }
    orbits
}

pub(crate) fn content_of(array: &[Colour], colours: u64) -> Vec<u64> {
    (0..colours)
        .map(|colour| array.iter().filter(|&&c| u64::from(c) == colour).count() as u64)
        .collect()
}
