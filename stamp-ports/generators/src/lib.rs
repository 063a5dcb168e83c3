//! Seeded inputs for the STAMP ports. An input's name says what it holds:
//!
//! | Name | Input |
//! |---|---|
//! | `random-n2048-d16-c16.txt` | for kmeans: 2048 points of 16 dimensions, around 16 centres |
//! | `random-x32-y32-z3-n96.txt` | for labyrinth: a 32 × 32 × 3 grid with 96 requests |
//! | `disc-n633` | for yada: a Delaunay mesh of 633 vertices, as `.node`, `.ele` and `.poly` |

mod maze;
mod mesh;
mod points;
mod random;

pub struct File {
    pub name: String,
    pub text: String,
}

/// The files of the named input; `None` if the name has none of the three forms, or asks for
/// something impossible.
pub fn generate(name: &str) -> Option<Vec<File>> {
    if let Some([vertices @ (3..)]) = sizes(name, "disc", ['n']) {
        let files = mesh::generate(vertices).into_iter();
        return Some(files.map(|(suffix, text)| File { name: format!("{name}.{suffix}"), text }).collect());
    }
    let stem = name.strip_suffix(".txt")?;
    let text = match sizes(stem, "random", ['n', 'd', 'c']) {
        Some([count, dimensions, centres]) => points::generate(count, dimensions, centres),
        None => match sizes(stem, "random", ['x', 'y', 'z', 'n'])? {
            [1, 1, 1, _] => return None,
            [x, y, z, requests] => maze::generate([x, y, z], requests),
        },
    };
    Some(vec![File { name: name.to_owned(), text }])
}

/// The positive numbers in a name such as `kind-a1-b2`.
fn sizes<const N: usize>(name: &str, kind: &str, letters: [char; N]) -> Option<[usize; N]> {
    let mut fields = name.strip_prefix(kind)?.strip_prefix('-')?.split('-');
    let mut sizes = [0; N];
    for (size, letter) in sizes.iter_mut().zip(letters) {
        *size = fields.next()?.strip_prefix(letter)?.parse().ok().filter(|&size| size > 0)?;
    }
    fields.next().is_none().then_some(sizes)
}

#[cfg(test)]
mod tests {
    use super::generate;

    #[test]
    fn impossible_names_are_refused() {
        let names = [
            "",
            "disc-n2",
            "disc-n9-n9",
            "random-n8-d2-c2",
            "random-n0-d2-c2.txt",
            "random-n8-d2.txt",
            "random-x1-y1-z1-n1.txt",
        ];
        for name in names {
            assert!(generate(name).is_none(), "{name}");
        }
    }

    #[test]
    fn the_least_mesh_is_one_triangle() {
        let files = generate("disc-n3").expect("a possible mesh");
        let lengths: Vec<_> = files.iter().map(|file| (&file.name[..], file.text.lines().count())).collect();
        assert_eq!(lengths, [("disc-n3.node", 4), ("disc-n3.ele", 2), ("disc-n3.poly", 6)]);
    }
}
