//! Where simplified programs go, and in what form.

use crate::cli::console;
use crate::cli::input::InputFlags;
use crate::error::{Result, ensure};
use crate::files::programs::rewrite::{self, Surroundings};
use crate::files::programs::{Entry, Form, Input, Record, Writer};
use crate::files::{Kind, TextStyle, check_writable, is_same_file, save};
use crate::simplify::{RuleCounts, text_exactly};
use crate::syntax::{Notation, Script};
use crate::terrain::Terrain;
use std::path::Path;

pub struct Output<'a> {
    path: Option<&'a Path>,
    inputs: Vec<Input>,
    notation: Option<Notation>,
    is_algebraic: bool,
    /// Whether the result is one input with nothing left out, so that all its other text can be kept too.
    is_whole: bool,
    is_in_place: bool,
    /// `None` while the inputs are still to tell.
    form: Option<Form>,
    surroundings: Surroundings,
    /// Terrains that cannot be written until every input has been read.
    held: Vec<(Terrain, Option<Record>)>,
    writer: Option<Writer>,
    file: String,
}

impl<'a> Output<'a> {
    /// Refuses a file that would lose anything, or whose extension is another kind's.
    pub fn open(
        path: Option<&'a Path>,
        input: &InputFlags,
        notation: Option<Notation>,
        is_json: bool,
        is_algebraic: bool,
    ) -> Result<Self> {
        let inputs = input.inputs()?;
        let is_whole = inputs.len() == 1 && input.selection().is_everything() && !is_json;
        let is_in_place = is_whole && path.zip(inputs[0].path()).is_some_and(|(path, input)| is_same_file(path, input));
        let form = path.and_then(Form::named_by).filter(|_| !is_in_place);
        match path {
            Some(path) if is_in_place => check_writable(path)?,
            Some(path) => {
                input.claims()?.write("the output", path)?;
                if is_json { Kind::Json } else { form.unwrap_or(Form::Programs).kind() }.check_name(path)?;
            }
            None => {}
        }
        let (surroundings, held, file) = Default::default();
        Ok(Self {
            path,
            inputs,
            notation,
            is_algebraic,
            is_whole,
            is_in_place,
            form,
            surroundings,
            held,
            writer: None,
            file,
        })
    }

    pub fn write(&mut self, text: String) {
        if self.path.is_some() { self.file += &text } else { console::print(text) }
    }

    pub fn add(&mut self, entry: &Entry, terrain: &Terrain) -> Result<()> {
        let own_form = if entry.record.is_some() { Form::Database } else { Form::Programs };
        let form = self.form.unwrap_or(own_form);
        let keeps_surroundings = self.is_whole && (form, own_form) == (Form::Programs, Form::Programs);
        if keeps_surroundings && !entry.is_in_script {
            let text = self.surroundings.before(entry)
                + &rewrite::statement(entry, terrain, self.notation.unwrap_or_default());
            self.write(text);
        } else if keeps_surroundings && (self.is_in_place || !self.is_algebraic) {
            ensure!(
                !self.is_algebraic,
                "--algebraic may drop definitions, so it does not rewrite them in place",
                "write to another file"
            );
            // The terrains share their definitions, so the first stands for them all.
            if entry.row == 1 {
                let text = text_exactly(&entry.source.text, &mut RuleCounts::new());
                self.write(
                    self.notation.map(|notation| Script::parse(&text, None).formatted(Some(notation))).unwrap_or(text),
                );
            }
        } else if self.is_in_place || (self.form.is_none() && self.inputs.len() > 1) {
            self.held.push((terrain.clone(), entry.record.clone()));
        } else {
            self.write_terrain(form, terrain, entry.record.as_ref())?;
        }
        Ok(())
    }

    fn write_terrain(&mut self, form: Form, terrain: &Terrain, record: Option<&Record>) -> Result<()> {
        let text = self
            .writer
            .get_or_insert_with(|| Writer::new(form, self.notation, Notation::Prefix))
            .next(terrain, record, true)?;
        self.write(text);
        Ok(())
    }

    fn write_held(&mut self) -> Result<()> {
        let held = std::mem::take(&mut self.held);
        if self.is_in_place && !held.is_empty() {
            // The database's titles, header and order of columns stay as they are.
            let mut terrains = held.into_iter().map(|(terrain, _)| (terrain, Some(self.notation.unwrap_or_default())));
            self.file = rewrite::whole(&self.inputs[0], 0, |_| terrains.next())?.new;
            return Ok(());
        }
        let form = if held.iter().all(|(_, record)| record.is_some()) { Form::Database } else { Form::Programs };
        held.iter().try_for_each(|(terrain, record)| self.write_terrain(form, terrain, record.as_ref()))
    }

    pub fn finish(mut self) -> Result<()> {
        let rest = self.surroundings.finish();
        self.write(rest);
        self.write_held()?;
        let Some(path) = self.path else { return Ok(()) };
        if console::has_failed() {
            console::note(format!("{} was not written", path.display()));
            return Ok(());
        }
        let original = self.inputs[0]
            .path()
            .filter(|original| self.is_whole && (self.is_in_place || self.writer.is_none()) && original.is_file());
        save(path, original.map(TextStyle::of).transpose()?.unwrap_or_default().encode(&self.file))
    }
}
