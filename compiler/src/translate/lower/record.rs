//! Structures, unions and enumerations.

use super::{Lowerer, UNREADABLE};
use crate::translate::form::{
    BitField, Global, GlobalKind, LocalKind, Member, Origin, Record, Shape, Type, Understood, doubt,
};
use crate::translate::lexer::Span;
use crate::translate::outline::{Base, Declaration, Tagged, attributes};

impl<'a> Lowerer<'_, 'a> {
    /// `stands_alone` is for `struct s;`, which declares the tag anew.
    pub(super) fn tagged(&mut self, tagged: Tagged, stands_alone: bool) -> Understood<Type> {
        let tokens = self.tokens;
        let ty = match tagged.tag {
            Some(tag) => self.tag(tag, tagged, stands_alone || tagged.body.is_some()),
            None => self.new_tagged_type(tagged),
        };
        let Some(body) = tagged.body else { return Ok(ty) };
        let mut found = Vec::new();
        attributes::read(tokens, tagged.span.start + 1, &mut found);
        attributes::read(tokens, body.end + 1, &mut found);
        self.attribute_arguments(&found)?;
        if let Shape::Record(index) = ty.shape {
            let mut record = self.members(body, tokens.word(tagged.span.start) == "union")?;
            record.tag = self.file.records[index].tag;
            record.is_reordered |= found.iter().any(|attribute| attribute.name == "scalar_storage_order")
                || tokens.pragmas.iter().any(|pragma| pragma.reorders_bytes() && pragma.before <= body.end);
            self.file.records[index] = record;
        } else {
            self.enumerators(body, tagged.span)?;
        }
        Ok(ty)
    }

    fn new_tagged_type(&mut self, tagged: Tagged) -> Type {
        if self.tokens.word(tagged.span.start) == "enum" {
            // The generic barriers suit an underlying type of any width.
            let is_wide = tagged.span.indices().any(|at| self.tokens.word(at) == "__int128");
            return if is_wide { Shape::Number } else { Shape::Integer }.into();
        }
        let tag = tagged.tag.map_or("", |tag| self.tokens.word(tag));
        self.file.records.push(Record { tag, ..Record::default() });
        Shape::Record(self.file.records.len() - 1).into()
    }

    fn tag(&mut self, token: usize, tagged: Tagged, declares: bool) -> Type {
        let name = self.tokens.word(token);
        let definition = tagged.body.and(Some(tagged.span));
        let local = self.local(true, name);
        if let Some(id) = local.filter(|&id| !declares || self.function.locals[id].depth == self.scopes.len())
        {
            self.function.mentions.insert(token, id);
            let local = &mut self.function.locals[id];
            if let Origin::Tagged { definition: known, .. } = &mut local.origin {
                *known = definition.or(*known);
            }
            return local.ty.clone();
        }
        if let Some(ty) = self.file.tags.get(name).filter(|_| !declares || self.at_file_scope()) {
            return ty.clone();
        }
        let ty = self.new_tagged_type(tagged);
        if self.at_file_scope() {
            self.file.tags.insert(name, ty.clone());
        } else {
            self.declare(
                token,
                LocalKind::Tag,
                ty.clone(),
                Origin::Tagged { first: tagged.span, definition },
            );
        }
        ty
    }

    fn enumerators(&mut self, body: Span, enumeration: Span) -> Understood<()> {
        for enumerator in self.tokens.split(body, ",") {
            let (token, ty) = (enumerator.start, Shape::Integer.into());
            if self.at_file_scope() {
                let global = Global { kind: GlobalKind::Enumerator, ty, token, ..Global::default() };
                self.file.names.insert(self.tokens.word(token), global);
                continue;
            }
            if let Some(equals) = self.tokens.find(enumerator, "=") {
                self.constant(Span::new(equals + 1, enumerator.end))?;
            }
            let origin = Origin::Tagged { first: enumeration, definition: Some(enumeration) };
            self.declare(token, LocalKind::Enumerator, ty, origin);
        }
        Ok(())
    }

    fn members(&mut self, body: Span, is_union: bool) -> Understood<Record<'a>> {
        let mut record = Record::default();
        // The last ordinary member that is known to end before the next one starts.
        let mut after = None;
        for span in self.tokens.split(body, ";") {
            if span.is_empty() || self.static_assertion(span)? {
                continue;
            }
            let Some(declaration) = self.read(|reader| reader.declaration(span)) else {
                return doubt(span.start, UNREADABLE);
            };
            let base = self.base_type(&declaration)?;
            if declaration.declarators.is_empty() {
                self.adopt_anonymous(&mut record, &declaration, &base, &mut after, is_union);
            }
            for (index, declarator) in declaration.declarators.iter().enumerate() {
                let ty = self.derived_type(&base, &declaration, index)?.0;
                if ty.variable {
                    return doubt(declarator.span.start, "member with a variable length");
                }
                if let Some(width) = declarator.width.filter(|_| !self.at_file_scope()) {
                    self.constant(width)?;
                }
                let Some(name) = declarator.identifier().map(|token| self.tokens.word(token)) else {
                    continue;
                };
                let bits = declarator.width.map(|_| BitField { after, before: None });
                if bits.is_none() && !is_union {
                    end_bit_fields(&mut record, after, name);
                    after = Some(name);
                }
                self.add_member(&mut record, Member { name, ty, bits });
            }
        }
        Ok(record)
    }

    fn add_member(&self, record: &mut Record<'a>, member: Member<'a>) {
        record.contents = record.contents.union(self.file.all_qualifiers(&member.ty));
        record.has_array |= self.file.has_array(&member.ty);
        record.members.push(member);
    }

    fn adopt_anonymous(
        &self,
        record: &mut Record<'a>,
        declaration: &Declaration<'a>,
        ty: &Type,
        after: &mut Option<&'a str>,
        is_union: bool,
    ) {
        let Some(inner) = self.file.record(ty) else { return };
        // With a tag or a typedef name it is a member only under -fms-extensions, so a later namesake wins.
        let is_certain = matches!(declaration.specifiers.base, Base::Tagged(Tagged { tag: None, .. }));
        record.is_reordered |= inner.is_reordered;
        let mut bounds = inner.members.iter().filter(|it| it.bits.is_none() && is_certain && !is_union);
        if let Some(first) = bounds.clone().next() {
            end_bit_fields(record, *after, first.name);
        }
        for member in &inner.members {
            let mut member = Member { ty: member.ty.clone().qualified(ty.qualifiers), ..member.clone() };
            if let Some(bits) = &mut member.bits {
                bits.after = bits.after.or(*after);
            }
            if is_certain || !self.names_member(declaration.span, member.name) {
                self.add_member(record, member);
            }
        }
        // Bit-fields of its own still need an end, which only a later member can give.
        if inner.members.iter().all(|member| member.bits.is_none()) {
            *after = bounds.next_back().map(|last| last.name).or(*after);
        }
    }

    /// Whether the rest of the record that holds `declaration` spells this name.
    fn names_member(&self, declaration: Span, name: &str) -> bool {
        let rest = self.tokens.outermost(Span::new(declaration.end, self.tokens.all().end));
        let mut rest = rest.take_while(|&at| self.tokens.word(at) != "}");
        rest.any(|at| self.tokens.group(at).indices().any(|inner| self.tokens.word(inner) == name))
    }
}

/// Notes that the bit-fields since the member `after` end before the member `next`.
fn end_bit_fields<'a>(record: &mut Record<'a>, after: Option<&str>, next: &'a str) {
    let open = record.members.iter_mut().rev().take_while(|member| Some(member.name) != after);
    open.filter_map(|member| member.bits.as_mut()).for_each(|bits| _ = bits.before.get_or_insert(next));
}
