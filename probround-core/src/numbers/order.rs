//! Sorting by a number. Each use of the standard sort is compiled anew, in every user's first build.

/// `items` by rising `key`. Those with equal keys keep their order.
pub(crate) fn sorted_by<T>(items: Vec<T>, key: impl Fn(&T) -> f64) -> Vec<T> {
    let (mut keys, mut waiting) = (Vec::new(), Vec::new());
    for item in items {
        keys.push((key(&item), waiting.len()));
        waiting.push(Some(item));
    }
    sort(&mut keys);
    let mut sorted = Vec::with_capacity(keys.len());
    for (_, position) in keys {
        if let Some(item) = waiting[position].take() {
            sorted.push(item);
        }
    }
    sorted
}

fn sort(keys: &mut [(f64, usize)]) {
    keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
}
