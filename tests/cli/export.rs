use crate::support::*;

const HILLS: &str = "-e 'sin(x)*cos(y/2) + x/7'";

fn largest_gap(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn every_raster_reads_back_and_scores_like_its_program() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("sample {HILLS} --size 40x25 --extent 6 -o exact.npy"));
    let (exact, score) =
        (sandbox.heights("exact.npy"), sandbox.json(&format!("score {HILLS} --size 40x25 --extent 6 --slope 60")));
    let half_level =
        (exact.iter().copied().fold(0.0, f64::max) - exact.iter().copied().fold(0.0, f64::min)) / 65535.0 * 0.500_001;
    let formats = [
        ("png", half_level, ""),
        ("r16", half_level, ""),
        ("tif", 2e-7, ""),
        ("asc", 0.0, ""),
        ("exr", 2e-7, "--extent 6x6"),
        ("npy", 0.0, "--extent 6x6"),
    ];
    for (extension, allowed, hint) in formats {
        sandbox.run(&format!("sample {HILLS} --size 40x25 --extent 6 -o map.{extension}"));
        sandbox.run(&format!("sample map.{extension} -o back.npy"));
        assert!(largest_gap(&sandbox.heights("back.npy"), &exact) <= allowed, "{extension}");
        assert_eq!(
            sandbox.json(&format!("score map.{extension} --slope 60 {hint}"))["accessible"],
            score["accessible"],
            "{extension}"
        );

        let whole = sandbox.bytes(&format!("map.{extension}"));
        sandbox.write(&format!("map.{extension}"), &whole[..whole.len() / 2]);
        sandbox.refuses(&format!("score map.{extension}"), &["truncated"]);
    }
}

#[test]
fn an_oversized_header_is_refused_before_any_cell_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("big.asc", "ncols 60000\nnrows 60000\ncellsize 1\n1 2 3\n");
    sandbox.write(
        "big.npy",
        [b"\x93NUMPY\x01\x00\x76\x00", format!("{:118}", "{'descr': '<f8', 'shape': (60000, 60000)}").as_bytes()]
            .concat(),
    );
    let mut png = Vec::new();
    drop(png::Encoder::new(&mut png, 60_000, 60_000).write_header());
    sandbox.write("big.png", png);
    ["asc", "npy", "png"]
        .iter()
        .for_each(|extension| _ = sandbox.refuses(&format!("score big.{extension}"), &["too large", "16385"]));
    sandbox.refuses("sample -e x --size 5000 -o big.glb", &["4097"]);
}

#[test]
fn range_and_clip_choose_the_levels() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e x --size 5x2 --range 2.5,7.5 -o fixed.raw");
    assert_eq!(sandbox.levels("fixed.raw")[..5], [0, 0, 32768, 65535, 65535]);
    let spiked = "sample -e 'x + 1/(x + y + 1e-9)' --size 101";
    assert!(sandbox.run(&format!("{spiked} -o spiked.raw")).err.contains("--clip"));
    sandbox.run(&format!("{spiked} -o clipped.raw --clip"));
    assert!((10.0..10.2).contains(&sandbox.json_file("clipped.raw.json")["range"][1].as_f64().unwrap()));
}

#[test]
fn presets_pick_the_size_format_and_row_order() {
    let sandbox = Sandbox::new();
    assert!(
        sandbox
            .run("sample -e y --preset unity --size 33 --metres 50 -o u")
            .out
            .contains("Terrain Size: X 500, Y 500, Z 500")
    );
    assert_eq!((sandbox.levels("u.raw")[0], sandbox.levels("u.raw")[33 * 32]), (65535, 0));
    sandbox.run("sample u.raw -o back.npy");
    assert_eq!(sandbox.heights("back.npy")[0], 0.0);
    assert!(sandbox.run("sample -e '51.2*y' --preset unreal -o e.png").out.contains(", Z 100\n"));
    assert_eq!(sandbox.png("e.png").0.width, 1009);
    sandbox.refuses("sample -e x --preset unity --size 1000 -o u.raw", &["--size 1025"]);
    sandbox.refuses("sample -e x --preset unreal --size 1000 -o u.png", &["--size 1009"]);
    sandbox.refuses("sample -e x --preset godot -o g.png", &["8 bits", "g.exr"]);
}

