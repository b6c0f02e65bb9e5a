//! The thesis's analysis of a study (its sections 5.5 and 5.7) for any databases, and charts of single searches.

mod chart;
mod experiments;
mod figures;
mod markup;
mod page;
mod row;
mod searches;
mod statistics;
mod tables;

pub use page::Page;
pub use row::Row;
pub use searches::{Convergence, Front};

use experiments::{Duplicates, Experiment};
use figures::Figures;
use serde::Serialize;

/// Its JSON form is what `report --json` prints.
#[derive(Serialize)]
pub struct Analysis {
    #[serde(skip)]
    pub rows: Vec<Row>,
    /// Of all the rows together, whatever their experiments.
    #[serde(flatten)]
    pooled: Option<Figures>,
    pub experiments: Vec<Experiment>,
    pub duplicates: Duplicates,
    convergence: Vec<Convergence>,
    fronts: Vec<Front>,
}

impl Analysis {
    pub fn of(mut rows: Vec<Row>, convergence: Vec<Convergence>, fronts: Vec<Front>) -> Self {
        let duplicates = experiments::remove_duplicates(&mut rows);
        let experiments = experiments::experiments(&rows);
        let pooled = match &experiments[..] {
            [] => None,
            [only] => Some(only.figures.clone()),
            _ => Some(Figures::of(&rows.iter().collect::<Vec<_>>())),
        };
        Self { rows, pooled, experiments, duplicates, convergence, fronts }
    }

    /// What a reader must know before trusting its figures.
    pub fn cautions(&self) -> Vec<String> {
        let (Duplicates { left_out, conflicting }, count) = (&self.duplicates, self.experiments.len());
        let of_rows = |rows: &[usize], what: &str| {
            rows.first().map(|first| format!("{} of the rows, from row {first} on, {what}", rows.len()))
        };
        let cautions = [
            of_rows(left_out, "are duplicates of earlier runs, and are left out"),
            of_rows(conflicting, "name an earlier run but have another result, and are counted too"),
            (count > 1).then(|| format!("the rows come from {count} different experiments, which are reported apart")),
        ];
        cautions.into_iter().flatten().collect()
    }
}
