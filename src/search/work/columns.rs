//! The columns that a node's solver has. Where many are fixed at the root it leaves those out, since every solve and
//! every check takes a pass over all columns. The rest of the search knows only the program's own numbers.

use crate::arith::{Rational, Vector, scatter};
use crate::base::{Array, Result};
use crate::certificate::{Domain, End};
use crate::model::{Bounds, Model, Row};
use crate::search::state::Premise;
use crate::search::tuning::LEFT_OUT_SHARE;

/// The default leaves none out.
#[derive(Debug, Default)]
pub struct ColumnMap(Option<Narrowing>);

#[derive(Debug)]
struct Narrowing {
    kept: Array<u32>,
    places: Array<Option<usize>>,
    /// The columns that are left out, at their values.
    fixed: Vector,
    fixed_doubles: Array<f64>,
}

impl ColumnMap {
    /// Whether enough of the columns that this keeps are fixed for a new map to pay.
    pub fn is_too_wide(&self, domain: &Domain) -> bool {
        let (kept, free) = (self.len(domain), (0..domain.len()).filter(|&column| !domain.is_fixed(column)).count());
        (free as f64) < (1.0 - LEFT_OUT_SHARE) * kept as f64
    }

    /// Leaves out the fixed columns, if that pays.
    pub fn new(domain: &Domain) -> Self {
        if !Self::default().is_too_wide(domain) {
            return Self::default();
        }
        let (fixed, kept): (Array<u32>, Array<u32>) =
            (0..domain.len() as u32).partition(|&j| domain.is_fixed(j as usize));
        let mut places = Array::filled(None, domain.len());
        kept.iter().enumerate().for_each(|(place, &column)| places[column as usize] = Some(place));
        let fixed =
            Vector::from_entries(fixed.iter().filter_map(|&j| Some((j as usize, domain.get(j as usize, End::Lower)?))));
        let fixed_doubles = scatter(domain.len(), fixed.indices(), &fixed.doubles(0));
        Self(Some(Narrowing { kept, places, fixed, fixed_doubles }))
    }

    pub fn leaves_any_out(&self) -> bool {
        self.0.is_some()
    }

    /// The number of the solver's columns.
    pub fn len(&self, domain: &Domain) -> usize {
        self.0.as_ref().map_or(domain.len(), |map| map.kept.len())
    }

    /// The solver's number for a column, if it has that.
    #[inline]
    pub fn place(&self, column: usize) -> Option<usize> {
        self.0.as_ref().map_or(Some(column), |map| map.places[column])
    }

    #[inline]
    pub fn column(&self, place: usize) -> usize {
        self.0.as_ref().map_or(place, |map| map.kept[place] as usize)
    }

    /// A row as the solver has it.
    pub fn narrowed(&self, row: &Row) -> Result<Row> {
        let Some(map) = &self.0 else { return Ok(row.clone()) };
        let taken = row.activity(&map.fixed);
        let [lower, upper] = End::BOTH.map(|end| end.of(row.sides()).map(|side| side - &taken));
        row.renumbered(&map.places).with_sides(Bounds { lower, upper })
    }

    /// The solver's model, if it is not the stated one with other rows.
    pub fn narrowed_model(&self, stated: &Model, domain: &Domain, rows: &[Premise]) -> Result<Option<Model>> {
        let (Some(map), mut model) = (&self.0, Model::new()) else { return Ok(None) };
        model.set_sense(stated.sense());
        model.set_constant(stated.objective_at(&map.fixed)?)?;
        for column in map.kept.iter().map(|&column| column as usize) {
            let place = model.add_column(stated.cost_at(column), domain.bounds(column))?;
            model.set_integer(place, domain.is_integer(column))?;
        }
        model.add_rows(rows.iter().map(|premise| self.narrowed(&premise.row)).collect::<Result<Array<_>>>()?.into())?;
        Ok(Some(model))
    }

    /// A point or a ray of the solver's, in all columns.
    pub fn widened(&self, x: &Vector, is_ray: bool) -> Vector {
        let Some(map) = &self.0 else { return x.clone() };
        let entries = x.entries().map(|(place, numerator)| (self.column(place), numerator.clone()));
        let own = Vector::from_numerators(entries, x.denominator().clone());
        if is_ray { own } else { own.plus_multiple(&Rational::ONE, &map.fixed) }
    }

    /// The point in which all of the solver's columns are 0.
    pub fn origin(&self, domain: &Domain) -> Array<f64> {
        self.0.as_ref().map_or_else(|| Array::filled(0.0, domain.len()), |map| map.fixed_doubles.clone())
    }
}
