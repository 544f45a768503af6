//! The separation oracle of one face (Lemma 3.3), with the goal's own cuts, as the inner method sees it.

use std::sync::Arc;

use super::cone::{Cone, Stop};
use super::goal::{ConicGoal, shifted_cost};
use crate::arith::{IBig, Rational};
use crate::base::{Array, Map, keep_headroom};
use crate::geometric::algebra::{Sparse, is_negative, is_positive};
use crate::geometric::faces::{Combination, ConeRowKind, Face, RowRef};
use crate::geometric::inner::{Cut, CutWeights, InnerLadder, InnerSearch};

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

struct FaceSeparator {
    /// By label.
    origins: Array<Origin>,
    row_cuts: Map<RowRef, Arc<Cut>>,
    cost_image: Sparse,
    denominator: Option<Arc<Cut>>,
    objective: Option<Arc<Cut>>,
    /// Whether the cone's oracle has let the next cut begin.
    is_cut_begun: bool,
}

/// APPROX-CONIC-DUAL on one face, in the face's coordinates. After a stop it goes on, given the same face and goal.
pub(super) struct FaceSearch {
    accuracy: f64,
    separator: FaceSeparator,
    ladder: InnerLadder,
}

impl FaceSearch {
    /// With `ε = 2^-accuracy`. The goal's target, and its denominator if it has one, must not vanish on the face.
    pub fn new(cone: &Cone<'_>, face: &Face, goal: &ConicGoal, accuracy: f64) -> Result<Self, Stop> {
        let separator = FaceSeparator::new(cone, face, goal)?;
        Ok(Self { accuracy, separator, ladder: InnerLadder::new(cone.options.inner_method, accuracy) })
    }

    pub fn run(&mut self, cone: &mut Cone<'_>, face: &Face, goal: &mut ConicGoal) -> Result<SearchEnd, Stop> {
        if self.ladder.method() != cone.options.inner_method {
            self.ladder = InnerLadder::new(cone.options.inner_method, self.accuracy);
        }
        let search = InnerSearch {
            dimension: face.dimension(),
            accuracy: self.accuracy,
            practical_cuts: cone.options.practical_cuts,
            pace: cone.pace,
        };
        let (mut ending, mut climbs) = (Ok(SearchEnd::Changed), cone.tally.climbs);
        let mut separate = |point: &[IBig]| {
            let cut = self.separator.separate(cone, face, goal, point).map_err(|reason| ending = reason).ok()?;
            self.separator.is_cut_begun = false;
            Some(cut)
        };
        let certificate = self.ladder.run(&search, &mut separate, &mut climbs);
        cone.tally.climbs = climbs;
        certificate?.map_or(ending, |certificate| self.separator.read(cone, face, goal, certificate))
    }
}

impl FaceSeparator {
    fn new(cone: &Cone<'_>, face: &Face, goal: &ConicGoal) -> Result<Self, Stop> {
        let image = |form: &Sparse| face.image(form, cone.pace).map(Sparse::from_dense);
        let (cost, denominator) = match goal {
            ConicGoal::Strict(_) => (None, None),
            ConicGoal::Valid(cost) => (Some(image(cost)?), None),
            ConicGoal::Ratio(ratio) => (Some(image(&ratio.cost)?), Some(image(&ratio.denominator)?)),
        };
        let mut separator = Self {
            origins: Array::new(),
            row_cuts: Map::default(),
            cost_image: cost.unwrap_or_default(),
            denominator: None,
            objective: None,
            is_cut_begun: false,
        };
        separator.denominator = denominator.map(|normal| separator.new_cut(Origin::Denominator, normal));
        separator.renew_objective(goal);
        Ok(separator)
    }

    fn new_cut(&mut self, origin: Origin, normal: Sparse) -> Arc<Cut> {
        keep_headroom(self.origins.len());
        self.origins.push(origin);
        Cut::new(self.origins.len() - 1, normal)
    }

