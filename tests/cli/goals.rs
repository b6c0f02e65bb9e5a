//! A program keeps its goal, view and seed wherever it goes, and a file keeps its notation and encoding.

use crate::support::*;
use serde_json::Value;

fn cases() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/data/cases/files");
    sandbox.write("seeded.tp", "# orogen 1: slope=9 size=40 extent=30 seed=5\n# mine\nrough = 4*fftGen(2)");
    sandbox.write("plain.tp", "-sin(x)*cos(y)/3");
    sandbox
}

/// Everything in a score that depends on the goal, the view or the seed.
fn scores(sandbox: &Sandbox, input: &str) -> Vec<[Value; 6]> {
    let keys = ["accessible", "edges", "cells", "fitness", "stencil", "relief"];
    sandbox
        .run(&format!("score {input} --hold-at 0 --json"))
        .json()
        .iter()
        .map(|line| keys.map(|key| line[key].clone()))
        .collect()
}

#[test]
fn any_selection_notation_or_mix_keeps_each_goal() {
    let sandbox = cases();
    sandbox.write("rows.csv", sandbox.run("fmt @thesis --where terminal=T3,slope=27").out);
    for input in [
        "two.tp --row 2",
        "two.tp --name terrain_1",
        "@thesis --row 37",
        "seeded.tp plain.tp --row 1",
        "two.tp seeded.tp plain.tp -e x/5",
        "rows.csv seeded.tp rows.csv plain.tp",
    ] {
        let expected = scores(&sandbox, input);
        for command in ["fmt", "fmt --to lisp", "simplify --to infix", "simplify --algebraic --tolerance 0"] {
            sandbox.write("printed", sandbox.run(&format!("{command} {input}")).out);
            assert_eq!(scores(&sandbox, "printed"), expected, "{command} {input}");
        }
        for output in ["r.tp", "r.csv", "r.txt"] {
            sandbox.run(&format!("simplify {input} -o {output}"));
            assert_eq!(scores(&sandbox, output), expected, "{input} to {output}");
        }
        assert!(sandbox.text("r.csv").starts_with('T') && sandbox.text("r.tp").contains("# orogen 1: slope="));
    }
    assert_eq!(scores(&sandbox, "two.tp --row 2")[0][3], 0.0);
    assert!(sandbox.run("fmt plain.tp seeded.tp --row 2").out.contains("seed=5\n# mine\nrough = "));
}

#[test]
fn a_headers_seed_is_the_default_of_the_flag() {
    let sandbox = cases();
    let heights = |input: &str| {
        sandbox.run(&format!("sample {input} --size 9 -o a.npy"));
        sandbox.heights("a.npy")
    };
    assert_eq!(heights("seeded.tp"), heights("-e 4*fftGen(2) --seed 5"));
    assert_eq!(heights("seeded.tp --seed 1"), heights("-e 4*fftGen(2)"));
    sandbox.run("sample seeded.tp --size 9 --count 2 -o a.npy");
    assert_eq!(sandbox.heights("a_seed5.npy"), heights("seeded.tp"));
}

#[test]
fn every_command_names_what_a_header_cannot_use() {
    let sandbox = cases();
    assert_eq!(
        (&scores(&sandbox, "hdr_spaces.tp")[0][3], sandbox.run("check hdr_spaces.tp").err.as_str()),
        (&0.0.into(), "")
    );
    for command in [
        "check",
        "fmt",
        "simplify",
        "score",
        "emit",
        "bench --size 8",
        "sample --size 8 -o a.npy",
        "patches --size 64 --generations 0 -o a.layout",
        "evolve --size 16 --hold-at 0 --population 4 --generations 0 --from",
    ] {
        for (file, parts) in
            [("hdr_typo.tp", ["hdr_typo.tp:6:13", "`slope`?"]), ("hdr_v2.tp", ["hdr_v2.tp:6:10", "version 2"])]
        {
            let warning = sandbox.run(&format!("{command} {file}")).err;
            assert!(parts.iter().all(|part| warning.contains(part)), "{command}: {warning}");
        }
    }
    sandbox.write("bad.tp", "# orogen 1: size=big\nx;\ny");
    assert_eq!(sandbox.refuses("score bad.tp", &["bad.tp:1:18"]).err.matches("error").count(), 1);
}

