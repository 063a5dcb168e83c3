//! Writes the results where people read them: plots into a folder, tables into marked regions of pages.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::results::Results;
use crate::{plot, tables};

const END: &str = "<!-- /bench -->";

pub fn plots(results: &Results, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    plot::all(results).into_iter().try_for_each(|(name, svg)| write(&folder.join(name), &svg))
}

/// Updates docs/performance.md, docs/plots, and the README if it has a region for the headline.
pub fn docs(results: &Results, root: &Path) -> Result<()> {
    let (page_path, readme_path) = (root.join("docs/performance.md"), root.join("README.md"));
    let mut page = read(&page_path)?;
    for block in tables::blocks(results) {
        page = with_region(&page, block.name, &block.markdown).with_context(|| {
            format!("{} lacks the region {}…{END}", page_path.display(), start(block.name))
        })?;
    }
    let readme = with_region(&read(&readme_path)?, "headline", &tables::headline(results));
    write(&page_path, &page)?;
    readme.map_or(Ok(()), |readme| write(&readme_path, &readme))?;
    plots(results, &root.join("docs/plots"))
}

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Leaves either the old file or all of the new one.
pub fn write(path: &Path, text: &str) -> Result<()> {
    let draft = path.with_extension("draft");
    let written = fs::write(&draft, text).and_then(|()| fs::rename(&draft, path));
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn start(name: &str) -> String {
    format!("<!-- bench:{name} -->")
}

fn with_region(page: &str, name: &str, markdown: &str) -> Option<String> {
    let start = start(name);
    let (before, rest) = page.split_once(&start)?;
    // If the end marker is missing, the next region's must not stand in for it.
    let (_, after) = rest.split_once(END).filter(|(old, _)| !old.contains("<!-- bench:"))?;
    Some(format!("{before}{start}\n\n{markdown}\n{END}{after}"))
}
