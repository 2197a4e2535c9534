//! Hashes: values in the order of insertion, and a [shape](super::shape) that finds them.
//!
//! Deleting gives a new hash, a *remnant*. Deleting from a remnant takes constant time, as appending
//! to an array does: the new one supersedes its table and its values, and leaves the deleted
//! value's position unset. The old one is rebuilt if it is used again.

use super::layout::{
    BODY, CellKind, HASH_HEADER, IS_REMNANT, KEY_TAG, POSITION, SHAPE, TABLE, TABLE_SIZE,
};
use super::shape::{DELETED, KEY_COUNT, KEYS, MOST_RECORD_KEYS, POSITIONS, VALUES, keys_of};
use super::{Elements, Fault, Handle, Heap, Value};
use crate::codes;
use crate::program::Kinds;

/// A hash's keys and values, in the order of insertion.
#[derive(Clone, Copy)]
pub struct Entries<'a> {
    keys: Elements<'a>,
    values: Elements<'a>,
}

impl<'a> Entries<'a> {
    /// One key and its value.
    pub fn get(self, position: usize) -> Option<[Value; 2]> {
        Some([self.keys.get(position)?, self.values.get(position)?])
    }

    /// Each key and its value.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = [Value; 2]> + ExactSizeIterator + 'a {
        self.keys.iter().zip(self.values.iter()).map(Into::into)
    }
}

impl Heap {
    /// A new hash, from keys and values in turn. A later entry replaces one with the same key.
    #[inline]
    pub fn new_hash(&mut self, entries: &[Value]) -> Result<Value, Fault> {
        let entries = entries.as_chunks().0;
        let Some(shape) = self.shared_shape(entries.iter().map(|&[key, _]| key))? else {
            let hash = self.new_dictionary(&[])?;
            entries.iter().try_for_each(|&[key, value]| self.hash_set(hash, key, value))?;
            return Ok(Value::Hash(hash));
        };
        let [cell, body] = self.allocate_with_body(CellKind::Hash, HASH_HEADER, entries.len())?;
        self.words.set_all(cell, [(BODY, body), (SHAPE, shape)]);
        entries
            .iter()
            .enumerate()
            .for_each(|(position, it)| self.words.store(body, position, it[1]));
        Ok(Value::Hash(Handle::new(cell)))
    }

