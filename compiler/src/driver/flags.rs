//! The one table that says what each of the compiler's flags is.

use super::invocation::Goal;

/// What a flag means to the driver, and so which runs of the compiler get it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// For every run. Flags that the table lacks are taken to be these.
    General,
    /// Chooses where the command stops.
    Stop(Goal),
    Output,
    Language,
    /// Only for runs that read the user's own text.
    Preprocessor,
    /// Changes how `-E` prints.
    Listing,
    /// Turns warnings on, or into errors.
    Warning,
    NoWarnings,
    /// Only for the run that makes the object, such as a flag that prints or writes on the side.
    SideOutput,
    /// Shapes the code, and writes files that are named after the object.
    SideFiles,
    SaveTemps(Place),
    Dependency(Dependency),
    Linker,
    /// A linker flag that is reason enough to link.
    LinkerInput,
    Shared,
    Relocatable,
    NoDefaultLibraries,
    /// Whether `asm` and `typeof` are keywords.
    GnuKeywords(bool),
    /// Changes the paths that a program keeps.
    PrefixMap,
    /// Puts the command line into the object.
    RecordsCommand,
    /// `-Xclang`, which takes on the role of the flag that it forwards.
    Forwards,
    /// Never reaches the compiler.
    Own(Own),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    CompilersChoice,
    WorkingDirectory,
    BesideOutput,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dependency {
    /// `-M` and `-MM`.
    List {
        system: bool,
    },
    /// `-MD` and `-MMD`.
    Write {
        system: bool,
    },
    /// The same, said straight to the preprocessor with a file's name.
    WriteTo {
        system: bool,
    },
    File,
    Target,
    Style,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Own {
    Clone,
    ElidePthread,
    EmitC,
    Remarks,
    Unknown,
    /// Asks for something other than compiling; `options` parses such a command.
    Request,
}

/// How a flag takes its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Alone,
    Joined,
    Separate,
    /// `-Ifoo` or `-I foo`.
    Either,
    /// `--sysroot=foo` or `--sysroot foo`.
    Long,
}

use self::{Dependency::*, Form::*, Role::*};

