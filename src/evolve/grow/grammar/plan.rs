//! An outline of a genome, from which a search may start.

/// Written as `worn(higher(cone(centre), shape))`. Each name is that of a part or of a role. What is `given` fills a
/// part's holes in order, and the rest are drawn. A lone name that comes twice is one thing.
#[derive(Clone, serde::Deserialize)]
#[serde(from = "String")]
pub struct Plan {
    pub name: String,
    pub given: Vec<Plan>,
}

impl Plan {
    pub fn of(mut text: &str) -> Self {
        Self::take(&mut text)
    }

    /// Reads one from the front of the text.
    fn take(text: &mut &str) -> Self {
        let (name, rest) = text.split_at(text.find(['(', ',', ')']).unwrap_or(text.len()));
        let mut plan = Self { name: name.trim().into(), given: Vec::new() };
        *text = rest;
        while let Some(rest) = text.strip_prefix(if plan.given.is_empty() { '(' } else { ',' }) {
            *text = rest;
            plan.given.push(Self::take(text));
        }
        if !plan.given.is_empty() {
            *text = text.strip_prefix(')').unwrap_or(text);
        }
        plan
    }
}

impl From<String> for Plan {
    fn from(text: String) -> Self {
        Self::of(&text)
    }
}
