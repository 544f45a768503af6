//! Which saved nodes a solver can return to, and what it must remember to give them the columns that came later.
//!
//! Columns come at the end, so a column's stable id is its number together with the *era* in which it came. Clones
//! share their eras up to the cloning, and each that adds columns begins an era of its own. A row in the model has met
//! every column, and so has one that left in this era. Those complete the rows of an older node, by their ids. A row
//! that is in neither place was absent when some column came, so nobody has stated its entry.

use std::sync::Arc;

use super::trail::{Arrivals, Trail, Waypoint};
use crate::base::{Array, Error, Map, Result, array};
use crate::model::{ColumnTable, Columns, FormId, Model, Row, RowTable, Setting};

/// Equal only to its own clones.
#[derive(Clone, Debug, Default)]
pub(super) struct Token(Arc<()>);

impl Token {
    fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }
}

impl PartialEq for Token {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// A time in which no column came or went.
#[derive(Clone, Debug)]
pub(super) struct Era {
    place: usize,
    token: Token,
}

#[derive(Clone, Debug)]
struct History {
    /// The eras that a node or a clone may know, and last the present one.
    eras: Array<Token>,
    /// The columns that came after the first of them.
    arrivals: Arrivals,
    /// Each number of columns that the model has had, increasing, but for the present one.
    widths: Array<u32>,
}

impl Default for History {
    fn default() -> Self {
        Self { eras: array![Token::default()], arrivals: Arrivals::default(), widths: array![] }
    }
}

/// New columns, with all the memory that remembering them takes.
pub(super) struct Arrival {
    first: usize,
    /// How many eras some node or clone still knows.
    known_eras: usize,
    /// A copy, if there are any such.
    columns: Option<Columns>,
}

/// Rows that are about to leave the model, with all the memory that remembering them takes.
#[derive(Default)]
pub(super) struct Departure(Map<FormId, Row>);

/// It starts anew when columns are deleted.
#[derive(Clone, Debug, Default)]
pub(super) struct Lineage {
    history: Arc<History>,
    /// Renewed when the caller withdraws pooled rows.
    pub pool: Token,
    trail: Trail,
    /// The explicit rows that have left in this era, which an older node may need.
    departed: Map<FormId, Row>,
    /// No older node holds a row that has met our columns from this id on.
    awaited_below: FormId,
    /// The first column that no solve, node or clone has seen.
    unseen_from: Option<usize>,
}

impl Lineage {
    /// Whether the model had this many columns before more were added.
    pub fn had_width(&self, width: usize) -> bool {
        self.history.widths.binary_search_by_key(&width, |&known| known as usize).is_ok()
    }

    /// Whether the caller may still be stating this column's entries.
    pub fn is_unseen(&self, column: usize) -> bool {
        let is_shared = Arc::strong_count(&self.history) > 1 || self.history.eras.last().is_some_and(Token::is_shared);
        !is_shared && self.unseen_from.is_some_and(|first| first <= column)
    }

    pub fn see_all_columns(&mut self) {
        self.unseen_from = None;
    }

    pub fn prepare_arrival(&mut self, first: usize, columns: &Columns) -> Arrival {
        let history = Arc::make_mut(&mut self.history);
        history.eras.reserve(1);
        history.widths.reserve(1);
        let known_eras = history.eras.iter().rposition(Token::is_shared).map_or(0, |last| last + 1);
        let mut columns = (known_eras > 0).then(|| columns.clone());
        columns.iter_mut().for_each(|columns| history.arrivals.columns.make_room_to_append(columns));
        Arrival { first, known_eras, columns }
    }

    /// Begins an era. Tells whether there may be older nodes.
    pub fn arrive(&mut self, Arrival { first, known_eras, columns }: Arrival, rows: &RowTable) -> bool {
        let history = Arc::make_mut(&mut self.history);
        let was_seen = known_eras == history.eras.len();
        self.unseen_from = self.unseen_from.filter(|_| !was_seen).or(Some(first));
        history.eras.truncate(known_eras);
        history.eras.push(Token::default());
        history.widths.push(first as u32);
        self.departed = Map::default();
        if let Some(columns) = columns {
            history.arrivals.first = first - history.arrivals.columns.len();
            history.arrivals.columns.append(columns);
            self.awaited_below = rows.unused_id();
        } else {
            if history.arrivals.columns.len() > 0 {
                history.arrivals = Arrivals::default();
            }
            (self.trail, self.awaited_below) = Default::default();
        }
        known_eras > 0
    }

    /// For the rows at `places`, which are about to be deleted or to become other rows.
    pub fn prepare_departure(&mut self, rows: &RowTable, places: impl Iterator<Item = usize>) -> Departure {
        if self.awaited_below == FormId::default() {
            return Departure::default();
        }
        let awaited = places.filter(|&place| rows.ids()[place] < self.awaited_below);
        let leaving: Map<_, _> = awaited.map(|place| (rows.ids()[place], rows.rows()[place].clone())).collect();
        self.departed.reserve(leaving.len());
        Departure(leaving)
    }

    /// For the `rows` that make way for those of a node.
    pub fn prepare_exchange(&mut self, rows: &RowTable, node: &RowTable) -> Departure {
        let count = if rows.shares_ids(node) { 0 } else { rows.ids().len() };
        self.prepare_departure(rows, (0..count).filter(|&place| node.ids().get(place) != Some(&rows.ids()[place])))
    }

    pub fn depart(&mut self, departure: Departure) {
        departure.0.into_iter().for_each(|(id, row)| _ = self.departed.insert(id, row));
    }

    /// The rows of an `older` node with their entries in the later columns; `None` for one that has not met them all.
    pub fn complete(&self, older: &RowTable, now: &RowTable, leaving: &Departure) -> Array<Option<Row>> {
        let complete = |(place, (id, row)): (usize, (&FormId, &Row))| {
            let stayed = (now.ids().get(place) == Some(id)).then(|| &now.rows()[place]);
            let complete = stayed.or_else(|| leaving.0.get(id)).or_else(|| self.departed.get(id));
            complete.map(|complete| complete.with_sides_of(row))
        };
        older.ids().iter().zip(older.rows()).enumerate().map(complete).collect()
    }

    /// Sets costs and bounds, all or none.
    pub fn set_columns(&mut self, model: &mut Model, settings: Array<(usize, Setting)>) -> Result<()> {
        self.trail.set(model.column_table_mut(), settings)
    }

    pub fn save(&mut self, columns: &ColumnTable) -> (Era, Waypoint) {
        let (waypoint, place) = (self.trail.save(columns), self.history.eras.len() - 1);
        self.see_all_columns();
        (Era { place, token: self.history.eras[place].clone() }, waypoint)
    }

    /// Whether columns have come since `era`. Fails unless it is one of ours.
    pub fn is_past(&self, era: &Era) -> Result<bool> {
        if self.history.eras.get(era.place) != Some(&era.token) {
            return Err(Error::Argument(
                "the state was saved by another solver, by a clone with columns that this solver has not got, or before \
                 columns were deleted"
                    .into(),
            ));
        }
        Ok(era.place + 1 < self.history.eras.len())
    }

    /// Restores costs and bounds, but for the `kept` settings; all or none.
    pub fn restore_columns(
        &mut self,
        model: &mut Model,
        waypoint: &Waypoint,
        kept: Array<(usize, Setting)>,
    ) -> Result<()> {
        self.trail.restore(model.column_table_mut(), waypoint, &self.history.arrivals, kept)?;
        self.see_all_columns();
        Ok(())
    }
}
