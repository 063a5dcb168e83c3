//! The statements of a function. This needs no types, so a section is found and locked even in a
//! function whose expressions alcc cannot read.

use super::attributes;
use super::body::{Body, Section, Statement, StatementKind};
use super::jumps::{Case, Jump, JumpKind, Label, LabelAddress, assembly_labels, ends_operand};
use crate::diagnostic::Diagnostic;
use crate::translate::NESTING_LIMIT;
use crate::translate::lexer::{PURE, SECTION, Span, Tokens};

type Read<T> = Result<T, Box<Diagnostic>>;

impl Body {
    /// `heads` are those of the sections that cover the whole function.
    pub fn read(tokens: &Tokens, block: Span, heads: &[Span]) -> Read<Self> {
        let mut reader =
            Reader { tokens, body: Self::default(), block, breaks: 0, continues: 0, switch: 0, depth: 0 };
        for &head in heads {
            reader.open_section(head, block)?;
        }
        let mut statement = reader.statement(block.start)?;
        for index in (0..heads.len()).rev() {
            statement = Statement { span: block, kind: StatementKind::Section(index, Box::new(statement)) };
        }
        reader.body.blocks.insert(block.start, statement);
        reader.body.resolve_labels(tokens);
        Ok(reader.body)
    }
}

/// The head of the section whose keyword is here.
pub fn section_head(tokens: &Tokens, keyword: usize) -> Read<Span> {
    if tokens.word(keyword + 1) != "(" || tokens.word(keyword + 2) == ")" {
        return Err(tokens.error(keyword, "a section needs a lock", Some("write `atomic (lock)`")));
    }
    Ok(Span::new(keyword, tokens.after(keyword + 1)))
}

/// The error for one of our pragmas in a place where it means nothing.
pub fn misplaced(tokens: &Tokens, keyword: usize) -> Box<Diagnostic> {
    let (message, help) = match tokens.word(keyword) {
        PURE => ("`#pragma atomic_pure` has nothing to apply to", "put it before a function, at file scope"),
        _ => ("this section has nothing to apply to", "put it before a statement or a function's definition"),
    };
    tokens.error(keyword, message, Some(help))
}

struct Reader<'r, 'a> {
    tokens: &'r Tokens<'a>,
    body: Body,
    block: Span,
    /// The keywords of the statements that `break`, `continue` and `case` belong to here.
    breaks: usize,
    continues: usize,
    switch: usize,
    depth: usize,
}

impl Reader<'_, '_> {
    fn statement(&mut self, start: usize) -> Read<Statement> {
        if self.depth == NESTING_LIMIT {
            return Err(self.tokens.error(
                start,
                format!("statements nest more than {NESTING_LIMIT} deep"),
                None,
            ));
        }
        self.depth += 1;
        let (kind, end) = self.kind_and_end(start)?;
        self.depth -= 1;
        Ok(Statement { span: Span::new(start, end), kind })
    }

    fn kind_and_end(&mut self, start: usize) -> Read<(StatementKind, usize)> {
        let tokens = self.tokens;
        let labels = Span::new(start, self.labels(start)?);
        if !labels.is_empty() {
            let next = (tokens.word(labels.end) != "}").then(|| self.statement(labels.end)).transpose()?;
            let end = next.as_ref().map_or(labels.end, |next| next.span.end);
            return Ok((StatementKind::Labelled(labels, next.map(Box::new)), end));
        }
        let at = attributes::skip(tokens, start);
        match tokens.word(at) {
            "{" => self.block(at),
            "if" => self.conditional(at),
            "while" | "for" | "switch" => self.headed(at),
            "do" => {
                let body = self.governed(at, at + 1)?;
                self.expect(body.span.end, "while")?;
                let condition = self.parentheses(body.span.end + 1)?;
                self.expect(condition.end + 1, ";")?;
                Ok((StatementKind::Do(body, condition), condition.end + 2))
            }
            SECTION => {
                let head = section_head(tokens, at)?;
                if matches!(tokens.word(head.end), "}" | "else") {
                    return Err(misplaced(tokens, at));
                }
                let index = self.open_section(head, Span::default())?;
                let statement = self.statement(head.end)?;
                self.body.sections[index].body = statement.span;
                let end = statement.span.end;
                Ok((StatementKind::Section(index, Box::new(statement)), end))
            }
            _ => self.simple(start, at),
        }
    }

