//! Counts the 3 x 3 binary arrays on a torus by their number of ones.

use toroid::{Axis, Family, Product};

fn main() -> Result<(), toroid::Error> {
    let index = Product::new([Axis::new(Family::Dihedral, 3); 2]).formula()?.index()?;
    for (ones, orbits) in index.by_ones()?.iter().enumerate() {
        println!("{ones} {orbits}");
    }
    Ok(())
}
