//! The costs and bounds of all columns.

use std::sync::Arc;

use super::bounds::Bounds;
use super::columns::Columns;
use super::deletion::Deletion;
use super::limits::check_number;
use crate::arith::{Number, Numbers, Rational};
use crate::base::{Array, Result, check_index};

/// What can be set of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ColumnPart {
    Cost,
    Bounds,
}

/// A value for one [`ColumnPart`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Setting {
    Cost(Rational),
    Bounds(Bounds),
}

impl Setting {
    pub fn part(&self) -> ColumnPart {
        match self {
            Self::Cost(_) => ColumnPart::Cost,
            Self::Bounds(_) => ColumnPart::Bounds,
        }
    }
}

/// A column's bounds in the form in which they are stored.
struct StoredBounds {
    column: usize,
    lower: Number,
    upper: Number,
    excludes_zero: bool,
}

impl StoredBounds {
    #[inline]
    fn new(column: usize, bounds: Bounds) -> Self {
        let excludes_zero = bounds.excludes_zero();
        let (lower, upper) = (Number::new(bounds.lower, f64::NEG_INFINITY), Number::new(bounds.upper, f64::INFINITY));
        Self { column, lower, upper, excludes_zero }
    }
}

/// A bit for each column.
#[derive(Clone, Debug, Default)]
struct Marks {
    words: Array<u64>,
    count: usize,
}

impl Marks {
    fn get(&self, column: usize) -> bool {
        self.words[column / 64] >> (column % 64) & 1 == 1
    }

    fn set(&mut self, column: usize, mark: bool) {
        self.count = self.count + usize::from(mark) - usize::from(self.get(column));
        self.words[column / 64] = self.words[column / 64] & !(1 << (column % 64)) | u64::from(mark) << (column % 64);
    }

    fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let words = self.words.iter().enumerate().filter(|(_, word)| **word != 0);
        let marked = words.flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0));
            rests.map(move |rest| 64 * at + rest.trailing_zeros() as usize)
        });
        marked.take(self.count)
    }
}

/// Cloning costs no copy until one changes.
#[derive(Clone, Debug, Default)]
pub(crate) struct ColumnTable {
    cost: Arc<Numbers>,
    lower: Arc<Numbers>,
    upper: Arc<Numbers>,
    /// The columns that cannot be 0, so that a sparse point is checked without reading every bound.
    excluding_zero: Arc<Marks>,
}

impl PartialEq for ColumnTable {
    fn eq(&self, other: &Self) -> bool {
        (&self.cost, &self.lower, &self.upper) == (&other.cost, &other.lower, &other.upper)
    }
}

impl ColumnTable {
    pub fn len(&self) -> usize {
        self.cost.len()
    }

    pub fn costs(&self) -> &Numbers {
        &self.cost
    }

    pub fn lowers(&self) -> &Numbers {
        &self.lower
    }

    pub fn uppers(&self) -> &Numbers {
        &self.upper
    }

    #[inline]
    pub fn cost(&self, column: usize) -> Rational {
        self.cost.get(column).unwrap_or_default()
    }

    #[inline]
    pub fn bounds(&self, column: usize) -> Bounds {
        Bounds { lower: self.lower.get(column), upper: self.upper.get(column) }
    }

    #[inline]
    pub fn get(&self, column: usize, part: ColumnPart) -> Setting {
        match part {
            ColumnPart::Cost => Setting::Cost(self.cost(column)),
            ColumnPart::Bounds => Setting::Bounds(self.bounds(column)),
        }
    }

    /// Increasing.
    pub fn excluding_zero(&self) -> impl Iterator<Item = usize> + '_ {
        self.excluding_zero.iter()
    }

    pub fn bytes(&self) -> usize {
        self.cost.bytes() + self.lower.bytes() + self.upper.bytes()
    }

    /// The columns from `first` on, as a batch.
    pub fn tail(&self, first: usize) -> Result<Columns> {
        let mut columns = Columns::new();
        (first..self.len()).try_for_each(|column| columns.push(self.cost(column), &self.bounds(column)))?;
        Ok(columns)
    }

    /// Makes all of the settings, in order, or none.
    pub fn set(&mut self, settings: impl IntoIterator<Item = (usize, Setting)>) -> Result<()> {
        let settings = settings.into_iter();
        let (mut costs, mut bounds, count) = (Array::new(), Array::new(), settings.size_hint().0);
        for (column, setting) in settings {
            check_index("column", column, self.len())?;
            match setting {
                Setting::Cost(cost) => {
                    check_number(&cost)?;
                    costs.push((column, Number::new(Some(cost), 0.0)));
                }
                Setting::Bounds(new) => {
                    new.check()?;
                    if bounds.is_empty() {
                        bounds.reserve(count.saturating_sub(costs.len()));
                    }
                    bounds.push(StoredBounds::new(column, new));
                }
            }
        }
        let Self { cost, lower, upper, excluding_zero } = self;
        let mut cost = (!costs.is_empty()).then(|| Arc::make_mut(cost));
        if let Some(cost) = &mut cost {
            costs.iter().for_each(|new| cost.make_room_for(&new.1));
        }
        if !bounds.is_empty() {
            let (lower, upper, marks) = (Arc::make_mut(lower), Arc::make_mut(upper), Arc::make_mut(excluding_zero));
            for new in &bounds {
                lower.make_room_for(&new.lower);
                upper.make_room_for(&new.upper);
            }
            // Nothing below takes memory.
            for new in bounds {
                lower.put(new.column, new.lower);
                upper.put(new.column, new.upper);
                marks.set(new.column, new.excludes_zero);
            }
        }
        if let Some(cost) = cost {
            costs.into_iter().for_each(|(column, new)| cost.put(column, new));
        }
        Ok(())
    }

    /// Each part, no longer shared.
    fn own(&mut self) -> ([&mut Numbers; 3], &mut Marks) {
        ([&mut self.cost, &mut self.lower, &mut self.upper].map(Arc::make_mut), Arc::make_mut(&mut self.excluding_zero))
    }

    /// After this, appending `columns` takes no memory.
    pub fn make_room_to_append(&mut self, columns: &mut Columns) {
        let (lists, marks) = self.own();
        marks.words.reserve(columns.len().div_ceil(64));
        for (list, more) in lists.into_iter().zip([&mut columns.cost, &mut columns.lower, &mut columns.upper]) {
            list.make_room_to_append(more);
        }
    }

    /// Takes the costs and bounds of the batch.
    pub fn append(&mut self, columns: Columns) {
        let first = self.len();
        let (lists, marks) = self.own();
        marks.words.resize((first + columns.len()).div_ceil(64), 0);
        columns.excluding_zero.iter().for_each(|&place| marks.set(first + place as usize, true));
        for (list, more) in lists.into_iter().zip([columns.cost, columns.lower, columns.upper]) {
            list.append(more);
        }
    }

    /// After this, deleting takes no memory.
    pub fn make_room_to_delete(&mut self) {
        self.own();
    }

    pub fn delete(&mut self, deletion: &Deletion) {
        let count = self.len();
        let (lists, marks) = self.own();
        lists.into_iter().for_each(|list| list.remove_places(deletion.places()));
        let (mut doomed, mut kept) = (deletion.places().iter().peekable(), deletion.first());
        for column in deletion.first()..count {
            let mark = marks.get(column);
            marks.set(column, false);
            if doomed.next_if_eq(&&column).is_none() {
                marks.set(kept, mark);
                kept += 1;
            }
        }
        marks.words.truncate(kept.div_ceil(64));
    }
}
