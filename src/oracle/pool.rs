//! The rows that oracles have returned, each stored once.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::base::{Array, Map};
use crate::model::{OracleRow, Row, RowId, Scope};

#[derive(Clone, Copy, Debug)]
struct Bookkeeping {
    fingerprint: u64,
    /// The solves since the row was last tight.
    age: u64,
}

/// Clones share the rows' coefficients.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool {
    /// In increasing order of id.
    rows: Array<OracleRow>,
    books: Array<Bookkeeping>,
    by_fingerprint: Map<u64, Array<RowId>>,
    next_id: u64,
    bytes: usize,
    local_count: usize,
    /// The local rows that a repeat has made global since the last [`Pool::mark`].
    promoted: Array<RowId>,
}

fn fingerprint(row: &Row) -> u64 {
    // A sum has no dependence between its terms, so rows of a million columns hash at the speed of memory.
    let mix = |&column: &u32| column.wrapping_add(column << 11) ^ (column >> 3);
    let columns = row.columns().iter().map(mix).fold(0, u32::wrapping_add);
    let mut hasher = DefaultHasher::new();
    (columns, row.columns().len(), &row.terms().coefficients, row.sides()).hash(&mut hasher);
    hasher.finish()
}

fn bytes_of(row: &Row) -> usize {
    let sides = row.sides().lower.iter().chain(&row.sides().upper).map(|side| side.bits() / 4).sum::<usize>();
    2 * size_of::<OracleRow>() + row.terms().bytes() + sides
}

impl Pool {
    /// In increasing order of id.
    pub fn rows(&self) -> &[OracleRow] {
        &self.rows
    }

    fn place(&self, id: RowId) -> Option<usize> {
        self.rows.binary_search_by_key(&id, |row| row.id).ok()
    }

    pub fn get(&self, id: RowId) -> Option<&OracleRow> {
        self.place(id).map(|place| &self.rows[place])
    }

    pub fn age(&self, id: RowId) -> Option<u64> {
        self.place(id).map(|place| self.books[place].age)
    }

    /// Every row that comes later has at least this id.
    pub fn next_id(&self) -> RowId {
        RowId(self.next_id)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn has_local_rows(&self) -> bool {
        self.local_count > 0
    }

    /// The row's id, and whether it is new. A repeat keeps its first tag, and is global if either copy is.
    pub fn insert(&mut self, row: Row, tag: u64, scope: Scope) -> (RowId, bool) {
        let fingerprint = fingerprint(&row);
        let twins = self.by_fingerprint.get(&fingerprint).into_iter().flatten().filter_map(|&id| self.place(id));
        if let Some(place) = twins.into_iter().find(|&place| self.rows[place].row == row) {
            let known = &mut self.rows[place];
            if (known.scope, scope) == (Scope::Local, Scope::Global) {
                known.scope = scope;
                self.local_count -= 1;
                self.promoted.push(known.id);
            }
            self.books[place].age = 0;
            return (known.id, false);
        }
        let id = self.next_id();
        self.next_id += 1;
        self.bytes += bytes_of(&row);
        self.local_count += usize::from(scope == Scope::Local);
        self.by_fingerprint.entry(fingerprint).or_default().push(id);
        self.books.push(Bookkeeping { fingerprint, age: 0 });
        self.rows.push(OracleRow { id, row, tag, scope });
        (id, true)
    }

    /// The point to which [`Pool::roll_back`] can return.
    pub fn mark(&mut self) -> RowId {
        self.promoted.clear();
        self.next_id()
    }

    /// Takes back the insertions since the last mark.
    pub fn roll_back(&mut self, mark: RowId) {
        for id in std::mem::take(&mut self.promoted) {
            if let Some(place) = self.place(id) {
                self.rows[place].scope = Scope::Local;
                self.local_count += 1;
            }
        }
        self.retain(|row, _| row.id < mark);
    }

    /// Keeps the rows for which `keep(row, age)` holds.
    pub fn retain(&mut self, keep: impl Fn(&OracleRow, u64) -> bool) {
        let mut kept = 0;
        for place in 0..self.rows.len() {
            let (row, books) = (&self.rows[place], self.books[place]);
            if keep(row, books.age) {
                self.rows.swap(kept, place);
                self.books.swap(kept, place);
                kept += 1;
                continue;
            }
            self.bytes -= bytes_of(&row.row);
            self.local_count -= usize::from(row.scope == Scope::Local);
            let twins = self.by_fingerprint.entry(books.fingerprint).or_default();
            twins.retain(|&id| id != row.id);
            if twins.is_empty() {
                self.by_fingerprint.remove(&books.fingerprint);
            }
        }
        self.rows.truncate(kept);
        self.books.truncate(kept);
    }

    /// Replaces the row with this id, which must be pooled.
    pub fn replace(&mut self, id: RowId, row: Row) {
        let place = self.place(id).expect("the row is pooled");
        let (old, new) = (self.books[place].fingerprint, fingerprint(&row));
        self.by_fingerprint.entry(old).or_default().retain(|&twin| twin != id);
        if self.by_fingerprint[&old].is_empty() {
            self.by_fingerprint.remove(&old);
        }
        self.by_fingerprint.entry(new).or_default().push(id);
        self.books[place].fingerprint = new;
        self.bytes = self.bytes + bytes_of(&row) - bytes_of(&self.rows[place].row);
        self.rows[place].row = row;
    }

    /// Makes every row a solve older, but for the `tight` ones.
    pub fn grow_older(&mut self, tight: impl IntoIterator<Item = RowId>) {
        self.books.iter_mut().for_each(|books| books.age += 1);
        for id in tight {
            if let Some(place) = self.place(id) {
                self.books[place].age = 0;
            }
        }
    }

    /// Drops rows older than `max_age`, then the oldest until the rest fit `max_bytes`.
    pub fn trim(&mut self, max_age: Option<u64>, max_bytes: Option<u64>) {
        if let Some(max_age) = max_age {
            self.retain(|_, age| age <= max_age);
        }
        let Some(max_bytes) = max_bytes.filter(|&max_bytes| self.bytes as u64 > max_bytes) else { return };
        let rank = |row: &OracleRow, age: u64| (age, std::cmp::Reverse(row.id));
        let sizes = self.rows.iter().zip(&self.books).map(|(row, books)| (rank(row, books.age), bytes_of(&row.row)));
        let mut sizes: Array<_> = sizes.collect();
        sizes.sort_unstable();
        let mut total = 0;
        let first_dropped = sizes.into_iter().find_map(|(rank, bytes)| {
            total += bytes as u64;
            (total > max_bytes).then_some(rank)
        });
        self.retain(|row, age| first_dropped.is_none_or(|first| rank(row, age) < first));
    }
}
