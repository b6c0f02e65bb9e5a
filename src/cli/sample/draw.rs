//! `sample --view`: one picture, or a contact sheet.

use super::{Origin, Sample, Subject, warn_of_weaknesses};
use crate::cli::console::{self, counted};
use crate::error::{Result, ensure};
use crate::files::Staging;
use crate::files::heights::{Format, Source};
use crate::picture::{MOST_PIXELS, Picture, Style, contact_sheet};
use crate::program::Op;
use rayon::prelude::*;

const SHEET_SIDE: usize = 256;

impl Sample {
    pub(super) fn draw(&self, picture: Picture, subjects: &[Subject]) -> Result<()> {
        let name = self.output.with_extension("png");
        let name = name.display();
        ensure!(
            Format::of(&self.output).is_ok_and(|format| format == Format::Png),
            "a picture can only be a PNG",
            "write to {name}"
        );
        let (count, size) = (subjects.len(), (subjects.len() > 1).then_some([SHEET_SIDE; 2]));
        let [width, height] = self.grid.size.or(size).unwrap_or([1024; 2]);
        ensure!(
            count * width.max(if count > 1 { 64 } else { 0 }) * height <= MOST_PIXELS,
            "{count} by {width}x{height} pixels is over the limit of 8193x8193 for a picture",
            "lower --size, or choose fewer programs"
        );
        let bar = console::progress(count as u64);
        let draw = |subject: &Subject| {
            let map = self.render(subject, self.view_of(subject, size))?;
            warn_of_weaknesses(
                &subject.title,
                map.extremes(),
                map.grid(),
                "they are drawn in magenta, or as inaccessible",
            );
            let is_island = matches!(&subject.origin, Origin::Program { program, .. } if program.uses(Op::Island));
            let (levels, goal) = (self.chosen_levels(&Source::of_map(&map)), self.goal.over(subject.setup.goal)?);
            let style =
                Style { levels, sea: self.sea.or(is_island.then_some(0.0)), goal, has_key: count == 1 && !self.no_key };
            bar.inc(1);
            Ok((subject.title.clone(), picture.draw(&map, &style)))
        };
        let mut pictures = subjects.par_iter().map(draw).collect::<Result<Vec<_>>>()?;
        let canvas = if count == 1 { pictures.remove(0).1 } else { contact_sheet(&pictures) };
        let mut staging = Staging::default();
        staging.write(&self.output, |out| canvas.write_png(out))?;
        staging.commit()?;
        console::note(format!(
            "wrote {}: {}, {}x{} pixels",
            self.output.display(),
            counted(count, "terrain"),
            canvas.width,
            canvas.height
        ));
        Ok(())
    }
}
