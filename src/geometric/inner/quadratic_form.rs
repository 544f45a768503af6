//! Certified concave quadratic forms (Definition 3, Lemma 5.5, Theorem 5.2), for a cone within the unit ball.
//!
//! With cuts `a_i · x >= 0`, multipliers μ ≥ 0 prove `v · x <= U` when `‖v + Σ μ_i a_i‖ <= U`. The form
//! `q(x) = 1 − ‖x‖² + Σ γ_i (a_i · x)(U_i − a_i · x) + β − d · x` comes with such proofs of each `a_i · x <= U_i` and of
//! `d · x <= β`, so the ellipsoid `q >= 0` holds the cone's part of the ball.
//!
//! Each proof is a combination of cuts and of earlier proofs. It is kept as that, and multiplied out only when it is
//! asked for, which makes Lemma 5.5 linear in the number of cuts and not quadratic.

use std::sync::Arc;

use super::real::{Extent, InnerFloat, Shape, add_multiple, certificate, dot, scale, short_normal};
use super::search::{Cut, CutWeights, Failure, InnerSearch};
use crate::arith::Pace;
use crate::base::{Array, Map, array};

/// An upper bound on a linear form, and the place of its proof in the form's history.
pub(super) struct ProvenBound<T> {
    pub bound: T,
    proof: usize,
}

/// All the products of one cut, merged into one.
struct Term<T> {
    cut: Arc<Cut>,
    normal: Array<T>,
    /// γ_i.
    weight: T,
    /// γ_i U_i.
    weighted_bound: T,
}

enum Event<T> {
    /// A proof by Lemma 5.5: `scale` times the sum of the proof of β and, for each term, a multiple of its weighted
    /// proof if the factor is positive, or of its cut if it is negative.
    Proof { scale: T, factors: Array<(usize, T)> },
    /// The term at `place` took in `weight` times this proof.
    Product { place: usize, weight: T, proof: usize },
    /// β took in this proof.
    Slack { proof: usize },
}

/// `q(x) = constant + linear · x − xᵀRx`, with the terms that certify it.
pub(super) struct QuadraticForm<T> {
    bits: usize,
    terms: Array<Term<T>>,
    places: Map<usize, usize>,
    history: Array<Event<T>>,
    history_bytes: usize,
    constant: T,
    linear: Array<T>,
    /// The ellipsoid `xᵀRx <= 1`.
    shape: Shape<T>,
}

impl<T: InnerFloat> QuadraticForm<T> {
    /// `1 − ‖x‖²`.
    pub fn unit_ball(search: &InnerSearch<'_>, bits: usize) -> Result<Self, Failure> {
        Ok(Self {
            bits,
            terms: Array::new(),
            places: Map::default(),
            history: Array::new(),
            history_bytes: 0,
            constant: T::from_double(1.0, bits),
            linear: array![T::from_double(0.0, bits); search.dimension],
            shape: Shape::ball(search.dimension, bits, search.pace)?,
        })
    }

    pub fn number(&self, value: f64) -> T {
        T::from_double(value, self.bits)
    }

    pub fn shape(&self) -> &Shape<T> {
        &self.shape
    }

    /// The place of `cut` among the form's cuts, which it joins if it is new.
    pub fn place(&mut self, cut: Arc<Cut>) -> usize {
        let zero = self.number(0.0);
        *self.places.entry(cut.label).or_insert_with(|| {
            let normal = short_normal(&cut, self.linear.len(), self.bits);
            self.terms.push(Term { cut, normal, weight: zero.clone(), weighted_bound: zero });
            self.terms.len() - 1
        })
    }

    pub fn normal(&self, place: usize) -> &[T] {
        &self.terms[place].normal
    }

    pub fn extent(&self, place: usize, pace: &Pace) -> Result<Extent<T>, Failure> {
        self.shape.extent(self.normal(place), pace)
    }

    /// The maximiser p of the form, and the square root α of its maximum. The ellipsoid is p plus α times the shape.
    pub fn peak(&self, pace: &Pace) -> Result<(Array<T>, T), Failure> {
        let mut local = self.shape.localise(&self.linear, pace)?;
        scale(&mut local, &self.number(0.5));
        let radius = self.constant.plus(&dot(&local, &local)).root();
        if !radius.log_size().is_finite() {
            return Err(Failure::LostPrecision);
        }
        Ok((self.shape.point(&local, pace)?, radius))
    }

