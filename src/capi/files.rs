//! Files: models, bases and VIPR certificates.

use std::ffi::{CStr, c_char};
use std::fmt::Display;
use std::path::Path;

use super::boundary::fault::{Checked, Fault, joined};
use super::boundary::pointers::{Out, array, count_of, input, put_text};
use super::lp::solver::{change, change_state, olp_solver, read, read_state};
use super::values::rational::{olp_rational, put_bounds};
use crate::formats::{self, Format, Listing, ModelFile, NegativeUpper, ObjectiveRhs, Proven, ReadOptions};
use crate::{Bounds, Error, Solver};

/// Format: told from the content when reading, and from the name's ending, `.mps` or `.lp`, when writing.
pub const OLP_FORMAT_AUTO: i32 = 0;
/// Format: MPS with fields between white space.
pub const OLP_FORMAT_FREE_MPS: i32 = 1;
/// Format: MPS with fields in fixed columns.
pub const OLP_FORMAT_FIXED_MPS: i32 = 2;
/// Format: CPLEX LP format.
pub const OLP_FORMAT_LP: i32 = 3;

/// Flag for reading: bounds and sides of 1e30, 1e100 and about 1e308 are finite.
pub const OLP_NO_CONVENTIONAL_INFINITY: i32 = 1;
/// Flag for writing and verifying: the pooled oracle rows count as rows of the model, after its own.
pub const OLP_WITH_ORACLE_ROWS: i32 = 2;
/// Flag for reading: a column with a negative upper bound and no lower bound in the file has no lower bound.
pub const OLP_NEGATIVE_UPPER_FREES_LOWER: i32 = 16;
/// Flag for reading: such a column keeps the lower bound 0. With neither flag the format decides, with a warning.
pub const OLP_NEGATIVE_UPPER_KEEPS_LOWER: i32 = 32;
/// Flag for reading: in MPS, the objective's right-hand side is its constant, as for GLPK.
pub const OLP_OBJECTIVE_RHS_CONSTANT: i32 = 64;
/// Flag for reading: it is minus the constant. With neither flag it is that too, with a warning.
pub const OLP_OBJECTIVE_RHS_MINUS_CONSTANT: i32 = 128;
/// Flag for verifying: takes the certificate's word on what a pricing oracle has said of the columns that are not listed.
pub const OLP_TRUST_PRICER: i32 = 4;
/// Flag for verifying: the claim is about the integer program, in which the integer marks hold, not about its relaxation.
pub const OLP_WITH_INTEGERS: i32 = 256;
/// Flag for verifying: assumes the rows that the certificate has from a separation oracle. `olp_audit_vipr` gives them.
pub const OLP_TRUST_ORACLE: i32 = 512;

/// A length past this is no buffer's, and is refused before it is used.
pub(super) const MAX_LENGTH: usize = if usize::BITS > 32 { (1_u64 << 40) as usize } else { isize::MAX as usize };

/// The system's own bytes where paths are bytes, and UTF-8 elsewhere.
pub(super) unsafe fn path_of<'a>(path: *const c_char) -> Checked<&'a Path> {
    let path = input(path, "path").map(|_| CStr::from_ptr(path))?;
    #[cfg(unix)]
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes());
    #[cfg(not(unix))]
    let path = super::boundary::pointers::text_of(path.as_ptr(), "path")?;
    Ok(Path::new(path))
}

pub(super) fn format_of(format: i32) -> Checked<Option<Format>> {
    Ok(match format {
        OLP_FORMAT_AUTO => None,
        OLP_FORMAT_FREE_MPS => Some(Format::FreeMps),
        OLP_FORMAT_FIXED_MPS => Some(Format::FixedMps),
        OLP_FORMAT_LP => Some(Format::Lp),
        _ => return Err(Fault::unknown_constant("format", format)),
    })
}

/// Whether `flags` holds any of `flag`. It may hold nothing else.
pub(super) fn has_flag(flags: i32, flag: i32) -> Checked<bool> {
    if flags & !flag == 0 { Ok(flags != 0) } else { Err(Fault::unknown_constant("flags", flags)) }
}

