//! The heap's memory, and the ways to read and write it.

use std::ops::Range;

use super::layout::Field;
use crate::runtime::Value;

#[derive(Debug)]
pub(super) struct Words(pub Vec<u64>);

impl Words {
    #[inline(always)]
    pub fn get(&self, cell: usize, field: Field) -> usize {
        bytemuck::cast_slice::<_, u32>(&self.0)[2 * cell + field.0] as usize
    }

    /// The heap has fewer than 2^32 words, and nothing in it is longer than that.
    #[inline(always)]
    pub fn set(&mut self, cell: usize, field: Field, value: usize) {
        bytemuck::cast_slice_mut(&mut self.0)[2 * cell + field.0] = value as u32;
    }

    #[inline(always)]
    pub fn set_all<const N: usize>(&mut self, cell: usize, fields: [(Field, usize); N]) {
        fields.into_iter().for_each(|(field, value)| self.set(cell, field, value));
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }

    #[inline(always)]
    pub fn load(&self, body: usize, position: usize) -> Value {
        Value::from_parts(self.bytes()[8 * body - 1 - position], self.0[body + position])
    }

    #[inline(always)]
    pub fn store(&mut self, body: usize, position: usize, value: Value) {
        (self.bytes_mut()[8 * body - 1 - position], self.0[body + position]) = value.to_parts();
    }

    /// Copies some values of one body to the start of another.
    pub fn copy_values(&mut self, from: usize, Range { start, end }: Range<usize>, to: usize) {
        self.0.copy_within(from + start..from + end, to);
        self.bytes_mut().copy_within(8 * from - end..8 * from - start, 8 * to - (end - start));
    }

    pub fn elements(&self, body: usize, length: usize) -> Elements<'_> {
        Elements { words: self, body, length }
    }
}

/// The elements of an array.
#[derive(Clone, Copy)]
pub struct Elements<'a> {
    words: &'a Words,
    body: usize,
    length: usize,
}

impl<'a> Elements<'a> {
    /// How many there are.
    pub fn len(self) -> usize {
        self.length
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.length == 0
    }

    /// One of them.
    #[inline]
    pub fn get(self, position: usize) -> Option<Value> {
        (position < self.length).then(|| self.words.load(self.body, position))
    }

    /// Each in turn.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone + 'a {
        (0..self.length).map(move |position| self.words.load(self.body, position))
    }

    /// A copy of them all.
    pub fn to_vec(self) -> Vec<Value> {
        self.iter().collect()
    }
}
