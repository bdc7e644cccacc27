//! Prints the two 8 x 8 tables of Ethier's "Counting toroidal binary arrays" from its theorems,
//! and the four parts of b(m,n).

use polya::BigUint;
use toroid::{Error, theorem_1, theorem_2};

fn print_table(
    title: &str,
    count: impl Fn(u64, u64) -> Result<BigUint, Error>,
) -> Result<(), Error> {
    println!("{title}");
    for m in 1..=8 {
        for n in 1..=8 {
            print!(" {:>1$}", count(m, n)?, count(8, n)?.to_string().len() + 1);
        }
        println!();
    }
    println!();
    Ok(())
}

fn main() -> Result<(), Error> {
    print_table("a(m,n): rotations of rows and columns", theorem_1)?;
    print_table("b(m,n): rotations and reflections", |m, n| theorem_2(m, n)?.total())?;
    for m in 1..=8 {
        for n in m..=8 {
            let b = theorem_2(m, n)?;
            println!(
                "b({m},{n}) = {} + {} + {} + {} = {}",
                b.rotations,
                b.row_reflections,
                b.column_reflections,
                b.double_reflections,
                b.total()?
            );
        }
    }
    Ok(())
}
