//! What the options for pictures mean together.

use gfxc_driver::languages;
use gfxc_driver::output::{extensions, format_of};
use gfxc_driver::{Format, RenderSettings};
use gfxc_ir::failure::Failure;

use super::args::OutputArgs;
use super::print_args::PrintArgs;
use crate::output::Template;

impl OutputArgs {
    pub fn template(&self) -> Result<Option<Template>, Failure> {
        let Some(path) = &self.output else { return Ok(None) };
        let template = Template(path.clone());
        let is_folder = path.to_string_lossy().ends_with(std::path::is_separator)
            || self.directory.clone().unwrap_or_default().join(path).is_dir();
        if is_folder && !template.is_stdout() {
            return Err(Failure::unwritable(path, "it is a folder")
                .with_help("`-o` takes a file name, and `-d` a folder"));
        }
        if languages::by_extension(path).is_some() {
            return Err(Failure::unwritable(path, "that is the name of a source file")
                .with_help("`-o` takes the name of a picture"));
        }
        Ok(Some(template))
    }

    /// The format of every picture, unless that is left to the program's names.
    pub fn format(&self, implied: Option<Format>) -> Result<Option<Format>, Failure> {
        if implied.is_some() && self.format.is_some() && implied != self.format {
            return Err(Failure::new("`emit-svg` writes only SVG").with_help("use `gfxc run -f`"));
        }
        let asked = implied.or(self.format);
        let preferred = self.reveal.map(|_| Format::Gif).or(self.print.plot.then_some(Format::Svg));
        let fallback = preferred.unwrap_or(Format::Png);
        let format = match (&self.output, asked) {
            (None, _) => asked.or(preferred),
            (Some(path), _) => Some(match (format_of(path), asked) {
                // Browsers expect an APNG to be called `.png`.
                (Some(Format::Png), Some(Format::Apng)) => Format::Apng,
                (Some(named), Some(asked)) if named != asked => {
                    let why = format!("a `.{}` file was asked for", asked.extension());
                    return Err(Failure::unwritable(path, why)
                        .with_help("the extension of `-o` must agree with `-f` and `emit-svg`"));
                }
                (None, None) if path.extension().is_some() => {
                    let known = extensions(|_| true);
                    return Err(Failure::unwritable(path, "its extension names no known format")
                        .with_help(format!("use one of {known}, or give `-f`")));
                }
                (named, _) => named.or(asked).unwrap_or(fallback),
            }),
        };
        if self.reveal.is_some() && !format.is_some_and(Format::is_animation) {
            let known = extensions(Format::is_animation);
            return Err(Failure::new("`--reveal` makes an animation")
                .with_help(format!("choose one of {known}, with `-f` or `-o`")));
        }
        Ok(format)
    }

    pub fn settings(&self, jobs: usize) -> Result<RenderSettings, Failure> {
        let Self { scale, background, quality, fps, reveal, plays, .. } = *self;
        let PrintArgs { paper, margin, dpi, plot, .. } = self.print;
        if margin.is_some() && paper.is_none() {
            return Err(Failure::new("`--margin` needs a page")
                .with_help("add one, such as `--paper a4` or `--paper 210x297mm`"));
        }
        let defaults = RenderSettings::default();
        let margin = margin.unwrap_or(defaults.margin);
        Ok(RenderSettings {
            scale,
            background,
            quality,
            fps,
            reveal,
            plays,
            paper,
            margin,
            dpi,
            plot,
            jobs,
            ..defaults
        })
    }
}
