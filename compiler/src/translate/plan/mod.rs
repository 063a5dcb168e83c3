//! The analyses: what can be cloned, what each clone must instrument, and where each call goes.

mod actions;
mod effects;
mod labels;
mod live;
mod region;
mod repeats;
mod section;
mod statics;
mod target;

pub use effects::{Effect, Flavor, Version, walk};
pub use labels::needs_explicit_dispatch;
pub use region::{Capture, Exit, Region};
pub use target::Target;

use super::Options;
use super::form::{FileScope, Function, GlobalKind, Op, Understood, doubt, visit};
use super::lexer::{Span, Tokens};
use super::lower::{lower, read_file_scope};
use super::outline::{Body, Item};
use statics::Statics;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// All that is known of a file.
pub struct Plan<'p, 'a> {
    pub tokens: &'p Tokens<'a>,
    pub options: &'p Options,
    pub items: &'p [Item<'a>],
    pub file: FileScope<'a>,
    /// The user's functions, and those of system headers that they call, by item.
    pub routines: BTreeMap<usize, Understood<Routine<'p, 'a>>>,
    /// The functions whose address is taken.
    pub addressed: BTreeSet<&'a str>,
    versions: HashMap<(usize, Flavor), Version>,
}

/// A function that was understood.
pub struct Routine<'p, 'a> {
    pub index: usize,
    pub item: &'p Item<'a>,
    pub body: &'p Body,
    pub block: Span,
    pub function: Function<'a>,
    pub statics: Statics,
    /// What a clone of the function covers.
    pub whole: Understood<Region>,
    /// Likewise for each of its sections.
    pub sections: Vec<Understood<Region>>,
}

impl<'p, 'a> Plan<'p, 'a> {
    pub fn new(tokens: &'p Tokens<'a>, options: &'p Options, items: &'p [Item<'a>]) -> Self {
        let file = read_file_scope(tokens, options, items);
        let (routines, addressed, versions) = Default::default();
        let mut plan = Self { tokens, options, items, file, routines, addressed, versions };
        let is_users = |item: &Item| !tokens.get(item.name().unwrap_or(item.span.start)).in_system_header;
        let is_wanted =
            |item: &Item| item.definition.is_some() && (is_users(item) || !item.sections().is_empty());
        let mut work: Vec<usize> = (0..items.len()).filter(|&index| is_wanted(&items[index])).collect();
        let live = plan.live_items();
        let initialized = live.iter().flat_map(|&index| plan.functions_in_initializers(&items[index]));
        for name in initialized.collect::<BTreeSet<_>>() {
            plan.addressed.insert(name);
            work.extend(plan.definition(name));
        }
        while let Some(index) = work.pop() {
            if !plan.routines.contains_key(&index) {
                let routine = plan.analyse(index);
                if let Ok(Routine { function, .. }) = &routine {
                    plan.addressed.extend(function.addressed.iter().filter(|_| live.contains(&index)));
                    work.extend(function.addressed.iter().filter_map(|name| plan.definition(name)));
                    visit(&function.nodes, &mut |node| {
                        work.extend(named_callee(&node.op).and_then(|it| plan.definition(it)))
                    });
                }
                plan.routines.insert(index, routine);
            }
        }
        plan.versions = plan.find_versions();
        plan
    }

    fn analyse(&mut self, index: usize) -> Understood<Routine<'p, 'a>> {
        let item = &self.items[index];
        let function = lower(self.tokens, self.options, &mut self.file, item)?;
        let (Some(body), Some(definition)) = (item.body(), &item.definition) else {
            return doubt(item.span.start, "declaration");
        };
        let (block, statics, sections) = (definition.block, Statics::default(), Vec::new());
        let whole = doubt(item.span.start, "translation that the C compiler rejected");
        let mut routine = Routine { index, item, body, block, function, statics, whole, sections };
        if self.options.clones {
            routine.statics = Statics::new(self, &routine);
            routine.whole = Region::whole(self, &routine);
        }
        routine.sections = (0..body.sections.len())
            .map(|section| match routine.whole {
                Err(doubt) if !self.options.clones => Err(doubt),
                _ => Region::section(self, &routine, section),
            })
            .collect();
        Ok(routine)
    }

    /// The item that defines a function.
    fn definition(&self, name: &str) -> Option<usize> {
        self.file.names.get(name).filter(|global| global.kind == GlobalKind::Function)?.definition
    }

    /// A function's routine and region, if it can be cloned.
    pub fn clonable(&self, index: usize) -> Option<(&Routine<'p, 'a>, &Region)> {
        let routine = self.routines.get(&index)?.as_ref().ok()?;
        Some((routine, routine.whole.as_ref().ok()?))
    }

    /// The name that an item defines.
    pub fn name(&self, index: usize) -> &'a str {
        self.items[index].name().map_or("", |token| self.tokens.word(token))
    }

    fn functions_in_initializers(&self, item: &Item<'a>) -> impl Iterator<Item = &'a str> {
        let declarators = item.declaration.iter().flat_map(|declaration| &declaration.declarators);
        let tokens = declarators.filter_map(|declarator| declarator.initializer).flat_map(Span::indices);
        let names = tokens.filter(|&at| self.tokens.is_ordinary_name(at) && self.tokens.word(at + 1) != "(");
        let is_function =
            |name: &&str| self.file.names.get(name).is_some_and(|it| it.kind == GlobalKind::Function);
        names.map(|at| self.tokens.word(at)).filter(is_function)
    }
}

fn named_callee<'a>(op: &Op<'a>) -> Option<&'a str> {
    match op {
        Op::Call(call) => call.name,
        Op::Cleanup(name) => Some(name),
        _ => None,
    }
}
