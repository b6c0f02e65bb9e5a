//! Keeps runs with different settings apart, finds runs that were given twice, and compares what is left.

use super::Row;
use super::figures::{AT_ZERO, Figures, MEASURES};
use super::statistics::Difference;
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};

/// Overlaps are between runs, so they are not independent, and times depend on the moment.
const COMPARED: [&str; 5] = [AT_ZERO, "fitness", "nodes", "depth", "generations"];

#[derive(Default, Serialize)]
pub struct Duplicates {
    /// The rows that repeat an earlier run with its very program, and are left out.
    pub left_out: Vec<usize>,
    /// Those that name an earlier run but have another result, and are kept.
    pub conflicting: Vec<usize>,
}

pub fn remove_duplicates(rows: &mut Vec<Row>) -> Duplicates {
    let (mut duplicates, mut runs) = (Duplicates::default(), HashMap::<_, Vec<_>>::new());
    rows.retain(|row| {
        let run = (row.experiment.clone(), row.record.extra("seed").map(String::from), row.key());
        let (results, result) = (runs.entry(run).or_default(), (row.terrain.program().clone(), row.record.fitness));
        if results.contains(&result) {
            duplicates.left_out.push(row.number);
            return false;
        }
        duplicates.conflicting.extend((!results.is_empty()).then_some(row.number));
        results.push(result);
        true
    });
    duplicates
}

#[derive(Serialize)]
pub struct Experiment {
    pub name: String,
    #[serde(flatten)]
    pub figures: Figures,
    /// By each measure's key. Empty for the first experiment.
    pub against_first: BTreeMap<&'static str, Difference>,
}

/// In the order in which they first appear.
pub fn experiments(rows: &[Row]) -> Vec<Experiment> {
    let mut groups: Vec<Vec<&Row>> = Vec::new();
    for row in rows {
        match groups.iter_mut().find(|group| group[0].experiment == row.experiment) {
            Some(group) => group.push(row),
            None => groups.push(vec![row]),
        }
    }
    let compare = |group: &[&Row], (index, &(key, _)): (usize, &(&'static str, &str))| {
        let [first, second] = [&groups[0][..], group]
            .map(|rows| rows.iter().filter_map(|row| row.measures(None)[index]).collect::<Vec<_>>());
        let test = if key == AT_ZERO { Difference::of_shares } else { Difference::of_ranks };
        Some((key, test(&first, &second)?))
    };
    let describe = |(number, group): (usize, &Vec<&Row>)| {
        let measures = MEASURES.iter().enumerate().filter(|(_, measure)| number > 0 && COMPARED.contains(&measure.0));
        let against_first = measures.filter_map(|measure| compare(group, measure)).collect();
        Experiment { name: group[0].experiment.clone(), figures: Figures::of(group), against_first }
    };
    groups.iter().enumerate().map(describe).collect()
}
