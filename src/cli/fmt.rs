use super::console;
use super::diagnostics::{self, Severity};
use super::input::InputFlags;
use crate::error::{Error, Result};
use crate::files::programs::rewrite::{self, Rewritten};
use crate::files::programs::{Entry, Form, Input, Reader, Writer};
use crate::files::{TextStyle, save};
use crate::syntax::Notation;
use crate::terrain::Terrain;

/// Print programs in prefix, infix or Lisp form, and repair their brackets
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen fmt @thesis --row 37 --to infix")]
pub struct Fmt {
    /// The notation to print [default: a program's own if it has definitions or is rewritten in place, else prefix]
    #[arg(long, value_name = "NOTATION")]
    to: Option<Notation>,
    /// Rebuild damaged brackets wherever the names and numbers form exactly one program
    #[arg(long)]
    repair: bool,
    /// Rewrite the files in place, keeping their comments, names and encoding
    #[arg(long, conflicts_with_all = ["check", "expression"])]
    write: bool,
    /// Change nothing, but exit 1 if any file is not already formatted
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl Fmt {
    /// The entry's terrain, repaired if that was asked for. Shows why if there is none.
    fn terrain<'a>(&self, entry: &'a Entry) -> Option<&'a Terrain> {
        let repair = entry.terrain.as_ref().err().and_then(|failure| failure.repair.as_deref()).filter(|_| self.repair);
        if repair.is_none() {
            diagnostics::show_all(entry);
            return entry.terrain.as_ref().ok();
        }
        diagnostics::show_each(entry, &entry.warnings, Severity::Warning);
        let which = if entry.is_alone { String::new() } else { format!(" {}", entry.title()) };
        console::note(format!("{}: repaired{which}", entry.source.origin.label));
        repair
    }

    /// `None` to keep the entry's own.
    fn notation(&self, entry: &Entry) -> Option<Notation> {
        let keeps_own = self.write || self.check || entry.is_in_script;
        self.to.or((!keeps_own).then_some(Notation::Prefix))
    }

    fn print_selection(&self) -> Result<()> {
        let entries = Reader::new(&self.input.inputs()?, self.input.selection()).read_all()?;
        let whole: Vec<_> = entries.iter().filter_map(|entry| Some((entry, self.terrain(entry)?))).collect();
        let are_rows = entries.len() > 1 && whole.iter().all(|(entry, _)| entry.record.is_some());
        let mut writer = Writer::new(if are_rows { Form::Database } else { Form::Programs }, self.to, Notation::Prefix);
        for (entry, terrain) in whole {
            console::print(writer.next(terrain, entry.record.as_ref(), entries.len() > 1 || entry.is_terminated())?);
        }
        Ok(())
    }

    /// Checks, saves or prints one input once it is formatted.
    fn finish(&self, input: &Input, file: Rewritten, is_damaged: bool) -> Result<()> {
        let refuse = |cause: &str, remedy: &str| Err(Error::new(cause).with_remedy(remedy));
        match input.path() {
            _ if is_damaged && self.write => refuse("was left as it is", "correct the errors above first"),
            _ if is_damaged => Ok(()),
            _ if self.check && file.new != file.old => refuse("is not formatted", "run `orogen fmt --write`"),
            _ if self.check => Ok(()),
            Some(_) if self.write && file.new == file.old && !matches!(input, Input::Edited(..)) => Ok(()),
            Some(path) if self.write && path.is_file() => save(path, TextStyle::of(path)?.encode(&file.new)),
            _ if self.write => refuse("is not a file that can be rewritten", "leave out --write"),
            _ => {
                console::print(file.new);
                Ok(())
            }
        }
    }

    pub fn run(self) -> Result<()> {
        let (selection, inputs) = (self.input.selection(), self.input.inputs()?);
        if !(self.write || self.check || (selection.is_everything() && inputs.len() == 1)) {
            return self.print_selection();
        }
        let (mut rows, mut chosen) = (0, 0);
        for input in &inputs {
            let mut is_damaged = false;
            let formatted = rewrite::whole(input, rows, |entry| {
                rows += 1;
                let terrain = selection.includes(entry).then(|| self.terrain(entry))?;
                chosen += 1;
                is_damaged |= terrain.is_none();
                Some((terrain?.clone(), self.notation(entry)))
            });
            if let Err(error) = formatted.and_then(|file| self.finish(input, file, is_damaged)) {
                console::error(&error.about(input.label()));
            }
        }
        if chosen == 0 && rows > 0 { Err(selection.missed(rows, &[])) } else { Ok(()) }
    }
}
