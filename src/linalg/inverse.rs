//! The inverse of a basis in doubles, for one whose sparse factors would be no sparser.
//!
//! A basic logical variable, whose column is −1 in its own row, makes that row *slack*. What is left is the *core*: the
//! other basic columns on the tight rows. Only its inverse is held, densely, so a pivot is a few vectorised passes, and
//! rows that come and go while they are slack change nothing in it.

use super::field::{Floats, NEGLIGIBLE};
use super::square::Square;
use super::{Keep, Lists, Lu, Scattered};
use crate::arith::{Expired, Pace, Real};
use crate::base::{Array, array};

/// An inverse with a larger entry loses too many digits: unlike factors, it does not give small residuals.
const LARGEST_ENTRY: f64 = 1e6;
/// The relative error of a solve at which the inverse is worn out.
const WORN: f64 = 1e-9;
/// The slots of a variable that is not in the core: one whose entries are not in the rows, and one whose still are.
const UNLISTED: u32 = u32::MAX;
const DEPARTED: u32 = u32::MAX - 1;

/// Where a row, or a position of the basis, belongs.
#[derive(Clone, Copy, Debug)]
enum Seat {
    Core(u32),
    Slack(u32),
}

/// Variables, each with a position of the basis or a row of the matrix.
#[derive(Clone, Debug, Default)]
struct Lineup {
    variables: Array<u32>,
    places: Array<u32>,
}

impl Lineup {
    fn len(&self) -> usize {
        self.places.len()
    }

    /// Writes at `slot`, which may be the first new one.
    fn set(&mut self, slot: usize, variable: usize, place: usize) {
        self.variables.resize(self.len().max(slot + 1), 0);
        self.places.resize(self.variables.len(), 0);
        (self.variables[slot], self.places[slot]) = (variable as u32, place as u32);
    }

