//! The numbers of one experiment.

use super::Row;
use super::statistics::Estimate;
use crate::files::programs::Column;
use crate::parallel;
use crate::program::Op;
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

/// The one measure that is a share.
pub const AT_ZERO: &str = "at_zero";
/// Each measure's key and title, in the order of [`Row::measures`].
pub const MEASURES: [(&str, &str); 7] = [
    (AT_ZERO, "Runs at fitness 0 (%)"),
    ("fitness", "Mean fitness"),
    ("nodes", "Program size (nodes)"),
    ("depth", "Program depth"),
    ("generations", "Generations"),
    ("sample_ms", "Time to compile and sample at the row's size (ms)"),
    ("overlap", "Overlap of inaccessible land between runs of one setting (%)"),
];

/// A map is compared with at most this many others of its setting.
const MOST_COMPARISONS: usize = 200;
const MOST_LISTED: usize = 10;

/// By each measure's key. `None` where no row records it.
pub type Summary = BTreeMap<&'static str, Option<Estimate>>;

#[derive(Clone, Serialize)]
pub struct AtWeight {
    pub wa: f64,
    #[serde(flatten)]
    pub summary: Summary,
}

/// The rows that share one value of one column.
#[derive(Clone, Serialize)]
pub struct Series {
    pub value: String,
    pub rows: usize,
    pub overall: Summary,
    pub by_wa: Vec<AtWeight>,
    /// Each operator's percentage of all nodes (Eq. 5.18).
    pub occurrence: BTreeMap<&'static str, f64>,
}

#[derive(Clone, Serialize)]
pub struct Repeat {
    pub program: String,
    pub rows: Vec<usize>,
}

#[derive(Clone, Serialize)]
pub struct Repeats {
    /// The percentage of rows that no other row repeats.
    pub unique: f64,
    /// How many appear more than once, and in how many rows.
    pub repeated: usize,
    pub repeated_rows: usize,
    pub commonest: Vec<Repeat>,
}

#[derive(Clone, Serialize)]
pub struct Figures {
    #[serde(flatten)]
    pub all: Series,
    pub by_terminal: Vec<Series>,
    pub by_slope: Vec<Series>,
    pub by_pa: Vec<Series>,
    pub by_pe: Vec<Series>,
    pub repeats_as_written: Repeats,
    pub repeats_by_terrain: Repeats,
}

/// A row with its value of each of [`MEASURES`].
type Measured<'a> = (&'a Row, [Option<f64>; MEASURES.len()]);

/// In order of the column's value.
fn split<'a>(rows: &[Measured<'a>], column: Column) -> impl Iterator<Item = (f64, Vec<Measured<'a>>)> + use<'a> {
    let mut groups = BTreeMap::<u64, Vec<_>>::new();
    rows.iter().for_each(|row| groups.entry(row.0.record.get(column).to_bits()).or_default().push(*row));
    groups.into_iter().map(|(bits, rows)| (f64::from_bits(bits), rows))
}

fn summarise(rows: &[Measured]) -> Summary {
    let estimate = |(index, &(key, _)): (usize, &(&'static str, &str))| {
        let values: Vec<_> = rows.iter().filter_map(|row| row.1[index]).collect();
        (key, if key == AT_ZERO { Estimate::of_share(&values) } else { Estimate::of_mean(&values) })
    };
    MEASURES.iter().enumerate().map(estimate).collect()
}

fn series(value: String, rows: &[Measured]) -> Series {
    let mut counts = [0_usize; Op::ALL.len()];
    rows.iter().flat_map(|row| row.0.terrain.program().nodes()).for_each(|node| counts[node.op as usize] += 1);
    let total = counts.iter().sum::<usize>() as f64;
    let occurrence = Op::ALL
        .iter()
        .zip(counts)
        .filter(|pair| pair.1 > 0)
        .map(|(op, count)| (op.name(), 100.0 * count as f64 / total))
        .collect();
    let by_wa = split(rows, Column::Weight).map(|(wa, rows)| AtWeight { wa, summary: summarise(&rows) }).collect();
    Series { value, rows: rows.len(), overall: summarise(rows), by_wa, occurrence }
}

/// The indices of the rows that share each key.
fn groups<'a, K: Hash + Eq>(rows: &[&'a Row], key: impl Fn(&'a Row) -> K) -> HashMap<K, Vec<usize>> {
    let mut groups = HashMap::<K, Vec<usize>>::new();
    rows.iter().enumerate().for_each(|(index, row)| groups.entry(key(row)).or_default().push(index));
    groups
}

fn repeats<'a, K: Hash + Eq>(rows: &[&'a Row], key: impl Fn(&'a Row) -> K) -> Repeats {
    let mut repeated: Vec<_> = groups(rows, key).into_values().filter(|group| group.len() > 1).collect();
    repeated.sort_by_key(|group| (std::cmp::Reverse(group.len()), group[0]));
    let repeated_rows = repeated.iter().map(Vec::len).sum();
    let describe = |group: &Vec<usize>| Repeat {
        program: rows[group[0]].terrain.program().to_string(),
        rows: group.iter().map(|&index| rows[index].number).collect(),
    };
    let unique = 100.0 * (rows.len() - repeated_rows) as f64 / rows.len() as f64;
    Repeats {
        unique,
        repeated: repeated.len(),
        repeated_rows,
        commonest: repeated.iter().take(MOST_LISTED).map(describe).collect(),
    }
}

/// Each row's mean overlap with the other runs of its setting (Eq. 5.21).
fn overlaps(rows: &[&Row]) -> Vec<Option<f64>> {
    let setting = |row: &Row| {
        (
            [0, 1, 2, 3, 4].map(|column| row.record.get(Column::ALL[column]).to_bits()),
            row.grid.width(),
            row.grid.height(),
        )
    };
    let settings = groups(rows, setting);
    let mean = |index: usize| {
        let row = rows[index];
        let others = settings[&setting(row)].iter().filter(|&&other| other != index).take(MOST_COMPARISONS);
        let overlaps: Vec<_> = others.map(|&other| row.accessible.overlap(&rows[other].accessible)).collect();
        (!overlaps.is_empty()).then(|| overlaps.iter().sum::<f64>() / overlaps.len() as f64)
    };
    parallel::map(rows.len(), mean)
}

impl Figures {
    /// All the rows, and then each way of splitting them with its column's name.
    pub fn panels(&self) -> [(&'static str, &[Series]); 5] {
        let all = std::slice::from_ref(&self.all);
        [
            ("", all),
            ("terminal", &self.by_terminal),
            ("slope", &self.by_slope),
            ("pa", &self.by_pa),
            ("pe", &self.by_pe),
        ]
    }

    /// `rows` is not empty.
    pub fn of(rows: &[&Row]) -> Self {
        let measured: Vec<Measured> =
            rows.iter().zip(overlaps(rows)).map(|(&row, overlap)| (row, row.measures(overlap))).collect();
        let by = |column, prefix: &str| {
            split(&measured, column).map(|(value, rows)| series(format!("{prefix}{value}"), &rows)).collect()
        };
        Self {
            all: series("all".into(), &measured),
            by_terminal: by(Column::Terminal, "T"),
            by_slope: by(Column::Slope, ""),
            by_pa: by(Column::Accessible, ""),
            by_pe: by(Column::Edges, ""),
            repeats_as_written: repeats(rows, |row| row.terrain.program()),
            repeats_by_terrain: repeats(rows, |row| row.heights),
        }
    }
}
