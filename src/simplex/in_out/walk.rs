//! Where the next query goes: a proximal step from the centre, kept a margin inside the oracle's known rows.
//!
//! The query is the projection of `centre + reach · ascent` onto the known rows, drawn in by the margin. An endless
//! reach with no margin would give the vertex. The margin gives up a share of the gain that the known rows promise, so
//! that the query has a chance to be accepted, and to become the centre. Until one is, the margin grows instead.

use super::projection::{Contact, Nearest, Projection};
use super::region::Region;
use crate::arith::Vector;
use crate::base::{Array, array};
use crate::certificate::Evidence;
use crate::control::{Halt, Meter};
use crate::linalg::kernels::dot;
use crate::model::Constraint;
use crate::oracle::{Oracles, Reply, Tight, sides_of, snap};

/// The share of the promised gain that goes into the margin. More gets more queries accepted, and gains less by each.
const MARGIN_SHARE: f64 = 0.4;
/// A margin within this factor of the one wanted is not worth another projection.
const MARGIN_SLACK: f64 = 1.6;
/// The projections that one query may take to settle its margin, and to find one that leaves room for a point.
const MARGIN_TRIES: usize = 3;
const ROOM_TRIES: usize = 12;
/// A step is held back by the reach, more than by the rows, if its own length accounts for this share of its promise.
const HELD_BY_REACH: f64 = 0.25;
/// The reach grows after such a step is accepted, shrinks after another kind is cut off, and else wears off slowly.
const GROWTH: f64 = 2.0;
const DECAY: f64 = 0.8;
const SLOW_DECAY: f64 = 0.98;
/// Between two accepted queries it shrinks to no less than this share.
const MOST_DECAY: f64 = 0.01;
/// Where nothing is gained nearby, the reach becomes this many times the size of the centre. The rows that prove the
/// centre optimal are still to be found, and the known ones then slope so gently that only a long reach moves at all.
const FAR: f64 = 100.0;
/// Past this reach, in units of the rows' sides, the LP is likely unbounded, and rays settle that faster.
const RUNAWAY: f64 = 1e12;
/// The tolerance of a projection, relative to the size of its points.
const TOLERANCE: f64 = 1e-12;
/// A margin or a gain of fewer tolerances than this is noise.
const NOISE: f64 = 100.0;

/// What came of a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Headway {
    Ongoing,
    /// Doubles see no better point.
    Converged,
    /// The vertex must do: doubles have failed, the points run away, or the exact oracle has passed.
    Stuck,
}

pub(super) struct Walk {
    region: Region,
    projection: Projection,
    /// Kept apart, so that each starts warm.
    face_projection: Projection,
    centre: Array<f64>,
    /// Whether the centre was accepted, and no row has cut it off since.
    is_inside: bool,
    reach: f64,
    /// The reach after the last accepted query.
    good_reach: f64,
    margin: f64,
    /// Whether a pass of the float oracle counts as acceptance, which saves calls of the exact one.
    trusts_floats: bool,
}

/// A step from the centre.
struct Stride {
    change: Array<f64>,
    /// In the objective, and endless while there is no accepted point to compare with.
    gain: f64,
    /// What the step would gain with no margin, to first order.
    promise: f64,
}

/// Where the oracles place a query.
enum Placement {
    In(Array<f64>),
    /// By this distance.
    Out(f64),
    None,
}

impl Walk {
    /// Starts from the `best` point that was accepted.
    pub fn new(region: Region, best: Option<&Vector>) -> Self {
        let mut centre = region.scale(best.unwrap_or(&Vector::default()));
        centre.iter_mut().zip(&region.sides).for_each(|(value, [lower, upper])| *value = value.max(*lower).min(*upper));
        Self {
            margin: region.depth(0..region.normals.len(), &centre),
            region,
            projection: Projection::default(),
            face_projection: Projection::default(),
            centre,
            is_inside: best.is_some(),
            reach: 1.0,
            good_reach: 1.0,
            trusts_floats: true,
        }
    }

    /// The exact oracle has cut off a point that the float one let pass.
    pub fn distrust_floats(&mut self) {
        self.trusts_floats = false;
    }

    fn tolerance(&self) -> f64 {
        TOLERANCE * (dot(&self.centre, &self.centre).sqrt() + self.reach)
    }

