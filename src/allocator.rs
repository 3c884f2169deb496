//! mimalloc, since a build is mostly small allocations on several threads.

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};

/// Every block has this alignment. The `mimalloc` crate takes the slower aligned path regardless.
const NATURAL_ALIGNMENT: usize = 8;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: each call passes its arguments on to the mimalloc function with the same contract.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match layout.align() {
            ..=NATURAL_ALIGNMENT => unsafe { mi_malloc(layout.size()).cast() },
            alignment => unsafe { mi_malloc_aligned(layout.size(), alignment).cast() },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match layout.align() {
            ..=NATURAL_ALIGNMENT => unsafe { mi_realloc(block.cast(), size).cast() },
            alignment => unsafe { mi_realloc_aligned(block.cast(), size, alignment).cast() },
        }
    }
}