    fn renew_objective(&mut self, goal: &ConicGoal) {
        let gamma = goal.gamma();
        let normal = match &self.denominator {
            Some(denominator) => shifted_cost(&self.cost_image, &denominator.normal, &gamma).negated(),
            None => self.cost_image.negated(),
        };
        self.objective = (!normal.is_zero()).then(|| self.new_cut(Origin::Objective(gamma), normal));
    }

    /// A cut through or past the point with these coordinates, or else how the search ends.
    fn separate(
        &mut self,
        cone: &mut Cone<'_>,
        face: &Face,
        goal: &mut ConicGoal,
        coordinates: &[IBig],
    ) -> Result<Arc<Cut>, Result<SearchEnd, Stop>> {
        if !self.is_cut_begun {
            cone.source.before_cut(cone.rows).map_err(Err)?;
            self.is_cut_begun = true;
        }
        if let Some(cut) =
            self.denominator.iter().chain(&self.objective).find(|cut| !is_positive(&cut.normal.dot(coordinates)))
        {
            return Ok(cut.clone());
        }
        let point = face.point(coordinates, cone.pace).map_err(|reason| Err(reason.into()))?;
        let honour_strict = matches!(goal, ConicGoal::Strict(_));
        if let Some(row) = cone.violated_row(&point, honour_strict).map_err(Err)? {
            return self.row_cut(cone, face, row).map_err(Err)?.ok_or(Ok(SearchEnd::Changed));
        }
        let ConicGoal::Ratio(ratio) = goal else { return Err(Ok(SearchEnd::Point(point))) };
        ratio.improve(point);
        self.renew_objective(goal);
        self.objective.clone().ok_or(Ok(SearchEnd::Changed))
    }

    /// `None` for half of an equality, and for a strict row that vanishes on the face.
    fn row_cut(&mut self, cone: &Cone<'_>, face: &Face, row: RowRef) -> Result<Option<Arc<Cut>>, Stop> {
        if let Some(cut) = self.row_cuts.get(&row) {
            return Ok(Some(cut.clone()));
        }
        let normal = Sparse::from_dense(face.image(&cone.rows[row], cone.pace)?);
        if normal.is_zero() || matches!(cone.rows.kind(row), ConeRowKind::Paired(_)) {
            return Ok(None);
        }
        let cut = self.new_cut(Origin::Row(row), normal);
        self.row_cuts.insert(row, cut.clone());
        Ok(Some(cut))
    }

    /// A cut from an older γ is the present one plus a positive multiple of d, and d is a sum of rows.
    fn read(
        &self,
        cone: &mut Cone<'_>,
        face: &Face,
        goal: &ConicGoal,
        certificate: CutWeights,
    ) -> Result<SearchEnd, Stop> {
        let tally = &mut *cone.tally;
        tally.largest_certificate = tally.largest_certificate.max(certificate.len());
        let (mut multipliers, mut weight, mut on_denominator) = (Array::new(), IBig::ZERO, IBig::ZERO);
        for (cut, amount) in certificate {
            debug_assert!(!is_negative(&amount));
            match &self.origins[cut.label] {
                Origin::Row(row) => multipliers.push((*row, Rational::from_integer(amount))),
                Origin::Denominator => on_denominator += amount,
                Origin::Objective(gamma) => {
                    on_denominator -= &amount * gamma.top();
                    weight += amount * gamma.bottom();
                }
            }
        }
        let weight = Rational::from_integer(weight);
        let on_denominator = Rational::from_integer(on_denominator) + &weight * goal.gamma();
        let mut alive = Combination::default();
        for (row, value) in goal.add_denominator(multipliers.into_iter().collect(), &on_denominator).iter() {
            if !face.annuls(&cone.rows[row], cone.pace)? {
                alive.add(row, value);
            }
        }
        Ok(SearchEnd::Approximate { multipliers: alive, weight })
    }
}
