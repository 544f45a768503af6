//! A denominator from the liftings of `M x = b` and `Mᵀ y = c` together, in half the steps that either would need.
//!
//! After k steps `x = X + pᵏ M⁻¹ r` and `y = Y + pᵏ M⁻ᵀ s`, with the residuals r and s. So
//! `c·x = c·X + pᵏ r·Y + p²ᵏ s·M⁻¹r` is known to 2k digits, and its last term is of the same form. The denominator of
//! `c·x` divides those of both x and y, and is as a rule nearly all of them.

use std::panic::resume_unwind;
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use super::congruence::Congruence;
use super::convergents::Convergents;
use super::digits::DigitSum;
use super::expansion::Expansion;
use super::lifting::Lifting;
use crate::arith::{Expired, IBig, Interrupt, Pace, UBig, start_thread};
use crate::base::Array;

/// The steps in which either side may end by itself, and by which its right-hand side must have been fed.
const STEPS_APART: usize = 8;
/// Between two looks for the denominator the steps grow by one in this many, but by no less than this much work
/// unless that would be by over a half.
const STEPS_PER_NEEDLESS: usize = 24;
const LEAST_STRIDE_WORK: usize = 1_000_000;
/// A second thread takes the transposed side if a step of both is this much work. It may run this many strides ahead.
const LEAST_SHARED_WORK: usize = 50_000;
const STRIDES_AHEAD: usize = 4;
/// How long its digits are waited for between two looks at the limits.
const WAIT_PER_POLL: Duration = Duration::from_millis(2);

/// The product of `weights` with the integers whose digits these are.
fn weigh(weights: &[i128], digits: &[Array<i64>], prime: u64) -> IBig {
    let sum = |weights: Array<i64>| {
        digits.iter().rev().fold(IBig::ZERO, |sum, digits| sum * prime + DigitSum::dot(&weights, digits).total())
    };
    let high = weights.iter().map(|&weight| ((weight - i128::from(weight as i64)) >> 64) as i64);
    let low = sum(weights.iter().map(|&weight| weight as i64).collect());
    if high.clone().all(|word| word == 0) { low } else { low + (sum(high.collect()) << 64) }
}

/// The steps from one look to the next, without end, where a step of both sides is this much `work`.
fn strides(work: usize) -> impl Iterator<Item = usize> {
    let mut steps = STEPS_APART;
    std::iter::repeat_with(move || {
        let more = (steps / STEPS_PER_NEEDLESS).max(LEAST_STRIDE_WORK.div_ceil(work)).min(steps / 2);
        steps += more;
        more
    })
}

/// Sends the digits of each stride, until they are no longer wanted.
fn run_ahead(mut next: Expansion, system: &Congruence<'_>, work: usize, pace: &Pace, sender: SyncSender<Expansion>) {
    for more in strides(work) {
        if next.reach(more, system, pace).is_err() {
            return;
        }
        let sequel = next.sequel(system);
        if sender.send(std::mem::replace(&mut next, sequel)).is_err() {
            return;
        }
    }
}

/// Lifts the plain and the transposed system until a denominator of both shows. `None` if one of them is short, or if
/// long numbers keep a part of the residuals back.
pub(super) fn shared_denominator(sides: &mut [Lifting<'_>; 2], pace: &Pace) -> Result<Option<UBig>, Expired> {
    for side in sides.iter_mut() {
        if !side.system.long.is_empty() || side.expansion.feed.length > STEPS_APART || side.seek(STEPS_APART, pace)? {
            return Ok(None);
        }
    }
    let [plain, Lifting { system, expansion, rhs, .. }] = sides;
    let (system, work) = (&*system, plain.system.work() + system.work());
    let first = plain.radix.power(STEPS_APART);
    let costs = rhs.entries().map(|(j, c)| c * plain.radix.join(&plain.expansion.of_unknown(j, STEPS_APART)));
    let value = costs.sum::<IBig>() + weigh(&plain.expansion.carry, &expansion.digits, system.field.prime) * &first;
    let mut convergents = Convergents::new(system.field);
    convergents.extend(&value, &first.sqr());
    if pace.threads < 2 || work < LEAST_SHARED_WORK {
        return converge(plain, (system, expansion), convergents, || Ok(None), pace).map(Some);
    }
    // One thread serves all strides: starting one, or waking it, can take as long as a stride.
    let (done, next) = (Interrupt::default(), expansion.sequel(system));
    let own_pace = Pace { interrupt: Some(done.clone()), ..pace.clone() };
    std::thread::scope(|scope| {
        let (sender, receiver) = sync_channel(STRIDES_AHEAD);
        let worker = start_thread(scope, || run_ahead(next, system, work, &own_pace, sender));
        // The worker's own interrupt stands in the place of the caller's, so that is looked at here.
        let delivered = move || loop {
            match receiver.recv_timeout(WAIT_PER_POLL) {
                Err(RecvTimeoutError::Timeout) => pace.poll()?,
                sequel => return Ok(sequel.ok()),
            }
        };
        let found = converge(plain, (system, expansion), convergents, delivered, pace);
        done.raise();
        worker.into_iter().for_each(|worker| worker.join().unwrap_or_else(|payload| resume_unwind(payload)));
        found.map(Some)
    })
}

/// Takes strides until the denominator shows. The transposed side is lifted here unless its digits are `delivered`.
fn converge(
    plain: &mut Lifting<'_>,
    (system, transposed): (&Congruence<'_>, &mut Expansion),
    mut convergents: Convergents,
    delivered: impl Fn() -> Result<Option<Expansion>, Expired>,
    pace: &Pace,
) -> Result<UBig, Expired> {
    let prime = system.field.prime;
    for more in strides(plain.system.work() + system.work()) {
        if let Some(denominator) = convergents.denominator() {
            return Ok(denominator);
        }
        let (steps, power) = (transposed.steps(), UBig::from(prime).pow(more));
        plain.expansion.reach(steps + more, &plain.system, pace)?;
        let earlier = weigh(&transposed.carry, &plain.expansion.digits[steps..], prime);
        match delivered()? {
            Some(sequel) => transposed.append(sequel),
            None => transposed.reach(steps + more, system, pace)?,
        }
        let later = weigh(&plain.expansion.carry, &transposed.digits[steps..], prime);
        convergents.extend(&(earlier + later * &power), &power.sqr());
    }
    unreachable!("the strides have no end")
}
