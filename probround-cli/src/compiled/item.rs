//! Finds an annotated function among the tokens of its file, with the `impl` or trait around it.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Item, ItemFn, ItemImpl, ItemTrait};

use super::tokens::{is, is_group, trees};

pub struct Function {
    /// With an empty body.
    pub head: ItemFn,
    pub body: TokenTree,
    pub owner: Owner,
    /// The end of the function, or of its owner: a place where an item can name it.
    pub item_end: usize,
}

pub enum Owner {
    None,
    /// With no items.
    Impl(Box<ItemImpl>),
    Trait(Box<ItemTrait>),
}

impl Function {
    /// The function whose name starts at this byte.
    pub fn at(tokens: &[TokenTree], offset: usize) -> Option<Self> {
        let holder = |tokens: &[TokenTree]| {
            tokens
                .iter()
                .position(|token| token.span().byte_range().contains(&offset))
        };
        let (mut outer, mut level) = (None, tokens.to_vec());
        let name = loop {
            let at = holder(&level)?;
            let TokenTree::Group(group) = &level[at] else {
                break at;
            };
            let inside = trees(group.stream());
            outer = Some((std::mem::replace(&mut level, inside), at));
        };
        let body = (name..level.len()).find(|&at| is_body(&level, at))?;
        let Item::Fn(head) = item(&level, body, false)? else {
            return None;
        };
        let end = |token: &TokenTree| token.span().byte_range().end;
        let owner = outer.and_then(|(tokens, at)| {
            let owner = match item(&tokens, at, false)? {
                Item::Impl(header) => Owner::Impl(Box::new(header)),
                Item::Trait(_) => match item(&tokens, at, true)? {
                    Item::Trait(whole) => Owner::Trait(Box::new(whole)),
                    _ => return None,
                },
                _ => return None,
            };
            Some((owner, end(&tokens[at])))
        });
        let (owner, item_end) = owner.unwrap_or((Owner::None, end(&level[body])));
        Some(Function {
            head,
            body: level[body].clone(),
            owner,
            item_end,
        })
    }

    pub fn end(&self) -> usize {
        self.body.span().byte_range().end
    }

    /// The `cfg` attributes of the function and its owner, as text.
    pub fn conditions(&self) -> String {
        let outer: &[Attribute] = match &self.owner {
            Owner::None => &[],
            Owner::Impl(header) => &header.attrs,
            Owner::Trait(whole) => &whole.attrs,
        };
        conditions(outer) + &conditions(&self.head.attrs)
    }
}

pub fn conditions(attributes: &[Attribute]) -> String {
    let conditions = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg"));
    conditions
        .map(|attribute| format!("#[{}]", text(&attribute.meta)))
        .collect()
}

pub fn text(tokens: &dyn ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

/// Whether the token is the braces that end an item. In `Table<{ N }>` they are not.
fn is_body(tokens: &[TokenTree], at: usize) -> bool {
    is_group(&tokens[at], Delimiter::Brace)
        && !tokens
            .get(at + 1)
            .is_some_and(|next| is(next, ">") || is(next, ","))
}

/// The item that ends in the braces at `body`, with or without what they hold.
pub fn item(tokens: &[TokenTree], body: usize, is_whole: bool) -> Option<Item> {
    let start = (0..body)
        .rfind(|&at| is(&tokens[at], ";") || is_body(tokens, at))
        .map_or(0, |end| end + 1);
    let braces = match is_whole {
        true => tokens[body].clone(),
        false => Group::new(Delimiter::Brace, TokenStream::new()).into(),
    };
    // As a file, since inner attributes may come first.
    let file = syn::parse2::<syn::File>(
        tokens[start..body]
            .iter()
            .cloned()
            .chain([braces])
            .collect(),
    );
    file.ok()?.items.pop()
}
