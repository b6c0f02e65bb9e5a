//! Elevation files as map tools write them. Most are 32 cells a side, 10 m apart, with heights of 100 + column.

use crate::support::Sandbox;
use orogen::HeightMap;

fn cases() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/data/cases/elevation");
    sandbox
}

/// The heights, and what was said of them.
fn read(sandbox: &Sandbox, input: &str) -> (Vec<f64>, String) {
    let said = sandbox.run(&format!("sample {input} -o read.npy")).err;
    (sandbox.heights("read.npy"), said)
}

fn is_the_ramp(heights: &[f64], void_side: usize) -> bool {
    let is_right = |(cell, height): (usize, &f64)| match (cell % 32, cell / 32) {
        (column, row) if column.max(row) < void_side => height.is_nan(),
        (column, _) => (height - (100 + column) as f64).abs() < 1e-4,
    };
    heights.len() == 1024 && heights.iter().enumerate().all(is_right)
}

#[track_caller]
fn assert_slope(sandbox: &Sandbox, input: &str, percent: f64) {
    let accessible =
        |slope: f64| sandbox.json(&format!("score {input} --slope {slope}"))["accessible"].as_u64().unwrap();
    // Slopes are halved in the first and last column.
    assert_eq!([accessible(percent - 0.1), accessible(percent + 0.1)], [32, 1024], "{input}");
}

#[test]
fn every_encoding_gives_the_true_heights() {
    let sandbox = cases();
    for (input, said) in [
        ("plain.tif", "wrote"),
        ("scaled.tif", "wrote"),
        ("zstd.tif", "wrote"),
        ("half.tif", "wrote"),
        ("float.r32", "--extent"),
        ("trailing1.npy", "--extent"),
        ("feet_z.tif", "US survey feet"),
        ("layered.exr", "`height.R` is read"),
        ("bands2.tif", "band 1 is read"),
        ("terrain_rgb.png --input-type terrain-rgb", "--extent"),
    ] {
        let (heights, err) = read(&sandbox, input);
        assert!(is_the_ramp(&heights, 0) && err.contains(said), "{input}: {err}");
    }
    let (heights, _) = read(&sandbox, "lzw_tiled.tif");
    // The extremes are GDAL's; tests/external compares every cell.
    let [low, high] = [f64::min, f64::max].map(|pick| heights.iter().copied().reduce(pick).unwrap());
    assert_eq!((heights.len(), low, high), (90 * 70, -29.0, 57.0));
    let (heights, _) = read(&sandbox, "grey16.tif --input-range 0,500");
    assert_eq!([heights[0], heights[1023]], [0.0, 500.0]);
    assert!(!is_the_ramp(&read(&sandbox, "bands2.tif --input-band 2").0, 0));
    sandbox.refuses("score layered.exr --input-band depth", &["no band `depth`", "`height.G`"]);
}

#[test]
fn every_kind_of_void_has_no_height() {
    let sandbox = cases();
    for input in ["sparse.tif", "sparse_deflate.tif", "mask.tif", "alpha.tif", "nd_fmin_short.tif"] {
        assert!(is_the_ramp(&read(&sandbox, input).0, 16), "{input}");
    }
    let voids = |input| read(&sandbox, input).0.iter().filter(|height| height.is_nan()).count();
    assert_eq!(["gdal_9999.asc", "default_nodata.asc", "plain.tif --input-nodata 101"].map(voids), [256, 1, 32]);
    assert_eq!(voids("mask.tif --size 8"), 16);
}

#[test]
fn slopes_are_true_in_any_units() {
    let sandbox = cases();
    for input in ["plain.tif", "feet_z.tif", "feet_xy.tif", "mercator60.tif"] {
        assert_slope(&sandbox, input, 10.0);
    }
    for input in ["degrees.tif", "degrees.asc", "degrees_user_model.tif"] {
        assert_slope(&sandbox, input, 19.4);
    }
    std::fs::remove_file(sandbox.path("degrees.prj")).unwrap();
    assert!(sandbox.run("score degrees.asc").err.contains("--input-cell-unit degrees"));
    assert_slope(&sandbox, "degrees.asc --input-cell-unit degrees", 19.4);
    assert_slope(&sandbox, "plain.tif --input-height-unit feet", 3.048);

    sandbox.run("sample rect.tif --extent 310 -o rect.png");
    assert_eq!(sandbox.json_file("rect.png.json")["spacing"], serde_json::json!([10.0, 10.0]));
}

