//! The constants of column generation. None of them decides an outcome; they only trade time.

/// The share of its terms that a column must gain in doubles to be loaded before the exact finish.
pub const CLEAR_GAIN: f64 = 1e-9;
/// The bits to which float duals are rounded for an exact pricer. Fewer keep it in machine words; more find more.
pub const QUERY_BITS: i64 = 32;
/// The rounds without a better value, beside two for each row, after which floats are taken to go round in circles.
pub const PATIENCE: usize = 100;
/// The weight of the centre in a stabilised query. More makes the duals steadier, and more queries miss.
pub const CENTRE_WEIGHT: f64 = 0.65;
/// The rounds before queries are stabilised, since a pricer with many columns a call is done by then.
pub const PLAIN_ROUNDS: u64 = 10;
/// A call that gives a column for every so many rows, or more, moves the duals enough by itself.
pub const ROWS_PER_COLUMN: usize = 8;
/// The first call after which a bound that the float pricer states is put to the exact one. Then the wait doubles.
pub const FIRST_PROOF: u64 = 8;
/// The share by which a stated bound must beat the proven one to be worth such a call.
pub const WORTH_PROVING: f64 = 1e-6;
