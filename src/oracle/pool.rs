//! The rows that oracles have returned, each stored once.

use super::twins::{Fingerprint, Twins};
use crate::base::{Array, Map, Result, keep_headroom};
use crate::model::{Changes, Deletion, FormId, FormIds, OracleRow, Patch, Row, RowId, Scope};

#[derive(Clone, Copy, Debug)]
struct Bookkeeping {
    form: FormId,
    fingerprint: Fingerprint,
    key: u64,
    bytes: usize,
    /// The solves since the row was last tight.
    age: u64,
}

/// A pooled row as a saved node holds it.
#[derive(Clone, Debug)]
pub(crate) struct SavedRow {
    pub pooled: OracleRow,
    pub form: FormId,
}

/// Entries of new columns in pooled rows, checked and with all of their memory: a place, and what the row there gets.
pub(crate) struct Extension(Array<(usize, Patch, Fingerprint)>);

/// The rows of a node, with all the memory that pooling them takes.
pub(crate) struct Return {
    /// Increasing.
    forms: Array<FormId>,
    missing: Array<SavedRow>,
    ids: Array<(RowId, RowId)>,
}

/// Every row here has met every column. A call that is refused memory changes nothing. Clones share coefficients.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool {
    /// In increasing order of id.
    rows: Array<OracleRow>,
    books: Array<Bookkeeping>,
    twins: Twins,
    next_id: u64,
    forms: FormIds,
    bytes: usize,
    local_count: usize,
    /// No row holds a column from this one on.
    width: usize,
    /// The local rows that a repeat has made global since the last [`Pool::mark`].
    promoted: Array<RowId>,
    /// The local rows that have left since columns last came, which a node from before then may need.
    departed: Map<FormId, Row>,
    /// No such node holds a form from this one on.
    awaited_below: FormId,
    /// Whether there are columns outside the LP, in which rows that look alike may differ if their tags do.
    pub has_outside_columns: bool,
    /// Whether such rows were taken for one, in a way that matters, before that was known.
    pub has_merged_tags: bool,
}

fn bytes_of(row: &Row) -> usize {
    let sides = row.sides().lower.iter().chain(&row.sides().upper).map(|side| side.bits() / 4).sum::<usize>();
    2 * size_of::<OracleRow>() + row.bytes() + sides
}

