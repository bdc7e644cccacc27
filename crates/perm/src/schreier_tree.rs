//! The orbit of one point, with a short word for an element that reaches each point of it.

use std::sync::Arc;

use crate::Perm;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Node {
    point: u32,
    parent: u32,
    label: u32,
}

/// A breadth-first Schreier tree. Nodes are numbered from 0, the root.
#[derive(Clone, Debug)]
pub(crate) struct SchreierTree {
    /// Each label stands beside its inverse, so `label ^ 1` undoes `label`.
    labels: Vec<Arc<Perm>>,
    nodes: Vec<Node>,
    node_of_point: Vec<u32>,
}

impl SchreierTree {
    pub(crate) fn new(root: usize, degree: usize) -> Self {
        let mut node_of_point = vec![ABSENT; degree];
        node_of_point[root] = 0;
        let nodes = vec![Node { point: root as u32, parent: 0, label: 0 }];
        Self { labels: Vec::new(), nodes, node_of_point }
    }

    pub(crate) fn root(&self) -> usize {
        self.point(0)
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn point(&self, node: usize) -> usize {
        self.nodes[node].point as usize
    }

    pub(crate) fn node(&self, point: usize) -> Option<usize> {
        let node = self.node_of_point[point];
        (node != ABSENT).then_some(node as usize)
    }

    pub(crate) fn is_closed_under(&self, perm: &Perm) -> bool {
        self.nodes.iter().all(|node| self.node(perm.image(node.point as usize)).is_some())
    }

    /// Grows the orbit by one more generator.
    pub(crate) fn extend(&mut self, generator: &Arc<Perm>) {
        let mut label = Arc::clone(generator);
        loop {
            let inverse = Arc::new(label.inverse());
            self.labels.extend([label, inverse]);
            self.search();
            // A long cycle makes a deep tree. The way to its deepest node serves as a short cut.
            let deepest = self.len() - 1;
            if self.path(deepest).count() <= self.len().ilog2() as usize + 1 {
                return;
            }
            label = Arc::new(self.transversal(deepest));
        }
    }

    fn search(&mut self) {
        for node in self.nodes.drain(1..) {
            self.node_of_point[node.point as usize] = ABSENT;
        }
        let mut parent = 0;
        while parent < self.nodes.len() {
            for (label, perm) in (0..).zip(&self.labels) {
                let point = perm.image(self.nodes[parent].point as usize);
                if self.node_of_point[point] == ABSENT {
                    self.node_of_point[point] = self.nodes.len() as u32;
                    self.nodes.push(Node { point: point as u32, parent: parent as u32, label });
                }
            }
            parent += 1;
        }
    }

    /// The labels from a node up to the root.
    fn path(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        itertools::iterate(node, |&node| self.nodes[node].parent as usize)
            .take_while(|&node| node != 0)
            .map(|node| self.nodes[node].label as usize)
    }

    /// Multiplies `perm` by the element that takes the root to the node's point.
    pub(crate) fn descend(&self, perm: &mut Perm, node: usize) {
        if node != 0 {
            let Node { parent, label, .. } = self.nodes[node];
            self.descend(perm, parent as usize);
            perm.append(&self.labels[label as usize]);
        }
    }

    /// Multiplies `perm` by the element that takes the node's point to the root.
    pub(crate) fn ascend(&self, perm: &mut Perm, node: usize) {
        self.path(node).for_each(|label| perm.append(&self.labels[label ^ 1]));
    }

    /// Moves points by the element that takes the node's point to the root.
    pub(crate) fn ascend_points(&self, points: &mut [u32], node: usize) {
        self.path(node).for_each(|label| self.labels[label ^ 1].map_points(points));
    }

    /// Where the element that takes the root to the node's point sends `point`.
    pub(crate) fn descend_point(&self, point: usize, node: usize) -> usize {
        let Node { parent, label, .. } = self.nodes[node];
        if node == 0 {
            point
        } else {
            self.labels[label as usize].image(self.descend_point(point, parent as usize))
        }
    }

    /// The element that takes the root to the node's point.
    pub(crate) fn transversal(&self, node: usize) -> Perm {
        let mut perm = Perm::identity(self.node_of_point.len());
        self.descend(&mut perm, node);
        perm
    }

    /// Appends the images of `points` under the transversal of each node after the root.
    pub(crate) fn spread(&self, points: &mut Vec<u32>) {
        let width = points.len();
        points.reserve(width * (self.len() - 1));
        for node in &self.nodes[1..] {
            let (from, end) = (node.parent as usize * width, points.len());
            points.extend_from_within(from..from + width);
            self.labels[node.label as usize].map_points(&mut points[end..]);
        }
    }
}
