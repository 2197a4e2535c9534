//! Strings. A short one is interned, so that its handle alone says what it equals. A long one that
//! extends another shares its text, so `s = s + x` in a loop is linear.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::layout::{BODY, BYTES, CHARACTER_WORDS, CellKind, FIRST_CHARACTER, Field, LENGTH};
use super::words::Words;
use super::{Fault, Handle, Heap, Value};

/// In bytes. The text of such a string follows its fields in its cell.
const LONGEST_INTERNED: usize = 32;
const STRING_HEADER: usize = 2;
const EMPTY: usize = FIRST_CHARACTER - CHARACTER_WORDS;
/// Of the word before a long text: how many of its bytes some string has, and how many fit.
const USED: Field = Field(0);
const ROOM: Field = Field(1);
/// How many characters there are between two that an index has.
const STRIDE: usize = 16;

/// Neither table keeps anything alive.
#[derive(Debug, Default)]
pub(super) struct Tables {
    pub interned: HashTable<u32>,
    /// For a long text that isn't ASCII, by its cell: the byte offset of some of its characters.
    pub indexes: FxHashMap<usize, Vec<u32>>,
}

impl Tables {
    pub fn new(words: &mut Words) -> Self {
        write_short(words, EMPTY, &[], 0);
        (0..128).for_each(|code| write_short(words, character_cell(code), &[code], 1));
        Self::default()
    }

    pub fn bytes(&self) -> usize {
        self.interned.allocation_size()
            + self.indexes.values().map(|it| 8 * it.len()).sum::<usize>()
    }
}

fn character_cell(code: u8) -> usize {
    FIRST_CHARACTER + CHARACTER_WORDS * usize::from(code)
}

fn write_short(words: &mut Words, cell: usize, text: &[u8], characters: usize) {
    let body = cell + STRING_HEADER;
    words.set_all(cell, [(BODY, body), (LENGTH, characters), (BYTES, text.len())]);
    words.bytes_mut()[8 * body..][..text.len()].copy_from_slice(text);
}

#[inline]
fn text_of(words: &Words, cell: usize) -> &[u8] {
    &words.bytes()[8 * words.get(cell, BODY)..][..words.get(cell, BYTES)]
}

/// The offset of each character of some UTF-8.
fn character_starts(text: &[u8]) -> impl Iterator<Item = usize> {
    text.iter().enumerate().filter(|&(_, byte)| byte & 0xc0 != 0x80).map(|(offset, _)| offset)
}

impl Heap {
    /// A new string.
    pub fn new_str(&mut self, text: String) -> Result<Value, Fault> {
        let characters = text.chars().count();
        if text.len() <= LONGEST_INTERNED {
            return self.intern(text.as_bytes(), characters);
        }
        let body = self.new_text(text.len(), text.len())?;
        self.words.bytes_mut()[8 * body..][..text.len()].copy_from_slice(text.as_bytes());
        self.long_string(body, characters, text.len())
    }

    /// A string's text. This takes time in proportion to it.
    #[inline]
    pub fn str(&self, string: Handle) -> &str {
        str::from_utf8(self.text(string)).unwrap_or_default()
    }

    /// A string's text as UTF-8.
    #[inline]
    pub fn text(&self, string: Handle) -> &[u8] {
        text_of(&self.words, string.cell())
    }

    #[inline]
    pub(in crate::runtime) fn same_text(&self, left: Handle, right: Handle) -> bool {
        left == right
            || !left.is_interned() && !right.is_interned() && self.text(left) == self.text(right)
    }

    pub(in crate::runtime) fn concatenate(
        &mut self,
        left: Handle,
        right: Handle,
    ) -> Result<Value, Fault> {
        let [(left_body, left_bytes), (right_body, right_bytes)] = [left, right]
            .map(|it| (self.words.get(it.cell(), BODY), self.words.get(it.cell(), BYTES)));
        let characters = self.words.get(left.cell(), LENGTH) + self.words.get(right.cell(), LENGTH);
        let bytes = left_bytes + right_bytes;
        if bytes <= LONGEST_INTERNED {
            let mut text = [0; LONGEST_INTERNED];
            text[..left_bytes].copy_from_slice(self.text(left));
            text[left_bytes..bytes].copy_from_slice(self.text(right));
            return self.intern(&text[..bytes], characters);
        }
        let ends_its_text =
            !left.is_interned() && self.words.get(left_body - 1, USED) == left_bytes;
        let mut body = left_body;
        if ends_its_text && bytes <= self.words.get(body - 1, ROOM) {
            self.words.set(body - 1, USED, bytes);
        } else {
            let spare = if ends_its_text && right_bytes < left_bytes { bytes / 2 } else { 0 };
            body = self.new_text(bytes, bytes + spare)?;
            self.words.bytes_mut().copy_within(8 * left_body..8 * left_body + left_bytes, 8 * body);
        }
        let addition = 8 * right_body..8 * right_body + right_bytes;
        self.words.bytes_mut().copy_within(addition, 8 * body + left_bytes);
        self.long_string(body, characters, bytes)
    }

