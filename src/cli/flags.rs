//! Flags that several commands share.

use crate::backend::Backend;
use crate::error::Result;
use crate::measure::{Goal, Stencil};
use crate::terrain::{View, parse_pair, parse_size};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Grid")]
pub struct GridFlags {
    /// Cells on each side [default: 1024 for sample and bench, else 128]
    #[arg(long, value_name = "N|WxH", value_parser = parse_size)]
    pub size: Option<[usize; 2]>,
    /// The width and depth of the view [default: 10]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    extent: Option<f64>,
    /// The north-west corner of the view [default: 0,0]
    #[arg(long, value_name = "X,Y", value_parser = parse_pair, allow_hyphen_values = true)]
    origin: Option<[f64; 2]>,
    /// Divides the extent, keeping the origin [default: 1]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    zoom: Option<f64>,
}

impl GridFlags {
    pub fn view(&self) -> View {
        View { size: self.size, extent: self.extent, origin: self.origin, zoom: self.zoom }
    }

    /// Refuses a bad grid before any input is read.
    pub fn validate(&self) -> Result<()> {
        self.view().grid(2).map(drop)
    }
}

fn parse_percent(text: &str) -> std::result::Result<f64, String> {
    text.trim_end_matches('%').parse().map_err(|_| "expected a percentage, such as 27".into())
}

#[derive(Args)]
#[command(next_help_heading = "Goal (a database row or a saved winner brings its own)")]
pub struct GoalFlags {
    /// Cells are accessible below this slope [default: 27]
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, allow_negative_numbers = true)]
    pub slope: Option<f64>,
    /// The share of cells wanted in the main accessible region [default: 75]
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, allow_negative_numbers = true)]
    pub accessible: Option<f64>,
    /// The share of cells wanted on that region's edge [default: 8]
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, allow_negative_numbers = true)]
    pub edges: Option<f64>,
    /// The weight of --accessible, from 0 to 1; --edges has the rest [default: 0.5]
    #[arg(long, value_name = "W", allow_negative_numbers = true)]
    pub weight: Option<f64>,
    /// How slopes are estimated [default: published for the thesis's rows and search, else horn]
    #[arg(long)]
    pub stencil: Option<Stencil>,
}

impl GoalFlags {
    /// `base`, or the default goal, with these flags laid over it.
    pub fn over(&self, base: Option<Goal>) -> Result<Goal> {
        let base = base.unwrap_or_default();
        let goal = Goal {
            slope: self.slope.unwrap_or(base.slope),
            accessible: self.accessible.unwrap_or(base.accessible),
            edges: self.edges.unwrap_or(base.edges),
            weight: self.weight.unwrap_or(base.weight),
            stencil: self.stencil.unwrap_or(base.stencil),
        };
        goal.validate().map(|()| goal)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Sampling")]
pub struct RunFlags {
    /// How to run programs; all give the same bits
    #[arg(long, default_value = "auto")]
    pub backend: Backend,
    /// The seed of a map program's generators
    #[arg(long, default_value_t = 1, value_name = "N")]
    pub seed: u64,
}