    fn open_section(&mut self, head: Span, body: Span) -> Read<usize> {
        let lock = Span::new(head.start + 1, head.end).inside();
        if let Some(inner) = lock.indices().find(|&at| matches!(self.tokens.word(at), SECTION | PURE)) {
            return Err(misplaced(self.tokens, inner));
        }
        self.expressions(lock)?;
        self.body.sections.push(Section { head, lock, body });
        Ok(self.body.sections.len() - 1)
    }

    /// Notes the labels that start here, and gives the index after them.
    fn labels(&mut self, mut end: usize) -> Read<usize> {
        let tokens = self.tokens;
        loop {
            let at = attributes::skip(tokens, end);
            if matches!(tokens.word(at), "case" | "default") {
                self.body.cases.push(Case { keyword: at, switch: self.switch });
                end = self.case_colon(at)? + 1;
            } else if tokens.is_identifier(at) && tokens.word(at + 1) == ":" {
                self.body.labels.push(Label { name: at, address_taken: false });
                end = at + 2;
            } else {
                return Ok(end);
            }
        }
    }

    fn case_colon(&self, keyword: usize) -> Read<usize> {
        let mut open_conditionals = 0;
        for at in self.tokens.outermost(Span::new(keyword, self.block.end)) {
            match self.tokens.word(at) {
                "?" => open_conditionals += 1,
                ":" if open_conditionals == 0 => return Ok(at),
                ":" => open_conditionals -= 1,
                SECTION | PURE => return Err(misplaced(self.tokens, at)),
                _ => {}
            }
        }
        Err(self.tokens.error(keyword, "expected `:` after this", None))
    }

    fn block(&mut self, open: usize) -> Read<(StatementKind, usize)> {
        let span = self.tokens.group(open);
        let outer = std::mem::replace(&mut self.block, span);
        let mut items: Vec<Statement> = Vec::new();
        let mut at = open + 1;
        while at < span.end - 1 {
            let item = self.statement(at)?;
            at = item.span.end;
            items.push(item);
        }
        self.block = outer;
        Ok((StatementKind::Block(items), span.end))
    }

    fn conditional(&mut self, mut keyword: usize) -> Read<(StatementKind, usize)> {
        let mut arms = Vec::new();
        loop {
            let condition = self.parentheses(keyword + 1)?;
            let then = self.statement(condition.end + 1)?;
            let end = then.span.end;
            arms.push((condition, then));
            match (self.tokens.word(end), self.tokens.word(end + 1)) {
                ("else", "if") => keyword = end + 1,
                ("else", _) => {
                    let otherwise = self.statement(end + 1)?;
                    let end = otherwise.span.end;
                    return Ok((StatementKind::If(arms, Some(Box::new(otherwise))), end));
                }
                _ => return Ok((StatementKind::If(arms, None), end)),
            }
        }
    }

    fn headed(&mut self, keyword: usize) -> Read<(StatementKind, usize)> {
        let head = self.parentheses(keyword + 1)?;
        let body = self.governed(keyword, head.end + 1)?;
        let end = body.span.end;
        let kind = match self.tokens.word(keyword) {
            "while" => StatementKind::While(head, body),
            "switch" => StatementKind::Switch(head, body),
            _ => match self.tokens.split(head, ";")[..] {
                [first, test] => StatementKind::For([first, test, Span::new(head.end, head.end)], body),
                [first, test, step] => StatementKind::For([first, test, step], body),
                _ => {
                    return Err(self.tokens.error(
                        keyword,
                        "expected two `;` in the head of this loop",
                        None,
                    ));
                }
            },
        };
        Ok((kind, end))
    }

