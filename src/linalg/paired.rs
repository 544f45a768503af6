//! The innermost loops in double-doubles, for AVX2 with fused multiply-add and for the baseline. The processor picks.
//!
//! An infinity among the operands gives no number, which ends the run.

use crate::arith::DoubleDouble;

/// Calls the function of this name in `avx2` if the processor can run it, and else that in `portable`.
macro_rules! dispatched {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) $(-> $output:ty)?) => {
        $(#[$doc])*
        #[allow(unsafe_code)]
        #[inline]
        pub(super) fn $name($($argument: $kind),*) $(-> $output)? {
            #[cfg(target_arch = "x86_64")]
            if crate::arith::has_avx2_and_fma() {
                // SAFETY: the processor has both features, and the function is otherwise safe.
                return unsafe { avx2::$name($($argument),*) };
            }
            portable::$name($($argument),*)
        }
    };
}

dispatched! {
    /// Adds `weight` times `entries` to `sum`, as far as both go.
    fn add_multiple(sum: &mut [DoubleDouble], entries: &[DoubleDouble], weight: DoubleDouble)
}

dispatched! {
    /// The same at distinct `places` of `sum`.
    fn scatter_multiple(sum: &mut [DoubleDouble], places: &[u32], entries: &[DoubleDouble], weight: DoubleDouble)
}

dispatched! {
    /// The product of `entries` with these `places` of `vector`.
    fn gather_product(vector: &[DoubleDouble], places: &[u32], entries: &[DoubleDouble]) -> DoubleDouble
}

mod portable {
    use crate::arith::{DoubleDouble, Real};

    pub fn add_multiple(sum: &mut [DoubleDouble], entries: &[DoubleDouble], weight: DoubleDouble) {
        sum.iter_mut().zip(entries).for_each(|(sum, &entry)| *sum = sum.plus_product(entry, weight));
    }

    pub fn scatter_multiple(sum: &mut [DoubleDouble], places: &[u32], entries: &[DoubleDouble], weight: DoubleDouble) {
        for (&place, &entry) in places.iter().zip(entries) {
            sum[place as usize] = sum[place as usize].plus_product(entry, weight);
        }
    }

    pub fn gather_product(vector: &[DoubleDouble], places: &[u32], entries: &[DoubleDouble]) -> DoubleDouble {
        let add = |sum: DoubleDouble, (&place, &entry): (&u32, _)| sum.plus_product(entry, vector[place as usize]);
        places.iter().zip(entries).fold(DoubleDouble::ZERO, add)
    }
}

