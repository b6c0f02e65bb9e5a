mod derivatives;
#[cfg(feature = "files")]
mod ebnf;
mod names;
mod pasted;
mod prelude;

use super::*;
use crate::math::random::Random;
use crate::program::{MAX_DEPTH, MAX_NODES};
use crate::testing::*;

const NOTATIONS: [Notation; 3] = [Notation::Prefix, Notation::Infix, Notation::Lisp];

fn parse_one(text: &str) -> std::result::Result<Program, Failure> {
    only_outcome(text).program
}

fn parse_file(text: &str) -> Vec<Outcome> {
    Script::parse(text, None).into_outcomes().collect()
}

fn height(text: &str, x: f64, y: f64) -> f64 {
    crate::Terrain::with_backend(&parse(text), crate::Backend::Simd).unwrap().height(x, y)
}

fn described(text: &str, found: &Diagnostic) -> String {
    format!("[{}] {} / {}", &text[found.span.clone()], found.message, found.hint.as_deref().unwrap_or_default())
}

fn warnings(text: &str) -> Vec<String> {
    parse_file(text).iter().flat_map(|outcome| &outcome.warnings).map(|found| described(text, found)).collect()
}

fn messages(text: &str) -> Vec<String> {
    let failures = parse_file(text).into_iter().filter_map(|statement| statement.program.err());
    failures.flat_map(|failure| failure.diagnostics).map(|found| described(text, &found)).collect()
}

fn assert_round_trip(program: &Program) {
    for text in
        NOTATIONS.into_iter().flat_map(|notation| [program.to_text(notation), program.to_wrapped_text(notation, None)])
    {
        assert!(parse(&text) == *program, "{text:.300}");
    }
}

#[test]
fn infix_means_what_mathematics_does() {
    let cases = [
        ("sin(x*y) + 2/x", "plus(sin(multiply(X,Y)),myDivide(2,X))"),
        ("-x^2", "negative(myPower(X,2))"),
        ("-2^2", "negative(myPower(2,2))"),
        ("(-2)^2", "myPower(-2,2)"),
        ("2^3^2", "myPower(2,myPower(3,2))"),
        ("2^-x*y", "multiply(myPower(2,negative(X)),Y)"),
        ("2---1", "minus(2,negative(-1))"),
        ("x - y - 1", "minus(minus(X,Y),1)"),
        ("-(1)", "negative(1)"),
        ("-0.0 + 5e-324", "plus(-0.0,5e-324)"),
        ("(plus (myNoise X Y) -1.5)", "plus(myNoise(X,Y),-1.5)"),
        ("(sin myNoise)", "sin(myNoise(X,Y))"),
        ("TIMES((x), FFTGEN(s, 2.75))", "multiply(X,fftGen(2.75))"),
        ("island(0.3)", "island(0.3,4,5,0.12)"),
    ];
    for (text, prefix) in cases {
        assert_eq!(parse(text).to_string(), prefix);
        assert_round_trip(&parse(text));
    }
    assert_eq!(parse(cases[0].1).to_text(Notation::Infix), cases[0].0);
    assert_eq!(parse("plus(X,1.5)").to_text(Notation::Lisp), "(plus X 1.5)");
}

#[test]
fn the_noise_of_x_and_y_is_one_leaf() {
    let program = parse("myPower(cos(myNoise(X,Y)),exp(myNoise(X,Y)))");
    assert_eq!((program.node_count(), program.depth()), (5, 2));
    assert_eq!(parse("myNoise(Y,X)").node_count(), 3);
}

#[test]
fn printing_then_parsing_changes_nothing() {
    corpus().iter().for_each(assert_round_trip);
    (0..500).for_each(|seed| assert_round_trip(&random_program(seed, 2 + seed as usize % 150)));
    let longest = |program: &Program| program.to_wrapped_text(Notation::Prefix, None).lines().map(str::len).max();
    assert!(corpus().iter().all(|program| longest(program) <= Some(102)));
}

#[test]
fn text_from_a_pdf_reads_as_if_typed() {
    let pasted = "\u{FEFF}TP\u{A0}= plus(\u{A0}my-\nLog( −8.52\n490 ) ,\r\nmulti\nply( ﬀtGen(2), 1e−3\u{200B}) )";
    assert_eq!(parse(pasted), parse("plus(myLog(-8.5249),multiply(fftGen(2),0.001))"));
    assert_eq!(parse("max（X，2）"), parse("max(X,2)"));
}

#[test]
fn programs_are_told_apart_with_or_without_marks() {
    let statements =
        Script::parse("a = X; sin(X)\ncos(\nY)\n(plus X\n (sin Y))\n2 # note\nb = x\n + y c = 1;;", None).statements;
    let found: Vec<_> = statements
        .iter()
        .map(|found| (found.name.as_deref(), found.outcome.as_ref().unwrap().program.as_ref().unwrap().to_string()))
        .collect();
    let expected = [
        (Some("a"), "X"),
        (None, "sin(X)"),
        (None, "cos(Y)"),
        (None, "plus(X,sin(Y))"),
        (None, "2"),
        (Some("b"), "plus(X,Y)"),
        (Some("c"), "1"),
    ];
    assert_eq!(found, expected.map(|(name, text)| (name, text.to_string())));
}