fn width_of(row: &Row) -> usize {
    row.columns().last().map_or(0, |&last| last as usize + 1)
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

    /// As [`Pool::get`], for an id that the caller gave.
    pub fn find(&self, id: RowId) -> Result<&OracleRow> {
        self.get(id).ok_or_else(|| id.not_pooled())
    }

    pub fn find_age(&self, id: RowId) -> Result<u64> {
        self.place(id).map(|place| self.books[place].age).ok_or_else(|| id.not_pooled())
    }

    /// Every row that comes later has at least this id.
    pub fn next_id(&self) -> RowId {
        RowId(self.next_id)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    fn place_of_twin(&self, row: &Row, key: u64, tag: Option<u64>) -> Option<usize> {
        let is_twin = |known: &OracleRow| known.row == *row && tag.is_none_or(|tag| tag == known.tag);
        self.twins.with_key(key).filter_map(|id| self.place(id)).find(|&place| is_twin(&self.rows[place]))
    }

    fn reserve(&mut self, more: usize) {
        self.rows.reserve(more);
        self.books.reserve(more);
        self.twins.reserve(more);
    }

    /// After this, inserting these rows takes no memory.
    pub fn make_room_for<'a>(&mut self, rows: impl Iterator<Item = &'a Row>) {
        let mut count = 0;
        for row in rows {
            // Comparing merges the edits that wait in either row.
            self.place_of_twin(row, Fingerprint::of(row.terms()).key(row.sides()), None);
            count += 1;
        }
        self.reserve(count);
        self.promoted.reserve(count);
    }

    /// The row's id, and whether it is new. A repeat keeps its first tag, and is global if either copy is.
    pub fn insert(&mut self, row: Row, tag: u64, scope: Scope) -> (RowId, bool) {
        self.insert_as(self.forms.draw(), (row, tag, scope), false)
    }

    /// As [`Pool::insert`], for a row that no oracle would return again if it were dropped.
    pub fn insert_stated(&mut self, row: Row, tag: u64, scope: Scope) -> RowId {
        self.insert_as(self.forms.draw(), (row, tag, scope), true).0
    }

    fn insert_as(&mut self, form: FormId, (row, tag, scope): (Row, u64, Scope), is_stated: bool) -> (RowId, bool) {
        let fingerprint = Fingerprint::of(row.terms());
        let key = fingerprint.key(row.sides());
        if let Some(place) = self.place_of_twin(&row, key, (is_stated && self.has_outside_columns).then_some(tag)) {
            let known = &mut self.rows[place];
            let is_promoted = (known.scope, scope) == (Scope::Local, Scope::Global)
                && (known.tag == tag || !self.has_outside_columns);
            self.has_merged_tags |= known.tag != tag && (is_stated || is_promoted);
            if is_promoted {
                self.promoted.push(known.id);
                known.scope = scope;
                self.local_count -= 1;
            }
            self.books[place].age = 0;
            return (known.id, false);
        }
        self.reserve(1);
        let (id, bytes) = (self.next_id(), bytes_of(&row));
        self.next_id += 1;
        self.bytes += bytes;
        self.local_count += usize::from(scope == Scope::Local);
        self.width = self.width.max(width_of(&row));
        self.twins.add(key, id);
        self.books.push(Bookkeeping { form, fingerprint, key, bytes, age: 0 });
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
        self.remove_from(self.rows.partition_point(|row| row.id < mark), |_, _| true);
    }

    /// After this, removing rows takes no memory.
    pub fn make_room_to_remove(&mut self) {
        if self.awaited_below > FormId::default() {
            self.departed.reserve(self.local_count);
        }
    }

    /// Removes the doomed rows from place `first` on.
    fn remove_from(&mut self, first: usize, is_doomed: impl Fn(&OracleRow, &Bookkeeping) -> bool) {
        self.make_room_to_remove();
        let mut kept = first;
        for place in first..self.rows.len() {
            if !is_doomed(&self.rows[place], &self.books[place]) {
                self.rows.swap(kept, place);
                self.books.swap(kept, place);
                kept += 1;
            }
        }
        for (pooled, books) in self.rows.drain(kept..).zip(self.books.drain(kept..)) {
            self.bytes -= books.bytes;
            self.twins.remove(books.key, pooled.id);
            if pooled.scope == Scope::Local {
                self.local_count -= 1;
                if books.form < self.awaited_below {
                    self.departed.insert(books.form, pooled.row);
                }
            }
        }
    }

    fn remove_local_rows_unless(&mut self, stays: impl Fn(FormId) -> bool) {
        let locals = (0..self.rows.len()).rev().filter(|&place| self.rows[place].scope == Scope::Local);
        if let Some(first) = locals.take(self.local_count).last() {
            self.remove_from(first, |row, books| row.scope == Scope::Local && !stays(books.form));
        }
    }

    pub fn has_local_rows(&self) -> bool {
        self.local_count > 0
    }

    pub fn remove_local_rows(&mut self) {
        self.remove_local_rows_unless(|_| false);
    }

    /// Removes the rows that are doomed, given their ages.
    pub fn remove_where(&mut self, is_doomed: impl Fn(&OracleRow, u64) -> bool) {
        self.remove_from(0, |row, books| is_doomed(row, books.age));
    }

    /// Removes all of these rows, or none if one is not pooled.
    pub fn remove(&mut self, ids: &[RowId]) -> Result<()> {
        let mut ids: Array<_> = ids.iter().map(|&id| self.find(id).map(|_| id)).collect::<Result<_>>()?;
        ids.sort_unstable();
        if let Some(first) = ids.first().and_then(|&id| self.place(id)) {
            self.remove_from(first, |row, _| ids.binary_search(&row.id).is_ok());
        }
        Ok(())
    }

    /// Removes every row, and forgets those that have left.
    pub fn clear(&mut self) {
        let Self { next_id, has_outside_columns, .. } = *self;
        *self = Self { next_id, has_outside_columns, forms: self.forms.clone(), ..Self::default() };
    }

    /// After this, only a row that is still pooled completes that of an older node.
    pub fn forget_departed_rows(&mut self) {
        self.departed = Map::default();
    }

    /// Checks the entries of new columns. The pool must be left alone until the extension is applied or dropped.
    pub fn prepare_extension(&mut self, entries: Array<(RowId, Changes)>) -> Result<Extension> {
        self.twins.reserve(entries.len());
        let prepare = |(turn, (id, changes)): (usize, (RowId, Changes))| {
            keep_headroom(turn);
            let place = self.place(id).ok_or_else(|| id.not_pooled())?;
            let fingerprint = self.books[place].fingerprint.with(&changes);
            Ok((place, self.rows[place].row.prepare(changes)?, fingerprint))
        };
        entries.into_iter().enumerate().map(prepare).collect::<Result<_>>().map(Extension)
    }

    /// Lets every row meet the columns below `width`. `has_older_nodes` tells whether any node has not seen them.
    pub fn extend(&mut self, extension: Extension, width: usize, has_older_nodes: bool) {
        for (place, patch, fingerprint) in extension.0 {
            self.rows[place].row.apply(patch);
            self.rebook(place, fingerprint);
            self.width = width;
        }
        self.forget_departed_rows();
        self.awaited_below = if has_older_nodes { self.forms.draw() } else { FormId::default() };
    }

    /// As [`Pool::extend`], for entries that may take the place of others. A failure leaves some rows changed.
    pub fn rewrite(&mut self, entries: Array<(RowId, Changes)>, width: usize, has_older_nodes: bool) -> Result<()> {
        let mut extension = self.prepare_extension(entries)?;
        for (place, patch, _) in extension.0.drain(..) {
            self.rows[place].row.apply(patch);
            self.rebook(place, Fingerprint::of(self.rows[place].row.terms()));
        }
        self.width = width;
        self.extend(extension, width, has_older_nodes);
        Ok(())
    }

    /// So that a pool that is rolled back gives none of the ids of this `later` one.
    pub fn continue_ids_of(&mut self, later: &Self) {
        self.next_id = later.next_id;
    }

    fn rebook(&mut self, place: usize, fingerprint: Fingerprint) {
        let (OracleRow { id, row, .. }, books) = (&self.rows[place], &mut self.books[place]);
        let (key, bytes) = (fingerprint.key(row.sides()), bytes_of(row));
        self.twins.remove(books.key, *id);
        self.twins.add(key, *id);
        self.bytes = self.bytes + bytes - books.bytes;
        *books = Bookkeeping { fingerprint, key, bytes, ..*books };
    }

    /// The rows that hold none of the deleted columns, in the new numbers; `None` if that is the pool as it stands.
    pub fn without_columns(&self, deletion: &Deletion) -> Option<Self> {
        if self.width <= deletion.first() {
            return None;
        }
        let mut pool = self.clone();
        pool.remove_from(0, |pooled, _| {
            let columns = pooled.row.columns();
            let later = &columns[columns.partition_point(|&j| (j as usize) < deletion.first())..];
            later.iter().any(|&j| deletion.places().binary_search(&(j as usize)).is_ok())
        });
        if !deletion.is_at_the_end() {
            let numbers = deletion.numbers();
            for place in 0..pool.rows.len() {
                keep_headroom(place);
                pool.rows[place].row = pool.rows[place].row.renumbered(&numbers);
                pool.rebook(place, Fingerprint::of(pool.rows[place].row.terms()));
            }
        }
        pool.width = pool.rows.iter().map(|pooled| width_of(&pooled.row)).max().unwrap_or(0);
        Some(pool)
    }

    /// The local rows and the `tight` ones, in increasing order of id.
    pub fn save(&self, tight: impl Iterator<Item = RowId>) -> Array<SavedRow> {
        let locals = (0..self.rows.len()).rev().filter(|&place| self.rows[place].scope == Scope::Local);
        let mut places: Array<_> = locals.take(self.local_count).chain(tight.filter_map(|id| self.place(id))).collect();
        places.sort_unstable();
        places.dedup();
        places
            .iter()
            .map(|&place| SavedRow { pooled: self.rows[place].clone(), form: self.books[place].form })
            .collect()
    }

    fn holds(&self, saved: &SavedRow) -> bool {
        self.place(saved.pooled.id).is_some_and(|place| self.books[place].form == saved.form)
    }

    /// The rows of a node from before the latest columns, each with whether it has its entries in those. A global row
    /// that has not met them is left out, since it was saved for the basis alone.
    pub fn complete(&self, rows: &[SavedRow]) -> Array<(SavedRow, bool)> {
        let mut pooled = None;
        let complete = |saved: &SavedRow| {
            let row = if self.holds(saved) {
                self.get(saved.pooled.id).map(|pooled| &pooled.row)
            } else {
                let places: &Map<_, _> =
                    pooled.get_or_insert_with(|| self.books.iter().map(|b| b.form).zip(0..).collect());
                places.get(&saved.form).map(|&place: &usize| &self.rows[place].row).or(self.departed.get(&saved.form))
            };
            match row {
                Some(row) => {
                    Some((SavedRow { pooled: OracleRow { row: row.clone(), ..saved.pooled }, ..*saved }, true))
                }
                None => (saved.pooled.scope == Scope::Local).then(|| (saved.clone(), false)),
            }
        };
        rows.iter().filter_map(complete).collect()
    }

    /// Takes the memory to return to the complete rows of a node.
    pub fn prepare_return(&mut self, rows: &[SavedRow]) -> Return {
        let missing: Array<_> = rows.iter().filter(|saved| !self.holds(saved)).cloned().collect();
        self.make_room_for(missing.iter().map(|saved| &saved.pooled.row));
        self.make_room_to_remove();
        let mut forms: Array<_> = rows.iter().map(|saved| saved.form).collect();
        forms.sort_unstable();
        Return { forms, missing, ids: rows.iter().map(|saved| (saved.pooled.id, saved.pooled.id)).collect() }
    }

    /// Makes the local rows those of the node, and pools its others. Gives the old and the new id of each, in order.
    pub fn return_to(&mut self, Return { forms, missing, mut ids }: Return) -> Array<(RowId, RowId)> {
        self.remove_local_rows_unless(|form| forms.binary_search(&form).is_ok());
        for SavedRow { pooled: OracleRow { id, row, tag, scope }, form } in missing {
            let at = ids.partition_point(|pair| pair.0 < id);
            ids[at].1 = self.insert_as(form, (row, tag, scope), true).0;
        }
        ids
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
            self.remove_from(0, |_, books| books.age > max_age);
        }
        let Some(max_bytes) = max_bytes.filter(|&max_bytes| self.bytes as u64 > max_bytes) else { return };
        let rank = |row: &OracleRow, age: u64| (age, std::cmp::Reverse(row.id));
        let sizes = self.rows.iter().zip(&self.books).map(|(row, books)| (rank(row, books.age), books.bytes));
        let mut sizes: Array<_> = sizes.collect();
        sizes.sort_unstable();
        let mut total = 0;
        let first_dropped = sizes.into_iter().find_map(|(rank, bytes)| {
            total += bytes as u64;
            (total > max_bytes).then_some(rank)
        });
        self.remove_from(0, |row, books| first_dropped.is_some_and(|first| rank(row, books.age) >= first));
    }
}
