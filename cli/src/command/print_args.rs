//! The options for paper, plotters and several seeds. The doc comments are the text of `--help`.

use clap::Args;
use gfxc_driver::{Paper, parse_length, parse_seeds};

use super::values;

#[derive(Args)]
#[command(next_help_heading = "Paper")]
pub(super) struct PrintArgs {
    /// Fit the picture to a page: a name such as a4 or letter, or a size such as 210x297mm or 8x10in
    #[arg(long, value_name = "SIZE", conflicts_with = "scale", allow_hyphen_values = true)]
    pub paper: Option<Paper>,
    /// The least room round the picture on the page, in mm, cm, in or pt [default: 10mm]
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    pub margin: Option<f64>,
    /// The pixels in an inch [default: 300 with --paper]
    #[arg(long, value_name = "N", value_parser = dpi, allow_negative_numbers = true)]
    pub dpi: Option<u16>,
    /// Write an SVG for a pen plotter or a laser cutter: only lines, joined and ordered
    #[arg(long)]
    pub plot: bool,
    /// With several seeds, make one picture: a grid of each run's last
    #[arg(long)]
    pub sheet: bool,
}

/// The value of `--seed`.
#[derive(Clone)]
pub(super) enum Seeds {
    One(u64),
    /// A range or a list, even of one seed. The names of files then hold the seed.
    Several(Vec<u64>),
}

impl Seeds {
    pub fn parse_one(text: &str) -> Result<Self, &'static str> {
        values::seed(text).map(Self::One)
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        Self::parse_one(text).or_else(|_| parse_seeds(text).map(Self::Several))
    }
}

/// Lets the `--seed` of a command that writes pictures take several.
pub(super) fn allow_several_seeds(arg: clap::Arg) -> clap::Arg {
    if arg.get_id() != "seed" {
        return arg;
    }
    arg.value_parser(Seeds::parse).allow_negative_numbers(true).help(
        "The random seed, or one run for each of several: 1..20 or 3,7,9 [default: a fresh one, \
         which is reported]",
    )
}

fn dpi(text: &str) -> Result<u16, &'static str> {
    let dpi = text.parse().ok().filter(|&dpi| dpi > 0);
    dpi.ok_or("expected a whole number from 1 to 65535, such as 300")
}

pub(super) fn plays(text: &str) -> Result<u16, &'static str> {
    text.parse().map_err(|_| "expected a whole number of times from 1 to 65535, or 0 for ever")
}