    /// The character at `position` as a string, which is empty past the end.
    #[inline]
    pub(in crate::runtime) fn character(
        &mut self,
        string: Handle,
        position: usize,
    ) -> Result<Value, Fault> {
        let characters = self.words.get(string.cell(), LENGTH);
        if position >= characters {
            return self.intern(&[], 0);
        }
        if self.text(string).len() == characters {
            return Ok(Value::Str(Handle::new(character_cell(self.text(string)[position]))));
        }
        let offset = self.byte_offset(string, position)?;
        let rest = &self.text(string)[offset..];
        let (mut character, bytes) = ([0; 4], character_starts(rest).nth(1).unwrap_or(rest.len()));
        character[..bytes].copy_from_slice(&rest[..bytes]);
        self.intern(&character[..bytes], 1)
    }

    /// A new string of some of another's characters, in time that doesn't depend on the rest.
    pub fn substring(&mut self, string: Handle, characters: Range<usize>) -> Result<Value, Fault> {
        let [start, end] =
            [characters.start, characters.end].map(|it| self.byte_offset(string, it));
        let piece = self.text(string).get(start?..end?).unwrap_or_default();
        self.new_str(String::from_utf8_lossy(piece).into_owned())
    }

    fn byte_offset(&mut self, string: Handle, position: usize) -> Result<usize, Fault> {
        let (text, length) =
            (text_of(&self.words, string.cell()), self.words.get(string.cell(), LENGTH));
        if position >= length || text.len() == length {
            return Ok(if position < length { position } else { text.len() });
        }
        let skip =
            |from: usize, count| from + character_starts(&text[from..]).nth(count).unwrap_or(0);
        if string.is_interned() {
            return Ok(skip(0, position));
        }
        // A text only grows, so its index serves all the strings that share it.
        let index =
            self.strings.indexes.entry(self.words.get(string.cell(), BODY) - 1).or_default();
        if index.len() <= position / STRIDE {
            self.allocator.add_external(8 * (position / STRIDE + 1 - index.len()))?;
        }
        while index.len() <= position / STRIDE {
            index.push(index.last().map_or(0, |&last| skip(last as usize, STRIDE) as u32));
        }
        Ok(skip(index[position / STRIDE] as usize, position % STRIDE))
    }

    fn intern(&mut self, text: &[u8], characters: usize) -> Result<Value, Fault> {
        let (digest, words) = (FxBuildHasher.hash_one(text), &self.words);
        let known = match *text {
            [] => Some(EMPTY),
            [code] => Some(character_cell(code)),
            _ => {
                (self.strings.interned.find(digest, |&cell| text_of(words, cell as usize) == text))
                    .map(|&cell| cell as usize)
            }
        };
        if let Some(cell) = known {
            return Ok(Value::Str(Handle::new(cell)));
        }
        if self.strings.interned.len() == self.strings.interned.capacity() {
            self.allocator.add_external(self.strings.interned.allocation_size())?;
        }
        let cell = self.allocate(CellKind::Str, STRING_HEADER + text.len().div_ceil(8))?;
        write_short(&mut self.words, cell, text, characters);
        let digest_of = |&cell: &u32| FxBuildHasher.hash_one(text_of(&self.words, cell as usize));
        self.strings.interned.insert_unique(digest, cell as u32, digest_of);
        Ok(Value::Str(Handle::new(cell)))
    }

    /// The first word of a long text that has yet to be written.
    fn new_text(&mut self, used: usize, room: usize) -> Result<usize, Fault> {
        u32::try_from(room).map_err(|_| self.control().out_of_memory())?;
        let cell = self.allocate(CellKind::Raw, 1 + room.div_ceil(8))?;
        self.words.set_all(cell, [(USED, used), (ROOM, room)]);
        Ok(cell + 1)
    }

    #[inline]
    fn long_string(
        &mut self,
        body: usize,
        characters: usize,
        bytes: usize,
    ) -> Result<Value, Fault> {
        let cell = self.allocate(CellKind::Str, STRING_HEADER)?;
        self.words.set_all(cell, [(BODY, body), (LENGTH, characters), (BYTES, bytes)]);
        Ok(Value::Str(Handle::of_long_string(cell)))
    }
}
