//! Moves what a function shares with its clones to file scope: its static locals, and `__func__`.

use super::Emitter;
use super::writer::{Spellings, Writer, literal};
use crate::translate::lexer::Span;
use crate::translate::plan::Routine;

impl Emitter<'_, '_, '_> {
    /// Does nothing the second time.
    pub(super) fn hoist(&mut self, routine: &Routine) {
        if self.spellings.contains_key(&routine.index) {
            return;
        }
        let (tokens, function, name) = (self.plan.tokens, &routine.function, self.plan.name(routine.index));
        let mut spellings = Spellings::new();
        for (&token, &id) in function.mentions.iter().filter(|(_, id)| routine.statics.moved.contains(id)) {
            spellings.insert(token, format!("__al_local{id}_{name}_{}", function.locals[id].name));
        }
        spellings.extend(function.own_name.iter().map(|&token| (token, format!("__al_name_{name}"))));

        let mut out = Writer::new(tokens, &spellings);
        if let Some(&first) = function.own_name.first() {
            out.line(first, 0, format!("static const char __al_name_{name}[] = {};", literal(name)));
        }
        let type_name = |span: Span| format!("__al_type{}_{name}", span.start - routine.block.start);
        for moved in &routine.statics.moves {
            if moved.is_type {
                out.line(moved.span.start, 0, "typedef")
                    .tokens(moved.span)
                    .text(format!(" {};", type_name(moved.span)));
            } else {
                out.line(moved.span.start, 0, "").tokens(moved.span).text(";");
            }
        }
        let text = out.finish();
        self.additions.entry(routine.index).or_default().before.extend(text);

        for moved in &routine.statics.moves {
            spellings.extend(moved.span.indices().map(|token| (token, String::new())));
            spellings.extend(moved.is_type.then(|| (moved.span.start, type_name(moved.span))));
        }
        for (&token, spelling) in &spellings {
            self.edits.replace(token, spelling);
        }
        self.spellings.insert(routine.index, spellings);
    }
}
