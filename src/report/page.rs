//! A report as one HTML page, with no scripts and nothing to fetch.

use super::chart::{COLOURS, chart, ticks};
use super::figures::{Estimate, MEASURES, Repeats, Series};
use super::{Figures, Row};
use crate::picture::{Picture, Style, short};
use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;

const THUMBNAILS: usize = 48;
const THUMBNAIL_SIDE: usize = 128;

/// Text from the input, made safe anywhere in the page, and cut to `most` characters.
fn escape(text: &str, most: usize) -> String {
    let safe =
        |c: char| if matches!(c, '<' | '>' | '&' | '"' | '\'') { format!("&#{};", u32::from(c)) } else { c.into() };
    text.chars().take(most).map(safe).chain(text.chars().nth(most).map(|_| "…".into())).collect()
}

fn estimate(estimate: Option<Estimate>) -> String {
    let error = |error: f64| format!(" ± {}", short(format!("{error:.1e}").parse().unwrap_or(error), 0.0));
    estimate.map_or("–".into(), |at| short(at.mean, 0.0) + &at.standard_error.map(error).unwrap_or_default())
}

fn table(heading: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |tag: &str, cells: Vec<String>| {
        format!("<tr>{}</tr>", cells.iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect::<String>())
    };
    format!(
        r#"<div class="scroll"><table>{}{}</table></div>"#,
        line("th", heading),
        rows.map(|cells| line("td", cells)).collect::<String>()
    )
}

fn charts(panels: &[(&str, &[Series])], (measure, title): (&str, &str)) -> String {
    let ticks = ticks(panels.iter().flat_map(|panel| panel.1.iter().take(COLOURS.len())), measure);
    let panel = |&(name, all): &(&str, &[Series])| {
        let key = |(series, colour): (&Series, &str)| format!(r#"<b style="color:{colour}">● {}</b>"#, series.value);
        let more = if all.len() > COLOURS.len() { " (the rest are in the table)" } else { "" };
        format!(
            "<figure><figcaption>{name}{}{more}</figcaption>{}</figure>",
            all.iter().zip(COLOURS).map(key).collect::<String>(),
            chart(all, measure, &ticks)
        )
    };
    format!(r#"<h2>{title}</h2><div class="charts">{}</div>"#, panels.iter().map(panel).collect::<String>())
}

fn occurrence(all: &Series, by_terminal: &[Series]) -> String {
    let mut operators: Vec<_> = all.occurrence.iter().collect();
    operators.sort_by(|a, b| b.1.total_cmp(a.1));
    let columns = || std::iter::once(all).chain(by_terminal);
    let row = |(name, _): (&&str, &f64)| {
        let shares =
            columns().map(|series| series.occurrence.get(name).map_or("–".into(), |share| format!("{share:.1}")));
        std::iter::once(format!("<code>{name}</code>")).chain(shares).collect()
    };
    table(
        std::iter::once("operator".into()).chain(columns().map(|series| series.value.clone())).collect(),
        operators.into_iter().map(row),
    )
}

fn repeats(title: &str, repeats: &Repeats) -> String {
    let Repeats { unique, repeated, repeated_rows, commonest } = repeats;
    let rows = commonest.iter().map(|repeat| {
        vec![
            format!("<code>{}</code>", escape(&repeat.program, 300)),
            repeat.rows.len().to_string(),
            repeat.rows[0].to_string(),
        ]
    });
    let list = if commonest.is_empty() {
        String::new()
    } else {
        table(["program", "rows", "first row"].map(String::from).into(), rows)
    };
    format!(
        "<h2>{title}</h2><p>{unique:.2}% of rows are unique. Repeated: {repeated}, in {repeated_rows} rows.</p>{list}"
    )
}

fn gallery(rows: &[Row]) -> String {
    let thumbnail = |row: &Row| {
        let map = row.terrain.sample(&row.grid.resized(THUMBNAIL_SIDE, THUMBNAIL_SIDE).ok()?).ok()?;
        let picture = BASE64_STANDARD.encode(Picture::Relief.draw(&map, &Style::default()).to_png());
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
        (0..count).into_par_iter().filter_map(|index| thumbnail(&rows[index * rows.len() / count])).collect();
    format!(
        r#"<h2>Gallery</h2><p>{count} rows, evenly spaced. Point at one to see its program.</p><div class="gallery">{figures}</div>"#
    )
}

/// `sources` names the inputs.
pub fn page(figures: &Figures, rows: &[Row], sources: &str) -> String {
    let all = &figures.all;
    let panels: [(&str, &[Series]); 5] = [
        ("", std::slice::from_ref(all)),
        ("terminal set", &figures.by_terminal),
        ("slope", &figures.by_slope),
        ("pa", &figures.by_pa),
        ("pe", &figures.by_pe),
    ];
    let cards = [
        (all.rows.to_string(), "runs"),
        (format!("{:.2}%", all.overall["at_zero"].map_or(0.0, |at| at.mean)), "at fitness 0"),
        (estimate(all.overall["nodes"]), "nodes"),
        (estimate(all.overall["generations"]), "generations"),
        (format!("{:.2}%", figures.repeats_as_written.unique), "unique programs"),
    ];
    let mut body = format!(
        "<h1>Terrain programs</h1><p>{}. Every ± and error bar is one standard error of the mean.</p>",
        escape(sources, 2000)
    );
    body += &format!(
        r#"<div class="cards">{}</div>"#,
        cards.map(|(value, name)| format!("<div><b>{value}</b>{name}</div>")).concat()
    );
    for measure in MEASURES {
        body += &match all.overall[measure.0] {
            Some(_) => charts(&panels, measure),
            None if measure.0 == "overlap" => "<h2>Overlap</h2><p>No setting has two runs to compare.</p>".into(),
            None => format!("<h2>{}</h2><p>The input does not record this.</p>", measure.1),
        };
    }
    let lines =
        panels.iter().flat_map(|(name, all)| all.iter().map(move |series| (name, series))).map(|(name, series)| {
            let measures = MEASURES.map(|measure| estimate(series.overall[measure.0]));
            [format!("{name}&nbsp;{}", series.value), series.rows.to_string()].into_iter().chain(measures).collect()
        });
    let heading =
        ["", "rows"].into_iter().chain(MEASURES.map(|measure| measure.0)).map(|key| key.replace('_', " ")).collect();
    body += &format!("<h2>Means over all wa</h2>{}", table(heading, lines));
    body += &format!("<h2>Operator occurrence (% of all nodes)</h2>{}", occurrence(all, &figures.by_terminal));
    body += &repeats("Repeated programs, as written", &figures.repeats_as_written);
    body += &repeats("Repeated terrains, to the bit", &figures.repeats_by_terrain);
    body += &gallery(rows);
    format!(
        r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>orogen report</title><style>{}</style></head>
<body>{body}</body></html>
"#,
        include_str!("page.css")
    )
}
