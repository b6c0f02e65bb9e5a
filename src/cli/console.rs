//! Results to standard output; messages and progress to standard error; and how the process ends.

use super::interrupts::{INTERRUPTED, was_interrupted};
use crate::error::Error;
use crate::files::exit_cleanly;
use crate::parallel::lock;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};
use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const MISSED_ITS_BRIEF: u8 = 3;

static FAILED: AtomicBool = AtomicBool::new(false);
static MISSED: AtomicBool = AtomicBool::new(false);
static BAR: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// Makes the exit code 1.
pub fn fail() {
    FAILED.store(true, Relaxed);
}

/// Undoes [`fail`].
pub fn forgive() {
    FAILED.store(false, Relaxed);
}

pub fn has_failed() -> bool {
    FAILED.load(Relaxed)
}

/// The exit code.
pub fn finish() -> u8 {
    // Under Python, nothing else would.
    _ = std::io::stdout().flush();
    match () {
        () if has_failed() => 1,
        () if was_interrupted() => INTERRUPTED,
        () if MISSED.load(Relaxed) => MISSED_ITS_BRIEF,
        () => 0,
    }
}

fn above_progress(write: impl FnOnce()) {
    let bar = lock(&BAR).as_ref().and_then(WeakProgressBar::upgrade);
    match bar {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Writes to standard output as is. A closed pipe ends the process quietly.
pub fn print(text: impl AsRef<[u8]>) {
    above_progress(|| {
        let mut out = std::io::stdout().lock();
        match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::BrokenPipe => exit_cleanly(has_failed().into()),
            Err(error) => {
                _ = writeln!(
                    std::io::stderr(),
                    "error: cannot write the results: {error}\n  hint: free some space, or write elsewhere"
                );
                exit_cleanly(1)
            }
        }
    });
}

pub fn line(text: impl Display) {
    print(format!("{text}\n"));
}

/// Writes a line to standard error.
pub fn note(text: impl Display) {
    above_progress(|| _ = std::io::stderr().write_all(format!("{text}\n").as_bytes()));
}

pub fn uses_colour() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn tagged(tag: &str, colour: u8, text: impl Display) {
    note(if uses_colour() { format!("\x1b[1;{colour}m{tag}:\x1b[0m {text}") } else { format!("{tag}: {text}") });
}

pub fn warn(text: impl Display) {
    tagged("warning", 33, text);
}

/// Warns that a level misses its brief, and makes the exit code say so.
pub fn miss(text: impl Display) {
    MISSED.store(true, Relaxed);
    warn(text);
}

/// Warns of files that look like part of what was just written, but are not.
pub fn warn_of_left_overs(names: &[String], origin: &str) {
    const MOST_NAMED: usize = 4;
    if !names.is_empty() {
        let (named, more) =
            (names[..names.len().min(MOST_NAMED)].join(", "), if names.len() > MOST_NAMED { ", …" } else { "" });
        let remain = if names.len() == 1 { "remains" } else { "remain" };
        warn(format!(
            "{} of {origin} {remain} beside the new ones; remove {named}{more}",
            counted(names.len(), "file")
        ));
    }
}

pub fn error(error: &Error) {
    fail();
    tagged("error", 31, error.cause());
    error.remedy().inspect(|remedy| tagged("  hint", 36, remedy));
}

/// A bar that shows only on a terminal, and clears itself.
pub fn progress(length: u64) -> ProgressBar {
    let template =
        if length == 0 { "{spinner} {msg}" } else { "{bar:30.green} {percent:>3}% {eta:>4} left  {wide_msg}" };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear);
    *lock(&BAR) = Some(bar.downgrade());
    bar
}

/// Such as "1 row" or "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// About four significant digits.
pub fn rounded(value: f64) -> String {
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) {
        format!("{value:.*}", (3.0 - value.abs().max(1e-3).log10().floor()).clamp(0.0, 5.0) as usize)
    } else {
        format!("{value:.2e}")
    }
}
