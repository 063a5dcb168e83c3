//! Finding a region: all the steps from a lock call to the matching unlocks.

use super::Subject;
use super::evaluate::{Evaluator, Facts};
use super::flow::{Flow, Next, Opening, Step, StepId};
use super::guess::{self, Guess};
use super::hoist;
use super::operation::{Action, Kind, LockCall};
use crate::translate::form::{self, LocalId, LocalKind, Node, Op, Place, Root};
use crate::translate::lexer::Span;
use crate::translate::outline::JumpKind;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// After so many visits to a step, only the facts that they all share are kept.
const SEPARATE_VISITS: usize = 8;

/// Why a region stays as it is.
#[derive(Debug)]
pub struct Refusal {
    pub at: usize,
    pub reason: String,
}

impl Refusal {
    pub fn at(at: usize, reason: impl Into<String>) -> Self {
        Self { at, reason: reason.into() }
    }
}

pub type Proved<T = ()> = Result<T, Refusal>;

pub fn refuse<T>(at: usize, reason: impl Into<String>) -> Proved<T> {
    Err(Refusal::at(at, reason))
}

pub struct Region<'r, 'a> {
    pub flow: &'r Flow<'r>,
    pub lock: &'r LockCall<'a>,
    pub kind: Kind,
    pub start: StepId,
    /// The steps that run with the lock held, `start` among them.
    pub inside: BTreeSet<StepId>,
    /// The steps that begin with an unlock.
    pub exits: BTreeMap<StepId, &'r LockCall<'a>>,
    /// The locals that the copy and the user's text must share, and that are declared too late for that.
    pub hoisted: BTreeSet<LocalId>,
}

impl Region<'_, '_> {
    /// All the text that its copy has.
    pub fn texts(&self) -> impl Iterator<Item = Span> {
        let inside = self.inside.iter().map(|id| self.flow.steps[id].text);
        inside.chain(self.exits.values().map(|unlock| unlock.arguments))
    }

    /// From its first step in the text to its last, with the loops that it breaks out of.
    pub fn extent(&self, subject: &Subject) -> Span {
        let jumps = subject.body.jumps.iter().filter(|jump| self.inside.contains(&jump.span.start));
        let steps = self.inside.iter().chain(self.exits.keys()).copied();
        let all: BTreeSet<_> = steps.chain(jumps.filter_map(|jump| jump.target)).collect();
        Span::new(*all.first().unwrap_or(&self.start), all.last().unwrap_or(&self.start) + 1)
    }
}

/// Tries the innermost block first. The call may also begin a statement of one further out.
pub fn find<'r, 'a>(
    subject: &Subject<'_, 'a>,
    flows: &'r [Flow<'r>],
    calls: &'r [LockCall<'a>],
    lock: &'r LockCall<'a>,
) -> Proved<Region<'r, 'a>> {
    let at = lock.span.start;
    let Action::Lock(kind) = lock.action else {
        return refuse(at, "a call that may give up takes the lock itself");
    };
    check_function(subject, lock)?;
    let mut result = refuse(at, "the call is not the first thing that its statement does");
    for flow in flows {
        let can_start =
            |step: &Step| matches!(step.opening, Some(Opening::Before { .. })) && begins(subject, step, lock);
        if let Some((&start, _)) = flow.steps.iter().find(|(_, step)| can_start(step)) {
            let (inside, exits, hoisted) = Default::default();
            result = prove(subject, calls, Region { flow, lock, kind, start, inside, exits, hoisted });
            if result.is_ok() {
                break;
            }
        }
    }
    result
}

fn check_function(subject: &Subject, lock: &LockCall) -> Proved {
    let (tokens, at) = (subject.tokens, lock.span.start);
    let returns_twice = |&at: &usize| {
        tokens.word(at).ends_with("setjmp") || ["vfork", "getcontext"].contains(&tokens.word(at))
    };
    if subject.body.sections.iter().any(|section| section.body.contains(at)) {
        refuse(at, "it is inside a section, whose transaction it joins")
    } else if let Some(pragma) = tokens.pragmas_in(subject.block.inside()).first() {
        refuse(pragma.before, "the function has a pragma that a copy of the region would lose")
    } else if let Some(call) = subject.block.indices().find(returns_twice) {
        refuse(call, "the function calls one that returns twice")
    } else if lock.wrapper.is_some() && !lock.is_repeatable {
        refuse(at, "the wrapper's arguments have side effects")
    } else {
        Ok(())
    }
}

