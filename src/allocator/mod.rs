//! An arena for syntax trees, and mimalloc for all else, since a build is mostly small allocations on several threads.

mod arena;

use std::alloc::{GlobalAlloc, Layout};

pub use arena::{Arena, read_ahead, reserve_arenas, with_arena};
use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};

/// Every block has this alignment. The `mimalloc` crate takes the slower aligned path regardless.
const NATURAL_ALIGNMENT: usize = 8;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: a block goes back to where it came from, which its address tells. Calls to mimalloc have the same contract.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match layout.align() {
            ..=NATURAL_ALIGNMENT => {
                arena::take(layout.size()).unwrap_or_else(|| unsafe { mi_malloc(layout.size()).cast() })
            }
            alignment => unsafe { mi_malloc_aligned(layout.size(), alignment).cast() },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        match arena::ledger_of(block) {
            Some(ledger) => {
                read_ahead(block);
                ledger.note_freed();
            }
            None => unsafe { mi_free(block.cast()) },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (arena::ledger_of(block), layout.align()) {
            (None, ..=NATURAL_ALIGNMENT) => unsafe { mi_realloc(block.cast(), size).cast() },
            (None, alignment) => unsafe { mi_realloc_aligned(block.cast(), size, alignment).cast() },
            (Some(ledger), alignment) => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, alignment));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, layout.size().min(size));
                    ledger.note_freed();
                }
                moved
            },
        }
    }
}
