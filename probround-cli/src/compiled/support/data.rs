//! Values as they pass between the command and a compiled function. Both sides compile this file.

extern crate alloc;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// A value without its type. References and boxes are left out, except in an argument's `&mut`.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    /// In an argument, any value will do. In a result, the value could not be looked into.
    Unknown,
    Float(f64),
    Integer(i128),
    Bool(bool),
    List(Vec<Data>),
    /// The variant, which is empty for a struct, and the fields by name.
    Record(String, Vec<(String, Data)>),
    /// What a `&mut` refers to, under the number by which it is read back after the call.
    Borrowed(usize, Box<Data>),
}

/// What came of one call.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The result, and what each `&mut` then refers to, by its number.
    Returned(Data, Vec<Data>),
    /// With the panic's message.
    Panicked(String),
    /// With the reason.
    NotCalled(String),
}

/// What can be written as bytes, and read back.
pub trait Wire: Sized {
    fn write(&self, bytes: &mut Vec<u8>);
    /// Takes one value from the front of `bytes`.
    fn read(bytes: &mut &[u8]) -> Option<Self>;
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let first;
    (first, *bytes) = bytes.split_first_chunk()?;
    Some(*first)
}

fn tagged(tag: u8, value: &impl Wire, bytes: &mut Vec<u8>) {
    bytes.push(tag);
    value.write(bytes);
}

impl Wire for usize {
    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(&(*self as u32).to_le_bytes());
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(u32::from_le_bytes(take(bytes)?) as usize)
    }
}

impl Wire for String {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.len().write(bytes);
        bytes.extend_from_slice(self.as_bytes());
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let (length, text);
        length = usize::read(bytes)?;
        (text, *bytes) = bytes.split_at_checked(length)?;
        String::from_utf8(text.to_vec()).ok()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.len().write(bytes);
        self.iter().for_each(|item| item.write(bytes));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        (0..usize::read(bytes)?).map(|_| T::read(bytes)).collect()
    }
}

impl Wire for (String, Data) {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.0.write(bytes);
        self.1.write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some((String::read(bytes)?, Data::read(bytes)?))
    }
}

impl Wire for Data {
    fn write(&self, bytes: &mut Vec<u8>) {
        match self {
            Data::Unknown => bytes.push(b'?'),
            Data::Float(float) => {
                bytes.push(b'f');
                bytes.extend_from_slice(&float.to_le_bytes());
            }
            Data::Integer(integer) => {
                bytes.push(b'i');
                bytes.extend_from_slice(&integer.to_le_bytes());
            }
            Data::Bool(holds) => bytes.push(if *holds { b'y' } else { b'n' }),
            Data::List(items) => tagged(b'[', items, bytes),
            Data::Record(variant, fields) => {
                tagged(b'{', variant, bytes);
                fields.write(bytes);
            }
            Data::Borrowed(number, target) => {
                tagged(b'&', number, bytes);
                target.write(bytes);
            }
        }
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(match take(bytes)? {
            [b'?'] => Data::Unknown,
            [b'f'] => Data::Float(f64::from_le_bytes(take(bytes)?)),
            [b'i'] => Data::Integer(i128::from_le_bytes(take(bytes)?)),
            [answer @ (b'y' | b'n')] => Data::Bool(answer == b'y'),
            [b'['] => Data::List(Wire::read(bytes)?),
            [b'{'] => Data::Record(Wire::read(bytes)?, Wire::read(bytes)?),
            [b'&'] => Data::Borrowed(Wire::read(bytes)?, Box::new(Wire::read(bytes)?)),
            _ => return None,
        })
    }
}

impl Wire for Outcome {
    fn write(&self, bytes: &mut Vec<u8>) {
        match self {
            Outcome::Returned(result, borrowed) => {
                tagged(b'=', result, bytes);
                borrowed.write(bytes);
            }
            Outcome::Panicked(message) => tagged(b'!', message, bytes),
            Outcome::NotCalled(reason) => tagged(b'-', reason, bytes),
        }
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(match take(bytes)? {
            [b'='] => Outcome::Returned(Wire::read(bytes)?, Wire::read(bytes)?),
            [b'!'] => Outcome::Panicked(Wire::read(bytes)?),
            [b'-'] => Outcome::NotCalled(Wire::read(bytes)?),
            _ => return None,
        })
    }
}
