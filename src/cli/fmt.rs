use super::input::InputFlags;
use super::{console, diagnostics};
use crate::error::{Error, Result};
use crate::files::programs::rewrite::{self, Surroundings};
use crate::files::programs::{Content, Entry, Input, Line, Reader, Source, empty_input};
use crate::files::save;
use crate::program::Program;
use crate::syntax::Notation;

/// Print programs in prefix, infix or Lisp form, and repair their brackets
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen fmt @thesis --row 37 --to infix")]
pub struct Fmt {
    /// The notation to print
    #[arg(long, default_value = "prefix", value_name = "NOTATION")]
    to: Notation,
    /// Rebuild damaged brackets wherever the names and numbers form exactly one program
    #[arg(long)]
    repair: bool,
    /// Rewrite the files in place, keeping their comments and names
    #[arg(long, conflicts_with_all = ["check", "expression"])]
    write: bool,
    /// Change nothing, but exit 1 if any file is not already formatted
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    input: InputFlags,
}

/// An input before and after formatting.
#[derive(Default)]
struct Formatted {
    old: String,
    new: String,
    is_damaged: bool,
}

impl Fmt {
    /// The entry's program, repaired if that was asked for. Shows why if there is none.
    fn program<'a>(&self, entry: &'a Entry) -> Option<&'a Program> {
        match &entry.program {
            Ok(program) => Some(program),
            Err(failure) => {
                let repaired = failure.repair.as_ref().filter(|_| self.repair);
                match repaired {
                    Some(_) if entry.is_alone => console::note(format!("{}: repaired", entry.source.label)),
                    Some(_) => console::note(format!("{}: repaired {}", entry.source.label, entry.title())),
                    None => diagnostics::show_failure(entry),
                }
                repaired
            }
        }
    }

    /// Formats the chosen programs of one input, counting them all in `rows`, and leaves the rest as they are.
    fn format(&self, input: &Input, rows: &mut usize, chosen: &mut usize) -> Result<Formatted> {
        let (selection, rows_before, label) =
            (self.input.selection(), *rows, std::sync::Arc::<str>::from(input.label()));
        let mut file = Formatted::default();
        let mut reprint = |entry: &Entry, print: &dyn Fn(&Program) -> String| {
            *chosen += usize::from(selection.includes(entry));
            let program = selection.includes(entry).then(|| self.program(entry))?;
            file.is_damaged |= program.is_none();
            program.map(print)
        };
        match input.open(&Default::default())? {
            Content::Programs(text) => {
                let source = Source::new(label, text, 1);
                let (entries, mut surroundings) = (Entry::all_from_text(&source, *rows)?, Surroundings::default());
                for entry in &entries {
                    let statement =
                        reprint(entry, &|program| rewrite::statement(entry, program, self.to, entry.is_alone));
                    file.new.extend([
                        &surroundings.before(entry),
                        statement.as_deref().unwrap_or(&source.text[entry.span.clone()]),
                    ]);
                }
                (*rows, file.old, file.new) =
                    (*rows + entries.len(), source.text.clone(), file.new + &surroundings.finish());
            }
            Content::Database(lines) => {
                for line in lines {
                    let (old, new) = match line? {
                        Line::Other(text) => (text, None),
                        Line::Row { number, text, layout } => {
                            *rows += 1;
                            let entry =
                                Entry::from_row(*rows, Source::new(label.clone(), text.clone(), number), &layout);
                            (text, reprint(&entry, &|program| rewrite::row(&entry, program, self.to)))
                        }
                    };
                    file.new.extend([new.as_ref().unwrap_or(&old), "\n"]);
                    file.old.extend([&old, "\n"]);
                }
            }
        }
        if *rows == rows_before { Err(empty_input()) } else { Ok(file) }
    }

    fn print_selection(&self) -> Result<()> {
        let entries = Reader::new(&self.input.inputs()?, self.input.selection()).read_all()?;
        for (entry, program) in entries.iter().filter_map(|entry| Some((entry, self.program(entry)?))) {
            console::line(match entry.record {
                Some(ref record) if entries.len() > 1 => record.to_row(&program.to_text(self.to)),
                _ => rewrite::statement(entry, program, self.to, entries.len() == 1),
            });
        }
        Ok(())
    }

    pub fn run(self) -> Result<()> {
        let (selection, inputs) = (self.input.selection(), self.input.inputs()?);
        if !(self.write || self.check || (selection.is_everything() && inputs.len() == 1)) {
            return self.print_selection();
        }
        let (mut rows, mut chosen) = (0, 0);
        for input in &inputs {
            let finish = |file: Formatted| match input.path() {
                _ if file.is_damaged && self.write => {
                    Err(Error::new("was left as it is").with_remedy("correct the errors above first"))
                }
                _ if file.is_damaged => Ok(()),
                _ if self.check && file.new != file.old => {
                    Err(Error::new("is not formatted").with_remedy("run `orogen fmt --write`"))
                }
                _ if self.check => Ok(()),
                Some(_) if self.write && file.new == file.old => Ok(()),
                Some(path) if self.write => save(path, file.new),
                None if self.write => {
                    Err(Error::new("is not a file that can be rewritten").with_remedy("leave out --write"))
                }
                _ => {
                    console::print(file.new);
                    Ok(())
                }
            };
            if let Err(error) = self.format(input, &mut rows, &mut chosen).and_then(finish) {
                console::error(&error.about(input.label()));
            }
        }
        if chosen == 0 && rows > 0 { Err(selection.missed(rows, &[])) } else { Ok(()) }
    }
}
