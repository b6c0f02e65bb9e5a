//! Definitions, functions and conditions.

use super::*;
use crate::{Backend, Grid, Terrain};

const EXAMPLE: &str = "tall = 2.5 # --set tall=4 replaces it
bump(a, b, s) = exp(-(pow(x-a, 2) + pow(y-b, 2))/s)
ground = fbm(x/4, y/4, 0.5)
warped = ground(x + 0.3*sin(y), y)
steep  = hypot(dx(warped), dy(warped))
height = tall*bump(5, 5, 6) + mix(warped, round(4*warped)/4, smoothstep(0.1, 0.4, steep))";

fn map(text: &str) -> Vec<f64> {
    parse(text).render(&Grid::new(9, 7).unwrap(), 3).unwrap().into_heights()
}

#[test]
fn a_name_stands_for_its_definition() {
    for (named, written_out) in [
        ("k = 2; h = k*sin(x)", "2*sin(x)"),
        ("g = myNoise(x, y) w = g(y, x + 1) w(2*x, y)*g", "error"),
        ("g = myNoise(x, y); w = g(y, x + 1); w(2*x, y)*g", "myNoise(y, 2*x + 1)*myNoise(x, y)"),
        ("f(a, b) = a/b; f(y, f(x, 2))", "y/(x/2)"),
        ("f(x) = x*y; f(x + 1)", "(x + 1)*y"),
        ("g = sin(x); f(x, y) = g*y; f(y, 2)", "sin(y)*2"),
        ("f(x, y) = x - y", "x - y"),
        ("f(u, z) = u - z", "x - y"),
        ("h = x; h = h*2; h = h + 1", "x*2 + 1"),
        ("e = 3; pow(a) = a*e; pow(x) + math.pow(y, 2)", "x*3 + y*y"),
        ("mix(a, b) = mix(a, b, 0); mix(x, y)", "x"),
        ("k = 2; fftGen(k + 0.5)", "fftGen(2.5)"),
        ("s = 2; fftGen(s) + step(s, x)", "fftGen(2) + ifLess(x, 2, 0, 1)"),
        ("t = 1\nan = 2*t\nh = an*t", "2"),
        ("(tall - 1)", "error"),
        ("tall = x; (tall - 1)", "x - 1"),
    ] {
        match written_out {
            "error" => assert!(Program::parse(named).is_err(), "{named}"),
            _ => assert_same_bits(&map(named), &map(written_out), || named.into()),
        }
    }
}

