//! Timing, and counting bytes.

use std::hint::black_box;
use std::time::{Duration, Instant};

use boscage::{Grammar, Notation, Options, Parser};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// A parser whose limits are out of the way.
pub fn parser(text: &str, notation: Notation, options: Options) -> Parser {
    Parser::with_options(&Grammar::from_text(text, notation).unwrap(), &options.max_work(u64::MAX).max_memory(8192))
        .unwrap()
}

/// The least time of several runs, in seconds. Noise only ever adds.
pub fn seconds<T>(mut job: impl FnMut() -> T) -> f64 {
    let (began, mut least, mut runs) = (Instant::now(), Duration::MAX, 0);
    while runs < 3 || began.elapsed() < Duration::from_millis(150) {
        let start = Instant::now();
        black_box(job());
        (least, runs) = (least.min(start.elapsed()), runs + 1);
    }
    least.as_secs_f64()
}

/// The most bytes that a job holds at once.
pub fn bytes<T>(job: impl FnOnce() -> T) -> f64 {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    black_box(job());
    (HEAP.peak_usage() - before) as f64
}

/// Prints each figure, and the power of the size that the growth from the one before comes to.
pub fn report(what: &str, unit: &str, points: &[(f64, f64)]) {
    println!("  {what}");
    for (at, &(size, figure)) in points.iter().enumerate() {
        let power = at.checked_sub(1).map(|before| (figure / points[before].1).ln() / (size / points[before].0).ln());
        println!(
            "    {size:>8} {figure:>12.4} {unit}{}",
            power.map(|power| format!("   power {power:.2}")).unwrap_or_default()
        );
    }
}
