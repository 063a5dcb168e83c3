//! Mazes for labyrinth: an empty grid, and requests between random cells.

use crate::random::Random;

pub fn generate(size: [usize; 3], requests: usize) -> String {
    let mut random = Random::new();
    let mut cell = || size.map(|length| random.below(length).to_string()).join(" ");
    let pairs = std::iter::repeat_with(|| (cell(), cell())).filter(|(from, to)| from != to);
    let mut text = format!("d {} {} {}\n", size[0], size[1], size[2]);
    text.extend(pairs.take(requests).map(|(from, to)| format!("p {from}  {to}\n")));
    text
}
