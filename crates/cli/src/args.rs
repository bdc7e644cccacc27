//! The command line.

use std::num::NonZeroUsize;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::problem::{GroupArgs, Problem};
use crate::values::{self, Variable};

/// Count, list and sample colourings up to symmetry, exactly.
#[derive(Parser)]
#[command(name = "polya", bin_name = "polya", version, disable_help_subcommand = true)]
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
    Count {
        #[command(flatten)]
        problem: Problem,
        /// The form of the output
        #[arg(long, default_value = "text", ignore_case = true)]
        format: CountFormat,
    },
    /// Count the orbits by content, total weight, size or symmetry
    Breakdown {
        #[command(flatten)]
        problem: Problem,
        /// Rows by the size of the orbit, or by the class of its stabiliser
        #[arg(long, ignore_case = true)]
        by: Option<By>,
        /// The form of the output
        #[arg(long, default_value = "text", ignore_case = true)]
        format: BreakdownFormat,
    },
    /// Print the cycle index
    Index {
        #[command(flatten)]
        group: GroupArgs,
        /// The form of the output
        #[arg(long, default_value = "text", ignore_case = true)]
        format: IndexFormat,
    },
    /// Tabulate counts over ranges of variables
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
    Group {
        #[command(flatten)]
        group: GroupArgs,
        /// The form of the output; svg draws the cells with their numbers
        #[arg(long, default_value = "text", ignore_case = true)]
        format: GroupFormat,
    },
    /// List the least array of each orbit
    List(ListArgs),
    /// Print the least array that is equivalent to each one given
    Canon(CanonArgs),
    /// Draw orbits uniformly at random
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
    /// Explain a command or a topic
    Help {
        /// A command, or one of groups, colours, rules and stabilisers
        topic: Option<String>,
    },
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
    #[command(flatten)]
    pub(crate) style: Style,
}

#[derive(Args)]
pub(crate) struct CanonArgs {
    #[command(flatten)]
    pub(crate) problem: Problem,
    /// Arrays such as 110/000/000 or RRGB; with none, one a line from standard input
    #[arg(value_name = "ARRAY")]
    pub(crate) arrays: Vec<String>,
    /// Add the size of each orbit
    #[arg(long)]
    pub(crate) sizes: bool,
    /// Add generators of the given array's stabiliser
    #[arg(long, alias = "stabilizer")]
    pub(crate) stabiliser: bool,
    /// The form of the output [default: that of each array]
    #[arg(long, ignore_case = true)]
    pub(crate) format: Option<CanonFormat>,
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
    Svg,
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
    Graph6,
    Hex,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(crate) enum CanonFormat {
    Text,
    Graph6,
    Hex,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(crate) enum GroupFormat {
    Text,
    Svg,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(crate) enum By {
    Size,
    Symmetry,
}
