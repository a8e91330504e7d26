//! Work on all cores, with results that come in the order of the jobs.

use std::collections::BTreeMap;
use std::sync::{Mutex, mpsc};
use std::{io, thread};

/// As much as the main thread has, so that a file reads the same alone and in a folder.
const STACK_BYTES: usize = 8 << 20;

/// The first error of `report` ends it, and no further job is begun.
pub fn in_order<J: Send, R: Send>(
    jobs: Vec<J>,
    work: impl Fn(J) -> R + Sync,
    mut report: impl FnMut(R) -> io::Result<()>,
) -> io::Result<()> {
    let workers = thread::available_parallelism().map_or(1, usize::from).min(jobs.len());
    if workers <= 1 {
        return jobs.into_iter().map(work).try_for_each(report);
    }
    let jobs = Mutex::new(jobs.into_iter().enumerate());
    let next_job = &|| jobs.lock().ok()?.next();
    let work = &work;
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for sender in vec![sender; workers] {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                std::iter::from_fn(next_job)
                    .try_for_each(|(at, job)| sender.send((at, work(job))).ok())
            })?;
        }
        let mut early = BTreeMap::new();
        let mut due = 0;
        for (at, result) in results {
            early.insert(at, result);
            while let Some(result) = early.remove(&due) {
                report(result)?;
                due += 1;
            }
        }
        Ok(())
    })
}
