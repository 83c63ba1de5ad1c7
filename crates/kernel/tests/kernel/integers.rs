//! The integers against the big-number library, around every word boundary.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, UnsignedAbs};
use denote_kernel::Arithmetic::{self, Add, Divide, FloorDivide, FloorRemainder, Multiply, Remainder, Subtract};
use denote_kernel::{ArithmeticError, Int};

fn edges() -> Vec<IBig> {
    let mut rng = fastrand::Rng::with_seed(1);
    let powers = [0, 1, 31, 32, 62, 63, 64, 65, 127, 128, 129, 192].map(|bits| IBig::ONE << bits);
    let near = powers.iter().flat_map(|power| (-2..=2).map(move |offset| power + offset));
    let magnitudes: Vec<IBig> = near
        .chain((0..20).map(|_| IBig::from(rng.u128(..) >> rng.u32(..128))))
        .chain([3_037_000_500_u64.into()])
        .collect();
    magnitudes.iter().flat_map(|n| [n.clone(), -n]).collect()
}

fn exact(op: Arithmetic, a: &IBig, b: &IBig) -> IBig {
    let floor_remainder = || (a % b + b) % b;
    match op {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        Divide => a / b,
        Remainder => a % b,
        FloorDivide => (a - floor_remainder()) / b,
        FloorRemainder => floor_remainder(),
    }
}

#[test]
fn arithmetic_and_order_agree_with_the_library() {
    let edges = edges();
    for (a, b) in edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b))) {
        let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
        assert_eq!((x.cmp(&y), x < y, x == y), (a.cmp(b), a < b, a == b), "{a} against {b}");
        for op in [Add, Subtract, Multiply, Divide, Remainder, FloorDivide, FloorRemainder] {
            let result = op.apply(&x, &y, 1000).map(|n| (n.to_string(), n.small().is_some()));
            if b.is_zero() && !matches!(op, Add | Subtract | Multiply) {
                assert_eq!(result, Err(ArithmeticError::DivisionByZero));
            } else {
                let exact = exact(op, a, b);
                assert_eq!(result, Ok((exact.to_string(), exact.abs() <= IBig::from(i64::MAX))), "{a} {op:?} {b}");
            }
        }
    }
}

#[test]
fn one_number_operations_agree_with_the_library() {
    for n in edges() {
        let (int, digits) = (Int::from(n.clone()), n.clone().unsigned_abs().to_string());
        assert_eq!(int.negated().to_string(), (-&n).to_string());
        assert_eq!(
            (int.bits(), int.is_negative(), int.is_zero()),
            (n.clone().unsigned_abs().bit_len(), n < IBig::ZERO, n.is_zero())
        );
        assert_eq!(Int::from_digits(&format!("00{digits}"), digits.len()), Some(Int::from(n.abs())));
    }
    assert_eq!(Int::from(i64::MIN).negated().to_string(), "9223372036854775808");
}

#[test]
fn the_digit_limit_is_exact() {
    for digits in 19..120 {
        let (nines, one) = (Int::from_digits(&"9".repeat(digits), digits).unwrap(), Int::from(1));
        assert_eq!(Multiply.apply(&nines, &one, digits), Ok(nines.clone()));
        assert_eq!(Add.apply(&nines, &one, digits), Err(ArithmeticError::TooManyDigits));
        assert_eq!(Subtract.apply(&nines.negated(), &one, digits), Err(ArithmeticError::TooManyDigits));
        assert_eq!(Multiply.apply(&nines, &nines, 2 * digits - 1), Err(ArithmeticError::TooManyDigits));
        assert!(Multiply.apply(&nines, &nines, 2 * digits).is_ok());
        assert_eq!(Int::from_digits(&"9".repeat(digits + 1), digits), None);
    }
    assert_eq!([Int::from_digits("", 9), Int::from_digits("+1", 9), Int::from_digits("1_0", 9)], [None, None, None]);
}

#[test]
fn long_numbers_are_abridged_for_reading() {
    let power = |zeros: usize| Int::from_digits(&format!("2{}", "0".repeat(zeros)), usize::MAX).unwrap();
    assert_eq!(power(59).brief(), format!("2{}", "0".repeat(59)));
    assert_eq!(power(60).negated().brief(), "-200000000…0000000000 (61 digits)");
    let two_to = |bits: usize| Int::from(IBig::ONE << bits).brief();
    assert!(two_to(19_999).ends_with("(6,021 digits)") && two_to(20_000).starts_with("(about"));
    assert_eq!(power(9999).negated().brief(), "-(about 10,000 digits)");
}

#[test]
fn different_numbers_hash_differently() {
    let (edges, hasher) = (edges(), RandomState::new());
    let hashes: HashSet<_> = edges.iter().map(|n| hasher.hash_one(Int::from(n.clone()))).collect();
    assert_eq!(hashes.len(), edges.iter().collect::<HashSet<_>>().len());
}
