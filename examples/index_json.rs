//! Writes a cycle index as JSON, and reads it back.

use polya::CycleIndex;
use symmetry::Group;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let index = "D3xD3".parse::<Group>()?.cycle_index()?;
    let json = serde_json::to_string(&index)?;
    println!("{json}");
    println!("{}", serde_json::from_str::<CycleIndex>(&json)?);
    Ok(())
}
