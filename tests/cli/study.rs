use crate::support::*;

const STUDY: &str = "study --sample 24 --population 30 --generations 3 --size 32";

#[test]
fn shards_merge_into_the_unsplit_study_and_missing_runs_are_named() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{STUDY} -o whole.csv --threads 3"));
    (1..=3).for_each(|shard| _ = sandbox.run(&format!("{STUDY} --shard {shard}/3 -o {shard}.csv --threads 1")));
    let third_run = sandbox.text("3.csv").split(';').take(6).collect::<Vec<_>>().join(";");
    sandbox.refuses(&format!("{STUDY} -o merged.csv --merge 1.csv 2.csv"), &["8 runs missing", &third_run]);
    sandbox.run(&format!("{STUDY} -o merged.csv --merge 3.csv 1.csv 2.csv"));
    assert_eq!(
        (sandbox.text("merged.csv"), sandbox.text("whole.csv").lines().count()),
        (sandbox.text("whole.csv"), 24)
    );

    for row in sandbox.run("score whole.csv --json --hold-at 33").json() {
        assert!((row["fitness"].as_f64().unwrap() - row["published_fitness"].as_f64().unwrap()).abs() <= 5e-9, "{row}");
    }
}

#[test]
fn a_killed_study_resumes_with_no_row_lost_or_doubled() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{STUDY} -o whole.csv"));
    let whole = sandbox.text("whole.csv");
    let running = sandbox.spawn(&format!("{STUDY} -o killed.csv --threads 1"));
    wait_until(|| std::fs::read(sandbox.path("killed.csv")).is_ok_and(|rows| !rows.is_empty()));
    drop(running);
    sandbox.run(&format!("{STUDY} -o killed.csv"));
    assert_eq!(sandbox.text("killed.csv"), whole);

    // A row torn anywhere: in its key, after its program, or just before its line break.
    for length in [2, whole.find(" max_generations").unwrap(), whole.find('\n').unwrap(), whole.len() - 9] {
        sandbox.write("torn.csv", &whole[..length]);
        sandbox.run(&format!("{STUDY} -o torn.csv"));
        assert_eq!(sandbox.text("torn.csv"), whole);
    }
}

#[test]
fn a_study_never_writes_over_other_work() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{STUDY} -o a.csv"));
    sandbox.refuses(&format!("{STUDY} --seed 2 -o a.csv"), &["other settings", "seed=2"]);
    for text in ["sin(X)\n", "Things to do"] {
        sandbox.write("mine.csv", text);
        sandbox.refuses(&format!("{STUDY} -o mine.csv"), &["mine.csv"]);
        assert_eq!(sandbox.text("mine.csv"), text);
    }
}

#[test]
fn a_file_gives_the_grid_and_the_thesis_settings_add_no_field() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "grid.toml",
        "terminals = ['T1', 'T2']\nslope = 1000\naccessible = 100\nedges = [20]\nweight = 1\nruns = 2\n",
    );
    assert_eq!(sandbox.json("study --config grid.toml -o a.csv")["at_zero"], 4);
    let rows = sandbox.text("a.csv");
    assert!(
        rows.starts_with("T1; 1000; 100; 20; 1.0; 01; 0.00000000; ")
            && rows.lines().all(|row| row.matches(';').count() == 8),
        "{rows}"
    );
    assert_eq!(sandbox.json("report a.csv")["overall"]["generations"]["count"], 4);
}

#[test]
fn a_report_gives_the_thesis_figures_and_keeps_text_as_text() {
    let sandbox = Sandbox::new();
    // The eastern 96 columns are steep in the first two rows, and the eastern 65 in the third.
    let rows = [
        "0; 1; 0; max(X,2.5)",
        "0; 2; 0.2; max(2.5,X)",
        "0; 3; 0.4; max(X,5)",
        "1; 1; 0; max(X,5); note=<script>alert(1)</script>",
    ];
    sandbox.write("<b>.csv", rows.map(|row| format!("T2; 18; 70; 20; {row};\n")).concat());
    let figures = sandbox.json("report <b>.csv -o page.html");
    let near = |pointer: &str, expected: f64, within: f64| {
        assert!((figures.pointer(pointer).unwrap().as_f64().unwrap() - expected).abs() < within, "{pointer}")
    };
    near("/overall/at_zero/mean", 50.0, 1e-9);
    near("/by_terminal/0/by_wa/0/fitness/mean", 0.2, 1e-9);
    near("/by_wa/0/fitness/standard_error", 0.2 / 3_f64.sqrt(), 1e-9);
    near("/by_wa/0/overlap/mean", 100.0 * (1.0 + 2.0 * 65.0 / 96.0) / 3.0, 1e-9);
    near("/occurrence/max", 100.0 / 3.0, 1e-9);
    near("/repeats_as_written/unique", 50.0, 1e-9);
    near("/repeats_by_terrain/repeated_rows", 4.0, 1e-9);
    let page = sandbox.text("page.html");
    assert!(
        page.contains("&#60;script&#62;")
            && !page.contains("<script")
            && !page.contains("<b>.csv")
            && !page.contains("://")
    );
    assert_eq!(page.matches("data:image/png").count(), 4);
}

#[test]
fn a_log_reads_the_same_from_a_spreadsheet() {
    let sandbox = Sandbox::new();
    let names = "Generation;Best fitness;Mean fitness;Mean nodes;Nodes scored";
    for count in ["1234000", "1.234.000", "1,234,000", "1\u{a0}234\u{a0}000", "1234000,0", "1,234E+06"] {
        sandbox.write("log.csv", format!("sep=;\r\nMy run\r\n\r\n{names}\r\n0;0,125;0,5;12,125;{count}\r\n;;;;\r\n"));
        let step = &sandbox.json("report log.csv")["convergence"][0]["generations"][0];
        let found = ["best_fitness", "mean_nodes", "nodes_scored"].map(|key| step[key].as_f64());
        assert_eq!(found, [0.125, 12.125, 1_234_000.0].map(Some), "{count}");
    }
}
