//! The separation oracle of one face (Lemma 3.3), with the goal's own cuts, as the inner method sees it.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::cone::{Cone, Stop};
use super::goal::{ConicGoal, shifted_cost};
use crate::arith::{IBig, Rational};
use crate::base::Array;
use crate::geometric::algebra::{Sparse, is_negative, is_positive};
use crate::geometric::faces::{Combination, ConeRowKind, Face, RowRef};
use crate::geometric::inner::{Cut, CutWeights, Search};

/// How a search on one face ended.
pub(super) enum SearchEnd {
    /// `Mᵀ multipliers − weight * target` nearly vanishes on the face. Both parts are nonnegative.
    Approximate { multipliers: Combination, weight: Rational },
    /// An accepted point that settles the goal.
    Point(Array<IBig>),
    /// The target has come to vanish on the face, or an equality has turned up, so the face needs another look.
    Changed,
}

/// What a cut stands for.
enum Origin {
    Row(RowRef),
    /// d.
    Denominator,
    /// `−(c + γd)` times the denominator of this γ.
    Objective(Rational),
}

struct FaceSeparator<'a, 'c> {
    cone: &'a mut Cone<'c>,
    face: &'a Face,
    goal: &'a mut ConicGoal,
    /// By label.
    origins: Array<Origin>,
    row_cuts: BTreeMap<RowRef, Rc<Cut>>,
    cost_image: Sparse,
    denominator: Option<Rc<Cut>>,
    objective: Option<Rc<Cut>>,
}

/// Runs APPROX-CONIC-DUAL on `face` with `ε = 2^-accuracy`, in the face's coordinates. The goal's target, and its
/// denominator if it has one, must not vanish there.
pub(super) fn search(cone: &mut Cone<'_>, face: &Face, goal: &mut ConicGoal, accuracy: f64) -> Result<SearchEnd, Stop> {
    let (method, search) = (cone.method, Search { dimension: face.dimension(), accuracy, pace: cone.pace });
    let mut separator = FaceSeparator::new(cone, face, goal)?;
    let (mut ending, mut escalations) = (Ok(SearchEnd::Changed), 0);
    let mut separate = |point: &[IBig]| separator.separate(point).map_err(|reason| ending = reason).ok();
    let certificate = search.run(method, &mut separate, &mut escalations);
    separator.cone.record.precision_escalations += escalations;
    certificate?.map_or(ending, |certificate| separator.read(certificate))
}

impl<'a, 'c> FaceSeparator<'a, 'c> {
    fn new(cone: &'a mut Cone<'c>, face: &'a Face, goal: &'a mut ConicGoal) -> Result<Self, Stop> {
        let image = |form: &Sparse| face.image(form, cone.pace).map(Sparse::from_dense);
        let (cost, denominator) = match &*goal {
            ConicGoal::Strict(_) => (None, None),
            ConicGoal::Valid(cost) => (Some(image(cost)?), None),
            ConicGoal::Ratio(ratio) => (Some(image(&ratio.cost)?), Some(image(&ratio.denominator)?)),
        };
        let mut separator = Self {
            cone,
            face,
            goal,
            origins: Array::new(),
            row_cuts: BTreeMap::new(),
            cost_image: cost.unwrap_or_default(),
            denominator: None,
            objective: None,
        };
        separator.denominator = denominator.map(|normal| separator.new_cut(Origin::Denominator, normal));
        separator.renew_objective();
        Ok(separator)
    }

    fn new_cut(&mut self, origin: Origin, normal: Sparse) -> Rc<Cut> {
        self.origins.push(origin);
        Cut::new(self.origins.len() - 1, normal)
    }

    fn renew_objective(&mut self) {
        let gamma = self.goal.gamma();
        let normal = match &self.denominator {
            Some(denominator) => shifted_cost(&self.cost_image, &denominator.normal, &gamma).negated(),
            None => self.cost_image.negated(),
        };
        self.objective = (!normal.is_zero()).then(|| self.new_cut(Origin::Objective(gamma), normal));
    }

    /// A cut through or past the point with these coordinates, or else how the search ends.
    fn separate(&mut self, coordinates: &[IBig]) -> Result<Rc<Cut>, Result<SearchEnd, Stop>> {
        self.cone.source.before_cut(self.cone.rows).map_err(Err)?;
        if let Some(cut) =
            self.denominator.iter().chain(&self.objective).find(|cut| !is_positive(&cut.normal.dot(coordinates)))
        {
            return Ok(cut.clone());
        }
        let point = self.face.point(coordinates, self.cone.pace).map_err(|reason| Err(reason.into()))?;
        let honour_strict = matches!(self.goal, ConicGoal::Strict(_));
        if let Some(row) = self.cone.violated_row(&point, honour_strict).map_err(Err)? {
            return self.row_cut(row).map_err(Err)?.ok_or(Ok(SearchEnd::Changed));
        }
        let ConicGoal::Ratio(ratio) = &mut *self.goal else { return Err(Ok(SearchEnd::Point(point))) };
        ratio.improve(point);
        self.renew_objective();
        self.objective.clone().ok_or(Ok(SearchEnd::Changed))
    }

    /// `None` for half of an equality, and for a strict row that vanishes on the face.
    fn row_cut(&mut self, row: RowRef) -> Result<Option<Rc<Cut>>, Stop> {
        if let Some(cut) = self.row_cuts.get(&row) {
            return Ok(Some(cut.clone()));
        }
        let normal = Sparse::from_dense(self.face.image(&self.cone.rows[row], self.cone.pace)?);
        if normal.is_zero() || matches!(self.cone.rows.kind(row), ConeRowKind::Paired(_)) {
            return Ok(None);
        }
        let cut = self.new_cut(Origin::Row(row), normal);
        self.row_cuts.insert(row, cut.clone());
        Ok(Some(cut))
    }

    /// A cut from an older γ is the present one plus a positive multiple of d, and d is a sum of rows.
    fn read(self, certificate: CutWeights) -> Result<SearchEnd, Stop> {
        let record = &mut *self.cone.record;
        record.largest_certificate = record.largest_certificate.max(certificate.len());
        let (mut multipliers, mut weight, mut on_denominator) = (Combination::default(), IBig::ZERO, IBig::ZERO);
        for (cut, amount) in certificate {
            debug_assert!(!is_negative(&amount));
            match &self.origins[cut.label] {
                Origin::Row(row) => multipliers.add(*row, &Rational::from_integer(amount)),
                Origin::Denominator => on_denominator += amount,
                Origin::Objective(gamma) => {
                    on_denominator -= &amount * gamma.top();
                    weight += amount * gamma.bottom();
                }
            }
        }
        let weight = Rational::from_integer(weight);
        let on_denominator = Rational::from_integer(on_denominator) + &weight * self.goal.gamma();
        let mut alive = Combination::default();
        for (row, value) in self.goal.add_denominator(multipliers, &on_denominator).iter() {
            if !self.face.annuls(&self.cone.rows[row], self.cone.pace)? {
                alive.add(row, value);
            }
        }
        Ok(SearchEnd::Approximate { multipliers: alive, weight })
    }
}
