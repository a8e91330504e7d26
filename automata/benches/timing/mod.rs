use std::time::Instant;

/// The seconds of the fastest run.
pub fn fastest<T>(runs: usize, work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let began = Instant::now();
        std::hint::black_box(work());
        began.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::INFINITY, f64::min)
}
