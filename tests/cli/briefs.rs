//! A designer's brief, and `tune`.

use crate::support::*;

#[test]
fn slopes_may_be_angles_and_extents_oblong() {
    let sandbox = Sandbox::new();
    // The plane rises at 30°.
    let counts = ["29deg", "31°", "57%", "58"]
        .map(|slope| walkable(&sandbox.json(&format!("score -e 0.57735*x --slope {slope}"))) > 90.0);
    assert_eq!(counts, [false, true, false, true]);
    sandbox.write("a.tp", "# orogen 1: slope = 31 deg extent=40 x 10\n0.57735*x + y/1e9");
    assert_eq!(walkable(&sandbox.json("score a.tp")), 100.0);
    sandbox.run("sample a.tp -o a.png");
    assert_eq!(sandbox.json_file("a.png.json")["height"], 257);
}

#[test]
fn score_reports_each_part_of_a_brief() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e x --size 16 -o 'east = up.npy'");
    let header = "# orogen 1: size=101 height=2 sea=0.095 site=3,5,1 site=8,5,1 sketch=east%20%3D%20up.npy";
    sandbox.write("a.tp", format!("{header}\nx/20 + 0.5*max(x - 6, 0)"));
    let score = sandbox.json("score a.tp");
    // 19 columns are under the sea, and the slope starts at the 61st.
    assert_eq!((&score["accessible"], &score["highest"]), (&(41 * 101).into(), &2.5.into()));
    assert!((number(&score["water"]) - 1900.0 / 101.0).abs() < 1e-9 && number(&score["sketch_correlation"]) > 0.85);
    assert_eq!(
        [0, 1].map(|site| ["level", "walkable"].map(|key| number(&score["sites"][site][key]))),
        [[100.0; 2], [0.0; 2]]
    );
    assert!(sandbox.run("score a.tp").out.contains("missed: heights run from 0.0000 to 2.5000"));
    assert!(sandbox.run("simplify a.tp").out.contains("site=3,5,1 site=8,5,1 sketch=east%20%3D%20up.npy"));
}

#[test]
fn a_whole_brief_is_met_and_saved() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e falloff(3,3,7) --size 32 -o sketch.png");
    std::fs::create_dir(sandbox.path("levels")).unwrap();
    let brief = "--extent 3000x2000 --height 400 --slope 32deg --accessible 67 --water 10 --site 1500,1200,90 --sketch sketch.png";
    let run = sandbox.run(&format!("evolve {brief} --size 301x201 --population 3 -o levels/a.tp"));
    let score = sandbox.json("score levels/a.tp");
    assert!(!run.err.contains("warning") && (walkable(&score) - 67.0).abs() <= 2.5, "{}", run.err);
    assert!(number(&score["lowest"]).abs() < 20.0 && (number(&score["highest"]) - 400.0).abs() < 20.0);
    assert!((number(&score["water"]) - 10.0).abs() < 1.0 && number(&score["sketch_correlation"]) >= 0.8);
    assert!(number(&score["sites"][0]["level"]) >= 95.0 && score["sites"][0]["walkable"] == 100.0);
}

#[test]
fn an_impossible_brief_names_its_conflict_and_a_way_out() {
    let sandbox = Sandbox::new();
    sandbox.refuses("evolve --water 40 --accessible 75", &["--water 40", "--accessible 54"]);
    sandbox.refuses("evolve --extent 100 --height 500", &["--height 500", "--extent 100", "a height under"]);
    sandbox.refuses("evolve --extent 20000 --height 1", &["walkable all over", "a height over"]);
    sandbox.refuses("evolve --site 400,2600,80", &["outside the map", "--extent"]);
    sandbox.refuses("evolve --endless --sketch a.png", &["--endless"]);
    assert!(sandbox.files().is_empty());
}

#[test]
fn a_search_that_misses_what_nobody_asked_for_goes_on_without_it() {
    let sandbox = Sandbox::new();
    let search = "evolve --extent 2 --slope 5 --size 24 --hold-at 0 --population 4";
    let run = sandbox.run(&format!("{search} -o a.tp"));
    assert!(run.err.contains("not asked for") && !run.err.contains("warning"), "{}", run.err);
    assert_eq!(sandbox.json("score a.tp")["accessible"], 432);
    assert!(sandbox.run(&format!("{search} --generations 3")).err.contains("the goal was not met"));
}

#[test]
fn tune_keeps_a_program_and_changes_one_number_if_that_is_enough() {
    let sandbox = Sandbox::new();
    let text = "# My hills\nwide = 4  # across\ntall = 9  # up\noctaves = 3\nhills = tall*fractal(x/wide, y/wide, octaves, 0.5)\n";
    sandbox.write("mine.tp", text);
    sandbox.run("tune mine.tp --accessible 60 --size 129 -o a.tp");
    let tuned = sandbox.text("a.tp");
    let changed: Vec<_> = text.lines().zip(tuned.lines().skip(1)).filter(|(old, new)| old != new).collect();
    assert!(matches!(changed[..], [(_, new)] if new.starts_with("tall = ") && new.ends_with("# up")), "{tuned}");
    assert!((walkable(&sandbox.json("score a.tp")) - 60.0).abs() < 0.5);

    sandbox.run("tune mine.tp --count 3 --water 20 --size 129 -o three.tp");
    let scores = sandbox.run("score three.tp --json").json();
    assert!(
        scores.len() == 3
            && scores
                .iter()
                .all(|score| (walkable(score) - 60.0).abs() <= 2.5 && (number(&score["water"]) - 20.0).abs() < 1.0)
    );
    assert!(scores[0]["edges"] != scores[1]["edges"] && scores[1]["edges"] != scores[2]["edges"]);

    let bare = sandbox.json("tune -e 'sin(3*x) + cos(y/2)^2' --slope 60 --accessible 90 --size 65");
    assert!((walkable(&bare) - 90.0).abs() <= 2.5 && bare["program"].as_str().unwrap().contains("^2"), "{bare}");
    sandbox.refuses("tune -e x*y", &["no number"]);
}

#[test]
fn no_name_makes_a_program_a_recipe() {
    let tuned = |tall: &str, foot: &str| {
        let program = format!("{tall} = 3; {foot} = 4; {tall}*fractal(x/{foot}, y/{foot}, 4, 0.45)");
        let result = Sandbox::new().json(&format!("tune -e '{program}' --size 65"));
        result["program"].as_str().unwrap().replace(tall, "a").replace(foot, "b")
    };
    assert_eq!(tuned("tall", "foot"), tuned("rise", "wide"));
}
