//! What a `.prj` file, or other well-known text, says of units.

use super::ground::{Cells, Mercator};
use super::wkt::{self, Node, plain};
use super::{Units, epsg};

const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS"];
const LOCAL: &[&str] = &["LOCALCS", "ENGCRS"];
const VERTICAL: &[&str] = &["VERTCS", "VERTCRS", "VERTICALCRS"];

pub fn is_web_mercator(names: &str) -> bool {
    let names = plain(names);
    ["pseudomercator", "webmercator", "auxiliarysphere", "popularvisuali"].iter().any(|sign| names.contains(sign))
}

fn projected_cells(system: &Node) -> Option<Cells> {
    let (unit, method) = (system.unit()?, system.find(&["PROJECTION", "METHOD"]).map(Node::name).unwrap_or_default());
    let parallel = system.parameter(&["standardparallel"]).filter(|&latitude| latitude != 0.0);
    let false_northing = system.parameter(&["falsenorthing"]).unwrap_or_default();
    let is_spherical = is_web_mercator(&system.name()) || is_web_mercator(&method);
    let is_plate_carree =
        ["equirectangular", "platecarree", "equidistantcylindrical"].iter().any(|name| method.starts_with(name));
    Some(if is_spherical || method.starts_with("mercator") {
        let scale = parallel.map(Mercator::scale_if_true_at).or(system.parameter(&["scalefactor"])).unwrap_or(1.0);
        Cells::Mercator(Mercator { unit: unit / scale, false_northing, is_spherical })
    } else if is_plate_carree && parallel.is_none() && false_northing == 0.0 {
        Cells::plate_carree(unit)
    } else {
        Cells::Lengths(unit)
    })
}

/// ArcInfo's older form, with lines such as `Units FEET` and `Zunits METERS`.
fn units_by_keyword(text: &str) -> Units {
    let value = |key: &str| {
        let mut pairs = text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace));
        pairs.find(|pair| plain(pair.0) == key).map(|pair| plain(pair.1))
    };
    // Its foot is the surveyor's.
    let length = |name: String| if name == "feet" { Some(epsg::US_FOOT) } else { epsg::named_unit(&name) };
    let cells = match value("units") {
        Some(name) if name == "ds" => Some(Cells::Angles((1.0_f64 / 3600.0).to_radians())),
        _ if value("projection").is_some_and(|name| name == "geographic") => Some(Cells::DEGREES),
        name => name.and_then(length).map(Cells::Lengths),
    };
    Units { cells, height: value("zunits").and_then(length) }
}

pub fn units(text: &str) -> Units {
    let Some(root) = wkt::parse(text) else { return units_by_keyword(text) };
    let cells = match root.find(&[PROJECTED, GEOGRAPHIC, LOCAL].concat()) {
        Some(system) if system.is(PROJECTED) => projected_cells(system),
        Some(system) if system.is(GEOGRAPHIC) => Some(system.unit().map_or(Cells::DEGREES, Cells::Angles)),
        system => system.and_then(Node::unit).map(Cells::Lengths),
    };
    Units { cells, height: root.find(VERTICAL).and_then(Node::unit) }
}

pub struct Codes {
    pub is_projected: bool,
    pub horizontal: Option<u16>,
    pub vertical: Option<u16>,
}

/// `None` unless it is well-known text.
pub fn codes(text: &str) -> Option<Codes> {
    let root = wkt::parse(text)?;
    let system = root.find(&[PROJECTED, GEOGRAPHIC, LOCAL].concat())?;
    let vertical = root.find(VERTICAL).and_then(Node::epsg_code);
    Some(Codes { is_projected: system.is(PROJECTED), horizontal: system.epsg_code(), vertical })
}

/// With a vertical system in this unit after it, as Esri writes one, unless it has its own.
pub fn with_heights_in(text: &str, metres: f64) -> Option<String> {
    if wkt::parse(text)?.find(VERTICAL).is_some() {
        return None;
    }
    let name = epsg::unit_name(metres).unwrap_or("unknown");
    let datum = r#"VDATUM["Unknown"],PARAMETER["Vertical_Shift",0.0],PARAMETER["Direction",1.0]"#;
    Some(format!(r#"{},VERTCS["Unknown",{datum},UNIT["{name}",{metres:?}]]"#, text.trim()))
}
