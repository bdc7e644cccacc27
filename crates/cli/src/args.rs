//! The command line.

use std::num::NonZeroUsize;

use clap::{Args, Parser, Subcommand, ValueEnum};
use symmetry::{BigUint, Colourings, Group, Notation, Options, Tile};

use crate::failure::{Failure, note};
use crate::values::{self, List, Variable};

const NOTATION: &str = "\
Groups:
  C8  D8  F8  E8        a ring's rotations; with reflections; a row's reversal; no symmetry
  S8  A8                all permutations; the even ones
  D3xC4  D4xD4xD4       one group per axis of an array
  '(1,2,3),(1,2)'       generators; also @file, @- for standard input, or @index.json
  C3+S4                 side by side
  'pairs(S5)'           also arcs(G), subsets(G,r), tuples(G,r), wreath(G,H), hypercube(n)
  cube.faces            a Platonic solid's faces, edges or vertices; .full adds reflections
  'torus(4,4,p4m)'      also cylinder and grid; p1 p2 pm pmm cm cmm p4 p4m p3 p3m1 p31m p6 p6m

Examples:
  polya count D8xD8                          8 x 8 binary arrays on a torus
  polya count cube.faces -k 3                ways to paint a cube
  polya count C10 --content 3,5,2            necklaces of given beads
  polya breakdown 'pairs(S5)'                graphs by number of edges
  polya table DmxDn m=1..8 n=1..8            a table of counts
  polya list D3xD3 --sorted --sizes          one array of each orbit
  polya canon D3xD3 110/000/000              the least equivalent array
  polya sample D20xD20 -n 5 --seed 1         orbits at random";

/// Count, list and sample colourings up to symmetry, exactly.
#[derive(Parser)]
#[command(name = "polya", bin_name = "polya", version, after_help = NOTATION)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// How many threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = values::threads, allow_negative_numbers = true, display_order = 99)]
    pub(crate) threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Count the orbits
    #[command(after_help = NOTATION)]
    Count {
        #[command(flatten)]
        problem: Problem,
        /// The form of the output
        #[arg(long, default_value = "text", ignore_case = true)]
        format: CountFormat,
    },
    /// Count the orbits of each content, or of each total weight
    #[command(after_help = NOTATION)]
    Breakdown {
        #[command(flatten)]
        problem: Problem,
        /// The form of the output
        #[arg(long, default_value = "text", ignore_case = true)]
        format: BreakdownFormat,
    },
    /// Print the cycle index
    #[command(after_help = NOTATION)]
    Index {
        #[command(flatten)]
        group: GroupArgs,
        /// The form of the output
        #[arg(long, default_value = "text", ignore_case = true)]
        format: IndexFormat,
    },
    /// Tabulate counts over ranges of variables
    #[command(after_help = NOTATION)]
    Table {
        #[command(flatten)]
        problem: Problem,
        /// Ranges such as m=1..8, with both ends included; k=2..5 varies the colours
        #[arg(value_name = "RANGE", value_parser = values::variable)]
        variables: Vec<Variable>,
        /// The form of the output
        #[arg(long, default_value = "text", ignore_case = true)]
        format: TableFormat,
    },
    /// Print the points, order and generators of a group
    #[command(after_help = NOTATION)]
    Group(GroupArgs),
    /// List the least array of each orbit
    #[command(after_help = NOTATION)]
    List(ListArgs),
    /// Print the least array that is equivalent to each one given
    #[command(after_help = NOTATION)]
    Canon {
        #[command(flatten)]
        problem: Problem,
        /// Arrays such as 110/000/000; with none, one a line from standard input
        #[arg(value_name = "ARRAY")]
        arrays: Vec<String>,
        /// Add the size of each orbit
        #[arg(long)]
        sizes: bool,
    },
    /// Draw orbits uniformly at random
    #[command(after_help = NOTATION)]
    Sample {
        #[command(flatten)]
        problem: Problem,
        /// How many to draw
        #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = values::natural, allow_negative_numbers = true)]
        number: u64,
        /// Makes the draws repeatable
        #[arg(long, value_parser = values::natural, allow_negative_numbers = true)]
        seed: Option<u64>,
        #[command(flatten)]
        style: Style,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Clone)]
pub(crate) struct GroupArgs {
    /// The group, such as D8xD8; the notation is below
    #[arg(value_name = "GROUP")]
    pub(crate) text: String,
    /// Equal axes may also trade places
    #[arg(long, help_heading = "Group")]
    transpose: bool,
    /// The number of points that generators act on
    #[arg(long, value_name = "N", value_parser = values::natural, allow_negative_numbers = true, help_heading = "Group")]
    degree: Option<u64>,
    /// Generators count from 0
    #[arg(long, help_heading = "Group")]
    zero_based: bool,
}

