//! Reads attributes from their tokens, through any `cfg_attr`.

use std::collections::HashSet;
use std::ops::Range;

use proc_macro2::{Group, TokenStream, TokenTree};

use super::tokens::{is_punct, string};

/// `cfg_attr` inside `cfg_attr` is followed this deep.
const MAX_DEPTH: usize = 32;

#[derive(Clone)]
pub struct Attribute {
    /// The last segment of its path.
    name: String,
    /// What follows the path.
    rest: Vec<TokenTree>,
    /// The predicates of the `cfg_attr`s around it.
    pub cfg: Vec<String>,
    /// The brackets that hold it.
    pub span: Range<usize>,
}

impl Attribute {
    /// The attributes that `#[...]` may stand for.
    pub fn all_in(brackets: &Group) -> Vec<Self> {
        let tokens: Vec<_> = brackets.stream().into_iter().collect();
        let mut attributes = Vec::new();
        Self::collect(
            &tokens,
            Vec::new(),
            &brackets.span().byte_range(),
            &mut attributes,
        );
        attributes
    }

    fn collect(
        tokens: &[TokenTree],
        mut cfg: Vec<String>,
        span: &Range<usize>,
        into: &mut Vec<Self>,
    ) {
        let in_path = |token: &&TokenTree| {
            matches!(token, TokenTree::Ident(_)) || is_punct(token, ':') || is_punct(token, '$')
        };
        let (path, rest) = tokens.split_at(tokens.iter().take_while(in_path).count());
        let name = path.last().map(TokenTree::to_string).unwrap_or_default();
        match rest {
            [TokenTree::Group(list)] if name == "cfg_attr" && cfg.len() < MAX_DEPTH => {
                let tokens: Vec<_> = list.stream().into_iter().collect();
                let mut parts = tokens.split(|token| is_punct(token, ','));
                cfg.extend(parts.next().map(spelling));
                parts.for_each(|part| Self::collect(part, cfg.clone(), span, into));
            }
            _ => into.push(Attribute {
                name,
                rest: rest.to_vec(),
                cfg,
                span: span.clone(),
            }),
        }
    }

    /// Any path that ends in the name will do, since the dependency may be renamed.
    pub fn is_round_off(&self, aliases: &HashSet<String>) -> bool {
        self.name == "round_off" || aliases.contains(&self.name)
    }

    /// What stands in its parentheses.
    pub fn arguments(&self) -> TokenStream {
        match &self.rest[..] {
            [TokenTree::Group(list)] => list.stream(),
            other => other.iter().cloned().collect(),
        }
    }

    /// The predicate of `#[cfg(...)]`.
    pub fn predicate(&self) -> Option<String> {
        (self.name == "cfg").then(|| spelling(&self.arguments().into_iter().collect::<Vec<_>>()))
    }

    /// What must hold for a build to have the item that it is on.
    pub fn requirement(&self) -> Option<String> {
        let own = self
            .predicate()
            .or_else(|| (self.name == "test").then(|| "test".to_owned()))?;
        Some(match self.cfg.join(", ") {
            outer if outer.is_empty() => own,
            outer => format!("any({own}, not(all({outer})))"),
        })
    }

    /// The file of `#[path = "..."]`.
    pub fn module_path(&self) -> Option<String> {
        match &self.rest[..] {
            [_, literal] if self.name == "path" => string(literal),
            _ => None,
        }
    }
}

fn spelling(tokens: &[TokenTree]) -> String {
    let whole = || {
        tokens
            .first()?
            .span()
            .join(tokens.last()?.span())?
            .source_text()
    };
    whole().unwrap_or_default()
}
