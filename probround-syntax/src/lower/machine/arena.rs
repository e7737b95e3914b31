//! Keeps the syntax that is made while the function runs, for as long as its own.

use crate::lower::values::at::address;
use crate::scope::Table;
use std::cell::OnceCell;
use syn::{Expr, ExprPath, Ident, Path};

/// A list that only grows.
#[derive(Default)]
pub(crate) struct Arena(OnceCell<Box<(Expr, Arena)>>);

impl Drop for Arena {
    /// A loop, since the list may be too long to drop by recursion.
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut node) = next {
            next = node.1 .0.take();
        }
    }
}

/// The syntax in an [`Arena`], by the address of what it was made from.
pub(crate) struct Made<'a> {
    end: &'a Arena,
    by_source: Table<&'a Expr>,
}

impl<'a> Made<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        Self {
            end: arena,
            by_source: Table::default(),
        }
    }

    pub fn get<T>(&self, source: &T) -> Option<&'a Expr> {
        self.by_source.get(&address(source)).copied()
    }

    pub fn get_or_make<T>(
        &mut self,
        source: &T,
        make: impl FnOnce() -> Option<Expr>,
    ) -> Option<&'a Expr> {
        if let Some(expr) = self.get(source) {
            return Some(expr);
        }
        let made = make()?;
        let (expr, end) = &**self
            .end
            .0
            .get_or_init(|| Box::new((made, Arena::default())));
        self.end = end;
        self.by_source.insert(address(source), expr);
        Some(expr)
    }

    /// `name` as a path.
    pub fn path_of(&mut self, name: &Ident) -> Option<&'a Path> {
        let make = || {
            Some(Expr::Path(ExprPath {
                attrs: Vec::new(),
                qself: None,
                path: name.clone().into(),
            }))
        };
        match self.get_or_make(name, make)? {
            Expr::Path(expr) => Some(&expr.path),
            _ => None,
        }
    }
}