#[test]
fn layouts_and_arenas_keep_their_goals() {
    let sandbox = Sandbox::new();
    let found = sandbox.json("patches --size 64 --generations 5 --slope 45 --accessible 55 -o a.layout");
    let scored = sandbox.json("score a.layout");
    assert_eq!((&scored["accessible"], &scored["fitness"]), (&found["accessible"], &found["fitness"]));
    sandbox.run("sample a.layout --view accessible -o a.png");
    assert_eq!(found["accessible"], sandbox.png("a.png").1.chunks(3).filter(|pixel| pixel[0] == 255).count());

    sandbox.copy_in("tests/data/version-1");
    let expected = scores(&sandbox, "arena.tp --slope 30 --size 32");
    assert_eq!([scores(&sandbox, "arena.tp"), scores(&sandbox, "arena.json")], [expected.clone(), expected]);
}

#[test]
fn formatting_in_place_keeps_the_notation() {
    let sandbox = Sandbox::new();
    let tidy = "a = sin(x) + 1.5;\nb = plus(X,-1.5);\nc = (max X -2);\nd = max(x, 2);\ne = max(X,2);\n";
    sandbox.write("a.tp", tidy.replace("1.5", "1.50").replace(" = ", "="));
    sandbox.refuses("fmt a.tp --check", &["not formatted"]);
    sandbox.run("fmt a.tp --write");
    assert_eq!(sandbox.text("a.tp"), tidy);
    for notation in ["prefix", "infix", "lisp"] {
        sandbox.write("a.csv", sandbox.run(&format!("fmt @evolved --to {notation}")).out);
        sandbox.run("fmt a.csv --check");
    }
}

#[test]
fn rewriting_in_place_keeps_the_encoding() {
    let sandbox = cases();
    let utf16 = |order: fn(u16) -> [u8; 2]| move |text: &str| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    type Encode<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let styles: [Encode; 5] = [
        &|text| [b"# \xE3\xEE\xF0\xFB \x98\xA0\r\n", text.replace('\n', "\r\n").as_bytes()].concat(),
        &|text| [&b"# \xE9\n"[..], "# é!\n".as_bytes(), text.as_bytes()].concat(),
        &|text| format!("\u{FEFF}# горы\n{text}").into(),
        &|text| utf16(u16::to_le_bytes)(&format!("\u{FEFF}# горы\n{text}").replace('\n', "\r\n")),
        &|text| utf16(u16::to_be_bytes)(text),
    ];
    let texts = [
        ("a.tp", "h = sin( X );\n"),
        ("a.csv", "Runs\nTP;terminal;slope;pa;pe;wa;run;fitness\nsin( X );T2;18;70;20;0;1;0\n"),
    ];
    for (style, (name, text)) in styles.iter().flat_map(|style| texts.map(|text| (style, text))) {
        for command in [format!("fmt {name} --write"), format!("simplify {name} -o ./{name}")] {
            sandbox.write(name, style(text));
            sandbox.run(&command);
            assert_eq!(sandbox.bytes(name), style(&text.replace("( X )", "(X)")), "{command}");
        }
    }
    let comment = sandbox.bytes("cp1251.tp")[..6].to_vec();
    sandbox.run("fmt cp1251.tp --write");
    assert_eq!(sandbox.bytes("cp1251.tp"), [&comment[..], b"\nh = sin(x);\n"].concat());
}

#[test]
fn a_column_of_notes_is_kept() {
    let sandbox = cases();
    sandbox.run("check notes_column.csv");
    sandbox.run("simplify notes_column.csv --row 1 -o a.tp");
    assert!(
        sandbox.run("simplify notes_column.csv").out.contains("Remarks") && sandbox.text("a.tp").contains("Remarks")
    );
}
