//! Expands the macros that are called inside a function.

use super::Names;
use crate::scope::tokens::symbol::BRACE;
use crate::scope::tokens::{inside, link, plain, Kind, Token};
use crate::scope::{Definition, Scope};
use proc_macro2::{Span, TokenStream};

impl<'a> Names<'a> {
    /// The output of a call in `scope`, unless that is not certain. Its own tokens are at `span`, and
    /// its variables have `mark`. `work` is how many more tokens may be looked at or written.
    pub fn expand(
        &self,
        (scope, rules): (&Scope<'a>, &Definition<'a>),
        (arguments, span): (&TokenStream, Span),
        mark: usize,
        work: &mut usize,
    ) -> Option<TokenStream> {
        let (arguments, place) = self.read(arguments, span);
        let rules = self.codebase.entry_of(rules.item)?;
        let output = self
            .index()
            .output(rules, &arguments, (mark, Some(place)), work)?;
        self.written(scope, output, place)
    }

    /// What `cfg!` gives for these arguments.
    pub fn cfg(&self, scope: &Scope<'a>, arguments: &TokenStream) -> Option<bool> {
        let (from, (predicate, _)) = (self.anchor(scope), self.read(arguments, Span::call_site()));
        let (index, mut conditions) = (&mut *self.index(), Vec::new());
        let holds = index.evaluate(index.crate_of(from), &plain(&predicate), &mut conditions);
        self.note(&conditions);
        holds
    }

    /// The output of `cfg_select!`.
    pub fn select(
        &self,
        scope: &Scope<'a>,
        arguments: &TokenStream,
        span: Span,
    ) -> Option<TokenStream> {
        let (from, (arms, place)) = (self.anchor(scope), self.read(arguments, span));
        let (krate, mut conditions) = (self.index().crate_of(from), Vec::new());
        let output = self.index().selected(krate, &arms, &mut conditions)?;
        self.note(&conditions);
        self.written(scope, output, place)
    }

    /// The expression that `include!` gives.
    pub fn include(
        &self,
        scope: &Scope<'a>,
        arguments: &TokenStream,
        span: Span,
    ) -> Option<TokenStream> {
        let (from, (path, place)) = (self.anchor(scope), self.read(arguments, span));
        let output = self.index().included_expression(from, &plain(&path))?;
        self.written(scope, output, place)
    }

    /// The tokens of a call's arguments, and a blank one at `span`.
    fn read(&self, arguments: &TokenStream, span: Span) -> (Vec<Token>, Token) {
        let spans = &mut *self.codebase.spans.borrow_mut();
        (
            spans.read(arguments.clone(), &mut self.index().symbols),
            spans.token_at(span),
        )
    }

    /// The output of a call in `scope`, configured as the statements of a block.
    fn written(
        &self,
        scope: &Scope<'a>,
        mut output: Vec<Token>,
        place: Token,
    ) -> Option<TokenStream> {
        output.insert(0, place.with(Kind::Open, BRACE));
        output.push(place.closer());
        link(&mut output);
        let (from, mut conditions) = (self.anchor(scope), Vec::new());
        let index = &mut *self.index();
        let output = index.configured(index.crate_of(from), &output, &mut conditions)?;
        self.note(&conditions);
        self.codebase
            .spans
            .borrow_mut()
            .write(inside(&output, 0), &index.symbols)
    }
}
