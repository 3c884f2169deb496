//! The threads that do all the work, shared by every build in the process.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll};
use std::thread;
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::allocator;
use crate::diagnostic::{Code, Diagnostic};

/// Parsers and printers recurse as deep as the source nests. Untouched stack costs no memory.
const STACK_SIZE: usize = 512 << 20;

static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
    // A panic becomes a diagnostic. This hook is the addon's own, since it has its own copy of the standard library.
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|setting| setting == "0") {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let threads = std::env::var("RSBUNDLE_THREADS").ok().and_then(|count| count.parse().ok());
    let pool = ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(STACK_SIZE)
        .thread_name(|index| format!("rsbundle-{index}"))
        // Rayon's default would abort the process.
        .panic_handler(drop)
        .build()
        .expect("the system refused to start threads");
    allocator::reserve_arenas(pool.current_num_threads());
    pool
});

static READY_TASKS: AtomicUsize = AtomicUsize::new(0);

/// Counts a task for as long as it is queued or running.
struct Ready;

impl Ready {
    fn new() -> Self {
        READY_TASKS.fetch_add(1, Ordering::AcqRel);
        Self
    }
}

impl Drop for Ready {
    fn drop(&mut self) {
        READY_TASKS.fetch_sub(1, Ordering::AcqRel);
    }
}

pub fn is_busy() -> bool {
    READY_TASKS.load(Ordering::Acquire) > 0
}

/// Enough to keep the threads busy while JavaScript wakes up and answers.
const AMPLE_BACKLOG: usize = 32;

/// How many tasks have yet to get a thread.
static BACKLOG: AtomicUsize = AtomicUsize::new(0);
static PUT_OFF: Mutex<Vec<Box<dyn FnOnce() + Send>>> = Mutex::new(Vec::new());

/// Puts `action` off for as long as the threads have plenty to do.
pub fn when_short_of_work(action: impl FnOnce() + Send + 'static) {
    // Read under the lock, so that the task that ends the backlog cannot miss the action.
    let mut put_off = lock(&PUT_OFF);
    if BACKLOG.load(Ordering::Acquire) >= AMPLE_BACKLOG {
        return put_off.push(Box::new(action));
    }
    drop(put_off);
    action();
}

fn leave_backlog() {
    if BACKLOG.fetch_sub(1, Ordering::AcqRel) == AMPLE_BACKLOG {
        let actions = std::mem::take(&mut *lock(&PUT_OFF));
        actions.into_iter().for_each(|action| action());
    }
}

/// Runs a task on the pool. While it waits, for JavaScript or for other tasks, it holds no thread.
pub fn spawn(task: impl Future<Output = ()> + Send + 'static) {
    let schedule = |runnable: async_task::Runnable| {
        let ready = Ready::new();
        BACKLOG.fetch_add(1, Ordering::AcqRel);
        POOL.spawn(move || {
            leave_backlog();
            runnable.run();
            drop(ready);
        });
    };
    let (runnable, handle) = async_task::spawn(task, schedule);
    handle.detach();
    runnable.schedule();
}

/// Frees a large value on a thread that has the time for it.
pub fn drop_later(value: impl Send + 'static) {
    POOL.spawn(move || drop(value));
}

/// Frees what a finished build leaves, after a pause. At once, that would take the core from the JavaScript that has
/// been waiting, which often has only to exit.
pub fn drop_after_pause(leftovers: impl Send + 'static) {
    const PAUSE: Duration = Duration::from_millis(25);
    static WAITING: Mutex<Vec<Box<dyn Send>>> = Mutex::new(Vec::new());
    let tidy_up = || {
        POOL.spawn(|| {
            let all = std::mem::take(&mut *lock(&WAITING));
            drop(all);
            // Each thread keeps the names that it has interned.
            POOL.spawn_broadcast(|_| swc_core::atoms::hstr::global_atom_store_gc());
        })
    };
    let pause_and_tidy_up = move || {
        thread::sleep(PAUSE);
        tidy_up();
    };
    let mut waiting = lock(&WAITING);
    waiting.push(Box::new(leftovers));
    if waiting.len() == 1 && thread::Builder::new().spawn(pause_and_tidy_up).is_err() {
        tidy_up();
    }
}

/// A panic is reported where it is caught, and must not spread through locks.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Turns a panic in `work` into a diagnostic.
pub fn guard<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| internal_error(panic_message(&*panic)))
}

/// Likewise, for work that may wait.
pub async fn guard_task<T>(task: impl Future<Output = T>) -> Result<T, Diagnostic> {
    let mut task = std::pin::pin!(task);
    let poll = |context: &mut Context| match guard(|| task.as_mut().poll(context)) {
        Ok(poll) => poll.map(Ok),
        Err(crash) => Poll::Ready(Err(crash)),
    };
    std::future::poll_fn(poll).await
}

pub fn internal_error(message: &str) -> Diagnostic {
    Diagnostic::new(Code::InternalError, format!("Internal error: {message}")).hint("This is a bug in rsbundle.")
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause")
}
