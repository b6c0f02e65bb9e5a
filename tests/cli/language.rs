//! Definitions, named numbers and warnings, through every command.

use crate::support::*;

const LAND: &str = "tall = 2.5  # how high
bump(a, b, s) = exp(-(pow(x - a, 2) + pow(y - b, 2))/s)
# The noise is warped.
ground = fbm(x/4, y/4, 0.5)*1
warped = ground(x + 0.3*sin(y), y)
steep = hypot(dx(warped), dy(warped))
height = tall*bump(5, 5, 6) + mix(warped, round(4*warped)/4, smoothstep(0.1, 0.4, steep))
";

/// The commands that take any program as their last argument.
const READERS: [&str; 9] = [
    "check",
    "fmt",
    "simplify",
    "simplify --algebraic",
    "score",
    "emit",
    "bench --size 8 --backend tree,simd,jit",
    "sample --size 8 -o a.npy",
    "patches --size 64 --generations 0 -o a.layout",
];

fn with_land() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("land.tp", LAND);
    sandbox
}

fn heights(sandbox: &Sandbox, input: &str) -> Vec<u8> {
    sandbox.run(&format!("sample {input} --size 19 -o a.npy"));
    sandbox.bytes("a.npy")
}

#[test]
fn a_file_of_definitions_is_one_terrain_with_the_same_bits_everywhere() {
    let sandbox = with_land();
    let checked = sandbox.run("check land.tp --json").json();
    assert!(checked.len() == 1 && checked[0]["name"] == "height" && checked[0]["diagnostics"] == serde_json::json!([]));
    let expected = heights(&sandbox, "land.tp --backend tree");
    for name in instruction_sets() {
        for backend in ["simd", "jit"] {
            Output::of(
                sandbox
                    .command(&format!("sample land.tp --size 19 --backend {backend} -o b.npy"))
                    .env("OROGEN_SIMD", name),
            );
            assert!(sandbox.bytes("b.npy") == expected, "{backend} on {name}");
        }
    }
    assert_eq!(heights(&sandbox, "land.tp --name ground"), heights(&sandbox, "-e fbm(x/4,y/4,0.5)"));
    sandbox.refuses("score land.tp --name bump", &["`bump` is a function"]);
}

#[test]
fn rewriting_keeps_definitions_comments_and_heights() {
    let sandbox = with_land();
    let expected = heights(&sandbox, "land.tp");
    sandbox.run("fmt land.tp --check");
    assert_eq!(sandbox.run("fmt land.tp").out, LAND);
    assert_eq!(sandbox.run("simplify land.tp").out, LAND.replace("0.5)*1", "0.5)"));
    assert_eq!(
        sandbox.run("fmt land.tp --name warped").out,
        LAND.lines().skip(2).take(3).map(|line| format!("{line}\n")).collect::<String>()
    );
    for command in
        ["fmt --to lisp", "fmt --to prefix --row 1", "simplify --to lisp", "simplify --algebraic --tolerance 0"]
    {
        let text = sandbox.run(&format!("{command} land.tp")).out;
        sandbox.write("copy.tp", &text);
        assert!(
            text.contains("# how high")
                && text.contains("bump(a, b, s) = ")
                && heights(&sandbox, "copy.tp") == expected,
            "{text}"
        );
    }
    sandbox.run("simplify land.tp --name warped -o row.csv");
    assert_eq!(heights(&sandbox, "row.csv"), heights(&sandbox, "land.tp --name warped"));

    // The first file's `mix` must not capture the second's.
    sandbox.write("both.tp", sandbox.run("fmt -e 'mix = 2; mix*x' -e 'pow = y' -e 'mix(x, pow(y, 3), 0.5)'").out);
    assert_eq!(heights(&sandbox, "both.tp --row 3"), heights(&sandbox, "-e mix(x,pow(y,3),0.5)"));
}

#[test]
fn a_chain_of_doubled_definitions_goes_through_every_command() {
    let sandbox = Sandbox::new();
    let links: String = (1..=300).map(|k| format!("d{k} = sin(d{0}) + d{0}/2\n", k - 1)).collect();
    sandbox.write("chain.tp", format!("d0 = x*y\n{links}"));
    READERS
        .iter()
        .for_each(|command| assert!(sandbox.run(&format!("{command} chain.tp")).out.len() < 30_000, "{command}"));
    sandbox.run("score a.layout");
    sandbox.refuses("simplify chain.tp -o chain.csv", &["a database row", "limit of 1000000 nodes"]);
    sandbox.refuses("evolve --from chain.tp", &["a search", "limit of 1000000 nodes"]);
    sandbox.refuses("simplify -e 'g = rand; g - g' -o g.csv", &["draw anew"]);
}

#[test]
fn a_named_number_can_be_set_wherever_a_program_is_read() {
    let sandbox = with_land();
    sandbox.write("tall.tp", LAND.replace("2.5", "-4"));
    assert_eq!(heights(&sandbox, "land.tp --set tall=9 --set tall=-8/2"), heights(&sandbox, "tall.tp"));
    for command in ["fmt", "simplify", "emit", "score"] {
        assert_eq!(
            sandbox.run(&format!("{command} land.tp --set tall=-4")).out,
            sandbox.run(&format!("{command} tall.tp")).out
        );
    }
    for command in READERS.into_iter().chain(["report --json", "evolve --from", "studio --no-open --port 0"]) {
        sandbox.refuses(&format!("{command} land.tp --set tal=4"), &["no number named `tal`", "has tall"]);
    }
    sandbox.refuses("score land.tp --set ground=4", &["`ground` is not a named number"]);
    sandbox.write("k.tp", "k = 2; sin(k*x)");
    sandbox.run("evolve --strategy thesis --population 2 --generations 0 --from k.tp --set k=0.25 -o found.tp");
    assert_eq!(sandbox.json_file("found.tp.checkpoint")["search"]["start"][0], "sin(multiply(0.25,X))");
    sandbox.run("fmt land.tp --set tall=-4 --write");
    assert_eq!(sandbox.text("land.tp"), sandbox.text("tall.tp"));
}

#[test]
fn every_command_warns_of_a_power_that_drops_its_sign() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tp", "k = 3\ng = (x - 5)^k\na = g + 1\nb = g + 2");
    sandbox.write("a.csv", "T2; 18; 70; 20; 0; 1; 0; (x - 5)^3;");
    for command in READERS {
        assert!(sandbox.run(&format!("{command} a.tp --name b")).err.contains("a.tp:2:12"), "{command}");
    }
    assert_eq!(sandbox.run("score a.tp").err.matches("pow(a, 3)").count(), 1);
    assert!(sandbox.run("report a.csv --json").err.contains("pow(a, 3)"));
}

#[test]
fn watching_samples_each_save_and_outlives_a_mistake() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tp", "k = 1; k");
    let log = std::fs::File::create(sandbox.path("log")).unwrap();
    let _running = Running(sandbox.command("sample a.tp --watch --size 2 -o a.npy").stderr(log).spawn().unwrap());
    let shows = |height: f64| wait_until(|| sandbox.path("a.npy").exists() && sandbox.heights("a.npy") == [height; 4]);
    shows(1.0);
    sandbox.write("a.tp", "k = 2; kk");
    wait_until(|| sandbox.text("log").contains("unknown name `kk`"));
    // As editors do.
    sandbox.write("new", "k = 3; k*k + 1");
    std::fs::rename(sandbox.path("new"), sandbox.path("a.tp")).unwrap();
    shows(10.0);
    sandbox.refuses("sample -e x --watch -o a.npy", &["needs a file"]);
}
