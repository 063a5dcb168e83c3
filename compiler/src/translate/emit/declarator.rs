//! Spells the type of a declaration again, for another name.

use super::writer::Writer;
use crate::translate::lexer::{Span, Tokens};
use crate::translate::outline::{Base, Declaration, Derivation, Specifiers, attributes, is_storage_word};

/// The specifiers that make the type, without those that say how the name is stored or used.
pub fn write_base(out: &mut Writer, tokens: &Tokens, specifiers: &Specifiers) {
    let tagged = if let Base::Tagged(tagged) = specifiers.base { tagged.span } else { Span::default() };
    let mut at = specifiers.span.start;
    while at < specifiers.span.end {
        let word = tokens.word(at);
        at = match attributes::list_end(tokens, at) {
            _ if tagged.contains(at) => write(out, tagged),
            Some(end) => end,
            None if word == "_Alignas" => tokens.after(at + 1),
            None if is_storage_word(word) || word == "__extension__" => at + 1,
            None => write(out, tokens.group(at)),
        };
    }
    if specifiers.base == Base::Implicit {
        out.text(" int");
    }
    write_attributes(out, specifiers.attributes.iter().filter(|it| it.shapes_type()).map(|it| it.span));
}

fn write(out: &mut Writer, span: Span) -> usize {
    out.tokens(span);
    span.end
}

pub fn write_attributes(out: &mut Writer, attributes: impl IntoIterator<Item = Span>) {
    for attribute in attributes {
        out.text(" __attribute__((").quote(attribute).text("))");
    }
}

/// `typedef RESULT name;` for a function's definition.
pub fn write_result_type(out: &mut Writer, tokens: &Tokens, declaration: &Declaration, name: &str) {
    let declarator = &declaration.declarators[0];
    let Some(&Derivation::Function { callee, parameters }) = declarator.derivations.first() else { return };
    out.line(declarator.name.start, 0, "typedef").flat(|out| {
        write_base(out, tokens, &declaration.specifiers);
        out.replacing(declarator.span, &[(Span::new(callee.start, parameters.end + 1), name.into())])
            .text(";");
    });
}
