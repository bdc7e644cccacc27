//! `table`: the counts.

use std::sync::Arc;

use itertools::Itertools;
use symmetry::{Decimal, Group, Notation};

use crate::args::{Problem, read_group};
use crate::failure::{Failure, library};
use crate::values::{Content, Variable};

const CELLS: work::Limit = work::Limit::new("cells in the table", 10_000_000);

pub(super) struct Cell {
    pub(super) values: Vec<u64>,
    pub(super) count: String,
}

/// The cells, numbered with the last variable running fastest.
#[derive(Clone)]
pub(super) struct Table {
    problem: Arc<Problem>,
    variables: Arc<[Variable]>,
    /// They hold the text of any file, so that each is read once.
    notation: Notation,
    colour_notation: Notation,
}

impl Table {
    pub(super) fn new(problem: &Problem, variables: &[Variable]) -> Result<Self, Failure> {
        let wrong = |cause: String| Err(Failure::Input(cause));
        if let Some(name) = variables.iter().map(|variable| variable.name).duplicates().next() {
            return wrong(format!("the variable {name} has two ranges"));
        }
        if problem.colours.is_some() && variables.iter().any(|variable| variable.name == 'k') {
            return wrong("-k cannot be combined with a range for k".into());
        }
        problem.content.iter().for_each(Content::note_ranges);
        let cells = variables
            .iter()
            .fold(1u128, |cells, variable| cells.saturating_mul(variable.values.len() as u128));
        CELLS.check(cells).map_err(library)?;
        let (problem, variables): (_, Arc<[Variable]>) =
            (Arc::new(problem.clone()), variables.into());
        let mut table = Self {
            notation: problem.group.notation(),
            colour_notation: Notation::new(),
            problem,
            variables,
        };
        let with_files = |notation: Notation, text: &str| {
            let group = read_group(&notation, text)?;
            Ok::<_, Failure>(
                group.files().fold(notation, |notation, (name, text)| notation.file(name, text)),
            )
        };
        let (notation, colour_notation) = table.notations(&table.values(0));
        table.notation = with_files(notation, &table.problem.group.text)?;
        if let Some(text) = &table.problem.colour_group {
            table.colour_notation = with_files(colour_notation, text)?;
        }
        if table.variables.is_empty() {
            return wrong(
                "a table needs a variable with a range, as in: polya table DmxDn m=1..8 n=1..8"
                    .into(),
            );
        }
        Ok(table)
    }

    pub(super) fn len(&self) -> usize {
        self.variables.iter().map(|variable| variable.values.len()).product()
    }

    fn values(&self, mut place: usize) -> Vec<u64> {
        let mut values = vec![0; self.variables.len()];
        for (value, variable) in values.iter_mut().zip(self.variables.iter()).rev() {
            *value = variable.values[place % variable.values.len()];
            place /= variable.values.len();
        }
        values
    }

    fn colours(&self, values: &[u64]) -> Option<u64> {
        self.variables
            .iter()
            .position(|variable| variable.name == 'k')
            .map(|place| values[place])
            .or(self.problem.colours)
    }

    /// The notations for the group and for the colour group.
    fn notations(&self, values: &[u64]) -> (Notation, Notation) {
        let named = self.variables.iter().map(|variable| variable.name).zip(values.iter().copied());
        (
            self.notation.clone().variables(named),
            self.colour_notation.clone().variables(self.colours(values).map(|k| ('k', k))),
        )
    }

    /// `last` is the group of the cell before, whose cycle index serves again if only k has changed.
    fn cell(&self, place: usize, last: &mut Option<Group>) -> Result<Cell, Failure> {
        let values = self.values(place);
        let mut count = || {
            let (notation, colour_notation) = self.notations(&values);
            let parsed = notation.parse(&self.problem.group.text)?;
            let group = last.take().filter(|last| last.name() == parsed.name()).unwrap_or(parsed);
            let group = last.insert(group);
            let colour_group = self
                .problem
                .colour_group
                .as_ref()
                .map(|text| colour_notation.parse(text))
                .transpose()?;
            let options =
                self.problem.options().colours(self.colours(&values)).colour_group(colour_group);
            // Too many ones leave no array, but the options must still agree with one another.
            let is_empty = self.problem.ones.is_some_and(|ones| ones > group.degree());
            let options = if is_empty { options.ones(0) } else { options };
            let count = group.colourings(&options)?.count_as::<Decimal>()?;
            Ok::<_, symmetry::Error>(if is_empty { "0".to_owned() } else { count.to_string() })
        };
        let count = count().map_err(|error| {
            let at = self
                .variables
                .iter()
                .zip(&values)
                .map(|(variable, value)| format!("{}={value}", variable.name))
                .join(", ");
            Failure::Input(format!("at {at}: {error}"))
        })?;
        Ok(Cell { values, count })
    }

    /// The cells at these places, in order. The last is counted first: it is usually the largest,
    /// so a table past a limit is refused before it starts.
    pub(super) fn count<I>(
        &self,
        mut places: I,
    ) -> Result<impl Iterator<Item = Result<Cell, Failure>> + use<I>, Failure>
    where
        I: DoubleEndedIterator<Item = usize> + ExactSizeIterator + Send + 'static,
    {
        let (meter, batch) = (
            work::Meter::start("cells", Some(places.len() as u64)),
            (places.len() / 256).clamp(1, 16),
        );
        let last = places.next_back().map(|place| self.cell(place, &mut None)).transpose()?;
        let tasks = work::batches(places, batch);
        let cells = work::Stream::new(work::workers(), tasks, || {
            let (table, mut group) = (self.clone(), None);
            move |task: &mut Vec<usize>| {
                task.iter()
                    .map(|&place| table.cell(place, &mut group))
                    .collect::<Result<Vec<_>, _>>()
            }
        });
        Ok(cells.flatten_ok().chain(last.map(Ok)).inspect(move |_| meter.advance(1)))
    }
}
