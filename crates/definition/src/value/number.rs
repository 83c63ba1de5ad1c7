//! Exact decimals, over the kernel's integers.

use std::cmp::Ordering;
use std::rc::Rc;

use denote_kernel::Arithmetic::{self, Add, Divide, FloorDivide, FloorRemainder, Multiply, Remainder};
use denote_kernel::{ArithmeticError, Int};

use super::Value;

const MAX_PLACES: usize = 1000;

/// `digits` with the point `places` from the right. In a value it is never whole, and does not end in 0.
#[derive(Clone, PartialEq)]
pub struct Decimal {
    digits: Int,
    places: usize,
}

type Exact<T> = Result<T, ArithmeticError>;

fn power_of_ten(exponent: usize) -> Int {
    Int::from_digits(&format!("1{}", "0".repeat(exponent)), exponent + 1).unwrap_or(Int::ZERO)
}

/// For steps that add no more than the places to a number's length.
fn exactly(op: Arithmetic, a: &Int, b: &Int) -> Exact<Int> {
    op.apply(a, b, usize::MAX >> 8)
}

impl Value {
    /// Reads digits, perhaps with a point. `None` is past the limit.
    pub fn number(text: &str, max_digits: usize) -> Option<Value> {
        let (whole, places) = text.split_once('.').unwrap_or((text, ""));
        let digits = Int::from_digits(&[whole, places].concat(), max_digits + places.len())?;
        Decimal { digits, places: places.len() }.into_value(max_digits).ok()
    }

    pub fn decimal(&self) -> Option<Decimal> {
        match self {
            Value::Int(n) => Some(Decimal { digits: n.clone(), places: 0 }),
            Value::Decimal(decimal) => Some(Decimal::clone(decimal)),
            _ => None,
        }
    }
}

impl Decimal {
    fn into_value(mut self, max_digits: usize) -> Exact<Value> {
        if self.places > MAX_PLACES {
            return Err(ArithmeticError::TooManyDigits);
        }
        // As in the kernel, an integer that fits a word is within every limit.
        if self.places == 0 && self.digits.small().is_some() {
            return Ok(Value::Int(self.digits));
        }
        for zeros in [512, 128, 16, 8, 4, 2, 1] {
            while self.places >= zeros && exactly(Remainder, &self.digits, &power_of_ten(zeros))?.is_zero() {
                self = Decimal {
                    digits: exactly(Divide, &self.digits, &power_of_ten(zeros))?,
                    places: self.places - zeros,
                };
            }
        }
        match self.places {
            places if self.digits.has_more_digits_than(max_digits + places) => Err(ArithmeticError::TooManyDigits),
            0 => Ok(Value::Int(self.digits)),
            _ => Ok(Value::Decimal(Rc::new(self))),
        }
    }

    fn scaled(&self, places: usize) -> Exact<Int> {
        exactly(Multiply, &self.digits, &power_of_ten(places - self.places))
    }

    pub fn bits(&self) -> usize {
        self.digits.bits()
    }

    pub fn compare(&self, other: &Decimal) -> Exact<Ordering> {
        let places = self.places.max(other.places);
        Ok(self.scaled(places)?.cmp(&other.scaled(places)?))
    }

    /// A division gives a whole number here too.
    pub fn calculate(&self, op: Arithmetic, other: &Decimal, max_digits: usize) -> Exact<Value> {
        let common = self.places.max(other.places);
        let (digits, places) = match op {
            Multiply => {
                (op.apply(&self.digits, &other.digits, max_digits + 2 * MAX_PLACES)?, self.places + other.places)
            }
            Divide | FloorDivide => (exactly(op, &self.scaled(common)?, &other.scaled(common)?)?, 0),
            _ => (exactly(op, &self.scaled(common)?, &other.scaled(common)?)?, common),
        };
        Decimal { digits, places }.into_value(max_digits)
    }

    /// `self / divisor`, rounded half to even at so many places.
    pub fn quotient(&self, divisor: &Decimal, places: usize, max_digits: usize) -> Exact<Value> {
        if places > MAX_PLACES {
            return Err(ArithmeticError::TooManyDigits);
        }
        if divisor.places == 0 && divisor.digits == Int::from(1) && self.places <= places {
            return self.clone().into_value(max_digits);
        }
        let common = self.places.max(divisor.places);
        let (a, b) = (self.scaled(common + places)?, divisor.scaled(common)?);
        let (floor, remainder) = (exactly(FloorDivide, &a, &b)?, exactly(FloorRemainder, &a, &b)?);
        // The remainder has the divisor's sign, so their ratio is the fraction that was cut off.
        let against_half = exactly(Add, &remainder, &remainder)?.cmp(&b);
        let up = match if b.is_negative() { against_half.reverse() } else { against_half } {
            Ordering::Equal => !exactly(Remainder, &floor, &Int::from(2))?.is_zero(),
            order => order.is_gt(),
        };
        Decimal { digits: exactly(Add, &floor, &Int::from(i64::from(up)))?, places }.into_value(max_digits)
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let signed = self.digits.to_string();
        let (sign, magnitude) = signed.split_at(usize::from(self.digits.is_negative()));
        let padded = "0".repeat((self.places + 1).saturating_sub(magnitude.len())) + magnitude;
        let (whole, places) = padded.split_at(padded.len() - self.places);
        write!(f, "{sign}{whole}.{places}")
    }
}
