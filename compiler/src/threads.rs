//! The threads that the compiler works on.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use crate::Error;

/// The parser, resolver and generator recurse as deep as their limits allow, which is more than a
/// main thread holds in a debug build. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 32 << 20;

/// More gain little, and their stacks take address space.
const MOST_THREADS: usize = 4;

fn builder() -> thread::Builder {
    thread::Builder::new().name("asn1c-rs".to_owned()).stack_size(STACK_SIZE)
}

fn join<T>(thread: thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}

/// Runs `work` on a thread with a stack of [`STACK_SIZE`].
pub(crate) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    thread::scope(|scope| {
        let thread = builder().spawn_scoped(scope, work);
        join(thread.map_err(|error| Error::io("start", "the compiler's thread", error))?)
    })
}

/// `work` of each index under `count`, in order. This thread shares them with any that it can start.
pub(crate) fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let share = || -> Vec<(usize, T)> {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indexes.take_while(|&index| index < count).map(|index| (index, work(index))).collect()
    };
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS);
    let mut results = thread::scope(|scope| {
        let others: Vec<_> = (1..threads.min(count))
            .map_while(|_| builder().spawn_scoped(scope, share).ok())
            .collect();
        let mut results = share();
        results.extend(others.into_iter().flat_map(join));
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_keep_their_order() {
        for count in [0, 1, 1000] {
            assert!(super::map(count, |index| index).into_iter().eq(0..count));
        }
    }
}
