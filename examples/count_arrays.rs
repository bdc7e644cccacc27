//! Counts the k-colour 4 x 6 arrays on a torus, without and with reflections.

use toroid::{Axis, Family, Product};

fn main() -> Result<(), toroid::Error> {
    for family in [Family::Cyclic, Family::Dihedral] {
        let index =
            Product::new([Axis::new(family, 4), Axis::new(family, 6)]).formula()?.index()?;
        for colours in 2..=4 {
            println!("{family:?}, {colours} colours: {}", index.count(colours)?);
        }
    }
    Ok(())
}
