//! A feature is a 32-bit hash. Stored models hold their weights by it, so these functions are frozen.

pub fn hash(text: &str) -> u32 {
    xxhash_rust::xxh3::xxh3_64(text.as_bytes()) as u32
}

/// A hash of two values, in this order. The constants are odd numbers with well-spread bits.
#[inline]
pub const fn mix(first: u32, second: u32) -> u32 {
    let both = ((first as u64) << 32) | second as u64;
    let mixed = both
        .wrapping_add(0x2545_F491_4F6C_DD1D)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ (mixed >> 32)).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
}

/// A hash of several values. `salt` keeps equal values apart where they mean different things.
#[inline]
pub fn conjoin(salt: u32, values: &[u32]) -> u32 {
    values
        .iter()
        .fold(salt, |so_far, &value| mix(so_far, value))
}
