//! What is proven before the end, or of a pricer that claims nothing, and what a written certificate then says.

use fastrand::Rng;
use oraclelp::formats::{self, Listing, Proven};
use oraclelp::{Bounds, Callbacks, Error, ImplicitColumn, Rational, Row, Solver, Status, Verdict};

use super::world::{Manner, covering};
use crate::solver::lp::Truth;

/// min 10x with x + (what is outside) >= 3.
pub fn dear_start() -> Solver {
    let mut solver = Solver::new();
    solver.add_column(10, Bounds::at_least(0)).unwrap();
    solver.add_row(Row::ones([0], Bounds::at_least(3)).unwrap()).unwrap();
    solver
}

/// What the certificate of the solution proves, without trust and with it.
fn verified(solver: &Solver) -> [Result<Proven, Error>; 2] {
    let mut file = Vec::new();
    formats::write_vipr_to(&mut file, &solver.solution().unwrap()).unwrap();
    let listing = Listing::from(solver.model());
    [listing, listing.trusting_pricer()].map(|listing| formats::verify_vipr_from(&file[..], "proof", listing))
}

#[test]
fn a_pricer_that_claims_nothing_gives_no_bound() {
    let mut solver = dear_start();
    solver.set_cutoff(Some(5.into()));
    for mut callbacks in [
        Callbacks::new().exact_pricer(|_, _| Ok(Verdict::Pass)),
        Callbacks::new().float_pricer(|_, _| Ok(Verdict::Accept)),
    ] {
        for bound_only in [false, true] {
            let solution =
                if bound_only { solver.safe_bound(&mut callbacks) } else { solver.solve_with(&mut callbacks) }.unwrap();
            assert_eq!((solution.status(), solution.point_objective()), (Status::RestrictedOptimal, Ok(&30.into())));
            assert!(solution.bound().is_err() && solution.objective().is_err() && solution.is_point_accepted());
            assert!(formats::write_vipr_to(Vec::new(), &solution).is_err());
        }
        let mut infeasible = solver.clone();
        infeasible.set_bounds(0, Bounds::equal(0)).unwrap();
        assert_eq!(infeasible.solve_with(&mut callbacks).unwrap().status(), Status::RestrictedInfeasible);
    }
}

#[test]
fn a_stated_gain_or_factor_is_a_bound_and_can_reach_a_cutoff() {
    // Outside is a column of cost 4, of which 3 are used at most.
    for by_factor in [false, true] {
        let mut callbacks = Callbacks::new().exact_pricer(|duals, offer| {
            let y = duals.exact().get(0);
            match by_factor {
                true => offer.state_factor(y / Rational::from(4))?,
                false => offer.state_gain((y - Rational::from(4)) * Rational::from(3))?,
            }
            Ok(offer.verdict())
        });
        let mut solver = dear_start();
        let solution = solver.solve_with(&mut callbacks).unwrap();
        assert_eq!((solution.status(), solution.bound()), (Status::RestrictedOptimal, Ok(&12.into())));
        assert_eq!(
            verified(&solver),
            [Bounds::at_most(30), Bounds::between(12, 30)].map(|range| Ok(Proven::Optimum(range)))
        );
        for (cutoff, status) in [(12, Status::Cutoff), (13, Status::RestrictedOptimal)] {
            solver.set_cutoff(Some(cutoff.into()));
            assert_eq!(solver.solve_with(&mut callbacks).unwrap().status(), status);
        }
    }
}

#[test]
fn a_float_pricer_states_no_bound_that_counts() {
    let mut callbacks = Callbacks::new().float_pricer(|_, offer| offer.state_gain(0).map(|()| Verdict::Accept));
    assert!(dear_start().solve_with(&mut callbacks).unwrap().bound().is_err());
}

#[test]
fn a_gain_under_farkas_multipliers_proves_infeasibility_only_if_it_falls_short() {
    for (units, status) in [(2, Status::Infeasible), (3, Status::RestrictedInfeasible)] {
        let mut solver = dear_start();
        solver.set_bounds(0, Bounds::equal(0)).unwrap();
        let mut callbacks = Callbacks::new().exact_pricer(|ray, offer| {
            offer.state_gain(ray.exact().get(0) * Rational::from(units)).map(|()| Verdict::Pass)
        });
        assert_eq!(solver.solve_with(&mut callbacks).unwrap().status(), status);
        if status == Status::Infeasible {
            assert!(matches!(verified(&solver), [Err(Error::NotProven { .. }), Ok(Proven::Infeasible)]));
        }
    }
}

#[test]
fn a_certificate_of_an_optimum_gives_its_bound_only_on_trust() {
    let mut solver = dear_start();
    let mut callbacks = Callbacks::new().exact_pricer(|duals, offer| {
        if duals.exact().get(0) > 4.into() {
            offer.add(ImplicitColumn::ones(1, 4, [0])?.integer())?;
        }
        Ok(offer.verdict())
    });
    assert_eq!(solver.solve_with(&mut callbacks).unwrap().objective(), Ok(&12.into()));
    assert!(solver.model().is_integer(1) && solver.column_with_tag(1) == Some(1));
    assert_eq!(verified(&solver), [Bounds::at_most(12), Bounds::equal(12)].map(|range| Ok(Proven::Optimum(range))));
}

#[test]
fn farleys_bound_ends_a_solve_early_and_is_kept_by_a_stop() {
    let (world, solver) = covering(&mut Rng::with_seed(1), 20, 200);
    let Truth::Optimal(optimum) = world.lp.prove() else { panic!("every item has a set") };
    for has_float_pricer in [false, true] {
        let manner = Manner { most: 1, states_bounds: true, has_float_pricer };
        let (mut whole, mut cut, mut stopped) = (solver.clone(), solver.clone(), solver.clone());
        whole.solve_with(&mut world.callbacks(manner)).unwrap();
        let calls = whole.statistics().oracle_calls;
        cut.set_cutoff(Some(&optimum / Rational::from(2)));
        assert_eq!(cut.solve_with(&mut world.callbacks(manner)).unwrap().status(), Status::Cutoff);
        assert!(cut.statistics().oracle_calls < calls);
        stopped.options_mut().oracle_call_limit = Some(calls - 3);
        let solution = stopped.solve_with(&mut world.callbacks(manner)).unwrap();
        assert!(solution.bound().is_ok_and(|bound| bound.sign().is_gt() && *bound <= optimum));
        assert!(solution.point_objective().is_ok_and(|value| *value >= optimum));
    }
}
