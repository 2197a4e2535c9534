//! Shapes: the keys of a hash in order, and a table from each to its position.
//!
//! A *record*, which is a hash with a few short strings for keys, shares its shape with all that
//! have the same keys. Any other hash is a *dictionary*, with a shape of its own that grows with it.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::layout::{
    self, BODY, CellKind, ENTRY_WORDS, Field, IS_REMNANT, KEY_TAG, POSITION, TABLE, TABLE_SIZE,
};
use super::words::Words;
use super::{Elements, Fault, Handle, Heap, Value};

/// Of a shape: how many positions have been used, those of deleted keys included.
pub(super) const POSITIONS: Field = Field(3);
/// Of a shape: how many keys it has.
pub(super) const KEY_COUNT: Field = Field(4);
/// Of a shape: an array that starts with the key for each position.
pub(super) const KEYS: Field = Field(5);
/// Of a dictionary's shape: the array whose body has the values. It is 0 for a record's.
pub(super) const VALUES: Field = Field(6);
const SHAPE_WORDS: usize = 4;

pub(super) const MOST_RECORD_KEYS: usize = 16;
/// A program that has more at once is using data as keys, and sharing gains it nothing.
const MOST_SHARED_SHAPES: usize = 2_048;
/// The tag of an entry whose key has been deleted.
pub(super) const DELETED: usize = 0xff;

#[derive(Debug, Default)]
pub(super) struct Tables {
    /// The shapes of records, found by their keys. This keeps none of them alive.
    pub shared: HashTable<usize>,
    /// The shapes that native code names.
    pub pinned: Vec<usize>,
}

impl Heap {
    /// The shape of the records with these keys, for native code to make them. It lives for good.
    pub fn pin_shape(&mut self, keys: &[Value]) -> Result<Option<usize>, Fault> {
        let shape = self.shared_shape(keys.iter().copied())?;
        self.shapes.pinned.extend(shape);
        Ok(shape)
    }

    /// The shape of the records with these keys, unless they must be a dictionary's.
    #[inline]
    pub(super) fn shared_shape(
        &mut self,
        keys: impl ExactSizeIterator<Item = Value> + Clone,
    ) -> Result<Option<usize>, Fault> {
        let is_name = |key| matches!(key, Value::Str(string) if string.is_interned());
        if keys.len() > MOST_RECORD_KEYS || !keys.clone().all(is_name) {
            return Ok(None);
        }
        let digest = digest_of_names(keys.clone());
        let fits = |&shape: &usize| keys_of(&self.words, shape).iter().eq(keys.clone());
        match self.shapes.shared.find(digest, fits) {
            Some(&shape) => Ok(Some(shape)),
            None => self.add_shared_shape(&keys.collect::<Vec<_>>(), digest),
        }
    }

    fn add_shared_shape(&mut self, keys: &[Value], digest: u64) -> Result<Option<usize>, Fault> {
        let has_repeats = keys.iter().enumerate().any(|(index, key)| keys[..index].contains(key));
        if has_repeats || self.shapes.shared.len() >= MOST_SHARED_SHAPES {
            return Ok(None);
        }
        let list = self.new_array(keys)?.handle().map_or(0, Handle::cell);
        let shape = self.new_shape(list, 0, keys.len())?;
        let Self { shapes, words, .. } = self;
        shapes
            .shared
            .insert_unique(digest, shape, |&it| digest_of_names(keys_of(words, it).iter()));
        Ok(Some(shape))
    }

    /// A shape with the first `count` keys of an array, which are all different.
    pub(super) fn new_shape(
        &mut self,
        keys: usize,
        values: usize,
        count: usize,
    ) -> Result<usize, Fault> {
        // With room to spare, so that deleting and adding by turns doesn't rebuild it each time.
        let size = (if values == 0 { 2 * count } else { 3 * count }).next_power_of_two().max(4);
        let table = self.new_table(self.words.get(keys, BODY), count, size)?;
        let shape = self.allocate(CellKind::Shape, SHAPE_WORDS)?;
        self.words.set_all(shape, [(TABLE, table), (TABLE_SIZE, size), (IS_REMNANT, 0)]);
        self.words.set_all(
            shape,
            [(POSITIONS, count), (KEY_COUNT, count), (KEYS, keys), (VALUES, values)],
        );
        Ok(shape)
    }

    /// An equal shape, which takes over this one's table.
    pub(super) fn supersede_shape(&mut self, old: usize) -> Result<usize, Fault> {
        let new = self.allocate(CellKind::Shape, SHAPE_WORDS)?;
        self.words.0.copy_within(old..old + SHAPE_WORDS, new);
        self.words.set_all(old, [(TABLE, 0), (TABLE_SIZE, 0)]);
        Ok(new)
    }

    /// A table for the first `count` keys of a body, which must leave it at least half empty.
    pub(super) fn new_table(
        &mut self,
        keys: usize,
        count: usize,
        size: usize,
    ) -> Result<usize, Fault> {
        let table = self.allocate(CellKind::Raw, size * ENTRY_WORDS)?;
        self.words.0[table..table + size * ENTRY_WORDS].fill(0);
        (0..count).for_each(|position| {
            self.enter(table, size, self.words.load(keys, position), position)
        });
        Ok(table)
    }

    /// Adds a key to a table that lacks it, and has room.
    pub(super) fn enter(&mut self, table: usize, size: usize, key: Value, position: usize) {
        let mut entries = self.probes(table, size, key);
        if let Some(entry) = entries.find(|&entry| self.words.get(entry, KEY_TAG) == 0) {
            let (tag, payload) = key.to_parts();
            self.words.0[entry] = payload;
            self.words.set_all(entry, [(KEY_TAG, tag.into()), (POSITION, position)]);
        }
    }

    /// The entry for a key, in a shape that has a table.
    #[inline]
    pub(super) fn find_entry(&self, shape: usize, key: Value) -> Option<usize> {
        let (tag, payload) = key.to_parts();
        let entries =
            self.probes(self.words.get(shape, TABLE), self.words.get(shape, TABLE_SIZE), key);
        entries.take_while(|&entry| self.words.get(entry, KEY_TAG) != 0).find(|&entry| {
            let found = self.words.0[entry];
            self.words.get(entry, KEY_TAG) == usize::from(tag)
                && match (key, Value::from_parts(tag, found)) {
                    (Value::Str(x), Value::Str(y)) => self.same_text(x, y),
                    _ => found == payload,
                }
        })
    }

    #[inline]
    fn probes(&self, table: usize, size: usize, key: Value) -> impl Iterator<Item = usize> + use<> {
        let bits = match key {
            Value::Str(string) if !string.is_interned() => {
                FxBuildHasher.hash_one(self.text(string))
            }
            _ => key.to_parts().1,
        };
        let start = layout::digest(bits) as usize;
        (0..size).map(move |step| table + (start.wrapping_add(step) & (size - 1)) * ENTRY_WORDS)
    }
}

/// The key for each position.
pub(super) fn keys_of(words: &Words, shape: usize) -> Elements<'_> {
    words.elements(words.get(words.get(shape, KEYS), BODY), words.get(shape, POSITIONS))
}

#[inline]
fn digest_of_names(keys: impl Iterator<Item = Value>) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    keys.for_each(|key| hasher.write_u64(key.to_parts().1));
    hasher.finish()
}
