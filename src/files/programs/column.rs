//! A database's columns: their names, and how their fields are written.

use super::fields::is_padding;

/// In the published order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Terminal,
    Slope,
    Accessible,
    Edges,
    Weight,
    Run,
    Fitness,
    Program,
}

impl Column {
    pub const ALL: [Self; 8] = [
        Self::Terminal,
        Self::Slope,
        Self::Accessible,
        Self::Edges,
        Self::Weight,
        Self::Run,
        Self::Fitness,
        Self::Program,
    ];

    /// The thesis's name first. All are lower case, without punctuation.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Terminal => &["terminal", "terminals", "terminalset"],
            Self::Slope => &["slope", "s"],
            Self::Accessible => &["pa", "accessible", "accessibility"],
            Self::Edges => &["pe", "edges", "edge", "edgelength"],
            Self::Weight => &["wa", "weight", "w"],
            Self::Run => &["run", "seed"],
            Self::Fitness => &["fitness"],
            Self::Program => &["tp", "program", "terrainprogram", "expression"],
        }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Program { "TP" } else { self.names()[0] }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let name: String =
            name.chars().take(40).filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
        Self::ALL.into_iter().find(|column| column.names().contains(&name.trim_end_matches("percent")))
    }
}

pub fn is_terminal_set(field: &str) -> bool {
    field.starts_with(['T', 't']) && parse_terminals(field).is_some()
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
