//! Strings. A string that extends another shares its text, so `s = s + x` in a loop is linear.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Detail, Fault, Handle, Heap, Value};

/// A shorter string is copied: sharing would gain little, and might keep a long text alive.
const SHORTEST_SHARED: usize = 64;

/// What makes indexing strings quick. It roots nothing, so a collection empties it.
#[derive(Debug, Default)]
pub(super) struct Cache {
    cursor: Cursor,
    /// The strings of one character that indexing has given.
    characters: FxHashMap<char, Value>,
}

/// The last character that was indexed, from which a walk through a string goes on.
#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    string: Option<Handle>,
    character: usize,
    byte: usize,
}

impl Heap {
    /// A new string.
    pub fn new_str(&mut self, text: String) -> Result<Value, Fault> {
        self.account(text.capacity())?;
        let (characters, bytes) = (text.chars().count(), text.len());
        self.allocate_string(Detail::Text(text), characters, bytes)
    }

    /// A string's text.
    #[inline]
    pub fn str(&self, string: Handle) -> &str {
        &self.whole_text(self.owner(string))[..self.objects[string.index()].word as usize]
    }

    /// Whether two strings have the same text. For short ones that differ, it reads neither.
    #[inline]
    pub(in crate::runtime) fn same_text(&self, left: Handle, right: Handle) -> bool {
        let summary = |string: Handle| {
            let object = &self.objects[string.index()];
            (object.word, object.readable)
        };
        left == right || summary(left) == summary(right) && self.str(left) == self.str(right)
    }

    #[inline]
    pub(super) fn string_digest(&self, string: Handle) -> u32 {
        let object = &self.objects[string.index()];
        let is_short = (object.word as usize) < SHORTEST_SHARED;
        if is_short { object.readable } else { digest_of(self.str(string)) }
    }

    pub(in crate::runtime) fn concatenate(
        &mut self,
        left: Handle,
        right: Handle,
    ) -> Result<Value, Fault> {
        let (left_bytes, right_bytes) = (self.str(left).len(), self.str(right).len());
        let (characters, bytes) = (self.len(left) + self.len(right), left_bytes + right_bytes);
        let owner = self.owner(left);
        self.checked_length(bytes)?;
        if left_bytes < SHORTEST_SHARED || self.whole_text(owner).len() != left_bytes {
            self.account(bytes)?;
            let text = [self.str(left), self.str(right)].concat();
            return self.allocate_string(Detail::Text(text), characters, bytes);
        }
        self.account(2 * right_bytes)?;
        let addition = self.str(right).to_owned();
        if let Detail::Text(text) = &mut self.objects[owner.index()].detail {
            text.push_str(&addition);
        }
        self.allocate_string(Detail::TextOf(owner), characters, bytes)
    }

    /// The character at `position` as a string, which is empty past the end.
    pub(in crate::runtime) fn character(
        &mut self,
        string: Handle,
        position: usize,
    ) -> Result<Value, Fault> {
        if position >= self.len(string) {
            return self.new_str(String::new());
        }
        let byte = self.byte_offset(string, position);
        self.cache.cursor = Cursor { string: Some(string), character: position, byte };
        let character = self.str(string)[byte..].chars().next().unwrap_or_default();
        if let Some(&known) = self.cache.characters.get(&character) {
            return Ok(known);
        }
        let made = self.new_str(character.into())?;
        self.cache.characters.insert(character, made);
        Ok(made)
    }

    fn byte_offset(&self, string: Handle, position: usize) -> usize {
        let text = self.str(string);
        if text.len() == self.len(string) {
            return position;
        }
        let cursor = self.cache.cursor;
        let from = if cursor.string == Some(string) { cursor } else { Cursor::default() };
        let (before, after) = text.split_at(from.byte);
        match position.checked_sub(from.character) {
            Some(ahead) => from.byte + after.chars().take(ahead).map(char::len_utf8).sum::<usize>(),
            None => {
                let passed = before.chars().rev().take(from.character - position);
                from.byte - passed.map(char::len_utf8).sum::<usize>()
            }
        }
    }

    fn allocate_string(
        &mut self,
        detail: Detail,
        characters: usize,
        bytes: usize,
    ) -> Result<Value, Fault> {
        let bytes = self.checked_length(bytes)?;
        let digest = match &detail {
            Detail::Text(text) if text.len() < SHORTEST_SHARED => digest_of(text),
            _ => 0,
        };
        let (handle, object) = self.allocate(detail, &[], 0)?;
        (object.length, object.readable, object.word) = (characters as u32, digest, bytes);
        Ok(Value::Str(handle))
    }

    #[inline]
    fn owner(&self, string: Handle) -> Handle {
        match self.objects[string.index()].detail {
            Detail::TextOf(owner) => owner,
            _ => string,
        }
    }

    #[inline]
    fn whole_text(&self, owner: Handle) -> &str {
        match &self.objects[owner.index()].detail {
            Detail::Text(text) => text,
            _ => "",
        }
    }
}

fn digest_of(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}