    /// A hash's keys and values.
    pub fn hash_entries(&mut self, hash: Handle) -> Result<Entries<'_>, Fault> {
        let shape = self.usable_shape(hash)?;
        if self.words.get(shape, KEY_COUNT) < self.words.get(shape, POSITIONS) {
            self.rebuild(hash)?;
        }
        let keys = keys_of(&self.words, self.words.get(hash.cell(), SHAPE));
        Ok(Entries {
            keys,
            values: self.words.elements(self.words.get(hash.cell(), BODY), keys.len()),
        })
    }

    /// The value for the key at this position in the literal that made a hash.
    #[inline]
    pub fn field(&self, hash: Handle, position: usize) -> Value {
        self.words.load(self.words.get(hash.cell(), BODY), position)
    }

    /// Replaces a [`Self::field`].
    #[inline]
    pub fn set_field(&mut self, hash: Handle, position: usize, value: Value) {
        self.words.store(self.words.get(hash.cell(), BODY), position, value);
    }

    /// A new hash without a key.
    pub fn delete(&mut self, hash: Handle, key: Value) -> Result<Value, Fault> {
        let (entry, shape) = (self.entry(hash, key)?, self.words.get(hash.cell(), SHAPE));
        let count = self.words.get(shape, KEY_COUNT);
        let is_worth_taking =
            count > MOST_RECORD_KEYS && 2 * count > self.words.get(shape, POSITIONS);
        if self.words.get(shape, IS_REMNANT) == 0 || !is_worth_taking {
            let deleted = entry.map(|entry| self.words.get(entry, POSITION));
            let kept = self.copy_entries(hash, deleted)?;
            if kept.len() <= MOST_RECORD_KEYS {
                return self.new_hash(kept.as_flattened());
            }
            let remnant = self.new_dictionary(&kept)?;
            self.words.set(self.words.get(remnant.cell(), SHAPE), IS_REMNANT, 1);
            return Ok(Value::Hash(remnant));
        }
        let shape = self.supersede_shape(shape)?;
        let values = self.supersede(Handle::new(self.words.get(shape, VALUES)))?;
        self.words.set(shape, VALUES, values.cell());
        if let Some(entry) = entry {
            self.array_set(values, self.words.get(entry, POSITION), Value::Unset)?;
            self.words.set(entry, KEY_TAG, DELETED);
            self.words.set(shape, KEY_COUNT, count - 1);
        }
        self.hash_with(shape).map(Value::Hash)
    }

    pub(super) fn hash_len(&self, hash: Handle) -> usize {
        self.words.get(self.words.get(hash.cell(), SHAPE), KEY_COUNT)
    }

    /// The value for a key.
    #[inline]
    pub(in crate::runtime) fn hash_get(
        &mut self,
        hash: Handle,
        key: Value,
    ) -> Result<Option<Value>, Fault> {
        Ok(self.entry(hash, key)?.map(|entry| self.field(hash, self.words.get(entry, POSITION))))
    }

    /// Adds an entry, or replaces its value.
    #[inline]
    pub(in crate::runtime) fn hash_set(
        &mut self,
        hash: Handle,
        key: Value,
        value: Value,
    ) -> Result<(), Fault> {
        let (entry, shape) = (self.entry(hash, key)?, self.words.get(hash.cell(), SHAPE));
        match (entry.map(|entry| self.words.get(entry, POSITION)), self.words.get(shape, VALUES)) {
            (Some(position), 0) => {
                self.set_field(hash, position, value);
                Ok(())
            }
            (Some(position), values) => self.array_set(Handle::new(values), position, value),
            (None, 0) => self.add_to_record(hash, key, value),
            (None, _) => self.add_to_dictionary(hash, key, value),
        }
    }

    /// The entry for a key in a hash's table. It is an error if the value can't be a key.
    #[inline]
    fn entry(&mut self, hash: Handle, key: Value) -> Result<Option<usize>, Fault> {
        if !Kinds::KEY.contains(key.kind()) {
            let message = format!("{} cannot be a key", key.describe());
            return Err(Fault::new(codes::BAD_INDEX, message)
                .with_label("expected a bool, an int or a string as the key"));
        }
        let shape = self.usable_shape(hash)?;
        Ok(self.find_entry(shape, key))
    }

    #[inline]
    fn usable_shape(&mut self, hash: Handle) -> Result<usize, Fault> {
        if self.words.get(self.words.get(hash.cell(), SHAPE), TABLE_SIZE) == 0 {
            self.rebuild(hash)?;
        }
        Ok(self.words.get(hash.cell(), SHAPE))
    }

    fn add_to_record(&mut self, hash: Handle, key: Value, value: Value) -> Result<(), Fault> {
        let old = keys_of(&self.words, self.words.get(hash.cell(), SHAPE));
        let (mut keys, count) = ([key; MOST_RECORD_KEYS + 1], old.len());
        keys.iter_mut().zip(old.iter()).for_each(|(slot, key)| *slot = key);
        let Some(shape) = self.shared_shape(keys[..=count].iter().copied())? else {
            self.rebuild(hash)?;
            return self.add_to_dictionary(hash, key, value);
        };
        let body = self.copy_body(self.words.get(hash.cell(), BODY), 0..count, count + 1)?;
        self.words.store(body, count, value);
        self.words.set_all(hash.cell(), [(BODY, body), (SHAPE, shape)]);
        Ok(())
    }

    fn add_to_dictionary(&mut self, hash: Handle, key: Value, value: Value) -> Result<(), Fault> {
        let mut shape = self.words.get(hash.cell(), SHAPE);
        if 2 * self.words.get(shape, POSITIONS) >= self.words.get(shape, TABLE_SIZE)
            && self.words.get(shape, KEY_COUNT) < self.words.get(shape, POSITIONS)
        {
            self.rebuild(hash)?;
            shape = self.words.get(hash.cell(), SHAPE);
        }
        let [keys, values] = [KEYS, VALUES].map(|field| Handle::new(self.words.get(shape, field)));
        let (position, size) =
            (self.words.get(shape, POSITIONS), self.words.get(shape, TABLE_SIZE));
        // Running out of memory must leave the hash as it was, since a REPL goes on.
        [keys, values].into_iter().try_for_each(|array| self.make_room(array))?;
        self.words.set(hash.cell(), BODY, self.words.get(values.cell(), BODY));
        if 2 * position >= size {
            let table = self.new_table(self.words.get(keys.cell(), BODY), position, 2 * size)?;
            self.words.set_all(shape, [(TABLE, table), (TABLE_SIZE, 2 * size)]);
        }
        self.push(keys, key);
        self.push(values, value);
        self.enter(self.words.get(shape, TABLE), self.words.get(shape, TABLE_SIZE), key, position);
        let count = self.words.get(shape, KEY_COUNT);
        self.words.set_all(shape, [(POSITIONS, position + 1), (KEY_COUNT, count + 1)]);
        Ok(())
    }

    /// Makes a hash a dictionary that shares nothing, and has no unset positions.
    #[cold]
    fn rebuild(&mut self, hash: Handle) -> Result<(), Fault> {
        let entries = self.copy_entries(hash, None)?;
        let rebuilt = self.new_dictionary(&entries)?.cell();
        let is_remnant = self.words.get(self.words.get(hash.cell(), SHAPE), IS_REMNANT);
        self.words.set(self.words.get(rebuilt, SHAPE), IS_REMNANT, is_remnant);
        self.words.0[hash.cell()] = self.words.0[rebuilt];
        Ok(())
    }

    /// The entries of any hash, less the one at a position.
    fn copy_entries(
        &mut self,
        hash: Handle,
        except: Option<usize>,
    ) -> Result<Vec<[Value; 2]>, Fault> {
        let shape = self.words.get(hash.cell(), SHAPE);
        let body = match self.words.get(shape, VALUES) {
            0 => self.words.get(hash.cell(), BODY),
            values => self.storage(Handle::new(values))?,
        };
        let keys = keys_of(&self.words, shape).iter().enumerate();
        let entries = keys.filter(|&(position, _)| Some(position) != except);
        let entries = entries.map(|(position, key)| [key, self.words.load(body, position)]);
        Ok(entries.filter(|&[_, value]| value != Value::Unset).collect())
    }

    /// From valid keys that are all different.
    fn new_dictionary(&mut self, entries: &[[Value; 2]]) -> Result<Handle, Fault> {
        let mut column = |side: usize| {
            let array = self.copy_array(0, 0..0, entries.len() + 4)?;
            entries.iter().for_each(|entry| self.push(array, entry[side]));
            Ok::<_, Fault>(array.cell())
        };
        let (keys, values) = (column(0)?, column(1)?);
        let shape = self.new_shape(keys, values, entries.len())?;
        self.hash_with(shape)
    }

    fn hash_with(&mut self, dictionary_shape: usize) -> Result<Handle, Fault> {
        let cell = self.allocate(CellKind::Hash, HASH_HEADER)?;
        let body = self.words.get(self.words.get(dictionary_shape, VALUES), BODY);
        self.words.set_all(cell, [(BODY, body), (SHAPE, dictionary_shape)]);
        Ok(Handle::new(cell))
    }
}
