//! Ctrl-C, and the signals that ask a process to end.

use crate::files::exit_cleanly;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The exit code, as shells give it.
pub const INTERRUPTED: u8 = 130;
/// `timeout` and job schedulers signal both a process and its group. A repeat this soon is the same request.
const ECHO: Duration = Duration::from_secs(1);

static STOPS_GENTLY: AtomicBool = AtomicBool::new(false);
static STOP: AtomicBool = AtomicBool::new(false);
static FIRST_REQUEST: OnceLock<Instant> = OnceLock::new();

fn on_request() {
    let is_insistent = FIRST_REQUEST.get_or_init(Instant::now).elapsed() > ECHO;
    STOP.store(true, Relaxed);
    if is_insistent || !STOPS_GENTLY.load(Relaxed) {
        exit_cleanly(INTERRUPTED.into());
    }
}

/// If this fails, an interrupt still ends the process, and only a temporary file is left behind.
#[cfg(unix)]
pub fn handle() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    // A handler would undo `nohup`. Where the system does not tell, a hang-up is left to do what it would.
    let hang_up = (is_ignored(SIGHUP) == Some(false)).then_some(SIGHUP);
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up)) {
        _ = std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| on_request()));
    }
}

#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}

#[cfg(not(unix))]
pub fn handle() {
    _ = ctrlc::set_handler(on_request);
}

/// From now on, the first request only sets the returned flag.
pub fn stop_flag() -> &'static AtomicBool {
    STOPS_GENTLY.store(true, Relaxed);
    &STOP
}

pub fn was_interrupted() -> bool {
    STOP.load(Relaxed)
}
