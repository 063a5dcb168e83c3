//! Calls from a clone.

use super::Needs;
use super::function::clone_name;
use super::linkage::descriptor;
use super::printer::{MUST_WRITE, Printer};
use super::writer::literal;
use crate::translate::form::{Call, Node, Shape};
use crate::translate::lexer::Span;
use crate::translate::plan::{Flavor, Plan, Target, Version};

/// A call of a named function, up to its first argument.
pub(super) fn opening(
    plan: &Plan,
    name: &str,
    target: Target,
    flavor: Flavor,
    at: &str,
    needs: &mut Needs,
) -> String {
    match target {
        Target::Replaced(version) => format!("__al_tx_{version}(__al_tx, {at}, "),
        Target::Here(index) if plan.version(index, flavor) == Version::Clone => {
            needs.clones.insert((index, flavor));
            format!("{}(", clone_name(plan, index, flavor))
        }
        Target::Found => {
            let (descriptor, declaration) = descriptor(plan, name);
            needs.descriptors.insert(declaration);
            let find = find_clone(&format!("&{descriptor}"), name, &format!("call to {name}"), flavor, at);
            format!("((__typeof__({name}) *){find})(")
        }
        _ => format!("{name}("),
    }
}

fn find_clone(descriptor: &str, function: &str, what: &str, flavor: Flavor, at: &str) -> String {
    let (flavor, what) = (flavor.word(), literal(what));
    format!("__al_find_{flavor}(__al_tx, {descriptor}, (__al_function *){function}, {what}, {at})")
}

/// Statements that end with the call's value. Its arguments must have no barrier.
pub fn logging_errno(call: &str, at: &str) -> String {
    format!(
        "int __al_errno = __al_errno_before(); __auto_type __al_r = {call}; \
         __al_errno_after(__al_tx, __al_errno, {at}); __al_r"
    )
}

impl<'a> Printer<'_, '_, 'a> {
    /// The call that ends the attempt in place of one of `target`, if it has nothing to run.
    fn restart_for(&self, node: &Node, name: &str, target: Target) -> Option<String> {
        match target {
            Target::Irrevocable => Some(self.irrevocable(&format!("call to {name}"), node)),
            Target::Here(index) if self.plan.version(index, self.flavor) == Version::Absent => {
                Some(MUST_WRITE.into())
            }
            _ => None,
        }
    }

    pub fn call(&mut self, node: &Node<'a>, call: &Call<'a>, target: Option<Target>) {
        let at = self.at(node);
        let (Some(name), Some(target)) = (call.name, target) else {
            self.wrapper(node, |printer| {
                printer
                    .text("__auto_type __al_f = (")
                    .span(call.callee, &node.parts)
                    .text("); (__typeof__(*__al_f) *)");
                printer
                    .text(find_clone("0", "__al_f", "call through a pointer", printer.flavor, &at))
                    .text(";");
            });
            self.span(Span::new(call.callee.end, node.span.end), &node.parts);
            return;
        };
        if let Some(restart) = self.restart_for(node, name, target) {
            return self.restart_before(node, &restart);
        }
        match target {
            Target::AsIs => _ = self.as_written(node),
            Target::Here(index) if self.plan.version(index, self.flavor) == Version::Raw => {
                _ = self.as_written(node)
            }
            Target::SetsErrno => self.call_setting_errno(node, call, &at),
            _ => {
                // One version serves functions whose results differ, such as `nan` and `nanf`.
                let is_converted = matches!(target, Target::Replaced(version) if version != name)
                    && matches!(call.result.shape, Shape::Integer | Shape::Number)
                    && node.parts.iter().all(|part| self.routine.body.jumps_in(part.span).next().is_none());
                self.out.reach(node.span.start);
                if is_converted {
                    self.out.text("((__typeof__(").quote(node.span).text("))");
                }
                let opening = opening(self.plan, name, target, self.flavor, &at, self.needs);
                self.text(opening).span(Span::new(call.callee.end + 1, node.span.end), &node.parts);
                self.text(if is_converted { ")" } else { "" });
            }
        }
    }

    fn call_setting_errno(&mut self, node: &Node<'a>, call: &Call<'a>, at: &str) {
        self.wrapper(node, |printer| {
            let names: Vec<_> = (0..call.arguments.len()).map(|number| format!("__al_a{number}")).collect();
            for (name, &argument) in names.iter().zip(&call.arguments) {
                printer
                    .text(format!("__auto_type {name} = ((void)0,"))
                    .span(argument, &node.parts)
                    .text("); ");
            }
            let first_argument = call.arguments.first().map_or(node.span.end - 1, |first| first.start);
            let callee = printer.plan.tokens.text(Span::new(node.span.start, first_argument));
            printer.text(logging_errno(&format!("{callee}{})", names.join(", ")), at)).text(";");
        });
    }

    /// The attribute gets a function that calls as a clone does.
    pub fn cleanup(&mut self, node: &Node<'a>, name: &str, target: Target) {
        let call = self.restart_for(node, name, target).unwrap_or_else(|| {
            opening(self.plan, name, target, self.flavor, &self.at(node), self.needs) + "__al_object)"
        });
        let (flavor, function) = (self.flavor.word(), self.plan.name(self.routine.index));
        let helper =
            format!("__al_{flavor}_cleanup{}_{function}", node.span.start - self.routine.item.span.start);
        self.needs.helpers.insert(format!(
            "static __inline__ void {helper}(void *__al_object) {{ struct __al_tx *__al_tx = __al_running(); {call}; }}"
        ));
        self.out.reach(node.span.start).text(helper);
    }
}
