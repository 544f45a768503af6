//! Changing a rational in place. A long integer keeps its memory, so a running sum takes none once it has its length.

use std::borrow::Cow;
use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use super::{IBig, Rational};

impl Rational {
    /// Adds `a * b`. If all three are integers and a factor fits a word, this reuses the memory of earlier sums.
    ///
    /// ```
    /// use oraclelp::Rational;
    /// let (mut sum, x): (Rational, Rational) = ("1e100".parse()?, "2e100".parse()?);
    /// sum.add_product(&Rational::from(3), &x);
    /// assert_eq!(sum, "7e100".parse()?);
    /// # Ok::<(), oraclelp::NumberError>(())
    /// ```
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        self.shift_by_product(a, b, false);
    }

    /// Subtracts `a * b`, in the way of [`Rational::add_product`].
    #[inline]
    pub fn sub_product(&mut self, a: &Self, b: &Self) {
        self.shift_by_product(a, b, true);
    }

    #[inline]
    fn shift_by_product(&mut self, a: &Self, b: &Self, subtracts: bool) {
        let (short, long) = if a.words().is_some() { (a, b) } else { (b, a) };
        match (short.words(), long.integer()) {
            (Some((0, _)), _) => {}
            (Some((factor, 1)), Some(Cow::Borrowed(long))) if self.is_integer() => self.rebuild(|new, old| {
                new.clone_from(long);
                *new *= if subtracts { -factor } else { factor };
                *new += old;
            }),
            _ if subtracts => *self -= a * b,
            _ => *self += a * b,
        }
    }

    #[inline]
    fn update(&mut self, other: &Self, whole: impl Fn(&mut IBig, &IBig), any: impl Fn(&Self, &Self) -> Self) {
        match (self.words().is_none() && self.is_integer()).then(|| other.integer()).flatten() {
            Some(other) => self.rebuild(|new, old| {
                new.clone_from(old);
                whole(new, &other);
            }),
            None => *self = any(self, other),
        }
    }
}

impl AddAssign<&Rational> for Rational {
    fn add_assign(&mut self, other: &Rational) {
        self.update(other, |a, b| *a += b, |a, b| a + b);
    }
}

impl SubAssign<&Rational> for Rational {
    fn sub_assign(&mut self, other: &Rational) {
        self.update(other, |a, b| *a -= b, |a, b| a - b);
    }
}

impl MulAssign<&Rational> for Rational {
    fn mul_assign(&mut self, other: &Rational) {
        self.update(other, |a, b| *a *= b, |a, b| a * b);
    }
}

impl DivAssign<&Rational> for Rational {
    fn div_assign(&mut self, other: &Rational) {
        *self = &*self / other;
    }
}

macro_rules! by_value {
    ($($Assign:ident $assign:ident),*) => {$(
        impl $Assign for Rational {
            fn $assign(&mut self, other: Rational) {
                self.$assign(&other);
            }
        }
    )*};
}

by_value!(AddAssign add_assign, SubAssign sub_assign, MulAssign mul_assign, DivAssign div_assign);
