//! Numbers, vectors and rows as bytes. The layout is stored data: a change here needs a new version in `stored`.

use dashu::base::{Sign, UnsignedAbs};

use crate::arith::{IBig, Rational, UBig, Vector};
use crate::base::{Array, Error, Result, keep_headroom};
use crate::certificate::{End, Tightening};
use crate::model::{Bounds, MAX_NUMBER_BITS, Row};

/// Integers of up to this many bits, with the sign, are written as one count.
const SHORT_BITS: u32 = 62;

/// The error for bytes that have the right checksum and still make no sense.
pub(super) fn malformed(what: &str) -> Error {
    Error::Argument(format!("it is malformed: {what}"))
}

pub(super) fn checksum(bytes: &[u8]) -> u64 {
    twox_hash::XxHash64::oneshot(0, bytes)
}

#[derive(Clone, Debug, Default)]
pub(super) struct WireWriter {
    pub bytes: Array<u8>,
}

impl WireWriter {
    /// Seven bits a byte, the lowest first, with the top bit set in all but the last.
    pub fn count(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.bytes.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.bytes.push(value as u8);
    }

    pub fn size(&mut self, value: usize) {
        self.count(value as u64);
    }

    pub fn flag(&mut self, value: bool) {
        self.count(value.into());
    }

    pub fn word(&mut self, value: u64) {
        self.bytes.extend_from_slice(&value.to_le_bytes());
    }

    pub fn double(&mut self, value: f64) {
        self.word(value.to_bits());
    }

    pub fn blob(&mut self, bytes: &[u8]) {
        self.size(bytes.len());
        self.bytes.extend_from_slice(bytes);
    }

    /// A count whose bit 0 is the sign. The bits from 2 on are the size if bit 1 is clear, and its bytes follow if not.
    pub fn integer(&mut self, value: &IBig) {
        let (sign, size) = (u64::from(*value < IBig::ZERO), value.unsigned_abs());
        match u64::try_from(&size) {
            Ok(short) if short >> SHORT_BITS == 0 => self.count(short << 2 | sign),
            _ => {
                self.count(2 | sign);
                self.blob(&size.to_le_bytes());
            }
        }
    }

    pub fn rational(&mut self, value: &Rational) {
        match value.words() {
            Some((top, bottom)) if (top.unsigned_abs() | bottom as u64) >> SHORT_BITS == 0 => {
                self.count(top.unsigned_abs() << 2 | u64::from(top < 0));
                self.count((bottom as u64) << 2);
            }
            _ => [value.top(), value.bottom().into()].iter().for_each(|part| self.integer(part)),
        }
    }

    pub fn option<T>(&mut self, value: Option<T>, write: impl FnOnce(&mut Self, T)) {
        self.flag(value.is_some());
        if let Some(value) = value {
            write(self, value);
        }
    }

    pub fn list<T>(&mut self, items: impl ExactSizeIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        self.size(items.len());
        items.for_each(|item| write(self, item));
    }

    /// Each index is written as the gap after the one before.
    fn entries(&mut self, indices: &[u32], numerator: impl Fn(usize) -> IBig, denominator: UBig) {
        let mut next = 0;
        self.list(indices.iter().enumerate(), |out, (at, &index)| {
            out.count((index - std::mem::replace(&mut next, index + 1)).into());
            out.integer(&numerator(at));
        });
        self.integer(&denominator.into());
    }

    pub fn vector(&mut self, vector: &Vector) {
        self.entries(vector.indices(), |at| vector.numerators()[at].clone(), vector.denominator().clone());
    }

    pub fn bounds(&mut self, bounds: &Bounds) {
        End::BOTH.into_iter().for_each(|end| self.option(end.of(bounds), Self::rational));
    }

    pub fn row(&mut self, row: &Row) {
        self.entries(row.columns(), |at| row.terms().numerator(at), row.terms().denominator());
        self.bounds(row.sides());
    }

    pub fn tightening(&mut self, new: &Tightening) {
        self.size(2 * new.column + new.end as usize);
        self.rational(&new.value);
    }
}

/// What it makes takes memory in proportion to the bytes that it has read.
pub(super) struct WireReader<'a> {
    rest: &'a [u8],
    /// The columns that rows and bounds may name.
    pub column_count: usize,
}

impl<'a> WireReader<'a> {
    pub fn new(bytes: &'a [u8], column_count: usize) -> Self {
        Self { rest: bytes, column_count }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| malformed("it ends inside a value"))
    }

    pub fn count(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.take(1)?[0];
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(malformed("a count has over 64 bits"))
    }

    /// A count that leaves room to add to it.
    pub fn tally(&mut self) -> Result<u64> {
        Some(self.count()?).filter(|count| count >> 56 == 0).ok_or_else(|| malformed("a count is too large"))
    }

    pub fn index(&mut self, limit: usize) -> Result<usize> {
        let index = usize::try_from(self.count()?).ok().filter(|&index| index < limit);
        index.ok_or_else(|| malformed("an index is out of range"))
    }

    pub fn flag(&mut self) -> Result<bool> {
        Ok(self.index(2)? == 1)
    }

    pub fn end(&mut self) -> Result<End> {
        Ok(End::BOTH[self.index(2)?])
    }

    pub fn word(&mut self) -> Result<u64> {
        Ok(u64::from_le_bytes(self.take(8)?.try_into().expect("eight bytes were taken")))
    }

    pub fn double(&mut self) -> Result<f64> {
        Some(f64::from_bits(self.word()?)).filter(|value| !value.is_nan()).ok_or_else(|| malformed("a guess is NaN"))
    }

    pub fn blob(&mut self) -> Result<&'a [u8]> {
        let length = self.index(usize::MAX)?;
        self.take(length)
    }

    pub fn integer(&mut self) -> Result<IBig> {
        let head = self.count()?;
        let size = if head & 2 == 0 { (head >> 2).into() } else { UBig::from_le_bytes(self.blob()?) };
        Ok(IBig::from_parts(if head & 1 == 0 { Sign::Positive } else { Sign::Negative }, size))
    }

    fn denominator(&mut self) -> Result<UBig> {
        let denominator = UBig::try_from(self.integer()?).ok().filter(|denominator| !denominator.is_zero());
        denominator.ok_or_else(|| malformed("a denominator is not positive"))
    }

    pub fn rational(&mut self) -> Result<Rational> {
        Ok(Rational::from_parts(self.integer()?, self.denominator()?))
    }

    pub fn option<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.flag()?.then(|| read(self)).transpose()
    }

    /// Each item must take a byte or more.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Array<T>> {
        let mut items = Array::new();
        for turn in 0..self.index(self.rest.len())? {
            keep_headroom(turn);
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// A vector whose indices are below `limit`.
    pub fn vector(&mut self, limit: usize) -> Result<Vector> {
        let mut next = 0;
        let entries = self.list(|from| {
            next += from.index(limit - next)? + 1;
            Ok((next - 1, from.integer()?))
        })?;
        Ok(Vector::from_numerators(entries, self.denominator()?))
    }

    pub fn row(&mut self) -> Result<Row> {
        let form = self.vector(self.column_count)?;
        let sides = Bounds { lower: self.option(Self::rational)?, upper: self.option(Self::rational)? };
        Row::from_form(&form, sides)
    }

    pub fn tightening(&mut self) -> Result<Tightening> {
        let (code, value) = (self.index(2 * self.column_count)?, self.rational()?);
        let fits = value.bits() <= MAX_NUMBER_BITS;
        let new = Tightening { column: code / 2, end: End::BOTH[code % 2], value };
        fits.then_some(new).ok_or_else(|| malformed("a bound is too long"))
    }
}
