//! The search for integer optima, against enumeration, and on all that can go wrong around it.

mod callbacks;
pub mod cases;
mod enumeration;
mod limits;
mod pricing;
mod proof;
mod stored;

use oraclelp::formats::{Listing, Proven, verify_vipr_from};
use oraclelp::{Bounds, Model, Rational, Search, Sense, Solver, Status};

fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator, denominator).unwrap()
}

/// A search that keeps the steps of its proof.
fn search_of(model: &Model) -> Search {
    let mut search = Search::new(&Solver::from(model.clone())).unwrap();
    search.options_mut().record_proof = true;
    search
}

fn proof_of(search: &mut Search) -> String {
    let mut text = Vec::new();
    search.write_proof_to(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// Fails unless the search's proof verifies, and shows just what the search reports.
fn assert_proven(search: &mut Search, has_oracle: bool) {
    let (text, listing) = (proof_of(search), Listing::from(search.model()).with_integers());
    let listing = if has_oracle { listing.trusting_oracle() } else { listing };
    let expected = match (search.status(), search.model().sense()) {
        (Status::Infeasible, _) => Proven::Infeasible,
        (_, Sense::Minimize) => Proven::Optimum(Bounds { lower: search.bound(), upper: search.best_value() }),
        (_, Sense::Maximize) => Proven::Optimum(Bounds { lower: search.best_value(), upper: search.bound() }),
    };
    assert_eq!(verify_vipr_from(text.as_bytes(), "proof", listing), Ok(expected));
}
