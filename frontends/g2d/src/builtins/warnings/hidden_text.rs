//! Text in the colour of what lies under it, usually because it takes the stroke colour.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::kurbo::{PathEl, Rect, Shape};
use gfxc_ir::drawing::{BlendMode, Color, Command, Compositing, Paint};
use gfxc_ir::source::Span;

use super::opaque_color;
use crate::codes;

/// Only the first commands of a run are examined, so a long one pays nothing.
const MOST_EXAMINED: usize = 500;
/// Black, which text has by default, can't be read on a colour that is darker than this.
const DARK: Color = Color::new(52, 52, 52, u8::MAX);

#[derive(Default)]
pub struct HiddenText {
    /// The paint that last covered the whole canvas.
    background: Option<Paint>,
    /// The bounds of what has been examined since then.
    marks: Vec<Rect>,
    examined: usize,
    suspect: Option<(Span, Color)>,
    /// Whether the suspect has since been painted in another colour, as in a fade.
    is_deliberate: bool,
}

impl HiddenText {
    pub fn start_on(&mut self, background: &Paint) {
        self.background = Some(background.clone());
        self.marks.clear();
    }

    #[inline]
    pub fn painted(&mut self, command: &Command, canvas: Rect, fill_is_unused: bool, span: Span) {
        if let Command::Glyphs { .. } = command {
            self.judge(command, fill_is_unused, span);
        } else if self.examined < MOST_EXAMINED {
            self.examine(command, canvas);
        }
    }

    fn examine(&mut self, command: &Command, canvas: Rect) {
        self.examined += 1;
        let Some(bounds) = command.bounds() else { return };
        match command {
            Command::Fill { path, paint, compositing: None, .. }
                if bounds.contains_rect(canvas)
                    && matches!(path.elements(), [_, _, _, _, PathEl::ClosePath])
                    && path.area().abs() >= 0.999 * bounds.area() =>
            {
                self.start_on(paint);
            }
            _ => self.marks.push(bounds),
        }
    }

    fn judge(&mut self, text: &Command, fill_is_unused: bool, span: Span) {
        let color = text.paint().as_ref().and_then(opaque_color);
        if let Some((first_span, first_color)) = self.suspect {
            self.is_deliberate |= span == first_span && color != Some(first_color);
            return;
        }
        let Some((color, background)) = color.zip(self.background.as_ref()) else { return };
        let Compositing { blend, .. } = text.compositing();
        if *blend != BlendMode::Normal || !is_lost(color, background) {
            return;
        }
        let Some(bounds) = text.bounds() else { return };
        // Setting the fill just before is evidence enough, unless the text has a panel behind it.
        let is_hidden = if fill_is_unused {
            !self.marks.iter().any(|mark| mark.contains_rect(bounds))
        } else {
            self.examined < MOST_EXAMINED && !self.marks.iter().any(|mark| mark.overlaps(bounds))
        };
        self.suspect = is_hidden.then_some((span, color));
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        let (span, _) = self.suspect.filter(|_| !self.is_deliberate)?;
        let warning = Diagnostic::new(codes::HIDDEN_TEXT, span, "this text can't be seen")
            .with_label("its colour is lost against the background")
            .with_help("text takes the colour that `strokeColor` sets, not `fillColor`'s");
        Some(warning)
    }
}

fn is_lost(text: Color, background: &Paint) -> bool {
    let hides = |under: Color| {
        under == text
            || text == Color::BLACK && under.alpha == u8::MAX && luminance(under) < luminance(DARK)
    };
    match background {
        Paint::Color(color) => hides(*color),
        Paint::Gradient(gradient) => gradient.stops().iter().all(|stop| hides(stop.color)),
    }
}

/// In no particular unit, and with a square for sRGB's curve.
fn luminance(Color { red, green, blue, .. }: Color) -> u32 {
    21 * u32::from(red).pow(2) + 72 * u32::from(green).pow(2) + 7 * u32::from(blue).pow(2)
}
