//! The containers against the standard ones, and with requests that no system grants.

use super::{Array, Error, Exhausted, Map, array, catch_exhaustion, fallibly};

#[test]
fn sorting_keeps_equal_keys_in_order_as_the_standard_sort_does() {
    let mut random = fastrand::Rng::with_seed(0);
    for len in 0..200 {
        let mut expected: Vec<(u8, usize)> = (0..len).map(|place| (random.u8(..10), place)).collect();
        let mut items = Array::from(&expected[..]);
        items.sort_by_key(|item| item.0);
        expected.sort_by_key(|item| item.0);
        assert_eq!(items[..], expected);
    }
}

#[test]
fn a_refused_request_is_an_error_and_leaves_the_items() {
    let (mut items, mut map) = (array![1_u64, 2], Map::from_iter([(1, 2)]));
    assert_eq!(catch_exhaustion(|| items.resize(usize::MAX / 32, 0)), Err(Exhausted));
    assert_eq!(catch_exhaustion(|| items.extend(0..u64::MAX / 32)), Err(Exhausted));
    assert_eq!(catch_exhaustion(|| map.reserve(usize::MAX / 64)), Err(Exhausted));
    assert_eq!(fallibly(|| Ok(array![0_u8; usize::MAX])), Err(Error::OutOfMemory));
    assert_eq!((&items[..], map[&1]), (&[1, 2][..], 2));
}

#[test]
#[should_panic(expected = "a fault")]
fn a_panic_is_not_taken_for_a_lack_of_memory() {
    let _ = catch_exhaustion(|| panic!("a fault"));
}

#[test]
fn a_spool_reads_back_what_was_appended_and_overwritten_on_both_sides_of_the_disk() {
    let (mut rng, mut spool, mut plain) = (fastrand::Rng::with_seed(1), super::Spool::default(), Vec::new());
    for _ in 0..200 {
        let bytes: Vec<u8> = (0..rng.usize(1..20_000)).map(|_| rng.u8(..)).collect();
        assert_eq!(spool.append(&bytes).unwrap(), plain.len() as u64);
        plain.extend(&bytes);
        let place = rng.usize(..=plain.len() - bytes.len());
        spool.write_at(place as u64, &bytes).unwrap();
        plain[place..place + bytes.len()].copy_from_slice(&bytes);
    }
    let mut whole = Vec::new();
    spool.copy_to(|part| std::io::Write::write_all(&mut whole, part)).unwrap();
    assert_eq!(whole, plain);
    assert!(spool.read_at(plain.len() as u64 - 1, &mut [0; 2]).is_err());
}
