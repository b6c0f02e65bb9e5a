//! The manual stays true.

use crate::studio::Studio;
use crate::support::*;
use std::path::{Path, PathBuf};

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { files_under(&path, extension) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn pages() -> Vec<PathBuf> {
    [vec![repository("README.md"), repository("corpus/README.md")], files_under(&repository("docs"), "md")].concat()
}

/// Runs each `orogen` command among these lines in turn, in one folder. Other lines are passed over.
fn run_commands<'a>(sandbox: &Sandbox, lines: impl Iterator<Item = &'a str>) -> usize {
    let commands =
        lines.filter_map(|line| line.strip_prefix("orogen ").or(line.strip_prefix("cargo run --release -- ")));
    let run = |command: &str| match command
        .split(" #")
        .next()
        .unwrap()
        .replace("corpus/", &format!("{}/", repository("corpus").display()))
    {
        command if command.starts_with("studio") => {
            assert!(Studio::start(sandbox, &command[6..]).project().is_object())
        }
        command => _ = sandbox.run(&command),
    };
    commands.map(run).count()
}

#[test]
fn the_commands_in_the_manual_run() {
    let mut count = 0;
    for page in pages() {
        let (sandbox, text) = (Sandbox::new(), read(page));
        for (language, block) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            // A block that starts with a comment naming a file is that file.
            match block.lines().next().and_then(|first| first.strip_prefix("# ")) {
                _ if language == "sh" => count += run_commands(&sandbox, block.lines()),
                Some(name) if !name.contains(' ') => sandbox.write(name, block),
                _ => {}
            }
        }
    }
    assert!(count > 30);
}

#[test]
fn the_examples_in_the_help_run() {
    for (command, _) in read(repository("tests/data/flags.txt")).lines().filter_map(|line| line.split_once(':')) {
        let sandbox = Sandbox::new();
        let help = sandbox.run(&format!("{command} --help")).out;
        assert!(run_commands(&sandbox, help.lines().filter_map(|line| line.strip_prefix("  "))) > 0, "{command}");
    }
}

#[test]
fn the_manual_lists_the_operators_and_its_links_lead_somewhere() {
    assert!(read(repository("docs/language.md")).contains(&Sandbox::new().run("operators").out));
    for page in pages() {
        let text = read(&page);
        let links = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.contains("://"));
        links.for_each(|link| {
            assert!(page.with_file_name(link).exists() || link.is_empty(), "{link} in {}", page.display())
        });
    }
}

#[test]
fn modules_import_only_from_the_layers_above_them() {
    let page = read(repository("docs/architecture.md"));
    let layers: Vec<_> =
        page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split(['`', '.']).next()).collect();
    for path in files_under(&repository("src"), "rs") {
        let name = path.strip_prefix(repository("src")).unwrap().to_string_lossy().into_owned();
        let module = name.split(['/', '\\', '.']).next().unwrap();
        if !name.contains("test") && !["lib", "main"].contains(&module) {
            let allowed = &layers[..=layers.iter().position(|layer| *layer == module).unwrap()];
            for used in read(&path)
                .split("crate::")
                .skip(1)
                .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next())
            {
                assert!(allowed.contains(&used), "{name} uses {used}");
            }
        }
    }
}
