//! The type that specifiers and a declarator spell.

use super::{Lowerer, UNREADABLE};
use crate::translate::form::{LocalKind, Origin, Shape, Type, Understood, doubt};
use crate::translate::lexer::Span;
use crate::translate::outline::attributes::Attribute;
use crate::translate::outline::{Base, Declaration, Derivation, Qualifiers};
use std::rc::Rc;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn base_type(&mut self, declaration: &Declaration<'a>) -> Understood<Type> {
        let specifiers = &declaration.specifiers;
        self.attribute_arguments(&specifiers.attributes)?;
        let ty = match specifiers.base {
            Base::Implicit | Base::Boolean | Base::Integer => Shape::Integer.into(),
            Base::Void => Shape::Void.into(),
            Base::Number => Shape::Number.into(),
            Base::Inferred => Type::default(),
            Base::Named(name) => {
                match (self.mention(false, name), self.file.names.get(self.tokens.word(name))) {
                    (Some(id), _) => self.function.locals[id].ty.clone(),
                    (None, Some(global)) => global.ty.clone(),
                    (None, None) => return doubt(name, UNREADABLE),
                }
            }
            Base::Tagged(tagged) => self.tagged(tagged, declaration.declarators.is_empty())?,
            Base::Typeof(operand) => {
                let ty = self.type_of(operand)?;
                let unqualified =
                    self.tokens.bytes(operand.start - 2).windows(6).any(|part| part == b"unqual");
                if unqualified { without_qualifiers(ty) } else { ty }
            }
            Base::Atomic(name) => {
                self.type_name(name)?.qualified(Qualifiers { atomic: true, ..Qualifiers::default() })
            }
        };
        Ok(ty.qualified(specifiers.qualifiers))
    }

    /// Also gives the derivations whose bounds are worked out at run time.
    pub(super) fn derived_type(
        &mut self,
        base: &Type,
        declaration: &Declaration<'a>,
        index: usize,
    ) -> Understood<(Type, Vec<usize>)> {
        let declarator = &declaration.declarators[index];
        self.attribute_arguments(&declarator.attributes)?;
        let (mut ty, mut variable_bounds) = (base.clone(), Vec::new());
        for attribute in declaration.attributes(index).filter(|attribute| attribute.shapes_type()) {
            match ty.shape {
                Shape::Integer | Shape::Number if attribute.makes_vector() => ty.shape = Shape::Vector,
                Shape::Integer => ty.shape = Shape::Number,
                _ => {}
            }
        }
        for (position, derivation) in declarator.derivations.iter().enumerate().rev() {
            ty = match *derivation {
                Derivation::Pointer(qualifiers) => ty.pointer().qualified(qualifiers),
                Derivation::Array(bound) => {
                    let mut array =
                        Type::from(Shape::Array { element: Rc::new(ty), has_bound: !bound.is_empty() });
                    if self.is_variable_bound(bound)? {
                        array.variable = true;
                        variable_bounds.push(position);
                    }
                    array
                }
                Derivation::Function { parameters, .. } => {
                    self.prototype(parameters)?;
                    Shape::Function(Rc::new(ty)).into()
                }
            };
        }
        Ok((ty, variable_bounds))
    }

    pub(super) fn type_name(&mut self, span: Span) -> Understood<Type> {
        let Some(declaration) = self.read(|reader| reader.single(span)) else {
            return doubt(span.start, UNREADABLE);
        };
        let base = self.base_type(&declaration)?;
        let (ty, variable_bounds) = self.derived_type(&base, &declaration, 0)?;
        self.run_time_values += variable_bounds.len();
        Ok(ty)
    }

    /// The operand of `typeof` or `sizeof`, which is evaluated only if its type has a variable bound.
    pub(super) fn type_of(&mut self, operand: Span) -> Understood<Type> {
        if self.read(|reader| reader.starts_declaration(operand.start)) {
            return self.type_name(operand);
        }
        let expression = self.parse(operand)?;
        self.type_of_expression(&expression, |ty| ty.variable)
    }

    fn is_variable_bound(&mut self, brackets: Span) -> Understood<bool> {
        let tokens = self.tokens;
        let is_modifier =
            |&at: &usize| tokens.word(at) == "static" || Qualifiers::default().add(tokens.word(at));
        let bound =
            Span::new(brackets.start + brackets.indices().take_while(is_modifier).count(), brackets.end);
        if self.at_file_scope() || bound.is_empty() || (bound.len(), tokens.word(bound.start)) == (1, "*") {
            return Ok(false);
        }
        let before = (self.mark(), self.run_time_values);
        self.value_of(bound)?;
        Ok(before != (self.mark(), self.run_time_values))
    }

    /// Only the names in a prototype matter, and only those of block scope.
    fn prototype(&mut self, parameters: Span) -> Understood<()> {
        if self.at_file_scope() {
            return Ok(());
        }
        self.unevaluated(|lowerer| lowerer.scoped(parameters.end, |lowerer| lowerer.parameters(parameters)))
    }

    pub(super) fn parameters(&mut self, list: Span) -> Understood<()> {
        for parameter in self.tokens.split(list, ",") {
            if self.tokens.word(parameter.start) != "..." {
                let Some(declaration) = self.read(|reader| reader.single(parameter)) else {
                    return doubt(parameter.start, UNREADABLE);
                };
                self.locals(&Rc::new(declaration), true)?;
            }
        }
        Ok(())
    }

    /// Declares a function's parameters, in either style, and finds its result.
    pub(super) fn signature(&mut self, declaration: &Declaration<'a>, old_style: Span) -> Understood<()> {
        let (tokens, declarator) = (self.tokens, &declaration.declarators[0]);
        let global = self.file.names.get(tokens.word(declarator.name.start));
        let (Some(list), Some(Shape::Function(result))) =
            (declarator.parameters(), global.map(|it| &it.ty.shape))
        else {
            return doubt(declarator.span.start, UNREADABLE);
        };
        self.function.result = Type::clone(result);
        if list.is_empty() || self.read(|reader| reader.starts_declaration(list.start)) {
            return self.parameters(list);
        }
        for span in tokens.split(old_style, ";") {
            let Some(declaration) = self.read(|reader| reader.declaration(span)) else {
                return doubt(span.start, UNREADABLE);
            };
            self.locals(&Rc::new(declaration), true)?;
        }
        for name in list.indices().filter(|&at| tokens.is_identifier(at)) {
            if self.local(false, tokens.word(name)).is_none() {
                self.declare(name, LocalKind::Parameter, Shape::Integer.into(), Origin::Implicit);
            }
        }
        Ok(())
    }

    pub(super) fn attribute_arguments(&mut self, attributes: &[Attribute<'a>]) -> Understood<()> {
        let takes_constant = |it: &&Attribute| it.name == "aligned" || it.makes_vector();
        for attribute in attributes.iter().filter(takes_constant) {
            if !self.at_file_scope() && !attribute.arguments.is_empty() {
                self.unevaluated(|lowerer| lowerer.type_of(attribute.arguments))?;
            }
        }
        Ok(())
    }
}

fn without_qualifiers(mut ty: Type) -> Type {
    if let Shape::Array { element, .. } = &mut ty.shape {
        *element = Rc::new(without_qualifiers(Type::clone(element)));
    }
    Type { qualifiers: Qualifiers::default(), ..ty }
}
