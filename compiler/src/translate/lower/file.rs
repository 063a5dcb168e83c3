//! The declarations at file scope.

use super::Lowerer;
use crate::translate::Options;
use crate::translate::form::{FileScope, Global, GlobalKind, Record, Shape, Type, Understood};
use crate::translate::lexer::{Effect, Tokens, next_word};
use crate::translate::outline::{BUILTIN_NUMBERS, Base, Body, Declaration, Item, Storage, VA_LIST};
use alcc_runtime_c::Architecture;
use std::rc::Rc;

/// A declaration that cannot be read is left out, so code that uses its names is not understood either.
pub fn read_file_scope<'a>(tokens: &Tokens<'a>, options: &Options, items: &[Item<'a>]) -> FileScope<'a> {
    let (mut file, no_body) = (predefined(options), Body::default());
    let mut lowerer = Lowerer::new(tokens, options, &mut file, &no_body);
    for (index, item) in items.iter().enumerate() {
        if let Some(declaration) = &item.declaration {
            _ = lowerer.unevaluated(|lowerer| lowerer.globals(declaration, item, index));
        }
    }
    for pragma in tokens.pragmas.iter().filter(|pragma| pragma.effect == Effect::Weak) {
        let after_weak = next_word(next_word(&pragma.text[1..]).1).1;
        if let Some(global) =
            str::from_utf8(next_word(after_weak).0).ok().and_then(|name| file.names.get_mut(name))
        {
            global.is_weak = true;
        }
    }
    file
}

fn predefined<'a>(options: &Options) -> FileScope<'a> {
    let mut file = FileScope { records: vec![Record::default()], ..FileScope::default() };
    let mut add = |name, kind, ty| file.names.insert(name, Global { kind, ty, ..Global::default() });
    for name in BUILTIN_NUMBERS {
        add(*name, GlobalKind::Typedef, Shape::Number.into());
    }
    let list = Type::from(Shape::Record(0));
    add(
        VA_LIST,
        GlobalKind::Typedef,
        if options.architecture == Architecture::X86_64 { list.array() } else { list },
    );
    if options.standard >= 2023 {
        add("bool", GlobalKind::Typedef, Shape::Integer.into());
        add("true", GlobalKind::Enumerator, Shape::Integer.into());
        add("false", GlobalKind::Enumerator, Shape::Integer.into());
        add("nullptr", GlobalKind::Enumerator, Type::from(Shape::Void).pointer());
    }
    file
}

impl<'a> Lowerer<'_, 'a> {
    fn globals(
        &mut self,
        declaration: &Rc<Declaration<'a>>,
        item: &Item<'a>,
        item_index: usize,
    ) -> Understood<()> {
        let (tokens, specifiers) = (self.tokens, &declaration.specifiers);
        let base = self.base_type(declaration)?;
        for (index, declarator) in declaration.declarators.iter().enumerate() {
            let Some(token) = declarator.identifier() else { continue };
            let mut ty = match (specifiers.base, declarator.initializer) {
                (Base::Inferred, Some(value)) => self.value_of(value)?.qualified(specifiers.qualifiers),
                _ => self.derived_type(&base, declaration, index)?.0,
            };
            // A variable that lives in a register has no address, and no log could undo a write to it.
            ty.qualifiers.volatile |= specifiers.storage == Storage::Register;
            if let (Shape::Array { has_bound, .. }, Some(_)) = (&mut ty.shape, declarator.initializer) {
                *has_bound = true;
            }
            let kind = match specifiers.storage {
                Storage::Typedef => GlobalKind::Typedef,
                _ if ty.is_function() => GlobalKind::Function,
                _ => GlobalKind::Object,
            };
            let first = || Global { token, first: Some((declaration.clone(), index)), ..Global::default() };
            let global = self.file.names.entry(tokens.word(token)).or_insert_with(first);
            if item.definition.is_some() || declarator.initializer.is_some() {
                global.definition = Some(item_index);
            }
            if !(ty.lacks_bound() && global.ty.is_array()) {
                global.ty = ty;
            }
            global.kind = kind;
            global.is_static |= specifiers.storage == Storage::Static;
            global.is_system |= tokens.get(token).in_system_header;
            global.has_plain_declaration |= !specifiers.inline || specifiers.storage == Storage::Extern;
            global.is_pure |= item.pure.is_some();
            global.attributes.extend(declaration.attributes(index).map(|it| (it.name, it.span)));
            global.is_weak |= global.attribute(&["weak"]).is_some();
            if let Some(strings) = declarator.assembler_name {
                global.assembler_name = Some(tokens.text(strings).replace(['"', ' '], ""));
            }
        }
        Ok(())
    }
}
