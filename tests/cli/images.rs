//! `image("file")`.

use crate::support::*;

fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?}"
    );
}

#[test]
fn every_height_format_is_a_smooth_function_of_x_and_y() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e 'sin(x/2) + y/5' --size 31x47 -o expected.npy");
    for file in ["a.npy", "a.png", "a.r16", "a.tif", "a.exr", "a.asc"] {
        sandbox.run(&format!("sample -e 'sin(x/2) + y/5' --size 41 -o {file}"));
        sandbox.run(&format!("sample -e image(\"{file}\") --size 31x47 -o found.npy"));
        assert_near(&sandbox.heights("found.npy"), &sandbox.heights("expected.npy"), 2e-3);
    }
    sandbox.run(
        "sample -e 'a = image(\"a.npy\"); dy(a) + a(y, x) - sin(y/2) - x/5' --size 6 --origin 2,2 --extent 5 -o b.npy",
    );
    assert_near(&sandbox.heights("b.npy"), &[0.2; 36], 1e-3);
}

#[test]
fn its_path_is_relative_to_the_program_and_it_is_never_overwritten() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("level/art")).unwrap();
    sandbox.run("sample -e x --size 3 -o 'level/art/my #1; mask.npy'");
    sandbox.write("level/a.tp", "k = 2\nk*image(“art\\my #1; mask.npy”)  # painted\n");
    sandbox.run("fmt level/a.tp --write");
    sandbox.run("sample level/a.tp --set k=3 --size 5x2 -o a.npy");
    assert_near(&sandbox.heights("a.npy")[..5], &[0.0, 7.5, 15.0, 22.5, 30.0], 1e-12);
    sandbox.refuses("sample level/a.tp -o 'level/art/my #1; mask.npy'", &["an image"]);
    sandbox.refuses("emit level/a.tp --lang c", &["`image`", "gullies"]);
}

#[test]
fn voids_are_filled_and_a_mask_keeps_to_its_range() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e 'hypot(x - 5, y - 5) < 2 ? nan : x > 1' --size 20 -o mask.npy");
    sandbox.run("sample -e image(\"mask.npy\") --size 100 -o a.npy");
    let heights = sandbox.heights("a.npy");
    assert!(heights.iter().all(|height| (0.0..=1.0).contains(height)) && heights[50 * 100 + 50] > 0.9);
}

#[test]
fn mistakes_say_what_to_write() {
    let sandbox = Sandbox::new();
    sandbox.refuses("check -e image(\"gone.png\")", &["gone.png"]);
    for text in ["image(x)", "\"a.png\"", "sin(\"a.png\")", "image(\"a.png)", "image(\"\")", "image(\"a.png\"+1)"] {
        sandbox.refuses(&format!("check -e {text}"), &["image(\"place.tif\")"]);
    }
}