/// Whether the step always makes this call, once, and before anything that another thread could notice.
fn begins(subject: &Subject, step: &Step, call: &LockCall) -> bool {
    let Subject { tokens, function, .. } = *subject;
    if !step.text.contains(call.span.start) {
        return false;
    }
    let before = Span::new(step.text.start, call.span.start);
    let encloses = |node: &Node| match node.op {
        Op::Store(..) | Op::Call(_) | Op::Item | Op::Jump(_) => node.span.end >= call.span.end,
        Op::Branch | Op::Repeated => node.span.start <= step.text.start && node.span.end >= step.text.end,
        _ => false,
    };
    // An operand that may be skipped has the span of the call, if that is all it holds.
    let is_the_call = |node: &Node| node.span == call.span && matches!(node.op, Op::Call(_));
    let is_around = |node: &Node| node.span.start < before.start || is_the_call(node) || encloses(node);
    let names_lock = |id| function.mentions_in(call.arguments).any(|(_, named)| named == id);
    let is_private = |node: &Node| match &node.op {
        Op::Load(place) => plain_local(subject, place).is_some(),
        Op::Store(place, _) => plain_local(subject, place).is_some_and(|id| !names_lock(id)),
        Op::Call(call) => call.name == Some("__errno_location"),
        _ => false,
    };
    let is_loop_or_label = |at| {
        matches!(tokens.word(at), "while" | "for") || tokens.word(at) == ":" && tokens.is_identifier(at - 1)
    };
    form::around(&function.nodes, call.span.start).all(is_around)
        && function.nodes_in(before).all(|node| encloses(node) || is_private(node))
        && !before.indices().any(is_loop_or_label)
        && call.arguments.indices().all(|at| tokens.word(at) != "{")
        && !function.mentions_in(call.arguments).any(|(_, id)| before.contains(function.locals[id].token))
}

/// The variable that the place lies in, if only this run of the function can reach it.
fn plain_local(subject: &Subject, place: &Place) -> Option<LocalId> {
    let Root::Local(id) = place.root else { return None };
    let local = &subject.function.locals[id];
    (matches!(local.kind, LocalKind::Automatic | LocalKind::Parameter) && !local.escapes).then_some(id)
}

fn prove<'r, 'a>(
    subject: &Subject<'_, 'a>,
    calls: &'r [LockCall<'a>],
    mut region: Region<'r, 'a>,
) -> Proved<Region<'r, 'a>> {
    // Guesses leave paths out, so they come second.
    if let Err(refusal) = trace(subject, calls, &[], &mut region) {
        (region.inside, region.exits) = Default::default();
        let guesses = guess::all(subject, region.flow.block, region.lock);
        trace(subject, calls, &guesses, &mut region).map_err(|_| refusal)?;
    }
    region.texts().try_for_each(|text| check_text(subject, &region, text))?;
    region.hoisted = hoist::needed(subject, &region)?;
    Ok(region)
}

fn trace<'r, 'a>(
    subject: &Subject<'_, 'a>,
    calls: &'r [LockCall<'a>],
    guesses: &[Guess],
    region: &mut Region<'r, 'a>,
) -> Proved {
    let (lock, flow) = (region.lock, region.flow);
    let same_lock: Vec<_> = calls.iter().filter(|call| call.names_same_lock(lock)).collect();
    let (mut pending, mut visits) = (vec![(region.start, Facts::new())], HashMap::new());
    while let Some((id, facts)) = pending.pop() {
        let step = &flow.steps[&id];
        let unlock =
            same_lock.iter().find(|call| call.action == Action::Unlock && begins(subject, step, call));
        if let (Some(unlock), Some(_)) = (unlock, step.opening) {
            region.exits.insert(id, unlock);
            continue;
        }
        let is_again = !region.inside.insert(id) && id == region.start;
        let is_other = |call: &&&LockCall| call.action != Action::Try && (is_again || call.span != lock.span);
        if let Some(call) = same_lock.iter().filter(is_other).find(|call| step.text.contains(call.span.start))
        {
            return refuse(
                call.span.start,
                match call.action {
                    Action::Unlock => "an unlock is not the first thing that its statement does",
                    _ => "it may be locked again while it is held",
                },
            );
        }
        let (value, facts) = run(subject, lock, guesses, step.text, facts);
        let targets = match step.next {
            _ if never_returns(subject, step.text) => Vec::new(),
            Next::Any(ref targets) => targets.clone(),
            Next::Test(then, otherwise) => match value {
                Some(value) => vec![if value != 0 { then } else { otherwise }],
                None => vec![otherwise, then],
            },
        };
        if let Some(&outside) = targets.iter().find(|target| !flow.steps.contains_key(target)) {
            let at = if outside == flow.block.span.end - 1 { outside } else { id };
            return refuse(at, "a path leaves with the lock still held");
        }
        for target in targets {
            pending
                .extend(visit(visits.entry(target).or_default(), facts.clone()).map(|facts| (target, facts)));
        }
    }
    if region.exits.is_empty() { refuse(lock.span.start, "no path unlocks it") } else { Ok(()) }
}