/// By intrinsics, since the compiler does not find vectors across scattered places.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use crate::arith::{DoubleDouble, Real};

    const LANES: usize = 4;

    /// Four numbers side by side. Its arithmetic is that of [`DoubleDouble`].
    #[derive(Clone, Copy)]
    struct Pack {
        high: __m256d,
        low: __m256d,
    }

    impl Pack {
        #[inline]
        #[target_feature(enable = "avx2,fma")]
        fn new(a: DoubleDouble, b: DoubleDouble, c: DoubleDouble, d: DoubleDouble) -> Self {
            let pair = |number: DoubleDouble| _mm_setr_pd(number.high, number.low);
            let (even, odd) = (_mm256_setr_m128d(pair(a), pair(c)), _mm256_setr_m128d(pair(b), pair(d)));
            Self { high: _mm256_unpacklo_pd(even, odd), low: _mm256_unpackhi_pd(even, odd) }
        }

        #[inline]
        #[target_feature(enable = "avx2,fma")]
        fn of(numbers: &[DoubleDouble; LANES]) -> Self {
            Self::new(numbers[0], numbers[1], numbers[2], numbers[3])
        }

        #[inline]
        #[allow(unsafe_code)]
        #[target_feature(enable = "avx2,fma")]
        fn numbers(self) -> [DoubleDouble; LANES] {
            let vectors = [_mm256_unpacklo_pd(self.high, self.low), _mm256_unpackhi_pd(self.high, self.low)];
            // SAFETY: either type is eight doubles in order.
            let [a, c, b, d] = unsafe { std::mem::transmute::<[__m256d; 2], [DoubleDouble; LANES]>(vectors) };
            [a, b, c, d]
        }

        #[inline]
        #[target_feature(enable = "avx2,fma")]
        fn loose_plus_product(self, a: Self, b: Self) -> Self {
            let product = _mm256_mul_pd(a.high, b.high);
            let error = _mm256_fmsub_pd(a.high, b.high, product);
            let error = _mm256_fmadd_pd(a.low, b.high, _mm256_fmadd_pd(a.high, b.low, error));
            let high = _mm256_add_pd(self.high, product);
            let taken = _mm256_sub_pd(high, self.high);
            let lost =
                _mm256_add_pd(_mm256_sub_pd(self.high, _mm256_sub_pd(high, taken)), _mm256_sub_pd(product, taken));
            Self { high, low: _mm256_add_pd(self.low, _mm256_add_pd(lost, error)) }
        }

        #[inline]
        #[target_feature(enable = "avx2,fma")]
        fn tightened(self) -> Self {
            let high = _mm256_add_pd(self.high, self.low);
            Self { high, low: _mm256_sub_pd(self.low, _mm256_sub_pd(high, self.high)) }
        }
    }

    #[target_feature(enable = "avx2,fma")]
    pub fn add_multiple(sum: &mut [DoubleDouble], entries: &[DoubleDouble], weight: DoubleDouble) {
        for (sum, &entry) in sum.iter_mut().zip(entries) {
            *sum = sum.loose_sum(entry.loose_product::<true>(weight)).tightened();
        }
    }

    #[target_feature(enable = "avx2,fma")]
    pub fn scatter_multiple(sum: &mut [DoubleDouble], places: &[u32], entries: &[DoubleDouble], weight: DoubleDouble) {
        let (places, entries, weights) = (places.as_chunks(), entries.as_chunks(), Pack::of(&[weight; LANES]));
        for (&[a, b, c, d], entries) in places.0.iter().zip(entries.0) {
            let (a, b, c, d) = (a as usize, b as usize, c as usize, d as usize);
            let new = Pack::new(sum[a], sum[b], sum[c], sum[d]).loose_plus_product(Pack::of(entries), weights);
            [sum[a], sum[b], sum[c], sum[d]] = new.tightened().numbers();
        }
        for (&place, &entry) in places.1.iter().zip(entries.1) {
            sum[place as usize] = sum[place as usize].loose_sum(entry.loose_product::<true>(weight)).tightened();
        }
    }

    #[target_feature(enable = "avx2,fma")]
    pub fn gather_product(vector: &[DoubleDouble], places: &[u32], entries: &[DoubleDouble]) -> DoubleDouble {
        let (places, entries, mut sum) = (places.as_chunks(), entries.as_chunks(), DoubleDouble::ZERO);
        if !places.0.is_empty() {
            let mut sums = Pack::of(&[DoubleDouble::ZERO; LANES]);
            for (&[a, b, c, d], entries) in places.0.iter().zip(entries.0) {
                let found = Pack::new(vector[a as usize], vector[b as usize], vector[c as usize], vector[d as usize]);
                sums = sums.loose_plus_product(Pack::of(entries), found);
            }
            let [a, b, c, d] = sums.numbers();
            sum = a.loose_sum(b).loose_sum(c.loose_sum(d));
        }
        for (&place, &entry) in places.1.iter().zip(entries.1) {
            sum = sum.loose_sum(entry.loose_product::<true>(vector[place as usize]));
        }
        // After cancellation the low part may be the larger.
        DoubleDouble::of(sum.high).loose_sum(DoubleDouble::of(sum.low))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Rational, Real};

    #[test]
    fn kernels_of_either_kind_agree_with_exact_arithmetic_at_every_length() {
        let mut rng = fastrand::Rng::with_seed(0);
        let rounded = |numbers: &[Rational]| -> Vec<_> { numbers.iter().map(|x| DoubleDouble::exact(x, 0)).collect() };
        let is_near =
            |found: DoubleDouble, exact: &Rational| (found - DoubleDouble::exact(exact, 0)).abs().high < 1e-29;
        for len in 0..24 {
            let mut numbers = |count| -> Vec<_> {
                (0..count).map(|_| Rational::new(rng.i64(-999..999), rng.i64(1000..2000)).unwrap()).collect()
            };
            let (vector, entries, weight) = (numbers(30), numbers(len), &numbers(1)[0]);
            let places: Vec<u32> = (0..len as u32).map(|at| at * 7 % 30).collect();
            let (mut added, mut scattered, mut product) = (vector.clone(), vector.clone(), Rational::ZERO);
            for (at, (&place, entry)) in places.iter().zip(&entries).enumerate() {
                added[at] = &added[at] + entry * weight;
                scattered[place as usize] = &scattered[place as usize] + entry * weight;
                product += entry * &vector[place as usize];
            }
            let (vector, entries, weight) = (rounded(&vector), rounded(&entries), DoubleDouble::exact(weight, 0));
            let mut sums = [(); 4].map(|()| vector.clone());
            add_multiple(&mut sums[0], &entries, weight);
            portable::add_multiple(&mut sums[1], &entries, weight);
            scatter_multiple(&mut sums[2], &places, &entries, weight);
            portable::scatter_multiple(&mut sums[3], &places, &entries, weight);
            for (sum, exact) in sums.iter().zip([&added, &added, &scattered, &scattered]) {
                assert!(sum.iter().zip(exact).all(|(&found, exact)| is_near(found, exact)), "{len}");
            }
            assert!(is_near(gather_product(&vector, &places, &entries), &product), "{len}");
            assert!(is_near(portable::gather_product(&vector, &places, &entries), &product), "{len}");
        }
    }
}
