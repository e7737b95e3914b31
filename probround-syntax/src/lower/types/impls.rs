//! Finds the `impl`s in source that may make a bound hold.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::context::Context;
use crate::lower::values::shape::Adt;
use crate::lower::values::traits::{Bound, Fit, Trait};
use crate::lower::values::ty::Ty;
use crate::scope::{Definition, Head, Impl, Reach};
use std::rc::Rc;

/// Bounds that are checked for the sake of another, inside each other. Past it the answer is unknown.
const DEEPEST: usize = 10;

/// The `impl`s that are not ruled out, and whether one certainly applies. It is then the only one.
#[derive(Clone)]
pub(crate) struct Selection<'a> {
    pub impls: Rc<[Impl<'a>]>,
    pub fit: Fit,
}

impl<'a> Machine<'a> {
    pub fn impls_for(&mut self, bound: &Bound<'a>) -> Run<'a, Selection<'a>> {
        let unknown = |fit| Selection {
            impls: Rc::new([]),
            fit,
        };
        let is_defined = |ty: &Ty<'a>| matches!(ty.peeled().0, Ty::Adt(Adt::Defined(_), _));
        // By the orphan rule, source can implement a library's trait only with a type of its own.
        if !matches!(bound.of, Trait::Defined(_)) && !bound.types.iter().any(is_defined) {
            return Ok(unknown(Fit::No));
        }
        if bound.types[0].peeled().0.is_unknown() || self.solving == DEEPEST {
            return Ok(unknown(Fit::Maybe));
        }
        let key = match bound.of.address() {
            0 => None,
            question => self.key(question, &bound.types),
        };
        if let Some(known) = key
            .as_ref()
            .and_then(|key| self.known.selections.get(key.as_str()))
        {
            return Ok(known.clone());
        }
        self.solving += 1;
        let selection = self.nested(self.at, |this| this.search_impls(bound));
        self.solving -= 1;
        let selection = selection?;
        // Deep down, doubt may come from the limit alone.
        if let Some(key) = key.filter(|_| selection.fit != Fit::Maybe || self.solving < DEEPEST / 2)
        {
            self.known.selections.insert(key, selection.clone());
        }
        Ok(selection)
    }

    fn search_impls(&mut self, bound: &Bound<'a>) -> Run<'a, Selection<'a>> {
        let own = self.head(&bound.types[0]);
        let argument = bound.types.get(1).map_or(Head::Any, |ty| self.head(ty));
        let (of, mut impls, mut tried) = (bound.of.meaning(), Vec::new(), Vec::new());
        for reach in [Reach::Near, Reach::All] {
            let near = tried.len();
            for block in self.known.names.trait_impls(&of, [&own, &argument], reach) {
                if tried[..near].contains(&std::ptr::from_ref(block.header)) {
                    continue;
                }
                tried.push(std::ptr::from_ref(block.header));
                match self.try_impl(&block, &bound.types).0 {
                    // No second `impl` can apply, unless the value stands for a box or a `dyn`.
                    Fit::Yes if !self.is_disguised => {
                        let (impls, fit) = (Rc::new([block]), Fit::Yes);
                        return Ok(Selection { impls, fit });
                    }
                    Fit::No => {}
                    fit => impls.push((block, fit)),
                }
            }
        }
        self.spend(0)?;
        let fit = match &impls[..] {
            [] if self.hidden_impl(bound).is_none() => Fit::No,
            [(_, fit)] => *fit,
            _ => Fit::Maybe,
        };
        let impls = impls.into_iter().map(|(block, _)| block).gather().into();
        Ok(Selection { impls, fit })
    }

    /// Why code that is out of sight may hold an `impl` for the bound.
    pub fn hidden_impl(&self, bound: &Bound<'a>) -> Option<String> {
        let mut involved: Vec<&Definition<'a>> = Vec::new();
        for ty in &bound.types {
            if let Ty::Adt(Adt::Defined(definition), _) = ty.peeled().0 {
                involved.push(definition);
            }
        }
        if let Trait::Defined(definition) = &bound.of {
            involved.push(definition);
        }
        involved
            .into_iter()
            .find_map(|own| self.known.names.hidden_impls(own))
    }

    /// Whether the block is for these types (`Self`, then the trait's arguments) and has its own
    /// bounds met, and the context inside it. Nothing is recorded of `types`.
    pub fn try_impl(&mut self, block: &Impl<'a>, types: &[Ty<'a>]) -> (Fit, Context<'a>) {
        let mut context = self.context_of(&block.scope, "an `impl` header".to_owned());
        let own = context.open(block, &[]);
        context.define("Self".to_owned(), types[0].clone());
        let was_matching = std::mem::replace(&mut self.is_matching, true);
        let fit = self.reading(context.clone(), |this| {
            let pattern = this.ty(&block.header.self_ty)?;
            let mut fit = this.matches(&pattern, &types[0], &own)?;
            if fit != Fit::No {
                for (pattern, actual) in this
                    .implemented(block, &types[0])?
                    .iter()
                    .zip(types)
                    .skip(1)
                {
                    fit = fit.min(this.matches(pattern, actual, &own)?);
                }
            }
            if fit != Fit::No {
                fit = fit.min(this.bounds_hold(&block.header.generics, &own)?);
            }
            Ok(fit)
        });
        self.is_matching = was_matching;
        (fit.unwrap_or(Fit::Maybe), context)
    }

    /// `own`, then the arguments of the trait that the block implements. Its context is current.
    fn implemented(&mut self, block: &Impl<'a>, own: &Ty<'a>) -> Run<'a, Vec<Ty<'a>>> {
        match &block.header.trait_ {
            Some((path, _)) => Ok(self.bound(path, own.clone())?.types),
            None => Ok(vec![own.clone()]),
        }
    }

    /// Records that the block is the one for these types, and gives the context inside it.
    pub fn confirm(
        &mut self,
        block: &Impl<'a>,
        types: &[Ty<'a>],
        mut context: Context<'a>,
    ) -> Run<'a, Context<'a>> {
        let own = self.enter_impl(&mut context, block, &[])?;
        let header = Context {
            scope: block.scope.clone(),
            ..context.clone()
        };
        self.reading(header, |this| {
            this.equate(&own, &types[0])?;
            for (written, actual) in this.implemented(block, &own)?.iter().zip(types).skip(1) {
                this.equate(written, actual)?;
            }
            this.infer_from_bounds(&block.header.generics)
        })?;
        Ok(context)
    }

    /// Adds `Self` and the generic parameters of an `impl` block to `context`, and returns `Self`.
    pub fn enter_impl(
        &mut self,
        context: &mut Context<'a>,
        block: &Impl<'a>,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        context.open(block, arguments);
        let header = Context {
            scope: block.scope.clone(),
            ..context.clone()
        };
        let (own, unseen) = self.reading(header, |this| {
            this.check_bounds(&block.header.generics);
            let own = this.ty(&block.header.self_ty)?;
            Ok((own, this.context.unseen_bound.clone()))
        })?;
        context.unseen_bound = unseen;
        context.define("Self".to_owned(), own.clone());
        Ok(own)
    }

    /// The one `impl` in source that can make the bound hold, given that the code compiles.
    pub fn sole_impl(&mut self, bound: &Bound<'a>) -> Run<'a, Option<Impl<'a>>> {
        let selection = self.impls_for(bound)?;
        let [block] = &selection.impls[..] else {
            return Ok(None);
        };
        let is_alone = selection.fit == Fit::Yes
            || (self.hidden_impl(bound).is_none() && self.built_in(bound)? == Fit::No);
        Ok(is_alone.then(|| block.clone()))
    }
}
