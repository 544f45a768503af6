//! Visiting the items of a slice that pass a test which the processor cannot foresee.

/// Calls `visit` with the place of each item that `passes`, in order. The test takes no branch: the places are
/// collected first, for a stretch of items at a time.
#[inline(always)]
pub(crate) fn for_each_where<T: Copy>(items: &[T], passes: impl Fn(T) -> bool, mut visit: impl FnMut(usize)) {
    const STRETCH: usize = 128;
    let mut places = [0_u8; STRETCH];
    for (first, stretch) in (0..).step_by(STRETCH).zip(items.chunks(STRETCH)) {
        let mut len = 0;
        for (place, &item) in stretch.iter().enumerate() {
            places[len % STRETCH] = place as u8;
            len += usize::from(passes(item));
        }
        places[..len].iter().for_each(|&place| visit(first + usize::from(place)));
    }
}
