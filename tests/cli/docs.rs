//! The manual stays true.

use crate::studio::Studio;
use crate::support::*;
use std::path::PathBuf;

fn pages() -> Vec<PathBuf> {
    [vec![repository("README.md"), repository("corpus/README.md")], files_under(&repository("docs"), "md")].concat()
}

/// Runs each `orogen` command among these lines in turn, in one folder. Other lines are passed over.
fn run_commands<'a>(sandbox: &Sandbox, lines: impl Iterator<Item = &'a str>) -> usize {
    let commands = lines.filter_map(|line| line.strip_prefix("orogen "));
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
                Some(title) if let Some(name) = title.strip_suffix(", continued") => {
                    sandbox.write(name, sandbox.text(name) + block)
                }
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
