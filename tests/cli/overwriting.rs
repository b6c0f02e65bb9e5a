//! No output destroys an input or another output, or goes under another kind's extension.

use crate::support::*;

const EVOLVE: &str = "evolve --size 16 --hold-at 0 --population 4 --generations 0";
const STUDY: &str = "study --sample 6 --population 20 --generations 2 --size 24";

fn contents(sandbox: &Sandbox) -> Vec<(String, Option<Vec<u8>>)> {
    sandbox.files().into_iter().map(|name| (name.clone(), std::fs::read(sandbox.path(&name)).ok())).collect()
}

#[cfg(unix)]
#[test]
fn an_output_is_never_an_input_or_another_output() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/data/version-1");
    sandbox.write("s.toml", "seed = 2");
    std::fs::create_dir(sandbox.path("sub")).unwrap();
    std::fs::hard_link(sandbox.path("winner.tp"), sandbox.path("hard.c")).unwrap();
    for (link, target) in [
        ("soft.html", "study.csv"),
        ("log.html", "study.csv.runs.jsonl"),
        ("t_x1_y0.png", "winner.tp"),
        ("u_x1_y0.npy", "u_x0_y0.npy"),
        ("v_seed2.npy", "winner.tp"),
        ("w.raw.json", "sample.png.json"),
        ("dangling.csv", "new.tp"),
        ("settings.csv", "s.toml"),
        ("all.csv.runs.jsonl", "shard-1.csv"),
    ] {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    let before = contents(&sandbox);
    for command in [
        "report study.csv -o study.csv",
        "report study.csv -o soft.html",
        "report study.csv -o log.html",
        "emit winner.tp -o winner.tp",
        "emit winner.tp -o hard.c",
        "simplify study.csv --row 2 -o sub/../study.csv",
        "simplify study.csv --json -o study.csv",
        "sample sample.png --size 9 -o ./sample.png",
        "sample sample.png -o w.raw",
        "sample of-a-file.layout -o sample.png",
        "sample winner.tp --tiles 2x1 -o t.png",
        "sample winner.tp --tiles 2x1 -o u.npy",
        "sample winner.tp -e rand --row 2 --count 2 -o v.npy",
        "sample sample.png --view relief -o sample.png",
        "patches sample.png -o sample.png.json",
        "studio --no-open --port 0 study.csv --project study.csv",
        &format!("{EVOLVE} --from winner.tp -o winner.tp"),
        &format!("{EVOLVE} --from study.csv --log study.csv"),
        &format!("{EVOLVE} -o new.tp --checkpoint new.tp"),
        &format!("{EVOLVE} -o new.tp --log dangling.csv"),
        &format!("{EVOLVE} --config s.toml --log settings.csv"),
        &format!("{STUDY} --config s.toml -o settings.csv"),
        &format!("{STUDY} --merge shard-1.csv -o all.csv"),
    ] {
        sandbox.refuses(command, &["is the same file as"]);
    }
    let piped = std::fs::File::open(sandbox.path("study.csv")).unwrap();
    assert!(Output::of(sandbox.command("simplify - --row 1 -o study.csv").stdin(piped)).err.contains("standard input"));
    sandbox.refuses(&format!("{EVOLVE} --log study.csv"), &["is a database"]);
    assert!(contents(&sandbox) == before);

    sandbox.run(&format!("{STUDY} --merge shard-1.csv shard-2.csv -o shard-1.csv"));
    assert_eq!(sandbox.text("shard-1.csv"), sandbox.text("merged.csv"));
}

#[test]
fn an_extension_says_what_a_file_holds() {
    let sandbox = Sandbox::new();
    for (command, better) in [
        ("report @thesis -o a.csv", "a.html"),
        ("emit -e x --lang c -o a.glsl", "a.c"),
        ("emit -e x -o a.tp", "a.c"),
        ("simplify -e x -o a.png", "a.tp"),
        ("simplify -e x --json -o a.tp", "a.jsonl"),
        ("studio --no-open --port 0 --project a.tp", "a.json"),
        (&format!("{EVOLVE} -o a.csv"), "a.tp"),
        (&format!("{EVOLVE} --log a.tp"), "a.csv"),
        (&format!("{EVOLVE} --checkpoint a.csv"), "a.checkpoint"),
        (&format!("{STUDY} -o a.html"), "a.csv"),
    ] {
        sandbox.refuses(command, &[&format!("write to {better}")]);
    }
    assert_eq!(sandbox.files(), [""; 0]);
    for (name, language) in
        [("a.GLSL", "glsl"), ("a.wgsl", "wgsl"), ("a.hlsl", "hlsl"), ("a.rs", "rust"), ("a.h", "c"), ("a.txt", "c")]
    {
        sandbox.run(&format!("emit -e myNoise(x,y) -o {name}"));
        assert_eq!(sandbox.text(name), sandbox.run(&format!("emit -e myNoise(x,y) --lang {language}")).out);
    }
}

#[test]
fn tiles_of_an_earlier_mosaic_are_pointed_out() {
    let sandbox = Sandbox::new();
    let tile = |name: &str, counts: &str| sandbox.run(&format!("sample -e x --size 13 --tiles {counts} -o {name}")).err;
    assert!(!(tile("a.png", "3x2") + &tile("a_b.png", "4x4") + &tile("a.raw", "2x2")).contains("warning"));
    assert!(
        tile("a.png", "2x2").contains(
            "2 files of an earlier, larger mosaic remain beside the new ones; remove a_x2_y0.png, a_x2_y1.png"
        )
    );
}
