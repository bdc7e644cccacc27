//! `table`: the counts.

use std::sync::Arc;

use itertools::Itertools;
use symmetry::{Decimal, Group, Notation};

use crate::failure::{Failure, library, note};
use crate::problem::{Problem, Scope, read_group};
use crate::values::Variable;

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
    /// For the options, and the groups that they name.
    others: Notation,
    /// A range for k is the number of colours, unless -k has variables of its own.
    k_is_colours: bool,
}

impl Table {
    pub(super) fn new(problem: &Problem, variables: &[Variable]) -> Result<Self, Failure> {
        let wrong = |cause: String| Err(Failure::Input(cause));
        if let Some(name) = variables.iter().map(|variable| variable.name).duplicates().next() {
            return wrong(format!("the variable {name} has two ranges"));
        }
        let has_k = variables.iter().any(|variable| variable.name == 'k');
        if has_k
            && problem
                .colours
                .as_ref()
                .is_some_and(|colours| !Notation::has_variable(&colours.text))
        {
            return wrong("-k cannot be combined with a range for k".into());
        }
        let cells = variables
            .iter()
            .fold(1u128, |cells, variable| cells.saturating_mul(variable.values.len() as u128));
        CELLS.check(cells).map_err(library)?;
        let (problem, variables): (_, Arc<[Variable]>) =
            (Arc::new(problem.clone()), variables.into());
        let names = variables.iter().map(|variable| variable.name).collect_vec();
        let (notation, others) = (problem.group.notation(), Notation::new().sparing(names.clone()));
        let mut table = Self {
            notation,
            others,
            k_is_colours: has_k && problem.colours.is_none(),
            problem,
            variables,
        };
        let with_files = |notation: Notation, text: &str| {
            let group = read_group(&notation, text)?;
            Ok::<_, Failure>(
                group.files().fold(notation, |notation, (name, text)| notation.file(name, text)),
            )
        };
        // The last cell is the least likely to have a difference below 0.
        let values = table.values(table.len() - 1);
        table.others = table
            .problem
            .other_groups()
            .try_fold(table.scope(&values).notation, |notation, text| with_files(notation, text))?;
        let scope = table.scope(&values);
        table.problem.options(&scope, |text| Ok(scope.notation.parse(text)?))?;
        table.problem.note_doubts(&scope)?;
        let is_used = |&name: &char| {
            let without = scope
                .notation
                .clone()
                .variables(table.named(&values).filter(|&(own, _)| own != name));
            scope.used.borrow().contains(&name)
                || table.problem.other_groups().any(|text| without.parse(text).is_err())
        };
        let spare = names.iter().copied().filter(is_used).collect_vec();
        if has_k && !table.k_is_colours && !spare.contains(&'k') {
            return wrong("-k cannot be combined with a range for k that no option uses".into());
        }
        let notation = table.notation.clone().sparing(spare).variables(table.named(&values));
        table.notation = with_files(notation, &table.problem.group.text)?;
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

    fn named<'a>(&'a self, values: &'a [u64]) -> impl Iterator<Item = (char, u64)> + 'a {
        self.variables.iter().map(|variable| variable.name).zip(values.iter().copied())
    }

    /// With no range for k, a colour group may still use it for a fixed number of colours.
    fn scope(&self, values: &[u64]) -> Scope {
        let fixed =
            self.problem.colours.as_ref().and_then(|colours| (colours.parse)(&colours.text).ok());
        let variables = fixed.map(|k| ('k', k)).into_iter().chain(self.named(values));
        Scope { notation: self.others.clone().variables(variables), ..Scope::default() }
    }

    /// `last` is the group of the cell before, whose cycle index serves again if only k has
    /// changed.
    fn cell(&self, place: usize, last: &mut Option<Group>) -> Result<Cell, Failure> {
        let values = self.values(place);
        let mut count = || {
            let scope = self.scope(&values);
            let parsed = self
                .notation
                .clone()
                .variables(self.named(&values))
                .parse(&self.problem.group.text)?;
            let group = last.take().filter(|last| last.name() == parsed.name()).unwrap_or(parsed);
            let group = last.insert(group);
            let options = self.problem.options(&scope, |text| Ok(scope.notation.parse(text)?))?;
            let colours = self.named(&values).filter(|&(name, _)| name == 'k' && self.k_is_colours);
            let options = colours.fold(options, |options, (_, k)| options.colours(k));
            // Too many ones leave no array, but the options must still agree with one another.
            let is_empty =
                self.problem.fixed_ones(&scope)?.is_some_and(|ones| ones > group.degree());
            let options = if is_empty { options.ones(0) } else { options };
            let colourings = group.colourings(&options)?;
            // One cell's notes stand for all.
            colourings.notes().iter().filter(|_| place + 1 == self.len()).for_each(note);
            let count = colourings.count_as::<Decimal>()?;
            Ok::<_, Failure>(if is_empty { "0".to_owned() } else { count.to_string() })
        };
        let count = count().map_err(|error| {
            let at = self
                .variables
                .iter()
                .zip(&values)
                .map(|(variable, value)| format!("{}={value}", variable.name))
                .join(", ");
            Failure::Input(format!("at {at}: {}", error.to_string().trim_start_matches("error: ")))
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
