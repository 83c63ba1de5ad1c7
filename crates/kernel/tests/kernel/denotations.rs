//! Every operand shape gives the same result as the plain operation.

use denote_kernel::Arithmetic::{Add, Divide, Multiply, Subtract};
use denote_kernel::Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use denote_kernel::{
    Charge, Ending, Expr, Halt, Int, Limit, Machine, Outcome, Place, Settings, Span, Store, command, update,
};

use crate::{NUMBER, X, Y, big, constant, kind, run, variable};

/// The operand `n` in each shape, where locations 0, 3 and 5 plus `offset` will hold it.
fn shapes(n: &Int, offset: u32) -> [Box<dyn Fn() -> Expr>; 5] {
    let at = |place| Box::new(move || Expr::variable(place, NUMBER.over(Span::default()))) as Box<dyn Fn() -> Expr>;
    let (a, b) = (n.clone(), n.clone());
    [
        Box::new(move || Expr::constant(&a)),
        Box::new(move || {
            Expr::new({
                let b = b.clone();
                move |_| Ok(b.clone())
            })
        }),
        at(Place::Global(offset)),
        at(Place::Framed { hops: 1, offset: offset + 1 }),
        at(Place::Framed { hops: 0, offset: offset + 1 }),
    ]
}

/// Three frames, each of which holds `a` and `b` after a location that holds neither.
fn framed(a: &Int, b: &Int) -> Store {
    let mut store = Store::new(0);
    for (location, value) in [a, b, &Int::from(77), a, b, &Int::from(88), a, b].into_iter().enumerate() {
        store.allocate(location);
        store.set(location, value.clone());
    }
    store.push_frame(2, 0);
    store.push_frame(5, 1);
    store
}

fn within(store: Store, work: impl Fn(&mut Machine) -> Result<(), Halt> + 'static) -> Ending {
    let store = std::cell::Cell::new(Some(store));
    run(&Settings::default(), "", None, |_| {
        command(move |machine| {
            machine.store = store.take().unwrap();
            work(machine)
        })
    })
}

#[test]
fn every_shape_calculates_and_compares_alike() {
    let numbers = [Int::from(-7), Int::from(2), Int::from(i64::MAX), big(25)];
    let site = NUMBER.over(Span::default());
    for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
        for (left, right) in shapes(a, 0).iter().flat_map(|left| shapes(b, 1).map(|right| (left, right))) {
            let stored =
                |value: Expr| within(framed(a, b), update(Place::Global(0), value)).store[0].1.clone().unwrap();
            for op in [Add, Subtract, Multiply, Divide] {
                assert_eq!(
                    stored(Expr::arithmetic(op, left(), right(), site)),
                    op.apply(a, b, 100).unwrap().to_string()
                );
            }
            for (relation, holds) in [
                (Less, a < b),
                (LessOrEqual, a <= b),
                (Equal, a == b),
                (NotEqual, a != b),
                (Greater, a > b),
                (GreaterOrEqual, a >= b),
            ] {
                assert_eq!(stored(Expr::comparison(relation, left(), right())), i32::from(holds).to_string());
                assert_eq!(relation.opposite().admits(a.cmp(b)), !holds);
            }
            assert_eq!(stored(Expr::negation(left(), site)), a.negated().to_string());
        }
    }
}

#[test]
fn only_zero_fails_to_hold_and_only_one_is_one() {
    for (n, holds, is_one) in
        [(Int::ZERO, false, false), (Int::from(1), true, true), (Int::from(2), true, false), (big(30), true, false)]
    {
        let (value, tested) = (Expr::constant(&n).code(), Expr::constant(&n).is_one().code());
        let both = Expr::truth(move |machine| Ok((value.holds(machine)?, tested.holds(machine)?) == (holds, is_one)));
        assert_eq!(within(Store::new(2), update(Place::Global(0), both)).store[0].1.as_deref(), Some("1"));
    }
}

