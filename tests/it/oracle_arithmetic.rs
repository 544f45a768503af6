//! The arithmetic of an exact oracle's inner loop.

use oraclelp::{Bounds, Callbacks, Model, Rational, Solver};

use crate::allocator::peak;

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

#[test]
fn a_running_sum_of_long_integers_takes_no_memory() {
    let (x, mut sum) = (number("1e120"), number("7e120"));
    let mut round = || {
        sum.add_product(&Rational::from(1000), &x);
        sum.sub_product(&x, &Rational::from(-3));
        sum.add_product(&Rational::ZERO, &x);
        sum *= Rational::from(-1);
        sum -= &x;
        sum *= Rational::from(-1);
        sum += &x;
    };
    round();
    assert_eq!(peak(|| (0..99).for_each(|_| round())).1, 0);
    assert_eq!(sum, number("100507e120"));
}

#[test]
fn a_query_gives_dense_numerators_and_dot_products_with_them() {
    let (mut model, mut calls) = (Model::new(), 0);
    for value in ["1e40/3", "0", "-1/2", "0"] {
        model.add_column(1, Bounds::equal(number(value))).unwrap();
    }
    let mut callbacks = Callbacks::new().exact(|query, cuts| {
        let sixth = query.denominator() / Rational::from(6);
        assert_eq!(query.dense_numerators(), ["2e40", "0", "-3", "0"].map(|text| number(text) * &sixth));
        assert_eq!(query.dot([5, 7, -2, 9].into_iter().enumerate()), (number("1e41") + number("6")) * &sixth);
        let terms = [(2, number("1/3")), (0, number("1e30")), (2, number("1")), (99, number("1"))];
        assert_eq!(query.dot(terms), (number("2e70") - number("4")) * &sixth);
        calls += 1;
        Ok(cuts.verdict())
    });
    Solver::from(model).solve_with(&mut callbacks).unwrap();
    drop(callbacks);
    assert!(calls > 0);
}