#[test]
fn only_what_nothing_uses_is_a_terrain() {
    let terrains = |text, wanted| {
        let statements = Script::parse(text, wanted).statements.into_iter();
        statements
            .filter(|statement| statement.outcome.is_some())
            .map(|statement| statement.name.unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!((terrains(EXAMPLE, None), warnings(EXAMPLE)), (vec!["height".into()], Vec::new()));
    assert_eq!(terrains(EXAMPLE, Some("steep")), ["steep", "height"]);
    assert_eq!(terrains("k = 1; a = k*x; b = k*y; c = 2", None), ["a", "b", "c"]);
    assert!(warnings("f(a) = a; h = x")[0].starts_with("[f] `f` is a function") && messages("f(a) = a").len() == 1);
}

#[test]
fn a_named_generator_draws_once_and_keeps_its_place_in_the_order() {
    assert_eq!(map("g = rand; g - g"), [0.0; 63]);
    assert_eq!(map("f(a) = a*rand; f(2) - 2*f(1)"), [0.0; 63]);
    assert_eq!(map("g = fftGen(2); g + 0*g + smooth(rand)"), map("fftGen(2) + smooth(rand)"));
    assert_eq!(map("g = smooth(rand); g + g"), map("2*smooth(rand)"));
}

#[test]
fn a_long_chain_stays_small_on_every_back_end() {
    for (first, link) in [
        ("d0 = x", "d{} = (d< + d<)/2"),
        ("d0 = x", "d{} = (d<(y, x) + d<(y, x))/2"),
        ("d0(a, b) = a", "d{}(a, b) = (d<(a + 0, b) + d<(a + 0, b))/2"),
        ("d0 = x + 0*rand", "d{} = d< + 0*smooth(d<)"),
    ] {
        let links = (1..=300).map(|k| link.replace("{}", &k.to_string()).replace('<', &(k - 1).to_string()));
        let program = parse(&std::iter::once(first.to_string()).chain(links).collect::<Vec<_>>().join("\n"));
        assert!(program.node_count() < 3000 && program.simplified().node_count() <= program.node_count());
        assert_round_trip(&program);
        assert_eq!(program.render(&Grid::new(3, 2).unwrap(), 1).unwrap().heights()[..3], [0.0, 5.0, 10.0]);
        for backend in [Backend::Tree, Backend::Auto].into_iter().filter(|_| !program.is_map_program()) {
            assert_eq!(Terrain::with_backend(&program, backend).unwrap().height(3.0, 4.0), 3.0);
        }
    }
}

#[test]
fn mistakes_with_names_are_shown_in_place() {
    let doubling: String = (1..40).map(|k| format!("f{k}(a) = f{0}(sin(a)) + f{0}(cos(a))\n", k - 1)).collect();
    for (text, expected) in [
        ("f(a) = f(a - 1); f(x)", "[f] `f` is defined in terms of itself"),
        ("a = b*2; b = x", "[b] `b` is used before its definition"),
        ("f(a, b) = a; h = 1 + f(x)", "[f] `f` takes 2 arguments, but has 1"),
        (
            "k = 2; k(x + 1)",
            "[k] `k` takes no arguments, but has 1 / write `k`, `k(x, y)` for other coordinates, or `k*(…)`",
        ),
        ("clamp(x, 1)", "[clamp] `clamp` takes 3 arguments"),
        ("f(a, a) = a; f(x, y)", "[a] `a` is already a parameter"),
        ("f(min) = 1; f(x)", "[min] `min` always means the built-in"),
        ("height = x; 2*hieght", "[hieght] unknown name `hieght` / did you mean `height`?"),
        ("g = rand; g(y, x)", "[g] this uses `rand`"),
        ("dx(smooth(x))", "[dx] `smooth` works on a whole map"),
        ("k = 99; fftGen(k)", "[fftGen] `k` in `fftGen(k)` must be a number"),
        ("x < 1 ? 2", "[?] this `?` has no `:`"),
        (&format!("f0(a) = a\n{doubling}f39(x)"), "[f"),
    ] {
        let found = messages(text);
        assert!(found.len() == 1 && found[0].starts_with(expected), "{text}: {found:?}");
    }
    assert!(Program::parse(&"x?".repeat(MAX_DEPTH + 9)).unwrap_err().cause().contains("limit of 10000"));
}

#[test]
fn the_first_releases_names_cannot_be_rebound() {
    for (text, warning) in
        [("x = x - 5; z = x*y", "land(x - 5, y)"), ("sin = 2; z = sin(x)", "my_sin"), ("inf = 2; z = x/inf", "my_inf")]
    {
        let outcomes = parse_file(text);
        assert_eq!(outcomes[1].program.as_ref().ok(), Some(&parse(text.split("z =").nth(1).unwrap())));
        assert!(warnings(text)[0].contains(warning), "{text}");
    }
    assert_eq!(parse("step(s, 2) + island(s)"), parse("step(2) + island()"));
    assert!(warnings("f(s) = step(s, 2); f(x)")[0].contains("grid size"));
}

#[test]
fn conditions_mean_what_they_do_in_c_and_chain_as_in_mathematics() {
    let values = [f64::NEG_INFINITY, -1.0, -0.0, 0.0, 2.0, f64::INFINITY, f64::NAN];
    let is_true = |value: f64| value != 0.0 && !value.is_nan();
    for (x, y) in values.into_iter().flat_map(|x| values.map(|y| (x, y))) {
        let cases = [
            ("x < y", x < y),
            ("x <= y", x <= y),
            ("x > y", x > y),
            ("x >= y", x >= y),
            ("x == y", x == y),
            ("x != y", x != y),
            ("x && y", is_true(x) && is_true(y)),
            ("!x || y", !is_true(x) || is_true(y)),
            ("-1 < x <= y", -1.0 < x && x <= y),
            ("x < 1 == y < 1", (x < 1.0) == (y < 1.0)),
            ("x > 1 || x < 0 && y < 0", x > 1.0 || (x < 0.0 && y < 0.0)),
            ("x < 0 ? y > 0 ? 1 : 0 : x > 1 ? 1 : 0", if x < 0.0 { y > 0.0 } else { x > 1.0 }),
        ];
        cases
            .into_iter()
            .for_each(|(text, holds)| assert_eq!(height(text, x, y), f64::from(holds), "{text} at {x}, {y}"));
    }
}

#[test]
fn formatting_keeps_the_meaning_and_tidying_the_spelling_too() {
    let lisp = "g = (+ X Y); (g -1 (pow 2 -3))";
    for text in [EXAMPLE, lisp, "pow = 2; f(x) = !x ? power(x, pow) : -(x < 1 <= y)^2; step(f(y), atan(x, 1))"] {
        let script = Script::parse(text, None);
        assert_round_trip(&parse(text));
        for notation in NOTATIONS.map(Some).into_iter().chain([None]) {
            let formatted = script.formatted(notation);
            assert_eq!(parse(&formatted), parse(text), "{formatted}");
            assert_eq!(Script::parse(&formatted, None).formatted(notation), formatted);
        }
    }
    let untidy = "k=2.0f // top\nf( a,b )=np.sin( a )**2  - -b  # why\n    *PI\nh=x<1?f(k,y):! y;";
    let tidy = "k = 2.0f // top\nf(a, b) = np.sin(a)**2 - -b  # why\n    *PI\nh = x < 1 ? f(k, y) : !y;";
    assert_eq!(Script::parse(untidy, None).formatted(None), tidy);
    assert_eq!(Script::parse(lisp, None).formatted(None), lisp);
}
