//! The stack of transforms.

use gfxc_ir::drawing::kurbo::Vec2;
use gfxc_ir::runtime::{Charge, Fault};

#[derive(Clone, Copy, Debug)]
pub enum Transform {
    Translate(Vec2),
    Rotate(f64),
    Scale(Vec2),
}

impl Transform {
    fn apply(self, point: Vec2) -> Vec2 {
        match self {
            Self::Translate(offset) => point + offset,
            Self::Rotate(angle) => {
                let (sin, cos) = libm::sincos(angle);
                Vec2::new(point.x * cos - point.y * sin, point.x * sin + point.y * cos)
            }
            Self::Scale(factors) => Vec2::new(point.x * factors.x, point.y * factors.y),
        }
    }

    /// This and then `next` as one transform, if they are of one kind.
    fn merge(self, next: Self) -> Option<Self> {
        match (self, next) {
            (Self::Translate(offset), Self::Translate(_)) => {
                Some(Self::Translate(next.apply(offset)))
            }
            (Self::Rotate(first), Self::Rotate(second)) => Some(Self::Rotate(first + second)),
            (Self::Scale(factors), Self::Scale(_)) => Some(Self::Scale(next.apply(factors))),
            _ => None,
        }
    }
}

/// Only the point 0,0 is ever transformed, so each entry keeps where the stack up to it takes that
/// point, and no operation looks deeper than the top two.
#[derive(Default)]
pub struct Transforms {
    entries: Vec<Entry>,
}

struct Entry {
    transform: Transform,
    origin: Vec2,
}

impl Transforms {
    /// Where the whole stack takes the point 0,0.
    pub fn origin(&self) -> Vec2 {
        self.entries.last().map_or(Vec2::ZERO, |top| top.origin)
    }

    pub fn push(&mut self, mut transform: Transform, memory: &mut Charge) -> Result<(), Fault> {
        if let Some(merged) = self.entries.last().and_then(|top| top.transform.merge(transform)) {
            transform = merged;
            self.pop();
        } else if self.entries.len() == self.entries.capacity() {
            let more = self.entries.len().max(16);
            memory.set(memory.bytes() + more * size_of::<Entry>())?;
            self.entries.reserve_exact(more);
        }
        self.entries.push(Entry { transform, origin: transform.apply(self.origin()) });
        Ok(())
    }

    pub fn pop(&mut self) {
        self.entries.pop();
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }
}

#[cfg(test)]
mod tests {
    use gfxc_ir::runtime::Control;

    use super::Transform::*;
    use super::*;

    #[test]
    fn transforms_of_one_kind_merge_and_pop_as_one() {
        let (mut stack, mut memory) = (Transforms::default(), Control::default().charge());
        let pushes =
            [Translate((1.0, 2.0).into()), Scale((2.0, 3.0).into()), Scale((5.0, 7.0).into())];
        pushes.into_iter().for_each(|each| stack.push(each, &mut memory).unwrap());
        assert_eq!(stack.origin(), Vec2::new(10.0, 42.0));
        stack.pop();
        assert_eq!(stack.origin(), Vec2::new(1.0, 2.0));
    }

    #[test]
    fn growth_stops_at_the_memory_limit() {
        let (mut stack, mut memory) = (Transforms::default(), Control::new(10_000).charge());
        let mut pushes = [Rotate(1.0), Translate(Vec2::ZERO)].into_iter().cycle().take(1_000);
        assert!(pushes.try_for_each(|each| stack.push(each, &mut memory)).is_err());
    }
}
