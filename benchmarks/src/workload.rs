//! Finds the programs to measure: benchmarks/workloads/*.c and the lines of stamp-ports/parameters.txt.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Suite {
    /// Runs for a given time, and reports operations per microsecond.
    Small,
    /// Does a given job, and reports its seconds.
    Stamp,
    /// Runs for a given time, and reports its longest wait in milliseconds.
    Waits,
}

impl Suite {
    /// How the line of output with the figure starts.
    pub fn label(self) -> &'static str {
        match self {
            Self::Small => "throughput:",
            Self::Stamp => "time:",
            Self::Waits => "longest wait:",
        }
    }

    /// The figure as one in which more is better.
    pub fn speed(self, figure: f64) -> f64 {
        if self == Self::Small { figure } else { figure.recip() }
    }
}

pub struct Workload {
    pub name: String,
    pub suite: Suite,
    /// Workloads that differ only in their arguments share a program.
    pub program: String,
    pub sources: Vec<PathBuf>,
    /// The folder of headers that it shares with others.
    pub library: PathBuf,
    /// With `{threads}` and `{milliseconds}` still to fill in.
    pub arguments: Vec<String>,
}

impl Workload {
    pub fn arguments(&self, threads: usize, milliseconds: u64) -> Vec<String> {
        let (threads, milliseconds) = (threads.to_string(), milliseconds.to_string());
        let fill = |it: &String| it.replace("{threads}", &threads).replace("{milliseconds}", &milliseconds);
        self.arguments.iter().map(fill).collect()
    }

    /// A filter names a suite, or the start of a workload's name.
    pub fn matches(&self, filter: &str) -> bool {
        self.name.starts_with(filter) || format!("{:?}", self.suite).eq_ignore_ascii_case(filter)
    }
}

pub fn small(root: &Path) -> Result<Vec<Workload>> {
    let folder = root.join("benchmarks/workloads");
    let workload = |source: PathBuf| {
        let name = source.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Workload {
            suite: if name == "longest_wait" { Suite::Waits } else { Suite::Small },
            program: name.clone(),
            name,
            sources: vec![source],
            library: folder.join("lib"),
            arguments: vec!["{threads}".into(), "{milliseconds}".into()],
        }
    };
    Ok(c_files(&folder)?.into_iter().map(workload).collect())
}

pub fn stamp(root: &Path, wanted_size: &str) -> Result<Vec<Workload>> {
    let folder = root.join("stamp-ports");
    let list = folder.join("parameters.txt");
    let inputs = folder.join("build/inputs");
    let text = fs::read_to_string(&list).with_context(|| format!("cannot read {}", list.display()))?;
    let mut workloads = Vec::new();
    for (index, line) in text.lines().enumerate() {
        match line.split_whitespace().take_while(|word| !word.starts_with('#')).collect::<Vec<_>>()[..] {
            [name, port, size, ref arguments @ ..] if size == wanted_size => workloads.push(Workload {
                name: name.into(),
                suite: Suite::Stamp,
                program: port.into(),
                sources: c_files(&folder.join(port))?,
                library: folder.join("lib"),
                arguments: arguments
                    .iter()
                    .map(|it| it.replace("{inputs}", &inputs.to_string_lossy()))
                    .collect(),
            }),
            [] | [_, _, _, ..] => {}
            _ => bail!("{}:{}: expected NAME PORT SIZE and arguments", list.display(), index + 1),
        }
    }
    if workloads.is_empty() {
        bail!("{} has no line of size {wanted_size}", list.display());
    }
    Ok(workloads)
}

/// Keeps those that any filter matches, or all if there is no filter.
pub fn select(mut workloads: Vec<Workload>, filters: &[String]) -> Result<Vec<Workload>> {
    if let Some(filter) = filters.iter().find(|filter| !workloads.iter().any(|it| it.matches(filter))) {
        let names: Vec<_> = workloads.iter().map(|it| it.name.as_str()).collect();
        bail!("no workload matches {filter:?}; there are {}", names.join(", "));
    }
    workloads.retain(|it| filters.is_empty() || filters.iter().any(|filter| it.matches(filter)));
    Ok(workloads)
}

fn c_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "c"));
    files.sort();
    Ok(files)
}
