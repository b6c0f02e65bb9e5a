use super::console;
use super::flags::SeedFlag;
use super::ignored::Needs;
use super::input::InputFlags;
use crate::backend::emit::{Language, for_shader_graph};
use crate::error::{Result, ensure};
use crate::files::{Kind, save};
use std::path::PathBuf;

/// Write a program as one dependency-free function in C, Rust or a shader language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen emit @thesis --row 37 --lang glsl")]
pub struct Emit {
    /// The language to write [default: what the output's extension says, or c]
    #[arg(long)]
    lang: Option<Language>,
    /// What to call the function
    #[arg(long, default_value = "terrain", value_name = "NAME")]
    function: String,
    /// Write HLSL for a Custom Function node of Unity's Shader Graph
    #[arg(long)]
    shader_graph: bool,
    /// Write to a file rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    input: InputFlags,
}

impl Emit {
    pub fn run(self) -> Result<()> {
        let by_extension = match self.output.as_deref().and_then(Kind::of) {
            Some(Kind::Code(language)) => language,
            _ if self.shader_graph => Language::Hlsl,
            _ => Language::C,
        };
        let language = self.lang.unwrap_or(by_extension);
        ensure!(!self.shader_graph || language == Language::Hlsl, "Shader Graph takes only HLSL", "use --lang hlsl");
        if let Some(path) = &self.output {
            self.input.claims()?.write("the output", path)?;
            Kind::Code(language).check_name(path)?;
        }
        let terrain = self.seed.apply(self.input.terrain()?);
        let code = terrain.to_code(language, &self.function)?;
        let code = if self.shader_graph { for_shader_graph(&code, &self.function) } else { code };
        self.seed.warn_if_ignored(Needs::of([&terrain]));
        match &self.output {
            Some(path) => save(path, code)?,
            None => console::print(code),
        }
        Ok(())
    }
}
