//! Builds each program for each column, on all cores, and only if something that it depends on has changed.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{fs, io, thread};

use crate::column::{Build, Column};
use crate::machine;
use crate::progress::Progress;
use crate::results::Failure;
use crate::workload::Workload;

/// libitm is GCC's, and every column must have the same code generator.
pub const PLAIN_COMPILER: &str = "gcc";
/// GCC 12 crashes on the red-black tree without the second flag.
const LIBITM_FLAGS: [&str; 2] = ["-fgnu-tm", "-fno-isolate-erroneous-paths-dereference"];

pub struct Builder {
    pub alcc: PathBuf,
    /// The folder with the peers' adaptive_lock.h.
    pub peers: PathBuf,
    /// Holds the programs, and is where they run.
    pub scratch: PathBuf,
}

pub struct Programs(BTreeMap<(String, Build), Result<PathBuf, Failure>>);

impl Programs {
    /// Both must have been given to `Builder::build`.
    pub fn get(&self, workload: &Workload, column: Column) -> Result<&Path, Failure> {
        self.0[&(workload.program.clone(), column.build())].as_deref().map_err(Failure::clone)
    }

    pub fn failures(&self) -> impl Iterator<Item = (&str, Build, &Failure)> {
        self.0
            .iter()
            .filter_map(|((name, build), result)| Some((name.as_str(), *build, result.as_ref().err()?)))
    }
}

impl Builder {
    pub fn build(&self, workloads: &[Workload], columns: &[Column]) -> Programs {
        let pairs = workloads.iter().flat_map(|it| columns.iter().map(move |column| (it, column.build())));
        let jobs: BTreeMap<_, _> = pairs.map(|(it, build)| ((it.program.clone(), build), it)).collect();
        let total = jobs.len();
        let shared = Mutex::new((jobs.into_iter(), BTreeMap::new(), Progress::default()));
        let lock = || shared.lock().expect("no builder panics");
        let next_job = || lock().0.next();
        thread::scope(|scope| {
            for _ in 0..machine::cores() {
                scope.spawn(|| {
                    while let Some((key, workload)) = next_job() {
                        let result = self.compile(workload, key.1);
                        let (_, done, progress) = &mut *lock();
                        done.insert(
                            key,
                            result.unwrap_or_else(|error| Err(Failure::Build(error.to_string()))),
                        );
                        progress.show(format_args!("built {} of {total}", done.len()));
                    }
                });
            }
        });
        Programs(shared.into_inner().expect("no builder panics").1)
    }

    fn compile(&self, workload: &Workload, build: Build) -> io::Result<Result<PathBuf, Failure>> {
        let mut command = self.compiler(build);
        let suffix = match build {
            Build::Peer(name) => name,
            Build::Alcc => "alcc",
            Build::Elided => "elided",
        };
        let program = self.scratch.join(format!("{}.{suffix}", workload.program));
        command.args(["-O2", "-pthread", "-I"]).arg(&workload.library).args(&workload.sources);
        command.args(["-lm", "-o"]).arg(&program);

        let stamp = self.scratch.join(format!("{}.{suffix}.fingerprint", workload.program));
        let fingerprint = self.fingerprint(&command, workload, build)?;
        if program.exists() && fs::read_to_string(&stamp).is_ok_and(|old| old == fingerprint) {
            return Ok(Ok(program));
        }
        // An interrupted build must not pass for the one before it.
        fs::write(&stamp, "")?;
        let output = command.output()?;
        if !output.status.success() {
            let errors = String::from_utf8_lossy(&output.stderr);
            let first = errors.lines().find(|line| line.contains("error")).or(errors.lines().next());
            return Ok(Err(Failure::Build(first.map_or(output.status.to_string(), String::from))));
        }
        fs::write(&stamp, fingerprint)?;
        Ok(Ok(program))
    }

    fn compiler(&self, build: Build) -> Command {
        let mut command = match build {
            Build::Peer(_) => Command::new(PLAIN_COMPILER),
            Build::Alcc | Build::Elided => Command::new(&self.alcc),
        };
        // Where a hot loop happens to fall in its cache line can be worth 20%, whatever the lock.
        command.env("ALCC_CC", PLAIN_COMPILER).args(["-falign-functions=64", "-falign-loops=64"]);
        match build {
            Build::Peer(name) => command.arg(format!("-DPEER_{name}")).arg("-I").arg(&self.peers),
            Build::Elided => command.args(["-fal-elide-pthread", "-DPEER_pthread", "-I"]).arg(&self.peers),
            Build::Alcc => &mut command,
        };
        if build == Column::Libitm.build() {
            command.args(LIBITM_FLAGS);
        }
        command
    }

    /// Covers the command, the compilers, and every file in the folders that the sources draw on.
    fn fingerprint(&self, command: &Command, workload: &Workload, build: Build) -> io::Result<String> {
        let mut hasher = DefaultHasher::new();
        (format!("{command:?}"), machine::compiler()).hash(&mut hasher);
        if !matches!(build, Build::Peer(_)) {
            fs::metadata(&self.alcc)?.modified()?.hash(&mut hasher);
        }
        let own_folder = workload.sources.first().and_then(|source| source.parent());
        for folder in own_folder.into_iter().chain([workload.library.as_path(), &self.peers]) {
            let mut files = fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>()?;
            files.sort();
            for file in files.iter().filter(|file| file.is_file()) {
                fs::read(file)?.hash(&mut hasher);
            }
        }
        Ok(format!("{:x}", hasher.finish()))
    }
}
