//! Writes a landform's recipe out as a whole program, with what a brief adds to it.

use super::landforms::Landform;
use super::recipe::Recipe;
use crate::error::Result;
use crate::evolve::Settings;
use crate::math::{self, significant};
use crate::syntax::number;
use crate::terrain::Images;

/// With less water than this, it can lie in the valleys without parting the land.
const WATER_OF_A_COAST: f64 = 8.0;

fn line(name: &str, value: f64, comment: &str) -> String {
    format!("{:16} # {comment}\n", format!("{name} = {}", number(value)))
}

fn knob(name: &str, [low, high]: [f64; 2], comment: &str) -> String {
    line(
        name,
        significant(low, 2),
        &format!("{comment} [{} to {}]", number(significant(low, 2)), number(significant(high, 2))),
    )
}

fn less(name: &str, value: f64) -> String {
    format!("({name} {} {})", if value < 0.0 { '+' } else { '-' }, number(value.abs()))
}

/// The height that a brief asks for, as a share of what a walker could climb straight across the map.
pub fn stature(settings: &Settings) -> Option<f64> {
    let width = settings.extent.max(settings.depth.unwrap_or_default()) / settings.zoom;
    settings.height.map(|height| height / (settings.slope / 100.0 * width))
}

/// The darkest and the lightest of a sketch.
pub fn sketch_range(name: &str, images: &Images) -> Result<[f64; 2]> {
    let extremes = images.map(name)?.extremes();
    crate::error::ensure!(
        extremes.low < extremes.high,
        "{name} is all one shade",
        "draw high ground light, and low ground dark"
    );
    Ok([extremes.low, extremes.high])
}

/// Without the definitions that nothing after them uses, which would be taken for terrains.
fn without_unused(text: &str) -> String {
    let (mut kept, mut used) = (Vec::new(), Vec::new());
    for line in text.lines().rev() {
        let code = line.split('#').next().unwrap_or_default();
        let mut words = code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        if words.next().is_none_or(|name| kept.is_empty() || used.contains(&name)) {
            kept.push(line);
            used.extend(words);
        }
    }
    kept.iter().rev().map(|line| format!("{line}\n")).collect()
}

struct Draft<'a> {
    settings: &'a Settings,
    width: f64,
    numbers: String,
    parts: String,
}

