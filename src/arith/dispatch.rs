//! Compiling a loop for the baseline and for AVX2 with fused multiply-add, so that the processor picks.

/// Defines a function whose body may use `FUSED`, for whether the instructions that it runs on can fuse.
macro_rules! vectorised {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) $(-> $output:ty)? $body:block) => {
        $(#[$doc])*
        #[allow(unsafe_code)]
        pub(crate) fn $name($($argument: $kind),*) $(-> $output)? {
            #[inline(always)]
            fn body<const FUSED: bool>($($argument: $kind),*) $(-> $output)? $body

            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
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
