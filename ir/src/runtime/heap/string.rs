//! Strings. A short one is interned, so that its handle alone says what it equals. A long one that
//! extends another shares its text, so `s = s + x` in a loop is linear.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::layout::{BODY, BYTES, CHARACTER_WORDS, CellKind, FIRST_CHARACTER, Field, LENGTH};
use super::words::Words;
use super::{Fault, Handle, Heap, Value};

/// In bytes. The text of such a string follows its fields in its cell, padded with zeros to whole
/// words, so that it is joined, hashed and compared a word at a time.
const LONGEST_INTERNED: usize = 32;
/// Room for such a text, and for the zeros that shifting it carries out.
type ShortText = [u64; LONGEST_INTERNED / 8 + 1];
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
        write_short(words, EMPTY, &[], [0, 0]);
        for code in 0..128 {
            write_short(words, character_cell(code), &[u64::from(code).to_le()], [1, 1]);
        }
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

fn write_short(words: &mut Words, cell: usize, text: &[u64], [bytes, characters]: [usize; 2]) {
    let body = cell + STRING_HEADER;
    words.set_all(cell, [(BODY, body), (LENGTH, characters), (BYTES, bytes)]);
    words.0[body..][..text.len()].copy_from_slice(text);
}

/// The padded text of an interned string.
#[inline]
fn short_text_of(words: &Words, cell: usize) -> &[u64] {
    &words.0[cell + STRING_HEADER..][..words.get(cell, BYTES).div_ceil(8)]
}

#[inline]
fn digest(text: &[u64]) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    text.iter().for_each(|&word| hasher.write_u64(word));
    hasher.finish()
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
            return self.intern_bytes(text.as_bytes(), characters);
        }
        let body = self.new_text(text.len(), text.len())?;
        self.words.bytes_mut()[8 * body..][..text.len()].copy_from_slice(text.as_bytes());
        self.long_string(body, characters, text.len()).map(Value::Str)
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

    /// The string of one's text and then another's.
    pub fn concatenate(&mut self, left: Handle, right: Handle) -> Result<Handle, Fault> {
        let [(left_body, left_bytes), (right_body, right_bytes)] = [left, right]
            .map(|it| (self.words.get(it.cell(), BODY), self.words.get(it.cell(), BYTES)));
        let characters = self.words.get(left.cell(), LENGTH) + self.words.get(right.cell(), LENGTH);
        let bytes = left_bytes + right_bytes;
        if bytes <= LONGEST_INTERNED {
            let mut text = ShortText::default();
            for (string, offset) in [(left, 0), (right, left_bytes)] {
                for (at, &word) in (offset / 8..).zip(short_text_of(&self.words, string.cell())) {
                    let shifted = u128::from(u64::from_le(word)) << (offset % 8 * 8);
                    text[at] |= (shifted as u64).to_le();
                    text[at + 1] |= ((shifted >> 64) as u64).to_le();
                }
            }
            return self.intern(&text, [bytes, characters]);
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
            return Ok(Value::Str(Handle::new(EMPTY)));
        }
        if self.text(string).len() == characters {
            return Ok(Value::Str(Handle::new(character_cell(self.text(string)[position]))));
        }
        let offset = self.byte_offset(string, position)?;
        let rest = &self.text(string)[offset..];
        let (mut character, bytes) = ([0; 4], character_starts(rest).nth(1).unwrap_or(rest.len()));
        character[..bytes].copy_from_slice(&rest[..bytes]);
        self.intern_bytes(&character[..bytes], 1)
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

    fn intern_bytes(&mut self, bytes: &[u8], characters: usize) -> Result<Value, Fault> {
        let mut text = ShortText::default();
        bytemuck::cast_slice_mut(&mut text)[..bytes.len()].copy_from_slice(bytes);
        self.intern(&text, [bytes.len(), characters]).map(Value::Str)
    }

    fn intern(
        &mut self,
        text: &ShortText,
        lengths @ [bytes, _]: [usize; 2],
    ) -> Result<Handle, Fault> {
        let (text, words) = (&text[..bytes.div_ceil(8)], &self.words);
        let is_equal = |&cell: &u32| {
            words.get(cell as usize, BYTES) == bytes
                && short_text_of(words, cell as usize).iter().eq(text)
        };
        let known = match bytes {
            0 => Some(EMPTY),
            1 => Some(character_cell(u64::from_le(text[0]) as u8)),
            _ => self.strings.interned.find(digest(text), is_equal).map(|&cell| cell as usize),
        };
        if let Some(cell) = known {
            return Ok(Handle::new(cell));
        }
        if self.strings.interned.len() == self.strings.interned.capacity() {
            self.allocator.add_external(self.strings.interned.allocation_size())?;
        }
        let cell = self.allocate(CellKind::Str, STRING_HEADER + text.len())?;
        write_short(&mut self.words, cell, text, lengths);
        let digest_of = |&cell: &u32| digest(short_text_of(&self.words, cell as usize));
        self.strings.interned.insert_unique(digest(text), cell as u32, digest_of);
        Ok(Handle::new(cell))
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
    ) -> Result<Handle, Fault> {
        let cell = self.allocate(CellKind::Str, STRING_HEADER)?;
        self.words.set_all(cell, [(BODY, body), (LENGTH, characters), (BYTES, bytes)]);
        Ok(Handle::of_long_string(cell))
    }
}
