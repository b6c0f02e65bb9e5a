use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Splits at spaces, except inside single quotes.
pub fn words(line: &str) -> Vec<String> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .map(String::from)
        .collect()
}

/// An empty folder to run commands in.
pub struct Sandbox(tempfile::TempDir);

pub struct Output {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), out, err }
    }

    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_orogen"));
        command.args(words(line)).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    /// The command, in place of a shell that has first run `setup`.
    #[cfg(unix)]
    pub fn command_after(&self, setup: &str, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{setup} exec \"$@\""), "sh", env!("CARGO_BIN_EXE_orogen")]);
        command.args(words(line)).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub fn spawn(&self, line: &str) -> Running {
        Running(self.command(line).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap())
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Output {
        let output = Output::of(&mut self.command(line));
        assert_eq!(output.code, Some(0), "{line}\n{}", output.err);
        output
    }

    /// The first line of `--json`.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --json")).json().remove(0)
    }

    /// Expects exit 1, with a message that has each of `parts`.
    #[track_caller]
    pub fn refuses(&self, line: &str, parts: &[&str]) -> Output {
        let output = Output::of(&mut self.command(line));
        assert!(
            output.code == Some(1) && parts.iter().all(|part| output.err.contains(part)),
            "{line} gave {:?}\n{}",
            output.code,
            output.err
        );
        output
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Copies a file or a folder's files from the repository.
    pub fn copy_in(&self, path: &str) {
        let files = std::fs::read_dir(repository(path))
            .map_or(vec![repository(path)], |files| files.map(|file| file.unwrap().path()).collect());
        files.iter().for_each(|file| _ = std::fs::copy(file, self.0.path().join(file.file_name().unwrap())).unwrap());
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn json_file(&self, name: &str) -> Value {
        serde_json::from_slice(&self.bytes(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.0.path())
            .unwrap()
            .map(|file| file.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn heights(&self, npy: &str) -> Vec<f64> {
        self.bytes(npy)[128..].as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect()
    }

    pub fn levels(&self, raw: &str) -> Vec<u16> {
        self.bytes(raw).as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes)).collect()
    }

    pub fn png(&self, name: &str) -> (png::Info<'static>, Vec<u8>) {
        let mut reader = png::Decoder::new(std::io::Cursor::new(self.bytes(name))).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        (reader.info().clone(), pixels)
    }
}

/// Killed when dropped.
pub struct Running(pub Child);

impl Running {
    /// Presses Ctrl-C, and returns the exit code.
    #[cfg(unix)]
    pub fn interrupt(mut self) -> Option<i32> {
        self.signal(&["INT"]);
        self.0.wait().unwrap().code()
    }

    /// Sends these signals in quick succession.
    #[cfg(unix)]
    pub fn signal(&self, names: &[&str]) {
        let script: String = names.iter().map(|name| format!("kill -{name} {};", self.0.id())).collect();
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// The limit only keeps a broken test from hanging.
#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(240));
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The values of `OROGEN_SIMD` that this CPU can run.
pub fn instruction_sets() -> Vec<&'static str> {
    let runs = |name: &&str| Output::of(Sandbox::new().command("operators").env("OROGEN_SIMD", name)).code == Some(0);
    ["scalar", "avx2", "avx512", "neon"].into_iter().filter(runs).collect()
}

pub fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { files_under(&path, extension) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The percentage of a score's cells that are in the main region.
pub fn walkable(score: &Value) -> f64 {
    100.0 * number(&score["accessible"]) / number(&score["cells"])
}
