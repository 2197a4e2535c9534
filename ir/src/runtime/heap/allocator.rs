//! Hands out cells from pages, and keeps the collector's marks. A cell never moves, and a dead one
//! is never touched: free cells are found from the marks alone.

use std::collections::BTreeSet;
use std::ops::Range;

use super::layout::{CellKind, RUN_END, RUN_START, SizeClass};
use super::words::Words;
use crate::runtime::{Charge, Control, Fault};

pub(super) const PAGE_WORDS: usize = 256;
/// The first pages hold the runs, and the strings of up to one ASCII character.
const PERMANENT_PAGES: usize = 3;
/// The heap grows by at least this many pages.
const GROWTH: usize = 8;
/// Small enough that short-lived objects stay in the processor's cache.
const LEAST_ALLOWANCE: usize = 512 << 10;
/// Memory up to this is spent freely to make collections rarer.
const CHEAP_ALLOWANCE: usize = 16 << 20;
const PAGE_BYTES: usize = 8 * PAGE_WORDS + size_of::<Page>();

/// A bit for each two words of a page.
type Bitmap = u128;

#[derive(Clone, Copy, Debug, Default)]
struct Page {
    contents: Contents,
    /// The cells that survived the last collection, or have been part of a run since.
    used: Bitmap,
    marked: Bitmap,
}

#[derive(Clone, Copy, Debug, Default)]
enum Contents {
    #[default]
    Free,
    Permanent,
    Small(SizeClass),
    /// Part of the one cell that starts at this page.
    Large(CellKind, u32),
}

#[derive(Debug)]
pub(super) struct Allocator {
    pages: Vec<Page>,
    /// Stretches of free pages, each as its length and its start.
    free: BTreeSet<(usize, usize)>,
    /// The stretch from which single pages are being taken.
    current: Range<usize>,
    /// For each class, the pages that have room.
    partial: Vec<Vec<usize>>,
    /// How many more bytes may be handed out before a collection is due.
    allowance: usize,
    /// What objects hold outside the pages.
    external: usize,
    charge: Charge,
    pub control: Control,
}

impl Allocator {
    pub fn new(control: Control) -> (Self, Words) {
        let permanent = Page { contents: Contents::Permanent, ..Page::default() };
        let allocator = Self {
            pages: vec![permanent; PERMANENT_PAGES],
            free: BTreeSet::new(),
            current: 0..0,
            partial: vec![Vec::new(); SizeClass::COUNT],
            allowance: allowance(0, control.memory_left()),
            external: 0,
            charge: control.charge(),
            control,
        };
        (allocator, Words(vec![0; PERMANENT_PAGES * PAGE_WORDS]))
    }

    /// A cell that holds whatever was there before. It must be filled before the next collection.
    #[inline(always)]
    pub fn allocate(
        &mut self,
        words: &mut Words,
        kind: CellKind,
        size: usize,
    ) -> Result<usize, Fault> {
        let Some(class) = SizeClass::new(kind, size) else {
            return self.allocate_large(words, kind, size);
        };
        if words.get(class.run(), RUN_START) == words.get(class.run(), RUN_END) {
            self.start_run(words, class)?;
        }
        let cell = words.get(class.run(), RUN_START);
        words.set(class.run(), RUN_START, cell + class.words());
        Ok(cell)
    }

    /// Finds a run for a class that has used its last one up.
    pub fn start_run(&mut self, words: &mut Words, class: SizeClass) -> Result<(), Fault> {
        let index = match self.partial[class.run()].pop() {
            Some(index) => index,
            None => self.take_page(words)?,
        };
        let page = &mut self.pages[index];
        let free = usable(class) & !page.used;
        let start = free.trailing_zeros() as usize;
        let length = (free >> start).trailing_ones() as usize;
        page.contents = Contents::Small(class);
        page.used |= bits(start, length);
        self.partial[class.run()].extend((page.used != usable(class)).then_some(index));
        let first = index * PAGE_WORDS + 2 * start;
        words.set_all(class.run(), [(RUN_START, first), (RUN_END, first + 2 * length)]);
        self.spend(16 * length);
        Ok(())
    }