#[derive(Args, Clone)]
pub(crate) struct Problem {
    #[command(flatten)]
    pub(crate) group: GroupArgs,
    /// Colours 0 to K-1 [default: 2]
    #[arg(short = 'k', long, alias = "colors", value_name = "K", value_parser = values::natural, allow_negative_numbers = true, help_heading = "Colours")]
    pub(crate) colours: Option<u64>,
    /// Every colour is used
    #[arg(long, help_heading = "Colours")]
    pub(crate) exactly: bool,
    /// Two colours, with J cells of colour 1
    #[arg(long, value_name = "J", value_parser = values::natural, allow_negative_numbers = true, help_heading = "Colours")]
    pub(crate) ones: Option<u64>,
    /// So many cells of each colour, as in 3,5,2
    #[arg(long, value_name = "COUNTS", value_parser = values::content, allow_hyphen_values = true, help_heading = "Colours")]
    pub(crate) content: Option<values::Content>,
    /// A weight for each colour, as in 0,1,2 or 0..5 (breakdown)
    #[arg(long, value_parser = values::weights, allow_hyphen_values = true, help_heading = "Colours")]
    pub(crate) weights: Option<List<i64>>,
    /// Colours are interchangeable
    #[arg(long, help_heading = "Colours")]
    pub(crate) swap: bool,
    /// Colours are interchangeable as this group permutes them
    #[arg(long, alias = "color-group", value_name = "GROUP", help_heading = "Colours")]
    pub(crate) colour_group: Option<String>,
    /// Cells hold tiles that turn with the array: plain, diagonal, bar, pinwheel, truchet, tee, zed, ell
    #[arg(long, value_parser = values::tiles, help_heading = "Colours")]
    pub(crate) tiles: Option<List<Tile>>,
    /// Only colourings that no symmetry but the identity fixes
    #[arg(long, help_heading = "Colours")]
    pub(crate) aperiodic: bool,
    /// Counts modulo M (count, breakdown, table)
    #[arg(long = "mod", value_name = "M", value_parser = values::modulus, allow_negative_numbers = true, help_heading = "Colours")]
    pub(crate) modulus: Option<BigUint>,
}

#[derive(Args)]
pub(crate) struct ListArgs {
    #[command(flatten)]
    pub(crate) problem: Problem,
    /// Order by content, then by value
    #[arg(long)]
    pub(crate) sorted: bool,
    /// List one of N disjoint parts, from 1/N to N/N
    #[arg(long, value_name = "I/N", value_parser = values::shard)]
    pub(crate) shard: Option<(u64, u64)>,
    /// Only orbits of at most N arrays, the highly symmetric ones
    #[arg(long, value_name = "N", value_parser = values::natural, allow_negative_numbers = true)]
    pub(crate) max_size: Option<u64>,
    #[command(flatten)]
    pub(crate) style: Style,
}

#[derive(Args, Clone, Copy)]
pub(crate) struct Style {
    /// Add the size of each orbit
    #[arg(long)]
    pub(crate) sizes: bool,
    /// The form of the output
    #[arg(long, default_value = "text", ignore_case = true)]
    pub(crate) format: ArrayFormat,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(crate) enum CountFormat {
    Text,
    Json,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(crate) enum BreakdownFormat {
    Text,
    Csv,
    Json,
}

#[derive(ValueEnum, Clone, Copy)]
pub(crate) enum IndexFormat {
    Text,
    Latex,
    Json,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(crate) enum TableFormat {
    Text,
    Csv,
    Json,
    Markdown,
    Latex,
    Bfile,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(crate) enum ArrayFormat {
    Text,
    Jsonl,
    Svg,
}

/// Parses a group, and passes on what was assumed.
pub(crate) fn read_group(notation: &Notation, text: &str) -> Result<Group, Failure> {
    let group = notation.parse(text)?;
    group.notes().iter().for_each(note);
    Ok(group)
}

impl GroupArgs {
    pub(crate) fn notation(&self) -> Notation {
        let degree = self.degree.map(|degree| degree.try_into().unwrap_or(usize::MAX));
        Notation::new().transpose(self.transpose).degree(degree).zero_based(self.zero_based)
    }

    pub(crate) fn read(&self) -> Result<Group, Failure> {
        read_group(&self.notation(), &self.text)
    }
}

impl Problem {
    /// Every option but the colour group.
    pub(crate) fn options(&self) -> Options {
        Options::new()
            .colours(self.colours)
            .exactly(self.exactly)
            .ones(self.ones)
            .content(self.content.clone().map(|content| content.cells))
            .weights(self.weights.clone().map(|list| list.0))
            .swap(self.swap)
            .tiles(self.tiles.clone().map(|list| list.0))
            .aperiodic(self.aperiodic)
            .modulus(self.modulus.clone())
    }

    pub(crate) fn read(&self) -> Result<Colourings, Failure> {
        let group = self.group.read()?;
        self.content.iter().for_each(values::Content::note_ranges);
        let colour_group = self
            .colour_group
            .as_ref()
            .map(|text| read_group(&Notation::new(), text))
            .transpose()?;
        Ok(group.colourings(&self.options().colour_group(colour_group))?)
    }
}
