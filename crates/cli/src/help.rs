//! The help: one screen for each command, and the rest by topic.

use clap::{Command, CommandFactory};

use crate::args::Arguments;
use crate::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  polya count D8xD8                          8 x 8 binary arrays on a torus
  polya count cube.faces -k 3 --proper       paintings of a cube whose neighbours differ
  polya count C10 --content 3,5,2            necklaces of given beads
  polya breakdown 'pairs(S5)'                graphs by number of edges
  polya table DmxDn m=1..8 n=1..8            a table of counts
  polya list D3xD3 --sorted --sizes          one array of each orbit
  polya canon D3xD3 110/000/000              the least equivalent array
  polya sample D20xD20 -n 5 --seed 1         orbits at random

More: polya help groups, colours, rules or stabilisers";

const GROUPS: &str = "\
Notation:
  C8  D8  F8  E8        a ring's rotations; with reflections; a row's reversal; no symmetry
  S8  A8                all permutations; the even ones
  D3xC4  D4xD4xD4       one group per axis of an array
  C3+S4                 side by side, and moved independently
  '(1,2,3),(1,2)'       generators; also @file, @- for standard input, or @index.json
  'pairs(S5)'           also arcs(G), subsets(G,r), tuples(G,r), wreath(G,H), hypercube(n)
  'torus(4,4,p4m)'      also cylinder and grid; p1 p2 pm pmm cm cmm p4 p4m p3 p3m1 p31m p6 p6m
  cube.faces.vertices   the faces, edges or vertices of a body, or several; .full adds reflections
  'prism(6).faces'      also polygon(n), antiprism(n), pyramid(n), truncated(B), rectified(B), dual(B)
  'graph(@file)'        a graph's vertices, or with .edges its edges
  'GL(3,2)'  M24        also AGL, PGL, PSL, and M11, M12, M22, M23

Examples:
  polya group cube.edges --format svg        the cells with their numbers
  polya count F3xF3 --transpose              a 3 x 3 grid that turns and flips";

const COLOURS: &str = "\
Examples:
  polya count cube.faces -k k                a polynomial in the number of colours
  polya count D6 -k 3 --swap                 bracelets whose colours have no names
  polya breakdown C4 --weights 0..2          necklaces by the sum of their beads
  polya count 'torus(2,2,p4m)' --tiles truchet";

const RULES: &str = "\
A rule also holds wherever a symmetry takes it, and each option may be repeated. Cells count from 1,
and a set of them is a list with ranges, all, rows or columns. A range includes both ends, and * is
any number. In a pattern, . is any colour and a letter is one colour wherever it stands.

Examples:
  polya count 'torus(8,8,p4m)' --apart 1           hard squares
  polya count 'pairs(S7)' --forbid 1,2,7=111       graphs with no triangle
  polya count 'pairs(S8)' --quota '1..7=*,3'       cubic graphs
  polya count C8 --weights -1,0,1 --total 0        a spin-1 basis";

const STABILISERS: &str = "\
In a sector, a generator of order r with the number q gets exp(2 pi i q/r). The generators are those
that polya group prints, and then those of the colours.

Examples:
  polya breakdown D8xD8 --by size                  how many orbits have each size
  polya count cube.vertices.full -k 3 --chiral     mirror pairs
  polya list C8 --ones 4 --sector 1 --sizes        the basis of a momentum sector
  polya canon D4 0101 --stabiliser";

/// Each topic, the heading of the options that only it shows, and its text.
const TOPICS: [(&str, &str, &str); 4] = [
    ("groups", "Groups", GROUPS),
    ("colours", "More on colours", COLOURS),
    ("rules", "Rules", RULES),
    ("stabilisers", "Stabilisers", STABILISERS),
];

/// The command line, with each topic's options named in one line of a command's help.
pub(crate) fn command() -> Command {
    Arguments::command().after_help(EXAMPLES).mut_subcommands(|command| {
        let line = |(topic, heading, _): (&str, &str, &str)| {
            let own =
                command.get_arguments().filter(|option| option.get_help_heading() == Some(heading));
            let flags: String =
                own.filter_map(|option| Some(format!(" --{}", option.get_long()?))).collect();
            (!flags.is_empty()).then(|| format!("\n  {:<24}{flags}", format!("polya help {topic}")))
        };
        let lines: String = TOPICS.into_iter().filter_map(line).collect();
        let command = command.mut_args(|option| {
            let is_by_topic =
                TOPICS.iter().any(|&(_, heading, _)| option.get_help_heading() == Some(heading));
            option.hide(is_by_topic)
        });
        if lines.is_empty() { command } else { command.after_help(format!("More:{lines}")) }
    })
}

pub(crate) fn text(topic: Option<&str>) -> Result<String, Failure> {
    let mut whole = command();
    whole.build();
    let Some(topic) =
        topic.map(|topic| topic.to_lowercase().replace("color", "colour").replace("ize", "ise"))
    else {
        return Ok(whole.render_help().to_string());
    };
    if let Some(command) = whole.find_subcommand_mut(&topic) {
        return Ok(command.render_help().to_string());
    }
    let Some((_, heading, text)) = TOPICS.into_iter().find(|(name, ..)| name.starts_with(&topic))
    else {
        return Err(Failure::Input(format!(
            "there is no help on '{topic}'; name a command, or groups, colours, rules or stabilisers"
        )));
    };
    let options = whole.find_subcommand("count").into_iter().flat_map(Command::get_arguments);
    let options = options.filter(|option| {
        option
            .get_help_heading()
            .is_some_and(|own| heading.to_lowercase().ends_with(&own.to_lowercase()))
    });
    let page =
        Command::new("polya").disable_help_flag(true).help_template("{all-args}{after-help}");
    Ok(page
        .args(options.map(|option| option.clone().hide(false)))
        .after_help(text)
        .render_help()
        .to_string())
}
