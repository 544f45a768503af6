//! The options of a solve, as fields and by name.

use super::statistics::Statistics;
use crate::base::{Error, Result};

/// The largest value of the option `threads`.
pub(crate) const MAX_THREADS: u64 = 1024;

/// A value that an option can hold, with its spelling.
trait OptionValue: Sized {
    const EXPECTED: &'static str;
    fn read(text: &str) -> Option<Self>;
    fn write(&self) -> String;
}

macro_rules! choice {
    ($(#[$doc:meta])* $name:ident, $expected:literal: $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl OptionValue for $name {
            const EXPECTED: &'static str = $expected;
            fn read(text: &str) -> Option<Self> {
                [$(Self::$variant),*].into_iter().find(|choice| choice.write() == text)
            }
            fn write(&self) -> String {
                match self { $(Self::$variant => $text.into(),)* }
            }
        }
    };
}

choice! {
    /// Which engine solves.
    Method, "auto, simplex or geometric":
    /// Simplex within a budget of oracle calls, then geometric.
    Auto = "auto",
    /// The simplex engine alone.
    Simplex = "simplex",
    /// The method of Dadush, Végh and Zambelli.
    Geometric = "geometric",
}

choice! {
    /// How the geometric engine finds approximate certificates.
    InnerMethod, "volumetric, ellipsoid or rescaling":
    /// Vaidya's volumetric cutting plane method.
    Volumetric = "volumetric",
    /// The ellipsoid method.
    Ellipsoid = "ellipsoid",
    /// Geometric rescaling.
    Rescaling = "rescaling",
}

choice! {
    /// Which separation oracles a search asks about integral points alone.
    LazyRows, "none, exact or both":
    /// Both are asked at every node.
    None = "none",
    /// The float oracle is asked at every node, and the exact one about integral points.
    Exact = "exact",
    /// Neither is asked about a fractional point.
    Both = "both",
}

impl OptionValue for bool {
    const EXPECTED: &'static str = "true, false, 1 or 0";
    fn read(text: &str) -> Option<Self> {
        text.parse().ok().or_else(|| ["0", "1"].contains(&text).then_some(text == "1"))
    }
    fn write(&self) -> String {
        self.to_string()
    }
}

impl OptionValue for u64 {
    const EXPECTED: &'static str = "a whole number, 0 or more";
    fn read(text: &str) -> Option<Self> {
        let whole = |value: &f64| value.fract() == 0.0 && *value < u64::MAX as f64;
        text.parse().ok().or_else(|| f64::read(text).filter(whole).map(|value| value as u64))
    }
    fn write(&self) -> String {
        self.to_string()
    }
}

impl OptionValue for f64 {
    const EXPECTED: &'static str = "a number, 0 or more";
    fn read(text: &str) -> Option<Self> {
        text.parse().ok().filter(|value| *value >= 0.0)
    }
    fn write(&self) -> String {
        self.to_string()
    }
}

impl<T: OptionValue> OptionValue for Option<T> {
    const EXPECTED: &'static str = T::EXPECTED;
    fn read(text: &str) -> Option<Self> {
        if matches!(text, "none" | "inf") { Some(None) } else { T::read(text).map(Some) }
    }
    fn write(&self) -> String {
        self.as_ref().map_or_else(|| "none".into(), T::write)
    }
}

macro_rules! options {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $default:expr,)*) => {
        /// How to solve, and within which limits. Limits count afresh in each solve; `None` is spelled `none`.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[$doc])* pub $name: $type,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl Options {
            /// The name of every option.
            pub const NAMES: &'static [&'static str] = &[$(stringify!($name)),*];

            /// Sets an option from text.
            pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
                let mut changed = self.clone();
                match name {
                    $(stringify!($name) => changed.$name = read(name, value)?,)*
                    _ => return Err(unknown(name)),
                }
                changed.check().map(|()| *self = changed)
            }

            /// An option as text, which [`Options::set`] reads back.
            pub fn get(&self, name: &str) -> Result<String> {
                match name {
                    $(stringify!($name) => Ok(self.$name.write()),)*
                    _ => Err(unknown(name)),
                }
            }
        }
    };
}

