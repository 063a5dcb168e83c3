//! The errors in sections that only types reveal.

use super::elide::Head;
use super::form::{Shape, Type};
use super::outline::{Reader, Section};
use super::plan::Plan;
use crate::diagnostic::Diagnostic;

pub fn check_sections(plan: &Plan) -> Result<(), Vec<Diagnostic>> {
    let tokens = plan.tokens;
    let mut errors = Vec::new();
    for (index, routine) in &plan.routines {
        for (number, section) in plan.items[*index].sections().iter().enumerate() {
            let lock = routine.as_ref().ok().and_then(|routine| routine.function.locks.get(&number));
            if lock.is_some_and(|ty| !may_be_lock(plan, ty)) && Head::of(tokens, section).is_none() {
                let help = "give an `al_t` from <adaptive_lock.h>, or a pointer to one";
                errors.push(*tokens.error(section.lock.start, "this lock is not an `al_t`", Some(help)));
            }
            if holds_declaration(plan, section) {
                let help = "put braces around the statements that the lock guards";
                let message = "this section has nothing to apply to: a declaration is no statement";
                errors.push(*tokens.error(section.head.start, message, Some(help)));
            }
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn may_be_lock(plan: &Plan, ty: &Type) -> bool {
    let object = ty.target().unwrap_or_else(|| ty.clone());
    match object.shape {
        Shape::Record(index) => plan.file.records[index].tag == "__al_lock",
        _ => matches!(ty.shape, Shape::Unknown),
    }
}

fn holds_declaration(plan: &Plan, section: &Section) -> bool {
    let tokens = plan.tokens;
    // A variable may hide a typedef name, but is then followed by no other name.
    let is_typedef = |at: usize| {
        let after_stars = (at + 1..).find(|&next| tokens.word(next) != "*").unwrap_or(at);
        plan.file.is_typedef(tokens.word(at)) && tokens.is_identifier(after_stars)
    };
    Reader { tokens, is_typedef: &is_typedef }.starts_declaration(section.body.start)
}
