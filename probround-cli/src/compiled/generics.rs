//! Chooses a type or a value for each generic parameter of a function that is to be called.

use probround_core::Format;
use probround_syntax::lower::Generic;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    GenericArgument, GenericParam, Generics, Ident, PathArguments, PathSegment, Type,
    TypeParamBound, WherePredicate,
};

use super::tokens::{is, trees};

/// How often a parameter's argument may lead to another parameter.
const MAX_DEPTH: usize = 8;

/// Each parameter's name, and its argument as Rust. That may mention other parameters.
#[derive(Clone, PartialEq)]
pub struct Arguments(pub Vec<(String, String)>);

/// The generics of an `impl` or trait, and of a function in it.
pub struct Parameters<'a> {
    pub lists: Vec<&'a Generics>,
    /// What the analysis took them to be.
    pub recorded: &'a [(String, Generic)],
    /// The type of a parameter of which nothing is known.
    pub float: Format,
}

impl Parameters<'_> {
    /// The arguments that the analysis had in mind.
    pub fn arguments(&self) -> Arguments {
        let parameters = self.lists.iter().flat_map(|list| &list.params);
        let arguments = parameters.filter_map(|parameter| {
            let name = name(parameter)?;
            let argument = self
                .recorded(&name.to_string())
                .unwrap_or_else(|| match parameter {
                    GenericParam::Const(constant)
                        if constant.ty.to_token_stream().to_string() == "bool" =>
                    {
                        "false".to_owned()
                    }
                    GenericParam::Const(_) => "1".to_owned(),
                    _ => self.plainest(&self.bounds(name)),
                });
            Some((name.to_string(), argument))
        });
        Arguments(arguments.collect())
    }

    pub fn recorded(&self, name: &str) -> Option<String> {
        let name = name.trim_start_matches("r#");
        match &self.recorded.iter().rfind(|(known, _)| known == name)?.1 {
            Generic::Float(format) => Some(float(*format).to_owned()),
            Generic::Const(value) => Some(format!("{{ {value} }}")),
            Generic::Other => None,
        }
    }

    /// The traits that bound a type parameter.
    pub fn bounds(&self, name: &Ident) -> Vec<&PathSegment> {
        let mut found = Vec::new();
        for list in &self.lists {
            for parameter in list
                .type_params()
                .filter(|parameter| parameter.ident == *name)
            {
                found.extend(traits(&parameter.bounds));
            }
            for predicate in list
                .where_clause
                .iter()
                .flat_map(|clause| &clause.predicates)
            {
                match predicate {
                    WherePredicate::Type(bound) if matches!(&bound.bounded_ty, Type::Path(ty) if ty.path.is_ident(name)) =>
                    {
                        found.extend(traits(&bound.bounds));
                    }
                    _ => {}
                }
            }
        }
        found
    }

    /// The type of an argument, as far as the call cannot infer it: where it is `impl Trait`.
    pub fn annotation(&self, ty: &Type) -> String {
        match ty {
            Type::ImplTrait(bounded) => self.plainest(&traits(&bounded.bounds).collect::<Vec<_>>()),
            Type::Reference(reference) => format!(
                "&{} {}",
                reference.mutability.to_token_stream(),
                self.annotation(&reference.elem)
            ),
            Type::Paren(inner) => self.annotation(&inner.elem),
            Type::Slice(slice) => format!("[{}]", self.annotation(&slice.elem)),
            _ => "_".to_owned(),
        }
    }

    /// The plainest type with these bounds, which is the one that the analysis describes.
    fn plainest(&self, bounds: &[&PathSegment]) -> String {
        let by_bound = |bound: &&PathSegment| {
            let PathArguments::AngleBracketed(list) = &bound.arguments else {
                return None;
            };
            let inner = match list.args.first()? {
                GenericArgument::Type(ty) => ty.to_token_stream(),
                GenericArgument::AssocType(binding) => binding.ty.to_token_stream(),
                _ => return None,
            };
            Some(match &*bound.ident.to_string() {
                "Into" => inner.to_string(),
                "AsRef" | "Borrow" => format!("&{inner}"),
                "AsMut" | "BorrowMut" => format!("&mut {inner}"),
                "IntoIterator" => format!("__probround::Vec<{inner}>"),
                name if name.ends_with("Iterator") => format!("__probround::IntoIter<{inner}>"),
                _ => return None,
            })
        };
        bounds
            .iter()
            .find_map(by_bound)
            .unwrap_or_else(|| float(self.float).to_owned())
    }
}

impl Arguments {
    /// The code with each parameter replaced by its argument, and each lifetime by any `lifetime`.
    pub fn fill(&self, code: &str, lifetime: Option<&str>) -> String {
        self.filled(code.parse().unwrap_or_default(), lifetime, MAX_DEPTH)
    }

    fn filled(&self, code: TokenStream, lifetime: Option<&str>, depth: usize) -> String {
        let (tokens, mut text) = (trees(code), String::new());
        let is_at = |at: usize, mark| tokens.get(at).is_some_and(|token| is(token, mark));
        for (at, token) in tokens.iter().enumerate() {
            let before = |count: usize, mark| is_at(at.wrapping_sub(count), mark);
            let argument = self.0.iter().rfind(|(name, _)| is(token, name));
            // In `Self::T` and `Item = T`, the first name is no parameter.
            let argument = argument.filter(|_| {
                depth > 0 && !(before(1, ":") && before(2, ":")) && !is_at(at + 1, "=")
            });
            match (token, argument) {
                (TokenTree::Group(group), _) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::Bracket => ("[", "]"),
                        _ => ("(", ")"),
                    };
                    text += &format!(
                        "{open}{}{close}",
                        self.filled(group.stream(), lifetime, depth)
                    );
                }
                (TokenTree::Punct(mark), _) if mark.spacing() == proc_macro2::Spacing::Joint => {
                    text.push(mark.as_char())
                }
                _ if before(1, "'") && !is(token, "static") => {
                    text += &format!("{} ", lifetime.unwrap_or(&token.to_string()))
                }
                (_, Some((_, argument))) => {
                    let argument =
                        self.filled(argument.parse().unwrap_or_default(), lifetime, depth - 1);
                    text += &if is_at(at + 1, ":") && is_at(at + 2, ":") {
                        format!("<{argument}>")
                    } else {
                        argument
                    };
                }
                _ => text += &format!("{token} "),
            }
        }
        text
    }
}

/// The name of a type or const parameter.
pub fn name(parameter: &GenericParam) -> Option<&Ident> {
    match parameter {
        GenericParam::Type(parameter) => Some(&parameter.ident),
        GenericParam::Const(parameter) => Some(&parameter.ident),
        GenericParam::Lifetime(_) => None,
    }
}

/// Spelt so that a module named `f32` cannot hide it.
pub fn float(format: Format) -> &'static str {
    if format == Format::F32 {
        "__probround::f32"
    } else {
        "__probround::f64"
    }
}

fn traits<'a>(
    bounds: impl IntoIterator<Item = &'a TypeParamBound>,
) -> impl Iterator<Item = &'a PathSegment> {
    bounds.into_iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) => bound.path.segments.last(),
        _ => None,
    })
}
