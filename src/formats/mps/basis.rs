//! MPS basis files, which list how a basis differs from the one in which every row is basic.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::path::Path;

use super::fields::{Fields, Layout, in_any_layout, lines};
use super::write::{FIXED_SPELLING, FREE_SPELLING, card, title};
use crate::base::{Array, Map, Result, array, collect_text, fallibly, keep_headroom};
use crate::formats::fault::{FileFault, in_capitals, quoted};
use crate::formats::input::{DEFAULT_MAX_BYTES, MAX_LINE_BYTES, Text, open};
use crate::formats::listing::{Listing, Names};
use crate::formats::output::{unwritable, write_file, write_stream};
use crate::model::{Basis, BasisStatus, RowIndex, RowKey};

/// Stands for the row on a line that has none. Clp writes it, and passes over a line without it.
const NO_ROW: &str = "_dummy_";

/// Reads an MPS basis file for [`Solver::set_basis`](crate::Solver::set_basis). It may be gzipped.
pub fn read_basis<'a>(path: impl AsRef<Path>, lp: impl Into<Listing<'a>>) -> Result<Basis> {
    let (file, name) = open(path.as_ref())?;
    read_basis_from(file, &name, lp)
}

/// As [`read_basis`], from a stream that errors call `name`.
pub fn read_basis_from<'a>(source: impl Read, name: &str, lp: impl Into<Listing<'a>>) -> Result<Basis> {
    fallibly(|| read(&Text::read(source, name, DEFAULT_MAX_BYTES, MAX_LINE_BYTES)?.content, name, lp.into()))
}

fn read(text: &str, name: &str, listing: Listing<'_>) -> Result<Basis> {
    let (model, written) = (listing.model, Names::new(listing, &FREE_SPELLING));
    let columns = numbers(&written.columns, |column| model.column_name(column));
    let rows = numbers(&written.rows, |row| model.row_name(RowIndex(row)));
    let statuses = in_any_layout(text, None, |layout| parse(text, layout, [&columns, &rows], &written));
    let [columns, rows] = statuses.map_err(|fault| fault.in_file(name))?;

    let status = |(column, status): (usize, Option<BasisStatus>)| {
        status.unwrap_or(BasisStatus::Lower).within(&model.bounds_at(column))
    };
    let (mut explicit, mut pooled) = (Array::with_capacity(model.row_count()), Array::new());
    for ((key, row), status) in listing.rows().zip(rows) {
        let status = status.map(|status| status.within(row.sides()));
        match key {
            RowKey::Explicit(_) => explicit.push(status.unwrap_or(BasisStatus::Basic)),
            RowKey::Oracle(id) => pooled.extend(status.map(|status| (id, status))),
        }
    }
    let mut basis = Basis::new(Array::from_iter(columns.into_iter().enumerate().map(status)).into(), explicit.into());
    basis.oracle_rows = pooled.into();
    Ok(basis)
}

type NumbersByName<'a> = Map<Cow<'a, str>, usize>;

/// Finds a column or a row by the name under which it is written, or else by its own, or else by its own without
/// spaces, as Clp writes it.
fn numbers<'a>(written: &'a [Cow<'_, str>], own: impl Fn(usize) -> Option<&'a str>) -> NumbersByName<'a> {
    let own = || (0..written.len()).rev().filter_map(|number| Some((own(number)?, number)));
    let squeezed = own().filter(|(name, _)| name.contains(' ')).enumerate().map(|(turn, (name, at))| {
        keep_headroom(turn);
        (collect_text(name.chars().filter(|&c| c != ' ')).into(), at)
    });
    let whole = own().chain(written.iter().map(AsRef::as_ref).zip(0..));
    squeezed.chain(whole.map(|(name, at)| (name.into(), at))).collect()
}

