// This file is pasted into users' constants, so it has no doc comment and needs no prelude.

// `start`, then a number: the float of `size` bytes that has these `bits`, or for a size of 0 the
// integer `bits`. It is written from the end of `buffer` backwards.
pub(crate) const fn probround_sentence<'b>(
    buffer: &'b mut [u8],
    start: &str,
    bits: i128,
    size: usize,
) -> &'b str {
    const fn put(buffer: &mut [u8], at: &mut usize, text: &str) {
        *at -= text.len();
        let (_, rest) = buffer.split_at_mut(*at);
        rest.split_at_mut(text.len())
            .0
            .copy_from_slice(text.as_bytes());
    }
    const fn put_digits(buffer: &mut [u8], at: &mut usize, mut digits: u128, mut decimals: i32) {
        while digits > 0 || decimals >= 0 {
            *at -= 1;
            buffer[*at] = b'0' + (digits % 10) as u8;
            (digits, decimals) = (digits / 10, decimals - 1);
            if decimals == 0 {
                put(buffer, at, ".");
            }
        }
    }
    let at = &mut buffer.len();
    let (fraction, top, suffix) = if size == 4 {
        (23, 0xff, "f32")
    } else {
        (52, 0x7ff, "f64")
    };
    let (field, low) = (
        (bits >> fraction) as i32 & top,
        bits as u128 % (1 << fraction),
    );
    if size == 0 {
        put_digits(buffer, at, bits.unsigned_abs(), 0);
    } else if field == top {
        put(buffer, at, if low == 0 { "inf" } else { "NaN" });
    } else {
        // The float is `value * 2^twos * 10^tens`, and all within `slack` of `value` rounds to it.
        let (mut value, mut twos) = match field {
            0 => (low << 60, 1 - top / 2 - fraction - 60),
            _ => (
                (low + (1 << fraction)) << 60,
                field - top / 2 - fraction - 60,
            ),
        };
        let (mut slack, mut tens) = (if low == 0 { 255 << 50 } else { 255 << 51 }, 0i32);
        while twos != 0 && value != 0 {
            (value, slack, twos, tens) = match (twos > 0, value < 1 << 120) {
                (true, true) => (value * 2, slack * 2, twos - 1, tens),
                (true, false) => (value / 10, slack / 10, twos, tens + 1),
                (false, true) => (value * 10, slack * 10, twos, tens - 1),
                (false, false) => (value / 2, slack / 2, twos + 1, tens),
            };
        }
        let mut unit = 1;
        while unit <= value
            && ((value + 5 * unit) / (10 * unit) * (10 * unit)).abs_diff(value) < slack
        {
            (unit, tens) = (10 * unit, tens + 1);
        }
        let digits = (value + unit / 2) / unit;
        put(buffer, at, suffix);
        if tens > 6 || (tens < -6 && digits.ilog10() as i32 + tens < -6) {
            put_digits(buffer, at, tens.unsigned_abs() as u128, 0);
            put(buffer, at, if tens < 0 { "e-" } else { "e" });
            put_digits(buffer, at, digits, 0);
        } else if tens < 0 {
            put_digits(buffer, at, digits, -tens);
        } else {
            put_digits(buffer, at, digits * 10u128.pow(tens as u32), 0);
        }
    }
    if bits < 0 || (size > 0 && bits >> (8 * size - 1) == 1) {
        put(buffer, at, "-");
    }
    put(buffer, at, start);
    match ::core::str::from_utf8(buffer.split_at(*at).1) {
        ::core::result::Result::Ok(sentence) => sentence,
        ::core::result::Result::Err(_) => "",
    }
}
