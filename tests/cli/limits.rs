//! Running out of memory is an error like any other.

#![cfg(target_os = "linux")]

use crate::support::*;

fn within_400_megabytes(sandbox: &Sandbox, line: &str) -> Output {
    let mut command = sandbox.command_after("ulimit -v 400000;", &format!("{line} --threads 1"));
    // Otherwise the C library sets address space aside for each thread.
    Output::of(command.env("MALLOC_ARENA_MAX", "1"))
}

#[test]
fn an_allocation_that_fails_is_a_clear_error() {
    let sandbox = Sandbox::new();
    sandbox.run("sample -e x --size 9 -o small.tif");
    std::fs::File::create(sandbox.path("large.raw")).unwrap().set_len(2 * 9000 * 9000).unwrap();
    for line in [
        "check -e x*y --size 9000",
        "score -e x*y --size 9000",
        "score -e x*y --hold-at 9000",
        "score -e FFT(x) --size 3600",
        "score -e diamondSquare(0.5) --size 4200",
        "score large.raw",
        "score small.tif --size 9000",
        "bench -e x*y --size 9000",
        "simplify -e x*y --algebraic --size 9000",
        "sample -e rand --size 9000 -o a.png",
        "sample -e x --size 4097 --view 3d -o a.png",
        "sample -e x --size 4097 --view slope -o a.png",
        "sample -e x --size 4097 -o a.glb",
        "evolve --size 4097 --memory 9000",
        "patches --size 4097 -o a.layout",
    ] {
        let output = within_400_megabytes(&sandbox, line);
        assert!(output.code == Some(1) && output.err.contains("out of memory"), "{line}: {}", output.err);
    }
}

#[test]
fn scoring_needs_no_second_copy_of_the_map() {
    // The map takes 216 MB, and a plane has no relief.
    let output = within_400_megabytes(&Sandbox::new(), "score -e x/10+y/20 --size 5200 --json");
    assert_eq!(output.code, Some(0), "{}", output.err);
    assert!(output.json()[0]["accessible"] == 5200 * 5200 && output.json()[0]["relief"].as_f64() < Some(1e-9));
}
