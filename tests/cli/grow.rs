//! `grow`, in searches that are too short for their land to be good. `benches/run` measures that.

use crate::support::*;
use serde_json::{Value, json};
use std::ops::ControlFlow;

const SHORT: &str = "--population 6 --generations 1 --size 257";
const MINE: &str = "# orogen 1: extent=1500 seed=4
# My own hills
wide = 500   # How wide they are [300 to 900]
lumps = exp(2*fractal(x/wide, y/wide, 4, 0.5))   // Keep this
";

fn program(level: &Value) -> &str {
    level["program"].as_str().unwrap()
}

#[test]
fn a_winner_is_short_and_explained_and_scores_as_it_says() {
    let sandbox = Sandbox::new();
    let brief = "--extent 1000 --height 160 --accessible 70 --slope 32deg --site 250,700,30";
    let level = sandbox.json(&format!("grow mountains {brief} --population 12 --generations 1 -o a.tp"));
    assert_eq!((&level["candidates"], &level["generations"], &level["misses"]), (&json!(24), &json!(1), &json!([])));
    let (text, score) = (sandbox.text("a.tp"), sandbox.json("score a.tp"));
    assert!(text.lines().count() < 30 && text.lines().all(|line| line.contains("# ")), "{text}");
    assert!(text.contains("fit(settled, height, walkable, 32)"), "{text}");
    assert_eq!((&score["accessible"], &score["cells"]), (&level["accessible"], &level["cells"]));
    assert!((walkable(&score) - 70.0).abs() < 3.0);
    // Nothing is frozen.
    let other = sandbox.json("score a.tp --seed 5 --set height=140");
    assert!((number(&other["highest"]) - 140.0).abs() < 7.0 && other["misses"] == json!([]), "{other}");
}

#[test]
fn a_seed_gives_one_winner_on_any_threads_and_from_the_library() {
    let sandbox = Sandbox::new();
    let search = format!("grow hills --seed 3 --extent 300 {SHORT} --json");
    let first = sandbox.json(&format!("grow hills --seed 3 --extent 300 {SHORT} --threads 1"));
    for name in instruction_sets() {
        let again = Output::of(sandbox.command(&format!("{search} --threads 3")).env("OROGEN_SIMD", name)).json();
        assert_eq!(again[0]["program"], first["program"], "{name}");
    }
    let growth = orogen::Growth::new().like("hills").set("seed", 3).set("extent", 300).set("size", 257);
    let levels = growth.set("population", 6).set("generations", 1).run().unwrap();
    assert_eq!(levels[0].to_string(), program(&first).parse::<orogen::Terrain>().unwrap().to_string());
    assert_eq!(levels[0].misses().unwrap(), [""; 0]);
}

#[test]
fn several_places_have_names_of_their_own_and_make_a_sheet() {
    let sandbox = Sandbox::new();
    let levels = sandbox.run("grow --count 3 --population 6 --generations 0 --size 129 -o a.tp --json").json();
    let checked = sandbox.run("check a.tp --json").json();
    let names =
        |lines: &[Value]| lines.iter().map(|line| line["name"].to_string()).collect::<std::collections::BTreeSet<_>>();
    assert!(names(&levels).len() == 3 && names(&levels) == names(&checked));
    sandbox.run("sample a.tp --view relief --size 64 -o sheet.png");
}

#[test]
fn an_oblong_island_has_sea_all_round() {
    let sandbox = Sandbox::new();
    let level = sandbox.json("grow island --extent 4000x2000 --population 6 --generations 0 --size 257x129 -o a.tp");
    sandbox.run("sample a.tp --size 257x129 -o a.npy");
    let (map, sea) = (sandbox.heights("a.npy"), number(&level["sea"]));
    let is_border = |cell: &usize| [0, 256].contains(&(cell % 257)) || [0, 128].contains(&(cell / 257));
    assert!((0..map.len()).filter(is_border).all(|cell| map[cell] < sea));
}

#[test]
fn a_summit_on_a_sketched_peak_is_the_top() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/data/cases/levels/peak_sk.png");
    std::fs::create_dir(sandbox.path("out")).unwrap();
    let brief = "--extent 2000 --height 350 --sketch peak_sk.png --summit 1000,1000,60";
    let level = sandbox.json(&format!("grow mountains {brief} --population 20 --generations 2 -o out/a.tp"));
    assert!(number(&level["sites"][0]["height"]) > 330.0, "{level}");
    assert!(number(&sandbox.json("score out/a.tp")["sketch_correlation"]) > 0.84);
}

