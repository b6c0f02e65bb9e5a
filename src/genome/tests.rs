use super::*;
use crate::grid::Grid;
use crate::math::random::Random;
use crate::program::Kind;

const SCRIPTS: [&str; 5] = [
    "# Hills\nn = 3  # Octaves\nage=0.5 # [0.2 to 2]\nbend(layer) = fractal(x, y, n, 0.5, layer)\n\nland = erode(2 + bend(4), age, 1, 0.3, 0.05, 64)\nland - flow(land) // The end",
    "noise = 2; mix = 3; noise*math.noise(x/mix, y) + np.sin( y*-1.50 ) # Shadowed\n",
    "h = 0.3 < x*0.2 < 1.7 ? 1 : # inside\n  y; h = h*2\nh(y, x)",
    "(plus (multiply -2.5 (sin X)) (fbm X Y 0.5))",
    "f(a, b, c) = gullies(a*b, c)\nsmoothstep(0, 1, f(x, cellBorder(x, y), 0.4))",
];

fn trees(genome: &Genome) -> Vec<(&Option<String>, &Tree, &str)> {
    genome.definitions.iter().map(|own| (&own.name, &own.tree, own.comment())).collect()
}

#[test]
fn text_stays_as_typed_apart_from_what_is_changed() {
    for text in SCRIPTS.into_iter().chain(["", "a = (1 +; ;b =\n# c", "x\ny\n;;\n-x", "f(a) = \"", "x\r\n  ;y"]) {
        assert_eq!(Genome::read(text).to_string(), text);
    }
    let mut genome = Genome::read(SCRIPTS[1]);
    genome.set_number("mix", -4.0).unwrap();
    let at = genome.definitions[2].typed_numbers()[0][0];
    genome.replace(Place { definition: 2, at }, (-0.25).into());
    assert_eq!(genome.to_string(), "noise = 2; mix = -4; noise*math.noise(x/mix, y) + np.sin( y*-0.25 ) # Shadowed\n");
}

#[test]
fn code_builds_what_a_person_would_write_and_an_idle_edit_is_an_error() {
    let land = Tree::call(Op::Erode, [Tree::of("1 + x"), Tree::name("age")]) * 2.0;
    let mut genome =
        Genome::of([Definition::new("age", 0.5).commented("How old [0.1 to 1]"), Definition::new("land", land)]);
    genome.substitute("age", &Tree::of("age/2")).unwrap();
    genome.replace(genome.argument(Op::Erode, "hardness").unwrap(), Tree::of("y"));
    assert_eq!(genome.to_string(), "age = 0.5        # How old [0.1 to 1]\nland = erode(1 + x, age/2, y)*2\n");
    assert!(genome.substitute("youth", &Tree::of("1")).is_err() && genome.set_number("land", 1.0).is_err());
    assert!(genome.argument(Op::Gullies, "size").is_err() && Tree::of("x").with("a", 1.0).is_err());
}

#[test]
fn kinds_follow_names_and_functions() {
    let genome = Genome::read(&format!("k = 7\n{}", SCRIPTS[0].replace("bend(4)", "bend(k + 1)")));
    let kinds: Vec<_> = genome.numbers().iter().map(|number| number.kind).collect();
    assert_eq!(kinds, [Kind::Whole(None), Kind::Whole(Some([1.0, 8.0])), Kind::Number(Some([0.05, 2.0]))]);
}

#[test]
fn any_varied_genome_parses_samples_and_reads_back_the_same() {
    let (mut pool, random) = (SCRIPTS.map(Genome::read).to_vec(), &mut Random::keyed(&[1]));
    let mut copies = 0;
    for round in 0..600 {
        let (mother, father) = (random.pick(&pool), random.pick(&pool));
        let child = if round % 2 == 0 { mother.mutated(10.0, random) } else { mother.crossed(father, random) };
        let (text, program) = (child.to_string(), child.program().unwrap());
        assert_eq!(trees(&Genome::read(&text)), trees(&child), "{text}");
        copies += usize::from(text == mother.to_string() && child.seed == mother.seed);
        // Erosion is slow, and refuses an uplift with holes.
        if !program.has_board() || round % 20 == 0 {
            assert!(program.render(&Grid::new(9, 9).unwrap(), 1).is_ok() || program.has_board(), "{text}");
        }
        pool.push(child);
    }
    assert!(copies < 10, "{copies}");
}
