//! The causes of a blank or wrong picture that show only when the program runs. Each is reported
//! once, at the end, when the whole run has shown that it is very probably a mistake.

mod blank;
mod channels;
mod hidden_text;

use blank::BlankPicture;
use channels::WrappedChannels;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::kurbo::{Rect, Vec2};
use gfxc_ir::drawing::{Color, Command, GlyphRun, Paint};
use gfxc_ir::source::Span;
use hidden_text::HiddenText;

use crate::codes;

/// Anchors this large are taken for a width and a height.
const LEAST_SIZE: f64 = 8.0;

/// What a run has shown so far.
#[derive(Default)]
pub struct Warnings {
    pub channels: WrappedChannels,
    /// Whether the last colour to be set was the fill's, and nothing has been filled since.
    pub fill_is_unused: bool,
    pub blank: BlankPicture,
    hidden_text: HiddenText,
    sized_image: Option<Span>,
    missing_outline: Option<(char, Span)>,
}

impl Warnings {
    /// Takes a shape, a text or an image that is about to be painted.
    #[inline]
    pub fn painted(&mut self, command: &Command, canvas: Rect, span: Span) {
        self.blank.painted(command, canvas, span);
        self.hidden_text.painted(command, canvas, self.fill_is_unused, span);
    }

    /// Takes the replacement of every pixel by a call of the built-in `name`.
    pub fn wiped(&mut self, name: &'static str, background: &Paint, span: Span) {
        self.blank.wiped(name, opaque_color(background), span);
        self.hidden_text.start_on(background);
    }

    /// Takes the output of a picture.
    pub fn output(&mut self) {
        self.blank.output();
    }

    /// Takes an image that is placed by anchors.
    pub fn anchored_image(&mut self, command: &Command, anchor: Vec2, canvas: Rect, span: Span) {
        if anchor.x >= LEAST_SIZE && anchor.y >= LEAST_SIZE && !touches(command, canvas) {
            self.sized_image.get_or_insert(span);
        }
    }

    /// Takes text that becomes part of a path, where the renderer can't tell that it has boxes.
    pub fn outlined_text(&mut self, run: &GlyphRun, span: Span) {
        self.missing_outline =
            self.missing_outline.or_else(|| Some((run.missing_characters().next()?, span)));
    }

    /// The warnings, once the run is over.
    pub fn finish(self) -> impl Iterator<Item = Diagnostic> {
        let out_of_sight = self.sized_image.map(sized_image).or_else(|| self.blank.warning());
        let missing = self.missing_outline.map(missing_outline);
        [self.channels.warning(), self.hidden_text.warning(), out_of_sight, missing]
            .into_iter()
            .flatten()
    }
}

fn touches(command: &Command, area: Rect) -> bool {
    command.bounds().is_some_and(|bounds| !bounds.intersect(area).is_zero_area())
}

fn opaque_color(paint: &Paint) -> Option<Color> {
    match *paint {
        Paint::Color(color @ Color { alpha: u8::MAX, .. }) => Some(color),
        _ => None,
    }
}

fn sized_image(span: Span) -> Diagnostic {
    Diagnostic::new(codes::ANCHORS_AS_SIZE, span, "these anchors put the image off the canvas")
        .with_label("the last two numbers are anchors from 0 to 1, not a size")
        .with_help("`imageRect(image, x, y, w, h)` paints an image at a size")
}

fn missing_outline((character, span): (char, Span)) -> Diagnostic {
    let (shown, number) = (character.escape_debug(), u32::from(character));
    let message = format!("the font lacks `{shown}` (U+{number:04X})");
    Diagnostic::new(codes::MISSING_OUTLINE, span, message).with_label("a box is added instead")
}
