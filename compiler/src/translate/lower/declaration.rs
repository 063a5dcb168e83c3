//! Declarations in a function, with their initializers.

use super::{Lowerer, UNREADABLE};
use crate::translate::form::{GlobalKind, LocalKind, Op, Origin, Root, Type, Understood, doubt};
use crate::translate::lexer::Span;
use crate::translate::outline::attributes::Attribute;
use crate::translate::outline::{Base, Declaration, Storage};
use std::rc::Rc;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn declaration(&mut self, span: Span) -> Understood<()> {
        match self.read(|reader| reader.declaration(span)) {
            Some(declaration) => self.locals(&Rc::new(declaration), false),
            None => doubt(span.start, UNREADABLE),
        }
    }

    pub(super) fn locals(
        &mut self,
        declaration: &Rc<Declaration<'a>>,
        are_parameters: bool,
    ) -> Understood<()> {
        let specifiers = &declaration.specifiers;
        let before = (self.mark(), self.run_time_values);
        let base = self.base_type(declaration)?;
        let base_has_effects = before != (self.mark(), self.run_time_values);
        self.cleanup(&specifiers.attributes)?;
        for (index, declarator) in declaration.declarators.iter().enumerate() {
            let (mut ty, variable_bounds) = self.derived_type(&base, declaration, index)?;
            let Some(token) = declarator.identifier() else { continue };
            let inferred = declarator.initializer.filter(|_| specifiers.base == Base::Inferred);
            if let Some(value) = inferred {
                ty = self.initial_value(value, specifiers.storage)?.qualified(specifiers.qualifiers);
            }
            let kind = match specifiers.storage {
                _ if are_parameters => LocalKind::Parameter,
                Storage::Typedef => LocalKind::Typedef,
                Storage::Static => LocalKind::Static,
                storage if storage == Storage::Extern || ty.is_function() => LocalKind::Extern,
                _ => LocalKind::Automatic,
            };
            let is_adjusted = are_parameters && (ty.is_array() || ty.is_function());
            let written_as = is_adjusted.then(|| ty.clone());
            let ty = if is_adjusted { ty.value() } else { ty };
            let type_has_effects = base_has_effects || inferred.is_some() && ty.variable;
            let id = self.declare(token, kind, ty, Origin::Declarator(declaration.clone(), index));
            let local = &mut self.function.locals[id];
            (local.written_as, local.variable_bounds, local.type_has_effects) =
                (written_as, variable_bounds, type_has_effects);
            if declaration.attributes(index).any(|attribute| attribute.name == "cleanup") {
                self.escape(Root::Local(id));
            }
            self.cleanup(&declarator.attributes)?;
            if let Some(initializer) = declarator.initializer.filter(|_| inferred.is_none()) {
                self.initial_value(initializer, specifiers.storage)?;
            }
        }
        Ok(())
    }

    /// That of a static is worked out before the program runs, so it leaves no node.
    fn initial_value(&mut self, initializer: Span, storage: Storage) -> Understood<Type> {
        let mark = self.mark();
        let ty = self.initializer(initializer)?;
        if storage == Storage::Static {
            self.nodes.truncate(mark);
        }
        Ok(ty)
    }

    /// Gives its type, if it is an expression.
    pub(super) fn initializer(&mut self, span: Span) -> Understood<Type> {
        let tokens = self.tokens;
        if tokens.word(span.start) != "{" {
            return self.full_expression(span, false);
        }
        for element in tokens.split(span.inside(), ",") {
            let value = self.designators(element)?;
            let mark = self.mark();
            self.initializer(Span::new(value, element.end))?;
            // Clang cannot repeat a value that has effects, as a barrier does.
            let is_range = (element.start..value).any(|at| tokens.word(at) == "...");
            if is_range && self.options.clang && self.mark() > mark {
                return doubt(element.start, "range designator whose value is not constant");
            }
        }
        Ok(Type::default())
    }

    /// Gives the index after the designators that an element starts with.
    fn designators(&mut self, element: Span) -> Understood<usize> {
        let tokens = self.tokens;
        let mut at = element.start;
        if tokens.is_identifier(at) && tokens.word(at + 1) == ":" {
            return Ok(at + 2);
        }
        loop {
            at = match tokens.word(at) {
                "." => at + 2,
                "[" => {
                    self.constant(tokens.group(at).inside())?;
                    tokens.after(at)
                }
                "=" => return Ok(at + 1),
                _ => return Ok(at),
            };
        }
    }

    /// Resolves the names in a constant expression, or in a range of two.
    pub(super) fn constant(&mut self, span: Span) -> Understood<()> {
        for end in self.tokens.split(span, "...") {
            self.unevaluated(|lowerer| lowerer.value_of(end))?;
        }
        Ok(())
    }

    /// Lowers `span` if it is a `_Static_assert`, and says whether it was.
    pub(super) fn static_assertion(&mut self, span: Span) -> Understood<bool> {
        let tokens = self.tokens;
        let keyword = span.start + usize::from(tokens.word(span.start) == "__extension__");
        if tokens.word(keyword) != "_Static_assert" {
            return Ok(false);
        }
        if let Some(&condition) = tokens.split(tokens.group(keyword + 1).inside(), ",").first()
            && !self.at_file_scope()
        {
            self.constant(condition)?;
        }
        Ok(true)
    }

    fn cleanup(&mut self, attributes: &[Attribute<'a>]) -> Understood<()> {
        for attribute in attributes.iter().filter(|attribute| attribute.name == "cleanup") {
            let (span, name) = (attribute.arguments, self.tokens.word(attribute.arguments.start));
            let global = self.file.names.get(name).filter(|global| global.token < span.start);
            if self.local(false, name).is_some() || global.is_none_or(|it| it.kind != GlobalKind::Function) {
                return doubt(span.start, "cleanup function that is not declared at file scope");
            }
            self.wrap(self.mark(), span, Op::Cleanup(name));
        }
        Ok(())
    }
}
