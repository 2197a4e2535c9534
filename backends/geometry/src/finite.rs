//! What becomes of numbers that aren't finite.

use gfxc_ir::drawing::kurbo::{CubicBez, Line, PathEl, PathSeg, Point, QuadBez};

/// A step along the finite parts of a path.
pub(crate) enum Step {
    /// A subpath starts.
    Start(Point),
    /// The subpath goes on here, after something that wasn't finite.
    Resume(Point),
    Segment(PathSeg),
    /// The last segment led back to the start and closed the subpath.
    Close,
}

/// Walks a path, leaving out every segment that has a point that isn't finite.
pub(crate) fn walk<E>(
    path: &[PathEl],
    mut visit: impl FnMut(Step) -> Result<(), E>,
) -> Result<(), E> {
    let (mut start, mut current) = (None, None);
    for element in path {
        if let PathEl::MoveTo(_) = element {
            (start, current) = (None, None);
        }
        let Some(end) = element.end_point().or(start).filter(|end| end.is_finite()) else {
            current = None;
            continue;
        };
        let step = match (current.replace(end).filter(|_| element.is_finite()), *element) {
            (None, _) if start.is_some() => Step::Resume(end),
            (None, _) => Step::Start(*start.insert(end)),
            (Some(from), PathEl::QuadTo(a, _)) => Step::Segment(QuadBez::new(from, a, end).into()),
            (Some(from), PathEl::CurveTo(a, b, _)) => {
                Step::Segment(CubicBez::new(from, a, b, end).into())
            }
            (Some(from), _) => Step::Segment(Line::new(from, end).into()),
        };
        visit(step)?;
        if let PathEl::ClosePath = element {
            visit(Step::Close)?;
        }
    }
    Ok(())
}