/// The rule that one of two opposite flags chooses.
fn chosen<T>(flags: i32, [first, second]: [(i32, T); 2]) -> Checked<Option<T>> {
    match (flags & first.0 != 0, flags & second.0 != 0) {
        (true, true) => {
            Err(Error::Argument(format!("flags is {flags}, which holds the opposites {} and {}", first.0, second.0))
                .into())
        }
        (is_first, is_second) => Ok(is_first.then_some(first.1).or(is_second.then_some(second.1))),
    }
}

fn read_options(format: i32, flags: i32, max_bytes: i64) -> Checked<ReadOptions> {
    let uppers = [
        (OLP_NEGATIVE_UPPER_FREES_LOWER, NegativeUpper::FreesLower),
        (OLP_NEGATIVE_UPPER_KEEPS_LOWER, NegativeUpper::KeepsLower),
    ];
    let sides = [
        (OLP_OBJECTIVE_RHS_CONSTANT, ObjectiveRhs::Constant),
        (OLP_OBJECTIVE_RHS_MINUS_CONSTANT, ObjectiveRhs::MinusConstant),
    ];
    let format = format_of(format)?;
    has_flag(flags, OLP_NO_CONVENTIONAL_INFINITY | uppers[0].0 | uppers[1].0 | sides[0].0 | sides[1].0)?;
    Ok(ReadOptions {
        format,
        conventional_infinity: flags & OLP_NO_CONVENTIONAL_INFINITY == 0,
        max_bytes: match count_of(max_bytes, "max_bytes", usize::MAX)? {
            0 => formats::DEFAULT_MAX_BYTES,
            bytes => bytes as u64,
        },
        negative_upper: chosen(flags, uppers)?,
        objective_rhs: chosen(flags, sides)?,
    })
}

fn listing_of(solver: &Solver, flags: i32) -> Checked<Listing<'_>> {
    Ok(if has_flag(flags, OLP_WITH_ORACLE_ROWS)? { Listing::with_oracle_rows(solver) } else { solver.model().into() })
}

pub(super) fn listing_to_verify(solver: &Solver, flags: i32) -> Checked<Listing<'_>> {
    has_flag(flags, OLP_WITH_ORACLE_ROWS | OLP_TRUST_PRICER | OLP_WITH_INTEGERS | OLP_TRUST_ORACLE)?;
    let listing = listing_of(solver, flags & OLP_WITH_ORACLE_ROWS)?;
    let listing = if flags & OLP_TRUST_PRICER == 0 { listing } else { listing.trusting_pricer() };
    let listing = if flags & OLP_WITH_INTEGERS == 0 { listing } else { listing.with_integers() };
    Ok(if flags & OLP_TRUST_ORACLE == 0 { listing } else { listing.trusting_oracle() })
}

/// Writes a certificate's claim.
pub(super) unsafe fn put_proven(
    proven: &Proven,
    is_infeasible: *mut i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> Checked {
    let is_infeasible = Out::optional(is_infeasible, "is_infeasible")?;
    let range = if let Proven::Optimum(range) = proven { range.clone() } else { Bounds::FREE };
    put_bounds(range, has_lower, lower, has_upper, upper)?;
    is_infeasible.put((*proven == Proven::Infeasible).into());
    Ok(())
}

unsafe fn load(
    solver: *mut olp_solver,
    format: i32,
    flags: i32,
    max_bytes: i64,
    read: impl FnOnce(&ReadOptions) -> Checked<ModelFile>,
) -> i32 {
    change_state(solver, |state| {
        let file = read(&read_options(format, flags, max_bytes)?)?;
        let warnings = joined(file.warnings.iter().flat_map(|warning| [warning as &dyn Display, &'\n']));
        state.solver.load(file.model);
        state.read_warnings = warnings;
        Ok(())
    })
}

/// Replaces the LP by that of a file in MPS or LP format, with its names and integer marks. The file may be packed with
/// gzip, bzip2, xz, zstd or zip. The pool and the basis are dropped; options and callbacks stay.
///
/// `format` is an `OLP_FORMAT_` constant, and `flags` is 0 or a sum of flags for reading. `max_bytes` limits the
/// unpacked size, and 0 means 1 GiB. `OLP_ERROR_IO` if the file cannot be read, and `OLP_ERROR_FILE`, with the line and
/// the cause in the message, if it is malformed or holds more than an LP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_read_model(
    solver: *mut olp_solver,
    path: *const c_char,
    format: i32,
    flags: i32,
    max_bytes: i64,
) -> i32 {
    load(solver, format, flags, max_bytes, |options| Ok(formats::read_model(path_of(path)?, options)?))
}

