//! Chooses the search for a listing.

use itertools::Itertools;
use num_traits::ToPrimitive;
use polya::statement::Problem;

use crate::error::MAX_TABLE;
use crate::search::dense::Dense;
use crate::search::ground::Ground;
use crate::search::rows::Rows;
use crate::table::Table;
use crate::{Error, Orbits};

/// Up to so many orbits are sifted sooner than their stabilisers are classified.
const FEW_ORBITS: f64 = 1e6;
/// Up to this order the table's searches win, even where a least array is found sooner by sorting.
const SMALL_ORDER: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Symmetric,
    Rows,
    Sparse,
    Dense,
    Prefix,
    Orderly,
}

/// The method for a problem, given the orbits of the symmetries that keep its content. Tests may
/// force one, which is then used if it is able.
pub(super) fn choose(
    problem: &Problem,
    orbits: &Orbits,
    ground: &Ground,
    forced: Option<Method>,
) -> Result<Method, Error> {
    let (action, filter) = (orbits.action(), problem.filter());
    let order = orbits.order().to_usize().filter(|&order| Table::fits(action, order));
    let has_columns = order.is_some_and(|order| Table::has_room_for_columns(action, order));
    let is_rare = !filter
        .condition
        .admits_the_trivial(action.group().degree(), &problem.whole().group().order()?)?;
    let orbits_to_sift = || Ok::<_, Error>(problem.estimated_orbits()?.unwrap_or(0.0));
    let is_able = |method| {
        Ok::<_, Error>(match method {
            Method::Symmetric => {
                has_columns && !filter.condition.is_empty() && problem.lattice().is_ok()
            }
            Method::Rows => Rows::grid(orbits)?.is_some(),
            Method::Sparse => {
                // With no bound on the marks, no listing this wide lasts until they are many.
                let marks = if ground.marks < action.degree() as f64 { ground.marks } else { 1.0 };
                ground.is_fixed
                    && order.is_some_and(|order| marks * order as f64 <= 8.0 * MAX_TABLE as f64)
            }
            Method::Dense => {
                filter.rules.is_empty() && order.is_some_and(|order| Dense::fits(action, order))
            }
            Method::Prefix => has_columns,
            Method::Orderly => true,
        })
    };
    // A table pays if it is small, or if it serves more orbits than it has elements.
    let is_tabled = match order {
        Some(order) => {
            orbits.prefers_table()
                || order <= SMALL_ORDER
                || orbits.searcher()?.grid().is_none() && orbits_to_sift()? > order as f64
        }
        None => false,
    };
    let prunes_by_size = is_rare && filter.condition.max_size.is_some();
    let preferred = [
        (Method::Symmetric, is_rare && orbits_to_sift()? > FEW_ORBITS),
        (Method::Sparse, is_tabled && ground.is_dilute()),
        (Method::Prefix, prunes_by_size),
        (Method::Rows, !orbits.prefers_table() && !ground.is_dilute()),
        (Method::Dense, is_tabled),
        (Method::Prefix, is_tabled),
        (Method::Sparse, is_tabled),
    ];
    let wanted =
        preferred.into_iter().filter(|&(_, is_wanted)| is_wanted).map(|(method, _)| method);
    for method in forced.into_iter().chain(wanted).filter(|_| action.degree() > 0).collect_vec() {
        if is_able(method)? {
            return Ok(method);
        }
    }
    work::checkpoint()?;
    Ok(Method::Orderly)
}
