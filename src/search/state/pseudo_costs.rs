//! What branching on each column has gained so far.

use crate::base::Array;
use crate::search::tuning::REMEMBERED_GAINS;

/// One child that was solved or tried.
#[derive(Clone, Copy, Debug)]
pub struct Lesson {
    pub column: usize,
    pub is_up: bool,
    /// The rise of the LP's level for each unit by which the column moved, unless the LP was infeasible.
    pub gain: Option<f64>,
    pub is_closed: bool,
}

/// The lessons about one direction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Experience {
    pub total_gain: f64,
    pub gains: f64,
    pub closings: f64,
    pub children: f64,
}

impl Experience {
    /// Beyond `memory` gains, the older ones fade.
    fn add(&mut self, lesson: &Lesson, memory: f64) {
        if lesson.gain.is_some() && self.gains >= memory {
            self.total_gain *= (self.gains - 1.0) / self.gains;
            self.gains -= 1.0;
        }
        self.total_gain += lesson.gain.unwrap_or(0.0);
        self.gains += f64::from(u8::from(lesson.gain.is_some()));
        self.closings += f64::from(u8::from(lesson.is_closed));
        self.children += 1.0;
    }

    fn mean_gain(&self) -> Option<f64> {
        (self.gains > 0.0).then(|| self.total_gain / self.gains)
    }
}

#[derive(Clone, Debug, Default)]
pub struct PseudoCosts {
    /// Down and up, for the columns up to the last that has any.
    pub by_column: Array<[Experience; 2]>,
    pub overall: Experience,
    /// In a subtree: the lessons that the whole tree has yet to hear.
    pub news: Option<Array<Lesson>>,
}

impl PseudoCosts {
    pub fn learn(&mut self, mut lesson: Lesson) {
        lesson.gain = lesson.gain.filter(|gain| gain.is_finite()).map(|gain| gain.clamp(0.0, 1e100));
        if self.by_column.len() <= lesson.column {
            self.by_column.resize(lesson.column + 1, Default::default());
        }
        self.news.iter_mut().for_each(|news| news.push(lesson));
        self.by_column[lesson.column][usize::from(lesson.is_up)].add(&lesson, REMEMBERED_GAINS);
        self.overall.add(&lesson, f64::INFINITY);
    }

    fn of(&self, column: usize) -> [Experience; 2] {
        self.by_column.get(column).copied().unwrap_or_default()
    }

    pub fn mean_gain(&self) -> f64 {
        self.overall.mean_gain().unwrap_or(1.0)
    }

    /// The likely rise in the child below and in the one above, for a column with this fractional part.
    pub fn gains(&self, column: usize, fraction: f64) -> [f64; 2] {
        let [down, up] = self.of(column).map(|side| side.mean_gain().unwrap_or_else(|| self.mean_gain()));
        [down * fraction, up * (1.0 - fraction)]
    }

    /// The share of the column's children that were closed at once, down and up added.
    pub fn closing_rate(&self, column: usize) -> f64 {
        self.of(column).iter().map(|side| side.closings / side.children.max(1.0)).sum()
    }

    /// The children that the column has had, in the direction that has had fewer.
    pub fn reliability(&self, column: usize) -> f64 {
        let [down, up] = self.of(column);
        down.children.min(up.children)
    }
}
