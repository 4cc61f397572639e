//! Links a function so that nothing is known of its arguments, `self` included.
//!
//! The function is never called. Its name is reported, for the check that none was left out.

use core::any::type_name;
use core::hint::black_box;
use core::ptr::drop_in_place;

use crate::harness::figure;

/// A function that takes the tuple `Arguments`.
pub trait Function<Arguments> {
    type Output;

    fn apply(self, arguments: Arguments) -> Self::Output;
}

macro_rules! function {
    ($($value:ident: $type:ident),*) => {
        impl<F: FnOnce($($type),*) -> R, R, $($type),*> Function<($($type,)*)> for F {
            type Output = R;

            fn apply(self, ($($value,)*): ($($type,)*)) -> R {
                self($($value),*)
            }
        }
    };
}

function!();
function!(a: A);
function!(a: A, b: B);
function!(a: A, b: B, c: C);
function!(a: A, b: B, c: C, d: D);
function!(a: A, b: B, c: C, d: D, e: E);
function!(a: A, b: B, c: C, d: D, e: E, g: G);

/// Links a function.
pub fn call<A, F: Function<A>>(function: F) {
    link(function, false);
}

fn link<A, F: Function<A>>(_: F, polled: bool) {
    figure(type_name::<F>(), polled.into());
    black_box(F::apply as *const ());
}

/// Links an async function, and the `poll` and drop of its future in any state.
pub fn future<A, F: Function<A, Output: Future>>(function: F) {
    link(function, true);
    black_box(<F::Output as Future>::poll as *const ());
    black_box(drop_in_place::<F::Output> as *const ());
}

/// Links a function, and the `next` of the iterator that it returns.
pub fn iterator<A, F: Function<A, Output: Iterator>>(function: F) {
    call(function);
    black_box(<F::Output as Iterator>::next as *const ());
}

/// Links a type's `Display`.
pub fn display<T: core::fmt::Display>() {
    call(T::fmt);
}

/// `each!(probe, Type: a, b)` is `probe(Type::a); probe(Type::b)`.
#[macro_export]
macro_rules! each {
    ($probe:ident, $type:ty: $($function:ident),+ $(,)?) => {
        $($probe(<$type>::$function);)+
    };
}

/// The panic handler's body. It uses `info`, or the optimiser could merge all kinds of panic into
/// the one that the check lets pass.
#[inline(always)]
pub fn panicked(info: &core::panic::PanicInfo<'_>) -> ! {
    black_box(info);
    crate::harness::halt()
}
