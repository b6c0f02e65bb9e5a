//! The helper functions of generated code, written once for all languages.
//!
//! A line is `name = value`, `condition => result`, or the final result. `name := value` makes a variable, which
//! `name <- value` changes, within `for k < count` or `if condition` and their `end`. `TABLE[index]` reads a table.
//! Names that start with `u_`, and numbers that end in `u`, are unsigned 32-bit integers.

use crate::math::lattice::{GRADIENTS, SHIFT};
use crate::math::noise::{OCTAVE_SHIFT, OCTAVE_TURN, OCTAVES};

pub struct Helper {
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    pub body: String,
}

pub fn tables() -> [(&'static str, Vec<f64>); 3] {
    let part = |k: usize| GRADIENTS.iter().map(|gradient| gradient[k]).collect();
    [("SHIFT", SHIFT.map(f64::from).into()), ("GX", part(0)), ("GY", part(1))]
}

/// Leaves early where x or y is not finite, before any table is read.
const LOCATE: &str = "i = floor(x)\nj = floor(y)\nu = x - i\nv = y - j\n!(u + v >= 0.0) => u + v\n";

fn value_noise(u: &str, v: &str) -> String {
    format!(
        "{LOCATE}west = blend(lattice_value(i, j, 0.0, 0.0), lattice_value(i, j, 0.0, 1.0), {v})
        east = blend(lattice_value(i, j, 1.0, 0.0), lattice_value(i, j, 1.0, 1.0), {v})
        blend(west, east, {u})"
    )
}

fn cell_noise() -> String {
    let site = |k: i32| {
        format!("d{} = lesser(d{k}, site(i, j, {:?}, {:?}, u, v))\n", k + 1, f64::from(k / 3 - 1), f64::from(k % 3 - 1))
    };
    format!("{LOCATE}d0 = 1.0\n{}sqrt(d9)", (0..9).map(site).collect::<String>())
}

fn fractal(layer: &str) -> String {
    let ([cos, sin], [east, south]) = (OCTAVE_TURN, OCTAVE_SHIFT);
    let mut body = format!("r = lesser(greater(roughness, 0.0), 1.0)\nw0 = 1.0\ns0 = {layer}(x0, y0)\n");
    for (last, next) in (0..OCTAVES - 1).zip(1..) {
        body += &format!("x{next} = {cos:?} * x{last} - {sin:?} * y{last} + {east:?}\n");
        body += &format!("y{next} = {sin:?} * x{last} + {cos:?} * y{last} + {south:?}\n");
        body += &format!("w{next} = w{last} * r\ns{next} = s{last} + w{next} * {layer}(x{next}, y{next})\n");
    }
    format!("{body}s{} / ({})", OCTAVES - 1, (0..OCTAVES).map(|k| format!("w{k}")).collect::<Vec<_>>().join(" + "))
}

/// Each comes after those that it calls.
pub fn helpers() -> Vec<Helper> {
    let helper = |name, parameters, body: &str| Helper { name, parameters, body: body.into() };
    let noise = format!(
        "{LOCATE}west = blend(corner(i, j, 0.0, 0.0, u, v), corner(i, j, 0.0, 1.0, u, v), ease(v))
        east = blend(corner(i, j, 1.0, 0.0, u, v), corner(i, j, 1.0, 1.0, u, v), ease(v))
        lesser(greater(2.0 * blend(west, east, ease(u)), -1.0), 1.0)"
    );
    let noise_slope = format!(
        "{LOCATE}abs(my_noise(x, y)) >= 1.0 => 0.0
        left = blend(corner(i, j, 0.0, 0.0, u, v), corner(i, j, 0.0, 1.0, u, v), ease(v))
        right = blend(corner(i, j, 1.0, 0.0, u, v), corner(i, j, 1.0, 1.0, u, v), ease(v))
        along = blend(edge_slope(i, j, 0.0, u, v, east, south), edge_slope(i, j, 1.0, u, v, east, south), ease(u))
        2.0 * (along + (right - left) * ease_slope(u) * east)"
    );
    let edge_slope = "k = lattice_row(i, j, a, 0.0)
        n = lattice_row(i, j, a, 1.0)
        gap = corner(i, j, a, 1.0, u, v) - corner(i, j, a, 0.0, u, v)
        blend(GX[k] * east + GY[k] * south, GX[n] * east + GY[n] * south, ease(v)) + gap * ease_slope(v) * south";
    // A shader's own `pow` is undefined for a negative base, and for 0 to the power 0.
    let signed_pow = "b == 0.0 => 1.0
        a >= 0.0 || floor(b) < b => pow(a, b)
        floor(0.5 * b) < 0.5 * b => -pow(-a, b)
        pow(-a, b)";
    let site = "k = lattice_row(i, j, a, b)\ndx = a + 0.5 - u + 0.5 * GX[k]\ndy = b + 0.5 - v + 0.5 * GY[k]\ndx * dx + dy * dy";
    vec![
        helper("my_divide", &["a", "b"], "b == 0.0 => a\na / b"),
        helper("my_log", &["a"], "a == 0.0 => 0.0\nlog(abs(a))"),
        helper("my_sqrt", &["a"], "sqrt(abs(a))"),
        helper("my_power", &["a", "b"], "b == 0.0 => 1.0\na == 0.0 => 0.0\npow(abs(a), b)"),
        helper("my_mod", &["a", "b"], "b == 0.0 => 0.0\na - b * floor(a / b)"),
        helper("signed_pow", &["a", "b"], signed_pow),
        helper("log10", &["a"], &format!("log(a) * {:?}", std::f64::consts::LOG10_E as f32)),
        helper("expm1", &["a"], "abs(a) < 0.01 => a * (1.0 + a * (0.5 + a / 6.0))\nexp(a) - 1.0"),
        helper("hypot", &["a", "b"], "sqrt(a * a + b * b)"),
        helper("truncated_mod", &["a", "b"], "q = a / b\nq < 0.0 => a + b * floor(-q)\na - b * floor(q)"),
        helper("floored_mod", &["a", "b"], "r = truncated_mod(a, b)\nr * b < 0.0 => r + b\nr"),
        helper("lesser", &["a", "b"], "a <= b => a\nb < a => b\na + b"),
        helper("greater", &["a", "b"], "a >= b => a\nb > a => b\na + b"),
        helper("if_less", &["a", "b", "yes", "no"], "a < b => yes\nno"),
        helper("ease", &["t"], "t * t * (3.0 - 2.0 * t)"),
        helper("blend", &["a", "b", "t"], "a + (b - a) * t"),
        helper("wrap", &["i"], "i - 256.0 * floor(i / 256.0)"),
        helper("lattice_row", &["i", "j", "a", "b"], "k = wrap(wrap(i) + a)\nwrap(SHIFT[k] + wrap(j) + b)"),
        helper("lattice_value", &["i", "j", "a", "b"], "k = lattice_row(i, j, a, b)\nGX[k]"),
        helper(
            "corner",
            &["i", "j", "a", "b", "u", "v"],
            "k = lattice_row(i, j, a, b)\nGX[k] * (u - a) + GY[k] * (v - b)",
        ),
        helper("site", &["i", "j", "a", "b", "u", "v"], site),
        helper("my_noise", &["x", "y"], &noise),
        helper("lattice", &["x", "y", "east", "south"], &format!("{LOCATE}corner(i, j, 0.0, 0.0, east, south)")),
        helper("ease_slope", &["t"], "6.0 * t * (1.0 - t)"),
        helper("edge_slope", &["i", "j", "a", "u", "v", "east", "south"], edge_slope),
        helper("noise_slope", &["x", "y", "east", "south"], &noise_slope),
        helper("value_noise", &["x", "y"], &value_noise("ease(u)", "ease(v)")),
        helper("linear_noise", &["x", "y"], &value_noise("u", "v")),
        helper("cell_noise", &["x", "y"], &cell_noise()),
        helper("crest", &["x", "y"], "h = 1.0 - abs(my_noise(x, y))\nh * h"),
        helper("fbm", &["x0", "y0", "roughness"], &fractal("my_noise")),
        helper("ridged", &["x0", "y0", "roughness"], &fractal("crest")),
    ]
}
