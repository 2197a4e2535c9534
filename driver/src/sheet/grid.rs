//! Lays out and draws a sheet.

use std::sync::Arc;

use gfxc_geometry::over;
use gfxc_ir::drawing::kurbo::{Affine, Point, Rect, Shape, Size, Vec2};
use gfxc_ir::drawing::{Color, Command, GlyphRun, Image, PictureName};
use gfxc_ir::runtime::{Control, Stop};
use gfxc_text::{FontId, Library};

/// The size of the labels, as a share of a picture's longer side, and in pixels at least.
const TYPE_SHARE: f64 = 1.0 / 16.0;
const SMALLEST_TYPE: f64 = 12.0;
const FRAME: Color = Color::new(128, 128, 128, 96);

/// One seed's place on the sheet.
pub(super) struct Cell {
    pub seed: u64,
    pub picture: Option<Arc<Image>>,
    pub has_failed: bool,
}

impl Cell {
    /// Its label, and the width of that in ems.
    fn label(&self, fonts: &mut Library, control: &Control) -> Result<(GlyphRun, f64), Stop> {
        let text = format!("{}{}", self.seed, if self.has_failed { " failed" } else { "" });
        let layout = fonts.layout(&text, FontId::MONO, control)?;
        let width = layout.lines[0].width;
        Ok((GlyphRun { text, glyphs: layout.glyphs, transform: Affine::IDENTITY }, width))
    }
}

/// The columns of the smallest square that holds so many cells.
pub(super) fn columns(cells: usize) -> usize {
    cells.saturating_sub(1).isqrt() + 1
}

/// The colour of the sheet itself.
pub(super) fn ground(background: Option<Color>) -> Color {
    background.unwrap_or(Color::WHITE)
}

/// The commands for a whole sheet, or none if it has no picture. Pictures lie on whole pixels.
pub(super) fn draw(
    cells: &[Cell],
    background: Option<Color>,
    control: &Control,
) -> Result<Vec<Command>, Stop> {
    let size_of = |image: &Image| Size::new(image.width.into(), image.height.into());
    let pictures = cells.iter().filter_map(|cell| cell.picture.as_deref());
    let Some(largest) = pictures.map(size_of).reduce(Size::max) else { return Ok(Vec::new()) };
    let em = (largest.max_side() * TYPE_SHARE).max(SMALLEST_TYPE).round();
    let mut fonts = Library::default();
    let labels = cells.iter().map(|cell| cell.label(&mut fonts, control));
    let labels = labels.collect::<Result<Vec<_>, _>>()?;
    let width = labels.iter().map(|(_, ems)| ems * em).fold(largest.width, f64::max).ceil();
    // A gap of one em goes round the pictures, and a label takes another.
    let pitch = Vec2::new(width + em, largest.height + 2.0 * em);
    let columns = columns(cells.len());
    let corner = |column: usize, row: usize| {
        Point::new(em + column as f64 * pitch.x, em + row as f64 * pitch.y)
    };
    let end = corner(columns, cells.len().div_ceil(columns));
    let mut commands = vec![Command::Canvas { width: end.x as u32, height: end.y as u32 }];
    let ink = contrasting(ground(background));
    for (place, (cell, (label, ems))) in cells.iter().zip(labels).enumerate() {
        let room = Rect::from_origin_size(
            corner(place % columns, place / columns),
            (width, largest.height),
        );
        if let Some(image) = &cell.picture {
            let size = size_of(image);
            let origin = (room.center() - size.to_vec2() / 2.0).floor();
            commands.push(frame(Rect::from_origin_size(origin, size)));
            let (image, transform) = (image.clone(), Affine::translate(origin.to_vec2()));
            commands.push(Command::image(image, transform));
        }
        let start = Vec2::new(room.center().x - ems * em / 2.0, room.y1 + 1.2 * em);
        let run = GlyphRun { transform: Affine::translate(start) * Affine::scale(em), ..label };
        commands.push(Command::Glyphs { run: Arc::new(run), paint: ink.into(), compositing: None });
    }
    commands.push(Command::Output { name: PictureName::Unnamed });
    Ok(commands)
}

/// A line just outside a picture, which shows its extent where it has the sheet's colour.
fn frame(picture: Rect) -> Command {
    let mut path = picture.inflate(1.0, 1.0).to_path(0.0);
    path.extend(picture.to_path(0.0).reverse_subpaths());
    Command::fill(path, FRAME)
}

/// Black or white, whichever is easier to read on a colour.
fn contrasting(ground: Color) -> Color {
    let [red, green, blue, _] = over(ground, Color::WHITE).channels();
    if 0.3 * red + 0.59 * green + 0.11 * blue < 0.5 { Color::WHITE } else { Color::BLACK }
}
