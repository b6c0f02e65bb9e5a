use super::console;
use super::input::InputFlags;
use crate::backend::emit::{Language, emit};
use crate::error::Result;
use crate::files::save;
use std::path::PathBuf;

/// Write a program as one dependency-free function in C, Rust or a shader language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen emit @thesis --row 37 --lang glsl")]
pub struct Emit {
    /// The language to write
    #[arg(long, default_value = "c")]
    lang: Language,
    /// What to call the function
    #[arg(long, default_value = "terrain", value_name = "NAME")]
    function: String,
    /// Write to a file rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
}

impl Emit {
    pub fn run(self) -> Result<()> {
        let (entry, program) = self.input.program()?;
        let code = emit(&program, self.lang, &self.function, entry.name.as_deref())?;
        match &self.output {
            Some(path) => save(path, code)?,
            None => console::print(code),
        }
        Ok(())
    }
}
