//! A search's winners as a file, with what is needed to repeat the search.

use super::driver::Run;
use super::overrides::plain;
use super::{Fitted, Search, Settings, Winner};
use crate::files::{first_lines, relative};
use crate::syntax::Notation;
use std::path::Path;

/// The texts of land, whose files have names that are relative to the first folder and must become so to the second.
pub fn of_land(winners: &[Winner], [from, to]: [&Path; 2]) -> String {
    let text = |Fitted { genome, terrain }: &Fitted| {
        let (mut genome, mut setup) = (genome.clone(), terrain.setup().clone());
        let is_kept =
            |name: &str| setup.brief.sketch.as_deref() != Some(name) && (from == to || Path::new(name).is_absolute());
        let moved = |name: &str| {
            if is_kept(name) { name.into() } else { relative(&from.join(name), to).to_string_lossy().into() }
        };
        genome.rename_files(moved);
        setup.brief.sketch = setup.brief.sketch.as_deref().map(moved);
        format!("{}\n{genome}", setup.to_header())
    };
    winners.iter().flat_map(|winner| &winner.landscape).map(|land| text(&land.fitted)).collect::<Vec<_>>().join("\n")
}

/// A `.tp` file of the winners, to be saved in `folder`, whose comments give every setting.
pub fn to_file(run: &Run<Search>, winners: &[Winner], folder: &Path) -> String {
    let Search { settings, start, .. } = &run.method;
    let mut used = settings.to_overrides();
    used.retain(|name, _| settings.like.is_none() || !Settings::OF_FORMULAS.contains(&name.as_str()));
    // A file's name could otherwise end the comment.
    let pairs: Vec<_> =
        used.iter().map(|(name, value)| format!("{name}={}", plain(value).replace(char::is_control, " "))).collect();
    let mut text = format!("# Evolved by orogen, up to generation {}, with these settings:\n", run.generation());
    text.extend(pairs.chunks(7).map(|line| format!("#   {}\n", line.join(" "))));
    if !start.is_empty() {
        text += &format!("#   and {} given programs in the first generation\n", start.len());
    }
    if settings.like.is_some() {
        return text + "\n" + &of_land(winners, [Path::new(""), folder]);
    }
    text += &format!("{}\n", settings.setup().to_header());
    for (Winner { program, score, relief, drift, .. }, number) in winners.iter().zip(1..) {
        let drift = drift.map_or_else(String::new, |drift| format!(", drift {drift:.2}"));
        let name = if settings.pareto || settings.count > 1 { format!("terrain_{number} = ") } else { String::new() };
        text += &format!(
            "\n# fitness {}, accessible {}, edges {}, relief {relief:.4}{drift}\n",
            score.fitness, score.accessible, score.edges
        );
        text += &format!("{name}{};\n", program.to_wrapped_text(Notation::Prefix, None));
    }
    text
}

/// Whether a file's opening comments say that `--pareto` made it.
pub fn is_front(path: &Path) -> bool {
    const LINES_OF_SETTINGS: usize = 10;
    first_lines(path, LINES_OF_SETTINGS).iter().any(|line| line.starts_with('#') && line.contains(" pareto=true"))
}
