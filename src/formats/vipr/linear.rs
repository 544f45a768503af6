//! The constraints that a certificate states or derives, and their weighted sums.

use std::cmp::Ordering;
use std::rc::Rc;

use dashu::base::BitTest;

use crate::arith::{IBig, Rational, Sum, Terms, UBig, lcm};
use crate::base::{Array, keep_headroom};
use crate::model::Bounds;

/// How a form compares with its side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    AtLeast,
    AtMost,
    Equal,
}

impl Comparison {
    /// After both sides are multiplied by a number that is not 0.
    pub fn scaled(self, is_negative: bool) -> Self {
        match self {
            Self::AtLeast if is_negative => Self::AtMost,
            Self::AtMost if is_negative => Self::AtLeast,
            _ => self,
        }
    }

    /// Whether it holds between two numbers that compare so.
    pub fn allows(self, order: Ordering) -> bool {
        order.is_eq() || self == if order.is_gt() { Self::AtLeast } else { Self::AtMost }
    }

    pub fn covers(self, other: Self) -> bool {
        self == other || self == Self::Equal
    }
}

/// A constraint on the certificate's variables. Its side may be longer than a row's, since it may be an optimum.
#[derive(Clone)]
pub(super) struct Statement {
    pub form: Rc<Terms>,
    pub comparison: Comparison,
    pub side: Rational,
}

impl Statement {
    /// Whether it holds for no x at all.
    pub fn is_absurd(&self) -> bool {
        self.form.columns.is_empty() && !self.comparison.allows(self.side.sign().reverse())
    }

    /// Whether it is absurd, or says at least as much of the same form.
    pub fn dominates(&self, other: &Self) -> bool {
        self.is_absurd()
            || (self.comparison.covers(other.comparison)
                && self.form == other.form
                && other.comparison.allows(self.side.cmp(&other.side)))
    }

    pub fn sides(&self) -> Bounds {
        match self.comparison {
            Comparison::AtLeast => Bounds::at_least(&self.side),
            Comparison::AtMost => Bounds::at_most(&self.side),
            Comparison::Equal => Bounds::equal(&self.side),
        }
    }

    /// Its one variable with the bounds that it gives, if it has no other.
    pub fn as_bounds(&self) -> Option<(usize, Bounds)> {
        let [variable] = self.form.columns[..] else { return None };
        Some((variable as usize, divided(self.sides(), &self.form.value(0))))
    }
}

/// The range of `x / divisor`, given that of `x`.
pub(super) fn divided(range: Bounds, divisor: &Rational) -> Bounds {
    if *divisor == Rational::ONE {
        return range;
    }
    let [lower, upper] = [range.lower, range.upper].map(|end| end.map(|end| end / divisor));
    if divisor.sign().is_gt() { Bounds { lower, upper } } else { Bounds { lower: upper, upper: lower } }
}

/// Narrows `range` to what it shares with `other`.
pub(super) fn narrow(range: &mut Bounds, other: Bounds) {
    range.lower = range.lower.take().max(other.lower);
    range.upper = range.upper.take().into_iter().chain(other.upper).min();
}

/// A multiplier as it is spelled, which need not be in lowest terms.
pub(super) struct Weight {
    pub top: IBig,
    pub bottom: UBig,
}

/// A denominator with its twos apart. Multipliers that were doubles differ in those alone, so they cost no gcd.
struct Divisor {
    odd: UBig,
    twos: usize,
}

impl Divisor {
    const ONE: Self = Self { odd: UBig::ONE, twos: 0 };

    #[inline]
    fn of(weight: &UBig, other: UBig) -> Self {
        let product = if other.is_one() { weight.clone() } else { weight * other };
        let twos = product.trailing_zeros().unwrap_or(0);
        Self { odd: product >> twos, twos }
    }

    /// Becomes the least common multiple.
    #[inline]
    fn include(&mut self, other: &Self) {
        self.twos = self.twos.max(other.twos);
        if !other.odd.is_one() && other.odd != self.odd && !(&self.odd % &other.odd).is_zero() {
            self.odd = lcm(&self.odd, &other.odd);
        }
    }

    /// The numerator over this denominator of `top / included`.
    #[inline]
    fn numerator(&self, top: &IBig, included: &Self) -> IBig {
        let twos = self.twos - included.twos;
        match &included.odd {
            odd if *odd == self.odd => top << twos,
            odd if odd.is_one() => (top * &self.odd) << twos,
            odd => (top * (&self.odd / odd)) << twos,
        }
    }

    fn value(&self) -> UBig {
        &self.odd << self.twos
    }
}

/// The sum for one variable: `word + rest`.
#[derive(Clone, Default)]
struct VariableSum {
    word: i128,
    rest: IBig,
    is_listed: bool,
}

impl VariableSum {
    #[inline]
    fn nonzero(&self) -> Option<IBig> {
        (self.word != 0 || !self.rest.is_zero()).then(|| &self.rest + self.word).filter(|sum| !sum.is_zero())
    }
}

