//! The viewer's questions about the pictures of a run, which the driver answers by replaying it.

use gfxc_driver::inspect::{Drawing, Replay, explain, outlines, pick};
use gfxc_driver::{Format, Platform, RenderSettings};
use gfxc_ir::drawing::kurbo::Point;
use gfxc_ir::runtime::Control;
use gfxc_ir::source::{Sources, Span};
use serde::Deserialize;

use crate::Reply;
use crate::place::Position;
use crate::project::{MEMORY_LIMIT, Project};

/// Frames count from 0.
#[derive(Deserialize)]
#[serde(tag = "about", rename_all = "snake_case")]
pub enum Inquiry {
    /// The source that drew a pixel, or else a thin line within `reach` of it.
    Pixel { frame: usize, x: u16, y: u16, reach: u16 },
    /// The outlines of what the call at a caret drew.
    Caret { frame: usize, file: String, at: Position },
    /// The file of one frame, or for an animation that of the first `frames`.
    File { frame: usize, frames: usize, format: String },
}

pub struct Viewing {
    project: Project,
    platform: &'static dyn Platform,
    control: Control,
    /// The frame that was asked about last.
    traced: Option<(usize, Drawing)>,
}

impl Viewing {
    pub fn new(project: Project, platform: &'static dyn Platform) -> Self {
        Self { project, platform, control: Control::new(MEMORY_LIMIT), traced: None }
    }

    pub(crate) fn answer(&mut self, inquiry: Inquiry) -> Result<Reply, String> {
        let control = &self.control.clone();
        match inquiry {
            Inquiry::Pixel { frame, x, y, reach } => {
                let pixel = Point::new(x.into(), y.into());
                let hits = pick(
                    self.trace(frame)?,
                    &RenderSettings::default(),
                    pixel,
                    reach.into(),
                    control,
                );
                hits.map(Reply::of).map_err(explain)
            }
            Inquiry::Caret { frame, file, at } => {
                let drawing = self.trace(frame)?;
                let found = drawing.sources().iter().find(|(_, known)| known.name() == file);
                let caret = found.map(|(id, file)| Span::new(id, at.offset(file)..at.offset(file)));
                let shapes = caret.map_or(Ok(Vec::new()), |at| outlines(drawing, at, control));
                shapes.map(Reply::of).map_err(explain)
            }
            Inquiry::File { frame, frames, format } => {
                let format = Format::from_extension(&format).ok_or("there is no such format")?;
                self.traced = None;
                self.replay(|replay| replay.export(frame, frames, format)).map(Reply::file)
            }
        }
    }

    fn trace(&mut self, frame: usize) -> Result<&Drawing, String> {
        let kept = self.traced.take().filter(|(known, _)| *known == frame);
        let drawing = match kept {
            Some((_, drawing)) => drawing,
            None => self.replay(|replay| replay.trace(frame))?,
        };
        Ok(&self.traced.insert((frame, drawing)).1)
    }

    fn replay<T>(&self, work: impl FnOnce(Replay) -> Result<T, String>) -> Result<T, String> {
        let Self { project, platform, control, .. } = self;
        work(Replay {
            source: &project.program().map_err(|failure| failure.message)?,
            // The project's files never change.
            sources: &Sources::default(),
            resources: &project.resources(),
            input: &project.input,
            options: &project.run_options().map_err(|failure| failure.message)?,
            platform: *platform,
            control,
        })
    }
}
