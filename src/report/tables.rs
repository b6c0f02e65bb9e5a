//! A report's numbers, as HTML.

use super::experiments::Experiment;
use super::figures::{AT_ZERO, Figures, MEASURES, Repeats};
use super::markup::{escape, table};
use super::statistics::Estimate;
use crate::picture::short;

fn estimate(estimate: Option<Estimate>) -> String {
    let Some(Estimate { mean, interval, .. }) = estimate else { return "–".into() };
    let ends = interval.map(|[low, high]| format!(" <small>[{}, {}]</small>", short(low, high), short(high, low)));
    short(mean, 0.0) + &ends.unwrap_or_default()
}

pub fn cards(Figures { all, repeats_as_written, .. }: &Figures) -> String {
    let cards = [
        (all.rows.to_string(), "runs"),
        (estimate(all.overall[AT_ZERO]), "% at fitness 0"),
        (estimate(all.overall["nodes"]), "nodes"),
        (estimate(all.overall["generations"]), "generations"),
        (format!("{:.2}", repeats_as_written.unique), "% unique programs"),
    ];
    format!(
        r#"<div class="cards">{}</div>"#,
        cards.map(|(value, name)| format!("<div><b>{value}</b>{name}</div>")).concat()
    )
}

pub fn means(figures: &Figures) -> String {
    let lines = figures.panels().into_iter().flat_map(|(column, all)| all.iter().map(move |series| (column, series)));
    let cells = lines.map(|(column, series)| {
        let measures = MEASURES.map(|measure| estimate(series.overall[measure.0]));
        [format!("{column}&nbsp;{}", series.value), series.rows.to_string()].into_iter().chain(measures).collect()
    });
    table(
        ["group", "rows"].into_iter().chain(MEASURES.map(|measure| measure.0)).map(|key| key.replace('_', " ")),
        cells,
    )
}

pub fn comparison(experiments: &[Experiment]) -> String {
    let Some((first, others)) = experiments.split_first() else { return String::new() };
    let heading = |each: &Experiment| format!("{} ({} runs)", escape(&each.name, 120), each.figures.all.rows);
    let against_first = |other: &Experiment| {
        let lines = MEASURES.iter().filter_map(|&(key, title)| {
            let found = other.against_first.get(key)?;
            let [ours, theirs] = [first, other].map(|each| estimate(each.figures.all.overall[key]));
            let p = if found.p < 0.001 { format!("{:.1e}", found.p) } else { format!("{:.3}", found.p) };
            Some(vec![
                title.into(),
                ours,
                theirs,
                found.test.into(),
                p,
                format!("{} = {:.2}", found.effect_name, found.effect),
            ])
        });
        table(["measure", &heading(first), &heading(other), "test", "p", "effect size"], lines)
    };
    let reading = "<p>Tests are two-sided, treat runs as independent, and are not corrected for their number. A is the chance \
                   that a run of the second has the greater value, so 0.5 is no difference; h is 0 for none.</p>";
    others.iter().map(against_first).collect::<String>() + reading
}

pub fn occurrence(Figures { all, by_terminal, .. }: &Figures) -> String {
    let mut operators: Vec<_> = all.occurrence.iter().collect();
    operators.sort_by(|a, b| b.1.total_cmp(a.1));
    let columns = || std::iter::once(all).chain(by_terminal);
    let row = |(name, _): (&&str, &f64)| {
        let shares =
            columns().map(|series| series.occurrence.get(name).map_or("–".into(), |share| format!("{share:.1}")));
        std::iter::once(format!("<code>{name}</code>")).chain(shares).collect()
    };
    table(
        std::iter::once("operator").chain(columns().map(|series| series.value.as_str())),
        operators.into_iter().map(row),
    )
}

pub fn repeats(Repeats { unique, repeated, repeated_rows, commonest }: &Repeats) -> String {
    let rows = commonest.iter().map(|repeat| {
        let program = format!("<code>{}</code>", escape(&repeat.program, 300));
        vec![program, repeat.rows.len().to_string(), repeat.rows[0].to_string()]
    });
    let list = if commonest.is_empty() { String::new() } else { table(["program", "rows", "first row"], rows) };
    format!("<p>{unique:.2}% of rows are unique. Repeated: {repeated}, in {repeated_rows} rows.</p>{list}")
}