options! {
    /// Which engine solves.
    method: Method = Method::Auto,
    /// How the geometric engine finds approximate certificates.
    inner_method: InnerMethod = InnerMethod::Volumetric,
    /// Whether the geometric engine tries to end by solving the LP of the rows seen so far.
    early_finish: bool = true,
    /// The oracle calls after which `auto` hands over to the geometric engine. `None` is a budget of order n².
    handover_calls: Option<u64> = None,
    /// Seconds of wall time, callbacks included.
    time_limit: Option<f64> = None,
    /// Calls of the float and the exact oracle together.
    oracle_call_limit: Option<u64> = None,
    /// Simplex pivots and geometric steps together.
    iteration_limit: Option<u64> = None,
    /// The most bytes that the solver may expect a large structure to take. The true peak can be several times that.
    memory_limit: Option<u64> = None,
    /// An oracle that takes no rays is shown points up to 2 to this power along them. From 1 to 4,194,304.
    far_point_bits: u64 = 16_384,
    /// The threads that a search, or bulk pricing, Cholesky factors, lifting and checking, may use. From 1 to 1,024.
    threads: u64 = 1,
    /// Before each solve, pooled rows that have not been tight for more than this many solves are dropped.
    pool_max_age: Option<u64> = None,
    /// Before each solve, the pooled rows that have been slack longest are dropped until the pool fits these bytes.
    pool_byte_limit: Option<u64> = None,
    /// Whether an optimal point must be a vertex, which can take more oracle calls. If the feasible set holds a line,
    /// and so has no vertex, the point lies on a smallest face.
    vertex: bool = false,
    /// The cuts after which one search of the volumetric method gives up its practical steps for proven ones. `None` is
    /// a budget of the theorem's order.
    practical_cuts: Option<u64> = None,
    /// Before each solve with a pricing oracle, priced columns that have been of no use for more than this many solves
    /// age out.
    column_max_age: Option<u64> = None,
    /// Whether a pricing oracle that gives few columns a call is asked about duals that move less than the LP's do.
    stabilize_duals: bool = true,
    /// Search: the nodes of one run.
    node_limit: Option<u64> = None,
    /// Search: stops once the bound is within this share of the best solution's value.
    gap_limit: Option<f64> = None,
    /// Search: which separation oracles are asked about integral points alone.
    lazy_rows: LazyRows = LazyRows::None,
    /// Search: the most rounds of the library's own cuts at the root.
    cut_rounds: u64 = 60,
    /// Search: whether the library's own heuristics look for solutions.
    heuristics: bool = true,
    /// Search: a column gets strong branching until it has been branched on this often in each direction.
    reliability: u64 = 4,
    /// Search: whether its steps are kept, in a temporary file, so that a proof can be written. The first run decides.
    record_proof: bool = false,
    /// Search: the least seconds between two checkpoints.
    checkpoint_seconds: f64 = 10.0,
}

fn read<T: OptionValue>(name: &str, value: &str) -> Result<T> {
    T::read(value.trim()).ok_or_else(|| Error::Argument(format!("option {name} takes {}, not {value:?}", T::EXPECTED)))
}

fn unknown(name: &str) -> Error {
    Error::Argument(format!("there is no option {name:?}; the options are {}", Options::NAMES.join(", ")))
}

impl Options {
    /// Fails on a value outside its option's range.
    pub(crate) fn check(&self) -> Result<()> {
        for (name, value, most) in
            [("far_point_bits", self.far_point_bits, 1 << 22), ("threads", self.threads, MAX_THREADS)]
        {
            if !(1..=most).contains(&value) {
                return Err(Error::Argument(format!("option {name} takes 1 to {most}, not {value}")));
            }
        }
        let amounts = [
            ("time_limit", self.time_limit),
            ("gap_limit", self.gap_limit),
            ("checkpoint_seconds", Some(self.checkpoint_seconds)),
        ];
        let is_wrong = |&(name, amount): &(_, Option<f64>)| Some((name, amount.filter(|a| a.is_nan() || *a < 0.0)?));
        amounts.iter().find_map(is_wrong).map_or(Ok(()), |(name, a)| read::<f64>(name, &a.to_string()).map(drop))
    }

    /// The options for a further solve, with the counts that are `done` taken off their limits, and this `time_limit`.
    pub(crate) fn left_after(&self, done: &Statistics, time_limit: Option<f64>) -> Self {
        Self {
            time_limit,
            iteration_limit: self.iteration_limit.map(|limit| limit.saturating_sub(done.iterations)),
            oracle_call_limit: self.oracle_call_limit.map(|limit| limit.saturating_sub(done.oracle_calls)),
            ..self.clone()
        }
    }

    /// The limits on a computation that starts now.
    pub(crate) fn pace(&self, interrupt: Option<crate::Interrupt>) -> crate::arith::Pace {
        let duration = self.time_limit.and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok());
        crate::arith::Pace {
            deadline: duration.and_then(|duration| std::time::Instant::now().checked_add(duration)),
            interrupt,
            memory: self.memory_limit.map(|bytes| bytes.try_into().unwrap_or(usize::MAX)),
            threads: self.threads as usize,
        }
    }
}
