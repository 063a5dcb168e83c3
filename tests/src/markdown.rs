//! Reads the manual's pages.

/// Each fenced block, with its language.
pub fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').expect("a fence ends its line"))
}