    fn allocate_large(
        &mut self,
        words: &mut Words,
        kind: CellKind,
        size: usize,
    ) -> Result<usize, Fault> {
        let count = size.div_ceil(PAGE_WORDS);
        let rest = std::mem::take(&mut self.current);
        self.give_back(rest);
        let stretch = self.take_stretch(words, count)?;
        let (first, end) = (stretch.start, stretch.start + count);
        self.give_back(end..stretch.end);
        let contents = Contents::Large(kind, first as u32);
        self.pages[first..end].fill(Page { contents, used: Bitmap::MAX, marked: 0 });
        self.spend(count * PAGE_BYTES);
        Ok(first * PAGE_WORDS)
    }

    fn take_page(&mut self, words: &mut Words) -> Result<usize, Fault> {
        if self.current.is_empty() {
            self.current = self.take_stretch(words, 1)?;
        }
        self.current.start += 1;
        Ok(self.current.start - 1)
    }

    /// The shortest stretch of at least `count` free pages. The heap grows if there is none.
    fn take_stretch(&mut self, words: &mut Words, count: usize) -> Result<Range<usize>, Fault> {
        if let Some(&(length, start)) = self.free.range((count, 0)..).next() {
            self.free.remove(&(length, start));
            return Ok(start..start + length);
        }
        let is_free = |page: &&Page| matches!(page.contents, Contents::Free);
        let tail = self.pages.iter().rev().take_while(is_free).count();
        let start = self.pages.len() - tail;
        let end = start.saturating_add(count).max(self.pages.len() + GROWTH);
        let size = end.checked_mul(PAGE_WORDS).filter(|&size| u32::try_from(size).is_ok());
        let size = size.ok_or_else(|| self.control.out_of_memory())?;
        self.charge.set(end.saturating_mul(PAGE_BYTES).saturating_add(self.external))?;
        let more = size - words.0.len();
        let reserved = words.0.try_reserve(more).or_else(|_| words.0.try_reserve_exact(more));
        reserved.map_err(|_| self.control.out_of_memory())?;
        words.0.resize(size, 0);
        self.pages.resize(end, Page::default());
        if tail > 0 {
            self.free.retain(|&(_, first)| first < start);
        }
        Ok(start..end)
    }

    fn give_back(&mut self, stretch: Range<usize>) {
        self.free.extend((!stretch.is_empty()).then(|| (stretch.len(), stretch.start)));
    }

    /// Counts memory that an object is about to take outside the pages.
    pub fn add_external(&mut self, bytes: usize) -> Result<(), Fault> {
        self.charge.set(self.charge.bytes().saturating_add(bytes))?;
        self.external += bytes;
        self.spend(bytes);
        Ok(())
    }

    fn spend(&mut self, bytes: usize) {
        self.allowance = self.allowance.saturating_sub(bytes);
        if self.allowance == 0 {
            self.control.request_collection();
        }
    }

    #[inline]
    pub fn kind(&self, cell: usize) -> CellKind {
        match self.pages[cell / PAGE_WORDS].contents {
            Contents::Small(class) => class.kind,
            Contents::Large(kind, _) => kind,
            Contents::Free | Contents::Permanent => CellKind::Str,
        }
    }

    /// Gives up what is left of the runs, so that every used cell holds an object.
    pub fn end_runs(&mut self, words: &mut Words) {
        for run in 0..SizeClass::COUNT {
            let (start, end) = (words.get(run, RUN_START), words.get(run, RUN_END));
            if start < end {
                self.pages[start / PAGE_WORDS].used &=
                    !bits(start % PAGE_WORDS / 2, (end - start) / 2);
            }
            words.0[run] = 0;
        }
    }

