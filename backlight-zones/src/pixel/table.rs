//! Look-up tables that the compiler fills in.

/// `table![|index| value; length]` is `core::array::from_fn` for a `static`.
macro_rules! table {
    (|$index:ident| $value:expr; $length:expr) => {{
        let mut $index = 0;
        let mut table = [$value; $length];
        while $index < $length {
            table[$index] = $value;
            $index += 1;
        }
        table
    }};
}
pub(crate) use table;
