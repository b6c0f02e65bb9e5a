use crate::support::*;

#[test]
fn a_layout_rebuilds_the_map_that_was_scored() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e 'ridged(x/3, y/3, 0.4)' --size 50 -o sample.png");
    std::fs::create_dir(sandbox.path("layouts")).unwrap();
    let search = |generations: usize, flags: &str| {
        sandbox.json(&format!("patches sample.png -e 'fftGen(3)' --size 96 --generations {generations} {flags}"))
    };
    let (first, found) = (search(0, "-o first.layout"), search(40, "-o layouts/a.layout --threads 1"));
    let cost =
        |result: &serde_json::Value| result["fitness"].as_f64().unwrap() + 0.1 * result["mismatch"].as_f64().unwrap();
    assert!(cost(&found) < cost(&first));
    search(40, "-o layouts/b.layout --threads 5");
    assert_eq!(sandbox.text("layouts/a.layout"), sandbox.text("layouts/b.layout"));
    assert_eq!(sandbox.json("score layouts/a.layout --weight 1")["fitness"], found["fitness"]);

    sandbox.run("sample -e x --size 50 -o sample.png");
    sandbox.refuses("sample layouts/a.layout -o a.png", &["sample.png has changed"]);
    sandbox.write("bad.layout", sandbox.text("first.layout").replace("\"across\": 4", "\"across\": 3"));
    sandbox.refuses("score bad.layout", &["bad.layout"]);
}

#[test]
fn arena_writes_a_program_positions_and_a_picture_for_each() {
    let sandbox = Sandbox::new();
    let front =
        sandbox.run("arena --size 32 --population 6 --generations 25 --bases 2 --resources 3 -o out --json").json();
    assert_eq!(sandbox.json_file("out/arena_01.json"), front[0]);
    assert_eq!((front[0]["bases"].as_array().unwrap().len(), front[0]["resources"].as_array().unwrap().len()), (2, 3));
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 3 * front.len() + 1);
    assert!(sandbox.json("score out/arena_01.tp")["accessible"].as_u64() > Some(32 * 32 / 2));
    assert!(sandbox.png("out/arena_01.png").1.chunks(3).any(|pixel| pixel == [204, 48, 44]));
}
