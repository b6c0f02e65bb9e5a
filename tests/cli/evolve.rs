use crate::support::*;
use serde_json::Value;

const THESIS: &str = "evolve --strategy thesis --population 60 --size 40 --seed 5";
const TUNED: &str = "evolve --population 16 --size 40 --hold-at 80 --seed 2";

fn timeless(mut result: Value) -> Value {
    result["seconds"].take();
    result
}

#[test]
fn a_seed_gives_one_result_however_it_is_run() {
    let sandbox = Sandbox::new();
    let golden = std::fs::read_to_string(repository("tests/data/golden-searches.jsonl")).unwrap();
    for (search, golden) in
        [format!("{THESIS} --generations 6"), format!("{TUNED} --generations 3")].iter().zip(golden.lines())
    {
        let golden = timeless(serde_json::from_str(golden).unwrap());
        for flags in
            ["--threads 1", "--threads 7", "--backend tree", "--backend jit --threads 2", "--memory 2 --threads 2"]
        {
            assert_eq!(timeless(sandbox.json(&format!("{search} {flags}"))), golden, "{flags}");
        }
        for name in instruction_sets() {
            assert_eq!(
                timeless(
                    Output::of(sandbox.command(&format!("{search} --json")).env("OROGEN_SIMD", name)).json().remove(0)
                ),
                golden,
                "{name}"
            );
        }
    }
}

#[test]
fn the_plain_command_meets_its_goal_and_the_saved_program_scores_the_same() {
    let sandbox = Sandbox::new();
    let found = sandbox.json("evolve --seed 9 -o hills.tp");
    let scored = sandbox.json("score hills.tp");
    assert_eq!(
        (&found["fitness"], &scored["accessible"], &scored["edges"]),
        (&0.0.into(), &12288.into(), &1311.into())
    );
    assert!(scored["relief"].as_f64() >= Some(1.0) && scored["drift"].as_f64() <= Some(2.0));
    assert!(sandbox.json("score hills.tp --hold-at 2048")["drift"].as_f64() <= Some(3.0));

    let found = sandbox.json(&format!("{THESIS} --generations 2 --slope 18 -o thesis.tp"));
    let scored = sandbox.json("score thesis.tp");
    assert!(
        ["fitness", "accessible", "edges", "relief", "stencil"].iter().all(|key| found[key] == scored[key])
            && found["stencil"] == "published"
    );
    assert!(sandbox.text("thesis.tp").contains("seed=5"));
}

#[test]
fn twenty_generations_equal_ten_and_a_resume() {
    let sandbox = Sandbox::new();
    for search in
        [THESIS.into(), format!("{TUNED} --min-relief 50"), format!("{TUNED} --pareto"), format!("{TUNED} --count 40")]
    {
        let without_times = |name: &str| {
            sandbox.text(name).lines().map(|line| line.rsplit_once(',').unwrap().0.to_string()).collect::<Vec<_>>()
        };
        sandbox.run(&format!("{search} --generations 20 -o whole.tp --log whole.csv"));
        sandbox.run(&format!("{search} --generations 10 -o parts.tp --log parts.csv"));
        sandbox.run("evolve --resume --generations 20 -o parts.tp --log parts.csv");
        assert_eq!(
            (sandbox.text("parts.tp"), without_times("parts.csv")),
            (sandbox.text("whole.tp"), without_times("whole.csv"))
        );
        assert_eq!(without_times("whole.csv").len(), 22);
        sandbox.run("check whole.tp");
    }
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.refuses("evolve --resume -o a.tp", &["no checkpoint a.tp.checkpoint"]);
    sandbox.run(&format!("{THESIS} --generations 1 -o a.tp"));
    sandbox.refuses("evolve --resume --seed 6 --slope 20 -o a.tp", &["`seed` was 5, not 6", "`slope` was 27, not 20"]);
    let whole = sandbox.text("a.tp.checkpoint");
    let damages = [
        (whole[..whole.len() / 2].into(), "damaged"),
        (whole.replacen("sin(", "cos(", 1), "checksum"),
        (whole.replacen("\"version\": 1", "\"version\": 9", 1), "version 9"),
        ("{}".into(), "not an orogen checkpoint"),
    ];
    for (text, cause) in damages {
        sandbox.write("a.tp.checkpoint", text);
        sandbox.refuses("evolve --resume -o a.tp", &["a.tp.checkpoint", cause]);
    }
}