#[test]
fn a_mosaic_of_tiles_equals_one_render() {
    let sandbox = Sandbox::new();
    for (extension, skipped, cell) in [("npy", 128, 8), ("raw", 0, 2)] {
        sandbox.run(&format!("sample @thesis --row 2 --size 31x21 -o whole.{extension}"));
        sandbox.run(&format!("sample @thesis --row 2 --size 31x21 --tiles 3x2 -o tile.{extension}"));
        let whole = sandbox.bytes(&format!("whole.{extension}"));
        for (x, y) in (0..6).map(|tile| (tile % 3, tile / 3)) {
            let rows =
                (10 * y..=10 * y + 10).flat_map(|row| &whole[skipped + (31 * row + 10 * x) * cell..][..11 * cell]);
            assert!(rows.eq(&sandbox.bytes(&format!("tile_x{x}_y{y}.{extension}"))[skipped..]));
        }
    }
}

#[test]
fn a_streamed_map_is_whole_and_in_order() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e 'x*1638.4 + y*409.6' --range 0,65535 --size 4097x4400 -o big.raw");
    let levels = sandbox.levels("big.raw");
    let expected = |cell: usize| 4.0 * (cell % 4097) as f64 + 4096.0 * (cell / 4097) as f64 / 4399.0;
    assert!(
        levels.len() == 4097 * 4400
            && (0..levels.len()).step_by(997).all(|cell| (f64::from(levels[cell]) - expected(cell)).abs() <= 0.501)
    );
}

#[cfg(unix)]
#[test]
fn an_interrupt_or_a_full_disk_leaves_the_older_file() {
    let sandbox = Sandbox::new();
    sandbox.write("map.png", "older");
    let running = sandbox.spawn("sample -e 'x*y' --size 16385 -o map.png");
    wait_until(|| sandbox.files().iter().any(|name| sandbox.path(name).metadata().is_ok_and(|file| file.len() > 100)));
    assert_eq!(running.interrupt(), Some(130));
    assert_eq!((sandbox.files(), sandbox.text("map.png")), (vec!["map.png".into()], "older".into()));

    // A limit on file size fails a write part of the way through, as a full disk does.
    for extension in ["png", "png --view slope", "raw", "tif", "exr", "asc", "glb"] {
        let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" sample -e rand --size 300 -o map.{extension}");
        let mut shell = std::process::Command::new("sh");
        let output =
            Output::of(shell.args(["-c", &script, env!("CARGO_BIN_EXE_orogen")]).current_dir(sandbox.path("")));
        assert!(output.code == Some(1) && output.err.contains("free some space"), "{extension}: {}", output.err);
        assert_eq!((sandbox.files(), sandbox.text("map.png")), (vec!["map.png".into()], "older".into()));
    }
}

#[test]
fn emitted_code_names_shared_work_and_has_only_the_helpers_that_it_needs() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tp", "# */ int hacked; /*\ncôte = sin(x*y)/(2 + sin(x*y))");
    let code = sandbox.run("emit a.tp --lang c").out;
    assert!(
        code.contains("double terrain(double x, double y)")
            && code.matches("sin(").count() == 1
            && code.contains("my_divide"),
        "{code}"
    );
    assert!(code.is_ascii() && !code.contains("hacked") && !code.contains("noise"), "{code}");
    sandbox.refuses("emit a.tp --function 'f(); int g'", &["cannot be called"]);
    sandbox.refuses("emit @gentp --name volcano", &["`fftGen` works on a whole map"]);
}
