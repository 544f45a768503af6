//! Stopping a solve, by any means and in any phase, and resuming it.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::mpsc;

use fastrand::Rng;
use oraclelp::{Callbacks, Method, Options, Row, Solver, Status, StopReason, Verdict};

use super::families::{Family, any_lp, nearly_parallel, packing};
use super::hiding::{Hidden, METHODS, Temper, in_doubles};
use super::lp::{Lp, Truth};
use super::proof::confirm_proof;
use super::{for_seeds, pick};

/// Solves, and gives the reason if it stopped. Whatever the outcome claims must be true.
fn attempt(solver: &mut Solver, callbacks: &mut Callbacks<'_>, rows: &[Row], truth: &Truth) -> Option<StopReason> {
    let solution = solver.solve_with(callbacks).unwrap();
    confirm_proof(&solution, rows);
    truth.confirm(&solution);
    assert!(solution.status() == Status::Stopped || Truth::of(&solution) == *truth);
    solution.stop_reason()
}

fn small_case(rng: &mut Rng) -> (Hidden, Truth) {
    let (lp, method) = (any_lp(rng, 4), pick(rng, &METHODS));
    let mut hidden = Hidden::random(rng, &lp, method);
    hidden.solver.options_mut().handover_calls = Some(2);
    (hidden, lp.prove())
}

/// Tries the limits 0, 1, 2 and so on, until one is enough.
fn resumes_after_any(limit: fn(&mut Options) -> &mut Option<u64>, statistic: &str, reason: StopReason) {
    for_seeds(0..150, |rng| {
        let (Hidden { solver, rows }, truth) = small_case(rng);
        for most in (0..8).chain((3..).map(|power| 1 << power)) {
            let (mut solver, mut callbacks) = (solver.clone(), Callbacks::new().exact(Temper::First.oracle(&rows)));
            *limit(solver.options_mut()) = Some(most);
            let stop = attempt(&mut solver, &mut callbacks, &rows, &truth);
            let used = solver.statistics().get(statistic).unwrap() as u64;
            if stop.is_none() {
                return assert!(used <= most);
            }
            assert_eq!((stop, used), (Some(reason), most));
            *limit(solver.options_mut()) = None;
            assert_eq!(attempt(&mut solver, &mut callbacks, &rows, &truth), None);
        }
    });
}

#[test]
fn a_solve_resumes_after_any_number_of_iterations() {
    resumes_after_any(|options| &mut options.iteration_limit, "iterations", StopReason::IterationLimit);
}

#[test]
fn a_solve_resumes_after_any_number_of_oracle_calls() {
    resumes_after_any(|options| &mut options.oracle_call_limit, "oracle_calls", StopReason::OracleCallLimit);
}

#[test]
fn one_oracle_call_a_solve_is_enough_to_get_there() {
    for_seeds(0..200, |rng| {
        let (Hidden { mut solver, rows }, truth) = small_case(rng);
        let mut callbacks = Callbacks::new();
        callbacks.set_exact_oracle(Some(Box::new(Temper::First.oracle(&rows))), rng.bool());
        let options = solver.options_mut();
        (options.oracle_call_limit, options.pool_byte_limit) = (Some(1), Some(0));
        assert!((0..500).any(|_| attempt(&mut solver, &mut callbacks, &rows, &truth).is_none()));
    });
}

#[test]
fn an_oracle_may_stop_at_any_call_and_the_answer_stays() {
    for_seeds(0..150, |rng| {
        let ((Hidden { solver, rows }, truth), takes_rays) = (small_case(rng), rng.bool());
        for last in 1.. {
            let (mut solver, mut oracle, mut calls) = (solver.clone(), Temper::First.oracle(&rows), 0);
            let mut callbacks = Callbacks::new();
            let stopping = move |query: &oraclelp::Query<'_>, cuts: &mut oraclelp::Cuts| {
                calls += 1;
                oracle(query, cuts).map(|verdict| if calls == last { Verdict::Stop } else { verdict })
            };
            callbacks.set_exact_oracle(Some(Box::new(stopping)), takes_rays);
            let Some(reason) = attempt(&mut solver, &mut callbacks, &rows, &truth) else { break };
            assert_eq!((reason, solver.statistics().oracle_calls), (StopReason::Oracle, last));
            assert_eq!(attempt(&mut solver, &mut callbacks, &rows, &truth), None);
        }
    });
}

