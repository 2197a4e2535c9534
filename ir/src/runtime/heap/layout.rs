//! Where the parts of objects are. Native code reads and writes the heap by this description.
//!
//! The heap is one array of 64-bit words, and a *cell* or a *body* is named by its position there.
//! A handle has its object's cell as its low half.
//!
//! A body holds values without tags in between, so an array of floats is just its floats. The
//! payload of value `n` is word `n` of the body, and its tag is byte `n` counting backwards from
//! just before the body. Code that knows the kind never reads the tag.

/// A `u32` of a cell, by its position.
#[derive(Clone, Copy, Debug)]
pub struct Field(pub usize);

/// Of an array or a hash: the body with its values. Of a string: the first word of its text.
pub const BODY: Field = Field(0);
/// Of an array or a string: how many elements or characters it has. That never changes.
pub const LENGTH: Field = Field(1);

/// Of an array: its length, or 0 while it is superseded and so has no body.
pub const READABLE: Field = Field(2);
/// Of an array: the readable elements from this index on may be written in place.
pub const WRITABLE_FROM: Field = Field(3);
/// Of an array: how many values its body has room for.
pub const CAPACITY: Field = Field(4);
/// Of an array: the one that it has superseded, or 0.
pub const PREVIOUS: Field = Field(5);
/// Of a superseded array: the newest entry of its log, or 0.
pub const LOG: Field = BODY;
/// Of a superseded array: how many entries its log has.
pub const LOG_LENGTH: Field = WRITABLE_FROM;
/// Of a superseded array: the one that has superseded it.
pub const NEXT: Field = CAPACITY;
/// The words of an array's fields. The body of a literal follows them in the same cell.
pub const ARRAY_HEADER: usize = 3;

/// The capacity of the copy that appending makes of a full body. Five values fill a size class.
pub const fn grown_capacity(length: usize) -> usize {
    2 * length + 5
}

/// Of a hash: its shape, which maps keys to positions in the body.
pub const SHAPE: Field = Field(1);
/// The words of a hash's fields. The body of a literal follows them in the same cell.
pub const HASH_HEADER: usize = 1;
/// Of a shape: the first entry of its table, which is searched by linear probing.
pub const TABLE: Field = Field(0);
/// Of a shape: how many entries its table has. That is a power of two, or 0 if it has no table.
pub const TABLE_SIZE: Field = Field(1);
/// Of a shape: 1 if a deletion made its hash, which then can't be written in place.
pub const IS_REMNANT: Field = Field(2);
/// The words of a table's entry. The first is the payload of its key.
pub const ENTRY_WORDS: usize = 2;
/// Of an entry: the tag of its key, or 0 if the entry is free.
pub const KEY_TAG: Field = Field(2);
/// Of an entry: the position of the key's value.
pub const POSITION: Field = Field(3);
/// See [`digest`].
pub const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Where the search for an int or an interned string starts, modulo the table's size.
#[inline]
pub fn digest(payload: u64) -> u64 {
    let product = u128::from(payload) * u128::from(MULTIPLIER);
    (product >> 64) as u64 ^ product as u64
}

/// Of a string: the length of its text in bytes.
pub const BYTES: Field = Field(2);
/// The cell of the string of one ASCII character is this, plus [`CHARACTER_WORDS`] times its code.
pub const FIRST_CHARACTER: usize = 256;
/// See [`FIRST_CHARACTER`].
pub const CHARACTER_WORDS: usize = 4;

/// Of a closure: its function.
pub const FUNCTION: Field = Field(0);
/// Of a closure: how many values it has captured. A variable's cell is a closure with one.
pub const CAPTURES: Field = Field(1);

/// Where in a closure's cell the body is that holds one capture.
pub const fn capture(index: usize) -> usize {
    2 + 2 * index
}

/// The words of a closure's cell.
pub const fn closure_words(captures: usize) -> usize {
    1 + 2 * captures
}

/// The words before a body that hold its tags.
pub const fn tag_words(capacity: usize) -> usize {
    capacity.div_ceil(8)
}

/// What a cell is. All those of one page are of one kind and one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum CellKind {
    /// Words that only their owner understands: a body, a table or a text.
    Raw,
    Str,
    Array,
    Hash,
    Shape,
    Closure,
}

/// Small cells of one kind and one size. They are taken in turn from a *run* of free ones, which
/// the word at [`SizeClass::run`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeClass {
    pub(super) kind: CellKind,
    size: u8,
}

/// Of a run: its first free cell.
pub const RUN_START: Field = Field(0);
/// Of a run: where its free cells end.
pub const RUN_END: Field = Field(1);

impl SizeClass {
    /// The sizes over 32 words that waste least of a page.
    const LARGER_SIZES: [usize; 6] = [36, 42, 50, 64, 84, 128];
    const SIZES: usize = 16 + Self::LARGER_SIZES.len();
    pub(super) const COUNT: usize = Self::SIZES * (CellKind::Closure as usize + 1);

    /// The class for a cell of at least one word, unless it needs pages of its own.
    #[inline]
    pub fn new(kind: CellKind, words: usize) -> Option<Self> {
        let size = match words {
            ..=32 => words.saturating_sub(1) / 2,
            _ => 16 + Self::LARGER_SIZES.iter().position(|&size| size >= words)?,
        };
        Some(Self { kind, size: size as u8 })
    }

    /// The class that has this [`Self::run`].
    pub fn of_run(run: usize) -> Self {
        use CellKind::*;
        let kind = [Raw, Str, Array, Hash, Shape, Closure][run / Self::SIZES];
        Self { kind, size: (run % Self::SIZES) as u8 }
    }

    /// The size of each cell, which is even.
    #[inline]
    pub fn words(self) -> usize {
        match usize::from(self.size) {
            size @ ..16 => 2 * size + 2,
            size => Self::LARGER_SIZES[size - 16],
        }
    }

    /// The word that describes this class's run.
    #[inline]
    pub fn run(self) -> usize {
        self.kind as usize * Self::SIZES + usize::from(self.size)
    }
}
