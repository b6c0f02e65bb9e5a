//! A program with its goal, view and seed; compiling and sampling it; and the reviews that need samples.

mod approximate;
mod boards;
mod header;
mod images;
pub mod numbers;
mod renderer;
mod review;
mod rounding;
mod sampler;
mod setup;
mod simplified;
#[cfg(test)]
mod tests;
pub mod text;

pub use approximate::Approximation;
pub use header::without_headers;
pub use images::Images;
pub use review::Weakness;
pub use setup::{Setup, View, parse_extent, parse_pair, parse_site, parse_size, parse_slope};

use crate::backend::emit::{Language, emit};
use crate::backend::{Backend, Compiled};
use crate::error::Result;
use crate::grid::{Bounds, Grid};
use crate::measure::Goal;
use crate::program::Program;
use boards::{Made, Resolved, Site};
use renderer::Renderer;
use std::sync::{Arc, OnceLock};

/// The seed of a terrain that names none.
pub const DEFAULT_SEED: u64 = 1;

/// A program together with its name, goal, view, seed and comments. Any number of threads can share one.
///
/// It parses from the text of a `.tp` file, displays as one, and is compiled when it is first sampled.
///
/// ```
/// let terrain: orogen::Terrain = "# orogen 1: slope=40 extent=20 seed=7\nhills = 3*fftGen(2.5)".parse()?;
/// assert_eq!((terrain.name(), terrain.goal().slope, terrain.seed()), (Some("hills"), 40.0, 7));
/// let score = terrain.sample(&terrain.grid()?)?.score(&terrain.goal())?;
/// assert!(score.accessible > 0);
/// # Ok::<(), orogen::Error>(())
/// ```
#[derive(Clone)]
pub struct Terrain {
    program: Program,
    pub(crate) name: Option<String>,
    /// Whole lines, each with its `#`.
    pub(crate) comments: Vec<String>,
    /// For a program with definitions or spellings that printing it would lose.
    written: Option<Arc<text::Written>>,
    setup: Setup,
    /// Those of its own view, if another view has been laid over that.
    bounds: Option<Bounds>,
    pub(crate) images: Option<Arc<Images>>,
    earlier_boards: Arc<[Made]>,
    backend: Backend,
    /// Shared by clones, and replaced when anything that it was compiled from changes.
    compiled: Arc<Code>,
}

/// Each part is compiled when it is first needed.
#[derive(Default)]
struct Code {
    resolved: OnceLock<Result<Option<Resolved>>>,
    renderer: OnceLock<Result<Renderer>>,
    /// `dx` and `dy` of a program whose kernels do not give their own slopes.
    derivatives: OnceLock<Option<[Compiled; 2]>>,
}

impl std::fmt::Debug for Terrain {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Terrain").field("name", &self.name).field("setup", &self.setup).finish_non_exhaustive()
    }
}

impl Terrain {
    pub(crate) fn of(program: Program, setup: Setup) -> Self {
        Self {
            program,
            name: None,
            comments: Vec::new(),
            written: None,
            setup,
            bounds: None,
            images: None,
            earlier_boards: Arc::default(),
            backend: Backend::Auto,
            compiled: Arc::default(),
        }
    }

    /// Compiles a program for the fastest back end, with the default goal, view and seed.
    ///
    /// # Errors
    /// If it is a map program, which has no heights at lone points.
    pub fn new(program: &Program) -> Result<Self> {
        Self::with_backend(program, Backend::Auto)
    }

    /// Like [`new`](Self::new), for the given back end.
    ///
    /// # Errors
    /// If it is a map program, or [`Backend::Jit`] is asked for where there is no JIT.
    pub fn with_backend(program: &Program, backend: Backend) -> Result<Self> {
        program.require_pointwise("point queries and chunks")?;
        let terrain = Self { backend, ..Self::of(program.clone(), Setup::default()) };
        terrain.renderer()?;
        Ok(terrain)
    }

    /// The expression for its heights.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The name before the `=`, if there was one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The goal that it was made for, or the default one.
    pub fn goal(&self) -> Goal {
        self.setup.goal.unwrap_or_default()
    }

    /// The grid that it was made for, or the default one.
    ///
    /// # Errors
    /// If its header gives a size, extent, origin or zoom that no grid can have.
    pub fn grid(&self) -> Result<Grid> {
        self.setup.view.grid(Grid::default().width())
    }

    /// What its random numbers are drawn from: 1, unless another was given.
    pub fn seed(&self) -> u64 {
        self.setup.seed.unwrap_or(DEFAULT_SEED)
    }

