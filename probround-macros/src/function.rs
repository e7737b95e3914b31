//! The annotated function: parsed to be analyzed, but emitted from its own tokens.

use probround_syntax::{check_nesting, Diagnostic};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Block, Signature, Token, Visibility};

/// A function with a body, free or associated.
pub struct Function {
    pub visibility: Visibility,
    pub signature: Signature,
    attributes: Vec<Attribute>,
    /// Everything between the attributes and the body.
    head: Vec<TokenTree>,
    body: Group,
}

impl Function {
    pub fn parse(item: TokenStream) -> Result<Self, Diagnostic> {
        let split = |input: ParseStream| {
            Ok((
                input.call(Attribute::parse_outer)?,
                input.parse::<TokenStream>()?,
            ))
        };
        let (attributes, rest) = split.parse2(ungrouped(item))?;
        let mut head: Vec<TokenTree> = ungrouped(rest).into_iter().collect();
        let last = head.pop().map(|last| ungrouped(last.into()));

        let tokens: TokenStream = head.iter().cloned().collect();
        check_nesting(tokens.clone())?;
        let declaration = |input: ParseStream| {
            let visibility = input.parse()?;
            input.parse::<Option<Token![default]>>()?;
            Ok((visibility, input.parse::<Signature>()?))
        };
        let (visibility, signature) = declaration.parse2(tokens).map_err(|_| {
            Diagnostic::new(
                Span::call_site(),
                "`#[round_off]` applies to functions only",
            )
            .help("put it on each function or method that needs a threshold")
        })?;
        match last.and_then(|last| last.into_iter().next()) {
            Some(TokenTree::Group(body)) => Ok(Self {
                visibility,
                signature,
                attributes,
                head,
                body,
            }),
            _ => Err(Diagnostic::new(
                signature.ident.span(),
                "this function has no body to analyze",
            )
            .help("put `#[round_off(..., name = _)]` on its implementations")),
        }
    }

    /// The signature and the body.
    pub fn code(&self) -> TokenStream {
        let Self {
            signature, body, ..
        } = self;
        quote!(#signature #body)
    }

    /// The statements of the body.
    pub fn block(&self) -> Result<Block, Diagnostic> {
        let (_, statements) = self.split_body();
        check_nesting(statements.clone())?;
        let brace_token = syn::token::Brace(self.body.span());
        Ok(Block {
            brace_token,
            stmts: Block::parse_within.parse2(statements)?,
        })
    }

    /// Whether it has a doc comment above it.
    pub fn has_documentation(&self) -> bool {
        let is_text =
            |meta: &syn::Meta| meta.path().is_ident("doc") && meta.require_name_value().is_ok();
        self.attributes
            .iter()
            .any(|attribute| is_text(&attribute.meta))
    }

    /// The attributes that the const needs as well.
    pub fn shared_attributes(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes
            .iter()
            .filter(|attribute| match attribute.meta.require_list() {
                Ok(list) if list.path.is_ident("doc") => list.tokens.to_string() == "hidden",
                _ => attribute.path().is_ident("cfg"),
            })
    }

    /// The function with `doc` after its own documentation and `checks` before its own statements.
    pub fn emit(&self, doc: &str, checks: &TokenStream) -> TokenStream {
        let Self {
            attributes, head, ..
        } = self;
        // The space is the one after `///`, which rustdoc strips only if every line has it.
        let doc = doc.lines().map(|line| format!(" {line}"));
        let mut body = self.body.clone();
        if !checks.is_empty() {
            body = Group::new(Delimiter::Brace, self.body_after(checks));
            body.set_span(self.body.span());
        }
        quote!(#(#attributes)* #(#[doc = #doc])* #(#head)* #body)
    }

    /// The inside of the body, with `checks` before the statements.
    ///
    /// The compiler forgets the invisible brackets around a `macro_rules!` fragment once a macro has
    /// taken them out of their stream, and `x * $sum` would change its meaning. So a stream that has
    /// any is passed on whole.
    fn body_after(&self, checks: &TokenStream) -> TokenStream {
        let (body, whole) = (&self.body, self.body.stream());
        let (inner_attributes, statements) = self.split_body();
        let is_fragment = |token| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None);
        if inner_attributes.is_empty() {
            quote!(#checks #whole)
        } else if whole.into_iter().any(is_fragment) {
            quote!(#checks #body)
        } else {
            quote!(#(#inner_attributes)* #checks #statements)
        }
    }

    /// The body's inner attributes, and the rest of it.
    fn split_body(&self) -> (Vec<TokenTree>, TokenStream) {
        let mut tokens: Vec<TokenTree> = self.body.stream().into_iter().collect();
        let is_attribute = |tokens: &&[TokenTree]| {
            matches!(tokens, [TokenTree::Punct(hash), TokenTree::Punct(bang), _]
                if hash.as_char() == '#' && bang.as_char() == '!')
        };
        let attributes = tokens.chunks(3).take_while(is_attribute).count();
        let statements = tokens.split_off(3 * attributes).into_iter().collect();
        (tokens, statements)
    }
}

/// `tokens` without the invisible brackets that `macro_rules!` puts around an `$item` or a `$block`.
fn ungrouped(tokens: TokenStream) -> TokenStream {
    let mut trees = tokens.clone().into_iter();
    match (trees.next(), trees.next()) {
        (Some(TokenTree::Group(group)), None) if group.delimiter() == Delimiter::None => {
            ungrouped(group.stream())
        }
        _ => tokens,
    }
}
