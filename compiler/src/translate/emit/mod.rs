//! From the plan to C text: the user's own, with the sections' entries in it and the clones beside it.

mod access;
mod builtin;
mod call;
mod context;
mod declarator;
mod edits;
mod function;
mod hoist;
mod linkage;
mod printer;
mod raw;
mod record;
mod section;
mod writer;

use super::lexer::{Effect, Span};
use super::plan::{Flavor, Plan};
use edits::Edits;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use writer::Spellings;
pub use writer::{literal, marker};

/// The text around one function.
#[derive(Default)]
struct Additions {
    before: Vec<u8>,
    /// What its clones refer to.
    needs: Needs,
    after: Vec<u8>,
}

#[derive(Default)]
struct Needs {
    clones: BTreeSet<(usize, Flavor)>,
    /// Declarations of descriptors.
    descriptors: BTreeSet<String>,
    /// Definitions of helpers, which come after the declarations.
    helpers: BTreeSet<String>,
}

struct Emitter<'e, 'p, 'a> {
    plan: &'e Plan<'p, 'a>,
    edits: Edits,
    additions: BTreeMap<usize, Additions>,
    /// The new names in each function that has a clone.
    spellings: BTreeMap<usize, Spellings>,
}

pub fn emit(plan: &Plan) -> Vec<u8> {
    let mut emitter =
        Emitter { plan, edits: Edits::default(), additions: BTreeMap::new(), spellings: BTreeMap::new() };
    for (index, _) in plan.items.iter().enumerate().filter(|(_, item)| !item.sections().is_empty()) {
        emitter.section_clones(index);
    }
    let registry = emitter.linkage();
    emitter.function_clones();
    emitter.place_additions();
    for (index, item) in plan.items.iter().enumerate() {
        emitter.edits.remove(item.pure.map_or(Span::default(), Span::token));
        emitter.raw_sections(index);
    }
    let source = plan.tokens.source;
    if emitter.edits.is_empty() && registry.is_empty() {
        return source.to_vec();
    }
    let (opening, resumed) = opening_markers(source);
    let prelude = alcc_runtime_c::prelude(plan.options.architecture);
    let mut out = [opening, b"# 1 \"<alcc>\" 3\n", prelude.as_bytes(), resumed].concat();
    emitter.edits.apply(plan.tokens, opening.len(), &mut out);
    out.extend(registry);
    out
}

/// The markers that name the file and the working directory, which have to stay first; and one that
/// leads back to the file.
fn opening_markers(source: &[u8]) -> (&[u8], &[u8]) {
    let mut markers = source
        .split_inclusive(|&byte| byte == b'\n')
        .take_while(|line| matches!(line, [b'#', b' ', b'0'..=b'9', .., b'\n']));
    let Some(first) = markers.next() else { return (b"", b"# 1 \"<input>\"\n") };
    let directory = markers.next().filter(|line| line.ends_with(b"//\"\n"));
    (&source[..first.len() + directory.map_or(0, <[u8]>::len)], first)
}

impl Emitter<'_, '_, '_> {
    /// Writes the clones that are needed so far, and those that they need in turn.
    fn function_clones(&mut self) {
        let mut work: Vec<_> = self.additions.values().flat_map(|it| &it.needs.clones).copied().collect();
        let mut written = HashSet::new();
        while let Some((index, flavor)) = work.pop() {
            if written.insert((index, flavor)) {
                self.function_clone(index, flavor);
                work.extend(&self.additions[&index].needs.clones);
            }
        }
    }

    fn place_additions(&mut self) {
        let plan = self.plan;
        for (&index, additions) in &self.additions {
            let span = plan.items[index].span;
            // `#pragma omp declare simd` has to stay next to its function.
            let has_directive = plan
                .tokens
                .pragmas_in(Span::token(span.start))
                .iter()
                .any(|it| it.effect == Effect::Parallel);
            match span.start.checked_sub(1).filter(|_| has_directive) {
                Some(previous) => self.edits.close(previous, &additions.before),
                None => self.edits.open(span.start, &additions.before),
            }
            let Needs { clones, descriptors, helpers } = &additions.needs;
            let prototypes: Vec<_> =
                clones.iter().map(|&(callee, flavor)| function::prototype(plan, callee, flavor)).collect();
            let mut text = Vec::new();
            for line in prototypes.iter().chain(descriptors).chain(helpers) {
                text.extend([&writer::marker(plan.tokens, span.end - 1), line.as_bytes()].concat());
            }
            self.edits.close(span.end - 1, [text, additions.after.clone()].concat());
        }
    }
}