/// Cases whose solves pass through every rung of the exact finish, and through the hand-over.
fn deep_case(rng: &mut Rng) -> (Hidden, Truth) {
    if rng.bool() {
        return small_case(rng);
    }
    let lp = nearly_parallel(rng, 2, 1000);
    (Hidden::random(rng, &lp, Method::Simplex), lp.prove())
}

#[test]
fn an_interrupt_is_honoured_before_the_next_pivot_in_every_phase() {
    let mut phases = BTreeSet::new();
    for_seeds(0..120, |rng| {
        let (Hidden { solver, rows }, truth) = deep_case(rng);
        for last in 1.. {
            let (mut solver, lines) = (solver.clone(), Cell::new(0));
            let (interrupt, mut phase) = (solver.interrupt(), String::new());
            let mut callbacks = Callbacks::new().exact_with_rays(Temper::First.oracle(&rows)).log(|line| {
                if lines.replace(lines.get() + 1) + 1 == last {
                    interrupt.raise();
                    phase = line.into();
                }
            });
            let Some(reason) = attempt(&mut solver, &mut callbacks, &rows, &truth) else { break };
            // All that follows the interrupt is the line with the outcome.
            assert_eq!((reason, lines.get()), (StopReason::Interrupt, last + 1));
            assert_eq!(attempt(&mut solver, &mut callbacks, &rows, &truth), None);
            drop(callbacks);
            phases.insert(phase);
        }
    });
    for phase in ["pivots", "128 bits", "512 bits", "4096 bits", "exact arithmetic", "handing over"] {
        assert!(phases.iter().any(|line| line.contains(phase)), "no solve was interrupted at {phase:?}");
    }
}

#[test]
fn a_solve_that_stopped_in_wide_floats_resumes_there_unless_the_lp_has_changed() {
    let mut stops = 0;
    for_seeds(0..100, |rng| {
        let mut solver = nearly_parallel(rng, 3, 100).solver();
        let (interrupt, rung) = (solver.interrupt(), "raising the precision to 512 bits");
        let mut interrupting = Callbacks::new().log(|line| {
            if line == rung {
                interrupt.raise()
            }
        });
        if solver.solve_with(&mut interrupting).unwrap().stop_reason().is_some() {
            let first_line = |solver: &mut Solver| {
                let mut lines = Vec::new();
                solver.solve_with(&mut Callbacks::new().log(|line| lines.push(line.to_string()))).unwrap();
                lines.remove(0)
            };
            let mut changed = solver.clone();
            changed.set_constant(1).unwrap();
            assert!(first_line(&mut solver) == rung && first_line(&mut changed) != rung);
            stops += 1;
        }
    });
    assert!(stops > 0);
}

