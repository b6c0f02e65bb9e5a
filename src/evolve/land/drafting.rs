//! Writes a landform's recipe out as a whole program, with what a brief adds to it.

use super::landforms::Landform;
use super::roles::{BAND, CURVE, FOOT, TALL, TOP, level_of_site};
use crate::error::Result;
use crate::evolve::Settings;
use crate::genome::{Definition, Genome, Tree};
use crate::math::{self, significant};
use crate::program::Op;
use crate::syntax::{Item, number};

/// With less water than this, it can lie in the valleys without parting the land.
const WATER_OF_A_COAST: f64 = 8.0;

/// The height that a brief asks for, as a share of what a walker could climb straight across the map.
pub fn stature(settings: &Settings) -> Option<f64> {
    let width = settings.extent.max(settings.depth.unwrap_or_default()) / settings.zoom;
    settings.height.map(|height| height / (settings.slope / 100.0 * width))
}

/// A coordinate as a share of the width, from the middle.
fn centred(axis: Op, middle: f64) -> Tree {
    let axis = Tree::call(axis, []);
    (if middle < 0.0 { axis + middle.abs() } else { axis - middle.abs() }) / Tree::name("width")
}

/// A recipe's numbers, and the definitions that use them.
struct Draft<'a> {
    settings: &'a Settings,
    width: f64,
    numbers: Vec<Definition>,
    parts: Genome,
}

impl Draft<'_> {
    fn add_knob(&mut self, name: &str, range: [f64; 2], comment: &str) {
        let [low, high] = range.map(|end| significant(end, 2));
        self.numbers.push(Definition::new(name, low).commented(&format!(
            "{comment} [{} to {}]",
            number(low),
            number(high)
        )));
    }

    /// Gives `erode` another uplift, called `name`, which `shape` makes from the old one with the help of `helpers`.
    fn shape_uplift(
        &mut self,
        name: &str,
        mut helpers: Vec<Definition>,
        shape: impl FnOnce(Tree) -> Tree,
    ) -> Result<()> {
        let place = self.parts.argument(Op::Erode, "uplift")?;
        helpers.push(Definition::new(name, shape(self.parts.replace(place, Tree::name(name)))));
        self.parts.definitions.splice(place.definition..place.definition, helpers);
        Ok(())
    }

    fn follow_sketch(&mut self, file: &str, [dark, light]: [f64; 2]) -> Result<()> {
        self.add_knob("loose", [0.06, 0.14], "How far the land strays from the sketch's lines");
        self.add_knob("youth", [0.12, 0.8], "How much younger it is, and so nearer to the sketch");
        let image = Tree::call(Op::Image, [Tree(vec![Item::File(file.into())])]);
        let drawing = Tree::built_in("remap", [image, dark.into(), light.into(), 0.0.into(), 1.0.into()]);
        let drawn = Tree::of(
            "drawing(x + loose*width*fractal(6*u, 6*v, 4, 0.5, 11), y + loose*width*fractal(6*u, 6*v, 4, 0.5, 12))",
        );
        let helpers = vec![Definition::new("drawing", drawing), Definition::new("drawn", drawn)];
        self.shape_uplift("sketched", helpers, |_| {
            Tree::of("(0.25 + 0.75*drawn)*exp(0.7*fractal(4*u, 4*v, 4, 0.5, 13))")
        })?;
        self.parts.substitute("age", &Tree::of("youth*age"))
    }

    fn add_coast(&mut self, water: f64) -> Result<()> {
        self.add_knob("seaward", [0.0, 360.0], "The way to the coast, in degrees");
        let offshore =
            Tree::of("u*cos(radians(seaward)) + v*sin(radians(seaward)) + 0.6*fractal(2*u, 2*v, 4, 0.5, 14)");
        let sinking = Tree::of("mix(1, 0.1, smoothstep(edge - 0.2, edge + 0.1, offshore))");
        let sinking = sinking.with("edge", significant(0.5 - water / 100.0, 2))?;
        self.shape_uplift("coastal", vec![Definition::new("offshore", offshore)], |uplift| uplift * sinking)
    }

    /// Each site sinks the uplift around it, so that rivers find it and lay their floors there.
    fn sink_sites(&mut self) -> Result<()> {
        self.add_knob("sunk", [0.3, 0.8], "How much lower the land is around a site");
        let (sites, width) = (&self.settings.site, self.width);
        let sink = |uplift: Tree, &[x, y, radius]: &[f64; 3]| {
            let near = Tree::built_in("falloff", [x, y, significant(4.0 * radius + 0.08 * width, 2)].map(Tree::from));
            uplift * (Tree::from(1.0) - Tree::name("sunk") * near)
        };
        self.shape_uplift("hollowed", Vec::new(), |uplift| sites.iter().fold(uplift, sink))
    }

    /// Shorter hillsides make land that is steep for its height, and longer ones land that is high for its slopes.
    fn fit_grain(&mut self, wanted: f64, usual: f64) -> Result<()> {
        let ratio = math::power(wanted / usual, 1.5).clamp(0.03, 1.3);
        self.add_knob("grain", [0.5 * ratio, 1.4 * ratio], "How much longer the hillsides are, to suit the height");
        if !self.settings.endless {
            return self.parts.substitute("slopes", &Tree::of("max(grain*slopes, 0.002)"));
        }
        self.parts.substitute("spacing", &Tree::of("grain*spacing"))?;
        self.parts.substitute("spurs", &Tree::of("grain*spurs"))
    }

    /// Returns the land with all its sites.
    fn level_sites(&mut self) -> Tree {
        let mut land = Tree::name("land");
        for (&[x, y, radius], site) in self.settings.site.iter().zip(1..) {
            let [level, band, name] = ["level", "band", "site"].map(|stem| format!("{stem}{site}"));
            self.numbers.push(Definition::new(&level, 0.0).commented(&level_of_site(site)));
            self.numbers.push(Definition::new(&band, 0.0).commented(BAND));
            let arguments = [land, x.into(), y.into(), radius.into(), Tree::name(&level), Tree::name(&band)];
            self.parts.definitions.push(Definition::new(&name, Tree::built_in("clearing", arguments)));
            land = Tree::name(&name);
        }
        land
    }
}

