//! The sections of an MPS file, and how the line that opens one is told from data.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MpsSection {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    /// Rows that a MIP solver holds back, and that are part of the model all the same.
    LazyRows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    End,
    /// What the section holds, which is not part of an LP.
    Outside(&'static str),
}

const QUADRATIC: MpsSection = MpsSection::Outside("quadratic terms");

/// Each keyword with the most words that may follow it on its line.
const KEYWORDS: [(&str, MpsSection, usize); 25] = [
    ("NAME", MpsSection::Name, usize::MAX),
    ("OBJSENSE", MpsSection::Sense, 1),
    ("OBJSENS", MpsSection::Sense, 1),
    ("OBJNAME", MpsSection::ObjectiveName, 1),
    ("ROWS", MpsSection::Rows, 0),
    ("LAZYCONS", MpsSection::LazyRows, 0),
    ("COLUMNS", MpsSection::Columns, 0),
    ("RHS", MpsSection::Sides, 0),
    ("RANGES", MpsSection::Ranges, 0),
    ("BOUNDS", MpsSection::Bounds, 0),
    ("ENDATA", MpsSection::End, 0),
    ("QUADOBJ", QUADRATIC, 1),
    ("QMATRIX", QUADRATIC, 1),
    ("QSECTION", QUADRATIC, 1),
    ("QCMATRIX", QUADRATIC, 1),
    ("QUADS", QUADRATIC, 0),
    ("HESSIAN", QUADRATIC, 0),
    ("CSECTION", MpsSection::Outside("cones"), 3),
    ("SOS", MpsSection::Outside("special ordered sets (SOS)"), 0),
    ("SETS", MpsSection::Outside("special ordered sets (SOS)"), 0),
    ("INDICATORS", MpsSection::Outside("indicator constraints"), 0),
    ("GENCONS", MpsSection::Outside("general constraints"), 0),
    ("PWLOBJ", MpsSection::Outside("piecewise linear objectives"), 0),
    ("USERCUTS", MpsSection::Outside("user cuts"), 0),
    ("SCENARIOS", MpsSection::Outside("scenarios"), 0),
];

impl MpsSection {
    /// The section that a line opens, if it opens one. Data lines have two words or more, so a keyword may be indented,
    /// and data may start in the first column even where its first name is a keyword.
    #[inline]
    pub fn opened_by(line: &str, words: &[&str], current: Option<Self>) -> Option<Self> {
        let is_in_data = !matches!(current, None | Some(Self::Name | Self::Sense | Self::ObjectiveName));
        if is_in_data && words.len() > 1 && line.starts_with([' ', '\t']) {
            return None;
        }
        let (first, rest) = words.split_first()?;
        let &(_, section, most) = KEYWORDS.iter().find(|(keyword, ..)| keyword.eq_ignore_ascii_case(first))?;
        (rest.len() <= most && !(is_in_data && section == Self::Name)).then_some(section)
    }
}