/// The statuses that the file gives to columns and to rows.
fn parse(
    text: &str,
    layout: Layout,
    numbers: [&NumbersByName<'_>; 2],
    names: &Names<'_>,
) -> Result<[Array<Option<BasisStatus>>; 2], FileFault> {
    let mut statuses = [array![None; names.columns.len()], array![None; names.rows.len()]];
    let (mut fields, mut last) = (Fields::default(), None);
    for (number, line) in lines(text) {
        let is_first = last.replace(number).is_none();
        let mut words = fields.free(line);
        let code = in_capitals(words[0]);
        match code.as_str() {
            "NAME" if is_first => continue,
            "ENDATA" => {
                let stray = lines(text).find(|line| line.0 > number);
                return stray
                    .map_or(Ok(statuses), |(number, _)| Err(FileFault::new(number, "there is text after ENDATA")));
            }
            _ if layout != Layout::Free => {
                words = fields.fixed(line, layout, "").map_err(|e| FileFault::new(number, e))?
            }
            _ => {}
        }
        let given: &[_] = match code.as_str() {
            "XU" => &[BasisStatus::Basic, BasisStatus::Upper],
            "XL" => &[BasisStatus::Basic, BasisStatus::Lower],
            "UL" => &[BasisStatus::Upper],
            "LL" => &[BasisStatus::Lower],
            "BS" => &[BasisStatus::Basic],
            _ => {
                return Err(FileFault::new(number, format!("a status is XU, XL, UL, LL or BS, not {}", quoted(&code))));
            }
        };
        // Clp puts a stand-in for the row, and the column's value, after the names.
        let is_filler = |word: &&str| *word == NO_ROW || word.parse::<f64>().is_ok();
        if !words.get(given.len() + 1..).is_some_and(|rest| rest.len() <= 2 && rest.iter().all(is_filler)) {
            let wanted = if given.len() == 2 { "a column and a row" } else { "a column" };
            return Err(FileFault::new(number, format!("{code} is followed by {wanted}")));
        }
        for (kind, (&status, name)) in given.iter().zip(&words[1..]).enumerate() {
            let fault =
                |cause| FileFault::new(number, format!("the {} {} {cause}", ["column", "row"][kind], quoted(name)));
            let &index = numbers[kind].get(*name).ok_or_else(|| fault("is not in the model"))?;
            if statuses[kind][index].replace(status).is_some() {
                return Err(fault("is listed twice"));
            }
        }
    }
    Err(FileFault::new(last.unwrap_or(1), "the file ends before ENDATA"))
}

/// Writes an MPS basis file, whole or not at all. The listing must hold the oracle rows that are not basic.
pub fn write_basis<'a>(path: impl AsRef<Path>, lp: impl Into<Listing<'a>>, basis: &Basis) -> Result<()> {
    write_file(path, |out| write(out, lp.into(), basis))
}

/// As [`write_basis`], to a stream.
pub fn write_basis_to<'a>(sink: impl Write, lp: impl Into<Listing<'a>>, basis: &Basis) -> Result<()> {
    write_stream(sink, |out| write(out, lp.into(), basis))
}

fn write(out: &mut dyn Write, listing: Listing<'_>, basis: &Basis) -> io::Result<()> {
    let model = listing.model;
    if (basis.columns.len(), basis.rows.len()) != (model.column_count(), model.row_count()) {
        return Err(unwritable("the basis does not have as many columns and rows as the model".into()));
    }
    let mut rows: Array<_> = basis.rows.iter().copied().enumerate().collect();
    for &(id, status) in &basis.oracle_rows {
        let place = listing.oracle_rows.binary_search_by_key(&id, |row| row.id);
        let missing = |_| unwritable(format!("the basis holds oracle row {}, which is not listed", id.0));
        rows.push((model.row_count() + place.map_err(missing)?, status));
    }
    rows.retain(|row| row.1 != BasisStatus::Basic);
    let basic = basis.columns.iter().filter(|&&status| status == BasisStatus::Basic).count();
    if basic < rows.len() {
        return Err(unwritable(format!("the basis has {basic} basic columns for {} rows that are not", rows.len())));
    }
    // Names with spaces are kept where the model can have come from fixed MPS.
    let own = (0..model.column_count()).map(|column| model.column_name(column));
    let mut own = own.chain((0..model.row_count()).map(|row| model.row_name(RowIndex(row))));
    let is_short = |name: &str| name.len() <= FIXED_SPELLING.longest && name.is_ascii() && name.trim_ascii() == name;
    let free = Names::new(listing, &FREE_SPELLING);
    let is_fixed = own.all(|name| name.is_some_and(is_short)) && listing.oracle_rows.is_empty();
    let own_or = |own, written| Option::filter(own, |_| is_fixed).unwrap_or(written);
    title(out, &free.model, false)?;
    let mut rows = rows.into_iter();
    for (column, status) in basis.columns.iter().enumerate() {
        let name = own_or(model.column_name(column), &*free.columns[column]);
        match status {
            BasisStatus::Upper => card(out, ["UL", name, NO_ROW, ""])?,
            BasisStatus::Basic => match rows.next() {
                Some((row, status)) => {
                    let code = if status == BasisStatus::Upper { "XU" } else { "XL" };
                    card(out, [code, name, own_or(model.row_name(RowIndex(row)), &*free.rows[row]), ""])?;
                }
                None => card(out, ["BS", name, "", ""])?,
            },
            BasisStatus::Lower | BasisStatus::Zero => {}
        }
    }
    writeln!(out, "ENDATA")
}
