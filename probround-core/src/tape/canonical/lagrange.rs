//! Lagrange's identity, `|u × v|² = |u|² |v|² - (u·v)²`, which gives a cross product the facts of a cosine.

use super::build::Builder;
use super::{Atom, Factor, Ratio, Term};

/// The most sums that get a second form.
const MOST_IDENTITIES: usize = 8;

/// `uᵢvⱼ + sign uⱼvᵢ`, as its two pairs of atoms.
struct Minor {
    pairs: [[usize; 2]; 2],
    sign: Ratio,
}

impl Builder<'_> {
    /// Gives each squared length of a cross product its second form.
    pub fn add_identities(&mut self) {
        for atom in 0..self.form.atoms.len() {
            if self.form.identities.len() < MOST_IDENTITIES {
                let form = self.minors(atom).and_then(|minors| self.gram(&minors));
                self.form.identities.extend(form.map(|form| (atom, form)));
            }
        }
    }

    /// The three numbers of whose squares `atom` is the sum, if each is a minor.
    fn minors(&self, atom: usize) -> Option<[Minor; 3]> {
        let terms_of = |atom: usize| match &self.form.atoms[atom] {
            Atom::Sum(terms) => Some(&**terms),
            _ => None,
        };
        let pair = |term: &Term| match *term.factors {
            [a, b] if term.coefficient.abs() == Ratio::ONE => {
                Some([self.form.plain(&[a])?, self.form.plain(&[b])?])
            }
            _ => None,
        };
        let minor = |square: &Term| {
            let [Factor {
                atom,
                halves: 4,
                is_signed: false,
            }] = *square.factors
            else {
                return None;
            };
            let [a, b] = terms_of(atom).filter(|_| square.coefficient == Ratio::ONE)? else {
                return None;
            };
            Some(Minor {
                pairs: [pair(a)?, pair(b)?],
                sign: a.coefficient.times(b.coefficient)?,
            })
        };
        let [x, y, z] = terms_of(atom)? else {
            return None;
        };
        Some([minor(x)?, minor(y)?, minor(z)?])
    }

    /// `|u|² |v|² - (u·v)²`, if the `minors` are those of some `u` and `v`, up to signs.
    fn gram(&mut self, minors: &[Minor; 3]) -> Option<Term> {
        let [[u0, v1], [p, q]] = minors[0].pairs;
        let mut others = minors[1].pairs.concat();
        others.retain(|atom| ![u0, v1, p, q].contains(atom));
        let [r, s] = *others else { return None };
        // Which minor is that of components `i` and `j`, and its sign.
        let find = |u: [usize; 3], v: [usize; 3], i: usize, j: usize| {
            let pairs = [[u[i], v[j]], [u[j], v[i]]].map(|[a, b]| [a.min(b), a.max(b)]);
            let is_it = |own: &Minor| own.pairs == pairs || own.pairs == [pairs[1], pairs[0]];
            minors
                .iter()
                .position(is_it)
                .map(|at| (at, minors[at].sign))
        };
        for [u1, v0, u2, v2] in [[p, q, r, s], [p, q, s, r], [q, p, r, s], [q, p, s, r]] {
            let (u, v) = ([u0, u1, u2], [v0, v1, v2]);
            let (Some((0, first)), Some((i, second)), Some((j, third))) =
                (find(u, v, 0, 1), find(u, v, 0, 2), find(u, v, 1, 2))
            else {
                continue;
            };
            // With `u·v = Σ σᵢuᵢvᵢ`, the sign in each minor is `-σᵢσⱼ`.
            if i * j != 2 || first.times(second)? != third.negated() {
                return None;
            }
            let signs = [Ratio::ONE, first.negated(), second.negated()];
            let uu = self.inner_product(u, u, [Ratio::ONE; 3])?;
            let vv = self.inner_product(v, v, [Ratio::ONE; 3])?;
            let uv = self.inner_product(u, v, signs)?;
            let terms = vec![self.times(&uu, &vv, 1)?, self.times(&uv, &uv, 1)?.negated()];
            return self.sum(terms);
        }
        None
    }

    fn inner_product(&mut self, u: [usize; 3], v: [usize; 3], signs: [Ratio; 3]) -> Option<Term> {
        let mut terms = Vec::new();
        for i in 0..3 {
            let signed = Term {
                coefficient: signs[i],
                ..self.term_of_atom(u[i])
            };
            terms.push(self.times(&signed, &self.term_of_atom(v[i]), 1)?);
        }
        self.sum(terms)
    }
}
