//! Points for kmeans, in tight clusters.

use crate::random::Random;

pub fn generate(count: usize, dimensions: usize, centre_count: usize) -> String {
    let mut random = Random::new();
    let centres: Vec<Vec<f64>> =
        (0..centre_count).map(|_| (0..dimensions).map(|_| random.uniform()).collect()).collect();
    let deviation = (centre_count as f64).powi(-3);
    let mut text = String::new();
    for id in 1..=count {
        text += &id.to_string();
        for coordinate in &centres[random.below(centre_count)] {
            text += &format!(" {}", to_twelve_digits(coordinate + random.normal() * deviation));
        }
        text.push('\n');
    }
    text
}

/// As C's `%.12g` writes a number that is not huge.
fn to_twelve_digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.11e}").parse().expect("a printed number parses");
    match format!("{rounded:e}").split_once("e-") {
        Some((digits, exponent)) if rounded.abs() < 1e-4 => format!("{digits}e-{exponent:0>2}"),
        _ => rounded.to_string(),
    }
}
