//! A report as one HTML page, with no scripts and nothing to fetch.

use super::chart::{Chart, Form, Line, Point, span_of};
use super::experiments::Experiment;
use super::figures::{AT_ZERO, Figures, MEASURES, Series};
use super::markup::escape;
use super::{Analysis, Row, searches, tables};
use crate::parallel;
use crate::picture::{Picture, Style, short};
use base64::prelude::{BASE64_STANDARD, Engine};

const THUMBNAILS: usize = 48;
const THUMBNAIL_SIDE: usize = 128;
/// Further experiments are only in the comparison, since each adds about 100 KB.
const MOST_IN_FULL: usize = 8;

#[derive(Default)]
pub struct Page {
    body: String,
    /// Each figure's files, by name.
    pub files: Vec<(String, String)>,
}

fn line(label: &str, series: &Series, measure: &str) -> Line {
    let point = |at: &super::figures::AtWeight| {
        let estimate = at.summary[measure]?;
        Some(Point { x: at.wa, y: estimate.mean, interval: estimate.interval, count: Some(estimate.count) })
    };
    Line { label: label.into(), points: series.by_wa.iter().filter_map(point).collect() }
}

fn against_wa(name: String, title: String, measure: &str, lines: Vec<Line>) -> Chart {
    let axis = if measure == AT_ZERO { "at fitness 0 (%)".into() } else { measure.replace('_', " ") };
    Chart { name, title, axes: ["wa".into(), axis], form: Form::Lines, lines, span: None }
}

fn gallery(rows: &[Row]) -> String {
    let thumbnail = |row: &Row| {
        let map = row.terrain.sample(&row.grid.resized(THUMBNAIL_SIDE, THUMBNAIL_SIDE).ok()?).ok()?;
        let picture = BASE64_STANDARD.encode(Picture::Relief.draw(&map, &Style::default()).ok()?.to_png());
        let notes: String = row.record.extras.iter().map(|(key, value)| format!("; {key}={value}")).collect();
        let (program, caption) =
            (escape(&row.terrain.program().to_string(), 600), escape(&format!("{}{notes}", row.key()), 200));
        Some(format!(
            r#"<figure><img alt="The terrain of row {0}" title="{program}" src="data:image/png;base64,{picture}"><figcaption>Row {0}, fitness {1}<br>{caption}</figcaption></figure>"#,
            row.number,
            short(row.record.fitness, 0.0)
        ))
    };
    let count = rows.len().min(THUMBNAILS);
    let figures: String =
        parallel::map(count, |index| thumbnail(&rows[index * rows.len() / count])).into_iter().flatten().collect();
    format!(
        r#"<h2>Gallery</h2><p>{count} rows, evenly spaced. Point at one to see its program.</p><div class="gallery">{figures}</div>"#
    )
}

impl Page {
    fn add_charts(&mut self, charts: impl IntoIterator<Item = Chart>) {
        self.body += r#"<div class="charts">"#;
        for chart in charts {
            let (title, mut links) = (escape(&chart.title, 200), String::new());
            for (extension, kind, text) in
                [("svg", "image/svg+xml", chart.to_svg(true)), ("csv", "text/csv", chart.to_csv())]
            {
                let (name, label, data) =
                    (format!("{}.{extension}", chart.name), extension.to_uppercase(), BASE64_STANDARD.encode(&text));
                links += &format!(
                    r#" <a download="{name}" aria-label="{label} of {title}" href="data:{kind};base64,{data}">{label}</a>"#
                );
                self.files.push((name, text));
            }
            self.body += &format!("<figure>{}<figcaption>{title}{links}</figcaption></figure>", chart.to_svg(false));
        }
        self.body += "</div>";
    }

    fn add_comparison(&mut self, experiments: &[Experiment]) {
        self.body += &format!("<h2>The experiments side by side</h2>{}", tables::comparison(experiments));
        let chart = |(measure, title): (&str, &str)| {
            let lines = experiments.iter().map(|each| line(&each.name, &each.figures.all, measure)).collect();
            against_wa(format!("{measure}-by-experiment"), title.into(), measure, lines)
        };
        let is_recorded = |chart: &Chart| span_of(&chart.lines).is_some();
        self.add_charts(MEASURES.map(chart).into_iter().filter(is_recorded));
    }

    fn add_measure(&mut self, figures: &Figures, (measure, title): (&str, &str), prefix: &str) {
        self.body += &format!("<h3>{title}</h3>");
        if figures.all.overall[measure].is_none() {
            let reason = if measure == "overlap" {
                "No setting has two runs to compare"
            } else {
                "The input does not record this"
            };
            return self.body += &format!("<p>{reason}.</p>");
        }
        let mut charts = figures.panels().map(|(column, all)| {
            let lines = all.iter().map(|series| line(&series.value, series, measure)).collect();
            let [tag, by] = ["-by-", ", by "]
                .map(|joint| if column.is_empty() { String::new() } else { format!("{joint}{column}") });
            against_wa(format!("{prefix}{measure}{tag}"), format!("{title}{by}"), measure, lines)
        });
        let span = span_of(charts.iter().flat_map(|chart| &chart.lines));
        charts.iter_mut().for_each(|chart| chart.span = span);
        self.add_charts(charts);
    }

    /// `prefix` starts the names of its files.
    fn add_experiment(&mut self, Experiment { name, figures, .. }: &Experiment, prefix: &str) {
        self.body += &format!("<h2>Experiment: {}</h2>{}", escape(name, 300), tables::cards(figures));
        MEASURES.into_iter().for_each(|measure| self.add_measure(figures, measure, prefix));
        self.body += &format!("<h3>Means over all wa</h3>{}", tables::means(figures));
        self.body += &format!("<h3>Operator occurrence (% of all nodes)</h3>{}", tables::occurrence(figures));
        self.body += &format!("<h3>Repeated programs, as written</h3>{}", tables::repeats(&figures.repeats_as_written));
        self.body += &format!("<h3>Repeated terrains, to the bit</h3>{}", tables::repeats(&figures.repeats_by_terrain));
    }

    pub fn of(analysis: &Analysis) -> Self {
        let (mut page, has_several) = (Self::default(), analysis.experiments.len() > 1);
        page.body.extend(
            analysis.cautions().iter().map(|caution| format!(r#"<p class="caution">Note that {caution}.</p>"#)),
        );
        if has_several {
            page.add_comparison(&analysis.experiments);
        }
        if !analysis.convergence.is_empty() {
            page.body += "<h2>Convergence</h2>";
            page.add_charts(searches::convergence(&analysis.convergence));
        }
        if !analysis.fronts.is_empty() {
            page.body += "<h2>Pareto fronts</h2><p>Less fitness and cost, and more relief, are better.</p>";
            page.add_charts(searches::fronts(&analysis.fronts));
        }
        for (experiment, number) in analysis.experiments.iter().zip(1..).take(MOST_IN_FULL) {
            page.add_experiment(experiment, &if has_several { format!("experiment-{number}-") } else { String::new() });
        }
        if !analysis.rows.is_empty() {
            page.body += &gallery(&analysis.rows);
        }
        page
    }

    /// `sources` names the inputs.
    pub fn to_html(&self, sources: &str) -> String {
        format!(
            r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>orogen report</title><style>{}</style></head>
<body><header><h1>Terrain programs</h1><p>{}. Brackets and bars are 95% intervals: Wilson's for shares, and Student's for means.</p></header>
<main>{}</main></body></html>
"#,
            include_str!("page.css"),
            escape(sources, 2000),
            self.body
        )
    }
}
