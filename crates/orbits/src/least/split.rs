//! Splits a group into a part that a search goes through, and a few *variants*: one element of each
//! coset of that part, such as a transposition or a renaming of the colours.

use itertools::Itertools;
use num_traits::ToPrimitive;
use perm::{Objects, Perm, PermGroup, Recipe};
use polya::Action;

use super::matrix::Grid;
use crate::Error;
use crate::error::VARIANT_IMAGES;

/// Up to so many renamings are tried one by one, which leaves the search free to sort.
const FEW_RENAMINGS: usize = 24;
const MOST_VARIANTS_OF_A_MATRIX: usize = 50_000;

#[derive(Debug)]
pub(super) struct Split {
    /// A normal subgroup, on the cells. A grid stands for a part of it.
    pub(super) cells: PermGroup,
    pub(super) grid: Option<Grid>,
    /// Elements of the action's group, from the identity.
    pub(super) variants: Vec<Perm>,
    /// Sets of colours that the search itself renames.
    pub(super) renamed: Vec<Vec<usize>>,
}

/// The group as a matrix with sortable lines, and the rest of it.
fn as_matrix(group: &PermGroup) -> Result<Option<(Grid, PermGroup)>, Error> {
    let degree = group.degree();
    let whole = |grid| Ok(Some((grid, PermGroup::trivial(degree)?)));
    if degree < 2 {
        return Ok(None);
    }
    match group.recipe() {
        Some(&Recipe::Induced(
            ref base,
            objects @ (Objects::Subsets(2) | Objects::Tuples(2) | Objects::Arcs),
        )) if base.is_symmetric()? => whole(Grid {
            rows: base.degree(),
            columns: base.degree(),
            sorts_rows: true,
            sorts_columns: true,
            graph: Some(objects),
        }),
        Some(Recipe::Product(axes, lists)) if axes.len() > 1 => {
            let last = axes.len() - 1;
            let is_free = |axis: usize| {
                Ok::<_, Error>(
                    axes[axis].is_symmetric()? && (last == 1 || lists.contains(&vec![axis])),
                )
            };
            let sorts_rows = is_free(0)?
                && (last == 1 || !is_free(last)? || axes[0].degree() >= axes[last].degree());
            let sorts_columns = is_free(last)? && (last == 1 || !sorts_rows);
            let mut rest = axes.clone();
            for axis in
                [sorts_rows.then_some(0), sorts_columns.then_some(last)].into_iter().flatten()
            {
                rest[axis] = PermGroup::trivial(axes[axis].degree())?;
            }
            let rows = if sorts_rows { axes[0].degree() } else { degree / axes[last].degree() };
            let grid =
                Grid { rows, columns: degree / rows, sorts_rows, sorts_columns, graph: None };
            let lists = lists.iter().filter(|list| list.len() > 1).cloned().collect_vec();
            (sorts_rows || sorts_columns)
                .then(|| Ok((grid, PermGroup::product(&rest, &lists)?)))
                .transpose()
        }
        _ if group.is_symmetric()? => whole(Grid {
            rows: 1,
            columns: degree,
            sorts_rows: false,
            sorts_columns: true,
            graph: None,
        }),
        _ => Ok(None),
    }
}

fn all_of(group: &PermGroup) -> Result<Vec<Perm>, Error> {
    VARIANT_IMAGES.check(group.order()? * group.degree())?;
    Ok(group.elements()?.iter().collect())
}

impl Split {
    pub(super) fn new(action: &Action) -> Result<Self, Error> {
        let none = PermGroup::trivial(0)?;
        let (cells, colours) = match action.factors() {
            Some(factors) => factors,
            None if action.group().degree() == action.degree() => (action.group(), &none),
            None => return Self::of_linked(action),
        };
        let renamings = colours.order()?.to_usize().unwrap_or(usize::MAX);
        if let Some((grid, rest)) = as_matrix(cells)? {
            let variants = rest.order()? * renamings;
            if variants <= MOST_VARIANTS_OF_A_MATRIX.into()
                && VARIANT_IMAGES.check(variants * action.group().degree()).is_ok()
            {
                return Ok(Self {
                    cells: cells.clone(),
                    grid: Some(grid),
                    variants: all_of(&rest.sum(colours)?)?,
                    renamed: Vec::new(),
                });
            }
        }
        let (variants, renamed) = match renamings > FEW_RENAMINGS && colours.is_young()? {
            true => (vec![Perm::identity(action.group().degree())], colours.orbits()),
            false => (all_of(&PermGroup::trivial(action.degree())?.sum(colours)?)?, Vec::new()),
        };
        Ok(Self { cells: cells.clone(), grid: None, variants, renamed })
    }

    fn of_linked(action: &Action) -> Result<Self, Error> {
        let group = action.group();
        let mut variants = vec![Perm::identity(group.degree())];
        let mut seen = rustc_hash::FxHashSet::from_iter([Perm::identity(action.colours())]);
        let mut next = 0;
        while let Some(variant) = variants.get(next).cloned() {
            VARIANT_IMAGES.check(variants.len() * group.degree())?;
            let products = group.generators().iter().map(|generator| variant.then(generator));
            variants.extend(products.filter(|product| seen.insert(action.parts(product).1)));
            next += 1;
        }
        let plain = group.stabiliser(Perm::identity(action.colours()), |renaming, g| {
            renaming.then(&action.parts(g).1)
        })?;
        let cells =
            PermGroup::new(action.degree(), plain.generators().iter().map(|g| action.parts(g).0))?;
        Ok(Self {
            cells: cells.assume_order(plain.order()?),
            grid: None,
            variants,
            renamed: Vec::new(),
        })
    }
}