    /// Lemma 5.5: the largest value of `form` on the ellipsoid, proven for the cone's part of the ball.
    pub fn bound(&mut self, form: &[T], pace: &Pace) -> Result<ProvenBound<T>, Failure> {
        let ((mut maximiser, radius), extent) = (self.peak(pace)?, self.shape.extent(form, pace)?);
        add_multiple(&mut maximiser, &radius, &self.shape.point(&extent.local, pace)?);
        // The form is a multiple of −∇q at its maximiser, and each term of that gradient is a cut or a proven bound.
        let mut factors = Array::new();
        for (place, term) in self.terms.iter().enumerate().filter(|(_, term)| term.weight.is_positive()) {
            pace.poll()?;
            let value = dot(&term.normal, &maximiser);
            let slope = term.weight.times(&value.plus(&value)).minus(&term.weighted_bound);
            factors.push((place, if slope.is_positive() { slope.over(&term.weight) } else { slope }));
        }
        self.history_bytes += factors.len() * radius.bytes();
        pace.afford(self.history_bytes)?;
        self.history.push(Event::Proof { scale: extent.width.over(&radius.plus(&radius)), factors });
        Ok(ProvenBound { bound: dot(form, &maximiser), proof: self.history.len() - 1 })
    }

    /// Lemma 5.5 for the cut at `place`.
    pub fn bound_cut(&mut self, place: usize, pace: &Pace) -> Result<ProvenBound<T>, Failure> {
        self.bound(&self.terms[place].normal.clone(), pace)
    }

    /// Adds `weight (a · x)(U − a · x)` for the cut a at `place`, where `upper` proves `a · x <= U`.
    pub fn add_product(&mut self, place: usize, weight: T, upper: &ProvenBound<T>, pace: &Pace) -> Result<(), Failure> {
        let one = self.number(1.0);
        let Extent { width, local } = self.extent(place, pace)?;
        let change = one.over(&one.plus(&weight.times(&width).times(&width)).root()).minus(&one);
        let image = self.shape.point(&local, pace)?;
        self.shape.stretch(&local, &image, &change, None, pace)?;
        let (term, weighted_bound) = (&mut self.terms[place], weight.times(&upper.bound));
        add_multiple(&mut self.linear, &weighted_bound, &term.normal);
        (term.weight, term.weighted_bound) = (term.weight.plus(&weight), term.weighted_bound.plus(&weighted_bound));
        self.history.push(Event::Product { place, weight, proof: upper.proof });
        Ok(())
    }

    /// Adds `β − form · x`, where `upper` proves `form · x <= β`.
    pub fn add_slack(&mut self, form: &[T], upper: &ProvenBound<T>) {
        let minus_one = self.number(-1.0);
        self.constant = self.constant.plus(&upper.bound);
        add_multiple(&mut self.linear, &minus_one, form);
        self.history.push(Event::Slack { proof: upper.proof });
    }

    /// The multipliers that prove `upper`, by the place of their cuts. Going back through the history, it tracks how
    /// much is still needed of each earlier proof, of each term's weighted proof, and of the proof of β.
    pub fn multipliers(&self, upper: &ProvenBound<T>, pace: &Pace) -> Result<Array<T>, Failure> {
        let zeros = |len: usize| array![self.number(0.0); len];
        let (mut of_cuts, mut of_terms) = (zeros(self.terms.len()), zeros(self.terms.len()));
        let (mut of_proofs, mut of_slack) = (zeros(upper.proof + 1), self.number(0.0));
        of_proofs[upper.proof] = self.number(1.0);
        for (time, event) in self.history[..=upper.proof].iter().enumerate().rev() {
            pace.poll()?;
            match event {
                Event::Slack { proof } => of_proofs[*proof] = of_proofs[*proof].plus(&of_slack),
                Event::Product { place, weight, proof } => {
                    of_proofs[*proof] = of_proofs[*proof].plus(&weight.times(&of_terms[*place]));
                }
                Event::Proof { scale, factors } => {
                    let needed = of_proofs[time].times(scale);
                    of_slack = of_slack.plus(&needed);
                    for (place, factor) in factors {
                        if factor.is_positive() {
                            of_terms[*place] = of_terms[*place].plus(&needed.times(factor));
                        } else {
                            of_cuts[*place] = of_cuts[*place].minus(&needed.times(factor));
                        }
                    }
                }
            }
        }
        Ok(of_cuts)
    }

    /// Theorem 5.2: the approximate Farkas certificate from the cut at `place`, along which the ellipsoid is thin. The
    /// cut is its own lower bound, so only the upper one needs Lemma 5.5.
    pub fn certify_thin(&mut self, place: usize, pace: &Pace) -> Result<CutWeights, Failure> {
        let upper = self.bound_cut(place, pace)?;
        let mut multipliers = self.multipliers(&upper, pace)?;
        multipliers[place] = multipliers[place].plus(&self.number(1.0));
        let cuts = self.terms.iter().map(|term| term.cut.clone());
        certificate(&cuts.zip(multipliers).collect::<Array<_>>(), self.bits)
    }
}