#[test]
fn suspect_data_names_the_flag_that_reads_it() {
    let sandbox = cases();
    sandbox.refuses("score eight.raw", &["--input-type u8"]);
    for (file, kind) in [("bigendian.raw", "u16be"), ("signed.raw", "i16"), ("terrain_rgb.png", "terrain-rgb")] {
        assert!(read(&sandbox, file).1.contains(&format!("--input-type {kind}")), "{file}");
    }
    for input in ["bigendian.raw --input-type u16be", "signed.raw --input-type i16", "eight.raw --input-type u8"] {
        let (heights, _) = read(&sandbox, input);
        assert!(heights.chunks(32).all(|row| row.is_sorted() && row[0] < row[31]), "{input}");
    }
    sandbox.run("sample @thesis --row 11 --size 200 -o sound.raw");
    std::fs::remove_file(sandbox.path("sound.raw.json")).unwrap();
    assert!(!read(&sandbox, "sound.raw").1.contains("--input-type"));
}

#[test]
fn an_srtm_tile_is_placed_by_its_name() {
    let sandbox = Sandbox::new();
    let height = |cell: i32| if cell == 5 { i16::MIN } else { (cell % 121 * 50 - 400) as i16 };
    sandbox.write("s61w071.hgt", (0..121 * 121).flat_map(|cell| height(cell).to_be_bytes()).collect::<Vec<_>>());
    let map = HeightMap::read(sandbox.path("s61w071.hgt")).unwrap();
    assert!(map.heights()[0] == -400.0 && map.heights()[5].is_nan());
    // A degree of longitude is 54.95 km at 60.5°.
    assert!((map.grid().step()[0] * 120.0 - 54_953.0).abs() < 20.0);
    sandbox.run("sample s61w071.hgt -o tile.asc");
    assert!(sandbox.text("tile.asc").contains("xllcorner -71.00416") && sandbox.text("tile.prj").contains("WGS 84"));
}

#[test]
fn a_place_survives_conversions() {
    let sandbox = cases();
    for name in ["plain.tif", "feet_z.tif", "feet_xy.tif", "mercator60.tif", "degrees.asc"] {
        sandbox.run(&format!("sample {name} -o first.tif"));
        sandbox.run("sample first.tif -o second.asc");
        sandbox.run("sample second.asc -o third.tif");
        let [before, after] = [name, "third.tif"].map(|name| HeightMap::read(sandbox.path(name)).unwrap());
        let figures = |map: &HeightMap| [map.grid().x(0), map.grid().y(0), map.grid().step()[0], map.heights()[9]];
        assert!(figures(&before).iter().zip(figures(&after)).all(|(a, b)| (a - b).abs() < 1e-4), "{name}");
    }
    assert!(sandbox.run("sample -e x -o second.asc --size 4").err.contains("second.prj"));
}

#[test]
fn a_mesh_of_a_place_is_local() {
    let sandbox = cases();
    sandbox.run("sample lidar.tif -o lidar.obj");
    let text = sandbox.text("lidar.obj");
    let offset: serde_json::Value = serde_json::from_str(&text.lines().next().unwrap()[2..]).unwrap();
    assert!((offset["offset"]["north"].as_f64().unwrap() - 5.4e6).abs() < 10.0 && offset["crs"].is_string());
    for (cell, vertex) in text.lines().filter_map(|line| line.strip_prefix("v ")).enumerate() {
        let parts: Vec<f64> = vertex.split(' ').map(|part| part.parse().unwrap()).collect();
        assert_eq!([parts[0], parts[2]], [cell % 32, cell / 32].map(|index| index as f64 / 4.0));
    }
}

#[test]
fn a_window_equals_that_part_of_the_whole() {
    let sandbox = cases();
    for format in ["tif", "asc", "npy", "png", "raw", "r32", "exr"] {
        sandbox.run(&format!("sample lzw_tiled.tif -o whole.{format}"));
        let (whole, _) = read(&sandbox, &format!("whole.{format}"));
        let part: Vec<_> = whole.chunks(90).skip(30).take(25).flat_map(|row| row[17..57].to_vec()).collect();
        assert_eq!(read(&sandbox, &format!("whole.{format} --window 17,30,40x25")).0, part, "{format}");
    }
    sandbox.refuses("score whole.tif --window 60,0,40x25", &["outside its 90x70"]);
}

#[test]
fn a_file_too_large_for_memory_is_refused_but_gives_windows() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("huge.raw")).unwrap().set_len(2 * 20_000 * 20_000).unwrap();
    sandbox.refuses("score huge.raw", &["too large", "--window"]);
    assert_eq!(read(&sandbox, "huge.raw --window 19990,19990,10").0, [0.0; 100]);
}

#[test]
fn a_layout_of_a_scaled_file_from_the_first_release_opens() {
    let sandbox = cases();
    sandbox.run("patches scaled.tif --size 64 --generations 0 -o made.layout");
    // That release took the stored numbers for heights.
    let stored: Vec<u8> = (0..1024).flat_map(|cell| f64::from(5000 + cell % 32 * 100).to_le_bytes()).collect();
    let mut layout = sandbox.json_file("made.layout");
    layout["samples"][0]["checksum"] = crc32fast::hash(&stored).into();
    sandbox.write("old.layout", layout.to_string());
    assert!(read(&sandbox, "old.layout").0.iter().all(|height| (4999.0..8101.0).contains(height)));
}