    fn swap_remove(&mut self, slot: usize, seats: &mut [Seat]) {
        seats[self.places[self.len() - 1] as usize] = Seat::Core(slot as u32);
        self.variables.swap_remove(slot);
        self.places.swap_remove(slot);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BasisInverse {
    /// It has a row for each of the `basics`, and a column for each of the `tight` rows, named by their logical variables.
    square: Square,
    basics: Lineup,
    tight: Lineup,
    /// Each slack row with the position of its logical variable.
    slack: Array<(u32, u32)>,
    row_seats: Array<Seat>,
    position_seats: Array<Seat>,
    logicals: Array<u32>,
    /// The rows of the matrix on the variables of the core, and on the `departed` that have left it lately.
    rows: Lists<f64>,
    departed: usize,
    /// By variable: its slot among the basics, and its values in the last pair of solves, which are 0 outside the core.
    slots: Array<u32>,
    values: Array<[f64; 2]>,
    /// What the next update needs: the entering column as it came, and it and the leaving row as solved in the core.
    entering: Array<(usize, f64)>,
    column: Array<f64>,
    row: Array<f64>,
    /// Memory for solves: the core's right-hand side and solution, and the slack rows' share of either.
    given: Array<f64>,
    solved: Array<f64>,
    rest: Array<f64>,
    other_rest: Array<f64>,
    updates: usize,
    is_worn: bool,
}

fn zero(vector: &mut Array<f64>, len: usize) {
    vector.clear();
    vector.resize(len, 0.0);
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

fn clean(values: &mut [f64]) {
    values.iter_mut().for_each(|value| *value = if value.abs() <= NEGLIGIBLE { 0.0 } else { *value });
}

/// Appends the nonzero entries, with no branch on which those are.
fn emit<T: Real>(vector: &mut Scattered<T>, places: impl ExactSizeIterator<Item = u32>, values: &[f64]) {
    let mut len = vector.places.len();
    vector.places.resize(len + places.len(), 0);
    let (listed, entries) = (&mut vector.places[..], &mut vector.values[..]);
    for (place, &value) in places.zip(values) {
        (listed[len], entries[place as usize]) = (place, T::of(value));
        len += usize::from(value != 0.0);
    }
    vector.places.truncate(len);
}

fn emit_slack<T: Real>(vector: &mut Scattered<T>, slack: &[(u32, u32)], values: &mut [f64]) {
    clean(values);
    emit(vector, slack.iter().map(|entry| entry.1), values);
    vector.note_density();
}

impl BasisInverse {
    /// From the fresh factors of the `basis`, which names `columns`. `None` if it is too ill-conditioned.
    pub fn new<T: Real>(
        lu: &mut Lu<T>,
        columns: &Lists<T>,
        logicals: &[u32],
        basis: &[u32],
        pace: &Pace,
    ) -> Result<Option<Self>, Expired> {
        let (mut inverse, mut is_basic) = (Self::default(), array![false; columns.count()]);
        basis.iter().for_each(|&variable| is_basic[variable as usize] = true);
        let mut was_basic = |variable: &u32| std::mem::take(&mut is_basic[*variable as usize]);
        inverse.tight.variables = logicals.iter().copied().filter(|variable| !was_basic(variable)).collect();
        inverse.basics.variables = basis.iter().copied().filter(|&variable| is_basic[variable as usize]).collect();
        inverse.square = Square::zeros(inverse.basics.variables.len());
        inverse.fit(columns, logicals, basis);
        let mut vector = Scattered::default();
        for (slot, &row) in inverse.tight.places.iter().enumerate() {
            pace.poll()?;
            vector.reset(basis.len());
            vector.put(row as usize, T::ONE);
            lu.solve(Floats::default(), &mut vector, Keep::Nothing);
            let column = inverse.square.clear_column(slot);
            column
                .iter_mut()
                .zip(&inverse.basics.places)
                .for_each(|(entry, &at)| *entry = vector.values[at as usize].to_f64());
            if !column.iter().all(|entry| entry.abs() < LARGEST_ENTRY) {
                return Ok(None);
            }
        }
        Ok(Some(inverse))
    }

    /// Gives the variables new numbers, and tells whether all of the core have one. [`BasisInverse::fit`] must follow.
    pub fn renumber(&mut self, numbers: &[Option<usize>]) -> bool {
        let mut variables = self.basics.variables.iter_mut().chain(&mut self.tight.variables);
        variables.all(|variable| numbers[*variable as usize].map(|number| *variable = number as u32).is_some())
    }

    /// Follows a matrix and a basis that have gained or lost slack rows.
    pub fn fit<T: Real>(&mut self, columns: &Lists<T>, logicals: &[u32], basis: &[u32]) {
        let row_of = |logical: u32| columns.indices(logical as usize)[0];
        self.logicals = logicals.into();
        self.slots = array![UNLISTED; columns.count()];
        self.values = array![[0.0; 2]; columns.count()];
        self.basics.variables.iter().zip(0..).for_each(|(&variable, slot)| self.slots[variable as usize] = slot);
        self.basics.places.resize(self.basics.variables.len(), 0);
        self.tight.places = self.tight.variables.iter().map(|&logical| row_of(logical)).collect();
        self.row_seats.resize(basis.len(), Seat::Core(0));
        self.position_seats.resize(basis.len(), Seat::Core(0));
        self.tight.places.iter().zip(0..).for_each(|(&row, slot)| self.row_seats[row as usize] = Seat::Core(slot));
        self.slack.clear();
        let mut rooms = array![4; basis.len()];
        for (position, &variable) in basis.iter().enumerate() {
            match self.slots[variable as usize] {
                UNLISTED => self.seat_slack(self.slack.len(), row_of(variable) as usize, position),
                slot => {
                    (self.basics.places[slot as usize], self.position_seats[position]) =
                        (position as u32, Seat::Core(slot));
                    columns.indices(variable as usize).iter().for_each(|&row| rooms[row as usize] += 1);
                }
            }
        }
        self.rows.reset(rooms.into_iter().map(|room| room + room / 4));
        for variable in self.basics.variables.iter().map(|&variable| variable as usize) {
            columns.iter(variable).for_each(|(row, value)| self.rows.push(row, variable, value.to_f64()));
        }
        self.departed = 0;
    }

    /// Writes at `index`, which may be the first new one.
    fn seat_slack(&mut self, index: usize, row: usize, position: usize) {
        self.slack.resize(self.slack.len().max(index + 1), (0, 0));
        self.slack[index] = (row as u32, position as u32);
        (self.row_seats[row], self.position_seats[position]) = (Seat::Slack(index as u32), Seat::Slack(index as u32));
    }

    /// The size of the core.
    pub fn size(&self) -> usize {
        self.basics.variables.len()
    }

    pub fn updates(&self) -> usize {
        self.updates
    }

    /// Whether a solve has shown that rounding errors have piled up.
    pub fn is_worn(&self) -> bool {
        self.is_worn
    }

    pub fn bytes(&self) -> usize {
        self.square.bytes() + self.rows.bytes()
    }

    /// A row's products with the values.
    #[inline(always)]
    fn activity(&self, row: u32) -> [f64; 2] {
        let ((variables, entries), values) = (self.rows.get(row as usize), &self.values[..]);
        let add = |sum: [f64; 2], variable: u32, entry: f64| {
            let value = values[variable as usize];
            [sum[0] + entry * value[0], sum[1] + entry * value[1]]
        };
        let (variables, entries, mut even, mut odd) =
            (variables.as_chunks::<2>(), entries.as_chunks::<2>(), [0.0; 2], [0.0; 2]);
        for (variables, entries) in variables.0.iter().zip(entries.0) {
            (even, odd) = (add(even, variables[0], entries[0]), add(odd, variables[1], entries[1]));
        }
        let sum = [even[0] + odd[0], even[1] + odd[1]];
        variables.1.iter().zip(entries.1).fold(sum, |sum, (&variable, &entry)| add(sum, variable, entry))
    }

    /// Adds the core's inverse times `given` to `solved`, and makes that the values in one lane.
    fn multiply(&mut self, lane: usize) {
        self.square.add_times(&mut self.solved, &self.given);
        clean(&mut self.solved);
        let solved = self.basics.variables.iter().zip(&self.solved);
        solved.for_each(|(&variable, &value)| self.values[variable as usize][lane] = value);
    }

    /// Moves `vector` into `given` and `rest`.
    fn load<T: Real>(&mut self, vector: &mut Scattered<T>, by_position: bool) {
        zero(&mut self.given, self.basics.len());
        zero(&mut self.solved, self.basics.len());
        zero(&mut self.rest, self.slack.len());
        let seats = if by_position { &self.position_seats } else { &self.row_seats };
        for place in vector.places.drain(..) {
            let value = std::mem::take(&mut vector.values[place as usize]).to_f64();
            match seats[place as usize] {
                Seat::Core(slot) => self.given[slot as usize] = value,
                Seat::Slack(index) => self.rest[index as usize] = -value,
            }
        }
    }

    fn note_residual(&mut self, residual: f64, size: f64) {
        self.is_worn |= residual.is_nan() || residual.abs() > WORN * size;
    }

    /// Replaces `vector`, by row, with `B⁻¹ vector`, by position. A step of refinement makes it as good as factors would.
    pub fn solve<T: Real>(&mut self, vector: &mut Scattered<T>, keep: Keep, refine: bool) {
        self.solve_core(vector, keep, refine);
        for index in 0..self.slack.len() {
            self.rest[index] += self.activity(self.slack[index].0)[0];
        }
        emit_slack(vector, &self.slack, &mut self.rest);
    }

    /// Two solves, of which the first is kept for an update, with one pass over the slack rows.
    pub fn solve_pair<T: Real>(&mut self, kept: &mut Scattered<T>, other: &mut Scattered<T>) {
        self.load(other, false);
        self.multiply(1);
        emit(other, self.basics.places.iter().copied(), &self.solved);
        std::mem::swap(&mut self.rest, &mut self.other_rest);
        self.solve_core(kept, Keep::ForUpdate, false);
        for index in 0..self.slack.len() {
            let [first, second] = self.activity(self.slack[index].0);
            self.rest[index] += first;
            self.other_rest[index] += second;
        }
        emit_slack(kept, &self.slack, &mut self.rest);
        emit_slack(other, &self.slack, &mut self.other_rest);
    }

    /// All of a solve but the slack rows.
    fn solve_core<T: Real>(&mut self, vector: &mut Scattered<T>, keep: Keep, refine: bool) {
        if keep == Keep::ForUpdate {
            self.entering.clear();
            self.entering.extend(vector.iter().map(|(row, value)| (row, value.to_f64())));
        }
        self.load(vector, false);
        self.multiply(0);
        if refine {
            (0..self.size()).for_each(|slot| self.given[slot] -= self.activity(self.tight.places[slot])[0]);
            self.note_residual(largest(&self.given), 1.0 + largest(&self.solved));
            self.multiply(0);
        }
        if keep == Keep::ForUpdate {
            // A pivot is the same by row and by column however wrong the inverse is, so the rows are tested in turn.
            if let Some(slot) = self.updates.checked_rem(self.size()) {
                self.note_residual(self.given[slot] - self.activity(self.tight.places[slot])[0], 1.0);
            }
            self.column.clone_from(&self.solved);
        }
        emit(vector, self.basics.places.iter().copied(), &self.solved);
    }

    /// Subtracts each of these rows, weighted, from the core's right-hand side.
    fn subtract_rows(given: &mut [f64], rows: &Lists<f64>, slots: &[u32], weighted: impl Iterator<Item = (u32, f64)>) {
        for (row, weight) in weighted.filter(|entry| entry.1 != 0.0) {
            for (variable, entry) in rows.iter(row as usize) {
                if let Some(value) = given.get_mut(slots[variable] as usize) {
                    *value -= entry * weight;
                }
            }
        }
    }

    /// Replaces `vector`, by position, with `B⁻ᵀ vector`, by row.
    pub fn solve_transposed<T: Real>(&mut self, vector: &mut Scattered<T>, keep: Keep, refine: bool) {
        self.load(vector, true);
        let slack = self.slack.iter().map(|entry| entry.0).zip(self.rest.iter().copied());
        Self::subtract_rows(&mut self.given, &self.rows, &self.slots, slack.clone());
        slack.filter(|entry| entry.1 != 0.0).for_each(|(row, value)| vector.put(row as usize, T::of(value)));
        self.square.add_transposed_times(&mut self.solved, &self.given);
        if refine {
            let tight = self.tight.places.iter().copied().zip(self.solved.iter().copied());
            Self::subtract_rows(&mut self.given, &self.rows, &self.slots, tight);
            self.note_residual(largest(&self.given), 1.0 + largest(&self.solved));
            self.square.add_transposed_times(&mut self.solved, &self.given);
        }
        clean(&mut self.solved);
        if keep == Keep::ForUpdate {
            self.row.clone_from(&self.solved);
        }
        emit(vector, self.tight.places.iter().copied(), &self.solved);
        vector.note_density();
    }

    /// Puts `variable` at `position`, as [`Lu::update`] does. The inverse loses `column rowᵀ / pivot`, and the entering
    /// variable's row of it becomes `row / pivot`.
    pub fn update(&mut self, position: usize, variable: usize, pivot: f64) {
        // The row that turns slack, with its slot.
        let freed = match self.entering[..] {
            [(row, _)] if self.logicals[row] as usize == variable => match self.row_seats[row] {
                Seat::Core(slot) => Some((row, slot as usize)),
                Seat::Slack(_) => unreachable!("an entering variable is not basic"),
            },
            _ => None,
        };
        match (self.position_seats[position], freed) {
            (Seat::Core(slot), None) => {
                self.depart(slot as usize);
                self.square.clear_row(slot as usize);
                self.arrive(slot as usize, variable, position);
            }
            (Seat::Core(slot), Some((row, tight_slot))) => {
                let slot = slot as usize;
                let last = self.basics.variables[self.size() - 1];
                self.slots[last as usize] = slot as u32;
                self.depart(slot);
                self.square.swap_remove(slot, tight_slot);
                self.basics.swap_remove(slot, &mut self.position_seats);
                self.tight.swap_remove(tight_slot, &mut self.row_seats);
                self.column.swap_remove(slot);
                self.row.swap_remove(tight_slot);
                self.seat_slack(self.slack.len(), row, position);
            }
            (Seat::Slack(index), None) => {
                let (slot, index, last) = (self.size(), index as usize, self.slack[self.slack.len() - 1]);
                let row = self.slack[index].0 as usize;
                self.seat_slack(index, last.0 as usize, last.1 as usize);
                self.slack.pop();
                self.square.grow();
                self.column.push(0.0);
                self.row.push(0.0);
                self.tighten(slot, row);
                self.arrive(slot, variable, position);
            }
            (Seat::Slack(index), Some((row, tight_slot))) => {
                self.square.clear_column(tight_slot);
                self.tighten(tight_slot, self.slack[index as usize].0 as usize);
                self.seat_slack(index as usize, row, position);
            }
        }
        let scale = -pivot.recip();
        self.row.iter_mut().for_each(|value| *value *= scale);
        self.square.add_product(&self.column, &self.row);
        self.updates += 1;
        if 4 * self.departed > self.size() + 16 {
            self.rows.retain(|variable| self.slots[variable] != DEPARTED);
            self.slots.iter_mut().filter(|slot| **slot == DEPARTED).for_each(|slot| *slot = UNLISTED);
            self.departed = 0;
        }
    }

    fn tighten(&mut self, slot: usize, row: usize) {
        self.tight.set(slot, self.logicals[row] as usize, row);
        (self.row_seats[row], self.row[slot]) = (Seat::Core(slot as u32), -1.0);
    }

    fn depart(&mut self, slot: usize) {
        let variable = self.basics.variables[slot] as usize;
        (self.slots[variable], self.values[variable]) = (DEPARTED, [0.0; 2]);
        self.departed += 1;
    }

    fn arrive(&mut self, slot: usize, variable: usize, position: usize) {
        // The matrix may have gained columns.
        self.slots.resize(self.slots.len().max(variable + 1), UNLISTED);
        self.values.resize(self.slots.len(), [0.0; 2]);
        match std::mem::replace(&mut self.slots[variable], slot as u32) {
            UNLISTED => self.entering.iter().for_each(|&(row, value)| self.rows.push(row, variable, value)),
            _ => self.departed -= 1,
        }
        self.basics.set(slot, variable, position);
        (self.position_seats[position], self.column[slot]) = (Seat::Core(slot as u32), -1.0);
    }
}