#[rustfmt::skip]
const TABLE: &[(Role, Form, &[&str])] = &[
    (Own(Own::Clone), Alone, &["-fal-clone"]),
    (Own(Own::ElidePthread), Alone, &["-fal-elide-pthread"]),
    (Own(Own::EmitC), Alone, &["-fal-emit-c"]),
    (Own(Own::Remarks), Alone, &["-fal-remarks"]),
    (Own(Own::Unknown), Joined, &["-fal-"]),
    (Own(Own::Request), Alone, &["--help", "--alcc-version"]),
    (Own(Own::Request), Long, &["--report", "--html"]),

    (Stop(Goal::Object), Alone, &["-c", "--compile"]),
    (Stop(Goal::Assembly), Alone, &["-S", "--assemble"]),
    (Stop(Goal::Check), Alone, &["-fsyntax-only", "--analyze"]),
    (Stop(Goal::Preprocess), Alone, &["-E", "--preprocess"]),
    (Stop(Goal::Answer), Alone, &["--version", "-###", "--target-help", "-dumpmachine", "-dumpversion",
        "-dumpfullversion", "-dumpspecs"]),
    (Stop(Goal::Answer), Joined, &["-print-", "--print-", "--help="]),
    (Output, Either, &["-o"]),
    (Output, Long, &["--output"]),
    (Language, Either, &["-x"]),
    (Language, Long, &["--language"]),

    (Preprocessor, Either, &["-D", "-U", "-I", "-A", "-include", "-imacros", "-isystem", "-iquote",
        "-idirafter", "-iprefix", "-iwithprefix", "-iwithprefixbefore", "-isysroot", "-imultilib",
        "-imultiarch", "-isystem-after", "-iwithsysroot", "-ivfsoverlay"]),
    (Preprocessor, Long, &["--define-macro", "--undefine-macro", "--include", "--imacros",
        "--include-directory", "--include-directory-after", "--include-prefix", "--assert"]),
    (Preprocessor, Separate, &["-Xpreprocessor", "-include-pch"]),
    (Preprocessor, Joined, &["-Wp,", "-finput-charset="]),
    (Preprocessor, Alone, &["-nostdinc", "-undef", "-traditional-cpp", "-remap"]),
    (Listing, Alone, &["-P", "-C", "-CC", "-dM", "-dD", "-dN", "-dI", "-dU", "-Wp,-P", "-Wp,-C", "-Wp,-dM",
        "-Wp,-dD", "-fdirectives-only", "-frewrite-includes", "-fuse-line-directives", "-fpch-preprocess",
        "-fdebug-cpp", "-fminimize-whitespace", "--no-line-commands", "--comments"]),

    (Dependency(List { system: true }), Alone, &["-M", "--dependencies"]),
    (Dependency(List { system: false }), Alone, &["-MM", "--user-dependencies"]),
    (Dependency(Write { system: true }), Alone, &["-MD", "--write-dependencies"]),
    (Dependency(Write { system: false }), Alone, &["-MMD", "--write-user-dependencies"]),
    (Dependency(WriteTo { system: true }), Joined, &["-Wp,-MD,"]),
    (Dependency(WriteTo { system: false }), Joined, &["-Wp,-MMD,"]),
    (Dependency(File), Either, &["-MF"]),
    (Dependency(File), Joined, &["-Wp,-MF,"]),
    (Dependency(Target), Either, &["-MT", "-MQ"]),
    (Dependency(Target), Joined, &["-Wp,-MT,", "-Wp,-MQ,"]),
    (Dependency(Style), Alone, &["-MP", "-MG", "-Wp,-MP"]),

    (Warning, Joined, &["-W"]),
    (Warning, Alone, &["-pedantic", "-pedantic-errors", "--pedantic", "--pedantic-errors", "-fanalyzer"]),
    (Warning, Separate, &["--serialize-diagnostics"]),
    (NoWarnings, Alone, &["-w", "--no-warnings"]),
    // Some errors are warnings in origin, and these turn them off.
    (General, Joined, &["-Wno-"]),

    (SideOutput, Alone, &["-v", "--verbose", "-Q", "-time", "-ftime-report", "-fmem-report", "-emit-pch"]),
    (SideOutput, Joined, &["-Wa,", "-fopt-info", "-fdump-", "-Rpass", "-ftime-trace"]),
    (SideOutput, Separate, &["-Xassembler", "-aux-info", "-dumpbase", "-dumpbase-ext", "-dumpdir"]),
    (SideOutput, Either, &["-MJ"]),
    // A profile is of the translation, and fits no other text.
    (SideOutput, Joined, &["-fprofile-use", "-fprofile-instr-use", "-fbranch-probabilities"]),
    (SideFiles, Alone, &["--coverage", "-coverage", "-ftest-coverage", "-fprofile-arcs", "-gsplit-dwarf"]),
    (Warning, Alone, &["-H"]),
    (SaveTemps(Place::CompilersChoice), Alone, &["-save-temps", "--save-temps"]),
    (SaveTemps(Place::WorkingDirectory), Alone, &["-save-temps=cwd"]),
    (SaveTemps(Place::BesideOutput), Alone, &["-save-temps=obj"]),

    (Shared, Alone, &["-shared", "--shared"]),
    (Relocatable, Alone, &["-r", "-Wl,-r", "-Wl,-i", "-Wl,--relocatable"]),
    (NoDefaultLibraries, Alone, &["-nostdlib", "-nodefaultlibs", "-nolibc"]),
    (LinkerInput, Either, &["-l"]),
    (LinkerInput, Joined, &["-Wl,"]),
    (LinkerInput, Separate, &["-Xlinker"]),
    (Linker, Either, &["-L", "-T"]),
    (Linker, Separate, &["-u", "-z", "-e", "-rpath", "-Ttext", "-Tdata", "-Tbss"]),
    (Linker, Long, &["--entry", "--library-directory", "--for-linker", "--force-link"]),
    (Linker, Joined, &["-fuse-ld=", "--ld-path=", "-static-lib"]),
    (Linker, Alone, &["-static", "-static-pie", "-pie", "-no-pie", "-rdynamic", "-s", "-nostartfiles",
        "-shared-libgcc"]),

    (GnuKeywords(true), Alone, &["-fasm", "-fgnu-keywords"]),
    (GnuKeywords(false), Alone, &["-fno-asm", "-fno-gnu-keywords"]),
    (RecordsCommand, Alone, &["-frecord-gcc-switches", "-frecord-command-line", "-grecord-gcc-switches",
        "-grecord-command-line"]),
    (PrefixMap, Joined, &["-ffile-prefix-map=", "-fmacro-prefix-map="]),
    (Forwards, Separate, &["-Xclang"]),
    (General, Either, &["-B"]),
    (General, Long, &["--param", "--sysroot", "-specs", "--specs", "--std", "--config", "--prefix"]),
    (General, Separate, &["-Xanalyzer", "-mllvm", "-target", "-arch", "-wrapper",
        "-gcc-toolchain", "-resource-dir", "-fdebug-compilation-dir"]),
];

