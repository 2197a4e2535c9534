//! How a canvas lies on paper.

use gfxc_ir::drawing::kurbo::{Affine, Rect, Size, Vec2};

/// The millimetres in an inch.
pub const INCH: f64 = 25.4;

/// A page with a picture on it, in millimetres from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    /// The size of the page.
    pub size: Size,
    /// Where the canvas lies.
    pub picture: Rect,
    /// The size of the canvas, in its own pixels.
    canvas: Size,
}

impl Page {
    /// A page that the canvas fills.
    pub fn filled(size: Size, canvas: (u32, u32)) -> Self {
        Self { size, picture: size.to_rect(), canvas: Size::new(canvas.0.into(), canvas.1.into()) }
    }

    /// A page with the canvas in its centre, as large as the margin allows.
    pub fn fitted(size: Size, margin: f64, canvas: (u32, u32)) -> Self {
        let Self { canvas, picture: whole, .. } = Self::filled(size, canvas);
        let room = whole.inset(-margin);
        let scale = (room.width() / canvas.width).min(room.height() / canvas.height);
        Self { size, picture: Rect::from_center_size(whole.center(), canvas * scale), canvas }
    }

    /// The millimetres in a canvas pixel.
    pub fn scale(&self) -> Vec2 {
        let Self { picture, canvas, .. } = self;
        Vec2::new(picture.width() / canvas.width, picture.height() / canvas.height)
    }

    /// From canvas pixels to millimetres on the page.
    pub fn transform(&self) -> Affine {
        let Vec2 { x, y } = self.scale();
        Affine::new([x, 0.0, 0.0, y, self.picture.x0, self.picture.y0])
    }

    /// The page in canvas pixels.
    pub fn view_box(&self) -> Rect {
        self.transform().inverse().transform_rect_bbox(self.size.to_rect())
    }

    /// The attributes that give an SVG this page, with canvas pixels as its units.
    pub fn svg_attributes(&self) -> [(&'static str, String); 4] {
        let view = self.view_box();
        // Adding zero turns -0 into 0.
        let numbers = [view.x0, view.y0, view.width(), view.height()].map(|it| it as f32 + 0.0);
        let is_stretched = !self.has_margins() && self.scale().x as f32 != self.scale().y as f32;
        [
            ("width", format!("{}mm", self.size.width as f32)),
            ("height", format!("{}mm", self.size.height as f32)),
            ("viewBox", numbers.map(|it| it.to_string()).join(" ")),
            ("preserveAspectRatio", if is_stretched { "none" } else { "xMidYMid" }.into()),
        ]
    }

    /// Whether some of the page lies outside the canvas.
    pub fn has_margins(&self) -> bool {
        self.picture != self.size.to_rect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_touches_two_margins_and_is_centred_between_the_others() {
        let page = Page::fitted(Size::new(100.0, 200.0), 10.0, (40, 20));
        assert_eq!(page.picture, Rect::new(10.0, 80.0, 90.0, 120.0));
        assert_eq!(page.view_box(), Rect::new(-5.0, -40.0, 45.0, 60.0));
    }
}
