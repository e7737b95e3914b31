//! Reads FPCore, the exchange format of FPBench.

use super::arrays::MAX_DIMENSIONS;
use super::inputs::MAX_INPUTS;
use super::number;
use super::sexpr::{Reader, Sexpr, Shape};
use super::tree::{Argument, Expr, Formula, Kind, Let, Loop, Parsed, Repeat, Word};
use crate::diagnostic::{fault, Diagnostic};

/// Whether any line opens as FPCore does.
pub fn recognizes(text: &str) -> bool {
    text.lines().any(|line| {
        let head = line.trim_start_matches(|c: char| c.is_whitespace() || c == '(' || c == '[');
        let word = head
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next();
        word.is_some_and(|word| word.eq_ignore_ascii_case("fpcore"))
    })
}

/// Reads every program of a file. A bad one does not hide the others, unless its brackets do not match.
pub fn parse(text: &str) -> Vec<Parsed> {
    let unreadable = |fault: Diagnostic| Parsed {
        name: None,
        identifier: None,
        span: fault.place.clone(),
        extent: fault.place.clone(),
        formula: Err(fault),
    };
    Reader::new(text)
        .map(|item| {
            item.and_then(|item| program(&item))
                .unwrap_or_else(unreadable)
        })
        .collect()
}

fn expected(wanted: &str, found: &Sexpr) -> Diagnostic {
    fault(format!("expected {wanted}"), found.span.clone())
}

fn program(item: &Sexpr) -> Result<Parsed, Diagnostic> {
    let malformed = || expected("`(FPCore (arguments) properties expression)`", item);
    let (keyword, rest) = item
        .list()
        .and_then(<[_]>::split_first)
        .ok_or_else(malformed)?;
    if !keyword.is("fpcore") {
        return Err(expected("`FPCore`", keyword));
    }
    let identifier = rest.first().and_then(Sexpr::atom);
    let (arguments, rest) = rest[usize::from(identifier.is_some())..]
        .split_first()
        .ok_or_else(malformed)?;
    let (properties, rest) = Properties::split(rest);
    let title = properties.get(":name").and_then(|name| match &name.shape {
        Shape::Quoted(title) => Some(title.as_str()),
        _ => name.atom(),
    });
    let formula = match rest {
        [body] => formula(arguments, &properties, body),
        [] => Err(expected("an expression after the properties", keyword)),
        [_, extra, ..] => Err(expected("the program to end after its expression", extra)),
    };
    Ok(Parsed {
        name: title.or(identifier).map(str::to_owned),
        identifier: identifier.map(str::to_owned),
        span: keyword.span.clone(),
        extent: item.span.clone(),
        formula,
    })
}

fn formula(
    arguments: &Sexpr,
    properties: &Properties,
    body: &Sexpr,
) -> Result<Formula, Diagnostic> {
    let list = arguments
        .list()
        .ok_or_else(|| expected("a list of arguments", arguments))?;
    Ok(Formula {
        arguments: list.iter().map(argument).collect::<Result<_, _>>()?,
        undeclared: Vec::new(),
        // An example is only a fallback, so a malformed one is no fault.
        example: properties
            .get(":example")
            .and_then(|list| column(list, &["name", "value"], 1).ok())
            .unwrap_or_default(),
        precision: properties.precision()?,
        precondition: properties.get(":pre").map(expression).transpose()?,
        has_spec: properties.get(":spec").is_some(),
        body: expression(body)?,
    })
}

/// Pairs of a `:key` and its value.
struct Properties<'a, 'b>(&'a [Sexpr<'b>]);

impl<'a, 'b> Properties<'a, 'b> {
    fn split(items: &'a [Sexpr<'b>]) -> (Self, &'a [Sexpr<'b>]) {
        let is_property = |pair: &&[Sexpr]| pair[0].atom().is_some_and(|key| key.starts_with(':'));
        let (properties, rest) =
            items.split_at(2 * items.chunks_exact(2).take_while(is_property).count());
        (Properties(properties), rest)
    }

    fn get(&self, key: &str) -> Option<&'a Sexpr<'b>> {
        self.0
            .chunks_exact(2)
            .rfind(|pair| pair[0].is(key))
            .map(|pair| &pair[1])
    }

    /// The precision's name, with `(float 8 32)` as `float 8 32`.
    fn precision(&self) -> Result<Option<Word>, Diagnostic> {
        if let Some(mode) = self.get(":round").filter(|mode| !mode.is("nearestEven")) {
            return Err(fault(
                "only `:round nearestEven` is modelled",
                mode.span.clone(),
            ));
        }
        let Some(precision) = self.get(":precision") else {
            return Ok(None);
        };
        let parts = precision.list().unwrap_or(std::slice::from_ref(precision));
        let parts: Option<Vec<_>> = parts.iter().map(Sexpr::atom).collect();
        let parts = parts.ok_or_else(|| expected("a precision such as `binary32`", precision))?;
        Ok(Some(Word {
            text: parts.join(" ").to_ascii_lowercase(),
            span: precision.span.clone(),
        }))
    }
}