#[test]
fn a_sketched_canyon_has_a_way_across() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/data/cases/levels/canyon_sk.png");
    let brief = "--extent 2000 --height 200 --sketch canyon_sk.png";
    sandbox.run(&format!("grow canyons {brief} --population 20 --generations 2 -o a.tp"));
    sandbox.run("sample a.tp --view accessible --size 1025 -o main.png");
    let (_, shades) = sandbox.png("main.png");
    let main_share = |[west, north]: [usize; 2]| {
        let cells = (north..north + 250).flat_map(|row| (west..west + 250).map(move |column| 1025 * row + column));
        cells.filter(|cell| shades[cell * (shades.len() / (1025 * 1025))] == 255).count() as f64 / (250.0 * 250.0)
    };
    // The uplands to its north-east and to its south-west are both in the main region.
    assert!(main_share([650, 150]) > 0.3 && main_share([20, 700]) > 0.3);
}

#[test]
fn a_place_gives_its_sea_and_its_warnings() {
    let sandbox = Sandbox::new();
    let heights = "max(100*erode(exp(fractal(x/3, y/3, 4, 0.5)), 1, 1, 0.3, 0.05, 128)*smoothstep(2.5, 5, x), 0)";
    sandbox.run(&format!("sample -e '{heights}' --size 129 -o coast.png"));
    std::fs::remove_file(sandbox.path("coast.png.json")).unwrap();
    let output = sandbox.run(&format!("grow coast.png {SHORT} --json"));
    assert!(output.err.contains("warning: coast.png: "), "{}", output.err);
    assert!((number(&output.json()[0]["water"]) - 25.0).abs() < 2.5, "{}", output.out);
}

#[test]
fn a_persons_names_and_comments_stay() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.tp", MINE);
    let level = sandbox.json("grow --from mine.tp --population 12 --generations 2 --size 257 -o next.tp");
    let kept = [
        "extent=1500",
        "# My own hills\nwide = ",
        "# How wide they are [300 to 900]\n",
        "lumps = ",
        "// Keep this",
        "erode(",
    ];
    assert!(kept.iter().all(|part| program(&level).contains(part)), "{}", program(&level));
    // A level is gone on from too, and gains only what it lacks.
    let later = sandbox.json("grow --from next.tp --site 700,700,40 --population 4 --generations 0 -o later.tp");
    assert_eq!(program(&later).matches("fit(").count(), 1, "{}", program(&later));
    assert_eq!((later["sites"][0]["x"].as_f64(), &later["misses"]), (Some(700.0), &json!([])));
    sandbox.refuses("grow --from mine.tp -o mine.tp", &["mine.tp"]);
}

#[test]
fn a_callers_fitness_is_added_to_the_brief() {
    let growth = orogen::Growth::new()
        .like("country")
        .set("height", 100)
        .set("size", 65)
        .set("population", 16)
        .set("generations", 2);
    let tilt = |map: &orogen::HeightMap| {
        let (north, south) = map.heights().split_at(map.heights().len() / 2);
        (north.iter().sum::<f64>() - south.iter().sum::<f64>()) / north.len() as f64
    };
    let [to_the_north, to_the_south] = [1.0, -1.0].map(|sign| {
        let level = growth.minimise(|map| sign * tilt(map), |_| ControlFlow::Continue(())).unwrap().remove(0);
        tilt(&level.sample(&level.grid().unwrap()).unwrap())
    });
    assert!(to_the_north < -3.0 && to_the_south > 3.0, "{to_the_north} and {to_the_south} m");
}

#[test]
fn a_brief_that_cannot_be_is_refused_before_any_search() {
    let sandbox = Sandbox::new();
    let refusals = [
        ("moutains", "one of mountains, hills"),
        ("nowhere.tif", "nowhere.tif"),
        ("--water 60 --accessible 70", "leaves 40% of the map dry"),
        ("--height 5000 --accessible 80", "cannot be 80% walkable"),
        ("--height 2 --accessible 50", "walkable all over"),
        ("--site 10,10,50", "reaches outside the map"),
        ("--harbour 500,500,30 --water 0", "has no sea"),
        ("--extent 2000x1000 --symmetry 4", "quarter turn"),
        ("--slope 2", "from 5deg"),
        ("--count 0", "`count` is 0"),
        ("--extent nan", "extent"),
    ];
    for (flags, words) in refusals {
        sandbox.refuses(&format!("grow {flags} -o a.tp"), &[words, "hint"]);
    }
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn a_level_that_misses_its_brief_is_saved_and_exits_with_3() {
    let sandbox = Sandbox::new();
    let search =
        "grow mountains --extent 1000 --height 1040 --accessible 100 --population 2 --generations 30 -o a.tp --json";
    let output = Output::of(&mut sandbox.command(search));
    assert!(output.code == Some(3) && output.err.contains("walkable, not 100%: lower the height"), "{}", output.err);
    assert!(number(&output.json()[0]["generations"]) < 6.0 && sandbox.path("a.tp").exists());
}