    /// The body of the loop or the switch with this keyword.
    fn governed(&mut self, keyword: usize, start: usize) -> Read<Box<Statement>> {
        let outer = (self.breaks, self.continues, self.switch);
        self.breaks = keyword;
        *if self.tokens.word(keyword) == "switch" { &mut self.switch } else { &mut self.continues } = keyword;
        let body = self.statement(start)?;
        (self.breaks, self.continues, self.switch) = outer;
        Ok(Box::new(body))
    }

    /// A statement that runs to a semicolon; `first` is its first token after any attributes.
    fn simple(&mut self, start: usize, first: usize) -> Read<(StatementKind, usize)> {
        let tokens = self.tokens;
        let rest = Span::new(first, self.block.end - 1);
        let stop =
            tokens.outermost(rest).find(|&at| tokens.word(at) == ";" || self.opens_nested_function(at));
        let text = Span::new(start, stop.unwrap_or(rest.end));
        self.expressions(text)?;
        if self.opens_nested_function(text.end) {
            return self.nested_function(tokens.group(text.end));
        }
        self.expect(text.end, ";")?;
        let (span, operand) = (Span::new(first, text.end + 1), Span::new(first + 1, text.end));
        let mut jump = |kind, target| {
            self.body.jumps.push(Jump { span, kind, target });
            StatementKind::Jump(self.body.jumps.len() - 1)
        };
        let kind = match tokens.word(first) {
            "return" => jump(JumpKind::Return(operand), None),
            "break" => jump(JumpKind::Break, Some(self.breaks)),
            "continue" => jump(JumpKind::Continue, Some(self.continues)),
            "goto" if tokens.word(operand.start) == "*" => {
                jump(JumpKind::Computed(Span::new(first + 2, text.end)), None)
            }
            "goto" => jump(JumpKind::Goto(operand.start), None),
            "__asm__" => {
                for label in assembly_labels(tokens, text) {
                    jump(JumpKind::Assembly(label), None);
                }
                StatementKind::Assembly
            }
            "__label__" => {
                self.body.local_labels.extend(operand.indices().step_by(2).map(|name| (name, self.block)));
                StatementKind::LocalLabels
            }
            _ => StatementKind::Simple(text),
        };
        Ok((kind, span.end))
    }

    fn opens_nested_function(&self, at: usize) -> bool {
        let tokens = self.tokens;
        (tokens.word_before(at), tokens.word(at)) == (")", "{")
            && tokens.is_identifier(tokens.partner(at - 1) - 1)
    }

    fn nested_function(&mut self, block: Span) -> Read<(StatementKind, usize)> {
        self.body.has_nested_function = true;
        self.statement(block.start)?;
        Ok((StatementKind::NestedFunction, block.end))
    }

    fn parentheses(&mut self, open: usize) -> Read<Span> {
        self.expect(open, "(")?;
        let inside = self.tokens.group(open).inside();
        self.expressions(inside)?;
        Ok(inside)
    }

    /// Finds the statements and the addresses of labels within expressions.
    fn expressions(&mut self, span: Span) -> Read<()> {
        let tokens = self.tokens;
        let mut at = span.start;
        while at < span.end {
            match tokens.word(at) {
                "{" if tokens.word_before(at) == "(" => {
                    let block = self.statement(at)?;
                    self.body.blocks.insert(at, block);
                    at = tokens.partner(at);
                }
                "&&" if tokens.is_identifier(at + 1) && !ends_operand(tokens, at - 1) => {
                    self.body.label_addresses.push(LabelAddress { operand: at + 1, label: 0 });
                }
                SECTION | PURE => return Err(misplaced(tokens, at)),
                _ => {}
            }
            at += 1;
        }
        Ok(())
    }

    fn expect(&self, at: usize, word: &str) -> Read<()> {
        match self.tokens.word(at) {
            found if found == word => Ok(()),
            SECTION | PURE => Err(misplaced(self.tokens, at)),
            _ => Err(self.tokens.error(at, format!("expected `{word}` here"), None)),
        }
    }
}