#[cfg(unix)]
#[test]
fn a_search_survives_ctrl_c_and_a_kill() {
    let sandbox = Sandbox::new();
    // No map has more edge cells than accessible ones, so this never ends.
    let search = format!("{THESIS} --accessible 10 --edges 90 --max-nodes 40");
    let running = sandbox.spawn(&format!("{search} --generations 100000000 -o stopped.tp"));
    wait_until(|| sandbox.path("stopped.tp.checkpoint").exists());
    assert_eq!(running.interrupt(), Some(130));
    assert!(sandbox.json("score stopped.tp")["fitness"].as_f64() < Some(1.0));

    let stopped = sandbox.text("stopped.tp.checkpoint");
    let running = sandbox.spawn("evolve --resume -o stopped.tp");
    wait_until(|| sandbox.text("stopped.tp.checkpoint") != stopped);
    drop(running);
    let last = sandbox.json_file("stopped.tp.checkpoint")["search"]["made"].as_u64().unwrap();
    assert_eq!(sandbox.json(&format!("evolve --resume --generations {last} -o stopped.tp"))["generations"], last);
}

#[test]
fn settings_come_from_flags_a_file_or_the_users_programs() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.toml",
        "\u{FEFF}Strategy\u{A0}= 'Thesis'\r\npopulation = 60\r\nsize = 40\r\nseed = 99\r\nmax-depth = 17\r\n",
    );
    assert_eq!(
        timeless(sandbox.json("evolve --config s.toml --seed 5 --generations 1")),
        timeless(sandbox.json(&format!("{THESIS} --generations 1")))
    );
    sandbox.write("s.toml", "populaton = 60");
    sandbox.refuses("evolve --config s.toml", &["did you mean `population`?"]);
    sandbox.refuses("evolve --crossover 2", &["`crossover` is 2"]);
    sandbox.refuses("evolve --strategy thesis --population 900000 --memory 64", &["--memory"]);
    sandbox.refuses("evolve --from @gentp", &["whole map"]);

    sandbox.write("mine.tp", "myPower(cos(myNoise(X,Y)),exp(myNoise(X,Y)))");
    let found =
        sandbox.json("evolve --strategy thesis --from mine.tp --population 10 --slope 18 --edges 20 --weight 0");
    assert_eq!((&found["program"], &found["generations"]), (&sandbox.text("mine.tp").into(), &0.into()));
}

#[test]
fn a_goal_that_cannot_be_met_says_which_part_failed_and_still_saves() {
    let sandbox = Sandbox::new();
    let warnings =
        sandbox.run(&format!("{TUNED} --generations 1 --accessible 10 --edges 90 --min-relief 1e9 -o best.tp")).err;
    assert!(warnings.contains("under the target of 1440") && warnings.contains("relief is"), "{warnings}");
    sandbox.run("check best.tp");
}

#[cfg(unix)]
#[test]
fn a_repeated_signal_cuts_no_save_short_and_a_kill_leaves_the_best_so_far() {
    let sandbox = Sandbox::new();
    // Each generation is long enough for every signal to arrive within it.
    let search = "evolve --strategy thesis --accessible 10 --edges 90 --max-nodes 40 --generations 100000000 -o a.tp";
    let mut running = sandbox.spawn(search);
    wait_until(|| sandbox.path("a.tp.checkpoint").exists() && sandbox.path("a.tp").exists());
    assert!(sandbox.json("score a.tp")["fitness"].as_f64() < Some(1.0));
    std::fs::remove_file(sandbox.path("a.tp")).unwrap();
    running.signal(&["TERM", "INT", "TERM"]);
    assert_eq!(running.0.wait().unwrap().code(), Some(130));
    sandbox.run("check a.tp");
}

#[cfg(unix)]
#[test]
fn a_hang_up_does_not_stop_what_was_told_to_ignore_it() {
    let sandbox = Sandbox::new();
    for (line, file) in [
        (
            format!("{THESIS} --accessible 10 --edges 90 --max-nodes 40 --generations 100000000 -o a.tp"),
            "a.tp.checkpoint",
        ),
        ("study --population 30 --generations 3 --size 32 --threads 1 -o a.csv".into(), "a.csv"),
    ] {
        // As `nohup` does.
        let mut running = Running(sandbox.command_after("trap '' HUP;", &line).spawn().unwrap());
        let read = || std::fs::read(sandbox.path(file)).unwrap_or_default();
        wait_until(|| !read().is_empty());
        running.signal(&["HUP"]);
        for _ in 0..2 {
            let before = read();
            wait_until(|| read() != before || running.0.try_wait().unwrap().is_some());
        }
        assert!(running.0.try_wait().unwrap().is_none(), "{line}");
    }
}

#[test]
fn the_logs_best_never_rises_and_is_zero_only_when_the_constraints_hold() {
    let sandbox = Sandbox::new();
    for (flags, is_met) in [("--seed 3", false), ("--seed 1", true), ("--seed 1 --min-relief 50", false)] {
        sandbox.run(&format!("evolve --population 16 --size 40 --hold-at 80 --generations 25 {flags} --log l.csv"));
        let best: Vec<f64> =
            sandbox.text("l.csv").lines().skip(1).map(|row| row.split(',').nth(1).unwrap().parse().unwrap()).collect();
        assert!(
            best.is_sorted_by(|earlier, later| earlier >= later) && best.ends_with(&[0.0]) == is_met,
            "{flags}: {best:?}"
        );
    }
}
