//! Exact linear algebra on the rows of a face: Carathéodory's reduction (Lemma 3.2), the lift of multipliers from a
//! deeper face (Claim 1), and the pull-back (Lemma 4.3).

use dashu::base::{BitTest, UnsignedAbs};

use super::combination::{Combination, Fraction};
use super::face::Face;
use super::rows::{RowRef, Rows};
use crate::arith::{Expired, IBig, Pace, Rational, UBig};
use crate::base::{Array, array};
use crate::geometric::algebra::{Sparse, Tableau, is_negative, is_positive, log_rational, log_size};

/// The two outcomes of Lemma 3.2. In both, each multiplier has the sign that it came with.
pub(crate) enum Reduction {
    /// The same sum on independent rows, with no less gain.
    Independent(Combination),
    /// A vanishing combination of minimal support, whose gain is not negative.
    Circuit(Combination),
}

/// Independent rows of a face, each with the sign in which it was taken.
struct IndependentRows {
    tableau: Tableau,
    members: Array<Option<SeatedRow>>,
}

#[derive(Clone)]
struct SeatedRow {
    row: RowRef,
    negated: bool,
    gain: IBig,
}

impl SeatedRow {
    fn entry(&self, size: IBig, denominator: &UBig) -> (RowRef, Rational) {
        (self.row, Rational::from_parts(if self.negated { -size } else { size }, denominator.clone()))
    }
}

impl IndependentRows {
    fn new(face: &Face) -> Self {
        Self { tableau: face.tableau().clone(), members: array![None; face.dimension()] }
    }

    /// An empty slot that a vector with this image can fill. The shortest pivot keeps the numbers short.
    fn vacancy(&self, image: &[IBig]) -> Option<usize> {
        let open = (0..image.len()).filter(|&slot| self.members[slot].is_none() && !image[slot].is_zero());
        open.min_by_key(|&slot| image[slot].bit_len())
    }

    fn seat(&mut self, slot: usize, member: SeatedRow, image: &[IBig], pace: &Pace) -> Result<(), Expired> {
        self.members[slot] = Some(member);
        self.tableau.pivot(slot, image, pace)
    }

    /// The members' multipliers for the vector with this image, over `denominator`.
    fn multipliers(&self, image: Array<IBig>, denominator: &UBig) -> Combination {
        let denominator = denominator * self.tableau.determinant().unsigned_abs();
        let seated = self.members.iter().zip(image).filter_map(|(member, value)| Some((member.as_ref()?, value)));
        seated.map(|(member, value)| member.entry(value, &denominator)).collect()
    }
}

/// The slot whose value reaches 0 first, among those that `moves` picks by their rate.
fn ratio_test(values: &[IBig], rates: &[IBig], moves: fn(&IBig) -> bool) -> Option<usize> {
    let cross = |a: usize, b: usize| &values[a] * (&rates[b]).unsigned_abs();
    (0..rates.len()).filter(|&slot| moves(&rates[slot])).min_by(|&a, &b| cross(a, b).cmp(&cross(b, a)))
}

/// The rows of a cone, seen on one face.
#[derive(Clone, Copy)]
pub(crate) struct RowsOnFace<'a> {
    pub rows: &'a Rows,
    pub face: &'a Face,
    pub pace: &'a Pace,
}

