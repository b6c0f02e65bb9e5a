//! Every search can be stopped, logged and resumed.

use crate::support::*;
use std::ops::ControlFlow;

/// Each with the file that holds its result.
const SEARCHES: [(&str, &str); 8] = [
    ("grow --count 2 --population 4 --generations 2 --extent 200 --size 33 -o a.tp", "a.tp"),
    ("evolve --strategy thesis --population 20 --size 24 --generations 3 -o a.tp", "a.tp"),
    ("evolve --population 8 --size 32 --hold-at 0 --generations 4 -o a.tp", "a.tp"),
    ("evolve --like hills --endless --population 2 --size 33 --count 2 --generations 5 -o a.tp", "a.tp"),
    (
        "tune -e 'a = 3; b = 4; a*fractal(x/b, y/b, 4, 0.45)' --size 33 --edges 20 --count 2 --generations 2 -o a.tp",
        "a.tp",
    ),
    ("tune -e '0.5*sin(2*x)*cos(y)' --size 33 --edges 20 --generations 3 -o a.tp", "a.tp"),
    ("patches --size 64 --generations 4 --seed 3 -o a.layout", "a.layout"),
    ("arena --size 32 --population 6 --generations 6 --bases 2 --resources 1 --slope 90 -o out", "out/arena_01.json"),
];

fn without_seconds(log: &str) -> Vec<String> {
    log.lines().map(|row| row.rsplit_once(',').unwrap().0.into()).collect()
}

#[test]
fn a_search_that_is_stopped_after_every_generation_equals_an_unbroken_one() {
    for (search, result) in SEARCHES {
        let [whole, broken] = [Sandbox::new(), Sandbox::new()];
        whole.run(&format!("{search} --log log.csv"));
        let mut pieces = 0;
        loop {
            let resume = if pieces > 0 { "--resume" } else { "" };
            pieces += 1;
            // An arena may have nothing playable yet.
            if !Output::of(&mut broken.command(&format!("{search} --log log.csv --time 0 {resume}")))
                .err
                .contains("stopped early")
            {
                break;
            }
        }
        let rows = without_seconds(&whole.text("log.csv"));
        assert!(pieces > 2 && pieces == rows.len() - 1, "{search}: {pieces}");
        assert_eq!(
            (broken.text(result), without_seconds(&broken.text("log.csv"))),
            (whole.text(result), rows),
            "{search}"
        );
    }
}

#[test]
fn a_checkpoint_brings_its_settings_and_refuses_others() {
    let sandbox = Sandbox::new();
    sandbox.run("patches --size 64 --across 3 --generations 5 -o whole.layout");
    sandbox.run("patches --size 64 --across 3 --generations 2 -o a.layout");
    sandbox.refuses("patches --across 4 --resume -o a.layout", &["`across` was 3, not 4"]);
    sandbox.refuses("patches -e x --resume -o a.layout", &["other programs"]);
    sandbox.refuses("evolve --resume --checkpoint a.layout.checkpoint", &["checkpoint of `patches`"]);
    sandbox.refuses("evolve --time -1", &["the time is -1"]);
    sandbox.run("patches --resume --generations 5 -o a.layout");
    assert_eq!(sandbox.text("a.layout"), sandbox.text("whole.layout"));
}

#[test]
fn a_callers_fitness_is_resumed_too() {
    let sandbox = Sandbox::new();
    let search = orogen::Evolution::new().set("size", 16).set("population", 8).set("generations", 4);
    let winner = |search: &orogen::Evolution| {
        let fitness = |map: &orogen::HeightMap| (map.heights()[200] - map.heights()[9] - 1.0).sqrt();
        search.minimise(fitness, |_| ControlFlow::Continue(())).unwrap()[0].to_string()
    };
    let kept = search
        .clone()
        .set("checkpoint", sandbox.path("A.checkpoint").display())
        .set("log", sandbox.path("log.csv").display());
    assert_ne!(winner(&kept.clone().set("time", 0)), winner(&search));
    assert!(kept.clone().set("resume", true).run().unwrap_err().to_string().contains("`fitness` was true"));
    assert_eq!(winner(&kept.set("resume", true)), winner(&search));
    assert_eq!(sandbox.text("log.csv").lines().count(), 6);
}
