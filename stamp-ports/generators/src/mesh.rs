//! Meshes for yada, in Triangle's formats. The vertices lie in a disc, whose hull has no corner too
//! sharp to refine.

use crate::random::Random;
use delaunator::{Point, triangulate};

/// Each file's extension and text.
pub fn generate(vertex_count: usize) -> [(&'static str, String); 3] {
    let mut random = Random::new();
    let mut coordinate = || 2.0 * random.uniform() - 1.0;
    let vertices: Vec<_> = std::iter::repeat_with(|| Point { x: coordinate(), y: coordinate() })
        .filter(|point| point.x * point.x + point.y * point.y < 1.0)
        .take(vertex_count)
        .collect();
    let mesh = triangulate(&vertices);

    let nodes = vertices.iter().map(|point| format!("{} {}", point.x, point.y));
    let triangles = mesh.triangles.chunks(3).map(ids);
    let next_on_hull = |i: usize| mesh.hull[(i + 1) % mesh.hull.len()];
    let segments = mesh.hull.iter().enumerate().map(|(i, &vertex)| ids(&[vertex, next_on_hull(i)]));
    [
        ("node", table("2 0 0", nodes)),
        ("ele", table("3 0", triangles)),
        ("poly", format!("0 2 0 0\n{}0\n", table("0", segments))),
    ]
}

fn ids(vertices: &[usize]) -> String {
    vertices.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(" ")
}

/// A header that starts with the number of rows, then the rows, numbered from 1.
fn table(rest_of_header: &str, rows: impl ExactSizeIterator<Item = String>) -> String {
    let mut text = format!("{} {rest_of_header}\n", rows.len());
    text.extend(rows.zip(1..).map(|(row, id)| format!("{id} {row}\n")));
    text
}
