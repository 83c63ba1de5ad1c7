//! Decimals with at most 30 places and an unbounded whole part.

use std::cmp::Ordering;

use denote_kernel::Arithmetic::{self, Add, Divide, FloorDivide, FloorRemainder, Multiply, Remainder, Subtract};
use denote_kernel::{Context, Halt, Int, Limit, Site};

pub const PLACES: usize = 30;

/// Each number has one form: `Scaled` is never whole.
#[derive(Clone, PartialEq, Eq)]
pub enum Number {
    Whole(Int),
    /// The number times 10³⁰.
    Scaled(Int),
}

thread_local! {
    static SCALE: Int = power_of_ten(PLACES);
}

fn power_of_ten(exponent: usize) -> Int {
    Int::from_digits(&format!("1{}", "0".repeat(exponent)), PLACES + 1).unwrap_or(Int::ZERO)
}

/// For operations that neither divide by zero nor add more than the places to a number's length.
fn exactly(op: Arithmetic, a: &Int, b: &Int) -> Int {
    op.apply(a, b, usize::MAX >> 8).unwrap_or(Int::ZERO)
}

/// The result on two small whole numbers, if it is one too.
#[inline(always)]
pub fn on_small(op: Arithmetic, a: i64, b: i64) -> Option<i64> {
    if op == Divide && a.checked_rem(b) != Some(0) { None } else { op.on_small(a, b) }
}

impl Number {
    /// `digits` with the point `places` from the right.
    pub fn decimal(digits: &Int, places: u32) -> Number {
        match places {
            0 => Number::Whole(digits.clone()),
            _ => Number::from_scaled(exactly(Multiply, digits, &power_of_ten(PLACES - places as usize))),
        }
    }

    fn from_scaled(scaled: Int) -> Number {
        SCALE.with(|scale| match exactly(Remainder, &scaled, scale).is_zero() {
            true => Number::Whole(exactly(Divide, &scaled, scale)),
            false => Number::Scaled(scaled),
        })
    }

    fn scaled(&self) -> Int {
        match self {
            Number::Whole(n) => SCALE.with(|scale| exactly(Multiply, n, scale)),
            Number::Scaled(n) => n.clone(),
        }
    }

    pub fn negated(&self) -> Number {
        match self {
            Number::Whole(n) => Number::Whole(n.negated()),
            Number::Scaled(n) => Number::Scaled(n.negated()),
        }
    }

    pub fn compare(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Number::Whole(a), Number::Whole(b)) => a.cmp(b),
            _ => self.scaled().cmp(&other.scaled()),
        }
    }

    /// `Divide` is exact division here, rounded like `Multiply`.
    pub fn calculate(
        &self,
        op: Arithmetic,
        other: &Number,
        context: &mut Context,
        site: &Site,
    ) -> Result<Number, Halt> {
        if let (Number::Whole(a), Number::Whole(b), Add | Subtract | Multiply) = (self, other, op) {
            return context.calculate(op, a, b, 0, site).map(Number::Whole);
        }
        let digits = context.settings.limits.digits;
        let mut calculate = |op, a: &Int, b: &Int| context.calculate(op, a, b, 2 * PLACES, site);
        let (a, b, scale) = (self.scaled(), other.scaled(), SCALE.with(Int::clone));
        let result = match op {
            Multiply => rounded(&calculate(Multiply, &a, &b)?, &scale, &mut calculate)?,
            Divide => rounded(&calculate(Multiply, &a, &scale)?, &b, &mut calculate)?,
            _ => calculate(op, &a, &b)?,
        };
        if result.has_more_digits_than(digits + PLACES) {
            return Err(Halt::limit(Limit::Digits(digits), site.focus));
        }
        Ok(Number::from_scaled(result))
    }

    /// With `exact` off, a huge number is only described.
    pub fn show(&self, exact: bool) -> String {
        match self {
            Number::Whole(n) if exact => n.to_string(),
            Number::Whole(n) => n.brief(),
            Number::Scaled(n) if !exact && n.bits() > 1000 => {
                SCALE.with(|scale| exactly(Divide, n, scale).brief() + ".…")
            }
            Number::Scaled(n) => {
                let (sign, magnitude) = if n.is_negative() { ("-", n.negated()) } else { ("", n.clone()) };
                let digits = format!("{:0>width$}", magnitude.to_string(), width = PLACES + 1);
                let (whole, places) = digits.split_at(digits.len() - PLACES);
                format!("{sign}{whole}.{}", places.trim_end_matches('0'))
            }
        }
    }
}

/// `a / b`, rounded half to even.
fn rounded(
    a: &Int,
    b: &Int,
    calculate: &mut impl FnMut(Arithmetic, &Int, &Int) -> Result<Int, Halt>,
) -> Result<Int, Halt> {
    let (floor, remainder) = (calculate(FloorDivide, a, b)?, calculate(FloorRemainder, a, b)?);
    // The remainder has the divisor's sign, so their ratio is the fraction that was cut off.
    let order = exactly(Add, &remainder, &remainder).cmp(b);
    let up = match if b.is_negative() { order.reverse() } else { order } {
        Ordering::Less => false,
        Ordering::Equal => !exactly(Remainder, &floor, &Int::from(2)).is_zero(),
        Ordering::Greater => true,
    };
    calculate(Add, &floor, &Int::from(i64::from(up)))
}