#[test]
fn the_progress_callback_may_stop_at_any_report() {
    for_seeds(0..100, |rng| {
        let (Hidden { solver, rows }, truth) = deep_case(rng);
        for last in (1..8).chain((3..).map(|power| 1 << power)) {
            let (mut solver, mut reports) = (solver.clone(), 0);
            let mut callbacks = Callbacks::new().exact_with_rays(Temper::First.oracle(&rows)).progress(|_| {
                reports += 1;
                if reports == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let stop = attempt(&mut solver, &mut callbacks, &rows, &truth);
            assert_eq!(
                attempt(&mut solver.clone(), &mut Callbacks::new().exact(Temper::First.oracle(&rows)), &rows, &truth),
                None
            );
            drop(callbacks);
            assert_eq!(stop, (reports >= last).then_some(StopReason::Progress));
            if stop.is_none() {
                break;
            }
        }
    });
}

#[test]
fn in_out_queries_stop_anywhere_and_resume_to_the_same_answer() {
    let mut queries = 0;
    for_seeds(0..60, |rng| {
        let columns = rng.usize(8..=10);
        let (lp, method) = (Family::Round.make(rng, columns).0, pick(rng, &METHODS[..2]));
        let (Hidden { mut solver, rows }, truth) = (Hidden::random(rng, &lp, method), lp.prove());
        let (temper, mut callbacks) = (pick(rng, &[Temper::First, Temper::LeastViolated]), Callbacks::new());
        callbacks.set_exact_oracle(Some(Box::new(temper.oracle(&rows))), rng.bool());
        if rng.bool() {
            callbacks = callbacks.float(in_doubles(&rows, 1));
        }
        for limit in [Some(rng.u64(20..60)), None] {
            solver.options_mut().oracle_call_limit = limit;
            assert!(attempt(&mut solver, &mut callbacks, &rows, &truth).is_none() || limit.is_some());
        }
        queries += solver.total_statistics().in_out_queries;
    });
    assert!(queries > 0);
}

fn packing_case(method: Method) -> (Hidden, Truth) {
    let lp: Lp = packing(&mut Rng::with_seed(0), 6, 8);
    (Hidden::new(&lp, method, || true), lp.prove())
}

#[test]
fn another_thread_interrupts_a_running_solve() {
    for method in METHODS {
        let (Hidden { mut solver, rows }, truth) = packing_case(method);
        let (interrupt, (called, wait_for_call), (raised, wait_for_raise)) =
            (solver.interrupt(), mpsc::channel(), mpsc::channel::<()>());
        let other = std::thread::spawn(move || {
            wait_for_call.recv().unwrap();
            interrupt.raise();
            drop(raised);
        });
        let mut oracle = Temper::First.oracle(&rows);
        let mut callbacks = Callbacks::new().exact(|query, cuts| {
            let _ = (called.send(()), wait_for_raise.recv());
            oracle(query, cuts)
        });
        assert_eq!(attempt(&mut solver, &mut callbacks, &rows, &truth), Some(StopReason::Interrupt));
        assert_eq!(solver.statistics().oracle_calls, 1);
        other.join().unwrap();
        assert_eq!(attempt(&mut solver, &mut callbacks, &rows, &truth), None);
    }
}

#[test]
fn a_time_limit_that_has_passed_stops_before_any_work() {
    for method in METHODS {
        let (Hidden { mut solver, rows }, truth) = packing_case(method);
        let mut callbacks = Callbacks::new().exact(Temper::First.oracle(&rows));
        solver.options_mut().time_limit = Some(0.0);
        assert_eq!(attempt(&mut solver, &mut callbacks, &rows, &truth), Some(StopReason::TimeLimit));
        assert_eq!(solver.statistics().iterations + solver.statistics().oracle_calls, 0);
        solver.options_mut().time_limit = Some(f64::INFINITY);
        assert_eq!(attempt(&mut solver, &mut callbacks, &rows, &truth), None);
    }
}

#[test]
fn a_stopped_solve_keeps_the_bound_that_it_had_reached() {
    let (Hidden { mut solver, rows }, truth) = packing_case(Method::Simplex);
    let (mut callbacks, mut bounds) = (Callbacks::new().exact(Temper::First.oracle(&rows)), Vec::new());
    solver.options_mut().oracle_call_limit = Some(1);
    while attempt(&mut solver, &mut callbacks, &rows, &truth).is_some() {
        bounds.push(solver.solution().unwrap().bound().unwrap().clone());
    }
    assert!(bounds.len() > 1 && bounds.is_sorted_by(|earlier, later| earlier > later));
}
