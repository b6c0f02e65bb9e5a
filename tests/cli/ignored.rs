//! A flag that cannot affect the result draws a warning, and one that can draws none.

use crate::support::*;

const EVOLVE: &str = "evolve --strategy thesis --size 16 --population 4";
const PATCHES: &str = "patches -e x --size 64 -o a.layout --generations";

#[test]
fn every_command_names_the_flags_that_it_cannot_use() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/data/version-1");
    // A command; flags that do nothing there; and flags that do.
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("check -e x", &["--seed 2", "--thorough"], &["--origin 1,1"]),
        ("check -e rand", &["--origin 1,1", "--extent 3", "--zoom 2"], &["--seed 2", "--size 9"]),
        ("simplify -e rand*x", &["--seed 2", "--size 9", "--zoom 2", "--slope 9", "--stencil horn"], &["--to lisp"]),
        ("simplify -e x --algebraic", &["--seed 2"], &["--size 9", "--slope 9"]),
        ("bench -e x --size 8", &["--seed 2"], &["--zoom 2"]),
        ("score -e x", &["--seed 2", "--input-range 0,1", "--input-size 4"], &["--edges 9", "--hold-at 9"]),
        ("score -e x --weight 1", &["--edges 9"], &["--accessible 9"]),
        ("score @thesis --row 37", &["--accessible 9"], &["--edges 9"]),
        ("score -e rand", &["--origin 1,1"], &["--extent 3"]),
        (
            "score sample.png",
            &[
                "--zoom 2",
                "--origin 1,1",
                "--seed 2",
                "--backend tree",
                "--hold-at 9",
                "--row 1",
                "--where slope=18",
                "--input-size 4",
            ],
            &["--extent 3", "--input-range 0,1"],
        ),
        (
            "sample -e x --size 9 -o a.png",
            &["--slope 9", "--weight 1", "--seed 2", "--input-range 0,1"],
            &["--clip", "--backend tree"],
        ),
        ("sample sample.png -o a.npy", &["--zoom 2", "--extent 3", "--slope 9", "--name a"], &["--size 9"]),
        ("sample sample.png -o a.tif", &["--zoom 2"], &["--extent 3", "--origin 1,1"]),
        (
            "sample -e x --size 9 --view relief -o a.png",
            &["--slope 9", "--stencil horn", "--edges 9"],
            &["--sea 1", "--no-key"],
        ),
        (
            "sample -e x --size 9 --view edges -o a.png",
            &["--accessible 9", "--sea 1", "--range 0,1", "--clip", "--no-key"],
            &["--slope 9"],
        ),
        (
            &format!("{EVOLVE} --generations 0"),
            &["--tournament 2", "--crossover 0.5", "--mutation-depth 1,2"],
            &["--constants 1,2"],
        ),
        (
            &format!("{EVOLVE} --generations 1 --weight 0 --crossover 0"),
            &["--accessible 9", "--tournament 2"],
            &["--edges 9"],
        ),
        ("study --strategy tuned --sample 3 --merge study.csv -o a.csv", &["--memory 9", "--backend tree"], &[]),
        (
            "study --sample 1 --population 4 --size 16 --generations 0 --weight 1 -o b.csv",
            &["--edges 9"],
            &["--accessible 9"],
        ),
        (&format!("{PATCHES} 0 --overlap 0"), &["--mutation 0.5", "--blend linear", "--input-size 4"], &["--edges 9"]),
        (&format!("{PATCHES} 1 --weight 1"), &["--edges 9"], &["--mutation 0.5", "--blend linear"]),
    ];
    for (command, ignored, used) in cases {
        for flag in ignored.iter().chain(*used) {
            let warnings = sandbox.run(&format!("{command} {flag}")).err;
            let is_named = warnings.contains(&format!("warning: {} has no effect", words(flag)[0]));
            assert_eq!(
                (is_named, warnings.contains("no effect")),
                (ignored.contains(flag), is_named),
                "{command} {flag}: {warnings}"
            );
        }
    }
}

#[test]
fn rounding_noise_is_called_flat() {
    let sandbox = Sandbox::new();
    for command in ["check", "sample -o a.png", "sample --view relief -o a.png"] {
        assert!(sandbox.run(&format!("{command} -e 'sin(3.141592653589793*x)' --size 11")).err.contains("is flat"));
        assert!(!sandbox.run(&format!("{command} -e 'sin(3.141592653589793*x)' --size 12")).err.contains("warning"));
    }
}