    /// Takes in the pool's new rows, and tells how far `x` is outside them.
    fn take_new_rows(&mut self, evidence: &Evidence<'_>, x: &[f64]) -> Result<f64, Halt> {
        let new = self.region.take_new_rows(evidence)?;
        self.is_inside &= self.region.depth(new.clone(), &self.centre) <= NOISE * self.tolerance();
        Ok(self.region.depth(new, x))
    }

    /// Makes one query.
    pub fn step(&mut self, oracles: &mut Oracles<'_>, meter: &mut Meter<'_>) -> Result<Headway, Halt> {
        meter.count_iteration()?;
        meter.afford(self.region.bytes())?;
        self.take_new_rows(&oracles.evidence(), &self.centre.clone())?;
        let Some(mut step) = self.plan(&oracles.evidence())? else { return Ok(Headway::Stuck) };
        let far = FAR * (dot(&self.centre, &self.centre).sqrt() + 1.0);
        if self.gains_nothing(&step) && self.reach < far {
            (self.reach, self.good_reach) = (far, far);
            let Some(longer) = self.plan(&oracles.evidence())? else { return Ok(Headway::Converged) };
            step = longer;
        }
        let (gains_nothing, Stride { change, promise, gain }) = (self.gains_nothing(&step), step);
        let query: Array<f64> = self.centre.iter().zip(&change).map(|(centre, change)| centre + change).collect();
        let is_held_by_reach = dot(&change, &change) / self.reach > HELD_BY_REACH * promise;
        meter.statistics.in_out_queries += 1;
        match self.ask(oracles, meter, &query, if gains_nothing { 0.0 } else { self.margin.min(gain) })? {
            Placement::None | Placement::In(_) if gains_nothing => return Ok(Headway::Converged),
            Placement::None => return Ok(Headway::Stuck),
            Placement::In(point) => {
                if self.is_inside && (is_held_by_reach || self.reach == self.good_reach) {
                    self.reach *= GROWTH;
                }
                (self.centre, self.is_inside, self.good_reach) = (point, true, self.reach);
            }
            Placement::Out(depth) if !self.is_inside => {
                (self.centre, self.margin) = (query, depth.max(GROWTH * self.margin))
            }
            Placement::Out(_) if gains_nothing => {}
            Placement::Out(_) => {
                let decay = if is_held_by_reach { SLOW_DECAY } else { DECAY };
                self.reach = (decay * self.reach).max(MOST_DECAY * self.good_reach);
            }
        }
        meter.report(None)?;
        Ok(if self.reach < RUNAWAY { Headway::Ongoing } else { Headway::Stuck })
    }

    fn gains_nothing(&self, step: &Stride) -> bool {
        step.gain < NOISE * self.tolerance()
    }

    /// Settles the margin, and gives the step that it allows.
    fn plan(&mut self, evidence: &Evidence<'_>) -> Result<Option<Stride>, Halt> {
        let (tolerance, region) = (self.tolerance(), &mut self.region);
        let reach = if self.is_inside { self.reach } else { 0.0 };
        let target: Array<f64> = region.ascent.iter().map(|ascent| reach * ascent).collect();
        let (mut tries, mut most) = (0, f64::INFINITY);
        for _ in 0..ROOM_TRIES {
            self.margin = self.margin.min(most).max(NOISE * tolerance);
            let sides = region.sides_from(&self.centre, self.margin);
            let change = match self.projection.solve(&region.normals, &sides, &target, tolerance, evidence.pace)? {
                Nearest::Point(change) => change,
                Nearest::Unknown => {
                    most = self.margin / 4.0;
                    continue;
                }
                Nearest::Empty(proof) => {
                    let room = |c: &Contact| c.multiplier * c.sign() * c.side(&sides);
                    let weight: f64 = proof.iter().filter(|c| region.has_margin[c.row]).map(|c| c.multiplier).sum();
                    let widest = self.margin + proof.iter().map(room).sum::<f64>() / weight;
                    if widest > 2.0 * NOISE * tolerance {
                        most = widest / 2.0;
                    } else if widest > -NOISE * tolerance {
                        proof.iter().for_each(|contact| region.has_margin[contact.row] = false);
                    } else {
                        break;
                    }
                    continue;
                }
            };
            // The multipliers say what a unit of margin costs.
            let contacts = self.projection.contacts().iter().filter(|contact| region.has_margin[contact.row]);
            let price = contacts.map(|contact| contact.multiplier).sum::<f64>() / self.reach;
            let promise = dot(&region.ascent, &change) + price * self.margin;
            let wanted = (MARGIN_SHARE * promise / price).min(dot(&change, &change).sqrt()).min(most);
            let is_settled =
                (1.0 / MARGIN_SLACK..MARGIN_SLACK).contains(&(wanted.max(NOISE * tolerance) / self.margin));
            tries += 1;
            if !self.is_inside || is_settled || tries >= MARGIN_TRIES && promise > price * self.margin {
                let gain = if self.is_inside { dot(&region.ascent, &change) } else { f64::INFINITY };
                return Ok(Some(Stride { change, gain, promise }));
            }
            self.margin = wanted;
        }
        Ok(None)
    }