    /// Marks the cell that has this word, and gives it unless it is free or was marked already.
    #[inline(always)]
    pub fn mark(&mut self, word: usize) -> Option<(usize, CellKind)> {
        let index = word / PAGE_WORDS;
        let page = self.pages.get_mut(index)?;
        match page.contents {
            Contents::Small(class) => {
                let (within, size) = ((word % PAGE_WORDS) as u16, class.words() as u16);
                ((page.used & !page.marked) >> (within / 2) & 1 != 0).then_some(())?;
                let start = usize::from(within - within % size);
                page.marked |= bits(start / 2, class.words() / 2);
                Some((index * PAGE_WORDS + start, class.kind))
            }
            Contents::Large(kind, first) => {
                let marked = std::mem::replace(&mut self.pages[first as usize].marked, Bitmap::MAX);
                (marked == 0).then_some((first as usize * PAGE_WORDS, kind))
            }
            Contents::Free | Contents::Permanent => None,
        }
    }

    /// Whether the cell that starts at this word is marked.
    pub fn is_marked(&self, cell: usize) -> bool {
        self.pages[cell / PAGE_WORDS].marked >> (cell % PAGE_WORDS / 2) & 1 != 0
    }

    /// Frees the cells that aren't marked. The survivors hold `external` bytes outside the pages,
    /// and marking them took as long as `overhead` more bytes would have.
    pub fn sweep(
        &mut self,
        words: &mut Words,
        external: usize,
        overhead: usize,
    ) -> Result<(), Fault> {
        self.partial.iter_mut().for_each(Vec::clear);
        let (mut live, mut free_pages) = (0, 0);
        // Backwards, so that a large cell's mark is still there, and runs go up through memory.
        for index in (PERMANENT_PAGES..self.pages.len()).rev() {
            let Page { contents, mut marked, .. } = self.pages[index];
            match contents {
                Contents::Large(_, first) => marked = self.pages[first as usize].marked,
                // A page with little room would only give short runs.
                Contents::Small(class)
                    if marked != 0 && (usable(class) & !marked).count_ones() >= 16 =>
                {
                    self.partial[class.run()].push(index);
                }
                _ => {}
            }
            let contents = if marked == 0 { Contents::Free } else { contents };
            self.pages[index] = Page { contents, used: marked, marked: 0 };
            live += 16 * marked.count_ones() as usize;
            free_pages += usize::from(marked == 0);
        }
        let work = live + external + overhead + self.pages.len() * size_of::<Page>();
        self.allowance = allowance(work, self.control.memory_left() + free_pages * PAGE_BYTES);
        self.list_free_pages(words);
        self.external = external;
        self.charge.set(self.pages.len() * PAGE_BYTES + external)
    }

    /// Free pages at the end are given up, but for those that will soon be needed again.
    fn list_free_pages(&mut self, words: &mut Words) {
        let is_free = |page: &Page| matches!(page.contents, Contents::Free);
        let in_use = self.pages.iter().rposition(|page| !is_free(page)).map_or(0, |last| last + 1);
        self.pages.truncate(in_use + 2 * self.allowance / PAGE_BYTES + GROWTH);
        words.0.truncate(self.pages.len() * PAGE_WORDS);
        if words.0.capacity() > 2 * words.0.len() {
            words.0.shrink_to_fit();
        }
        (self.current, self.free) = (0..0, BTreeSet::new());
        let mut start = 0;
        for stretch in self.pages.chunk_by(|a, b| is_free(a) == is_free(b)) {
            self.free.extend(is_free(&stretch[0]).then_some((stretch.len(), start)));
            start += stretch.len();
        }
    }

    #[cfg(test)]
    pub fn used_bytes(&self) -> usize {
        self.pages.iter().map(|page| 16 * page.used.count_ones() as usize).sum()
    }
}

/// How much may be allocated before the next collection, after one that looked at `work` bytes.
/// It shrinks near the memory limit, so that garbage isn't what reaches it.
fn allowance(work: usize, room: usize) -> usize {
    let wanted = work.saturating_mul(4).clamp(LEAST_ALLOWANCE, CHEAP_ALLOWANCE);
    wanted.max(work + work / 2).min((room / 4).max(work / 16))
}

/// The part of a page that whole cells of a class can fill.
fn usable(class: SizeClass) -> Bitmap {
    bits(0, (PAGE_WORDS - PAGE_WORDS % class.words()) / 2)
}

/// `length` is at least 1.
#[inline(always)]
fn bits(start: usize, length: usize) -> Bitmap {
    Bitmap::MAX >> (Bitmap::BITS as usize - length) << start
}
