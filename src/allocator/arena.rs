//! Lays the nodes of a syntax tree out one after another, in the same memory for each file. A general allocator
//! scatters them over its free lists, and then both parsing and every walk wait for the cache.
//!
//! An arena starts over only once all its blocks are freed, so one that lives long costs speed and never safety.

use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use super::NATURAL_ALIGNMENT;

/// Holds the tree of about a megabyte of source. The rest of a larger one goes to the heap.
const ARENA_SIZE: usize = 8 << 20;

/// All arenas lie in one region, so that one comparison tells their blocks from the heap's.
static REGION: AtomicPtr<u8> = AtomicPtr::new(null_mut());
static REGION_SIZE: AtomicUsize = AtomicUsize::new(0);
static ARENAS_IN_USE: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static ARENA: Arena = const {
        Arena { start: Cell::new(null_mut()), used: Cell::new(0), limit: Cell::new(0), blocks_taken: Cell::new(0) }
    };
}

pub struct Arena {
    /// Where its ledger is. The blocks follow.
    start: Cell<*mut u8>,
    used: Cell<usize>,
    /// Zero while it is closed.
    limit: Cell<usize>,
    blocks_taken: Cell<usize>,
}

/// How many blocks of an arena have been freed, on whichever thread.
pub struct Ledger(AtomicUsize);

impl Ledger {
    /// Not an atomic addition, which would cost more than all the rest. A race can only leave the count too low.
    #[inline]
    pub fn note_freed(&self) {
        self.0.store(self.0.load(Acquire).wrapping_add(1), Release);
    }
}

/// Call it once, before any thread uses an arena. Memory that is never touched costs nothing.
pub fn reserve_arenas(count: usize) {
    // SAFETY: any size may be asked for, and a refusal is checked.
    let region = unsafe { libc::calloc(count, ARENA_SIZE) }.cast::<u8>();
    if !region.is_null() && REGION.compare_exchange(null_mut(), region, Release, Relaxed).is_ok() {
        REGION_SIZE.store(count * ARENA_SIZE, Release);
    }
}

/// Whatever `work` allocates comes from this thread's arena, and should be freed before the next call.
pub fn with_arena<T>(work: impl FnOnce(&Arena) -> T) -> T {
    ARENA.with(|arena| {
        if arena.start.get().is_null() {
            arena.claim();
        }
        let Some(ledger) = ledger_of(arena.start.get()) else { return work(arena) };
        if ledger.0.load(Acquire) == arena.blocks_taken.get() {
            arena.used.set(size_of::<Ledger>().next_multiple_of(NATURAL_ALIGNMENT));
        }
        arena.with_limit(ARENA_SIZE, || work(arena))
    })
}

impl Arena {
    /// For allocating what will outlive the tree.
    #[inline]
    pub fn outside<T>(&self, work: impl FnOnce() -> T) -> T {
        self.with_limit(0, work)
    }

    #[inline]
    fn with_limit<T>(&self, limit: usize, work: impl FnOnce() -> T) -> T {
        struct Restore<'a>(&'a Cell<usize>, usize);
        impl Drop for Restore<'_> {
            fn drop(&mut self) {
                self.0.set(self.1);
            }
        }
        let _restore = Restore(&self.limit, self.limit.replace(limit));
        work()
    }

    fn claim(&self) {
        let count = REGION_SIZE.load(Acquire) / ARENA_SIZE;
        if let Ok(index) = ARENAS_IN_USE.fetch_update(Relaxed, Relaxed, |index| (index < count).then_some(index + 1)) {
            self.start.set(REGION.load(Relaxed).wrapping_add(index * ARENA_SIZE));
        }
    }
}

/// A block, if this thread's arena is open and has room.
#[inline]
pub fn take(size: usize) -> Option<*mut u8> {
    ARENA.with(|arena| {
        let (used, end) = (arena.used.get(), arena.used.get() + size.next_multiple_of(NATURAL_ALIGNMENT));
        (end < arena.limit.get()).then(|| {
            arena.used.set(end);
            arena.blocks_taken.set(arena.blocks_taken.get().wrapping_add(1));
            arena.start.get().wrapping_add(used)
        })
    })
}

/// That of the arena which holds `block`, if one does.
#[inline]
pub fn ledger_of(block: *mut u8) -> Option<&'static Ledger> {
    let size = REGION_SIZE.load(Acquire);
    let region = REGION.load(Relaxed);
    let offset = block.addr().wrapping_sub(region.addr());
    // SAFETY: the region is never freed, starts out zeroed, and gives no block out at the start of an arena.
    (offset < size).then(|| unsafe { &*region.add(offset - offset % ARENA_SIZE).cast() })
}

/// For a walk over a tree, which moves through the arena from start to end, but too unevenly for the processor to see
/// that. Without this, a tree larger than the cache costs a wait for memory at every node.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub fn read_ahead<T>(node: *const T) {
    #[cfg(target_arch = "x86_64")]
    for line in 64..68 {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: it is only a hint, for which any address will do.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(node.cast::<[i8; 64]>().wrapping_add(line).cast()) }
    }
}
