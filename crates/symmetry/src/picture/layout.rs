//! Where the vertices of a ring, a body or a graph go, within the unit disc.

use std::collections::VecDeque;
use std::f64::consts::{PI, TAU};

use itertools::Itertools;

use crate::shapes::{Frame, sides};

pub(super) type Point = [f64; 2];

/// A larger graph is drawn on a circle, since its layout would take seconds.
const MOST_TO_SPREAD: usize = 1000;
/// Each layout visits about so many pairs of vertices.
const WORK: usize = 40_000_000;

pub(super) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The weighted mean of some points.
pub(super) fn mean(points: impl Iterator<Item = (Point, f64)>) -> Point {
    let (x, y, all) = points.fold((0.0, 0.0, 0.0), |(x, y, all), (point, weight)| {
        (x + point[0] * weight, y + point[1] * weight, all + weight)
    });
    [x / all, y / all]
}

/// Clockwise from the top.
pub(super) fn circle(points: usize) -> Vec<Point> {
    (0..points)
        .map(|place| TAU * place as f64 / points as f64)
        .map(|angle| [angle.sin(), -angle.cos()])
        .collect()
}

fn fitted(points: Vec<Point>) -> Vec<Point> {
    let middle = |axis: usize| {
        points
            .iter()
            .map(|point| point[axis])
            .minmax()
            .into_option()
            .map_or(0.0, |(a, b)| (a + b) / 2.0)
    };
    let centre = [middle(0), middle(1)];
    let radius = points.iter().map(|&point| distance(point, centre)).fold(1e-9, f64::max);
    points.iter().map(|point| [0, 1].map(|axis| (point[axis] - centre[axis]) / radius)).collect()
}

/// Each axis has a direction and a length of its own, so that no two vertices meet.
pub(super) fn hypercube(axes: usize) -> Vec<Point> {
    let step = |axis: usize| {
        let (angle, length) = (PI * axis as f64 / axes as f64, 1.0 + (axis as f64).sqrt() / 2.0);
        [length * angle.cos(), length * angle.sin()]
    };
    let place = |vertex: usize| {
        [0, 1].map(|k| {
            (0..axes).filter(|axis| vertex >> axis & 1 == 1).map(|axis| step(axis)[k]).sum()
        })
    };
    fitted((0..1 << axes).map(place).collect())
}

/// A Schlegel diagram: one face is the rim, and every other vertex is a weighted mean of its
/// neighbours, so that no edges cross (Tutte, Floater). Large faces pull harder, which evens them
/// out.
pub(super) fn schlegel(frame: &Frame, outer: usize) -> Vec<Point> {
    let (mut points, mut is_free) = (vec![[0.0; 2]; frame.vertices], vec![true; frame.vertices]);
    for (&corner, point) in frame.faces[outer].iter().zip(circle(frame.faces[outer].len())) {
        (points[corner], is_free[corner]) = (point, false);
    }
    let (edges, faces) = (frame.edges_by_vertex(), frame.faces_by_edge());
    let mut weights = vec![1.0; frame.edges.len()];
    for round in 0..(WORK / 8 / frame.edges.len()).min(1500) {
        if round > 100 && round % 10 == 0 {
            let area = |face: &Vec<usize>| {
                let twice: f64 = sides(face)
                    .map(|[a, b]| points[a][0] * points[b][1] - points[a][1] * points[b][0])
                    .sum();
                twice.abs() / face.len() as f64
            };
            let areas = frame.faces.iter().map(area).collect_vec();
            for ((weight, faces), &[a, b]) in weights.iter_mut().zip(&faces).zip(&frame.edges) {
                let pull = faces.iter().map(|&face| areas[face]).sum::<f64>()
                    * distance(points[a], points[b]);
                *weight = f64::powf(*weight, 0.9) * (pull + 1e-12).powf(0.1);
            }
        }
        for vertex in (0..frame.vertices).filter(|&vertex| is_free[vertex]) {
            let far = |edge: usize| frame.edges[edge][0] + frame.edges[edge][1] - vertex;
            points[vertex] =
                mean(edges[vertex].iter().map(|&edge| (points[far(edge)], weights[edge])));
        }
    }
    points
}

/// Stress majorisation: distances on the page follow those in the graph.
pub(super) fn spread(frame: &Frame) -> Vec<Point> {
    let (n, edges) = (frame.vertices, frame.edges_by_vertex());
    if !(3..=MOST_TO_SPREAD).contains(&n) {
        return circle(n);
    }
    let steps_from = |start: usize| {
        let (mut steps, mut queue) = (vec![None; n], VecDeque::from([(start, 0.0)]));
        while let Some((vertex, step)) = queue.pop_front() {
            if steps[vertex].is_none() {
                steps[vertex] = Some(step);
                queue.extend(
                    edges[vertex]
                        .iter()
                        .flat_map(|&edge| frame.edges[edge])
                        .map(|next| (next, step + 1.0)),
                );
            }
        }
        steps
    };
    let steps = (0..n).map(steps_from).collect_vec();
    let apart = steps.iter().flatten().flatten().fold(1.0, |a: f64, &b| a.max(b)) + 1.0;
    let mut points = circle(n).into_iter().map(|point| point.map(|x| x * apart)).collect_vec();
    for vertex in (0..(WORK / n / n).min(300)).flat_map(|_| 0..n) {
        let wish = |other: usize| {
            let (wanted, at) = (steps[vertex][other].unwrap_or(apart), points[other]);
            let stretch = wanted / distance(points[vertex], at).max(1e-9);
            (
                [0, 1].map(|axis| at[axis] + (points[vertex][axis] - at[axis]) * stretch),
                wanted.powi(-2),
            )
        };
        points[vertex] = mean((0..n).filter(|&other| other != vertex).map(wish));
    }
    fitted(points)
}
