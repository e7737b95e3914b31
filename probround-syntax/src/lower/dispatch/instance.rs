//! Reads the signature of a function, for the generic arguments of one call.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::context::Context;
use crate::lower::values::ty::Ty;
use syn::{Block, FnArg, ReceiverKind, Signature};

/// A function with types for its generic parameters, some of which may still be holes.
pub(crate) struct Instance<'a> {
    pub signature: &'a Signature,
    pub body: &'a Block,
    pub context: Context<'a>,
    pub parameters: Vec<Ty<'a>>,
    /// The arguments of its own generic parameters.
    pub generics: Vec<Ty<'a>>,
    /// Whether its signature has an associated type of a type that is not known yet.
    pub is_open: bool,
}

impl<'a> Machine<'a> {
    /// Reads the signature of a function, in the `context` of where it is written.
    pub fn instance(
        &mut self,
        signature: &'a Signature,
        body: &'a Block,
        mut context: Context<'a>,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Instance<'a>> {
        if signature.asyncness.is_some() {
            return self.refuse(
                "`async` functions are not supported",
                "move the arithmetic to a plain function",
            );
        }
        let generics = context.instantiate(&signature.generics, arguments);
        context.function = Some((signature, body));
        let mut instance = Instance {
            signature,
            body,
            context,
            parameters: Vec::new(),
            generics,
            is_open: false,
        };
        self.read_signature(&mut instance)?;
        Ok(instance)
    }

    pub(crate) fn read_signature(&mut self, instance: &mut Instance<'a>) -> Run<'a, ()> {
        let was_open = std::mem::take(&mut self.has_open_projection);
        self.reading(instance.context.clone(), |this| {
            let signature = instance.signature;
            this.check_bounds(&signature.generics);
            instance.parameters = signature
                .inputs
                .iter()
                .map(|input| this.parameter_type(input))
                .try_gather()?;
            this.context.returns = this.return_type(&signature.output)?;
            instance.context = this.context.clone();
            Ok(())
        })?;
        instance.is_open = std::mem::replace(&mut self.has_open_projection, was_open);
        Ok(())
    }

    pub(crate) fn parameter_type(&mut self, input: &'a FnArg) -> Run<'a, Ty<'a>> {
        let receiver = match input {
            FnArg::Typed(typed) => {
                return self
                    .unconditional(&typed.attrs)
                    .and_then(|()| self.ty(&typed.ty))
            }
            FnArg::Receiver(receiver) => receiver,
        };
        let own = self.context.generic("Self").cloned().unwrap_or(Ty::Any);
        match &receiver.kind {
            ReceiverKind::Reference(_, _, mutability) => Ok(own.reference(mutability.is_some())),
            ReceiverKind::Typed(_, ty) => self.ty(ty),
            _ => Ok(own),
        }
    }
}
