//! Formulas from shaders, NumPy and other systems of genetic programming.

use super::*;

const REPORT: &str = "=== BEST-OF-RUN ===
              generation: 17
                   nodes: 5
TOP INDIVIDUAL:

-- #1 --
             raw fitness: 0.0000
TREE:
 (+ (* X X)
    Y)
";

#[test]
fn each_is_read_with_its_own_meaning_and_no_warning() {
    for (text, [x, y], expected) in [
        ("pow(x-5, 3)", [3.0, 0.0], -8.0),
        ("r = hypot(x, y); h = sin(r*pi)/2", [0.3, 0.4], 0.5),
        ("f(x, y) = mix(1, 3, smoothstep(0, 4, x))", [1.0, 0.0], 1.3125),
        ("x < 5 ? 2.0f : clamp(y, 0., 1.) // note", [7.0, 3.0], 1.0),
        ("np.tanh(x) + Math.sqrt(y)", [0.0, 9.0], 3.0),
        ("np.arctan2(y, x) - atan(y, x) + math.pi - Math.PI + np.maximum(x, np.where(y > 1, 8, 0))", [2.0, 3.0], 8.0),
        ("100*round(x) + 10*np.round(x) + Math.round(-x)", [2.5, 0.0], 318.0),
        ("step(0.5, x)", [1.0, 0.0], 1.0),
        ("add(X0, mul(X1, 0.5))", [2.0, 3.0], 3.5),
        ("protectedDiv(neg(ARG0), sub(ARG1, 3))", [2.0, 3.0], 1.0),
        ("(+ (* X X) Y)", [2.0, 3.0], 7.0),
        ("(/ (- X 1 Y) (pow 2 -1) (- 2))", [2.0, 3.0], 2.0),
        (REPORT, [2.0, 3.0], 7.0),
        ("(-x - 0.5)", [2.0, 0.0], -2.5),
        ("(x - 5)^2 + myPower(x - 5, 3) + (x*x + y*y)^0.5 + abs(x)**3", [3.0, 4.0], 44.0),
        ("r = hypot(x, y); r^3 + (1 + sin(0*x))^1.5 + 0*(0.5 + 0.5*fbm(x, y, 0.5))^3", [3.0, 4.0], 126.0),
    ] {
        assert_eq!((height(text, x, y), warnings(text)), (expected, Vec::new()), "{text}");
    }
    assert!(parse("step(2)").has_generator() && warnings("(rand - 0.5)^3").is_empty());
}

#[test]
fn the_old_meaning_stays_but_a_surprise_draws_a_warning() {
    for (text, x, same_as, warning) in [
        ("(x-5)^3", 3.0, "8", "[^] `^` ignores the sign of its base, which may be negative here / write `pow(a, 3)`"),
        ("sin(x)**3", 4.0, "myPower(sin(4), 3)", "[**]"),
        ("max(0, (9 - x^2 - y^2)^0.5)", 5.0, "4", "[^] `^` ignores"),
        ("k = 3; g = x - 5; g^k", 3.0, "8", "[^]"),
        ("fbm(x, y, 4)", 0.3, "fbm(x, y, 1)", "[fbm] the third argument of `fbm` is no octave count"),
        ("octaves = 6; ridged(x, y, octaves)", 0.3, "ridged(x, y, 1)", "[ridged]"),
        ("(- X -0.5)", 2.0, "-2.5", "[-] this is read as infix"),
        ("(sin (- X -1))", 2.0, "sin(-3)", "[-]"),
        ("x // 2", 3.0, "3", "[// 2] `//` starts a comment"),
        ("sqrt(X0)", 4.0, "2", "[sqrt] `sqrt` is NaN below 0 here"),
    ] {
        let found = warnings(text);
        assert!(found.len() == 1 && found[0].starts_with(warning), "{text}: {found:?}");
        assert_eq!(height(text, x, 0.0), height(same_as, x, 0.0), "{text}");
    }
}

#[test]
fn what_is_not_read_gets_the_right_spelling_and_never_another_function() {
    for (text, hint) in [
        ("2x", "`2*x`"),
        ("3(x + 1)", "`3*(`"),
        ("x²", "`pow(x, 2)`"),
        ("|x|", "`abs(x)`"),
        ("sin(x)*cos(z)", "write y for z"),
        ("x % 2", "`mod(a, b)`"),
        ("X2", "two coordinates"),
        ("asinh(x)", "hypot(a, 1)"),
        ("sqrtf(x)", "write `sqrt`"),
        ("float h = x;", "leave it out"),
        ("length(p.x)", "`hypot(a, b)`"),
        ("smothstep(0, 1, x)", "did you mean `smoothstep`?"),
        ("tnah(x)", "did you mean `tanh`?"),
    ] {
        assert!(messages(text).iter().any(|found| found.contains(hint)), "{text}: {:?}", messages(text));
    }
    for name in [
        "cot", "erf", "sind", "cosd", "expm", "log3", "tang", "atanh", "arccosh", "log1p", "exp10", "gamma", "mad",
        "np.sinc", "mean",
    ] {
        assert!(!messages(&format!("{name}(x)"))[0].contains("did you mean"), "{name}");
    }
}
