use crate::support::*;

#[test]
fn counts_match_the_independent_reference() {
    for corpus in ["thesis", "evolved"] {
        let expected = std::fs::read_to_string(repository(&format!("tests/data/{corpus}-expected.csv"))).unwrap();
        let rows: Vec<Vec<_>> = expected.lines().skip(1).map(|line| line.split(',').collect()).collect();
        for (stencil, columns) in [("published", [2, 3]), ("horn", [6, 7])] {
            let ours = Sandbox::new().run(&format!("score @{corpus} --json --stencil {stencil} --hold-at 3")).json();
            assert_eq!(ours.len(), rows.len());
            let mut gaps = Vec::new();
            for (ours, row) in ours.iter().zip(&rows).filter(|(_, row)| row[9] == "True") {
                let gap = |key: &str, column: usize| ours[key].as_u64().unwrap().abs_diff(row[column].parse().unwrap());
                gaps.push(gap("accessible", columns[0]).max(gap("edges", columns[1])));
                let is_near = |key: &str, column: usize, within: f64| {
                    (ours[key].as_f64().unwrap() - row[column].parse::<f64>().unwrap()).abs() <= within
                };
                assert!(
                    is_near("published_fitness", 5, 6e-7)
                        && is_near("relief", 8, 2e-3 * ours["relief"].as_f64().unwrap()),
                    "{ours}"
                );
                assert!(stencil == "horn" || gaps.last() != Some(&0) || is_near("fitness", 4, 6e-7), "{ours}");
            }
            assert!(
                gaps.iter().all(|&gap| gap <= 2) && 10 * gaps.iter().filter(|&&gap| gap == 0).count() >= 9 * gaps.len(),
                "{corpus} {stencil}: {gaps:?}"
            );
        }
    }
}

#[test]
fn a_row_brings_its_goal_and_shows_its_published_fitness() {
    let sandbox = Sandbox::new();
    let row = sandbox.json("score @thesis --row 37");
    assert_eq!((&row["edges"], &row["fitness"], &row["stencil"]), (&3277.into(), &0.0.into(), &"published".into()));
    let table = sandbox.run("score @thesis --where terminal=T3,slope=27,run=2").out;
    assert!(table.contains("0.001523  0.001523") && table.contains("published"), "{table}");
    assert_eq!(sandbox.json("score -e 'x/10'")["stencil"], "horn");
}

#[test]
fn drift_shows_what_aliasing_hides() {
    // One period for each cell looks level at 128², and is too steep nearly everywhere at 512².
    let sandbox = Sandbox::new();
    assert!(sandbox.json("score -e 'sin(x*79.79645340118074)'")["drift"].as_f64().unwrap() > 95.0);
    assert_eq!(sandbox.json("score -e 'x/10'")["drift"], 0.0);
}

#[test]
fn several_files_read_as_one_and_a_bad_one_does_not_stop_the_rest() {
    let (sandbox, thesis) = (Sandbox::new(), std::fs::read_to_string(repository("corpus/thesis.csv")).unwrap());
    let (first, second) = thesis.split_at(thesis.find("\nT3").unwrap() + 1);
    sandbox.write("a.csv", first);
    sandbox.write("b.csv", second);
    let whole = sandbox.run("score @thesis --size 16 --hold-at 20").out;
    assert_eq!(sandbox.run("score a.csv b.csv --size 16 --hold-at 20").out, whole);
    assert_eq!(sandbox.refuses("score a.csv gone.csv b.csv --size 16 --hold-at 20", &["gone.csv"]).out, whole);
    let piped = Output::of(
        sandbox
            .command("score - --size 16 --hold-at 20")
            .stdin(std::fs::File::open(repository("corpus/thesis.csv")).unwrap()),
    );
    assert_eq!(piped.out, whole);
}

#[test]
fn bench_reports_each_program_and_back_end() {
    let sandbox = Sandbox::new();
    let lines =
        sandbox.run("bench -e 'sin(x*y)' -e 'smooth(rand)' --size 8 --backend tree,jit --threads 1 --json").json();
    let names: Vec<_> =
        lines.iter().map(|line| format!("{} {} {}", line["row"], line["backend"], line["threads"])).collect();
    assert_eq!(names, [r#"1 "tree" 1"#, r#"1 "jit" 1"#, r#"2 "tree" 1"#, r#"2 "jit" 1"#]);
    assert!(lines.iter().all(|line| line["compile_ms"].as_f64() > Some(0.0) && line["sample_ms"].as_f64() > Some(0.0)));
    assert!(sandbox.run("bench -e x --size 8").out.contains("geometric means"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Output::of(Sandbox::new().command("fmt @thesis").stdout(writer));
    assert_eq!((output.code, output.err.as_str()), (Some(0), ""));
}

#[test]
fn land_is_measured_as_scipy_measures_it_at_any_size_and_in_a_file() {
    // The share ponded, the share of valleys and the distance, from an independent script on the map at 256².
    let cases = [
        ("fractal(x/4, y/4, 6, 0.5)", [0.18671, 0.09083, 1.26408]),
        ("ridges(x/3, y/3, 7, 0.45) + x/9", [0.17862, 0.10981, 1.53180]),
    ];
    let sandbox = Sandbox::new();
    for (text, expected) in cases {
        sandbox.run(&format!("sample -e '{text}' --size 511 -o a.npy"));
        for source in [format!("-e '{text}'"), format!("-e '{text}' --size 300"), "a.npy".into()] {
            let score = sandbox.json(&format!("score {source} --land"));
            let found = [&score["ponded"], &score["geomorphons"]["valley"], &score["land_distance"]];
            let is_close = |(found, expected): (_, f64)| {
                serde_json::Value::as_f64(found).is_some_and(|found| (found - expected).abs() < 2e-4)
            };
            assert!(found.into_iter().zip(expected).all(is_close), "{source}: {score}");
        }
    }
    assert!(sandbox.json("score -e 'x*y'").get("ponded").is_none());
    assert!(sandbox.json("score -e 1 --land")["land_distance"].is_null());
}

#[test]
fn land_of_any_shape_can_be_measured_and_drawn() {
    let sandbox = Sandbox::new();
    for grid in ["--size 2", "--size 3x400", "--size 900x2", "--size 500x300"] {
        for text in ["noise(x, y)", "sqrt(x - 5)", "1", "0*exp(1000)"] {
            sandbox.run(&format!("score -e '{text}' {grid} --land"));
        }
        for view in ["rivers", "landforms"] {
            sandbox.run(&format!("sample -e 'sqrt(x - 0.01) + noise(x, y)' {grid} --view {view} -o a.png"));
        }
    }
}
