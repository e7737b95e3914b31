//! Bounds on quotients whose numerator is made of parts of the denominator.
//!
//! A *whole* is a sum of parts that are not negative. Each part over its whole is a *share*, and
//! the shares of a whole add up to at most 1. A term is written as a number times powers of shares,
//! and a sum of such terms is bounded by Hölder's inequality. That one rule gives `x / |v| ≤ 1`,
//! `a·b / (|a| |b|) ≤ 1`, `Σ|xᵢ| / |x| ≤ √n`, and the bound of a weighted mean.

use super::{Algebra, Floor};
use crate::numbers::interval::{add_up, div_up, greater, lesser, mul_up, Interval};
use crate::tape::canonical::{Atom, Scaled};
use std::collections::HashMap;
use std::rc::Rc;

/// `scale` times the sizes of atoms to powers. The powers are multiples of a small power of two,
/// so that arithmetic on them is exact.
#[derive(Clone)]
pub(in crate::facts) struct Size {
    pub scale: f64,
    pub powers: Vec<(usize, f64)>,
}

/// Numbers that the size of an atom is at least.
#[derive(Default)]
pub(in crate::facts) struct Whole {
    /// Each with a lower bound for its `scale`, and whether it counts in the sum that the whole is
    /// at least. A member of a maximum does not, nor does a sum whose own parts do.
    pub parts: Vec<(Size, bool)>,
    /// The parts by their last atom.
    by_atom: HashMap<usize, Vec<usize>>,
}

/// A share to a power.
struct Share {
    whole: usize,
    part: usize,
    power: f64,
}

/// How deep sums within a numerator are followed.
const MOST_DEPTH: usize = 3;

impl Size {
    /// At least the size of `term`.
    pub fn of(term: &Scaled) -> Self {
        let mut powers = Vec::with_capacity(term.factors.len() + 2);
        for factor in &term.factors {
            powers.push((factor.atom, 0.5 * f64::from(factor.halves)));
        }
        Self {
            scale: term.scale.mag(),
            powers,
        }
    }

    pub fn power_of(&self, atom: usize) -> f64 {
        let mut index = 0;
        while index < self.powers.len() {
            if self.powers[index].0 == atom {
                return self.powers[index].1;
            }
            index += 1;
        }
        0.0
    }

    fn multiply(&mut self, atom: usize, power: f64) {
        match self.powers.iter_mut().find(|own| own.0 == atom) {
            Some(own) => own.1 += power,
            None => self.powers.push((atom, power)),
        }
    }

    /// Takes a `power` of `part` out of the numerator, and as much of `whole` out of the denominator.
    fn cancel(&mut self, whole: usize, part: &Self, power: f64) {
        self.scale = mul_up(self.scale, raised(Interval::point(part.scale), -power).hi);
        self.multiply(whole, power);
        for &(atom, own) in &part.powers {
            self.multiply(atom, -own * power);
        }
    }
}

impl Whole {
    fn add(&mut self, term: &Scaled, is_counted: bool) {
        let (Some(last), true) = (term.factors.last(), term.scale.mig() > 0.0) else {
            return;
        };
        let part = Size {
            scale: term.scale.mig(),
            ..Size::of(term)
        };
        let known = self.by_atom.entry(last.atom).or_default();
        known.push(self.parts.len());
        self.parts.push((part, is_counted));
    }

    /// The positions of the parts whose last atom is `atom`.
    pub fn parts_with(&self, atom: usize) -> &[usize] {
        self.by_atom.get(&atom).map_or(&[], |parts| parts)
    }

    /// The part of which `size` holds the highest power, and that power in quarters.
    fn best_part(&self, size: &Size) -> Option<(usize, f64)> {
        let (mut best, mut most) = (None, 0.0);
        for &(atom, _) in size.powers.iter().filter(|own| own.1 != 0.0) {
            for &position in self.parts_with(atom).iter().take(16) {
                let mut power = f64::INFINITY;
                for &(atom, own) in &self.parts[position].0.powers {
                    power = lesser((4.0 * size.power_of(atom) / own).floor() / 4.0, power);
                }
                if power > most && power < f64::INFINITY {
                    (best, most) = (Some((position, power)), power);
                }
            }
        }
        best
    }
}