#[test]
fn every_error_is_found_in_one_pass() {
    let found = messages("plus(sinn(X), cos(X, Y))\nexp(1 +) * [2]\nb = sqqrt(X\nc =\nd = fftGen(X); 2 x");
    let expected = [
        "[sinn] unknown name `sinn` / did you mean `sin`?",
        "[cos] `cos` takes 1 argument, but has 2",
        "[)] expected a value before `)`",
        "[[] unexpected character `[` / use round brackets",
        "[]] unexpected character",
        "[sqqrt] unknown name `sqqrt` / did you mean `sqrt`?",
        "[(] the brackets do not balance",
        "[c =] this name has no program",
        "[fftGen] `k` in `fftGen(k)` must be a number",
        "[x] unexpected `x` after a complete value",
    ];
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(found, start)| found.starts_with(start)),
        "{found:#?}"
    );
}

fn as_printed(figure: &str) -> String {
    std::fs::read_to_string(format!("{}/corpus/as-printed/figure-{figure}.tp", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn printed_programs_repair_to_their_rows() {
    for (figure, row) in [("5.22-right", 3), ("5.23-left", 4), ("5.27-left", 11), ("5.29-right", 15), ("5.31-left", 17)]
    {
        let repaired = parse_one(&as_printed(figure)).unwrap_or_else(|failure| {
            assert!(failure.diagnostics[0].hint.as_ref().unwrap().contains("--repair"));
            *failure.repair.unwrap()
        });
        assert_eq!(repaired, programs_of(THESIS)[row - 1], "{figure}");
    }
}

#[test]
fn what_is_missing_is_never_guessed() {
    for (text, cause) in [
        (as_printed("5.38-right"), "cut short"),
        (as_printed("4.5-left"), "argument"),
        ("sin(X + 1".into(), "never closed"),
    ] {
        let failure = parse_one(&text).unwrap_err();
        assert!(failure.repair.is_none() && failure.diagnostics[0].message.contains(cause), "{failure:?}");
    }
}

#[test]
fn any_damage_to_brackets_is_repaired() {
    let mut random = Random::keyed(&[1]);
    for program in corpus() {
        let mut text = program.to_wrapped_text(*random.pick(&[Notation::Prefix, Notation::Lisp]), None);
        let closers: Vec<_> = text.match_indices(')').map(|found| found.0).collect();
        let at = *random.pick(&closers);
        text.replace_range(at..=at, [" ", "))"][random.below(2)]);
        assert_eq!(parse_one(&text).unwrap_err().repair, Some(program.into()), "{text}");
    }
}

#[test]
fn mangled_text_never_panics_and_errors_point_into_it() {
    let (mut random, programs) = (Random::keyed(&[2]), corpus());
    let scraps = [
        "(",
        ")",
        ",",
        ";",
        "=",
        "-",
        "^",
        "\n",
        "#",
        "−",
        "é",
        "1e",
        ".",
        " ",
        "island",
        "s",
        "\0",
        "\u{2028}",
        "",
        "?",
        ":",
        "<",
        "!",
        "//",
        "dx(",
        "mix",
        "np.",
        ";s=",
        "f(s)=",
        "f",
        "\nTREE:\n",
    ];
    for _ in 0..4000 {
        let mut text = random.pick(&programs).to_text(*random.pick(&NOTATIONS));
        for _ in 0..1 + random.below(6) {
            let start = text.floor_char_boundary(random.below(text.len()));
            text.replace_range(
                start..text.floor_char_boundary(start + random.below(30)),
                scraps[random.below(scraps.len())],
            );
        }
        for statement in parse_file(&text) {
            match statement.program {
                Ok(program) => assert_eq!(parse(&program.to_string()), program),
                Err(failure) => assert!(
                    failure.diagnostics.iter().all(|found| text.get(found.span.clone()).is_some())
                        && !failure.diagnostics.is_empty()
                ),
            }
        }
    }
}

#[test]
fn the_deepest_program_works_at_every_stage() {
    let nested = |depth: usize| format!("{}myNoise(X,Y){}", "atan(".repeat(depth), ")".repeat(depth));
    let program = parse(&nested(MAX_DEPTH));
    assert_round_trip(&program);
    assert_eq!(program.simplified().depth(), MAX_DEPTH);
    let height = |backend| crate::Terrain::with_backend(&program, backend).unwrap().height(0.3, 0.4);
    assert_eq!(height(crate::Backend::Auto), height(crate::Backend::Tree));

    let chain = |piece: &str| format!("{}x", piece.repeat(MAX_DEPTH + 1));
    for text in [nested(MAX_DEPTH + 1), "(".repeat(1 << 20), chain("-"), chain("x^"), chain("x+")] {
        assert!(Program::parse(&text).unwrap_err().cause().contains("limit of 10000"));
    }
}

#[test]
fn size_limits_are_exact() {
    let terms = format!("({}x)", "x+".repeat(499));
    let largest = format!("-({})", vec![terms; 1000].join("*"));
    assert_eq!(parse(&largest).node_count(), MAX_NODES);
    assert!(Program::parse(&format!("-{largest}")).unwrap_err().cause().contains("limit of 1000000"));
    assert!(Program::parse(&format!("x{}+y", " ".repeat(MAX_BYTES))).unwrap_err().cause().contains("16 MB"));
}
