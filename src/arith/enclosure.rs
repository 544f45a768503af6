//! Sums of products in doubles, with a rigorous bound on their error: Wilkinson's running error analysis.

/// Nonzero factors between these sizes leave every product of three, and its error, far inside the normal doubles.
const MODERATE: std::ops::Range<f64> = 1e-80..1e80;
/// A product's factors may be off by 6 units of rounding each, and it adds one of its own. This allows for 16.
const PRODUCT_ERROR: f64 = 8.0;

/// A guess at a nonzero number as a factor for an [`Enclosure`]. One that may have lost digits to the range of doubles
/// becomes NaN, with which no comparison holds.
#[inline]
pub(crate) fn factor(guess: f64) -> f64 {
    if MODERATE.contains(&guess.abs()) { guess } else { f64::NAN }
}

/// The true sum is within [`Enclosure::radius`] of [`Enclosure::center`], unless those are NaN.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Enclosure {
    center: f64,
    /// In units of `f64::EPSILON`. That is twice the unit of rounding, which pays for the rounding of this field.
    error: f64,
}

impl Enclosure {
    /// Adds a product of numbers that went through [`factor`], or are 0.
    #[inline]
    pub fn add(&mut self, product: f64) {
        self.center += product;
        self.error += self.center.abs() + PRODUCT_ERROR * product.abs();
    }

    #[inline]
    pub fn plus(mut self, product: f64) -> Self {
        self.add(product);
        self
    }

    /// Adds `other` times a number that went through [`factor`].
    #[inline]
    pub fn add_multiple(&mut self, other: Self, multiple: f64) {
        self.add(other.center * multiple);
        self.error += other.error * multiple.abs();
    }

    #[inline]
    pub fn negated(self) -> Self {
        Self { center: -self.center, error: self.error }
    }

    #[inline]
    pub fn center(self) -> f64 {
        self.center
    }

    #[inline]
    pub fn radius(self) -> f64 {
        self.error * f64::EPSILON
    }

    /// Whether the true sum is certain to be 0 or more.
    #[inline]
    pub fn is_nonnegative(self) -> bool {
        self.center >= self.radius()
    }

    /// A double that the true sum is not below.
    pub fn floor(self) -> f64 {
        if self.error == 0.0 { self.center } else { (self.center - self.radius()).next_down() }
    }
}