/// `sketch` is the range of shades of the brief's. The numbers with no range are left for fitting.
pub fn recipe(landform: &Landform, name: &str, settings: &Settings, sketch: Option<[f64; 2]>) -> Result<Genome> {
    let bounds = settings.grid()?.bounds();
    let mut parts = Genome::read(if settings.endless { landform.endless } else { landform.bounded });
    let numbers = parts.definitions.drain(..parts.knobs().len()).collect();
    parts.definitions[0].above = parts.definitions[0].above.trim_start().into();
    let width = bounds.longer_side();
    let mut draft = Draft { settings, width, numbers, parts };
    let is_pliant = landform.is_pliant() && !settings.endless;
    match (&settings.sketch, sketch, settings.water) {
        (Some(file), Some(range), _) => draft.follow_sketch(file, range)?,
        (_, _, Some(water)) if is_pliant && water >= WATER_OF_A_COAST && landform.name != "island" => {
            draft.add_coast(water)?
        }
        _ => {}
    }
    if is_pliant && !settings.site.is_empty() {
        draft.sink_sites()?;
    }
    if let Some(wanted) = stature(settings) {
        draft.fit_grain(wanted, landform.stature)?;
    }
    let (tall, heights) = match settings.height {
        Some(_) => (TALL[0], Tree::of("tall*pow(max(land - foot, 0)/(top - foot), curve)")),
        None => (TALL[1], Tree::of("tall*(land - foot)")),
    };
    let heights = Definition::new(name, heights.with("land", draft.level_sites())?);
    let scale = [
        ("width", width, "Other lengths are shares of this"),
        ("tall", 1.0, tall),
        ("foot", 0.0, FOOT),
        ("top", 1.0, TOP),
        ("curve", 1.0, CURVE),
    ];
    let scale = scale.map(|(name, value, comment)| Definition::new(name, value).commented(comment));
    let [east, south] = bounds.middle();
    let mut frame = [Definition::new("u", centred(Op::X, east)), Definition::new("v", centred(Op::Y, south))];
    frame[0].above = "\n".into();
    let mut recipe =
        Genome::of(scale.into_iter().chain(draft.numbers).chain(frame).chain(draft.parts.definitions).chain([heights]));
    recipe.prune();
    Ok(recipe)
}