impl Draft<'_> {
    /// Gives `erode` another first argument, which `shape` makes from the old one.
    fn shape_uplift(&mut self, name: &str, before: &str, shape: impl FnOnce(&str) -> String) {
        let Some(call) = self.parts.find("erode(") else { return };
        let (start, mut depth) = (call + "erode(".len(), 0);
        let ends_it = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        };
        let argument = start..start + self.parts[start..].find(ends_it).unwrap_or_default();
        let definition = format!("{before}{name} = {}\n", shape(&self.parts[argument.clone()]));
        self.parts.replace_range(argument, name);
        self.parts.insert_str(self.parts[..call].rfind('\n').map_or(0, |end| end + 1), &definition);
    }

    fn follow_sketch(&mut self, name: &str, range: [f64; 2]) {
        self.numbers += &knob("loose", [0.06, 0.14], "How far the land strays from the sketch's lines");
        self.numbers += &knob("youth", [0.12, 0.8], "How much younger it is, and so nearer to the sketch");
        let [dark, light] = range.map(number);
        let stray = |axis: &str, layer: u32| format!("{axis} + loose*width*fractal(6*u, 6*v, 4, 0.5, {layer})");
        let before = format!(
            "drawing = remap(image(\"{name}\"), {dark}, {light}, 0, 1)\ndrawn = drawing({}, {})\n",
            stray("x", 11),
            stray("y", 12)
        );
        self.shape_uplift("sketched", &before, |_| "(0.25 + 0.75*drawn)*exp(0.7*fractal(4*u, 4*v, 4, 0.5, 13))".into());
        self.parts = self.parts.replace(", age", ", youth*age");
    }

    fn add_coast(&mut self, water: f64) {
        self.numbers += &knob("seaward", [0.0, 360.0], "The way to the coast, in degrees");
        let shore = number(significant(0.5 - water / 100.0, 2));
        let before =
            "offshore = u*cos(radians(seaward)) + v*sin(radians(seaward)) + 0.6*fractal(2*u, 2*v, 4, 0.5, 14)\n";
        self.shape_uplift("coastal", before, |uplift| {
            format!("{uplift}*mix(1, 0.1, smoothstep({shore} - 0.2, {shore} + 0.1, offshore))")
        });
    }

    /// Each site sinks the uplift around it, so that rivers find it and lay their floors there.
    fn sink_sites(&mut self) {
        self.numbers += &knob("sunk", [0.3, 0.8], "How much lower the land is around a site");
        let sink = |[x, y, radius]: &[f64; 3]| {
            format!(
                "*(1 - sunk*falloff({}, {}, {}))",
                number(*x),
                number(*y),
                number(significant(4.0 * radius + 0.08 * self.width, 2))
            )
        };
        let sinks: String = self.settings.site.iter().map(sink).collect();
        self.shape_uplift("hollowed", "", |uplift| format!("{uplift}{sinks}"));
    }

    /// Shorter hillsides make land that is steep for its height, and longer ones land that is high for its slopes.
    fn fit_grain(&mut self, wanted: f64, usual: f64) {
        let ratio = math::power(wanted / usual, 1.5).clamp(0.03, 1.3);
        self.numbers +=
            &knob("grain", [0.5 * ratio, 1.4 * ratio], "How much longer the hillsides are, to suit the height");
        self.parts = self.parts.replace(", slopes)", ", max(grain*slopes, 0.002))");
        if self.settings.endless {
            self.parts = self.parts.replace("/spacing", "/(grain*spacing)").replace("spurs*width", "grain*spurs*width");
        }
    }

    /// Returns the name of the land with all its sites.
    fn level_sites(&mut self) -> String {
        let mut land = String::from("land");
        for ([x, y, radius], site) in self.settings.site.iter().zip(1..) {
            self.numbers += &line(&format!("level{site}"), 0.0, &format!("The level of site {site}"));
            self.numbers += &line(&format!("band{site}"), 0.0, "How far from that the land is levelled");
            let [x, y, radius] = [x, y, radius].map(|&value| number(value));
            self.parts += &format!("site{site} = clearing({land}, {x}, {y}, {radius}, level{site}, band{site})\n");
            land = format!("site{site}");
        }
        land
    }
}

/// `sketch` is the [range](sketch_range) of the brief's. The numbers with no range are left for fitting.
pub fn recipe(landform: &Landform, name: &str, settings: &Settings, sketch: Option<[f64; 2]>) -> Result<Recipe> {
    let bounds = settings.grid()?.bounds();
    let [east, south] = [0, 1].map(|axis| bounds.origin[axis] + bounds.extent[axis] / 2.0);
    let text = if settings.endless { landform.endless } else { landform.bounded };
    let (numbers, parts) = text.split_once("\n\n").unwrap_or_default();
    let width = bounds.extent[0].max(bounds.extent[1]);
    let mut draft = Draft { settings, width, numbers: format!("{numbers}\n"), parts: parts.into() };
    let is_pliant = landform.is_pliant() && !settings.endless;
    match (&settings.sketch, sketch, settings.water) {
        (Some(file), Some(range), _) => draft.follow_sketch(file, range),
        (_, _, Some(water)) if is_pliant && water >= WATER_OF_A_COAST && landform.name != "island" => {
            draft.add_coast(water)
        }
        _ => {}
    }
    if is_pliant && !settings.site.is_empty() {
        draft.sink_sites();
    }
    stature(settings).into_iter().for_each(|wanted| draft.fit_grain(wanted, landform.stature));
    let (land, mut scale) = (draft.level_sites(), line("width", width, "Other lengths are shares of this"));
    let has_height = settings.height.is_some();
    scale += &line(
        "tall",
        1.0,
        if has_height { "The greatest height" } else { "The scale of the heights; less makes more of it walkable" },
    );
    scale += &line("foot", 0.0, "The level of the land that is given a height of 0");
    scale += &line("top", 1.0, "The level that is given the greatest");
    scale += &line("curve", 1.0, "How much steeper it grows with height, which sets how much is walkable");
    let heights =
        if has_height { format!("pow(max({land} - foot, 0)/(top - foot), curve)") } else { format!("({land} - foot)") };
    let (Draft { numbers, parts, .. }, u, v) = (draft, less("x", east), less("y", south));
    Ok(Recipe::new(&without_unused(&format!(
        "{scale}{numbers}\nu = {u}/width\nv = {v}/width\n{parts}{name} = tall*{heights}\n"
    ))))
}
