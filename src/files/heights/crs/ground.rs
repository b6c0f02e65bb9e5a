//! What a file's coordinates measure, and so how far apart its cells are on the ground.

use crate::math::{cos, exp, power, sin};
use std::f64::consts::FRAC_PI_2;

/// WGS 84's. Other ellipsoids differ by about one part in 10,000.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    /// With the metres in a unit. Projections for surveying are true to a part in a thousand.
    Lengths(f64),
    /// Longitude and latitude, with the radians in a unit.
    Angles(f64),
    /// Stretched more and more toward the poles.
    Mercator(Mercator),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mercator {
    /// The metres along the equator in a unit.
    pub unit: f64,
    /// The y of the equator.
    pub false_northing: f64,
    /// Whether latitudes were projected as if the Earth were a sphere, as in Web Mercator.
    pub is_spherical: bool,
}

impl Mercator {
    pub const WEB: Self = Self { unit: 1.0, false_northing: 0.0, is_spherical: true };

    /// The scale at the equator of a projection that is true at this latitude, in degrees.
    pub fn scale_if_true_at(latitude: f64) -> f64 {
        metres_a_radian(latitude.to_radians())[0] / EQUATORIAL_RADIUS
    }

    fn latitude(self, y: f64) -> f64 {
        let tangent = exp(-(y - self.false_northing) * self.unit / EQUATORIAL_RADIUS);
        let eccentricity = if self.is_spherical { 0.0 } else { ECCENTRICITY_SQUARED.sqrt() };
        let refined = |latitude: f64| {
            let bulge = eccentricity * sin(latitude);
            FRAC_PI_2 - 2.0 * crate::math::atan(tangent * power((1.0 - bulge) / (1.0 + bulge), eccentricity / 2.0))
        };
        // Each step gains two digits.
        (0..5).fold(0.0, |latitude, _| refined(latitude))
    }
}

/// Of longitude, and of latitude.
fn metres_a_radian(latitude: f64) -> [f64; 2] {
    let flattened = 1.0 - ECCENTRICITY_SQUARED * sin(latitude) * sin(latitude);
    let across = EQUATORIAL_RADIUS / flattened.sqrt();
    [across * cos(latitude), across * (1.0 - ECCENTRICITY_SQUARED) / flattened]
}

impl Cells {
    pub const DEGREES: Self = Self::Angles(std::f64::consts::PI / 180.0);

    /// Longitude and latitude given as lengths along the equator, in units of this many metres.
    pub fn plate_carree(unit: f64) -> Self {
        Self::Angles(unit / EQUATORIAL_RADIUS)
    }

    /// In radians, where distances depend on it.
    pub fn latitude(self, y: f64) -> Option<f64> {
        match self {
            Self::Lengths(_) => None,
            Self::Angles(unit) => Some(y * unit),
            Self::Mercator(mercator) => Some(mercator.latitude(y)),
        }
    }

    /// The metres on the ground in a unit of x and of y, at this y.
    pub fn metres_a_unit(self, y: f64) -> [f64; 2] {
        match self {
            Self::Lengths(unit) => [unit; 2],
            Self::Angles(unit) => metres_a_radian(y * unit).map(|metres| metres * unit),
            Self::Mercator(mercator) => {
                let latitude = mercator.latitude(y);
                let [east, north] = metres_a_radian(latitude).map(|metres| metres * mercator.unit / EQUATORIAL_RADIUS);
                [east, if mercator.is_spherical { north * cos(latitude) } else { east }]
            }
        }
    }
}
