//! A library without `std` that holds one function, for its size to be measured.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;

include!("work.rs");

/// Keeps [`recode`] in the library, with all that it calls.
#[used]
static KEPT: fn(&[u8]) -> Option<Vec<u8>> = recode;

#[global_allocator]
static ALLOCATOR: libc_alloc::LibcAlloc = libc_alloc::LibcAlloc;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
