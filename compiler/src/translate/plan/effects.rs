//! What each node means to a transaction, and so which functions need which clones.

use super::{Capture, Plan, Region, Routine, Target};
use crate::translate::elide::{OFF_THE_PATH, TO_MUTEX};
use crate::translate::form::{Builtin, Node, Op, Root, flatten};
use crate::translate::outline::JumpKind;
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Flavor {
    /// Every shared access goes through a barrier.
    Instrumented,
    /// Loads are plain, and the first shared store ends the attempt.
    Reading,
}

/// What stands for a function in code of some flavor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    /// The function itself, since a clone would be no different.
    Raw,
    Clone,
    /// Nothing: a reader would always be ended in it.
    Absent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    Read,
    /// Through a pointer, it may turn out to be in the attempt's own frames.
    Write {
        through_pointer: bool,
    },
    /// `None` is a call through a pointer.
    Call(Option<Target>),
    Irrevocable(&'static str),
    /// A loop may go round here.
    BackEdge,
    Lock,
}

impl Plan<'_, '_> {
    pub fn effect(&self, routine: &Routine, region: &Region, node: &Node) -> Effect {
        match &node.op {
            Op::Load(place) if region.is_shared(routine, place) => Effect::Read,
            Op::Store(place, _) if region.is_shared(routine, place) => {
                Effect::Write { through_pointer: place.root == Root::Pointer }
            }
            Op::Call(call) if call.name == Some(TO_MUTEX) => Effect::Irrevocable(OFF_THE_PATH),
            Op::Call(_) if region.unprotected.contains(&node.span.start) => {
                Effect::Irrevocable("pure call with a shared access before its al_on_abort")
            }
            Op::Call(call) => {
                let is_redeclared = routine.function.mentions_in(call.callee).next().is_some();
                Effect::Call(call.name.map(|name| self.target(name, node.span.start, is_redeclared)))
            }
            Op::Cleanup(name) => Effect::Call(Some(self.target(name, node.span.start, false))),
            Op::Builtin(Builtin::Alloca { .. }) => Effect::None,
            Op::Builtin(_) => Effect::Write { through_pointer: true },
            Op::Irrevocable(what) => Effect::Irrevocable(what),
            Op::Assembly => Effect::Irrevocable("assembly"),
            Op::Repeated => Effect::BackEdge,
            Op::Jump(index) => {
                let jump = &routine.body.jumps[*index];
                let goes_back = matches!(jump.kind, JumpKind::Goto(_)) && jump.target < Some(jump.span.start);
                if (goes_back || jump.is_computed()) && region.exit(routine, jump).is_none() {
                    Effect::BackEdge
                } else {
                    Effect::None
                }
            }
            Op::Section(_) => Effect::Lock,
            _ => Effect::None,
        }
    }

    pub fn version(&self, index: usize, flavor: Flavor) -> Version {
        self.versions.get(&(index, flavor)).copied().unwrap_or(Version::Raw)
    }

    /// Whether a function may be part of a recursion. Each cycle of calls has one that goes to no
    /// earlier function of the file.
    pub fn may_recurse(&self, routine: &Routine, region: &Region) -> bool {
        flatten(region.nodes(routine)).into_iter().any(|node| match self.effect(routine, region, node) {
            Effect::Call(Some(Target::Here(callee))) => callee >= routine.index,
            Effect::Call(None | Some(Target::Found)) => true,
            _ => false,
        })
    }

    /// Whether no path gets through the region without ending a reader.
    pub fn always_writes(&self, routine: &Routine, region: &Region) -> bool {
        self.always_writes_given(&self.versions, routine, region)
    }

    fn always_writes_given(
        &self,
        versions: &HashMap<(usize, Flavor), Version>,
        routine: &Routine,
        region: &Region,
    ) -> bool {
        let (function, nodes) = (&routine.function, region.nodes(routine));
        let is_copied = |id| matches!(region.captures.get(&id), Some(Capture::Copied { .. }));
        let points_only_outside = region.section.is_some()
            && !function.mentions_in(region.span).any(|(_, id)| {
                function.locals[id].escapes
                    && (is_copied(id) || region.span.contains(function.locals[id].token))
            })
            && !flatten(nodes).iter().any(|node| matches!(node.op, Op::Temporary(_) | Op::Builtin(_)));
        let mut writes = false;
        walk(routine, region, &mut |node, always| {
            writes |= always
                && match self.effect(routine, region, node) {
                    Effect::Write { through_pointer } => !through_pointer || points_only_outside,
                    Effect::Call(Some(Target::Here(callee))) => {
                        versions.get(&(callee, Flavor::Reading)) == Some(&Version::Absent)
                    }
                    effect => effect == Effect::Lock,
                };
        });
        writes
    }

    pub(super) fn find_versions(&self) -> HashMap<(usize, Flavor), Version> {
        let mut versions = HashMap::new();
        let mut callers: HashMap<usize, Vec<usize>> = HashMap::new();
        let mut work = Vec::new();
        for (routine, region) in self.routines.keys().filter_map(|&index| self.clonable(index)) {
            let index = routine.index;
            let (mut instrumented, mut reading) = (self.may_recurse(routine, region), false);
            for node in flatten(region.nodes(routine)) {
                match self.effect(routine, region, node) {
                    Effect::None | Effect::Call(Some(Target::AsIs)) => {}
                    Effect::Call(Some(Target::Here(callee))) => {
                        callers.entry(callee).or_default().push(index)
                    }
                    Effect::Read | Effect::BackEdge => instrumented = true,
                    _ => (instrumented, reading) = (true, true),
                }
            }
            if self.always_writes_given(&versions, routine, region) {
                versions.insert((index, Flavor::Reading), Version::Absent);
            }
            work.extend(instrumented.then_some((index, Flavor::Instrumented)));
            work.extend(reading.then_some((index, Flavor::Reading)));
        }
        let mut reached = HashSet::new();
        while let Some((index, flavor)) = work.pop() {
            if reached.insert((index, flavor)) {
                versions.entry((index, flavor)).or_insert(Version::Clone);
                work.extend(callers.get(&index).into_iter().flatten().map(|&caller| (caller, flavor)));
            }
        }
        versions
    }
}

/// Visits a region's nodes in an order in which they can run, and says of each whether all paths reach it.
pub fn walk<'n, 'a>(
    routine: &'n Routine<'_, 'a>,
    region: &Region,
    visitor: &mut impl FnMut(&'n Node<'a>, bool),
) {
    fn walk_nodes<'n, 'a>(
        nodes: &'n [Node<'a>],
        is_unconditional: bool,
        has_left: &mut bool,
        leaves: &impl Fn(usize) -> bool,
        visitor: &mut impl FnMut(&'n Node<'a>, bool),
    ) {
        for node in nodes {
            let always = is_unconditional && !*has_left;
            let parts_always = is_unconditional && !matches!(node.op, Op::Branch | Op::Repeated);
            walk_nodes(&node.parts, parts_always, has_left, leaves, visitor);
            // A section's lock is taken before its parts run.
            visitor(node, always && (!*has_left || matches!(node.op, Op::Section(_))));
            *has_left |= matches!(node.op, Op::Jump(index) if leaves(index));
        }
    }
    let leaves = |index: usize| {
        let jump = &routine.body.jumps[index];
        !matches!(jump.kind, JumpKind::Break | JumpKind::Continue) || region.exit(routine, jump).is_some()
    };
    walk_nodes(region.nodes(routine), true, &mut false, &leaves, visitor);
}
