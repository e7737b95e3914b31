//! What a count of draws shows about a probability.

/// The logarithms below lose under a thousandth for any count that the work allows.
const MARGIN: f64 = 1.001;

/// At least the chance of at most `count` events in `draws`, each with probability `p`.
fn at_most(count: usize, draws: usize, p: f64) -> f64 {
    let (mut k, n) = (count as f64, draws as f64);
    if k >= n * p {
        return 1.0;
    }
    let ways = libm::lgamma(n + 1.0) - libm::lgamma(k + 1.0) - libm::lgamma(n - k + 1.0);
    let mut term = libm::exp(ways + k * libm::log(p) + (n - k) * libm::log1p(-p));
    // Below the mean the terms fall ever faster, so those that are left out are within the margin.
    let mut sum = 0.0;
    while term > 1e-12 * sum {
        sum += term;
        term *= k * (1.0 - p) / ((n - k + 1.0) * p);
        k -= 1.0;
    }
    sum * MARGIN
}

/// The least number of draws whose largest is passed with probability at most `allowance`, but for
/// `risk`.
pub(super) fn least_draws(allowance: f64, risk: f64) -> u64 {
    (libm::log(risk / MARGIN) / libm::log1p(-allowance) + 1.0) as u64
}

/// The greatest `k` such that the `k`-th largest of `draws` is passed with probability at most
/// `allowance`, but for `risk`; 0 if there is none. It is too low only if fewer than `k` draws fall
/// in the top `allowance` of all outcomes.
pub(super) fn rank(draws: usize, allowance: f64, risk: f64) -> usize {
    let (mut safe, mut too_high) = (0, draws + 1);
    while too_high - safe > 1 {
        let middle = (safe + too_high) / 2;
        match at_most(middle - 1, draws, allowance) <= risk {
            true => safe = middle,
            false => too_high = middle,
        }
    }
    safe
}

/// The upper confidence limit of Clopper and Pearson: were the probability any higher, `draws`
/// would give so few as `count` events with a chance under `risk`.
pub(super) fn upper_limit(count: usize, draws: usize, risk: f64) -> f64 {
    let (mut too_low, mut safe) = (count as f64 / draws as f64, 1.0);
    while safe - too_low > 1e-4 * safe {
        let middle = 0.5 * (too_low + safe);
        match at_most(count, draws, middle) <= risk {
            true => safe = middle,
            false => too_low = middle,
        }
    }
    safe
}