    /// The exact oracle is shown `query` rounded by less than `leeway`, so that its numbers stay short.
    fn ask(
        &mut self,
        oracles: &mut Oracles<'_>,
        meter: &mut Meter<'_>,
        query: &[f64],
        leeway: f64,
    ) -> Result<Placement, Halt> {
        if oracles.has_float_oracle() {
            let (support, values) = self.region.unscale(query);
            oracles.ask_float(&support, &values, false, meter)?;
            let depth = self.take_new_rows(&oracles.evidence(), query)?;
            if depth > self.tolerance() {
                return Ok(Placement::Out(depth));
            }
            if self.trusts_floats || !oracles.has_exact_oracle() {
                return Ok(Placement::In(Array::from(query)));
            }
        }
        let touched = self.projection.contacts().iter().filter(|contact| !self.region.has_margin[contact.row]);
        let tight = self.tight(&oracles.evidence(), touched.map(|contact| (contact.row, contact.is_upper)));
        let (coarse, mut exact) = (leeway / (4.0 * (query.len() as f64).sqrt()), None);
        for grid in [coarse.max(self.tolerance()), self.tolerance()] {
            if exact.is_none() {
                exact = snap(&oracles.evidence(), &self.region.round(query, grid), tight.clone())?;
            }
        }
        let Some(exact) = exact else { return Ok(Placement::None) };
        let shown = self.region.scale(&exact);
        Ok(match oracles.ask_exact(&exact, false, meter)? {
            Reply::Accepted => Placement::In(shown),
            Reply::Separated(_) => Placement::Out(self.take_new_rows(&oracles.evidence(), &shown)?),
            Reply::Passed => Placement::None,
        })
    }

    /// The equalities and these rows, each with its upper side if so marked, and else its lower.
    fn tight(&self, evidence: &Evidence<'_>, rows: impl Iterator<Item = (usize, bool)>) -> Tight {
        let equalities = self.region.sides.iter().enumerate().filter(|(_, [lower, upper])| lower == upper);
        let side = |(row, is_upper): (usize, bool)| {
            let (constraint, sides) = (self.region.constraints[row], sides_of(evidence, self.region.constraints[row]));
            Some((constraint, if is_upper { sides.upper } else { sides.lower }?))
        };
        equalities.map(|(row, _)| (row, false)).chain(rows).filter_map(side).collect()
    }

    /// A point that satisfies the known rows and is near the centre, with `face` tight if doubles were good enough.
    pub fn nearest_on_face(
        &mut self,
        evidence: &Evidence<'_>,
        face: Array<(Constraint, bool)>,
    ) -> Result<Option<Vector>, Halt> {
        self.take_new_rows(evidence, &self.centre.clone())?;
        let (region, tolerance) = (&mut self.region, TOLERANCE * (dot(&self.centre, &self.centre).sqrt() + 1.0));
        let mut sides = region.sides_from(&self.centre, 0.0);
        let rows: Array<_> =
            face.iter().filter_map(|&(constraint, is_upper)| Some((region.place(constraint)?, is_upper))).collect();
        rows.iter().for_each(|&(row, is_upper)| sides[row] = [sides[row][usize::from(is_upper)]; 2]);
        let (projection, origin) = (&mut self.face_projection, array![0.0; self.centre.len()]);
        let Nearest::Point(change) =
            projection.solve(&region.normals, &sides, &origin, NOISE * tolerance, evidence.pace)?
        else {
            return Ok(None);
        };
        let others =
            self.face_projection.contacts().iter().filter(|contact| sides[contact.row][0] < sides[contact.row][1]);
        let tight = self.tight(evidence, others.map(|contact| (contact.row, contact.is_upper)).chain(rows));
        let point: Array<f64> = self.centre.iter().zip(&change).map(|(centre, change)| centre + change).collect();
        Ok(snap(evidence, &self.region.round(&point, tolerance), tight)?)
    }
}