/// Gives the step's value, if that is known, and what is known after it.
fn run(
    subject: &Subject,
    lock: &LockCall,
    guesses: &[Guess],
    text: Span,
    mut facts: Facts,
) -> (Option<i64>, Facts) {
    let mut evaluator = Evaluator::new(subject, lock, facts.clone());
    evaluator.guesses = guesses;
    if let Some(value) = evaluator.simple(text) {
        return (value.known(), evaluator.facts);
    }
    let declared = subject.function.declared_in(text).map(|(id, _)| id);
    stores(subject, text).map(|(_, id)| id).chain(declared).for_each(|id| _ = facts.remove(&id));
    (None, facts)
}

/// The facts to visit a step with, unless an earlier visit assumed no more than these.
fn visit(earlier: &mut Vec<Facts>, mut facts: Facts) -> Option<Facts> {
    if earlier.len() >= SEPARATE_VISITS {
        facts.retain(|id, value| earlier.iter().all(|other| other.get(id) == Some(value)));
    }
    if earlier.iter().any(|other| other.iter().all(|(id, value)| facts.get(id) == Some(value))) {
        return None;
    }
    earlier.push(facts.clone());
    Some(facts)
}

/// Each assignment to a whole local.
fn stores(subject: &Subject, text: Span) -> impl Iterator<Item = (usize, LocalId)> {
    subject.function.nodes_in(text).filter_map(|node| match &node.op {
        Op::Store(place, _) if place.span.len() == 1 => match place.root {
            Root::Local(id) => Some((place.span.start, id)),
            _ => None,
        },
        _ => None,
    })
}

fn never_returns(subject: &Subject, text: Span) -> bool {
    let tokens = subject.tokens;
    let name = tokens.word(text.start);
    let is_call = tokens.word(text.start + 1) == "(" && tokens.after(text.start + 1) == text.end;
    let is_declared_so = subject.file.names.get(name).is_some_and(|global| {
        let mut specifiers = global.first.iter().flat_map(|(first, _)| first.specifiers.span.indices());
        global.attribute(&["noreturn"]).is_some() || specifiers.any(|at| tokens.word(at) == "_Noreturn")
    });
    is_call && (is_declared_so || matches!(name, "__builtin_unreachable" | "__builtin_trap"))
}

/// Refuses text that would not mean the same in a copy.
fn check_text(subject: &Subject, region: &Region, text: Span) -> Proved {
    let Subject { function, body, .. } = *subject;
    let names_lock = |id| function.mentions_in(region.lock.arguments).any(|(_, named)| named == id);
    if let Some((at, id)) =
        stores(subject, text).find(|&(at, id)| names_lock(id) && !region.lock.span.contains(at))
    {
        return refuse(at, format!("`{}` changes while the lock is held", function.locals[id].name));
    }
    let is_labels = region.flow.steps.contains_key(&text.start) && subject.tokens.word(text.end - 1) == ":";
    let mut labels = body.labels.iter().map(|label| label.name).filter(|_| !is_labels);
    let leaves = |kind, target: Option<usize>| {
        matches!(kind, JumpKind::Assembly(_)) || target.is_none_or(|at| !text.contains(at))
    };
    let jump = body.jumps_in(text).find(|jump| leaves(jump.kind, jump.target)).map(|jump| jump.span.start);
    let address = body.label_addresses.iter().map(|address| address.operand).find(|&at| text.contains(at));
    if let Some(at) = jump.or(address).or(labels.find(|&at| text.contains(at))) {
        return refuse(at, "an expression or a section in it has a jump or a label");
    }
    match text.indices().find(|at| function.escaping_temporaries.contains(at)) {
        Some(at) => refuse(at, "a compound literal in it may outlive it"),
        None => Ok(()),
    }
}
