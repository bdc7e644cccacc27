//! Pictures in SVG: sheets of arrays, a group's numbered cells, and bar charts.

mod cells;
mod chart;
mod figure;
mod layout;
mod sheet;

use std::fmt::{self, Write};

use orbits::Colour;
use toroid::Tile;
use work::Limit;

pub use chart::bar_chart;
pub use sheet::Sheet;

use crate::{Error, Group};
use cells::Cells;
use figure::Figure;

const CELLS: Limit = Limit::new("cells in a picture", 1_000_000);

/// Numbered cells are drawn so much larger than those of a sheet.
const NUMBERED_SCALE: f64 = 2.5;

/// How one array is drawn.
enum Drawing {
    Cells(Cells),
    Figure(Figure),
}

impl Drawing {
    fn new(
        group: &Group,
        colours: usize,
        tiles: Option<&[Tile]>,
        scale: f64,
    ) -> Result<Self, Error> {
        CELLS.check(group.degree())?;
        let triangular = group.expression().plane().is_ok_and(|plane| plane.is_triangular());
        Ok(match Figure::of(group.expression(), colours, scale)? {
            Some(figure) => Self::Figure(figure),
            None => Self::Cells(Cells::new(group.shape(), colours, tiles, triangular)),
        })
    }

    fn extent(&self) -> (usize, usize) {
        match self {
            Self::Cells(cells) => cells.extent(),
            Self::Figure(figure) => (figure.side(), figure.side()),
        }
    }

    fn definitions(&self) -> String {
        if let Self::Cells(cells) = self { cells.definitions() } else { String::new() }
    }

    fn draw(&self, array: &[Colour], svg: &mut String) -> fmt::Result {
        match self {
            Self::Cells(cells) => cells.draw(array, svg),
            Self::Figure(figure) => figure.draw(array, svg),
        }
    }
}

impl Group {
    /// An SVG document that shows each cell with its number, counting from 1.
    ///
    /// Fails past the limit on cells in a picture.
    pub fn picture(&self) -> Result<String, Error> {
        const MARGIN: usize = 24;
        let drawing = Drawing::new(self, 1, None, NUMBERED_SCALE)?;
        let zoom = if let Drawing::Cells(_) = drawing { 2 } else { 1 };
        let mut body = format!(r#"<g transform="translate({MARGIN} {MARGIN}) scale({zoom})">"#);
        let mut number = || {
            drawing.draw(&vec![0; self.degree() as usize], &mut body)?;
            match &drawing {
                Drawing::Figure(figure) => figure.number(&mut body),
                Drawing::Cells(cells) => (0..self.degree() as usize).try_for_each(|cell| {
                    let ((x, y), size) =
                        (cells.centre(cell), (24 / self.degree().to_string().len()).min(7));
                    write!(
                        body,
                        r#"<text x="{x}" y="{}" font-size="{size}" text-anchor="middle">{}</text>"#,
                        y + 2,
                        cell + 1
                    )
                }),
            }
        };
        // Writing to a string cannot fail.
        _ = number();
        let (width, height) = drawing.extent();
        Ok(document(
            self.name(),
            (zoom * width + 2 * MARGIN, zoom * height + 2 * MARGIN),
            &drawing.definitions(),
            &(body + "</g>\n"),
        ))
    }
}

/// Users' text, so that it stays text.
fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ")
}

fn document(title: &str, (width, height): (usize, usize), definitions: &str, body: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">
<title>{}</title>
<defs>
{definitions}</defs>
<rect width="100%" height="100%" fill="#fff"/>
{body}</svg>
"##,
        escaped(title)
    )
}
