//! The warnings about what a program draws.

use std::collections::HashSet;

use gfxc_ir::diagnostic::{Code, Diagnostic};
use gfxc_ir::drawing::{Command, GlyphRun};
use gfxc_ir::source::Span;

use crate::output::{Format, info};
use crate::{RenderSettings, codes};

const MOST_OF_A_KIND: usize = 10;
const MOST_CHARACTERS_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Lints {
    is_revealing: bool,
    fps: f64,
    is_plotting: bool,
    warnings: Vec<Diagnostic>,
    /// The characters that the font lacks, of those seen so far.
    missing: HashSet<char>,
    first_frame: Option<(u32, u32)>,
}

impl Lints {
    pub fn new(settings: &RenderSettings) -> Self {
        Self {
            is_revealing: settings.reveal.is_some(),
            is_plotting: settings.plot,
            fps: settings.fps,
            ..Self::default()
        }
    }

    #[inline]
    pub fn command(&mut self, command: &Command, span: Span) {
        if !command.is_finite() {
            self.not_finite(span);
        }
        if let Command::Glyphs { run, .. } = command {
            self.text(run, span);
        }
        if self.is_plotting && matches!(command, Command::Image { .. } | Command::Bitmap { .. }) {
            self.not_plotted(span);
        }
    }

    pub fn start_animation(&mut self) {
        self.first_frame = None;
    }

    pub fn frame(&mut self, format: Format, size: (u32, u32), span: Span) {
        let Some(first) = self.first_frame else { return self.first_frame = Some(size) };
        let (fps, most) = (self.fps, info(format).most_fps);
        if fps > most && !self.is_revealing {
            self.once(codes::FRAME_RATE, |code| {
                let name = format.extension().to_uppercase();
                let message = format!("{name} plays at most {most} frames a second, not {fps}");
                Diagnostic::new(code, span, message)
                    .with_label("some frames are left out, so that the animation keeps its length")
                    .with_help(format!("`--fps {most}` or MP4 keeps every frame"))
            });
        }
        if self.is_revealing {
            self.once(codes::SEVERAL_REVEALED, |code| {
                Diagnostic::new(code, span, "`--reveal` shows only the last of several pictures")
                    .with_label("this is the second")
                    .with_help("leave `--reveal` out to make each picture a frame")
            });
        } else if size != first {
            self.once(codes::FRAME_SIZE, |code| {
                let [size, first] = [size, first].map(|(x, y)| format!("{x} x {y}"));
                let message = format!("a frame of {size} is in an animation of {first}");
                Diagnostic::new(code, span, message)
                    .with_label("this frame is cut or padded to the size of the first")
            });
        }
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    #[cold]
    fn not_finite(&mut self, span: Span) {
        if self.may_warn(codes::NOT_FINITE, span) {
            let message = "a shape has a number that is infinite or NaN";
            let warning = Diagnostic::new(codes::NOT_FINITE, span, message)
                .with_label("that part of it isn't drawn")
                .with_help("look for a division by zero, or the root of a negative number");
            self.warnings.push(warning);
        }
    }

    #[cold]
    fn not_plotted(&mut self, span: Span) {
        if self.may_warn(codes::NOT_PLOTTED, span) {
            let message = "a pen can't draw an image or a canvas of pixels";
            let warning = Diagnostic::new(codes::NOT_PLOTTED, span, message);
            self.warnings.push(warning.with_label("this is left out of the plot"));
        }
    }

    fn text(&mut self, run: &GlyphRun, span: Span) {
        let missing: Vec<_> =
            run.missing_characters().filter(|&it| self.missing.insert(it)).collect();
        if missing.is_empty() || !self.may_warn(codes::MISSING_GLYPH, span) {
            return;
        }
        let name = |&it: &char| format!("`{}` (U+{:04X})", it.escape_debug(), u32::from(it));
        let names: Vec<_> = missing.iter().take(MOST_CHARACTERS_NAMED).map(name).collect();
        let mut message = format!("the font lacks {}", names.join(", "));
        if missing.len() > names.len() {
            message += &format!(" and {} more", missing.len() - names.len());
        }
        let warning = Diagnostic::new(codes::MISSING_GLYPH, span, message);
        self.warnings.push(warning.with_label("a box is drawn instead"));
    }

    /// Each place gets one warning of a kind, however often it runs.
    fn may_warn(&self, code: Code, span: Span) -> bool {
        let mut alike = self.warnings.iter().filter(|warning| warning.code == code);
        alike.clone().count() < MOST_OF_A_KIND && alike.all(|warning| warning.span != span)
    }

    fn once(&mut self, code: Code, warning: impl FnOnce(Code) -> Diagnostic) {
        if self.warnings.iter().all(|warning| warning.code != code) {
            self.warnings.push(warning(code));
        }
    }
}