fn is_number(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    unsigned
        .strip_prefix('.')
        .unwrap_or(unsigned)
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Racket marks the exponent of a single by `f` and that of a double by `d`, as in `0.6931f0`.
fn with_plain_exponent(number: &str) -> String {
    match number.contains(['x', 'X']) {
        true => number.to_owned(),
        false => number.replace(['f', 'F', 'd', 'D'], "e"),
    }
}

fn name(item: &Sexpr) -> Result<Word, Diagnostic> {
    let text = item
        .atom()
        .filter(|text| !is_number(text))
        .ok_or_else(|| expected("a name", item))?;
    Ok(Word {
        text: text.to_owned(),
        span: item.span.clone(),
    })
}

fn argument(item: &Sexpr) -> Result<Argument, Diagnostic> {
    let (properties, rest) = match item.list() {
        Some([mark, rest @ ..]) if mark.is("!") => Properties::split(rest),
        list => (Properties(&[]), list.unwrap_or(std::slice::from_ref(item))),
    };
    let (first, lengths) = rest.split_first().ok_or_else(|| expected("a name", item))?;
    let mut dimensions = Vec::new();
    let mut elements = 1usize;
    for length in lengths {
        let count: usize = length
            .atom()
            .and_then(|text| text.parse().ok())
            .unwrap_or(0);
        elements = elements.saturating_mul(count);
        if elements == 0 || elements > MAX_INPUTS || dimensions.len() == MAX_DIMENSIONS {
            let wanted = format!(
                "a length in digits, for 1 to {MAX_INPUTS} numbers in up to \
                {MAX_DIMENSIONS} dimensions"
            );
            return Err(expected(&wanted, length));
        }
        dimensions.push(count);
    }
    Ok(Argument {
        name: name(first)?,
        precision: properties.precision()?,
        dimensions,
        declared: None,
    })
}

fn expression(item: &Sexpr) -> Result<Expr, Diagnostic> {
    let kind = match &item.shape {
        Shape::Atom(text) if is_number(text) => Kind::Number(with_plain_exponent(text)),
        Shape::Atom(text) => Kind::Name((*text).to_owned()),
        // Herbie writes a constant as a call.
        Shape::List(items)
            if items.len() == 1 && items[0].atom().is_some_and(number::is_constant) =>
        {
            return expression(&items[0])
        }
        Shape::List(items) if !items.is_empty() => form(&items[0], &items[1..])?,
        _ => return Err(expected("an expression", item)),
    };
    Ok(Expr {
        kind,
        span: item.span.clone(),
    })
}

fn form(head: &Sexpr, rest: &[Sexpr]) -> Result<Kind, Diagnostic> {
    let mut operator = name(head)?;
    operator.text.make_ascii_lowercase();
    let sequential = operator.text.ends_with('*');
    match (operator.text.as_str(), rest) {
        ("if", [_, _, _]) => conditional(rest),
        ("if", _) => Err(expected("`(if condition then else)`", head)),
        ("let" | "let*", [bindings, body]) => binding_form(sequential, bindings, body),
        ("let" | "let*", _) => Err(expected("`(let ([name value] ...) body)`", head)),
        ("while" | "while*" | "for" | "for*", [repeat, variables, body]) => {
            loop_form(&operator.text, repeat, variables, body)
        }
        ("while" | "while*", _) => Err(expected(
            "`(while condition ([name start update] ...) body)`",
            head,
        )),
        ("for" | "for*", _) => Err(expected(
            "`(for ([index count] ...) ([name start update] ...) body)`",
            head,
        )),
        ("tensor" | "tensor*", _) => Err(fault("`tensor` is not supported", operator.span)
            .help("list the elements with `array`")),
        ("#", [inner]) => {
            let integer = Word {
                text: "integer".to_owned(),
                span: operator.span,
            };
            Ok(Kind::Rounded(integer, Box::new(expression(inner)?)))
        }
        ("!", _) => annotation(head, rest),
        _ => {
            let mut operands = Vec::with_capacity(rest.len());
            for operand in rest {
                operands.push(expression(operand)?);
            }
            Ok(Kind::Call(operator, operands))
        }
    }
}

fn conditional(parts: &[Sexpr]) -> Result<Kind, Diagnostic> {
    Ok(Kind::If(Box::new([
        expression(&parts[0])?,
        expression(&parts[1])?,
        expression(&parts[2])?,
    ])))
}

fn binding_form(sequential: bool, list: &Sexpr, body: &Sexpr) -> Result<Kind, Diagnostic> {
    let bindings = column(list, &["name", "value"], 1)?;
    Ok(Kind::Let(Box::new(Let {
        sequential,
        bindings,
        body: expression(body)?,
    })))
}

fn loop_form(
    keyword: &str,
    repeat: &Sexpr,
    variables: &Sexpr,
    body: &Sexpr,
) -> Result<Kind, Diagnostic> {
    let repeat = if keyword.starts_with("while") {
        Repeat::While(expression(repeat)?)
    } else {
        Repeat::For(column(repeat, &["index", "count"], 1)?)
    };
    let row = ["name", "start", "update"];
    Ok(Kind::Loop(Box::new(Loop {
        sequential: keyword.ends_with('*'),
        repeat,
        starts: column(variables, &row, 1)?,
        updates: column(variables, &row, 2)?,
        body: expression(body)?,
    })))
}

fn annotation(head: &Sexpr, rest: &[Sexpr]) -> Result<Kind, Diagnostic> {
    let (properties, [inner]) = Properties::split(rest) else {
        return Err(expected("`(! properties expression)`", head));
    };
    let inner = expression(inner)?;
    Ok(match properties.precision()? {
        Some(precision) => Kind::Rounded(precision, Box::new(inner)),
        None => inner.kind,
    })
}

/// The name and one column of each row in a list such as `([x 0 (+ x 1)] [y 1 y])`.
fn column(list: &Sexpr, headings: &[&str], index: usize) -> Result<Vec<(Word, Expr)>, Diagnostic> {
    let malformed = |item| expected(&format!("a list of `[{}]`", headings.join(" ")), item);
    let mut column = Vec::new();
    for row in list.list().ok_or_else(|| malformed(list))? {
        let cells = row
            .list()
            .filter(|cells| cells.len() == headings.len())
            .ok_or_else(|| malformed(row))?;
        column.push((name(&cells[0])?, expression(&cells[index])?));
    }
    Ok(column)
}
