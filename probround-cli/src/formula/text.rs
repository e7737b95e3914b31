//! Reads the text format of ProbTaylor and PAF: declarations, then one infix formula.

use std::collections::HashSet;
use std::ops::Range;

use super::tree::{too_deep, Argument, Declaration, Expr, Formula, Kind, Word, MAX_DEPTH};
use crate::diagnostic::{fault, Diagnostic};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Number,
    Name,
    Symbol(char),
    End,
}

/// How tightly a sign binds: above `*`, below `^`, so that `-x^2` is `-(x^2)`.
const SIGN: u8 = 3;

pub fn parse(text: &str) -> Result<Formula, Diagnostic> {
    let mut parser = Parser {
        text,
        tokens: tokenize(text)?,
        next: 0,
        names: Vec::new(),
    };
    let mut arguments = Vec::new();
    while parser.peek(0) == Token::Name && parser.peek(1) == Token::Symbol(':') {
        arguments.push(parser.declaration()?);
        while parser.eat(',') || parser.eat(';') {}
    }
    let body = parser.body()?;
    parser.eat(';');
    if parser.peek(0) != Token::End {
        return Err(parser.expected("an operator or the end of the formula"));
    }
    let mut seen: HashSet<&str> = arguments
        .iter()
        .map(|argument| argument.name.text.as_str())
        .collect();
    let undeclared = parser
        .names
        .iter()
        .filter(|name| seen.insert(&name.text))
        .cloned()
        .collect();
    Ok(Formula {
        arguments,
        undeclared,
        example: Vec::new(),
        precision: None,
        precondition: None,
        has_spec: false,
        body,
    })
}

fn tokenize(text: &str) -> Result<Vec<(Token, Range<usize>)>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut start = 0;
    let mut line_is_empty = true;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let opens_comment =
            first == '#' || rest.starts_with("//") || (line_is_empty && matches!(first, ';' | '%'));
        let (token, length) = if first.is_whitespace() {
            (None, first.len_utf8())
        } else if opens_comment {
            (None, rest.find('\n').unwrap_or(rest.len()))
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let unclosed = || fault("this comment is never closed", start..start + 2);
            (None, comment.find("*/").ok_or_else(unclosed)? + 4)
        } else if first.is_ascii_digit() || first == '.' {
            (Some(Token::Number), number_length(rest))
        } else if first.is_alphabetic() || first == '_' {
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
            (Some(Token::Name), end.unwrap_or(rest.len()))
        } else if rest.starts_with("**") {
            (Some(Token::Symbol('^')), 2)
        } else {
            let symbol = match first {
                '\u{2212}' => '-',
                '\u{d7}' => '*',
                other => other,
            };
            (Some(Token::Symbol(symbol)), first.len_utf8())
        };
        line_is_empty = first == '\n' || (line_is_empty && token.is_none());
        tokens.extend(token.map(|token| (token, start..start + length)));
        start += length;
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, end..end));
    Ok(tokens)
}

/// Takes in trailing letters too, so that `2x` is one bad number and not a number and a name.
fn number_length(text: &str) -> usize {
    let hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    let exponent = if hexadecimal { b'p' } else { b'e' };
    let bytes = text.as_bytes();
    let continues = |at: usize| match bytes[at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => byte.is_ascii_alphanumeric() || byte == b'.' || byte == b'_',
    };
    (1..bytes.len())
        .find(|&at| !continues(at))
        .unwrap_or(bytes.len())
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    /// Each use of a name so far.
    names: Vec<Word>,
}

