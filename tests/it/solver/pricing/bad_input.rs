//! Pricers that break their contract. Each gets an error that names the cause, and changes nothing.

use oraclelp::{Bounds, Callbacks, Error, ImplicitColumn, Offer, Query, Result, Row, Scope, Status, Verdict};

use super::bounds::dear_start;

/// The pricer first gives a good column, of cost 8, and then does as `fault` does.
fn refuses(message: &str, mut fault: impl FnMut(&Query<'_>, &mut Offer) -> Result<Verdict>) {
    let mut solver = dear_start();
    let mut callbacks = Callbacks::new().exact_pricer(|duals, offer| match duals.column_with_tag(8) {
        None => offer.add(ImplicitColumn::ones(8, 8, [0])?).map(|()| Verdict::Separated),
        Some(_) => fault(duals, offer),
    });
    let error = solver.solve_with(&mut callbacks).unwrap_err();
    assert!(matches!(&error, Error::Oracle(text) if text.contains(message)), "{error}");
    assert!(solver.model().is_same_lp(dear_start().model()) && solver.column_with_tag(8).is_none());
    assert_eq!(solver.solve().unwrap().objective(), Ok(&30.into()));
}

#[test]
fn a_claimed_column_must_be_wanted() {
    refuses("the column with tag 1 has the reduced cost 3", |_, offer| {
        offer.add(ImplicitColumn::ones(1, 11, [0])?).map(|()| Verdict::Separated)
    });
    refuses("the column with tag 8 is loaded already", |_, offer| {
        offer.add(ImplicitColumn::ones(8, 1, [0])?).map(|()| Verdict::Separated)
    });
    refuses("it added none", |_, _| Ok(Verdict::Separated));
}

#[test]
fn an_entry_must_be_in_a_row_that_exists() {
    refuses("tag 1 has an entry in row 5, but there are 1", |_, offer| {
        offer.add(ImplicitColumn::ones(1, 1, [0, 5])?).map(|()| Verdict::Separated)
    });
    assert_eq!(ImplicitColumn::ones(1, 1, [0, 0]), Err(Error::Repeated { what: "row", index: 0 }));
    assert!(ImplicitColumn::ones(1, 1, [0]).unwrap().at_most(-1).is_err());
}

#[test]
fn a_column_in_hand_refutes_what_was_said() {
    let cheap = || ImplicitColumn::ones(1, 2, [0]).unwrap();
    refuses("gain at most 0, but under the same duals the column with tag 1 gains 6", |_, offer| {
        offer.add(cheap()).map(|()| Verdict::Accept)
    });
    refuses("the column with tag 1 gains 2 a unit", |_, offer| {
        offer.add(cheap()).and(offer.state_factor(2)).map(|()| Verdict::Separated)
    });
    refuses("gain at most 11,", |_, offer| {
        offer.add(cheap().at_most(2)?).and(offer.state_gain(11)).map(|()| Verdict::Separated)
    });
    refuses("gave the bound 23, but columns that are loaded reach 6", |duals, offer| match duals.column_with_tag(1) {
        None => offer.add(cheap()).and(offer.state_gain(1)).map(|()| Verdict::Separated),
        Some(_) => Ok(Verdict::Accept),
    });
    refuses("the gain -1", |_, offer| offer.state_gain(-1).map(|()| Verdict::Pass));
    refuses("the factor 0", |_, offer| offer.state_factor(0).map(|()| Verdict::Pass));
}

#[test]
fn a_float_pricer_that_repeats_itself_under_new_tags_cannot_loop() {
    let mut tags = 0..;
    let mut callbacks = Callbacks::new().float_pricer(|_, offer| {
        offer.add(ImplicitColumn::ones(tags.next().unwrap(), 2, [0])?).map(|()| Verdict::Separated)
    });
    assert_eq!(dear_start().solve_with(&mut callbacks).unwrap().point_objective(), Ok(&6.into()));
}

#[test]
fn a_missing_entry_is_never_taken_for_zero() {
    let pricer = || {
        Callbacks::new().exact_pricer(|duals, offer| {
            if duals.column_with_tag(1).is_none() {
                offer.add(ImplicitColumn::ones(1, 2, [0])?)?;
            }
            Ok(offer.verdict())
        })
    };
    let mut solver = dear_start();
    assert!(matches!(solver.solve_with(&mut pricer().exact(|_, _| Ok(Verdict::Accept))), Err(Error::State(_))));
    let root = solver.save();
    solver.add_pool_rows(vec![(Row::ones([0], Bounds::at_most(9)).unwrap(), 0, Scope::Local)]).unwrap();
    assert!(matches!(solver.solve_with(&mut pricer()), Err(Error::State(_))));
    let twice = solver.solve_with(&mut pricer().entries(|entries| entries.add(0, 0, 1).and(entries.add(0, 0, 1))));
    assert!(matches!(twice, Err(Error::Oracle(text)) if text.contains("given twice")));
    let child = solver.save();
    solver.restore(&root).unwrap();
    assert_eq!(solver.solve_with(&mut pricer()).unwrap().status(), Status::Optimal);
    assert!(matches!(solver.restore(&child), Err(Error::Argument(text)) if text.contains("never met")));
    solver.restore_with(&child, &mut Callbacks::new().entries(|entries| entries.add(0, 0, 5))).unwrap();
    assert_eq!(solver.pool()[0].row.coefficient(1), 5.into());
}

#[test]
fn neither_a_fork_nor_strong_branching_takes_the_loaded_columns_for_all() {
    let mut solver = dear_start();
    solver.solve_with(&mut Callbacks::new().exact_pricer(|_, _| Ok(Verdict::Accept))).unwrap();
    assert!(matches!(solver.fork().unwrap().solve(), Err(Error::State(_))));
    assert!(matches!(solver.strong_branch(&[(0, 1.into())], 10), Err(Error::State(_))));
}

#[test]
fn a_tag_names_one_column() {
    let mut solver = dear_start();
    solver.add_column(1, Bounds::FREE).unwrap();
    for tags in [&[(0, 5), (1, 5)][..], &[(0, 5), (0, 6)], &[(0, 5), (2, 6)]] {
        assert!(solver.set_column_tags(tags).is_err() && solver.column_with_tag(5).is_none());
    }
    solver.set_column_tags(&[(1, 5)]).unwrap();
    solver.remove_columns(&[0]).unwrap();
    assert_eq!(solver.column_with_tag(5), Some(0));
}

#[test]
fn rows_that_look_alike_on_the_loaded_columns_are_not_taken_for_one() {
    let mut callbacks = Callbacks::new().exact_pricer(|_, _| Ok(Verdict::Accept)).entries(|_| Ok(()));
    for is_declared in [false, true] {
        let (mut solver, row) = (dear_start(), Row::ones([0], Bounds::at_most(9)).unwrap());
        if is_declared {
            solver.declare_oracles(&callbacks);
        }
        solver.add_pool_rows(vec![(row.clone(), 1, Scope::Local), (row, 2, Scope::Local)]).unwrap();
        assert_eq!(solver.solve_with(&mut callbacks).is_ok(), is_declared);
        assert_eq!(solver.pool().len(), 1 + usize::from(is_declared));
    }
}
