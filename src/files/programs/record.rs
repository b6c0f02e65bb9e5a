//! A database row apart from its program: read generously, written in the published format.

use super::fields::{is_blank, is_padding, split};
use super::layout::{Column, Layout};
use super::setup::Setup;
use crate::error::Diagnostic;
use crate::measure::{Goal, Stencil};
use crate::syntax::number;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// n, for terminal set Tn.
    pub terminals: u8,
    pub slope: f64,
    pub accessible: f64,
    pub edges: f64,
    pub weight: f64,
    pub run: u64,
    pub fitness: f64,
    /// `key=value` fields, and columns that the thesis does not have.
    pub extras: Vec<(String, String)>,
}

pub fn parse_terminals(field: &str) -> Option<u8> {
    field.trim_start_matches(['\'', 'T', 't', '_', ' ']).parse().ok().filter(|set| (1..=4).contains(set))
}

/// A number as people and spreadsheets write one, and whether it had a percent sign.
pub fn parse_number(field: &str, column: Column) -> Option<(f64, bool)> {
    if field.len() > 400 {
        return None;
    }
    let prefixes: &[&str] = match column {
        Column::Slope => &["s"],
        Column::Accessible => &["pa", "a"],
        Column::Edges => &["pe", "e"],
        Column::Weight => &["wa", "w"],
        Column::Run => &["r"],
        _ => &[],
    };
    let text = field.trim_start_matches('\'').to_lowercase().replace(',', ".").replace('−', "-");
    let text = prefixes.iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(&text);
    let value =
        text.trim_end_matches('%').trim_matches(is_padding).parse::<f64>().ok().filter(|value| value.is_finite())?;
    Some((value + 0.0, text.ends_with('%')))
}

/// A field's value, or what was expected instead.
pub fn parse_field(field: &str, column: Column) -> Result<f64, &'static str> {
    let parsed = parse_number(field, column);
    match column {
        Column::Terminal => parse_terminals(field).map(f64::from).ok_or("write T1, T2, T3 or T4"),
        Column::Slope | Column::Accessible | Column::Edges => match parsed {
            Some((value, false)) if value > 0.0 && value <= 1.0 => Err(
                "it could be a fraction or a percentage; write 18 for 18%, or add a % sign if it is really that small",
            ),
            Some((2.0 | 3.0, _)) if field.starts_with(char::is_alphabetic) => Err(
                "it could be a percentage or one of the thesis's three levels; write the percentage as a plain number",
            ),
            Some((value, _)) if value > 0.0 && (value <= 100.0 || column == Column::Slope) => Ok(value),
            _ => Err("write a percentage above 0, such as 27"),
        },
        Column::Run => {
            let whole = parsed.map(|parsed| parsed.0).filter(|run| run.fract() == 0.0 && (0.0..9e15).contains(run));
            whole.ok_or("write a whole number, such as 9")
        }
        _ => {
            let value = parsed.map(|(value, is_percent)| if is_percent { value / 100.0 } else { value });
            value.filter(|value| (0.0..=1.0).contains(value)).ok_or("write a number from 0 to 1")
        }
    }
}

/// A row's record, or everything wrong with its fields.
pub struct ParsedRow {
    pub record: Result<Record, Vec<Diagnostic>>,
    pub setup: Setup,
    /// Where the program is, unless the row is too damaged to tell.
    pub program: Option<Range<usize>>,
}

pub fn parse_row(text: &str, layout: &Layout) -> ParsedRow {
    let refuse = |diagnostic| ParsedRow { record: Err(vec![diagnostic]), setup: Setup::default(), program: None };
    let mut spans = match locate_fields(text, layout) {
        Ok(spans) => spans.into_iter(),
        Err(diagnostic) => return refuse(diagnostic),
    };
    let (mut values, mut errors, mut extras, mut program) = ([0.0; 7], Vec::new(), Vec::new(), None);
    for ((column, heading), span) in layout.columns.iter().zip(spans.by_ref()) {
        let field = &text[span.clone()];
        match column.map(|column| (column, parse_field(field, column))) {
            Some((Column::Program, _)) => program = Some(span),
            Some((column, Ok(value))) => values[column as usize] = value,
            Some((column, Err(hint))) => {
                let shown: String = field.chars().take(30).collect();
                let problem =
                    if field.is_empty() { "is empty".into() } else { format!("cannot be `{}`", shown.escape_debug()) };
                errors.push(Diagnostic::new(span, format!("field `{}` {problem}", column.name())).with_hint(hint));
            }
            None if !field.is_empty() => extras.push((extra(field).unwrap_or((heading, field)), span)),
            None => {}
        }
    }
    for span in spans.filter(|span| !is_blank(&text[span.clone()])) {
        match extra(&text[span.clone()]) {
            Some(pair) => extras.push((pair, span)),
            None => errors.push(
                Diagnostic::new(span, "the row has a field too many").with_hint("extra fields must be `key=value`"),
            ),
        }
    }

    let [terminals, slope, accessible, edges, weight, run, fitness] = values;
    let mut setup = Setup {
        goal: Some(Goal { slope, accessible, edges, weight, stencil: Stencil::Published }),
        ..Setup::default()
    };
    for ((key, value), span) in &extras {
        if let Err(error) = setup.set(key, value) {
            errors.push(
                Diagnostic::new(span.clone(), format!("field {}", error.cause()))
                    .with_hint(error.remedy().unwrap_or_default()),
            );
        }
    }
    let extras = extras.into_iter().map(|((key, value), _)| (key.into(), value.replace("\"\"", "\""))).collect();
    let record =
        Record { terminals: terminals as u8, slope, accessible, edges, weight, run: run as u64, fitness, extras };
    ParsedRow { record: if errors.is_empty() { Ok(record) } else { Err(errors) }, setup, program }
}

