//! The state of a search as bytes.

use std::sync::Arc;

use super::tables::{TableReader, TableWriter};
use crate::arith::Vector;
use crate::base::{Array, Result};
use crate::certificate::{Domain, End, Tightening};
use crate::search::state::{Experience, Incumbent, IntegerProgram, Lesson, Premise, PremiseKind, Presence, Root, Tree};
use crate::search::wire::{WireReader, WireWriter, malformed};

/// The root's bounds stand where they differ from the model's, and its rows of the model by their numbers.
pub fn write_root(root: &Root, program: &IntegerProgram, tables: &mut TableWriter, out: &mut WireWriter) {
    let (stated, mut bounds) = (Domain::new(program.model()), Array::new());
    for (column, end) in (0..stated.len()).flat_map(|column| End::BOTH.map(|end| (column, end))) {
        let new = root.domain.get(column, end).map(|value| Tightening { column, end, value });
        bounds.extend(new.filter(|new| stated.is_news(new)));
    }
    out.list(bounds.iter(), WireWriter::tightening);
    let (numbers, mut next) = (Array::from_iter(root.rows.iter().filter_map(|row| row.name.model_row())), 0);
    out.list(numbers.iter(), |out, &number| out.size(number - std::mem::replace(&mut next, number + 1)));
    for rows in [&root.rows[numbers.len()..], &root.cuts] {
        out.list(rows.iter(), |out, premise| tables.premise(premise, out));
    }
    out.option(root.bound.as_ref(), WireWriter::rational);
    out.size(root.free_integers);
}

pub fn read_root(program: &IntegerProgram, tables: &mut TableReader, from: &mut WireReader<'_>) -> Result<Arc<Root>> {
    let (model, mut next) = (program.model(), 0);
    let mut domain = Domain::new(model);
    from.list(|from| from.tightening().map(|new| _ = domain.tighten(&new)))?;
    domain.settle();
    let mut rows = from.list(|from| {
        next += from.index(model.row_count() - next)? + 1;
        Ok(Premise::of_model(next - 1, model.rows()[next - 1].clone(), model.column_count()))
    })?;
    rows.append(&mut from.list(|from| tables.premise(from, &[PremiseKind::Cut]))?);
    let cuts = Arc::new(from.list(|from| tables.premise(from, &[PremiseKind::Cut, PremiseKind::Oracle]))?);
    let (bound, free_integers) = (from.option(WireReader::rational)?, from.index(domain.len() + 1)?);
    Ok(Arc::new(Root { domain, rows: Arc::new(rows), cuts, bound, free_integers }))
}

fn write_experience(out: &mut WireWriter, experience: &Experience) {
    out.size(experience.children as usize);
    if experience.children > 0.0 {
        [experience.gains, experience.closings].into_iter().for_each(|count| out.size(count as usize));
        out.double(experience.total_gain);
    }
}

fn read_gain(from: &mut WireReader<'_>) -> Result<f64> {
    Some(from.double()?).filter(|gain| (0.0..1e200).contains(gain)).ok_or_else(|| malformed("a gain is out of range"))
}

fn read_experience(from: &mut WireReader<'_>) -> Result<Experience> {
    let children = from.tally()? as f64;
    if children == 0.0 {
        return Ok(Experience::default());
    }
    Ok(Experience {
        children,
        gains: from.tally()? as f64,
        closings: from.tally()? as f64,
        total_gain: read_gain(from)?,
    })
}

/// All that a tree knows about branching.
pub fn write_pseudo_costs(tree: &Tree, out: &mut WireWriter) {
    write_experience(out, &tree.pseudo_costs.overall);
    out.list(tree.pseudo_costs.by_column.iter(), |out, both| both.iter().for_each(|side| write_experience(out, side)));
}

pub fn read_pseudo_costs(tree: &mut Tree, from: &mut WireReader<'_>) -> Result<()> {
    tree.pseudo_costs.overall = read_experience(from)?;
    tree.pseudo_costs.by_column = from.list(|from| Ok([read_experience(from)?, read_experience(from)?]))?;
    Ok(())
}

pub fn write_lesson(out: &mut WireWriter, lesson: &Lesson) {
    out.size(4 * lesson.column + 2 * usize::from(lesson.is_up) + usize::from(lesson.is_closed));
    out.option(lesson.gain, WireWriter::double);
}

pub fn read_lesson(from: &mut WireReader<'_>) -> Result<Lesson> {
    let code = from.index(4 * from.column_count)?;
    Ok(Lesson { column: code / 4, is_up: code & 2 > 0, is_closed: code & 1 > 0, gain: from.option(read_gain)? })
}

/// All but the root and the pseudo-costs. Nodes that are lent are written as open.
pub fn write_state(tree: &Tree, tables: &mut TableWriter, out: &mut WireWriter) {
    out.option(tree.presence, |out, presence| out.flag(presence.has_oracle));
    out.flag(tree.is_rooted);
    [tree.restarts, tree.earlier_nodes, tree.pieces].into_iter().for_each(|count| out.count(count));
    out.list(tree.efforts.0.iter(), |out, &count| out.count(count));
    out.option(tree.incumbent(), |out, best| out.vector(&best.point));
    out.option(tree.ray.as_ref(), |out, (ray, is_accepted)| {
        out.vector(ray);
        out.flag(*is_accepted);
    });
    out.list(Array::from_iter(tree.nodes()).into_iter(), |out, node| tables.node(node, out));
}

/// A point or a ray must be one of the program's own rows and bounds.
fn checked(program: &IntegerProgram, x: Vector, is_ray: bool) -> Result<Vector> {
    let improves = !is_ray || program.signed(&program.model().cost_of(&x)).sign().is_lt();
    match IntegerProgram::fault_of(&program.solver, &x, is_ray)?.or((!improves).then(|| "it does not improve".into())) {
        Some(fault) => {
            Err(malformed(&format!("its {} is none, since {fault}", if is_ray { "ray" } else { "solution" })))
        }
        None => Ok(x),
    }
}

/// A solution that does not beat the `known` one gives way to that, and so needs no check.
pub fn read_state(
    program: &IntegerProgram,
    root: Arc<Root>,
    known: Option<&Arc<Incumbent>>,
    tables: &mut TableReader,
    from: &mut WireReader<'_>,
) -> Result<Tree> {
    tables.row_count = root.rows.len();
    let mut tree = Tree::on(root, program);
    tree.presence = from.option(|from| Ok(Presence { has_oracle: from.flag()?, has_pricer: false }))?;
    tree.is_rooted = from.flag()?;
    [tree.restarts, tree.earlier_nodes, tree.pieces] = [from.tally()?, from.tally()?, from.tally()?];
    tree.efforts.0.iter_mut().zip(from.list(WireReader::tally)?).for_each(|(own, count)| *own = count);
    if let Some(point) = from.option(|from| from.vector(from.column_count))? {
        let level = program.signed(&program.model().objective_at(&point)?);
        let best = match known.filter(|known| known.level <= level) {
            Some(known) => known.clone(),
            None => Arc::new(Incumbent { point: checked(program, point, false)?, level }),
        };
        tree.improve(program, best);
    }
    tree.ray = from.option(|from| Ok((checked(program, from.vector(from.column_count)?, true)?, from.flag()?)))?;
    from.list(|from| tables.node(from).map(|node| tree.open.push(node)))?;
    let is_sound = (tree.is_rooted || tree.open.len() == 0) && (tree.ray.is_none() || tree.incumbent().is_some());
    is_sound.then_some(tree).ok_or_else(|| malformed("its parts do not fit together"))
}
