//! The kinds of land that can be asked for by name.

pub struct Landform {
    pub name: &'static str,
    /// Each recipe defines `land` from `u`, `v` and `width`.
    pub bounded: &'static str,
    pub endless: &'static str,
    /// The range of its mean height, as a share of the way from its lowest point to its highest (Strahler 1952).
    pub fullness: [f64; 2],
    /// The height that it should reach, as a share of what a walker could climb straight across the map.
    pub stature: f64,
}

macro_rules! landform {
    ($name:literal, $fullness:expr, $stature:literal) => {
        Landform {
            name: $name,
            bounded: include_str!(concat!("recipes/", $name, ".tp")),
            endless: include_str!(concat!("recipes/endless/", $name, ".tp")),
            fullness: $fullness,
            stature: $stature,
        }
    };
}

/// Checkpoints hold places in this list, so it only ever grows at its end.
pub const LANDFORMS: &[Landform] = &[
    landform!("mountains", [0.25, 0.45], 0.28),
    landform!("hills", [0.3, 0.55], 0.15),
    landform!("canyons", [0.68, 0.85], 0.16),
    landform!("mesas", [0.2, 0.36], 0.08),
    landform!("volcano", [0.12, 0.32], 0.3),
    landform!("country", [0.25, 0.6], 0.15),
    // An endless sea with islands in it is any endless land, flooded.
    Landform {
        name: "island",
        bounded: include_str!("recipes/island.tp"),
        fullness: [0.25, 0.6],
        ..landform!("mountains", [0.0; 2], 0.25)
    },
];

/// The places of two that a search for a real place treats apart: one fits only a lone cone, and one fits most land.
pub const VOLCANO: usize = 4;
pub const COUNTRY: usize = 5;

impl Landform {
    /// What its terrains are called. `island` is an operator's name.
    pub fn title(&self) -> &'static str {
        if self.name == "island" { "isle" } else { self.name }
    }

    /// Whether its uplift is only a pattern of high and low ground, which a site or a coast may bend.
    pub fn is_pliant(&self) -> bool {
        !matches!(self.name, "canyons" | "volcano")
    }
}

/// Its place in [`LANDFORMS`]. Letter case and a plural make no difference.
pub fn named(name: &str) -> Option<usize> {
    let stem = |name: &str| name.to_lowercase().trim_end_matches('s').trim_end_matches('e').to_string();
    LANDFORMS.iter().position(|landform| stem(landform.name) == stem(name))
}

pub fn names() -> String {
    LANDFORMS.iter().map(|landform| landform.name).collect::<Vec<_>>().join(", ")
}
