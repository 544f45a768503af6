//! Solves Newton's equations with a factor, which may be one of nearby equations.

use super::equations::{NewtonSolution, NewtonSystem};
use super::factored::FactoredSystem;
use crate::base::{Array, array};
use crate::geometric::tuning::{GRADIENT_TOLERANCE, MOST_GRADIENT_STEPS};

pub(super) struct NewtonSolver<'a> {
    pub system: &'a NewtonSystem<'a>,
    pub factored: &'a FactoredSystem,
}

impl NewtonSolver<'_> {
    /// Corrects x = 0 and the given `w` twice. `None` if the factor has strayed too far, or a stop is due.
    pub fn solve(&self, g: &[f64], t: &[f64], mut w: Array<f64>) -> Option<NewtonSolution> {
        let Self { system, factored } = *self;
        let mut x = array![0.0; g.len()];
        for is_first in [true, false] {
            let column_error =
                |j: usize| if system.stiffness[j].is_finite() { g[j] - system.stiffness[j] * x[j] } else { 0.0 };
            let mut g: Array<f64> = (0..g.len()).map(column_error).collect();
            system.rows.iter().zip(&w).for_each(|(row, &w)| row.add_to(&mut g, w));
            let moved = |i: usize| if is_first { 0.0 } else { system.rows[i].times(&x) };
            let t: Array<f64> = (0..t.len()).map(|i| t[i] - moved(i) - system.give[i] * w[i]).collect();
            let (more_x, more_w) = match is_first && !factored.is_fresh() {
                true => self.solve_by_gradients(g, t)?,
                false => self.solve_roughly(g, t),
            };
            x.iter_mut().zip(more_x).chain(w.iter_mut().zip(more_w)).for_each(|(value, more)| *value += more);
        }
        Some((x, w))
    }

    /// The second equation holds, and the first as nearly as the factor's D and Δ are this system's.
    pub fn solve_roughly(&self, g: Array<f64>, t: Array<f64>) -> NewtonSolution {
        let Self { system, factored } = *self;
        let (x, mut w) = factored.solve(&system.rows, g, t);
        for ((w, &own), held) in w.iter_mut().zip(&system.give).zip(factored.give()) {
            *w *= if own > 0.0 { held / own } else { 1.0 };
        }
        (x, w)
    }

    /// With u = Δw, the equations minimise `½ xᵀDx − gᵀx + ½ uᵀΔ⁻¹u` over `A x + u = t`. The factor solves the same for
    /// another diagonal Hessian. So it projects conjugate gradients onto the constraints, and the rows hold exactly
    /// however early those stop. The residual is kept small as Gould, Hribar and Nocedal do.
    fn solve_by_gradients(&self, g: Array<f64>, t: Array<f64>) -> Option<NewtonSolution> {
        let Self { system, factored } = *self;
        let (columns, held_give) = (g.len(), factored.give());
        let hessian = |stiffness: &[f64], give: &[f64]| -> Array<f64> {
            let all = stiffness.iter().copied().chain(give.iter().map(|give| give.recip()));
            all.map(|entry| if entry.is_finite() { entry } else { 0.0 }).collect()
        };
        let (own, held) = (hessian(&system.stiffness, &system.give), hessian(factored.stiffness(), held_give));
        let energy = |weights: &[f64], z: &[f64]| weights.iter().zip(z).map(|(weight, z)| weight * z * z).sum::<f64>();

        let (mut z, mut w) = factored.solve(&system.rows, g, t);
        z.extend(w.iter().zip(held_give).map(|(w, give)| w * give));
        let mut residual: Array<f64> = (0..z.len()).map(|k| (held[k] - own[k]) * z[k]).collect();
        let (mut direction, mut last_size) = (array![0.0; z.len()], f64::INFINITY);
        for _ in 0..MOST_GRADIENT_STEPS {
            system.pace.poll().ok()?;
            let (of_x, of_u) = residual.split_at(columns);
            let t = of_u.iter().zip(held_give).map(|(rest, give)| -rest * give).collect();
            let (mut projected, more_w) = factored.solve(&system.rows, of_x.into(), t);
            projected.extend((0..w.len()).map(|i| held_give[i] * (of_u[i] + more_w[i])));
            w.iter_mut().zip(more_w).for_each(|(w, more)| *w += more);
            let size = energy(&held, &projected);
            direction.iter_mut().zip(&projected).for_each(|(old, new)| *old = new + size / last_size * *old);
            let length = if size > 0.0 { size / energy(&own, &direction) } else { 0.0 };
            for k in 0..z.len() {
                z[k] += length * direction[k];
                residual[k] = held[k] * projected[k] - length * own[k] * direction[k];
            }
            if size <= GRADIENT_TOLERANCE.powi(2) * energy(&own, &z) {
                (0..w.len()).filter(|&i| system.give[i] > 0.0).for_each(|i| w[i] = z[columns + i] / system.give[i]);
                z.truncate(columns);
                return Some((z, w));
            }
            last_size = size;
        }
        None
    }
}