#[test]
fn the_first_error_wins_and_leaves_the_store_alone() {
    let site = NUMBER.over(Span::default());
    let by_zero = || Expr::arithmetic(Divide, constant(1), constant(0), site);
    let failed = |value: Expr| within(Store::new(2), update(Place::Global(0), value));
    let unset_first = failed(Expr::arithmetic(Add, variable(Y), by_zero(), site));
    assert_eq!(
        (unset_first.outcome, unset_first.problem.unwrap().message.as_str(), &unset_first.store[0].1),
        (Outcome::Error, "`y` has no value", &None)
    );
    assert_eq!(kind(&failed(Expr::comparison(Less, by_zero(), variable(X)))), "division-by-zero");
    let test = variable(X).code();
    assert_eq!(kind(&failed(Expr::truth(move |machine| test.holds(machine)))), "undefined-variable");
}

#[test]
fn a_location_that_is_used_again_has_no_value() {
    let mut store = framed(&big(30), &Int::ZERO);
    assert_eq!((store.frame_count(), store.base(), store.enclosing(1), store.enclosing(2)), (3, 5, 1, 0));
    store.keep_frames(2);
    store.allocate(6);
    assert_eq!((store.base(), store.get(6), store.get(3), store.get(7)), (2, None, Some(big(30)), Some(Int::ZERO)));
}

#[test]
fn big_numbers_and_locations_count_against_the_memory_limit_while_they_live() {
    let mut settings = Settings::default();
    settings.limits.memory = 10_000;
    let ends = |work: fn(&mut Machine) -> Vec<Int>| {
        let ending = run(&settings, "", None, |_| {
            command(move |machine| (work(machine), machine.context.check_memory(Span::default())).1)
        });
        kind(&ending).to_owned()
    };
    // 2,400 digits are a little under 1,000 bytes.
    assert_eq!(ends(|_| (0..9).map(|_| big(2400)).collect()), "");
    assert_eq!(ends(|_| (0..11).map(|_| big(2400)).collect()), "memory-limit");
    assert_eq!(ends(|_| (0..99).map(|_| big(2400)).skip(98).collect()), "");
    assert_eq!(ends(|machine| (machine.store.allocate(1200), Vec::new()).1), "");
    assert_eq!(ends(|machine| (machine.store.allocate(1300), Vec::new()).1), "memory-limit");
}

#[test]
fn a_limit_may_be_met_exactly_and_extra_digits_widen_it() {
    let mut settings = Settings::default();
    (settings.limits.memory, settings.limits.digits) = (10_000, 30);
    let ending = run(&settings, "", None, |_| {
        command(|machine| {
            let (site, half) = (NUMBER.over(Span::default()), Charge::new(5000));
            let mut add_one = |extra| machine.context.calculate(Add, &big(30), &Int::from(1), extra, &site).is_ok();
            assert_eq!([add_one(0), add_one(1)], [false, true]);
            let _both = (half.clone(), half);
            assert!(machine.context.check_memory(site.span).is_ok());
            (Charge::new(1), machine.context.check_memory(site.span)).1
        })
    });
    assert_eq!((ending.limit, Ending::at_limit(Limit::Time).limit), (Some(Limit::Memory(10_000)), Some(Limit::Time)));
}

#[test]
fn a_huge_value_is_abridged_only_after_a_limit() {
    let shown = |n: Int, limited: bool| {
        let work = move |machine: &mut Machine| {
            machine.bind(Y, n.clone());
            if limited { Err(Limit::Time.into()) } else { Ok(()) }
        };
        within(Store::new(2), work).store[1].1.clone().unwrap()
    };
    let two_to = |bits: usize| Int::from(dashu_int::IBig::ONE << bits);
    assert_eq!([shown(big(20_000), false).len(), shown(two_to(65_535), true).len()], [20_000, 19_729]);
    assert!(shown(two_to(65_536), true).starts_with("(about 19,729"));
}