/// As `olp_read_model`, from the content of a file. `bytes` has `length` entries, and needs no closing zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_read_model_bytes(
    solver: *mut olp_solver,
    length: i64,
    bytes: *const c_char,
    format: i32,
    flags: i32,
    max_bytes: i64,
) -> i32 {
    load(solver, format, flags, max_bytes, |options| {
        let bytes = array(bytes.cast::<u8>(), "bytes", count_of(length, "length", MAX_LENGTH)?)?;
        Ok(formats::read_model_from(bytes, "the bytes", options)?)
    })
}

/// Gives the warnings of the last model that was read, each on a line of its own: the places where other programs may
/// read the file differently. `buffer` may be NULL, to ask for the length. `length` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_read_warnings(
    solver: *const olp_solver,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    read_state(solver, |state| put_text(capacity, buffer, length, &state.read_warnings))
}

/// Writes the LP so that reading gives it back exactly: whole or not at all, and gzipped if `path` ends in `.gz`.
///
/// `format` is an `OLP_FORMAT_` constant, and `flags` is 0 or `OLP_WITH_ORACLE_ROWS`. `OLP_ERROR_ARGUMENT` if the format
/// cannot hold the LP, and `OLP_ERROR_IO` if the file cannot be written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_write_model(
    solver: *const olp_solver,
    path: *const c_char,
    format: i32,
    flags: i32,
) -> i32 {
    read(solver, |solver| Ok(formats::write_model(path_of(path)?, listing_of(solver, flags)?, format_of(format)?)?))
}

/// Makes the next solve start from the basis in an MPS basis file, which is then certified or repaired. The file may
/// name pooled rows as `olp_write_basis` does. The errors are those of `olp_read_model`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_read_basis(solver: *mut olp_solver, path: *const c_char) -> i32 {
    change(solver, |solver| {
        let basis = formats::read_basis(path_of(path)?, Listing::with_oracle_rows(solver))?;
        Ok(solver.set_basis(&basis)?)
    })
}

/// Writes the current basis as an MPS basis file, whole or not at all. Pooled rows that are not basic have the names
/// that `olp_write_model` gives them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_write_basis(solver: *const olp_solver, path: *const c_char) -> i32 {
    read(solver, |solver| Ok(formats::write_basis(path_of(path)?, Listing::with_oracle_rows(solver), &solver.basis())?))
}

/// Writes the proof of the last solve in VIPR format, whole or not at all, with the pooled rows among its constraints.
/// A relaxation's optimum is written as a bound, without its point. `OLP_ERROR_STATE` unless the solution has a bound
/// or is infeasible.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_write_vipr(solver: *const olp_solver, path: *const c_char) -> i32 {
    read(solver, |solver| Ok(formats::write_vipr(path_of(path)?, &solver.solution()?)?))
}

/// Checks, without solving, that a VIPR certificate proves its claim about this LP, and gives the claim: that the LP is
/// infeasible, or else a range, in the form of `olp_get_bounds`. When minimising, no feasible point is below `lower`,
/// and some feasible point is at or below `upper`; when maximising, the other way round. So only both ends together
/// show that there is an optimum: with one, the LP may be infeasible or unbounded.
///
/// `flags` is 0 or a sum of flags for verifying. With `OLP_WITH_INTEGERS`, read "integer program" for "LP". Without
/// `OLP_TRUST_PRICER`, a certificate that rests on a pricing oracle proves no bound and no infeasibility.
/// `is_infeasible`, `lower` and `upper` may be NULL.
/// `OLP_ERROR_NOT_PROVEN` if the proof fails; the other errors are those of `olp_read_model`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_verify_vipr(
    solver: *const olp_solver,
    path: *const c_char,
    flags: i32,
    is_infeasible: *mut i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    read(solver, |solver| {
        let proven = formats::verify_vipr(path_of(path)?, listing_to_verify(solver, flags)?)?;
        put_proven(&proven, is_infeasible, has_lower, lower, has_upper, upper)
    })
}
