//! Where the annotated function stands.

use super::{outside_impl, Impl, Names};
use crate::scope::codebase::Parsed;
use crate::scope::index::{EntryId, Index, Kind};
use crate::scope::source_file::{has_code, narrow};
use crate::scope::tokens::convert::fingerprint;
use crate::scope::tokens::mentions;
use crate::scope::tokens::symbol::{Symbol, CFG, CFG_ATTR};
use crate::scope::{Definition, Scope};
use quote::quote;
use syn::{Block, Item, Signature};

pub(super) struct Home {
    /// The function, or else a place of which as much is known.
    pub anchor: EntryId,
    /// The function, or one of several that the same macro writes.
    pub function: Option<EntryId>,
    /// Whether its name is at its position, which it need not be in an editor.
    has_source: bool,
    /// Whether a macro writes the function, or has it among its arguments.
    is_generated: bool,
}

impl<'a> Names<'a> {
    pub(super) fn home(&self) -> &Home {
        self.home.get_or_init(|| {
            let index = &mut *self.index();
            self.find(index).unwrap_or_else(|| Home {
                anchor: index.nowhere(self.file.krate, None),
                function: None,
                has_source: false,
                is_generated: true,
            })
        })
    }

    fn find(&self, index: &mut Index) -> Option<Home> {
        let offset = self.file.offset(index, self.position?)?;
        let written = index.files[self.file.file].text.as_ref()?[offset..].trim_start_matches("r#");
        if self.function.is_ascii() && !written.starts_with(&self.function) {
            return None;
        }
        let name = index.symbols.name(&self.function);
        let twins = index.functions_at(self.file.krate, self.file.file, offset);
        let mut functions = twins.functions;
        functions.retain(|&id| index.entries[id].name == name);
        if functions.is_empty() && twins.writer.is_none() {
            return None;
        } else if let (Some((signature, body)), 2..) = (self.code, functions.len()) {
            let code = self
                .codebase
                .spans
                .borrow_mut()
                .read(quote!(#signature #body), &mut index.symbols);
            let code = fingerprint(&code, &index.symbols);
            narrow(&mut functions, &mut |id| has_code(index, id, &code));
        }
        let region = |id: EntryId| index.entries[id].region;
        let anchor = match functions[..] {
            [first, ..] if functions.iter().all(|&id| region(id) == region(first)) => first,
            // Methods of several types may read alike. Then only what is around their blocks is known.
            [first, ..]
                if functions.iter().all(|&id| {
                    outside_impl(index, region(id)) == outside_impl(index, region(first))
                }) =>
            {
                match index.kind_of(region(first)) {
                    Kind::Impl => index.regions[region(first)].owner,
                    _ => first,
                }
            }
            _ => index.nowhere(self.file.krate, None),
        };
        let function = functions.first().copied();
        Some(Home {
            anchor,
            function,
            has_source: true,
            is_generated: twins.writer.is_some()
                || function.is_none_or(|id| index.is_generated(id)),
        })
    }

    /// Whether the function was found in its file.
    pub fn has_source(&self) -> bool {
        self.home().has_source
    }

    /// Whether a macro may have written the function, so that one spelling can name two variables.
    pub fn may_be_generated(&self) -> bool {
        self.home().is_generated
    }

    /// Whether `scope`, the blocks being run aside, is that of the annotated function.
    pub fn is_home(&self, mut scope: &Scope<'a>) -> bool {
        while let Scope::Block(block) = scope {
            scope = &block.1;
        }
        let (anchors, index) = ([self.anchor(scope), self.home().anchor], self.index());
        let [own, home] = anchors.map(|anchor| outside_impl(&index, index.entries[anchor].region));
        own == home
    }

    /// The item of this kind whose braces hold the annotated function.
    fn owner(&self, kind: Kind) -> Option<EntryId> {
        let (anchor, index) = (self.home().anchor, self.index());
        let owner = index.regions[index.entries[anchor].region].owner;
        (index.entries[owner].kind == kind).then_some(owner)
    }

    /// The `impl` block that holds the annotated function.
    pub fn own_impl(&self) -> Option<Impl<'a>> {
        self.block(self.owner(Kind::Impl)?)
    }

    /// The trait that holds the annotated function.
    pub fn own_trait(&self) -> Option<Definition<'a>> {
        self.definition(self.owner(Kind::Trait)?).ok()
    }

    /// What a `$crate` among the function's own tokens stands for.
    pub(super) fn dollar_crate(&self) -> Option<Symbol> {
        let function = self.home().function?;
        self.index().dollar_crate(function)
    }

    /// The annotated function's code, less what `cfg` leaves out.
    pub fn configured(
        &self,
        signature: &'a Signature,
        body: &'a Block,
    ) -> (&'a Signature, &'a Block) {
        match self.configure(signature, body) {
            Some(Item::Fn(function)) => (&function.sig, &function.block),
            _ => (signature, body),
        }
    }

    fn configure(&self, signature: &Signature, body: &Block) -> Option<&'a Item> {
        let (home, index) = (self.home(), &mut *self.index());
        if !home.is_generated && !index.spells(home.anchor, "cfg") {
            return None;
        }
        let (mut conditions, spans) = (Vec::new(), &mut *self.codebase.spans.borrow_mut());
        let tokens = spans.read(quote!(#signature #body), &mut index.symbols);
        if !mentions(&tokens, CFG) && !mentions(&tokens, CFG_ATTR) {
            return None;
        }
        let tokens = index.configured(self.file.krate, &tokens, &mut conditions)?;
        let item = syn::parse2(spans.write(&tokens, &index.symbols)?).ok()?;
        self.note(&conditions);
        Some(&self.codebase.items.push(Parsed { item, conditions }).1.item)
    }
}
