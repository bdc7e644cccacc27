//! Values that are computed once, by work that may fail or be cancelled.

use std::sync::OnceLock;

/// The value in `cell`, computed now if need be. A failure leaves the cell empty.
pub fn cached<T, E>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
