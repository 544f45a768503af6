//! What a solve did, as fields and by name.

use crate::base::{Error, Result};

macro_rules! statistics {
    (sums { $($(#[$doc:meta])* $name:ident: $type:ty,)* } latest { $($(#[$last_doc:meta])* $last:ident: $last_type:ty,)* }) => {
        /// Counts and times of one solve, or of all the solves of a solver.
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Statistics {
            $($(#[$doc])* pub $name: $type,)*
            $($(#[$last_doc])* pub $last: $last_type,)*
        }

        impl Statistics {
            /// The name of every statistic.
            pub const NAMES: &'static [&'static str] = &[$(stringify!($name),)* $(stringify!($last),)*];

            /// A statistic by the name of its field.
            pub fn get(&self, name: &str) -> Result<f64> {
                match name {
                    $(stringify!($name) => Ok(self.$name as f64),)*
                    $(stringify!($last) => Ok(self.$last as f64),)*
                    _ => Err(Error::Argument(format!(
                        "there is no statistic {name:?}; the statistics are {}",
                        Self::NAMES.join(", ")
                    ))),
                }
            }

            /// Takes in a later solve.
            pub(crate) fn absorb(&mut self, later: &Self) {
                $(self.$name += later.$name;)*
                $(self.$last = later.$last;)*
            }
        }
    };
}

statistics! {
    sums {
        /// Calls of all oracles, float and exact, separating and pricing, rays and far points included.
        oracle_calls: u64,
        /// Calls of the exact oracles.
        exact_oracle_calls: u64,
        /// Rows that the oracles added to the pool, repeats left out.
        oracle_rows: u64,
        /// Simplex pivots in any arithmetic, interior point iterations, and geometric steps.
        iterations: u64,
        /// Factorisations of a float basis.
        factorizations: u64,
        /// Passes over the columns outside the working set.
        pricing_rounds: u64,
        /// Exact finish, first rung: solutions reconstructed from floats.
        reconstructions: u64,
        /// Exact finish, second rung: systems solved by p-adic lifting.
        liftings: u64,
        /// Exact finish, third rung: re-solves on the scaled residual.
        refinements: u64,
        /// Exact finish, fourth rung: re-solves in wider floats.
        precision_raises: u64,
        /// Exact finish, last rung: pivots in exact arithmetic.
        exact_pivots: u64,
        /// Simplex: queries near the best accepted point, made in place of the vertex.
        in_out_queries: u64,
        /// Times that simplex handed over to the geometric engine.
        handovers: u64,
        /// Geometric: times that the estimate of δ proved too large.
        restarts: u64,
        /// Geometric: descents to a smaller face, over all restarts.
        levels: u64,
        /// Part of `levels`: descents by a vanishing circuit, the others being by large multipliers.
        circuit_levels: u64,
        /// Geometric: circuits that the pull-back took out to mend a negative multiplier.
        pull_back_repairs: u64,
        /// Geometric: times that an inner method was run again in wider floats.
        inner_precision_raises: u64,
        /// Geometric: solves of the LP of the known rows, for the early finish.
        early_finish_tries: u64,
        /// Seconds in solve calls, less `oracle_seconds`.
        solver_seconds: f64,
        /// Seconds in the caller's oracles, less the time that the library spent there on taking in rows.
        oracle_seconds: f64,
        /// Part of `solver_seconds`: taking in the oracles' rows.
        intake_seconds: f64,
        /// Part of `solver_seconds`: choosing the working set and pricing the columns outside it.
        pricing_seconds: f64,
        /// Part of `solver_seconds`: finding a basis in doubles, by pivots or otherwise.
        pivot_seconds: f64,
        /// Part of `solver_seconds`: the exact finish.
        finish_seconds: f64,
        /// Part of `solver_seconds`: the checker.
        check_seconds: f64,
        /// Part of `oracle_calls`: those at the centres of the geometric engine's inner methods.
        centre_queries: u64,
        /// Geometric: times that the volumetric method gave up its practical steps for proven ones.
        proven_fallbacks: u64,
        /// Part of `oracle_calls`: calls of the pricing oracles.
        pricer_calls: u64,
        /// Part of `pricer_calls`: those about other duals than the LP's own.
        stabilized_queries: u64,
        /// Columns that were loaded from the pricing oracles.
        oracle_columns: u64,
        /// Part of `solver_seconds`: choosing the in-out queries.
        in_out_seconds: f64,
        /// Search: nodes that were closed or branched on.
        nodes: u64,
        /// Search: the library's own cuts that the checker confirmed.
        cuts: u64,
        /// Search: solutions that were better than all before.
        solutions: u64,
        /// Part of `iterations`: those of the interior point method.
        interior_iterations: u64,
        /// Part of `pivot_seconds`: presolve.
        presolve_seconds: f64,
        /// Part of `pivot_seconds`: the interior point method, and estimating its work.
        interior_seconds: f64,
        /// Part of `pivot_seconds`: the crossover from its point to a basis.
        crossover_seconds: f64,
    }
    latest {
        /// The rows in the working set at the end.
        working_rows: u64,
        /// The columns in the working set at the end.
        working_columns: u64,
        /// Geometric: the binary logarithm of the last estimate of δ, or 0 if the recursion did not run.
        log2_delta_estimate: f64,
        /// Geometric: the binary logarithm of the upper bound on δ that the last witness proved, or 0 if there was none.
        log2_delta_witness: f64,
        /// Geometric: the most rows in one approximate certificate.
        largest_certificate: u64,
        /// Geometric: the columns of the recursion's last core, or 0 if it chose none.
        core_columns: u64,
    }
}
