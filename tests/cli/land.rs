//! `erode`, and `evolve --like`.

use crate::support::*;

const QUICK: &str = "--population 2 --size 257";

fn walkable(score: &serde_json::Value, side: f64) -> f64 {
    100.0 * score["accessible"].as_f64().unwrap() / (side * side)
}

#[test]
fn eroded_land_is_the_same_however_it_is_run_and_cut() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.tp",
        "# orogen 1: extent=20\nland = erode(2 + noise(x/8, y/8), 1, 1, 0.3, 0.05, 128)\nland + flow(land)",
    );
    sandbox.run("sample a.tp --size 41 -o whole.npy");
    let whole = sandbox.heights("whole.npy");
    for (name, flags) in instruction_sets().into_iter().zip(["--backend jit", "--backend tree", "--threads 3"]) {
        Output::of(sandbox.command(&format!("sample a.tp --size 41 {flags} -o {name}.npy")).env("OROGEN_SIMD", name));
        assert_eq!(sandbox.heights(&format!("{name}.npy")), whole, "{name}");
    }
    sandbox.run("sample a.tp --size 41 --tiles 2x2 -o tile.npy");
    sandbox.run("sample a.tp --size 21 --extent 10 --origin 10,10 -o part.npy");
    for part in ["tile_x1_y1.npy", "part.npy"] {
        assert_eq!(sandbox.heights(part)[..21], whole[20 * 41 + 20..21 * 41], "{part}");
    }
    assert!(sandbox.run("sample a.tp --size 8 --extent 30 -o wider.npy").err.contains("other land"));
    sandbox.refuses("sample a.tp --size 41 --window 30,0,20 -o out.npy", &["(0, 0) to (20, 20)"]);
}

#[test]
fn a_landform_meets_its_goal_and_can_be_edited() {
    let sandbox = Sandbox::new();
    let found = sandbox.json(&format!("evolve --like hills {QUICK} --slope 40 --accessible 60 --extent 500 -o a.tp"));
    let scored = sandbox.json("score a.tp --land");
    assert!(
        ["accessible", "fitness", "land_distance", "ponded"].iter().all(|key| found[key] == scored[key]),
        "{scored}"
    );
    assert!((walkable(&scored, 257.0) - 60.0).abs() <= 2.5 && scored["land_distance"].as_f64() < Some(1.0));
    assert!(walkable(&sandbox.json("score a.tp --set tall=1"), 257.0) > 99.0);
    assert_eq!(sandbox.run("check a.tp").err.matches("warning").count(), 0);
}

#[test]
fn a_resumed_search_for_two_places_equals_an_unbroken_one() {
    let (sandbox, search) = (Sandbox::new(), "evolve --like hills --endless --population 2 --size 129 --count 2");
    sandbox.run(&format!("{search} --generations 9 --threads 1 -o whole.tp"));
    sandbox.run(&format!("{search} --generations 1 -o parts.tp"));
    sandbox.refuses("evolve --resume --like mesas -o parts.tp", &["`like` was hills"]);
    sandbox.run("evolve --resume --generations 9 -o parts.tp");
    assert_eq!(sandbox.text("parts.tp"), sandbox.text("whole.tp"));
    let far = sandbox.run("score whole.tp --origin 30000,-30000 --json").json();
    assert!(far.len() == 2 && far.iter().all(|score| (walkable(score, 129.0) - 75.0).abs() < 10.0), "{far:?}");
    sandbox.run("emit whole.tp --row 2 --lang glsl");
}

#[test]
fn a_place_is_a_file_with_a_shape() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e gullies(abs(noise(x/3,y/3))) --size 200 -o Place.tif");
    sandbox.write("search.toml", "Like = 'Place.tif'\nendless = true");
    sandbox.run(&format!("evolve --config search.toml {QUICK} --generations 0 -o a.tp"));
    assert!(sandbox.text("a.tp").contains("place = tall*"));
    sandbox.run("sample -e 0 --size 70 -o flat.npy");
    sandbox.refuses("evolve --like flat.npy", &["flat.npy", "level"]);
    sandbox.refuses("evolve --like moon", &["mountains, hills"]);
    sandbox.refuses("evolve --like hills --strategy thesis", &["a search of its own"]);
}
