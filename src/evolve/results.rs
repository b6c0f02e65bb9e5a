//! A search's winners as a file, with what is needed to repeat the search.

use super::overrides::plain;
use super::{Search, Settings, Winner};
use crate::files::{first_lines, relative};
use crate::measure::brief::Brief;
use crate::syntax::Notation;
use crate::terrain::Setup;
use std::path::Path;

/// The texts of land, whose sketch has a name that is relative to the first folder and must become so to the second.
pub fn of_land(winners: &[Winner], settings: &Settings, [from, to]: [&Path; 2]) -> String {
    let texts: Vec<_> = winners.iter().flat_map(|winner| &winner.landscape).map(|land| land.text.as_str()).collect();
    let Some(old) = &settings.sketch else { return texts.join("\n") };
    let new = relative(&from.join(old), to).to_string_lossy().into_owned();
    let key = |name: &str| {
        Setup { brief: Brief { sketch: Some(name.into()), ..Brief::default() }, ..Setup::default() }.pairs().remove(0).1
    };
    let moved = texts.join("\n").replace(&format!("image(\"{old}\")"), &format!("image(\"{new}\")"));
    moved.replace(&format!(" sketch={} ", key(old)), &format!(" sketch={} ", key(&new)))
}

/// A `.tp` file of the winners, to be saved in `folder`, whose comments give every setting.
pub fn to_file(search: &Search, winners: &[Winner], folder: &Path) -> String {
    let settings = &search.settings;
    let mut used = settings.to_overrides();
    used.retain(|name, _| settings.like.is_none() || !Settings::OF_FORMULAS.contains(&name.as_str()));
    // A file's name could otherwise end the comment.
    let pairs: Vec<_> =
        used.iter().map(|(name, value)| format!("{name}={}", plain(value).replace(char::is_control, " "))).collect();
    let mut text = format!("# Evolved by orogen, up to generation {}, with these settings:\n", search.generation());
    text.extend(pairs.chunks(7).map(|line| format!("#   {}\n", line.join(" "))));
    if !search.start.is_empty() {
        text += &format!("#   and {} given programs in the first generation\n", search.start.len());
    }
    if settings.like.is_some() {
        return text + "\n" + &of_land(winners, settings, [Path::new(""), folder]);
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
