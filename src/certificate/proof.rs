//! A checked answer together with the LP that it is about.

use std::sync::Arc;

use super::{Status, Verified};
use crate::arith::{Rational, Vector};
use crate::base::{Array, Result};
use crate::model::{Model, OracleRow};

/// The answer of one solve with the LP as it then was. It never changes, and outlives changes to its solver, and the
/// solver itself. [`Solution::proof`](crate::Solution::proof) gives one, and
/// [`write_proof`](crate::formats::write_proof) writes it.
///
/// It shares the model, the rows and the answer with the solver. While it lives, a change to the solver copies the part
/// that it changes, once. Clones share everything.
///
/// ```
/// use oraclelp::{Bounds, Solver, formats};
///
/// let mut lp = Solver::new();
/// let x = lp.add_column(3, Bounds::at_least(2))?;
/// let proof = lp.solve()?.proof()?;
/// lp.set_bounds(x, Bounds::at_least(5))?;
/// assert_eq!(proof.bound()?.to_string(), "6");
///
/// let mut file = Vec::new();
/// formats::write_proof_to(&mut file, &proof)?;
/// assert_eq!(formats::verify_vipr_from(&file[..], "the proof", &proof)?.to_string(), "optimal");
/// # Ok::<(), oraclelp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proof(Arc<ProofParts>);

#[derive(Debug)]
struct ProofParts {
    model: Model,
    oracle_rows: Array<OracleRow>,
    verified: Arc<Verified>,
}

impl Proof {
    /// `verified` must have been checked against this model and these rows.
    pub(crate) fn new(model: &Model, oracle_rows: &[OracleRow], verified: Arc<Verified>) -> Self {
        Self(Arc::new(ProofParts { model: model.clone(), oracle_rows: oracle_rows.into(), verified }))
    }

    pub(crate) fn verified(&self) -> &Verified {
        &self.0.verified
    }

    /// The model that was solved.
    pub fn model(&self) -> &Model {
        &self.0.model
    }

    /// The oracle rows that were pooled, in increasing order of id. The proof takes them as valid.
    pub fn oracle_rows(&self) -> &[OracleRow] {
        &self.0.oracle_rows
    }

    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.verified().status()
    }

    /// The objective value that the duals prove no feasible point to beat. For an optimal outcome it is the optimum.
    pub fn bound(&self) -> Result<&Rational> {
        self.status().part("proven bound", self.verified().bound())
    }

    /// As [`Solution::point`](crate::Solution::point).
    pub fn point(&self) -> Result<&Vector> {
        self.status().part("point", self.verified().claim().point())
    }

    /// As [`Solution::ray`](crate::Solution::ray).
    pub fn ray(&self) -> Result<&Vector> {
        self.status().part("ray", self.verified().claim().ray())
    }
}
