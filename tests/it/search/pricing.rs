//! Branch-and-price: sets that partition some items come from a pricing oracle, and branchings are on pairs of items.

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Error, ImplicitColumn, Rational, Row, RowKey, Search, SearchCallbacks};
use oraclelp::{SearchNode, Solver, Split, Status};

use crate::support::seeds::for_seeds;

const ITEMS: usize = 7;

/// A set of items is its own tag, as bits, and so is the pair of a branching row.
fn items_of(set: u64) -> impl Iterator<Item = usize> {
    (0..ITEMS).filter(move |item| set >> item & 1 == 1)
}

/// The least cost of a partition, by dynamic programming over subsets.
fn best_partition(sets: &[(u64, i64)]) -> Option<i64> {
    let mut best = vec![Some(0)];
    for all in 1..1 << ITEMS {
        let inside = sets.iter().filter(|(set, _)| set & !all == 0);
        best.push(inside.filter_map(|(set, cost)| Some(best[(all ^ set) as usize]? + cost)).min());
    }
    best[best.len() - 1]
}

fn split_on_pair(node: &SearchNode<'_>) -> Option<Split> {
    (0u64..1 << ITEMS).filter(|pair| pair.count_ones() == 2).find_map(|pair| {
        let holds = |&column: &u32| node.column_tag(column as usize).unwrap() & pair == pair;
        let columns: Vec<u32> = (0..node.values().len() as u32).filter(holds).collect();
        let sum: f64 = columns.iter().map(|&column| node.values()[column as usize]).sum();
        (0.001..0.999).contains(&sum).then(|| Split::Row(Row::ones(columns, Bounds::at_most(0)).unwrap(), pair))
    })
}

fn callbacks_of(sets: &[(u64, i64)], entry: Rational) -> SearchCallbacks<'_> {
    let weight = entry.clone();
    let oracles = Callbacks::new()
        .exact_pricer(move |duals, offer| {
            let (y, cost_share) = (duals.exact(), i64::from(!duals.is_ray()));
            for &(set, cost) in sets.iter().filter(|(set, _)| duals.column_with_tag(*set).is_none()) {
                let pairs =
                    (ITEMS..duals.column_count()).filter(|&row| duals.tag(row).is_some_and(|pair| set & pair == pair));
                if items_of(set).map(|row| y.get(row)).chain(pairs.map(|row| y.get(row) * &weight)).sum::<Rational>()
                    > Rational::from(cost * cost_share)
                {
                    let entries = items_of(set).map(|item| (item, 1));
                    offer.add(ImplicitColumn::new(set, cost, entries)?.integer())?;
                    break;
                }
            }
            Ok(offer.verdict())
        })
        .entries(move |entries| {
            for (row, (key, pair)) in entries.rows().to_vec().into_iter().enumerate() {
                assert!(matches!(key, RowKey::Oracle(_)));
                for (column, set) in entries.columns().to_vec().into_iter().enumerate() {
                    entries.add(row, column, Rational::from(i64::from(set & pair == pair)) * &entry)?;
                }
            }
            Ok(())
        });
    SearchCallbacks::from(oracles).branch(|node| Ok(split_on_pair(node)))
}

fn master() -> Search {
    let mut solver = Solver::new();
    solver.add_rows(vec![Row::ones([], Bounds::equal(1)).unwrap(); ITEMS]).unwrap();
    Search::new(&solver).unwrap()
}

fn random_sets(rng: &mut Rng) -> Vec<(u64, i64)> {
    let sets: Vec<_> = (1u64..1 << ITEMS).filter(|set| matches!(set.count_ones(), 2 | 3) && rng.u8(..3) > 0).collect();
    sets.into_iter().map(|set| (set, i64::from(set.count_ones()).pow(2) * 3 + rng.i64(0..9))).collect()
}

#[test]
fn branch_and_price_finds_the_best_partition() {
    let mut nodes = 0;
    for_seeds(0..100, |rng| {
        let (sets, mut search) = (random_sets(rng), master());
        if rng.bool() {
            search.set_objective_step(Rational::ONE).unwrap();
        }
        search.options_mut().node_limit = Some(rng.u64(1..9));
        while search.run_with(&mut callbacks_of(&sets, Rational::ONE)).unwrap() == Status::Stopped {}
        assert_eq!(search.objective().ok(), best_partition(&sets).map(Rational::from));
        let chosen =
            search.point().into_iter().flat_map(|x| x.iter()).map(|(column, _)| search.column_tag(column).unwrap());
        assert!(search.point().is_none() || chosen.sum::<u64>() == (1 << ITEMS) - 1);
        nodes += search.progress().nodes;
    });
    assert!(nodes > 300, "{nodes}");
}

#[test]
fn a_search_with_a_pricing_oracle_refuses_proofs_and_stored_trees() {
    let (sets, mut search) = (random_sets(&mut Rng::with_seed(0)), master());
    search.options_mut().record_proof = true;
    assert!(matches!(search.run_with(&mut callbacks_of(&sets, Rational::ONE)), Err(Error::State(_))));
    search.options_mut().record_proof = false;
    search.run_with(&mut callbacks_of(&sets, Rational::ONE)).unwrap();
    assert!(matches!(search.take_subtree(1, 1), Err(Error::State(_))));
    assert!(matches!(search.write_proof_to(Vec::new()), Err(Error::State(_))));
}

#[test]
fn a_priced_column_with_a_fractional_entry_in_a_branching_row_is_an_error() {
    let is_refused = |seed| {
        let sets = random_sets(&mut Rng::with_seed(seed));
        let outcome = master().run_with(&mut callbacks_of(&sets, super::ratio(1, 2)));
        outcome.is_err_and(|error| error.to_string().contains("has no integer entry, in the branching row with tag"))
    };
    assert!((0..20).any(is_refused));
}
