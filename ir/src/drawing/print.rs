//! Commands as text, one to a line. Whatever has its default value is left out.

use std::fmt::{Display, Formatter, Result};

use kurbo::{BezPath, PathEl};

use super::{
    BlendMode, Cap, Color, Command, Compositing, FillRule, GradientShape, Join, Paint, PictureName,
    StrokeStyle,
};

impl Display for Command {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Canvas { width, height } => write!(f, "canvas {width}x{height}"),
            Self::Clear { color } => write!(f, "clear {color}"),
            Self::Fill { path, rule, paint, .. } => write!(f, "fill {paint}{}", Area(path, *rule)),
            Self::Stroke { path, style, paint, .. } => {
                write!(f, "stroke {paint} {style}{}", Area(path, FillRule::NonZero))
            }
            Self::Segment { from, to, color, width } => {
                write!(f, "segment {color} width {width} {from} {to}")
            }
            Self::Glyphs { run, paint, .. } => {
                write!(f, "text {paint} {:?} matrix {:?}", run.text, run.transform.as_coeffs())
            }
            Self::Image { image, transform, smooth, .. } => {
                let (width, height) = (image.width, image.height);
                let crisp = if *smooth { "" } else { " crisp" };
                write!(f, "image {width}x{height}{crisp} matrix {:?}", transform.as_coeffs())
            }
            Self::Bitmap { x, y, image } => {
                write!(f, "bitmap {}x{} ({x}, {y})", image.width, image.height)
            }
            Self::Pixel { x, y, color } => write!(f, "pixel {color} ({x}, {y})"),
            Self::PixelLine { from, to, color } => write!(f, "pixel-line {color} {from} {to}"),
            Self::Output { name: PictureName::Unnamed } => f.write_str("output"),
            Self::Output { name: PictureName::Numbered } => f.write_str("output numbered"),
            Self::Output { name: PictureName::File(name) } => write!(f, "output {name:?}"),
        }?;
        let Compositing { opacity, blend, clip, layer } = self.compositing();
        if *opacity != 1.0 {
            write!(f, " opacity {opacity}")?;
        }
        if *blend != BlendMode::Normal {
            write!(f, " blend {}", blend.name())?;
        }
        for clip in clip.iter().flat_map(|clip| clip.chain()) {
            write!(f, " clip{}", Area(clip.path(), clip.rule()))?;
        }
        layer.iter().try_for_each(|name| write!(f, " layer {name:?}"))
    }
}

impl Display for Color {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "#{:08x}", self.to_pixel().swap_bytes())
    }
}

impl Display for Paint {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let gradient = match self {
            Self::Color(color) => return color.fmt(f),
            Self::Gradient(gradient) => gradient,
        };
        match gradient.shape {
            GradientShape::Linear { from, to } => write!(f, "linear({from} {to}"),
            GradientShape::Radial { center, radius } => write!(f, "radial({center} {radius}"),
        }?;
        gradient.stops().iter().try_for_each(|it| write!(f, " {} {}", it.offset, it.color))?;
        write!(f, " matrix {:?})", gradient.transform.as_coeffs())
    }
}

impl Display for StrokeStyle {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "width {}", self.width)?;
        match self.cap {
            Cap::Round => {}
            Cap::Butt => f.write_str(" cap butt")?,
            Cap::Square => f.write_str(" cap square")?,
        }
        match self.join {
            Join::Round => {}
            Join::Miter => write!(f, " join miter {}", self.miter_limit)?,
            Join::Bevel => f.write_str(" join bevel")?,
        }
        let Some(dash) = &self.dash else { return Ok(()) };
        write!(f, " dashes {:?}", dash.lengths)?;
        if dash.offset == 0.0 { Ok(()) } else { write!(f, " offset {}", dash.offset) }
    }
}

struct Area<'a>(&'a BezPath, FillRule);

impl Display for Area<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if self.1 == FillRule::EvenOdd {
            f.write_str(" evenodd")?;
        }
        self.0.iter().try_for_each(|element| match element {
            PathEl::MoveTo(to) => write!(f, " move {to}"),
            PathEl::LineTo(to) => write!(f, " line {to}"),
            PathEl::QuadTo(control, to) => write!(f, " quad {control} {to}"),
            PathEl::CurveTo(first, second, to) => write!(f, " cubic {first} {second} {to}"),
            PathEl::ClosePath => f.write_str(" close"),
        })
    }
}