/// An expression with its height, which a long sum raises without any parenthesis.
type Measured = (Expr, usize);

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> Token {
        self.tokens
            .get(self.next + ahead)
            .map_or(Token::End, |(token, _)| *token)
    }

    fn span(&self) -> Range<usize> {
        self.tokens[self.next].1.clone()
    }

    fn previous_end(&self) -> usize {
        self.tokens[self.next - 1].1.end
    }

    fn take(&mut self) -> Word {
        let span = self.span();
        self.next += 1;
        Word {
            text: self.text[span.clone()].to_owned(),
            span,
        }
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek(0) == Token::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, symbol: char) -> Result<(), Diagnostic> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek(0) {
            Token::End => "the end of the text".to_owned(),
            _ => format!("`{}`", self.text[self.span()].escape_debug()),
        };
        fault(format!("expected {wanted}, found {found}"), self.span())
    }

    fn declaration(&mut self) -> Result<Argument, Diagnostic> {
        let name = self.take();
        self.expect(':')?;
        if self.peek(0) != Token::Name {
            return Err(self.expected("a distribution such as `U(-1, 1)`"));
        }
        let family = self.take();
        self.expect('(')?;
        let (low, _) = self.expression(0, 0)?;
        self.expect(',')?;
        let (high, _) = self.expression(0, 0)?;
        self.expect(')')?;
        let span = family.span.start..self.previous_end();
        let declared = Some(Declaration {
            family,
            ends: [low, high],
            span,
        });
        Ok(Argument {
            name,
            precision: None,
            dimensions: Vec::new(),
            declared,
        })
    }

    /// An expression, or a comparison of two.
    fn body(&mut self) -> Result<Expr, Diagnostic> {
        let start = self.span().start;
        let left = self.expression(0, 0)?;
        let is_equals = self.peek(1) == Token::Symbol('=');
        let mut operator = match self.peek(0) {
            Token::Symbol('<' | '>') => self.take(),
            Token::Symbol('=' | '!') if is_equals => self.take(),
            _ => return Ok(left.0),
        };
        if self.eat('=') {
            operator.text.push('=');
            operator.span.end = self.previous_end();
        }
        let right = self.expression(0, 0)?;
        Ok(self.call(operator, vec![left, right], start)?.0)
    }

    /// Reads operators that bind more tightly than `floor`.
    fn expression(&mut self, floor: u8, depth: usize) -> Result<Measured, Diagnostic> {
        if depth > MAX_DEPTH {
            return Err(too_deep(self.span()));
        }
        let start = self.span().start;
        let mut left = self.operand(depth)?;
        loop {
            let (name, binding, right_floor) = match self.peek(0) {
                Token::Symbol('+') => ("+", 1, 1),
                Token::Symbol('-') => ("-", 1, 1),
                Token::Symbol('*') => ("*", 2, 2),
                Token::Symbol('/') => ("/", 2, 2),
                Token::Symbol('%') => ("fmod", 2, 2),
                Token::Symbol('^') => ("^", SIGN + 1, SIGN),
                _ => return Ok(left),
            };
            if binding <= floor {
                return Ok(left);
            }
            let operator = Word {
                text: name.to_owned(),
                span: self.take().span,
            };
            let right = self.expression(right_floor, depth + 1)?;
            left = self.call(operator, vec![left, right], start)?;
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Measured, Diagnostic> {
        let span = self.span();
        match self.peek(0) {
            Token::Number => Ok((
                Expr {
                    kind: Kind::Number(self.take().text),
                    span,
                },
                0,
            )),
            Token::Name if self.peek(1) == Token::Symbol('(') => self.function(depth),
            Token::Name => {
                let name = self.take();
                self.names.push(name.clone());
                Ok((
                    Expr {
                        kind: Kind::Name(name.text),
                        span,
                    },
                    0,
                ))
            }
            Token::Symbol('+') => {
                self.next += 1;
                self.expression(SIGN, depth + 1)
            }
            Token::Symbol('-') => {
                let sign = Word {
                    text: "-".to_owned(),
                    span: self.take().span,
                };
                let operand = self.expression(SIGN, depth + 1)?;
                self.call(sign, vec![operand], span.start)
            }
            Token::Symbol('(') => {
                self.next += 1;
                let inner = self.expression(0, depth + 1)?;
                self.expect(')')?;
                Ok(inner)
            }
            _ => Err(self.expected("a number, a name or `(`")),
        }
    }

    fn function(&mut self, depth: usize) -> Result<Measured, Diagnostic> {
        let mut name = self.take();
        name.text.make_ascii_lowercase();
        self.expect('(')?;
        let mut operands = vec![self.expression(0, depth + 1)?];
        while self.eat(',') {
            operands.push(self.expression(0, depth + 1)?);
        }
        self.expect(')')?;
        let start = name.span.start;
        self.call(name, operands, start)
    }

    fn call(
        &self,
        name: Word,
        operands: Vec<Measured>,
        start: usize,
    ) -> Result<Measured, Diagnostic> {
        let height = 1 + operands
            .iter()
            .map(|(_, height)| *height)
            .max()
            .unwrap_or(0);
        if height > MAX_DEPTH {
            return Err(too_deep(name.span));
        }
        let operands = operands.into_iter().map(|(operand, _)| operand).collect();
        Ok((
            Expr {
                kind: Kind::Call(name, operands),
                span: start..self.previous_end(),
            },
            height,
        ))
    }
}
