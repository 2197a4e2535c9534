//! Hashes: a list of entries in insertion order, with an index once it is too long to search.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Detail, Fault, Handle, Heap, Value};
use crate::codes;

const LONGEST_UNINDEXED: usize = 8;

impl Heap {
    /// A new hash, from keys and values in turn. A later entry replaces one with the same key.
    pub fn new_hash(&mut self, entries: &[Value]) -> Result<Value, Fault> {
        let (hash, _) = self.allocate(Detail::Hash(None), &[], entries.len())?;
        for &[key, value] in entries.as_chunks().0 {
            self.hash_set(hash, key, value)?;
        }
        Ok(Value::Hash(hash))
    }

    /// [`Self::new_hash`] for entries whose keys are known to be valid and all different.
    #[inline]
    pub fn new_record(&mut self, entries: &[Value]) -> Result<Value, Fault> {
        if entries.len() > 2 * LONGEST_UNINDEXED {
            return self.new_hash(entries);
        }
        let (hash, object) = self.allocate(Detail::Hash(None), entries, entries.len())?;
        object.length /= 2;
        Ok(Value::Hash(hash))
    }

    /// A hash's keys and values, in insertion order.
    #[inline]
    pub fn hash_entries(&self, hash: Handle) -> &[[Value; 2]] {
        self.objects[hash.index()].values.as_chunks().0
    }

    /// The value for a key.
    #[inline]
    pub(in crate::runtime) fn hash_get(
        &self,
        hash: Handle,
        key: Value,
    ) -> Result<Option<Value>, Fault> {
        Ok(self.hash_position(hash, key)?.map(|position| self.hash_entries(hash)[position][1]))
    }

    /// The position of a key among the entries. It is an error if the value can't be a key.
    pub fn hash_position(&self, hash: Handle, key: Value) -> Result<Option<usize>, Fault> {
        if !matches!(key, Value::Bool(_) | Value::Int(_) | Value::Str(_)) {
            return Err(Fault::new(
                codes::BAD_INDEX,
                format!("{} cannot be a key", key.describe()),
            )
            .with_label("expected a bool, an int or a string as the key"));
        }
        let entries = self.hash_entries(hash);
        Ok(match &self.objects[hash.index()].detail {
            Detail::Hash(Some(index)) => {
                let matches = |&position: &u32| self.same_key(entries[position as usize][0], key);
                index.find(self.digest(key), matches).map(|&position| position as usize)
            }
            _ => entries.iter().position(|entry| self.same_key(entry[0], key)),
        })
    }

    /// Adds an entry, or replaces its value.
    pub(in crate::runtime) fn hash_set(
        &mut self,
        hash: Handle,
        key: Value,
        value: Value,
    ) -> Result<(), Fault> {
        if let Some(position) = self.hash_position(hash, key)? {
            self.objects[hash.index()].values[2 * position + 1] = value;
            return Ok(());
        }
        self.hash_add(hash, key, value)
    }

    /// Adds an entry for a valid key that the hash doesn't have.
    #[inline]
    pub fn hash_add(&mut self, hash: Handle, key: Value, value: Value) -> Result<(), Fault> {
        let length = self.checked_length(self.len(hash) + 1)?;
        let values = &self.objects[hash.index()].values;
        if values.capacity() - values.len() < 2 {
            self.account(size_of_val(values.as_slice()).max(4 * size_of::<Value>()))?;
        }
        let object = &mut self.objects[hash.index()];
        object.values.extend([key, value]);
        object.length = length;
        object.publish();
        if length as usize > LONGEST_UNINDEXED { self.extend_index(hash) } else { Ok(()) }
    }

    /// Indexes the entries that aren't yet.
    fn extend_index(&mut self, hash: Handle) -> Result<(), Fault> {
        let mut index: Box<HashTable<u32>> = match &mut self.objects[hash.index()].detail {
            Detail::Hash(index) => index.take().unwrap_or_default(),
            _ => Box::default(),
        };
        let before = index.allocation_size();
        let digest = |&position: &u32| self.digest(self.hash_entries(hash)[position as usize][0]);
        for position in index.len() as u32..self.len(hash) as u32 {
            index.insert_unique(digest(&position), position, digest);
        }
        let growth = index.allocation_size() - before;
        self.objects[hash.index()].detail = Detail::Hash(Some(index));
        self.account(growth)
    }

    #[inline]
    fn same_key(&self, left: Value, right: Value) -> bool {
        match (left, right) {
            (Value::Str(x), Value::Str(y)) => self.same_text(x, y),
            _ => left == right,
        }
    }

    #[inline]
    fn digest(&self, key: Value) -> u64 {
        match key {
            Value::Str(string) => FxBuildHasher.hash_one(self.string_digest(string)),
            Value::Int(value) => FxBuildHasher.hash_one(value),
            _ => key.is_truthy().into(),
        }
    }
}
