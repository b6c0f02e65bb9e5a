//! Compiled code must be freed. This has a process to itself, so that no other test's memory is counted.

#![cfg(target_os = "linux")]

use orogen::{Backend, Grid, Program, Terrain};

fn resident_kilobytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.trim_end_matches("kB").trim().parse().ok()).unwrap()
}

#[test]
fn compiling_and_dropping_20_000_programs_leaves_memory_flat() {
    let grid = Grid::new(2, 2).unwrap();
    let compile = |number: usize| {
        let terrain =
            Terrain::with_backend(&Program::parse(&format!("x + y + {number}")).unwrap(), Backend::Jit).unwrap();
        assert_eq!(terrain.sample(&grid).unwrap().heights()[3], 20.0 + number as f64);
        assert!(!number.is_multiple_of(8) || terrain.height(1.0, 2.0) == 3.0 + number as f64);
    };
    (0..500).for_each(compile);
    let before = resident_kilobytes();
    (0..20_000).for_each(compile);
    // A leak would keep a page of 4 KB for each function: 80 MB for the grids' and 10 MB for the points'.
    assert!(resident_kilobytes() < before + 2048, "{before} KB grew to {} KB", resident_kilobytes());
}