    /// The same terrain with another seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { setup: Setup { seed: Some(seed), ..self.setup }, compiled: Arc::default(), ..self }
    }

    /// A copy that compiles for itself, so that its boards are freed with it.
    pub(crate) fn uncompiled(self) -> Self {
        Self { compiled: Arc::default(), earlier_boards: Arc::default(), ..self }
    }

    /// The same terrain with another goal.
    #[must_use]
    pub fn with_goal(self, goal: Goal) -> Self {
        Self { setup: Setup { goal: Some(goal), ..self.setup }, ..self }
    }

    pub(crate) fn setup(&self) -> &Setup {
        &self.setup
    }

    /// With another goal, view, seed and brief. Its boards are kept if they still fit.
    pub(crate) fn set_up(self, setup: Setup) -> Self {
        Self { setup, bounds: None, earlier_boards: self.boards(), compiled: Arc::default(), ..self }
    }

    pub(crate) fn with_brief(self, brief: crate::measure::brief::Brief) -> Self {
        Self { setup: Setup { brief, ..self.setup }, ..self }
    }

    /// How a map of it measures up to its brief.
    pub(crate) fn survey(&self, map: &crate::grid::HeightMap) -> Result<crate::measure::brief::Survey> {
        let outline = |name: &String| {
            let drawing = Program::image(name);
            Ok(crate::measure::Outline::of(&self.rewritten(drawing).sample(&self.grid()?.resized(256, 256)?)?))
        };
        let sketch = self.setup.brief.sketch.as_ref().map(outline).transpose();
        sketch.map(|sketch| crate::measure::brief::Survey::of(map, &self.goal(), &self.setup.brief, sketch.as_ref()))
    }

    /// With `view` laid over its own. Its bounds stay, unless that reaches outside them.
    pub(crate) fn viewed(self, view: View) -> Self {
        let (own, setup) = (self.bounds().ok(), Setup { view: view.or(self.setup.view), ..self.setup.clone() });
        let bounds = own.zip(setup.view.grid(2).ok()).map(|(own, grid)| own.or_those_of(&grid));
        let compiled = if bounds == own || !self.program.has_board() { self.compiled } else { Arc::default() };
        Self { setup, bounds, compiled, ..self }
    }

    /// What its images and eroded land cover.
    pub(crate) fn bounds(&self) -> Result<Bounds> {
        self.bounds.map_or_else(|| Ok(self.grid()?.bounds()), Ok)
    }

    /// The files that its images are read from.
    pub(crate) fn image_paths(&self) -> Vec<std::path::PathBuf> {
        self.program.files().iter().filter_map(|name| Some(self.images.as_ref()?.path_of(name))).collect()
    }

    pub(crate) fn run_by(self, backend: Backend) -> Self {
        Self { backend, compiled: Arc::default(), ..self }
    }

    /// Source code for one function of x and y with this name, which needs no library.
    ///
    /// If it draws on a seed, a second function, whose name ends in `_seeded`, takes that too.
    ///
    /// # Errors
    /// If it is a map program or uses `erode` or `image`, or the language cannot have a function of that name.
    pub fn to_code(&self, language: Language, function: &str) -> Result<String> {
        emit(&self.program, language, function, self.name(), self.seed())
    }

    /// Able to use again any of another's boards that still fit.
    pub(crate) fn with_boards_of(self, other: &Self) -> Self {
        Self { earlier_boards: other.boards(), ..self }
    }

    /// The boards that an edit of it may use again.
    fn boards(&self) -> Arc<[Made]> {
        match self.compiled.resolved.get() {
            Some(Ok(Some(resolved))) => resolved.boards.clone(),
            _ => self.earlier_boards.clone(),
        }
    }

    /// Its program, with any boards made.
    fn runnable(&self) -> Result<&Program> {
        let resolve = || {
            let site = Site {
                bounds: self.bounds()?,
                seed: self.seed(),
                images: self.images.as_deref(),
                earlier: &self.earlier_boards,
            };
            site.resolve_apart(&self.program)
        };
        let resolved = self.compiled.resolved.get_or_init(|| self.program.has_board().then(resolve).transpose());
        Ok(resolved.as_ref().map_err(Clone::clone)?.as_ref().map_or(&self.program, |resolved| &resolved.program))
    }

    fn renderer(&self) -> Result<&Renderer> {
        self.compiled
            .renderer
            .get_or_init(|| Renderer::new(self.runnable()?, self.backend, self.seed()))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// Compiles now rather than at the first sample.
    pub(crate) fn compile(&self) -> Result<()> {
        self.renderer().map(drop)
    }
}