/// A weighted sum of constraints, on one denominator for the form and one for the side. Each term is shown twice:
/// all to [`Self::measure`], and then all in the same order to [`Self::add`].
pub(super) struct WeightedSum {
    sums: Array<VariableSum>,
    /// The variables whose sums are in use.
    listed: Array<u32>,
    form_divisor: Divisor,
    side: IBig,
    side_divisor: Divisor,
    /// The two denominators of each term.
    divisors: Array<[Divisor; 2]>,
    /// `None` once the terms point both ways.
    comparison: Option<Comparison>,
}

impl WeightedSum {
    pub fn new(variables: usize) -> Self {
        Self {
            sums: Array::filled(VariableSum::default(), variables),
            listed: Array::new(),
            form_divisor: Divisor::ONE,
            side: IBig::ZERO,
            side_divisor: Divisor::ONE,
            divisors: Array::new(),
            comparison: None,
        }
    }

    /// Starts from `0 = 0`, for a sum that will be compared with `wanted`.
    pub fn start(&mut self, wanted: &Terms) {
        self.listed.drain(..).for_each(|variable| self.sums[variable as usize] = VariableSum::default());
        self.divisors.clear();
        (self.form_divisor, self.side_divisor) = (Divisor::of(&UBig::ONE, wanted.denominator()), Divisor::ONE);
        (self.side, self.comparison) = (IBig::ZERO, Some(Comparison::Equal));
    }

    /// Gives the bits of the longer common denominator so far. The weight is not 0.
    #[inline]
    pub fn measure(&mut self, weight: &Weight, term: &Statement) -> usize {
        let of_form = Divisor::of(&weight.bottom, term.form.denominator());
        let of_side = if term.side.is_zero() { Divisor::ONE } else { Divisor::of(&weight.bottom, term.side.bottom()) };
        self.form_divisor.include(&of_form);
        self.side_divisor.include(&of_side);
        self.divisors.push([of_form, of_side]);
        self.comparison = match (self.comparison, term.comparison.scaled(weight.top < IBig::ZERO)) {
            (Some(Comparison::Equal), own) => Some(own),
            (so_far, own) => so_far.filter(|&so_far| own.covers(so_far)),
        };
        let bits = |divisor: &Divisor| divisor.odd.bit_len() + divisor.twos;
        bits(&self.form_divisor).max(bits(&self.side_divisor))
    }

    #[inline]
    pub fn add(&mut self, place: usize, weight: &Weight, term: &Statement) {
        let [of_form, of_side] = &self.divisors[place];
        if !term.side.is_zero() {
            self.side += self.side_divisor.numerator(&weight.top, of_side) * term.side.top();
        }
        self.add_form(&self.form_divisor.numerator(&weight.top, of_form), &term.form);
    }

    #[inline]
    fn add_form(&mut self, multiple: &IBig, form: &Terms) {
        let small = i128::try_from(multiple).ok();
        // Factors with 65 leading zeros between them have a product of at most 127 bits.
        let zeros = small.map_or(0, |small| small.unsigned_abs().leading_zeros());
        for (place, &variable) in form.columns.iter().enumerate() {
            let total = &mut self.sums[variable as usize];
            if !std::mem::replace(&mut total.is_listed, true) {
                keep_headroom(self.listed.len());
                self.listed.push(variable);
            }
            let word = form.word(place).filter(|word| zeros + word.unsigned_abs().leading_zeros() >= 65);
            match small.zip(word).and_then(|(small, word)| total.word.checked_add(small * i128::from(word))) {
                Some(sum) => total.word = sum,
                None if form.word(place) == Some(1) => total.rest += multiple,
                None => total.rest += multiple * form.numerator(place),
            }
        }
    }

    /// Whether the signs of the weights give the sum this comparison.
    pub fn has(&self, comparison: Comparison) -> bool {
        self.comparison.is_some_and(|own| own.covers(comparison))
    }

    /// Whether no x satisfies it. This goes before [`Self::subtract`].
    pub fn is_absurd(&self) -> bool {
        self.comparison.is_some_and(|own| !own.allows(IBig::ZERO.cmp(&self.side))) && self.entries().next().is_none()
    }

    /// Takes off the form that was given to [`Self::start`].
    pub fn subtract(&mut self, wanted: &Terms) {
        let multiple = self.form_divisor.numerator(&IBig::NEG_ONE, &Divisor::of(&UBig::ONE, wanted.denominator()));
        self.add_form(&multiple, wanted);
    }

    /// The variables that have a coefficient, each with its numerator.
    pub fn entries(&self) -> impl Iterator<Item = (usize, IBig)> {
        self.listed.iter().filter_map(|&at| Some((at as usize, self.sums[at as usize].nonzero()?)))
    }

    /// How its side compares with `value`.
    pub fn compare_side(&self, value: &Rational) -> Ordering {
        (&self.side * value.bottom()).cmp(&(value.top() * self.side_divisor.value()))
    }

    /// Its side, less a sum of multiples of its numerators.
    pub fn side_less(&self, sum: Sum) -> Rational {
        Rational::from_parts(self.side.clone(), self.side_divisor.value()) - sum.over(&self.form_divisor.value())
    }
}
