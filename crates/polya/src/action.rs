//! A group that moves cells, and may permute colours as it does so.

use itertools::Itertools;
use perm::{Perm, PermGroup, Recipe};

use crate::Error;

/// A group acting on colourings, given by generators.
///
/// The symmetry (g, h) moves the colour of cell p to cell g(p), and changes it by h.
///
/// ```
/// use perm::Perm;
/// use polya::{Action, Counter, Selection};
///
/// // Turning a ring of four by one step also swaps its two colours.
/// let turn = (Perm::from_images([1, 2, 3, 0])?, Perm::from_images([1, 0])?);
/// let action = Action::linked(4, 2, [turn])?;
/// assert_eq!(Counter::from_action(&action)?.count(&Selection::all())?, 6u32.into());
/// # Ok::<(), polya::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Action {
    group: PermGroup,
    degree: usize,
    colours: usize,
}

impl Action {
    /// The group moves cells and leaves the colours alone.
    pub fn plain(cells: PermGroup, colours: usize) -> Self {
        Self { degree: cells.degree(), group: cells, colours }
    }

    /// Any symmetry of the cells may go with any symmetry of the colours.
    pub fn independent(cells: &PermGroup, colours: &PermGroup) -> Result<Self, Error> {
        Ok(Self { group: cells.sum(colours)?, degree: cells.degree(), colours: colours.degree() })
    }

    /// Each generator moves the cells and the colours together. Fails if one has the wrong degree.
    pub fn linked(
        degree: usize,
        colours: usize,
        generators: impl IntoIterator<Item = (Perm, Perm)>,
    ) -> Result<Self, Error> {
        let join = |(on_cells, on_colours): (Perm, Perm)| match on_colours.degree() {
            found if found == colours => Ok(on_cells.beside(&on_colours)),
            found => Err(Error::ColourCount { expected: colours as u64, found: found as u64 }),
        };
        let generators: Vec<Perm> = generators.into_iter().map(join).collect::<Result<_, _>>()?;
        Ok(Self {
            group: PermGroup::new(degree.saturating_add(colours), generators)?,
            degree,
            colours,
        })
    }

    /// The same action, with its order taken on trust as in [`PermGroup::assume_order`].
    pub fn assume_order(self, order: crate::BigUint) -> Self {
        Self { group: self.group.assume_order(order), ..self }
    }

    /// The number of cells.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of colours.
    pub fn colours(&self) -> usize {
        self.colours
    }

    /// The group on the cells and, unless the action is plain, on one more point for each colour.
    pub fn group(&self) -> &PermGroup {
        &self.group
    }

    /// Whether some symmetry changes a colour.
    pub fn moves_colours(&self) -> bool {
        let moves = |g: &Perm| (self.degree..g.degree()).any(|point| g.image(point) != point);
        self.group.generators().iter().any(moves)
    }

    /// An element of [`group`](Self::group) as its action on cells and on colours.
    /// Panics if it is no such element.
    pub fn parts(&self, element: &Perm) -> (Perm, Perm) {
        let (cells, colours) = element.split(self.degree).expect("cells stay cells");
        (cells, if colours.degree() == 0 { Perm::identity(self.colours) } else { colours })
    }

    /// Where an element sends each pair of a cell and a colour, numbered with the colour last.
    pub(crate) fn on_marks<'a>(&self, element: &'a Perm) -> impl Iterator<Item = usize> + use<'a> {
        let (degree, colours) = (self.degree, self.colours);
        (0..degree).flat_map(move |cell| {
            (degree..degree + colours)
                .map(move |colour| element.image(cell) * colours + element.image(colour) - degree)
        })
    }

    /// The groups on the cells and on the colours, if they act independently.
    #[doc(hidden)]
    pub fn factors(&self) -> Option<(&PermGroup, &PermGroup)> {
        match self.group.recipe()? {
            Recipe::Sum(cells, colours) if self.group.degree() > self.degree => {
                Some((cells, colours))
            }
            _ => None,
        }
    }

    /// The group that the symmetries induce on the colours.
    pub(crate) fn colour_group(&self) -> Result<PermGroup, Error> {
        Ok(PermGroup::new(self.colours, self.group.generators().iter().map(|g| self.parts(g).1))?)
    }

    /// The symmetries that keep a content. Their orbits on that content are the whole group's
    /// orbits on the content and its images.
    pub fn keeping(&self, content: &[u64]) -> Result<Self, Error> {
        let moved = self.on_contents(content)?;
        let group =
            match self.factors() {
                _ if !self.moves_colours() => self.group.clone(),
                Some((cells, colours)) if colours.is_symmetric()? => {
                    let alike = (0..self.colours).into_group_map_by(|&colour| content[colour]);
                    cells.sum(&PermGroup::young(
                        self.colours,
                        &alike.into_values().sorted().collect_vec(),
                    )?)?
                }
                Some((cells, colours)) => cells
                    .sum(&colours.stabiliser(content.to_vec(), |content, g| {
                        moved_content(content, g, 0)
                    })?)?,
                None => self.group.stabiliser(content.to_vec(), moved)?,
            };
        Ok(Self { group, ..*self })
    }

    /// The first, in the order of a breakdown, of the contents that the symmetries make of one.
    pub fn least_content(&self, content: &[u64]) -> Result<Vec<u64>, Error> {
        match self.factors() {
            Some((_, colours)) if content.len() == self.colours && colours.is_symmetric()? => {
                Ok(first_arrangement(content))
            }
            _ => Ok(first_content(self.renamed_contents(content)?)),
        }
    }

    /// Every content that the symmetries make of one.
    pub(crate) fn renamed_contents(&self, content: &[u64]) -> Result<Vec<Vec<u64>>, Error> {
        Ok(self.group.orbit(content.to_vec(), self.on_contents(content)?)?)
    }

    fn on_contents(&self, content: &[u64]) -> Result<impl Fn(&Vec<u64>, &Perm) -> Vec<u64>, Error> {
        if content.len() != self.colours {
            return Err(Error::ColourCount {
                expected: self.colours as u64,
                found: content.len() as u64,
            });
        }
        Ok(|content: &Vec<u64>, g: &Perm| match g.degree() > self.degree {
            true => moved_content(content, g, self.degree),
            false => content.clone(),
        })
    }
}

/// The first of all arrangements of a content: rising, but with the largest number in front.
pub(crate) fn first_arrangement(content: &[u64]) -> Vec<u64> {
    let mut sorted = content.iter().copied().sorted().collect_vec();
    sorted.rotate_right(content.len().min(1));
    sorted
}

pub(crate) fn first_content(contents: Vec<Vec<u64>>) -> Vec<u64> {
    contents.into_iter().min_by(|a, b| a.get(1..).cmp(&b.get(1..))).unwrap_or_default()
}

/// The content after `perm`, whose points from `offset` on are the colours.
pub(crate) fn moved_content(content: &[u64], perm: &Perm, offset: usize) -> Vec<u64> {
    let mut moved = vec![0; content.len()];
    for (colour, &cells) in content.iter().enumerate() {
        moved[perm.image(offset + colour) - offset] = cells;
    }
    moved
}
