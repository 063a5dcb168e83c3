//! `-fal-remarks`: what would force each section under the mutex, and which functions have no clone.

use super::elide::{Head, OFF_THE_PATH};
use super::form::{Doubt, Op};
use super::outline::Section;
use super::plan::{Effect, Plan, Region, Routine, Target, walk};
use crate::diagnostic::{Diagnostic, Severity};
use std::collections::{HashMap, HashSet};

/// For one section or one function.
const MOST_OBSTACLES: usize = 8;

const DEFER: &str = "move it out of the section, or defer it with `al_on_commit`";

/// An operation that would, or might, restart an attempt under the mutex.
#[derive(Clone)]
struct Obstacle {
    at: usize,
    what: String,
    cure: String,
    /// Every path reaches it.
    always: bool,
    /// It is a call that may yet find a clone when the program is linked or runs.
    is_open: bool,
    /// The calls that lead to it, outermost first: each one's token, and the callee's item.
    chain: Vec<(usize, usize)>,
    /// Why its callee has no clone.
    cause: Option<Doubt>,
}

pub fn remarks(plan: &Plan) -> Vec<Diagnostic> {
    let mut remarker = Remarker { plan, known: HashMap::new(), remarks: Vec::new() };
    for (&index, routine) in &plan.routines {
        let item = &plan.items[index];
        for (number, section) in item.sections().iter().enumerate() {
            match routine {
                Ok(routine) if routine.is_nested(number) => {
                    remarker.say(
                        section.head.start,
                        "this section runs as part of the one around it".into(),
                        None,
                    );
                }
                Ok(routine) => remarker
                    .section(section.head.start, routine.sections[number].as_ref().map(|it| (routine, it))),
                Err(doubt) => remarker.section(section.head.start, Err(doubt)),
            }
        }
        let name = item.name().unwrap_or(item.span.start);
        if let Some(doubt) =
            remarker.doubt(index).filter(|_| item.pure.is_none() && !plan.tokens.get(name).in_system_header)
        {
            let message = format!("no clone of `{}`: {}", plan.name(index), doubt.reason);
            remarker
                .say(name, message, None)
                .notes
                .push((plan.tokens.location(doubt.at), doubt.reason.into()));
        }
    }
    remarker.remarks
}

struct Remarker<'r, 'a> {
    plan: &'r Plan<'r, 'a>,
    /// The obstacles in each function that has been looked at.
    known: HashMap<usize, Vec<Obstacle>>,
    remarks: Vec<Diagnostic>,
}

impl Remarker<'_, '_> {
    fn say(&mut self, at: usize, message: String, help: Option<&str>) -> &mut Diagnostic {
        let position = self.remarks.len();
        self.remarks
            .push(Diagnostic { severity: Severity::Remark, ..*self.plan.tokens.error(at, message, help) });
        &mut self.remarks[position]
    }

    fn doubt(&self, index: usize) -> Option<Doubt> {
        match self.plan.routines.get(&index)? {
            Ok(routine) => routine.whole.as_ref().err().copied(),
            Err(doubt) => Some(*doubt),
        }
    }

    fn section(&mut self, head: usize, planned: Result<(&Routine, &Region), &Doubt>) {
        let (plan, tokens) = (self.plan, self.plan.tokens);
        let obstacles = match planned {
            Ok((routine, region)) => self.obstacles(routine, region),
            Err(doubt) => {
                let message = format!("this section always runs under the mutex: {}", doubt.reason);
                let remark =
                    self.say(head, message, Some("move the section into a function that has no such code"));
                return remark.notes.push((tokens.location(doubt.at), doubt.reason.into()));
            }
        };
        let verdict = match obstacles.first() {
            None => "this section can run as a transaction",
            Some(Obstacle { is_open: true, .. }) => {
                "this section can run as a transaction, if its callees have clones"
            }
            Some(Obstacle { always: true, .. }) => "this section always runs under the mutex",
            Some(_) => "this section can run as a transaction, but some paths force the mutex",
        };
        self.say(head, verdict.into(), None);
        for obstacle in obstacles {
            let when = if obstacle.always { "always" } else { "on some paths" };
            let unless = if obstacle.is_open { " unless it finds a clone" } else { "" };
            let message = format!("{} forces the mutex{unless} ({when})", obstacle.what);
            let notes = &mut self.say(obstacle.at, message, Some(&obstacle.cure)).notes;
            notes.push((tokens.location(head), "in this section".into()));
            for (call, callee) in obstacle.chain {
                notes.push((tokens.location(call), format!("through this call to `{}`", plan.name(callee))));
            }
            notes.extend(
                obstacle.cause.map(|it| (tokens.location(it.at), format!("it has no clone: {}", it.reason))),
            );
        }
    }

