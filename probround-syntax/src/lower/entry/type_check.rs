//! Has the compiler check that `args` makes arguments that the function takes.

use crate::diagnostic::Extent;
use crate::gather::Gather;
use crate::options::Args;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned, ToTokens};
use syn::{FnArg, ReceiverKind, Signature, Type};

/// A statement for the function's body. It only declares a closure in a constant, so it adds no
/// run-time code and cannot reach the parameters.
///
/// `draws` is the number of the maker's parameters. A type that mentions one of `generics` is left
/// unchecked, since the maker may give the one instance that the const speaks of.
pub(super) fn statement(
    args: &Args,
    draws: usize,
    signature: &Signature,
    generics: &[&str],
) -> TokenStream {
    let maker = &args.maker;
    // Lints skip this as the work of a macro, and errors show it at the end of the option, where a
    // suggestion such as `.to_vec()` belongs.
    let span = Span::mixed_site().located_at(Extent::of(maker).end);
    let (mut patterns, mut checks) = (Vec::new(), Vec::new());
    for (index, input) in signature.inputs.iter().enumerate() {
        let name = format_ident!("_made{index}", span = span);
        let (ty, lent) = parameter_type(input);
        if mentions(ty.clone(), generics) {
            patterns.push(quote!(_));
            continue;
        }
        let mutability = (lent.last() == Some(&true)).then(|| quote_spanned!(span=> mut));
        patterns.push(quote!(#mutability #name));
        let borrows = lent.iter().map(|is_mutable| match is_mutable {
            true => quote_spanned!(span=> &mut),
            false => quote_spanned!(span=> &),
        });
        checks.push(quote_spanned!(span=> let _: #ty = #(#borrows)* #name;));
    }
    let pattern = match &patterns[..] {
        [only] => only.clone(),
        _ => quote_spanned!(span=> (#(#patterns),*)),
    };
    let drawn = (0..draws).map(|index| format_ident!("D{index}")).gather();
    quote_spanned! {span=>
        const {
            let _ = || {
                fn probround_args<R, #(#drawn),*>(_: impl ::core::ops::FnOnce(#(#drawn),*) -> R) -> R {
                    ::core::unreachable!()
                }
                let #pattern = probround_args(#maker);
                #(#checks)*
            };
        };
    }
}

/// The type, and whether each of the references around it is mutable, outermost first.
fn parameter_type(input: &FnArg) -> (TokenStream, Vec<bool>) {
    let written = match input {
        FnArg::Typed(typed) => &*typed.ty,
        FnArg::Receiver(receiver) => match &receiver.kind {
            ReceiverKind::Typed(_, ty) => ty,
            ReceiverKind::Reference(_, _, mutability) => {
                return (quote!(&#mutability Self), vec![mutability.is_some()])
            }
            _ => return (quote!(Self), Vec::new()),
        },
    };
    let (mut ty, mut lent, mut references) = (written, Vec::new(), TokenStream::new());
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            // A named lifetime is left out, since the value that is lent is a local one.
            Type::Reference(reference) => {
                let mutability = reference.mutability;
                lent.push(mutability.is_some());
                references.extend(quote!(&#mutability));
                &reference.elem
            }
            _ => break,
        };
    }
    ty.to_tokens(&mut references);
    (references, lent)
}

fn mentions(tokens: TokenStream, generics: &[&str]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == "impl" || generics.iter().any(|generic| name == generic),
        TokenTree::Group(group) => mentions(group.stream(), generics),
        _ => false,
    })
}