impl Algebra<'_> {
    /// At least the sum of `sizes`, wherever each has a value.
    pub fn most(&mut self, sizes: &[Size]) -> f64 {
        self.most_of_sum(sizes.to_vec(), MOST_DEPTH)
    }

    /// By the inequality of the means, a product of shares whose powers add up to 1 or more is at
    /// most a mean of them, so a sum of such is at most the heaviest load on one share of each
    /// whole. By that of Cauchy and Schwarz, `Σ kⱼ √shareⱼ` is at most `√Σ kⱼ²`.
    fn most_of_sum(&mut self, sizes: Vec<Size>, depth: usize) -> f64 {
        let (mut plain, mut unshared) = (0.0, 0.0);
        // For each whole: the load on each share, and on its root.
        let mut loads: Vec<(usize, Vec<[f64; 2]>)> = Vec::new();
        let is_alone = sizes.len() == 1;
        for size in sizes {
            let by_ranges = self.most_by_ranges(&size);
            let (shares, most) = self.in_shares(size, depth);
            plain = add_up(plain, lesser(most, by_ranges));
            let total: f64 = shares.iter().map(|share| share.power).sum();
            let root = shares.iter().position(|share| share.power >= 0.5);
            if is_alone || (total < 1.0 && root.is_none()) || by_ranges < 0.05 * most {
                unshared = add_up(unshared, lesser(most, by_ranges));
                continue;
            }
            for (position, share) in shares.iter().enumerate() {
                let at = loads.iter().position(|load| load.0 == share.whole);
                let at = at.unwrap_or_else(|| {
                    let count = self.whole(share.whole).parts.len();
                    loads.push((share.whole, vec![[0.0; 2]; count]));
                    loads.len() - 1
                });
                let load = &mut loads[at].1[share.part];
                if total >= 1.0 {
                    load[0] = add_up(load[0], mul_up(most, div_up(share.power, total)));
                } else if root == Some(position) {
                    load[1] = add_up(load[1], most);
                }
            }
        }
        for (_, loads) in loads {
            let (mut heaviest, mut squares) = (0.0, 0.0);
            for [load, on_root] in loads {
                heaviest = greater(load, heaviest);
                squares = add_up(squares, mul_up(on_root, on_root));
            }
            let roots = Interval::point(squares).sqrt().hi;
            unshared = add_up(unshared, add_up(heaviest, roots));
        }
        lesser(unshared, plain)
    }

    pub fn most_by_ranges(&self, size: &Size) -> f64 {
        let mut most = size.scale;
        for &(atom, power) in &size.powers {
            if power != 0.0 {
                most = mul_up(most, raised(self.sizes(atom), power).hi);
            }
        }
        most
    }

    /// The shares in `size`, and a bound on what they leave of it.
    fn in_shares(&mut self, mut size: Size, depth: usize) -> (Vec<Share>, f64) {
        if !size.powers.iter().any(|own| own.1 < 0.0) || !self.spend(1) {
            return (Vec::new(), self.most_by_ranges(&size));
        }
        let mut shares = self.take_shares(&mut size);
        let mut most = self.most_by_ranges(&size);
        if depth == 0 || !size.powers.iter().any(|own| own.1 < 0.0) {
            return (shares, most);
        }
        let unguarded = self.unguarded(&size);
        most = lesser(self.most_by_opening(size, depth), most);
        match unguarded.map(|size| self.in_shares(size, depth - 1)) {
            Some((more, less)) if less < most => {
                shares.extend(more);
                (shares, less)
            }
            _ => (shares, most),
        }
    }

    fn take_shares(&mut self, size: &mut Size) -> Vec<Share> {
        let mut shares = Vec::new();
        for index in 0..size.powers.len() {
            let atom = size.powers[index].0;
            while size.powers[index].1 < 0.0 {
                let whole = self.whole(atom);
                let Some((part, power)) = whole.best_part(size) else {
                    break;
                };
                let power = lesser(power, -size.powers[index].1);
                size.cancel(atom, &whole.parts[part].0, power);
                if whole.parts[part].1 {
                    shares.push(Share {
                        whole: atom,
                        part,
                        power,
                    });
                }
            }
        }
        shares
    }

    /// A bound on `size` in which the sums of its numerator divide its denominator among them.
    fn most_by_opening(&mut self, mut size: Size, depth: usize) -> f64 {
        let mut below = Vec::new();
        for &(atom, power) in &size.powers {
            if power < 0.0 {
                below.push((atom, power, self.whole(atom)));
            }
        }
        let form = self.form;
        let is_part = |atom| below.iter().any(|own| !own.2.parts_with(atom).is_empty());
        let mut above = Vec::new();
        for &(atom, power) in size.powers.iter().filter(|own| own.1 > 0.0) {
            if let Some(Atom::Sum(terms) | Atom::Max(terms)) = form.atoms.get(atom) {
                let mut factors = terms.iter().take(4).flat_map(|term| &term.factors);
                if factors.any(|factor| is_part(factor.atom)) && self.spend(terms.len()) {
                    above.push((atom, power, terms));
                }
            }
        }
        // Dividing by a power of two keeps the powers exact.
        let total: f64 = above.iter().map(|own| own.1).sum();
        let total = f64::from(((4.0 * total).ceil() as u32).next_power_of_two()) / 4.0;
        for &(atom, power, terms) in &above {
            let mut sizes = Vec::with_capacity(terms.len());
            for term in terms {
                let mut inner = Size::of(&form.scaled(term));
                for own in &below {
                    inner.multiply(own.0, own.1 / total);
                }
                sizes.push(inner);
            }
            let most = if let Atom::Max(_) = form.atoms[atom] {
                let second = sizes.split_off(1);
                let first = self.most_of_sum(sizes, depth - 1);
                greater(first, self.most_of_sum(second, depth - 1))
            } else {
                self.most_of_sum(sizes, depth - 1)
            };
            size.scale = mul_up(size.scale, raised(Interval::point(most), power).hi);
            size.multiply(atom, -power);
            for own in &below {
                size.multiply(own.0, -own.1 / total * power);
            }
        }
        self.most_by_ranges(&size)
    }

    /// At least `size`, with each divisor such as `max(n, 1e-8)` or `n + 1e-8` replaced by its `n`,
    /// if there is one whose `n` holds a sum. A divisor that has a floor is replaced by that.
    pub fn unguarded(&mut self, size: &Size) -> Option<Size> {
        let mut unguarded = None;
        for &(atom, power) in size.powers.iter().filter(|own| own.1 < 0.0) {
            let whole = self.whole(atom);
            let floor = self.floors.iter().find(|floor| floor.atom == atom);
            let ((Some(Floor { size: part, .. }), _) | (_, [(part, _)])) = (floor, &*whole.parts)
            else {
                continue;
            };
            let is_composite =
                |own: &(usize, f64)| !matches!(self.form.atoms[own.0], Atom::Step(_));
            if part.powers.iter().any(is_composite) {
                let size: &mut Size = unguarded.get_or_insert_with(|| size.clone());
                size.cancel(atom, part, -power);
            }
        }
        unguarded
    }

    /// What the size of `atom` is known to be at least.
    pub fn whole(&mut self, atom: usize) -> Rc<Whole> {
        if let Some(whole) = &self.wholes[atom] {
            return whole.clone();
        }
        let range = self.range_of_atom(atom);
        let sign = Interval::point(if range.hi <= 0.0 { -1.0 } else { 1.0 });
        let mut whole = Whole::default();
        if let Some(terms) = self.form.terms_of(atom, sign) {
            whole = self.parts_of_sum(terms);
        } else if let Some(members) = self.members(atom) {
            for member in &members.leaves {
                let member = self.form.scaled(member);
                if self.range(&member).lo >= 0.0 {
                    whole.add(&member, false);
                }
            }
        }
        self.wholes[atom].insert(Rc::new(whole)).clone()
    }

    /// The terms that are not negative, provided that the others are not so either when added up.
    pub(super) fn parts_of_sum(&mut self, mut open: Vec<Scaled>) -> Whole {
        let mut rest = Interval::ZERO;
        // Only the outer terms may make up for the negative ones. A sum among them is a part too,
        // and so needs all of its own.
        open.retain(|term| {
            let range = self.range(term);
            let is_part = range.lo >= 0.0 && !term.factors.is_empty();
            if !is_part {
                rest = rest + range;
            }
            is_part
        });
        let mut whole = Whole::default();
        while let Some(term) = open.pop().filter(|_| rest.lo >= 0.0 && self.spend(1)) {
            let inner = self.form.plain(&term.factors);
            let inner = inner.and_then(|atom| self.form.terms_of(atom, term.scale));
            let inner = inner.filter(|inner| inner.iter().all(|own| self.range(own).lo >= 0.0));
            whole.add(&term, inner.is_none());
            open.extend(inner.unwrap_or_default());
        }
        whole
    }
}

/// Encloses the `power` of `sizes`, which are not negative.
pub(in crate::facts) fn raised(sizes: Interval, power: f64) -> Interval {
    match power {
        _ if sizes == Interval::ONE || power == 0.0 => Interval::ONE,
        1.0 => sizes,
        2.0 => sizes.square(),
        0.5 => sizes.sqrt(),
        ..0.0 => raised(sizes, -power).recip(),
        _ if sizes.hi == f64::INFINITY => Interval::NON_NEGATIVE,
        _ => {
            let powers = sizes.ln().scale(power).exp();
            Interval::new(if sizes.lo > 0.0 { powers.lo } else { 0.0 }, powers.hi)
        }
    }
}