impl RowsOnFace<'_> {
    /// Lemma 3.2, on the sizes of `multipliers` and on their rows signed as they are. With no `gain`, it never stops at
    /// a circuit.
    pub fn reduce(
        &self,
        multipliers: &Combination,
        gain: Option<&dyn Fn(RowRef) -> IBig>,
    ) -> Result<Reduction, Expired> {
        let (weights, denominator) = multipliers.numerators(self.pace)?;
        // Heavy rows first: the light ones then mostly fold into them with no pivot.
        let lightness = |row: RowRef, weight: &IBig| -(log_size(weight) + self.rows.log_norm(row).max(0.0)) as i64;
        let mut weights: Array<_> =
            weights.into_iter().map(|(row, weight)| (lightness(row, &weight), row, weight)).collect();
        weights.sort_unstable_by_key(|entry| (entry.0, entry.1));
        let mut basis = IndependentRows::new(self.face);
        let mut values = array![IBig::ZERO; self.face.dimension()];
        for (_, row, weight) in weights {
            self.pace.poll()?;
            let member =
                SeatedRow { row, negated: is_negative(&weight), gain: gain.map_or(IBig::ZERO, |gain| gain(row)) };
            let mut image = basis.tableau.image(&self.rows[row], self.pace)?;
            if member.negated {
                image.iter_mut().for_each(|value| *value = -&*value);
            }
            let size = weight.unsigned_abs();
            let folded: Array<IBig> = values.iter().zip(&image).map(|(value, rate)| value + rate * &size).collect();
            let slot = if let Some(slot) = basis.vacancy(&image) {
                Some(slot)
            } else if gain.is_some() && is_worth_raising(&basis, &member, &image) {
                let Some(slot) = ratio_test(&values, &image, is_positive) else {
                    let circuit = basis.multipliers(image.iter().map(|rate| -rate).collect(), &UBig::ONE);
                    let entering = Combination::from_iter([member.entry(IBig::ONE, &UBig::ONE)]);
                    return Ok(Reduction::Circuit(circuit.plus(&Rational::ONE, &entering)));
                };
                Some(slot)
            } else if folded.iter().any(is_negative) {
                ratio_test(&values, &image, is_negative)
            } else {
                None
            };
            values = folded;
            if let Some(slot) = slot {
                basis.tableau.carry(&mut values, slot, &image);
                basis.seat(slot, member, &image, self.pace)?;
            }
        }
        Ok(Reduction::Independent(basis.multipliers(values, &denominator)))
    }

    /// The same sum on linearly independent rows, with no sign changed.
    pub fn independent(&self, multipliers: &Combination) -> Result<Combination, Expired> {
        let (Reduction::Independent(reduced) | Reduction::Circuit(reduced)) = self.reduce(multipliers, None)?;
        Ok(reduced)
    }

    /// Claim 1: `deeper` sums to `target` where the rows `tightened` are tight as well. Multipliers of any sign on
    /// those rows make it do so on this face.
    pub fn lift(&self, deeper: Combination, target: &Fraction, tightened: &[RowRef]) -> Result<Combination, Expired> {
        let mut basis = IndependentRows::new(self.face);
        for &row in tightened {
            self.pace.poll()?;
            let image = basis.tableau.image(&self.rows[row], self.pace)?;
            if let Some(slot) = basis.vacancy(&image) {
                basis.seat(slot, SeatedRow { row, negated: false, gain: IBig::ZERO }, &image, self.pace)?;
            }
        }
        let missing = deeper.shortfall(target, self.rows, basis.tableau.width(), self.pace)?;
        let image = basis.tableau.image(&missing.numerators, self.pace)?;
        debug_assert!(basis.vacancy(&image).is_none(), "the deeper multipliers miss their target");
        Ok(deeper.plus(&Rational::ONE, &basis.multipliers(image, &missing.denominator)))
    }

    /// Lemma 4.3: nonnegative multipliers with the sum of `wanted`, which is negative only where the nonnegative
    /// `near` is large. Failing that, multipliers on independent rows that witness too large an estimate of δ. Each
    /// circuit taken out adds 1 to `repairs`.
    pub fn pull_back(
        &self,
        near: &Combination,
        wanted: Combination,
        repairs: &mut u64,
    ) -> Result<Result<Combination, Combination>, Expired> {
        let mut change = wanted.plus(&-Rational::ONE, near);
        loop {
            let negative = change.iter().find(|(row, value)| (near.get(*row) + *value).sign().is_lt());
            let Some((negative, _)) = negative else { break };
            match self.reduce(&change, Some(&|row| IBig::from(u8::from(row == negative))))? {
                Reduction::Independent(witness) => return Ok(Err(witness)),
                Reduction::Circuit(circuit) => {
                    let most = circuit.iter().map(|(row, value)| change.get(row) / value).min().unwrap_or_default();
                    change = change.plus(&-most, &circuit);
                    *repairs += 1;
                }
            }
        }
        self.independent(&change.plus(&Rational::ONE, near)).map(Ok)
    }

    /// The binary logarithm of `|λ_j| ‖m_j^F‖` for each row.
    pub fn log_masses(&self, multipliers: &Combination) -> Result<Array<(RowRef, f64)>, Expired> {
        let metric = self.face.metric(self.pace)?;
        multipliers
            .iter()
            .map(|(row, value)| Ok((row, log_rational(value) + metric.log_norm(&self.rows[row])?)))
            .collect()
    }

    /// The binary logarithm of φ, the bound on δ that multipliers on independent rows prove (Definition 1).
    pub fn log_witnessed_bound(&self, witness: &Combination) -> Result<f64, Expired> {
        let largest = self.log_masses(witness)?.iter().map(|mass| mass.1).fold(f64::NEG_INFINITY, f64::max);
        Ok(self.face.metric(self.pace)?.log_fraction_norm(&self.sum(witness)?)? - largest)
    }

    /// The sum of `multipliers`.
    fn sum(&self, multipliers: &Combination) -> Result<Fraction, Expired> {
        let nothing = Fraction { numerators: Sparse::default(), denominator: UBig::ONE };
        let negative = multipliers.shortfall(&nothing, self.rows, self.face.tableau().width(), self.pace)?;
        Ok(Fraction { numerators: negative.numerators.negated(), denominator: negative.denominator })
    }
}

/// Whether trading the basis's rows for more of `member` gains, or costs nothing and leads to a circuit.
fn is_worth_raising(basis: &IndependentRows, member: &SeatedRow, image: &[IBig]) -> bool {
    let given_up = basis.members.iter().zip(image).filter_map(|(seated, rate)| Some(&seated.as_ref()?.gain * rate));
    let slope = given_up.fold(&member.gain * basis.tableau.determinant(), |slope, lost| slope - lost);
    is_positive(&slope) || (slope.is_zero() && !image.iter().any(is_positive))
}