/// Where a flag's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// In the same word, from this offset; empty for a flag that takes none.
    From(usize),
    NextWord,
}

/// The longest name that fits wins: `-Wl,` over `-W`, and `-include-pch` over `-include`.
pub fn classify(word: &[u8]) -> (Role, Value) {
    let rows = TABLE.iter().flat_map(|&(role, form, names)| names.iter().map(move |name| (role, form, name)));
    rows.filter_map(|(role, form, name)| {
        let value = match (form, word.strip_prefix(name.as_bytes())?) {
            (Separate | Either | Long, []) => Value::NextWord,
            (Alone, []) | (Joined | Either, _) => Value::From(name.len()),
            (Long, [b'=', ..]) => Value::From(name.len() + 1),
            _ => return None,
        };
        Some((name.len(), role, value))
    })
    .max_by_key(|&(length, ..)| length)
    .map_or((General, Value::From(word.len())), |(_, role, value)| (role, value))
}

impl Role {
    /// It bears on what any text means, preprocessed or not.
    pub fn shapes_code(self) -> bool {
        matches!(self, General | GnuKeywords(_) | NoWarnings | RecordsCommand | SideFiles | PrefixMap)
    }

    pub fn shapes_source(self) -> bool {
        self.shapes_code() || self == Preprocessor
    }

    pub fn is_for_linker(self) -> bool {
        matches!(self, Linker | LinkerInput | Shared | Relocatable | NoDefaultLibraries)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_is_listed_twice() {
        let mut names: Vec<_> = TABLE.iter().flat_map(|row| row.2).collect();
        names.sort();
        assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
    }

    #[test]
    fn the_longest_name_wins() {
        for (word, role, value) in [
            ("-Wall", Warning, Value::From(2)),
            ("-Wl,-z,now", LinkerInput, Value::From(4)),
            ("-Wp,-DX", Preprocessor, Value::From(4)),
            ("-Wp,-MD,x.d", Dependency(WriteTo { system: true }), Value::From(8)),
            ("-include-pch", Preprocessor, Value::NextWord),
            ("-undef", Preprocessor, Value::From(6)),
            ("--output=x", Output, Value::From(9)),
            ("-std=c99", General, Value::From(8)),
            ("-falign-loops", General, Value::From(13)),
            ("-fal-colne", Own(Own::Unknown), Value::From(5)),
        ] {
            assert_eq!(classify(word.as_bytes()), (role, value), "{word}");
        }
    }
}
