//! Exact integers: a machine word while they fit, a shared big number past that.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use dashu_int::ops::DivRem;
use dashu_int::{IBig, Word};

use crate::Charge;
use crate::notation::thousands;

/// The one word that is no small integer. Leaving it out also keeps `-n` and `n / -1` in range.
pub(crate) const ESCAPE: i64 = i64::MIN;

#[derive(Clone, Debug)]
pub struct Int(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Small(i64),
    Big(Rc<Big>),
}

#[derive(Debug)]
struct Big {
    value: IBig,
    _charge: Charge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    /// Truncated toward zero.
    Divide,
    /// With the dividend's sign.
    Remainder,
    FloorDivide,
    /// With the divisor's sign.
    FloorRemainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    DivisionByZero,
    TooManyDigits,
}

impl Arithmetic {
    /// The result on two small integers, if it is defined and small.
    #[inline(always)]
    pub fn on_small(self, a: i64, b: i64) -> Option<i64> {
        let rounds_down = |remainder: i64| remainder != 0 && (remainder < 0) != (b < 0);
        match self {
            Arithmetic::Add => a.checked_add(b).filter(|&n| n != ESCAPE),
            Arithmetic::Subtract => a.checked_sub(b).filter(|&n| n != ESCAPE),
            Arithmetic::Multiply => a.checked_mul(b).filter(|&n| n != ESCAPE),
            Arithmetic::Divide => a.checked_div(b),
            Arithmetic::Remainder => a.checked_rem(b),
            Arithmetic::FloorDivide => a.checked_rem(b).map(|r| a / b - i64::from(rounds_down(r))),
            Arithmetic::FloorRemainder => a.checked_rem(b).map(|r| if rounds_down(r) { r + b } else { r }),
        }
    }

    /// The exact result, unless it has more than `max_digits` digits.
    pub fn apply(self, a: &Int, b: &Int, max_digits: usize) -> Result<Int, ArithmeticError> {
        if let (Some(a), Some(b)) = (a.small(), b.small())
            && let Some(result) = self.on_small(a, b)
        {
            return Ok(Int(Repr::Small(result)));
        }
        let (x, y) = (&*a.big(), &*b.big());
        let result = Int::from(match self {
            Arithmetic::Add => x + y,
            Arithmetic::Subtract => x - y,
            Arithmetic::Multiply if a.bits() + b.bits() > bits_of_digits(max_digits) + 3 => {
                return Err(ArithmeticError::TooManyDigits);
            }
            Arithmetic::Multiply => x * y,
            _ if b.is_zero() => return Err(ArithmeticError::DivisionByZero),
            Arithmetic::Divide => x / y,
            Arithmetic::Remainder => x % y,
            Arithmetic::FloorDivide => floor_div_rem(x, y).0,
            Arithmetic::FloorRemainder => floor_div_rem(x, y).1,
        });
        if result.has_more_digits_than(max_digits) {
            return Err(ArithmeticError::TooManyDigits);
        }
        Ok(result)
    }
}

fn floor_div_rem(x: &IBig, y: &IBig) -> (IBig, IBig) {
    let (quotient, remainder) = x.div_rem(y);
    if !remainder.is_zero() && remainder.sign() != y.sign() {
        (quotient - IBig::ONE, remainder + y)
    } else {
        (quotient, remainder)
    }
}

/// The greatest `b` with 2ᵇ ≤ 10^digits.
fn bits_of_digits(digits: usize) -> usize {
    (digits as f64 * std::f64::consts::LOG2_10) as usize
}

impl Int {
    pub const ZERO: Int = Int(Repr::Small(0));

    /// Reads ASCII digits. Gives `None` for anything else, and past `max_digits`.
    pub fn from_digits(digits: &str, max_digits: usize) -> Option<Int> {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if let Ok(small) = digits.parse() {
            return Some(Int(Repr::Small(small)));
        }
        let significant = digits.trim_start_matches('0');
        if significant.len() > max_digits {
            return None;
        }
        significant.parse::<IBig>().ok().map(Int::from)
    }

    #[inline]
    pub fn small(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n) => Some(n),
            Repr::Big(_) => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.small() == Some(0)
    }

    pub fn is_negative(&self) -> bool {
        *self < Int::ZERO
    }

    pub fn negated(&self) -> Int {
        match &self.0 {
            Repr::Small(n) => Int(Repr::Small(-n)),
            Repr::Big(big) => Int::from(-&big.value),
        }
    }

    /// The length of the magnitude in bits.
    pub fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(n) => (i64::BITS - n.unsigned_abs().leading_zeros()) as usize,
            Repr::Big(big) => magnitude_bits(&big.value),
        }
    }

    pub fn has_more_digits_than(&self, digits: usize) -> bool {
        // The power of ten is only needed for the one length in bits that it splits.
        match self.bits().cmp(&(bits_of_digits(digits) + 1)) {
            Ordering::Less => false,
            Ordering::Greater => true,
            Ordering::Equal => {
                let bound = Int::from(IBig::from(10).pow(digits));
                *self >= bound || *self <= bound.negated()
            }
        }
    }

    /// The number as people read it in a message: whole up to 60 digits, and cheap at any size.
    pub fn brief(&self) -> String {
        if self.bits() > 20_000 {
            let digits = (self.bits() as f64 * std::f64::consts::LOG10_2).ceil() as u64;
            let sign = if self.is_negative() { "-" } else { "" };
            return format!("{sign}(about {} digits)", thousands(digits));
        }
        let text = self.to_string();
        let digits = text.trim_start_matches('-').len();
        if digits <= 60 {
            return text;
        }
        format!("{}…{} ({} digits)", &text[..10], &text[text.len() - 10..], thousands(digits as u64))
    }

    fn big(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Repr::Small(n) => Cow::Owned(IBig::from(*n)),
            Repr::Big(big) => Cow::Borrowed(&big.value),
        }
    }
}

fn magnitude_bits(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| size_of_val(words) * 8 - top.leading_zeros() as usize)
}

impl From<i64> for Int {
    #[inline]
    fn from(n: i64) -> Int {
        if n == ESCAPE { Int::from(IBig::from(n)) } else { Int(Repr::Small(n)) }
    }
}

impl From<IBig> for Int {
    fn from(value: IBig) -> Int {
        match i64::try_from(&value) {
            Ok(n) if n != ESCAPE => Int(Repr::Small(n)),
            _ => {
                let charge = Charge::new(size_of::<Big>() + magnitude_bits(&value) / 8);
                Int(Repr::Big(Rc::new(Big { value, _charge: charge })))
            }
        }
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Big(b)) if Rc::ptr_eq(a, b) => Ordering::Equal,
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Int) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Int {}

impl Hash for Int {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Small(n) => n.hash(state),
            Repr::Big(big) => {
                // Folding the words first keeps this as cheap as the addition that made the number.
                let (sign, words) = big.value.as_sign_words();
                (sign, words.len(), words.iter().fold(0, |all: Word, word| all.rotate_left(5).wrapping_add(*word)))
                    .hash(state);
            }
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(big) => big.value.fmt(f),
        }
    }
}