fn extra(field: &str) -> Option<(&str, &str)> {
    let (key, value) = field.split_once('=')?;
    let is_name = key.starts_with(char::is_alphabetic)
        && key.trim_end().chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
    is_name.then(|| (key.trim_end(), value.trim()))
}

fn locate_fields(text: &str, layout: &Layout) -> Result<Vec<Range<usize>>, Diagnostic> {
    let refuse = |message: String, hint| Err(Diagnostic::new(0..text.len(), message).with_hint(hint));
    let fields = split(text, layout.delimiter);
    if fields.is_open {
        return refuse("a quote is never closed".into(), "add the closing `\"`");
    }
    let (mut spans, count) = (fields.spans, layout.columns.len());
    let filled = spans.iter().rposition(|span| !is_blank(&text[span.clone()])).map_or(0, |last| last + 1);
    if let Some(missing) = layout.columns.iter().skip(filled).find_map(|column| column.0) {
        let message = format!("the row has only {filled} of its {count} fields, and `{}` is missing", missing.name());
        return refuse(message, "a row is `terminal; slope; pa; pe; wa; run; fitness; program;`");
    }
    let program = layout.columns.iter().position(|column| column.0 == Some(Column::Program)).unwrap_or_default();
    let surplus =
        spans.iter().take(filled).skip(count).take_while(|&span| extra(&text[span.clone()]).is_none()).count();
    if layout.delimiter == b',' && surplus > 0 {
        if program + 1 < count || text[spans[program].clone()].parse::<f64>().is_ok() {
            let message = format!(
                "the row has {} fields, not {count}: its commas could be separators or decimal commas",
                count + surplus
            );
            return refuse(message, "quote the numbers, use decimal points, or save with `;` between fields");
        }
        // A program with too many closing brackets has been cut at its own commas.
        spans[program].end = spans[program + surplus].end;
        spans.drain(count..count + surplus);
    }
    if program + 1 == count {
        spans[program].end = spans[program].start + text[spans[program].clone()].trim_end_matches(',').len();
    }
    Ok(spans)
}

/// A program's text as a field that no spreadsheet takes for a formula.
pub fn program_field(text: &str) -> String {
    if text.starts_with('-') { format!("({text})") } else { text.into() }
}

/// An extra as a field that starts with a letter, and hides no formula behind any separator.
fn extra_field(key: &str, value: &str) -> String {
    let key: String = key.chars().map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect();
    let mut field = format!("{}{key}=", if key.starts_with(char::is_alphabetic) { "" } else { "note" });
    let is_numeric = value.split(',').all(|part| part.parse::<f64>().is_ok_and(f64::is_finite));
    for c in value.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if !is_numeric && matches!(c, '=' | '+' | '-' | '@') && field.trim_end_matches([' ', '"']).ends_with([',', ';'])
        {
            field.push('\'');
        }
        field.push(c);
    }
    if field.contains([';', '"']) { format!("\"{}\"", field.replace('"', "\"\"")) } else { field }
}

impl Record {
    pub fn get(&self, column: Column) -> f64 {
        [
            self.terminals.into(),
            self.slope,
            self.accessible,
            self.edges,
            self.weight,
            self.run as f64,
            self.fitness,
            f64::NAN,
        ][column as usize]
    }

    pub fn extra(&self, key: &str) -> Option<&str> {
        self.extras.iter().find(|extra| extra.0.eq_ignore_ascii_case(key)).map(|extra| extra.1.as_str())
    }

    /// The fields up to the run, which name a run of a study.
    pub fn key(&self) -> String {
        let percent = |value: f64| number(value) + if value <= 1.0 { "%" } else { "" };
        let [slope, accessible, edges] = [self.slope, self.accessible, self.edges].map(percent);
        format!("T{}; {slope}; {accessible}; {edges}; {:?}; {:02}", self.terminals, self.weight, self.run)
    }

    /// The whole row, with no line ending.
    pub fn to_row(&self, program: &str) -> String {
        let eight_places = format!("{:.8}", self.fitness);
        let fitness = if eight_places.parse() == Ok(self.fitness) { eight_places } else { self.fitness.to_string() };
        let extras: String = self.extras.iter().map(|(key, value)| format!(" {};", extra_field(key, value))).collect();
        format!("{}; {fitness}; {};{extras}", self.key(), program_field(program))
    }
}
