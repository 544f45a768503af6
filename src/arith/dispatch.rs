//! Compiling a loop for the baseline and for AVX2 with fused multiply-add, so that the processor picks.

/// Whether code that was compiled for both may run here.
#[inline]
pub(crate) fn has_avx2_and_fma() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Defines a function whose body may use `FUSED`, for whether the instructions that it runs on can fuse.
macro_rules! vectorised {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) $(-> $output:ty)? $body:block) => {
        $(#[$doc])*
        #[allow(unsafe_code)]
        pub(crate) fn $name($($argument: $kind),*) $(-> $output)? {
            #[inline(always)]
            fn body<const FUSED: bool>($($argument: $kind),*) $(-> $output)? $body

            #[cfg(target_arch = "x86_64")]
            if $crate::arith::has_avx2_and_fma() {
                #[target_feature(enable = "avx2,fma")]
                fn wide($($argument: $kind),*) $(-> $output)? {
                    body::<true>($($argument),*)
                }
                // SAFETY: the processor has both features, and the function is otherwise safe.
                return unsafe { wide($($argument),*) };
            }
            body::<{ cfg!(target_arch = "aarch64") }>($($argument),*)
        }
    };
}
pub(crate) use vectorised;