    /// The surest come first.
    fn obstacles(&mut self, routine: &Routine, region: &Region) -> Vec<Obstacle> {
        let plan = self.plan;
        let mut found = Vec::new();
        walk(routine, region, &mut |node, always| {
            let at = node.span.start;
            // A clone of a function has its regions as they were written, and not their copies.
            let is_copy = |it: &Section| it.body.contains(at) && Head::of(plan.tokens, it).is_some();
            if region.section.is_none() && routine.body.sections.iter().any(is_copy) {
                return;
            }
            let name = match node.op {
                Op::Call(ref call) => call.name.unwrap_or_default(),
                Op::Cleanup(name) => name,
                _ => "",
            };
            let obstacle = |what: String, cure: &str, is_open: bool| Obstacle {
                at,
                what,
                cure: cure.into(),
                always,
                is_open,
                chain: Vec::new(),
                cause: None,
            };
            match plan.effect(routine, region, node) {
                Effect::Irrevocable(OFF_THE_PATH) => {}
                Effect::Irrevocable(what) => {
                    found.push(obstacle(what.into(), cure_for_operation(what), false))
                }
                Effect::Call(None) => {
                    let cure =
                        "build the callee's file, and the one that takes its address, with `-fal-clone`";
                    found.push(obstacle("call through a pointer".into(), cure, true));
                }
                Effect::Call(Some(Target::Here(callee))) => {
                    found.extend(self.obstacles_behind(at, callee, always))
                }
                Effect::Call(Some(target @ (Target::Found | Target::Irrevocable))) => {
                    let global = plan.file.names.get(name);
                    let definition = global.and_then(|global| global.definition);
                    let is_open = target == Target::Found && global.is_none_or(|global| !global.is_system);
                    if let Some(callee) =
                        definition.filter(|&callee| is_open && plan.clonable(callee).is_some())
                    {
                        return found.extend(self.obstacles_behind(at, callee, always));
                    }
                    let cause = definition.and_then(|callee| self.doubt(callee));
                    found.push(Obstacle {
                        cause,
                        ..obstacle(format!("call to `{name}`"), cure_for_call(name, is_open), is_open)
                    });
                }
                _ => {}
            }
        });
        found.sort_by_key(|obstacle| (obstacle.is_open, !obstacle.always));
        let mut seen = HashSet::new();
        found.into_iter().filter(|obstacle| seen.insert(obstacle.at)).take(MOST_OBSTACLES).collect()
    }

    /// Those that a call at this token leads to.
    fn obstacles_behind(&mut self, call: usize, index: usize, always: bool) -> Vec<Obstacle> {
        if let (Some((routine, region)), false) = (self.plan.clonable(index), self.known.contains_key(&index))
        {
            // A recursive call adds nothing.
            self.known.insert(index, Vec::new());
            let found = self.obstacles(routine, region);
            self.known.insert(index, found);
        }
        let mut found = self.known.get(&index).cloned().unwrap_or_default();
        for obstacle in &mut found {
            obstacle.chain.insert(0, (call, index));
            obstacle.always &= always;
        }
        found
    }
}

fn cure_for_operation(what: &str) -> &'static str {
    match what {
        "volatile access" | "atomic access" => {
            "data that the lock guards need not be volatile or atomic; else defer the access with `al_on_commit`"
        }
        _ if what.contains("al_on_abort") => {
            "copy the arguments of `al_on_abort` into locals before the pure call"
        }
        _ => DEFER,
    }
}

fn cure_for_call(name: &str, is_open: bool) -> &'static str {
    if is_open {
        "build its file with `-fal-clone`, or mark it `#pragma atomic_pure` if it is safe to repeat"
    } else if name.contains("cond_") || name.starts_with("cnd_") {
        "waiting needs the mutex; give the condition a lock of its own if the path is a common one"
    } else {
        "move it out of the section, defer it with `al_on_commit`, or mark it `#pragma atomic_pure` if it is safe to repeat"
    }
}
